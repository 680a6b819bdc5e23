//! The observer behind `--html`: chooses the events that make a step, and says what each one is.
//!
//! The program's own thunks all get steps. One of the library's gets them once it has appeared in
//! the picture, so that a list which the library makes is seen to grow.

mod captures;
mod data;
mod diagram;
mod view;

use std::rc::Rc;

pub use view::SharedStory;

use super::{Screen, Tool, phrases};
use crate::base::source::Span;
use crate::eval::{Observer, Scene};
use crate::fault::Fault;
use crate::heap::{Closure, Code, Form, Pause, Place, Root, Shape, Thunk, Value};
use crate::runtime::Runtime;
use crate::session::report::{quote, shorten};
use data::{Kind, Pending};
use diagram::{box_id, label, thunk_id};
use view::{Event, Stage, code};

const EXPRESSION_WIDTH: usize = 56;
const MESSAGE_WIDTH: usize = 200;
const ARGUMENTS_SHOWN: usize = 6;

pub struct Recording {
    /// Gone once the page is full, so that the rest of the run keeps nothing alive.
    stage: Option<Stage>,
}

impl Recording {
    pub fn new(story: SharedStory, screen: Rc<Screen>) -> Self {
        Self { stage: Some(Stage::new(story, screen)) }
    }

    pub fn restart(&mut self) {
        self.stage.iter_mut().for_each(Stage::restart);
    }

    pub fn failed(&mut self, runtime: &Runtime, fault: &Fault) {
        let sentence = format!("Error: {}", shorten(&fault.message, MESSAGE_WIDTH));
        self.step(runtime, |_| Some(Event::new(Kind::Error, fault.span, sentence)));
    }

    pub fn end(&mut self, runtime: &Runtime) {
        self.step(runtime, |stage| {
            stage.locals.clear();
            stage.operands = stage.unforced.values().take(ARGUMENTS_SHOWN).cloned().collect();
            let operands = phrases::counted(stage.unforced.len() as u64, "delayed operand");
            let sentence = match stage.unforced.len() {
                0 => "The end.".into(),
                _ => format!("The end. The program never needed {operands}."),
            };
            Some(Event::new(Kind::End, Span::NONE, sentence))
        });
    }

    /// Lets `happen` change the stage, and records the event that it gives.
    fn step(&mut self, runtime: &Runtime, happen: impl FnOnce(&mut Stage) -> Option<Event>) {
        if let Some(stage) = &mut self.stage
            && let Some(event) = happen(stage)
            && !stage.record(runtime, event)
        {
            self.stage = None;
        }
    }
}

fn expression(runtime: &Runtime, span: Span) -> String {
    quote(span, &runtime.sources, EXPRESSION_WIDTH)
}

fn value_text(stage: &Stage, value: Value<'_>) -> String {
    phrases::value(value, &|thunk| stage.forcings.number(thunk))
}

/// The box that shows a thunk which has `value`.
fn box_of(number: u64, value: Value<'_>) -> Option<String> {
    box_id(value).or(Some(thunk_id(number)))
}

/// An event about a thunk. If that is the library's, the program has only its cause to show.
fn about_thunk(stage: &Stage, kind: Kind, origin: Span, cause: Span, sentence: String) -> Event {
    let cause = if cause.is_user() || origin.is_user() { cause } else { stage.form };
    Event { cause, ..Event::new(kind, origin, sentence) }
}

