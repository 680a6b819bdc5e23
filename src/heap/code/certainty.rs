//! For how long what is read now is known to stay the same.

use std::cell::Cell;

use crate::heap::{Heap, Kinds};

/// The more certain is the lesser.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Certainty {
    Forever,
    /// Until the end of the present [`Region`](crate::heap::Region), if there is one.
    ForThisRegion,
    ForNow,
}

/// What is known of the changes that are yet to come.
pub(in crate::heap) struct Foresight {
    program_changes: Cell<Kinds>,
    region_changes: Cell<Kinds>,
    /// Whether compiled code may rest on something that is no longer true.
    is_code_stale: Cell<bool>,
}

impl Default for Foresight {
    fn default() -> Self {
        Self {
            program_changes: Kinds::ALL.into(),
            region_changes: Kinds::WORLD.into(),
            is_code_stale: false.into(),
        }
    }
}

impl Foresight {
    #[inline]
    pub fn certainty_of(&self, kinds: Kinds) -> Certainty {
        if !self.program_changes.get().meets(kinds) {
            Certainty::Forever
        } else if !self.region_changes.get().meets(kinds) {
            Certainty::ForThisRegion
        } else {
            Certainty::ForNow
        }
    }
}

impl Heap<'_> {
    /// That of reading these kinds of thing.
    #[inline]
    pub fn certainty_of(self, kinds: Kinds) -> Certainty {
        self.0.foresight.certainty_of(kinds)
    }

    /// Notes all that the whole program can change.
    pub fn set_program_changes(self, kinds: Kinds) {
        self.0.foresight.program_changes.set(kinds.and(Kinds::WORLD).and(Kinds::VARIABLES));
        self.make_code_stale();
    }

    /// Notes all that can change in the region that is starting.
    pub fn set_region_changes(self, kinds: Kinds) {
        let kinds = kinds.and(Kinds::WORLD);
        if self.0.foresight.region_changes.replace(kinds) != kinds {
            self.make_code_stale();
        }
    }

    pub fn make_code_stale(self) {
        self.0.foresight.is_code_stale.set(true);
    }

    /// Says whether the compiled code has gone stale since the last call.
    #[inline]
    pub fn take_staleness(self) -> bool {
        self.0.foresight.is_code_stale.take()
    }
}
