//! `let` and its relatives.

use super::loops::start_loop;
use super::procedure::{Formal, Formals, lambda_around};
use super::{Special, SpecialForm};
use crate::base::source::Span;
use crate::compile::expand::core::{ExpressionId, Kind, Parameter, Target};
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::{Expanded, Expander};
use crate::fault::Fault;
use crate::heap::{Passing, Value};

pub const FORMS: &[Special] = &[
    Special {
        name: "let",
        usage: "(let ((name expression) ...) body ...)",
        help: "Binds names as a call would. With a name before the bindings, the body can call itself.",
        expand: let_form,
    },
    Special {
        name: "let*",
        usage: "(let* ((name expression) ...) body ...)",
        help: "Like let, but each expression sees the names before it.",
        expand: let_star,
    },
    Special {
        name: "letrec",
        usage: "(letrec ((name expression) ...) body ...)",
        help: "Like let, but each expression sees all the names.",
        expand: |expander, form| letrec(expander, form, false),
    },
    Special {
        name: "letrec*",
        usage: "(letrec* ((name expression) ...) body ...)",
        help: "Like letrec, binding the names from left to right.",
        expand: |expander, form| letrec(expander, form, true),
    },
];

fn bindings<'h>(
    form: &SpecialForm<'h>,
    list: Syntax<'h>,
) -> Result<(Vec<Formal<'h>>, Vec<Syntax<'h>>), Fault> {
    let parse = |binding: Syntax<'h>| match binding.spine()? {
        (parts, tail) if parts.len() == 2 && tail.is_nil() => {
            Ok((Formal::parse(form, parts[0])?, parts[1]))
        }
        _ => Err(form.error(binding, "a binding is a name and one expression, in parentheses")),
    };
    form.list(list)?.into_iter().map(parse).collect()
}

fn let_form<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let (header, body) = form.header_and_body()?;
    if header.name().is_some() {
        return named_let(expander, form);
    }
    let (formals, values) = bindings(form, header)?;
    let values = expander.expressions(&values)?;
    expander.scopes.open();
    let bindings =
        formals.iter().zip(values).map(|(it, value)| Ok((it.bind(expander, form)?, value)));
    let bindings: Vec<_> = bindings.collect::<Result<_, Fault>>()?;
    let body = expander.body(body, form.span)?;
    expander.scopes.close();
    if bindings.is_empty() {
        return Ok(body);
    }
    Ok(expander.add(Kind::Let { bindings, sequential: false, body }, form.span))
}

fn named_let<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let [name, list, body @ ..] = &form.operands[..] else { return Err(form.malformed()) };
    if body.is_empty() {
        return Err(form.malformed());
    }
    let (formals, values) = bindings(form, *list)?;
    let operands = expander.expressions(&values)?;
    expander.scopes.open();
    let name = Formal::parse(form, *name)?.rebind(expander).variable;
    let formals = Formals::of(expander, formals);
    let lambda = lambda_around(expander, form, &formals, body, |it| it.body(body, form.span))?;
    expander.scopes.close();
    Ok(start_loop(expander, name, lambda, operands, form.span))
}

fn let_star<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let (header, body) = form.header_and_body()?;
    let (formals, values) = bindings(form, header)?;
    expander.scopes.open();
    let mut bindings = Vec::new();
    for (formal, value) in formals.into_iter().zip(values) {
        let value = expander.expression(value)?;
        bindings.push((formal.rebind(expander), value));
    }
    let body = expander.body(body, form.span)?;
    expander.scopes.close();
    if bindings.is_empty() {
        return Ok(body);
    }
    Ok(expander.add(Kind::Let { bindings, sequential: true, body }, form.span))
}

