//! Warnings for code that is right in a strict Scheme, but reads something too late in a lazy one.

use super::core::{Consequent, Core, ExpressionId, Kind, Parameter, Target};
use crate::fault::Fault;
use crate::heap::Passing;
use crate::options::{Options, Strategy};

const CONSTRUCTORS: [&str; 4] = ["cons", "list", "append", "cons*"];
const CLOCKS: [&str; 5] =
    ["runtime", "real-time", "current-time", "current-jiffy", "current-second"];
/// Each selector, with what changes the place that it reads.
const MUTATORS: [(&str, &str); 3] =
    [("car", "set-car!"), ("cdr", "set-cdr!"), ("vector-ref", "vector-set!")];

/// How many expressions one search looks at, so that a huge form takes no quadratic time.
const SEARCHED: usize = 200;

type IsBuiltIn<'a> = &'a dyn Fn(&str) -> bool;

pub fn laziness_warnings(
    core: &Core<'_>,
    options: &Options,
    built_in: IsBuiltIn<'_>,
) -> Vec<Fault> {
    let mut warnings = Vec::new();
    let ids = (0..core.expressions.len() as u32).map(ExpressionId);
    for id in ids.filter(|id| options.strategy != Strategy::Strict && core[*id].span.is_user()) {
        warnings.extend(options.lazy_pairs().then(|| knot(core, id)).flatten());
        match &core[id].kind {
            Kind::Let { bindings, body, .. } => {
                for &(parameter, value) in
                    bindings.iter().filter(|it| it.0.declared != Some(Passing::Strict))
                {
                    let cure =
                        format!("write the name as ({} strict)", core[parameter.variable].name);
                    warnings.extend(late_clock(core, value, &cure));
                    warnings.extend(
                        lost_old_value(core, (parameter, value), *body).map(|it| it.help(cure)),
                    );
                }
            }
            Kind::Call { operator, operands } => {
                let delayed = operands.iter().enumerate().filter(|(at, operand)| {
                    reads_clock(core, **operand).is_some() && delays(core, *operator, *at, built_in)
                });
                let cure = "declare the parameter strict, as in (start-time strict)";
                warnings
                    .extend(delayed.filter_map(|(_, operand)| late_clock(core, *operand, cure)));
            }
            _ => {}
        }
    }
    warnings
}

/// The top-level name that a call starts with, and its operands.
fn call<'c>(core: &'c Core<'_>, id: ExpressionId) -> Option<(&'c str, &'c [ExpressionId])> {
    let Kind::Call { operator, operands } = &core[id].kind else { return None };
    let Kind::Variable(Target::Global(global)) = &core[*operator].kind else { return None };
    Some((global.name.name(), operands))
}

/// Whether the operator is a procedure of the program's that delays this operand, or may become one.
fn delays(
    core: &Core<'_>,
    operator: ExpressionId,
    position: usize,
    built_in: IsBuiltIn<'_>,
) -> bool {
    let Kind::Variable(Target::Global(global)) = core[operator].kind else { return false };
    let lambda = global.value().as_closure().map(|closure| closure.lambda());
    lambda.is_some_and(|it| it.span.is_user() && it.passing(position) != Passing::Strict)
        || global.value().is_missing() && !built_in(global.name.name())
}

fn reads_clock<'c>(core: &'c Core<'_>, id: ExpressionId) -> Option<&'c str> {
    call(core, id).map(|(name, _)| name).filter(|name| CLOCKS.contains(name))
}

fn late_clock(core: &Core<'_>, value: ExpressionId, cure: &str) -> Option<Fault> {
    let name = reads_clock(core, value)?;
    let message =
        format!("This ({name}) is delayed, so it reads the clock only when its value is needed");
    Some(Fault::syntax(message, core[value].span).help(format!("{cure}, or run with --strict")))
}

fn is_same_simple(core: &Core<'_>, a: ExpressionId, b: ExpressionId) -> bool {
    match (&core[a].kind, &core[b].kind, call(core, a), call(core, b)) {
        (Kind::Variable(a), Kind::Variable(b), ..) => a == b,
        (Kind::Constant(a), Kind::Constant(b), ..) => a == b,
        (.., Some((first, [a])), Some((second, [b]))) if first == second => {
            matches!((&core[*a].kind, &core[*b].kind), (Kind::Variable(a), Kind::Variable(b)) if a == b)
        }
        _ => false,
    }
}

