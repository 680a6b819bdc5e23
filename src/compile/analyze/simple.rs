//! Finds the expressions that are small and pure enough for the evaluator to try in place.

use super::Analyzer;
use crate::base::source::Span;
use crate::compile::expand::core::{ExpressionId, Kind, Target};
use crate::compile::optimize::in_place::specialize;
use crate::heap::{Global, Operation, Ref, Shortcut, Simple};

/// The most parts that a simple expression has. This bounds the native recursion over one, and
/// the work that is lost when an attempt at one fails.
const MOST_PARTS: u32 = 16;

impl<'h> Analyzer<'_, 'h> {
    pub(super) fn shortcut(&self, id: ExpressionId) -> Shortcut<'h> {
        self.shortcut_within(id, &mut { MOST_PARTS }).unwrap_or(Shortcut::None)
    }

    fn shortcut_within(&self, id: ExpressionId, parts: &mut u32) -> Option<Shortcut<'h>> {
        *parts = parts.checked_sub(1)?;
        match &self.core[id].kind {
            Kind::Constant(value) => Some(Shortcut::Constant(*value)),
            Kind::Variable(Target::Global(global)) => Some(Shortcut::Global(*global)),
            Kind::Variable(Target::Local(variable)) => {
                let slot = self.activation.slot(*variable);
                let in_cell = self.variables.in_cell(*variable);
                Some(if in_cell { Shortcut::Cell(slot) } else { Shortcut::Local(slot) })
            }
            Kind::Call { operator, operands } => match self.core[*operator].kind {
                Kind::Variable(Target::Global(global)) => self.simple_call(global, operands, parts),
                _ => None,
            },
            _ => None,
        }
    }

    fn simple_call(
        &self,
        operator: Ref<'h, Global>,
        operands: &[ExpressionId],
        parts: &mut u32,
    ) -> Option<Shortcut<'h>> {
        let operation = operator.operation();
        let fits = match operation {
            Operation::None => false,
            Operation::Add | Operation::Subtract | Operation::Multiply => operands.len() >= 2,
            _ => operands.len() == if operation.takes_two() { 2 } else { 1 },
        };
        let (first, others) = operands.split_first().filter(|_| fits)?;
        let call = |operands: [Shortcut<'h>; 2], second: Span| {
            let (run, spans) = (specialize(operation, &operands), [self.core[*first].span, second]);
            Shortcut::Call(Box::new(Simple { run, operator, operands, spans }))
        };
        let left = self.shortcut_within(*first, parts)?;
        if others.is_empty() {
            return Some(call([left, Shortcut::None], Span::NONE));
        }
        others.iter().try_fold(left, |left, right| {
            Some(call([left, self.shortcut_within(*right, parts)?], self.core[*right].span))
        })
    }
}
