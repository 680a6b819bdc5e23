//! The executable tree. It is collected like any data, because closures and thunks point into it
//! and it holds their constants. `analyze` builds it and `eval` runs it.
//!
//! Code runs in an *activation*: a run of numbered slots on the value stack. A procedure's holds
//! the procedure, its arguments and its captures; an operand's holds its captures. Bindings made
//! in the body follow.

use super::mark::Marker;
use super::object::{Kind, Object};
use super::{Global, Operation, Ref, Symbol, Value};
use crate::source::Span;

pub type Code<'h> = Ref<'h, Node<'h>>;

pub struct Node<'h> {
    pub form: Form<'h>,
    pub span: Span,
    /// A bit for each of the first 64 slots that this code reads.
    pub reads: u64,
}

#[repr(u8)]
pub enum Form<'h> {
    Constant(Value<'h>),
    /// A variable that is never assigned, and so lies in its slot.
    Local(u32),
    Variable(Place<'h>),
    Lambda(Ref<'h, Lambda<'h>>),
    If {
        test: Code<'h>,
        consequent: Code<'h>,
        alternative: Code<'h>,
    },
    Or {
        first: Code<'h>,
        rest: Code<'h>,
    },
    Sequence {
        force: bool,
        first: Code<'h>,
        rest: Code<'h>,
    },
    /// `set!`, or `define`, which needs no earlier binding.
    Assign {
        defines: bool,
        place: Place<'h>,
        value: Code<'h>,
    },
    Unbind(Place<'h>),
    /// Evaluates `value` into the next slot.
    Bind {
        force: bool,
        value: Code<'h>,
        body: Code<'h>,
    },
    /// Delays `operand` into the next slot.
    Let {
        passing: Passing,
        operand: Ref<'h, Operand<'h>>,
        body: Code<'h>,
    },
    /// Fills the next slots with cells for definitions that have not run yet.
    Declare {
        count: u32,
        body: Code<'h>,
    },
    /// Moves the variable in `slot` into a cell, because something assigns it.
    Enclose {
        slot: u32,
        body: Code<'h>,
    },
    Call(Call<'h>),
}

/// A variable that can change.
#[derive(Clone, Copy)]
pub enum Place<'h> {
    Cell { slot: u32, name: Symbol },
    Global(Ref<'h, Global>),
}

pub struct Call<'h> {
    pub operator: Code<'h>,
    /// In the order of their evaluation.
    pub operands: Box<[Ref<'h, Operand<'h>>]>,
    /// Whether that order is right to left.
    pub reversed: bool,
    /// Whether a computed operator waits until after the operands, as it does under `--strict`.
    pub operator_last: bool,
    /// The whole call, if it is worth trying in place.
    pub simple: Option<Simple<'h>>,
}

/// An operand expression, with an activation of its own so that it can wait in a thunk.
pub struct Operand<'h> {
    pub body: Code<'h>,
    /// The slots of the enclosing activation that become the first slots of this one.
    pub captures: Box<[u32]>,
    pub shortcut: Shortcut<'h>,
    /// Like [`Node::reads`], for the operands that are evaluated after this one.
    pub later_reads: u64,
}

/// A way to get an operand's value from the enclosing activation, with no thunk and no frame.
#[repr(u8)]
pub enum Shortcut<'h> {
    None,
    Simple(Simple<'h>),
    /// The operand's lambda, capturing straight from the enclosing activation.
    Lambda(Ref<'h, Lambda<'h>>),
}

/// A small expression of variables and built-in operations, which has no effect.
#[repr(u8)]
pub enum Simple<'h> {
    Constant(Value<'h>),
    Local(u32),
    Cell(u32),
    Global(Ref<'h, Global>),
    /// These two hold only as long as the variable's value still does that operation.
    Unary(Operation, Ref<'h, Global>, Box<Simple<'h>>),
    Binary(Operation, Ref<'h, Global>, Box<[Simple<'h>; 2]>),
}

/// How a parameter takes its operand.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Passing {
    Strict,
    Memoized,
    ByName,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Half {
    Car,
    Cdr,
}

/// Whether a lambda is one of the three pair procedures, under whatever name.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Shape {
    Ordinary,
    Constructor,
    Selector(Half),
}

#[derive(Clone)]
pub struct Lambda<'h> {
    pub body: Code<'h>,
    /// The slots of the enclosing activation that a closure copies.
    pub captures: Box<[u32]>,
    pub required: Box<[Passing]>,
    pub rest: Option<Passing>,
    /// How every parameter takes its operand, if they all agree.
    pub uniform: Option<Passing>,
    pub shape: Shape,
    pub name: Option<Symbol>,
    /// The parameter list and the list of body expressions, as written.
    pub parameters: Value<'h>,
    pub source: Value<'h>,
    pub span: Span,
}

