//! Division and divisors of whole numbers, exact or not.

use std::borrow::Cow;

use dashu_base::{Abs, BitTest, DivRem, Gcd};
use dashu_int::IBig;

use super::{Number, NumberError};

impl Number {
    /// Rounds toward zero.
    pub fn quotient(&self, divisor: &Number) -> Result<Number, NumberError> {
        self.divide_whole(divisor, |a, b| a / b)
    }

    /// Has the sign of the dividend.
    pub fn remainder(&self, divisor: &Number) -> Result<Number, NumberError> {
        self.divide_whole(divisor, |a, b| a % b)
    }

    /// Rounds down.
    pub fn floor_quotient(&self, divisor: &Number) -> Result<Number, NumberError> {
        self.divide_whole(divisor, |a, b| floor_divide(a, b).0)
    }

    /// Has the sign of the divisor.
    pub fn modulo(&self, divisor: &Number) -> Result<Number, NumberError> {
        self.divide_whole(divisor, |a, b| floor_divide(a, b).1)
    }

    pub fn gcd(&self, other: &Number) -> Result<Number, NumberError> {
        self.combine_whole(other, gcd)
    }

    pub fn lcm(&self, other: &Number) -> Result<Number, NumberError> {
        self.combine_whole(
            other,
            |a, b| {
                if a.is_zero() { IBig::ZERO } else { (a / gcd(a, b) * b).abs() }
            },
        )
    }

    pub fn is_odd(&self) -> Result<bool, NumberError> {
        Ok(self.to_integer()?.bit(0))
    }

    pub fn is_even(&self) -> Result<bool, NumberError> {
        self.is_odd().map(|odd| !odd)
    }

    fn to_integer(&self) -> Result<Cow<'_, IBig>, NumberError> {
        match self {
            Number::Integer(integer) => Ok(Cow::Borrowed(integer)),
            _ if self.is_integer() => Ok(Cow::Owned(self.to_ratio()?.into_parts().0)),
            _ => Err(NumberError::NotInteger),
        }
    }

    fn divide_whole(
        &self,
        divisor: &Number,
        operation: fn(&IBig, &IBig) -> IBig,
    ) -> Result<Number, NumberError> {
        if divisor.is_zero() {
            return Err(NumberError::DivisionByZero);
        }
        self.combine_whole(divisor, operation)
    }

    fn combine_whole(
        &self,
        other: &Number,
        operation: fn(&IBig, &IBig) -> IBig,
    ) -> Result<Number, NumberError> {
        let result = operation(&*self.to_integer()?, &*other.to_integer()?);
        Ok(Number::Integer(result).exact_if(self.is_exact() && other.is_exact()))
    }
}

fn floor_divide(dividend: &IBig, divisor: &IBig) -> (IBig, IBig) {
    let (quotient, remainder) = dividend.div_rem(divisor);
    if remainder.is_zero() || remainder.sign() == divisor.sign() {
        (quotient, remainder)
    } else {
        (quotient - IBig::ONE, remainder + divisor)
    }
}

fn gcd(a: &IBig, b: &IBig) -> IBig {
    // dashu panics when both are zero.
    if a.is_zero() { b.abs() } else { a.gcd(b).into() }
}
