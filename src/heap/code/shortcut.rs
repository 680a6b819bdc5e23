//! Expressions that need no frame: variables, constants, and built-in operations on those. None
//! has an effect, so an attempt at one can always be given up.

use crate::heap::collector::Visitor;
use crate::heap::{Global, Kinds, Lambda, Operation, Place, Ref, Value};

/// A way to get an expression's value straight from the activation.
#[derive(Default)]
#[repr(u8)]
pub enum Shortcut<'h> {
    #[default]
    None,
    Constant(Value<'h>),
    Local(u32),
    Variable(Place<'h>),
    Lambda(Ref<'h, Lambda<'h>>),
    Call(Box<Simple<'h>>),
}

/// A call that holds only as long as the operator's value still does the same operation.
pub struct Simple<'h> {
    pub operator: Ref<'h, Global<'h>>,
    pub operation: Operation,
    pub reads: Kinds,
    /// The second is `None` in a call with one operand.
    pub operands: [Shortcut<'h>; 2],
}

impl<'h> Shortcut<'h> {
    /// Recurses, which the small size that the optimiser allows makes safe.
    pub(in crate::heap) fn trace(&mut self, visitor: &mut impl Visitor<'h>) {
        match self {
            Shortcut::None | Shortcut::Local(_) => {}
            Shortcut::Constant(value) => visitor.field(value),
            Shortcut::Variable(place) => place.trace(visitor),
            Shortcut::Lambda(lambda) => visitor.fixed(*lambda),
            Shortcut::Call(call) => {
                let Simple { operator, operation: _, reads: _, operands } = &mut **call;
                visitor.fixed(*operator);
                operands.iter_mut().for_each(|operand| operand.trace(visitor));
            }
        }
    }

    pub(in crate::heap) fn owned_bytes(&self) -> usize {
        let Shortcut::Call(call) = self else { return 0 };
        size_of::<Simple>() + call.operands.iter().map(Self::owned_bytes).sum::<usize>()
    }
}
