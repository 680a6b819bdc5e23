//! The common cases of the commonest primitives: numbers, pairs, vectors, text and type tests.
//! Anything else, errors included, gives `None` and is left to the primitive itself.

mod numbers;

use std::cmp::Ordering;

use crate::base::number::Number;
use crate::heap::{Half, Heap, Operation, Pair, RecordKind, Slot, Stage, Value};
use numbers::{common_divisor, compare, of_float, on_one_number, on_other_numbers, power};

#[inline(always)]
pub fn unary<'h>(heap: Heap<'h>, operation: Operation, value: Value<'h>) -> Option<Value<'h>> {
    Some(match operation {
        Operation::Car => select(value.as_pair()?, Half::Car),
        Operation::Cdr => select(value.as_pair()?, Half::Cdr),
        Operation::IsNull => (value == Value::NIL).into(),
        Operation::IsPair => value.as_pair().is_some().into(),
        Operation::Not => (!value.is_true()).into(),
        Operation::IsSymbol => value.as_symbol().is_some().into(),
        Operation::IsNumber => value.is_number().into(),
        Operation::IsString => value.as_text().is_some().into(),
        Operation::IsCharacter => value.as_character().is_some().into(),
        Operation::IsVector => value.as_record(RecordKind::Vector).is_some().into(),
        Operation::IsProcedure => value.is_procedure().into(),
        Operation::IsLetter => value.as_character()?.is_alphabetic().into(),
        Operation::IsDigit => value.as_character().filter(char::is_ascii)?.is_ascii_digit().into(),
        Operation::IsWhitespace => value.as_character()?.is_whitespace().into(),
        Operation::Sine => of_float(heap, Number::sin, value)?,
        Operation::Cosine => of_float(heap, Number::cos, value)?,
        Operation::Exponential => of_float(heap, Number::exp, value)?,
        Operation::VectorLength => heap.count(value.as_record(RecordKind::Vector)?.slots.len()),
        Operation::StringLength => heap.count(value.as_text()?.0.try_borrow().ok()?.len()),
        Operation::Identity => value,
        Operation::List => heap.list([value]),
        Operation::Force => match value.as_promise() {
            Some(promise) => (promise.stage() == Stage::Kept).then(|| promise.contents())?,
            None => value,
        },
        Operation::CharacterToCode => u32::from(value.as_character()?).into(),
        Operation::CodeToCharacter => char::from_u32(value.as_fixnum()?.try_into().ok()?)?.into(),
        Operation::Subtract => match value.as_float() {
            Some(float) => heap.float(-float),
            None => Value::from(0).subtract_fixnums(value)?,
        },
        Operation::Increment => value.add_fixnums(1.into())?,
        Operation::Decrement => value.subtract_fixnums(1.into())?,
        Operation::Square => binary(heap, Operation::Multiply, value, value)?,
        Operation::SquareRoot
        | Operation::Floor
        | Operation::Round
        | Operation::Exact
        | Operation::Inexact => on_one_number(heap, operation, value)?,
        Operation::IsZero => (value.as_fixnum()? == 0).into(),
        Operation::IsPositive => (value.as_fixnum()? > 0).into(),
        Operation::IsNegative => (value.as_fixnum()? < 0).into(),
        Operation::IsEven => (value.as_fixnum()? % 2 == 0).into(),
        Operation::IsOdd => (value.as_fixnum()? % 2 != 0).into(),
        Operation::Abs => match value.as_fixnum() {
            Some(integer) => Value::fixnum(integer.abs())?,
            None => heap.float(value.as_float()?.abs()),
        },
        _ => return None,
    })
}

/// A longer comparison is too slow to do on the chance that it is needed.
const MOST_CHARACTERS: usize = 256;

#[inline(never)]
fn compare_strings<'h>(left: Value<'h>, right: Value<'h>) -> Option<Ordering> {
    let (left, right) =
        (left.as_text()?.0.try_borrow().ok()?, right.as_text()?.0.try_borrow().ok()?);
    (left.len().min(right.len()) <= MOST_CHARACTERS).then(|| left.cmp(&right))
}

