//! A Rust closure as a Scheme primitive.
//!
//! The closure cannot force anything, so it takes two entries in the table of primitives. The
//! first forces the arguments through and through, as `!!` does, and then calls the second.

use std::any::Any;
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::LazyLock;

use super::value::Owner;
use super::{Error, Value};
use crate::fault::Fault;
use crate::heap::{PrimitiveId, RecordKind};
use crate::runtime::primitives::TOPICS;
use crate::runtime::{Answer, Behaviour, Context, Primitive, Runtime, Step, Stepper};

/// The first and the later steps of `!!`.
static DEEP_FORCE: LazyLock<Option<[Stepper; 2]>> = LazyLock::new(|| {
    match TOPICS.iter().flat_map(|(_, table)| *table).find(|it| it.name() == "!!")?.behaviour {
        Behaviour::Stepped { start, step } => Some([start, step]),
        _ => None,
    }
});

/// `signature` is written like `(clamp x low [high])`.
pub fn install(
    runtime: &mut Runtime,
    signature: &str,
    owner: Rc<Owner>,
    function: impl FnMut(&[Value]) -> Result<Value, Error> + 'static,
) -> Result<PrimitiveId, Error> {
    let signature = tidied(signature).ok_or_else(|| {
        Error::new(format!("Expected a signature such as (name x y), but got {signature:?}"))
    })?;
    let function = RefCell::new(function);
    let host = Behaviour::Host(Rc::new(move |c| call(c, &owner, &mut *function.borrow_mut())));
    let [forcing, calling] = [Behaviour::Stepped { start, step }, host].map(|behaviour| {
        let signature = signature.clone().into();
        runtime.install(Primitive { signature, ..Primitive::new("", "", behaviour) })
    });
    calling.and(forcing).ok_or_else(|| Error::new("The interpreter has too many functions"))
}

/// With single spaces, which is how a primitive's name and arity are read.
fn tidied(signature: &str) -> Option<String> {
    let inside = signature.trim().strip_prefix('(')?.strip_suffix(')')?;
    let words: Vec<_> = inside.split_whitespace().collect();
    (!words.is_empty() && !inside.contains(['(', ')']) && !words.contains(&"."))
        .then(|| format!("({})", words.join(" ")))
}

fn start<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    let arguments = c.heap.vector(c.arguments().iter().copied());
    while c.pop().is_some() {}
    c.push(arguments);
    force_then_call(c, 0)
}

fn step<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    force_then_call(c, 1)
}

fn force_then_call<'h>(c: &mut Context<'_, 'h>, stage: usize) -> Result<Step<'h>, Fault> {
    let (Some(steppers), Some(own)) = (*DEEP_FORCE, c.primitive().as_primitive()) else {
        return Err(Fault::general("The arguments cannot be forced"));
    };
    let forced = match steppers[stage](c)? {
        Step::Done(forced) => forced.as_record(RecordKind::Vector),
        unfinished => return Ok(unfinished),
    };
    while c.pop().is_some() {}
    c.push(PrimitiveId { index: own.index + 1, ..own }.into());
    forced.iter().flat_map(|vector| &vector.slots).for_each(|slot| c.push(slot.get()));
    Ok(Step::Invoke)
}

fn call<'h>(
    c: &Context<'_, 'h>,
    owner: &Rc<Owner>,
    function: &mut dyn FnMut(&[Value]) -> Result<Value, Error>,
) -> Answer<'h> {
    let arguments: Vec<_> = c.arguments().iter().map(|it| Value::from_heap(*it, owner)).collect();
    // The closure can reach nothing of the machine's, so a panic leaves that whole.
    let result = catch_unwind(AssertUnwindSafe(|| function(&arguments)));
    let result = result.unwrap_or_else(|panic| {
        Err(Error::new(format!("A Rust function panicked: {}", panic_message(&*panic))))
    });
    result
        .and_then(|value| value.to_heap(c.heap, Some(owner)))
        .map_err(|error| Fault::general(error.message()))
}

fn panic_message(panic: &(dyn Any + Send)) -> &str {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("it gave no message")
}
