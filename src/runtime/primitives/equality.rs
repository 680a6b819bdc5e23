//! Sameness, and equality of structure.

use super::{STRIDE, stepped, visits};
use crate::fault::Fault;
use crate::heap::{Kinds, Operation, RecordKind, Value};
use crate::runtime::effects::{CALCULATES, reads};
use crate::runtime::{Answer, Context, Primitive, Step};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain("(eq? x y)", "The same as eqv?.", CALCULATES, is_eqv).inline(Operation::IsEq),
    Primitive::plain(
        "(eqv? x y)",
        "Whether x and y are one object, or equal numbers of the same exactness.",
        CALCULATES,
        is_eqv,
    )
    .inline(Operation::IsEq),
    stepped(
        "(equal? x y)",
        "Whether x and y have equal contents, forcing no more than it takes to tell.",
        reads(Kinds::DATA).deeply(),
        start,
        step,
    )
    .inline(Operation::IsEqual),
];

// The state is a stack of comparisons: a mark, then two values. The mark is one of these, or the
// index that the comparison of two vectors has reached.
const LEFT_ON_TOP: char = 'l';
const RIGHT_ON_TOP: char = 'r';

fn is_eqv<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    Ok(c.argument(0).is_eqv(c.argument(1)).into())
}

fn schedule<'h>(
    c: &mut Context<'_, 'h>,
    mark: impl Into<Value<'h>>,
    below: Value<'h>,
    top: Value<'h>,
) {
    c.push(mark.into());
    c.push(below);
    c.push(top);
}

fn start<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    let (left, right) = (c.argument(0), c.argument(1));
    if let Some(answer) = left.is_equal_if_computed(right) {
        return Ok(Step::Done(answer.into()));
    }
    c.set_state(&visits::fresh());
    schedule(c, LEFT_ON_TOP, right, left);
    step(c)
}

fn step<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    for _ in 0..STRIDE {
        if c.argument_count() <= visits::SLOTS {
            return Ok(Step::Done(Value::TRUE));
        }
        let (top, below, mark) = (c.take(), c.take(), c.take());
        let (left, right) = if mark == RIGHT_ON_TOP.into() { (below, top) } else { (top, below) };
        if let Some(index) = mark.as_fixnum() {
            schedule_elements(c, left, right, index as usize);
        } else if left.is_thunk() {
            schedule(c, LEFT_ON_TOP, right, left);
            break;
        } else if right.is_thunk() {
            schedule(c, RIGHT_ON_TOP, left, right);
            break;
        } else {
            match left.is_equal_at_a_glance(right) {
                Some(false) => return Ok(Step::Done(Value::FALSE)),
                None if !visits::is_repeat(c, [left, right]) => {
                    schedule_parts(c, left, right);
                }
                // If a repeated comparison is to fail, its first run will find that out.
                _ => {}
            }
        }
    }
    Ok(Step::Force)
}

fn schedule_parts<'h>(c: &mut Context<'_, 'h>, left: Value<'h>, right: Value<'h>) {
    let (Some(left), Some(right)) = (left.as_pair(), right.as_pair()) else {
        return schedule_elements(c, left, right, 0);
    };
    schedule(c, LEFT_ON_TOP, right.cdr(), left.cdr());
    schedule(c, LEFT_ON_TOP, right.car(), left.car());
}

fn schedule_elements<'h>(c: &mut Context<'_, 'h>, left: Value<'h>, right: Value<'h>, index: usize) {
    let element = |whole: Value<'h>| {
        whole.as_record(RecordKind::Vector).or(whole.as_transparent())?.slots.get(index)
    };
    if let (Some(left_element), Some(right_element)) = (element(left), element(right)) {
        schedule(c, c.heap.count(index + 1), right, left);
        schedule(c, LEFT_ON_TOP, right_element.get(), left_element.get());
    }
}
