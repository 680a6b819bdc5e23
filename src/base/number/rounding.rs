//! A real number's parts, and the simpler numbers near it.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::{Number, NumberError};

impl Number {
    pub fn numerator(&self) -> Result<Number, NumberError> {
        let (numerator, _) = self.to_ratio()?.into_parts();
        Ok(Number::Integer(numerator).exact_if(self.is_exact()))
    }

    pub fn denominator(&self) -> Result<Number, NumberError> {
        let (_, denominator) = self.to_ratio()?.into_parts();
        Ok(Number::Integer(denominator.into()).exact_if(self.is_exact()))
    }

    pub fn floor(&self) -> Number {
        self.to_whole(RBig::floor, f64::floor)
    }

    pub fn ceiling(&self) -> Number {
        self.to_whole(RBig::ceil, f64::ceil)
    }

    pub fn truncate(&self) -> Number {
        self.to_whole(RBig::trunc, f64::trunc)
    }

    /// A half goes to the even neighbour.
    pub fn round(&self) -> Number {
        self.to_whole(round_ties_even, f64::round_ties_even)
    }

    /// The simplest rational that differs from this by no more than `tolerance`.
    pub fn rationalize(&self, tolerance: &Number) -> Number {
        let (Ok(middle), Ok(reach)) = (self.to_ratio(), tolerance.abs().to_ratio()) else {
            return Number::Float(if tolerance.is_finite() {
                self.to_f64()
            } else if self.is_finite() && tolerance.is_infinite() {
                0.0
            } else {
                f64::NAN
            });
        };
        let (low, high) = (&middle - &reach, middle + reach);
        let simplest = if low > RBig::ZERO {
            simplest_between(low, high)
        } else if high < RBig::ZERO {
            -simplest_between(-high, -low)
        } else {
            RBig::ZERO
        };
        Number::from(simplest).exact_if(self.is_exact() && tolerance.is_exact())
    }

    fn to_whole(&self, of_ratio: fn(&RBig) -> IBig, of_float: fn(f64) -> f64) -> Number {
        match self {
            Number::Integer(_) | Number::Complex(_) => self.clone(),
            Number::Ratio(ratio) => Number::Integer(of_ratio(ratio)),
            Number::Float(float) => Number::Float(of_float(*float)),
        }
    }
}

fn round_ties_even(ratio: &RBig) -> IBig {
    if *ratio.denominator() != UBig::from(2u8) {
        return ratio.round();
    }
    let below = ratio.floor();
    if below.bit(0) { below + IBig::ONE } else { below }
}

/// For `0 < low <= high`, ends included (dashu's own search leaves them out).
fn simplest_between(low: RBig, high: RBig) -> RBig {
    let inside = RBig::simplest_in(low.clone(), high.clone());
    let simpler = |best: RBig, other: RBig| {
        let is_simpler =
            (other.denominator(), other.numerator()) < (best.denominator(), best.numerator());
        if is_simpler { other } else { best }
    };
    [low, high].into_iter().fold(inside, simpler)
}
