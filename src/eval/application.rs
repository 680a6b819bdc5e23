//! `apply`: from a procedure, operand expressions and an environment to arguments on the stack.

use std::ops::ControlFlow::{Break, Continue};

use super::{Machine, Next};
use crate::heap::{Call, Closure, Code, Form, Operand, Passing, Shape, Task, Value};
use crate::options::Strategy;

impl<'h, const PLAIN: bool> Machine<'_, 'h, PLAIN> {
    /// Takes the actual value of the operator, and leaves the operands to `apply`.
    #[inline(always)]
    pub(super) fn eval_application(&mut self, exp: Code<'h>) -> Next<'h> {
        let Form::Call(call) = &exp.get().form else { return Next::Eval(exp) };
        // Once a parameter may be lazy, only the procedure can say which operands to evaluate.
        if call.operator_last && !self.runtime.has_lazy_parameters {
            return self.eval_operands_first(call, exp);
        }
        match self.actual_value(call.operator, exp) {
            Continue(procedure) => self.apply(procedure, call, exp),
            Break(next) => next,
        }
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
            && let Some(passing @ (Passing::Memoized | Passing::ByName)) = closure.lambda().uniform
            && !call.reversed
        {
            return self.apply_to_delayed_args(procedure, closure, passing, call, site);
        }
        self.push(procedure);
        self.list_of_arg_values(call, site, 0)
    }

    #[inline(always)]
    fn apply_to_delayed_args(
        &mut self,
        procedure: Value<'h>,
        closure: Closure<'h>,
        passing: Passing,
        call: &'h Call<'h>,
        site: Code<'h>,
    ) -> Next<'h> {
        if !PLAIN
            && closure.lambda().shape == Shape::Constructor
            && let [car, cdr] = call.operands[..]
        {
            let (car, cdr) = (self.delay_it(car, passing), self.delay_it(cdr, passing));
            return Next::Return(self.heap.cons(car, cdr));
        }
        let start = self.control.values.len();
        self.push(procedure);
        for operand in &call.operands {
            let thunk = self.delay_it(*operand, passing);
            self.push(thunk);
        }
        self.apply_compound_procedure(closure, start, site)
    }

    /// Pushes the actual value of each operand from the `done`th on, except that an operand for a
    /// lazy parameter is delayed. Then calls the procedure, which lies under the arguments.
    #[inline(always)]
    fn list_of_arg_values(&mut self, call: &'h Call<'h>, site: Code<'h>, done: usize) -> Next<'h> {
        let start = self.control.values.len() - done - 1;
        let procedure = self.control.values[start];
        for (index, operand) in call.operands.iter().enumerate().skip(done) {
            let argument = match self.passing(procedure, call, index) {
                Passing::Strict => match self.operand_in_place(operand) {
                    Some(value) if !value.is_thunk() => value,
                    found => {
                        self.push_frame(Task::Operand(index as u32, site));
                        return found
                            .map_or_else(|| self.eval_operand(operand.get()), Next::Return);
                    }
                },
                passing => self.delay_it(*operand, passing),
            };
            self.push(argument);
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

    /// Evaluates an operand now, in an activation like the one that its thunk would have had.
    #[inline(always)]
    fn eval_operand(&mut self, operand: &'h Operand<'h>) -> Next<'h> {
        let base = self.control.values.len();
        for slot in &operand.captures {
            self.push(self.local(*slot));
        }
        self.base = base;
        if PLAIN { Next::Eval(operand.body) } else { Next::Apply(operand.body) }
    }

    /// Whether a pair is a procedure that applies its argument to the two halves.
    pub(super) fn pairs_apply(&self) -> bool {
        self.runtime.options.strategy != Strategy::Strict
    }
}
