//! The shortcut for the commonest calls: of a compound procedure whose parameters are all memoized
//! or all strict. It has no question to ask about each parameter, and a few arguments go straight
//! into the new activation.

use std::ops::ControlFlow::{self, Break, Continue};

use super::{Machine, Next};
use crate::heap::{Attempt, Call, Closure, Code, Lambda, Operand, Passing, Ref, Shape, Value};

type Operands<'h, const N: usize> = [Ref<'h, Operand<'h>>; N];

impl<'h, const PLAIN: bool> Machine<'_, 'h, PLAIN> {
    /// `apply`, if the call is of that kind.
    #[inline(always)]
    pub(super) fn apply_directly(
        &mut self,
        procedure: Value<'h>,
        call: &'h Call<'h>,
        site: Code<'h>,
    ) -> Option<Next<'h>> {
        let closure = procedure.as_closure().filter(|_| !PLAIN)?;
        let lambda = closure.lambda().get();
        if lambda.lazy_arity.is(call.operands.len()) {
            return Some(match *call.operands {
                [a] => self.apply_to_few::<true, 1>(closure, [a], site),
                [car, cdr] if lambda.shape == Shape::Constructor => self.construct(car, cdr),
                [a, b] => self.apply_to_few::<true, 2>(closure, [a, b], site),
                [a, b, c] => self.apply_to_few::<true, 3>(closure, [a, b, c], site),
                _ => self.apply_to_many::<true>(closure, call, site),
            });
        }
        if lambda.strict_arity.is(call.operands.len()) {
            return Some(match *call.operands {
                [a] => self.apply_to_few::<false, 1>(closure, [a], site),
                [a, b] => self.apply_to_few::<false, 2>(closure, [a, b], site),
                [a, b, c] => self.apply_to_few::<false, 3>(closure, [a, b, c], site),
                _ => self.apply_to_many::<false>(closure, call, site),
            });
        }
        None
    }

    #[inline(always)]
    fn construct(&mut self, car: Ref<'h, Operand<'h>>, cdr: Ref<'h, Operand<'h>>) -> Next<'h> {
        let car = self.delay_it(car, Passing::Memoized);
        let cdr = self.delay_it(cdr, Passing::Memoized);
        Next::Return(self.heap.cons(car, cdr))
    }

    #[inline(always)]
    fn apply_to_few<const LAZY: bool, const N: usize>(
        &mut self,
        closure: Closure<'h>,
        operands: Operands<'h, N>,
        site: Code<'h>,
    ) -> Next<'h> {
        let mut arguments = [Value::UNSPECIFIED; N];
        // The compiler would not unroll a loop, and only then do the arguments stay in registers.
        macro_rules! take {
            ($($index:literal)*) => {$(
                if let (Some(&operand), Some(argument)) = (operands.get($index), arguments.get_mut($index)) {
                    match self.argument::<LAZY>(closure.lambda().get(), operand, $index) {
                        Continue(value) => *argument = value,
                        Break(attempt) => {
                            self.push(closure.into());
                            arguments.into_iter().take($index).for_each(|value| self.push(value));
                            return self.await_operand(&operand, attempt, $index, site);
                        }
                    }
                }
            )*};
        }
        const { assert!(N <= 3) };
        take!(0 1 2);
        self.begin_activation_with((closure.into(), arguments), closure.captures());
        self.eval_body(closure, site)
    }

    #[inline(never)]
    fn apply_to_many<const LAZY: bool>(
        &mut self,
        closure: Closure<'h>,
        call: &'h Call<'h>,
        site: Code<'h>,
    ) -> Next<'h> {
        let start = self.control.values.len();
        self.push(closure.into());
        for (index, operand) in call.operands.iter().enumerate() {
            match self.argument::<LAZY>(closure.lambda().get(), *operand, index) {
                Continue(value) => self.push(value),
                Break(attempt) => return self.await_operand(operand, attempt, index, site),
            }
        }
        self.enter(closure, start, site)
    }

    /// The argument for an operand, or the attempt at it if its value must be waited for.
    #[inline(always)]
    fn argument<const LAZY: bool>(
        &mut self,
        lambda: &Lambda<'h>,
        operand: Ref<'h, Operand<'h>>,
        index: usize,
    ) -> ControlFlow<Attempt<'h>, Value<'h>> {
        let attempt = self.attempt(&operand.shortcut);
        if LAZY {
            if let Some(value) = self.stable_value(attempt, Passing::Memoized) {
                return Continue(value);
            }
            if !self.is_forced_first(lambda, index) {
                return Continue(self.make_thunk(operand, Passing::Memoized));
            }
        }
        attempt.actual_value().map_or(Break(attempt), Continue)
    }

    /// Whether entering `lambda` would at once force its operand at `position`. If a continuation
    /// could return there twice, the operands after it would be delayed twice, which shows.
    #[inline(always)]
    fn is_forced_first(&self, lambda: &Lambda<'h>, position: usize) -> bool {
        lambda.first_forced.as_ref().is_some_and(|first| {
            first.position == position
                && (!self.runtime.uses_continuations || self.control.region().is_open())
                && first.operators.iter().all(|(was, operator)| operator.operation() == *was)
        })
    }
}
