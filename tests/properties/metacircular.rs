//! leval agrees with the lazy evaluator in `scheme-lib/evaluators`, which has no shortcuts and
//! shares no evaluation code with it.

use proptest::prelude::*;

use crate::behaviour::{Behaviour, STEPS};
use crate::check;
use crate::programs::{PHRASES, Programs};

const EVALUATOR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/scheme-lib/evaluators/lazy.scm");
const DRIVER: &str = "
    (define env (make-global-environment))
    (do ((form (read) (read))) ((eof-object? form)) (actual-value form env))";

fn agrees(flag: &str, always: &'static str) {
    check(100, Programs { sort: "Form", size: PHRASES, always, sometimes: "errors" }, |program| {
        let text = program.to_string();
        let ours = Behaviour::of(&[flag, "-"], STEPS, &text);
        let ours = ours.ok_or(TestCaseError::reject("it does not end"))?;
        let driver = format!("(let () {DRIVER} (exit))");
        let model =
            Behaviour::of(&["--strict", "-l", EVALUATOR, "-e", &driver], 5_000 * STEPS, &text);
        let model = model.ok_or(TestCaseError::fail("the model does not end"))?;
        prop_assert_eq!(&ours.output, &model.output);
        // Each words its errors in its own way.
        prop_assert_eq!(ours.error.is_some(), model.error.is_some(), "{:?} {:?}", ours, model);
        Ok(())
    });
}

#[test]
fn with_primitive_pairs() {
    agrees("--strict-pairs", "effects assign native mutate");
}

#[test]
fn with_pairs_as_procedures() {
    agrees("--lazy", "effects assign");
}
