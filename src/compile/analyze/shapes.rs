//! Recognises the pair procedures by their shape, whatever their names and whoever wrote them.

use crate::compile::expand::core::{Core, ExpressionId, Kind, Procedure, Target, VariableId};
use crate::heap::{Half, Shape};
use crate::options::{Options, Strategy};

pub fn recognize(core: &Core<'_>, procedure: &Procedure<'_>, options: &Options) -> Shape {
    if options.strategy == Strategy::Strict || !procedure.may_make_pairs {
        return Shape::Ordinary;
    }
    constructor(core, procedure).or_else(|| selector(core, procedure)).unwrap_or(Shape::Ordinary)
}

/// `(lambda (x y) (lambda (m) (m x y)))`
fn constructor(core: &Core<'_>, procedure: &Procedure<'_>) -> Option<Shape> {
    let halves = plain_parameters::<2>(procedure)?;
    let dispatch = lambda(core, procedure.body)?;
    let [receiver] = plain_parameters(dispatch)?;
    let (operator, [first, second]) = call(core, dispatch.body)?;
    (operator == receiver && [local(core, first)?, local(core, second)?] == halves)
        .then_some(Shape::Constructor)
}

/// `(lambda (z) (z (lambda (p q) p)))`, or the same with `q`.
fn selector(core: &Core<'_>, procedure: &Procedure<'_>) -> Option<Shape> {
    let [pair] = plain_parameters(procedure)?;
    let (operator, [operand]) = call(core, procedure.body)?;
    let chooser = lambda(core, operand).filter(|_| operator == pair)?;
    let [first, second] = plain_parameters(chooser)?;
    match local(core, chooser.body)? {
        chosen if chosen == first => Some(Shape::Selector(Half::Car)),
        chosen if chosen == second => Some(Shape::Selector(Half::Cdr)),
        _ => None,
    }
}

fn plain_parameters<const N: usize>(procedure: &Procedure<'_>) -> Option<[VariableId; N]> {
    let required = <&[_; N]>::try_from(procedure.required.as_slice()).ok()?;
    let plain = procedure.rest.is_none() && required.iter().all(|p| p.declared.is_none());
    plain.then(|| required.map(|parameter| parameter.variable))
}

/// Looks through a sequence of one expression.
fn kind<'c, 'h>(core: &'c Core<'h>, mut id: ExpressionId) -> &'c Kind<'h> {
    while let Kind::Sequence(expressions) = &core[id].kind
        && let [only] = expressions[..]
    {
        id = only;
    }
    &core[id].kind
}

fn lambda<'c, 'h>(core: &'c Core<'h>, id: ExpressionId) -> Option<&'c Procedure<'h>> {
    match kind(core, id) {
        Kind::Lambda(procedure) => Some(procedure),
        _ => None,
    }
}

fn call<const N: usize>(
    core: &Core<'_>,
    id: ExpressionId,
) -> Option<(VariableId, [ExpressionId; N])> {
    let Kind::Call { operator, operands } = kind(core, id) else { return None };
    Some((local(core, *operator)?, operands.as_slice().try_into().ok()?))
}

fn local(core: &Core<'_>, id: ExpressionId) -> Option<VariableId> {
    match kind(core, id) {
        Kind::Variable(Target::Local(variable)) => Some(*variable),
        _ => None,
    }
}
