//! One pass over a pile, between two collections.

use rustc_hash::{FxHashMap, FxHashSet};

use super::log::Log;
use super::piles::Pile;
use super::trial::Trials;
use crate::eval::Machine;
use crate::heap::{Operand, Piling, Thunk, Value};
use crate::options::When;

/// An operand is left alone once it has failed this often, and more than once in so many tries.
const MOST_FAILURES: usize = 8;
/// How many new thunks one thunk of the pile may lead to. A list that has no end leads to more.
const MOST_OFFSPRING: usize = 64;

/// With a pile this large, it is worth trying thunks at once even if that has wasted time before. And
/// a failure with it is no accident.
const LARGE_PILE: usize = 10_000;

/// How the thunks of one operand have done.
#[derive(Default)]
struct Score {
    successes: usize,
    failures: usize,
}

impl Score {
    fn is_hopeless(&self) -> bool {
        self.failures >= MOST_FAILURES.max(self.successes / MOST_FAILURES)
    }
}

/// What a pass has done.
struct Outcome<'h> {
    log: Log<'h>,
    /// The operands whose thunks have mostly got their values.
    cleared: FxHashSet<Value<'h>>,
    had_doubts: bool,
}

/// Says whether that has done any good.
pub fn work_out<'h>(machine: &mut Machine<'_, 'h>, pile: &Pile<'h>) -> bool {
    let heap = machine.heap;
    // From now on compiled code must know when it is part of a trial.
    if !std::mem::replace(&mut machine.runtime.piles.has_found_one, true) {
        heap.make_code_stale();
    }
    let Outcome { cleared, had_doubts, .. } = try_pile(machine, pile);
    for operand in cleared.iter().filter_map(|operand| operand.downcast::<Operand>()) {
        let is_due = match operand.piling.get() {
            Piling::Unseen => true,
            Piling::TryAtOnce => false,
            Piling::Wasteful => pile.thunks.len() >= LARGE_PILE,
        };
        if is_due && !had_doubts {
            operand.piling.set(Piling::TryAtOnce);
            heap.make_code_stale();
        }
    }
    !cleared.is_empty()
}

/// Tells the observer what [`work_out`] would do, and leaves every thunk waiting.
pub fn rehearse(machine: &mut Machine<'_, '_>) {
    let pile = Pile::find(machine.heap, &machine.control, false);
    let Outcome { mut log, cleared, .. } = try_pile(machine, &pile);
    log.take_back(machine.heap, 0);
    let (would_go, would_stay): (Vec<_>, Vec<_>) = pile
        .thunks
        .iter()
        .partition(|thunk| thunk.operand().is_some_and(|it| cleared.contains(&it.into())));
    machine.observe(|observer, scene| observer.piled(scene, &would_go, &would_stay));
}

/// Tries the thunks in turn until the nursery is full.
fn try_pile<'h>(machine: &mut Machine<'_, 'h>, pile: &Pile<'h>) -> Outcome<'h> {
    let (heap, is_thorough) = (machine.heap, machine.runtime.options.early == When::Always);
    let mut scores = FxHashMap::<Value<'h>, Score>::default();
    let mut trials = Trials::beside(machine);
    for &thunk in &pile.thunks {
        let Some((operand, _)) = thunk.delayed() else { continue };
        let score = scores.entry(operand.into()).or_default();
        if score.is_hopeless() {
            continue;
        }
        match work_out_with_offspring(&mut trials, thunk, pile, is_thorough) {
            true => score.successes += 1,
            false => score.failures += 1,
        }
        if !is_thorough && heap.memory().wants_collection() {
            break;
        }
    }
    let (mut log, doubts) = trials.finish();
    let is_kept = log.keep_what_is_safe(heap, &machine.control, &doubts);
    scores.retain(|_, score| is_kept && !score.is_hopeless() && score.successes > score.failures);
    if scores.is_empty() && pile.thunks.len() >= LARGE_PILE {
        let operands = pile.operands.iter().filter_map(|operand| operand.downcast());
        operands.for_each(|operand| heap.mark_stuck(&operand));
    }
    Outcome { log, cleared: scores.into_keys().collect(), had_doubts: !doubts.is_empty() }
}

/// A thunk's value may hold new thunks of the same sort, as a tree does after a lazy insertion.
/// Those would be the next pile.
fn work_out_with_offspring<'h>(
    trials: &mut Trials<'_, 'h>,
    thunk: Thunk<'h>,
    pile: &Pile<'h>,
    is_thorough: bool,
) -> bool {
    let (heap, start) = (trials.heap(), trials.heap().now());
    let is_offspring = |part: &Thunk<'h>| {
        heap.birth_of((*part).into()).is_some_and(|birth| birth >= start)
            && part.delayed().is_some_and(|(operand, _)| pile.operands.contains(&operand.into()))
    };
    let (mut next, mut waiting) = (thunk, Vec::new());
    for _ in 0..MOST_OFFSPRING {
        let Some(value) = trials.try_thunk(next) else { return false };
        value.for_each_part(|part| waiting.extend(part.as_thunk().filter(is_offspring)));
        match waiting.pop() {
            Some(offspring) if !is_thorough => next = offspring,
            _ => return true,
        }
    }
    false
}
