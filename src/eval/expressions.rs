//! `eval`, and the rules for the core forms.

use std::ops::ControlFlow::{Break, Continue};

use super::registers::{Registers, Then, Uncommon};
use super::{Machine, Next};
use crate::base::branches::keep_apart;
use crate::compile::optimize::results::is_plain_datum;
use crate::fault::Fault;
use crate::heap::{Code, NodeKind, Operand, Passing, Place, Ref, ResultUse, Stage, Task, Value};

const NO_CELL: &str = "an assigned variable has no cell";

impl<'h, const PLAIN: bool> Registers<'_, '_, 'h, PLAIN> {
    #[inline(always)]
    pub(super) fn eval(&mut self, exp: Code<'h>) -> Then<'h> {
        self.observe(|observer, scene| observer.evaluating(scene, exp));
        match &exp.get().kind {
            NodeKind::Constant(value) => Then::Return(*value),
            NodeKind::Local(slot) => Then::Return(self.stack.local(*slot)),
            NodeKind::Variable(place) => self.lookup_variable_value(*place, exp),
            NodeKind::Lambda(lambda) => {
                Then::Return(self.heap.closure(*lambda, self.stack.activation()))
            }
            NodeKind::Delay { chained, operand } => self.eval_delay(*chained, *operand),
            NodeKind::If { test, consequent, alternative }
                if let Some(test) = self.quick_test(*test) =>
            {
                eval_if(test.into(), consequent, alternative)
            }
            NodeKind::If { test, consequent, alternative } => match self.actual_value(*test, exp) {
                Continue(test) => eval_if(test, consequent, alternative),
                Break(then) => then,
            },
            NodeKind::Or { first, rest } => match self.actual_value(*first, exp) {
                Continue(first) => eval_or(first, *rest),
                Break(then) => then,
            },
            NodeKind::Sequence { first, rest, .. } if self.change_in_place(*first) => {
                Then::Eval(*rest)
            }
            NodeKind::Sequence { force, first, rest } => match self.value(*first, *force, exp) {
                Continue(_) => Then::Eval(*rest),
                Break(then) => then,
            },
            NodeKind::Bind { force, value, body, .. } => match self.value(*value, *force, exp) {
                Continue(value) => self.eval_with(value, *body),
                Break(then) => then,
            },
            NodeKind::Assign { defines, place, value } => match self.value(*value, false, exp) {
                Continue(value) => self.eval_assignment(*place, *defines, value, exp),
                Break(then) => then,
            },
            NodeKind::Unbind(place) => self.eval_assignment(*place, false, Value::UNBOUND, exp),
            NodeKind::Let { passing, operand, body, .. } => {
                let thunk = self.delay_it(*operand, *passing);
                self.eval_with(thunk, *body)
            }
            NodeKind::Declare { count, body } => self.eval_declarations(*count, *body),
            NodeKind::Enclose { slot, body } => self.eval_enclosed(*slot, *body),
            NodeKind::Call(call) => match self.eval_in_place(call, exp) {
                Some(then) => then,
                None => self.eval_application(call, exp),
            },
        }
    }

    /// Goes on with `exp`, now that its first subexpression has given `value`.
    #[inline(always)]
    pub(super) fn continue_form(&mut self, exp: Code<'h>, value: Value<'h>) -> Then<'h> {
        match &exp.get().kind {
            NodeKind::Call(call) => self.apply(value, call, exp),
            NodeKind::If { consequent, alternative, .. } => eval_if(value, consequent, alternative),
            NodeKind::Or { rest, .. } => eval_or(value, *rest),
            NodeKind::Sequence { rest, .. } => Then::Eval(*rest),
            NodeKind::Assign { defines, place, .. } => {
                self.eval_assignment(*place, *defines, value, exp)
            }
            NodeKind::Bind { body, .. } => self.eval_with(value, *body),
            _ => {
                self.leave(Uncommon::Impossible("a value came back to a form that waits for none"))
            }
        }
    }

