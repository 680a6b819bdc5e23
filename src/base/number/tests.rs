//! Tests of the numeric tower, with operands and results written as text.

use std::cmp::Ordering;

use super::NumberError::*;
use super::*;

type Binary = fn(&Number, &Number) -> Result<Number, NumberError>;

fn n(text: &str) -> Number {
    Number::parse(text, 10).unwrap().unwrap()
}

/// Each case is two operands and a result; commas part the cases.
fn check(operation: Binary, cases: &str) {
    for case in cases.split(", ") {
        let numbers: Vec<Number> = case.split(' ').map(n).collect();
        assert_eq!(operation(&numbers[0], &numbers[1]).as_ref(), Ok(&numbers[2]), "{case}");
    }
}

#[test]
fn an_exact_number_beyond_floats_is_not_rounded_before_it_meets_one() {
    check(
        |a, b| Ok(a.multiply(b)),
        "#e1e400 0.5 +inf.0, #e1e320 1e-20 9.999999999999999e299, 1e20 #e1e-340 1e-320, #e-1e400 0.0 -0.0, \
         #e1e-400 -inf.0 -inf.0, #e1e400 +nan.0 +nan.0, #e1e320 1e-20+0.0i 9.999999999999999e299+0.0i",
    );
    check(
        Number::divide,
        "#e1e320 1e20 1e300, 1e20 #e1e320 1e-300, #e1e400 +inf.0 0.0, #e-1e-400 0.0 -inf.0, \
         0.0 #e1e-400 0.0, +inf.0 #e1e400 +inf.0, #e1e320 1e20+1e20i 5e299-5e299i",
    );
    check(|a, b| Ok(a.add(b)), "#e2e308 -1e308 1e308, #e1e400 -inf.0 -inf.0, #e1e400 0.0 +inf.0");
    check(|a, b| Ok(a.subtract(b)), "1e308 #e2e308 -1e308, +inf.0 #e1e400 +inf.0");
    check(|a, b| Ok(a.atan2(b)), "1e20 #e1e320 1e-300, #e1e400 +inf.0 0.0, 0 #e1e400 0");
    check(
        |a, b| Ok(a.atan2(b)),
        "#e1e-400 0.0 1.5707963267948966, 0.0 #e-1e-400 3.141592653589793",
    );
    check(Number::expt, "0.0 #e1e-400 0.0, +inf.0 #e1e-400 +inf.0, 1.0 #e1e400 1.0");
}

#[test]
fn reads_and_writes() {
    for text in ["-7", "1/3", "2.0", "0.5", "1e21", "1e-7", "-0.0", "+inf.0", "-inf.0", "+nan.0"] {
        assert_eq!(n(text).to_string(), text);
    }
    let read = [
        "+4/2",
        ".5",
        "5.",
        "1E3",
        "#e1.25e1",
        "#i1/4",
        "#x-fF",
        "#b#i1.1",
        "1e99999999999999999999",
    ];
    let written = ["2", "0.5", "5.0", "1000.0", "25/2", "0.25", "-255", "1.5", "+inf.0"];
    assert_eq!(read.map(|text| n(text).to_string()), written);
    assert_eq!(["-255/16", "-0.0625"].map(|text| n(text).to_text(16)), ["-ff/10", "-0.1"]);
}

#[test]
fn refuses_what_is_no_number() {
    for text in [
        "", "+", ".", "1+", "1e", ".e1", "1/", "1/-2", "1_0", "inf.0", "#e#e1", "#b2", "1i", "-pi",
        "#λ", "-1+", "i", "1+2", "1e+2i", "++i", "1+i+i", "1@", "1@+i", "1@2@3", "+λi",
    ] {
        assert_eq!(Number::parse(text, 10), Ok(None), "{text}");
    }
    let errors = ["1/0", "#e1e1000000000", "#e+inf.0"].map(|text| Number::parse(text, 10));
    assert_eq!(errors, [DivisionByZero, TooLarge, NoExact].map(Err));
}

#[test]
fn floats_survive_text_and_exactness() {
    let mut generator = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let float = Number::Float(f64::from_bits(generator.u64(..) >> generator.u32(..2)));
        for radix in [7, 10, 16] {
            assert_eq!(Number::parse(&float.to_text(radix), radix), Ok(Some(float.clone())));
        }
        if let Ok(exact) = float.exact() {
            assert_eq!(exact.inexact(), float);
        }
    }
}

