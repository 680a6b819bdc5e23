//! Sameness, and equality of structure.

use super::hashing::tables::Table;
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
/// A table's entry, and on top the list of those of which it must equal one.
const ONE_OF: char = 'o';
/// Where a failure comes back to: the operands of [`ONE_OF`] as a pair, and the progress of the visits.
const OTHERWISE: char = 'e';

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
        } else if mark == ONE_OF.into() {
            schedule_first_of(c, below, top);
        } else if mark == OTHERWISE.into() {
            continue;
        } else if left.is_thunk() {
            schedule(c, LEFT_ON_TOP, right, left);
            break;
        } else if right.is_thunk() {
            schedule(c, RIGHT_ON_TOP, left, right);
            break;
        } else {
            match left.is_equal_at_a_glance(right) {
                Some(false) if !go_back(c) => return Ok(Step::Done(Value::FALSE)),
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

fn schedule_failure(c: &mut Context<'_, '_>) {
    schedule(c, LEFT_ON_TOP, Value::TRUE, Value::FALSE);
}

fn schedule_first_of<'h>(c: &mut Context<'_, 'h>, entry: Value<'h>, candidates: Value<'h>) {
    let Some(candidates) = candidates.as_pair() else { return schedule_failure(c) };
    if candidates.cdr() != Value::NIL {
        schedule(c, OTHERWISE, c.heap.cons(entry, candidates.cdr()), visits::progress(c));
    }
    schedule(c, LEFT_ON_TOP, candidates.car(), entry);
}

/// After a failure, turns to the next candidate for a table's entry, if there is one.
fn go_back(c: &mut Context<'_, '_>) -> bool {
    while c.argument_count() > visits::SLOTS {
        let (progress, choice, mark) = (c.take(), c.take(), c.take());
        if let Some(choice) = choice.as_pair().filter(|_| mark == OTHERWISE.into()) {
            visits::forget_since(c, progress);
            schedule(c, ONE_OF, choice.car(), choice.cdr());
            return true;
        }
    }
    false
}

fn schedule_entries<'h>(c: &mut Context<'_, 'h>, left: &Table<'h>, right: &Table<'h>) {
    let Some(entries) = left.counterparts(right) else { return schedule_failure(c) };
    for (entry, candidates) in entries {
        schedule(c, ONE_OF, entry, c.heap.list(candidates));
    }
}

fn schedule_parts<'h>(c: &mut Context<'_, 'h>, left: Value<'h>, right: Value<'h>) {
    if let (Some(left), Some(right)) = (Table::of(left), Table::of(right)) {
        return schedule_entries(c, &left, &right);
    }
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
