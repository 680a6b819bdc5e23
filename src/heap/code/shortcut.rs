//! The part of the executable tree that runs with no frame: variables, constants, conditionals, and
//! calls of built-in operations and small procedures. None of it has an effect, so an attempt can
//! always be given up.

use crate::base::source::Span;
use crate::heap::collector::Visitor;
use crate::heap::{Global, Heap, Lambda, Operation, Ref, Value};

/// A way to get an expression's value straight from the activation. The tags lie far apart, so
/// that telling the common ones takes two comparisons and no jump through a table.
#[repr(u8)]
pub enum Shortcut<'h> {
    None,
    Constant(Value<'h>),
    Call(Box<Simple<'h>>) = 50,
    Local(u32) = 100,
    /// With how long it is known to keep a value, once it has one.
    Cell(u32, Outcome),
    Global(Ref<'h, Global<'h>>),
    Lambda(Ref<'h, Lambda<'h>>),
    Choice(Box<Choice<'h>>),
    Application(Box<Application<'h>>) = 150,
}

/// A call that holds only as long as the operator's value still does the same operation.
pub struct Simple<'h> {
    /// Code that is specialised for the operation.
    pub run: Run,
    pub operator: Ref<'h, Global<'h>>,
    pub operation: Operation,
    /// For [`Operation::Field`], which field.
    pub field: u32,
    /// The second is `None` in a call with one operand.
    pub operands: [Shortcut<'h>; 2],
    /// Which local variable each operand reads, where `run` is specialised for that.
    pub slots: [u32; 2],
    /// Whether it is a test that a conditional does itself, such as `(null? items)`.
    pub is_quick_test: bool,
    pub spans: [Span; 2],
}

/// A conditional.
pub struct Choice<'h> {
    /// The test, the consequent and the alternative.
    pub parts: [Shortcut<'h>; 3],
    /// Whether a true test is its own value, as in `or`.
    pub gives_test: bool,
}

/// A call that holds if the operator's value turns out to be a small procedure or an operation.
pub struct Application<'h> {
    /// Code that is specialised for the sorts of its operator and its operands.
    pub run: Apply,
    /// A variable.
    pub operator: Shortcut<'h>,
    pub operands: Box<[Shortcut<'h>]>,
    pub heaviest: Weight,
    /// The most certain outcome that an attempt may have.
    pub certainty: Outcome,
    /// Those of the operands, and last that of the whole call.
    pub spans: Box<[Span]>,
}

/// The number of parts in a procedure's body and in all that it calls, if that is a shortcut.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Weight(pub u8);

impl Weight {
    /// Also that of a procedure which only makes a closure.
    pub const ANY_SMALL: Self = Self(u8::MAX - 1);
    pub const LARGE: Self = Self(u8::MAX);
}

pub type Run = for<'h> fn(Heap<'h>, &Simple<'h>, &[Value<'h>]) -> Attempt<'h>;
pub type Apply = for<'h> fn(Heap<'h>, &Application<'h>, &[Value<'h>]) -> Attempt<'h>;

#[derive(Clone, Copy)]
pub struct Attempt<'h> {
    pub outcome: Outcome,
    pub value: Value<'h>,
}

impl<'h> Attempt<'h> {
    pub const FAILED: Self = Self { outcome: Outcome::Failed, value: Value::FALSE };

    #[inline(always)]
    pub fn succeeded(self) -> bool {
        self.outcome < Outcome::Blocked
    }

    #[inline(always)]
    pub fn actual_value(self) -> Option<Value<'h>> {
        (self.succeeded() && !self.value.is_thunk()).then_some(self.value)
    }

    pub fn is_blocked(self) -> bool {
        matches!(self.outcome, Outcome::Blocked | Outcome::BlockedIfSteady)
    }
}

/// The two low bits say how certain all that was read is, and the third that there is no value yet.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
#[repr(u8)]
pub enum Outcome {
    /// The value, perhaps a thunk, that the expression has now and at any later time.
    Stable = 0b000,
    /// The value that it has now, and until the end of the present region, if there is one.
    Steady = 0b001,
    /// The value that it has now.
    Current = 0b011,
    /// The value is a thunk that must be forced first. All that was read so far is stable, so
    /// forcing it and trying again is just what the plain rules would do.
    Blocked = 0b100,
    /// The same, where what was read is only steady.
    BlockedIfSteady = 0b101,
    /// Only the plain rules can say.
    Failed = 0b111,
}

impl Outcome {
    /// The outcome of an attempt that is made of two parts.
    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        // SAFETY: the second bit is never set without the first, and each such number is an outcome.
        unsafe { std::mem::transmute::<u8, Self>(self as u8 | other as u8) }
    }

    /// What becomes of an attempt that has got this far, when it needs the value of a thunk.
    #[inline(always)]
    pub fn blocked(self) -> Self {
        self.and(Self::Blocked)
    }
}

impl<'h> Shortcut<'h> {
    /// The shortcuts inside it, but for an operator.
    pub fn operands(&self) -> &[Self] {
        match self {
            Shortcut::Call(call) => &call.operands,
            Shortcut::Choice(choice) => &choice.parts,
            Shortcut::Application(call) => &call.operands,
            _ => &[],
        }
    }

    /// Recurses, which the small size that the optimiser allows makes safe.
    pub(in crate::heap) fn trace(&mut self, visitor: &mut impl Visitor<'h>) {
        match self {
            Shortcut::None | Shortcut::Local(_) | Shortcut::Cell(..) => {}
            Shortcut::Constant(value) => visitor.field(value),
            Shortcut::Global(global) => visitor.fixed(*global),
            Shortcut::Lambda(lambda) => visitor.fixed(*lambda),
            Shortcut::Call(call) => {
                let Simple {
                    run: _,
                    operator,
                    operation: _,
                    field: _,
                    operands,
                    slots: _,
                    is_quick_test: _,
                    spans,
                } = &mut **call;
                visitor.fixed(*operator);
                operands.iter_mut().for_each(|operand| operand.trace(visitor));
                spans.iter().for_each(|span| visitor.span(*span));
            }
            Shortcut::Choice(choice) => {
                let Choice { parts, gives_test: _ } = &mut **choice;
                parts.iter_mut().for_each(|part| part.trace(visitor));
            }
            Shortcut::Application(call) => {
                let Application { run: _, operator, operands, heaviest: _, certainty: _, spans } =
                    &mut **call;
                spans.iter().for_each(|span| visitor.span(*span));
                operator.trace(visitor);
                operands.iter_mut().for_each(|operand| operand.trace(visitor));
            }
        }
    }

    pub(in crate::heap) fn owned_bytes(&self) -> usize {
        let own = match self {
            Shortcut::Call(_) => size_of::<Simple>(),
            Shortcut::Choice(_) => size_of::<Choice>(),
            Shortcut::Application(call) => {
                size_of::<Application>() + size_of_val(&*call.operands) + size_of_val(&*call.spans)
            }
            _ => return 0,
        };
        own + self.operands().iter().map(Self::owned_bytes).sum::<usize>()
    }
}