#[test]
fn arithmetic() {
    check(|a, b| Ok(a.add(b)), "1/2 1/2 1, 1 1/2 3/2, 1/2 0.25 0.75");
    check(|a, b| Ok(a.subtract(b)), "1 1/3 2/3, 1/3 1 -2/3");
    check(|a, b| Ok(a.multiply(b)), "2/3 3 2, 0 2/3 0, #e1e20 #e1e20 #e1e40");
    check(Number::divide, "6 -4 -3/2, 1 0.0 +inf.0, 0.0 0.0 +nan.0");
    assert_eq!(n("1.5").divide(&n("0")), Err(DivisionByZero));
    assert_eq!(n("9007199254740993").compare(&n("9007199254740992.0")), Some(Ordering::Greater));
    assert_eq!(n("#e1e400").compare(&n("+inf.0")), Some(Ordering::Less));
    assert_eq!(n("1").compare(&n("+nan.0")), None);
}

#[test]
fn whole_numbers() {
    check(Number::quotient, "-7 2 -3, 7.0 2 3.0");
    check(Number::remainder, "-7 2 -1, 7 -2 1");
    check(Number::floor_quotient, "-7 2 -4, -7 -2 3, -6 2 -3");
    check(Number::modulo, "-7 2 1, 7 -2 -1, 6 -2 0, -7.0 2 1.0");
    check(Number::gcd, "0 0 0, -4 0 4, 0 -4 4, 12 -18.0 6.0");
    check(Number::lcm, "0 0 0, 3 0 0, -4 6 12");
    assert_eq!(n("1.5").modulo(&n("2")), Err(NotInteger));
    assert_eq!(["-3", "-4.0"].map(|text| n(text).is_odd()), [Ok(true), Ok(false)]);
}

#[test]
fn rounding() {
    let rounded = ["5/2", "7/2", "-5/2", "-7/2", "-5/3", "2.5"].map(|text| n(text).round());
    assert_eq!(rounded, ["2", "4", "-2", "-4", "-2", "2.0"].map(n));
    let x = n("-7/2");
    assert_eq!([x.floor(), x.ceiling(), x.truncate(), x.abs()], ["-4", "-3", "-3", "7/2"].map(n));
    assert_eq!([n("0.75").numerator(), n("0.75").denominator()], [Ok(n("3.0")), Ok(n("4.0"))]);
    check(
        |a, b| Ok(a.rationalize(b)),
        "22/7 1/5 3, -5/8 1/8 -1/2, 5 2 3, 1/7 0 1/7, 0.26 0.02 0.25, 1 +inf.0 0.0",
    );
}

#[test]
fn powers_and_roots() {
    check(
        Number::expt,
        "2 -2 1/4, -2/3 3 -8/27, 0 0 1, 0 #e1e30 0, -1 #e1e30 1, -1 -3 -1, 8 2/3 4",
    );
    check(Number::expt, "0 1/3 0, 1 1/3 1, 4 0.5 2.0, -2.0 3 -8.0, -1.0 9007199254740993 -1.0");
    assert_eq!(n("7").expt(&n("100000000000")), Err(TooLarge));
    assert_eq!(n("0").expt(&n("-1")), Err(DivisionByZero));
    assert_eq!(["8000", "#e1e400"].map(|power| n("2").expt_bytes(&n(power))), [1000, u64::MAX]);
    let roots = ["0", "9/4", "2.25", "#e1e400", "#e1e401"].map(|text| n(text).sqrt());
    assert_eq!(roots, ["0", "3/2", "1.5", "#e1e200", "3.16227766016837933e200"].map(n));
    assert_eq!(n("27").exact_integer_sqrt(), Ok((n("5"), n("2"))));
    assert!((n("#e1e1000").log().to_f64() - 1000.0 * 10f64.ln()).abs() < 1e-9);
}

#[test]
fn complex_numbers_read_back_in_every_radix() {
    let texts = "+i -i +18i 1+i -1/2-3/4i 0.0+1.0i -0.0-0.0i 1e21-1e-7i 0.0+inf.0i +nan.0+nan.0i";
    for text in texts.split(' ') {
        assert_eq!(n(text).to_string(), text);
        // Past radix 23, "inf" and "nan" are digits.
        for radix in if n(text).is_finite() { RADIXES } else { 2..=23 } {
            assert_eq!(Number::parse(&n(text).to_text(radix), radix), Ok(Some(n(text))), "{radix}");
        }
    }
}

