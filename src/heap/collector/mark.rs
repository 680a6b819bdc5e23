//! Marking with a work list. `gc` would follow pointers by recursion, which a long list overflows.

use std::cell::Cell;
use std::mem::ManuallyDrop;

use gc::{Finalize, Gc, Trace};

use crate::base::number::Number;
use crate::heap::collector::LISTING_BYTES;
use crate::heap::object::{Foreign, Kind, Object};
use crate::heap::{Bytes, Global, Half, Lambda, Node, Operand, Record, Segment, Slot, Text, Value};

thread_local!(static NEWLY_MARKED: Cell<bool> = const { Cell::new(false) });

/// Stands in for any object's content. `gc` traces it only when it finds the box unmarked, which
/// is the one way that `gc` offers to set a mark and learn whether it was set before.
#[repr(align(8))]
struct Probe;

impl Finalize for Probe {}

// SAFETY: a probe holds nothing, and is never allocated.
unsafe impl Trace for Probe {
    #[inline(always)]
    unsafe fn trace(&self) {
        NEWLY_MARKED.set(true);
    }
    unsafe fn root(&self) {}
    unsafe fn unroot(&self) {}
    fn finalize_glue(&self) {}
}

/// Marks the object, and says whether it was unmarked.
#[inline(always)]
fn mark(object: Value<'_>) -> bool {
    NEWLY_MARKED.set(false);
    // SAFETY: every object is the content of a `gc` box and is aligned like a probe, so its header
    // lies where a probe's would. The handle is not dropped, so no root count changes.
    unsafe { ManuallyDrop::new(Gc::<Probe>::from_raw(object.address())).trace() };
    NEWLY_MARKED.get()
}

/// Exists only while `gc` is in its marking phase.
#[derive(Default)]
pub struct Marker {
    /// Objects that are reachable, and may not be marked yet.
    pending: Vec<Value<'static>>,
    /// Memory that the marked objects cost outside their boxes.
    pub(in crate::heap) owned_bytes: usize,
}

impl Marker {
    #[inline(always)]
    pub(in crate::heap) fn value<'h>(&mut self, value: impl Into<Value<'h>>) {
        let value = value.into();
        if value.is_pointer() {
            // SAFETY: nothing is freed until marking is over, and the marker with it.
            self.pending.push(unsafe { Value::from_bits(value.bits()) });
        }
    }

    pub(in crate::heap) fn values<'h>(&mut self, values: impl IntoIterator<Item: Into<Value<'h>>>) {
        values.into_iter().for_each(|value| self.value(value));
    }

    /// Follows a slot, and cuts any forced thunk out of it so that the thunk can be freed.
    #[inline(always)]
    pub(in crate::heap) fn slot(&mut self, slot: &Slot) {
        let value = slot.get().shortened();
        slot.set(value);
        self.value(value);
    }

    #[inline(always)]
    pub(in crate::heap) fn slots(&mut self, slots: &[Slot]) {
        slots.iter().for_each(|slot| self.slot(slot));
    }

    pub(in crate::heap) fn drain(&mut self) {
        while let Some(object) = self.pending.pop() {
            if mark(object) {
                self.owned_bytes += LISTING_BYTES;
                self.follow(object);
            }
        }
    }

    #[inline(always)]
    fn follow(&mut self, object: Value<'_>) {
        if let Some(pair) = object.as_pair() {
            // The `car` comes off first, so a long list needs no long work list.
            self.slot(pair.half(Half::Cdr));
            self.slot(pair.half(Half::Car));
        } else if let Some(thunk) = object.as_thunk() {
            self.slots(thunk.live_slots());
            self.values(thunk.operand());
        } else if let Some(closure) = object.as_closure() {
            self.slots(closure.inline_slots());
            self.value(closure.lambda());
        } else if let Some(kind) = object.kind() {
            match kind {
                Kind::Number => self.follow_as::<Number>(object),
                Kind::Text => self.follow_as::<Text>(object),
                Kind::Bytes => self.follow_as::<Bytes>(object),
                Kind::Record => self.follow_as::<Record>(object),
                Kind::Cell => self.follow_as::<crate::heap::Cell>(object),
                Kind::Foreign => self.follow_as::<Foreign>(object),
                Kind::Global => self.follow_as::<Global>(object),
                Kind::Node => self.follow_as::<Node>(object),
                Kind::Lambda => self.follow_as::<Lambda>(object),
                Kind::Operand => self.follow_as::<Operand>(object),
                Kind::Segment => self.follow_as::<Segment>(object),
            }
        }
    }

    fn follow_as<'h, T: Object<'h>>(&mut self, object: Value<'h>) {
        if let Some(object) = object.downcast::<T>() {
            self.owned_bytes += object.owned_bytes();
            object.trace(self);
        }
    }
}
