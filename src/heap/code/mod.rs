//! The executable tree. It is collected like any data, because closures and thunks point into it
//! and it holds their constants. `analyze` builds it and `eval` runs it.
//!
//! Code runs in an *activation*: a run of numbered slots on the value stack. A procedure's holds
//! the procedure, its arguments and its captures; an operand's holds its captures. Bindings made
//! in the body follow.

pub mod certainty;
pub mod global;
pub mod operation;
pub mod point;
pub mod shortcut;

use std::cell::Cell;

use super::collector::Visitor;
use super::object::{Kind, Object};
use super::{Certainty, Entry, Global, Heap, Kinds, Ref, Shortcut, Symbol, Value};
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
    /// One that is not assigned is in a cell because it may be captured before its definition.
    Cell {
        slot: u32,
        name: Symbol<'h>,
        is_assigned: bool,
    },
    Global(Ref<'h, Global<'h>>),
}

pub struct Call<'h> {
    pub operator: Code<'h>,

    /// In the order of their evaluation.
    pub operands: Box<[Ref<'h, Operand<'h>>]>,
    /// Whether that order is right to left.
    pub reversed: bool,
    /// Whether a computed operator waits until after the operands, as it does under `--strict`.
    pub operator_last: bool,
    /// How often compiled code has found here another kind of procedure than it expected.
    pub surprises: Cell<u8>,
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
    pub piling: Cell<Piling>,
    /// The era in which a large pile of its thunks could not be worked out: see [`Heap::mark_stuck`].
    pub stuck_in: Cell<u32>,
    pub entry: Entry,
}

impl<'h> Operand<'h> {
    pub fn new(body: Code<'h>, captures: Box<[u32]>) -> Self {
        let (shortcut, piling, stuck_in, entry) = Default::default();
        Self { body, captures, shortcut, later_reads: 0, piling, stuck_in, entry }
    }
}

/// What has been seen of the thunks of one operand.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub enum Piling {
    #[default]
    Unseen,
    /// They have piled up and been worked out early, so compiled code tries each as it makes it.
    TryAtOnce,
    /// Trying each at once has wasted too much.
    Wasteful,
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
    pub signature: Signature,
    pub selections: Box<[Selection<'h>]>,
    pub shape: Shape,
    pub entry: Entry,
    pub name: Option<Symbol<'h>>,
    /// The parameter list and the list of body expressions, as written.
    pub parameters: Value<'h>,
    pub source: Value<'h>,
    pub span: Span,
}

/// What a call of a procedure needs, as one number that compiled code can test.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Signature(pub u32);

impl Signature {
    /// The low bits say which operands are evaluated at the call. The rest are delayed as usual.
    pub const MOST_OPERANDS: usize = 16;
    /// Above those lies the number of parameters.
    pub const COUNT_SHIFT: u32 = 16;
    /// In place of the number, for a procedure whose arguments are not just handed to its body.
    pub const NO_COUNT: u32 = 0xff;
    pub const IN_LIBRARY: u32 = 1 << 24;
    /// Some parameter is lazy in another way than is usual.
    pub const UNUSUAL: u32 = 1 << 25;

    /// The bits of a procedure that takes `count` operands as the strategy's `passing` says, and which
    /// bits those are. A call from the program into the library needs more than that.
    pub fn usual(count: usize, passing: Passing, is_from_user: bool) -> (u32, u32) {
        let operands = (1 << Self::MOST_OPERANDS) - 1;
        let strict = if passing == Passing::Strict { operands } else { 0 };
        let library = if is_from_user { Self::IN_LIBRARY } else { 0 };
        let compared = operands | Self::NO_COUNT << Self::COUNT_SHIFT | Self::UNUSUAL | library;
        ((count as u32) << Self::COUNT_SHIFT | strict, compared)
    }

