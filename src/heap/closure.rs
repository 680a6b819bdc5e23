//! Closures, and the layout that they share with thunks: one word that points at code, then the
//! captured variables.

use std::cell::Cell;

use super::record::INLINE_SLOTS;
use super::value::{CLOSURE, THUNK};
use super::{Heap, Lambda, Record, Ref, Slot, Value};

/// A live closure or thunk, as `TAG` says. It has at least one slot. With more than
/// [`INLINE_SLOTS`] captures, that slot holds a vector of them all.
#[derive(Clone, Copy)]
pub(super) struct Environment<'h, const TAG: u64>(Value<'h>);

impl<'h, const TAG: u64> Environment<'h, TAG> {
    /// Copies the variables at `captures` out of `activation`.
    ///
    /// # Safety
    /// `head` is what `TAG` calls for, and names code with these captures.
    #[inline(always)]
    pub unsafe fn new(
        heap: Heap<'h>,
        head: u64,
        captures: &[u32],
        activation: &[Value<'h>],
    ) -> Self {
        macro_rules! place {
            ($($slot:ident)*) => {
                heap.place(TAG, &[head, $(Self::capture(activation[$slot as usize])),*])
            };
        }
        // SAFETY: each is the head, then at least one slot, and one for each capture.
        Self(unsafe {
            match *captures {
                [a] => place!(a),
                [a, b] => place!(a b),
                [a, b, c] => place!(a b c),
                _ => Self::of_any_size(heap, head, captures, activation),
            }
        })
    }

    /// A thunk steps over a forced thunk now, as that may have left the cache when it is next read.
    #[inline(always)]
    fn capture(variable: Value<'h>) -> u64 {
        if TAG == THUNK { variable.shortened() } else { variable }.bits()
    }

    /// # Safety
    /// As for [`Self::new`].
    #[inline(never)]
    unsafe fn of_any_size(
        heap: Heap<'h>,
        head: u64,
        captures: &[u32],
        activation: &[Value<'h>],
    ) -> Value<'h> {
        let captured = captures.iter().map(|slot| activation[*slot as usize].shortened());
        // SAFETY: as in `new`. Every word is written before the object is given out.
        unsafe {
            match captures.len() {
                0 => heap.place(TAG, &[head, 0]),
                count if count > INLINE_SLOTS => {
                    heap.place(TAG, &[head, heap.vector(captured).bits()])
                }
                count => {
                    assert!(captures.iter().all(|slot| (*slot as usize) < activation.len()));
                    let object = heap.allocate(TAG, 1 + count);
                    let words = object.address::<u64>();
                    words.write(head);
                    captured.zip(1..).for_each(|(value, at)| words.add(at).write(value.bits()));
                    object
                }
            }
        }
    }

    #[inline(always)]
    pub fn of(value: Value<'h>) -> Option<Self> {
        value.untag::<u64>(TAG).map(|_| Self(value))
    }

    #[inline(always)]
    pub fn value(self) -> Value<'h> {
        self.0
    }

    #[inline(always)]
    fn start(self) -> *const Cell<u64> {
        std::ptr::with_exposed_provenance((self.0.bits() - TAG) as usize)
    }

    #[inline(always)]
    pub fn head(self) -> &'h Cell<u64> {
        // SAFETY: the object stays put during `'h`.
        unsafe { &*self.start() }
    }

    /// # Safety
    /// The slot is only written, or every collection since it was last set has traced it.
    #[inline(always)]
    pub unsafe fn first(self) -> &'h Slot<'h> {
        // SAFETY: the object stays put during `'h`, and has a first slot.
        unsafe { &*self.start().add(1).cast() }
    }

    /// The slots that lie in the object itself.
    ///
    /// # Safety
    /// It was made with `count` captures, and every collection since has traced them.
    #[inline(always)]
    pub unsafe fn inline(self, count: usize) -> &'h [Slot<'h>] {
        let count = if count > INLINE_SLOTS { 1 } else { count };
        // SAFETY: `new` gave the object that many slots.
        unsafe { std::slice::from_raw_parts(self.start().add(1).cast(), count) }
    }

    /// # Safety
    /// As for [`Self::inline`].
    #[inline(always)]
    pub unsafe fn captures(self, count: usize) -> &'h [Slot<'h>] {
        // SAFETY: the caller's promise. With so many captures, `new` put a vector in the first slot.
        unsafe {
            if count <= INLINE_SLOTS {
                return self.inline(count);
            }
            std::hint::cold_path();
            &Ref::<Record>::from_address(self.first().get().address::<u64>().addr()).get().slots
        }
    }
}

/// The size of a closure or a thunk with this many captures.
#[inline(always)]
pub(super) fn words_for(captures: usize) -> usize {
    if (1..=INLINE_SLOTS).contains(&captures) { 1 + captures } else { 2 }
}

/// A compound procedure: a lambda and the values of its free variables.
#[derive(Clone, Copy)]
pub struct Closure<'h>(Environment<'h, CLOSURE>);

impl<'h> Closure<'h> {
    #[inline(always)]
    pub fn lambda(self) -> Ref<'h, Lambda<'h>> {
        // SAFETY: a closure's head is always a lambda, which tracing keeps alive.
        unsafe { Ref::from_address(self.0.head().get() as usize) }
    }

    #[inline(always)]
    pub fn captures(self) -> &'h [Slot<'h>] {
        // SAFETY: the closure was made for this many captures, and tracing keeps them.
        unsafe { self.0.captures(self.lambda().captures.len()) }
    }

    #[inline(always)]
    pub(super) fn inline_slots(self) -> &'h [Slot<'h>] {
        // SAFETY: as in `captures`.
        unsafe { self.0.inline(self.lambda().captures.len()) }
    }

    /// Gives a closure new code, provided that neither the old nor the new captures anything.
    /// Code is never young, so this needs no barrier.
    pub fn replace_lambda(self, lambda: Ref<'h, Lambda<'h>>) {
        if self.lambda().captures.is_empty() && lambda.captures.is_empty() {
            self.0.head().set(lambda.address() as u64);
        }
    }
}

impl<'h> From<Closure<'h>> for Value<'h> {
    #[inline(always)]
    fn from(closure: Closure<'h>) -> Self {
        closure.0.value()
    }
}

impl<'h> Value<'h> {
    #[inline(always)]
    pub fn as_closure(self) -> Option<Closure<'h>> {
        Environment::of(self).map(Closure)
    }
}

impl<'h> Heap<'h> {
    #[inline(always)]
    pub fn closure(self, lambda: Ref<'h, Lambda<'h>>, activation: &[Value<'h>]) -> Value<'h> {
        let head = lambda.address() as u64;
        // SAFETY: a closure's head is its lambda.
        Closure(unsafe { Environment::new(self, head, &lambda.captures, activation) }).into()
    }
}
