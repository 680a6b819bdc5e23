//! Hash codes for the library's hash tables.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::stepped;
use crate::base::number::Number;
use crate::fault::Fault;
use crate::heap::{Heap, RecordKind, Value, View};
use crate::runtime::{Context, Primitive, Step};

pub const PRIMITIVES: &[Primitive] = &[
    stepped("(%hash x)", "A hash code that agrees with equal?.", start, step),
    Primitive::plain("(%identity-hash x)", "A hash code that agrees with eqv?.", |c| {
        let mut hasher = FxHasher::default();
        add_identity(c.heap, &mut hasher, c.argument(0));
        Ok(code(&hasher))
    }),
];

/// How many parts of a structure decide its code. It may have no end.
const PARTS: u32 = 256;

// The state, below the parts that wait their turn.
const CODE: usize = 0;
const FUEL: usize = 1;

fn code<'h>(hasher: &FxHasher) -> Value<'h> {
    // Tables take a remainder, so the low bits must depend on all the others.
    let mixed = hasher.finish().wrapping_mul(0x9e37_79b9_7f4a_7c15);
    Value::from((mixed >> 32) as u32)
}

fn add_identity<'h>(heap: Heap<'h>, hasher: &mut FxHasher, value: Value<'h>) {
    match value.view() {
        View::Float(float) if float.is_nan() => {}
        View::Float(float) => float.to_bits().hash(hasher),
        View::Big(Number::Integer(integer)) => integer.hash(hasher),
        View::Big(Number::Ratio(ratio)) => ratio.hash(hasher),
        View::Big(Number::Complex(complex)) => complex.hash(hasher),
        View::Symbol(symbol) => symbol.hash(hasher),
        _ => match heap.identity(value) {
            Some(identity) => identity.hash(hasher),
            None => value.hash(hasher),
        },
    }
}

fn start<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    c.set_state(&[0.into(), PARTS.into(), c.argument(0)]);
    step(c)
}

fn step<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    while c.counter(FUEL) > 0 && c.argument_count() > FUEL + 1 {
        let (part, fuel) = (c.take(), c.counter(FUEL) - 1);
        let mut hasher = FxHasher::default();
        hasher.write_usize(c.counter(CODE));
        hasher.write_usize(fuel);
        match part.view() {
            View::Thunk(_) => {
                c.push(part);
                return Ok(Step::Force);
            }
            View::Pair(pair) => {
                c.push(pair.cdr());
                c.push(pair.car());
            }
            View::Record(vector)
                if vector.kind == RecordKind::Vector || part.as_transparent().is_some() =>
            {
                hasher.write_usize(vector.slots.len());
                vector.slots.iter().take(fuel).rev().for_each(|slot| c.push(slot.get()));
            }
            View::Text(text) => text.0.borrow().hash(&mut hasher),
            View::Bytes(bytes) => bytes.0.borrow().hash(&mut hasher),
            _ => add_identity(c.heap, &mut hasher, part),
        }
        c.state()[CODE] = code(&hasher);
        c.state()[FUEL] = c.heap.count(fuel);
    }
    Ok(Step::Done(c.argument(CODE)))
}
