//! Computes a [`Shortcut`]: an expression that needs no frame.

mod ahead;
mod lists;
pub mod operations;
mod procedures;
pub mod quick;
mod trim;

pub use ahead::{Lookahead, can_stand_for};
pub use lists::list_operation;
pub use procedures::{MOST_SLOTS, specialize_application};
pub use trim::parts_read;

use crate::base::source::Span;
use crate::heap::{
    Attempt, Call, Choice, Heap, Lambda, Operation, Outcome, Ref, Run, Shortcut, Simple, Symbol,
    Value, for_each_operation,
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
        Shortcut::None => Attempt::FAILED,
        _ => {
            std::hint::cold_path();
            match shortcut {
                Shortcut::Constant(value) => stable(*value),
                Shortcut::Application(call) => (call.run)(heap, call, activation),
                Shortcut::Lambda(lambda) => make_closure(heap, *lambda, activation),
                _ => attempt_other(heap, shortcut, activation),
            }
        }
    }
}

/// Carries out a call that changes an object. If it gives `None`, nothing has changed.
#[inline(never)]
pub fn change<'h>(
    heap: Heap<'h>,
    operation: Operation,
    call: &Call<'h>,
    activation: &[Value<'h>],
) -> Option<()> {
    macro_rules! change_with {
        ($($operand:ident)*) => {
            operations::change(
                heap,
                operation,
                &[$(argument(heap, &$operand.shortcut, activation)?),*],
            )
        };
    }
    match &*call.operands {
        _ if call.reversed => None,
        [a, b] => change_with!(a b),
        [a, b, c] => change_with!(a b c),
        [a, b, c, d, e] => change_with!(a b c d e),
        _ => None,
    }
}

#[inline(always)]
fn argument<'h>(
    heap: Heap<'h>,
    operand: &Shortcut<'h>,
    activation: &[Value<'h>],
) -> Option<Value<'h>> {
    match operand {
        Shortcut::Local(slot) => forced(*activation.get(*slot as usize)?, Outcome::Stable).ok(),
        Shortcut::Constant(value) => Some(*value),
        _ => attempt(heap, operand, activation).actual_value(),
    }
}

#[inline(always)]
fn local<'h>(slot: u32, activation: &[Value<'h>]) -> Attempt<'h> {
    match activation.get(slot as usize) {
        Some(value) => stable(value.shortened()),
        None => failed(),
    }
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
    match shortcut {
        Shortcut::Choice(choice) => choose(heap, choice, activation),
        _ => variable(shortcut, activation),
    }
}

#[inline(always)]
fn variable<'h>(shortcut: &Shortcut<'h>, activation: &[Value<'h>]) -> Attempt<'h> {
    let (contents, outcome) = match shortcut {
        Shortcut::Local(slot) => return local(*slot, activation),
        Shortcut::Global(global) => (global.value(), global.certainty()),
        Shortcut::Cell(slot, certainty) => {
            match activation.get(*slot as usize).and_then(|it| it.as_cell()) {
                Some(cell) => (cell.get(), *certainty),
                None => return failed(),
            }
        }
        _ => return failed(),
    };
    if contents.is_missing() { failed() } else { Attempt { outcome, value: contents.shortened() } }
}

#[inline(never)]
fn make_closure<'h>(
    heap: Heap<'h>,
    lambda: Ref<'h, Lambda<'h>>,
    activation: &[Value<'h>],
) -> Attempt<'h> {
    stable(heap.closure(lambda, activation))
}

/// The attempt is never blocked. The plain rules force a test's thunk at no greater cost.
#[inline(never)]
fn choose<'h>(heap: Heap<'h>, choice: &Choice<'h>, activation: &[Value<'h>]) -> Attempt<'h> {
    let [test, consequent, alternative] = &choice.parts;
    let test = attempt(heap, test, activation);
    let result = match test.actual_value().map(Value::is_true) {
        None => return Attempt::FAILED,
        Some(true) if choice.gives_test => return test,
        Some(true) => attempt(heap, consequent, activation),
        Some(false) => attempt(heap, alternative, activation),
    };
    if !result.succeeded() {
        return Attempt::FAILED;
    }
    Attempt { outcome: result.outcome.and(test.outcome), ..result }
}

