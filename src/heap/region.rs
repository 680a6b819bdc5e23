//! The top part of the stack, while it is known to store nothing and to keep no result.
//!
//! A thunk that is made there dies with the region, unless it becomes part of the value of a thunk
//! from outside. What the region does not change, such a thunk may read at any time.

use super::Certainty;

/// Whether a thunk may be seen after the present region. Outside a region it means nothing.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u64)]
pub enum Lifespan {
    Lasting = 0,
    /// A bit of the thunk's head.
    Transient = 1 << 62,
}

impl Lifespan {
    /// How certain a read must be, for a thunk that lives so long to make it before its time.
    #[inline(always)]
    pub fn certainty_needed(self) -> Certainty {
        match self {
            Lifespan::Lasting => Certainty::Forever,
            Lifespan::Transient => Certainty::ForThisRegion,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Region {
    /// The number of frames below it, of which the highest drops its result. 0 for no region.
    floor: usize,
    /// While a lasting thunk is being forced, the number of frames up to and with its own. Else 0.
    ceiling: usize,
    /// Whether the next full collection is to start it, by sorting the thunks that there are.
    is_proposed: bool,
    /// That of the thunks that are made now.
    lifespan: Lifespan,
}

impl Region {
    pub const NONE: Self =
        Self { floor: 0, ceiling: 0, is_proposed: false, lifespan: Lifespan::Lasting };

    pub fn proposed(floor: usize) -> Self {
        Self { floor, is_proposed: true, ..Self::NONE }
    }

    /// The same region, with its thunks and closures to be sorted afresh. Some that were known
    /// outside it may no longer be.
    pub fn proposed_again(self) -> Self {
        if self.is_open() { Self::proposed(self.floor) } else { self }
    }

    pub fn between(floor: usize, ceiling: usize) -> Self {
        match ceiling {
            0 => Self { floor, lifespan: Lifespan::Transient, ..Self::NONE },
            _ => Self { floor, ceiling, ..Self::NONE },
        }
    }

    pub(super) fn proposed_floor(self) -> Option<usize> {
        self.is_proposed.then_some(self.floor)
    }

    #[inline(always)]
    pub fn is_open(self) -> bool {
        self.floor > 0
    }

    #[inline(always)]
    pub fn lifespan(self) -> Lifespan {
        self.lifespan
    }

    #[inline(always)]
    pub fn certainty_needed(self) -> Certainty {
        self.lifespan.certainty_needed()
    }

    /// What it becomes while a lasting thunk, whose frame is the `frames`th, is being forced.
    pub(super) fn under_lasting(self, frames: usize) -> Self {
        Self::between(self.floor, frames)
    }

    /// What it becomes when only so many frames are left.
    pub(super) fn cut_to(self, frames: usize) -> Self {
        if frames < self.floor {
            return Self::NONE;
        }
        if frames < self.ceiling { Self::between(self.floor, 0) } else { self }
    }

    /// With fewer frames than this, it changes.
    pub(super) fn height(self) -> usize {
        self.floor.max(self.ceiling)
    }
}

impl Default for Region {
    fn default() -> Self {
        Self::NONE
    }
}
