//! What is written reads back equal. The data are built by procedures, not by the reader.

use leval::{Interpreter, Strategy as Evaluation, Value};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::TestCaseResult;

use crate::check;

const DEFINITIONS: &str = "
    (define (text-of print datum)
      (define port (open-output-string))
      (print datum port)
      (get-output-string port))
    (define (reads-as? text datum)
      (define port (open-input-string text))
      (and (equal? (read port) datum) (eof-object? (read port))))";

/// What means something to the reader, or is mended by it in pasted code.
const SPECIAL: &str =
    "()[]{}|\\\"';`,@#.+-/ \t\n\r\0\x07\x7f019aeEix‘’“”−–ﬁλ\u{85}\u{a0}\u{200b}\u{2028}\u{feff}";
const NUMBER_LIKE: &[&str] =
    &["+inf.0", "-NaN.0", "+i", "1e3", "1/2", "1/0", "-", "...", ".", "+.5", "1+", "#t", "1@2"];

#[derive(Clone, Debug)]
enum Datum {
    /// A procedure's name, or any other operator, and what it is applied to.
    Call(&'static str, Vec<Datum>),
    Integer(i64),
    Float(f64),
    Character(char),
    Text(String),
}

impl Datum {
    fn build(&self, scheme: &mut Interpreter) -> Result<Value, leval::Error> {
        Ok(match self {
            Self::Call(operator, parts) => {
                let parts: Result<Vec<_>, _> = parts.iter().map(|it| it.build(scheme)).collect();
                let procedure = scheme.eval(operator)?;
                scheme.call(&procedure, &parts?)?
            }
            Self::Integer(integer) => (*integer).into(),
            Self::Float(float) => (*float).into(),
            Self::Character(character) => (*character).into(),
            Self::Text(text) => text.as_str().into(),
        })
    }
}

fn atoms() -> impl Strategy<Value = Datum> {
    let call = |operator| move |parts| Datum::Call(operator, parts);
    let character = || prop_oneof![select(Vec::from_iter(SPECIAL.chars())), any::<char>()];
    let text = || {
        let number_like = select(NUMBER_LIKE).prop_map(str::to_owned);
        let any_text = vec(character(), 0..5).prop_map(String::from_iter);
        prop_oneof![1 => number_like, 4 => any_text].prop_map(Datum::Text)
    };
    let integers = |range: std::ops::Range<i64>, count| vec(range.prop_map(Datum::Integer), count);
    prop_oneof![
        1 => integers(i64::MIN..i64::MAX, 0..4).prop_map(call("*")),
        1 => integers(1..i64::MAX, 1..4).prop_map(call("/")),
        1 => integers(0..256, 0..4).prop_map(call("bytevector")),
        1 => integers(0..2, 1..2).prop_map(call("zero?")),
        2 => proptest::num::f64::ANY.prop_map(Datum::Float),
        1 => integers(-2..3, 2..3).prop_map(call("make-rectangular")),
        1 => vec(proptest::num::f64::ANY.prop_map(Datum::Float), 2).prop_map(call("make-rectangular")),
        2 => character().prop_map(Datum::Character),
        2 => text(),
        4 => vec(text(), 1).prop_map(call("string->symbol")),
    ]
}

fn data() -> impl Strategy<Value = Datum> {
    let quotations =
        &["(lambda parts (cons 'quote parts))", "(lambda parts (cons 'unquote parts))"];
    atoms().prop_recursive(3, 24, 4, move |part| {
        let any_length = prop_oneof![3 => select(&["list", "vector"]), 1 => select(quotations)];
        prop_oneof![(any_length, vec(part.clone(), 0..5)), (Just("cons"), vec(part, 2))]
            .prop_map(|(operator, parts)| Datum::Call(operator, parts))
    })
}

/// `setup` may change `datum` before `print` writes it.
fn reads_back(strategy: Evaluation, datum: &Datum, setup: &str, print: &str) -> TestCaseResult {
    let mut scheme = Interpreter::builder().strategy(strategy).max_steps(1_000_000).build();
    let datum = datum.build(&mut scheme)?;
    scheme.define("datum", datum)?;
    scheme.eval(DEFINITIONS)?;
    let text = scheme.eval(&format!("{setup} (define text (text-of {print} datum)) text"))?;
    prop_assert!(scheme.eval("(reads-as? text datum)")?.to::<bool>()?, "written as {}", text);
    Ok(())
}

fn strategies() -> impl Strategy<Value = Evaluation> {
    select(&[Evaluation::Lazy, Evaluation::Strict])
}

#[test]
fn trees() {
    check(1_000, (strategies(), data()), |(strategy, datum)| {
        reads_back(strategy, &datum, "", "write")
    });
}

#[test]
fn cycles() {
    let nodes = vec((select(&["cons", "vector"]), vec(atoms(), 2)), 1..7);
    let edges = vec(any::<(Index, bool, Index)>(), 1..10);
    let printers = select(&["write", "write-shared"]);
    check(300, (strategies(), nodes, edges, printers), |(strategy, nodes, edges, print)| {
        let link = |(from, first, to): &(Index, bool, Index)| {
            let [from, to] = [from, to].map(|index| index.index(nodes.len()));
            let [source, target] = [from, to].map(|index| format!("(vector-ref datum {index})"));
            match (nodes[from].0, first) {
                ("cons", true) => format!("(set-car! {source} {target})"),
                ("cons", false) => format!("(set-cdr! {source} {target})"),
                _ => format!("(vector-set! {source} {} {target})", u8::from(*first)),
            }
        };
        let setup: String = edges.iter().map(link).collect();
        let nodes = nodes.into_iter().map(|(operator, parts)| Datum::Call(operator, parts));
        reads_back(strategy, &Datum::Call("vector", nodes.collect()), &setup, print)
    });
}
