//! The compact pair: what the prelude's `cons` closure is, once its shape is recognised.

use std::cell::Cell;

use super::collector::allocate;
use super::value::PAIR;
use super::{Half, Heap, Slot, Value};
use crate::base::source::Span;

/// Set in a pair's note when the note is a serial number, not a span.
const SERIAL: u64 = 1 << 63;

thread_local!(static LAST_SERIAL: Cell<u64> = const { Cell::new(SERIAL) });

struct Halves {
    slots: [Slot; 2],
    /// Costs nothing: the allocator would round the object up to this size anyway.
    note: Cell<u64>,
}

/// Two halves, either of which may be a thunk.
#[derive(Clone, Copy)]
pub struct Pair<'h>(&'h Halves);

impl<'h> Pair<'h> {
    #[inline(always)]
    pub fn half(self, half: Half) -> &'h Slot {
        &self.0.slots[half as usize]
    }

    #[inline(always)]
    pub fn car(self) -> Value<'h> {
        self.half(Half::Car).get()
    }

    #[inline(always)]
    pub fn cdr(self) -> Value<'h> {
        self.half(Half::Cdr).get()
    }

    /// Where this pair's `car` was written, if the reader made the pair.
    pub fn span(self) -> Span {
        match self.0.note.get() {
            note if note & SERIAL == 0 => Span::unpack(note),
            _ => Span::NONE,
        }
    }

    /// A number that no other pair ever gets, to recognise this one later without keeping it
    /// alive. It takes the place of the span.
    pub fn serial(self) -> u64 {
        if self.0.note.get() & SERIAL == 0 {
            LAST_SERIAL.set(LAST_SERIAL.get() + 1);
            self.0.note.set(LAST_SERIAL.get());
        }
        self.0.note.get() & !SERIAL
    }
}

impl<'h> From<Pair<'h>> for Value<'h> {
    #[inline(always)]
    fn from(pair: Pair<'h>) -> Self {
        // SAFETY: a `Pair` is only ever made for a live pair.
        unsafe { Value::from_address(pair.0, PAIR) }
    }
}

impl<'h> Value<'h> {
    #[inline(always)]
    pub fn as_pair(self) -> Option<Pair<'h>> {
        // SAFETY: the tag gives the type, and the value is alive for `'h`.
        self.untag(PAIR).map(|halves| Pair(unsafe { &*halves }))
    }
}

impl<'h> Heap<'h> {
    #[inline(never)]
    pub fn cons(self, car: Value<'h>, cdr: Value<'h>) -> Value<'h> {
        self.cons_at(car, Span::NONE, cdr)
    }

    /// A pair that remembers where its `car` was written.
    #[inline(always)]
    pub fn cons_at(self, car: Value<'h>, span: Span, cdr: Value<'h>) -> Value<'h> {
        let slots = [Slot::new(car), Slot::new(cdr)];
        let halves = allocate(Halves { slots, note: span.pack().into() });
        // SAFETY: it was just made, and nothing is collected during `'h`.
        unsafe { Value::from_address(halves, PAIR) }
    }

    pub fn list(
        self,
        elements: impl IntoIterator<Item = Value<'h>, IntoIter: DoubleEndedIterator>,
    ) -> Value<'h> {
        elements.into_iter().rfold(Value::NIL, |rest, element| self.cons(element, rest))
    }
}
