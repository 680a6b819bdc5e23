//! The compact pair: what the prelude's `cons` closure is, once its shape is recognised.
//!
//! It is two words. A pair that knows where it was written has a third, and a tag of its own.

use super::value::{PAIR, PLACED_PAIR};
use super::{Half, Heap, Slot, Value};
use crate::base::source::Span;

/// Two halves, either of which may be a thunk.
#[derive(Clone, Copy)]
pub struct Pair<'h>(Value<'h>);

impl<'h> Pair<'h> {
    #[inline(always)]
    pub fn half(self, half: Half) -> &'h Slot<'h> {
        // SAFETY: a pair starts with its two slots, and stays put during `'h`.
        unsafe { &*self.0.address::<Slot>().add(half as usize) }
    }

    #[inline(always)]
    pub fn car(self) -> Value<'h> {
        self.half(Half::Car).get()
    }

    #[inline(always)]
    pub fn cdr(self) -> Value<'h> {
        self.half(Half::Cdr).get()
    }

    /// Where this pair's `car` was written, if it is part of a program's text.
    pub fn span(self) -> Span {
        match self.0.tag() {
            // SAFETY: the tag says that there is a third word.
            PLACED_PAIR => Span::unpack(unsafe { *self.0.address::<u64>().add(2) }),
            _ => Span::NONE,
        }
    }
}

impl<'h> From<Pair<'h>> for Value<'h> {
    #[inline(always)]
    fn from(pair: Pair<'h>) -> Self {
        pair.0
    }
}

impl<'h> Value<'h> {
    #[inline(always)]
    pub fn as_pair(self) -> Option<Pair<'h>> {
        (self.tag() | 1 == PLACED_PAIR).then_some(Pair(self))
    }

    /// The list, the list without its first element, and so on to a thunk or whatever else ends it.
    #[inline(always)]
    pub fn tails(self) -> impl Iterator<Item = Self> + Clone {
        std::iter::successors(Some(self), |rest| Some(rest.as_pair()?.cdr().shortened()))
    }
}

impl<'h> Heap<'h> {
    #[inline(always)]
    pub fn cons(self, car: Value<'h>, cdr: Value<'h>) -> Value<'h> {
        // SAFETY: that is a pair's layout.
        unsafe { self.place(PAIR, &[car.bits(), cdr.bits()]) }
    }

    /// A pair that remembers where its `car` was written.
    pub fn cons_at(self, car: Value<'h>, span: Span, cdr: Value<'h>) -> Value<'h> {
        if span.is_none() {
            return self.cons(car, cdr);
        }
        // SAFETY: that is the layout of a pair with a span.
        unsafe { self.place(PLACED_PAIR, &[car.bits(), cdr.bits(), span.pack()]) }
    }

    pub fn list(
        self,
        elements: impl IntoIterator<Item = Value<'h>, IntoIter: DoubleEndedIterator>,
    ) -> Value<'h> {
        elements.into_iter().rfold(Value::NIL, |rest, element| self.cons(element, rest))
    }
}
