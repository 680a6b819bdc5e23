//! Advice on the mistakes that beginners make, from the text around a fault.

use crate::base::source::{Span, quote};
use crate::compile::expand::Syntax;
use crate::datum::reader::Reader;
use crate::datum::reader::lexer::{Lexer, Token};
use crate::fault::{Fault, FaultKind};
use crate::heap::Heap;
use crate::runtime::Runtime;

const COMMAS: &str = "only spaces go between elements, as in (list 1 2 3); leave out the comma";

const OPERATORS: [&str; 9] = ["+", "-", "*", "/", "=", "<", ">", "<=", ">="];
/// How many of the forms around a fault are searched for a `let`.
const FORMS_SEARCHED: usize = 20;

pub fn hint(runtime: &Runtime, fault: &Fault) -> Option<String> {
    let text = runtime.sources.text(Some(fault.span).filter(|span| span.is_user())?);
    let is_misapplied = fault.message.starts_with("Not a procedure:")
        || fault.message.contains("arguments: a pair takes");
    runtime.memory.with(|heap| match &fault.unbound {
        Some(name) => let_hint(heap, runtime, name, fault.span)
            .or_else(|| run_together(runtime, name, fault.span))
            .or_else(|| bare_command(name)),
        None if is_misapplied => operator_hint(heap, runtime, fault.span),
        None => (fault.kind == FaultKind::Syntax
            && text.starts_with(',')
            && !text.starts_with(",@")
            && follows_an_element(runtime, fault.span))
        .then(|| COMMAS.into()),
    })
}

/// For an unbound name, if the fault lies at an assignment to it.
pub fn on_assignment(runtime: &Runtime, name: &str, span: Span) -> Option<String> {
    let form =
        runtime.memory.with(|heap| Some(form_at(heap, runtime, span)?.first()?.is_named("set!")));
    form?.then(|| format!("`set!` changes a variable that exists; first write (define {name} ...)"))
}

fn follows_an_element(runtime: &Runtime, span: Span) -> bool {
    let before =
        runtime.sources.text(Span { start: span.start.saturating_sub(1), end: span.start });
    let after = runtime.sources.text(span).get(1..).unwrap_or_default();
    after.starts_with(char::is_whitespace)
        || before.starts_with(|c: char| !c.is_whitespace() && c != '(')
}

fn bare_command(name: &str) -> Option<String> {
    match name {
        "help" | "?" => Some("in the REPL, write :help; at the shell, write leval --help".into()),
        "quit" | "bye" => Some("to leave, write (exit), or :quit in the REPL".into()),
        "try-again" => {
            Some("`try-again` is for the REPL of `--lang sicp`; in a file, write (amb)".into())
        }
        _ => None,
    }
}

/// The elements of the list that starts at `start`.
fn form_at<'h>(heap: Heap<'h>, runtime: &Runtime, start: Span) -> Option<Vec<Syntax<'h>>> {
    let source = runtime.sources.source_of(start)?;
    let text = source.text.get((start.start - source.start) as usize..)?;
    let (datum, span) =
        Reader::new(text, start.start, false).with_braces(true).read(heap).ok()??;
    Some(Syntax::new(datum, span).spine().ok()?.0)
}

fn operator_hint(heap: Heap<'_>, runtime: &Runtime, call: Span) -> Option<String> {
    let (parts, sources) = (form_at(heap, runtime, call)?, &runtime.sources);
    if let [left, middle, right, more @ ..] = &parts[..]
        && let Some(operator) = OPERATORS.iter().find(|it| middle.is_named(it))
    {
        let [left, right] = [left, right].map(|it| quote(it.span, sources, 20));
        let example = if more.is_empty() { "write" } else { "each operation is like" };
        return Some(format!("the operator comes first: {example} ({operator} {left} {right})"));
    }
    let (name, compiler) = (parts.first()?.name()?, &runtime.compiler);
    let outer = compiler.user(heap).value(heap, name).and_then(|value| value.computed());
    let is_hidden = outer.is_some_and(|it| it.is_procedure()) || compiler.is_built_in(name.name());
    (is_hidden && !compiler.is_keyword(name.name())).then(|| {
        format!("here `{name}` is a variable of yours, which hides the procedure `{name}`; give it another name")
    })
}

/// For a name that a `let` uses in one of its own bindings.
fn let_hint(heap: Heap<'_>, runtime: &Runtime, name: &str, used: Span) -> Option<String> {
    let source = runtime.sources.source_of(used)?;
    let before = source.text.get(..(used.start - source.start) as usize)?;
    let (mut lexer, mut open) = (Lexer::new(before, source.start, false), Vec::new());
    while let Some(token) = lexer.next_token().transpose() {
        match token {
            Ok((Token::Open(_) | Token::VectorOpen | Token::BytevectorOpen, span)) => {
                open.push(span)
            }
            Ok((Token::Close(_), _)) => _ = open.pop(),
            _ => {}
        }
    }
    open.into_iter().rev().take(FORMS_SEARCHED).find_map(|start| {
        let parts = form_at(heap, runtime, start)?;
        let keyword = ["let", "let*"].into_iter().find(|it| parts.first().is_some_and(|head| head.is_named(it)))?;
        let bindings = parts.iter().skip(1).find(|part| part.name().is_none())?.spine().ok()?.0;
        let user = bindings.iter().position(|it| it.span.start <= used.start && used.end <= it.span.end)?;
        let binds = |binding: &Syntax<'_>| binding.split().is_some_and(|(it, _)| it.is_named(name));
        Some(match bindings.iter().position(binds)? {
            binder if binder < user => {
                format!("a `let` binds `{name}` only for its body; write `let*`, so that each binding sees those before it")
            }
            _ => format!("a `{keyword}` binds `{name}` only after this; write `letrec`, or use `define`"),
        })
    })
}

/// For `n-1` and the like, where the program uses `n` too.
fn run_together(runtime: &Runtime, name: &str, used: Span) -> Option<String> {
    let text = &runtime.sources.source_of(used)?.text;
    let is_operand = |part: &str| {
        let mut words = text.split(|c: char| c.is_whitespace() || "()[]'".contains(c));
        let is_number =
            part.starts_with(|c: char| c.is_ascii_digit()) && part.parse::<f64>().is_ok();
        is_number
            || part.starts_with(char::is_alphabetic)
                && (part.len() == 1 || words.any(|it| it == part))
    };
    name.match_indices(['+', '-', '*', '/']).find_map(|(at, operator)| {
        let (left, right) = (&name[..at], &name[at + 1..]);
        // `sum-list` is more likely a name that is still to be defined.
        let is_sum = operator != "-" || right.len() == 1 || right.parse::<f64>().is_ok();
        let call = match left {
            "" if operator == "-" && is_operand(right) => format!("(- {right})"),
            _ if is_sum && is_operand(left) && is_operand(right) => {
                format!("({operator} {left} {right})")
            }
            _ => return None,
        };
        Some(format!("`{name}` is one name; for the arithmetic, write {call}"))
    })
}
