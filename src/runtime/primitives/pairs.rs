//! Pairs, and the procedures that must force the spine of a list.

use super::{STRIDE, stepped};
use crate::fault::Fault;
use crate::heap::{Half, Identity, Kinds, Operation, Search, Stop, Value};
use crate::runtime::effects::{BUILDS, CALCULATES, reads, selects, stores};
use crate::runtime::{Answer, Context, Primitive, Step};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain("(pair? x)", "Whether x is a pair.", CALCULATES, |c| {
        Ok(c.argument(0).as_pair().is_some().into())
    })
    .inline(Operation::IsPair),
    Primitive::plain("(null? x)", "Whether x is the empty list.", CALCULATES, |c| {
        Ok((c.argument(0) == Value::NIL).into())
    })
    .inline(Operation::IsNull),
    Primitive::plain("(%cons x y)", "A new pair of x and y.", BUILDS, |c| {
        Ok(c.heap.cons(c.argument(0), c.argument(1)))
    })
    .inline(Operation::Cons),
    Primitive::plain("(%car pair)", "The first half of pair.", selects(Kinds::PAIRS), |c| {
        Ok(c.pair(0)?.car())
    })
    .inline(Operation::Car),
    Primitive::plain("(%cdr pair)", "The second half of pair.", selects(Kinds::PAIRS), |c| {
        Ok(c.pair(0)?.cdr())
    })
    .inline(Operation::Cdr),
    Primitive::plain("(%list x ...)", "A new list of the arguments.", BUILDS, |c| {
        c.new_list(c.arguments().iter().copied())
    })
    .inline(Operation::List),
    Primitive::plain(
        "(set-car! pair x)",
        "Makes x the first half of pair.",
        stores(Kinds::PAIRS),
        |c| set(c, Half::Car),
    )
    .inline(Operation::SetCar),
    Primitive::plain(
        "(set-cdr! pair x)",
        "Makes x the second half of pair.",
        stores(Kinds::PAIRS),
        |c| set(c, Half::Cdr),
    )
    .inline(Operation::SetCdr),
    // A table's entries are its own, so changing one says nothing of the program's pairs.
    Primitive::plain(
        "(%set-entry! entry x)",
        "Makes x the value of a table's entry.",
        stores(Kinds::TABLES),
        |c| set(c, Half::Cdr),
    )
    .inline(Operation::SetCdr),
    stepped(
        "(%skip-unlike same? keyed? key list)",
        "list without the computed elements at its front that same? is sure to tell from key.",
        selects(Kinds::DATA).deeply(),
        skip_unlike,
        skip_unlike,
    )
    .inline(Operation::SkipUnlike),
    stepped(
        "(list? x)",
        "Whether x is a chain of pairs that ends in ().",
        reads(Kinds::PAIRS).deeply(),
        start_is_list,
        is_list,
    ),
    stepped(
        "(list->vector list)",
        "A new vector of the elements, all forced.",
        selects(Kinds::PAIRS).deeply(),
        start_gather,
        gather,
    ),
    stepped(
        "(apply procedure x ... list)",
        "Calls procedure on each x and then the elements of list.",
        selects(Kinds::PAIRS).deeply(),
        spread,
        spread,
    ),
];

fn set<'h>(c: &Context<'_, 'h>, half: Half) -> Answer<'h> {
    c.pair(0)?.half(half).set(c.heap, c.argument(1));
    Ok(Value::UNSPECIFIED)
}

fn skip_unlike<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    let (items, comparison) = (c.take(), Operation::of(c.argument(0)));
    if !matches!(comparison, Operation::IsEq | Operation::IsEqual) {
        return Ok(Step::Done(items));
    }
    let search = Search {
        key: c.argument(2),
        compares_contents: comparison == Operation::IsEqual,
        is_keyed: c.argument(1).is_true(),
    };
    Ok(match search.walk(items, STRIDE) {
        (rest, Stop::FarEnough) if !rest.is_thunk() => {
            c.push(rest);
            Step::Force
        }
        (rest, _) => Step::Done(rest),
    })
}

#[cold]
fn improper<'h>(c: &mut Context<'_, 'h>, end: Value<'h>) -> Fault {
    c.push(end);
    c.complaint("Not a list", end).help("a list is a chain of pairs that ends in ()")
}

/// The state is the procedure, its arguments so far, and the rest of the list.
fn spread<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    let mut rest = c.take();
    for _ in 0..STRIDE {
        let Some(pair) = rest.as_pair() else { break };
        c.push(pair.car());
        rest = pair.cdr().shortened();
    }
    if rest == Value::NIL {
        return Ok(Step::Invoke);
    }
    if rest.as_pair().is_none() && !rest.is_thunk() {
        return Err(improper(c, rest));
    }
    c.push(rest);
    Ok(Step::Force)
}

fn start_gather<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    c.set_state(&[Value::FALSE, c.argument(0)]);
    Ok(Step::Force)
}

/// The state is a flag, the elements so far and the rest of the list. The flag says that an
/// element lies on top of these, to be forced.
fn gather<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    if std::mem::replace(&mut c.state()[0], Value::FALSE).is_true() {
        let (element, rest) = (c.take(), c.take());
        c.push(element);
        c.push(rest);
    }
    for _ in 0..STRIDE {
        let rest = c.take();
        let Some(pair) = rest.as_pair() else {
            if rest != Value::NIL && !rest.is_thunk() {
                return Err(improper(c, rest));
            }
            c.push(rest);
            if rest.is_thunk() {
                break;
            }
            let elements = &c.arguments()[1..c.argument_count() - 1];
            return c.new_vector(elements.iter().copied()).map(Step::Done);
        };
        let element = pair.car().shortened();
        if element.is_thunk() {
            c.state()[0] = Value::TRUE;
            c.push(pair.cdr());
            c.push(element);
            break;
        }
        c.push(element);
        c.push(pair.cdr());
    }
    Ok(Step::Force)
}

// The state of `list?`, below the rest of the list. A cycle shows when the walk returns to a
// landmark, which moves up each time that the count doubles. Holding the landmark itself would
// keep all that follows it alive.
const COUNT: usize = 0;
const LANDMARK: usize = 1;

/// A short list gets no landmark, because looking for one slows the walk.
const FIRST_LANDMARK: usize = 1024;

fn start_is_list<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    c.set_state(&[0.into(), Value::FALSE, c.argument(0)]);
    is_list(c)
}

fn is_list<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    let heap = c.heap;
    let as_value = |identity: Option<Identity>| Value::fixnum(identity?.try_into().ok()?);
    let (mut rest, mut count) = (c.take(), c.counter(COUNT));
    for _ in 0..STRIDE {
        if rest.is_thunk() {
            break;
        }
        let Some(pair) = rest.as_pair() else {
            return Ok(Step::Done((rest == Value::NIL).into()));
        };
        if count >= FIRST_LANDMARK
            && as_value(heap.known_identity(pair)) == Some(c.argument(LANDMARK))
        {
            return Ok(Step::Done(Value::FALSE));
        }
        count += 1;
        if count >= FIRST_LANDMARK && count.is_power_of_two() {
            c.state()[LANDMARK] = as_value(heap.identity(pair)).unwrap_or(Value::FALSE);
        }
        rest = pair.cdr().shortened();
    }
    c.state()[COUNT] = c.heap.count(count);
    c.push(rest);
    Ok(Step::Force)
}
