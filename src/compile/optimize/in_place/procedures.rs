//! Calls a *small* procedure in place: one whose whole body is a shortcut, such as a selector, a
//! predicate or a formula. It needs no frame, and its activation lies on the native stack.

use super::{ANY, HALF, LOCAL, attempt, operations, sort};
use crate::heap::{
    Application, Apply, Attempt, Closure, Heap, Lambda, NodeKind, Operation, Outcome, Passing,
    Shortcut, Value,
};

/// The most slots that a small procedure's activation has.
pub const MOST_SLOTS: usize = 8;

/// The code for a call of this operator on these operands.
pub fn specialize_application(operator: &Shortcut<'_>, operands: &[Shortcut<'_>]) -> Apply {
    fn choose<const OPERATOR: u8>(operands: &[Shortcut<'_>]) -> Apply {
        match operands {
            [only] if sort(only) == LOCAL => apply::<OPERATOR, 1, LOCAL>,
            [only] if sort(only) == HALF => apply::<OPERATOR, 1, HALF>,
            [_] => apply::<OPERATOR, 1, ANY>,
            [_, _] => apply::<OPERATOR, 2, ANY>,
            _ => apply::<OPERATOR, 0, ANY>,
        }
    }
    if sort(operator) == LOCAL { choose::<LOCAL>(operands) } else { choose::<ANY>(operands) }
}

/// Only an operand can block the attempt. A thunk that the body wants is left to the plain rules,
/// which let go of the arguments that they have finished with.
///
/// `COUNT` is the number of operands, or 0 for any number. `OPERAND` is the sort of a single one.
fn apply<'h, const OPERATOR: u8, const COUNT: usize, const OPERAND: u8>(
    heap: Heap<'h>,
    call: &Application<'h>,
    activation: &[Value<'h>],
) -> Attempt<'h> {
    let Attempt { outcome, value } = match (OPERATOR, &call.operator) {
        (LOCAL, Shortcut::Local(slot)) => super::local(*slot, activation),
        (LOCAL, _) => return super::failed(),
        (_, Shortcut::Global(global)) if global.value().as_closure().is_some() => {
            Attempt { outcome: global.certainty(), value: global.value() }
        }
        (_, operator) => super::variable(operator, activation),
    };
    let outcome = outcome.and(call.certainty);
    match value.as_closure() {
        Some(closure) if closure.lambda().weight <= call.heaviest => match COUNT {
            1 => apply_to_one::<OPERAND>(heap, call, activation, closure, outcome),
            _ => apply_small::<COUNT>(heap, call, activation, closure, outcome),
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
fn apply_to_one<'h, const SORT: u8>(
    heap: Heap<'h>,
    call: &Application<'h>,
    activation: &[Value<'h>],
    closure: Closure<'h>,
    so_far: Outcome,
) -> Attempt<'h> {
    let lambda = closure.lambda().get();
    let ([operand], [_]) = (&*call.operands, &*lambda.required) else { return super::failed() };
    let Attempt { outcome, value } = match (SORT, operand) {
        (LOCAL, Shortcut::Local(slot)) => super::local(*slot, activation),
        (HALF, Shortcut::Call(selection)) => {
            let mut outcome = Outcome::Stable;
            match super::half(selection, activation, &mut outcome) {
                Ok(half) => Attempt { outcome, value: half.shortened() },
                Err(stop) => stop,
            }
        }
        (LOCAL | HALF, _) => return super::failed(),
        _ => attempt(heap, operand, activation),
    };
    if outcome >= Outcome::Blocked || value.is_thunk() {
        if is_forced_at_once(lambda, 0) {
            return Attempt { outcome: outcome.and(so_far).blocked(), value };
        }
        if outcome >= Outcome::Blocked || value.as_thunk().is_some_and(|it| it.is_by_name()) {
            return Attempt::FAILED;
        }
    }
    run_on_one(heap, closure, value, outcome == Outcome::Stable, so_far.and(outcome))
}

/// Apart from [`apply_to_one`], which then has no registers to save when it gives up.
#[inline(never)]
fn run_on_one<'h>(
    heap: Heap<'h>,
    closure: Closure<'h>,
    argument: Value<'h>,
    is_stable: bool,
    so_far: Outcome,
) -> Attempt<'h> {
    let lambda = closure.lambda().get();
    let result = match closure.captures() {
        [] => run_body(heap, lambda, &[closure.into(), argument], is_stable),
        [only] => run_body(heap, lambda, &[closure.into(), argument, only.get()], is_stable),
        captures => {
            let mut slots = [argument; MOST_SLOTS];
            slots[0] = closure.into();
            slots[2..].iter_mut().zip(captures).for_each(|(to, it)| *to = it.get());
            run_body(heap, lambda, &slots, is_stable)
        }
    };
    Attempt { outcome: so_far.and(result.outcome), ..result }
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
    if result.succeeded() { result } else { super::failed() }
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
                blocked = Some(Attempt { outcome: outcome.blocked(), value });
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
        (*argument, so_far) = (value, so_far.and(outcome));
        is_stable &= outcome == Outcome::Stable;
    }
    if let Some(Attempt { outcome, value }) = blocked {
        return Attempt { outcome: outcome.and(so_far), value };
    }
    if !lambda.captures.is_empty() {
        slots[1 + count..].iter_mut().zip(closure.captures()).for_each(|(to, it)| *to = it.get());
    }
    let result = run_body(heap, lambda, &slots, is_stable);
    Attempt { outcome: so_far.and(result.outcome), ..result }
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
    let mut outcome = outcome.and(operation.certainty());
    let mut argument = |operand: &Shortcut<'h>| {
        let attempt = attempt(heap, operand, activation);
        outcome = outcome.and(attempt.outcome);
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