impl Lambda<'_> {
    /// How the operand at `position` is passed. A surplus one goes as the last parameter's does.
    #[inline(always)]
    pub fn passing(&self, position: usize) -> Passing {
        let own = || self.required.get(position).copied();
        let surplus = || self.rest.or(self.required.last().copied());
        self.uniform.or_else(own).or_else(surplus).unwrap_or(Passing::Strict)
    }
}

/// A slot's bit in a set of slots read. Those past the 64th have none, and are never cleared.
pub fn slot_bit(slot: u32) -> u64 {
    1u64.checked_shl(slot).unwrap_or(0)
}

pub fn slot_bits(slots: &[u32]) -> u64 {
    slots.iter().fold(0, |set, slot| set | slot_bit(*slot))
}

impl Call<'_> {
    pub fn operand_reads(&self) -> u64 {
        self.operands.first().map_or(0, |first| slot_bits(&first.captures) | first.later_reads)
    }
}

impl Place<'_> {
    pub fn name(self) -> Symbol {
        match self {
            Place::Cell { name, .. } => name,
            Place::Global(global) => global.name,
        }
    }

    pub fn reads(self) -> u64 {
        match self {
            Place::Cell { slot, .. } => slot_bit(slot),
            Place::Global(_) => 0,
        }
    }

    fn trace(&self, marker: &mut Marker) {
        if let Place::Global(global) = self {
            marker.value(*global);
        }
    }
}

impl Simple<'_> {
    /// Recurses, which the small size that `analyze` allows makes safe.
    fn trace(&self, marker: &mut Marker) {
        match self {
            Simple::Constant(value) => marker.value(*value),
            Simple::Local(_) | Simple::Cell(_) => {}
            Simple::Global(global) => marker.value(*global),
            Simple::Unary(_, operator, operand) => {
                marker.value(*operator);
                operand.trace(marker);
            }
            Simple::Binary(_, operator, operands) => {
                marker.value(*operator);
                operands.iter().for_each(|operand| operand.trace(marker));
            }
        }
    }
}

impl<'h> Object<'h> for Node<'h> {
    const KIND: Kind = Kind::Node;
    type Stored = Node<'static>;

    fn trace(&self, marker: &mut Marker) {
        match &self.form {
            Form::Constant(value) => marker.value(*value),
            Form::Local(_) => {}
            Form::Variable(place) | Form::Unbind(place) => place.trace(marker),
            Form::Lambda(lambda) => marker.value(*lambda),
            Form::If { test, consequent, alternative } => {
                marker.values([*test, *consequent, *alternative]);
            }
            Form::Or { first, rest } | Form::Sequence { first, rest, .. } => {
                marker.values([*first, *rest]);
            }
            Form::Assign { place, value, .. } => {
                place.trace(marker);
                marker.value(*value);
            }
            Form::Bind { value, body, .. } => marker.values([*value, *body]),
            Form::Let { operand, body, .. } => {
                marker.value(*operand);
                marker.value(*body);
            }
            Form::Declare { body, .. } | Form::Enclose { body, .. } => marker.value(*body),
            Form::Call(call) => {
                marker.value(call.operator);
                marker.values(call.operands.iter().copied());
                call.simple.iter().for_each(|simple| simple.trace(marker));
            }
        }
    }

    fn owned_bytes(&self) -> usize {
        match &self.form {
            Form::Call(call) => size_of_val(&*call.operands),
            _ => 0,
        }
    }
}

impl<'h> Object<'h> for Operand<'h> {
    const KIND: Kind = Kind::Operand;
    type Stored = Operand<'static>;

    fn trace(&self, marker: &mut Marker) {
        marker.value(self.body);
        match &self.shortcut {
            Shortcut::None => {}
            Shortcut::Simple(simple) => simple.trace(marker),
            Shortcut::Lambda(lambda) => marker.value(*lambda),
        }
    }

    fn owned_bytes(&self) -> usize {
        size_of_val(&*self.captures)
    }
}

impl<'h> Object<'h> for Lambda<'h> {
    const KIND: Kind = Kind::Lambda;
    type Stored = Lambda<'static>;

    fn trace(&self, marker: &mut Marker) {
        marker.values([self.body.into(), self.parameters, self.source]);
    }

    fn owned_bytes(&self) -> usize {
        size_of_val(&*self.captures) + size_of_val(&*self.required)
    }
}
