//! The procedures that print a value, forcing it as they go.

use std::cell::RefCell;

use super::output::{make_room, send, write_text};
use super::stepped;
use crate::datum::printer::{
    Draft, Labels, Progress, Stack, Stop, Style, Walk, has_parts, huge_number,
};
use crate::fault::Fault;
use crate::heap::{Builtin, Native, Value};
use crate::runtime::effects::{CONTROLS, USES_WORLD};
use crate::runtime::{Context, Primitive, Step};

pub const PRIMITIVES: &[Primitive] = &[
    stepped(
        "(display x [port])",
        "Prints x for people, each element as soon as it is forced.",
        USES_WORLD,
        display,
        step,
    ),
    stepped(
        "(write x [port])",
        "Prints x so that read gives it back, with labels for cycles.",
        USES_WORLD,
        |c| write(c, Some(Labels::Cycles)),
        step,
    ),
    stepped(
        "(write-shared x [port])",
        "Like write, with labels for all that appears twice.",
        USES_WORLD,
        |c| write(c, Some(Labels::Sharing)),
        step,
    ),
    stepped(
        "(write-simple x [port])",
        "Like write, with no labels: a cycle prints for ever.",
        USES_WORLD,
        |c| write(c, None),
        step,
    ),
    stepped(
        PRINT,
        "Prints at most limit elements of x, and gives the rest of its outermost list.",
        CONTROLS,
        print,
        step,
    ),
];

const PRINT: &str = "(%print x port limit [write?])";

/// Whether it is the one that prints the values of top-level forms.
pub fn is_top_level_printer(primitive: &Builtin<'_>) -> bool {
    primitive.name.name() == Primitive::name_in(PRINT)
}

/// How many pairs `write` forces in search of cycles, before it takes the list to be endless.
const LOOKAHEAD: usize = 1 << 17;

/// The room that a port in memory needs for one step.
const STEP_BYTES: usize = 1 << 14;

// The state, below the tasks of the walk.
const PORT: usize = 0;
const STYLE: usize = 1;
/// How many more elements may be shown, or `#f`.
const REMAINING: usize = 2;
const RESULT: usize = 3;
/// A [`Search`], or `#f` once the text goes straight to the port.
const SEARCH: usize = 4;
/// How many more pairs the search may force.
const LOOKAHEAD_LEFT: usize = 5;
/// Whether the top of the state was an unforced thunk when the last step ended.
const WAS_FORCING: usize = 6;
/// The first of the slots that say how far the draft had come when the last step ended.
const PROGRESS: usize = 7;
const TASKS: usize = PROGRESS + size_of::<Progress>() / size_of::<usize>();

/// The search for what needs a label, during which the text is held back. Continuations share it.
struct Search(RefCell<Draft>);

impl Native for Search {
    fn description(&self) -> &'static str {
        "draft"
    }

    fn owned_bytes(&self) -> usize {
        self.0.borrow().bytes()
    }
}

impl<'h> Stack<'h> for Context<'_, 'h> {
    fn push_task(&mut self, code: Value<'h>, value: Value<'h>) {
        self.push(code);
        self.push(value);
    }

    fn pop_task(&mut self) -> Option<(Value<'h>, Value<'h>)> {
        if self.argument_count() <= TASKS {
            return None;
        }
        let value = self.pop()?;
        Some((self.pop()?, value))
    }

    fn skipped(&mut self, tail: Value<'h>) {
        self.state()[RESULT] = tail;
    }
}

fn display<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    // Where pairs are lazy, a circular list is just one more infinite list.
    let labels = (!c.runtime.options.lazy_pairs()).then_some(Labels::Cycles);
    start(c, Style::Display, None, labels, 0)
}

fn write<'h>(c: &mut Context<'_, 'h>, labels: Option<Labels>) -> Result<Step<'h>, Fault> {
    start(c, Style::Portable, None, labels, LOOKAHEAD)
}

fn print<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    let style =
        if c.optional(3).is_some_and(Value::is_true) { Style::Write } else { Style::Display };
    start(c, style, Some(c.size(2)?), None, 0)
}