#[test]
fn complex_floats_keep_their_digits_at_any_size() {
    check(Number::divide, "1e300+1e300i 1e300+1e300i 1.0+0.0i, 1e-300 +1e-300i 0.0-1.0i");
    type Unary = fn(&Number) -> Number;
    let cases: [(Unary, &str, &str); 12] = [
        (Number::sqrt, "-3.0+4.0i", "1.0+2.0i"),
        (Number::sqrt, "-1.0+1e-200i", "5e-201+1.0i"),
        (Number::sqrt, "1.2e308+1.6e308i", "1.2649110640673517e154+6.324555320336759e153i"),
        (Number::sqrt, "#e+1e400i", "7.071067811865475e199+7.071067811865475e199i"),
        (Number::log, "#e+1e400i", "921.0340371976183+1.5707963267948966i"),
        (Number::tan, "+1000i", "0.0+1.0i"),
        (Number::asin, "1e-20+1e-20i", "1e-20+1e-20i"),
        (Number::asin, "+1e200i", "0.0+461.2101657793691i"),
        (Number::acos, "#e1e400", "0.0+921.7271843781782i"),
        (Number::atan, "1e-20+1e-20i", "1e-20+1e-20i"),
        (Number::atan, "1e200+1e200i", "1.5707963267948966+5e-201i"),
        (Number::exp, "1000.0+0.0i", "+inf.0+0.0i"),
    ];
    for (function, argument, expected) in cases {
        let (found, expected) = (function(&n(argument)).to_floats(), n(expected).to_floats());
        for (a, b) in [(found.re, expected.re), (found.im, expected.im)] {
            assert!(a == b || (a / b - 1.0).abs() < 1e-15, "{argument} gives {found}");
        }
    }
}

#[test]
fn the_estimate_of_a_complex_power_is_enough() {
    for base in
        ["1+i", "+2i", "3/5+4/5i", "1/7+1/11i", "1000-999i", "1+1/2i", "1000+1/1000i"].map(n)
    {
        for power in ["2000", "-2000"].map(n) {
            let bytes = base.expt(&power).unwrap().bytes() as u64;
            assert!(bytes <= base.expt_bytes(&power), "{base} to the {power}");
        }
    }
}

#[test]
fn a_number_is_an_integer_and_a_tag() {
    assert!(size_of::<Number>() <= size_of::<(IBig, u8)>());
}

#[test]
fn random_numbers_stay_below_their_bound() {
    let mut generator = fastrand::Rng::with_seed(1);
    for bound in ["1", "10", "#e1e30", "0.5", "5e-324"].map(n).iter().cycle().take(500) {
        let number = bound.random(&mut generator).unwrap();
        assert!(!number.is_negative() && number.is_exact() == bound.is_exact());
        assert_eq!(number.compare(bound), Some(Ordering::Less));
    }
    assert_eq!(n("0").random(&mut generator), None);
}

#[test]
fn no_pair_of_awkward_operands_makes_a_whole_ratio_or_a_panic() {
    let operands = "0 1 -1 2 -1/2 1/3 0.0 -0.0 5e-324 1e308 +inf.0 -inf.0 +nan.0 #e1e400 #e-1e400 #e1e-400 -9223372036854775808 +i 3/5-4/5i 0.0+0.0i +inf.0+nan.0i #e1e400+1e-400i";
    let operands: Vec<Number> = operands.split(' ').map(n).collect();
    let operations: [Binary; 11] = [
        Number::divide,
        Number::modulo,
        Number::lcm,
        Number::expt,
        |a, b| Ok(a.rationalize(b)),
        |a, b| Ok(a.multiply(b).sqrt()),
        |a, b| a.add(b).log_in_base(b),
        |a, b| Ok(a.asin().add(&b.acos()).atan().tan()),
        |a, b| Ok(a.angle().atan2(b)),
        |a, b| a.subtract(b).exact(),
        |a, _| a.denominator(),
    ];
    for (a, b) in operands.iter().flat_map(|a| operands.iter().map(move |b| (a, b))) {
        assert_eq!(a.compare(b), b.compare(a).map(Ordering::reverse));
        for operation in operations {
            assert!(!matches!(operation(a, b), Ok(Number::Ratio(ratio)) if ratio.is_int()));
        }
    }
}
