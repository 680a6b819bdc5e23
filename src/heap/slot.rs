//! A place inside an object, and the write barrier that guards it.

use std::cell::Cell;

use super::{Heap, Value};

/// Holds a value. Only `heap` can make one, so every slot lies in an object that is traced.
#[repr(transparent)]
pub struct Slot<'h>(Cell<Value<'h>>);

impl<'h> Slot<'h> {
    #[inline(always)]
    pub(super) fn new(value: Value<'h>) -> Self {
        Self(value.into())
    }

    #[inline(always)]
    pub fn get(&self) -> Value<'h> {
        self.0.get()
    }

    /// A young collection looks at no old object, so it must be told of each that gets a young value.
    #[inline(always)]
    pub fn set(&self, heap: Heap<'h>, value: Value<'h>) {
        let earlier = self.0.replace(value);
        let nursery = &heap.0.nursery;
        // A slot that held a young value is remembered already.
        if !nursery.holds(self.address()) && nursery.is_young(value) && !nursery.is_young(earlier) {
            heap.0.remember(self);
        }
    }

    /// Like [`Self::set`], for a slot whose present contents mean nothing.
    #[inline(always)]
    pub(super) fn fill(&self, heap: Heap<'h>, value: Value<'h>) {
        self.0.set(value);
        if !heap.0.nursery.holds(self.address()) {
            self.remember_if_young(heap);
        }
    }

    #[cold]
    #[inline(never)]
    fn remember_if_young(&self, heap: Heap<'h>) {
        if heap.0.nursery.is_young(self.get()) {
            heap.0.remember(self);
        }
    }

    /// For the collector, which keeps its own account of the young values in old slots.
    #[inline(always)]
    pub(super) fn relocate(&self, value: Value<'h>) {
        self.0.set(value);
    }

    #[inline(always)]
    pub(super) fn address(&self) -> usize {
        std::ptr::from_ref(self).expose_provenance()
    }
}