    /// `usual` is how the strategy passes an operand.
    pub fn of(lambda: &Lambda<'_>, usual: Passing) -> Self {
        let count = lambda.required.len();
        let is_plain = lambda.rest.is_none() && lambda.shape == Shape::Ordinary;
        let count =
            if is_plain { count.min(Self::NO_COUNT as usize) as u32 } else { Self::NO_COUNT };
        let mut bits = count << Self::COUNT_SHIFT;
        for position in 0..Self::MOST_OPERANDS {
            match lambda.passing(position) {
                Passing::Strict => bits |= 1 << position,
                passing if passing != usual => bits |= Self::UNUSUAL,
                _ => {}
            }
        }
        Self(if lambda.span.is_user() { bits } else { bits | Self::IN_LIBRARY })
    }
}

/// A capture that the body uses only as the operand of one `car` or `cdr` procedure.
#[derive(Clone, Copy)]
pub struct Selection<'h> {
    pub capture: usize,
    pub selector: Ref<'h, Global<'h>>,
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

impl<'h> NodeKind<'h> {
    #[inline(always)]
    pub fn as_call(&self) -> Option<&Call<'h>> {
        if let NodeKind::Call(call) = self { Some(call) } else { None }
    }

    /// Like [`Node::reads`], for what follows the subexpression that the form begins with.
    pub fn reads_after_first(&self) -> u64 {
        match self {
            NodeKind::If { consequent, alternative, .. } => consequent.reads | alternative.reads,
            NodeKind::Or { rest, .. } | NodeKind::Sequence { rest, .. } => rest.reads,
            NodeKind::Bind { body, .. } | NodeKind::Let { body, .. } => body.reads,
            NodeKind::Assign { place, .. } => place.reads(),
            NodeKind::Call(call) => call.operand_reads(),
            _ => u64::MAX,
        }
    }

    /// The code directly inside it, with the bodies of its operands but not of a lambda.
    pub fn parts(&self) -> Vec<Code<'h>> {
        match *self {
            NodeKind::If { test, consequent, alternative } => vec![test, consequent, alternative],
            NodeKind::Or { first, rest }
            | NodeKind::Sequence { first, rest, .. }
            | NodeKind::Bind { value: first, body: rest, .. } => vec![first, rest],
            NodeKind::Assign { value: body, .. }
            | NodeKind::Declare { body, .. }
            | NodeKind::Enclose { body, .. } => vec![body],
            NodeKind::Let { operand, body, .. } => vec![operand.body, body],
            NodeKind::Delay { operand, .. } => vec![operand.body],
            NodeKind::Call(ref call) => std::iter::once(call.operator)
                .chain(call.operands.iter().map(|it| it.body))
                .collect(),
            _ => Vec::new(),
        }
    }
}

impl<'h> Call<'h> {
    /// The operator, if it is a top-level variable.
    pub fn global(&self) -> Option<Ref<'h, Global<'h>>> {
        match self.operator.kind {
            NodeKind::Variable(Place::Global(global)) => Some(global),
            _ => None,
        }
    }

    /// Where the operand stands that is evaluated `index`th.
    #[inline(always)]
    pub fn position(&self, index: usize) -> usize {
        if self.reversed { self.operands.len() - 1 - index } else { index }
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

    /// For how long it is known to keep its value, once it has one.
    #[inline]
    pub fn certainty(self, heap: Heap<'h>) -> Certainty {
        match self {
            Place::Global(global) => global.certainty(),
            Place::Cell { is_assigned: true, .. } => heap.certainty_of(Kinds::VARIABLES),
            // Only a continuation could run its definition again.
            Place::Cell { .. } => heap.certainty_of(Kinds::EARLIER_RESULTS),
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
            Place::Cell { slot: _, name, is_assigned: _ } => visitor.fixed(name.0),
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
                operands,
                reversed: _,
                operator_last: _,
                surprises: _,
            }) => {
                visitor.fixed(*operator);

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
        let Self { body, captures: _, shortcut, later_reads: _, piling: _, stuck_in: _, entry: _ } =
            self;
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
            signature: _,
            selections,
            shape: _,
            entry: _,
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
    }

    fn owned_bytes(&self) -> usize {
        size_of_val(&*self.captures) + size_of_val(&*self.required) + size_of_val(&*self.selections)
    }
}
