//! The text of a thunk. One of the library's is written in the program's terms: `(+ 2 #7)` for
//! `(f head other-head)`, and `rest of map` for the next turn of a loop.

use rustc_hash::FxHashMap;

use super::captures::{self, Variables};
use super::diagram::LABEL_WIDTH;
use crate::base::source::{SourceMap, Span, definition_around, keyword_at, quote, shorten};
use crate::heap::{Heap, NodeKind, State, Thunk, Value};
use crate::inspect::forcings::{Forcings, Numbered};
use crate::inspect::phrases;

const LONGEST_CHAIN: usize = 8;

/// The latest text of each of the library's thunks, as one that runs has let go of its variables.
#[derive(Default)]
pub struct Labels(FxHashMap<u64, String>);

impl Labels {
    pub fn of<'h>(
        &mut self,
        heap: Heap<'h>,
        thunk: Thunk<'h>,
        Numbered { number, origin, .. }: Numbered,
        forcings: &Forcings,
        sources: &SourceMap,
    ) -> String {
        if !origin.is_library() {
            return quote(origin, sources, LABEL_WIDTH);
        }
        let variables = captures::of_thunk(stood_for(thunk), sources);
        if let Some(earlier) = self.0.get(&number).filter(|_| variables.is_empty()) {
            return earlier.clone();
        }
        let owner = owner(origin, sources);
        let text = |value| operand(value, &|thunk| forcings.number(heap, thunk));
        let label = match keyword_at(origin, sources) {
            operator if operator == owner || is_loop(operator, &variables) => None,
            _ => filled_in(sources.text(origin), &variables, text),
        };
        let label = shorten(&label.unwrap_or_else(|| format!("rest of {owner}")), LABEL_WIDTH);
        self.0.insert(number, label.clone());
        label
    }
}

/// The library often delays a variable that holds another of its thunks. That one says more.
pub fn stood_for(mut thunk: Thunk<'_>) -> Thunk<'_> {
    for _ in 0..LONGEST_CHAIN {
        if let State::Delayed(operand, [only]) = thunk.state()
            && matches!(operand.body.kind, NodeKind::Local(_))
            && let Some(inner) = only.get().as_thunk()
            && [thunk, inner].into_iter().all(|it| phrases::origin(it).is_library())
        {
            thunk = inner;
        }
    }
    thunk
}

/// The public procedure whose work `span` does. A private one has its name, or comes after it.
fn owner(span: Span, sources: &SourceMap) -> &str {
    let (Some(source), Some(name)) = (sources.source_of(span), definition_around(span, sources))
    else {
        return "the library";
    };
    let public = name.trim_start_matches('%');
    if public == name || source.text.contains(&format!(" ({public} ")) {
        return public;
    }
    let before = source.text[..(span.start - source.start) as usize].rmatch_indices("\n(define");
    let places = before.map(|(at, _)| source.start + at as u32);
    let mut earlier =
        places.filter_map(|at| definition_around(Span { start: at, end: at }, sources));
    earlier.find(|it| !it.starts_with('%')).unwrap_or(public)
}

/// Whether a variable holds the library's local procedure of that very name.
fn is_loop(name: &str, variables: &Variables<'_>) -> bool {
    let held =
        variables.iter().find(|it| it.0 == name).and_then(|it| it.1.computed()?.as_closure());
    held.is_some_and(|it| it.lambda().span.is_library() && phrases::procedure_name(it) == name)
}

/// A variable or a call with no call inside it, with values in place of the variables.
fn filled_in<'h>(
    expression: &str,
    variables: &Variables<'h>,
    text: impl Fn(Value<'h>) -> String,
) -> Option<String> {
    let call = expression.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
    let words = call.unwrap_or(expression).split_whitespace().enumerate().map(|(index, word)| {
        let is_operator = index == 0 && call.is_some() && !word.contains(['%', '(']);
        let is_literal = word == "'()" || word.starts_with('#') || word.parse::<f64>().is_ok();
        match variables.iter().find(|(name, _)| name == word) {
            Some((_, value)) => Some(text(*value)),
            None => (is_operator || is_literal).then(|| word.into()),
        }
    });
    let words = words.collect::<Option<Vec<_>>>()?.join(" ");
    Some(if call.is_some() { format!("({words})") } else { words })
}

fn operand<'h>(value: Value<'h>, number: &dyn Fn(Thunk<'h>) -> Option<u64>) -> String {
    match value.computed() {
        Some(actual) if actual.as_pair().is_some() => "(…)".into(),
        Some(actual) if let Some(closure) = actual.as_closure() => phrases::procedure_name(closure),
        Some(actual) if let Some(primitive) = actual.as_primitive() => {
            primitive.name.name().trim_start_matches('%').into()
        }
        _ => phrases::value(value, number),
    }
}
