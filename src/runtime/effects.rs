//! What a primitive does, as its row in the table must say. Whatever skips a thunk or works one out
//! early asks here, so a row that claims too little gives wrong answers.

use crate::heap::Kinds;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Effects {
    /// What its answer depends on, besides which objects its operands are.
    pub reads: Kinds,
    pub changes: Kinds,
    /// Whether its result, or something that it changes, may then hold an operand or a part of one.
    pub keeps: bool,
    /// Whether it goes on into the objects that its operands hold, which it may force.
    pub goes_inside: bool,
    /// Whether its time is in step with the size of its operands and of the room that it reserves.
    pub is_bounded: bool,
}

/// It works out a number, a truth or a new string from operands that cannot change.
pub const CALCULATES: Effects = Effects {
    reads: Kinds::NONE,
    changes: Kinds::NONE,
    keeps: false,
    goes_inside: false,
    is_bounded: true,
};
/// It gives an operand, a part of one that cannot change, or a new object that holds them.
pub const BUILDS: Effects = Effects { keeps: true, ..CALCULATES };
pub const READS_TEXT: Effects = reads(Kinds::TEXT);
pub const CHANGES_TEXT: Effects = Effects { changes: Kinds::TEXT, ..READS_TEXT };
/// It uses a port, a file, the clock or the like, and keeps no operand.
pub const USES_WORLD: Effects = Effects {
    reads: Kinds::ALL,
    changes: Kinds::WORLD,
    keeps: false,
    goes_inside: true,
    is_bounded: false,
};
/// It calls or leaves procedures, and gives what they give.
pub const CONTROLS: Effects = Effects { keeps: true, ..USES_WORLD };
/// Anything may happen, and any operand may be kept anywhere.
pub const DOES_ANYTHING: Effects = Effects { changes: Kinds::ALL, ..CONTROLS };

/// It looks at what its operands hold, and keeps none of that.
pub const fn reads(kinds: Kinds) -> Effects {
    Effects { reads: kinds, ..CALCULATES }
}

/// It gives what its operands hold, or a new object that holds the same.
pub const fn selects(kinds: Kinds) -> Effects {
    Effects { reads: kinds, ..BUILDS }
}

/// It puts its other operands, or what they hold, into its first.
pub const fn stores(kinds: Kinds) -> Effects {
    Effects { changes: kinds, ..selects(kinds) }
}

impl Effects {
    /// The same, all through a structure.
    pub const fn deeply(self) -> Self {
        Self { goes_inside: true, ..self }
    }

    pub const fn changing(self, kinds: Kinds) -> Self {
        Self { changes: self.changes.and(kinds), ..self }
    }

    pub const fn unbounded(self) -> Self {
        Self { is_bounded: false, ..self }
    }

    /// Whether it can put an object where one that is older will lead to it.
    pub const fn can_store(self) -> bool {
        self.keeps && self.changes.meets(Kinds::ALL.without(Kinds::WORLD))
    }
}
