//! Walking through the live objects between collections, without changing any.

use rustc_hash::FxHashMap;

use super::collector::Pacing;
use super::object::Kind;
use super::{
    Control, Frame, Global, Heap, Lambda, Node, NodeKind, Operand, Record, Segment, Slot, Task,
    Value, View,
};

/// Every object is at least this large, so no two share a mark.
const LEAST_BYTES: usize = 16;

/// The marks of so many neighbouring places lie together.
const MARKS_PER_CHUNK: usize = 1 << 12;

/// A number for each object, which is 0 at first.
#[derive(Default)]
pub struct Marks {
    marks: Vec<u8>,
    /// Where the marks start for each stretch of addresses, and the last that was asked for.
    chunks: FxHashMap<usize, usize>,
    last: (usize, usize),
}

impl Marks {
    #[inline]
    pub fn of(&mut self, object: Value<'_>) -> &mut u8 {
        let place = object.address::<u8>().addr() / LEAST_BYTES;
        let chunk = 1 + place / MARKS_PER_CHUNK;
        if self.last.0 != chunk {
            let start = *self.chunks.entry(chunk).or_insert(self.marks.len());
            self.marks.resize(self.marks.len().max(start + MARKS_PER_CHUNK), 0);
            self.last = (chunk, start);
        }
        &mut self.marks[self.last.1 + place % MARKS_PER_CHUNK]
    }
}

#[derive(Clone, Copy, Default)]
pub struct WaitingThunks {
    pub all: usize,
    pub stuck: usize,
}

/// A time between two collections, as told by how much had been allocated.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment(usize);

impl<'h> Heap<'h> {
    /// Values whose [parts](Value::for_each_part) lead to all that a program can still get at.
    /// `control` is the stack that is in use.
    pub fn starting_points(self, control: &Control<'h>) -> Vec<Value<'h>> {
        let mut found = Vec::new();
        let mut note = |value: Value<'h>| found.extend(value.is_pointer().then_some(value));
        for object in self.0.old.objects().iter() {
            // What never moves may be reached through code, which is not followed.
            if object.kind().is_some_and(|kind| kind as u64 > Kind::Foreign as u64) {
                object.for_each_part(&mut note);
            }
        }
        self.for_each_root(&mut note);
        for_each_held(&control.values, &control.frames, note);
        found
    }

    pub fn now(self) -> Moment {
        Moment(self.0.nursery.allocated())
    }

    /// When `value` was made, if that was in the nursery and since the last collection.
    pub fn birth_of(self, value: Value<'h>) -> Option<Moment> {
        let newborn = self.0.nursery.young().newborn;
        newborn.has(value).then(|| Moment(value.address::<u8>().addr() - newborn.start))
    }

    /// How many thunks the last collection met that were waiting to be forced.
    pub fn waiting_thunks(self) -> WaitingThunks {
        self.0.pacing.waiting_thunks.get()
    }

    /// What is left of all that the heap held after the last collection but one.
    pub fn long_lived_bytes(self) -> usize {
        self.0.pacing.surviving_bytes.get() - self.0.pacing.newcomers.get()
    }

    /// Has collections count the thunks of `operand` as stuck, until [`Self::forget_stuck`].
    pub fn mark_stuck(self, operand: &Operand<'h>) {
        operand.stuck_in.set(self.0.pacing.era.get());
    }

    pub fn forget_stuck(self) {
        let Pacing { era, waiting_thunks, .. } = &self.0.pacing;
        era.set(era.get().wrapping_add(1).max(1));
        waiting_thunks.set(WaitingThunks { stuck: 0, ..waiting_thunks.get() });
    }
}

pub(super) fn for_each_held<'h>(
    values: &[Value<'h>],
    frames: &[Frame<'h>],
    mut visit: impl FnMut(Value<'h>),
) {
    values.iter().copied().for_each(&mut visit);
    for frame in frames {
        match frame.task {
            Task::Update { thunk, .. } | Task::Report(thunk) => visit(thunk.into()),
            Task::Return(value) => visit(value),
            _ => {}
        }
    }
}

impl<'h> Value<'h> {
    /// Shows `visit` the data that this object holds itself. It does not lead to code.
    #[inline]
    pub fn for_each_part(self, mut visit: impl FnMut(Self)) {
        let slots = if let Some(pair) = self.as_pair() {
            return [pair.cdr(), pair.car()].into_iter().for_each(visit);
        } else if let Some(thunk) = self.as_thunk() {
            thunk.live_slots()
        } else if let Some(closure) = self.as_closure() {
            closure.captures()
        } else if let Some(record) = self.downcast::<Record>() {
            &record.get().slots
        } else if let Some(cell) = self.as_cell() {
            std::slice::from_ref(cell)
        } else if let Some(global) = self.downcast::<Global>() {
            return visit(global.value());
        } else if let Some(Node { kind: NodeKind::Constant(value), .. }) =
            self.downcast().as_deref()
        {
            return visit(*value);
        } else if let Some(lambda) = self.downcast::<Lambda>() {
            return [lambda.parameters, lambda.source].into_iter().for_each(visit);
        } else if let Some(segment) = self.downcast::<Segment>() {
            return for_each_held(&segment.values, &segment.frames, visit);
        } else {
            &[]
        };
        slots.iter().map(Slot::get).for_each(visit);
    }

    /// About how many bytes a primitive may have to go through in it.
    pub fn work_bytes(self) -> usize {
        match self.view() {
            View::Text(text) => size_of_val(&**text.0.borrow()),
            View::Bytes(bytes) => bytes.0.borrow().len(),
            View::Record(record) => size_of_val(&*record.slots),
            // The time to multiply or divide them grows faster than their size.
            View::Big(number) => number.bytes() * 4,
            _ => 0,
        }
    }

    /// Whether a primitive may take as long on it as many steps take.
    #[inline]
    pub fn is_large(self) -> bool {
        self.is_pointer() && self.work_bytes() > 1 << 10
    }

    /// Whether it is a number, a string or the like, which can hold no thunk.
    #[inline]
    pub fn is_plain_datum(self) -> bool {
        !self.is_pointer()
            || matches!(self.kind(), Some(Kind::Number | Kind::Wide | Kind::Text | Kind::Symbol))
    }
}
