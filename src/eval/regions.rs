//! Finds a [`Region`] in an evaluation that has run for a while.
//!
//! What a later input will do is unknown, so `(cdr items)` or `rate` as an operand needs a thunk. But
//! not in a part of the stack that stores nothing and whose result is dropped: nothing changes while
//! it runs, and its thunks die with it.

use rustc_hash::FxHashSet;

use super::Machine;
use super::liveness::clear_dead_variables;
use crate::compile::optimize::effects::{Effects, Stores, parts};
use crate::compile::optimize::in_place::{Lookahead, attempt, can_stand_for};
use crate::compile::optimize::results::is_plain_datum;
use crate::heap::{
    Builtin, Lifespan, NodeKind, Outcome, Region, ResultUse, Shortcut, Slot, State, Task, Thunk,
    Value,
};
use crate::options::Strategy;
use crate::runtime::Runtime;

/// A search costs in step with the heap. So it waits for a step for every few bytes, or for the heap
/// to grow, which is the sign of thunks piling up.
const BYTES_PER_STEP: u64 = 2;
const LEAST_STEPS: u64 = 1 << 16;
const LEAST_GROWTH: usize = 1 << 16;
/// Under the stress collector it comes soon, so that short tests meet it.
const STEPS_UNDER_STRESS: u64 = 20;

/// The plain machine leaves its thunks alone until the heap has tripled and grown by this much more.
const LEAST_PILE: usize = 1 << 20;

/// Says when to search.
pub struct Schedule {
    /// The steps and the live bytes at the last search, or at the start.
    steps: u64,
    bytes: usize,
    /// How many searches in a row have found no region that lasted.
    misses: u32,
}

impl Schedule {
    pub fn new(runtime: &Runtime) -> Self {
        let (steps, bytes) = (runtime.limits.steps(), runtime.memory.usage().surviving_bytes);
        Self { steps, bytes, misses: 0 }
    }

    /// For the plain machine: whether so much has been kept that thunks may be piling up.
    pub fn sees_a_pile(&mut self, runtime: &Runtime) -> bool {
        let bytes = Self::new(runtime).bytes;
        self.bytes = self.bytes.min(bytes);
        bytes > self.bytes.saturating_mul(3).saturating_add(LEAST_PILE)
    }

    /// Is asked before each collection.
    pub fn is_due(&mut self, runtime: &Runtime, region: Region) -> bool {
        let now = Self::new(runtime);
        self.bytes = self.bytes.min(now.bytes);
        let (steps, growth) = match runtime.options.stress_collector {
            true => (STEPS_UNDER_STRESS, usize::MAX),
            false => (
                LEAST_STEPS.max(self.bytes as u64 / BYTES_PER_STEP),
                (LEAST_GROWTH + self.bytes / 16).saturating_mul(1 << (2 * self.misses.min(3))),
            ),
        };
        let has_waited = now.steps - self.steps > steps.saturating_mul(1 << self.misses.min(30));
        if region.is_open() {
            self.misses = if has_waited { 0 } else { self.misses };
            return false;
        }
        let is_due = has_waited || now.bytes - self.bytes > growth;
        if is_due {
            *self = Self { misses: self.misses + 1, ..now };
        }
        is_due
    }
}

