//! Finds out what an evaluation can change, and whether it can *store*: put an object into a variable
//! or into anything that is older. It looks at all the code that the evaluation's values lead to.

use rustc_hash::FxHashSet;

use crate::heap::{
    Call, Certainty, Code, Global, Heap, Kinds, Lambda, NodeKind, Operand, Operation, Place,
    RecordKind, Ref, Segment, Value,
};
use crate::runtime::Runtime;

/// The evaluation can store, or might.
pub struct Stores;

pub struct Search<'a, 'h> {
    runtime: &'a Runtime,
    seen: FxHashSet<Value<'h>>,
    /// Code comes before data, as there is less of it and only code can end the search.
    waiting_code: Vec<Value<'h>>,
    waiting_data: Vec<Value<'h>>,
    variables: Vec<Ref<'h, Global<'h>>>,
    /// What may be given a number, a symbol or the like.
    assigned: Vec<Value<'h>>,
    changes: Kinds,
    /// How many were assigned, and what changed, at the last [`Self::accept`].
    accepted: (usize, Kinds),
}

impl<'a, 'h> Search<'a, 'h> {
    pub fn new(runtime: &'a Runtime) -> Self {
        let (seen, waiting_code, waiting_data, variables, assigned) = Default::default();
        let (changes, accepted) = (Kinds::NONE, (0, Kinds::NONE));
        Self { runtime, seen, waiting_code, waiting_data, variables, assigned, changes, accepted }
    }

    /// Adds an object, an operand or a lambda to what [`Self::finish`] will look at.
    pub fn add(&mut self, value: impl Into<Value<'h>>) {
        let value = value.into().shortened();
        if !value.is_plain_datum() && self.seen.insert(value) {
            let is_data = value.as_pair().is_some() || value.is_thunk();
            if is_data { &mut self.waiting_data } else { &mut self.waiting_code }.push(value);
        }
    }

