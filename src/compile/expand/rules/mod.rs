//! `syntax-rules` macros. Patterns and templates are checked once and kept in flat tables, where
//! a part is named by its index.

mod matching;
mod parse;
mod template;

use std::ops::Range;

use super::NamespaceId;
use super::alias::Home;
use super::datum::Syntax;
use super::expander::Expander;
use crate::base::source::Span;
use crate::fault::Fault;
use crate::heap::{Heap, RecordKind, Root, Symbol, Value};

pub struct Macro {
    pub name: Symbol,
    home: Home,
    rules: Vec<Rule>,
    patterns: Vec<Pattern>,
    templates: Vec<Template>,
    /// A vector of the identifiers and constants that the rules mention.
    atoms: Root,
}

struct Rule {
    /// Matches what follows the keyword.
    pattern: usize,
    template: usize,
    variables: usize,
    /// The pattern variable behind each [`Template::Occurrence`].
    occurrences: Vec<usize>,
    span: Span,
}

enum Pattern {
    Anything,
    Variable(usize),
    Literal(usize),
    Constant(usize),
    /// A list, or a vector if it has no `tail`.
    Sequence {
        before: Vec<usize>,
        repeated: Option<Repeated>,
        tail: Option<usize>,
    },
}

/// A pattern with an ellipsis after it.
struct Repeated {
    pattern: usize,
    variables: Range<usize>,
    after: Vec<usize>,
}

enum Template {
    Occurrence(usize),
    Identifier(usize),
    Constant(usize),
    /// A list, or a vector if it has no `tail`.
    Sequence {
        elements: Vec<Element>,
        tail: Option<usize>,
    },
}

struct Element {
    template: usize,
    span: Span,
    /// For each ellipsis after it, innermost first, the occurrences that it steps through.
    ellipses: Vec<Vec<usize>>,
}

/// What a pattern variable matched.
enum Match<'h> {
    One(Syntax<'h>),
    Many(Vec<usize>),
}

impl Macro {
    /// Rewrites one use of the macro by the first rule that fits it.
    pub fn apply<'h>(
        &self,
        expander: &mut Expander<'_, 'h>,
        form: Syntax<'h>,
    ) -> Result<Syntax<'h>, Fault> {
        let operands = form.split().map_or(form, |(_, operands)| operands);
        for rule in &self.rules {
            if let Some(matches) = matching::match_rule(expander, self, rule, operands)? {
                return template::fill(expander, self, rule, &matches, form.span);
            }
        }
        let message = format!("Malformed {}: no rule of the macro matches this use", self.name);
        let fault = Fault::syntax(message, form.span);
        Err(match self.usage(expander) {
            Some(usage) => fault.help(format!("write {usage}")),
            None => fault,
        })
    }

    fn usage(&self, expander: &Expander<'_, '_>) -> Option<String> {
        if self.is_library() {
            return Some(expander.namespaces.index.get(&self.name.name())?.signature());
        }
        let patterns = self.rules.iter().map(|rule| expander.sources.text(rule.span));
        let short = |text: &&str| (1..80).contains(&text.len()) && !text.contains('\n');
        let patterns: Vec<_> = patterns.filter(short).take(4).collect();
        (!patterns.is_empty()).then(|| patterns.join(" or "))
    }

    fn is_library(&self) -> bool {
        self.home.namespace == NamespaceId::LIBRARY
    }

    fn atom<'h>(&self, heap: Heap<'h>, index: usize) -> Value<'h> {
        let atoms = self.atoms.get(heap).as_record(RecordKind::Vector);
        atoms.map_or(Value::NIL, |atoms| atoms.slots[index].get())
    }
}
