//! The four operations, whole division and order.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::arguments::COMPLEX_WORK;
use crate::base::number::{Number, NumberError};
use crate::fault::Fault;
use crate::heap::{Operation, RecordKind};
use crate::runtime::effects::CALCULATES;
use crate::runtime::{Answer, Context, Primitive};

type Outcome = Result<Number, NumberError>;
type Division = fn(&Number, &Number) -> Outcome;

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain("(+ x ...)", "The sum of the numbers.", CALCULATES, |c| {
        fold(c, 0, Cost::OfSum, |x, y| Ok(x.add(y)))
    })
    .inline(Operation::Add),
    Primitive::plain(
        "(- x y ...)",
        "x less the others, or x negated if it is alone.",
        CALCULATES,
        subtract,
    )
    .inline(Operation::Subtract),
    Primitive::plain("(* x ...)", "The product of the numbers.", CALCULATES, |c| {
        fold(c, 1, Cost::OfProduct, |x, y| Ok(x.multiply(y)))
    })
    .inline(Operation::Multiply),
    Primitive::plain(
        "(/ x y ...)",
        "x divided by the others, or 1/x if it is alone.",
        CALCULATES,
        |c| divide(c, Number::divide),
    )
    .inline(Operation::Divide),
    // The evaluator leaves an exact zero beside a float to the primitive, so these share the marks.
    Primitive::plain(
        "(%* x ...)",
        "The product, which is an exact zero if any of the numbers is.",
        CALCULATES,
        |c| {
            fold(c, 1, Cost::OfProduct, |x, y| {
                Ok(if x.is_exact_zero() || y.is_exact_zero() { 0.into() } else { x.multiply(y) })
            })
        },
    )
    .inline(Operation::Multiply),
    Primitive::plain(
        "(%/ x y ...)",
        "x divided by the others, which is an exact zero if x is.",
        CALCULATES,
        |c| {
            divide(c, |x, y| {
                if x.is_exact_zero() && !y.is_exact_zero() { Ok(0.into()) } else { x.divide(y) }
            })
        },
    )
    .inline(Operation::Divide),
    Primitive::plain("(= x y ...)", "Whether the numbers are all equal.", CALCULATES, |c| {
        c.chain(Context::number, |left, right| left.equals(right))
    })
    .inline(Operation::Equal),
    Primitive::plain("(< x y ...)", "Whether the numbers rise.", CALCULATES, |c| {
        compare(c, Ordering::is_lt)
    })
    .inline(Operation::Less),
    Primitive::plain("(> x y ...)", "Whether the numbers fall.", CALCULATES, |c| {
        compare(c, Ordering::is_gt)
    })
    .inline(Operation::Greater),
    Primitive::plain("(<= x y ...)", "Whether the numbers never fall.", CALCULATES, |c| {
        compare(c, Ordering::is_le)
    })
    .inline(Operation::LessOrEqual),
    Primitive::plain("(>= x y ...)", "Whether the numbers never rise.", CALCULATES, |c| {
        compare(c, Ordering::is_ge)
    })
    .inline(Operation::GreaterOrEqual),
    Primitive::plain("(max x y ...)", "The largest number, inexact if any is.", CALCULATES, |c| {
        extreme(c, Ordering::Greater)
    })
    .inline(Operation::Greatest),
    Primitive::plain("(min x y ...)", "The smallest number, inexact if any is.", CALCULATES, |c| {
        extreme(c, Ordering::Less)
    })
    .inline(Operation::Least),
    Primitive::plain("(abs x)", "x without its sign.", CALCULATES, |c| {
        Ok(c.heap.number(c.real(0)?.abs()))
    })
    .inline(Operation::Abs),
    Primitive::plain("(quotient n d)", "n/d, rounded toward zero.", CALCULATES, |c| {
        whole(c, Number::quotient)
    })
    .inline(Operation::Quotient),
    Primitive::plain("(remainder n d)", "What n/d leaves, with the sign of n.", CALCULATES, |c| {
        whole(c, Number::remainder)
    })
    .inline(Operation::Remainder),
    Primitive::plain("(modulo n d)", "What n/d leaves, with the sign of d.", CALCULATES, |c| {
        whole(c, Number::modulo)
    })
    .inline(Operation::Modulo),
    Primitive::plain("(truncate-quotient n d)", "The same as quotient.", CALCULATES, |c| {
        whole(c, Number::quotient)
    })
    .inline(Operation::Quotient),
    Primitive::plain("(truncate-remainder n d)", "The same as remainder.", CALCULATES, |c| {
        whole(c, Number::remainder)
    })
    .inline(Operation::Remainder),
    Primitive::plain("(floor-quotient n d)", "n/d, rounded down.", CALCULATES, |c| {
        whole(c, Number::floor_quotient)
    }),
    Primitive::plain("(floor-remainder n d)", "The same as modulo.", CALCULATES, |c| {
        whole(c, Number::modulo)
    })
    .inline(Operation::Modulo),
    Primitive::plain(
        "(truncate/ n d)",
        "Two values: the quotient and the remainder.",
        CALCULATES,
        |c| both(c, Number::quotient, Number::remainder),
    ),
    Primitive::plain(
        "(floor/ n d)",
        "Two values: n/d rounded down, and the modulo.",
        CALCULATES,
        |c| both(c, Number::floor_quotient, Number::modulo),
    ),
    Primitive::plain("(gcd n ...)", "The greatest common divisor.", CALCULATES, |c| {
        common(c, 0, Number::gcd)
    })
    .inline(Operation::CommonDivisor),
    Primitive::plain("(lcm n ...)", "The least common multiple.", CALCULATES, |c| {
        common(c, 1, Number::lcm)
    }),
    Primitive::plain("(square x)", "x times itself.", CALCULATES, |c| power(c, 2))
        .inline(Operation::Square),
    Primitive::plain("(cube x)", "x times its square.", CALCULATES, |c| power(c, 3)),
    Primitive::plain("(inc x)", "x plus one.", CALCULATES, |c| offset(c, 1))
        .inline(Operation::Increment),
    Primitive::plain("(dec x)", "x minus one.", CALCULATES, |c| offset(c, -1))
        .inline(Operation::Decrement),
    Primitive::plain("(1+ x)", "x plus one.", CALCULATES, |c| offset(c, 1))
        .inline(Operation::Increment),
    Primitive::plain("(-1+ x)", "x minus one.", CALCULATES, |c| offset(c, -1))
        .inline(Operation::Decrement),
    Primitive::plain("(1- x)", "x minus one.", CALCULATES, |c| offset(c, -1))
        .inline(Operation::Decrement),
];

