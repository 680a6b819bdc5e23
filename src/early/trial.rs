//! Tries a thunk with the ordinary interpreter, looking at each move before it is made.

use std::ops::Range;

use super::log::{Doubt, Log};
use crate::eval::{Machine, Next, gap};
use crate::heap::{
    Builtin, Certainty, Code, Heap, Kinds, Moment, NodeKind, Operation, Place, RecordKind, Region,
    State, Task, Thunk, Unforced, Value, View,
};

use crate::native;

/// The moves that one thunk may take, with those of the thunks that it needs.
const ALLOWANCE: usize = 20_000;
/// A primitive's operands count as a move for every so many bytes.
const BYTES_PER_MOVE: usize = 8;
/// The most that a primitive may reserve.
pub const MOST_BYTES: usize = 32 << 10;

/// The methods give `None` to give the thunk up.
pub struct Trials<'r, 'h> {
    machine: Machine<'r, 'h>,
    region: Region,
    /// Whether all will be taken back.
    is_rehearsal: bool,
    moves_left: usize,
    /// The thunks that are being forced and were not made by the trial, innermost last. Each has
    /// the number of frames with its own, and the moment when it started.
    older: Vec<(usize, Moment)>,
    /// When the older thunks ran that have finished. Others can reach what those made.
    finished: Vec<Range<Moment>>,
    log: Log<'h>,
    doubts: Vec<Doubt<'h>>,
}

impl<'r, 'h> Trials<'r, 'h> {
    /// For the evaluation that waits in `waiting`.
    pub fn beside(waiting: &'r mut Machine<'_, 'h>) -> Self {
        let is_in_region = waiting.control.region().is_open();
        let region = if is_in_region { Region::between(1, 0) } else { Region::NONE };
        let (is_rehearsal, machine) = (waiting.is_observed(), waiting.aside());
        let (older, finished, log, doubts) = Default::default();
        Self { machine, region, is_rehearsal, moves_left: 0, older, finished, log, doubts }
    }

