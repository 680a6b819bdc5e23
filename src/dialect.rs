//! The languages that a `#lang` line or `--lang` can name. Each is a row here and a file of Scheme.

use crate::options::Strategy;

#[derive(Debug)]
pub struct Dialect {
    /// What may follow `#lang`. The first is its usual name.
    pub names: &'static [&'static str],
    pub strategy: Strategy,
    /// The [collection](crate::compile::collections) of its names.
    pub collection: &'static str,
    /// The procedure of that collection that prints a top-level value, if any are printed.
    pub printer: Option<&'static str>,
    pub folds_case: bool,
    /// Whether a parameter may be written `[name default]`.
    pub has_optional_parameters: bool,
    /// Whether a body forces its earlier expressions, a definition's value waits, and `if`, `and` and
    /// `or` are procedures too.
    pub is_lazy_racket: bool,
    /// Whether `()` is a value, `#!optional` marks parameters, values print as in MIT Scheme, and
    /// a run evaluates operands from right to left.
    pub is_mit: bool,
}

const RACKET: Dialect = Dialect {
    names: &["racket", "racket/base", "scheme", "scheme/base"],
    strategy: Strategy::Strict,
    collection: "racket",
    printer: Some("%show"),
    folds_case: false,
    has_optional_parameters: true,
    is_lazy_racket: false,
    is_mit: false,
};

/// In all of them, braces are brackets. An assignment, and a conditional that chooses nothing,
/// give the unspecified value.
pub static DIALECTS: [Dialect; 5] = [
    RACKET,
    Dialect {
        names: &["lazy"],
        strategy: Strategy::Lazy,
        collection: "lazy",
        is_lazy_racket: true,
        ..RACKET
    },
    Dialect {
        names: &["sicp", "planet neil/sicp"],
        collection: "sicp",
        has_optional_parameters: false,
        ..RACKET
    },
    Dialect {
        names: &["r5rs"],
        collection: "r5rs",
        printer: None,
        folds_case: true,
        has_optional_parameters: false,
        ..RACKET
    },
    Dialect {
        names: &["mit"],
        collection: "mit",
        printer: None,
        folds_case: true,
        has_optional_parameters: false,
        is_mit: true,
        ..RACKET
    },
];

impl Dialect {
    pub fn named(name: &str) -> Option<&'static Self> {
        DIALECTS.iter().find(|dialect| dialect.names.contains(&name))
    }

    /// The sentence that refuses any other.
    pub fn refusal(name: &str) -> String {
        let known: Vec<_> = DIALECTS.iter().map(|dialect| dialect.names[0]).collect();
        format!("leval does not run `#lang {name}`, but only these: {}", known.join(", "))
    }
}
