//! The kinds of thing that can change, and so that it matters when a program reads.

/// A set of them.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Kinds(u8);

impl Kinds {
    pub const NONE: Self = Self(0);
    pub const PAIRS: Self = Self(1);
    pub const VECTORS: Self = Self(1 << 1);
    /// Strings and bytevectors.
    pub const TEXT: Self = Self(1 << 2);
    /// The fields of records.
    pub const FIELDS: Self = Self(1 << 3);
    /// The entries of hash tables.
    pub const TABLES: Self = Self(1 << 4);
    /// All that is no object: ports, files, the clock, random numbers, parameters and the stack.
    pub const WORLD: Self = Self(1 << 5);
    /// What a walk through a whole structure may meet.
    pub const DATA: Self = Self(Self::WORLD.0 - 1);
    pub const ALL: Self = Self::DATA.and(Self::WORLD);

    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub const fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}
