//! `apply`: from a procedure, operand expressions and an environment to arguments on the stack.

use std::ops::ControlFlow::{Break, Continue};

use super::{Machine, Next};
use crate::heap::{
    Attempt, Call, Closure, Code, Form, Operand, Outcome, Passing, Shape, Task, Value,
};
use crate::options::Strategy;

impl<'h, const PLAIN: bool> Machine<'_, 'h, PLAIN> {
    /// Takes the actual value of the operator, and leaves the operands to `apply`.
    #[inline(always)]
    pub(super) fn eval_application(&mut self, exp: Code<'h>) -> Next<'h> {
        let Form::Call(call) = &exp.get().form else { return Next::Eval(exp) };
        let procedure = match self.known_procedure(call) {
            Some(procedure) => procedure,
            // Once a parameter may be lazy, only the procedure can say which operands to evaluate.
            None if call.operator_last && !self.runtime.has_lazy_parameters => {
                return self.eval_operands_first(call, exp);
            }
            None => match self.actual_value(call.operator, exp) {
                Continue(procedure) => procedure,
                Break(next) => return next,
            },
        };
        self.apply(procedure, call, exp)
    }

    /// Gathers the arguments above a gap where the procedure will go.
    #[inline(never)]
    fn eval_operands_first(&mut self, call: &'h Call<'h>, site: Code<'h>) -> Next<'h> {
        self.push(Value::UNASSIGNED);
        self.list_of_arg_values(call, site, 0)
    }

    /// Evaluates the operator for that gap. It gets a copy of the activation, because the arguments
    /// lie where its own bindings would go.
    pub(super) fn eval_operator_last(&mut self, gap: usize, site: Code<'h>) -> Next<'h> {
        let Form::Call(call) = &site.get().form else { return Next::Eval(site) };
        self.push_frame(Task::Operator(site));
        let variables = self.base..gap;
        self.base = self.control.values.len();
        self.control.values.extend_from_within(variables);
        Next::Eval(call.operator)
    }

    pub(super) fn continue_operator(&mut self, site: Code<'h>, procedure: Value<'h>) -> Next<'h> {
        let Form::Call(call) = &site.get().form else { return Next::Eval(site) };
        let gap = self.control.values.len() - call.operands.len() - 1;
        self.control.values[gap] = procedure;
        self.begin_activation_from(gap);
        Next::Invoke(site)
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
        if let Some(closure) = procedure.as_closure()
            && closure.lambda().lazy_arity == Some(call.operands.len() as u32)
        {
            return self.apply_to_delayed_args(procedure, closure, call, site);
        }
        self.push(procedure);
        self.list_of_arg_values(call, site, 0)
    }

    /// The book's case: a compound procedure gets a thunk for each operand.
    #[inline(always)]
    fn apply_to_delayed_args(
        &mut self,
        procedure: Value<'h>,
        closure: Closure<'h>,
        call: &'h Call<'h>,
        site: Code<'h>,
    ) -> Next<'h> {
        let (lambda, passing) = (closure.lambda().get(), Passing::Memoized);
        if !PLAIN
            && lambda.shape == Shape::Constructor
            && let [car, cdr] = call.operands[..]
        {
            let (car, cdr) = (self.delay_it(car, passing), self.delay_it(cdr, passing));
            return Next::Return(self.heap.cons(car, cdr));
        }
        let start = self.control.values.len();
        self.push(procedure);
        for (index, operand) in call.operands.iter().enumerate() {
            let argument = match self.skip_thunk(operand, passing) {
                Some(value) => value,
                None if self.is_forced_first(lambda, index) => {
                    self.push_frame(Task::Operand(index as u32, site));
                    self.begin_operand(operand);
                    return Next::Eval(operand.body);
                }
                None => self.make_thunk(*operand, passing),
            };
            self.push(argument);
        }
        if PLAIN {
            return self.apply_compound_procedure(closure, start, site);
        }
        self.enter(closure, start, site)
    }

    /// Pushes the actual value of each operand from the `done`th on, except that an operand for a
    /// lazy parameter is delayed. Then calls the procedure, which lies under the arguments.
    #[inline(always)]
    fn list_of_arg_values(&mut self, call: &'h Call<'h>, site: Code<'h>, done: usize) -> Next<'h> {
        let start = self.control.values.len() - done - 1;
        let procedure = self.control.values[start];
        let mut index = done;
        while let Some(operand) = call.operands.get(index) {
            let argument = match self.passing(procedure, call, index) {
                Passing::Strict => match self.attempt(&operand.shortcut) {
                    Attempt { outcome, value }
                        if outcome < Outcome::Blocked && !value.is_thunk() =>
                    {
                        value
                    }
                    attempt => {
                        self.push_frame(Task::Operand(index as u32, site));
                        return self.eval_operand(operand, attempt);
                    }
                },
                passing => self.delay_it(*operand, passing),
            };
            self.push(argument);
            index += 1;
        }
        if call.reversed {
            self.control.values[start + 1..].reverse();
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
        let Form::Call(call) = &site.get().form else { return Next::Return(value) };
        self.push(value);
        self.list_of_arg_values(call, site, index as usize + 1)
    }

    /// How `procedure` takes the operand that is evaluated `index`th.
    #[inline(always)]
    fn passing(&self, procedure: Value<'h>, call: &Call<'h>, index: usize) -> Passing {
        if procedure.as_primitive().is_some() {
            return Passing::Strict;
        }
        match procedure.as_closure() {
            Some(closure) if call.reversed => {
                closure.lambda().passing(call.operands.len() - 1 - index)
            }
            Some(closure) => closure.lambda().passing(index),
            None if procedure.is_procedure() => Passing::Strict,
            // A lazy pair, or a mistake that the book reports with no operand evaluated.
            None => self.runtime.options.strategy.passing(),
        }
    }

    /// Evaluates an operand for the top frame, going on from where an attempt at it got.
    #[inline(always)]
    fn eval_operand(&mut self, operand: &Operand<'h>, attempt: Attempt<'h>) -> Next<'h> {
        if attempt.outcome < Outcome::Blocked {
            return Next::Return(attempt.value);
        }
        self.begin_operand(operand);
        self.force_and_retry(attempt, operand.body).unwrap_or(Self::after_attempt(operand.body))
    }

    /// Starts an activation like the one that the operand's thunk would have had.
    #[inline(always)]
    fn begin_operand(&mut self, operand: &Operand<'h>) {
        let base = self.control.values.len();
        for slot in &operand.captures {
            self.push(self.local(*slot));
        }
        self.base = base;
    }

    /// Whether a pair is a procedure that applies its argument to the two halves.
    pub(super) fn pairs_apply(&self) -> bool {
        self.runtime.options.strategy != Strategy::Strict
    }
}