fn letrec<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    sequential: bool,
) -> Expanded {
    let (header, body) = form.header_and_body()?;
    let (formals, values) = bindings(form, header)?;
    expander.scopes.open();
    let parameters = formals.iter().map(|formal| formal.bind(expander, form));
    let parameters: Vec<_> = parameters.collect::<Result<_, _>>()?;
    let values = expander.expressions(&values)?;
    let body = expander.body(body, form.span)?;
    expander.scopes.close();
    if parameters.is_empty() {
        return Ok(body);
    }
    let variables = parameters.iter().map(|parameter| parameter.variable).collect();
    let inits: Vec<Init> = parameters.into_iter().zip(values).collect();
    let body = if !sequential && inits.iter().any(|init| may_return_twice(expander, *init)) {
        define_for_reentry(expander, &inits, body, form.span)
    } else {
        define_in_turn(expander, &inits, body, form.span)
    };
    Ok(expander.add(Kind::Scope { variables, body }, form.span))
}

/// A variable of a `letrec`, and the expression for its value.
type Init = (Parameter, ExpressionId);

/// An init that waits returns to whoever forces it, never to the `letrec`.
fn may_return_twice(expander: &Expander<'_, '_>, (parameter, value): Init) -> bool {
    parameter.declared.unwrap_or(expander.options.strategy.passing()) == Passing::Strict
        && !matches!(
            expander.core[value].kind,
            Kind::Lambda(_) | Kind::Constant(_) | Kind::Delay { .. }
        )
}

/// A parameter with the same name and passing, to hold an init's value.
fn holder(expander: &mut Expander<'_, '_>, parameter: Parameter) -> Parameter {
    Parameter { variable: expander.variable(expander.core[parameter.variable].name), ..parameter }
}

fn define_in_turn(
    expander: &mut Expander<'_, '_>,
    inits: &[Init],
    body: ExpressionId,
    span: Span,
) -> ExpressionId {
    let mut parts = Vec::new();
    for &(parameter, mut value) in inits {
        let span = expander.core[value].span;
        if !matches!(expander.core[value].kind, Kind::Lambda(_) | Kind::Constant(_)) {
            // A definition evaluates at once. Passing through a `let` makes the value wait.
            let holder = holder(expander, parameter);
            let result = expander.local(holder.variable, span);
            value = expander.let_one((holder, value), result, span);
        }
        parts.push(expander.define(Target::Local(parameter.variable), value, span));
    }
    parts.push(body);
    expander.join(parts, span)
}

/// R7RS assigns all the variables after the last init, which shows when a continuation goes back
/// into one. Many programs also count on an init seeing those before it. So an init's first return
/// defines its variable at once, and a later one has all of them assigned after the last init.
fn define_for_reentry(
    expander: &mut Expander<'_, '_>,
    inits: &[Init],
    body: ExpressionId,
    span: Span,
) -> ExpressionId {
    let raise = |expander: &mut Expander<'_, '_>, flag: Parameter| {
        let truth = expander.constant(Value::TRUE, span);
        expander.add(Kind::Assign(Target::Local(flag.variable), truth), span)
    };
    let reentered = expander.temporary("reentered");
    // The flags come first, so that going back into an init makes no new ones.
    let mut flags = vec![(reentered, expander.constant(Value::FALSE, span))];
    let (mut steps, mut assignments) = (Vec::new(), Vec::new());
    for &(parameter, value) in inits {
        let (holder, returned) = (holder(expander, parameter), expander.temporary("returned"));
        flags.push((returned, expander.constant(Value::FALSE, span)));
        expander.name_lambda(value, expander.core[parameter.variable].name);
        let [first_definition, later_definition] = [(); 2].map(|()| {
            let held = expander.local(holder.variable, expander.core[value].span);
            expander.define(Target::Local(parameter.variable), held, span)
        });
        assignments.push(later_definition);
        let first_time = vec![raise(expander, returned), first_definition];
        let (first_time, again) = (expander.join(first_time, span), raise(expander, reentered));
        let test = expander.local(returned.variable, span);
        let step = expander.branch(test, again, first_time, span);
        steps.extend([(holder, value), (expander.temporary("step"), step)]);
    }
    let (test, all) = (expander.local(reentered.variable, span), expander.join(assignments, span));
    let nothing = expander.constant(Value::FALSE, span);
    steps.push((expander.temporary("step"), expander.branch(test, all, nothing, span)));
    flags.append(&mut steps);
    expander.add(Kind::Let { bindings: flags, sequential: true, body }, span)
}
