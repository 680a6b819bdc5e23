//! The procedures that print a value, forcing it as they go.

use std::cell::{Cell, RefCell};

use super::output::{make_room, send, write_text};
use super::stepped;
use crate::datum::printer::{Draft, Labels, Stack, Stop, Style, Walk, atom, has_parts};
use crate::fault::Fault;
use crate::heap::{Native, Value};
use crate::runtime::{Context, Primitive, Step};

pub const PRIMITIVES: &[Primitive] = &[
    stepped(
        "(display x [port])",
        "Prints x for people, each element as soon as it is forced.",
        display,
        step,
    ),
    stepped(
        "(write x [port])",
        "Prints x so that read gives it back, with labels for cycles.",
        |c| write(c, Some(Labels::Cycles)),
        step,
    ),
    stepped(
        "(write-shared x [port])",
        "Like write, with labels for all that appears twice.",
        |c| write(c, Some(Labels::Sharing)),
        step,
    ),
    stepped(
        "(write-simple x [port])",
        "Like write, with no labels: a cycle prints for ever.",
        |c| write(c, None),
        step,
    ),
    stepped(
        "(%print x port limit [write?])",
        "Prints at most limit elements of x, and gives the rest of its outermost list.",
        print,
        step,
    ),
];

/// How many pairs `write` forces in search of cycles, before it takes the list to be endless.
const LOOKAHEAD: usize = 1 << 17;

/// The room that a port in memory needs for one step.
const STEP_BYTES: usize = 1 << 14;

// The state, below the tasks of the walk.
const PORT: usize = 0;
const IS_WRITE: usize = 1;
/// How many more elements may be shown, or `#f`.
const REMAINING: usize = 2;
/// A [`Search`], or `#f` once the text goes straight to the port.
const SEARCH: usize = 3;
const RESULT: usize = 4;
const TASKS: usize = 5;

/// The search for what needs a label, during which the text is held back.
struct Search {
    draft: RefCell<Draft>,
    /// How many more pairs may be forced.
    patience: Cell<usize>,
    /// Whether the top of the state was an unforced thunk when the last step ended.
    was_forcing: Cell<bool>,
}

impl Native for Search {
    fn description(&self) -> &'static str {
        "draft"
    }

    fn owned_bytes(&self) -> usize {
        self.draft.borrow().bytes()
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

fn search<'h>(c: &Context<'_, 'h>, labels: Option<Labels>, patience: usize) -> Value<'h> {
    labels.filter(|_| has_parts(c.argument(0))).map_or(Value::FALSE, |labels| {
        let draft = Draft::new(labels).into();
        c.heap.native(Search { draft, patience: patience.into(), was_forcing: false.into() })
    })
}

fn display<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    // Where pairs are lazy, a circular list is just one more infinite list.
    let labels = (!c.runtime.options.lazy_pairs()).then_some(Labels::Cycles);
    start(c, Style::Display, None, search(c, labels, 0))
}

fn write<'h>(c: &mut Context<'_, 'h>, labels: Option<Labels>) -> Result<Step<'h>, Fault> {
    start(c, Style::Write, None, search(c, labels, LOOKAHEAD))
}

fn print<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    let style =
        if c.optional(3).is_some_and(Value::is_true) { Style::Write } else { Style::Display };
    start(c, style, Some(c.size(2)?), Value::FALSE)
}

fn start<'h>(
    c: &mut Context<'_, 'h>,
    style: Style,
    limit: Option<usize>,
    search: Value<'h>,
) -> Result<Step<'h>, Fault> {
    let value = c.argument(0);
    let result = if limit.is_some() { Value::NIL } else { Value::UNSPECIFIED };
    if !has_parts(value) {
        let mut text = String::new();
        atom(&mut text, value.view(), style, false);
        return write_text(c, 1, &text).map(|_| Step::Done(result));
    }
    let (port, remaining) =
        (c.output(1)?.1, limit.map_or(Value::FALSE, |limit| c.heap.count(limit)));
    c.set_state(&[port, (style == Style::Write).into(), remaining, search, result]);
    Walk::begin(c, value);
    Ok(Step::Force)
}

fn top<'h>(c: &Context<'_, 'h>) -> Value<'h> {
    c.argument(c.argument_count() - 1)
}

fn step<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    let (output, _) = c.output(PORT)?;
    let search = c.argument(SEARCH).as_native::<Search>();
    let held = search.map_or(0, Search::owned_bytes);
    // Asked first, because the walk cannot be taken back.
    make_room(c, output, held + STEP_BYTES)?;
    if let Some(search) = search {
        c.reserve(held)?;
        if search.was_forcing.take() && has_parts(top(c)) {
            search.patience.set(search.patience.get().saturating_sub(1));
        }
    }

    let (mut text, stop) = walk(c, search);
    let is_finished = matches!(stop, Stop::Finished);
    let will_force = !is_finished && top(c).computed().is_none();
    if let Some(search) = search {
        search.draft.borrow_mut().append(&text);
        c.heap.grew(search.owned_bytes().saturating_sub(held));
        search.was_forcing.set(will_force);
        if !(is_finished || will_force && search.gives_up()) {
            return Ok(Step::Force);
        }
        text = search.draft.borrow_mut().finish();
        c.state()[SEARCH] = Value::FALSE;
    }
    send(c, output, |port| {
        port.write_str(&text)?;
        if will_force && port.is_watched() { port.flush() } else { Ok(()) }
    })?;
    Ok(if is_finished { Step::Done(c.argument(RESULT)) } else { Step::Force })
}

fn walk(c: &mut Context<'_, '_>, search: Option<&Search>) -> (String, Stop) {
    let style = if c.argument(IS_WRITE).is_true() { Style::Write } else { Style::Display };
    let limit = c.argument(REMAINING).as_fixnum();
    let mut draft = search.map(|search| search.draft.borrow_mut());
    let remaining = limit.map_or(usize::MAX, |limit| limit as usize);
    let mut walk = Walk {
        draft: draft.as_deref_mut().map(|draft| (draft, c.heap)),
        ..Walk::new(style, remaining)
    };
    let stop = walk.run(c, None);
    if limit.is_some() {
        c.state()[REMAINING] = c.heap.count(walk.remaining);
    }
    (walk.text, stop)
}

impl Search {
    /// Whether to stop searching, and print the rest as it comes.
    fn gives_up(&self) -> bool {
        if self.patience.get() > 0 {
            return false;
        }
        self.patience.set(LOOKAHEAD);
        self.draft.borrow().can_finish()
    }
}
