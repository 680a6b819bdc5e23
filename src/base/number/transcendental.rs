//! The exponential and trigonometry. Each function has one exact argument with an exact result.

use std::cmp::Ordering;
use std::f64::consts::{FRAC_PI_2, LN_2, PI};

use num_complex::Complex64;

use super::{Number, complex_floats, real};

impl Number {
    pub fn exp(&self) -> Number {
        self.apply((0, 1), real::exp, complex_floats::exp)
    }

    pub fn sin(&self) -> Number {
        self.apply((0, 0), real::sin, Complex64::sin)
    }

    pub fn cos(&self) -> Number {
        self.apply((0, 1), real::cos, Complex64::cos)
    }

    pub fn tan(&self) -> Number {
        self.apply((0, 0), real::tan, complex_floats::tan)
    }

    pub fn asin(&self) -> Number {
        match self.signed_acosh() {
            Some(height) => Complex64::new(FRAC_PI_2.copysign(height), -height).into(),
            None => self.apply((0, 0), real::asin, complex_floats::asin),
        }
    }

    pub fn acos(&self) -> Number {
        match self.signed_acosh() {
            Some(height) => Complex64::new(if height > 0.0 { 0.0 } else { PI }, height).into(),
            None => self.apply((1, 0), real::acos, complex_floats::acos),
        }
    }

    pub fn atan(&self) -> Number {
        self.apply((0, 0), real::atan, complex_floats::atan)
    }

    /// The angle of the point with this real height above the real `x`.
    pub fn atan2(&self, x: &Number) -> Number {
        if self.is_beyond_floats() || x.is_beyond_floats() {
            // Scaling both keeps the angle.
            let (height, width) = (self.abs(), x.abs());
            let scale =
                if height.compare(&width).is_some_and(Ordering::is_gt) { height } else { width };
            if let Ok(scale) = scale.exact()
                && let (Ok(y), Ok(x)) = (self.divide(&scale), x.divide(&scale))
                && !y.is_exact_zero()
            {
                return real::atan2(y.to_f64(), x.to_f64()).into();
            }
        }
        if self.is_exact() && x.is_exact() && !(self.is_zero() && x.is_zero()) {
            return Number::rectangular(x.clone(), self.clone()).angle();
        }
        real::atan2(self.to_f64_in_range(), x.to_f64_in_range()).into()
    }

    /// How far from the real line the inverse cosine lies, for a real number beyond 1 or -1.
    fn signed_acosh(&self) -> Option<f64> {
        let x = Some(self.to_f64()).filter(|x| x.abs() > 1.0)?;
        let height = if x.abs() < 1e9 { x.abs().acosh() } else { self.abs().log().to_f64() + LN_2 };
        Some(height.copysign(x))
    }

    #[inline]
    fn apply(
        &self,
        (argument, result): (i64, i64),
        real: fn(f64) -> f64,
        complex: fn(Complex64) -> Complex64,
    ) -> Number {
        match self {
            Number::Complex(_) => complex(self.to_floats()).into(),
            _ if self.to_i64() == Some(argument) => result.into(),
            _ => real(self.to_f64()).into(),
        }
    }
}
