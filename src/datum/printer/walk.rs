//! The traversal behind all printing. What is left to do lies on a stack of values, so the walk
//! can stop for a thunk to be forced, and holds nothing that it has already printed.

use super::atom::name_of;
use super::mit::Notation;
use super::{Draft, Style, atom, type_name};
use crate::base::interruptible::Interruptible;
use crate::base::number::Number;
use crate::heap::{Heap, Pair, Record, RecordKind, Stage, Thunk, Value, View};

/// A run pauses after this many tasks or this much text, whichever comes first.
const TASKS_PER_RUN: usize = 1000;
const BYTES_PER_RUN: usize = 8192;

/// Holds two values for each task: its code, and on top the value that it concerns.
pub trait Stack<'h> {
    fn push_task(&mut self, code: Value<'h>, value: Value<'h>);
    fn pop_task(&mut self) -> Option<(Value<'h>, Value<'h>)>;
    /// Hears of each list tail that the limit leaves out, the outermost last.
    fn skipped(&mut self, _tail: Value<'h>) {}
}

impl<'h> Stack<'h> for Vec<(Value<'h>, Value<'h>)> {
    fn push_task(&mut self, code: Value<'h>, value: Value<'h>) {
        self.push((code, value));
    }

    fn pop_task(&mut self) -> Option<(Value<'h>, Value<'h>)> {
        self.pop()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Task {
    Datum,
    /// What follows an element of a list.
    Tail,
    /// The parenthesis after a dotted tail.
    Close,
    /// What follows an element of a stream in braces.
    Promised,
    /// The brace after a dotted tail.
    CloseBrace,
    /// The slots of a record, from this one on.
    Slots(usize),
}

impl Task {
    fn schedule<'h>(self, stack: &mut impl Stack<'h>, value: Value<'h>) {
        let code = match self {
            Task::Datum => -1,
            Task::Tail => -2,
            Task::Close => -3,
            Task::Promised => -4,
            Task::CloseBrace => -5,
            Task::Slots(index) => index as i64,
        };
        stack.push_task(Value::fixnum(code).unwrap_or(Value::NIL), value);
    }

    fn from_code(code: Value<'_>) -> Self {
        match code.as_fixnum() {
            Some(-1) => Task::Datum,
            Some(-2) => Task::Tail,
            Some(-4) => Task::Promised,
            Some(-5) => Task::CloseBrace,
            Some(index @ 0..) => Task::Slots(index as usize),
            _ => Task::Close,
        }
    }

    /// What ends the list or the record that the task is part of.
    fn bracket(self, value: Value<'_>) -> &'static str {
        match (self, walked_record(value).map(|record| record.kind)) {
            (Task::Promised | Task::CloseBrace, _) => "}",
            (Task::Slots(_), Some(RecordKind::Instance)) => ">",
            (Task::Slots(_), Some(RecordKind::Values)) => "",
            _ => ")",
        }
    }
}

/// Why a run stopped.
pub enum Stop {
    Finished,
    /// It has met a thunk, or done enough for one go. The value on top of the stack is needed next.
    Paused,
}

pub struct Walk<'a, 'h> {
    pub style: Style,
    /// Whether a procedure shows only its name.
    pub brief: bool,
    /// How many more elements may be shown.
    pub remaining: usize,
    /// With the heap that gives it the identities of objects.
    pub draft: Option<(&'a mut Draft, Heap<'h>)>,
    /// How long to wait for the digits of a huge number. Without it, only their number is shown.
    pub interruptible: Option<Interruptible>,
    /// Set where values print as in MIT Scheme.
    pub mit: Option<Notation<'h>>,
    pub text: String,
}

/// A number whose digits take long to find.
pub fn huge_number<'h>(value: Value<'h>) -> Option<&'h Number> {
    match value.view() {
        View::Big(number) if number.is_huge() => Some(number),
        _ => None,
    }
}

/// Whether printing the value takes a walk.
pub fn has_parts(value: Value<'_>) -> bool {
    value.as_pair().is_some() || walked_record(value).is_some()
}

fn walked_record<'h>(value: Value<'h>) -> Option<&'h Record<'h>> {
    let View::Record(record) = value.view() else {
        return None;
    };
    match record.kind {
        RecordKind::Vector | RecordKind::Values => Some(record),
        RecordKind::Instance if internal_type(record).is_none() => Some(record),
        _ => None,
    }
}

