//! A running thunk holds its captures *softly*. It needs them to start over after an error, but they
//! may be the head of a long list that it is walking.
//!
//! So they are followed last, when whatever is still unreached is kept by running thunks alone. A
//! thunk that keeps too much gives its captures up, and the next collection frees what they held.

use rustc_hash::FxHashSet;

use super::{Tracer, WORD, young_words};
use crate::base::source::Span;
use crate::heap::collector::visitor::{Visitor, visit};
use crate::heap::{Slot, Stack, Thunk, Value};

impl<'h, const FULL: bool> Tracer<'_, 'h, FULL> {
    /// Whether `object` is a running thunk that is left for [`Self::follow_running_thunks`].
    #[inline(always)]
    pub(super) fn puts_off(&mut self, object: Value<'h>) -> bool {
        let Some(thunk) = object.as_thunk().filter(|thunk| thunk.can_start_over()) else {
            return false;
        };
        if self.soft_limit == 0 {
            thunk.give_up_captures();
            return false;
        }
        self.running.push(thunk);
        true
    }

    pub(super) fn follow_running_thunks(&mut self) {
        // The start of all that was too much for an earlier thunk. It is too much for any other too.
        let mut heavy = Search { wanted: FxHashSet::default(), found: false };
        let mut kept = Vec::new();
        while let Some(&thunk) = self.running.get(self.running_followed) {
            self.running_followed += 1;
            let (start, mut bytes) = (self.top, 0);
            let mut next = Some(Value::from(thunk));
            while let Some(object) = next {
                let owned_bytes = self.scan(object);
                if bytes <= self.soft_limit {
                    heavy.look_in(object);
                    kept.push(object.bits());
                }
                bytes += owned_bytes.max(young_words(object) * WORD);
                next = self.next_to_scan();
            }
            if std::mem::take(&mut heavy.found) || bytes > self.soft_limit {
                thunk.give_up_captures();
                heavy.wanted.extend(&kept[1..]);
                self.found.given_up += self.top - start;
            }
            self.found.held_softly += bytes;
            kept.clear();
        }
        self.holder_is_old = false;
    }

    fn next_to_scan(&mut self) -> Option<Value<'h>> {
        loop {
            let object = self.pending.pop()?;
            if !self.puts_off(object) {
                return Some(object);
            }
        }
    }
}

/// Looks for a reference to any of some objects.
struct Search {
    wanted: FxHashSet<u64>,
    found: bool,
}

impl Search {
    fn look_in(&mut self, object: Value<'_>) {
        if !self.found && !self.wanted.is_empty() {
            // SAFETY: the tracer has finished with the object, and nothing else uses the heap.
            unsafe { visit(object, self) };
        }
    }
}

impl<'h> Visitor<'h> for Search {
    fn slot(&mut self, slot: &Slot<'h>) {
        self.field(&mut slot.get());
    }

    fn field(&mut self, value: &mut Value<'h>) {
        self.found |= self.wanted.contains(&value.bits());
    }

    fn thunk(&mut self, _: &mut Thunk<'h>) {}

    fn old(&mut self, _: Value<'h>) {}

    fn span(&mut self, _: Span) {}

    fn stack<T>(&mut self, _: &mut Stack<T>, _: impl Fn(&mut Self, &mut T)) {}
}
