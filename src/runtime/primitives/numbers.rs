//! What kind a number is, and conversions: exactness, rounding and text.

mod bits;

use crate::base::number::{HUGE_BYTES, Number, NumberError, RADIXES};
use crate::fault::Fault;
use crate::heap::{Operation, Value};
use crate::runtime::effects::{CALCULATES, READS_TEXT};
use crate::runtime::{Answer, Context, Primitive};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain("(number? x)", "Whether x is a number.", CALCULATES, |c| {
        Ok(c.argument(0).is_number().into())
    })
    .inline(Operation::IsNumber),
    Primitive::plain("(complex? x)", "Whether x is a number.", CALCULATES, |c| is(c, |_| true)),
    Primitive::plain(
        "(real? x)",
        "Whether x is a number with no imaginary part.",
        CALCULATES,
        |c| is(c, Number::is_real),
    ),
    Primitive::plain("(rational? x)", "Whether x is a finite real number.", CALCULATES, |c| {
        is(c, |x| x.is_real() && x.is_finite())
    }),
    Primitive::plain(
        "(integer? x)",
        "Whether x is a whole number, as 2 and 2.0 are.",
        CALCULATES,
        |c| is(c, Number::is_integer),
    ),
    Primitive::plain(
        "(exact-integer? x)",
        "Whether x is a whole number and exact.",
        CALCULATES,
        |c| is(c, |x| matches!(x, Number::Integer(_))),
    ),
    Primitive::plain(
        "(exact? x)",
        "Whether the number is made of integers or ratios.",
        CALCULATES,
        |c| test(c, Number::is_exact),
    ),
    Primitive::plain("(inexact? x)", "Whether the number is made of floats.", CALCULATES, |c| {
        test(c, |x| !x.is_exact())
    }),
    Primitive::plain(
        "(finite? x)",
        "Whether the number is neither infinite nor NaN.",
        CALCULATES,
        |c| test(c, Number::is_finite),
    ),
    Primitive::plain(
        "(infinite? x)",
        "Whether a part of the number is +inf.0 or -inf.0.",
        CALCULATES,
        |c| test(c, Number::is_infinite),
    ),
    Primitive::plain("(nan? x)", "Whether a part of the number is +nan.0.", CALCULATES, |c| {
        test(c, Number::is_nan)
    }),
    Primitive::plain("(zero? x)", "Whether the number is zero.", CALCULATES, |c| {
        test(c, Number::is_zero)
    })
    .inline(Operation::IsZero),
    Primitive::plain("(positive? x)", "Whether the number is above zero.", CALCULATES, |c| {
        Ok(c.real(0)?.is_positive().into())
    })
    .inline(Operation::IsPositive),
    Primitive::plain("(negative? x)", "Whether the number is below zero.", CALCULATES, |c| {
        Ok(c.real(0)?.is_negative().into())
    })
    .inline(Operation::IsNegative),
    Primitive::plain("(even? n)", "Whether two divides n.", CALCULATES, |c| {
        Ok(c.integer(0)?.is_even()?.into())
    })
    .inline(Operation::IsEven),
    Primitive::plain("(odd? n)", "Whether two does not divide n.", CALCULATES, |c| {
        Ok(c.integer(0)?.is_odd()?.into())
    })
    .inline(Operation::IsOdd),
    Primitive::plain("(exact x)", "The exact number equal to x.", CALCULATES, |c| {
        convert(c, Number::exact)
    })
    .inline(Operation::Exact),
    Primitive::plain("(inexact x)", "The inexact number nearest to x.", CALCULATES, |c| {
        convert(c, |x| Ok(x.inexact()))
    })
    .inline(Operation::Inexact),
    Primitive::plain("(inexact->exact x)", "The same as exact.", CALCULATES, |c| {
        convert(c, Number::exact)
    })
    .inline(Operation::Exact),
    Primitive::plain("(exact->inexact x)", "The same as inexact.", CALCULATES, |c| {
        convert(c, |x| Ok(x.inexact()))
    })
    .inline(Operation::Inexact),
    Primitive::plain(
        "(numerator x)",
        "The top of x as a fraction in lowest terms.",
        CALCULATES,
        |c| convert(c, Number::numerator),
    ),
    Primitive::plain(
        "(denominator x)",
        "The bottom of x as a fraction in lowest terms.",
        CALCULATES,
        |c| convert(c, Number::denominator),
    ),
    Primitive::plain("(floor x)", "x rounded down.", CALCULATES, |c| round(c, Number::floor))
        .inline(Operation::Floor),
    Primitive::plain("(ceiling x)", "x rounded up.", CALCULATES, |c| round(c, Number::ceiling)),
    Primitive::plain("(truncate x)", "x rounded toward zero.", CALCULATES, |c| {
        round(c, Number::truncate)
    }),
    Primitive::plain(
        "(round x)",
        "The whole number nearest to x; a half goes to the even one.",
        CALCULATES,
        |c| round(c, Number::round),
    )
    .inline(Operation::Round),
    Primitive::plain(
        "(rationalize x tolerance)",
        "The simplest fraction within tolerance of x.",
        CALCULATES,
        |c| apply_to_both(c, [&*c.real(0)?, &*c.real(1)?], |x, within| Ok(x.rationalize(within))),
    ),
    Primitive::plain(
        "(number->string x [radix])",
        "The digits of x, in a radix from 2 to 36.",
        CALCULATES,
        to_text,
    ),
    Primitive::plain(
        "(string->number string [radix])",
        "The number that string spells, or #f.",
        READS_TEXT,
        from_text,
    ),
    Primitive::plain("(%bitwise-and n ...)", "The bits that all have.", CALCULATES, |c| {
        bits::combine(c, -1, |a, b| a & b)
    }),
    Primitive::plain("(%bitwise-ior n ...)", "The bits that any has.", CALCULATES, |c| {
        bits::combine(c, 0, |a, b| a | b)
    }),
    Primitive::plain(
        "(%bitwise-xor n ...)",
        "The bits that an odd number have.",
        CALCULATES,
        |c| bits::combine(c, 0, |a, b| a ^ b),
    ),
    Primitive::plain("(%bitwise-not n)", "n with every bit flipped.", CALCULATES, bits::flip),
    Primitive::plain(
        "(%arithmetic-shift n count)",
        "n moved count bits left.",
        CALCULATES,
        bits::shift,
    ),
];

