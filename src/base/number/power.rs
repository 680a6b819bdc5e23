//! Powers, roots and logarithms, also of numbers beyond the range of floats.

use std::f64::consts::{LN_2, PI};

use dashu_base::{BitTest, SquareRoot, SquareRootRem, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Number::{self, Complex, Float, Integer, Ratio};
use super::{NumberError, complex_floats, real};

/// No power is tried beyond this size, whatever memory the caller allows.
const LARGEST_POWER_BYTES: u64 = 1 << 31;
/// Roots of a higher degree are not worth searching for an exact answer.
const HIGHEST_EXACT_ROOT: usize = 64;
/// Up to this power, multiplying complex floats is more accurate than going by logarithms.
const MOST_FLOAT_FACTORS: f64 = 1024.0;

impl Number {
    /// The principal root, which is exact if the number is the square of an exact number.
    pub fn sqrt(&self) -> Number {
        if !self.is_real() {
            return self.exact_complex_root().unwrap_or_else(|| {
                let (scale, direction) = self.scaled();
                Number::from(complex_floats::sqrt(direction)).multiply(&scale.sqrt())
            });
        }
        if self.is_negative() {
            return Number::rectangular(0.into(), self.negate().sqrt());
        }
        if let Some(root) = self.exact_root(2) {
            return root;
        }
        let Some(Ok(ratio)) = self.is_beyond_floats().then(|| self.to_ratio()) else {
            return Float(self.to_f64().sqrt());
        };
        // The root of n/d is the root of nd, over d. The shifts add precision.
        let (numerator, denominator) = ratio.into_parts();
        let root = ((numerator.unsigned_abs() * &denominator) << 128).sqrt();
        Number::from(RBig::from_parts(root.into(), denominator << 64)).inexact()
    }

    /// The whole part of the square root, and what its square leaves over.
    pub fn exact_integer_sqrt(&self) -> Result<(Number, Number), NumberError> {
        let Integer(integer) = self else {
            return Err(NumberError::NotInteger);
        };
        let (root, rest) = integer.as_ubig().ok_or(NumberError::NotReal)?.sqrt_rem();
        Ok((Integer(root.into()), Integer(rest.into())))
    }

    /// The natural logarithm.
    pub fn log(&self) -> Number {
        if self.to_i64() == Some(1) { 0.into() } else { self.inexact_log() }
    }

    pub fn log_in_base(&self, base: &Number) -> Result<Number, NumberError> {
        let float = self.to_f64();
        let is_ordinary = float.is_normal() && float > 0.0;
        match (self.to_i64(), base.to_i64()) {
            (Some(1), whole) if base.is_exact() && whole != Some(1) => Ok(0.into()),
            // Dividing would miss the whole answers that people expect in the two usual bases.
            (_, Some(2)) if is_ordinary => Ok(Float(real::log2(float))),
            (_, Some(10)) if is_ordinary => Ok(Float(real::log10(float))),
            _ => self.inexact_log().divide(&base.inexact_log()),
        }
    }

    /// The principal value. Exact when both are exact and the answer is rational.
    pub fn expt(&self, exponent: &Number) -> Result<Number, NumberError> {
        if self.is_exact_zero() && exponent.is_negative() {
            return Err(NumberError::DivisionByZero);
        }
        if self.to_i64() == Some(1) && exponent.is_exact() {
            return Ok(1.into());
        }
        let leaves_the_line = self.is_negative() && exponent.is_finite() && !exponent.is_integer();
        if leaves_the_line || !self.is_real() || !exponent.is_real() {
            return self.complex_power(exponent);
        }
        match exponent {
            Integer(power) if self.is_exact() => self.exact_power(power),
            Ratio(_) if self.is_exact_zero() => Ok(0.into()),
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
        if !exponent.is_exact() || !exponent.is_real() {
            return 0;
        }
        let bits = self.bits_per_power();
        // The cast saturates, and makes 0 of the NaN from 1 to a huge power.
        (bits * exponent.to_f64().abs() / 8.0) as u64
    }

    fn bits_per_power(&self) -> f64 {
        match self {
            _ if !self.is_exact() || self.is_zero() => 0.0,
            Integer(integer) => log2(&integer.unsigned_abs()),
            Ratio(ratio) => log2(&ratio.numerator().unsigned_abs()) + log2(ratio.denominator()),
            _ => {
                let (real, imaginary) = (self.real_part(), self.imaginary_part());
                let carry = if real.is_zero() { 0.0 } else { 0.5 };
                // Each part takes digits from both, and a reciprocal squares the denominator.
                8.0 * (real.bits_per_power() + imaginary.bits_per_power() + carry)
            }
        }
    }

    /// A power of which the base, the exponent or the result is not real.
    fn complex_power(&self, exponent: &Number) -> Result<Number, NumberError> {
        match exponent {
            Integer(power) if self.is_exact() => return self.multiplied_out(power),
            Ratio(power) if self.is_exact() && !power.denominator().bit(0) => {
                let root = self.sqrt();
                if root.is_exact() {
                    return root.expt(&exponent.add(exponent));
                }
            }
            _ if exponent.is_integer() && exponent.to_f64().abs() <= MOST_FLOAT_FACTORS => {
                let power = IBig::from(exponent.to_f64() as i64);
                return Ok(self.inexact().multiplied_out(&power)?.exact_if(exponent.is_exact()));
            }
            _ => {}
        }
        if self.is_zero() {
            if exponent.is_zero() {
                return Ok(Float(1.0));
            } else if exponent.real_part().is_positive() {
                return Ok(Number::from(0).exact_if(self.is_exact() && exponent.is_exact()));
            } else if self.is_exact() {
                return Err(NumberError::DivisionByZero);
            }
        }
        Ok(self.inexact_log().multiply(exponent).exp())
    }

    /// A whole power of a number that is not real, by repeated squaring.
    fn multiplied_out(&self, power: &IBig) -> Result<Number, NumberError> {
        if self.expt_bytes(&Integer(power.clone())) > LARGEST_POWER_BYTES {
            return Err(NumberError::TooLarge);
        }
        // Only `+i` and `-i` get here with a huge power, and their powers go round.
        let times = power.unsigned_abs();
        let times = u64::try_from(&times).unwrap_or_else(|_| &times % 4u64);
        let product = (0..u64::BITS - times.leading_zeros()).rfold(Number::from(1), |half, bit| {
            let square = half.multiply(&half);
            if times >> bit & 1 == 1 { square.multiply(self) } else { square }
        });
        if *power < IBig::ZERO { Number::from(1).divide(&product) } else { Ok(product) }
    }

    fn exact_complex_root(&self) -> Option<Number> {
        let magnitude = Some(self.abs()).filter(Number::is_exact)?;
        let real = magnitude.add(&self.real_part()).divide(&2.into()).ok()?.exact_root(2)?;
        let imaginary = self.imaginary_part().divide(&real.add(&real)).ok()?;
        Some(Number::rectangular(real, imaginary))
    }

    fn inexact_log(&self) -> Number {
        match self {
            Complex(_) => {
                let (scale, direction) = self.scaled();
                (direction.ln() + scale.log_of_magnitude()).into()
            }
            _ if self.is_negative() => {
                Number::rectangular(Float(self.log_of_magnitude()), Float(PI))
            }
            _ => Float(self.log_of_magnitude()),
        }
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
        let (base, power) = (self.to_f64_in_range(), exponent.to_f64_in_range());
        let magnitude = if self.is_beyond_floats() {
            (self.log_of_magnitude() * power).exp()
        } else {
            real::powf(base.abs(), power)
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
            Float(_) | Complex(_) => None,
        }
    }

    pub(super) fn is_beyond_floats(&self) -> bool {
        self.is_exact() && !self.is_zero() && !self.to_f64().is_normal()
    }

    fn log_of_magnitude(&self) -> f64 {
        match self {
            Integer(integer) if self.is_beyond_floats() => log2(&integer.unsigned_abs()) * LN_2,
            Ratio(ratio) if self.is_beyond_floats() => {
                (log2(&ratio.numerator().unsigned_abs()) - log2(ratio.denominator())) * LN_2
            }
            _ => real::ln(self.to_f64().abs()),
        }
    }
}

fn log2(whole: &UBig) -> f64 {
    let dropped = whole.bit_len().saturating_sub(64);
    (whole >> dropped).to_f64().value().log2() + dropped as f64
}
