//! Matches a macro use against a pattern.

use super::{Macro, Match, Pattern, Repeated, Rule};
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::Expander;
use crate::compile::expand::scope::Resolution;
use crate::fault::Fault;
use crate::heap::{Value, View};

/// What a rule's variables matched.
pub struct Matches<'h> {
    pub all: Vec<Match<'h>>,
    /// For each variable, its place in `all`.
    pub of_variable: Vec<usize>,
}

pub fn match_rule<'h>(
    expander: &mut Expander<'_, 'h>,
    rules: &Macro<'h>,
    rule: &Rule,
    operands: Syntax<'h>,
) -> Result<Option<Matches<'h>>, Fault> {
    let matches = Matches { all: Vec::new(), of_variable: vec![0; rule.variables] };
    let mut matcher = Matcher { rules, matches };
    Ok(matcher.fits(expander, rule.pattern, operands)?.then_some(matcher.matches))
}

struct Matcher<'a, 'h> {
    rules: &'a Macro<'h>,
    matches: Matches<'h>,
}

impl<'h> Matcher<'_, 'h> {
    fn fits(
        &mut self,
        expander: &mut Expander<'_, 'h>,
        pattern: usize,
        syntax: Syntax<'h>,
    ) -> Result<bool, Fault> {
        let rules = self.rules;
        Ok(match &rules.tables.patterns[pattern] {
            Pattern::Anything => true,
            Pattern::Variable(variable) => {
                self.bind(*variable, Match::One(syntax));
                true
            }
            Pattern::Literal(atom) => self.is_literal(expander, *atom, syntax),
            Pattern::Constant(atom) => is_same_atom(rules.atom(*atom), syntax.value),
            Pattern::Sequence { before, repeated, tail } => expander.nested(syntax.span, |it| {
                self.fits_sequence(it, before, repeated.as_ref(), *tail, syntax)
            })?,
        })
    }

    fn fits_sequence(
        &mut self,
        expander: &mut Expander<'_, 'h>,
        before: &[usize],
        repeated: Option<&Repeated>,
        tail: Option<usize>,
        syntax: Syntax<'h>,
    ) -> Result<bool, Fault> {
        let (parts, end) = match (tail, repeated) {
            (None, _) => match syntax.vector() {
                Some(parts) => (parts, syntax),
                None => return Ok(false),
            },
            (Some(_), Some(_)) => syntax.spine()?,
            (Some(_), None) => prefix(syntax, before.len()),
        };
        expander.spend(parts.len())?;
        let after = repeated.map_or(&[][..], |repeated| &repeated.after);
        let Some((first, rest)) = parts.split_at_checked(before.len()) else { return Ok(false) };
        let Some(spare) = rest.len().checked_sub(after.len()) else { return Ok(false) };
        let (middle, last) = rest.split_at(spare);
        let fixed = before.iter().zip(first).chain(after.iter().zip(last));
        for (pattern, part) in fixed.chain(tail.iter().zip([&end])) {
            if !self.fits(expander, *pattern, *part)? {
                return Ok(false);
            }
        }
        match repeated {
            Some(repeated) => self.fits_each(expander, repeated, middle),
            None => Ok(middle.is_empty()),
        }
    }

    fn fits_each(
        &mut self,
        expander: &mut Expander<'_, 'h>,
        repeated: &Repeated,
        parts: &[Syntax<'h>],
    ) -> Result<bool, Fault> {
        let mut columns = vec![Vec::new(); repeated.variables.len()];
        for part in parts {
            if !self.fits(expander, repeated.pattern, *part)? {
                return Ok(false);
            }
            let row = &self.matches.of_variable[repeated.variables.clone()];
            columns.iter_mut().zip(row).for_each(|(column, found)| column.push(*found));
        }
        for (variable, column) in repeated.variables.clone().zip(columns) {
            self.bind(variable, Match::Many(column));
        }
        Ok(true)
    }

    fn bind(&mut self, variable: usize, found: Match<'h>) {
        self.matches.of_variable[variable] = self.matches.all.len();
        self.matches.all.push(found);
    }

    /// Whether `syntax` means here what the literal meant where the macro was defined.
    fn is_literal(&self, expander: &mut Expander<'_, 'h>, atom: usize, syntax: Syntax<'h>) -> bool {
        let literal = self.rules.atom(atom);
        match (expander.scopes.resolve(literal, self.rules.home), expander.resolve(syntax)) {
            (Some(Resolution::TopLevel(home, literal)), Some(Resolution::TopLevel(here, used))) => {
                literal == used
                    || expander.original_name(home, literal) == expander.original_name(here, used)
            }
            (
                Some(Resolution::Local { binder, level, .. }),
                Some(Resolution::Local { binder: other, level: other_level, .. }),
            ) => (binder, level) == (other, other_level),
            _ => false,
        }
    }
}

/// Up to `count` elements of a list, and the rest of it.
fn prefix(mut list: Syntax<'_>, count: usize) -> (Vec<Syntax<'_>>, Syntax<'_>) {
    let mut elements = Vec::new();
    while elements.len() < count
        && let Some((first, rest)) = list.split()
    {
        elements.push(first);
        list = rest;
    }
    (elements, list)
}

fn is_same_atom<'h>(left: Value<'h>, right: Value<'h>) -> bool {
    match (left.view(), right.view()) {
        (View::Text(left), View::Text(right)) => left.0 == right.0,
        (View::Bytes(left), View::Bytes(right)) => left.0 == right.0,
        _ => left.is_eqv(right),
    }
}
