//! Ways round a frame or a thunk that no program can tell from the plain rules. Each gives `None`
//! when in doubt, having done nothing, and the plain rule takes over.

use super::expressions::cell_contents;
use super::operations::{binary, unary};
use super::{Machine, Next};
use crate::heap::{
    Call, Code, Form, Global, Heap, Operand, Operation, Passing, Shortcut, Simple, Value,
};

impl<'h, const PLAIN: bool> Machine<'_, 'h, PLAIN> {
    /// The value of `exp` if it can be had with no frame, or else the step that evaluates it.
    #[inline(always)]
    pub(super) fn eval_in_place(&self, exp: Code<'h>) -> Next<'h> {
        if PLAIN {
            return Next::Eval(exp);
        }
        match &exp.get().form {
            Form::Call(call) => self.call_in_place(call).map_or(Next::Apply(exp), Next::Return),
            Form::Variable(place) => {
                present(self.contents(*place)).map_or(Next::Eval(exp), Next::Return)
            }
            Form::Local(slot) => Next::Return(self.local(*slot).shortened()),
            Form::Constant(value) => Next::Return(*value),
            _ => Next::Eval(exp),
        }
    }

    #[inline(always)]
    pub(super) fn call_in_place(&self, call: &Call<'h>) -> Option<Value<'h>> {
        let simple = call.simple.as_ref().filter(|_| !PLAIN)?;
        compute::<false>(self.heap, simple, self.activation())
    }

    /// The value of an operand that is due now. It may be a thunk.
    #[inline(always)]
    pub(super) fn operand_in_place(&self, operand: &Operand<'h>) -> Option<Value<'h>> {
        match &operand.shortcut {
            _ if PLAIN => None,
            Shortcut::None => None,
            Shortcut::Simple(simple) => compute::<false>(self.heap, simple, self.activation()),
            Shortcut::Lambda(lambda) => Some(self.heap.closure(*lambda, self.activation())),
        }
    }

    /// A primitive's common cases, with no trip through its table entry.
    #[inline(always)]
    pub(super) fn primitive_in_place(
        &self,
        operation: Operation,
        start: usize,
    ) -> Option<Value<'h>> {
        match self.control.values[start + 1..] {
            _ if PLAIN => None,
            [only] => unary(self.heap, operation, only),
            [left, right] => binary(self.heap, operation, left, right),
            _ => None,
        }
    }

    /// What a thunk for `operand` is sure to give, whenever it is forced.
    #[inline(always)]
    pub(super) fn skip_thunk(&self, operand: &Operand<'h>, passing: Passing) -> Option<Value<'h>> {
        match &operand.shortcut {
            _ if PLAIN => None,
            Shortcut::None => None,
            Shortcut::Simple(simple) => {
                let value = compute::<true>(self.heap, simple, self.activation())?;
                // A memoizing parameter must not be handed a thunk that runs at every use.
                let reruns = value.as_thunk().is_some_and(|thunk| thunk.is_by_name());
                (!reruns || passing == Passing::ByName).then_some(value)
            }
            // By name, each use makes a procedure of its own, and `eq?` could tell.
            Shortcut::Lambda(_) if passing == Passing::ByName => None,
            Shortcut::Lambda(lambda) => Some(self.heap.closure(*lambda, self.activation())),
        }
    }
}

/// Computes a simple expression, if nothing needs forcing and nothing goes wrong. `EARLY` means
/// ahead of its turn, when it may read only what cannot change in between.
#[inline(always)]
fn compute<'h, const EARLY: bool>(
    heap: Heap<'h>,
    simple: &Simple<'h>,
    activation: &[Value<'h>],
) -> Option<Value<'h>> {
    match simple {
        Simple::Local(slot) => Some(activation.get(*slot as usize)?.shortened()),
        Simple::Constant(value) => Some(*value),
        _ => compute_compound::<EARLY>(heap, simple, activation),
    }
}

#[inline(never)]
fn compute_compound<'h, const EARLY: bool>(
    heap: Heap<'h>,
    simple: &Simple<'h>,
    activation: &[Value<'h>],
) -> Option<Value<'h>> {
    let actual = |simple| compute::<EARLY>(heap, simple, activation).filter(|it| !it.is_thunk());
    match simple {
        Simple::Unary(operation, operator, operand) if holds::<EARLY>(*operation, operator) => {
            unary(heap, *operation, actual(operand)?)
        }
        Simple::Binary(operation, operator, operands) if holds::<EARLY>(*operation, operator) => {
            binary(heap, *operation, actual(&operands[0])?, actual(&operands[1])?)
        }
        Simple::Cell(slot) if !EARLY => present(cell_contents(*activation.get(*slot as usize)?)),
        Simple::Global(global) if !EARLY || global.is_settled() => present(global.get().get()),
        _ => None,
    }
}

/// Whether calling `operator` still means `operation`, and may be done now.
#[inline(always)]
fn holds<const EARLY: bool>(operation: Operation, operator: &Global) -> bool {
    operation == if EARLY { operator.early_operation() } else { operator.operation() }
}

#[inline(always)]
fn present(contents: Value<'_>) -> Option<Value<'_>> {
    (!contents.is_missing()).then(|| contents.shortened())
}
