//! Hygiene by renaming. Each expansion replaces the identifiers of its template with fresh
//! aliases. An alias that nothing binds means what its original meant where the macro was defined.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::Namespace;
use crate::heap::{Half, Heap, RecordKind, Slot, Symbol, Value};

/// Where a macro was defined: in a namespace, inside so many of the frames that are open.
#[derive(Clone, Copy)]
pub struct Home<'h> {
    pub namespace: Namespace<'h>,
    pub level: u32,
}

pub fn rename<'h>(heap: Heap<'h>, original: Value<'h>, home: Home<'h>) -> Value<'h> {
    let name = identifier_name(original).map_or(original, Value::from);
    let slots = [name, original, home.namespace.into(), home.level.into(), Value::FALSE];
    heap.record(RecordKind::Alias, slots)
}

/// The slot of an alias that says where it is defined at top level, if it is.
fn own_slot(alias: Value<'_>) -> Option<&Slot<'_>> {
    alias.as_record(RecordKind::Alias)?.slots.last()
}

/// The namespace that a top-level definition gave this alias, to keep it from every other name.
pub fn own_namespace(alias: Value<'_>) -> Option<Namespace<'_>> {
    Namespace::of(own_slot(alias)?.get())
}

pub fn set_own_namespace<'h>(heap: Heap<'h>, alias: Value<'h>, namespace: Namespace<'h>) {
    if let Some(slot) = own_slot(alias) {
        slot.set(heap, namespace.into());
    }
}

fn number(slot: &Slot) -> Option<u32> {
    u32::try_from(slot.get().as_fixnum()?).ok()
}

/// What an alias was made from.
pub fn origin(alias: Value<'_>) -> Option<(Value<'_>, Home<'_>)> {
    let [_, original, namespace, level, _] = &*alias.as_record(RecordKind::Alias)?.slots else {
        return None;
    };
    Some((
        original.get(),
        Home { namespace: Namespace::of(namespace.get())?, level: number(level)? },
    ))
}

/// The name of a symbol or of an alias.
pub fn identifier_name(value: Value<'_>) -> Option<Symbol<'_>> {
    let of_alias = || value.as_record(RecordKind::Alias)?.slots.first()?.get().as_symbol();
    value.as_symbol().or_else(of_alias)
}

/// Turns the aliases in data back into symbols, copying only what holds one. It visits each pair
/// and vector once, however they are shared and however often it is asked.
#[derive(Default)]
pub struct Stripper<'h> {
    stripped: FxHashMap<Value<'h>, Value<'h>>,
}

impl<'h> Stripper<'h> {
    pub fn strip(&mut self, heap: Heap<'h>, datum: Value<'h>) -> Value<'h> {
        let (mut changed, mut holders) = self.survey(datum);
        holders.sort_unstable_by_key(|(part, _)| *part);
        let mut copies = Vec::new();
        while let Some(original) = changed.pop() {
            if self.known(original) != original {
                continue;
            }
            let copy = match original.as_pair() {
                Some(pair) => heap.cons_at(pair.car(), pair.span(), pair.cdr()),
                None => heap.vector(slots(original).map(Slot::get)),
            };
            self.stripped.insert(original, copy);
            copies.push(copy);
            let first = holders.partition_point(|(part, _)| *part < original);
            let own = holders[first..].iter().take_while(|(part, _)| *part == original);
            changed.extend(own.map(|(_, holder)| *holder));
        }
        for slot in copies.into_iter().flat_map(slots) {
            slot.set(heap, self.known(content(slot)));
        }
        self.known(datum)
    }

    pub fn bytes(&self) -> usize {
        self.stripped.capacity() * 2 * size_of::<Value>()
    }

    fn known(&self, value: Value<'h>) -> Value<'h> {
        let name = identifier_name(value).map(Value::from);
        name.or_else(|| self.stripped.get(&value).copied()).unwrap_or(value)
    }

    /// Walks what has not been seen before. Gives the containers that directly hold something
    /// that changes, and each container found with the one that holds it.
    fn survey(&mut self, datum: Value<'h>) -> (Vec<Value<'h>>, Vec<(Value<'h>, Value<'h>)>) {
        let (mut changed, mut holders) = (Vec::new(), Vec::new());
        let mut waiting = Vec::from_iter(is_container(datum).then_some(datum));
        while let Some(holder) = waiting.pop() {
            let Entry::Vacant(entry) = self.stripped.entry(holder) else { continue };
            entry.insert(holder);
            for part in slots(holder).map(content) {
                if self.known(part) != part {
                    changed.push(holder);
                } else if is_container(part) {
                    holders.push((part, holder));
                    waiting.push(part);
                }
            }
        }
        (changed, holders)
    }
}

fn is_container(value: Value<'_>) -> bool {
    slots(value).next().is_some()
}

fn slots(value: Value<'_>) -> impl Iterator<Item = &Slot<'_>> {
    let halves = value.as_pair().map(|pair| [pair.half(Half::Car), pair.half(Half::Cdr)]);
    let vector = value.as_record(RecordKind::Vector);
    halves.into_iter().flatten().chain(vector.into_iter().flat_map(|vector| vector.slots.iter()))
}

fn content<'h>(slot: &Slot<'h>) -> Value<'h> {
    slot.get().computed().unwrap_or(slot.get())
}
