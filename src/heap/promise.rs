//! Promises: a thunk that only `force` forces, in an object that a program can hold.

use super::{Heap, RecordKind, Slot, Value};

/// What a promise's contents are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// Its value.
    Kept,
    /// A thunk for its value.
    Delayed,
    /// A thunk for another promise, which will give its value.
    Chained,
    /// The promise that has taken over its work.
    HandedOver,
}

#[derive(Clone, Copy)]
pub struct Promise<'h> {
    value: Value<'h>,
    stage: &'h Slot<'h>,
    contents: &'h Slot<'h>,
}

impl<'h> Promise<'h> {
    #[inline]
    pub fn stage(self) -> Stage {
        match self.stage.get() {
            now if now == code(Stage::Kept) => Stage::Kept,
            now if now == code(Stage::Delayed) => Stage::Delayed,
            now if now == code(Stage::Chained) => Stage::Chained,
            _ => Stage::HandedOver,
        }
    }

    pub fn contents(self) -> Value<'h> {
        self.contents.get()
    }

    pub fn set(self, heap: Heap<'h>, stage: Stage, contents: Value<'h>) {
        self.stage.set(heap, code(stage));
        self.contents.set(heap, contents);
    }

    /// The promise that does this one's work now, which may be itself.
    #[inline]
    pub fn in_charge(self, heap: Heap<'h>) -> Self {
        if self.stage() == Stage::HandedOver { self.last_successor(heap) } else { self }
    }

    #[cold]
    fn last_successor(self, heap: Heap<'h>) -> Self {
        let next = |promise: &Self| {
            promise.contents().as_promise().filter(|_| promise.stage() == Stage::HandedOver)
        };
        let last = std::iter::successors(next(&self), next).last();
        // The way is walked only once.
        last.inspect(|last| self.contents.set(heap, last.value)).unwrap_or(self)
    }
}

pub(super) fn code<'h>(stage: Stage) -> Value<'h> {
    Value::from(stage as u32)
}

impl<'h> From<Promise<'h>> for Value<'h> {
    fn from(promise: Promise<'h>) -> Self {
        promise.value
    }
}

impl<'h> Value<'h> {
    #[inline]
    pub fn as_promise(self) -> Option<Promise<'h>> {
        let [stage, contents] = &self.as_record(RecordKind::Promise)?.slots[..] else {
            return None;
        };
        Some(Promise { value: self, stage, contents })
    }
}

impl<'h> Heap<'h> {
    pub fn promise(self, stage: Stage, contents: Value<'h>) -> Value<'h> {
        self.record(RecordKind::Promise, [code(stage), contents])
    }
}
