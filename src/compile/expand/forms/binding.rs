//! `let` and its relatives.

use super::loops::start_loop;
use super::procedure::{Formal, Formals, lambda_around};
use super::{Special, SpecialForm};
use crate::compile::expand::core::{Kind, Parameter, Target};
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::{Expanded, Expander};
use crate::fault::Fault;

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
        expand: letrec,
    },
    Special {
        name: "letrec*",
        usage: "(letrec* ((name expression) ...) body ...)",
        help: "Like letrec, binding the names from left to right.",
        expand: letrec,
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

fn letrec<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let (header, body) = form.header_and_body()?;
    let (formals, values) = bindings(form, header)?;
    expander.scopes.open();
    let parameters = formals.iter().map(|formal| formal.bind(expander, form));
    let parameters: Vec<_> = parameters.collect::<Result<_, _>>()?;
    let mut parts = Vec::new();
    for (parameter, written) in parameters.iter().zip(values) {
        let mut value = expander.expression(written)?;
        if !matches!(expander.core[value].kind, Kind::Lambda(_) | Kind::Constant(_)) {
            // A definition evaluates at once. Passing through a `let` makes the value wait.
            let variable = expander.variable(expander.core[parameter.variable].name);
            let result = expander.local(variable, written.span);
            let binding = (Parameter { variable, ..*parameter }, value);
            value = expander.let_one(binding, result, written.span);
        }
        parts.push(expander.define(Target::Local(parameter.variable), value, written.span));
    }
    parts.push(expander.body(body, form.span)?);
    expander.scopes.close();
    let body = expander.join(parts, form.span);
    if parameters.is_empty() {
        return Ok(body);
    }
    let variables = parameters.iter().map(|parameter| parameter.variable).collect();
    Ok(expander.add(Kind::Scope { variables, body }, form.span))
}
