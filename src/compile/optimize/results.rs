//! Finds out whether a form's value is sure to be a *plain datum*: a number, a string or the like,
//! with no thunk inside. A host that keeps such a value keeps nothing else of the evaluation.

use crate::heap::{Call, Code, Global, Lambda, NodeKind, Operand, Place, Ref, Value};

/// How many expressions to look at. This also bounds the native recursion.
const MOST_EXPRESSIONS: u32 = 200;

pub fn is_plain_datum(value: Value<'_>) -> bool {
    !value.is_pointer()
        || value.is_number()
        || value.as_symbol().is_some()
        || value.as_text().is_some()
}

/// This holds for as long as no top-level variable is assigned a procedure or an object.
pub fn gives_plain_datum(form: Code<'_>) -> bool {
    let mut finder = Finder { calls: Vec::new(), expressions_left: MOST_EXPRESSIONS };
    finder.value_of(form, Vec::new()) == Known::Plain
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

struct Finder<'h> {
    /// The calls that are being looked into, each as its procedure and its arguments.
    calls: Vec<Vec<Known<'h>>>,
    expressions_left: u32,
}

impl<'h> Finder<'h> {
    fn value_of(&mut self, code: Code<'h>, mut slots: Vec<Known<'h>>) -> Known<'h> {
        let Some(left) = self.expressions_left.checked_sub(1) else { return Known::Nothing };
        self.expressions_left = left;
        let rest = match &code.get().kind {
            NodeKind::Constant(value) => return known(*value),
            NodeKind::Local(slot) => return slot_of(&slots, *slot),
            NodeKind::Variable(Place::Global(global)) => return known_variable(global),
            NodeKind::Lambda(lambda) => return Known::Procedure(*lambda),
            NodeKind::Assign { .. } | NodeKind::Unbind(_) => return Known::Plain,
            NodeKind::Variable(Place::Cell { .. }) | NodeKind::Delay { .. } => {
                return Known::Nothing;
            }
            NodeKind::Call(call) => return self.value_of_call(call, &slots),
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

    fn value_of_call(&mut self, call: &Call<'h>, slots: &[Known<'h>]) -> Known<'h> {
        let lambda = match self.value_of(call.operator, slots.to_vec()) {
            Known::Calculation => return Known::Plain,
            Known::Procedure(lambda) if !call.reversed => lambda,
            _ => return Known::Nothing,
        };
        let mut inner = vec![Known::Procedure(lambda)];
        for operand in call.operands.iter().take(lambda.required.len()) {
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

fn known_variable<'h>(global: &Global<'h>) -> Known<'h> {
    match global.value() {
        value if value.is_missing() => Known::Nothing,
        value => known(value),
    }
}

fn known(value: Value<'_>) -> Known<'_> {
    match (value.as_primitive(), value.as_closure()) {
        (Some(primitive), _) if primitive.operation.keeps_nothing() => Known::Calculation,
        (Some(primitive), _)
            if ["raise", "display", "write", "newline"].contains(&primitive.name.name()) =>
        {
            Known::Calculation
        }
        (_, Some(closure)) => Known::Procedure(closure.lambda()),
        _ if is_plain_datum(value) => Known::Plain,
        _ => Known::Nothing,
    }
}
