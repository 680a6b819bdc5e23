//! The log behind `--trace`: a line for each event, indented by the calls and forcings that it is part of.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::rc::Rc;
use std::sync::atomic::Ordering;

use super::forcings::Forcings;
use super::{Screen, Tool, phrases};
use crate::base::source::{Span, keyword_at, quote};
use crate::compile::library::public_name;
use crate::eval::{Observer, Scene};
use crate::heap::{Closure, Code, Heap, NodeKind, Operation, Place, Root, State, Thunk, Value};
use crate::runtime::Runtime;

/// Deeper than this, a line states its depth instead of showing it.
const DEEPEST_INDENT: usize = 10;
const FORM_WIDTH: usize = 74;
const EXPRESSION_WIDTH: usize = 44;
const ARGUMENTS_SHOWN: usize = 8;

/// How many unforced thunks the trace ends with, and how many it keeps to choose them from.
const UNFORCED_SHOWN: usize = 10;
const UNFORCED_KEPT: usize = 100_000;

/// Whose code a trace shows.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Detail {
    Program,
    /// The program's and the library's.
    Library,
}

pub struct Trace {
    pub detail: Detail,
    /// Whether the reader has gone. The trace then interrupts the program.
    pub pipe_closed: bool,
    screen: Rc<Screen>,
    colour: bool,
    forcings: Forcings,
    form: Span,
    /// The calls that have not returned, each with the number of frames that lie under it.
    calls: Vec<(usize, Rc<str>)>,
    /// A `force` line with its thunk's number, or an `apply` line, held back so that a value which
    /// follows at once can join it.
    held: Option<(Option<u64>, String)>,
    /// The thunks made since the trace last ended are those from this number on.
    first_number: Option<u64>,
    unforced: BTreeMap<u64, Span>,
    unforced_count: u64,
}

impl Trace {
    pub fn new(detail: Detail, screen: Rc<Screen>, colour: bool) -> Self {
        Self {
            detail,
            pipe_closed: false,
            screen,
            colour,
            forcings: Forcings::default(),
            form: Span::NONE,
            calls: Vec::new(),
            held: None,
            first_number: None,
            unforced: BTreeMap::new(),
            unforced_count: 0,
        }
    }

    /// Lists, under `heading`, the thunks made since the last call that have not been forced.
    pub fn end(&mut self, runtime: &Runtime, heading: &str) {
        self.release(runtime);
        self.first_number = None;
        let (unforced, count) =
            (std::mem::take(&mut self.unforced), std::mem::take(&mut self.unforced_count));
        let shown = unforced.len().min(UNFORCED_SHOWN);
        for (number, span) in unforced.into_iter().take(shown) {
            let line = format!("{heading} #{number}: {}", expression(runtime, span));
            self.write(runtime, &self.paint(YELLOW, &line));
        }
        if count > shown as u64 {
            let line = format!("{heading}: {} more", phrases::count(count - shown as u64));
            self.write(runtime, &self.paint(YELLOW, &line));
        }
    }

    fn shows(&self, span: Span) -> bool {
        !span.is_library() || self.detail == Detail::Library
    }

