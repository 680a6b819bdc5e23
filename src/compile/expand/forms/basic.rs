//! Quotation, assignment, sequence and promises.

use super::{Special, SpecialForm};
use crate::compile::expand::core::Kind;
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::{Expanded, Expander};
use crate::fault::Fault;

pub const FORMS: &[Special] = &[
    Special {
        name: "quote",
        usage: "(quote datum)",
        help: "The datum itself, not evaluated. Also written 'datum.",
        expand: quote,
    },
    Special {
        name: "set!",
        usage: "(set! name expression)",
        help: "Gives a variable a new value, which is evaluated but not forced.",
        expand: assign,
    },
    Special {
        name: "make-unbound!",
        usage: "(make-unbound! name)",
        help: "Takes the value from the nearest binding of a name, which becomes unbound.",
        expand: unbind,
    },
    Special {
        name: "begin",
        usage: "(begin expression ...)",
        help: "Evaluates the expressions in turn and gives the value of the last.",
        expand: begin,
    },
    Special {
        name: "delay",
        usage: "(delay expression)",
        help: "A promise to evaluate the expression when force asks for it.",
        expand: |expander, form| delay(expander, form, false),
    },
    Special {
        name: "delay-force",
        usage: "(delay-force expression)",
        help: "Like delay, for an expression that gives a promise. A chain of them takes no stack.",
        expand: |expander, form| delay(expander, form, true),
    },
];

fn quote<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let [datum] = form.operands[..] else { return Err(form.malformed()) };
    // A comma that is meant as an unquote has no space after it.
    let is_separator = |part: &Syntax<'h>| {
        let text = expander.sources.text(part.span).strip_prefix(',');
        text.is_some_and(|rest| part.span.is_user() && rest.starts_with(char::is_whitespace))
    };
    if let Some(comma) =
        datum.spine().ok().and_then(|(parts, _)| parts.into_iter().find(is_separator))
    {
        let warning = Fault::syntax("This comma puts (unquote ...) into the list", comma.span);
        expander.warnings.push(warning.help("only spaces go between elements, as in '(1 2 3)"));
    }
    let datum = expander.with_shared_strings(datum);
    let datum = expander.plain(datum);
    Ok(expander.constant(datum, form.span))
}

fn assign<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let [name, value] = form.operands[..] else { return Err(form.malformed()) };
    form.name(name)?;
    let value = expander.expression(value)?;
    let assignment = expander.use_variable(name, form.span, |it| Kind::Assign(it, value))?;
    Ok(expander.finish_assignment(assignment, form.span))
}

fn unbind<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let [name] = form.operands[..] else { return Err(form.malformed()) };
    form.name(name)?;
    expander.use_variable(name, form.span, Kind::Unbind)
}

fn begin<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    expander.sequence(&form.operands, form.span)
}

fn delay<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>, chained: bool) -> Expanded {
    let [expression] = form.operands[..] else { return Err(form.malformed()) };
    let expression = expander.expression(expression)?;
    Ok(expander.add(Kind::Delay { chained, expression }, form.span))
}
