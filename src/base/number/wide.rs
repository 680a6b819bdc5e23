//! Integers of a few machine words. An `IBig` keeps such digits in a block of their own, and getting
//! and freeing that costs more than the arithmetic. These borrow their digits from wherever they lie.

use std::cmp::Ordering;

use dashu_base::Sign;
use dashu_int::{IBig, UBig, Word};

use super::Number;

/// A word, as a digit in base 2^64.
type Limb = u64;

/// The most limbs that an operand has. A result may have twice as many.
pub const MOST_LIMBS: usize = 8;

/// On a 32-bit machine, `dashu` has smaller words.
const WORDS_PER_LIMB: usize = (Limb::BITS / Word::BITS) as usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Wide<'a> {
    /// Never set for zero.
    pub is_negative: bool,
    /// The lowest comes first, and the last is not zero.
    pub limbs: &'a [Limb],
}

/// Room for the limbs of one result.
#[derive(Default)]
pub struct Scratch([Limb; 2 * MOST_LIMBS]);

impl<'a> Wide<'a> {
    #[inline(always)]
    fn new(is_negative: bool, mut limbs: &'a [Limb]) -> Self {
        while let [lower @ .., 0] = limbs {
            limbs = lower;
        }
        Self { is_negative: is_negative && !limbs.is_empty(), limbs }
    }

    #[inline(always)]
    pub fn of_small(integer: i64, room: &'a mut Limb) -> Self {
        *room = integer.unsigned_abs();
        Self::new(integer < 0, std::slice::from_ref(room))
    }

    /// `None` if it has more than [`MOST_LIMBS`].
    pub fn of_big(integer: &IBig, room: &'a mut Scratch) -> Option<Self> {
        let (sign, words) = integer.as_sign_words();
        let limbs = room.0[..MOST_LIMBS].get_mut(..words.len().div_ceil(WORDS_PER_LIMB))?;
        for (limb, words) in limbs.iter_mut().zip(words.chunks(WORDS_PER_LIMB)) {
            let join = |high: u128, word: &Word| high << Word::BITS | u128::from(*word);
            *limb = words.iter().rfold(0, join) as Limb;
        }
        Some(Self::new(sign == Sign::Negative, limbs))
    }

    pub fn to_number(self) -> Number {
        let mut room = [0; 2 * MOST_LIMBS * WORDS_PER_LIMB];
        let words = &mut room[..self.limbs.len() * WORDS_PER_LIMB];
        for (words, limb) in words.chunks_exact_mut(WORDS_PER_LIMB).zip(self.limbs) {
            for (word, place) in words.iter_mut().zip(0..) {
                *word = (limb >> (place * Word::BITS)) as Word;
            }
        }
        Number::Integer(IBig::from_parts(self.is_negative.into(), UBig::from_words(words)))
    }

    #[inline(always)]
    pub fn to_i64(self) -> Option<i64> {
        match *self.limbs {
            [] => Some(0),
            [only] if self.is_negative => 0_i64.checked_sub_unsigned(only),
            [only] => only.try_into().ok(),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn negated(self) -> Self {
        Self::new(!self.is_negative, self.limbs)
    }

    #[inline(always)]
    pub fn compare(self, other: Wide<'_>) -> Ordering {
        match (self.is_negative, other.is_negative) {
            (false, false) => compare_sizes(self.limbs, other.limbs),
            (true, true) => compare_sizes(other.limbs, self.limbs),
            (own, others) => others.cmp(&own),
        }
    }

    pub fn add<'r>(self, other: Self, room: &'r mut Scratch) -> Wide<'r> {
        let is_larger = compare_sizes(self.limbs, other.limbs).is_ge();
        let (large, small) = if is_larger { (self, other) } else { (other, self) };
        let (sum, mut carry) = (&mut room.0[..=large.limbs.len()], false);
        for (index, (target, limb)) in sum.iter_mut().zip(large.limbs).enumerate() {
            let other_limb = small.limbs.get(index).copied().unwrap_or(0);
            (*target, carry) = match large.is_negative == small.is_negative {
                true => limb.carrying_add(other_limb, carry),
                false => limb.borrowing_sub(other_limb, carry),
            };
        }
        sum[large.limbs.len()] = carry.into();
        Wide::new(large.is_negative, sum)
    }