    /// Evaluates `body` with `value` in the next slot.
    #[inline(always)]
    fn eval_with(&mut self, value: Value<'h>, body: Code<'h>) -> Then<'h> {
        self.stack.push(value);
        Then::Eval(body)
    }

    #[inline(never)]
    fn eval_delay(&mut self, chained: bool, operand: Ref<'h, Operand<'h>>) -> Then<'h> {
        let thunk = self.make_thunk(operand, Passing::Memoized);
        let stage = if chained { Stage::Chained } else { Stage::Delayed };
        Then::Return(self.heap.promise(stage, thunk))
    }

    #[inline(never)]
    fn eval_declarations(&mut self, count: u32, body: Code<'h>) -> Then<'h> {
        for _ in 0..count {
            self.stack.push(self.heap.cell(Value::UNASSIGNED));
        }
        Then::Eval(body)
    }

    #[inline(never)]
    fn eval_enclosed(&mut self, slot: u32, body: Code<'h>) -> Then<'h> {
        let variable = &mut self.stack.activation_mut()[slot as usize];
        *variable = self.heap.cell(*variable);
        Then::Eval(body)
    }

    #[inline(always)]
    pub(super) fn contents(&self, place: Place<'h>) -> Value<'h> {
        match place {
            Place::Global(global) => global.value(),
            Place::Cell { slot, .. } => match self.stack.local(slot).as_cell() {
                Some(cell) => cell.get(),
                None => self.heap.impossible(NO_CELL),
            },
        }
    }

    #[inline(always)]
    fn lookup_variable_value(&mut self, place: Place<'h>, exp: Code<'h>) -> Then<'h> {
        match self.contents(place) {
            value if value.is_missing() => self.leave(Uncommon::Missing(exp, place, value)),
            value => Then::Return(value),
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
    ) -> Then<'h> {
        if !defines && self.contents(place) == Value::UNBOUND {
            return self.leave(Uncommon::Missing(exp, place, value));
        }
        self.set_variable_value(place, value);
        self.observe(|observer, scene| observer.assigned(scene, exp, place, value));
        Then::Return(self.ok)
    }

    #[inline(always)]
    pub(super) fn set_variable_value(&mut self, place: Place<'h>, value: Value<'h>) {
        match place {
            Place::Global(global) => {
                let usage = self.stack.result_use();
                if *usage == ResultUse::KeptPlain && !is_plain_datum(value) {
                    *usage = ResultUse::Kept;
                }
                global.set(self.heap, value);
            }
            Place::Cell { slot, .. } => match self.stack.local(slot).as_cell() {
                Some(cell) => cell.set(self.heap, value),
                None => _ = self.heap.impossible(NO_CELL),
            },
        }
    }
}

#[inline(always)]
fn eval_if<'h>(test: Value<'h>, consequent: &Code<'h>, alternative: &Code<'h>) -> Then<'h> {
    if test.is_true() {
        keep_apart();
        return Then::Eval(*consequent);
    }
    Then::Eval(*alternative)
}

#[inline(always)]
fn eval_or<'h>(first: Value<'h>, rest: Code<'h>) -> Then<'h> {
    if first.is_true() { Then::Return(first) } else { Then::Eval(rest) }
}

impl<'h, const PLAIN: bool> Machine<'_, 'h, PLAIN> {
    /// `value` is what `exp` has read from the variable, or has tried to assign to it.
    #[cold]
    pub(super) fn signal_missing(
        &mut self,
        exp: Code<'h>,
        place: Place<'h>,
        value: Value<'h>,
    ) -> Next<'h> {
        let name = place.name();
        let fault = if value == Value::UNASSIGNED {
            Fault::general(format!("Unassigned variable: {name}")).help(format!(
                "`{name}` belongs to this whole body, but its definition has not run yet"
            ))
        } else {
            Fault::unbound(name.name(), format!("Unbound variable: {name}"))
        };
        if value.is_missing() {
            return self.signal(fault, exp, Next::Eval(exp));
        }
        self.push_frame(Task::Value(exp));
        self.signal(fault, exp, Next::Return(value))
    }
}
