//! Says when to look for a pile or a region. Each search costs in step with the heap, so searches
//! that find nothing come ever more seldom.

use crate::eval::Machine;
use crate::options::When;
use crate::runtime::Runtime;

/// A pile is suspected when the heap has grown by this much, besides some multiple of its size.
const LEAST_PILE_BYTES: usize = 64 << 10;
const LEAST_WAITING_THUNKS: usize = 200;
// That multiple, in quarters: after a pile has been cleared, at first, after a search that found none,
// and at most.
const GROWTH_AFTER_PILE: usize = 1;
const FIRST_GROWTH: usize = 4;
const GROWTH_AFTER_NONE: usize = 12;
const MOST_GROWTH: usize = 60;

/// With one in so many of the waiting thunks stuck, clearing the rest would not be worth a search.
const STUCK_SHARE: usize = 4;

/// The search for a region waits for a step for every few bytes of the heap, or for the heap to grow.
const BYTES_PER_STEP: u64 = 2;
const LEAST_STEPS: u64 = 1 << 16;
/// Under the stress collector it comes soon, so that short tests meet it.
const STEPS_UNDER_STRESS: u64 = 20;

/// What lasts from one evaluation to the next.
#[derive(Default)]
pub struct Watch {
    /// The least that the heap has held since the last search for a pile.
    bytes: usize,
    /// Whether there has been a pile, and so whether there are trials.
    pub has_found_one: bool,
}

/// For one evaluation.
pub struct Schedule {
    /// By how many quarters the heap must grow before the next search for a pile.
    growth: usize,
    /// What is stuck may come loose in a new evaluation, or when half of these bytes have died.
    has_begun: bool,
    stuck_bytes: usize,
    /// The steps and the live bytes at the last search for a region, or at the start.
    steps: u64,
    bytes: usize,
    /// How many of those in a row have found no region that lasted.
    misses: u32,
}

impl Schedule {
    pub fn new(runtime: &Runtime) -> Self {
        let (steps, bytes) = (runtime.limits.steps(), runtime.memory.usage().surviving_bytes);
        Self { growth: FIRST_GROWTH, has_begun: false, stuck_bytes: 0, steps, bytes, misses: 0 }
    }

    pub(super) fn suspects_a_pile(&mut self, machine: &mut Machine<'_, '_>) -> bool {
        let Runtime { piles, options, memory, .. } = &mut *machine.runtime;
        let bytes = memory.usage().surviving_bytes;
        if !std::mem::replace(&mut self.has_begun, true)
            || machine.heap.long_lived_bytes() < self.stuck_bytes / 2
        {
            self.stuck_bytes = 0;
            machine.heap.forget_stuck();
        }
        piles.bytes = piles.bytes.min(bytes);
        // Near the limit there will be no later chance.
        let half_the_rest = options.max_memory.saturating_sub(piles.bytes) / 2;
        let allowed = (piles.bytes / 4).saturating_mul(self.growth).min(half_the_rest);
        match options.early {
            When::Never => false,
            When::Always => true,
            When::Worthwhile => {
                bytes - piles.bytes > allowed.saturating_add(LEAST_PILE_BYTES)
                    && machine.heap.waiting_thunks().all >= LEAST_WAITING_THUNKS
            }
        }
    }

    /// Whether the heap has grown by a pile that could not be cleared before. Near the limit it gets
    /// another try.
    pub(super) fn knows_it_is_stuck(&self, machine: &Machine<'_, '_>) -> bool {
        let (Runtime { options, memory, .. }, waiting) =
            (&*machine.runtime, machine.heap.waiting_thunks());
        options.early == When::Worthwhile
            && waiting.stuck > waiting.all / STUCK_SHARE
            && memory.usage().surviving_bytes < options.max_memory / 2
    }

    /// Takes note of a search that began when the heap held `before` bytes.
    pub(super) fn note(&mut self, runtime: &mut Runtime, before: usize, found_pile: bool) {
        runtime.piles.bytes = runtime.memory.usage().surviving_bytes;
        self.stuck_bytes = runtime.piles.bytes;
        self.growth = match found_pile {
            _ if runtime.piles.bytes < before / 4 * 3 => GROWTH_AFTER_PILE,
            true => (self.growth * 6).min(MOST_GROWTH),
            false => self.growth.max(GROWTH_AFTER_NONE),
        };
    }

    /// A region serves a pile, and also lets the shortcuts skip more thunks.
    pub(super) fn wants_region(&mut self, machine: &Machine<'_, '_>, has_pile: bool) -> bool {
        let runtime = &*machine.runtime;
        let (steps, bytes) = (runtime.limits.steps(), runtime.memory.usage().surviving_bytes);
        self.bytes = self.bytes.min(bytes);
        let growth =
            (LEAST_PILE_BYTES + self.bytes / 16).saturating_mul(1 << (2 * self.misses.min(3)));
        let wait = match runtime.options.stress_collector {
            true => STEPS_UNDER_STRESS,
            false => LEAST_STEPS.max(self.bytes as u64 / BYTES_PER_STEP),
        };
        let has_waited = steps - self.steps > wait.saturating_mul(1 << self.misses.min(30));
        if machine.control.region().is_open() {
            self.misses = if has_waited { 0 } else { self.misses };
            return false;
        }
        let is_due = has_waited || bytes - self.bytes > growth;
        if is_due {
            (self.steps, self.bytes, self.misses) = (steps, bytes, self.misses + 1);
        }
        (has_pile || is_due && machine.takes_shortcuts) && runtime.gains_by_regions()
    }
}
