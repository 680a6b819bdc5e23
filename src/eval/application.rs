//! `apply`: from a procedure, operand expressions and an environment to arguments on the stack.

use super::{Machine, Next};
use crate::heap::{Call, Code, Passing, Task, Value};

impl<'h> Machine<'_, 'h> {
    /// The environment is the current activation. The procedure decides what becomes of each
    /// operand, which is all that differs between the strategies.
    #[inline(always)]
    pub(super) fn apply(
        &mut self,
        procedure: Value<'h>,
        call: &Call<'h>,
        site: Code<'h>,
    ) -> Next<'h> {
        self.push(procedure);
        self.list_of_arg_values(call, site, 0)
    }

    /// Pushes the actual value of each operand from the `done`th on, except that an operand for a
    /// lazy parameter is delayed. Then calls the procedure, which lies under the arguments.
    #[inline(always)]
    fn list_of_arg_values(&mut self, call: &Call<'h>, site: Code<'h>, done: usize) -> Next<'h> {
        let start = self.control.values.len() - done - 1;
        let procedure = self.control.values[start];
        for (index, &operand) in call.operands.iter().enumerate().skip(done) {
            let argument = match self.passing(procedure, call.position(index)) {
                Passing::Strict => match self.skip_frame(&operand.shortcut) {
                    Some(value) if !value.is_thunk() => value,
                    Some(thunk) => return self.force_for(Task::Operand(index as u32, site), thunk),
                    None => return self.actual_value_of_operand(&operand, index, site),
                },
                passing => self.delay_it(operand, passing),
            };
            self.push(argument);
        }
        if call.reversed {
            self.control.values.tail_mut(start + 1).reverse();
        }
        self.callee = start;
        Next::Apply(site)
    }

    /// Goes on with the call at `site`, now that its `index`th operand has given `value`.
    #[inline(always)]
    pub(super) fn continue_operands(
        &mut self,
        site: Code<'h>,
        index: u32,
        value: Value<'h>,
    ) -> Next<'h> {
        let Some(call) = site.get().kind.as_call() else {
            return self.impossible("a call was expected");
        };
        self.push(value);
        self.list_of_arg_values(call, site, index as usize + 1)
    }

    /// How `procedure` takes the operand at `position`.
    #[inline(always)]
    fn passing(&self, procedure: Value<'h>, position: usize) -> Passing {
        match procedure.as_closure() {
            Some(closure) => closure.lambda().passing(position),
            None if procedure.is_procedure() => Passing::Strict,
            // A lazy pair, or a mistake that the book reports with no operand evaluated.
            None => self.runtime.options.strategy.passing(),
        }
    }
}