    fn value<'h>(&self, heap: Heap<'h>, value: Value<'h>) -> String {
        phrases::value(value, &|thunk| self.forcings.number(heap, thunk))
    }

    fn reason(&self, scene: &Scene<'_, '_>) -> String {
        self.forcings.need(scene).0
    }

    fn paint(&self, colour: &str, text: &str) -> String {
        if self.colour { format!("\x1b[{colour}m{text}\x1b[0m") } else { text.into() }
    }

    fn line(&self, depth: usize, colour: &str, verb: &str, rest: &str) -> String {
        let mut bars = "| ".repeat(depth.min(DEEPEST_INDENT));
        if depth > DEEPEST_INDENT {
            bars += &format!("[{depth}] ");
        }
        format!("  {}{} {rest}", self.paint(FAINT, &bars), self.paint(colour, verb))
    }

    fn log(&mut self, runtime: &Runtime, colour: &str, verb: &str, rest: &str) {
        self.release(runtime);
        self.write(runtime, &self.line(self.depth(), colour, verb, rest));
    }

    fn depth(&self) -> usize {
        self.forcings.depth() + self.calls.len()
    }

    /// Forgets the calls that a tail call, an error or an escape has left.
    fn leave_calls(&mut self, from_height: usize) {
        while self.calls.pop_if(|(height, _)| *height >= from_height).is_some() {}
    }

    /// Gives the value of the call or the thunk that is the latest to have started and not ended.
    fn give(&mut self, runtime: &Runtime, (number, giver): (Option<u64>, &str), value: &str) {
        match self.held.take_if(|(held, _)| *held == number) {
            Some((_, line)) => {
                self.write(runtime, &format!("{line}, {} {value}", self.paint(GREEN, "gives")))
            }
            None => self.log(runtime, GREEN, &format!("{giver} gives"), value),
        }
    }

    /// What the program calls a procedure. It has no name for most of those that the library's
    /// macros call.
    fn name_of<'h>(
        &self,
        scene: &Scene<'_, 'h>,
        closure: Closure<'h>,
        site: Code<'h>,
    ) -> Option<String> {
        let is_made_up = phrases::is_made_up(&closure.lambda(), site, &scene.runtime.sources);
        if is_made_up && self.detail == Detail::Program {
            return None;
        }
        if self.shows(closure.lambda().span) {
            return Some(phrases::procedure_name(closure));
        }
        let own = closure.lambda().name.map(|name| name.name());
        let own = own.filter(|name| scene.runtime.compiler.is_built_in(name));
        let written =
            Some(keyword_at(site.span, &scene.runtime.sources)).filter(|it| !it.is_empty());
        let name = own.map_or(written.or(Some("a procedure of the library")), public_name);
        name.filter(|_| site.span.is_user()).map(Into::into)
    }

    fn release(&mut self, runtime: &Runtime) {
        if let Some((_, line)) = self.held.take() {
            self.write(runtime, &line);
        }
    }

    fn write(&mut self, runtime: &Runtime, line: &str) {
        let written = self.screen.say(&runtime.system, line);
        if written.is_err_and(|error| error.kind() == ErrorKind::BrokenPipe) {
            self.pipe_closed = true;
            runtime.limits.interrupt.store(true, Ordering::Relaxed);
        }
    }
}

const BOLD: &str = "1";
const FAINT: &str = "2";
const RED: &str = "31";
const GREEN: &str = "32";
const YELLOW: &str = "33";
const MAGENTA: &str = "35";
const CYAN: &str = "36";

fn expression(runtime: &Runtime, span: Span) -> String {
    quote(span, &runtime.sources, EXPRESSION_WIDTH)
}

impl Tool for Trace {
    fn form_started(&mut self, runtime: &Runtime, form: Span) {
        self.release(runtime);
        self.forcings.leave_all();
        self.calls.clear();
        self.form = form;
        let line = format!("> {}", quote(form, &runtime.sources, FORM_WIDTH));
        self.write(runtime, &self.paint(BOLD, &line));
    }

    fn form_answered(&mut self, runtime: &Runtime, value: &Root) {
        let value = value.with(|heap, value| self.value(heap, value));
        self.log(runtime, BOLD, "=>", &value);
    }
}

