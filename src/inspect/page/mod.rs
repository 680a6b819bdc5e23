//! The observer behind `--html`: chooses the events that make a step, and says what each one is.
//!
//! The program's own thunks all get steps. One of the library's gets them once it has appeared in
//! the picture, so that a list which the library makes is seen to grow.

mod calls;
mod captures;
mod data;
mod diagram;
mod environments;
mod frames;
mod labels;
mod promises;
mod sentences;
mod view;

use std::rc::Rc;

pub use view::SharedPageData;

use super::{Screen, Tool, phrases};
use crate::base::source::{Span, shorten};
use crate::eval::{Observer, Scene};
use crate::fault::Fault;
use crate::heap::{Code, Heap, NodeKind, Place, Root, Task, Thunk, Value};
use crate::runtime::Runtime;
use data::{Kind, Pending, Rewrite};
use diagram::{box_id, thunk_id};
use environments::mentions;
use frames::{frame_id, frame_name};
use sentences::{ARGUMENTS_SHOWN, code, expression, unforced, value_text};
use view::{Event, Forcing, PageView};

const MESSAGE_WIDTH: usize = 200;

pub struct Recording {
    /// Gone once the page is full, so that the rest of the run keeps nothing alive.
    view: Option<PageView>,
    data: SharedPageData,
    screen: Rc<Screen>,
    /// The message of the latest form's error.
    error: Option<String>,
}

impl Recording {
    pub fn new(data: SharedPageData, screen: Rc<Screen>) -> Self {
        Self { view: Some(PageView::new(data.clone(), screen.clone())), data, screen, error: None }
    }

    pub fn restart(&mut self) {
        self.view.iter_mut().for_each(PageView::restart);
    }

    /// Adds a line of the substitution model, which shows from the next step on. `pieces` are plain
    /// text and text that is about to change by turns.
    pub fn add_rewrite(&mut self, pieces: Vec<String>, note: String) {
        if let Some(view) = &mut self.view {
            view.add_rewrite(Rewrite { pieces, note });
        }
    }

    pub fn failed(&mut self, runtime: &Runtime, fault: &Fault) {
        let message = self.error.insert(shorten(&fault.message, MESSAGE_WIDTH));
        let sentence = format!("Error: {message}");
        self.step(runtime, |_| Some(Event::new(Kind::Error, fault.span, sentence)));
    }

    pub fn end(&mut self, runtime: &Runtime) {
        self.step(runtime, |view| {
            view.environments.calls.leave(0);
            view.operands = view.unforced.values().take(ARGUMENTS_SHOWN).cloned().collect();
            let operands = phrases::counted(view.unforced.len() as u64, "delayed operand");
            let sentence = match view.unforced.len() {
                0 => "The end.".into(),
                _ => format!("The end. The program never needed {operands}."),
            };
            Some(Event::new(Kind::End, Span::NONE, sentence))
        });
        // What cannot be sent has been reported already.
        let _ = runtime.system.flush_output();
        let data = &mut *self.data.lock();
        data.output.extend(self.screen.take_output());
        data.ending = match &self.error {
            Some(message) => format!("It ended later with an error: {message}"),
            None => "It ran on to its end, with no error.".into(),
        };
        self.screen.keep_output(false);
    }

    /// Lets `happen` change the view, and records the event that it gives.
    fn step(&mut self, runtime: &Runtime, happen: impl FnOnce(&mut PageView) -> Option<Event>) {
        if let Some(view) = &mut self.view
            && let Some(event) = happen(view)
            && !view.record(runtime, event)
        {
            self.view = None;
        }
    }
}

/// The box that shows a thunk which has `value`.
fn box_of<'h>(number: u64, heap: Heap<'h>, value: Value<'h>) -> Option<String> {
    box_id(heap, value).or(Some(thunk_id(number)))
}

/// An event at `origin`. If that is in the library, the program has only its cause to show.
fn caused(view: &PageView, kind: Kind, origin: Span, cause: Span, sentence: String) -> Event {
    let cause = if cause.is_user() || origin.is_user() { cause } else { view.form };
    Event { cause, ..Event::new(kind, origin, sentence) }
}

