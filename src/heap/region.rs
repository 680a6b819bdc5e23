//! The top part of the stack, while it is known to store nothing and to keep no result.
//!
//! A thunk that is made there dies with the region, unless it becomes part of the value of a thunk
//! from outside. Until then no pair and no steady variable changes, so such a thunk can be skipped.

use super::Outcome;

/// Whether a thunk may be seen after the present region. Outside a region it means nothing.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u64)]
pub enum Lifespan {
    Lasting = 0,
    /// A bit of the thunk's head.
    Transient = 1 << 62,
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
    /// The least certain outcome for which a thunk may be skipped now.
    skips: Outcome,
}

impl Region {
    pub const NONE: Self = Self {
        floor: 0,
        ceiling: 0,
        is_proposed: false,
        lifespan: Lifespan::Lasting,
        skips: Outcome::Stable,
    };

    pub fn proposed(floor: usize) -> Self {
        Self { floor, is_proposed: true, ..Self::NONE }
    }

    /// The same region, with its thunks and closures to be sorted afresh. Some that were known
    /// outside it may no longer be.
    pub fn proposed_again(self) -> Self {
        if self.is_open() { Self::proposed(self.floor) } else { self }
    }

    pub(super) fn between(floor: usize, ceiling: usize) -> Self {
        match ceiling {
            0 => {
                Self { floor, lifespan: Lifespan::Transient, skips: Outcome::Steady, ..Self::NONE }
            }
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

    /// Whether the frame at `position` is part of it.
    pub fn holds(self, position: usize) -> bool {
        self.is_open() && !self.is_proposed && position >= self.floor
    }

    #[inline(always)]
    pub fn lifespan(self) -> Lifespan {
        self.lifespan
    }

    #[inline(always)]
    pub fn skips(self) -> Outcome {
        self.skips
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
