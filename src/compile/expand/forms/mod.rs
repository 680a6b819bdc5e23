//! The table of special forms. Adding one is adding a row to its family's file.

mod basic;
mod binding;
mod conditional;
mod definition;
mod features;
mod files;
mod import;
mod loops;
mod macros;
mod module;
mod patterns;
mod procedure;
mod quasiquote;
mod racket_modules;
mod record;

pub use definition::{declare_ahead, shadow_keywords_ahead};
pub use features::FEATURES;
pub use racket_modules::is_module_form;

use super::datum::Syntax;
use super::expander::{Expanded, Expander};
use crate::base::source::Span;
use crate::fault::Fault;
use crate::heap::Symbol;

/// Every special form, under the title of its family.
pub static FAMILIES: &[(&str, &[Special])] = &[
    ("Basic forms", basic::FORMS),
    ("Definitions", definition::FORMS),
    ("Procedures", procedure::FORMS),
    ("Conditionals", conditional::FORMS),
    ("Local bindings", binding::FORMS),
    ("Loops", loops::FORMS),
    ("Quasiquotation", quasiquote::FORMS),
    ("Records", record::FORMS),
    ("Macros", macros::FORMS),
    ("Patterns", patterns::FORMS),
    ("Files", files::FORMS),
    ("Features", features::FORMS),
    ("Libraries", module::FORMS),
    ("Imports", import::FORMS),
    ("Racket's modules", racket_modules::FORMS),
    ("MIT Scheme", super::mit::FORMS),
];

pub struct Special {
    pub name: &'static str,
    pub usage: &'static str,
    pub help: &'static str,
    pub(super) expand: for<'h> fn(&mut Expander<'_, 'h>, &SpecialForm<'h>) -> Expanded,
}

/// Whether the misuse of a keyword is reported at once. Inside a procedure, that of any other
/// waits until it runs: it may be a call of a procedure which the program defines further down.
pub fn is_core(name: &str) -> bool {
    const STEMS: &[&str] = &["define", "let", "syntax-", "unquote", "cond", "case", "include"];
    const WORDS: &[&str] = &[
        "quote",
        "quasiquote",
        "if",
        "set!",
        "lambda",
        "λ",
        "named-lambda",
        "begin",
        "else",
        "=>",
        "and",
        "or",
        "do",
        "parameterize",
        "import",
    ];
    STEMS.iter().any(|stem| name.starts_with(stem)) || WORDS.contains(&name)
}

/// One use of a special form.
pub struct SpecialForm<'h> {
    special: &'static Special,
    pub operands: Vec<Syntax<'h>>,
    pub span: Span,
}

impl<'h> SpecialForm<'h> {
    pub fn new(special: &'static Special, whole: Syntax<'h>) -> Result<Self, Fault> {
        let mut form = Self { special, operands: Vec::new(), span: whole.span };
        form.operands = form.list(whole.split().map_or(whole, |(_, operands)| operands))?;
        Ok(form)
    }

    /// The error for operands that do not fit the usage.
    pub fn malformed(&self) -> Fault {
        self.fault(self.span, "a part is missing or left over")
    }

    pub fn error(&self, part: Syntax<'h>, problem: &str) -> Fault {
        self.fault(part.span, problem)
    }

    fn fault(&self, span: Span, problem: &str) -> Fault {
        let Special { name, usage, .. } = self.special;
        Fault::syntax(format!("Malformed {name}: {problem}"), span).help(format!("write {usage}"))
    }

    /// The elements of a part that must be a list.
    pub fn list(&self, part: Syntax<'h>) -> Result<Vec<Syntax<'h>>, Fault> {
        match part.spine()? {
            (elements, tail) if tail.is_nil() => Ok(elements),
            (elements, _) if elements.is_empty() => Err(self.error(part, "expected a list here")),
            _ => Err(self.error(part, "this list may not have a dot")),
        }
    }

    /// The name of a part that must be an identifier.
    pub fn name(&self, part: Syntax<'h>) -> Result<Symbol<'h>, Fault> {
        part.name().ok_or_else(|| self.error(part, "expected a name here"))
    }

    /// The first operand, and the body that must follow it.
    pub fn header_and_body(&self) -> Result<(Syntax<'h>, &[Syntax<'h>]), Fault> {
        match &self.operands[..] {
            [] => Err(self.malformed()),
            [_] => Err(self.fault(self.span, "it has no body")),
            [header, body @ ..] => Ok((*header, body)),
        }
    }
}

/// Expands a word that has a meaning only inside another form.
fn misplaced<'h>(_: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let Special { name, usage, .. } = form.special;
    let message = format!("Misplaced {name}: it has a meaning only inside another form");
    Err(Fault::syntax(message, form.span).help(format!("write {usage}")))
}