    pub fn heap(&self) -> Heap<'h> {
        self.machine.heap
    }

    fn may_be_taken_back(&self) -> bool {
        self.is_rehearsal || !self.doubts.is_empty()
    }

    pub fn finish(self) -> (Log<'h>, Vec<Doubt<'h>>) {
        (self.log, self.doubts)
    }

    /// Gives the thunk its value, or leaves it as it was.
    pub fn try_thunk(&mut self, thunk: Thunk<'h>) -> Option<Value<'h>> {
        // Compiled code is quicker, but gives up sooner, and what it does cannot be taken back.
        let is_native = self.machine.takes_shortcuts && native::is_wanted(self.machine.runtime);
        if is_native
            && !self.may_be_taken_back()
            && thunk.delayed().is_some()
            && let value @ Some(_) =
                self.attempt(|this| native::try_thunk(&mut this.machine, thunk))
        {
            return value;
        }
        self.moves_left = ALLOWANCE;
        self.older.clear();
        self.finished.clear();
        self.attempt(|this| this.run(Next::Return(thunk.into())))
    }

    fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Option<Value<'h>>) -> Option<Value<'h>> {
        self.machine.control.set_region(self.region);
        let value = work(self);
        if value.is_none() {
            for frame in self.machine.control.frames.iter() {
                if let Task::Update { thunk, .. } = frame.task {
                    thunk.start_over();
                }
            }
            let time = self.log.thunks.len();
            self.doubts.truncate(self.doubts.partition_point(|doubt| doubt.time < time));
        }
        self.machine.unwind_to(1);
        value
    }

    fn run(&mut self, mut next: Next<'h>) -> Option<Value<'h>> {
        loop {
            self.moves_left = self.moves_left.checked_sub(1)?;
            // Each arm names its move again, which saves the machine a second look at it.
            next = match next {
                Next::Eval(exp) => {
                    self.allow_form(&exp.kind)?;
                    self.machine.take(Next::Eval(exp))
                }
                Next::Return(value) => {
                    let value = value.shortened();
                    if !value.is_thunk() && self.machine.control.frames.len() == 1 {
                        return Some(value);
                    }
                    self.allow_return(value)?;
                    self.machine.take(Next::Return(value))
                }
                Next::Apply(site) => self.apply(site)?,
                Next::Procedure(lambda) => self.machine.take(Next::Procedure(lambda)),
                Next::Thunk(operand) => self.machine.take(Next::Thunk(operand)),
                Next::Invoke(site) => self.machine.take(Next::Invoke(site)),
                Next::Halt => return None,
            };
        }
    }

    fn allow_form(&mut self, form: &NodeKind<'h>) -> Option<()> {
        match *form {
            NodeKind::Variable(place @ Place::Global(_)) => {
                self.is_enough(place.certainty(self.heap())).then_some(())
            }
            NodeKind::Variable(place @ Place::Cell { slot, .. }) => {
                self.read(self.machine.local(slot), place.certainty(self.heap()));
                Some(())
            }
            NodeKind::Assign { place: Place::Cell { slot, .. }, .. } => {
                self.is_own(self.machine.local(slot)).then_some(())
            }
            NodeKind::Assign { .. } | NodeKind::Unbind(_) => None,
            _ => Some(()),
        }
    }

    fn allow_return(&mut self, value: Value<'h>) -> Option<()> {
        let (task, depth) = (self.machine.top_frame().task, self.machine.control.frames.len());
        match (value.as_thunk(), task) {
            (Some(thunk), _) if task.forces() => {
                match thunk.state() {
                    State::Delayed(..) => {}
                    // An observer pins every thunk that gets its value.
                    State::Pinned(_) if self.is_rehearsal => return Some(()),
                    // It is running, or may give another value at its next use.
                    _ => return None,
                }
                if !self.is_own(value) {
                    self.older.push((depth + 1, self.heap().now()));
                }
            }
            (_, Task::Update { thunk, .. }) => {
                let unforced = Unforced::of(thunk)?;
                match self.may_be_taken_back() {
                    true => self.log.thunks.push(unforced),
                    false => self.log.final_thunks += 1,
                }
                if let Some((_, start)) = self.older.pop_if(|(own, _)| *own == depth) {
                    let end = self.heap().now();
                    self.finished.extend((start < end).then_some(start..end));
                }
            }
            // It may keep the value in a promise, which could not be taken back.
            (_, Task::Step(_)) if !self.doubts.is_empty() => return None,
            (_, Task::Step(_)) if self.is_rehearsal => {
                let state = self.machine.control.activation_of(depth - 1);
                state.iter().all(|it| it.as_promise().is_none()).then_some(())?;
            }
            _ => {}
        }
        Some(())
    }

    #[inline(always)]
    fn apply(&mut self, site: Code<'h>) -> Option<Next<'h>> {
        let start = self.machine.callee;
        let procedure = self.machine.control.values[start];
        let mut usual_ceiling = None;
        if let Some(primitive) = procedure.as_primitive() {
            self.allow_primitive(primitive, start)?;
            let Machine { runtime, control, .. } = &mut self.machine;
            let ceiling = runtime.memory.bytes() + control.bytes() + MOST_BYTES;
            usual_ceiling = Some(runtime.limits.replace_memory_ceiling(ceiling));
        } else {
            self.allow_procedure(procedure, start)?;
        }
        let next = self.machine.take(Next::Apply(site));
        if let Some(ceiling) = usual_ceiling {
            self.machine.runtime.limits.replace_memory_ceiling(ceiling);
        }
        Some(next)
    }

    fn allow_procedure(&mut self, procedure: Value<'h>, start: usize) -> Option<()> {
        let first = self.machine.control.values.get(start + 1).copied();
        let pair = match procedure.as_closure() {
            Some(_) => first.filter(|_| Operation::of(procedure).is_selector()),
            None if procedure.as_pair().is_some() => Some(procedure),
            None if procedure == gap() => None,
            None => return None,
        };
        if let Some(pair) = pair.filter(|it| it.as_pair().is_some()) {
            self.read(pair, self.heap().certainty_of(Kinds::PAIRS));
        }
        Some(())
    }

    fn allow_primitive(&mut self, primitive: &Builtin<'h>, start: usize) -> Option<()> {
        let effects = self.machine.runtime.primitives[usize::from(primitive.index)].effects;
        if !effects.is_bounded || effects.reads.and(effects.changes).meets(Kinds::WORLD) {
            return None;
        }
        let certainty = self.heap().certainty_of(effects.reads);
        for place in start + 1..self.machine.control.values.len() {
            let operand = self.machine.control.values[place];
            if !operand.is_pointer() {
                continue;
            }
            if place == start + 1 && effects.changes != Kinds::NONE && !self.is_own(operand) {
                return None;
            }
            // An operation takes no longer on a longer vector or string.
            if primitive.operation == Operation::None || operand.is_number() {
                self.moves_left =
                    self.moves_left.checked_sub(operand.work_bytes() / BYTES_PER_MOVE)?;
            }
            if effects.goes_inside && !operand.is_plain_datum() && !self.is_enough(certainty) {
                return None;
            }
            if !self.is_enough(certainty) && effects.reads.meets(kind_of(operand)) {
                self.read(operand, certainty);
            }
        }
        Some(())
    }

    /// Notes a read of `object`, whose kind is known for so long not to change.
    fn read(&mut self, object: Value<'h>, certainty: Certainty) {
        if !self.is_enough(certainty) && !self.is_own(object) {
            self.doubts.push(Doubt { object, time: self.log.thunks.len() });
        }
    }

    fn is_enough(&self, certainty: Certainty) -> bool {
        certainty <= self.machine.control.region().certainty_needed()
    }

    /// Whether the innermost older thunk has made `object`, so that nothing else knows of it yet.
    fn is_own(&self, object: Value<'h>) -> bool {
        let (Some(birth), Some((_, start))) = (self.heap().birth_of(object), self.older.last())
        else {
            return false;
        };
        birth >= *start && !self.finished.iter().any(|others| others.contains(&birth))
    }
}

fn kind_of(value: Value<'_>) -> Kinds {
    match value.view() {
        View::Pair(_) => Kinds::PAIRS,
        View::Text(_) | View::Bytes(_) => Kinds::TEXT,
        View::Record(record) if record.kind == RecordKind::Vector => Kinds::VECTORS,
        View::Record(record) if record.kind == RecordKind::Instance => Kinds::FIELDS,
        View::Native(_) => Kinds::DATA,
        _ => Kinds::NONE,
    }
}
