//! Lets a traversal end on circular data while it remembers only a sample of where it has been.
//!
//! Every visit is checked against the sample, and every so often a new one joins it. Finite data
//! has only so many to add, so the traversal ends; a long list costs one entry in a thousand.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashSet;

use crate::heap::{Identity, Native, Value};
use crate::runtime::Context;

/// The one slot that this takes at the bottom of a primitive's state: the number of visits at
/// first, and then the [`Sample`].
const SAMPLE: usize = 0;
pub const SLOTS: usize = 1;

pub fn fresh<'h>() -> [Value<'h>; SLOTS] {
    [0.into()]
}

/// Most data is done with after fewer visits than this, and needs no sample.
const UNCHECKED_VISITS: usize = 2000;
const VISITS_PER_ENTRY: usize = 1024;
/// With a larger state every visit is remembered, or a tangle of cycles would pile up work.
const SHALLOW_STATE: usize = 128;

type Key = [Option<Identity>; 2];

#[derive(Default)]
struct Sample {
    entries: RefCell<FxHashSet<Key>>,
    visits: Cell<usize>,
}

impl Native for Sample {
    fn description(&self) -> &'static str {
        "sample"
    }

    fn owned_bytes(&self) -> usize {
        self.entries.borrow().capacity() * size_of::<Key>()
    }
}

/// Notes a visit to `objects`, and says whether it is known to be a second one.
pub fn is_repeat<'h>(c: &mut Context<'_, 'h>, objects: [Value<'h>; 2]) -> bool {
    let heap = c.heap;
    let Some(sample) = c.argument(SAMPLE).as_native::<Sample>() else {
        c.state()[SAMPLE] = match c.counter(SAMPLE) {
            UNCHECKED_VISITS => heap.native(Sample::default()),
            visits => heap.count(visits + 1),
        };
        return false;
    };
    let key = objects.map(|object| heap.known_identity(object));
    if key[0].is_some() && sample.entries.borrow().contains(&key) {
        return true;
    }
    sample.visits.set(sample.visits.get() + 1);
    if sample.visits.get().is_multiple_of(VISITS_PER_ENTRY) || c.argument_count() > SHALLOW_STATE {
        sample.entries.borrow_mut().insert(objects.map(|object| heap.identity(object)));
        heap.grew(2 * size_of::<Key>());
    }
    false
}