    /// Adds code that is still to run in an activation which exists already.
    pub fn add_code(&mut self, code: Code<'h>, activation: &[Value<'h>]) -> Result<(), Stores> {
        if !self.seen.insert(code.into()) {
            return Ok(());
        }
        self.read(code, &|slot| is_defined(activation, slot))
    }

    /// Adds an assignment in such an activation, whose value is being computed.
    pub fn add_assignment(
        &mut self,
        code: Code<'h>,
        activation: &[Value<'h>],
    ) -> Result<(), Stores> {
        self.note_assignment(&code.kind, &|slot| is_defined(activation, slot))
    }

    /// If `call` is one such as `(vector-set! v i 0)`, which stores no object, adds the change that
    /// it makes. Says whether it is.
    pub fn add_plain_store(&mut self, call: &Call<'h>) -> bool {
        let (Some(operator), Some(stored)) = (call.global(), call.operands.last()) else {
            return false;
        };
        let stores_last = matches!(
            operator.operation(),
            Operation::VectorSet | Operation::SetCar | Operation::SetCdr
        );
        let effects = self.runtime.effects_of(operator.value());
        let is_plain = stores_last && !call.reversed && self.gives_plain_datum(stored.body);
        let Some(effects) = effects.filter(|_| is_plain) else { return false };
        self.changes = self.changes.and(effects.changes);
        true
    }

    /// Looks at all that has been added.
    pub fn finish(&mut self) -> Result<(), Stores> {
        while let Some(value) = self.waiting_code.pop().or_else(|| self.waiting_data.pop()) {
            if let Some(lambda) = value.downcast::<Lambda>() {
                self.read(lambda.body, &|_| false)?;
            } else if let Some(operand) = value.downcast::<Operand>() {
                self.read(operand.body, &|slot| (slot as usize) < operand.captures.len())?;
            } else if let Some(effects) = self.runtime.effects_of(value) {
                if effects.can_store() {
                    return Err(Stores);
                }
                self.changes = self.changes.and(effects.changes);
            } else if value.downcast::<Segment>().is_some() {
                return Err(Stores);
            } else if value.as_record(RecordKind::Environment).is_none() {
                // Only `eval` could get at what an environment holds.
                self.variables.extend(value.downcast::<Global>());
                let operand = value.as_thunk().and_then(|thunk| thunk.operand()).map(Value::from);
                let lambda = value.as_closure().map(|closure| Value::from(closure.lambda()));
                operand.into_iter().chain(lambda).for_each(|code| self.add(code));
                value.for_each_part(|part| self.add(part));
            }
        }
        Ok(())
    }

    /// Notes that what has been looked at so far can be a region.
    pub fn accept(&mut self) {
        self.accepted = (self.assigned.len(), self.changes);
    }

    /// Tells the heap, and each variable that has been seen, what that region changes.
    pub fn publish(&self, heap: Heap<'h>) {
        let (count, changes) = self.accepted;
        let assigned: FxHashSet<_> = self.assigned[..count].iter().collect();
        heap.set_region_changes(changes);
        for variable in self.variables.iter().filter(|it| it.certainty() != Certainty::Forever) {
            let changes = assigned.contains(&Value::from(*variable));
            variable.set_certainty(
                heap,
                if changes { Certainty::ForNow } else { Certainty::ForThisRegion },
            );
        }
    }

    /// `is_older` says of a slot whether its cell may be known to others.
    fn read(&mut self, code: Code<'h>, is_older: &dyn Fn(u32) -> bool) -> Result<(), Stores> {
        let mut waiting = vec![code];
        while let Some(code) = waiting.pop() {
            match &code.get().kind {
                NodeKind::Constant(value) => self.add(*value),
                NodeKind::Variable(Place::Global(global)) => self.add(*global),
                NodeKind::Lambda(lambda) => self.add(*lambda),
                NodeKind::Delay { operand, .. } => self.add(*operand),
                NodeKind::Unbind(_) => return Err(Stores),
                NodeKind::Let { operand, body, .. } => {
                    self.add(*operand);
                    waiting.push(*body);
                }
                NodeKind::Call(call) => {
                    call.operands.iter().for_each(|operand| self.add(*operand));
                    if !self.add_plain_store(call) {
                        waiting.push(call.operator);
                    }
                }
                other => {
                    self.note_assignment(other, is_older)?;
                    waiting.extend(other.parts());
                }
            }
        }
        Ok(())
    }

    fn note_assignment(
        &mut self,
        form: &NodeKind<'h>,
        is_older: &dyn Fn(u32) -> bool,
    ) -> Result<(), Stores> {
        let NodeKind::Assign { defines, place, value } = *form else { return Ok(()) };
        match place {
            Place::Cell { slot, is_assigned: false, .. } if defines && !is_older(slot) => {}
            Place::Cell { slot, .. } if defines && !is_older(slot) => {
                self.changes = self.changes.and(Kinds::VARIABLES);
            }
            _ if !self.gives_plain_datum(value) => return Err(Stores),
            Place::Global(global) if global.value().is_procedure() => return Err(Stores),
            Place::Global(global) => self.assigned.push(global.into()),
            Place::Cell { .. } => self.changes = self.changes.and(Kinds::VARIABLES),
        }
        Ok(())
    }

    fn gives_plain_datum(&self, code: Code<'h>) -> bool {
        match &code.kind {
            NodeKind::Constant(value) => value.is_plain_datum(),
            NodeKind::Call(call) => {
                call.global().is_some_and(|operator| self.runtime.only_calculates(operator.value()))
            }
            _ => false,
        }
    }
}

/// A cell that waits for its definition is left to the collector, which knows who else has it.
fn is_defined(activation: &[Value<'_>], slot: u32) -> bool {
    let cell = activation.get(slot as usize).and_then(|value| value.as_cell());
    cell.is_some_and(|cell| cell.get() != Value::UNASSIGNED)
}
