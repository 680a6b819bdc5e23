//! Computes a [`Shortcut`]: an expression that needs no frame.

pub mod operations;
mod trim;

pub use trim::parts_read;

use crate::base::source::Span;
use crate::heap::{
    Attempt, Heap, Operation, Outcome, Run, Shortcut, Simple, Value, for_each_operation,
};

#[inline(always)]
pub fn attempt<'h>(
    heap: Heap<'h>,
    shortcut: &Shortcut<'h>,
    activation: &[Value<'h>],
) -> Attempt<'h> {
    match shortcut {
        Shortcut::Call(call) => (call.run)(heap, call, activation),
        Shortcut::Local(slot) => local(*slot, activation),
        Shortcut::Constant(value) => stable(*value),
        _ => attempt_other(heap, shortcut, activation),
    }
}

#[inline(always)]
fn local<'h>(slot: u32, activation: &[Value<'h>]) -> Attempt<'h> {
    activation.get(slot as usize).map_or(Attempt::FAILED, |value| stable(value.shortened()))
}

#[inline(always)]
fn stable(value: Value<'_>) -> Attempt<'_> {
    Attempt { outcome: Outcome::Stable, value }
}

#[inline(never)]
fn attempt_other<'h>(
    heap: Heap<'h>,
    shortcut: &Shortcut<'h>,
    activation: &[Value<'h>],
) -> Attempt<'h> {
    let variable = |contents: Value<'h>, outcome| match contents.is_missing() {
        true => Attempt::FAILED,
        false => Attempt { outcome, value: contents.shortened() },
    };
    match shortcut {
        Shortcut::Lambda(lambda) => stable(heap.closure(*lambda, activation)),
        Shortcut::Global(global) => variable(global.value(), global.certainty()),
        Shortcut::Cell(slot) => match activation[*slot as usize].as_cell() {
            Some(cell) => variable(cell.get(), Outcome::Current),
            None => Attempt::FAILED,
        },
        _ => Attempt::FAILED,
    }
}

// What is known of an operand when the code for its call is chosen.
const LOCAL: u8 = 0;
const CONSTANT: u8 = 1;
const ANY: u8 = 2;

/// The code for a call of `operation` on these operands.
pub fn specialize(operation: Operation, operands: &[Shortcut<'_>; 2]) -> Run {
    fn choose<const CODE: u8>(operands: &[Shortcut<'_>; 2]) -> Run {
        match operands {
            [Shortcut::Local(_), Shortcut::Local(_) | Shortcut::None] => run::<CODE, LOCAL, LOCAL>,
            [Shortcut::Local(_), Shortcut::Constant(_)] => run::<CODE, LOCAL, CONSTANT>,
            [_, Shortcut::Constant(_)] => run::<CODE, ANY, CONSTANT>,
            _ => run::<CODE, ANY, ANY>,
        }
    }
    macro_rules! table {
        ($($name:ident)*) => {
            match operation {
                $(Operation::$name => choose::<{ Operation::$name as u8 }>(operands),)*
                Operation::None => |_, _, _| Attempt::FAILED,
            }
        };
    }
    for_each_operation!(table)
}

/// One copy of this for each operation and each common sort of operands spares a call the work of
/// finding out what it is.
fn run<'h, const CODE: u8, const LEFT: u8, const RIGHT: u8>(
    heap: Heap<'h>,
    call: &Simple<'h>,
    activation: &[Value<'h>],
) -> Attempt<'h> {
    let operation = Operation::from_code(CODE);
    if call.operator.operation() != operation {
        return Attempt::FAILED;
    }
    let left = actual::<LEFT>(heap, &call.operands[0], activation, Outcome::Stable);
    if !left.succeeded() {
        return left;
    }
    let (value, mut outcome) = if operation.takes_two() {
        let right = actual::<RIGHT>(heap, &call.operands[1], activation, left.outcome);
        if !right.succeeded() {
            return right;
        }
        if operation.is_arithmetic()
            && left.value.as_fixnum().and(right.value.as_fixnum()).is_none()
        {
            return run_on_other_numbers::<CODE>(heap, left.value, right.value, right.outcome);
        }
        (operations::binary(heap, operation, left.value, right.value), right.outcome)
    } else {
        (operations::unary(heap, operation, left.value), left.outcome)
    };
    if operation.depends_on_time() && !call.operator.selects_from_fixed_pairs() {
        outcome = outcome.max(if operation == Operation::Cons {
            Outcome::Current
        } else {
            Outcome::Steady
        });
    }
    succeed_with(value, outcome)
}

/// Apart from [`run`], which then has no registers to save when it works on fixnums.
#[inline(never)]
fn run_on_other_numbers<'h, const CODE: u8>(
    heap: Heap<'h>,
    left: Value<'h>,
    right: Value<'h>,
    outcome: Outcome,
) -> Attempt<'h> {
    succeed_with(
        operations::on_other_numbers(heap, Operation::from_code(CODE), left, right),
        outcome,
    )
}

#[inline(always)]
fn succeed_with(value: Option<Value<'_>>, outcome: Outcome) -> Attempt<'_> {
    let Some(value) = value else {
        std::hint::cold_path();
        return Attempt::FAILED;
    };
    Attempt { outcome, value }
}

/// The actual value of an operand. `so_far` is the outcome of those before it.
#[inline(always)]
fn actual<'h, const SORT: u8>(
    heap: Heap<'h>,
    operand: &Shortcut<'h>,
    activation: &[Value<'h>],
    so_far: Outcome,
) -> Attempt<'h> {
    let Attempt { outcome, value } = match (SORT, operand) {
        (CONSTANT | ANY, Shortcut::Constant(value)) => {
            return Attempt { outcome: so_far, value: *value };
        }
        (LOCAL | ANY, Shortcut::Local(slot)) => match activation.get(*slot as usize) {
            Some(value) if !value.is_thunk() => return Attempt { outcome: so_far, value: *value },
            _ => local(*slot, activation),
        },
        (ANY, _) => attempt(heap, operand, activation),
        _ => return Attempt::FAILED,
    };
    if outcome < Outcome::Blocked && !value.is_thunk() {
        return Attempt { outcome: outcome.max(so_far), value };
    }
    let outcome = match (so_far, outcome) {
        (Outcome::Current, _) | (_, Outcome::Current | Outcome::Failed) => Outcome::Failed,
        (Outcome::Stable, Outcome::Stable | Outcome::Blocked) => Outcome::Blocked,
        _ => Outcome::BlockedIfSteady,
    };
    Attempt { outcome, value }
}

/// For a report on a blocked attempt: the call that wants the thunk, and its operand's place.
pub fn blocked_operand<'s, 'h>(
    heap: Heap<'h>,
    shortcut: &'s Shortcut<'h>,
    activation: &[Value<'h>],
) -> Option<(&'s Simple<'h>, Span)> {
    let Shortcut::Call(call) = shortcut else { return None };
    call.operands.iter().zip(call.spans).find_map(|(operand, span)| {
        match attempt(heap, operand, activation) {
            attempt if attempt.is_blocked() => blocked_operand(heap, operand, activation),
            Attempt { value, .. } => value.is_thunk().then_some((&**call, span)),
        }
    })
}
