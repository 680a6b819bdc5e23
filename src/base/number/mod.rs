//! The numbers of R7RS: integers and ratios of any size, floats, and complex numbers.

mod arithmetic;
mod complex;
mod complex_floats;
mod format;
mod integer;
mod parse;
mod power;
mod random;
mod real;
mod rounding;
#[cfg(test)]
mod tests;
mod transcendental;
pub mod wide;

use std::fmt;
use std::ops::RangeInclusive;

use dashu_int::{IBig, Word};
use dashu_ratio::RBig;

use complex::Complex;

/// The radixes in which numbers are read and written.
pub const RADIXES: RangeInclusive<u32> = 2..=36;

pub const HUGE_BYTES: usize = 8 << 10;

/// A number. `==` is Scheme's `eqv?`; for its `=`, see [`Number::equals`].
#[derive(Clone, Debug)]
pub enum Number {
    Integer(IBig),
    /// Never whole. Boxed, so that an integer does not take the room of two.
    Ratio(Box<RBig>),
    Float(f64),
    Complex(Box<Complex>),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum NumberError {
    DivisionByZero,
    NotReal,
    NotInteger,
    NoExact,
    TooLarge,
}

impl fmt::Display for NumberError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            NumberError::DivisionByZero => "Division by zero",
            NumberError::NotReal => "Not a real number",
            NumberError::NotInteger => "Expected an integer",
            NumberError::NoExact => "An infinity or NaN has no exact value",
            NumberError::TooLarge => "Number too large",
        })
    }
}

impl std::error::Error for NumberError {}

impl From<i64> for Number {
    fn from(integer: i64) -> Self {
        Number::Integer(integer.into())
    }
}

impl From<f64> for Number {
    fn from(float: f64) -> Self {
        Number::Float(float)
    }
}

impl From<IBig> for Number {
    fn from(integer: IBig) -> Self {
        Number::Integer(integer)
    }
}

impl From<RBig> for Number {
    fn from(ratio: RBig) -> Self {
        if ratio.is_int() {
            Number::Integer(ratio.into_parts().0)
        } else {
            Number::Ratio(ratio.into())
        }
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Number) -> bool {
        self.eqv(other)
    }
}

impl Number {
    pub fn is_exact(&self) -> bool {
        match self {
            Number::Integer(_) | Number::Ratio(_) => true,
            Number::Float(_) => false,
            Number::Complex(complex) => matches!(**complex, Complex::Exact(_)),
        }
    }

    /// Only an exact zero for an imaginary part makes a number real, so `1.0+0.0i` is not.
    pub fn is_real(&self) -> bool {
        !matches!(self, Number::Complex(_))
    }

    /// Whether it is whole, as `2` and `2.0` are.
    pub fn is_integer(&self) -> bool {
        match self {
            Number::Integer(_) => true,
            Number::Ratio(_) | Number::Complex(_) => false,
            Number::Float(float) => float.fract() == 0.0,
        }
    }

    pub fn is_finite(&self) -> bool {
        !self.is_infinite() && !self.is_nan()
    }

    pub fn is_infinite(&self) -> bool {
        self.has_float(f64::is_infinite)
    }

    pub fn is_nan(&self) -> bool {
        self.has_float(f64::is_nan)
    }

    pub fn is_zero(&self) -> bool {
        match self {
            Number::Integer(integer) => integer.is_zero(),
            Number::Ratio(_) => false,
            Number::Float(float) => *float == 0.0,
            Number::Complex(complex) => complex.is_zero(),
        }
    }

    pub fn is_exact_zero(&self) -> bool {
        matches!(self, Number::Integer(integer) if integer.is_zero())
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Number::Integer(integer) => *integer < IBig::ZERO,
            Number::Ratio(ratio) => *ratio.numerator() < IBig::ZERO,
            Number::Float(float) => *float < 0.0,
            Number::Complex(_) => false,
        }
    }

    pub fn is_positive(&self) -> bool {
        self.is_real() && !(self.is_negative() || self.is_zero() || self.is_nan())
    }

    /// The nearest float, which is infinite for a number beyond their range, and NaN for
    /// one that is not real.
    pub fn to_f64(&self) -> f64 {
        match self {
            Number::Integer(integer) => integer.to_f64().value(),
            Number::Ratio(ratio) => ratio.to_f64().value(),
            Number::Float(float) => *float,
            Number::Complex(_) => f64::NAN,
        }
    }

    /// The nearest float, except that an exact number never becomes an infinity, nor a zero unless
    /// it is one. Beside a float that is one of those, only this much of it matters.
    fn to_f64_in_range(&self) -> f64 {
        if !self.is_beyond_floats() {
            return self.to_f64();
        }
        let size = self.to_f64().abs().clamp(f64::from_bits(1), f64::MAX);
        if self.is_negative() { -size } else { size }
    }

    /// The value of an exact integer that fits.
    pub fn to_i64(&self) -> Option<i64> {
        match self {
            Number::Integer(integer) => integer.try_into().ok(),
            _ => None,
        }
    }

    pub fn exact(&self) -> Result<Number, NumberError> {
        if self.is_real() {
            return self.to_ratio().map(Number::from);
        }
        Ok(Number::rectangular(self.real_part().exact()?, self.imaginary_part().exact()?))
    }

    pub fn inexact(&self) -> Number {
        if self.is_real() { self.to_f64().into() } else { self.to_floats().into() }
    }

    /// The storage that the number owns outside itself.
    pub fn bytes(&self) -> usize {
        match self {
            Number::Integer(integer) => outside(integer.as_sign_words().1),
            Number::Ratio(ratio) => size_of::<RBig>() + outside_ratio(ratio),
            Number::Float(_) => 0,
            Number::Complex(complex) => complex.bytes(),
        }
    }

    /// Whether work on it that is worse than linear takes more than a few milliseconds.
    pub fn is_huge(&self) -> bool {
        self.bytes() >= HUGE_BYTES
    }

    /// The same for a product, a quotient or a common divisor of the two.
    #[inline]
    pub fn is_huge_with(&self, other: &Number) -> bool {
        match (self, other) {
            (Number::Integer(_), Number::Integer(_)) => {
                self.bytes().saturating_mul(other.bytes()) >= 4 * HUGE_BYTES * HUGE_BYTES
            }
            _ => self.bytes() + other.bytes() >= HUGE_BYTES,
        }
    }

    fn has_float(&self, holds: fn(f64) -> bool) -> bool {
        match self {
            Number::Float(float) => holds(*float),
            Number::Complex(complex) => {
                matches!(**complex, Complex::Inexact(z) if holds(z.re) || holds(z.im))
            }
            _ => false,
        }
    }

    fn to_ratio(&self) -> Result<RBig, NumberError> {
        match self {
            Number::Integer(integer) => Ok(integer.clone().into()),
            Number::Ratio(ratio) => Ok(RBig::clone(ratio)),
            Number::Float(float) => RBig::try_from(*float).map_err(|_| NumberError::NoExact),
            Number::Complex(_) => Err(NumberError::NotReal),
        }
    }

    /// A result is exact only if all that went into it was.
    fn exact_if(self, exact: bool) -> Number {
        if exact { self } else { self.inexact() }
    }
}

/// Two words are stored inline.
fn outside(words: &[Word]) -> usize {
    if words.len() > 2 { size_of_val(words) } else { 0 }
}

fn outside_ratio(ratio: &RBig) -> usize {
    outside(ratio.numerator().as_sign_words().1) + outside(ratio.denominator().as_words())
}