impl<'h, const PLAIN: bool> Machine<'_, 'h, PLAIN> {
    /// Proposes the largest region that there is to the next full collection. Says whether there is one.
    pub(super) fn propose_region(&mut self) -> bool {
        // The evaluation that waits for a host's function may hear of this one's errors.
        if self.control.callback != 0 {
            return false;
        }
        clear_dead_variables(self.heap, &mut self.control, 0);
        let runtime = &*self.runtime;
        let stores = |builtin: &Builtin<'h>| {
            // `!!` writes values over thunks, which shows if those are by name.
            runtime.primitives[usize::from(builtin.index)].effects.can_store()
                || (runtime.options.strategy == Strategy::ByName && builtin.name.name() == "!!")
        };
        let mut effects = Effects::new(&stores);
        let Some(floor) = self.lowest_floor(&mut effects) else { return false };
        effects.mark_variables();
        self.control.set_region(Region::proposed(floor));
        true
    }

    fn lowest_floor(&self, effects: &mut Effects<'_, 'h>) -> Option<usize> {
        let control = &self.control;
        // A handler outside could keep what is raised, and an `after` thunk could change it.
        let hears_errors = |task| matches!(task, Task::Handler(_) | Task::Guard(_) | Task::Wind(_));
        let highest = control.frames.iter().take_while(|frame| !hears_errors(frame.task)).count();
        let lowest = (0..highest).find(|position| self.drops_result(*position))?;
        control.extents.bindings().for_each(|frame| effects.add(control.activation_of(frame)[2]));
        let mut floor = None;
        for position in (lowest + 1..control.frames.len()).rev() {
            if self.add_frame(position, effects).and_then(|()| effects.search()).is_err() {
                break;
            }
            if position <= highest && self.drops_result(position - 1) {
                floor = Some(position);
            }
        }
        floor
    }

    /// Whether the frame at `position` lets go of the value that it waits for, and of all inside it,
    /// before anything else can happen.
    fn drops_result(&self, position: usize) -> bool {
        match self.control.frames[position].task {
            Task::Finish => position == 0 && self.control.result_use != ResultUse::Kept,
            // Any other expression might define a variable of the frame's own.
            Task::Value(exp) | Task::ActualValue(exp) => match exp.kind {
                NodeKind::If { test: first, .. } | NodeKind::Sequence { first, .. } => {
                    first.kind.as_call().is_some()
                }
                _ => false,
            },
            Task::Operand(index, site, _) => {
                let values = self.control.activation_of(position);
                let is_only = site.kind.as_call().is_some_and(|call| call.operands.len() == 1);
                values[values.len() - index as usize - 1].as_primitive().is_some_and(|callee| {
                    callee.operation.keeps_nothing()
                        || (is_only && matches!(callee.name.name(), "display" | "write"))
                })
            }
            _ => false,
        }
    }

    /// Adds all that the frame at `position` has yet to do.
    fn add_frame(&self, position: usize, effects: &mut Effects<'_, 'h>) -> Result<(), Stores> {
        let values = self.control.activation_of(position);
        values.iter().for_each(|value| effects.add(*value));
        match self.control.frames[position].task {
            Task::Eval(exp) | Task::Retry(exp) | Task::Operator(exp) => {
                effects.add_code(exp, values)?
            }
            Task::Value(exp) | Task::ActualValue(exp) => match exp.kind {
                NodeKind::If { consequent, alternative, .. } => {
                    effects.add_code(consequent, values)?;
                    effects.add_code(alternative, values)?;
                }
                NodeKind::Or { rest, .. }
                | NodeKind::Sequence { rest, .. }
                | NodeKind::Bind { body: rest, .. } => effects.add_code(rest, values)?,
                NodeKind::Assign { .. } => effects.add_assignment(exp, values)?,
                _ => effects.add_code(exp, values)?,
            },
            Task::Operand(index, site, _) => {
                let call = site.get().kind.as_call().ok_or(Stores)?;
                call.operands[index as usize + 1..].iter().for_each(|later| effects.add(*later));
                if call.operator_last {
                    effects.add_code(call.operator, values)?;
                }
            }
            Task::Update { shared: true, .. } | Task::Handler(_) | Task::Binding(_) => {
                return Err(Stores);
            }
            Task::Finish | Task::Unwind(..) => return Err(Stores),
            Task::Update { thunk, .. } | Task::Report(thunk) => effects.add(thunk),
            Task::Return(value) => effects.add(value),
            // All that these will run is among their values.
            Task::Argument(..)
            | Task::Step(_)
            | Task::Library(_)
            | Task::Force(_)
            | Task::Invoke(_)
            | Task::Before(_)
            | Task::Rewind(_)
            | Task::Declined(_)
            | Task::Wind(_)
            | Task::Guard(_)
            | Task::Handling { .. } => {}
        }
        Ok(())
    }

    /// Computes the thunks that would have been skipped if the region had started sooner. Otherwise
    /// the next in a chain of them could never be skipped either.
    pub(super) fn catch_up(&mut self) {
        let (control, region) = (&self.control, self.control.region());
        let frames = (0..control.frames.len()).filter(|position| region.holds(*position));
        let mut waiting = Vec::new();
        for position in frames {
            waiting.extend(control.activation_of(position));
            if let Task::Return(value) = control.frames[position].task {
                waiting.push(value);
            }
        }
        let (mut seen, mut thunks) = (FxHashSet::default(), Vec::new());
        while let Some(value) = waiting.pop().map(Value::shortened) {
            let is_lasting = value.as_thunk().is_some_and(|it| it.outlives(Lifespan::Transient));
            if !is_plain_datum(value) && !is_lasting && seen.insert(value) {
                thunks.extend(value.as_thunk());
                waiting.extend(parts(value));
            }
        }
        for thunk in thunks {
            if seen.remove(&thunk.into()) {
                self.compute_early(thunk, &mut seen);
            }
        }
    }

    /// Gives a thunk its value if that takes no step, after doing so for the thunks that it needs.
    /// Of those it takes up only the `untried`, so it comes to an end.
    fn compute_early(&self, thunk: Thunk<'h>, untried: &mut FxHashSet<Value<'h>>) {
        let (mut path, mut activation) = (vec![thunk], Vec::new());
        while let Some(thunk) = path.pop() {
            let State::Delayed(operand, captures) = thunk.state() else { continue };
            let shortcut = &operand.body.shortcut;
            if let Shortcut::None = shortcut {
                continue;
            }
            activation.clear();
            activation.extend(captures.iter().map(Slot::get));
            let first = attempt(self.heap, shortcut, &activation);
            // An attempt that has failed does not say which thunk it needed.
            let blocker = first.value.as_thunk().filter(|_| first.is_blocked());
            let captured = activation.iter().filter_map(|value| value.shortened().as_thunk());
            if first.outcome > Outcome::Steady
                && let Some(needed) =
                    blocker.into_iter().chain(captured).find(|it| untried.remove(&(*it).into()))
            {
                path.extend([thunk, needed]);
                continue;
            }
            thunk.start();
            // A link in a chain has just been tried, and so have all the links before it.
            let last = match blocker.and_then(Thunk::operand) {
                Some(link) if matches!(link.body.shortcut, Shortcut::Call(_)) => first,
                _ => Lookahead::new(self.heap).unblock(first, shortcut, &activation),
            };
            if last.outcome <= Outcome::Steady && can_stand_for(last.value, thunk) {
                thunk.set_forced(self.heap, last.value);
            } else {
                thunk.start_over();
            }
        }
    }
}
