//! The shortcut for the commonest calls: of a compound procedure whose few parameters are all
//! memoized or all strict, and of a primitive with two operands. It has no question to ask about each
//! parameter, and the arguments go straight to where they are used.

use std::ops::ControlFlow::{Break, Continue};

use super::registers::{Registers, Then, Uncommon};
use crate::compile::optimize::in_place::operations;
use crate::heap::{
    Attempt, Call, Closure, Code, Operand, Operation, Passing, Ref, Shape, Shortcut, Task, Value,
};

impl<'h, const PLAIN: bool> Registers<'_, '_, 'h, PLAIN> {
    /// `apply`, which falls back on the plain rule if the call is not of that kind.
    #[inline(always)]
    pub(super) fn apply_closure_directly(
        &mut self,
        closure: Closure<'h>,
        call: &'h Call<'h>,
        site: Code<'h>,
    ) -> Then<'h> {
        let lambda = closure.lambda().get();
        if lambda.lazy_arity.is(call.operands.len()) {
            return match *call.operands {
                [car, cdr] if lambda.shape == Shape::Constructor => self.construct(car, cdr),
                _ => self.apply_to_few::<true>(closure, call, site),
            };
        }
        if lambda.strict_arity.is(call.operands.len()) {
            return self.apply_to_few::<false>(closure, call, site);
        }
        self.apply_plainly(closure.into(), call, site)
    }

    /// The same, for whatever is no closure.
    #[inline(never)]
    pub(super) fn apply_primitive_directly(
        &mut self,
        procedure: Value<'h>,
        call: &'h Call<'h>,
        site: Code<'h>,
    ) -> Then<'h> {
        let operation = procedure.as_primitive().map_or(Operation::None, |it| it.operation);
        if operation.changes_an_object() {
            if self.change_object(operation, call) {
                return Then::Return(Value::UNSPECIFIED);
            }
        } else if let [left, right] = &*call.operands
            && operation.takes_two()
            && !call.reversed
        {
            self.stack.push(procedure);
            if let Shortcut::None = left.shortcut {
                return self.await_operand(
                    left,
                    Attempt::FAILED,
                    Task::Operand(0, site, operation),
                );
            }
            let attempt = self.attempt(&left.shortcut);
            return match attempt.actual_value() {
                Some(left) => self.continue_with_left(operation, left, right, site),
                None => self.await_operand(left, attempt, Task::Operand(0, site, operation)),
            };
        }
        self.apply_plainly(procedure, call, site)
    }

    #[inline(never)]
    fn construct(&mut self, car: Ref<'h, Operand<'h>>, cdr: Ref<'h, Operand<'h>>) -> Then<'h> {
        let car = self.delay_it(car, Passing::Memoized);
        let cdr = self.delay_it(cdr, Passing::Memoized);
        Then::Return(self.heap.cons(car, cdr))
    }

    #[inline(never)]
    fn apply_to_few<const LAZY: bool>(
        &mut self,
        closure: Closure<'h>,
        call: &'h Call<'h>,
        site: Code<'h>,
    ) -> Then<'h> {
        let passing = if LAZY { Passing::Memoized } else { Passing::Strict };
        let lambda = closure.lambda().get();
        // The compiler would not unroll a loop, and only then do the arguments stay in registers.
        macro_rules! take {
            ($($taken:ident)*; $next:ident $($later:ident)*) => {{
                let before = [closure.into(), $($taken),*];
                let index = before.len() - 1;
                match self.argument(*$next, passing, Some(lambda), index) {
                    Continue($next) => take!($($taken)* $next; $($later)*),
                    Break(attempt) => {
                        self.stack.push_all(before, &[]);
                        self.await_argument($next, attempt, index, site)
                    }
                }
            }};
            ($($taken:ident)*;) => {{
                self.stack.begin_activation();
                self.stack.push_all([closure.into(), $($taken),*], closure.captures());
                self.eval_body(lambda, site)
            }};
        }
        match &*call.operands {
            [a] => take!(; a),
            [a, b] => take!(; a b),
            [a, b, c] => take!(; a b c),
            [a, b, c, d] => take!(; a b c d),
            _ => self.apply_plainly(closure.into(), call, site),
        }
    }

    /// Keeps [`Self::apply_to_few`] short.
    #[inline(never)]
    fn await_argument(
        &mut self,
        operand: &Operand<'h>,
        attempt: Attempt<'h>,
        index: usize,
        site: Code<'h>,
    ) -> Then<'h> {
        self.await_operand(operand, attempt, Task::Operand(index as u32, site, Operation::None))
    }

    /// `continue_operands`, for a primitive that does `operation` on two operands.
    #[inline(always)]
    pub(super) fn continue_directly(
        &mut self,
        operation: Operation,
        index: u32,
        value: Value<'h>,
        site: Code<'h>,
    ) -> Then<'h> {
        if index == 0 {
            return match site.get().kind.as_call().map(|call| &*call.operands) {
                Some([_, right]) => self.continue_with_left(operation, value, right, site),
                _ => self.leave(Uncommon::Impossible("a call with two operands was expected")),
            };
        }
        let left = self.stack.activation().last();
        if let Some(result) = left.and_then(|left| self.operate(operation, *left, value)) {
            return Then::Return(result);
        }
        self.stack.push(value);
        self.leave(Uncommon::Apply(2, site))
    }

    #[inline(always)]
    fn continue_with_left(
        &mut self,
        operation: Operation,
        left: Value<'h>,
        right: &Operand<'h>,
        site: Code<'h>,
    ) -> Then<'h> {
        if let Shortcut::None = right.shortcut {
            self.stack.push(left);
            return self.await_operand(right, Attempt::FAILED, Task::Operand(1, site, operation));
        }
        let attempt = self.attempt(&right.shortcut);
        let Some(right) = attempt.actual_value() else {
            self.stack.push(left);
            return self.await_operand(right, attempt, Task::Operand(1, site, operation));
        };
        if let Some(value) = self.operate(operation, left, right) {
            return Then::Return(value);
        }
        self.stack.push_all([left, right], &[]);
        self.leave(Uncommon::Apply(2, site))
    }

    /// Sums and pairs are what recursive procedures most often build.
    #[inline(always)]
    fn operate(
        &self,
        operation: Operation,
        left: Value<'h>,
        right: Value<'h>,
    ) -> Option<Value<'h>> {
        match operation {
            Operation::Add if let Some(sum) = left.add_fixnums(right) => Some(sum),
            Operation::Cons => Some(self.heap.cons(left, right)),
            _ => operations::any_binary(self.heap, operation, left, right),
        }
    }
}
