//! Hash codes for the library's hash tables, and the common case of a look-up.

pub mod tables;

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use self::tables::{Table, leaves};
use super::{STRIDE, stepped};
use crate::base::number::Number;
use crate::fault::Fault;
use crate::heap::{Heap, Kinds, Operation, RecordKind, Search, Slot, Value, View};
use crate::runtime::effects::{BUILDS, CALCULATES, reads, selects};
use crate::runtime::{Context, Primitive, Step};

pub const PRIMITIVES: &[Primitive] = &[
    stepped(
        "(%hash x)",
        "A hash code that agrees with equal?.",
        reads(Kinds::DATA).deeply(),
        start,
        step,
    ),
    Primitive::plain("(%identity-hash x)", "A hash code that agrees with eqv?.", CALCULATES, |c| {
        Ok(identity_code(c.heap, c.argument(0)).into())
    }),
    Primitive::plain(
        "(%computed-entry table type key)",
        "The table's entry for key, or #f. It is #t if that would take forcing, a call or an error.",
        selects(Kinds::DATA).deeply(),
        |c| {
            let table = c.argument(0).fields_as(c.argument(1));
            Ok(table
                .and_then(|it| computed_entry(c.heap, it, c.argument(2)))
                .unwrap_or(Value::TRUE))
        },
    ),
    // No program can reach a trie's pairs and vectors, so none of them changes.
    Primitive::plain(
        "(%trie-ref trie code)",
        "The list of the entries under code.",
        BUILDS,
        tables::look_up,
    ),
    Primitive::plain(
        "(%trie-set trie code entries)",
        "A trie like this one, with that list of entries under code.",
        BUILDS,
        tables::replace,
    ),
    Primitive::plain("(%trie-first trie)", "The first entry, or #f.", BUILDS, |c| {
        Ok(tables::entries(c.argument(0)).next().unwrap_or(Value::FALSE))
    }),
    Primitive::plain(
        "(%trie-entries trie)",
        "The list of all the entries.",
        BUILDS.deeply(),
        |c| c.new_list(tables::entries(c.argument(0)).collect::<Vec<_>>().into_iter()),
    ),
];

/// How many parts of a structure decide its code. It may have no end.
const PARTS: usize = 1 << 17;
/// A key with more parts than this takes the slow way.
const MOST_PLAIN_PARTS: usize = 256;
/// A key that is nested more deeply than this takes the slow way.
const MOST_WAITING: usize = 7;

// The state, below the parts that wait their turn.
const CODE: usize = 0;
const FUEL: usize = 1;

fn code(hasher: &FxHasher) -> u32 {
    // Tables take a remainder, so the low bits must depend on all the others.
    let mixed = hasher.finish().wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed >> 32) as u32
}

fn hasher_after(code_so_far: usize) -> FxHasher {
    let mut hasher = FxHasher::default();
    hasher.write_usize(code_so_far + 1);
    hasher
}

fn identity_code<'h>(heap: Heap<'h>, value: Value<'h>) -> u32 {
    let mut hasher = FxHasher::default();
    add_identity(heap, &mut hasher, value);
    code(&hasher)
}

