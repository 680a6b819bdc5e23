//! The forms that choose. All but `and` become one flat core `Cond`.

use super::{Special, SpecialForm, misplaced};
use crate::base::source::Span;
use crate::compile::expand::core::{Clause, Consequent, ExpressionId, Kind, VariableId};
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::{Expanded, Expander};
use crate::fault::Fault;
use crate::heap::Value;

pub const FORMS: &[Special] = &[
    Special {
        name: "if",
        usage: "(if test consequent alternative)",
        help: "Forces the test and evaluates one branch. A missing alternative gives #f.",
        expand: if_form,
    },
    Special {
        name: "cond",
        usage: "(cond (test expression ...) ... (else expression ...))",
        help: "Evaluates the first clause whose test is true, or gives #f.",
        expand: cond,
    },
    Special {
        name: "case",
        usage: "(case key ((datum ...) expression ...) ... (else expression ...))",
        help: "Evaluates the first clause that lists the key's value, or gives #f.",
        expand: case,
    },
    Special {
        name: "and",
        usage: "(and expression ...)",
        help: "#f as soon as an expression is false, or else the last one, not forced.",
        expand: and,
    },
    Special {
        name: "or",
        usage: "(or expression ...)",
        help: "The first true value, or else the last expression, not forced.",
        expand: or,
    },
    Special {
        name: "when",
        usage: "(when test expression ...)",
        help: "Evaluates the expressions if the test is true.",
        expand: |expander, form| one_armed(expander, form, true),
    },
    Special {
        name: "unless",
        usage: "(unless test expression ...)",
        help: "Evaluates the expressions if the test is false.",
        expand: |expander, form| one_armed(expander, form, false),
    },
    Special {
        name: "else",
        usage: "(cond (test expression ...) ... (else expression ...))",
        help: "Starts the last clause of cond, case, guard or cond-expand, which always applies.",
        expand: misplaced,
    },
    Special {
        name: "=>",
        usage: "(cond (test => procedure) ...)",
        help: "In a clause of cond or case, passes the value that was tested to a procedure.",
        expand: misplaced,
    },
];

fn if_form<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let (test, consequent, alternative) = match form.operands[..] {
        [test, consequent] => (test, consequent, Syntax::new(expander.nothing_chosen(), form.span)),
        [test, consequent, alternative] => (test, consequent, alternative),
        _ => return Err(form.malformed()),
    };
    let test = expander.expression(test)?;
    let consequent = expander.expression(consequent)?;
    let alternative = expander.expression(alternative)?;
    Ok(expander.branch(test, consequent, alternative, form.span))
}

fn one_armed<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    wanted: bool,
) -> Expanded {
    let (test, body) = form.header_and_body()?;
    let test = expander.expression(test)?;
    let body = expander.sequence(body, form.span)?;
    let nothing = expander.constant(Value::UNSPECIFIED, form.span);
    let (consequent, alternative) = if wanted { (body, nothing) } else { (nothing, body) };
    Ok(expander.branch(test, consequent, alternative, form.span))
}

fn and<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let parts = expander.expressions(&form.operands)?;
    let kind = if parts.is_empty() { Kind::Constant(Value::TRUE) } else { Kind::And(parts) };
    Ok(expander.add(kind, form.span))
}

fn or<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let parts = expander.expressions(&form.operands)?;
    Ok(any(expander, parts, form.span))
}

fn any(expander: &mut Expander<'_, '_>, mut tests: Vec<ExpressionId>, span: Span) -> ExpressionId {
    let last = tests.pop();
    let clauses = tests.into_iter().map(|test| Clause { test, consequent: Consequent::Test });
    let last = last.unwrap_or_else(|| expander.constant(Value::FALSE, span));
    choice(expander, clauses.collect(), Some(last), span)
}

fn choice(
    expander: &mut Expander<'_, '_>,
    clauses: Vec<Clause>,
    otherwise: Option<ExpressionId>,
    span: Span,
) -> ExpressionId {
    let otherwise = otherwise.unwrap_or_else(|| expander.constant(expander.nothing_chosen(), span));
    if clauses.is_empty() {
        otherwise
    } else {
        expander.add(Kind::Cond { clauses, otherwise }, span)
    }
}

/// The test of a clause, or `None` for `else`, and what follows it.
pub fn split_clause<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    clause: Syntax<'h>,
    is_last: bool,
) -> Result<(Option<Syntax<'h>>, Vec<Syntax<'h>>), Fault> {
    let Some((test, body)) = clause.split() else {
        return Err(form.error(clause, "a clause is a list that starts with a test"));
    };
    let is_else = expander.is_word(test, "else");
    if is_else && !is_last {
        return Err(form.error(clause, "the else clause must be the last"));
    }
    Ok(((!is_else).then_some(test), form.list(body)?))
}

fn cond<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let (mut clauses, mut otherwise) = (Vec::new(), None);
    for (index, &clause) in form.operands.iter().enumerate() {
        let (test, body) = split_clause(expander, form, clause, index + 1 == form.operands.len())?;
        let Some(test) = test else {
            if body.first().is_none_or(|first| expander.is_word(*first, "=>")) {
                return Err(form.error(clause, "else needs an expression after it"));
            }
            otherwise = Some(expander.sequence(&body, clause.span)?);
            break;
        };
        let test = expander.expression(test)?;
        let consequent = match body.first() {
            None => Consequent::Test,
            Some(first) if expander.is_word(*first, "=>") => {
                let value = expander.temporary("value").variable;
                Consequent::Receive(value, receive(expander, form, clause, &body, value)?)
            }
            Some(_) => Consequent::Body(expander.sequence(&body, clause.span)?),
        };
        clauses.push(Clause { test, consequent });
    }
    Ok(choice(expander, clauses, otherwise, form.span))
}

/// The call that a clause's `=> procedure` stands for.
fn receive<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    clause: Syntax<'h>,
    body: &[Syntax<'h>],
    value: VariableId,
) -> Expanded {
    let [_, receiver] = body else {
        return Err(form.error(clause, "one procedure must follow =>"));
    };
    let operator = expander.expression(*receiver)?;
    let operands = vec![expander.local(value, clause.span)];
    Ok(expander.add(Kind::Call { operator, operands }, clause.span))
}

fn case<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let [subject, written @ ..] = &form.operands[..] else { return Err(form.malformed()) };
    let subject = expander.expression(*subject)?;
    let key = expander.temporary("key");
    let (mut clauses, mut otherwise) = (Vec::new(), None);
    for (index, &clause) in written.iter().enumerate() {
        let (data, body) = split_clause(expander, form, clause, index + 1 == written.len())?;
        let data = data.map(|data| form.list(data)).transpose()?;
        let body = match body.first() {
            None => return Err(form.error(clause, "this clause has no expression")),
            Some(first) if expander.is_word(*first, "=>") => {
                receive(expander, form, clause, &body, key.variable)?
            }
            Some(_) => expander.sequence(&body, clause.span)?,
        };
        let Some(data) = data else {
            otherwise = Some(body);
            break;
        };
        expander.spend(data.len())?;
        let tests = data.into_iter().map(|datum| {
            let operands = vec![expander.local(key.variable, datum.span), expander.quoted(datum)];
            expander.call_library("eq?", operands, datum.span)
        });
        let tests = tests.collect();
        let test = any(expander, tests, clause.span);
        clauses.push(Clause { test, consequent: Consequent::Body(body) });
    }
    let body = choice(expander, clauses, otherwise, form.span);
    Ok(expander.let_one((key, subject), body, form.span))
}
