//! Closures, and the layout that they share with thunks: one word that points at code, then the
//! captured variables, all in one allocation.

use std::cell::Cell;
use std::marker::PhantomData;

use super::collector::allocate;
use super::value::CLOSURE;
use super::{Heap, Lambda, RecordKind, Ref, Slot, Value};

/// With more captures than this, the first slot holds a vector of them all.
const INLINE_CAPTURES: usize = 8;

#[repr(C)]
struct Capturing<const N: usize> {
    head: Cell<usize>,
    slots: [Slot; N],
}

/// A pointer to a live `Capturing` of some size, which has at least one slot.
#[derive(Clone, Copy)]
pub(super) struct Environment<'h>(*const Capturing<1>, PhantomData<Heap<'h>>);

impl<'h> Environment<'h> {
    /// Copies the variables at `captures` out of `activation`, stepping over forced thunks. The
    /// sizes are those that the allocator would round up to.
    #[inline(never)]
    pub fn new(heap: Heap<'h>, head: usize, captures: &[u32], activation: &[Value<'h>]) -> Self {
        #[inline(always)]
        fn with<'h, const N: usize>(head: usize, values: [Value<'h>; N]) -> Environment<'h> {
            // SAFETY: a slot is a value's bits, and these are going into an object.
            let slots = unsafe { std::mem::transmute_copy(&values) };
            Environment(allocate(Capturing::<N> { head: head.into(), slots }).cast(), PhantomData)
        }
        let captured = |slot: u32| activation[slot as usize].shortened();
        match *captures {
            [] => with(head, [Value::NIL; 2]),
            [a] => with(head, [captured(a), Value::NIL]),
            [a, b] => with(head, [captured(a), captured(b)]),
            [a, b, c] => with(head, [captured(a), captured(b), captured(c), Value::NIL]),
            [a, b, c, d] => with(head, [captured(a), captured(b), captured(c), captured(d)]),
            _ => {
                let mut values = [Value::NIL; INLINE_CAPTURES];
                let all = captures.iter().map(|slot| captured(*slot));
                if captures.len() > INLINE_CAPTURES {
                    return with(head, [heap.vector(all), Value::NIL]);
                }
                values.iter_mut().zip(all).for_each(|(place, value)| *place = value);
                with(head, values)
            }
        }
    }

    #[inline(always)]
    pub fn of(value: Value<'h>, tag: u64) -> Option<Self> {
        value.untag(tag).map(|object| Self(object, PhantomData))
    }

    /// # Safety
    /// `tag` is the one that this object's head word is written for.
    #[inline(always)]
    pub unsafe fn value(self, tag: u64) -> Value<'h> {
        // SAFETY: the object is alive, and the caller vouches for the tag.
        unsafe { Value::from_address(self.0, tag) }
    }

    #[inline(always)]
    pub fn head(self) -> &'h Cell<usize> {
        // SAFETY: the object is alive for `'h`.
        unsafe { &(*self.0).head }
    }

    /// # Safety
    /// The first slot was marked by every collection since it was last set.
    #[inline(always)]
    pub unsafe fn first(self) -> &'h Slot {
        // SAFETY: the object is alive for `'h`, and every size has a first slot.
        unsafe { &(*self.0).slots[0] }
    }

    /// The slots that lie in the object itself.
    ///
    /// # Safety
    /// It was made with `count` captures, and every collection since has marked them.
    #[inline(always)]
    pub unsafe fn inline(self, count: usize) -> &'h [Slot] {
        let count = if count > INLINE_CAPTURES { 1 } else { count };
        // SAFETY: `new` gave the object at least that many slots.
        unsafe { std::slice::from_raw_parts((&raw const (*self.0).slots).cast(), count) }
    }

    /// # Safety
    /// As for [`Self::inline`].
    #[inline(always)]
    pub unsafe fn captures(self, count: usize) -> &'h [Slot] {
        // SAFETY: the caller's promise.
        let inline = unsafe { self.inline(count) };
        if count <= INLINE_CAPTURES {
            return inline;
        }
        inline[0].get().as_record(RecordKind::Vector).map_or(&[], |spilled| &spilled.slots)
    }
}

/// A compound procedure: a lambda and the values of its free variables.
#[derive(Clone, Copy)]
pub struct Closure<'h>(Environment<'h>);

impl<'h> Closure<'h> {
    #[inline(always)]
    pub fn lambda(self) -> Ref<'h, Lambda<'h>> {
        // SAFETY: a closure's head is always a lambda, which marking keeps alive.
        unsafe { Ref::from_address(self.0.head().get()) }
    }

    #[inline(always)]
    pub fn captures(self) -> &'h [Slot] {
        // SAFETY: the closure was made for this many captures, and marking keeps them.
        unsafe { self.0.captures(self.lambda().captures.len()) }
    }

    pub(super) fn inline_slots(self) -> &'h [Slot] {
        // SAFETY: as in `captures`.
        unsafe { self.0.inline(self.lambda().captures.len()) }
    }

    /// Gives a closure new code, provided that neither the old nor the new captures anything.
    pub fn replace_lambda(self, lambda: Ref<'h, Lambda<'h>>) {
        if self.lambda().captures.is_empty() && lambda.captures.is_empty() {
            self.0.head().set(lambda.address());
        }
    }
}

impl<'h> From<Closure<'h>> for Value<'h> {
    #[inline(always)]
    fn from(closure: Closure<'h>) -> Self {
        // SAFETY: a `Closure` is only ever made for a closure.
        unsafe { closure.0.value(CLOSURE) }
    }
}

impl<'h> Value<'h> {
    #[inline(always)]
    pub fn as_closure(self) -> Option<Closure<'h>> {
        Environment::of(self, CLOSURE).map(Closure)
    }
}

impl<'h> Heap<'h> {
    #[inline(always)]
    pub fn closure(self, lambda: Ref<'h, Lambda<'h>>, activation: &[Value<'h>]) -> Value<'h> {
        Closure(Environment::new(self, lambda.address(), &lambda.captures, activation)).into()
    }
}
