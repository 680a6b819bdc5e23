//! Finds out whether the value that a frame will give is sure to be a *plain datum*: a number, a
//! string or the like, with no thunk inside. Whoever keeps it keeps nothing else of the evaluation.

use crate::heap::{Call, Code, Lambda, NodeKind, Operand, Place, Ref, Task, Value, Waiting};
use crate::runtime::Runtime;

/// How many expressions to look at. This also bounds the native recursion.
const MOST_EXPRESSIONS: u32 = 200;

/// This is said of the actual value, and holds for as long as no top-level variable is assigned a
/// procedure or an object.
pub fn gives_plain_datum(frame: &Waiting<'_, '_>, runtime: &Runtime) -> bool {
    let mut finder = Finder { runtime, calls: Vec::new(), expressions_left: MOST_EXPRESSIONS };
    finder.value_of_frame(frame) == Known::Plain
}

/// What is known of an actual value.
#[derive(Clone, Copy, PartialEq)]
enum Known<'h> {
    Nothing,
    /// It is a plain datum, if it is ever found.
    Plain,
    /// It is a primitive that gives a plain datum, or never returns.
    Calculation,
    Procedure(Ref<'h, Lambda<'h>>),
}

struct Finder<'a, 'h> {
    runtime: &'a Runtime,
    /// The calls that are being looked into, each as its procedure and its arguments.
    calls: Vec<Vec<Known<'h>>>,
    expressions_left: u32,
}

impl<'h> Finder<'_, 'h> {
    fn value_of_frame(&mut self, frame: &Waiting<'_, 'h>) -> Known<'h> {
        let mut slots: Vec<_> = frame.values().map(|value| self.known(value)).collect();
        match frame.task {
            Task::Eval(exp) => self.value_of(exp, slots),
            Task::Procedure(lambda) => self.value_of(lambda.body, slots),
            Task::Thunk(operand) => self.value_of(operand.body, slots),
            Task::Value(exp) | Task::ActualValue(exp) => match exp.kind {
                NodeKind::If { .. } | NodeKind::Sequence { .. } => self.value_of(exp, slots),
                NodeKind::Bind { body, .. } => {
                    slots.push(Known::Nothing);
                    self.value_of(body, slots)
                }
                _ => Known::Nothing,
            },
            Task::Operand(index, site) => {
                let mut known = slots.split_off(slots.len() - index as usize - 1);
                let Some(call) = site.get().kind.as_call() else { return Known::Nothing };
                let procedure = known.remove(0);
                known.push(Known::Nothing);
                self.value_of_call(procedure, known, call, &slots)
            }
            _ => Known::Nothing,
        }
    }

    fn known(&mut self, value: Value<'h>) -> Known<'h> {
        let value = value.shortened();
        match (value.as_closure(), value.as_thunk().and_then(|thunk| thunk.delayed())) {
            (Some(closure), _) => Known::Procedure(closure.lambda()),
            (_, Some((operand, captures))) => {
                self.value_of(operand.body, vec![Known::Nothing; captures.len()])
            }
            _ if self.runtime.only_calculates(value) => Known::Calculation,
            _ if value.is_missing() => Known::Nothing,
            _ if value.is_plain_datum() => Known::Plain,
            _ => Known::Nothing,
        }
    }

    fn value_of(&mut self, code: Code<'h>, mut slots: Vec<Known<'h>>) -> Known<'h> {
        let Some(left) = self.expressions_left.checked_sub(1) else { return Known::Nothing };
        self.expressions_left = left;
        let rest = match &code.get().kind {
            NodeKind::Constant(value) if value.is_plain_datum() => return Known::Plain,
            NodeKind::Constant(value) => return self.known(*value),
            NodeKind::Local(slot) => return slot_of(&slots, *slot),
            NodeKind::Variable(Place::Global(global)) => return self.known(global.value()),
            NodeKind::Lambda(lambda) => return Known::Procedure(*lambda),
            NodeKind::Assign { .. } | NodeKind::Unbind(_) => return Known::Plain,
            NodeKind::Variable(Place::Cell { .. }) | NodeKind::Delay { .. } => {
                return Known::Nothing;
            }
            NodeKind::Call(call) => {
                let procedure = self.value_of(call.operator, slots.clone());
                return self.value_of_call(procedure, Vec::new(), call, &slots);
            }
            NodeKind::If { consequent: one, alternative: other, .. }
            | NodeKind::Or { first: one, rest: other } => {
                let is_plain = self.value_of(*one, slots.clone()) == Known::Plain
                    && self.value_of(*other, slots) == Known::Plain;
                return if is_plain { Known::Plain } else { Known::Nothing };
            }
            NodeKind::Sequence { rest, .. } | NodeKind::Enclose { body: rest, .. } => rest,
            NodeKind::Bind { value, body, .. } => {
                slots.push(self.value_of(*value, slots.clone()));
                body
            }
            NodeKind::Let { operand, body, .. } => {
                slots.push(self.value_of_operand(operand, &slots));
                body
            }
            NodeKind::Declare { count, body } => {
                slots.extend((0..*count).map(|_| Known::Nothing));
                body
            }
        };
        self.value_of(*rest, slots)
    }

    fn value_of_operand(&mut self, operand: &Operand<'h>, slots: &[Known<'h>]) -> Known<'h> {
        let captured = operand.captures.iter().map(|slot| slot_of(slots, *slot));
        self.value_of(operand.body, captured.collect())
    }

    /// `done` are the arguments that have been evaluated already.
    fn value_of_call(
        &mut self,
        procedure: Known<'h>,
        done: Vec<Known<'h>>,
        call: &Call<'h>,
        slots: &[Known<'h>],
    ) -> Known<'h> {
        let lambda = match procedure {
            Known::Calculation => return Known::Plain,
            Known::Procedure(lambda) if !call.reversed => lambda,
            _ => return Known::Nothing,
        };
        let mut inner = vec![Known::Procedure(lambda)];
        inner.extend(done.iter().take(lambda.required.len()));
        for operand in call.operands.iter().take(lambda.required.len()).skip(done.len()) {
            inner.push(self.value_of_operand(operand, slots));
        }
        // A loop that comes back to the same call adds no other value.
        if self.calls.contains(&inner) {
            return Known::Plain;
        }
        self.calls.push(inner.clone());
        let unknown = usize::from(lambda.rest.is_some()) + lambda.captures.len();
        inner.resize(1 + lambda.required.len() + unknown, Known::Nothing);
        let value = self.value_of(lambda.body, inner);
        self.calls.pop();
        if value == Known::Plain { value } else { Known::Nothing }
    }
}

fn slot_of<'h>(slots: &[Known<'h>], slot: u32) -> Known<'h> {
    slots.get(slot as usize).copied().unwrap_or(Known::Nothing)
}
