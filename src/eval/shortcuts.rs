//! The interpreter's three shortcuts. No program can tell them from the book's rules: each gives
//! up when in doubt, having done nothing. `--no-shortcuts` and the tools turn them off.

use super::Machine;
use crate::heap::{Certainty, Operand, Operation, Passing, Shortcut, Thunk, Value};
use crate::runtime::operations;

impl<'h> Machine<'_, 'h> {
    /// The value of a simple expression that is due now, with no frame. It may be a thunk.
    #[inline(always)]
    pub(super) fn skip_frame(&self, shortcut: &Shortcut<'h>) -> Option<Value<'h>> {
        if !self.takes_shortcuts {
            return None;
        }
        let needed = if self.is_ahead {
            self.control.region().certainty_needed()
        } else {
            Certainty::ForNow
        };
        self.compute(shortcut, needed)
    }

    /// What a thunk for a simple operand is sure to give whenever it is forced.
    #[inline(always)]
    pub(super) fn skip_thunk(&self, operand: &Operand<'h>, passing: Passing) -> Option<Value<'h>> {
        if !self.takes_shortcuts {
            return None;
        }
        let value = self.compute(&operand.shortcut, self.control.region().certainty_needed())?;
        let would_show = match passing {
            // Each use makes a procedure of its own, and `eq?` could tell.
            Passing::ByName => matches!(operand.shortcut, Shortcut::Lambda(_)),
            // A memoizing parameter must not be handed a thunk that runs at every use.
            _ => value.as_thunk().is_some_and(Thunk::is_by_name),
        };
        (!would_show).then_some(value)
    }

    /// The common case of a primitive, on the arguments above `start`.
    #[inline(always)]
    pub(super) fn skip_call(&self, operation: Operation, start: usize) -> Option<Value<'h>> {
        let arguments = &self.control.values[start + 1..];
        self.takes_shortcuts.then(|| operations::carry_out(self.heap, operation, arguments))?
    }

    /// Gives up at a read that is less certain than `needed`.
    #[inline(always)]
    fn compute(&self, shortcut: &Shortcut<'h>, needed: Certainty) -> Option<Value<'h>> {
        match shortcut {
            Shortcut::None => None,
            Shortcut::Local(slot) => Some(self.local(*slot).shortened()),
            Shortcut::Constant(value) => Some(*value),
            Shortcut::Variable(place) => {
                let value = self.contents(*place);
                let is_certain =
                    needed == Certainty::ForNow || place.certainty(self.heap) <= needed;
                (is_certain && !value.is_missing()).then_some(value.shortened())
            }
            _ => self.compute_compound(shortcut, needed),
        }
    }

    fn compute_compound(&self, shortcut: &Shortcut<'h>, needed: Certainty) -> Option<Value<'h>> {
        let call = match shortcut {
            Shortcut::Call(call) if call.operator.operation() == call.operation => call,
            Shortcut::Lambda(lambda) => return Some(self.heap.closure(*lambda, self.activation())),
            _ => return None,
        };
        if needed < Certainty::ForNow
            && call.operator.certainty().max(self.heap.certainty_of(call.reads)) > needed
        {
            return None;
        }
        let [left, right] = &call.operands;
        let left = self.compute(left, needed).filter(|value| !value.is_thunk())?;
        if let Shortcut::None = right {
            return operations::unary(self.heap, call.operation, left);
        }
        let right = self.compute(right, needed).filter(|value| !value.is_thunk())?;
        operations::binary(self.heap, call.operation, left, right)
    }
}