/// Makes sure of room for a result as large as both operands, and for the work on it.
#[inline]
pub fn make_room(c: &Context<'_, '_>, left: &Number, right: &Number) -> Result<(), Fault> {
    match left.bytes() + right.bytes() {
        0 => Ok(()),
        bytes if left.is_real() && right.is_real() => c.reserve_each(bytes, 2),
        bytes => c.reserve_each(bytes, COMPLEX_WORK),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Cost {
    OfSum,
    OfProduct,
}

impl Cost {
    #[inline]
    fn is_high(self, left: &Number, right: &Number) -> bool {
        let is_linear = self == Cost::OfSum && left.is_integer() && right.is_integer();
        !is_linear && left.is_huge_with(right)
    }
}

/// Combines the arguments from the left.
#[inline]
fn fold<'h>(
    c: &Context<'_, 'h>,
    identity: i64,
    cost: Cost,
    combine: impl Fn(&Number, &Number) -> Outcome + Copy + Send + Sync + 'static,
) -> Answer<'h> {
    if c.argument_count() == 0 {
        return Ok(c.heap.integer(identity));
    }
    let mut total = c.number(0)?;
    for at in 1..c.argument_count() {
        let next = c.number(at)?;
        make_room(c, &total, &next)?;
        let is_long = cost.is_high(&total, &next);
        total = Cow::Owned(c.calculate(is_long, [&total, &next], move |[x, y]| combine(x, y))??);
    }
    Ok(c.heap.number(total.into_owned()))
}

