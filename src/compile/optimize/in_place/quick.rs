//! The operands that take so little work that the evaluator does it itself, in `eval/quick_calls.rs`.

use crate::heap::{
    Callee, MOST_QUICK_CAPTURES, Operand, Operation, Outcome, Ref, Shortcut, Simple, Value,
};
use crate::options::{Options, Strategy};

/// The number of operands, if the call is worth trying as a quick one, and otherwise 0.
pub fn count_operands(
    callee: Callee<'_>,
    operands: &[Ref<'_, Operand<'_>>],
    options: &Options,
) -> u8 {
    let is_primitive = matches!(callee, Callee::Global(it) if it.value().as_primitive().is_some());
    let is_lazy = options.strategy == Strategy::Lazy;
    let are_quick = !is_primitive && operands.iter().all(|operand| is_quick(operand, is_lazy));
    u8::try_from(operands.len()).ok().filter(|_| are_quick).unwrap_or(0)
}

/// `is_lazy` says whether the operand is likely to be delayed.
fn is_quick(operand: &Operand<'_>, is_lazy: bool) -> bool {
    let captures_few = operand.captures.len() <= MOST_QUICK_CAPTURES;
    match &operand.shortcut {
        Shortcut::Local(_) | Shortcut::Constant(_) => true,
        Shortcut::Call(call) => match (call.operation, &call.operands) {
            (Operation::Car | Operation::Cdr, [Shortcut::Local(_), _]) => true,
            (
                Operation::Add | Operation::Subtract,
                [Shortcut::Local(_), Shortcut::Constant(it)],
            ) => it.as_fixnum().is_some(),
            _ => false,
        },
        Shortcut::Lambda(_) => captures_few,
        Shortcut::None => is_lazy && captures_few,
        Shortcut::Application(call) => {
            let mut parts = call.operands.iter().chain([&call.operator]);
            is_lazy && captures_few && parts.all(|part| matches!(part, Shortcut::Local(_)))
        }
        Shortcut::Cell(..) | Shortcut::Global(_) | Shortcut::Choice(_) => false,
    }
}

/// The value of a call that [`is_quick`], whose first operand holds `variable`.
#[inline(always)]
pub fn value<'h>(call: &Simple<'h>, variable: Value<'h>) -> Option<(Outcome, Value<'h>)> {
    let (operation, variable) = (call.operator.operation(), variable.shortened());
    if operation != call.operation {
        return None;
    }
    match call.operands[1] {
        Shortcut::Constant(step) => Some((
            Outcome::Stable,
            match operation {
                Operation::Add => variable.add_fixnums(step)?,
                _ => variable.subtract_fixnums(step)?,
            },
        )),
        _ => {
            let half = operation.half();
            Some((call.operator.certainty_of_halves(), variable.as_pair()?.half(half).get()))
        }
    }
}

/// Whether [`test`] serves for a call of `operation` on these operands.
pub fn is_test(operation: Operation, operands: &[Shortcut<'_>; 2]) -> bool {
    match (operation, operands) {
        (Operation::IsNull, [Shortcut::Local(_), _]) => true,
        (
            Operation::Equal | Operation::Less | Operation::Greater,
            [Shortcut::Local(_), Shortcut::Constant(bound)],
        ) => bound.as_fixnum().is_some(),
        _ => false,
    }
}

/// The value of such a call, whose first operand holds `variable`.
#[inline(always)]
pub fn test<'h>(call: &Simple<'h>, variable: Value<'h>) -> Option<bool> {
    let (operation, variable) = (call.operator.operation(), variable.shortened());
    if operation != call.operation || variable.is_thunk() {
        return None;
    }
    let Shortcut::Constant(bound) = call.operands[1] else { return Some(variable == Value::NIL) };
    let (number, bound) = (variable.as_fixnum()?, bound.as_fixnum()?);
    Some(match operation {
        Operation::Equal => number == bound,
        Operation::Less => number < bound,
        _ => number > bound,
    })
}
