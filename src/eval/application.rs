//! `apply`: from a procedure, operand expressions and an environment to arguments on the stack.

use std::ops::ControlFlow::{self, Break, Continue};

use super::late_operator::gap;
use super::registers::{Registers, Then, Uncommon};
use crate::heap::{
    Attempt, Call, Closure, Code, Lambda, NodeKind, Operand, Operation, Passing, Ref, Shape,
    Shortcut, Task, Value,
};

impl<'h, const PLAIN: bool> Registers<'_, '_, 'h, PLAIN> {
    /// Takes the actual value of the operator, and leaves the operands to `apply`.
    #[inline(always)]
    pub(super) fn eval_application(&mut self, call: &'h Call<'h>, exp: Code<'h>) -> Then<'h> {
        let procedure = match self.operator_variable(call) {
            Some(value) if value.as_closure().is_some() => value,
            Some(value) if let Some(thunk) = value.as_thunk() => match thunk.forced_value() {
                None => return self.force_for(Task::ActualValue(exp), thunk),
                Some(value) if !value.is_thunk() => value,
                Some(value) => {
                    self.stack.push_frame(Task::ActualValue(exp));
                    return Then::Return(value);
                }
            },
            Some(value) if value.as_primitive().is_some() => {
                return self.apply_primitive_directly(value, call, exp);
            }
            // Once a parameter may be lazy, only the procedure can say which operands to evaluate.
            _ if call.operator_last && !self.runtime.has_lazy_parameters => gap(),
            _ => match self.actual_value(call.operator, exp) {
                Continue(procedure) => procedure,
                Break(then) => return then,
            },
        };
        self.apply(procedure, call, exp)
    }

    /// The environment is the current activation. The procedure decides what becomes of each
    /// operand, which is all that differs between the strategies.
    #[inline(always)]
    pub(super) fn apply(
        &mut self,
        procedure: Value<'h>,
        call: &'h Call<'h>,
        site: Code<'h>,
    ) -> Then<'h> {
        if PLAIN {
            return self.apply_plainly(procedure, call, site);
        }
        self.apply_by_shortcut(procedure, call, site)
    }