/// The end of a call, unless it is the end of a forcing too, which has a step of its own.
fn returned<'h>(view: &mut PageView, scene: &Scene<'_, 'h>, value: Value<'h>) -> Option<Event> {
    let call = view.environments.returning(scene, value)?;
    let waiting = scene.control.frames.last()?.task;
    if matches!(waiting, Task::Update { .. } | Task::Report(_)) && !value.is_thunk() {
        return None;
    }
    let frame = &view.environments.frames[call.environment?];
    let at = call.site.filter(|site| site.is_user()).unwrap_or(frame.span);
    let sentence = format!("{} returns {}.", code(&frame.title), unforced(view, scene.heap, value));
    view.operands = vec![scene.heap.root(value)];
    let focus = value.computed().and_then(|actual| box_id(scene.heap, actual));
    Some(Event { focus, left: call.environment, ..Event::new(Kind::Return, at, sentence) })
}

/// A variable of a strict `let`, or an internal definition, gets its value.
fn bound<'h>(view: &mut PageView, scene: &Scene<'_, 'h>, value: Value<'h>) -> Option<Event> {
    let exp = view.environments.bind(scene, value)?;
    let NodeKind::Bind { name, force, value: operand, .. } = exp.kind else { return None };
    let (name, text) = (code(name.name()), unforced(view, scene.heap, value));
    let sentence = match operand.kind {
        NodeKind::Lambda(_) => return None,
        _ if force => format!("Bind {name} to {text}."),
        _ => format!("Define {name} as {text}."),
    };
    let focus = Some(frame_id(view.environments.calls.environment()));
    Some(Event { focus, ..Event::new(Kind::Assign, operand.span, sentence) })
}

impl Tool for Recording {
    fn form_started(&mut self, runtime: &Runtime, form: Span) {
        self.error = None;
        self.step(runtime, |view| {
            view.start_form(form);
            Some(Event::new(Kind::Form, form, format!("Evaluate {}.", expression(runtime, form))))
        });
    }

    fn form_answered(&mut self, runtime: &Runtime, value: &Root) {
        self.step(runtime, |view| {
            view.clear();
            view.answer = Some(value.clone());
            let (text, focus) =
                value.with(|heap, it| (value_text(view, heap, it), box_id(heap, it)));
            let sentence = format!("The form's value is {}.", code(&text));
            Some(Event { focus, ..Event::new(Kind::Value, view.form, sentence) })
        });
    }
}

impl Observer for Recording {
    fn follows_each_thunk(&self) -> bool {
        self.view.is_some()
    }

