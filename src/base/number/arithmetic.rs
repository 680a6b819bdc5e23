//! The four operations, sign and order.

use std::cmp::Ordering;

use dashu_ratio::RBig;

use super::Number::{self, Complex, Float, Integer, Ratio};
use super::{NumberError, complex};

/// Applies an operator in the narrowest representation that holds both operands.
macro_rules! combine {
    ($left:ident $operator:tt $right:ident, $on_complex:path, $is_sum:literal) => {
        match ($left, $right) {
            (Integer(a), Integer(b)) => Integer(a $operator b),
            (Integer(a), Ratio(b)) => Number::from(a $operator &**b),
            (Ratio(a), Integer(b)) => Number::from(&**a $operator b),
            (Ratio(a), Ratio(b)) => Number::from(&**a $operator &**b),
            (Complex(_), _) | (_, Complex(_)) => $on_complex($left, $right),
            (a, b) => mixed(a, b, $is_sum, |x, y| x $operator y, |x, y| x $operator y),
        }
    };
}

/// An operation on two real numbers, of which at least one is a float. An exact operand that no
/// float can hold is not rounded first, because the result may well fit.
#[inline]
fn mixed(
    left: &Number,
    right: &Number,
    is_sum: bool,
    on_floats: fn(f64, f64) -> f64,
    exactly: fn(RBig, RBig) -> RBig,
) -> Number {
    let (x, y) = (left.to_f64(), right.to_f64());
    let is_lost = |number: &Number, float: f64| !float.is_normal() && number.is_beyond_floats();
    if !is_lost(left, x) && !is_lost(right, y) {
        return Float(on_floats(x, y));
    }
    match (left.to_ratio(), right.to_ratio()) {
        (Ok(a), Ok(b)) if is_sum || !(a.is_zero() || b.is_zero()) => {
            Number::from(exactly(a, b)).inexact()
        }
        _ => Float(on_floats(left.to_f64_in_range(), right.to_f64_in_range())),
    }
}

impl Number {
    pub fn add(&self, other: &Number) -> Number {
        combine!(self + other, complex::add, true)
    }

    pub fn subtract(&self, other: &Number) -> Number {
        combine!(self - other, complex::subtract, true)
    }

    pub fn multiply(&self, other: &Number) -> Number {
        combine!(self * other, complex::multiply, false)
    }

    /// An exact zero divisor is an error; `0.0` gives an infinity or NaN.
    pub fn divide(&self, divisor: &Number) -> Result<Number, NumberError> {
        match (self, divisor) {
            (_, Integer(divisor)) if divisor.is_zero() => Err(NumberError::DivisionByZero),
            (Complex(_), _) | (_, Complex(_)) => complex::divide(self, divisor),
            (Float(_), _) | (_, Float(_)) => {
                Ok(mixed(self, divisor, false, |x, y| x / y, |x, y| x / y))
            }
            _ => Ok((self.to_ratio()? / divisor.to_ratio()?).into()),
        }
    }

    pub fn negate(&self) -> Number {
        match self {
            Integer(integer) => Integer(-integer),
            Ratio(ratio) => Number::from(-&**ratio),
            Float(float) => Float(-float),
            Complex(_) => complex::negate(self),
        }
    }

    /// The distance from zero.
    pub fn abs(&self) -> Number {
        match self {
            Float(float) => Float(float.abs()),
            Complex(_) => complex::magnitude(self),
            _ if self.is_negative() => self.negate(),
            _ => self.clone(),
        }
    }

    /// The order of the true values, so that it is transitive. NaN has none, and nor has a
    /// number that is not real.
    pub fn compare(&self, other: &Number) -> Option<Ordering> {
        match (self, other) {
            (Integer(a), Integer(b)) => Some(a.cmp(b)),
            (Float(a), Float(b)) => a.partial_cmp(b),
            (Complex(_), _) | (_, Complex(_)) => None,
            (Float(a), _) if !a.is_finite() => a.partial_cmp(&0.0),
            (_, Float(b)) if !b.is_finite() => 0.0.partial_cmp(b),
            _ => {
                // Rounding keeps order, so only a tie needs the exact values.
                let rounded = self.to_f64().partial_cmp(&other.to_f64())?;
                if rounded.is_ne() {
                    return Some(rounded);
                }
                Some(self.to_ratio().ok()?.cmp(&other.to_ratio().ok()?))
            }
        }
    }

    /// Same value, whatever the exactness.
    pub fn equals(&self, other: &Number) -> bool {
        if self.is_real() && other.is_real() {
            return self.compare(other) == Some(Ordering::Equal);
        }
        self.real_part().equals(&other.real_part())
            && self.imaginary_part().equals(&other.imaginary_part())
    }

    /// Same exactness and same value. `0.0` and `-0.0` differ; all NaNs agree.
    pub fn eqv(&self, other: &Number) -> bool {
        match (self, other) {
            (Integer(a), Integer(b)) => a == b,
            (Ratio(a), Ratio(b)) => a == b,
            (Float(a), Float(b)) => a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan()),
            (Complex(a), Complex(b)) => a.eqv(b),
            _ => false,
        }
    }
}
