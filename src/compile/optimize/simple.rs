//! Finds the expressions that are small and pure enough for the evaluator to try in place.

use crate::base::source::Span;
use crate::compile::expand::core::{Core, ExpressionId, Kind, Target, VariableId};
use crate::compile::optimize::in_place::specialize;
use crate::heap::{Global, Operation, Ref, Shortcut, Simple};

/// The most parts that a simple expression has. This bounds the native recursion over one, and
/// the work that is lost when an attempt at one fails.
const MOST_PARTS: u32 = 16;

/// `local` says where a local variable is to be found.
pub fn shortcut<'h>(
    core: &Core<'h>,
    id: ExpressionId,
    local: &dyn Fn(VariableId) -> Shortcut<'h>,
) -> Shortcut<'h> {
    Finder { core, local }.shortcut_within(id, &mut { MOST_PARTS }).unwrap_or(Shortcut::None)
}

struct Finder<'a, 'h> {
    core: &'a Core<'h>,
    local: &'a dyn Fn(VariableId) -> Shortcut<'h>,
}

impl<'h> Finder<'_, 'h> {
    fn shortcut_within(&self, id: ExpressionId, parts: &mut u32) -> Option<Shortcut<'h>> {
        *parts = parts.checked_sub(1)?;
        match &self.core[id].kind {
            Kind::Constant(value) => Some(Shortcut::Constant(*value)),
            Kind::Variable(Target::Global(global)) => Some(Shortcut::Global(*global)),
            Kind::Variable(Target::Local(variable)) => Some((self.local)(*variable)),
            Kind::Call { operator, operands } => match self.core[*operator].kind {
                Kind::Variable(Target::Global(global)) => self.simple_call(global, operands, parts),
                _ => None,
            },
            _ => None,
        }
    }

    fn simple_call(
        &self,
        operator: Ref<'h, Global<'h>>,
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
