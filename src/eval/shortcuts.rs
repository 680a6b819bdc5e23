//! Ways round a frame or a thunk that no program can tell from the plain rules. Each gives up
//! when in doubt, having done nothing, and the plain rule takes over.

use super::registers::{Registers, Then, Uncommon};
use crate::compile::optimize::in_place::{self, Lookahead, operations};
use crate::heap::{
    Attempt, Call, Callee, Closure, Code, Lambda, NodeKind, Operand, Operation, Outcome, Passing,
    Place, Ref, Shape, Shortcut, Task, Thunk, Value,
};

impl<'h, const PLAIN: bool> Registers<'_, '_, 'h, PLAIN> {
    /// Tries for the value of an expression that is due now.
    #[inline(always)]
    pub(super) fn attempt(&self, shortcut: &Shortcut<'h>) -> Attempt<'h> {
        if PLAIN {
            return Attempt::FAILED;
        }
        in_place::attempt(self.heap, shortcut, self.stack.activation())
    }

    /// The same, where the value is to be kept unforced. A lazy parameter's value would be a thunk,
    /// which reads its operand later.
    #[inline(always)]
    pub(super) fn attempt_unforced(&self, shortcut: &Shortcut<'h>) -> Attempt<'h> {
        let attempt = self.attempt(shortcut);
        let may_be_an_argument = matches!(shortcut, Shortcut::Application(_) | Shortcut::Choice(_));
        if may_be_an_argument
            && attempt.succeeded()
            && attempt.outcome > self.stack.region().skips()
        {
            return Attempt::FAILED;
        }
        attempt
    }

    /// `eval` of a call, in place.
    #[inline(always)]
    pub(super) fn eval_in_place(&mut self, call: &Call<'h>, exp: Code<'h>) -> Option<Then<'h>> {
        if PLAIN || !call.is_tried_in_place {
            return None;
        }
        match self.attempt_unforced(&exp.shortcut) {
            attempt if attempt.succeeded() => Some(Then::Return(attempt.value)),
            attempt => Some(self.force_for(Task::Retry(exp), self.blocker(attempt)?)),
        }
    }

    /// What the operator holds, if it is a variable.
    #[inline(always)]
    pub(super) fn operator_variable(&self, call: &Call<'h>) -> Option<Value<'h>> {
        match call.callee {
            _ if PLAIN => None,
            Callee::Global(global) => Some(global.value()),
            Callee::Local(slot) => Some(self.stack.local(slot)),
            Callee::Computed => None,
        }
    }

    /// The thunk that blocked an attempt, if it may be forced and the expression then evaluated afresh.
    /// That costs one frame, where the plain rules would push one for each call around the thunk.
    #[inline(always)]
    pub(super) fn blocker(&self, attempt: Attempt<'h>) -> Option<Thunk<'h>> {
        let can_retry = attempt.outcome == Outcome::Blocked
            || (attempt.outcome == Outcome::BlockedIfSteady && self.stack.region().is_open());
        if !can_retry {
            return None;
        }
        let thunk = attempt.value.as_thunk()?;
        // Any other kind of thunk would block the second attempt too.
        if thunk.delayed().is_none() || self.runtime.options.right_to_left {
            std::hint::cold_path();
            return None;
        }
        Some(thunk)
    }

    /// A built-in procedure's common cases, on the last `count` values.
    #[inline(always)]
    pub(super) fn operation_in_place(
        &self,
        procedure: Value<'h>,
        count: usize,
    ) -> Option<Value<'h>> {
        let activation = self.stack.activation();
        let arguments = &activation[activation.len() - count..];
        operations::carry_out(self.heap, Operation::of(procedure), arguments)
    }

    /// Calls a closure that does an operation or has a rest parameter, without leaving the loop if it can.
    #[inline(never)]
    pub(super) fn apply_special(
        &mut self,
        closure: Closure<'h>,
        count: usize,
        site: Code<'h>,
    ) -> Then<'h> {
        if let Some(value) = self.operation_in_place(closure.into(), count) {
            return Then::Return(value);
        }
        let lambda = closure.lambda().get();
        let required = lambda.required.len();
        match (count.checked_sub(required), lambda.rest) {
            _ if lambda.shape != Shape::Ordinary => {}
            (Some(0), None) => return self.enter(closure, count, site),
            (Some(surplus @ ..=operations::MOST_FIELDS), Some(_)) => {
                let activation = self.stack.activation();
                let rest = self.heap.list(activation[activation.len() - surplus..].iter().copied());
                self.stack.replace_last(surplus, rest);
                return self.enter(closure, required + 1, site);
            }
            _ => {}
        }
        self.leave(Uncommon::Apply(count, site))
    }

    /// Carries out an assignment or a call such as `vector-set!`, whose value is not wanted, if its
    /// operands take no step. Says whether it did.
    #[inline(always)]
    pub(super) fn change_in_place(&mut self, exp: Code<'h>) -> bool {
        match &exp.get().kind {
            _ if PLAIN => false,
            NodeKind::Call(call) => self.change_object(call.operation(), call),
            NodeKind::Assign { place, value, .. } => self.assign_in_place(place, *value),
            NodeKind::If { test, consequent, alternative } => {
                self.change_if(*test, *consequent, *alternative)
            }
            _ => false,
        }
    }

    /// The same for a call whose operator does `operation`.
    #[inline(always)]
    pub(super) fn change_object(&self, operation: Operation, call: &Call<'h>) -> bool {
        operation.changes_an_object()
            && in_place::change(self.heap, operation, call, self.stack.activation()).is_some()
    }

    #[inline(never)]
    fn assign_in_place(&mut self, place: &Place<'h>, value: Code<'h>) -> bool {
        let attempt = self.attempt_unforced(&value.shortcut);
        let is_ready = attempt.succeeded() && self.contents(*place) != Value::UNBOUND;
        if is_ready {
            self.set_variable_value(*place, attempt.value);
        }
        is_ready
    }

    /// The test is tried only if a change depends on it, as it must be repeated after a failure.
    #[inline(never)]
    fn change_if(&mut self, test: Code<'h>, consequent: Code<'h>, alternative: Code<'h>) -> bool {
        let is_change = match &consequent.kind {
            NodeKind::Call(call) => call.operation().changes_an_object(),
            other => matches!(other, NodeKind::Assign { .. }),
        };
        let Some(test) = is_change.then(|| self.attempt(&test.shortcut).actual_value()).flatten()
        else {
            return false;
        };
        match &if test.is_true() { consequent } else { alternative }.get().kind {
            NodeKind::Call(call) => self.change_object(call.operation(), call),
            NodeKind::Assign { place, value, .. } => self.assign_in_place(place, *value),
            other => matches!(other, NodeKind::Constant(_)),
        }
    }

    /// What a thunk for `operand` is sure to give whenever it is forced, going by an attempt at it.
    #[inline(always)]
    pub(super) fn skip_thunk(
        &self,
        Attempt { outcome, value }: Attempt<'h>,
        operand: &Operand<'h>,
        passing: Passing,
    ) -> Option<Value<'h>> {
        if outcome > self.stack.region().skips() {
            return None;
        }
        let would_show = match passing {
            // Each use makes a procedure of its own, and `eq?` could tell.
            Passing::ByName => {
                matches!(operand.shortcut, Shortcut::Lambda(_) | Shortcut::Application(_))
                    && value.as_closure().is_some()
            }
            // A memoizing parameter must not be handed a thunk that runs at every use.
            _ => value.as_thunk().is_some_and(|thunk| thunk.is_by_name()),
        };
        if would_show {
            std::hint::cold_path();
            return None;
        }
        Some(value)
    }

