//! Powers, roots and logarithms, also of numbers beyond the range of floats.

use std::f64::consts::LN_2;

use dashu_base::{BitTest, SquareRoot, SquareRootRem, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Number::{self, Float, Integer, Ratio};
use super::NumberError;

/// No power is tried beyond this size, whatever memory the caller allows.
const LARGEST_POWER_BYTES: u64 = 1 << 31;
/// Roots of a higher degree are not worth searching for an exact answer.
const HIGHEST_EXACT_ROOT: usize = 64;

impl Number {
    /// Exact if the number is the square of an exact number.
    pub fn sqrt(&self) -> Result<Number, NumberError> {
        if self.is_negative() {
            return Err(NumberError::Complex);
        }
        if let Some(root) = self.exact_root(2) {
            return Ok(root);
        }
        if !self.is_beyond_floats() {
            return Ok(Float(self.to_f64().sqrt()));
        }
        // The root of n/d is the root of nd, over d. The shifts add precision.
        let (numerator, denominator) = self.to_ratio()?.into_parts();
        let root = ((numerator.unsigned_abs() * &denominator) << 128).sqrt();
        Ok(Number::from(RBig::from_parts(root.into(), denominator << 64)).inexact())
    }

    /// The whole part of the square root, and what its square leaves over.
    pub fn exact_integer_sqrt(&self) -> Result<(Number, Number), NumberError> {
        let Integer(integer) = self else {
            return Err(NumberError::NotInteger);
        };
        let (root, rest) = integer.as_ubig().ok_or(NumberError::Complex)?.sqrt_rem();
        Ok((Integer(root.into()), Integer(rest.into())))
    }

    /// The natural logarithm.
    pub fn log(&self) -> Result<Number, NumberError> {
        if self.is_negative() {
            return Err(NumberError::Complex);
        }
        Ok(Float(self.log_of_magnitude()))
    }

    /// Exact when both are exact and the answer is rational.
    pub fn expt(&self, exponent: &Number) -> Result<Number, NumberError> {
        if self.is_exact() && self.is_zero() && exponent.is_negative() {
            return Err(NumberError::DivisionByZero);
        }
        if self.is_negative() && exponent.is_finite() && !exponent.is_integer() {
            return Err(NumberError::Complex);
        }
        match exponent {
            Integer(power) if self.is_exact() => self.exact_power(power),
            Ratio(power) => {
                let degree = usize::try_from(power.denominator()).ok();
                match degree.and_then(|degree| self.exact_root(degree)) {
                    Some(root) => root.exact_power(power.numerator()),
                    None => Ok(self.inexact_power(exponent)),
                }
            }
            _ => Ok(self.inexact_power(exponent)),
        }
    }

    /// About how much storage `expt` would need for its result, at most.
    pub fn expt_bytes(&self, exponent: &Number) -> u64 {
        let bits = match self {
            _ if !exponent.is_exact() || self.is_zero() => return 0,
            Integer(integer) => log2(&integer.unsigned_abs()),
            Ratio(ratio) => log2(&ratio.numerator().unsigned_abs()) + log2(ratio.denominator()),
            Float(_) => return 0,
        };
        // The cast saturates, and makes 0 of the NaN from 1 to a huge power.
        (bits * exponent.to_f64().abs() / 8.0) as u64
    }

    fn exact_power(&self, power: &IBig) -> Result<Number, NumberError> {
        if power.is_zero() {
            return Ok(Number::from(1));
        }
        if let Some(-1..=1) = self.to_i64() {
            return Ok(if power.bit(0) { self.clone() } else { self.abs() });
        }
        if self.expt_bytes(&Integer(power.clone())) > LARGEST_POWER_BYTES {
            return Err(NumberError::TooLarge);
        }
        let times = isize::try_from(power.unsigned_abs()).map_err(|_| NumberError::TooLarge)?;
        let product = match self {
            Integer(integer) => Integer(integer.pow(times.unsigned_abs())),
            _ => self.to_ratio()?.pow(times).into(),
        };
        if *power < IBig::ZERO { Number::from(1).divide(&product) } else { Ok(product) }
    }

    fn inexact_power(&self, exponent: &Number) -> Number {
        let (base, power) = (self.to_f64(), exponent.to_f64());
        let magnitude = if self.is_beyond_floats() {
            (self.log_of_magnitude() * power).exp()
        } else {
            base.abs().powf(power)
        };
        // The sign is settled apart, as a huge exponent loses its parity in a float.
        Float(if exponent.is_odd() == Ok(true) { magnitude.copysign(base) } else { magnitude })
    }

    fn exact_root(&self, degree: usize) -> Option<Number> {
        if degree > HIGHEST_EXACT_ROOT {
            return None;
        }
        let root = |whole: &UBig| {
            if whole.is_zero() {
                return Some(UBig::ZERO);
            }
            Some(whole.nth_root(degree)).filter(|root| root.pow(degree) == *whole)
        };
        match self {
            Integer(integer) => Some(Integer(root(integer.as_ubig()?)?.into())),
            Ratio(ratio) => {
                let numerator = root(ratio.numerator().as_ubig()?)?;
                Some(RBig::from_parts(numerator.into(), root(ratio.denominator())?).into())
            }
            Float(_) => None,
        }
    }

    fn is_beyond_floats(&self) -> bool {
        self.is_exact() && !self.is_zero() && !self.to_f64().is_normal()
    }

    fn log_of_magnitude(&self) -> f64 {
        match self {
            Integer(integer) if self.is_beyond_floats() => log2(&integer.unsigned_abs()) * LN_2,
            Ratio(ratio) if self.is_beyond_floats() => {
                (log2(&ratio.numerator().unsigned_abs()) - log2(ratio.denominator())) * LN_2
            }
            _ => self.to_f64().abs().ln(),
        }
    }
}

fn log2(whole: &UBig) -> f64 {
    let dropped = whole.bit_len().saturating_sub(64);
    (whole >> dropped).to_f64().value().log2() + dropped as f64
}
