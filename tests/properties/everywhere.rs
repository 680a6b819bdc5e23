//! One program, one behaviour. Each test runs the same programs in one more way, and compares that
//! with typing them into the REPL under `--no-shortcuts`.

use std::collections::HashMap;
use std::fmt;
use std::hash::BuildHasher;
use std::sync::{Arc, LazyLock, Mutex};

use proptest::prelude::*;
use proptest::strategy::Union;
use proptest::test_runner::TestCaseResult;
use tempfile::NamedTempFile;

use crate::check;
use crate::programs::{Program, Programs, STORIES};
use crate::support::replies::Reply;
use crate::ways::{Effect, Run};

const CASES: u32 = 100;

/// For each input of the reference run. It is low because a step costs much under some tools.
const REFERENCE_STEPS: u64 = 2_000;
/// Only a guard against hangs, since each way counts steps differently.
const AMPLE_STEPS: u64 = 100_000_000;

// How often the loop in `(wait)` goes round. No program can tell, but an evaluation that has run
// for long enough is optimised, and under the stress collector that is much sooner.
const NO_WAIT: u32 = 0;
const WAIT_UNDER_STRESS: u32 = 40;
const LONG_WAIT: u32 = 300_000;

const WITH_LAZY_PAIRS: &str = "session effects assign native full lazy";
const WITH_STRICT_PAIRS: &str = "session effects assign native full";
/// Not `redefine`, which is of primitives. `trouble` gets two chances.
const FEATURES: &str =
    "trouble trouble errors declare mutate library-mutate eval guard escape reenter wind parameter";

/// Each with its weight, and the features that it allows.
const FLAGS: [(u32, &[&str], &str); 6] = [
    (13, &["--lazy"], WITH_LAZY_PAIRS),
    (2, &["--by-name"], WITH_LAZY_PAIRS),
    (2, &["--strict"], WITH_STRICT_PAIRS),
    (1, &["--lazy", "--strict-pairs"], WITH_STRICT_PAIRS),
    (1, &["--lazy", "--force-sequences"], WITH_LAZY_PAIRS),
    (1, &["--lazy", "--right-to-left"], WITH_LAZY_PAIRS),
];

#[derive(Clone)]
struct Trial {
    flags: &'static [&'static str],
    program: Program,
    /// For the ways that are quick enough for a long one.
    wait: u32,
}

impl fmt::Debug for Trial {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}\n{}", self.flags.join(" "), self.run(self.wait).inputs.join("\n"))
    }
}

impl Trial {
    fn run(&self, wait: u32) -> Run<'static> {
        let wait = format!("(define (wait) (let loop ((i {wait})) (if (> i 0) (loop (- i 1)) 0)))");
        let inputs = [wait].into_iter().chain(self.program.forms()).collect();
        Run { inputs, flags: self.flags, steps: AMPLE_STEPS }
    }

    /// `None` if the program does not end soon. The tests share the answers.
    fn reference(&self) -> Option<Arc<[Reply]>> {
        /// By the hash of the program and its flags.
        type Answers = HashMap<u64, Option<Arc<[Reply]>>>;
        static KNOWN: LazyLock<Mutex<Answers>> = LazyLock::new(Mutex::default);

        let run = Run { steps: REFERENCE_STEPS, ..self.run(NO_WAIT) };
        let key = KNOWN.lock().unwrap().hasher().hash_one((run.flags, &run.inputs));
        if let Some(known) = KNOWN.lock().unwrap().get(&key) {
            return known.clone();
        }
        let replies = run.in_the_repl(&["--no-shortcuts"]);
        let mut errors = replies.iter().filter_map(|reply| reply.error.as_ref());
        let ends = !errors.any(|error| error.contains("Out of steps"));
        KNOWN.lock().unwrap().entry(key).or_insert(ends.then(|| replies.into())).clone()
    }
}

fn trials() -> impl Strategy<Value = Trial> {
    let programs = FLAGS.map(|(weight, flags, always)| {
        let programs = Programs { sort: "Story", size: STORIES, always, sometimes: FEATURES };
        (weight, (Just(flags), programs))
    });
    let wait = prop_oneof![15 => Just(NO_WAIT), 1 => Just(LONG_WAIT)];
    (Union::new_weighted(programs.into()), wait).prop_map(|((flags, program), wait)| Trial {
        flags,
        program,
        wait,
    })
}

fn agrees(way: impl Fn(&Trial, &[Reply]) -> TestCaseResult) {
    check(CASES, trials(), |trial| {
        way(&trial, &trial.reference().ok_or(TestCaseError::reject("it does not end"))?)
    });
}

/// Fails at the first input that is answered differently.
fn same_answers<T: PartialEq + fmt::Debug>(run: &Run, got: &[T], wanted: &[T]) -> TestCaseResult {
    prop_assert_eq!(got.len(), wanted.len());
    for ((input, got), wanted) in run.inputs.iter().zip(got).zip(wanted) {
        prop_assert_eq!(got, wanted, "for {}", input);
    }
    Ok(())
}

fn agrees_in_the_repl(flags: &[&str], wait: impl Fn(&Trial) -> u32) {
    agrees(|trial, reference| {
        let run = trial.run(wait(trial));
        same_answers(&run, &run.in_the_repl(flags), reference)
    });
}

fn agrees_until_an_error(way: impl Fn(&Trial) -> Effect) {
    agrees(|trial, reference| {
        prop_assert_eq!(way(trial), Effect::until_first_error(reference));
        Ok(())
    });
}

#[test]
fn in_the_repl() {
    agrees_in_the_repl(&[], |trial| trial.wait);
}

#[test]
fn as_a_file() {
    agrees_until_an_error(|trial| trial.run(trial.wait).as_a_file(&[]));
}

#[test]
fn loaded() {
    agrees_until_an_error(|trial| trial.run(trial.wait).loaded());
}

#[test]
fn embedded() {
    agrees(|trial, reference| {
        let run = trial.run(trial.wait);
        let effects = run.embedded().ok_or(TestCaseError::reject("a host has no such flag"))?;
        same_answers(&run, &effects, &reference.iter().map(Effect::of).collect::<Vec<_>>())
    });
}

#[test]
fn under_stress_in_the_repl() {
    agrees_in_the_repl(&["--stress-collector"], |_| WAIT_UNDER_STRESS);
}

#[test]
fn under_stress_as_a_file() {
    agrees_until_an_error(|trial| trial.run(WAIT_UNDER_STRESS).as_a_file(&["--stress-collector"]));
}

#[test]
fn with_trace() {
    agrees_in_the_repl(&["--trace"], |_| NO_WAIT);
}

#[test]
fn with_stats() {
    agrees_in_the_repl(&["--stats"], |_| NO_WAIT);
}

#[test]
fn with_html() {
    agrees(|trial, reference| {
        let page = NamedTempFile::new().expect("a temporary file");
        let run = trial.run(NO_WAIT);
        let replies = run.in_the_repl(&["--html", &page.path().to_string_lossy()]);
        same_answers(&run, &replies, reference)
    });
}

#[test]
fn with_compare() {
    agrees(|trial, reference| {
        // The other two strategies may not end.
        let run = Run { steps: REFERENCE_STEPS, ..trial.run(NO_WAIT) };
        let shown = run.compared().ok_or(TestCaseError::reject("the table leaves output out"))?;
        let printed = reference.iter().flat_map(|reply| reply.printed.split_whitespace());
        prop_assert_eq!(shown, printed.collect::<String>());
        Ok(())
    });
}