    #[inline]
    pub fn multiply<'r>(self, other: Self, room: &'r mut Scratch) -> Wide<'r> {
        let (long, short) = match self.limbs.len() >= other.limbs.len() {
            true => (self.limbs, other.limbs),
            false => (other.limbs, self.limbs),
        };
        *room = Scratch::default();
        let product = &mut room.0[..long.len() + short.len()];
        for (shift, factor) in short.iter().enumerate() {
            let mut carry = 0;
            for (target, limb) in product[shift..].iter_mut().zip(long) {
                (*target, carry) = limb.carrying_mul_add(*factor, *target, carry);
            }
            product[shift + long.len()] = carry;
        }
        Wide::new(self.is_negative != other.is_negative, product)
    }

    /// The quotient, rounded towards zero, and the remainder. `None` if `divisor` is zero.
    pub fn divide(self, divisor: i64, room: &mut Scratch) -> Option<(Wide<'_>, i64)> {
        let size = std::num::NonZero::new(u128::from(divisor.unsigned_abs()))?;
        let (quotient, mut left) = (&mut room.0[..self.limbs.len()], 0);
        for (target, limb) in quotient.iter_mut().zip(self.limbs).rev() {
            let dividend = left << Limb::BITS | u128::from(*limb);
            *target = (dividend / size) as Limb;
            left = dividend - u128::from(*target) * size.get();
        }
        // It is smaller than the divisor, and so it fits.
        let remainder = if self.is_negative { -(left as i64) } else { left as i64 };
        Some((Wide::new(self.is_negative != (divisor < 0), quotient), remainder))
    }
}

#[inline(always)]
fn compare_sizes(left: &[Limb], right: &[Limb]) -> Ordering {
    left.len().cmp(&right.len()).then_with(|| left.iter().rev().cmp(right.iter().rev()))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Carries and borrows travel far only through limbs like these.
    fn limb() -> impl Strategy<Value = Limb> {
        prop_oneof![Just(0), Just(1), Just(Limb::MAX), Just(1 << 63), any::<Limb>()]
    }

    fn integer() -> impl Strategy<Value = IBig> {
        let parts = (any::<bool>(), prop::collection::vec(limb(), 0..=MOST_LIMBS));
        parts.prop_map(|(is_negative, limbs)| {
            let size = limbs.iter().fold(UBig::ZERO, |high, limb| (high << 64) + *limb);
            IBig::from_parts(is_negative.into(), size)
        })
    }

    fn is(found: Wide<'_>, expected: IBig) -> bool {
        found == Wide::new(found.is_negative, found.limbs)
            && found.to_i64() == i64::try_from(&expected).ok()
            && found.to_number() == Number::Integer(expected)
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 4096, ..ProptestConfig::default() })]

        #[test]
        fn the_answers_are_those_of_big_integers(a in integer(), b in integer(), c in limb()) {
            let [left, right, room] = &mut <[Scratch; 3]>::default();
            let (x, y) = (Wide::of_big(&a, left).unwrap(), Wide::of_big(&b, right).unwrap());
            prop_assert!(is(x, a.clone()));
            prop_assert_eq!(x.compare(y), a.cmp(&b));
            prop_assert!(is(x.add(y, room), &a + &b));
            prop_assert!(is(x.multiply(y, room), &a * &b));
            prop_assert!(is(x.add(y.negated(), room), &a - &b));
            prop_assert!(is(x.add(x.negated(), room), IBig::ZERO));
            let small = c as i64;
            prop_assert!(is(Wide::of_small(small, &mut 0), small.into()));
            match x.divide(small, room) {
                Some((quotient, remainder)) => {
                    prop_assert!(is(quotient, &a / small));
                    prop_assert_eq!(IBig::from(remainder), &a % IBig::from(small));
                }
                None => prop_assert_eq!(small, 0),
            }
        }
    }

    #[test]
    fn a_longer_integer_is_refused() {
        let first_too_long = IBig::ONE << (64 * MOST_LIMBS);
        assert!(Wide::of_big(&(&first_too_long - 1), &mut Scratch::default()).is_some());
        assert!(Wide::of_big(&first_too_long, &mut Scratch::default()).is_none());
    }
}
