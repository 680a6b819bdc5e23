//! The warning for `(set! xs (cons x xs))`, which ties a knot wherever pairs are lazy.

use super::core::{Consequent, Core, ExpressionId, Kind, Target};
use crate::fault::Fault;

const CONSTRUCTORS: [&str; 4] = ["cons", "list", "append", "cons*"];

pub fn circular_list_warnings(core: &Core<'_>) -> Vec<Fault> {
    let users = core.expressions.iter().filter(|expression| expression.span.is_user());
    let warnings = users.filter_map(|expression| {
        let Kind::Assign(target, value) = expression.kind else { return None };
        let delayed = delayed_use(core, target, value)?;
        let name = match target {
            Target::Local(variable) => core[variable].name,
            Target::Global(global) => global.name,
        };
        let message = format!(
            "This assignment makes a circular list, because the delayed {name} sees the assignment"
        );
        let help = format!(
            "run with --strict-pairs or --strict, or write (define old {name}) first and cons \
             onto old"
        );
        let fault = Fault::syntax(message, expression.span).help(help);
        Some(fault.label(core[delayed].span, "not read until after the assignment"))
    });
    warnings.collect()
}

/// A use of `target` that waits inside the list that `value` gives.
fn delayed_use<'h>(
    core: &Core<'h>,
    target: Target<'h>,
    value: ExpressionId,
) -> Option<ExpressionId> {
    let mut waiting = vec![(value, false)];
    while let Some((id, delayed)) = waiting.pop() {
        let mut visit = |id: &ExpressionId| waiting.push((*id, delayed));
        match &core[id].kind {
            Kind::Variable(used) if delayed && *used == target => return Some(id),
            Kind::Call { operator, operands } if delayed || is_constructor(core, *operator) => {
                waiting.extend(operands.iter().map(|operand| (*operand, true)));
            }
            Kind::Sequence(parts) | Kind::And(parts) => parts.last().into_iter().for_each(visit),
            Kind::Let { body, .. } | Kind::Scope { body, .. } => visit(body),
            Kind::Cond { clauses, otherwise } => {
                visit(otherwise);
                for clause in clauses {
                    match &clause.consequent {
                        Consequent::Test => visit(&clause.test),
                        Consequent::Body(body) | Consequent::Receive(_, body) => visit(body),
                    }
                }
            }
            _ => {}
        }
    }
    None
}

fn is_constructor(core: &Core<'_>, operator: ExpressionId) -> bool {
    matches!(core[operator].kind, Kind::Variable(Target::Global(global))
        if CONSTRUCTORS.contains(&global.name.name()))
}
