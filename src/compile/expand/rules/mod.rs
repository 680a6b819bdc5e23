//! `syntax-rules` macros. Patterns and templates are checked once and kept in flat tables, where
//! a part is named by its index.

mod matching;
mod parse;
mod template;

use std::ops::Range;

use super::Namespace;
use super::alias::Home;
use super::datum::Syntax;
use super::expander::Expander;
use crate::base::source::Span;
use crate::compile::collections::Collection;
use crate::fault::Fault;
use crate::heap::{Native, RecordKind, Slot, Symbol, Value};

/// In the heap it is a vector: its tables, name, home namespace, home level and atoms.
#[derive(Clone, Copy)]
pub struct Macro<'h> {
    value: Value<'h>,
    tables: &'h Tables,
    pub name: Symbol<'h>,
    home: Home<'h>,
    /// The identifiers and constants that the rules mention.
    atoms: &'h [Slot<'h>],
}

struct Tables {
    rules: Vec<Rule>,
    patterns: Vec<Pattern>,
    templates: Vec<Template>,
}

impl Native for Tables {
    fn description(&self) -> &'static str {
        "macro"
    }

    /// Each part is counted twice, for the lists of parts that name it.
    fn owned_bytes(&self) -> usize {
        let Self { rules, patterns, templates } = self;
        2 * (size_of_val(&**rules) + size_of_val(&**patterns) + size_of_val(&**templates))
    }

    /// A macro that another macro wrote may have parts from several texts.
    fn spans(&self, keep: &mut dyn FnMut(Span)) {
        self.rules.iter().for_each(|rule| keep(rule.span));
        for template in &self.templates {
            if let Template::Sequence { elements, tail: _ } = template {
                elements.iter().for_each(|element| keep(element.span));
            }
        }
    }
}

impl<'h> From<Macro<'h>> for Value<'h> {
    fn from(rules: Macro<'h>) -> Self {
        rules.value
    }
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

impl<'h> Macro<'h> {
    pub fn of(value: Value<'h>) -> Option<Self> {
        let [tables, name, namespace, level, atoms @ ..] =
            &*value.as_record(RecordKind::Vector)?.slots
        else {
            return None;
        };
        let namespace = Namespace::of(namespace.get())?;
        let home = Home { namespace, level: level.get().as_fixnum()?.try_into().ok()? };
        Some(Self {
            value,
            tables: tables.get().as_native()?,
            name: name.get().as_symbol()?,
            home,
            atoms,
        })
    }

    /// Rewrites one use of the macro by the first rule that fits it.
    pub fn apply(
        &self,
        expander: &mut Expander<'_, 'h>,
        form: Syntax<'h>,
    ) -> Result<Syntax<'h>, Fault> {
        let operands = form.split().map_or(form, |(_, operands)| operands);
        for rule in &self.tables.rules {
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
            let own = self.home.namespace.collection().map(Collection::index);
            let index = own.unwrap_or(&expander.namespaces.built_ins.index);
            return Some(index.get(self.name.name())?.signature());
        }
        let patterns = self.tables.rules.iter().map(|rule| expander.sources.text(rule.span));
        let short = |text: &&str| (1..80).contains(&text.len()) && !text.contains('\n');
        let patterns: Vec<_> = patterns.filter(short).take(4).collect();
        (!patterns.is_empty()).then(|| patterns.join(" or "))
    }

    fn is_library(&self) -> bool {
        self.home.namespace.is_library()
    }

    fn atom(&self, index: usize) -> Value<'h> {
        self.atoms[index].get()
    }
}
