//! Text to numbers.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::{Number, NumberError, RADIXES};

/// Keeps a short literal from costing much time or memory.
const LARGEST_EXACT_EXPONENT: u64 = 100_000;

/// A real number without its sign, checked but not yet converted.
enum Numeral<'a> {
    Integer(&'a str),
    Ratio(&'a str, &'a str),
    Decimal { whole: &'a str, fraction: &'a str, exponent: &'a str },
    NotFinite(f64),
}

struct Signed<'a> {
    is_negative: bool,
    numeral: Numeral<'a>,
}

impl Number {
    /// Reads R7RS's syntax; a prefix in the text overrides `radix`. Gives `None`
    /// for text that is no number, and an error for a number that has no value, as `1/0`.
    pub fn parse(text: &str, radix: u32) -> Result<Option<Number>, NumberError> {
        let Some((text, radix, exact)) = strip_prefixes(text, radix) else {
            return Ok(None);
        };
        if let Some(real) = Signed::scan(text, radix) {
            return real.value(radix, exact).map(Some);
        }
        let Some(([first, second], join)) = split_complex(text, radix) else {
            return Ok(None);
        };
        let number = join(first.value(radix, exact)?, second.value(radix, exact)?);
        // The polar form gives floats even from exact parts.
        if exact == Some(true) { number.exact().map(Some) } else { Ok(Some(number)) }
    }
}

impl<'a> Signed<'a> {
    fn scan(text: &'a str, radix: u32) -> Option<Self> {
        Some(Signed { is_negative: text.starts_with('-'), numeral: Numeral::scan(text, radix)? })
    }

    fn value(&self, radix: u32, exact: Option<bool>) -> Result<Number, NumberError> {
        let magnitude = self.numeral.value(radix, exact)?;
        Ok(if self.is_negative { magnitude.negate() } else { magnitude })
    }
}

/// The text after the prefixes, the radix, and the exactness if one is asked for.
fn strip_prefixes(mut text: &str, default_radix: u32) -> Option<(&str, u32, Option<bool>)> {
    let (mut radix, mut exact) = (None, None);
    while let [b'#', letter, ..] = text.as_bytes() {
        match (letter.to_ascii_lowercase(), radix, exact) {
            (b'b', None, _) => radix = Some(2),
            (b'o', None, _) => radix = Some(8),
            (b'd', None, _) => radix = Some(10),
            (b'x', None, _) => radix = Some(16),
            (b'e', _, None) => exact = Some(true),
            (b'i', _, None) => exact = Some(false),
            _ => return None,
        }
        text = &text[2..];
    }
    let radix = radix.unwrap_or(default_radix);
    // Most names are dismissed here, by their first character.
    let may_start = |c: char| matches!(c, '+' | '-' | '.') || c.is_digit(radix);
    (RADIXES.contains(&radix) && text.starts_with(may_start)).then_some((text, radix, exact))
}

impl<'a> Numeral<'a> {
    fn scan(signed: &'a str, radix: u32) -> Option<Self> {
        let text = without_sign(signed);
        if text.len() < signed.len() {
            if text.eq_ignore_ascii_case("inf.0") {
                return Some(Numeral::NotFinite(f64::INFINITY));
            } else if text.eq_ignore_ascii_case("nan.0") {
                return Some(Numeral::NotFinite(f64::NAN));
            }
        }
        let (whole, rest) = split_digits(text, radix);
        if rest.is_empty() {
            return is_digits(whole, radix).then_some(Numeral::Integer(whole));
        }
        if let Some(denominator) = rest.strip_prefix('/') {
            let is_ratio = !whole.is_empty() && is_digits(denominator, radix);
            return is_ratio.then_some(Numeral::Ratio(whole, denominator));
        }
        let (fraction, rest) =
            rest.strip_prefix('.').map_or(("", rest), |rest| split_digits(rest, radix));
        let exponent = match rest.strip_prefix(['e', 'E']) {
            Some(exponent) if radix == 10 && is_digits(without_sign(exponent), 10) => exponent,
            None if rest.is_empty() => "0",
            _ => return None,
        };
        (whole.len() + fraction.len() > 0).then_some(Numeral::Decimal { whole, fraction, exponent })
    }

    fn value(&self, radix: u32, exact: Option<bool>) -> Result<Number, NumberError> {
        // The digits have been checked, so the conversions below cannot fail.
        let integer = |digits: &str| IBig::from_str_radix(digits, radix).unwrap_or_default();
        let (value, exact_by_default) = match *self {
            Numeral::Integer(digits) => (Number::Integer(integer(digits)), true),
            Numeral::Ratio(top, bottom) => {
                let divisor = Number::Integer(integer(bottom));
                let keep_exact = exact != Some(false) || !divisor.is_zero();
                (Number::Integer(integer(top)).divide(&divisor.exact_if(keep_exact))?, true)
            }
            Numeral::NotFinite(_) if exact == Some(true) => return Err(NumberError::NoExact),
            Numeral::NotFinite(float) => (Number::Float(float), false),
            Numeral::Decimal { whole, fraction, exponent }
                if radix == 10 && exact != Some(true) =>
            {
                let float = format!("{whole}.{fraction}e{exponent}").parse();
                (Number::Float(float.unwrap_or(f64::NAN)), false)
            }
            Numeral::Decimal { whole, fraction, exponent } => {
                let digits = integer(&[whole, fraction].concat());
                (scale(digits, radix, fraction.len(), exponent)?, false)
            }
        };
        Ok(value.exact_if(exact.unwrap_or(exact_by_default)))
    }
}

/// The exact value of `digits` with `places` after the point, and an exponent.
fn scale(digits: IBig, radix: u32, places: usize, exponent: &str) -> Result<Number, NumberError> {
    if digits.is_zero() {
        return Ok(digits.into());
    }
    let exponent = exponent.parse::<i64>().ok();
    let exponent = exponent.filter(|exponent| exponent.unsigned_abs() <= LARGEST_EXACT_EXPONENT);
    let shift = exponent.ok_or(NumberError::TooLarge)? - places as i64;
    let factor = UBig::from(radix).pow(shift.unsigned_abs() as usize);
    Ok(if shift < 0 { RBig::from_parts(digits, factor).into() } else { (digits * factor).into() })
}

type Join = fn(Number, Number) -> Number;

/// The two real numbers in a complex one, each with its sign, and what makes the whole of them.
fn split_complex(text: &str, radix: u32) -> Option<([Signed<'_>; 2], Join)> {
    let scan = |part| Signed::scan(part, radix);
    if let Some((magnitude, angle)) = text.split_once('@') {
        return Some(([scan(magnitude)?, scan(angle)?], Number::polar));
    }
    let parts = text.strip_suffix(['i', 'I'])?;
    // The imaginary part starts at the last sign, unless that is its exponent's.
    let parts = parts.rmatch_indices(['+', '-']).take(2).find_map(|(index, _)| {
        let (real, imaginary) = parts.split_at(index);
        let imaginary = match imaginary {
            "+" => "1",
            "-" => "-1",
            written => written,
        };
        Some([scan(if real.is_empty() { "0" } else { real })?, scan(imaginary)?])
    })?;
    Some((parts, Number::rectangular))
}

fn without_sign(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn split_digits(text: &str, radix: u32) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_digit(radix)).unwrap_or(text.len()))
}

fn is_digits(text: &str, radix: u32) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_digit(radix))
}
