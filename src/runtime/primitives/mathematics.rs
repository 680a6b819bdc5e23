//! Powers, logarithms, trigonometry and chance.

use super::arithmetic::make_room;
use super::numbers::{apply, apply_to_both};
use crate::base::number::{HUGE_BYTES, Number};
use crate::heap::Operation;
use crate::heap::RecordKind;
use crate::runtime::effects::{CALCULATES, USES_WORLD};
use crate::runtime::{Answer, Context, Primitive};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain("(sqrt x)", "The square root, exact if it can be.", CALCULATES, |c| {
        apply(c, Number::sqrt)
    })
    .inline(Operation::SquareRoot),
    Primitive::plain(
        "(exact-integer-sqrt n)",
        "Two values: the whole square root, and what is left over.",
        CALCULATES,
        whole_root,
    ),
    Primitive::plain(
        "(expt base power)",
        "base raised to power, exact if it can be.",
        CALCULATES,
        expt,
    )
    .inline(Operation::Power),
    Primitive::plain("(exp x)", "e raised to x.", CALCULATES, |c| apply(c, Number::exp))
        .inline(Operation::Exponential),
    Primitive::plain(
        "(log x [base])",
        "The logarithm of x, natural unless base is given.",
        CALCULATES,
        log,
    ),
    Primitive::plain("(sin x)", "The sine of x radians.", CALCULATES, |c| apply(c, Number::sin))
        .inline(Operation::Sine),
    Primitive::plain("(cos x)", "The cosine of x radians.", CALCULATES, |c| apply(c, Number::cos))
        .inline(Operation::Cosine),
    Primitive::plain("(tan x)", "The tangent of x radians.", CALCULATES, |c| apply(c, Number::tan)),
    Primitive::plain("(asin x)", "The angle whose sine is x.", CALCULATES, |c| {
        apply(c, Number::asin)
    }),
    Primitive::plain("(acos x)", "The angle whose cosine is x.", CALCULATES, |c| {
        apply(c, Number::acos)
    }),
    Primitive::plain(
        "(atan y [x])",
        "The angle whose tangent is y, or the angle of the point (x, y).",
        CALCULATES,
        atan,
    ),
    Primitive::plain(
        "(random bound)",
        "A number from zero to just below bound, exact if bound is.",
        USES_WORLD,
        random,
    ),
];

fn atan<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    if c.argument_count() == 1 {
        return apply(c, Number::atan);
    }
    let (y, x) = (c.real(0)?, c.real(1)?);
    make_room(c, &y, &x)?;
    apply_to_both(c, [&y, &x], |y, x| Ok(y.atan2(x)))
}

fn log<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    match c.argument_count() {
        1 => apply(c, Number::log),
        _ => apply_to_both(
            c,
            [&*c.number_with_room(0)?, &*c.number_with_room(1)?],
            Number::log_in_base,
        ),
    }
}

fn expt<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let (base, power) = (c.number_with_room(0)?, c.number_with_room(1)?);
    let bytes = base.expt_bytes(&power).try_into().unwrap_or(usize::MAX);
    c.reserve_each(bytes, 2)?;
    let is_long = bytes >= HUGE_BYTES || base.is_huge() || power.is_huge();
    let result = c.calculate(is_long, [&base, &power], |[base, power]| base.expt(power))?;
    Ok(c.heap.number(result.map_err(|error| c.number_fault(error, c.argument(0)))?))
}

fn whole_root<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let number = c.typed(0, "Not an exact non-negative integer", |value| {
        value.as_number().filter(|it| matches!(**it, Number::Integer(_)) && !it.is_negative())
    })?;
    let roots = c.calculate(number.is_huge(), [&number], |[n]| n.exact_integer_sqrt())??;
    Ok(c.heap.record(RecordKind::Values, [roots.0, roots.1].map(|part| c.heap.number(part))))
}

fn random<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    match c.number(0)?.random(&mut c.runtime.system.random) {
        Some(number) => Ok(c.heap.number(number)),
        None => Err(c.complaint("Not a positive integer or float", c.argument(0))),
    }
}
