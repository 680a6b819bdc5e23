//! The kinds of thing that can change, and so that it matters when a program reads.

/// A set of them.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Kinds(u16);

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
    /// Local variables that are assigned.
    pub const VARIABLES: Self = Self(1 << 6);
    /// The values that expressions have given. A continuation can have one give another.
    pub const EARLIER_RESULTS: Self = Self(1 << 7);
    /// The handlers and the parameters that an older thunk finds when it is forced.
    pub const SURROUNDINGS: Self = Self(1 << 8);
    pub const ALL: Self = Self((1 << 9) - 1);

    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub const fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}