/// If `change` assigns the very place that `read` reads, the new value.
fn overwrites(core: &Core<'_>, change: ExpressionId, read: ExpressionId) -> Option<ExpressionId> {
    if let (Kind::Assign(target, value), Kind::Variable(used)) =
        (&core[change].kind, &core[read].kind)
    {
        return (target == used).then_some(*value);
    }
    let ((selector, place), (mutator, operands)) = (call(core, read)?, call(core, change)?);
    let (value, changed) = operands.split_last()?;
    let is_same = changed.len() == place.len()
        && place.iter().zip(changed).all(|(a, b)| is_same_simple(core, *a, *b));
    (MUTATORS.contains(&(selector, mutator)) && is_same).then_some(*value)
}

/// `(set! xs (cons x xs))`, or `(set-cdr! table (cons entry (cdr table)))`.
fn knot(core: &Core<'_>, change: ExpressionId) -> Option<Fault> {
    let value = match &core[change].kind {
        Kind::Assign(_, value) => *value,
        _ => *call(core, change).filter(|(name, _)| name.starts_with("set-c"))?.1.last()?,
    };
    let delayed =
        delayed_parts(core, value).find(|part| overwrites(core, change, *part).is_some())?;
    let name = match core[change].kind {
        Kind::Assign(Target::Local(variable), _) => core[variable].name.to_string(),
        Kind::Assign(Target::Global(global), _) => global.name.to_string(),
        _ => format!("({} ...)", call(core, delayed)?.0),
    };
    let message = format!(
        "This assignment makes a circular list, because the delayed {name} sees the assignment"
    );
    let help = format!(
        "run with --strict-pairs or --strict, or write (define old {name}) first and cons onto old"
    );
    let fault = Fault::syntax(message, core[change].span).help(help);
    Some(fault.label(core[delayed].span, "not read until after the assignment"))
}

/// The expressions that wait inside the list that `value` gives.
fn delayed_parts(core: &Core<'_>, value: ExpressionId) -> impl Iterator<Item = ExpressionId> {
    let mut waiting = vec![(value, false)];
    let parts = std::iter::from_fn(move || {
        let (id, delayed) = waiting.pop()?;
        let mut visit = |id: &ExpressionId| waiting.push((*id, delayed));
        match &core[id].kind {
            Kind::Call { operands, .. }
                if delayed
                    || call(core, id).is_some_and(|(name, _)| CONSTRUCTORS.contains(&name)) =>
            {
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
        Some(delayed.then_some(id))
    });
    parts.take(SEARCHED).flatten()
}

/// `(let ((old a)) (set! a b) (set! b old))`.
fn lost_old_value(
    core: &Core<'_>,
    (kept, read): (Parameter, ExpressionId),
    body: ExpressionId,
) -> Option<Fault> {
    let Kind::Sequence(steps) = &core[body].kind else { return None };
    let uses_it = |step: &ExpressionId| mentions(core, *step, Target::Local(kept.variable));
    let first_use = steps.iter().take(SEARCHED).position(uses_it)?;
    let change = steps[..first_use].iter().find(|step| overwrites(core, **step, read).is_some())?;
    let name = core[kept.variable].name;
    let message =
        format!("{name} will not hold the old value, because a let delays its expressions");
    Some(Fault::syntax(message, core[read].span).label(core[*change].span, "this comes first"))
}

fn mentions<'h>(core: &Core<'h>, id: ExpressionId, variable: Target<'h>) -> bool {
    let mut waiting = vec![id];
    for _ in 0..SEARCHED {
        let Some(id) = waiting.pop() else { return false };
        match &core[id].kind {
            Kind::Variable(used) if *used != variable => {}
            Kind::Constant(_) | Kind::Unbind(_) => {}
            Kind::Assign(_, value) | Kind::Define(_, value) => waiting.push(*value),
            Kind::Call { operator, operands } => {
                waiting.extend(operands.iter().take(SEARCHED).chain([operator]))
            }
            Kind::Sequence(parts) | Kind::And(parts) => waiting.extend(parts.iter().take(SEARCHED)),
            // What is not looked into may use it.
            _ => return true,
        }
    }
    true
}
