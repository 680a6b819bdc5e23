//! Complex numbers: their parts, and the four operations where an operand is one.

use std::cmp::Ordering;
use std::f64::consts::PI;
use std::hash::{Hash, Hasher};

use dashu_ratio::RBig;
use num_complex::Complex64;

use super::{Number, NumberError, complex_floats, outside_ratio};

/// A number that is not real. It holds no `Number`, so that copying and dropping a real number
/// involve no recursion.
#[derive(Clone, Debug)]
pub enum Complex {
    /// The real part, and an imaginary part that is never zero.
    Exact([RBig; 2]),
    Inexact(Complex64),
}

impl Complex {
    pub(super) fn is_zero(&self) -> bool {
        matches!(self, Complex::Inexact(z) if z.re == 0.0 && z.im == 0.0)
    }

    pub(super) fn eqv(&self, other: &Complex) -> bool {
        match (self, other) {
            (Complex::Exact(a), Complex::Exact(b)) => a == b,
            (Complex::Inexact(a), Complex::Inexact(b)) => bits(a) == bits(b),
            _ => false,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        match self {
            Complex::Exact([a, b]) => size_of::<Self>() + outside_ratio(a) + outside_ratio(b),
            Complex::Inexact(_) => size_of::<Self>(),
        }
    }
}

/// Agrees with `eqv?`.
impl Hash for Complex {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match self {
            Complex::Exact(parts) => parts.hash(hasher),
            Complex::Inexact(z) => bits(z).hash(hasher),
        }
    }
}

/// One NaN stands for all.
fn bits(z: &Complex64) -> [u64; 2] {
    [z.re, z.im].map(|part| if part.is_nan() { f64::NAN } else { part }.to_bits())
}

impl From<Complex64> for Number {
    fn from(z: Complex64) -> Self {
        Number::Complex(Box::new(Complex::Inexact(z)))
    }
}

impl Number {
    /// The number with these two real parts. If either is inexact, both become so.
    pub fn rectangular(real: Number, imaginary: Number) -> Number {
        if imaginary.is_exact_zero() {
            return real;
        }
        if real.is_exact()
            && imaginary.is_exact()
            && let (Ok(real), Ok(imaginary)) = (real.to_ratio(), imaginary.to_ratio())
        {
            return Number::Complex(Box::new(Complex::Exact([real, imaginary])));
        }
        Complex64::new(real.to_f64(), imaginary.to_f64()).into()
    }

    /// The number at this real distance from zero, and this real angle.
    pub fn polar(magnitude: Number, angle: Number) -> Number {
        if magnitude.is_exact_zero() || angle.is_exact_zero() {
            return magnitude;
        }
        if magnitude.is_beyond_floats() {
            return Number::polar(1.into(), angle).multiply(&magnitude);
        }
        complex_floats::polar(magnitude.to_f64(), angle.to_f64()).into()
    }

    pub fn real_part(&self) -> Number {
        let Number::Complex(complex) = self else { return self.clone() };
        match &**complex {
            Complex::Exact([real, _]) => real.clone().into(),
            Complex::Inexact(z) => z.re.into(),
        }
    }

    pub fn imaginary_part(&self) -> Number {
        let Number::Complex(complex) = self else { return 0.into() };
        match &**complex {
            Complex::Exact([_, imaginary]) => imaginary.clone().into(),
            Complex::Inexact(z) => z.im.into(),
        }
    }

    /// From minus pi to pi.
    pub fn angle(&self) -> Number {
        match self {
            Number::Complex(_) => self.scaled().1.arg().into(),
            Number::Float(float) if float.is_nan() => self.clone(),
            _ if self.to_f64().is_sign_negative() || self.is_negative() => PI.into(),
            _ => 0.into(),
        }
    }

    pub(super) fn to_floats(&self) -> Complex64 {
        Complex64::new(self.real_part().to_f64(), self.imaginary_part().to_f64())
    }

    /// A positive scale, and the floats that it multiplies to give this number. The scale is 1
    /// unless the number is too large or too small for floats.
    pub(super) fn scaled(&self) -> (Number, Complex64) {
        let [a, b] = parts(self).map(|part| part.abs());
        let scale = if a.compare(&b) == Some(Ordering::Greater) { a } else { b };
        match scale.is_beyond_floats().then(|| self.divide(&scale)) {
            Some(Ok(direction)) => (scale, direction.to_floats()),
            _ => (1.into(), self.to_floats()),
        }
    }
}

fn parts(z: &Number) -> [Number; 2] {
    [z.real_part(), z.imaginary_part()]
}

// A real operand's missing part is left out, not taken for `0.0`. That would turn an infinity
// into NaN, and lose the sign of a zero.

#[cold]
pub(super) fn add(left: &Number, right: &Number) -> Number {
    let ([a, b], [c, d]) = (parts(left), parts(right));
    let imaginary = match (left.is_real(), right.is_real()) {
        (true, _) => d,
        (_, true) => b,
        _ => b.add(&d),
    };
    Number::rectangular(a.add(&c), imaginary)
}

#[cold]
pub(super) fn subtract(left: &Number, right: &Number) -> Number {
    add(left, &right.negate())
}

#[cold]
pub(super) fn multiply(left: &Number, right: &Number) -> Number {
    let ([a, b], [c, d]) = (parts(left), parts(right));
    let (real, imaginary) = match (left.is_real(), right.is_real()) {
        (true, _) => (a.multiply(&c), a.multiply(&d)),
        (_, true) => (a.multiply(&c), b.multiply(&c)),
        _ => (a.multiply(&c).subtract(&b.multiply(&d)), a.multiply(&d).add(&b.multiply(&c))),
    };
    Number::rectangular(real, imaginary)
}

#[cold]
pub(super) fn divide(dividend: &Number, divisor: &Number) -> Result<Number, NumberError> {
    if divisor.is_real() {
        let [a, b] = parts(dividend);
        return Ok(Number::rectangular(a.divide(divisor)?, b.divide(divisor)?));
    }
    if !dividend.is_exact() || !divisor.is_exact() {
        if [dividend, divisor].into_iter().flat_map(parts).any(|part| part.is_beyond_floats())
            && let (Ok(dividend), Ok(divisor)) = (dividend.exact(), divisor.exact())
            && let Ok(quotient) = dividend.divide(&divisor)
        {
            return Ok(quotient.to_floats().into());
        }
        return Ok(complex_floats::divide(dividend.to_floats(), divisor.to_floats()).into());
    }
    let conjugate = Number::rectangular(divisor.real_part(), divisor.imaginary_part().negate());
    dividend.multiply(&conjugate).divide(&squared_magnitude(divisor))
}

#[cold]
pub(super) fn negate(z: &Number) -> Number {
    Number::rectangular(z.real_part().negate(), z.imaginary_part().negate())
}

#[cold]
pub(super) fn magnitude(z: &Number) -> Number {
    if z.is_exact() { squared_magnitude(z).sqrt() } else { z.to_floats().norm().into() }
}

fn squared_magnitude(z: &Number) -> Number {
    let [a, b] = parts(z);
    a.multiply(&a).add(&b.multiply(&b))
}
