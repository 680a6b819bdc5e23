//! Finds out whether an evaluation can *store*: change a pair, or put an object into a variable or
//! into anything that is older. It looks at all the code that the evaluation's values lead to.

use rustc_hash::FxHashSet;

use super::results::is_plain_datum;
use crate::heap::{
    Builtin, Code, Global, Lambda, NodeKind, Operand, Operation, Place, Record, RecordKind, Ref,
    Segment, Slot, Value,
};

/// The evaluation can store, or might.
pub struct Stores;

pub struct Effects<'a, 'h> {
    /// Says whether a primitive stores.
    stores: &'a dyn Fn(&Builtin<'h>) -> bool,
    seen: FxHashSet<Value<'h>>,
    /// Code comes before data, as there is less of it and only code can end the search.
    waiting_code: Vec<Value<'h>>,
    waiting_data: Vec<Value<'h>>,
    variables: Vec<Ref<'h, Global<'h>>>,
    /// The variables that may be given a number, a symbol or the like.
    assigned: FxHashSet<Value<'h>>,
}

impl<'a, 'h> Effects<'a, 'h> {
    pub fn new(stores: &'a dyn Fn(&Builtin<'h>) -> bool) -> Self {
        Self {
            stores,
            seen: FxHashSet::default(),
            waiting_code: Vec::new(),
            waiting_data: Vec::new(),
            variables: Vec::new(),
            assigned: FxHashSet::default(),
        }
    }

    /// Adds an object, an operand or a lambda to what [`Self::search`] will look at.
    pub fn add(&mut self, value: impl Into<Value<'h>>) {
        let value = value.into().shortened();
        if !is_plain_datum(value) && self.seen.insert(value) {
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

    pub fn search(&mut self) -> Result<(), Stores> {
        while let Some(value) = self.waiting_code.pop().or_else(|| self.waiting_data.pop()) {
            if let Some(global) = value.downcast::<Global>() {
                self.variables.push(global);
                self.add(global.value());
            } else if let Some(lambda) = value.downcast::<Lambda>() {
                self.read(lambda.body, &|_| false)?;
            } else if let Some(operand) = value.downcast::<Operand>() {
                self.read(operand.body, &|slot| (slot as usize) < operand.captures.len())?;
            } else if value.as_primitive().is_some_and(|primitive| (self.stores)(primitive))
                || value.downcast::<Segment>().is_some()
            {
                return Err(Stores);
            }
            let operand = value.as_thunk().and_then(|thunk| thunk.operand()).map(Value::from);
            let lambda = value.as_closure().map(|closure| Value::from(closure.lambda()));
            operand.into_iter().chain(lambda).for_each(|code| self.add(code));
            parts(value).for_each(|part| self.add(part));
        }
        Ok(())
    }

    /// Tells each variable that has been seen whether it keeps its value.
    pub fn mark_variables(&self) {
        for variable in &self.variables {
            variable.set_steady(!self.assigned.contains(&(*variable).into()));
        }
    }

    /// `is_older` says of a slot whether its cell may be known to others.
    fn read(&mut self, code: Code<'h>, is_older: &dyn Fn(u32) -> bool) -> Result<(), Stores> {
        let mut waiting = vec![code];
        while let Some(code) = waiting.pop() {
            match &code.get().kind {
                NodeKind::Local(_) | NodeKind::Variable(Place::Cell { .. }) => {}
                NodeKind::Constant(value) => self.add(*value),
                NodeKind::Variable(Place::Global(global)) => self.add(*global),
                NodeKind::Lambda(lambda) => self.add(*lambda),
                NodeKind::Delay { operand, .. } => self.add(*operand),
                NodeKind::If { test, consequent, alternative } => {
                    waiting.extend([test, consequent, alternative]);
                }
                NodeKind::Or { first, rest }
                | NodeKind::Sequence { first, rest, .. }
                | NodeKind::Bind { value: first, body: rest, .. } => waiting.extend([first, rest]),
                assignment @ NodeKind::Assign { value, .. } => {
                    self.note_assignment(assignment, is_older)?;
                    waiting.push(*value);
                }
                NodeKind::Unbind(_) => return Err(Stores),
                NodeKind::Let { operand, body, .. } => {
                    self.add(*operand);
                    waiting.push(*body);
                }
                NodeKind::Declare { body, .. } | NodeKind::Enclose { body, .. } => {
                    waiting.push(*body)
                }
                NodeKind::Call(call) => {
                    call.operands.iter().for_each(|operand| self.add(*operand));
                    waiting.push(call.operator);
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
            Place::Cell { slot, .. } if defines && !is_older(slot) => {}
            _ if !gives_plain_datum(value) => return Err(Stores),
            Place::Global(global) if global.operation() != Operation::None => return Err(Stores),
            Place::Global(global) => drop(self.assigned.insert(global.into())),
            Place::Cell { .. } => {}
        }
        Ok(())
    }
}

/// A cell that waits for its definition is left to the collector, which knows who else has it.
fn is_defined(activation: &[Value<'_>], slot: u32) -> bool {
    let cell = activation.get(slot as usize).and_then(|value| value.as_cell());
    cell.is_some_and(|cell| cell.get() != Value::UNASSIGNED)
}

fn gives_plain_datum(code: Code<'_>) -> bool {
    match &code.kind {
        NodeKind::Constant(value) => is_plain_datum(*value),
        NodeKind::Call(call) => call.operation().keeps_nothing(),
        _ => false,
    }
}

/// The values inside an object, as far as a program can get at them without `eval`.
pub fn parts(value: Value<'_>) -> impl Iterator<Item = Value<'_>> {
    let slots = match (value.as_thunk(), value.as_closure(), value.downcast::<Record>()) {
        (Some(thunk), _, _) => thunk.live_slots(),
        (_, Some(closure), _) => closure.captures(),
        (_, _, Some(record)) if record.kind != RecordKind::Environment => &record.get().slots[..],
        _ => value.as_cell().map_or(&[][..], std::slice::from_ref),
    };
    let halves = value.as_pair().into_iter().flat_map(|pair| [pair.cdr(), pair.car()]);
    slots.iter().map(Slot::get).chain(halves)
}
