//! Works out waiting thunks before they are needed, to free the memory that they hold.
//!
//! A loop that passes on a total builds a chain of thunks. When such [`piles`] grow, each thunk is
//! tried, oldest first, with the ordinary interpreter. A [`trial`] is given up unseen at the first
//! effect, error or read of something that could yet change. What cannot change is known from the
//! whole program, from what else can reach an object, or from one of the [`regions`] of the stack.

mod log;
mod piles;
mod regions;
mod results;
mod round;
mod schedule;
mod stores;
mod trial;

pub use round::rehearse;
pub use schedule::{Schedule, Watch};
#[cfg(native)]
pub use trial::MOST_BYTES;

use crate::eval::Machine;
use crate::heap::Scope;
use crate::options::When;
use piles::Pile;

/// Working out a state, such as a record, can leave more thunks for its fields. So this many rounds in
/// a row may go by with no memory gained, while the heap grows to this many times its size.
const MOST_IDLE_ROUNDS: u32 = 8;
const MOST_SWELLING: usize = 4;
/// In a larger heap than this, a pile gets only one round unless it has a thunk for every so many bytes.
const SMALL_HEAP_BYTES: usize = 4 << 20;
const LEAST_SHARE: usize = 1000;

/// Makes ready for [`rehearse`]. Says whether a full collection must come in between.
pub fn prepare_rehearsal(machine: &mut Machine<'_, '_>) -> bool {
    !machine.control.region().is_open()
        && machine.runtime.gains_by_regions()
        && regions::propose(machine)
}

/// The work that follows one of the evaluator's collections. It may need more of them.
#[derive(Default)]
pub struct Chore {
    /// Once that has been decided, whether to look for a pile, and what the heap held then.
    is_wanted: Option<bool>,
    bytes: usize,
    /// The least that the heap has held at the start of a round.
    smallest: Option<usize>,
    idle_rounds: u32,
}

impl Chore {
    /// Gives the collection that must come before the next call, or `None` when all is done.
    pub fn go_on(
        &mut self,
        schedule: &mut Schedule,
        machine: &mut Machine<'_, '_>,
    ) -> Option<Scope> {
        if self.is_wanted.is_none() {
            let is_wanted = schedule.suspects_a_pile(machine);
            self.is_wanted = Some(is_wanted);
            self.bytes = machine.runtime.memory.usage().surviving_bytes;
            if schedule.wants_region(machine, is_wanted) && regions::propose(machine) {
                machine.heap.forget_stuck();
                return Some(Scope::Full);
            }
        }
        if self.is_wanted == Some(false) || machine.runtime.limits.is_interrupted() {
            return None;
        }
        if self.smallest.is_none() && schedule.knows_it_is_stuck(machine) {
            schedule.note(machine.runtime, self.bytes, true);
            return None;
        }
        let scope = self.work(machine);
        if scope.is_none() {
            schedule.note(machine.runtime, self.bytes, self.smallest.is_some());
        }
        scope
    }

    fn work(&mut self, machine: &mut Machine<'_, '_>) -> Option<Scope> {
        let is_thorough = machine.runtime.options.early == When::Always;
        let pile = Pile::find(machine.heap, &machine.control, is_thorough);
        let size = pile.thunks.len();
        let bytes = machine.runtime.memory.usage().surviving_bytes;
        if size == 0 || bytes / MOST_SWELLING > self.bytes {
            return None;
        }
        let has_gained = self.smallest.is_none_or(|smallest| bytes < smallest);
        self.idle_rounds = if has_gained { 0 } else { self.idle_rounds + 1 };
        self.smallest = Some(self.smallest.map_or(bytes, |smallest| smallest.min(bytes)));
        if self.idle_rounds > MOST_IDLE_ROUNDS || !round::work_out(machine, &pile) || is_thorough {
            return None;
        }
        // A part of the pile may be old, which only a full collection frees.
        (self.bytes <= SMALL_HEAP_BYTES || size * LEAST_SHARE >= self.bytes).then_some(Scope::Full)
    }
}
