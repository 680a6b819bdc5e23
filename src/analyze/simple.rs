//! Finds the expressions that are small and pure enough for the evaluator to try in place.

use super::Analyzer;
use crate::heap::{Operation, Simple};
use crate::syntax::core::{ExpressionId, Kind, Target};

/// The most parts that a simple expression has. This bounds the native recursion over one, and
/// the work that is lost when an attempt at one fails.
const MOST_PARTS: u32 = 16;

impl<'h> Analyzer<'_, 'h> {
    pub(super) fn simple(&self, id: ExpressionId) -> Option<Simple<'h>> {
        self.simple_within(id, &mut { MOST_PARTS })
    }

    fn simple_within(&self, id: ExpressionId, parts: &mut u32) -> Option<Simple<'h>> {
        *parts = parts.checked_sub(1)?;
        match &self.core[id].kind {
            Kind::Constant(value) => Some(Simple::Constant(*value)),
            Kind::Variable(Target::Global(global)) => Some(Simple::Global(*global)),
            Kind::Variable(Target::Local(variable)) => {
                let slot = self.activation.slot(*variable);
                let in_cell = self.survey.in_cell(*variable);
                Some(if in_cell { Simple::Cell(slot) } else { Simple::Local(slot) })
            }
            Kind::Call { operator, operands } => self.simple_call(*operator, operands, parts),
            _ => None,
        }
    }

    fn simple_call(
        &self,
        operator: ExpressionId,
        operands: &[ExpressionId],
        parts: &mut u32,
    ) -> Option<Simple<'h>> {
        let Kind::Variable(Target::Global(global)) = self.core[operator].kind else { return None };
        let operation = global.operation();
        let folds = matches!(operation, Operation::Add | Operation::Subtract | Operation::Multiply);
        if operation == Operation::None || (operands.len() > 2 && !folds) {
            return None;
        }
        let (first, others) = operands.split_first()?;
        let first = self.simple_within(*first, parts)?;
        if others.is_empty() {
            return Some(Simple::Unary(operation, global, first.into()));
        }
        others.iter().try_fold(first, |left, right| {
            Some(Simple::Binary(
                operation,
                global,
                [left, self.simple_within(*right, parts)?].into(),
            ))
        })
    }
}
