//! Loops. Each is a local procedure with strict parameters, so no chain of steps builds up.

use super::procedure::{Formal, Formals, generated, lambda_around};
use super::{Special, SpecialForm};
use crate::base::source::Span;
use crate::compile::expand::core::{ExpressionId, Kind, Target, VariableId};
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::{Expanded, Expander};
use crate::heap::{Passing, Value};

pub const FORMS: &[Special] = &[
    Special {
        name: "do",
        usage: "(do ((name start step) ...) (test result ...) body ...)",
        help: "A loop. Until test is true, it runs the body and gives each name the value of its step.",
        expand: do_loop,
    },
    Special {
        name: "while",
        usage: "(while test body ...)",
        help: "Runs the body for as long as the test is true.",
        expand: |expander, form| test_loop(expander, form, true),
    },
    Special {
        name: "until",
        usage: "(until test body ...)",
        help: "Runs the body for as long as the test is false.",
        expand: |expander, form| test_loop(expander, form, false),
    },
    Special {
        name: "for",
        usage: "(for (name low high) body ...)",
        help: "Runs the body for each number from low to high, both included.",
        expand: for_loop,
    },
];

/// Defines `name` as `lambda` and calls it.
pub fn start_loop(
    expander: &mut Expander<'_, '_>,
    name: VariableId,
    lambda: ExpressionId,
    operands: Vec<ExpressionId>,
    span: Span,
) -> ExpressionId {
    let definition = expander.define(Target::Local(name), lambda, span);
    let parts = vec![definition, call(expander, name, operands, span)];
    let body = expander.join(parts, span);
    expander.add(Kind::Scope { variables: vec![name], body }, span)
}

fn call(
    expander: &mut Expander<'_, '_>,
    name: VariableId,
    operands: Vec<ExpressionId>,
    span: Span,
) -> ExpressionId {
    let operator = expander.local(name, span);
    expander.add(Kind::Call { operator, operands }, span)
}

/// The body of a loop, and then the call that goes round again.
fn round<'h>(
    expander: &mut Expander<'_, 'h>,
    body: &[Syntax<'h>],
    name: VariableId,
    steps: Vec<ExpressionId>,
    span: Span,
) -> Expanded {
    let again = call(expander, name, steps, span);
    if body.is_empty() {
        return Ok(again);
    }
    let body = expander.body(body, span)?;
    Ok(expander.join(vec![body, again], span))
}

fn do_loop<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let [variables, exit, body @ ..] = &form.operands[..] else { return Err(form.malformed()) };
    let (mut formals, mut starts, mut steps) = (Vec::new(), Vec::new(), Vec::new());
    for variable in form.list(*variables)? {
        let (name, start, step) = match form.list(variable)?[..] {
            [name, start] => (name, start, None),
            [name, start, step] => (name, start, Some(step)),
            _ => return Err(form.error(variable, "expected a name, a start and at most one step")),
        };
        let formal = Formal::parse(form, name)?;
        formals.push(formal);
        starts.push(start);
        steps.push(step.unwrap_or(formal.identifier));
    }
    let [test, results @ ..] = &form.list(*exit)?[..] else {
        return Err(form.error(*exit, "the test is missing"));
    };
    let starts = expander.expressions(&starts)?;
    let (name, span) = (expander.temporary("do-loop").variable, form.span);
    let formals = Formals::of(expander, formals).declared(Some(Passing::Strict));
    let lambda = lambda_around(expander, form, &formals, body, |expander| {
        let test = expander.expression(*test)?;
        let result = expander.sequence(results, exit.span)?;
        let steps = expander.expressions(&steps)?;
        let again = round(expander, body, name, steps, span)?;
        Ok(expander.branch(test, result, again, span))
    })?;
    Ok(start_loop(expander, name, lambda, starts, span))
}

fn test_loop<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    wanted: bool,
) -> Expanded {
    let [test, body @ ..] = &form.operands[..] else { return Err(form.malformed()) };
    let (name, span) = (expander.temporary("loop").variable, form.span);
    let test = expander.expression(*test)?;
    let again = round(expander, body, name, Vec::new(), span)?;
    let done = expander.constant(Value::UNSPECIFIED, span);
    let (consequent, alternative) = if wanted { (again, done) } else { (done, again) };
    let body = expander.branch(test, consequent, alternative, span);
    let lambda = generated(expander, Vec::new(), body, span);
    Ok(start_loop(expander, name, lambda, Vec::new(), span))
}

fn for_loop<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let (range, body) = form.header_and_body()?;
    let [counter, low, high] = form.list(range)?[..] else {
        return Err(form.error(range, "expected a name and two bounds"));
    };
    let counter = Formal { declared: Some(Passing::Strict), ..Formal::parse(form, counter)? };
    let bounds = expander.expressions(&[low, high])?;
    let (name, high) = (expander.temporary("for-loop").variable, expander.temporary("high"));
    expander.scopes.open();
    let (counter, span) = (counter.rebind(expander), range.span);
    let compared =
        vec![expander.local(counter.variable, span), expander.local(high.variable, span)];
    let test = expander.call_library(">", compared, span);
    let added = vec![expander.local(counter.variable, span), expander.constant(1.into(), span)];
    let steps = vec![expander.call_library("+", added, span), expander.local(high.variable, span)];
    let again = round(expander, body, name, steps, form.span)?;
    expander.scopes.close();
    let done = expander.constant(Value::UNSPECIFIED, span);
    let body = expander.branch(test, done, again, form.span);
    let lambda = generated(expander, vec![counter, high], body, form.span);
    Ok(start_loop(expander, name, lambda, bounds, form.span))
}
