//! Uniform random numbers below a bound of any size.

use dashu_base::BitTest;
use dashu_int::UBig;
use fastrand::Rng;

use super::Number;

impl Number {
    /// A number from zero up to but not including this one, of the same exactness.
    /// `None` unless this is a positive exact integer or a positive finite float.
    pub fn random(&self, generator: &mut Rng) -> Option<Number> {
        match self {
            _ if !self.is_positive() || !self.is_finite() => None,
            Number::Integer(bound) => {
                Some(Number::Integer(below(bound.as_ubig()?, generator).into()))
            }
            Number::Ratio(_) | Number::Complex(_) => None,
            // The product can round up to the bound itself.
            Number::Float(bound) => {
                Some(Number::Float((generator.f64() * bound).min(bound.next_down())))
            }
        }
    }
}

fn below(bound: &UBig, generator: &mut Rng) -> UBig {
    if let Ok(bound) = u64::try_from(bound) {
        return generator.u64(..bound).into();
    }
    let bits = bound.bit_len();
    let mut bytes = vec![0; bits.div_ceil(8)];
    loop {
        generator.fill(&mut bytes);
        let mut candidate = UBig::from_le_bytes(&bytes);
        candidate.clear_high_bits(bits);
        if candidate < *bound {
            return candidate;
        }
    }
}
