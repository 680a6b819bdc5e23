//! Sameness and equality, as far as they can be told with nothing forced.

use super::object::Kind;
use super::{RecordKind, Value, View};
use crate::base::number::Number;

/// The most pairs that are compared in one go. This bounds the native recursion too.
const MOST_PAIRS_COMPARED: u32 = 32;

impl Value<'_> {
    /// `eqv?`, which is also `eq?`: whether a number got an object must not show.
    #[inline(always)]
    pub fn is_eqv(self, other: Self) -> bool {
        self == other
            || (matches!(self.kind(), Some(Kind::Number | Kind::Wide))
                && self.is_same_number(other))
    }

    #[inline(never)]
    fn is_same_number(self, other: Self) -> bool {
        match (self.downcast::<Number>(), other.downcast::<Number>()) {
            (Some(left), Some(right)) => left.eqv(&right),
            _ => self.as_wide().is_some_and(|left| other.as_wide() == Some(left)),
        }
    }

    /// `equal?` of two actual values, unless that depends on the parts of two pairs, vectors or
    /// transparent structures.
    #[inline(always)]
    pub fn is_equal_at_a_glance(self, other: Self) -> Option<bool> {
        if self.is_eqv(other) {
            return Some(true);
        }
        if self.as_pair().and(other.as_pair()).is_some() {
            return None;
        }
        match self.kind().filter(|kind| other.kind() == Some(*kind)) {
            Some(Kind::Text | Kind::Bytes | Kind::Record) => self.has_same_contents(other),
            _ => Some(false),
        }
    }

    #[inline(never)]
    fn has_same_contents(self, other: Self) -> Option<bool> {
        if let Some(text) = self.as_text() {
            return Some(other.as_text().is_some_and(|other| text.0 == other.0));
        }
        match (self.view(), other.view()) {
            (View::Bytes(left), View::Bytes(right)) => Some(left.0 == right.0),
            (View::Record(left), View::Record(right))
                if [left.kind, right.kind] == [RecordKind::Vector; 2]
                    && left.slots.len() == right.slots.len() =>
            {
                None
            }
            _ if self.as_transparent().and(other.as_transparent()).is_some() => None,
            _ => Some(false),
        }
    }

    /// `equal?`, unless that would meet a thunk or take long.
    #[inline]
    pub fn is_equal_if_computed(self, other: Self) -> Option<bool> {
        self.is_equal_within(other, &mut { MOST_PAIRS_COMPARED })
    }

    fn is_equal_within(mut self, mut other: Self, pairs_left: &mut u32) -> Option<bool> {
        loop {
            (self, other) = (self.shortened(), other.shortened());
            if self.is_thunk() || other.is_thunk() {
                return None;
            }
            if let Some(answer) = self.is_equal_at_a_glance(other) {
                return Some(answer);
            }
            let (left, right) = (self.as_pair()?, other.as_pair()?);
            *pairs_left = pairs_left.checked_sub(1)?;
            let (car, other_car) = (left.car().shortened(), right.car().shortened());
            let is_equal = match car.is_thunk() || other_car.is_thunk() {
                true => None,
                false => car.is_equal_at_a_glance(other_car),
            };
            if !is_equal.or_else(|| car.is_equal_within(other_car, pairs_left))? {
                return Some(false);
            }
            (self, other) = (left.cdr(), right.cdr());
        }
    }
}

/// A search of a list, as by `member` or `assq`.
#[derive(Clone, Copy)]
pub struct Search<'h> {
    pub key: Value<'h>,
    /// Whether it compares by `equal?`, and not by `eqv?`.
    pub compares_contents: bool,
    /// Whether it looks at the `car` of each element.
    pub is_keyed: bool,
}

/// Why a walk has gone no further.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    Found,
    /// The pairs have run out, or the next one cannot be judged without steps or an error.
    Stuck,
    FarEnough,
}

impl<'h> Search<'h> {
    /// What the search gives, if the first `most` elements settle that with nothing forced.
    #[inline]
    pub fn result(self, items: Value<'h>, most: usize) -> Option<Value<'h>> {
        match self.walk(items, most) {
            (rest, Stop::Found) if self.is_keyed => Some(rest.as_pair()?.car().shortened()),
            (rest, Stop::Found) => Some(rest),
            (rest, _) => (rest == Value::NIL).then_some(Value::FALSE),
        }
    }

    /// Passes up to `most` elements that surely do not match, and gives the rest of the list.
    #[inline]
    pub fn walk(self, items: Value<'h>, most: usize) -> (Value<'h>, Stop) {
        let key = self.key;
        if !key.is_pointer() || key.as_symbol().is_some() {
            self.walk_by(items, most, |item| Some(key == item))
        } else if let Some(text) = key.as_text().filter(|_| self.compares_contents) {
            let text = text.0.borrow();
            self.walk_by(items, most, |item| {
                Some(item.as_text().is_some_and(|it| *it.0.borrow() == *text))
            })
        } else if self.compares_contents {
            self.walk_by(items, most, |item| key.is_equal_if_computed(item))
        } else {
            self.walk_by(items, most, |item| Some(key.is_eqv(item)))
        }
    }

    #[inline(always)]
    fn walk_by(
        self,
        mut items: Value<'h>,
        most: usize,
        matches: impl Fn(Value<'h>) -> Option<bool>,
    ) -> (Value<'h>, Stop) {
        let judge = |element: Value<'h>| {
            let item = if self.is_keyed { element.as_pair()?.car().shortened() } else { element };
            if item.is_thunk() { None } else { matches(item) }
        };
        for _ in 0..most {
            let Some(pair) = items.as_pair() else { return (items, Stop::Stuck) };
            match judge(pair.car().shortened()) {
                Some(false) => items = pair.cdr().shortened(),
                Some(true) => return (items, Stop::Found),
                None => return (items, Stop::Stuck),
            }
        }
        (items, Stop::FarEnough)
    }
}
