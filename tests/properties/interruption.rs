//! A thunk that is interrupted and forced again gives what it would have given. A step limit
//! stops an evaluation in the same way as Ctrl-C, but at a step of our choosing.

use leval::{ErrorKind, Interpreter};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use crate::behaviour::STEPS;
use crate::check;
use crate::programs::{PHRASES, Programs};

/// What came of forcing each thunk, and all that was printed.
type Results = (Vec<Result<String, String>>, String);

/// Delays each of `expressions`, then forces them in turn for `steps` at a time, until all are
/// done. If `rounds` were too few, the error is the report of the last stop.
fn force_in_turn(
    prelude: &str,
    expressions: &[String],
    steps: u64,
    rounds: u64,
) -> Result<Results, String> {
    let mut scheme = Interpreter::builder().max_steps(steps).capture_output().build();
    let thunks = expressions.iter().enumerate();
    let thunks = thunks.map(|(index, text)| format!("(define t{index} (same {text}))"));
    for definition in [prelude.to_owned()].into_iter().chain(thunks) {
        scheme.eval(&definition).expect("a definition to take few steps");
    }
    let mut results = vec![None; expressions.len()];
    let mut last_stop = None;
    for _ in 0..rounds {
        for (index, result) in results.iter_mut().enumerate().filter(|(_, it)| it.is_none()) {
            *result = match scheme.eval(&format!("t{index}")) {
                Ok(value) => Some(Ok(value.to_string())),
                Err(error) if error.kind() == ErrorKind::StepLimit => {
                    last_stop = Some(error);
                    None
                }
                Err(error) => Some(Err(error.message().to_owned())),
            };
        }
        if let Some(results) = results.iter().cloned().collect() {
            return Ok((results, scheme.take_output()));
        }
    }
    Err(format!("{:#}", last_stop.expect("an unfinished thunk to have been stopped")))
}

fn changes_nothing(prelude: &str, expressions: &[String], steps: u64) -> TestCaseResult {
    let undisturbed = force_in_turn(prelude, expressions, STEPS / 4, 1);
    prop_assume!(undisturbed.is_ok());
    let disturbed = match force_in_turn(prelude, expressions, steps, STEPS) {
        // Going on takes a step for each forcing that was under way. That can use up a small limit,
        // but only if there are more of them than a report lists.
        Err(report) if report.contains("= and more") => {
            force_in_turn(prelude, expressions, 10 * steps, STEPS)
        }
        outcome => outcome,
    };
    prop_assert_eq!(disturbed, undisturbed);
    Ok(())
}

/// The prelude itself takes a few steps.
fn step_limits() -> impl Strategy<Value = u64> {
    prop_oneof![10..20u64, 20..100u64]
}

/// `dynamic-wind` is left out: going on enters it again, which runs its `before`.
#[test]
fn effects_happen_once() {
    let always = "effects assign native full lazy";
    let programs = Programs {
        sort: "N",
        size: PHRASES,
        always,
        sometimes: "errors declare mutate guard escape parameter",
    };
    check(200, (programs, step_limits()), |(program, steps)| {
        let parts: Vec<String> = program.phrases.iter().map(ToString::to_string).collect();
        let whole = format!("(write-line (list {}))", parts.join(" "));
        changes_nothing(&program.prelude.to_string(), &[whole], steps)
    });
}

#[test]
fn other_thunks_can_be_forced_in_between() {
    let programs = Programs {
        sort: "N",
        size: PHRASES,
        always: "native full lazy",
        sometimes: "errors declare catch",
    };
    check(200, (programs, step_limits()), |(program, steps)| {
        // Each needs the one before, which will often have been stopped halfway.
        let chained = program.phrases.iter().enumerate().map(|(index, phrase)| match index {
            0 => phrase.to_string(),
            _ => format!("(let ((a t{})) {phrase})", index - 1),
        });
        changes_nothing(&program.prelude.to_string(), &chained.collect::<Vec<_>>(), steps)
    });
}
