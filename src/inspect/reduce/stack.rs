//! Writes the control stack back as the expression around the part that is being evaluated.

use super::code::Environment;
use super::term::Term;
use super::values::Reader;
use crate::eval::Scene;
use crate::heap::{Code, Root, Task, Value};

/// A call of a primitive or of the library, which is shown as it was made until it returns.
pub struct ClosedCall {
    /// The number of frames that lie under it.
    pub height: usize,
    pub site: Root,
    /// The procedure, and its arguments.
    pub parts: Vec<Root>,
}

pub fn activation<'h>(values: &[Value<'h>]) -> Environment<'h> {
    values.iter().map(|value| (*value).into()).collect()
}

impl<'h> Reader<'_, 'h> {
    pub fn notice_forcings(&mut self, scene: &Scene<'_, 'h>) {
        for frame in scene.control.frames.iter() {
            if let Task::Update { thunk, .. } = frame.task {
                self.expect_running(thunk);
            }
        }
    }

    pub fn call_of_values(&mut self, site: Code<'h>, parts: &[Value<'h>]) -> Term {
        let mut terms = parts.iter().map(|part| self.value(*part)).collect::<Vec<_>>().into_iter();
        self.application(site, terms.next().unwrap_or(Term::Gap), terms.collect())
    }

    /// Puts the lowest `height` frames around `inner`. What is inside the library is left out.
    pub fn surround(
        &mut self,
        scene: &Scene<'_, 'h>,
        height: usize,
        inner: Term,
        calls: &[ClosedCall],
    ) -> Option<Term> {
        let mut term = Some(inner);
        for position in (0..height).rev() {
            term = self.frame(scene, position, term).or_else(|| {
                let call = calls.iter().find(|call| call.height == position)?;
                let parts: Vec<_> = call.parts.iter().map(|part| part.get(scene.heap)).collect();
                Some(self.call_of_values(call.site.get(scene.heap).downcast()?, &parts))
            });
        }
        term
    }

    /// The frame at `position`, waiting for `hole`.
    pub fn frame(
        &mut self,
        scene: &Scene<'_, 'h>,
        position: usize,
        hole: Option<Term>,
    ) -> Option<Term> {
        let values = scene.control.activation_of(position);
        let (site, done) = match scene.control.frames[position].task {
            Task::Update { thunk, .. } => return Some(self.reach_running(thunk, hole)),
            Task::Finish | Task::Report(_) | Task::Library(_) => return hole,
            task if task.site().is_none_or(|site| !site.span.is_user()) => return None,
            Task::Value(form) | Task::ActualValue(form) => {
                return Some(self.form(form, &activation(values), Some(hole?)));
            }
            Task::Operand(index, site) => (site, index as usize),
            Task::Operator(site) => (site, site.get().kind.as_call()?.operands.len()),
            _ => return None,
        };
        let (call, hole) = (site.get().kind.as_call()?, hole?);
        let (variables, [procedure, arguments @ ..]) =
            values.split_at(values.len().checked_sub(done + 1)?)
        else {
            return None;
        };
        let mut terms: Vec<_> = arguments.iter().map(|argument| self.value(*argument)).collect();
        if done == call.operands.len() {
            return Some(self.application(site, hole, terms));
        }
        terms.push(hole);
        // An operator that is evaluated last has no value yet.
        let operator = (!procedure.is_missing()).then(|| self.value(*procedure));
        Some(self.call(site, call, &activation(variables), operator, terms))
    }
}
