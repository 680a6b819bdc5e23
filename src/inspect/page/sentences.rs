//! The wording of the steps.

use super::promises::opened;
use super::view::PageView;
use crate::base::source::{Span, quote, shorten};
use crate::eval::Scene;
use crate::heap::{Closure, Heap, Shape, Value};
use crate::inspect::phrases;
use crate::runtime::Runtime;

const EXPRESSION_WIDTH: usize = 56;
const CODE_WIDTH: usize = 60;
const ELEMENTS_SHOWN: usize = 8;
pub const ARGUMENTS_SHOWN: usize = 6;

/// Sets code apart in a sentence. No code contains it, as [`shorten`] drops control characters.
pub const CODE_MARK: char = '\u{1}';

/// Marks a part of a sentence as code.
pub fn code(text: &str) -> String {
    format!("{CODE_MARK}{}{CODE_MARK}", shorten(text, CODE_WIDTH))
}

pub fn expression(runtime: &Runtime, span: Span) -> String {
    code(&quote(span, &runtime.sources, EXPRESSION_WIDTH))
}

/// What is computed of a value. A stream of promises is written as a lazy list is.
pub fn value_text<'h>(view: &PageView, heap: Heap<'h>, value: Value<'h>) -> String {
    let text = |value| phrases::value(value, &|thunk| view.forcings.number(heap, thunk));
    let as_stream = |value: Value<'h>| {
        let pair = value.computed()?.as_pair()?;
        pair.cdr().computed()?.as_promise().map(|_| pair)
    };
    let (mut elements, mut rest) = (Vec::new(), opened(value));
    while let Some(pair) = as_stream(rest) {
        if elements.len() == ELEMENTS_SHOWN {
            return format!("({} ...)", elements.join(" "));
        }
        elements.push(text(pair.car()));
        rest = opened(pair.cdr());
    }
    match elements.join(" ") {
        _ if elements.is_empty() => text(rest),
        all if rest.computed() == Some(Value::NIL) => format!("({all})"),
        all => format!("({all} . {})", text(rest)),
    }
}

/// `frame` is the name of the frame that the call makes, if it makes one.
pub fn call<'h>(
    view: &PageView,
    scene: &Scene<'_, 'h>,
    closure: Closure<'h>,
    start: usize,
    frame: Option<String>,
) -> String {
    let is_named = frame.is_some() || closure.lambda().span.is_user();
    let bindings: Vec<_> = phrases::bindings(scene, closure, start).take(ARGUMENTS_SHOWN).collect();
    let arguments = bindings.iter().map(|(name, value)| match name {
        Some(name) if is_named => {
            code(&format!("{name} = {}", value_text(view, scene.heap, *value)))
        }
        _ => code(&value_text(view, scene.heap, *value)),
    });
    let name = code(&phrases::procedure_name(closure));
    let waits = bindings.iter().any(|(_, value)| value.computed().is_none());
    let ending = match (frame, closure.lambda().shape) {
        (Some(frame), _) => format!(", in the new frame {frame}."),
        (_, Shape::Constructor) if waits => ". It makes a pair without forcing either half.".into(),
        _ => ".".into(),
    };
    format!("Apply {name}{}{ending}", listed(arguments.collect(), scene, start))
}

pub fn primitive_call(view: &PageView, scene: &Scene<'_, '_>, name: &str, start: usize) -> String {
    let arguments = scene.control.values[start + 1..].iter().take(ARGUMENTS_SHOWN);
    let arguments = arguments.map(|value| code(&value_text(view, scene.heap, *value))).collect();
    let name = code(name.trim_start_matches('%'));
    format!("Apply the primitive {name}{}.", listed(arguments, scene, start))
}

/// The arguments of the call at `start`, of which `shown` are the first.
fn listed(shown: Vec<String>, scene: &Scene<'_, '_>, start: usize) -> String {
    match shown.split_last() {
        None => String::new(),
        _ if start + 1 + shown.len() < scene.control.values.len() => {
            format!(" to {} and more", shown.join(", "))
        }
        Some((only, [])) => format!(" to {only}"),
        Some((last, others)) => format!(" to {} and {last}", others.join(", ")),
    }
}

/// A value that is stored or handed on as it is.
pub fn unforced<'h>(view: &PageView, heap: Heap<'h>, value: Value<'h>) -> String {
    let remark = if opened(value).computed().is_none() { ", without forcing it" } else { "" };
    format!("{}{remark}", code(&value_text(view, heap, value)))
}
