//! The shortcut for a call whose operands are all of the very simplest kinds, as in
//! `(loop (cdr items) (- n 1))`. It works within the evaluator's loop, with no attempt at an
//! operand. At anything unusual it hands the call on to `direct_calls.rs`, having made only garbage.

use super::registers::{Registers, Then};
use crate::base::branches::keep_apart;
use crate::compile::optimize::in_place::quick;
use crate::heap::{Call, Closure, Code, Lambda, NodeKind, Operand, Ref, Shape, Shortcut, Value};

impl<'h, const PLAIN: bool> Registers<'_, '_, 'h, PLAIN> {
    /// `apply`, by the quickest way that fits the call.
    #[inline(always)]
    pub(super) fn apply_by_shortcut(
        &mut self,
        procedure: Value<'h>,
        call: &'h Call<'h>,
        site: Code<'h>,
    ) -> Then<'h> {
        let Some(closure) = procedure.as_closure() else {
            return self.apply_primitive_directly(procedure, call, site);
        };
        if call.quick_operands == 1 {
            return self.apply_quickly::<1>(closure, call, site);
        }
        keep_apart();
        if call.quick_operands == 2 {
            return self.apply_quickly::<2>(closure, call, site);
        }
        keep_apart();
        match call.quick_operands {
            3 => self.apply_quickly_to_more::<3>(closure, call, site),
            4 => self.apply_quickly_to_more::<4>(closure, call, site),
            _ => self.apply_closure_directly(closure, call, site),
        }
    }

    /// Keeps the evaluator's loop short.
    #[inline(never)]
    fn apply_quickly_to_more<const COUNT: usize>(
        &mut self,
        closure: Closure<'h>,
        call: &'h Call<'h>,
        site: Code<'h>,
    ) -> Then<'h> {
        self.apply_quickly::<COUNT>(closure, call, site)
    }

    #[inline(always)]
    fn apply_quickly<const COUNT: usize>(
        &mut self,
        closure: Closure<'h>,
        call: &'h Call<'h>,
        site: Code<'h>,
    ) -> Then<'h> {
        let lambda = closure.lambda().get();
        let arguments = if lambda.lazy_arity.is(COUNT) {
            self.quick_arguments::<COUNT, true>(lambda, call)
        } else if lambda.strict_arity.is(COUNT) {
            self.quick_arguments::<COUNT, false>(lambda, call)
        } else {
            None
        };
        if let Some(arguments) = arguments {
            if let Some(value) = self.result_at_once(closure, &arguments) {
                return Then::Return(value);
            }
            if self.stack.try_to_begin_call(closure, arguments) {
                return self.eval_body(lambda, site);
            }
        }
        std::hint::cold_path();
        self.apply_closure_directly(closure, call, site)
    }

    /// The value of a test such as `(null? items)` or `(< n 2)`.
    #[inline(always)]
    pub(super) fn quick_test(&self, test: Code<'h>) -> Option<bool> {
        match &test.shortcut {
            Shortcut::Call(call) if !PLAIN && call.is_quick_test => {
                quick::test(call, self.stack.get(call.slots[0])?)
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn quick_arguments<const COUNT: usize, const LAZY: bool>(
        &self,
        lambda: &Lambda<'h>,
        call: &Call<'h>,
    ) -> Option<[Value<'h>; COUNT]> {
        let operands: &[_; COUNT] = call.operands.as_array()?;
        let mut arguments = [Value::UNSPECIFIED; COUNT];
        // The compiler would not unroll a loop, and only then do the arguments stay in registers.
        macro_rules! take {
            ($($position:literal)*) => {$(
                if let Some(operand) = operands.get($position) {
                    *arguments.get_mut($position)? =
                        self.quick_argument::<LAZY>(*operand, lambda, $position)?;
                }
            )*};
        }
        take!(0 1 2 3);
        const { assert!(COUNT <= 4) };
        Some(arguments)
    }

    /// What [`Self::argument`] would give, for a parameter that is memoized or else strict.
    #[inline(always)]
    fn quick_argument<const LAZY: bool>(
        &self,
        operand: Ref<'h, Operand<'h>>,
        lambda: &Lambda<'h>,
        position: usize,
    ) -> Option<Value<'h>> {
        let value = match &operand.shortcut {
            Shortcut::Local(slot) => self.stack.get(*slot)?,
            Shortcut::Call(call) => {
                let (outcome, value) = quick::value(call, self.stack.get(call.slots[0])?)?;
                (!LAZY || outcome <= self.stack.region().skips()).then_some(value)?
            }
            other => {
                // This keeps the commonest two from being found through a table.
                keep_apart();
                match other {
                    Shortcut::None => {}
                    Shortcut::Constant(value) => return Some(*value),
                    // An attempt is sure to fail while the operator is a thunk.
                    Shortcut::Application(call) => {
                        let Shortcut::Local(operator) = call.operator else { return None };
                        self.stack.get(operator)?.shortened().as_thunk()?;
                    }
                    Shortcut::Lambda(lambda) => {
                        return self.heap.young_closure(*lambda, |slot| self.stack.get(slot));
                    }
                    _ => return None,
                }
                if !LAZY || lambda.first_forced.as_ref().is_some_and(|it| it.position == position) {
                    return None;
                }
                let lifespan = self.stack.region().lifespan();
                return self.heap.young_thunk(operand, lifespan, |slot| self.stack.get(slot));
            }
        };
        let value = value.shortened();
        match value.as_thunk() {
            Some(thunk) if !LAZY || thunk.is_by_name() => None,
            _ => Some(value),
        }
    }

    /// What the call gives, if all that it does is to make a pair or a closure.
    #[inline(always)]
    fn result_at_once(&self, closure: Closure<'h>, arguments: &[Value<'h>]) -> Option<Value<'h>> {
        let lambda = closure.lambda().get();
        match (arguments, &lambda.body.kind) {
            (&[car, cdr], _) if lambda.shape == Shape::Constructor => {
                Some(self.heap.cons(car, cdr))
            }
            (&[argument], NodeKind::Lambda(inner)) => {
                // These are the slots that the call's activation would have had.
                let captures = closure.captures();
                self.heap.young_closure(*inner, |slot| match slot {
                    1 => Some(argument),
                    _ => Some(captures.get((slot as usize).wrapping_sub(2))?.get()),
                })
            }
            _ => None,
        }
    }
}
