//! The functions of complex floats for which `num-complex` uses the textbook formula, and so
//! overflows early or loses digits. The sign of a zero chooses the side of a branch cut.

use std::f64::consts::FRAC_PI_2;

use num_complex::Complex64;

/// The square of anything smaller is finite.
const LARGE: f64 = 1e150;

/// An infinite magnitude along the real axis has no imaginary part to make NaN of.
pub fn polar(magnitude: f64, angle: f64) -> Complex64 {
    if angle == 0.0 {
        return Complex64::new(magnitude, angle * magnitude.signum());
    }
    Complex64::from_polar(magnitude, angle)
}

pub fn exp(z: Complex64) -> Complex64 {
    if z.im == 0.0 { polar(z.re.exp(), z.im) } else { z.exp() }
}

/// Smith's method, which squares neither part of the divisor.
pub fn divide(z: Complex64, w: Complex64) -> Complex64 {
    if w.re.abs() >= w.im.abs() {
        let slope = w.im / w.re;
        Complex64::new(z.re + z.im * slope, z.im - z.re * slope) / (w.re + w.im * slope)
    } else {
        let slope = w.re / w.im;
        Complex64::new(z.re * slope + z.im, z.im * slope - z.re) / (w.re * slope + w.im)
    }
}

pub fn sqrt(z: Complex64) -> Complex64 {
    if z.im.is_infinite() {
        return Complex64::new(f64::INFINITY, z.im);
    } else if z.re == 0.0 && z.im == 0.0 {
        return Complex64::new(0.0, z.im);
    }
    // Powers of two keep the sum below in range, and cost no digits.
    let scale = match z.l1_norm() {
        size if size > LARGE => 0.5,
        size if size < LARGE.recip() => 2f64.powi(64),
        _ => 1.0,
    };
    let scaled = z * (scale * scale);
    let larger = ((scaled.re.abs() + scaled.norm()) / 2.0).sqrt() / scale;
    let smaller = z.im.abs() / (2.0 * larger);
    let (re, im) = if z.re >= 0.0 { (larger, smaller) } else { (smaller, larger) };
    Complex64::new(re, im.copysign(z.im))
}

pub fn tan(z: Complex64) -> Complex64 {
    let (sin, cos) = z.re.sin_cos();
    // From here on the imaginary part rounds to one.
    if z.im.abs() > 20.0 {
        return Complex64::new(4.0 * sin * cos * (-2.0 * z.im.abs()).exp(), z.im.signum());
    }
    let sinh = z.im.sinh();
    Complex64::new(sin * cos, sinh * z.im.cosh()) / (cos * cos + sinh * sinh)
}

/// The roots of `1 - z` and `1 + z`. Kahan's inverse sine and cosine cancel no digits with them.
fn roots_about_one(z: Complex64) -> (Complex64, Complex64) {
    (sqrt(Complex64::new(1.0 - z.re, -z.im)), sqrt(Complex64::new(1.0 + z.re, z.im)))
}

pub fn asin(z: Complex64) -> Complex64 {
    let (below, above) = roots_about_one(z);
    Complex64::new(z.re.atan2((below * above).re), (below.conj() * above).im.asinh())
}

pub fn acos(z: Complex64) -> Complex64 {
    let (below, above) = roots_about_one(z);
    Complex64::new(2.0 * below.re.atan2(above.re), (above.conj() * below).im.asinh())
}

pub fn atan(z: Complex64) -> Complex64 {
    let (x, y, size) = (z.re, z.im.abs(), z.norm());
    let (re, im) = if size > LARGE {
        (FRAC_PI_2.copysign(x), if size.is_finite() { y / size / size } else { 0.0 })
    } else {
        let from_pole = x.hypot(1.0 - y);
        let re = (2.0 * x).atan2((1.0 - y) * (1.0 + y) - x * x) / 2.0;
        if from_pole < 0.5 {
            (re, (x.hypot(1.0 + y).ln() - from_pole.ln()) / 2.0)
        } else {
            (re, (4.0 * y / (x * x + (1.0 - y) * (1.0 - y))).ln_1p() / 4.0)
        }
    };
    Complex64::new(re, im.copysign(z.im))
}
