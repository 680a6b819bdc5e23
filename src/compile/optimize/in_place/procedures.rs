//! Calls a *small* procedure in place: one whose whole body is a shortcut, such as a selector, a
//! predicate or a formula. It needs no frame, and its activation lies on the native stack.

use super::{attempt, operations};
use crate::heap::{
    Application, Attempt, Closure, Heap, Lambda, NodeKind, Operation, Outcome, Passing, Shortcut,
    Value,
};

/// The most slots that a small procedure's activation has.
pub const MOST_SLOTS: usize = 8;

/// Only an operand can block the attempt. A thunk that the body wants is left to the plain rules,
/// which let go of the arguments that they have finished with.
#[inline(never)]
pub fn apply<'h>(heap: Heap<'h>, call: &Application<'h>, activation: &[Value<'h>]) -> Attempt<'h> {
    let Attempt { outcome, value } = match call.operator {
        Shortcut::Global(global) if global.value().as_closure().is_some() => {
            Attempt { outcome: global.certainty(), value: global.value() }
        }
        _ => super::variable(&call.operator, activation),
    };
    let outcome = outcome.max(call.certainty);
    match value.as_closure() {
        Some(closure) if closure.lambda().weight <= call.heaviest => match call.operands.len() {
            1 => apply_to_one(heap, call, activation, closure, outcome),
            2 => apply_small::<2>(heap, call, activation, closure, outcome),
            _ => apply_small::<0>(heap, call, activation, closure, outcome),
        },
        _ if value.is_thunk() => Attempt::FAILED,
        _ => match Operation::of(value) {
            Operation::None => Attempt::FAILED,
            operation => apply_operation(heap, call, activation, operation, outcome),
        },
    }
}

/// The commonest case of [`apply_small`], without its loop.
#[inline(always)]
fn apply_to_one<'h>(
    heap: Heap<'h>,
    call: &Application<'h>,
    activation: &[Value<'h>],
    closure: Closure<'h>,
    so_far: Outcome,
) -> Attempt<'h> {
    let lambda = closure.lambda().get();
    let ([operand], [_]) = (&*call.operands, &*lambda.required) else { return super::failed() };
    let Attempt { outcome, value } = attempt(heap, operand, activation);
    if outcome >= Outcome::Blocked || value.is_thunk() {
        if is_forced_at_once(lambda, 0) {
            let outcome = if outcome < Outcome::Blocked { outcome.blocked() } else { outcome };
            return Attempt { outcome: outcome.max(so_far.blocked()), value };
        }
        if outcome >= Outcome::Blocked || value.as_thunk().is_some_and(|it| it.is_by_name()) {
            return Attempt::FAILED;
        }
    }
    let is_stable = outcome == Outcome::Stable;
    let result = match closure.captures() {
        [] => run_body(heap, lambda, &[closure.into(), value], is_stable),
        [only] => run_body(heap, lambda, &[closure.into(), value, only.get()], is_stable),
        captures => {
            let mut slots = [value; MOST_SLOTS];
            slots[0] = closure.into();
            slots[2..].iter_mut().zip(captures).for_each(|(to, it)| *to = it.get());
            run_body(heap, lambda, &slots, is_stable)
        }
    };
    Attempt { outcome: so_far.max(outcome).max(result.outcome), ..result }
}

/// `is_stable` is said of all the arguments. The attempt is never blocked.
#[inline(always)]
fn run_body<'h>(
    heap: Heap<'h>,
    lambda: &Lambda<'h>,
    slots: &[Value<'h>],
    is_stable: bool,
) -> Attempt<'h> {
    let result = match (&lambda.body.shortcut, &lambda.body.kind) {
        (Shortcut::Call(call), _) => (call.run)(heap, call, slots),
        // The closure would have kept a thunk, which reads its operand later.
        (_, NodeKind::Lambda(_)) if !is_stable && lambda.uniform != Some(Passing::Strict) => {
            Attempt::FAILED
        }
        (_, NodeKind::Lambda(inner)) => super::make_closure(heap, *inner, slots),
        (body, _) => attempt(heap, body, slots),
    };
    if result.succeeded() { result } else { Attempt::FAILED }
}

/// `COUNT` is the number of operands, or 0 for any number. `so_far` is the operator's outcome.
#[inline(never)]
fn apply_small<'h, const COUNT: usize>(
    heap: Heap<'h>,
    call: &Application<'h>,
    activation: &[Value<'h>],
    closure: Closure<'h>,
    mut so_far: Outcome,
) -> Attempt<'h> {
    let (lambda, count) =
        (closure.lambda().get(), if COUNT > 0 { COUNT } else { call.operands.len() });
    let is_lazy = lambda.lazy_arity.is(count);
    let (mut slots, mut blocked) = ([closure.into(); MOST_SLOTS], None);
    let (Some(arguments), Some(operands)) = (slots.get_mut(1..=count), call.operands.get(..count))
    else {
        return super::failed();
    };
    if !(is_lazy || lambda.strict_arity.is(count)) {
        return super::failed();
    }
    let mut is_stable = true;
    for (position, (argument, operand)) in arguments.iter_mut().zip(operands).enumerate() {
        let Attempt { outcome, value } = attempt(heap, operand, activation);
        if outcome >= Outcome::Blocked || value.is_thunk() {
            if is_forced_at_once(lambda, position) {
                let outcome = if outcome < Outcome::Blocked { outcome.blocked() } else { outcome };
                blocked = Some(Attempt { outcome, value });
                if is_lazy {
                    // The later operands must be the same when the call is tried again.
                    continue;
                }
                break;
            }
            if outcome >= Outcome::Blocked || value.as_thunk().is_some_and(|it| it.is_by_name()) {
                return Attempt::FAILED;
            }
        }
        (*argument, so_far) = (value, so_far.max(outcome));
        is_stable &= outcome == Outcome::Stable;
    }
    if let Some(Attempt { outcome, value }) = blocked {
        return Attempt { outcome: outcome.max(so_far.blocked()), value };
    }
    if !lambda.captures.is_empty() {
        slots[1 + count..].iter_mut().zip(closure.captures()).for_each(|(to, it)| *to = it.get());
    }
    let result = run_body(heap, lambda, &slots, is_stable);
    Attempt { outcome: so_far.max(result.outcome), ..result }
}

/// Whether a call needs the actual value of this operand before its body does anything.
#[inline(always)]
pub fn is_forced_at_once(lambda: &Lambda<'_>, position: usize) -> bool {
    lambda.uniform == Some(Passing::Strict) || lambda.forces_first(position)
}

/// For a built-in procedure that has been passed as an argument, as `eq?` is to a search.
#[inline(never)]
fn apply_operation<'h>(
    heap: Heap<'h>,
    call: &Application<'h>,
    activation: &[Value<'h>],
    operation: Operation,
    outcome: Outcome,
) -> Attempt<'h> {
    let mut outcome = outcome.max(operation.certainty());
    let mut argument = |operand: &Shortcut<'h>| {
        let attempt = attempt(heap, operand, activation);
        outcome = outcome.max(attempt.outcome);
        attempt.actual_value()
    };
    let value = match &*call.operands {
        [only] => argument(only).and_then(|only| operations::any_unary(heap, operation, only)),
        [left, right] => argument(left)
            .zip(argument(right))
            .and_then(|(left, right)| operations::any_binary(heap, operation, left, right)),
        _ => None,
    };
    value.map_or(Attempt::FAILED, |value| Attempt { outcome, value })
}
