//! `force`, with R7RS's rules: a promise that is forced again while it runs starts a second run,
//! and whichever ends first gives its value.

use super::stepped;
use crate::fault::Fault;
use crate::heap::{Kinds, Operation, Promise, Stage, Value};
use crate::runtime::effects::{BUILDS, CALCULATES, reads};
use crate::runtime::{Context, Primitive, Step};

pub const PRIMITIVES: &[Primitive] = &[
    stepped(
        "(force x)",
        "The value of a promise, computed the first time only. Anything else is returned as it is.",
        BUILDS.deeply(),
        start,
        step,
    )
    .inline(Operation::Force),
    Primitive::plain(
        "(make-promise x)",
        "A promise whose value is x. If x is a promise already, it gives x.",
        BUILDS,
        |c| match c.argument(0) {
            promise if promise.as_promise().is_some() => Ok(promise),
            value => Ok(c.heap.promise(Stage::Kept, value)),
        },
    ),
    Primitive::plain(
        "(%promise-forced? promise)",
        "Whether promise has its value already.",
        reads(Kinds::ALL),
        |c| {
            let promise = c.typed(0, "Not a promise", Value::as_promise)?;
            Ok((promise.in_charge(c.heap).stage() == Stage::Kept).into())
        },
    ),
    Primitive::plain("(promise? x)", "Whether x is a promise.", CALCULATES, |c| {
        Ok(c.argument(0).as_promise().is_some().into())
    }),
];

fn start<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    Ok(match c.argument(0).as_promise() {
        Some(promise) => run(c, promise.in_charge(c.heap)),
        None => Step::Done(c.argument(0)),
    })
}

/// The state is the promise, whether its thunk gives another promise, and that thunk.
fn run<'h>(c: &mut Context<'_, 'h>, promise: Promise<'h>) -> Step<'h> {
    let (stage, contents) = (promise.stage(), promise.contents());
    if stage == Stage::Kept {
        return Step::Done(contents);
    }
    let second_run = contents.as_thunk().and_then(|thunk| thunk.copy_if_running(c.heap));
    let thunk = second_run.map_or(contents, Value::from);
    c.set_state(&[promise.into(), (stage == Stage::Chained).into(), thunk]);
    Step::Force
}

fn step<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    let (heap, is_chained, result) = (c.heap, c.argument(1).is_true(), c.argument(2));
    let promise =
        c.argument(0).as_promise().ok_or_else(|| Fault::internal("a promise is missing"))?;
    let promise = promise.in_charge(heap);
    match result.as_promise().filter(|_| is_chained).map(|next| next.in_charge(heap)) {
        _ if promise.stage() == Stage::Kept => {}
        None => promise.set(heap, Stage::Kept, result),
        Some(next) if Value::from(next) == promise.into() => {}
        // The first promise takes over the work of the next, so a chain takes constant space.
        Some(next) => {
            promise.set(heap, next.stage(), next.contents());
            if next.stage() != Stage::Kept {
                next.set(heap, Stage::HandedOver, promise.into());
            }
        }
    }
    Ok(run(c, promise))
}
