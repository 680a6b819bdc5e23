//! The observer behind `--html`: chooses the events that make a step, and says what each one is.
//!
//! The program's own thunks all get steps. One of the library's gets them once it has appeared in
//! the picture, so that a list which the library makes is seen to grow.

mod captures;
mod data;
mod diagram;
mod view;

use std::rc::Rc;

pub use view::SharedPageData;

use super::{Screen, Tool, phrases};
use crate::base::source::Span;
use crate::base::source::{quote, shorten};
use crate::eval::{Observer, Scene};
use crate::fault::Fault;
use crate::heap::{Closure, Code, Heap, NodeKind, Place, Root, Shape, Thunk, Value};
use crate::runtime::Runtime;
use data::{Kind, Pending};
use diagram::{box_id, label, thunk_id};
use view::{Event, PageView, code};

const EXPRESSION_WIDTH: usize = 56;
const MESSAGE_WIDTH: usize = 200;
const ARGUMENTS_SHOWN: usize = 6;

pub struct Recording {
    /// Gone once the page is full, so that the rest of the run keeps nothing alive.
    view: Option<PageView>,
}

impl Recording {
    pub fn new(data: SharedPageData, screen: Rc<Screen>) -> Self {
        Self { view: Some(PageView::new(data, screen)) }
    }

    pub fn restart(&mut self) {
        self.view.iter_mut().for_each(PageView::restart);
    }

    pub fn failed(&mut self, runtime: &Runtime, fault: &Fault) {
        let sentence = format!("Error: {}", shorten(&fault.message, MESSAGE_WIDTH));
        self.step(runtime, |_| Some(Event::new(Kind::Error, fault.span, sentence)));
    }

    pub fn end(&mut self, runtime: &Runtime) {
        self.step(runtime, |view| {
            view.locals.clear();
            view.operands = view.unforced.values().take(ARGUMENTS_SHOWN).cloned().collect();
            let operands = phrases::counted(view.unforced.len() as u64, "delayed operand");
            let sentence = match view.unforced.len() {
                0 => "The end.".into(),
                _ => format!("The end. The program never needed {operands}."),
            };
            Some(Event::new(Kind::End, Span::NONE, sentence))
        });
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

fn expression(runtime: &Runtime, span: Span) -> String {
    quote(span, &runtime.sources, EXPRESSION_WIDTH)
}

fn value_text<'h>(view: &PageView, heap: Heap<'h>, value: Value<'h>) -> String {
    phrases::value(value, &|thunk| view.forcings.number(heap, thunk))
}

/// The box that shows a thunk which has `value`.
fn box_of<'h>(number: u64, heap: Heap<'h>, value: Value<'h>) -> Option<String> {
    box_id(heap, value).or(Some(thunk_id(number)))
}

/// An event about a thunk. If that is the library's, the program has only its cause to show.
fn about_thunk(view: &PageView, kind: Kind, origin: Span, cause: Span, sentence: String) -> Event {
    let cause = if cause.is_user() || origin.is_user() { cause } else { view.form };
    Event { cause, ..Event::new(kind, origin, sentence) }
}

