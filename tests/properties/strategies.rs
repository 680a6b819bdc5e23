//! Laziness changes the value of no pure program that has one when it is strict, and nor does a
//! step of the substitution model.

use proptest::prelude::*;

use crate::behaviour::{Behaviour, STEPS};
use crate::check;
use crate::programs::{PHRASES, Programs};
use crate::support::steps::check_steps;

#[test]
fn lazy_gives_what_strict_gives() {
    let programs =
        Programs { sort: "Form", size: PHRASES, always: "native full", sometimes: "declare" };
    check(150, programs, |program| {
        let text = program.to_string();
        let strict = Behaviour::of(&["--strict", "-"], STEPS, &text);
        prop_assume!(strict.as_ref().is_some_and(|strict| strict.error.is_none()));
        prop_assert_eq!(Behaviour::of(&["--lazy", "-"], 100 * STEPS, &text), strict);
        Ok(())
    });
}

#[test]
fn a_rewriting_step_keeps_the_value() {
    let programs = Programs { sort: "N", size: PHRASES, always: "native", sometimes: "declare" };
    check(40, programs, |program| {
        let prelude = program.prelude.to_string();
        let phrases = program.phrases.iter().map(ToString::to_string);
        let inputs: Vec<_> =
            std::iter::once(format!("(begin {prelude} 'ok)")).chain(phrases).collect();
        for strategy in ["--lazy", "--strict", "--by-name"] {
            check_steps(strategy, &inputs);
        }
        Ok(())
    });
}
