//! `apply`: from a procedure, operand expressions and an environment to arguments on the stack.

use std::ops::ControlFlow::{Break, Continue};

use super::{Machine, Next};
use crate::heap::{Attempt, Call, Code, NodeKind, Operand, Passing, Task, Value};

impl<'h, const PLAIN: bool> Machine<'_, 'h, PLAIN> {
    /// Takes the actual value of the operator, and leaves the operands to `apply`.
    #[inline(always)]
    pub(super) fn eval_application(&mut self, exp: Code<'h>) -> Next<'h> {
        // An attempt in place is made at any expression, and only a call goes on from here.
        let NodeKind::Call(call) = &exp.get().kind else { return Next::Eval(exp) };
        let procedure = match self.known_procedure(call) {
            Some(procedure) => procedure,
            None if self.operator_comes_last(call) => return self.eval_operands_first(call, exp),
            None => match self.actual_value(call.operator, exp) {
                Continue(procedure) => procedure,
                Break(next) => return next,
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
    ) -> Next<'h> {
        if let Some(next) = self.apply_directly(procedure, call, site) {
            return next;
        }
        self.push(procedure);
        self.list_of_arg_values(call, site, 0)
    }

    /// Pushes the actual value of each operand from the `done`th on, except that an operand for a
    /// lazy parameter is delayed. Then calls the procedure, which lies under the arguments.
    #[inline(always)]
    pub(super) fn list_of_arg_values(
        &mut self,
        call: &'h Call<'h>,
        site: Code<'h>,
        done: usize,
    ) -> Next<'h> {
        let start = self.control.values.len() - done - 1;
        let procedure = self.control.values[start];
        let mut index = done;
        while let Some(operand) = call.operands.get(index) {
            let argument = match self.passing(procedure, call, index) {
                Passing::Strict => {
                    let attempt = self.attempt(&operand.shortcut);
                    match attempt.actual_value() {
                        Some(value) => value,
                        None => return self.await_operand(operand, attempt, index, site),
                    }
                }
                passing => self.delay_it(*operand, passing),
            };
            self.push(argument);
            index += 1;
        }
        if call.reversed {
            self.control.values.tail_mut(start + 1).reverse();
        }
        self.apply_to_arguments(start, site)
    }

    #[inline(always)]
    pub(super) fn continue_operands(
        &mut self,
        site: Code<'h>,
        index: u32,
        value: Value<'h>,
    ) -> Next<'h> {
        let NodeKind::Call(call) = &site.get().kind else {
            return self.impossible("a call was expected");
        };
        if let Some(result) = self.finish_in_place(call, index as usize, value) {
            return Next::Return(result);
        }
        self.push(value);
        self.list_of_arg_values(call, site, index as usize + 1)
    }

    /// How `procedure` takes the operand that is evaluated `index`th.
    #[inline(always)]
    fn passing(&self, procedure: Value<'h>, call: &Call<'h>, index: usize) -> Passing {
        match procedure.as_closure() {
            Some(closure) if call.reversed => {
                closure.lambda().passing(call.operands.len() - 1 - index)
            }
            Some(closure) => closure.lambda().passing(index),
            None if procedure.as_primitive().is_some() || procedure.is_procedure() => {
                Passing::Strict
            }
            // A lazy pair, or a mistake that the book reports with no operand evaluated.
            None => self.runtime.options.strategy.passing(),
        }
    }

    /// Starts on the actual value of an operand, after an `attempt` at it that did not give one.
    /// `continue_operands` gets the value.
    #[inline(always)]
    pub(super) fn await_operand(
        &mut self,
        operand: &Operand<'h>,
        attempt: Attempt<'h>,
        index: usize,
        site: Code<'h>,
    ) -> Next<'h> {
        self.push_frame(Task::Operand(index as u32, site));
        if attempt.succeeded() {
            return Next::Return(attempt.value);
        }
        self.begin_operand(operand);
        let exp = operand.body;
        self.force_and_retry(attempt, exp).unwrap_or(Self::after_attempt(exp))
    }

    /// Starts an activation like the one that the operand's thunk would have had.
    #[inline(always)]
    fn begin_operand(&mut self, operand: &Operand<'h>) {
        let (outer, captures) = (self.base, &operand.captures);
        self.base = self.control.values.len();
        self.control.values.push_copies(outer, captures);
    }
}