    /// The same, by the book's rule alone.
    #[inline(always)]
    pub(super) fn apply_plainly(
        &mut self,
        procedure: Value<'h>,
        call: &'h Call<'h>,
        site: Code<'h>,
    ) -> Then<'h> {
        self.stack.push(procedure);
        self.list_of_arg_values(procedure, call, site, 0)
    }

    /// Pushes the actual value of each operand from the `done`th on, except that an operand for a
    /// lazy parameter is delayed. Then calls the procedure, which lies under the arguments.
    #[inline(never)]
    fn list_of_arg_values(
        &mut self,
        procedure: Value<'h>,
        call: &'h Call<'h>,
        site: Code<'h>,
        done: usize,
    ) -> Then<'h> {
        let (count, uniform) = (call.operands.len(), self.uniform_passing(procedure));
        let lambda = procedure.as_closure().map(|closure| closure.lambda().get());
        let mut index = done;
        while let Some(operand) = call.operands.get(index) {
            let passing = uniform.unwrap_or_else(|| {
                let position = if call.reversed { count - 1 - index } else { index };
                lambda.map_or(Passing::Strict, |lambda| lambda.passing(position))
            });
            let lambda = lambda.filter(|lambda| lambda.lazy_arity.is(count));
            match self.argument(*operand, passing, lambda, index) {
                Continue(argument) => self.stack.push(argument),
                Break(attempt) => {
                    return self.await_operand(
                        operand,
                        attempt,
                        Task::Operand(index as u32, site, Operation::None),
                    );
                }
            }
            index += 1;
        }
        if call.reversed {
            std::hint::cold_path();
            let activation = self.stack.activation_mut();
            let first = activation.len() - count;
            activation[first..].reverse();
        }
        self.apply_to_arguments(procedure, count, site)
    }

    /// The argument for the `index`th operand, or the attempt at it if its value must be waited for.
    /// `lambda` is the procedure's, if that takes all these operands lazily.
    #[inline(always)]
    pub(super) fn argument(
        &mut self,
        operand: Ref<'h, Operand<'h>>,
        passing: Passing,
        lambda: Option<&Lambda<'h>>,
        index: usize,
    ) -> ControlFlow<Attempt<'h>, Value<'h>> {
        // A variable that holds a plain value is passed on in the same way by every strategy.
        if !PLAIN
            && let Shortcut::Local(slot) = operand.shortcut
            && let Some(value) = self.stack.get(slot)
            && !value.is_thunk()
        {
            return Continue(value);
        }
        let attempt = self.attempt(&operand.shortcut);
        if passing != Passing::Strict {
            if let Some(value) = self.skip_thunk(attempt, &operand, passing) {
                return Continue(value);
            }
            if !matches!(lambda, Some(lambda) if self.is_forced_first(lambda, index)) {
                return Continue(self.look_ahead_or_delay(attempt, operand, passing));
            }
        }
        attempt.actual_value().map_or(Break(attempt), Continue)
    }

    #[inline(always)]
    pub(super) fn continue_operands(
        &mut self,
        site: Code<'h>,
        index: usize,
        value: Value<'h>,
    ) -> Then<'h> {
        let NodeKind::Call(call) = &site.get().kind else {
            return self.leave(Uncommon::Impossible("a call was expected"));
        };
        let activation = self.stack.activation();
        let procedure = activation[activation.len().wrapping_sub(index + 1)];
        self.stack.push(value);
        if index + 1 == call.operands.len() && !call.reversed {
            return self.apply_to_arguments(procedure, index + 1, site);
        }
        self.list_of_arg_values(procedure, call, site, index + 1)
    }

    /// How `procedure` takes its operands, if it takes them all alike.
    #[inline(always)]
    fn uniform_passing(&self, procedure: Value<'h>) -> Option<Passing> {
        match procedure.as_closure() {
            Some(closure) => closure.lambda().uniform,
            None if procedure.as_primitive().is_some() || procedure.is_procedure() => {
                Some(Passing::Strict)
            }
            // A lazy pair, or a mistake that the book reports with no operand evaluated.
            None => Some(self.runtime.options.strategy.passing()),
        }
    }

    /// Starts on the actual value of an operand, after an `attempt` at it that did not give one.
    /// `task` gets the value.
    #[inline(always)]
    pub(super) fn await_operand(
        &mut self,
        operand: &Operand<'h>,
        attempt: Attempt<'h>,
        task: Task<'h>,
    ) -> Then<'h> {
        self.stack.push_frame(task);
        if attempt.succeeded() {
            return Then::Return(attempt.value);
        }
        // The activation is like the one that the operand's thunk would have had.
        self.stack.begin_activation_of_copies(&operand.captures);
        match self.blocker(attempt) {
            Some(thunk) => {
                self.stack.push_frame(Task::Retry(operand.body));
                self.force_any(thunk)
            }
            None => Then::Eval(operand.body),
        }
    }

    /// Calls the procedure that lies under `count` arguments.
    #[inline(always)]
    fn apply_to_arguments(
        &mut self,
        procedure: Value<'h>,
        count: usize,
        site: Code<'h>,
    ) -> Then<'h> {
        match procedure.as_closure() {
            _ if PLAIN => {}
            Some(closure) => {
                let lambda = closure.lambda().get();
                let fits = lambda.required.len() == count && lambda.rest.is_none();
                if fits
                    && lambda.shape == Shape::Ordinary
                    && lambda.operation.get() == Operation::None
                {
                    return self.enter(closure, count, site);
                }
                return self.apply_special(closure, count, site);
            }
            None => {
                if let Some(value) = self.operation_in_place(procedure, count) {
                    return Then::Return(value);
                }
            }
        }
        self.leave(Uncommon::Apply(count, site))
    }

    /// Evaluates a procedure's body, with the last `count` values as its parameters.
    #[inline(always)]
    pub(super) fn enter(&mut self, closure: Closure<'h>, count: usize, site: Code<'h>) -> Then<'h> {
        self.stack.begin_activation_with_last(1 + count);
        self.stack.push_all([], closure.captures());
        self.eval_body(closure.lambda().get(), site)
    }

    /// The same, once the activation is the procedure's.
    #[inline(always)]
    pub(super) fn eval_body(&mut self, lambda: &Lambda<'h>, site: Code<'h>) -> Then<'h> {
        if !lambda.span.is_user() && site.span.is_user() {
            std::hint::cold_path();
            return self.enter_library(lambda.body, site);
        }
        self.step(lambda.body)
    }

    /// Keeps the place of the call, so that an error in the library can point at the program. It
    /// replaces an earlier note, so tail calls through the library still take no stack.
    #[inline(never)]
    fn enter_library(&mut self, body: Code<'h>, site: Code<'h>) -> Then<'h> {
        if let Task::Library(_) = self.stack.top_frame().task {
            self.stack.drop_frame();
        }
        self.stack.push_frame_under_activation(Task::Library(site));
        self.step(body)
    }
}
