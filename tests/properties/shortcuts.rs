//! No program can tell whether shortcuts are on.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestCaseResult;

use crate::behaviour::{Behaviour, STEPS};
use crate::check;
use crate::programs::{PHRASES, Program, Programs};

const FEATURES: &str =
    "errors declare mutate library-mutate redefine eval guard escape reenter wind parameter";
const VARIATIONS: &[&str] = &["", "", "", "--force-sequences", "--right-to-left"];

#[derive(Clone, Copy, Debug)]
enum Setting {
    /// Only here does leval look ahead over the whole program.
    File,
    /// A file in which the grammar's globals are local.
    Body,
    ReplUntilError,
    Repl,
}

fn compare(flags: &[&str], setting: Setting, program: &Program) -> TestCaseResult {
    let (text, file) = match setting {
        Setting::File => (program.to_string(), "-"),
        Setting::Body => (format!("(let () {program} 0)"), "-"),
        Setting::ReplUntilError | Setting::Repl => (program.to_string(), ""),
    };
    let run = |shortcuts, steps| {
        let mut flags = [flags, &[shortcuts, file]].concat();
        flags.retain(|flag| !flag.is_empty());
        Behaviour::of(&flags, steps, &text).map(|behaviour| match setting {
            Setting::ReplUntilError => behaviour.until_first_error(),
            _ => behaviour,
        })
    };
    let (with, without) = match (run("", STEPS), run("--no-shortcuts", STEPS)) {
        (None, None) => return Err(TestCaseError::reject("it does not end")),
        // The two count steps differently, so one may only need more.
        (with, without) => (
            with.or_else(|| run("", 100 * STEPS)),
            without.or_else(|| run("--no-shortcuts", 100 * STEPS)),
        ),
    };
    prop_assert_eq!(with, without);
    Ok(())
}

fn are_invisible(cases: u32, strategy: &[&str], always: &'static str) {
    let programs = Programs { sort: "Form", size: PHRASES, always, sometimes: FEATURES };
    let settings = select(&[Setting::File, Setting::File, Setting::Body, Setting::ReplUntilError]);
    check(cases, (programs, settings, select(VARIATIONS)), |(program, setting, variation)| {
        compare(&[strategy, &[variation]].concat(), setting, &program)
    });
}

#[test]
fn when_lazy() {
    are_invisible(400, &["--lazy"], "effects assign native full lazy");
}

#[test]
fn when_by_name() {
    are_invisible(150, &["--by-name"], "effects assign native full lazy");
}

#[test]
fn when_strict() {
    are_invisible(100, &["--strict"], "effects assign native full");
}

#[test]
fn with_strict_pairs() {
    are_invisible(100, &["--strict-pairs"], "effects assign native full");
}

/// Without effects it cannot matter whether a failed thunk starts over, so these go on after errors.
#[test]
fn when_failed_thunks_are_forced_again() {
    let programs = Programs {
        sort: "Form",
        size: PHRASES,
        always: "errors native full",
        sometimes: "catch declare",
    };
    check(100, (programs, select(&["--lazy", "--by-name"])), |(program, strategy)| {
        compare(&[strategy], Setting::Repl, &program)
    });
}
