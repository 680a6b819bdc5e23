//! Definitions of variables, at top level and in bodies.

use super::procedure::{Formals, lambda_around};
use super::{Special, SpecialForm, macros};
use crate::compile::expand::binding::Keyword;
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::{Expanded, Expander};
use crate::fault::Fault;
use crate::heap::{Passing, Value};

pub const FORMS: &[Special] = &[
    Special {
        name: "define",
        usage: "(define name expression) or (define (name parameter ...) body ...)",
        help: "Binds a name throughout the enclosing body. The value is evaluated but not forced.",
        expand: |expander, form| define(expander, form, None),
    },
    Special {
        name: "define-strict",
        usage: "(define-strict (name parameter ...) body ...)",
        help: "Defines a procedure that forces all its operands, as a primitive does.",
        expand: |expander, form| define(expander, form, Some(Passing::Strict)),
    },
    Special {
        name: "define-values",
        usage: "(define-values (name ...) expression)",
        help: "Binds a name to each of the values that the expression gives.",
        expand: define_values,
    },
    Special {
        name: "%define-joined",
        usage: "(%define-joined (part ...) expression)",
        help: "Defines the name that the parts spell, which are names and strings.",
        expand: define_joined,
    },
];

/// Declares what a body plainly defines before any of it is expanded, so that the definitions
/// also shadow keywords, and its macros work, in the forms written before them.
pub fn declare_ahead<'h>(
    expander: &mut Expander<'_, 'h>,
    forms: &[Syntax<'h>],
) -> Result<(), Fault> {
    for syntax in forms {
        let keyword = syntax.split().and_then(|(head, _)| expander.keyword(head));
        let Some(Keyword::Special(special)) = keyword else { continue };
        let form = || SpecialForm::new(special, *syntax);
        match special.name {
            "begin" => expander.nested(syntax.span, |it| declare_ahead(it, &form()?.operands))?,
            "define-syntax" => macros::bind_macro(expander, &form()?)?,
            "define" => {
                let Some(&header) = form()?.operands.first() else { continue };
                let identifier = header.split().map_or(header, |(name, _)| name);
                if let Some(name) = identifier.name() {
                    expander.declare(identifier.value, name);
                }
            }
            _ => {}
        }
    }
    Ok(())
}

/// Lets a top-level procedure with a keyword's name reach the forms before it in one sequence.
pub fn shadow_keywords_ahead<'h>(expander: &mut Expander<'_, 'h>, forms: &[Syntax<'h>]) {
    for syntax in forms {
        if let Some((head, operands)) = syntax.split()
            && let Some((header, _)) = operands.split()
            && let Some((identifier, _)) = header.split()
            && expander.is_word(head, "define")
            && expander.keyword(identifier).is_some()
            && let Some(name) = expander.built_in_name(identifier)
        {
            expander.declare(identifier.value, name);
        }
    }
}

fn define<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    passing: Option<Passing>,
) -> Expanded {
    let [header, rest @ ..] = &form.operands[..] else { return Err(form.malformed()) };
    let (identifier, parameter_lists) = unwrap_header(expander, *header)?;
    let target = expander.declare(identifier.value, form.name(identifier)?);
    let value = match (&parameter_lists[..], rest) {
        ([], []) => expander.constant(Value::UNSPECIFIED, form.span),
        ([], [value]) => expander.expression(*value).map(|value| expander.defined_value(value))?,
        ([], [_, extra, ..]) => return Err(form.error(*extra, "a variable takes one expression")),
        (lists, _) => curried(expander, form, lists, passing)?,
    };
    Ok(expander.define(target, value, form.span))
}

/// Takes `((f a) b)` apart into `f` and the parameter lists `(a)` and `(b)`.
fn unwrap_header<'h>(
    expander: &mut Expander<'_, 'h>,
    header: Syntax<'h>,
) -> Result<(Syntax<'h>, Vec<Syntax<'h>>), Fault> {
    let Some((inner, parameters)) = header.split() else { return Ok((header, Vec::new())) };
    let (name, mut lists) = expander.nested(header.span, |it| unwrap_header(it, inner))?;
    lists.push(parameters);
    Ok((name, lists))
}

fn curried<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    parameter_lists: &[Syntax<'h>],
    passing: Option<Passing>,
) -> Expanded {
    let (_, body) = form.header_and_body()?;
    let [first, rest @ ..] = parameter_lists else { return expander.body(body, form.span) };
    let (first, own_body) = match rest {
        [] => expander.without_optional_parameters(*first, body)?,
        _ => (*first, Vec::new()),
    };
    let formals = Formals::parse(form, first)?.declared(passing);
    lambda_around(expander, form, &formals, body, |expander| match rest {
        [] => expander.body(&own_body, form.span),
        _ => expander.nested(form.span, |it| curried(it, form, rest, passing)),
    })
}

fn define_joined<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let [parts, value] = form.operands[..] else { return Err(form.malformed()) };
    let spell = |part: Syntax<'h>| match part.value.as_text() {
        Some(text) => Ok(text.string()),
        None => form.name(part).map(|name| name.to_string()),
    };
    let name = form.list(parts)?.into_iter().map(spell).collect::<Result<String, _>>()?;
    let name = expander.heap.symbol(&name);
    let target = expander.declare(name.into(), name);
    let value = expander.expression(value)?;
    Ok(expander.define(target, value, form.span))
}

/// Passes the values to a procedure whose body defines each name as one of its parameters.
fn define_values<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let [names, producer] = form.operands[..] else { return Err(form.malformed()) };
    let passing = if expander.is_lazy_racket() { Passing::Memoized } else { Passing::Strict };
    let (formals, span) = (Formals::parse(form, names)?.declared(Some(passing)), form.span);
    let targets: Vec<_> =
        formals.all().map(|it| expander.declare(it.identifier.value, it.name)).collect();
    let produced = expander.expression(producer)?;
    let values = expander.call_library("%values->list", vec![produced], producer.span);
    let consumer = lambda_around(expander, form, &formals, &[], |expander| {
        let mut parts = Vec::new();
        for (formal, target) in formals.all().zip(targets) {
            let value = expander.expression(formal.identifier)?;
            parts.push(expander.define(target, value, span));
        }
        Ok(expander.join(parts, span))
    })?;
    let parts =
        vec![expander.call_library("apply", vec![consumer, values], span), expander.declared(span)];
    Ok(expander.join(parts, span))
}
