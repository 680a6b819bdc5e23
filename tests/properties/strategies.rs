//! Laziness changes the value of no pure program that has one when it is strict.

use proptest::prelude::*;

use crate::behaviour::{Behaviour, STEPS};
use crate::check;
use crate::programs::{PHRASES, Programs};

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
