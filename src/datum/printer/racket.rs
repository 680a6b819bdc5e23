//! How Racket spells the values that have no parts, where that is not how leval does.

use super::{Style, type_name};
use crate::base::number::Number;
use crate::heap::{RecordKind, Value, View};

pub fn atom(value: Value<'_>, is_write: bool) -> String {
    match value.view() {
        View::Float(number) => real(&number.into()),
        View::Big(big) => number(big),
        View::Unspecified => "#<void>".into(),
        View::Character('\0') if is_write => "#\\nul".into(),
        View::Character('\x7f') if is_write => "#\\rubout".into(),
        View::Symbol(name) if is_bare(name.name()) => name.name().into(),
        View::Closure(closure) => match closure.lambda().name {
            Some(name) => format!("#<procedure:{}>", name.name().trim_start_matches('%')),
            None => "#<procedure>".into(),
        },
        View::Primitive(it) => format!("#<procedure:{}>", it.name.name().trim_start_matches('%')),
        View::Continuation => "#<procedure>".into(),
        View::Record(record) if record.kind == RecordKind::Instance => {
            let its_type = record.slots.first().and_then(|it| it.get().as_record(RecordKind::Type));
            format!("#<{}>", its_type.map(type_name).unwrap_or_default().trim_start_matches('%'))
        }
        other => {
            let mut text = String::new();
            super::atom(
                &mut text,
                other,
                if is_write { Style::Write } else { Style::Display },
                true,
            );
            text
        }
    }
}

/// Whether Racket writes a symbol with no bars. It allows more than R7RS, such as `1+` and `#:key`.
fn is_bare(name: &str) -> bool {
    let is_plain = |c: char| !c.is_whitespace() && !"()[]{}\",'`;|\\".contains(c);
    let starts_well = !name.starts_with('#') || name.starts_with("#:") || name.starts_with("#%");
    let is_number = !matches!(Number::parse(name, 10), Ok(None));
    !matches!(name, "" | ".") && name.chars().all(is_plain) && starts_well && !is_number
}

pub fn number(number: &Number) -> String {
    if number.is_real() {
        return real(number);
    }
    let (first, second) = (real(&number.real_part()), real(&number.imaginary_part()));
    format!("{first}{}{second}i", if second.starts_with(['+', '-']) { "" } else { "+" })
}

fn real(number: &Number) -> String {
    match *number {
        Number::Float(number) if number.is_finite() && number != 0.0 => float(number),
        _ => number.to_string(),
    }
}

/// An exponent is used for what is very small, and for what is large and would end in many zeros.
fn float(number: f64) -> String {
    let scientific = format!("{number:e}");
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let exponent: i32 = exponent.parse().unwrap_or_default();
    let digits = mantissa.bytes().filter(u8::is_ascii_digit).count() as i32;
    match exponent {
        ..-4 => scientific,
        14.. if exponent + 1 - digits > 3 => format!("{mantissa}e+{exponent}"),
        _ if exponent + 1 >= digits => format!("{number}.0"),
        _ => format!("{number}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_change_to_an_exponent_where_rackets_do() {
        for text in [
            "1e-5",
            "0.0001",
            "-1.5e-7",
            "2.5",
            "10000000000000.0",
            "1e+14",
            "-1.25e+21",
            "1234567891234000.0",
            "1.234567891234e+16",
            "12345678912345678000.0",
        ] {
            assert_eq!(float(text.parse().unwrap()), text);
        }
    }
}