#[inline(always)]
fn select(pair: Pair<'_>, half: Half) -> Value<'_> {
    pair.half(half).get().shortened()
}

#[inline(always)]
pub fn binary<'h>(
    heap: Heap<'h>,
    operation: Operation,
    left: Value<'h>,
    right: Value<'h>,
) -> Option<Value<'h>> {
    match operation {
        Operation::IsEq => return Some(left.is_eqv(right).into()),
        Operation::Power => return power(left, right),
        Operation::CommonDivisor => return common_divisor(left, right),
        Operation::Cons => return Some(heap.cons(left, right)),
        Operation::VectorRef => return element(left, right).map(Slot::get),
        Operation::StringRef => {
            return Some((*left.as_text()?.0.try_borrow().ok()?.get(index(right)?)?).into());
        }
        Operation::IsSameCharacter => {
            return Some((left.as_character()? == right.as_character()?).into());
        }
        Operation::IsEarlierCharacter => {
            return Some((left.as_character()? < right.as_character()?).into());
        }
        Operation::IsSameString => return Some(compare_strings(left, right)?.is_eq().into()),
        Operation::IsEarlierString => return Some(compare_strings(left, right)?.is_lt().into()),
        Operation::Instance => return instance(heap, &[left, right]),
        Operation::IsInstance => return Some(left.fields_as(right).is_some().into()),
        Operation::IsEqual => return left.is_equal_if_computed(right).map(Value::from),
        Operation::List => return Some(heap.list([left, right])),
        _ if !operation.is_arithmetic() => return None,
        _ => {}
    }
    if !left.is_fixnum_with(right) {
        return on_other_numbers(heap, operation, left, right);
    }
    let (a, b) = (left.as_fixnum()?, right.as_fixnum()?);
    match operation {
        Operation::Add => left.add_fixnums(right),
        Operation::Subtract => left.subtract_fixnums(right),
        Operation::Multiply => left.multiply_fixnums(right),
        Operation::Quotient => Value::fixnum(a.checked_div(b)?),
        Operation::Remainder => Value::fixnum(a.checked_rem(b)?),
        Operation::Modulo if b > 0 => Value::fixnum(a.rem_euclid(b)),
        Operation::Least => Some(if a < b { left } else { right }),
        Operation::Greatest => Some(if a > b { left } else { right }),
        Operation::Divide if a.checked_rem(b)? == 0 => Value::fixnum(a / b),
        _ => compare(operation, a, b),
    }
}

/// [`unary`], for an operation that is not known until now.
#[inline(never)]
fn any_unary<'h>(heap: Heap<'h>, operation: Operation, value: Value<'h>) -> Option<Value<'h>> {
    unary(heap, operation, value)
}

/// The same for [`binary`].
#[inline(never)]
fn any_binary<'h>(
    heap: Heap<'h>,
    operation: Operation,
    left: Value<'h>,
    right: Value<'h>,
) -> Option<Value<'h>> {
    binary(heap, operation, left, right)
}

/// Any operation, on any arguments.
#[inline(never)]
pub fn carry_out<'h>(
    heap: Heap<'h>,
    operation: Operation,
    arguments: &[Value<'h>],
) -> Option<Value<'h>> {
    match *arguments {
        [left, right] if operation.is_arithmetic() => binary(heap, operation, left, right),
        _ if operation == Operation::None => None,
        _ if operation.changes_an_object() => {
            change(heap, operation, arguments).map(|()| Value::UNSPECIFIED)
        }
        [_, ..] if operation == Operation::Instance => instance(heap, arguments),
        _ if operation == Operation::List => {
            (arguments.len() <= MOST_FIELDS).then(|| heap.list(arguments.iter().copied()))
        }
        [only] => any_unary(heap, operation, only),
        [left, right] => any_binary(heap, operation, left, right),
        [record, its_type, at, _] if operation == Operation::Field => {
            Some(record.fields_as(its_type)?.get(index(at)?)?.get())
        }
        [first, ref others @ ..] if operation.folds() => {
            others.iter().try_fold(first, |left, right| any_binary(heap, operation, left, *right))
        }
        _ => None,
    }
}

/// A larger record or list must not wait for the next look at the memory limit.
const MOST_FIELDS: usize = 16;

#[inline(never)]
fn instance<'h>(heap: Heap<'h>, type_and_fields: &[Value<'h>]) -> Option<Value<'h>> {
    (type_and_fields.len() <= 1 + MOST_FIELDS)
        .then(|| heap.record(RecordKind::Instance, type_and_fields.iter().copied()))
}

/// Carries out an operation that changes an object. If it gives `None`, nothing has changed.
#[inline(always)]
fn change<'h>(heap: Heap<'h>, operation: Operation, arguments: &[Value<'h>]) -> Option<()> {
    let (slot, value) = match (operation, arguments) {
        (Operation::SetCar, &[pair, value]) => (pair.as_pair()?.half(Half::Car), value),
        (Operation::SetCdr, &[pair, value]) => (pair.as_pair()?.half(Half::Cdr), value),
        (Operation::VectorSet, &[vector, at, value]) => (element(vector, at)?, value),
        (Operation::SetField, &[record, its_type, at, value, _]) => {
            (record.fields_as(its_type)?.get(index(at)?)?, value)
        }
        (Operation::StringSet, &[text, at, value]) => {
            let character = value.as_character()?;
            *text.as_text()?.0.try_borrow_mut().ok()?.get_mut(index(at)?)? = character;
            return Some(());
        }
        _ => return None,
    };
    slot.set(heap, value);
    Some(())
}

#[inline(always)]
fn index(value: Value<'_>) -> Option<usize> {
    value.as_fixnum()?.try_into().ok()
}

#[inline(always)]
fn element<'h>(vector: Value<'h>, at: Value<'h>) -> Option<&'h Slot<'h>> {
    vector.as_record(RecordKind::Vector)?.slots.get(index(at)?)
}