    /// The argument for an operand whose thunk [`Self::skip_thunk`] could not skip after `attempt`.
    #[inline(always)]
    pub(super) fn look_ahead_or_delay(
        &mut self,
        attempt: Attempt<'h>,
        operand: Ref<'h, Operand<'h>>,
        passing: Passing,
    ) -> Value<'h> {
        if Lookahead::may_help(attempt, &operand)
            && self.stack.region().skips() == Outcome::Steady
            && let Some(value) = self.look_ahead(attempt, &operand, passing)
        {
            return value;
        }
        self.make_thunk(operand, passing)
    }

    #[inline(never)]
    fn look_ahead(
        &self,
        blocked: Attempt<'h>,
        operand: &Operand<'h>,
        passing: Passing,
    ) -> Option<Value<'h>> {
        let attempt =
            Lookahead::new(self.heap).unblock_operand(blocked, operand, self.stack.activation());
        self.skip_thunk(attempt, operand, passing)
    }

    /// Whether entering `lambda` would at once force its operand at `position`. If a continuation
    /// could return there twice, the operands after it would be delayed twice, which shows.
    #[inline(always)]
    pub(super) fn is_forced_first(&self, lambda: &Lambda<'h>, position: usize) -> bool {
        !PLAIN
            && lambda.forces_first(position)
            && (!self.runtime.uses_continuations || self.stack.region().is_open())
    }
}