fn start<'h>(
    c: &mut Context<'_, 'h>,
    style: Style,
    limit: Option<usize>,
    labels: Option<Labels>,
    lookahead: usize,
) -> Result<Step<'h>, Fault> {
    let value = c.argument(0);
    let result = if limit.is_some() { Value::NIL } else { Value::UNSPECIFIED };
    if !has_parts(value) && huge_number(value).is_none() {
        let mut walk = Walk { mit: c.runtime.mit_notation(c.heap), ..Walk::new(style, 0) };
        walk.atom(value);
        return write_text(c, 1, &walk.text).map(|_| Step::Done(result));
    }
    let (port, remaining) =
        (c.output(1)?.1, limit.map_or(Value::FALSE, |limit| c.heap.count(limit)));
    let search = labels.map(|labels| c.heap.native(Search(Draft::new(labels).into())));
    let mut state = [0.into(); TASKS];
    state[PORT] = port;
    state[STYLE] = c.heap.count(style as usize);
    state[REMAINING] = remaining;
    state[RESULT] = result;
    state[SEARCH] = search.unwrap_or(Value::FALSE);
    state[LOOKAHEAD_LEFT] = c.heap.count(lookahead);
    state[WAS_FORCING] = Value::FALSE;
    c.set_state(&state);
    Walk::begin(c, value);
    Ok(Step::Force)
}

fn top<'h>(c: &Context<'_, 'h>) -> Value<'h> {
    c.argument(c.argument_count() - 1)
}

fn step<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    let (output, _) = c.output(PORT)?;
    let search = own_search(c)?;
    let held = search.map_or(0, Search::owned_bytes);
    // Asked first, because the walk cannot be taken back.
    make_room(c, output, held + STEP_BYTES)?;
    if search.is_some() {
        c.reserve(held)?;
        if c.argument(WAS_FORCING).is_true() && has_parts(top(c)) {
            c.state()[LOOKAHEAD_LEFT] = c.heap.count(c.counter(LOOKAHEAD_LEFT).saturating_sub(1));
        }
    }

    let (text, stop) = walk(c, search);
    let is_finished = matches!(stop, Stop::Finished);
    let will_force = !is_finished && top(c).computed().is_none();
    let mut draft = search.map(|search| search.0.borrow_mut());
    if let Some(draft) = &mut draft {
        draft.append(&text);
        c.heap.grew(draft.bytes().saturating_sub(held));
        if !(is_finished || will_force && gives_up(c, draft)) {
            let progress = draft.progress().map(|count| c.heap.count(count));
            c.state()[PROGRESS..TASKS].copy_from_slice(&progress);
            c.state()[WAS_FORCING] = will_force.into();
            return Ok(Step::Force);
        }
        c.state()[SEARCH] = Value::FALSE;
    }
    let text = draft.as_deref().map_or(text.into(), Draft::text);
    send(c, output, |port| {
        port.write_str(&text)?;
        if will_force && port.is_watched() { port.flush() } else { Ok(()) }
    })?;
    Ok(if is_finished { Step::Done(c.argument(RESULT)) } else { Step::Force })
}

/// The search as this state left it. If a continuation has brought the state back after the
/// search went further, that takes a copy.
fn own_search<'h>(c: &mut Context<'_, 'h>) -> Result<Option<&'h Search>, Fault> {
    let Some(search) = c.argument(SEARCH).as_native::<Search>() else { return Ok(None) };
    let progress: Progress = std::array::from_fn(|at| c.counter(PROGRESS + at));
    let draft = search.0.borrow();
    if draft.progress() != progress {
        c.reserve(draft.bytes())?;
        let earlier = draft.as_at(progress).ok_or_else(|| Fault::internal("a draft has shrunk"))?;
        c.state()[SEARCH] = c.heap.native(Search(earlier.into()));
    }
    Ok(c.argument(SEARCH).as_native())
}

fn walk(c: &mut Context<'_, '_>, search: Option<&Search>) -> (String, Stop) {
    let style =
        [Style::Write, Style::Portable].into_iter().find(|it| *it as usize == c.counter(STYLE));
    let style = style.unwrap_or(Style::Display);
    let limit = c.argument(REMAINING).as_fixnum();
    let mut draft = search.map(|search| search.0.borrow_mut());
    let remaining = limit.map_or(usize::MAX, |limit| limit.try_into().unwrap_or(usize::MAX));
    let mut walk = Walk {
        draft: draft.as_deref_mut().map(|draft| (draft, c.heap)),
        interruptible: Some(c.runtime.limits.interruptible()),
        mit: c.runtime.mit_notation(c.heap),
        ..Walk::new(style, remaining)
    };
    let stop = walk.run(c, None);
    if limit.is_some() {
        c.state()[REMAINING] = c.heap.count(walk.remaining);
    }
    (walk.text, stop)
}

/// Whether to stop searching, and print the rest as it comes.
fn gives_up(c: &mut Context<'_, '_>, draft: &Draft) -> bool {
    if c.counter(LOOKAHEAD_LEFT) > 0 {
        return false;
    }
    c.state()[LOOKAHEAD_LEFT] = c.heap.count(LOOKAHEAD);
    draft.can_finish()
}