    fn evaluating<'h>(&mut self, scene: &Scene<'_, 'h>, exp: Code<'h>) {
        let Some(view) = &mut self.view else { return };
        view.environments.evaluating(scene, exp);
        // A list of the library's, such as `fibs`, enters the picture when the program names it.
        if let NodeKind::Variable(Place::Global(global)) = exp.kind
            && exp.span.is_user()
            && global.value().computed().is_none_or(|value| value.as_pair().is_some())
        {
            view.show_global(scene.heap, global);
        }
    }

    fn applying<'h>(&mut self, scene: &Scene<'_, 'h>, site: Code<'h>, start: usize) {
        self.step(scene.runtime, |view| {
            let procedure = scene.control.values[start];
            let enters = view.environments.applying(scene, site.span, start);
            let Some(closure) = procedure.as_closure() else {
                let name = procedure.as_primitive().filter(|_| site.span.is_user())?.name.name();
                let sentence = sentences::primitive_call(view, scene, name, start);
                return Some(Event::new(Kind::Apply, site.span, sentence));
            };
            let at = [site.span, closure.lambda().span].into_iter().find(|span| span.is_user())?;
            let frame = view.environments.calls.environment().filter(|_| enters);
            if enters {
                view.operands.clear();
            }
            let sentence = sentences::call(view, scene, closure, start, frame.map(frame_name));
            let focus = enters.then(|| frame_id(frame));
            Some(Event { focus, enters, ..Event::new(Kind::Apply, at, sentence) })
        });
    }

    fn returning<'h>(&mut self, scene: &Scene<'_, 'h>, value: Value<'h>) {
        self.step(scene.runtime, |view| returned(view, scene, value));
        self.step(scene.runtime, |view| bound(view, scene, value));
    }

    fn assigned<'h>(
        &mut self,
        scene: &Scene<'_, 'h>,
        exp: Code<'h>,
        place: Place<'h>,
        value: Value<'h>,
    ) {
        self.step(scene.runtime, |view| {
            let focus = match place {
                Place::Global(_) if !exp.span.is_user() => return None,
                Place::Global(global) => {
                    view.show_global(scene.heap, global);
                    Some(format!("variable {}", global.name))
                }
                Place::Cell { slot, name, .. } => {
                    let frame = view.environments.assigned(scene, exp, name, slot as usize);
                    let is_written = exp.span.is_user() && mentions(scene, exp, name);
                    if frame.is_none() && !is_written {
                        return None;
                    }
                    frame.map(|_| frame_id(frame))
                }
            };
            if phrases::defines_procedure(exp) {
                return None;
            }
            if exp.span == view.form && matches!(place, Place::Global(_)) {
                view.clear();
            }
            let (name, text) = (code(place.name().name()), unforced(view, scene.heap, value));
            let sentence = match exp.kind {
                NodeKind::Unbind(_) => format!("Unbind {name}."),
                _ if phrases::is_definition(exp) => format!("Define {name} as {text}."),
                _ => format!("Set {name} to {text}."),
            };
            Some(Event { focus, ..caused(view, Kind::Assign, exp.span, Span::NONE, sentence) })
        });
    }

    fn delayed<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) {
        let origin = phrases::origin(thunk);
        self.step(scene.runtime, |view| {
            let noun = if view.environments.delayed(scene, thunk) { "promise" } else { "thunk" };
            let number = origin.is_user().then(|| view.forcings.enrol(scene.heap, thunk).number)?;
            view.unforced.insert(number, scene.heap.root(thunk));
            view.show_operand(scene.heap.root(thunk));
            let text = expression(scene.runtime, origin);
            let sentence = format!("Delay {text} as {noun} #{number}. Nothing is computed yet.");
            Some(Event {
                focus: Some(thunk_id(number)),
                ..Event::new(Kind::Delay, origin, sentence)
            })
        });
    }

    fn forcing<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) {
        self.step(scene.runtime, |view| {
            view.forcings.find(scene.heap, thunk)?;
            let (need, cause) = labels::need(&view.forcings, scene);
            let known = view.forcings.enter(scene, thunk);
            view.unforced.remove(&known.number);
            let (number, sources) = (known.number, &scene.runtime.sources);
            let text = view.labels.of(scene.heap, thunk, known, &view.forcings, sources);
            let again = if known.runs > 0 { " again" } else { "" };
            let whose = if known.origin.is_user() { "" } else { " from the library" };
            let sentence = format!("Force #{number}{again}, {}{whose}: it is {need}.", code(&text));
            let told = Pending { name: format!("#{number}"), expression: text, need: Some(need) };
            let height = scene.control.frames.len();
            view.push_forcing(Forcing { number, told, thunk: scene.heap.root(thunk), height });
            view.environments.forcing(scene, thunk);
            let event = caused(view, Kind::Force, known.origin, cause, sentence);
            Some(Event { focus: Some(thunk_id(number)), enters: true, ..event })
        });
    }

    fn forced<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>, value: Value<'h>) {
        self.step(scene.runtime, |view| {
            let known = view.pop_forcing(scene.heap, thunk)?;
            let number = known.number;
            let text = if value.as_pair().is_some() {
                "a pair".into()
            } else {
                code(&value_text(view, scene.heap, value))
            };
            let (sentence, focus) = match thunk.is_by_name() {
                true => (
                    format!("#{number} gives {text}, but will not remember it."),
                    Some(thunk_id(number)),
                ),
                false => (
                    format!("#{number} gives {text}, and remembers it."),
                    box_of(number, scene.heap, value),
                ),
            };
            Some(Event { focus, ..caused(view, Kind::Value, known.origin, Span::NONE, sentence) })
        });
    }

    fn reused<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>, value: Value<'h>) {
        self.step(scene.runtime, |view| {
            // One that has become a pair is no longer in the picture under its own number.
            let known = view
                .forcings
                .find(scene.heap, thunk)
                .filter(|_| box_id(scene.heap, value).is_none())?;
            let (number, (need, cause)) = (known.number, labels::need(&view.forcings, scene));
            let text = code(&value_text(view, scene.heap, value));
            let sentence = format!("#{number} is {need}. It remembers {text}, so nothing runs.");
            let event = caused(view, Kind::Reuse, known.origin, cause, sentence);
            Some(Event { focus: Some(thunk_id(number)), ..event })
        });
    }

    fn collecting(&mut self, scene: &Scene<'_, '_>) {
        self.view.iter_mut().for_each(|view| view.collecting(scene.heap));
    }

    fn cut_short<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) {
        self.step(scene.runtime, |view| {
            let known = view.pop_forcing(scene.heap, thunk)?;
            let sentence = format!("The forcing of #{} is cut short.", known.number);
            let event = caused(view, Kind::Error, known.origin, Span::NONE, sentence);
            Some(Event { focus: Some(thunk_id(known.number)), ..event })
        });
    }
}
