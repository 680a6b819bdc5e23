//! `lambda` and its parameter lists.

use super::{Special, SpecialForm};
use crate::base::source::Span;
use crate::compile::expand::core::{ExpressionId, Kind, Parameter, Procedure};
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::{Expanded, Expander};
use crate::compile::expand::scope::Meaning;
use crate::fault::Fault;
use crate::heap::{Passing, Symbol, Value};

pub const FORMS: &[Special] = &[
    Special {
        name: "lambda",
        usage: "(lambda (parameter ...) body ...)",
        help: "A procedure. A parameter may be written (x strict), (x lazy) or (x lazy-memo).",
        expand: |expander, form| lambda(expander, form, None),
    },
    Special {
        name: "λ",
        usage: "(λ (parameter ...) body ...)",
        help: "The same as lambda.",
        expand: |expander, form| lambda(expander, form, None),
    },
    Special {
        name: "named-lambda",
        usage: "(named-lambda (name parameter ...) body ...)",
        help: "A procedure that has a name in messages.",
        expand: named_lambda,
    },
    Special {
        name: "%strict-lambda",
        usage: "(%strict-lambda (parameter ...) body ...)",
        help: "A procedure that forces all its operands, as a primitive does.",
        expand: |expander, form| lambda(expander, form, Some(Passing::Strict)),
    },
];

/// A parameter as written.
#[derive(Clone, Copy)]
pub struct Formal<'h> {
    pub identifier: Syntax<'h>,
    pub name: Symbol<'h>,
    pub declared: Option<Passing>,
}

impl<'h> Formal<'h> {
    pub fn parse(form: &SpecialForm<'h>, syntax: Syntax<'h>) -> Result<Self, Fault> {
        let (identifier, declared) = match syntax.spine()? {
            (parts, _) if parts.is_empty() => (syntax, None),
            (parts, tail) => match parts[..] {
                [name, how] if tail.is_nil() && passing(how).is_some() => (name, passing(how)),
                _ => {
                    let problem = "expected a name, (name strict), (name lazy) or (name lazy-memo)";
                    return Err(form.error(syntax, problem));
                }
            },
        };
        Ok(Self { identifier, name: form.name(identifier)?, declared })
    }

    /// Binds it in the innermost frame, which must not have its name yet.
    pub fn bind(
        self,
        expander: &mut Expander<'_, 'h>,
        form: &SpecialForm<'h>,
    ) -> Result<Parameter, Fault> {
        if expander.scopes.bound_at(self.identifier.value, expander.scopes.level()).is_some() {
            return Err(form.error(self.identifier, &format!("duplicate name {}", self.name)));
        }
        Ok(self.rebind(expander))
    }

    pub fn rebind(self, expander: &mut Expander<'_, 'h>) -> Parameter {
        let (variable, level) = (expander.variable(self.name), expander.scopes.level());
        expander.scopes.bind(self.identifier.value, level, Meaning::Variable(variable));
        Parameter { variable, declared: self.declared }
    }
}

fn passing(declaration: Syntax<'_>) -> Option<Passing> {
    match declaration.name()?.name() {
        "strict" => Some(Passing::Strict),
        "lazy" => Some(Passing::ByName),
        "lazy-memo" => Some(Passing::Memoized),
        _ => None,
    }
}

/// A parameter list.
pub struct Formals<'h> {
    required: Vec<Formal<'h>>,
    rest: Option<Formal<'h>>,
    written: Value<'h>,
}

impl<'h> Formals<'h> {
    pub fn parse(form: &SpecialForm<'h>, syntax: Syntax<'h>) -> Result<Self, Fault> {
        let (required, tail) = syntax.spine()?;
        let required = required.into_iter().map(|formal| Formal::parse(form, formal));
        let required = required.collect::<Result<_, _>>()?;
        let rest = (!tail.is_nil()).then(|| Formal::parse(form, tail)).transpose()?;
        Ok(Self { required, rest, written: syntax.value })
    }

    pub fn of(expander: &Expander<'_, 'h>, required: Vec<Formal<'h>>) -> Self {
        let written = expander.heap.list(required.iter().map(|formal| formal.identifier.value));
        Self { required, rest: None, written }
    }

    /// Gives `passing` to each parameter that has no declaration of its own.
    pub fn declared(mut self, passing: Option<Passing>) -> Self {
        for formal in self.required.iter_mut().chain(&mut self.rest) {
            formal.declared = formal.declared.or(passing);
        }
        self
    }

    pub fn all(&self) -> impl Iterator<Item = &Formal<'h>> {
        self.required.iter().chain(&self.rest)
    }
}

/// A lambda whose body is built with the parameters in scope. It prints with `source` as its body.
pub fn lambda_around<'a, 'h>(
    expander: &mut Expander<'a, 'h>,
    form: &SpecialForm<'h>,
    formals: &Formals<'h>,
    source: &[Syntax<'h>],
    body: impl FnOnce(&mut Expander<'a, 'h>) -> Expanded,
) -> Expanded {
    expander.scopes.open();
    let required = formals.required.iter().map(|formal| formal.bind(expander, form));
    let required = required.collect::<Result<_, _>>()?;
    let rest = formals.rest.map(|formal| formal.bind(expander, form)).transpose()?;
    expander.procedures += 1;
    let body = body(expander)?;
    expander.procedures -= 1;
    expander.scopes.close();
    let parameters = expander.plain(formals.written);
    let source = expander.plain(expander.heap.list(source.iter().map(|syntax| syntax.value)));
    let may_make_pairs = !expander.is_lazy_racket();
    let procedure =
        Procedure { required, rest, body, name: None, may_make_pairs, parameters, source };
    Ok(expander.add(Kind::Lambda(Box::new(procedure)), form.span))
}

/// A lambda that a form makes up, and that no one wrote.
pub fn generated<'h>(
    expander: &mut Expander<'_, 'h>,
    required: Vec<Parameter>,
    body: ExpressionId,
    span: Span,
) -> ExpressionId {
    let names = required.iter().map(|parameter| expander.core[parameter.variable].name.into());
    let parameters = expander.heap.list(names);
    let source = expander.heap.list([expander.heap.symbol("...").into()]);
    let procedure = Procedure {
        required,
        rest: None,
        body,
        name: None,
        may_make_pairs: false,
        parameters,
        source,
    };
    expander.add(Kind::Lambda(Box::new(procedure)), span)
}

fn lambda<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    passing: Option<Passing>,
) -> Expanded {
    let (formals, body) = form.header_and_body()?;
    let (formals, own_body) = expander.without_optional_parameters(formals, body)?;
    let formals = Formals::parse(form, formals)?.declared(passing);
    lambda_around(expander, form, &formals, body, |it| it.body(&own_body, form.span))
}

fn named_lambda<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let (header, body) = form.header_and_body()?;
    let (name, formals) =
        header.split().ok_or_else(|| form.error(header, "expected a list here"))?;
    let (formals, own_body) = expander.without_optional_parameters(formals, body)?;
    let (name, formals) = (form.name(name)?, Formals::parse(form, formals)?);
    let lambda = lambda_around(expander, form, &formals, body, |it| it.body(&own_body, form.span))?;
    expander.name_lambda(lambda, name);
    Ok(lambda)
}
