//! Quasiquotation, as calls of the library's `cons`, `list` and `append`. It is as lazy as they are.

use rustc_hash::FxHashSet;

use super::{Special, SpecialForm, misplaced};
use crate::base::source::Span;
use crate::compile::expand::core::ExpressionId;
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::{Expanded, Expander};
use crate::fault::Fault;
use crate::heap::Value;

pub const FORMS: &[Special] = &[
    Special {
        name: "quasiquote",
        usage: "(quasiquote template)",
        help: "Quotes all but the parts marked with , or ,@. Also written `template.",
        expand: quasiquote,
    },
    Special {
        name: "unquote",
        usage: "`(datum (unquote expression))",
        help: "Inside a quasiquote, stands for a value. Also written ,expression.",
        expand: misplaced,
    },
    Special {
        name: "unquote-splicing",
        usage: "`(datum (unquote-splicing expression))",
        help: "Inside a quasiquote, stands for a list's elements. Also written ,@expression.",
        expand: misplaced,
    },
];

/// A part of a template, translated.
#[derive(Clone, Copy)]
enum Part<'h> {
    /// It holds nothing to evaluate, so it can be quoted whole.
    Fixed(Syntax<'h>),
    Computed(ExpressionId),
    Spliced(ExpressionId),
}

impl<'h> Part<'h> {
    fn is_fixed(&self) -> bool {
        matches!(self, Part::Fixed(_))
    }

    fn expression(self, expander: &mut Expander<'_, 'h>) -> ExpressionId {
        match self {
            Part::Fixed(syntax) => expander.quoted(syntax),
            Part::Computed(expression) | Part::Spliced(expression) => expression,
        }
    }
}

fn quasiquote<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let [template] = form.operands[..] else { return Err(form.malformed()) };
    Ok(whole(expander, form, template, 0)?.expression(expander))
}

/// Translates a template that has no list around it to splice into.
fn whole<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    template: Syntax<'h>,
    depth: usize,
) -> Result<Part<'h>, Fault> {
    match part(expander, form, template, depth)? {
        Part::Spliced(_) => Err(form.error(template, ",@ must be an element of a list or vector")),
        part => Ok(part),
    }
}

/// `depth` counts the inner quasiquotes around the template.
fn part<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    template: Syntax<'h>,
    depth: usize,
) -> Result<Part<'h>, Fault> {
    if expander.is_too_deep() && is_plain_data(expander, template)? {
        return Ok(Part::Fixed(template));
    }
    expander.nested(template.span, |expander| {
        let (mut elements, mut tail) = template.spine()?;
        let mut depth = depth;
        let vector = template.vector();
        if let Some(vector) = &vector {
            (elements, tail) = (vector.clone(), Syntax::new(Value::NIL, template.span));
        } else if let [.., word, operand] = elements[..]
            && tail.is_nil()
            && let Some(mark) = mark(expander, word)
        {
            match (elements.len(), mark, depth) {
                (2, "unquote", 0) => return expander.expression(operand).map(Part::Computed),
                (2, "unquote-splicing", 0) => {
                    return expander.expression(operand).map(Part::Spliced);
                }
                (2, "quasiquote", _) => depth += 1,
                (2, ..) => depth -= 1,
                // `(a . ,b)` reads as `(a unquote b)`.
                (length, ..) => {
                    let rest = expander.heap.cons_at(operand.value, operand.span, Value::NIL);
                    tail = Syntax::new(expander.heap.cons(word.value, rest), operand.span);
                    elements.truncate(length - 2);
                }
            }
        }
        if elements.is_empty() {
            return Ok(Part::Fixed(template));
        }
        let parts = elements.into_iter().map(|element| part(expander, form, element, depth));
        let parts: Vec<_> = parts.collect::<Result<_, _>>()?;
        let tail = whole(expander, form, tail, depth)?;
        if tail.is_fixed() && parts.iter().all(Part::is_fixed) {
            return Ok(Part::Fixed(template));
        }
        let list = assemble(expander, &parts, tail, template.span);
        Ok(Part::Computed(match vector {
            Some(_) => expander.call_library("list->vector", vec![list], template.span),
            None => list,
        }))
    })
}

/// Whether a template is a tree with no mark in it. That is data, which may be of any depth.
fn is_plain_data<'h>(expander: &mut Expander<'_, 'h>, template: Syntax<'h>) -> Result<bool, Fault> {
    let (mut waiting, mut seen) = (vec![template], FxHashSet::default());
    while let Some(syntax) = waiting.pop() {
        expander.spend(1)?;
        match syntax.split().map(|(first, rest)| vec![first, rest]).or_else(|| syntax.vector()) {
            Some(parts) if seen.insert(syntax.value) => waiting.extend(parts),
            None if mark(expander, syntax).is_none() => {}
            _ => return Ok(false),
        }
    }
    Ok(true)
}

fn mark<'h>(expander: &mut Expander<'_, 'h>, word: Syntax<'h>) -> Option<&'static str> {
    let marks = ["unquote", "unquote-splicing", "quasiquote"];
    marks.into_iter().find(|mark| expander.is_word(word, mark))
}

/// Builds a list by flat calls, so that a long template is not deep code.
fn assemble<'h>(
    expander: &mut Expander<'_, 'h>,
    parts: &[Part<'h>],
    tail: Part<'h>,
    span: Span,
) -> ExpressionId {
    let is_single = |part: &Part<'h>| !matches!(part, Part::Spliced(_));
    let tail = match tail {
        Part::Fixed(end) if end.is_nil() => None,
        _ => Some(tail.expression(expander)),
    };
    if let ([only], Some(tail)) = (parts, tail)
        && is_single(only)
    {
        let operands = vec![only.expression(expander), tail];
        return expander.call_library("cons", operands, span);
    }
    let mut lists = Vec::new();
    for run in parts.chunk_by(|left, right| is_single(left) && is_single(right)) {
        let operands = run.iter().map(|part| part.expression(expander)).collect();
        lists.push(match run {
            [Part::Spliced(list)] => *list,
            _ => expander.call_library("list", operands, span),
        });
    }
    lists.extend(tail);
    match lists[..] {
        [only] => only,
        _ => expander.call_library("append", lists, span),
    }
}
