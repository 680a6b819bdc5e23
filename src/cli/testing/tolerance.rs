//! Compares two replies whose numbers may differ a little.

use std::cmp::Ordering;

use crate::base::number::Number;

/// A longer word is only compared as text, since a student chooses how long it takes to read.
const LONGEST_NUMBER: usize = 10_000;

/// Whether the texts are the same, but for numbers that differ by at most `tolerance`: relatively,
/// or absolutely where the expected one is below 1.
pub fn is_within(expected: &str, actual: &str, tolerance: f64) -> bool {
    let mut actual = pieces(actual);
    let is_like = |wanted: &str, found: &str| {
        wanted == found || is_near(wanted, found, tolerance).unwrap_or(false)
    };
    pieces(expected).all(|wanted| actual.next().is_some_and(|found| is_like(wanted, found)))
        && actual.next().is_none()
}

/// Each word, and each character that ends one.
fn pieces(text: &str) -> impl Iterator<Item = &str> {
    let ends_word = |c: char| c.is_whitespace() || "()[]{}<>\"',;:=".contains(c);
    text.split_inclusive(ends_word).flat_map(move |piece| {
        let (word, end) = piece.split_at(piece.trim_end_matches(ends_word).len());
        [word, end]
    })
}

fn is_near(expected: &str, actual: &str, tolerance: f64) -> Option<bool> {
    let (expected, actual) = (number(expected)?, number(actual)?);
    let scale = match expected.abs() {
        size if size.to_f64() < 1.0 => Number::Integer(1.into()),
        size => size,
    };
    // The tolerance is the decimal that was written, and not the float next to it.
    let allowed = number(&tolerance.to_string())?.multiply(&scale);
    Some(expected.subtract(&actual).abs().compare(&allowed)? != Ordering::Greater)
}

/// The exact value of a finite number, so that nothing is rounded at the edge of the tolerance.
fn number(word: &str) -> Option<Number> {
    let is_plain = word.len() <= LONGEST_NUMBER && !word.starts_with('#');
    let read = |text: &str| Number::parse(text, 10).ok().flatten();
    let plain = is_plain.then(|| read(word))?.filter(Number::is_finite)?;
    // A float is read from its shortest spelling, whose exponent is small.
    read(&format!("#e{plain}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_may_differ_and_nothing_else() {
        let huge = |last: &str| format!("1{}{last}", "0".repeat(400));
        for (expected, actual) in [
            ("(1 (2.5 . 1/3))", "(1.0000001 (2.5000001 . .3333333))"),
            ("0", "-1e-6"),
            ("1e9", "1000001000"),
            ("1", "1.000001"),
            ("#(1+2i)", "#(1.0000001+2.i)"),
            ("x=1, y: 2", "x=1., y: 2."),
            ("+inf.0", "+inf.0"),
            (&huge("0"), &huge("1")),
        ] {
            assert!(is_within(expected, actual, 1e-6), "{expected} {actual}");
        }
        for (expected, actual) in [
            ("1", "1.0000011"),
            ("0", "2e-6"),
            ("(1 2)", "(1 2 3)"),
            ("(1 2)", "((1) 2)"),
            ("1 2", "1"),
            ("a10000000", "a10000001"),
            ("1", "+nan.0"),
            ("+inf.0", "1e308"),
            ("1", "#e1e999999999"),
            ("1", "1e-999999999"),
        ] {
            assert!(!is_within(expected, actual, 1e-6), "{expected} {actual}");
        }
    }
}
