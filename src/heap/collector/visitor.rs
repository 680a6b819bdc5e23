//! What an object shows of itself to the tracer and to the verifier.

use crate::base::source::Span;
use crate::heap::object::{Kind, Object, with_type};
use crate::heap::{Control, Half, Record, Ref, Slot, Stack, Thunk, Value};

pub trait Visitor<'h>: Sized {
    /// A place that the program can change.
    fn slot(&mut self, slot: &Slot<'h>);

    /// A value that only a collection changes.
    fn field(&mut self, value: &mut Value<'h>);

    /// A thunk that must not be replaced by its value.
    fn thunk(&mut self, thunk: &mut Thunk<'h>);

    /// An object that was born old.
    fn old(&mut self, object: Value<'h>);

    /// A place in a source text, which must be kept.
    fn span(&mut self, span: Span);

    fn stack<T>(&mut self, stack: &mut Stack<T>, visit: impl Fn(&mut Self, &mut T));

    fn control(&mut self, control: &mut Control<'h>) {
        control.trace(self);
    }

    #[inline(always)]
    fn slots(&mut self, slots: &[Slot<'h>]) {
        for slot in slots {
            self.slot(slot);
        }
    }

    /// An object that never moves, such as code.
    #[inline(always)]
    fn fixed<T: Object<'h>>(&mut self, object: Ref<'h, T>) {
        const { assert!(T::KIND as u64 >= Kind::Symbol as u64) };
        self.old(object.into());
    }

    fn all_fixed<T: Object<'h>>(&mut self, objects: impl IntoIterator<Item = Ref<'h, T>>) {
        objects.into_iter().for_each(|object| self.fixed(object));
    }
}

/// Shows the visitor all that `object` refers to, and gives the bytes that it owns.
///
/// # Safety
/// No reference into the object is in use.
#[inline(always)]
pub unsafe fn visit<'h>(object: Value<'h>, visitor: &mut impl Visitor<'h>) -> usize {
    if let Some(pair) = object.as_pair() {
        // The `car` comes off a work list first, so a long list needs no long work list.
        visitor.slot(pair.half(Half::Cdr));
        visitor.slot(pair.half(Half::Car));
        visitor.span(pair.span());
    } else if let Some(thunk) = object.as_thunk() {
        visitor.slots(thunk.live_slots());
        visitor.all_fixed(thunk.operand());
    } else if let Some(closure) = object.as_closure() {
        visitor.slots(closure.inline_slots());
        visitor.fixed(closure.lambda());
    } else if let Some(record) = object.downcast::<Record>() {
        visitor.slots(&record.slots);
        return record.owned_bytes();
    } else if let Some(kind) = object.kind() {
        // SAFETY: the caller's promise.
        return unsafe { visit_tagged(object, kind, visitor) };
    }
    0
}

/// # Safety
/// As for [`visit`], and `kind` is the object's.
#[inline(never)]
unsafe fn visit_tagged<'h>(object: Value<'h>, kind: Kind, visitor: &mut impl Visitor<'h>) -> usize {
    with_type!(kind, T<'a> => {
        // SAFETY: the caller's promise.
        let content = unsafe { &mut *object.content::<T<'h>>() };
        content.trace(visitor);
        content.owned_bytes()
    })
}
