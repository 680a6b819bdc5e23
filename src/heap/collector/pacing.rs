//! Says when a collection is worth its cost, how much it covers, and whether it promotes.
//!
//! Objects are promoted late and the nursery grows instead. A box costs three times the room of a
//! young object, and an old thunk that is forced keeps the rest of its stream alive even when the
//! thunk itself is dead.

use std::cell::Cell;

use super::Scope;
use super::nursery::Room;
use crate::heap::survey::WaitingThunks;

/// The room that the nursery starts with. It doubles at each collection, up to [`USUAL_ROOM`].
const FIRST_ROOM: usize = 32 << 10;
/// The room while little survives. Small enough to stay in the cache.
const USUAL_ROOM: usize = 1 << 20;
const LEAST_ROOM: usize = 8 << 10;
const MOST_ROOM: usize = 128 << 20;
const AMPLE_BLOCK: usize = 32 << 20;
/// The room as a multiple of what the last collection copied.
const ROOM_PER_SURVIVOR: usize = 3;

/// Survivors are promoted when there are more than this.
const MOST_SURVIVORS: usize = 256 << 20;
/// They also are when more stack and old slots than this must be scanned again because of them.
const MOST_RESCANNED: usize = 32 << 10;
/// Beyond these few, that must be many times their own size. Promoting costs far more than scanning,
/// and the room grows with them, so that the scans come ever more seldom.
const FEW_SURVIVORS: usize = 1 << 20;
const COST_OF_PROMOTION: usize = 16;

/// The least that the heap grows by between full collections.
const LEAST_GROWTH: usize = 1 << 20;
/// However little it grows, a full collection comes when this many times its size has been
/// allocated, so that dead ports and functions do not wait for ever.
const TURNOVER: usize = 64;

/// The most that the captures of a running thunk may keep alive.
const MOST_HELD_SOFTLY: usize = 1 << 20;

/// What a collection found.
#[derive(Clone, Copy, Default)]
pub struct Findings {
    /// The bytes that stayed young.
    pub survivors: usize,
    /// The bytes that those own outside the nursery, such as digits.
    pub owned: usize,
    /// The bytes of stack and old objects that point at those, and of single roots.
    pub rescanned: usize,
    pub roots: usize,
}

pub struct Pacing {
    pub limit: usize,
    pub stress: bool,
    pub collections: Cell<u64>,
    pub surviving_bytes: Cell<usize>,
    /// The part of those that had not survived a collection before.
    pub newcomers: Cell<usize>,
    /// What running thunks alone kept alive in the last collection.
    pub held_softly: Cell<usize>,
    /// How many thunks it met that wait to be forced.
    pub waiting_thunks: Cell<WaitingThunks>,
    /// What marks an operand as stuck at present. It is never 0.
    pub era: Cell<u32>,
    /// Whether running thunks must let go of all of it in the next.
    pub is_desperate: Cell<bool>,
    last: Cell<Findings>,
    /// The size of the heap, without young garbage, at which a full collection is due.
    full_at: Cell<usize>,
    /// How much more may be allocated in the nursery before a full collection is due anyway.
    turnover: Cell<usize>,
}

impl Pacing {
    pub fn new(limit: usize, stress: bool) -> Self {
        Self {
            limit,
            stress,
            collections: 0.into(),
            surviving_bytes: 0.into(),
            newcomers: 0.into(),
            held_softly: 0.into(),
            waiting_thunks: Cell::default(),
            era: 1.into(),
            is_desperate: false.into(),
            last: Cell::default(),
            full_at: if stress { 0 } else { LEAST_GROWTH }.into(),
            turnover: (TURNOVER * LEAST_GROWTH / 8).into(),
        }
    }

    pub fn first_room(&self) -> Room {
        self.room(Findings::default(), self.limit)
    }

