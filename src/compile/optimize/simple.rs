//! Finds the expressions that are small and pure enough to be computed with no frame.

use crate::compile::expand::core::{Core, ExpressionId, Kind, Target, VariableId};
use crate::heap::{Kinds, Place, Shortcut, Simple};

/// The most parts that a simple expression has. This bounds the native recursion over one, and
/// the work that is lost when an attempt at one fails.
const MOST_PARTS: u32 = 24;

/// `local` says where a local variable is to be found.
pub fn shortcut<'h>(
    core: &Core<'h>,
    id: ExpressionId,
    local: &dyn Fn(VariableId) -> Shortcut<'h>,
) -> Shortcut<'h> {
    Finder { core, local, parts_left: MOST_PARTS }.find(id).unwrap_or_default()
}

struct Finder<'a, 'h> {
    core: &'a Core<'h>,
    local: &'a dyn Fn(VariableId) -> Shortcut<'h>,
    parts_left: u32,
}

impl<'h> Finder<'_, 'h> {
    fn find(&mut self, id: ExpressionId) -> Option<Shortcut<'h>> {
        self.parts_left = self.parts_left.checked_sub(1)?;
        match &self.core[id].kind {
            Kind::Constant(value) => Some(Shortcut::Constant(*value)),
            Kind::Variable(Target::Global(global)) => {
                Some(Shortcut::Variable(Place::Global(*global)))
            }
            Kind::Variable(Target::Local(variable)) => Some((self.local)(*variable)),
            Kind::Call { operator, operands } => self.call(*operator, operands),
            _ => None,
        }
    }

    fn call(&mut self, operator: ExpressionId, operands: &[ExpressionId]) -> Option<Shortcut<'h>> {
        let Kind::Variable(Target::Global(operator)) = self.core[operator].kind else {
            return None;
        };
        let (operation, reads) = (operator.operation(), Kinds::read_by(operator.value()));
        let count = if operation.folds() { operands.len().min(2) } else { operands.len() };
        let (first, others) = operands.split_first().filter(|_| operation.looks_at(count))?;
        let call =
            |operands| Shortcut::Call(Box::new(Simple { operator, operation, reads, operands }));
        let left = self.find(*first)?;
        if others.is_empty() {
            return Some(call([left, Shortcut::None]));
        }
        others.iter().try_fold(left, |left, right| Some(call([left, self.find(*right)?])))
    }
}
