//! Making complex numbers, and taking them apart.

use super::arithmetic::make_room;
use super::numbers::apply;
use crate::base::number::Number;
use crate::runtime::effects::CALCULATES;
use crate::runtime::{Answer, Context, Primitive};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain("(make-rectangular x y)", "The number x + yi.", CALCULATES, |c| {
        join(c, Number::rectangular)
    }),
    Primitive::plain(
        "(make-polar length angle)",
        "The number at that distance from zero, and at that angle in radians.",
        CALCULATES,
        |c| join(c, Number::polar),
    ),
    Primitive::plain("(real-part z)", "The x of z = x + yi.", CALCULATES, |c| {
        part(c, Number::real_part)
    }),
    Primitive::plain("(imag-part z)", "The y of z = x + yi.", CALCULATES, |c| {
        part(c, Number::imaginary_part)
    }),
    Primitive::plain(
        "(magnitude z)",
        "The distance of z from zero, exact if it can be.",
        CALCULATES,
        |c| apply(c, Number::abs),
    ),
    Primitive::plain(
        "(angle z)",
        "The direction of z from zero, from -pi to pi.",
        CALCULATES,
        |c| apply(c, Number::angle),
    ),
];

fn join<'h>(c: &Context<'_, 'h>, make: fn(Number, Number) -> Number) -> Answer<'h> {
    let (first, second) = (c.real(0)?, c.real(1)?);
    make_room(c, &first, &second)?;
    Ok(c.heap.number(make(first.into_owned(), second.into_owned())))
}

fn part<'h>(c: &Context<'_, 'h>, select: fn(&Number) -> Number) -> Answer<'h> {
    let number = c.number(0)?;
    c.reserve(number.bytes())?;
    Ok(c.heap.number(select(&number)))
}
