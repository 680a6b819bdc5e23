//! The real numbers of R7RS: integers and ratios of any size, and floats.

mod arithmetic;
mod format;
mod integer;
mod parse;
mod power;
mod random;
mod rounding;
#[cfg(test)]
mod tests;

use std::fmt;
use std::ops::RangeInclusive;

use dashu_int::{IBig, Word};
use dashu_ratio::RBig;

/// The radixes in which numbers are read and written.
pub const RADIXES: RangeInclusive<u32> = 2..=36;

/// A number. `==` is Scheme's `eqv?`; for its `=`, see [`Number::compare`].
#[derive(Clone, Debug)]
pub enum Number {
    Integer(IBig),
    /// Never whole. Boxed, so that an integer does not take the room of two.
    Ratio(Box<RBig>),
    Float(f64),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum NumberError {
    DivisionByZero,
    Complex,
    NotInteger,
    NoExact,
    TooLarge,
}

impl fmt::Display for NumberError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            NumberError::DivisionByZero => "Division by zero",
            NumberError::Complex => "Complex numbers are not supported",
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
        !matches!(self, Number::Float(_))
    }

    /// Whether it is whole, as `2` and `2.0` are.
    pub fn is_integer(&self) -> bool {
        match self {
            Number::Integer(_) => true,
            Number::Ratio(_) => false,
            Number::Float(float) => float.fract() == 0.0,
        }
    }

    /// Also Scheme's `rational?`.
    pub fn is_finite(&self) -> bool {
        !self.is_infinite() && !self.is_nan()
    }

    pub fn is_infinite(&self) -> bool {
        matches!(self, Number::Float(float) if float.is_infinite())
    }

    pub fn is_nan(&self) -> bool {
        matches!(self, Number::Float(float) if float.is_nan())
    }

    pub fn is_zero(&self) -> bool {
        match self {
            Number::Integer(integer) => integer.is_zero(),
            Number::Ratio(_) => false,
            Number::Float(float) => *float == 0.0,
        }
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Number::Integer(integer) => *integer < IBig::ZERO,
            Number::Ratio(ratio) => *ratio.numerator() < IBig::ZERO,
            Number::Float(float) => *float < 0.0,
        }
    }

    pub fn is_positive(&self) -> bool {
        !(self.is_negative() || self.is_zero() || self.is_nan())
    }

    /// The nearest float, which is infinite for a number beyond their range.
    pub fn to_f64(&self) -> f64 {
        match self {
            Number::Integer(integer) => integer.to_f64().value(),
            Number::Ratio(ratio) => ratio.to_f64().value(),
            Number::Float(float) => *float,
        }
    }

    /// The value of an exact integer that fits.
    pub fn to_i64(&self) -> Option<i64> {
        match self {
            Number::Integer(integer) => integer.try_into().ok(),
            _ => None,
        }
    }

    pub fn exact(&self) -> Result<Number, NumberError> {
        self.to_ratio().map(Number::from)
    }

    pub fn inexact(&self) -> Number {
        Number::Float(self.to_f64())
    }

    /// The storage that the number owns outside itself.
    pub fn bytes(&self) -> usize {
        // Two words are stored inline.
        let outside = |words: &[Word]| {
            if words.len() > 2 { size_of_val(words) } else { 0 }
        };
        match self {
            Number::Integer(integer) => outside(integer.as_sign_words().1),
            Number::Ratio(ratio) => {
                size_of::<RBig>()
                    + outside(ratio.numerator().as_sign_words().1)
                    + outside(ratio.denominator().as_words())
            }
            Number::Float(_) => 0,
        }
    }

    fn to_ratio(&self) -> Result<RBig, NumberError> {
        match self {
            Number::Integer(integer) => Ok(integer.clone().into()),
            Number::Ratio(ratio) => Ok(RBig::clone(ratio)),
            Number::Float(float) => RBig::try_from(*float).map_err(|_| NumberError::NoExact),
        }
    }

    /// A result is exact only if all that went into it was.
    fn exact_if(self, exact: bool) -> Number {
        if exact { self } else { self.inexact() }
    }
}
