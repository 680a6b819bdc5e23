//! Fills in a template with what its pattern matched, renaming the template's own identifiers.

use rustc_hash::FxHashMap;

use super::matching::Matches;
use super::{Element, Macro, Match, Rule, Template};
use crate::base::source::Span;
use crate::compile::expand::alias::rename;
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::Expander;
use crate::fault::Fault;
use crate::heap::Value;

/// `site` is the span of the macro's use.
pub fn fill<'h>(
    expander: &mut Expander<'_, 'h>,
    rules: &Macro<'h>,
    rule: &Rule,
    matches: &Matches<'h>,
    site: Span,
) -> Result<Syntax<'h>, Fault> {
    let cursors = rule.occurrences.iter().map(|variable| matches.of_variable[*variable]).collect();
    let mut filler =
        Filler { rules, matches: &matches.all, cursors, aliases: FxHashMap::default(), site };
    filler.fill(expander, rule.template, site)
}

struct Filler<'a, 'h> {
    rules: &'a Macro<'h>,
    matches: &'a [Match<'h>],
    /// For each occurrence, the match that the ellipses around it have stepped to.
    cursors: Vec<usize>,
    aliases: FxHashMap<usize, Value<'h>>,
    site: Span,
}

impl<'a, 'h> Filler<'a, 'h> {
    fn fill(
        &mut self,
        expander: &mut Expander<'_, 'h>,
        template: usize,
        span: Span,
    ) -> Result<Syntax<'h>, Fault> {
        let (rules, heap) = (self.rules, expander.heap);
        let value = match &rules.tables.templates[template] {
            Template::Occurrence(occurrence) => match self.matches[self.cursors[*occurrence]] {
                Match::One(syntax) => return Ok(syntax),
                Match::Many(_) => return Err(self.uneven()),
            },
            Template::Constant(atom) => rules.atom(*atom),
            Template::Identifier(atom) => {
                let fresh = || rename(heap, rules.atom(*atom), rules.home);
                *self.aliases.entry(*atom).or_insert_with(fresh)
            }
            Template::Sequence { elements, tail } => {
                let mut parts = Vec::new();
                for element in elements {
                    self.repeat(expander, element, &element.ellipses, &mut parts)?;
                }
                match tail {
                    Some(tail) => {
                        let tail = self.fill(expander, *tail, span)?.value;
                        parts.iter().rfold(tail, |rest, it| heap.cons_at(it.value, it.span, rest))
                    }
                    None => heap.vector(parts.iter().map(|part| part.value)),
                }
            }
        };
        Ok(Syntax { value, span })
    }

    fn repeat(
        &mut self,
        expander: &mut Expander<'_, 'h>,
        element: &Element,
        ellipses: &[Vec<usize>],
        parts: &mut Vec<Syntax<'h>>,
    ) -> Result<(), Fault> {
        // An error in what a library macro wrote should point at the code that used it.
        let span = if self.rules.is_library() { self.site } else { element.span };
        expander.nested(span, |expander| {
            let [inner @ .., steppers] = ellipses else {
                parts.push(self.fill(expander, element.template, span)?);
                return Ok(());
            };
            let saved: Vec<_> = steppers.iter().map(|at| self.cursors[*at]).collect();
            let columns: Vec<_> = saved.iter().map(|cursor| self.column(*cursor)).collect();
            let length = columns.first().map_or(0, |column| column.len());
            if columns.iter().any(|column| column.len() != length) {
                return Err(self.uneven());
            }
            for step in 0..length {
                steppers.iter().zip(&columns).for_each(|(at, it)| self.cursors[*at] = it[step]);
                self.repeat(expander, element, inner, parts)?;
            }
            steppers.iter().zip(saved).for_each(|(at, cursor)| self.cursors[*at] = cursor);
            Ok(())
        })
    }

    fn column(&self, cursor: usize) -> &'a [usize] {
        match &self.matches[cursor] {
            Match::Many(column) => column,
            Match::One(_) => &[],
        }
    }

    fn uneven(&self) -> Fault {
        let name = self.rules.name;
        let message = format!("Malformed {name}: parts that repeat together differ in number");
        Fault::syntax(message, self.site)
    }
}