fn is<'h>(c: &Context<'_, 'h>, holds: fn(&Number) -> bool) -> Answer<'h> {
    Ok(c.argument(0).as_number().is_some_and(|number| holds(&number)).into())
}

fn test<'h>(c: &Context<'_, 'h>, holds: fn(&Number) -> bool) -> Answer<'h> {
    Ok(holds(&*c.number(0)?).into())
}

/// Applies `function` to the first argument, which gets the blame if it fails.
pub fn convert<'h>(
    c: &Context<'_, 'h>,
    function: fn(&Number) -> Result<Number, NumberError>,
) -> Answer<'h> {
    let number = c.number_with_room(0)?;
    let result = c.calculate(number.is_huge(), [&number], move |[x]| function(x))?;
    Ok(c.heap.number(result.map_err(|error| c.number_fault(error, c.argument(0)))?))
}

/// Applies a function that has a value for every number.
#[inline]
pub fn apply<'h>(c: &Context<'_, 'h>, function: fn(&Number) -> Number) -> Answer<'h> {
    let number = c.number_with_room(0)?;
    Ok(c.heap.number(c.calculate(number.is_huge(), [&number], move |[x]| function(x))?))
}

fn round<'h>(c: &Context<'_, 'h>, function: fn(&Number) -> Number) -> Answer<'h> {
    c.real(0)?;
    apply(c, function)
}

/// Applies a function of two numbers.
pub fn apply_to_both<'h>(
    c: &Context<'_, 'h>,
    [left, right]: [&Number; 2],
    function: fn(&Number, &Number) -> Result<Number, NumberError>,
) -> Answer<'h> {
    let is_long = left.is_huge() || right.is_huge();
    Ok(c.heap.number(c.calculate(is_long, [left, right], move |[x, y]| function(x, y))??))
}

fn radix(c: &Context<'_, '_>) -> Result<u32, Fault> {
    c.or(1, 10, |c, at| {
        c.typed(at, "Not a radix (2 to 36)", |value| {
            u32::try_from(value.as_fixnum()?).ok().filter(|radix| RADIXES.contains(radix))
        })
    })
}

fn to_text<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let (number, radix) = (c.number(0)?, radix(c)?);
    let digits = number.bytes().saturating_mul(8) / radix.ilog2() as usize;
    c.reserve_each(digits, 1 + size_of::<char>())?;
    Ok(c.heap.text(&c.calculate(number.is_huge(), [&number], move |[x]| x.to_text(radix))?))
}

fn from_text<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let (text, radix) = (c.string(0)?, radix(c)?);
    match c.calculate(text.len() > HUGE_BYTES, [], move |[]| Number::parse(&text, radix))? {
        Ok(Some(number)) => Ok(c.heap.number(number)),
        Err(error @ NumberError::TooLarge) => Err(c.complaint(&error.to_string(), c.argument(0))),
        Ok(None) | Err(_) => Ok(Value::FALSE),
    }
}
