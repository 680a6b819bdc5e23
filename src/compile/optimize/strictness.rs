//! Finds the parameter that a procedure forces before it does anything else. Its operand can be
//! evaluated at the call, with no thunk, because nothing would have happened in between.

use crate::compile::expand::core::{Core, ExpressionId, Kind, Procedure, Target};
use crate::heap::{FirstForced, Operation, Use};

/// How far into the body to look.
const MOST_LEVELS: usize = 8;

/// Follows the subexpressions that are evaluated first, from left to right.
pub fn first_forced<'h>(core: &Core<'h>, procedure: &Procedure<'h>) -> Option<FirstForced<'h>> {
    let mut operators = Vec::new();
    // `None` while the body might return the expression in hand unforced.
    let mut forcer = None;
    let mut id = procedure.body;
    for _ in 0..MOST_LEVELS {
        (id, forcer) = match &core[id].kind {
            Kind::Variable(Target::Local(variable)) if !core[*variable].assigned => {
                let position = procedure.required.iter().position(|p| p.variable == *variable)?;
                let (by, span, operators) = (forcer?, core[id].span, operators.into());
                return Some(FirstForced { position, operators, by, span });
            }
            Kind::Sequence(body) => (body[0], forcer.filter(|_| body.len() == 1)),
            Kind::Cond { clauses, .. } => (clauses.first()?.test, Some(Use::Test)),
            Kind::And(operands) if operands.len() > 1 => (operands[0], Some(Use::Test)),
            Kind::Call { operator, operands } => match core[*operator].kind {
                Kind::Variable(Target::Global(global))
                    if global.operation() != Operation::None
                        && !global.operation().is_from_library() =>
                {
                    let is_constant =
                        |id: &&ExpressionId| matches!(core[**id].kind, Kind::Constant(_));
                    if global.operation().is_selector() && operands.len() != 1 {
                        return None;
                    }
                    operators.push((global.operation(), global));
                    (*operands.iter().find(|id| !is_constant(id))?, Some(Use::Operand))
                }
                _ => (*operator, Some(Use::Operator)),
            },
            _ => return None,
        };
    }
    None
}
