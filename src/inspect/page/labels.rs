//! The code in a box. A thunk of the library's is written in the program's terms: `(+ 2 #7)` for
//! `(f head other-head)`, and `rest of map` for the next turn of a loop.

use rustc_hash::FxHashMap;

use super::captures::{self, Variables};
use super::diagram::{LABEL_WIDTH, MOST_SLOTS};
use crate::base::source::{SourceMap, Span, definition_around, keyword_at, quote, shorten};
use crate::datum::printer;
use crate::datum::reader::lexer::{Lexer, Token};
use crate::eval::Scene;
use crate::heap::{Closure, Heap, NodeKind, State, Thunk, Value};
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
        let text = |value| operand(value, sources, &|thunk| forcings.number(heap, thunk));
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
pub fn stood_for(thunk: Thunk<'_>) -> Thunk<'_> {
    let thunks = chain(thunk.into()).map_while(Value::as_thunk);
    thunks.take_while(|it| phrases::origin(*it).is_library()).last().unwrap_or(thunk)
}

/// The value, and then for as long as that only delays a variable of the library's, what it holds.
fn chain(value: Value<'_>) -> impl Iterator<Item = Value<'_>> {
    let links = std::iter::successors(Some(value), |value| match value.as_thunk()?.state() {
        State::Delayed(operand, [only]) if operand.body.span.is_library() => {
            matches!(operand.body.kind, NodeKind::Local(_)).then(|| only.get())
        }
        _ => None,
    });
    links.take(LONGEST_CHAIN)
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

/// [`Forcings::need`], with a loop of the library's named by the procedure that it is in.
pub fn need(forcings: &Forcings, scene: &Scene<'_, '_>) -> (String, Span) {
    let ((need, cause), sources) = (forcings.need(scene), &scene.runtime.sources);
    let library = sources.source_of(cause).filter(|_| cause.is_library());
    let by = need.strip_prefix("needed by ").zip(library);
    match by.is_some_and(|(name, source)| source.text.contains(&format!("(let {name} ("))) {
        true => (format!("needed by {}", owner(cause, sources)), cause),
        false => (need, cause),
    }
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

fn operand<'h>(
    held: Value<'h>,
    sources: &SourceMap,
    number: &dyn Fn(Thunk<'h>) -> Option<u64>,
) -> String {
    let value = chain(held).last().unwrap_or(held);
    let Some(actual) = value.computed() else {
        let origin = value.as_thunk().map(phrases::origin).filter(|it| it.is_user());
        let word = origin.map(|it| sources.text(it)).filter(|it| !it.contains(['(', '[']));
        let numbered = chain(held).find(|it| it.as_thunk().and_then(number).is_some());
        return word.map_or_else(|| phrases::value(numbered.unwrap_or(held), number), Into::into);
    };
    if actual.as_pair().is_some() {
        "(…)".into()
    } else if let Some(closure) = actual.as_closure() {
        phrases::procedure_name(closure)
    } else if let Some(primitive) = actual.as_primitive() {
        primitive.name.name().trim_start_matches('%').into()
    } else {
        phrases::value(actual, number)
    }
}

/// A procedure's first expression, with `'a` for `(quote a)` and so on.
pub fn start_of_body(closure: Closure<'_>) -> String {
    const MARKS: [(&str, &str); 4] =
        [("(quote ", "'"), ("(quasiquote ", "`"), ("(unquote ", ","), ("(unquote-splicing ", ",@")];
    let body = closure.lambda().source;
    let long = printer::peek(body.as_pair().map_or(body, |pair| pair.car()), 2 * MOST_SLOTS);
    let (mut lexer, mut short, mut copied) = (Lexer::new(&long, 0, false), String::new(), 0);
    // For each open bracket, whether a mark has replaced it.
    let mut open = Vec::new();
    while let Some(token) = lexer.next_token().transpose() {
        let Ok((token, span)) = token else { continue };
        let at = span.start as usize;
        let replaced = match token {
            Token::Open(_) | Token::VectorOpen | Token::BytevectorOpen => {
                let mark = MARKS.into_iter().find(|(name, _)| long[at..].starts_with(name));
                open.push(mark.is_some());
                mark
            }
            Token::Close(_) => (open.pop() == Some(true)).then_some((")", "")),
            _ => None,
        };
        if let Some((old, new)) = replaced {
            short.extend([&long[copied..at], new]);
            copied = at + old.len();
        }
    }
    short + &long[copied..]
}