/// The name of an instance's type, if that is one of the library's, whose fields stay hidden.
pub(super) fn internal_type(instance: &Record) -> Option<String> {
    type_name(type_of(instance)?).strip_prefix('%').map(String::from)
}

impl<'h> Walk<'_, 'h> {
    pub fn new(style: Style, limit: usize) -> Self {
        Self {
            style,
            brief: false,
            remaining: limit,
            draft: None,
            interruptible: None,
            mit: None,
            text: String::new(),
        }
    }

    pub fn begin(stack: &mut impl Stack<'h>, value: Value<'h>) {
        Task::Datum.schedule(stack, value);
    }

    /// Adds to `text` for a while. Given `name`, it shows an unforced thunk instead of pausing.
    pub fn run(
        &mut self,
        stack: &mut impl Stack<'h>,
        name: Option<&dyn Fn(Thunk<'h>) -> String>,
    ) -> Stop {
        let enough = self.text.len() + BYTES_PER_RUN;
        for _ in 0..TASKS_PER_RUN {
            let Some((code, value)) = stack.pop_task() else {
                return Stop::Finished;
            };
            let value = name.and_then(|_| value.computed()).unwrap_or(value.shortened());
            match (Task::from_code(code), value.as_thunk(), name) {
                (task, Some(_), None) => {
                    task.schedule(stack, value);
                    return Stop::Paused;
                }
                (Task::Datum, Some(thunk), Some(name)) => self.text += &name(thunk),
                (Task::Datum, ..) => match huge_number(value).map(|huge| self.digits(huge)) {
                    None => self.datum(stack, value),
                    Some(Some(digits)) => self.text += &digits,
                    // The evaluator will soon find out why, and may come back here later.
                    Some(None) => {
                        Task::Datum.schedule(stack, value);
                        return Stop::Paused;
                    }
                },
                (Task::Tail, ..) => self.tail(stack, value),
                (Task::Promised, ..) => self.promised(stack, value),
                (task @ (Task::Close | Task::CloseBrace), ..) => self.close(task.bracket(value)),
                (Task::Slots(index), ..) => self.slot(stack, value, index),
            }
            if self.text.len() > enough {
                break;
            }
        }
        // A pause needs a task on top, because whatever lies there gets forced.
        let Some((code, value)) = stack.pop_task() else {
            return Stop::Finished;
        };
        stack.push_task(code, value);
        Stop::Paused
    }

    fn digits(&self, huge: &Number) -> Option<String> {
        let Some(interruptible) = &self.interruptible else {
            let digits = (huge.bytes() * 8) as f64 * std::f64::consts::LOG10_2;
            return Some(format!("#<a number of about {:.0},000 digits>", digits / 1000.0));
        };
        let copy = (!interruptible.must_stop()).then(|| huge.clone())?;
        interruptible.wait_for(move || copy.to_string())
    }

    /// Adds the text of a value, with no look at its parts.
    pub fn atom(&mut self, value: Value<'h>) {
        match self.mit.as_ref().and_then(|mit| mit.atom(value, self.style)) {
            Some(text) => self.text += &text,
            None => atom(&mut self.text, value.view(), self.style, self.brief),
        }
    }

    fn datum(&mut self, stack: &mut impl Stack<'h>, value: Value<'h>) {
        let is_opaque = self.mit.is_some() && value.as_record(RecordKind::Instance).is_some();
        if is_opaque || !has_parts(value) {
            return self.atom(value);
        }
        if let Some((draft, heap)) = &mut self.draft
            && let Some(object) = heap.identity(value)
        {
            if draft.refer(object, self.text.len()) {
                return;
            }
            draft.enter(object, self.text.len(), false);
        }
        if let Some(pair) = value.as_pair() {
            let has_braces = self.mit.is_some() && is_stream(pair);
            self.text.push(if has_braces { '{' } else { '(' });
            self.element(stack, pair, if has_braces { Task::Promised } else { Task::Tail });
        } else if let Some(record) = walked_record(value) {
            match (record.kind, type_of(record)) {
                (RecordKind::Vector, _) => self.text.push_str("#("),
                (_, Some(record_type)) => self.text.extend(["#<", &type_name(record_type)]),
                _ => {}
            }
            Task::Slots(usize::from(record.kind == RecordKind::Instance)).schedule(stack, value);
        }
    }

    /// A stream goes on as a list for as far as it has been computed.
    fn tail(&mut self, stack: &mut impl Stack<'h>, value: Value<'h>) {
        let goes_on = |kept: &Value| *kept == Value::NIL || kept.as_pair().is_some_and(is_stream);
        let computed = kept_value(value).filter(|kept| self.mit.is_none() && goes_on(kept));
        self.rest(stack, computed.unwrap_or(value), Task::Tail);
    }

    fn promised(&mut self, stack: &mut impl Stack<'h>, promise: Value<'h>) {
        match kept_value(promise) {
            Some(rest) => self.rest(stack, rest, Task::Promised),
            None => self.close(" ...}"),
        }
    }

    /// `task` is the one that goes on after an element.
    fn rest(&mut self, stack: &mut impl Stack<'h>, value: Value<'h>, task: Task) {
        if value == Value::NIL {
            return self.close(task.bracket(value));
        }
        let Some(pair) = value.as_pair().filter(|pair| task == Task::Tail || is_stream(*pair))
        else {
            self.text.push_str(" . ");
            if task == Task::Tail { Task::Close } else { Task::CloseBrace }
                .schedule(stack, Value::NIL);
            return Task::Datum.schedule(stack, value);
        };
        self.text.push(' ');
        if let Some((draft, heap)) = &mut self.draft
            && let Some(object) = heap.identity(value)
        {
            if draft.refer(object, self.text.len() + ". ".len()) {
                self.text.push_str(". ");
                return self.close(task.bracket(value));
            }
            draft.enter(object, self.text.len(), true);
        }
        self.element(stack, pair, task);
    }

    fn element(&mut self, stack: &mut impl Stack<'h>, pair: Pair<'h>, next: Task) {
        if self.remaining == 0 {
            next.schedule(stack, pair.into());
            return self.cut_short(stack);
        }
        self.remaining -= 1;
        next.schedule(stack, pair.cdr());
        Task::Datum.schedule(stack, pair.car());
    }

    fn slot(&mut self, stack: &mut impl Stack<'h>, value: Value<'h>, index: usize) {
        let Some((record, slot)) =
            walked_record(value).and_then(|record| Some((record, record.slots.get(index)?)))
        else {
            return self.close(Task::Slots(index).bracket(value));
        };
        if index > 0 {
            self.text.push(' ');
        }
        Task::Slots(index + 1).schedule(stack, value);
        if self.remaining == 0 {
            return self.cut_short(stack);
        }
        self.remaining -= 1;
        if let Some(field) = field_name(record, index) {
            self.text.extend([field, ": "]);
        }
        Task::Datum.schedule(stack, slot.get());
    }

    fn close(&mut self, bracket: &str) {
        if let Some((draft, _)) = &mut self.draft {
            draft.close(self.text.len());
        }
        self.text.push_str(bracket);
    }

    /// Ends the walk with dots and the brackets that are owed, forcing nothing more.
    fn cut_short(&mut self, stack: &mut impl Stack<'h>) {
        self.text.push_str("...");
        while let Some((code, value)) = stack.pop_task() {
            let task = Task::from_code(code);
            stack.skipped(if matches!(task, Task::Tail | Task::Promised) {
                value
            } else {
                Value::NIL
            });
            self.close(task.bracket(value));
        }
    }
}

/// Whether the pair is a stream of the kind that strict pairs make.
fn is_stream(pair: Pair<'_>) -> bool {
    pair.cdr().shortened().as_promise().is_some()
}

/// The value of a promise that has been forced.
fn kept_value(promise: Value<'_>) -> Option<Value<'_>> {
    let chain = std::iter::successors(promise.as_promise(), |it| {
        it.contents().as_promise().filter(|_| it.stage() == Stage::HandedOver)
    });
    chain.last().filter(|it| it.stage() == Stage::Kept)?.contents().computed()
}

fn type_of<'h>(record: &Record<'h>) -> Option<&'h Record<'h>> {
    let first = record.slots.first().filter(|_| record.kind == RecordKind::Instance)?;
    first.get().as_record(RecordKind::Type)
}

fn field_name<'h>(instance: &Record<'h>, slot: usize) -> Option<&'h str> {
    let names = type_of(instance)?.slots.get(1)?.get().as_record(RecordKind::Vector)?;
    Some(name_of(names.slots.get(slot.checked_sub(1)?)?.get())?.name())
}