    /// The room to plan after a collection that left `free` under the
    /// limit. Both blocks, and what is promoted from them, must stay small beside the limit.
    pub fn room(&self, found: Findings, free: usize) -> Room {
        if self.stress {
            // So little that some objects are born old.
            return Room { slack: 256, ..Room::default() };
        }
        let least = (FIRST_ROOM << self.collections.get().min(8)).min(USUAL_ROOM);
        let most = MOST_ROOM
            .min(self.limit / if self.is_roomy() { 8 } else { 16 })
            .min(free / 4)
            .max(LEAST_ROOM);
        let for_stack = found.rescanned + (found.rescanned * ROOM_PER_SURVIVOR).min(4 * USUAL_ROOM);
        let wanted = found.survivors * ROOM_PER_SURVIVOR + for_stack + found.roots;
        let planned = wanted.max(least).min(most);
        Room { planned, slack: (planned / 3).min(USUAL_ROOM / 8), ample: self.ample_block() }
    }

    /// How large a block may stay, however little of it is needed.
    pub fn ample_block(&self) -> usize {
        if self.stress { 0 } else { AMPLE_BLOCK.min(self.limit / 64) }
    }

    #[inline]
    pub fn is_outgrown(&self, lasting_bytes: usize) -> bool {
        lasting_bytes > self.full_at.get()
    }

    pub fn next_scope(&self, lasting_bytes: usize) -> Scope {
        let is_full = match self.stress {
            true => self.collections.get() % 5 == 4,
            false => {
                let Findings { survivors, owned, .. } = self.last.get();
                self.is_outgrown(lasting_bytes + survivors + owned) || self.turnover.get() == 0
            }
        };
        if is_full { Scope::Full } else { Scope::Young }
    }

    /// Whether the next collection promotes what has survived one already.
    pub fn promotes(&self) -> bool {
        if self.stress {
            return self.collections.get() % 7 == 6;
        }
        let Findings { survivors, rescanned, .. } = self.last.get();
        // With a roomful more, and three times as large, they must still fit under the limit.
        let share = self.limit / 16 * 3 - MOST_ROOM.min(self.limit / 16 * 2);
        let most = MOST_SURVIVORS.min(if self.is_roomy() { share } else { self.limit / 64 });
        let cost = if survivors < FEW_SURVIVORS { 1 } else { COST_OF_PROMOTION };
        survivors > most || rescanned / cost > survivors.max(MOST_RESCANNED)
    }

    /// Whether so little of the limit is in use that the nursery may take more of it.
    fn is_roomy(&self) -> bool {
        self.surviving_bytes.get() < self.limit / 4
    }

    /// How much the captures of one running thunk may keep alive in the collection that is starting.
    pub fn take_soft_limit(&self) -> usize {
        if self.is_desperate.take() { 0 } else { MOST_HELD_SOFTLY.min(self.limit / 8) }
    }

    pub fn make_full_due(&self) {
        self.full_at.set(0);
    }

    pub fn hasten(&self) {
        self.full_at.set(self.full_at.get().saturating_sub(LEAST_GROWTH / 16));
    }

    /// Takes note of a collection, before which `allocated` bytes had been put in the nursery.
    pub fn note(&self, scope: Scope, found: Findings, allocated: usize, sizes: Sizes) {
        self.collections.set(self.collections.get() + 1);
        self.surviving_bytes.set(sizes.all);
        self.last.set(found);
        self.turnover.set(self.turnover.get().saturating_sub(allocated));
        let live = sizes.lasting + found.survivors + found.owned;
        if self.stress {
            self.full_at.set(sizes.lasting);
        } else if scope == Scope::Full {
            // A heap that is only being built up gains nothing from a collection.
            let is_building = sizes.lasting > sizes.lasting_before / 3 * 2;
            let extra = if is_building { sizes.lasting } else { 0 };
            let growth = sizes.all.saturating_add(extra).max(LEAST_GROWTH);
            self.full_at.set(live.saturating_add(growth));
            self.turnover.set(sizes.all.saturating_mul(TURNOVER));
        } else {
            // The growth counts from the least that the heap has held since.
            let growth = sizes.all.saturating_mul(2).max(LEAST_GROWTH);
            self.full_at.set(self.full_at.get().min(live.saturating_add(growth)));
        }
    }
}

/// The bytes in use after a collection.
#[derive(Clone, Copy)]
pub struct Sizes {
    /// Those that only a full collection can give back.
    pub lasting: usize,
    /// The same, before the collection.
    pub lasting_before: usize,
    pub all: usize,
}
