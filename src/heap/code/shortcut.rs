//! The part of the executable tree that runs with no frame: variables, constants, and small calls
//! of built-in operations on them. None of it has an effect, so an attempt can always be given up.

use crate::base::source::Span;
use crate::heap::collector::Visitor;
use crate::heap::{Global, Heap, Lambda, Ref, Value};

/// A way to get an expression's value straight from the activation.
#[repr(u8)]
pub enum Shortcut<'h> {
    None,
    Local(u32),
    Constant(Value<'h>),
    Call(Box<Simple<'h>>),
    Cell(u32),
    Global(Ref<'h, Global<'h>>),
    Lambda(Ref<'h, Lambda<'h>>),
}

/// A call that holds only as long as the operator's value still does the same operation.
pub struct Simple<'h> {
    /// Code that is specialised for the operation.
    pub run: Run,
    pub operator: Ref<'h, Global<'h>>,
    /// The second is `None` in a call with one operand.
    pub operands: [Shortcut<'h>; 2],
    pub spans: [Span; 2],
}

pub type Run = for<'h> fn(Heap<'h>, &Simple<'h>, &[Value<'h>]) -> Attempt<'h>;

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

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    /// The value, perhaps a thunk, that the expression has now and at any later time.
    Stable,
    /// The value that it has now, and until the end of the present region, if there is one.
    Steady,
    /// The value that it has now.
    Current,
    /// The value is a thunk that must be forced first. All that was read so far is stable, so
    /// forcing it and trying again is just what the plain rules would do.
    Blocked,
    /// The same, where what was read is only steady.
    BlockedIfSteady,
    /// Only the plain rules can say.
    Failed,
}

impl<'h> Shortcut<'h> {
    /// Recurses, which the small size that the optimiser allows makes safe.
    pub(in crate::heap) fn trace(&mut self, visitor: &mut impl Visitor<'h>) {
        match self {
            Shortcut::None | Shortcut::Local(_) | Shortcut::Cell(_) => {}
            Shortcut::Constant(value) => visitor.field(value),
            Shortcut::Global(global) => visitor.fixed(*global),
            Shortcut::Lambda(lambda) => visitor.fixed(*lambda),
            Shortcut::Call(call) => {
                let Simple { run: _, operator, operands, spans } = &mut **call;
                visitor.fixed(*operator);
                operands.iter_mut().for_each(|operand| operand.trace(visitor));
                spans.iter().for_each(|span| visitor.span(*span));
            }
        }
    }

    pub(in crate::heap) fn owned_bytes(&self) -> usize {
        match self {
            Shortcut::Call(call) => {
                size_of::<Simple>() + call.operands.iter().map(Self::owned_bytes).sum::<usize>()
            }
            _ => 0,
        }
    }
}
