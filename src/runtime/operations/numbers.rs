//! The operations on numbers, but for the plainest arithmetic on fixnums.

use std::cmp::Ordering;

use crate::base::number::Number;
use crate::base::number::wide::{Scratch, Wide};
use crate::heap::{Heap, Operation, Value};

#[inline(never)]
pub fn of_float<'h>(
    heap: Heap<'h>,
    function: fn(&Number) -> Number,
    value: Value<'h>,
) -> Option<Value<'h>> {
    Some(heap.number(function(&value.as_float()?.into())))
}

#[inline(never)]
pub fn on_one_number<'h>(
    heap: Heap<'h>,
    operation: Operation,
    value: Value<'h>,
) -> Option<Value<'h>> {
    let whole = |float: f64| Value::fixnum(float as i64).filter(|_| float.fract() == 0.0);
    if let Some(integer) = value.as_fixnum() {
        return match operation {
            Operation::Inexact => Some(heap.float(integer as f64)),
            Operation::SquareRoot => {
                let root = f64::from(u32::try_from(integer).ok()?).sqrt();
                Some(whole(root).unwrap_or_else(|| heap.float(root)))
            }
            _ => Some(value),
        };
    }
    let float = value.as_float()?;
    match operation {
        Operation::SquareRoot => (float > 0.0).then(|| heap.float(float.sqrt())),
        Operation::Floor => Some(heap.float(float.floor())),
        Operation::Round => Some(heap.float(float.round_ties_even())),
        Operation::Exact => whole(float),
        _ => Some(value),
    }
}

#[inline(never)]
pub fn power<'h>(base: Value<'h>, exponent: Value<'h>) -> Option<Value<'h>> {
    Value::fixnum(base.as_fixnum()?.checked_pow(exponent.as_fixnum()?.try_into().ok()?)?)
}

#[inline(never)]
pub fn common_divisor<'h>(left: Value<'h>, right: Value<'h>) -> Option<Value<'h>> {
    let (mut a, mut b) = (left.as_fixnum()?, right.as_fixnum()?);
    while b != 0 {
        (a, b) = (b, a % b);
    }
    Value::fixnum(a.abs())
}

/// Arithmetic and comparison, where an operand or the result is no fixnum.
#[inline(never)]
pub fn on_other_numbers<'h>(
    heap: Heap<'h>,
    operation: Operation,
    left: Value<'h>,
    right: Value<'h>,
) -> Option<Value<'h>> {
    match (inexact(left), inexact(right)) {
        (Some(a), Some(b)) if !left.is_fixnum_with(right) => on_floats(heap, operation, a, b),
        _ => on_integers(heap, operation, left, right),
    }
}

/// On a larger integer, an operation is too slow to do on the chance that it is needed.
#[inline(always)]
fn on_integers<'h>(
    heap: Heap<'h>,
    operation: Operation,
    left: Value<'h>,
    right: Value<'h>,
) -> Option<Value<'h>> {
    let (mut left_room, mut right_room) = (0, 0);
    let (a, b) = (widened(left, &mut left_room)?, widened(right, &mut right_room)?);
    let room = &mut Scratch::default();
    Some(match operation {
        Operation::Add => heap.wide(a.add(b, room)),
        Operation::Subtract => heap.wide(a.add(b.negated(), room)),
        Operation::Multiply => heap.wide(a.multiply(b, room)),
        Operation::Quotient => heap.wide(a.divide(right.as_fixnum()?, room)?.0),
        Operation::Remainder => heap.integer(a.divide(right.as_fixnum()?, room)?.1),
        Operation::Modulo => {
            let divisor = right.as_fixnum().filter(|it| *it > 0)?;
            heap.integer(a.divide(divisor, room)?.1.rem_euclid(divisor))
        }
        _ => return compare(operation, a.compare(b), Ordering::Equal),
    })
}

#[inline(always)]
fn widened<'a, 'h: 'a>(value: Value<'h>, room: &'a mut u64) -> Option<Wide<'a>> {
    match value.as_fixnum() {
        Some(fixnum) => Some(Wide::of_small(fixnum, room)),
        None => value.as_wide(),
    }
}

#[inline(always)]
pub fn compare<'h, T: PartialOrd>(operation: Operation, a: T, b: T) -> Option<Value<'h>> {
    Some(Value::from(match operation {
        Operation::Equal => a == b,
        Operation::Less => a < b,
        Operation::Greater => a > b,
        Operation::LessOrEqual => a <= b,
        Operation::GreaterOrEqual => a >= b,
        _ => return None,
    }))
}

/// A float, or an integer that a float holds exactly. An exact zero has rules of its own.
#[inline(always)]
fn inexact(value: Value<'_>) -> Option<f64> {
    match value.as_fixnum() {
        Some(integer) => i32::try_from(integer).ok().filter(|small| *small != 0).map(f64::from),
        None => value.as_float(),
    }
}

#[inline(always)]
fn on_floats(heap: Heap<'_>, operation: Operation, a: f64, b: f64) -> Option<Value<'_>> {
    Some(match operation {
        Operation::Add => heap.float(a + b),
        Operation::Subtract => heap.float(a - b),
        Operation::Multiply => heap.float(a * b),
        Operation::Divide => heap.float(a / b),
        Operation::Least | Operation::Greatest if a.partial_cmp(&b)?.is_ne() => {
            heap.float(if (a < b) == (operation == Operation::Least) { a } else { b })
        }
        _ => return compare(operation, a, b),
    })
}