/// Binds the parameters of a call, if it is the program's own procedure, and tells of it.
fn describe_call<'h>(
    stage: &mut Stage,
    scene: &Scene<'_, 'h>,
    closure: Closure<'h>,
    start: usize,
) -> String {
    let is_own = closure.lambda().span.is_user();
    let bindings: Vec<_> = phrases::bindings(scene, closure, start).take(ARGUMENTS_SHOWN).collect();
    if is_own && closure.lambda().shape == Shape::Ordinary {
        let named = bindings
            .iter()
            .map(|(name, value)| (name.clone().unwrap_or_default(), Root::new(*value)));
        stage.locals = named.collect();
        stage.operands.clear();
    }
    let arguments = bindings.iter().map(|(name, value)| match name {
        Some(name) if is_own => code(&format!("{name} = {}", value_text(stage, *value))),
        _ => code(&value_text(stage, *value)),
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
        self.step(runtime, |stage| {
            stage.clear();
            stage.form = form;
            Some(Event::new(
                Kind::Form,
                form,
                format!("Evaluate {}.", code(&expression(runtime, form))),
            ))
        });
    }

    fn form_answered(&mut self, runtime: &Runtime, value: &Root) {
        self.step(runtime, |stage| {
            let pause = Pause::new();
            let actual = value.get(pause.heap());
            stage.clear();
            stage.answer = Some(value.clone());
            let sentence = format!("The form's value is {}.", code(&value_text(stage, actual)));
            Some(Event { focus: box_id(actual), ..Event::new(Kind::Value, stage.form, sentence) })
        });
    }
}

impl Observer for Recording {
    fn follows_each_thunk(&self) -> bool {
        self.stage.is_some()
    }

    /// A list of the library's, such as `fibs`, enters the picture when the program names it.
    fn evaluating<'h>(&mut self, _: &Scene<'_, 'h>, exp: Code<'h>) {
        if let (Some(stage), Form::Variable(Place::Global(global))) = (&mut self.stage, &exp.form)
            && exp.span.is_user()
            && global.get().get().computed().is_none_or(|value| value.as_pair().is_some())
        {
            stage.show_global(*global);
        }
    }

    fn applying<'h>(&mut self, scene: &Scene<'_, 'h>, site: Code<'h>, start: usize) {
        self.step(scene.runtime, |stage| {
            let procedure = scene.control.values[start];
            if let Some(closure) = procedure.as_closure() {
                let at =
                    [site.span, closure.lambda().span].into_iter().find(|span| span.is_user())?;
                return Some(Event::new(
                    Kind::Apply,
                    at,
                    describe_call(stage, scene, closure, start),
                ));
            }
            let name = procedure.as_primitive().filter(|_| site.span.is_user())?.name.name();
            let arguments = scene.control.values[start + 1..].iter().take(ARGUMENTS_SHOWN);
            let arguments = arguments.map(|value| code(&value_text(stage, *value))).collect();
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
        self.step(scene.runtime, |stage| {
            let name = place.name().to_string();
            if let Place::Global(global) = place {
                stage.show_global(global);
            } else {
                stage.locals.retain(|(known, _)| *known != name);
                stage.locals.push((name.clone(), Root::new(value)));
            }
            if exp.span == stage.form {
                stage.clear();
            }
            let (variable, text) = (code(&name), code(&value_text(stage, value)));
            let remark = if value.computed().is_none() { ", without forcing it" } else { "" };
            let sentence = match exp.form {
                Form::Unbind(_) => format!("Unbind {variable}."),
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
        self.step(scene.runtime, |stage| {
            stage.forcings.made(thunk);
            let number = origin.is_user().then(|| stage.forcings.enrol(thunk).number)?;
            stage.unforced.insert(number, Root::new(thunk));
            stage.operands.push(Root::new(thunk));
            stage.operands.drain(..stage.operands.len().saturating_sub(ARGUMENTS_SHOWN));
            let text = code(&expression(scene.runtime, origin));
            let sentence = format!("Delay {text} as thunk #{number}. Nothing is computed yet.");
            Some(Event {
                focus: Some(thunk_id(number)),
                ..Event::new(Kind::Delay, origin, sentence)
            })
        });
    }

    fn forcing<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) {
        self.step(scene.runtime, |stage| {
            stage.forcings.find(thunk)?;
            let (need, cause) = stage.forcings.need(scene);
            let known = stage.forcings.enter(scene, thunk);
            stage.unforced.remove(&known.number);
            let (number, text) = (known.number, label(known.origin, &scene.runtime.sources));
            let again = if known.runs > 0 { " again" } else { "" };
            let whose = if known.origin.is_user() { "" } else { " from the library" };
            let sentence = format!("Force #{number}{again}, {}{whose}: it is {need}.", code(&text));
            let variables = captures::of_thunk(thunk, &scene.runtime.sources).into_iter();
            let locals = variables
                .filter(|_| known.origin.is_user())
                .map(|(name, it)| (name, Root::new(it)));
            stage.push_forcing(Pending { number, expression: text, need }, thunk, locals.collect());
            let event = about_thunk(stage, Kind::Force, known.origin, cause, sentence);
            Some(Event { focus: Some(thunk_id(number)), ..event })
        });
    }

    fn forced<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>, value: Value<'h>) {
        self.step(scene.runtime, |stage| {
            let known = stage.pop_forcing(thunk)?;
            let number = known.number;
            let text = if value.as_pair().is_some() {
                "a pair".into()
            } else {
                code(&value_text(stage, value))
            };
            let (sentence, focus) = match thunk.is_by_name() {
                true => (
                    format!("#{number} gives {text}, but will not remember it."),
                    Some(thunk_id(number)),
                ),
                false => {
                    (format!("#{number} gives {text}, and remembers it."), box_of(number, value))
                }
            };
            Some(Event {
                focus,
                ..about_thunk(stage, Kind::Value, known.origin, Span::NONE, sentence)
            })
        });
    }

    fn reused<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>, value: Value<'h>) {
        self.step(scene.runtime, |stage| {
            // One that has become a pair is no longer in the picture under its own number.
            let known = stage.forcings.find(thunk).filter(|_| box_id(value).is_none())?;
            let (number, (need, cause)) = (known.number, stage.forcings.need(scene));
            let text = code(&value_text(stage, value));
            let sentence = format!("#{number} is {need}. It remembers {text}, so nothing runs.");
            let event = about_thunk(stage, Kind::Reuse, known.origin, cause, sentence);
            Some(Event { focus: Some(thunk_id(number)), ..event })
        });
    }

    fn cut_short<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) {
        self.step(scene.runtime, |stage| {
            let known = stage.pop_forcing(thunk)?;
            let sentence = format!("The forcing of #{} is cut short.", known.number);
            let event = about_thunk(stage, Kind::Error, known.origin, Span::NONE, sentence);
            Some(Event { focus: Some(thunk_id(known.number)), ..event })
        });
    }
}
