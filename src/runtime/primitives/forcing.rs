//! Forcing on request: a value, or all that lies inside it.

use super::{STRIDE, stepped, visits};
use crate::fault::Fault;
use crate::heap::{Half, Heap, Kinds, Operation, RecordKind, Slot, Thunk, Value, View};
use crate::runtime::effects::{BUILDS, selects};
use crate::runtime::{Context, Primitive, Step};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain("(! x)", "The value of x, forced now.", BUILDS, |c| Ok(c.argument(0)))
        .inline(Operation::Identity),
    stepped(
        "(!! x)",
        "x, with everything in its pairs, vectors and records forced.",
        selects(Kinds::DATA).deeply(),
        start,
        step,
    ),
];

// Above the whole structure, the state is a stack of places, each an object and an index. On top
// lie a receipt and what the last place holds.
const WHOLE: usize = visits::SLOTS;

fn part<'h>(object: Value<'h>, index: usize) -> Option<&'h Slot<'h>> {
    use RecordKind::{Instance, Values, Vector};
    match object.view() {
        View::Pair(pair) => [Half::Car, Half::Cdr].get(index).map(|&half| pair.half(half)),
        View::Record(record) if matches!(record.kind, Vector | Instance | Values) => {
            record.slots.get(index)
        }
        _ => None,
    }
}

fn schedule<'h>(c: &mut Context<'_, 'h>, object: Value<'h>, index: usize) {
    if part(object, index).is_some() {
        c.push(object);
        c.push(c.heap.count(index));
    }
}

fn last_place<'h>(c: &Context<'_, 'h>) -> Option<(Value<'h>, usize, &'h Slot<'h>)> {
    let at = c.argument_count().checked_sub(2).filter(|&at| at > WHOLE)?;
    let (object, index) = (c.argument(at), c.counter(at + 1));
    Some((object, index, part(object, index)?))
}

pub fn start<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    let whole = c.argument(0);
    let Some(first) = part(whole, 0) else {
        return Ok(Step::Done(whole));
    };
    c.set_state(&visits::fresh());
    c.push(whole);
    schedule(c, whole, 0);
    advance(c, first.get().shortened())
}

pub fn step<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    let (value, receipt) = (c.take(), c.take());
    // Forcing may have assigned to this very place.
    if let (Some(receipt), Some((.., slot))) = (receipt.as_pair(), last_place(c))
        && slot.get() == receipt.car()
    {
        slot.set(c.heap, value);
        receipt.half(Half::Car).set(c.heap, value);
    }
    advance(c, value)
}

/// A by-name thunk keeps no value, so its place must. The receipt holds what this left there, and
/// continuations share it, so that one that brings another value can replace the first. Any other
/// thunk stays in its place, as a continuation would give the new value to the thunk.
fn receipt<'h>(heap: Heap<'h>, value: Value<'h>) -> Value<'h> {
    let is_by_name = value.as_thunk().is_some_and(Thunk::is_by_name);
    if is_by_name { heap.cons(value, Value::NIL) } else { Value::FALSE }
}

/// Goes on from `value`, which the last place holds.
fn advance<'h>(c: &mut Context<'_, 'h>, mut value: Value<'h>) -> Result<Step<'h>, Fault> {
    for _ in 0..STRIDE {
        if value.is_thunk() {
            break;
        }
        if let Some((object, index, slot)) = last_place(c) {
            if slot.get().is_thunk() {
                slot.set(c.heap, slot.get().shortened());
            }
            c.pop();
            c.pop();
            schedule(c, object, index + 1);
        }
        if part(value, 0).is_some() && !visits::is_repeat(c, [value; 2]) {
            schedule(c, value, 0);
        }
        match last_place(c) {
            Some((.., slot)) => value = slot.get().shortened(),
            None => return Ok(Step::Done(c.argument(WHOLE))),
        }
    }
    c.push(receipt(c.heap, value));
    c.push(value);
    Ok(Step::Force)
}
