//! The executable tree. It is collected like any data, because closures and thunks point into it
//! and it holds their constants. `analyze` builds it and `eval` runs it.
//!
//! Code runs in an *activation*: a run of numbered slots on the value stack. A procedure's holds
//! the procedure, its arguments and its captures; an operand's holds its captures. Bindings made
//! in the body follow.

pub mod global;
pub mod operation;
pub mod shortcut;

use std::cell::Cell;

use super::collector::Visitor;
use super::object::{Kind, Object};
use super::{Global, Operation, Ref, Shortcut, Symbol, Value, Weight};
use crate::base::source::Span;

pub type Code<'h> = Ref<'h, Node<'h>>;

pub struct Node<'h> {
    pub kind: NodeKind<'h>,
    pub shortcut: Shortcut<'h>,
    pub span: Span,
    /// A bit for each of the first 64 slots that this code reads.
    pub reads: u64,
}

impl<'h> Node<'h> {
    /// The part of it that a thunk blocked, if it waits to be tried again.
    pub fn retried(this: Code<'h>) -> Option<Code<'h>> {
        match this.shortcut {
            Shortcut::Call(_) | Shortcut::Application(_) => Some(this),
            _ => this.kind.first(),
        }
    }

    /// A node with no shortcut, which reads no slot.
    pub fn bare(kind: NodeKind<'h>, span: Span) -> Self {
        Self { kind, shortcut: Shortcut::None, span, reads: 0 }
    }
}

#[repr(u8)]
pub enum NodeKind<'h> {
    Constant(Value<'h>),
    /// A variable that is never assigned, and so lies in its slot.
    Local(u32),
    Variable(Place<'h>),
    Lambda(Ref<'h, Lambda<'h>>),
    /// `delay`, or if it is `chained`, `delay-force`.
    Delay {
        chained: bool,
        operand: Ref<'h, Operand<'h>>,
    },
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
        name: Symbol<'h>,
        force: bool,
        value: Code<'h>,
        body: Code<'h>,
    },
    /// Delays `operand` into the next slot.
    Let {
        name: Symbol<'h>,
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
    Cell { slot: u32, name: Symbol<'h> },
    Global(Ref<'h, Global<'h>>),
}

pub struct Call<'h> {
    pub operator: Code<'h>,
    pub callee: Callee<'h>,
    /// In the order of their evaluation.
    pub operands: Box<[Ref<'h, Operand<'h>>]>,
    /// Whether that order is right to left.
    pub reversed: bool,
    /// Whether a computed operator waits until after the operands, as it does under `--strict`.
    pub operator_last: bool,
    /// Whether `eval` begins with the node's shortcut.
    pub is_tried_in_place: bool,
    /// The number of operands if each is of the very simplest kind, and otherwise 0.
    pub quick_operands: u8,
}

/// A call's operator again, if it is a variable that can be read at once.
#[derive(Clone, Copy, PartialEq)]
pub enum Callee<'h> {
    Global(Ref<'h, Global<'h>>),
    Local(u32),
    Computed,
}

/// An operand expression, with an activation of its own so that it can wait in a thunk.
pub struct Operand<'h> {
    pub body: Code<'h>,
    /// The slots of the enclosing activation that become the first slots of this one.
    pub captures: Box<[u32]>,
    /// Unlike the body's own, this reads the enclosing activation.
    pub shortcut: Shortcut<'h>,
    /// Like [`Node::reads`], for the operands that are evaluated after this one.
    pub later_reads: u64,
    /// How badly looking ahead has done for it lately.
    pub misses: Cell<u8>,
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
    /// The number of parameters, if each is memoized, or if each is strict and the shape is ordinary.
    pub lazy_arity: FixedArity,
    pub strict_arity: FixedArity,
    pub first_forced: Option<FirstForced<'h>>,
    pub selections: Box<[Selection<'h>]>,
    pub shape: Shape,
    /// What a call does in its common cases, if the evaluator knows that without the body.
    pub operation: Cell<Operation>,
    pub weight: Weight,
    pub name: Option<Symbol<'h>>,
    /// The parameter list and the list of body expressions, as written.
    pub parameters: Value<'h>,
    pub source: Value<'h>,
    pub span: Span,
}

/// A number of parameters that take their operands from left to right, or none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FixedArity(u32);

impl FixedArity {
    pub const NONE: Self = Self(u32::MAX);

    pub fn new(count: usize) -> Self {
        u32::try_from(count).map_or(Self::NONE, Self)
    }

    #[inline(always)]
    pub fn is(self, count: usize) -> bool {
        self.0 as usize == count
    }
}

/// The parameter that a body forces before it does anything else.
#[derive(Clone)]
pub struct FirstForced<'h> {
    pub position: usize,
    /// That holds while these variables still do these operations. The last is the innermost.
    pub operators: Box<[(Operation, Ref<'h, Global<'h>>)]>,
    pub by: Use,
    pub span: Span,
}

/// A capture that the body uses only as the operand of one `car` or `cdr` procedure.
#[derive(Clone, Copy)]
pub struct Selection<'h> {
    pub capture: usize,
    pub selector: Ref<'h, Global<'h>>,
}

/// The places that force a value.
#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    Test,
    Operator,
    Operand,
}

