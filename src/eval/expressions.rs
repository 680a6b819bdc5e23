//! `eval`, and the rules for the core forms.

use super::late_operator::gap;
use super::{Machine, Next};
use crate::fault::Fault;
use crate::heap::{Code, NodeKind, Operand, Passing, Place, Ref, Stage, Task, Value};

const NO_CELL: &str = "an assigned variable has no cell";

impl<'h> Machine<'_, 'h> {
    /// The environment is the current activation.
    #[inline(always)]
    pub(super) fn eval(&mut self, exp: Code<'h>) -> Next<'h> {
        self.observe(|observer, scene| observer.evaluating(scene, exp));
        let (first, force) = match exp.get().kind {
            NodeKind::Constant(value) => return Next::Return(value),
            NodeKind::Local(slot) => return Next::Return(self.local(slot)),
            NodeKind::Variable(place) => return self.lookup_variable_value(place, exp),
            NodeKind::Lambda(lambda) => {
                return Next::Return(self.heap.closure(lambda, self.activation()));
            }
            NodeKind::Delay { chained, operand } => return self.eval_delay(chained, operand),
            NodeKind::Unbind(place) => {
                return self.eval_assignment(place, false, Value::UNBOUND, exp);
            }
            NodeKind::Let { passing, operand, body, .. } => {
                let thunk = self.delay_it(operand, passing);
                return self.eval_with(thunk, body);
            }
            NodeKind::Declare { count, body } => return self.eval_declarations(count, body),
            NodeKind::Enclose { slot, body } => return self.eval_enclosed(slot, body),
            NodeKind::Call(ref call) if self.puts_off_operator(call) => {
                return self.apply(gap(), call, exp);
            }
            // Each of the others begins with one subexpression, and `continue_form` does the rest.
            NodeKind::Call(ref call) => (call.operator, true),
            NodeKind::If { test, .. } | NodeKind::Or { first: test, .. } => (test, true),
            NodeKind::Sequence { first, force, .. } => (first, force),
            NodeKind::Bind { value, force, .. } => (value, force),
            NodeKind::Assign { value, .. } => (value, false),
        };
        match self.skip_frame(&first.shortcut) {
            Some(value) if !(force && value.is_thunk()) => self.continue_form(exp, value),
            Some(thunk) => self.force_for(Task::ActualValue(exp), thunk),
            None if force => self.actual_value(first, exp),
            None => {
                self.push_frame(Task::Value(exp));
                Next::Eval(first)
            }
        }
    }

    /// Goes on with `exp`, now that its first subexpression has given `value`.
    #[inline(always)]
    pub(super) fn continue_form(&mut self, exp: Code<'h>, value: Value<'h>) -> Next<'h> {
        match exp.get().kind {
            NodeKind::Call(ref call) => self.apply(value, call, exp),
            NodeKind::If { consequent, .. } if value.is_true() => Next::Eval(consequent),
            NodeKind::If { alternative, .. } => Next::Eval(alternative),
            NodeKind::Or { .. } if value.is_true() => Next::Return(value),
            NodeKind::Or { rest, .. } | NodeKind::Sequence { rest, .. } => Next::Eval(rest),
            NodeKind::Assign { defines, place, .. } => {
                self.eval_assignment(place, defines, value, exp)
            }
            NodeKind::Bind { body, .. } => self.eval_with(value, body),
            _ => self.impossible("a value came back to a form that waits for none"),
        }
    }

    /// Evaluates `body` with `value` in the next slot.
    #[inline(always)]
    fn eval_with(&mut self, value: Value<'h>, body: Code<'h>) -> Next<'h> {
        self.push(value);
        Next::Eval(body)
    }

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
        let cell = self.heap.cell(self.local(slot));
        self.control.values.set(self.base + slot as usize, cell);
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

    fn lookup_variable_value(&mut self, place: Place<'h>, exp: Code<'h>) -> Next<'h> {
        match self.contents(place) {
            value if value.is_missing() => self.signal_missing(exp, place, value),
            value => Next::Return(value),
        }
    }

    /// `define`, `set!` and `make-unbound!`. The value stays unforced.
    fn eval_assignment(
        &mut self,
        place: Place<'h>,
        defines: bool,
        value: Value<'h>,
        exp: Code<'h>,
    ) -> Next<'h> {
        if !defines && self.contents(place) == Value::UNBOUND {
            return self.signal_missing(exp, place, value);
        }
        match place {
            Place::Global(global) => global.set(self.heap, value),
            Place::Cell { slot, .. } => match self.local(slot).as_cell() {
                Some(cell) => cell.set(self.heap, value),
                None => return self.impossible(NO_CELL),
            },
        }
        if !defines && !self.is_ahead {
            self.runtime.late_assignment.notice(exp.span, &self.control);
        }
        self.observe(|observer, scene| observer.assigned(scene, exp, place, value));
        Next::Return(self.ok)
    }

    /// `value` is what `exp` has read from the variable, or has tried to assign to it.
    #[cold]
    fn signal_missing(&mut self, exp: Code<'h>, place: Place<'h>, value: Value<'h>) -> Next<'h> {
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
