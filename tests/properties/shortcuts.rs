//! No program can tell whether shortcuts are on, code is compiled, or thunks are worked out early.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestCaseResult;

use crate::behaviour::{Behaviour, STEPS};
use crate::check;
use crate::programs::{PHRASES, Program, Programs};
use crate::support::command::leval;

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

/// The flags of two runs that must agree, and the steps that most programs need.
#[derive(Clone, Copy)]
struct Contrast(&'static [&'static str], &'static [&'static str], u64);

const STEPS_UNDER_STRESS: u64 = 600;

const SHORTCUTS: Contrast = Contrast(&[], &["--no-shortcuts"], STEPS);
const NATIVE: Contrast = Contrast(&["--native=always"], &["--native=never"], STEPS);
const EARLY: Contrast =
    Contrast(&["--early=always", "--stress-collector"], &["--early=never"], STEPS_UNDER_STRESS);
const ALL_AT_ONCE: Contrast = Contrast(
    &["--early=always", "--native=always", "--stress-collector"],
    &["--early=never", "--no-shortcuts"],
    STEPS_UNDER_STRESS,
);
/// For programs that run long enough to open a region, and to make piles and hot code.
const AT_LENGTH: Contrast = Contrast(&[], &["--early=never", "--no-shortcuts"], 2000 * STEPS);

fn compare(
    Contrast(one, other, steps): Contrast,
    flags: &[&str],
    setting: Setting,
    program: &Program,
) -> TestCaseResult {
    let (text, file) = match setting {
        Setting::File => (program.to_string(), "-"),
        Setting::Body => (format!("(let () {program} 0)"), "-"),
        Setting::ReplUntilError | Setting::Repl => (program.to_string(), ""),
    };
    let run = |own, steps| {
        let mut flags = [flags, own, &[file]].concat();
        flags.retain(|flag| !flag.is_empty());
        Behaviour::of(&flags, steps, &text).map(|behaviour| match setting {
            Setting::ReplUntilError => behaviour.until_first_error(),
            _ => behaviour,
        })
    };
    let (with, without) = match (run(one, steps), run(other, steps)) {
        (None, None) => return Err(TestCaseError::reject("it does not end")),
        (None, _) | (_, None) if one.contains(&"--stress-collector") => {
            return Err(TestCaseError::reject("more steps would take too long"));
        }
        // The two count steps differently, so one may only need more.
        (with, without) => {
            (with.or_else(|| run(one, 100 * steps)), without.or_else(|| run(other, 100 * steps)))
        }
    };
    prop_assert_eq!(with, without);
    Ok(())
}

fn are_invisible(cases: u32, strategy: &[&str], always: &'static str) {
    agree(SHORTCUTS, cases, strategy, always);
}

fn agree(contrast: Contrast, cases: u32, strategy: &[&str], always: &'static str) {
    let programs = Programs { sort: "Form", size: PHRASES, always, sometimes: FEATURES };
    let settings = select(&[Setting::File, Setting::File, Setting::Body, Setting::ReplUntilError]);
    check(cases, (programs, settings, select(VARIATIONS)), |(program, setting, variation)| {
        compare(contrast, &[strategy, &[variation]].concat(), setting, &program)
    });
}

#[test]
fn on_every_awkward_number() {
    const NUMBERS: &str = "0 1 -1 2 3 -7 16 62 4294836225 4294967296 9007199254740993
        1152921504606846975 -1152921504606846976 1152921504606846976 1/2
        0.0 -0.0 0.5 -0.5 2.5 3.0 1e18 1e19 1e-300 +inf.0 -inf.0 +nan.0 no";
    let unary = "- abs sqrt square floor round exact inexact zero? even?".split(' ');
    let binary = "+ - * / quotient remainder modulo min max gcd = < >=".split(' ');
    let bodies = (unary.map(|name| format!("({name} a)")))
        .chain(binary.flat_map(|name| [format!("({name} a b)"), format!("({name} a b 2)")]))
        .chain(["(if (memv b '(0 1 2 3 62 -1 0.5)) (expt a b) 0)".to_owned()]);
    for body in bodies {
        let program = format!(
            "(define (f a b) {body}) (define numbers '({NUMBERS}))
             (define (show a b) (write (guard (e (#t 'error)) (! (f a b)))) (newline))
             (for-each (lambda (a) (for-each (lambda (b) (show a b)) numbers)) numbers)"
        );
        let [book, others @ ..] = ["--no-shortcuts", "--native=never", "--native=always"]
            .map(|flag| leval([flag, "-e", &program]).run().stdout);
        assert_eq!(book.lines().count(), NUMBERS.split_whitespace().count().pow(2), "{body}");
        assert!(others.iter().all(|other| *other == book), "{body}");
    }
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

#[test]
fn native_code_agrees_with_the_interpreter() {
    agree(NATIVE, 150, &["--lazy"], "effects assign native full lazy");
    agree(NATIVE, 40, &["--by-name"], "effects assign native full lazy");
    agree(NATIVE, 60, &["--strict"], "effects assign native full");
    agree(NATIVE, 30, &["--strict-pairs"], "effects assign native full");
}

#[test]
fn working_out_early_shows_nothing() {
    agree(EARLY, 150, &["--lazy"], "effects assign native full lazy");
}

#[test]
fn working_out_early_in_native_code_shows_nothing() {
    agree(ALL_AT_ONCE, 50, &["--lazy"], "effects assign native full lazy");
}

#[test]
fn long_runs_show_nothing() {
    agree(AT_LENGTH, 30, &["--lazy"], "effects assign native full lazy mutate long");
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
        compare(SHORTCUTS, &[strategy], Setting::Repl, &program)
    });
}