/// Binds the parameters of a call, if it is the program's own procedure, and tells of it.
fn describe_call<'h>(
    view: &mut PageView,
    scene: &Scene<'_, 'h>,
    closure: Closure<'h>,
    start: usize,
) -> String {
    let is_own = closure.lambda().span.is_user();
    let bindings: Vec<_> = phrases::bindings(scene, closure, start).take(ARGUMENTS_SHOWN).collect();
    if is_own && closure.lambda().shape == Shape::Ordinary {
        let named = bindings
            .iter()
            .map(|(name, value)| (name.clone().unwrap_or_default(), scene.heap.root(*value)));
        view.locals = named.collect();
        view.operands.clear();
    }
    let arguments = bindings.iter().map(|(name, value)| match name {
        Some(name) if is_own => code(&format!("{name} = {}", value_text(view, scene.heap, *value))),
        _ => code(&value_text(view, scene.heap, *value)),
    });
    let name = code(&phrases::procedure_name(closure));
    let waits = bindings.iter().any(|(_, value)| value.computed().is_none());
    let remark = match closure.lambda().shape {
        Shape::Constructor if waits => " It makes a pair without forcing either half.",
        _ => "",
    };
    format!("Apply {name}{}.{remark}", listed(arguments.collect(), scene, start))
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

impl Tool for Recording {
    fn form_started(&mut self, runtime: &Runtime, form: Span) {
        self.step(runtime, |view| {
            view.clear();
            view.form = form;
            Some(Event::new(
                Kind::Form,
                form,
                format!("Evaluate {}.", code(&expression(runtime, form))),
            ))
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

    /// A list of the library's, such as `fibs`, enters the picture when the program names it.
    fn evaluating<'h>(&mut self, scene: &Scene<'_, 'h>, exp: Code<'h>) {
        if let (Some(view), NodeKind::Variable(Place::Global(global))) = (&mut self.view, &exp.kind)
            && exp.span.is_user()
            && global.value().computed().is_none_or(|value| value.as_pair().is_some())
        {
            view.show_global(scene.heap, *global);
        }
    }

    fn applying<'h>(&mut self, scene: &Scene<'_, 'h>, site: Code<'h>, start: usize) {
        self.step(scene.runtime, |view| {
            let procedure = scene.control.values[start];
            if let Some(closure) = procedure.as_closure() {
                let at =
                    [site.span, closure.lambda().span].into_iter().find(|span| span.is_user())?;
                return Some(Event::new(
                    Kind::Apply,
                    at,
                    describe_call(view, scene, closure, start),
                ));
            }
            let name = procedure.as_primitive().filter(|_| site.span.is_user())?.name.name();
            let arguments = scene.control.values[start + 1..].iter().take(ARGUMENTS_SHOWN);
            let arguments =
                arguments.map(|value| code(&value_text(view, scene.heap, *value))).collect();
            let name = code(name.trim_start_matches('%'));
            let sentence =
                format!("Apply the primitive {name}{}.", listed(arguments, scene, start));
            Some(Event::new(Kind::Apply, site.span, sentence))
        });
    }

    fn assigned<'h>(
        &mut self,
        scene: &Scene<'_, 'h>,
        exp: Code<'h>,
        place: Place<'h>,
        value: Value<'h>,
    ) {
        if !exp.span.is_user() || phrases::defines_procedure(exp) {
            return;
        }
        self.step(scene.runtime, |view| {
            let name = place.name().to_string();
            if let Place::Global(global) = place {
                view.show_global(scene.heap, global);
            } else {
                view.locals.retain(|(known, _)| *known != name);
                view.locals.push((name.clone(), scene.heap.root(value)));
            }
            if exp.span == view.form {
                view.clear();
            }
            let (variable, text) = (code(&name), code(&value_text(view, scene.heap, value)));
            let remark = if value.computed().is_none() { ", without forcing it" } else { "" };
            let sentence = match exp.kind {
                NodeKind::Unbind(_) => format!("Unbind {variable}."),
                _ if phrases::is_definition(exp) => format!("Define {variable} as {text}{remark}."),
                _ => format!("Set {variable} to {text}{remark}."),
            };
            Some(Event {
                focus: Some(format!("variable {name}")),
                ..Event::new(Kind::Assign, exp.span, sentence)
            })
        });
    }

    fn delayed<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) {
        let origin = phrases::origin(thunk);
        self.step(scene.runtime, |view| {
            let number = origin.is_user().then(|| view.forcings.enrol(scene.heap, thunk).number)?;
            view.unforced.insert(number, scene.heap.root(thunk));
            view.operands.push(scene.heap.root(thunk));
            view.operands.drain(..view.operands.len().saturating_sub(ARGUMENTS_SHOWN));
            let text = code(&expression(scene.runtime, origin));
            let sentence = format!("Delay {text} as thunk #{number}. Nothing is computed yet.");
            Some(Event {
                focus: Some(thunk_id(number)),
                ..Event::new(Kind::Delay, origin, sentence)
            })
        });
    }

    fn forcing<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) {
        self.step(scene.runtime, |view| {
            view.forcings.find(scene.heap, thunk)?;
            let (need, cause) = view.forcings.need(scene);
            let known = view.forcings.enter(scene, thunk);
            view.unforced.remove(&known.number);
            let (number, text) = (known.number, label(known.origin, &scene.runtime.sources));
            let again = if known.runs > 0 { " again" } else { "" };
            let whose = if known.origin.is_user() { "" } else { " from the library" };
            let sentence = format!("Force #{number}{again}, {}{whose}: it is {need}.", code(&text));
            let variables = captures::of_thunk(thunk, &scene.runtime.sources).into_iter();
            let locals = variables
                .filter(|_| known.origin.is_user())
                .map(|(name, it)| (name, scene.heap.root(it)));
            view.push_forcing(
                Pending { number, expression: text, need },
                scene.heap.root(thunk),
                locals.collect(),
            );
            let event = about_thunk(view, Kind::Force, known.origin, cause, sentence);
            Some(Event { focus: Some(thunk_id(number)), ..event })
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
            Some(Event {
                focus,
                ..about_thunk(view, Kind::Value, known.origin, Span::NONE, sentence)
            })
        });
    }

    fn reused<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>, value: Value<'h>) {
        self.step(scene.runtime, |view| {
            // One that has become a pair is no longer in the picture under its own number.
            let known = view
                .forcings
                .find(scene.heap, thunk)
                .filter(|_| box_id(scene.heap, value).is_none())?;
            let (number, (need, cause)) = (known.number, view.forcings.need(scene));
            let text = code(&value_text(view, scene.heap, value));
            let sentence = format!("#{number} is {need}. It remembers {text}, so nothing runs.");
            let event = about_thunk(view, Kind::Reuse, known.origin, cause, sentence);
            Some(Event { focus: Some(thunk_id(number)), ..event })
        });
    }

    fn cut_short<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) {
        self.step(scene.runtime, |view| {
            let known = view.pop_forcing(scene.heap, thunk)?;
            let sentence = format!("The forcing of #{} is cut short.", known.number);
            let event = about_thunk(view, Kind::Error, known.origin, Span::NONE, sentence);
            Some(Event { focus: Some(thunk_id(known.number)), ..event })
        });
    }
}