// What is known of an operand when the code for its call is chosen.
const LOCAL: u8 = 0;
const CONSTANT: u8 = 1;
/// The `car` or the `cdr` of a local variable.
const HALF: u8 = 2;
/// Any other call of an operation.
const CALL: u8 = 3;
const ANY: u8 = 4;

fn sort(operand: &Shortcut<'_>) -> u8 {
    match operand {
        Shortcut::Local(_) => LOCAL,
        Shortcut::Constant(_) => CONSTANT,
        Shortcut::Call(call)
            if call.operation.is_selector() && sort(&call.operands[0]) == LOCAL =>
        {
            HALF
        }
        Shortcut::Call(_) => CALL,
        _ => ANY,
    }
}

/// The slot that an operand of the sort [`LOCAL`] reads.
pub fn slot_read(operand: &Shortcut<'_>) -> u32 {
    if let Shortcut::Local(slot) = operand { *slot } else { 0 }
}

/// The code for a call of `operation` on these operands.
pub fn specialize(operation: Operation, operands: &[Shortcut<'_>; 2]) -> Run {
    fn choose<const CODE: u8>(sorts: [u8; 2]) -> Run {
        if const { !Operation::from_code(CODE).takes_two() } {
            return match sorts {
                [LOCAL, _] => run::<CODE, LOCAL, ANY>,
                [HALF, _] => run::<CODE, HALF, ANY>,
                [CALL, _] => run::<CODE, CALL, ANY>,
                _ => run::<CODE, ANY, ANY>,
            };
        }
        match sorts {
            [LOCAL, LOCAL] => run::<CODE, LOCAL, LOCAL>,
            [LOCAL, CONSTANT] => run::<CODE, LOCAL, CONSTANT>,
            [LOCAL, HALF] => run::<CODE, LOCAL, HALF>,
            [HALF, LOCAL] => run::<CODE, HALF, LOCAL>,
            [HALF, CONSTANT] => run::<CODE, HALF, CONSTANT>,
            [HALF, HALF] => run::<CODE, HALF, HALF>,
            [CALL | HALF, CALL | HALF] => run::<CODE, CALL, CALL>,
            [CALL, LOCAL] => run::<CODE, CALL, LOCAL>,
            [CALL, CONSTANT] => run::<CODE, CALL, CONSTANT>,
            [LOCAL, CALL] => run::<CODE, LOCAL, CALL>,
            [_, CONSTANT] => run::<CODE, ANY, CONSTANT>,
            _ => run::<CODE, ANY, ANY>,
        }
    }
    let sorts = operands.each_ref().map(sort);
    macro_rules! table {
        ($($name:ident)*) => {
            match operation {
                $(Operation::$name => choose::<{ Operation::$name as u8 }>(sorts),)*
                _ => |_, _, _| Attempt::FAILED,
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
    let operation = const { Operation::from_code(CODE) };
    if call.operator.operation() != operation {
        return failed();
    }
    let mut outcome =
        if operation.is_from_library() { call.operator.certainty() } else { Outcome::Stable };
    let left = match actual::<LEFT, 0>(heap, call, activation, &mut outcome) {
        Ok(left) => left,
        Err(stop) => return stop,
    };
    let value = if const { Operation::from_code(CODE).takes_two() } {
        let right = match actual::<RIGHT, 1>(heap, call, activation, &mut outcome) {
            Ok(right) => right,
            Err(stop) => return stop,
        };
        if operation.is_arithmetic() && !left.is_fixnum_with(right) {
            std::hint::cold_path();
            if let Some(value) = operations::on_immediate_floats(operation, left, right) {
                return Attempt { outcome, value };
            }
            return run_on_other_numbers::<CODE>(heap, left, right, outcome);
        }
        match operation {
            Operation::Multiply if left.multiply_fixnums(right).is_none() => {
                std::hint::cold_path();
                return run_on_other_numbers::<CODE>(heap, left, right, outcome);
            }
            Operation::Field => operations::field(left, right, call.field as usize),
            _ => operations::binary(heap, operation, left, right),
        }
    } else {
        operations::unary(heap, operation, left)
    };
    let certainty = match operation.is_selector() {
        true => call.operator.certainty_of_halves(),
        false => operation.certainty(),
    };
    succeed_with(value, outcome.and(certainty))
}

#[inline(always)]
fn failed<'h>() -> Attempt<'h> {
    std::hint::cold_path();
    Attempt::FAILED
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
    let Some(value) = value else { return failed() };
    Attempt { outcome, value }
}

/// The actual value of an operand, or else what becomes of the whole attempt. `so_far` is the outcome
/// of all that has been read.
#[inline(always)]
fn actual<'h, const SORT: u8, const POSITION: usize>(
    heap: Heap<'h>,
    call: &Simple<'h>,
    activation: &[Value<'h>],
    so_far: &mut Outcome,
) -> Result<Value<'h>, Attempt<'h>> {
    let operand = &call.operands[POSITION];
    let local = |slot: u32| activation.get(slot as usize).copied().ok_or_else(failed);
    let value = match (SORT, operand) {
        (LOCAL, _) => local(call.slots[POSITION])?,
        (CONSTANT | ANY, Shortcut::Constant(value)) => return Ok(*value),
        (ANY, Shortcut::Local(slot)) => local(*slot)?,
        (HALF, Shortcut::Call(selection)) => half(selection, activation, so_far)?,
        (CALL | ANY, _) => {
            let Attempt { outcome, value } = match (SORT, operand) {
                (CALL, Shortcut::Call(inner)) => (inner.run)(heap, inner, activation),
                (CALL, _) => return Err(failed()),
                _ => attempt(heap, operand, activation),
            };
            if outcome >= Outcome::Blocked {
                std::hint::cold_path();
                return Err(Attempt { outcome: outcome.and(*so_far), value });
            }
            *so_far = outcome.and(*so_far);
            value
        }
        _ => return Err(failed()),
    };
    forced(value, *so_far)
}

/// An operand of the sort [`HALF`], unforced.
#[inline(always)]
fn half<'h>(
    selection: &Simple<'h>,
    activation: &[Value<'h>],
    so_far: &mut Outcome,
) -> Result<Value<'h>, Attempt<'h>> {
    if selection.operator.operation() != selection.operation {
        return Err(failed());
    }
    let whole = activation.get(selection.slots[0] as usize).ok_or_else(failed)?;
    let pair = forced(*whole, *so_far)?.as_pair().ok_or_else(failed)?;
    *so_far = selection.operator.certainty_of_halves().and(*so_far);
    Ok(pair.half(selection.operation.half()).get())
}

/// The actual value, unless a thunk blocks the attempt. A plain value costs one test.
#[inline(always)]
fn forced(mut value: Value<'_>, so_far: Outcome) -> Result<Value<'_>, Attempt<'_>> {
    while let Some(thunk) = value.as_thunk() {
        std::hint::cold_path();
        value = thunk.forced_value().ok_or(Attempt { outcome: so_far.blocked(), value })?;
    }
    Ok(value)
}

/// Who wants the thunk that blocks an attempt.
pub enum Wanter<'h> {
    /// A call of an operation by this name, for the operand that is written there.
    Operation(Symbol<'h>, Span),
    Procedure {
        lambda: Ref<'h, Lambda<'h>>,
        operand: Span,
        call: Span,
    },
}

/// For a report on a blocked attempt.
pub fn wanter<'h>(
    heap: Heap<'h>,
    shortcut: &Shortcut<'h>,
    activation: &[Value<'h>],
) -> Option<Wanter<'h>> {
    shortcut.operands().iter().enumerate().find_map(|(position, operand)| {
        let own = match shortcut {
            Shortcut::Call(call) => Wanter::Operation(call.operator.name, call.spans[position]),
            Shortcut::Application(call) => {
                let lambda = variable(&call.operator, activation).value.as_closure()?.lambda();
                procedures::is_forced_at_once(&lambda, position).then_some(())?;
                Wanter::Procedure {
                    lambda,
                    operand: call.spans[position],
                    call: *call.spans.last()?,
                }
            }
            _ => return None,
        };
        match attempt(heap, operand, activation) {
            attempt if attempt.is_blocked() => wanter(heap, operand, activation),
            Attempt { value, .. } => value.is_thunk().then_some(own),
        }
    })
}
