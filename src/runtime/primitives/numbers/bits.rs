//! Exact integers as rows of bits, in two's complement.

use dashu_int::IBig;

use crate::base::number::Number;
use crate::fault::Fault;
use crate::runtime::{Answer, Context};

fn exact_integer(c: &Context<'_, '_>, at: usize) -> Result<IBig, Fault> {
    let number = c.number(at)?;
    c.reserve_each(number.bytes(), 2)?;
    match number.into_owned() {
        Number::Integer(integer) => Ok(integer),
        _ => Err(c.complaint("Not an exact integer", c.argument(at))),
    }
}

pub fn flip<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    Ok(c.heap.number((!exact_integer(c, 0)?).into()))
}

pub fn combine<'h>(c: &Context<'_, 'h>, identity: i8, by: fn(IBig, IBig) -> IBig) -> Answer<'h> {
    let mut integers = (0..c.argument_count()).map(|at| exact_integer(c, at));
    let total =
        integers.try_fold(identity.into(), |total, next| next.map(|next| by(total, next)))?;
    Ok(c.heap.number(total.into()))
}

pub fn shift<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let (integer, count) = (exact_integer(c, 0)?, exact_integer(c, 1)?);
    let distance = |count: IBig| usize::try_from(count).unwrap_or(usize::MAX);
    if count < IBig::ZERO || integer.is_zero() {
        let all_bits = 8 * size_of_val(integer.as_sign_words().1);
        return Ok(c.heap.number((integer >> distance(-count).min(all_bits)).into()));
    }
    let count = distance(count);
    c.reserve(count / 4)?;
    Ok(c.heap.number((integer << count).into()))
}
