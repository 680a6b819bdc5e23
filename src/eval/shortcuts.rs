//! Ways round a frame or a thunk that no program can tell from the plain rules. Each gives up
//! when in doubt, having done nothing, and the plain rule takes over.

use super::{Machine, Next};
use crate::compile::optimize::in_place::{self, operations};
use crate::heap::{
    Attempt, Call, Code, NodeKind, Operand, Operation, Outcome, Passing, Shortcut, State, Task,
    Value,
};

impl<'h, const PLAIN: bool> Machine<'_, 'h, PLAIN> {
    /// Tries for the value of an expression that is due now.
    #[inline(always)]
    pub(super) fn attempt(&self, shortcut: &Shortcut<'h>) -> Attempt<'h> {
        if PLAIN || matches!(shortcut, Shortcut::None) {
            return Attempt::FAILED;
        }
        in_place::attempt(self.heap, shortcut, self.activation())
    }

    /// The operator's value, if it is a variable that holds a procedure.
    #[inline(always)]
    pub(super) fn known_procedure(&self, call: &Call<'h>) -> Option<Value<'h>> {
        let value = match (call.callee, &call.operator.kind) {
            _ if PLAIN => return None,
            (Some(global), _) => global.value(),
            (None, NodeKind::Local(slot)) => self.local(*slot).shortened(),
            (None, _) => return None,
        };
        (value.as_closure().is_some() || value.as_primitive().is_some()).then_some(value)
    }

    /// Forces the thunk that blocked an attempt, and then evaluates `exp` afresh. That costs one
    /// frame, where the plain rules would push one for each call around the thunk.
    #[inline(always)]
    pub(super) fn force_and_retry(
        &mut self,
        attempt: Attempt<'h>,
        exp: Code<'h>,
    ) -> Option<Next<'h>> {
        let can_retry = attempt.outcome == Outcome::Blocked
            || (attempt.outcome == Outcome::BlockedIfSteady && self.control.region().is_open());
        let thunk = attempt.value.as_thunk().filter(|_| can_retry)?;
        // Any other kind of thunk would block the second attempt too.
        if !matches!(thunk.state(), State::Delayed(..)) || self.runtime.options.right_to_left {
            return None;
        }
        self.push_frame(Task::Retry(exp));
        Some(Next::Force(thunk))
    }

    /// The step that evaluates `exp` by the plain rules, once an attempt at it has failed.
    #[inline(always)]
    pub(super) fn after_attempt(exp: Code<'h>) -> Next<'h> {
        if PLAIN { Next::Eval(exp) } else { Next::Apply(exp) }
    }

    /// A primitive's common cases, with no trip through its table entry.
    #[inline(always)]
    pub(super) fn primitive_in_place(
        &self,
        operation: Operation,
        start: usize,
    ) -> Option<Value<'h>> {
        match self.control.values[start + 1..] {
            _ if PLAIN => None,
            [only] => operations::unary(self.heap, operation, only),
            [left, right] => operations::binary(self.heap, operation, left, right),
            _ => None,
        }
    }

    /// The same, when the second of two operands has just given `right`.
    #[inline(always)]
    pub(super) fn finish_in_place(
        &self,
        call: &Call<'h>,
        index: usize,
        right: Value<'h>,
    ) -> Option<Value<'h>> {
        let is_last = !PLAIN && index == 1 && call.operands.len() == 2 && !call.reversed;
        let &[procedure, left] = self.control.values.last_chunk().filter(|_| is_last)?;
        operations::binary(self.heap, procedure.as_primitive()?.operation, left, right)
    }

    /// What a thunk for `operand` is sure to give, whenever it is forced.
    #[inline(always)]
    pub(super) fn skip_thunk(&self, operand: &Operand<'h>, passing: Passing) -> Option<Value<'h>> {
        // By name, each use makes a procedure of its own, and `eq?` could tell.
        if passing == Passing::ByName && matches!(operand.shortcut, Shortcut::Lambda(_)) {
            return None;
        }
        self.stable_value(self.attempt(&operand.shortcut), passing)
    }

    #[inline(always)]
    pub(super) fn stable_value(&self, attempt: Attempt<'h>, passing: Passing) -> Option<Value<'h>> {
        let value = (attempt.outcome <= self.control.region().skips()).then_some(attempt.value)?;
        // A memoizing parameter must not be handed a thunk that runs at every use.
        let reruns = value.as_thunk().is_some_and(|thunk| thunk.is_by_name());
        (!reruns || passing == Passing::ByName).then_some(value)
    }
}