fn subtract<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    match c.argument_count() {
        1 => Ok(c.heap.number(c.number_with_room(0)?.negate())),
        _ => fold(c, 0, Cost::OfSum, |x, y| Ok(x.subtract(y))),
    }
}

fn divide<'h>(c: &mut Context<'_, 'h>, division: Division) -> Answer<'h> {
    match c.argument_count() {
        1 => {
            let divisor = c.number_with_room(0)?;
            Ok(c.heap.number(divide_interruptibly(c, &1.into(), &divisor, division)?))
        }
        _ => fold(c, 1, Cost::OfProduct, division),
    }
}

#[inline]
fn compare<'h>(c: &Context<'_, 'h>, accept: impl Fn(Ordering) -> bool) -> Answer<'h> {
    c.chain(Context::real, |left, right| left.compare(right).is_some_and(&accept))
}

fn extreme<'h>(c: &Context<'_, 'h>, wanted: Ordering) -> Answer<'h> {
    (0..c.argument_count()).try_for_each(|at| c.real(at).map(drop))?;
    fold(c, 0, Cost::OfSum, move |best, next| {
        let winner = if next.is_nan() || next.compare(best) == Some(wanted) { next } else { best };
        Ok(if best.is_exact() && next.is_exact() { winner.clone() } else { winner.inexact() })
    })
}

fn whole<'h>(c: &Context<'_, 'h>, divide: Division) -> Answer<'h> {
    let (left, right) = (c.integer(0)?, c.integer(1)?);
    Ok(c.heap.number(divide_interruptibly(c, &left, &right, divide)?))
}

#[inline]
fn divide_interruptibly(
    c: &Context<'_, '_>,
    left: &Number,
    right: &Number,
    divide: Division,
) -> Result<Number, Fault> {
    Ok(c.calculate(left.is_huge_with(right), [left, right], move |[x, y]| divide(x, y))??)
}

fn both<'h>(c: &Context<'_, 'h>, quotient: Division, remainder: Division) -> Answer<'h> {
    Ok(c.heap.record(RecordKind::Values, [whole(c, quotient)?, whole(c, remainder)?]))
}

fn common<'h>(c: &Context<'_, 'h>, identity: i64, combine: Division) -> Answer<'h> {
    let mut total = Number::from(identity);
    for at in 0..c.argument_count() {
        let next = c.integer(at)?;
        make_room(c, &total, &next)?;
        total = divide_interruptibly(c, &total, &next, combine)?;
    }
    Ok(c.heap.number(total))
}

fn power<'h>(c: &Context<'_, 'h>, degree: u32) -> Answer<'h> {
    if let Some(small) = c.argument(0).as_fixnum().and_then(|base| base.checked_pow(degree)) {
        return Ok(c.heap.integer(small));
    }
    let base = c.number(0)?;
    c.reserve_each(base.bytes(), if base.is_real() { 2 } else { COMPLEX_WORK } * degree as usize)?;
    let power = c.calculate(base.is_huge(), [&base], move |[base]| {
        (2..degree).fold(base.multiply(base), |product, _| product.multiply(base))
    })?;
    Ok(c.heap.number(power))
}

fn offset<'h>(c: &Context<'_, 'h>, amount: i64) -> Answer<'h> {
    Ok(match c.argument(0).as_fixnum() {
        Some(small) => c.heap.integer(small + amount),
        None => c.heap.number(c.number_with_room(0)?.add(&amount.into())),
    })
}
