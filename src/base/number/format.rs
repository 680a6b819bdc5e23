//! Numbers to text that reads back as the same number.

use std::fmt;

use dashu_base::UnsignedAbs;
use dashu_int::UBig;
use dashu_ratio::RBig;

use super::{Number, RADIXES};

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Number::Integer(ref integer) => write!(f, "{integer}"),
            Number::Ratio(ref ratio) => write!(f, "{}/{}", ratio.numerator(), ratio.denominator()),
            Number::Float(float) if float.is_nan() => f.write_str("+nan.0"),
            Number::Float(f64::INFINITY) => f.write_str("+inf.0"),
            Number::Float(f64::NEG_INFINITY) => f.write_str("-inf.0"),
            Number::Float(float) if float != 0.0 && !(1e-6..1e21).contains(&float.abs()) => {
                write!(f, "{float:e}")
            }
            Number::Float(float) if float.fract() == 0.0 => write!(f, "{float}.0"),
            Number::Float(float) => write!(f, "{float}"),
            Number::Complex(_) => f.write_str(&self.rectangular_text(10)),
        }
    }
}

impl Number {
    /// The digits in `radix`. One outside [`RADIXES`] is taken as the nearest inside.
    pub fn to_text(&self, radix: u32) -> String {
        let radix = radix.clamp(*RADIXES.start(), *RADIXES.end()) as u8;
        match self {
            Number::Complex(_) => self.rectangular_text(radix.into()),
            _ if radix == 10 => self.to_string(),
            Number::Integer(integer) => integer.in_radix(radix).to_string(),
            Number::Ratio(ratio) => {
                format!(
                    "{}/{}",
                    ratio.numerator().in_radix(radix),
                    ratio.denominator().in_radix(radix)
                )
            }
            Number::Float(float) => positional(*float, radix).unwrap_or_else(|| self.to_string()),
        }
    }

    fn rectangular_text(&self, radix: u32) -> String {
        let (real, imaginary) = (self.real_part(), self.imaginary_part());
        // Where `i` is a digit, `+2i` alone would be an integer.
        let is_implied = real.is_exact_zero() && !'i'.is_digit(radix);
        let mut text = if is_implied { String::new() } else { real.to_text(radix) };
        match imaginary.to_text(radix).as_str() {
            "1" => text.push('+'),
            "-1" => text.push('-'),
            signed if signed.starts_with(['+', '-']) => text.push_str(signed),
            digits => text.extend(["+", digits]),
        }
        text + "i"
    }
}

/// A finite float with the fewest places after the point that identify it.
fn positional(float: f64, radix: u8) -> Option<String> {
    let magnitude = RBig::try_from(float.abs()).ok()?;
    let (places, scaled) = (1..).find_map(|places| {
        let scale = UBig::from(radix).pow(places);
        let scaled = (&magnitude * &scale).round();
        let read_back = RBig::from_parts(scaled.clone(), scale).to_f64().value();
        (read_back == float.abs()).then_some((places, scaled.unsigned_abs()))
    })?;
    let digits = format!("{:0>1$}", scaled.in_radix(radix).to_string(), places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let sign = if float.is_sign_negative() { "-" } else { "" };
    Some(format!("{sign}{whole}.{fraction}"))
}
