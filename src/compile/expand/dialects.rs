//! Where a dialect's core forms differ from leval's own.

use rustc_hash::FxHashSet;

use super::alias::{Home, rename};
use super::binding::Keyword;
use super::core::{ExpressionId, Kind, Parameter, Target};
use super::datum::Syntax;
use super::expander::Expander;
use crate::base::source::Span;
use crate::fault::Fault;
use crate::heap::{Half, Passing, Value};

impl<'h> Expander<'_, 'h> {
    pub(super) fn is_lazy_racket(&self) -> bool {
        self.dialect().is_some_and(|dialect| dialect.is_lazy_racket)
    }

    /// The value of a conditional that chooses nothing.
    pub(super) fn nothing_chosen(&self) -> Value<'h> {
        if self.dialect().is_some() { Value::UNSPECIFIED } else { Value::FALSE }
    }

    pub(super) fn finish_assignment(
        &mut self,
        assignment: ExpressionId,
        span: Span,
    ) -> ExpressionId {
        if self.dialect().is_none() {
            return assignment;
        }
        let parts = vec![assignment, self.constant(Value::UNSPECIFIED, span)];
        self.join(parts, span)
    }

    /// The value of a definition.
    pub(super) fn defined_value(&mut self, value: ExpressionId) -> ExpressionId {
        let is_ready = matches!(self.core[value].kind, Kind::Lambda(_) | Kind::Constant(_));
        if is_ready || !self.is_lazy_racket() {
            return value;
        }
        let (waiting, span) = (self.temporary("value").variable, self.core[value].span);
        let body = self.local(waiting, span);
        self.let_one(
            (Parameter { variable: waiting, declared: Some(Passing::Memoized) }, value),
            body,
            span,
        )
    }

    /// An expression of a sequence that is not the last.
    pub(super) fn earlier_expression(&mut self, expression: ExpressionId) -> ExpressionId {
        if !self.is_lazy_racket() || self.ends_in_definition(expression) {
            return expression;
        }
        let span = self.core[expression].span;
        let (forced, body) = (self.temporary("effect"), self.constant(Value::UNSPECIFIED, span));
        self.let_one((forced, expression), body, span)
    }

    /// In Racket's languages, string literals with the same characters are one string.
    pub(super) fn with_shared_strings(&mut self, literal: Syntax<'h>) -> Value<'h> {
        if self.dialect().is_none_or(|dialect| dialect.is_mit) {
            return literal.value;
        }
        let (heap, known) = (self.heap, self.namespaces.library(self.heap).string_literals());
        let shared = |part: Syntax<'h>| {
            // What a program builds for `eval` is no literal.
            let text =
                part.value.as_text().filter(|_| self.sources.text(part.span).starts_with('"'))?;
            let key = heap.symbol(&text.string());
            let first =
                known.get(heap, key).filter(|it| it.is_equal_at_a_glance(part.value) == Some(true));
            known.set(heap, key, first.unwrap_or(part.value));
            first
        };
        let (mut waiting, mut seen) = (vec![literal], FxHashSet::default());
        while let Some(whole) = waiting.pop() {
            if let (Some(pair), Some((head, tail))) = (whole.value.as_pair(), whole.split())
                && seen.insert(whole.value)
            {
                shared(head).inspect(|first| pair.half(Half::Car).set(heap, *first));
                waiting.extend([head, tail]);
            }
        }
        shared(literal).unwrap_or(literal.value)
    }

    /// A keyword such as `#:key`, which stands for itself, or a conditional used as a value.
    pub(super) fn dialect_atom(&mut self, syntax: Syntax<'h>) -> Option<ExpressionId> {
        if syntax.name()?.name().starts_with("#:")
            && (self.dialect().is_some() || self.expansions > 0 || self.namespace.is_library())
        {
            return Some(self.quoted(syntax));
        }
        let Keyword::Special(special) = self.is_lazy_racket().then(|| self.keyword(syntax))??
        else {
            return None;
        };
        let name = ["if", "and", "or"]
            .contains(&special.name)
            .then(|| format!("%lazy:%{}", special.name))?;
        let global = self.namespaces.global(
            self.heap,
            self.namespaces.library(self.heap),
            self.heap.symbol(&name),
        );
        Some(self.add(Kind::Variable(Target::Global(global)), syntax.span))
    }

    /// Turns the parameters from the first `[name default]` on into a rest parameter, and gives a
    /// body that takes that apart.
    pub(super) fn without_optional_parameters(
        &mut self,
        formals: Syntax<'h>,
        body: &[Syntax<'h>],
    ) -> Result<(Syntax<'h>, Vec<Syntax<'h>>), Fault> {
        if let Some(rewritten) = self.without_mit_markers(formals, body)? {
            return Ok(rewritten);
        }
        let unchanged = (formals, body.to_vec());
        if !self.dialect().is_some_and(|dialect| dialect.has_optional_parameters) {
            return Ok(unchanged);
        }
        let (heap, (parameters, rest)) = (self.heap, formals.spine()?);
        let is_keyword =
            |it: &Syntax<'h>| it.name().is_some_and(|name| name.name().starts_with("#:"));
        let is_optional = |parameter: &Syntax<'h>| {
            let second = parameter.split().and_then(|(_, more)| more.split());
            second.is_some_and(|(it, _)| {
                !["strict", "lazy", "lazy-memo"].iter().any(|how| it.is_named(how))
            })
        };
        let keywords: Vec<_> = parameters.iter().copied().filter(is_keyword).collect();
        // A keyword argument may come anywhere in a call, so then the body takes all the arguments.
        let first =
            if keywords.is_empty() { parameters.iter().position(is_optional) } else { Some(0) };
        let Some(first) = first else { return Ok(unchanged) };
        let list = |parts: &[Syntax<'h>], tail| {
            parts.iter().rfold(tail, |tail, part| heap.cons_at(part.value, part.span, tail))
        };
        let home = Home { namespace: self.namespaces.library(heap), level: 0 };
        let marked = |mark: &str, parts: &[Syntax<'h>]| {
            Syntax::new(heap.cons(heap.symbol(mark).into(), list(parts, Value::NIL)), parts[0].span)
        };
        let (mut taken, mut unread, mut is_required) = (Vec::new(), &parameters[first..], true);
        while let [parameter, after @ ..] = unread {
            is_required &= !is_optional(parameter);
            let (written, count) = match (is_keyword(parameter), after) {
                (true, []) => {
                    return Err(Fault::syntax(
                        "A keyword needs a parameter after it",
                        parameter.span,
                    ));
                }
                (true, _) => (marked("#:keyword", &unread[..2]), 2),
                _ if is_required => (marked("#:required", &unread[..1]), 1),
                _ => (*parameter, 1),
            };
            taken.push(written);
            unread = &unread[count..];
        }
        let binder =
            if keywords.is_empty() { "%racket:%bind-options" } else { "%racket:%bind-keywords" };
        let [binder, options] =
            [binder, "options"].map(|name| rename(heap, heap.symbol(name).into(), home));
        self.expansions += 1;
        let start = [binder, options, list(&keywords, Value::NIL), list(&taken, rest.value)];
        let body = start.into_iter().rfold(list(body, Value::NIL), |rest, it| heap.cons(it, rest));
        let formals = Syntax::new(list(&parameters[..first], options), formals.span);
        Ok((formals, vec![Syntax::new(body, formals.span)]))
    }
}
