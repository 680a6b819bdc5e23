//! Lets a traversal end on circular data while it remembers only a sample of where it has been.
//!
//! Every visit is checked against the sample, and every so often a new one joins it. Finite data
//! has only so many to add, so the traversal ends; a long list costs one entry in a thousand.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::heap::{Identity, Native, Value};
use crate::runtime::Context;

// The slots that this takes at the bottom of a primitive's state.
const VISITS: usize = 0;
/// A [`Sample`], or `#f` before its first entry.
const SAMPLE: usize = 1;
/// How many of the sample's entries this traversal has made. Any more come from a later part of
/// it, which a continuation has since taken back.
const ENTRIES: usize = 2;
pub const SLOTS: usize = 3;

pub fn fresh<'h>() -> [Value<'h>; SLOTS] {
    [0.into(), Value::FALSE, 0.into()]
}

/// Most data is done with after fewer visits than this, and needs no sample.
const UNCHECKED_VISITS: usize = 2000;
const VISITS_PER_ENTRY: usize = 1024;
/// With a larger state every visit is remembered, or a tangle of cycles would pile up work.
const SHALLOW_STATE: usize = 128;

type Key = [Option<Identity>; 2];

const ENTRY_BYTES: usize = size_of::<(Key, usize)>();

/// Each entry with the number of those before it. Continuations share it, so it only ever grows.
#[derive(Default)]
struct Sample(RefCell<FxHashMap<Key, usize>>);

impl Sample {
    fn first(&self, count: usize) -> Self {
        let entries = self.0.borrow();
        let earlier = entries.iter().filter(|(_, rank)| **rank < count);
        Self(RefCell::new(earlier.map(|(key, rank)| (*key, *rank)).collect()))
    }
}

impl Native for Sample {
    fn description(&self) -> &'static str {
        "sample"
    }

    fn owned_bytes(&self) -> usize {
        self.0.borrow().capacity() * ENTRY_BYTES
    }
}

/// How far the sample has come, for [`forget_since`].
pub fn progress<'h>(c: &Context<'_, 'h>) -> Value<'h> {
    c.argument(ENTRIES)
}

pub fn forget_since<'h>(c: &mut Context<'_, 'h>, progress: Value<'h>) {
    c.state()[ENTRIES] = progress;
}

/// Notes a visit to `objects`, and says whether it is known to be a second one.
pub fn is_repeat<'h>(c: &mut Context<'_, 'h>, objects: [Value<'h>; 2]) -> bool {
    if let Some(sample) = c.argument(SAMPLE).as_native::<Sample>() {
        let key = objects.map(|object| c.heap.known_identity(object));
        let is_ours = |rank: &usize| *rank < c.counter(ENTRIES);
        if key[0].is_some() && sample.0.borrow().get(&key).is_some_and(is_ours) {
            return true;
        }
    }
    let visits = c.counter(VISITS) + 1;
    c.state()[VISITS] = c.heap.count(visits);
    if visits > UNCHECKED_VISITS
        && (visits.is_multiple_of(VISITS_PER_ENTRY) || c.argument_count() > SHALLOW_STATE)
    {
        add(c, objects.map(|object| c.heap.identity(object)));
    }
    false
}

fn add(c: &mut Context<'_, '_>, key: Key) {
    let count = c.counter(ENTRIES);
    let shared = c.argument(SAMPLE).as_native::<Sample>();
    if let Some(sample) = shared.filter(|sample| sample.0.borrow().len() == count) {
        sample.0.borrow_mut().insert(key, count);
        c.heap.grew(2 * ENTRY_BYTES);
    } else {
        let own = shared.map(|sample| sample.first(count)).unwrap_or_default();
        own.0.borrow_mut().insert(key, count);
        c.state()[SAMPLE] = c.heap.native(own);
    }
    c.state()[ENTRIES] = c.heap.count(count + 1);
}
