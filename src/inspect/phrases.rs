//! The wording that the tools share: of values, calls and counts.

use crate::base::source::{SourceMap, Span, keyword_at, shorten};
use crate::datum::printer;
use crate::eval::Scene;
use crate::heap::{Closure, Code, Lambda, NodeKind, Operation, Shape, Task, Thunk, Value};

/// How much of a value is shown.
const ELEMENTS: usize = 8;
const WIDTH: usize = 56;

/// Where a thunk's expression is written. One that has its value no longer knows.
pub fn origin(thunk: Thunk<'_>) -> Span {
    thunk.operand().map_or(Span::NONE, |operand| operand.body.span)
}

/// What is computed of a value. An unforced thunk shows as its number, or as `_` if it has none.
pub fn value<'h>(value: Value<'h>, number: &dyn Fn(Thunk<'h>) -> Option<u64>) -> String {
    if value == Value::UNSPECIFIED {
        return "no value".into();
    }
    let name = |thunk| number(thunk).map_or("_".into(), |number| format!("#{number}"));
    shorten(&printer::peek_with(value, ELEMENTS, &name), WIDTH)
}

pub fn procedure_name(closure: Closure<'_>) -> String {
    closure.lambda().name.map_or("lambda".into(), |name| name.name().trim_start_matches('%').into())
}

/// Whether a call only runs a part of a form such as `guard`, which a macro has wrapped in a lambda.
pub fn is_made_up(lambda: &Lambda<'_>, site: Code<'_>, sources: &SourceMap) -> bool {
    let keyword = keyword_at(lambda.span, sources);
    let is_written = matches!(keyword, "lambda" | "λ" | "define");
    // The clauses of a guard are called from wherever something is raised.
    let is_own_call = site.span == lambda.span || !site.span.is_user() || keyword == "guard";
    lambda.span.is_user() && lambda.name.is_none() && !is_written && is_own_call
}

/// Whether a procedure is `cons`, under any strategy and any name.
pub fn makes_a_pair(procedure: Value<'_>) -> bool {
    procedure.as_closure().is_some_and(|it| it.lambda().shape == Shape::Constructor)
        || procedure.as_primitive().is_some_and(|it| it.operation == Operation::Cons)
}

/// The number of frames that will lie under a call into the library. It replaces the frame of any
/// earlier one that it is a tail call of.
pub fn height_of_library_call(scene: &Scene<'_, '_>) -> usize {
    let frames = &scene.control.frames;
    frames.len() - usize::from(frames.last().is_some_and(|it| matches!(it.task, Task::Library(_))))
}

/// The arguments of the call that lies at `start`, each with its parameter's name. Those of a
/// rest parameter, and any surplus, have none.
pub fn bindings<'h>(
    scene: &Scene<'_, 'h>,
    closure: Closure<'h>,
    start: usize,
) -> impl Iterator<Item = (Option<String>, Value<'h>)> {
    let mut parameters = closure.lambda().parameters;
    scene.control.values[start + 1..].iter().map(move |argument| {
        let name = parameters.as_pair().map(|pair| {
            parameters = pair.cdr();
            // A parameter may be written with its way of passing: `(x lazy)`.
            printer::peek(pair.car().as_pair().map_or(pair.car(), |it| it.car()), 1)
        });
        (name, *argument)
    })
}

/// Whether an assignment only gives a name to a procedure, which its text says well enough.
pub fn defines_procedure(exp: Code<'_>) -> bool {
    matches!(exp.kind, NodeKind::Assign { value, .. } if matches!(value.kind, NodeKind::Lambda(_)))
        && is_definition(exp)
}

pub fn is_definition(exp: Code<'_>) -> bool {
    matches!(exp.kind, NodeKind::Assign { defines: true, .. })
}

/// A count with its thousands set apart: 1,000,000.
pub fn count(count: u64) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", self::count(count / 1000), count % 1000),
    }
}

/// A count and its noun: 1 call, 2 calls.
pub fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", count(number), if number == 1 { "" } else { "s" })
}
