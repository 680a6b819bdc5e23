//! The thunks that a round has worked out, kept so that it can take them back.
//!
//! A trial may read an object that could change, on the chance that only the pile leads to it. If
//! nothing leads to it once the thunks have their values, then nothing could ever have changed it.

use crate::heap::{Control, Heap, Marks, Unforced, Value};

/// Taking thunks back brings what they held to life, so the test must then be made again.
const MOST_TESTS: usize = 3;

#[derive(Default)]
pub struct Log<'h> {
    /// In the order in which they got their values.
    pub thunks: Vec<Unforced<'h>>,
    /// How many others got theirs while nothing was in doubt.
    pub final_thunks: usize,
}

/// A read of an object that could change.
pub struct Doubt<'h> {
    pub object: Value<'h>,
    /// How many thunks were in the log by then.
    pub time: usize,
}

impl<'h> Log<'h> {
    /// Takes back every thunk that may rest on a read which was not safe. Says whether most are left.
    pub fn keep_what_is_safe(
        &mut self,
        heap: Heap<'h>,
        control: &Control<'h>,
        doubts: &[Doubt<'h>],
    ) -> bool {
        let count = self.thunks.len();
        for test in 0.. {
            let doubts = &doubts[..doubts.partition_point(|doubt| doubt.time < self.thunks.len())];
            let unsafe_read = match doubts {
                [] => None,
                [first, ..] if test == MOST_TESTS => Some(first),
                _ => first_reachable(heap, control, doubts),
            };
            let Some(Doubt { time, .. }) = unsafe_read else { break };
            self.take_back(heap, *time);
        }
        self.final_thunks + self.thunks.len() * 2 >= count
    }

    /// Makes the thunks wait again that got their values from `time` on.
    pub fn take_back(&mut self, heap: Heap<'h>, time: usize) {
        self.thunks.drain(time..).for_each(|thunk| thunk.restore(heap));
    }
}

fn first_reachable<'a, 'h>(
    heap: Heap<'h>,
    control: &Control<'h>,
    doubts: &'a [Doubt<'h>],
) -> Option<&'a Doubt<'h>> {
    let (mut marks, mut waiting) = (Marks::default(), heap.starting_points(control));
    while let Some(object) = waiting.pop() {
        if std::mem::replace(marks.of(object), 1) == 0 {
            object.for_each_part(|part| waiting.extend(part.is_pointer().then_some(part)));
        }
    }
    doubts.iter().find(|doubt| *marks.of(doubt.object) != 0)
}
