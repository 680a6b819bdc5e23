//! How MIT Scheme spells the values that have no parts, where that is not how leval does.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Style, peek, symbol, type_name};
use crate::base::number::Number;
use crate::heap::{Heap, Identity, Record, RecordKind, Stage, Value, View};

/// The number that MIT Scheme gives to the first object that it cannot spell out.
const FIRST_NUMBER: usize = 12;

/// The most digits that a float has before or after its point, short of taking an exponent.
const MOST_PLACES: (i32, i32) = (18, 17);

/// How many elements of the value of a promise are shown.
const PROMISED_ELEMENTS: usize = 100;

/// The numbers of the objects that have been printed, as in `#[compound-procedure 12 f]`.
#[derive(Clone, Default)]
pub struct ObjectNumbers(Rc<RefCell<FxHashMap<Option<Identity>, usize>>>);

pub struct Notation<'h> {
    pub heap: Heap<'h>,
    pub numbers: ObjectNumbers,
}

impl<'h> Notation<'h> {
    /// `None` if the value looks as it does in leval.
    pub fn atom(&self, value: Value<'h>, style: Style) -> Option<String> {
        let object = |kind: &str, detail: &str| {
            let mut numbers = self.numbers.0.borrow_mut();
            let next = FIRST_NUMBER + numbers.len();
            let number = numbers.entry(self.heap.identity(value)).or_insert(next);
            format!("#[{kind} {number}{}{detail}]", if detail.is_empty() { "" } else { " " })
        };
        Some(match value.view() {
            View::Float(float) => number(&float.into()),
            View::Big(big) if !big.is_exact() => number(big),
            View::Unspecified => "#!unspecific".into(),
            View::Eof => "#!eof".into(),
            View::Symbol(name) => spelling(name.name(), style),
            View::Closure(closure) => {
                let lambda = closure.lambda();
                let name = lambda.name.map(|name| name.to_string()).unwrap_or_default();
                let is_own = !lambda.span.is_library();
                object(if is_own { "compound-procedure" } else { "compiled-procedure" }, &name)
            }
            View::Primitive(it) => {
                object("compiled-procedure", it.name.name().trim_start_matches('%'))
            }
            View::Continuation => object("continuation", ""),
            View::Record(record) => {
                let (kind, detail) = description(self.heap, value, record)?;
                object(&kind, &detail)
            }
            _ => return None,
        })
    }
}

/// What stands before and after an object's number.
fn description<'h>(
    heap: Heap<'h>,
    value: Value<'h>,
    record: &Record<'h>,
) -> Option<(String, String)> {
    if let Some(promise) = value.as_promise().map(|promise| promise.in_charge(heap)) {
        let state = match promise.stage() {
            Stage::Kept => format!("(evaluated) {}", peek(promise.contents(), PROMISED_ELEMENTS)),
            _ => "(unevaluated)".into(),
        };
        return Some(("promise".into(), state));
    }
    Some(match record.kind {
        RecordKind::Instance => {
            let name = type_name(record.slots.first()?.get().as_record(RecordKind::Type)?);
            (name.trim_start_matches('%').into(), String::new())
        }
        RecordKind::Type => ("record-type".into(), type_name(record)),
        RecordKind::Condition => ("condition".into(), "\"simple-error\"".into()),
        RecordKind::Environment => ("environment".into(), String::new()),
        _ => return None,
    })
}

/// A capital letter needs bars, as the reader folds case.
fn spelling(name: &str, style: Style) -> String {
    let mut text = String::new();
    symbol(&mut text, name, if name.starts_with("#!") { Style::Display } else { style });
    let would_fold = style != Style::Display && text == name && name.contains(char::is_uppercase);
    if would_fold { format!("|{text}|") } else { text }
}

pub fn number(number: &Number) -> String {
    match *number {
        Number::Float(float) if float.is_finite() => decimal(float),
        Number::Complex(_) if !number.is_exact() => {
            let (real, imaginary) = (number.real_part(), self::number(&number.imaginary_part()));
            let real = if real.is_zero() { String::new() } else { self::number(&real) };
            let sign = if imaginary.starts_with(['+', '-']) { "" } else { "+" };
            format!("{real}{sign}{imaginary}i")
        }
        _ => number.to_string(),
    }
}

/// No zero stands before or after the point.
fn decimal(float: f64) -> String {
    let scientific = format!("{float:e}");
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let before = exponent.parse::<i32>().unwrap_or_default() + 1;
    let after = mantissa.bytes().filter(u8::is_ascii_digit).count() as i32 - before;
    match (before, after) {
        _ if before > MOST_PLACES.0 || after > MOST_PLACES.1 => scientific,
        (_, ..=0) => format!("{float}."),
        (..=0, _) => float.to_string().replacen("0.", ".", 1),
        _ => float.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_change_to_an_exponent_where_mit_schemes_do() {
        for text in [
            "0.",
            "-0.",
            "-.25",
            "10.5",
            "100000000000000000.",
            "1e18",
            ".0000001",
            ".01234567890123456",
            "1.234567890123456e-3",
        ] {
            assert_eq!(decimal(text.parse().unwrap()), text);
        }
    }
}
