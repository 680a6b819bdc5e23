//! `eval`, and the rules for the core forms.

use std::ops::ControlFlow::{Break, Continue};

use super::{Machine, Next};
use crate::compile::optimize::results::is_plain_datum;
use crate::fault::Fault;
use crate::heap::{Code, NodeKind, Operand, Passing, Place, Ref, ResultUse, Stage, Task, Value};

const NO_CELL: &str = "an assigned variable has no cell";

impl<'h, const PLAIN: bool> Machine<'_, 'h, PLAIN> {
    #[inline(always)]
    pub(super) fn eval(&mut self, exp: Code<'h>) -> Next<'h> {
        self.observe(|observer, scene| observer.evaluating(scene, exp));
        match &exp.get().kind {
            NodeKind::Constant(value) => Next::Return(*value),
            NodeKind::Local(slot) => Next::Return(self.local(*slot)),
            NodeKind::Variable(place) => self.lookup_variable_value(*place, exp),
            NodeKind::Lambda(lambda) => Next::Return(self.heap.closure(*lambda, self.activation())),
            NodeKind::Delay { chained, operand } => self.eval_delay(*chained, *operand),
            NodeKind::If { test, consequent, alternative } => match self.actual_value(*test, exp) {
                Continue(test) => eval_if(test, *consequent, *alternative),
                Break(next) => next,
            },
            NodeKind::Or { first, .. } => self.eval_first(*first, true, exp),
            NodeKind::Sequence { force, first, .. }
            | NodeKind::Bind { force, value: first, .. } => self.eval_first(*first, *force, exp),
            NodeKind::Assign { value, .. } => self.eval_first(*value, false, exp),
            NodeKind::Unbind(place) => self.eval_assignment(*place, false, Value::UNBOUND, exp),
            NodeKind::Let { passing, operand, body, .. } => {
                let thunk = self.delay_it(*operand, *passing);
                self.eval_with(thunk, *body)
            }
            NodeKind::Declare { count, body } => self.eval_declarations(*count, *body),
            NodeKind::Enclose { slot, body } => self.eval_enclosed(*slot, *body),
            NodeKind::Call(_) => match self.attempt(&exp.shortcut) {
                attempt if attempt.succeeded() => Next::Return(attempt.value),
                attempt => self.force_and_retry(attempt, exp).unwrap_or(Next::Apply(exp)),
            },
        }
    }

    /// Starts a form by evaluating the subexpression that it must wait for.
    #[inline(always)]
    fn eval_first(&mut self, first: Code<'h>, force: bool, exp: Code<'h>) -> Next<'h> {
        match self.value(first, force, exp) {
            Continue(value) => self.continue_form(exp, value),
            Break(next) => next,
        }
    }

    /// Goes on with `exp`, now that its first subexpression has given `value`.
    #[inline(always)]
    pub(super) fn continue_form(&mut self, exp: Code<'h>, value: Value<'h>) -> Next<'h> {
        match &exp.get().kind {
            NodeKind::If { consequent, alternative, .. } => {
                eval_if(value, *consequent, *alternative)
            }
            NodeKind::Or { rest, .. } => eval_or(value, *rest),
            NodeKind::Sequence { rest, .. } => Next::Eval(*rest),
            NodeKind::Assign { defines, place, .. } => {
                self.eval_assignment(*place, *defines, value, exp)
            }
            NodeKind::Bind { body, .. } => self.eval_with(value, *body),
            _ => self.impossible("a value came back to a form that waits for none"),
        }
    }

    /// Evaluates `body` with `value` in the next slot.
    #[inline(always)]
    fn eval_with(&mut self, value: Value<'h>, body: Code<'h>) -> Next<'h> {
        self.push(value);
        Next::Eval(body)
    }

    #[inline(never)]
    fn eval_delay(&mut self, chained: bool, operand: Ref<'h, Operand<'h>>) -> Next<'h> {
        let thunk = self.make_thunk(operand, Passing::Memoized);
        let stage = if chained { Stage::Chained } else { Stage::Delayed };
        Next::Return(self.heap.promise(stage, thunk))
    }

    fn eval_declarations(&mut self, count: u32, body: Code<'h>) -> Next<'h> {
        for _ in 0..count {
            self.push(self.heap.cell(Value::UNASSIGNED));
        }
        Next::Eval(body)
    }

    fn eval_enclosed(&mut self, slot: u32, body: Code<'h>) -> Next<'h> {
        self.control.values.set(self.base + slot as usize, self.heap.cell(self.local(slot)));
        Next::Eval(body)
    }

    #[inline(always)]
    pub(super) fn contents(&self, place: Place<'h>) -> Value<'h> {
        match place {
            Place::Global(global) => global.value(),
            Place::Cell { slot, .. } => match self.local(slot).as_cell() {
                Some(cell) => cell.get(),
                None => self.heap.impossible(NO_CELL),
            },
        }
    }

    #[inline(always)]
    fn lookup_variable_value(&mut self, place: Place<'h>, exp: Code<'h>) -> Next<'h> {
        match self.contents(place) {
            value if value.is_missing() => {
                self.signal(missing_variable(place, value), exp, Next::Eval(exp))
            }
            value => Next::Return(value),
        }
    }

    /// `define`, `set!` and `make-unbound!`. The value stays unforced.
    #[inline(never)]
    fn eval_assignment(
        &mut self,
        place: Place<'h>,
        defines: bool,
        value: Value<'h>,
        exp: Code<'h>,
    ) -> Next<'h> {
        if !defines && self.contents(place) == Value::UNBOUND {
            let fault = missing_variable(place, Value::UNBOUND);
            if value == Value::UNBOUND {
                return self.signal(fault, exp, Next::Eval(exp));
            }
            self.push_frame(Task::Value(exp));
            return self.signal(fault, exp, Next::Return(value));
        }
        match place {
            Place::Global(global) => {
                if self.control.result_use == ResultUse::KeptPlain && !is_plain_datum(value) {
                    self.control.result_use = ResultUse::Kept;
                }
                global.set(self.heap, value);
            }
            Place::Cell { slot, .. } => match self.local(slot).as_cell() {
                Some(cell) => cell.set(self.heap, value),
                None => return self.impossible(NO_CELL),
            },
        }
        self.observe(|observer, scene| observer.assigned(scene, exp, place, value));
        Next::Return(self.ok)
    }
}

#[inline(always)]
fn eval_if<'h>(test: Value<'h>, consequent: Code<'h>, alternative: Code<'h>) -> Next<'h> {
    Next::Eval(if test.is_true() { consequent } else { alternative })
}

#[inline(always)]
fn eval_or<'h>(first: Value<'h>, rest: Code<'h>) -> Next<'h> {
    if first.is_true() { Next::Return(first) } else { Next::Eval(rest) }
}

#[cold]
fn missing_variable<'h>(place: Place<'h>, contents: Value<'h>) -> Fault {
    let name = place.name();
    if contents == Value::UNBOUND {
        return Fault::unbound(name.name(), format!("Unbound variable: {name}"));
    }
    Fault::general(format!("Unassigned variable: {name}"))
        .help(format!("`{name}` belongs to this whole body, but its definition has not run yet"))
}