fn add_identity<'h>(heap: Heap<'h>, hasher: &mut FxHasher, value: Value<'h>) {
    match value.view() {
        View::Float(float) if float.is_nan() => {}
        View::Float(float) => float.to_bits().hash(hasher),
        View::Wide(integer) => integer.hash(hasher),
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

/// The code after one more part. What lies inside the part goes to `wait`, last first, as far as
/// `fuel` allows.
#[inline(always)]
fn mix<'h>(
    heap: Heap<'h>,
    (code_so_far, fuel): (usize, usize),
    part: Value<'h>,
    mut wait: impl FnMut(Value<'h>),
) -> u32 {
    let mut hasher = hasher_after(code_so_far);
    match part.view() {
        View::Pair(pair) => [pair.cdr(), pair.car()].into_iter().take(fuel).for_each(wait),
        View::Record(vector)
            if vector.kind == RecordKind::Vector || part.as_transparent().is_some() =>
        {
            hasher.write_usize(vector.slots.len());
            match Table::of(part) {
                Some(table) => mix_table(&mut hasher, &table, fuel, &mut wait),
                None => vector.slots.iter().take(fuel).rev().for_each(|slot| wait(slot.get())),
            }
        }
        View::Text(text) => add_text(&mut hasher, &text.0.borrow()),
        View::Bytes(bytes) => bytes.0.borrow().hash(&mut hasher),
        _ => add_identity(heap, &mut hasher, part),
    }
    code(&hasher)
}

#[inline(always)]
fn add_text(hasher: &mut FxHasher, text: &[char]) {
    text.iter().for_each(|character| hasher.write_u32((*character).into()));
    hasher.write_usize(text.len());
}

/// Takes in only what does not depend on the order in which the table was filled.
#[cold]
fn mix_table<'h>(
    hasher: &mut FxHasher,
    table: &Table<'h>,
    fuel: usize,
    wait: &mut dyn FnMut(Value<'h>),
) {
    table.size.hash(hasher);
    for (code, entries) in
        table.is_trie.then(|| leaves(table.store)).into_iter().flatten().take(fuel)
    {
        hasher.write_u32(code);
        let only = entries.as_pair().filter(|list| list.cdr() == Value::NIL);
        only.and_then(|list| list.car().as_pair()).inspect(|entry| wait(entry.cdr()));
    }
}

fn start<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    if let Some(code) = code_of_plain_data(c.heap, c.argument(0)) {
        return Ok(Step::Done(code.into()));
    }
    c.set_state(&[0.into(), c.heap.count(PARTS), c.argument(0)]);
    step(c)
}

fn step<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    while c.argument_count() > FUEL + 1 {
        let (part, fuel) = (c.take(), c.counter(FUEL));
        if part.is_thunk() {
            c.push(part);
            return Ok(Step::Force);
        }
        let waiting = c.argument_count();
        let code = mix(c.heap, (c.counter(CODE), fuel), part, |inner| c.push(inner));
        c.state()[CODE] = code.into();
        c.state()[FUEL] = c.heap.count(fuel - (c.argument_count() - waiting));
    }
    Ok(Step::Done(c.argument(CODE)))
}

/// What `%hash` gives, if `key` is small, computed, and made of pairs, numbers, symbols and text.
fn code_of_plain_data<'h>(heap: Heap<'h>, key: Value<'h>) -> Option<u32> {
    if let Some(text) = key.as_text() {
        let mut hasher = hasher_after(0);
        add_text(&mut hasher, &text.0.borrow());
        return Some(code(&hasher));
    }
    let (mut waiting, mut count, mut code) = ([key; MOST_WAITING + 1], 1, 0);
    for _ in 0..MOST_PLAIN_PARTS {
        count -= 1;
        let part = waiting[count].shortened();
        let has_parts = part.as_pair().is_some();
        let is_atom = || !part.is_pointer() || part.is_number() || part.as_symbol().is_some();
        if !(has_parts || is_atom() || part.as_text().is_some()) || count == MOST_WAITING {
            return None;
        }
        code = mix(heap, (code as usize, PARTS), part, |inner| {
            waiting[count] = inner;
            count += 1;
        });
        if count == 0 {
            return Some(code);
        }
    }
    None
}

fn computed_entry<'h>(heap: Heap<'h>, table: &[Slot<'h>], key: Value<'h>) -> Option<Value<'h>> {
    let [buckets, standard_comparison, ..] = table else { return None };
    let (code, compares_contents) = match Operation::of(standard_comparison.get()) {
        Operation::IsEq => (identity_code(heap, key), false),
        Operation::IsEqual => (code_of_plain_data(heap, key)?, true),
        Operation::IsSameString if key.as_text().is_some() => {
            (code_of_plain_data(heap, key)?, true)
        }
        _ => return None,
    };
    let buckets = &buckets.get().as_record(RecordKind::Vector)?.slots;
    let bucket = buckets[(code as usize).checked_rem(buckets.len())?].get();
    Search { key, compares_contents, is_keyed: true }.result(bucket, STRIDE)
}
