//! The tries that hold immutable tables and sets, and a view of any table whose contents count for
//! `equal?`.
//!
//! A trie maps hash codes to lists of entries, and never compares keys. It is the empty list, a
//! pair of one code and its entries, or a vector of tries, chosen from by the code's next bits. A
//! change copies only the vectors on the way to its code.

use crate::fault::Fault;
use crate::heap::{Heap, Operation, RecordKind, Slot, Value};
use crate::runtime::{Answer, Context};

const BITS: u32 = 4;
const WIDTH: usize = 1 << BITS;

pub fn look_up<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    Ok(find(c.argument(0), code(c)?))
}

pub fn replace<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    Ok(with(c.heap, c.argument(0), 0, code(c)?, c.argument(2)))
}

pub fn entries(trie: Value<'_>) -> impl Iterator<Item = Value<'_>> {
    leaves(trie).flat_map(|(_, entries)| elements(entries))
}

fn code(c: &Context<'_, '_>) -> Result<u32, Fault> {
    c.typed(1, "Not a hash code", |value| value.as_fixnum()?.try_into().ok())
}

fn branches(trie: Value<'_>) -> Option<&[Slot<'_>; WIDTH]> {
    trie.as_record(RecordKind::Vector)?.slots.as_array()
}

fn leaf(trie: Value<'_>) -> Option<(u32, Value<'_>)> {
    let pair = trie.as_pair()?;
    Some((pair.car().as_fixnum()? as u32, pair.cdr()))
}

fn branch_of(code: u32, depth: u32) -> usize {
    (code >> (BITS * depth)) as usize % WIDTH
}

fn find(mut trie: Value<'_>, code: u32) -> Value<'_> {
    let mut depth = 0;
    while let Some(branches) = branches(trie) {
        trie = branches[branch_of(code, depth)].get();
        depth += 1;
    }
    leaf(trie).filter(|(own, _)| *own == code).map_or(Value::NIL, |(_, entries)| entries)
}

/// Two codes part within their 32 bits, which bounds the recursion.
fn with<'h>(
    heap: Heap<'h>,
    trie: Value<'h>,
    depth: u32,
    code: u32,
    entries: Value<'h>,
) -> Value<'h> {
    let mut parts = [Value::NIL; WIDTH];
    match (branches(trie), leaf(trie)) {
        (Some(branches), _) => parts = branches.each_ref().map(Slot::get),
        (_, Some((other, _))) if other != code => parts[branch_of(other, depth)] = trie,
        _ if entries == Value::NIL => return Value::NIL,
        _ => return heap.cons(code.into(), entries),
    }
    let chosen = branch_of(code, depth);
    parts[chosen] = with(heap, parts[chosen], depth + 1, code, entries);
    let mut occupied = parts.into_iter().filter(|part| *part != Value::NIL);
    match (occupied.next(), occupied.next()) {
        (None, _) => Value::NIL,
        (Some(only), None) if leaf(only).is_some() => only,
        _ => heap.vector(parts),
    }
}

/// Each code with its entries, in an order that depends on the codes alone.
pub fn leaves(trie: Value<'_>) -> impl Iterator<Item = (u32, Value<'_>)> {
    let mut waiting = vec![trie];
    std::iter::from_fn(move || {
        loop {
            let trie = waiting.pop()?;
            match branches(trie) {
                Some(branches) => waiting.extend(branches.iter().rev().map(Slot::get)),
                None if trie == Value::NIL => {}
                None => return leaf(trie),
            }
        }
    })
}

fn elements(list: Value<'_>) -> impl Iterator<Item = Value<'_>> {
    list.tails().filter_map(|rest| Some(rest.as_pair()?.car()))
}

/// A table or a set of Racket's. Where a structure's type says whether it is transparent, this
/// one's has the symbol `trie` or `buckets`.
pub struct Table<'h> {
    its_type: Value<'h>,
    pub is_trie: bool,
    pub store: Value<'h>,
    comparison: Value<'h>,
    pub size: Value<'h>,
}

impl<'h> Table<'h> {
    pub fn of(value: Value<'h>) -> Option<Self> {
        let fields = value.as_transparent()?.slots.first_chunk()?;
        let [its_type, store, comparison, size] = fields.each_ref().map(Slot::get);
        let layout = its_type.as_record(RecordKind::Type)?.slots.get(2)?.get().as_symbol()?;
        Some(Self { its_type, is_trie: layout.name() == "trie", store, comparison, size })
    }

    /// Each of its entries, with those of `other` that may have the same key. The tables are equal
    /// if each entry is equal to one of those. With `None`, they surely differ.
    pub fn counterparts(&self, other: &Self) -> Option<Vec<(Value<'h>, Vec<Value<'h>>)>> {
        if [self.its_type, self.comparison, self.size]
            != [other.its_type, other.comparison, other.size]
        {
            return None;
        }
        let by_identity = Operation::of(self.comparison) == Operation::IsEq;
        let key = |entry: Value<'h>| entry.as_pair().map_or(entry, |pair| pair.car());
        let with_likely = |entry: Value<'h>, others: &mut dyn Iterator<Item = Value<'h>>| {
            let likely = others.filter(|it| match by_identity {
                true => key(entry).is_eqv(key(*it)),
                false => key(entry).is_equal_if_computed(key(*it)) != Some(false),
            });
            (entry, likely.collect())
        };
        if self.is_trie {
            let entries =
                leaves(self.store).flat_map(|(code, own)| elements(own).map(move |it| (code, it)));
            return Some(
                entries
                    .map(|(code, it)| with_likely(it, &mut elements(find(other.store, code))))
                    .collect(),
            );
        }
        // The numbers of buckets are powers of two, so the smaller divides the larger.
        let own = &self.store.as_record(RecordKind::Vector)?.slots;
        let others = &other.store.as_record(RecordKind::Vector)?.slots;
        let period = own.len().min(others.len());
        let entries = own
            .iter()
            .enumerate()
            .flat_map(|(at, own)| elements(own.get()).map(move |it| (at, it)));
        let near = |at: usize| {
            others[at % period..].iter().step_by(period).flat_map(|it| elements(it.get()))
        };
        Some(entries.map(|(at, it)| with_likely(it, &mut near(at))).collect())
    }
}