impl Lambda<'_> {
    /// Whether the body forces the parameter at `position` before it does anything else.
    #[inline(always)]
    pub fn forces_first(&self, position: usize) -> bool {
        let Some(first) = &self.first_forced else { return false };
        first.position == position
            && match *first.operators {
                [] => true,
                [(was, operator)] => operator.operation() == was,
                [(was, outer), (inner_was, inner)] => {
                    outer.operation() == was && inner.operation() == inner_was
                }
                ref all => all.iter().all(|(was, operator)| operator.operation() == *was),
            }
    }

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

impl<'h> NodeKind<'h> {
    #[inline(always)]
    pub fn as_call(&self) -> Option<&Call<'h>> {
        if let NodeKind::Call(call) = self { Some(call) } else { None }
    }

    /// The subexpression whose value the form waits for.
    pub fn first(&self) -> Option<Code<'h>> {
        match *self {
            NodeKind::If { test: first, .. }
            | NodeKind::Or { first, .. }
            | NodeKind::Sequence { first, .. }
            | NodeKind::Bind { value: first, .. }
            | NodeKind::Assign { value: first, .. }
            | NodeKind::Call(Call { operator: first, .. }) => Some(first),
            _ => None,
        }
    }
}

impl Call<'_> {
    /// What the operator does now, if it is a top-level variable.
    #[inline(always)]
    pub fn operation(&self) -> Operation {
        match self.callee {
            Callee::Global(global) => global.operation(),
            _ => Operation::None,
        }
    }

    pub fn operand_reads(&self) -> u64 {
        self.operands.first().map_or(0, |first| slot_bits(&first.captures) | first.later_reads)
    }
}

impl<'h> Place<'h> {
    pub fn name(self) -> Symbol<'h> {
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

    fn trace(self, visitor: &mut impl Visitor<'h>) {
        match self {
            Place::Cell { slot: _, name } => visitor.fixed(name.0),
            Place::Global(global) => visitor.fixed(global),
        }
    }
}

impl<'h> Object<'h> for Node<'h> {
    const KIND: Kind = Kind::Node;
    type Stored = Node<'static>;

    fn trace(&mut self, visitor: &mut impl Visitor<'h>) {
        let Self { kind, shortcut, span, reads: _ } = self;
        shortcut.trace(visitor);
        visitor.span(*span);
        match kind {
            NodeKind::Constant(value) => visitor.field(value),
            NodeKind::Local(_) => {}
            NodeKind::Variable(place) | NodeKind::Unbind(place) => place.trace(visitor),
            NodeKind::Lambda(lambda) => visitor.fixed(*lambda),
            NodeKind::Delay { chained: _, operand } => visitor.fixed(*operand),
            NodeKind::If { test, consequent, alternative } => {
                visitor.all_fixed([*test, *consequent, *alternative]);
            }
            NodeKind::Or { first, rest } | NodeKind::Sequence { force: _, first, rest } => {
                visitor.all_fixed([*first, *rest]);
            }
            NodeKind::Bind { name, force: _, value, body } => {
                visitor.fixed(name.0);
                visitor.all_fixed([*value, *body]);
            }
            NodeKind::Assign { defines: _, place, value } => {
                place.trace(visitor);
                visitor.fixed(*value);
            }
            NodeKind::Let { name, passing: _, operand, body } => {
                visitor.fixed(name.0);
                visitor.fixed(*operand);
                visitor.fixed(*body);
            }
            NodeKind::Declare { count: _, body } | NodeKind::Enclose { slot: _, body } => {
                visitor.fixed(*body);
            }
            NodeKind::Call(Call {
                operator,
                callee,
                operands,
                reversed: _,
                operator_last: _,
                is_tried_in_place: _,
                quick_operands: _,
            }) => {
                visitor.fixed(*operator);
                if let Callee::Global(global) = callee {
                    visitor.fixed(*global);
                }
                visitor.all_fixed(operands.iter().copied());
            }
        }
    }

    fn owned_bytes(&self) -> usize {
        self.kind.as_call().map_or(0, |call| size_of_val(&*call.operands))
            + self.shortcut.owned_bytes()
    }
}

impl<'h> Object<'h> for Operand<'h> {
    const KIND: Kind = Kind::Operand;
    type Stored = Operand<'static>;

    fn trace(&mut self, visitor: &mut impl Visitor<'h>) {
        let Self { body, captures: _, shortcut, later_reads: _, misses: _ } = self;
        visitor.fixed(*body);
        shortcut.trace(visitor);
    }

    fn owned_bytes(&self) -> usize {
        size_of_val(&*self.captures) + self.shortcut.owned_bytes()
    }
}

impl<'h> Object<'h> for Lambda<'h> {
    const KIND: Kind = Kind::Lambda;
    type Stored = Lambda<'static>;

    fn trace(&mut self, visitor: &mut impl Visitor<'h>) {
        let Self {
            body,
            captures: _,
            required: _,
            rest: _,
            uniform: _,
            lazy_arity: _,
            strict_arity: _,
            first_forced,
            selections,
            shape: _,
            operation: _,
            weight: _,
            name,
            parameters,
            source,
            span,
        } = self;
        visitor.fixed(*body);
        visitor.all_fixed(name.map(|name| name.0));
        visitor.all_fixed(selections.iter().map(|selection| selection.selector));
        visitor.field(parameters);
        visitor.field(source);
        visitor.span(*span);
        if let Some(FirstForced { position: _, operators, by: _, span }) = first_forced {
            visitor.all_fixed(operators.iter().map(|(_, operator)| *operator));
            visitor.span(*span);
        }
    }

    fn owned_bytes(&self) -> usize {
        size_of_val(&*self.captures) + size_of_val(&*self.required) + size_of_val(&*self.selections)
    }
}