impl Observer for Trace {
    fn applying<'h>(&mut self, scene: &Scene<'_, 'h>, site: Code<'h>, start: usize) {
        let procedure = scene.control.values[start];
        let Some(closure) = procedure.as_closure() else {
            // Anything but plain arithmetic and the like may print, or wait for input.
            if procedure.as_primitive().is_none_or(|it| it.operation == Operation::None) {
                self.release(scene.runtime);
            }
            return;
        };
        if !self.shows(closure.lambda().span) && !site.span.is_user() {
            return;
        }
        let Some(name) = self.name_of(scene, closure, site) else { return };
        let mut text = name.clone();
        for (index, (name, value)) in phrases::bindings(scene, closure, start).enumerate() {
            text += if index == 0 { " to " } else { ", " };
            if index == ARGUMENTS_SHOWN {
                text += "...";
                break;
            }
            // The names of the library's parameters mean nothing to one who cannot see its code.
            if let Some(name) = name.filter(|_| self.shows(closure.lambda().span)) {
                text.extend([&name, " = "]);
            }
            text += &self.value(scene.heap, value);
        }
        self.release(scene.runtime);
        let height = match closure.lambda().span.is_user() || !site.span.is_user() {
            true => scene.control.frames.len(),
            false => phrases::height_of_library_call(scene),
        };
        self.leave_calls(height);
        self.held = Some((None, self.line(self.depth(), "", "apply", &text)));
        self.calls.push((height, name.into()));
    }

    fn returning<'h>(&mut self, scene: &Scene<'_, 'h>, value: Value<'h>) {
        let height = scene.control.frames.len();
        if self.calls.last().is_some_and(|(own, _)| *own > height) {
            self.release(scene.runtime);
            self.leave_calls(height + 1);
        }
        if let Some((_, name)) = self.calls.pop_if(|(own, _)| *own == height) {
            let value = self.value(scene.heap, value);
            self.give(scene.runtime, (None, &name), &value);
        }
    }

    fn assigned<'h>(
        &mut self,
        scene: &Scene<'_, 'h>,
        exp: Code<'h>,
        place: Place<'h>,
        value: Value<'h>,
    ) {
        let is_plain_from_the_form = exp.span == self.form
            && matches!(exp.kind, NodeKind::Assign { value, .. } if matches!(value.kind, NodeKind::Constant(_)));
        if !self.shows(exp.span) || phrases::defines_procedure(exp) || is_plain_from_the_form {
            return;
        }
        if value == Value::UNBOUND {
            return self.log(scene.runtime, MAGENTA, "unbind", &place.name().to_string());
        }
        let verb = if phrases::is_definition(exp) { "define" } else { "set!" };
        let text = format!("{} = {}", place.name(), self.value(scene.heap, value));
        self.log(scene.runtime, MAGENTA, verb, &text);
    }

    fn delayed<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) {
        let span = phrases::origin(thunk);
        if !self.shows(span) {
            return;
        }
        let number = self.forcings.enrol(scene.heap, thunk).number;
        self.first_number.get_or_insert(number);
        self.unforced_count += 1;
        if self.unforced.len() < UNFORCED_KEPT {
            self.unforced.insert(number, span);
        }
        let text = format!("#{number}: {}", expression(scene.runtime, span));
        self.log(scene.runtime, YELLOW, "delay", &text);
    }

    fn forcing<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) {
        if !self.shows(phrases::origin(thunk)) {
            return;
        }
        self.release(scene.runtime);
        let is_known = self.forcings.find(scene.heap, thunk).is_some();
        let before = self.forcings.enter(scene, thunk);
        let number = before.number;
        if is_known && before.runs == 0 && self.first_number.is_some_and(|first| number >= first) {
            self.unforced.remove(&number);
            self.unforced_count = self.unforced_count.saturating_sub(1);
        }
        let verb = if matches!(thunk.state(), State::Frozen(..)) { "resume" } else { "force" };
        let again = if verb == "force" && before.runs > 0 { " again" } else { "" };
        let (expression, reason) = (expression(scene.runtime, before.origin), self.reason(scene));
        let text = format!("#{number}{again}: {expression}, {reason}");
        self.held = Some((Some(number), self.line(self.depth() - 1, CYAN, verb, &text)));
    }

    fn forced<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>, value: Value<'h>) {
        let Some(known) = self.forcings.leave(scene.heap, thunk) else { return };
        let value = self.value(scene.heap, value);
        self.give(scene.runtime, (Some(known.number), &format!("#{}", known.number)), &value);
    }

    fn reused<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>, value: Value<'h>) {
        if let Some(number) = self.forcings.number(scene.heap, thunk) {
            let text =
                format!("#{number}: {}, {}", self.value(scene.heap, value), self.reason(scene));
            self.log(scene.runtime, GREEN, "reuse", &text);
        }
    }

    fn cut_short<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) {
        if let Some(height) = self.forcings.height_of(scene.heap, thunk) {
            self.leave_calls(height + 1);
        }
        if let Some(known) = self.forcings.leave(scene.heap, thunk) {
            self.log(scene.runtime, RED, &format!("#{}", known.number), "is cut short");
        }
    }
}
