//! Powers, logarithms, trigonometry and chance.

use super::numbers::convert;
use crate::base::number::{Number, NumberError};
use crate::heap::RecordKind;
use crate::runtime::{Answer, Context, Primitive};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain("(sqrt x)", "The square root, exact if it can be.", |c| {
        convert(c, Number::sqrt)
    }),
    Primitive::plain(
        "(exact-integer-sqrt n)",
        "Two values: the whole square root, and what is left over.",
        whole_root,
    ),
    Primitive::plain("(expt base power)", "base raised to power, exact if it can be.", expt),
    Primitive::plain("(exp x)", "e raised to x.", |c| real(c, f64::exp)),
    Primitive::plain("(log x [base])", "The logarithm of x, natural unless base is given.", log),
    Primitive::plain("(sin x)", "The sine of x radians.", |c| real(c, f64::sin)),
    Primitive::plain("(cos x)", "The cosine of x radians.", |c| real(c, f64::cos)),
    Primitive::plain("(tan x)", "The tangent of x radians.", |c| real(c, f64::tan)),
    Primitive::plain("(asin x)", "The angle whose sine is x.", |c| arc(c, f64::asin)),
    Primitive::plain("(acos x)", "The angle whose cosine is x.", |c| arc(c, f64::acos)),
    Primitive::plain(
        "(atan y [x])",
        "The angle whose tangent is y, or the angle of the point (x, y).",
        atan,
    ),
    Primitive::plain(
        "(random bound)",
        "A number from zero to just below bound, exact if bound is.",
        random,
    ),
    Primitive::plain("(make-rectangular x y)", "x, if y is zero: all numbers are real.", on_axis),
    Primitive::plain("(make-polar length angle)", "length, if angle is zero.", on_axis),
    Primitive::plain("(real-part x)", "x itself: all numbers are real.", |c| {
        c.number(0).map(|_| c.argument(0))
    }),
    Primitive::plain("(imag-part x)", "Zero: all numbers are real.", |c| {
        c.number(0).map(|_| 0.into())
    }),
    Primitive::plain("(magnitude x)", "The absolute value of x.", |c| convert(c, |x| Ok(x.abs()))),
    Primitive::plain("(angle x)", "Pi if x is negative, and otherwise zero.", |c| {
        convert(c, |x| Ok(if x.is_negative() { std::f64::consts::PI.into() } else { 0.into() }))
    }),
];

fn real<'h>(c: &Context<'_, 'h>, function: fn(f64) -> f64) -> Answer<'h> {
    Ok(c.heap.float(function(c.number(0)?.to_f64())))
}

fn arc<'h>(c: &Context<'_, 'h>, function: fn(f64) -> f64) -> Answer<'h> {
    convert(c, |ratio| match ratio.to_f64() {
        ratio if ratio.abs() > 1.0 => Err(NumberError::Complex),
        ratio => Ok(function(ratio).into()),
    })
}

fn atan<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    match c.argument_count() {
        1 => real(c, f64::atan),
        _ => Ok(c.heap.float(c.number(0)?.to_f64().atan2(c.number(1)?.to_f64()))),
    }
}

fn log<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let natural = |at| match c.number(at)?.log() {
        Ok(logarithm) => Ok(logarithm.to_f64()),
        Err(error) => Err(c.number_fault(error, c.argument(at))),
    };
    let logarithm = natural(0)?;
    // Dividing would miss the whole answers that people expect in the two usual bases.
    let float = c.number(0)?.to_f64();
    Ok(c.heap.float(match c.optional(1).map(|base| base.as_fixnum()) {
        None => logarithm,
        Some(Some(2)) if float.is_normal() => float.log2(),
        Some(Some(10)) if float.is_normal() => float.log10(),
        Some(_) => logarithm / natural(1)?,
    }))
}

fn expt<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let (base, power) = (c.number(0)?, c.number(1)?);
    c.reserve_each(base.expt_bytes(&power).try_into().unwrap_or(usize::MAX), 2)?;
    convert(c, |base| base.expt(&power))
}

fn whole_root<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let roots = c.typed(0, "Not an exact non-negative integer", |value| {
        value.as_number()?.exact_integer_sqrt().ok()
    })?;
    Ok(c.heap.record(RecordKind::Values, [roots.0, roots.1].map(|part| c.heap.number(part))))
}

fn random<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    match c.number(0)?.random(&mut c.runtime.system.random) {
        Some(number) => Ok(c.heap.number(number)),
        None => Err(c.complaint("Not a positive integer or float", c.argument(0))),
    }
}

/// A number given by two coordinates is real only if the second is zero.
fn on_axis<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    c.number(0)?;
    if c.number(1)?.is_zero() {
        return Ok(c.argument(0));
    }
    Err(c.number_fault(NumberError::Complex, c.argument(1)))
}
