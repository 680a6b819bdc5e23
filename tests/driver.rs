//! Shows that the case driver can fail: each way for a case to be wrong or empty is refused.

mod support;

use std::fs;
use std::time::Duration;

use support::case::{Case, Delivery};
use support::command::leval;
use support::process::Ending;

/// Checks the first run of a case made of `files`, each an extension and its text.
fn check(files: &[(&str, &str)]) -> Result<(), String> {
    check_as(Delivery::File, files)
}

fn check_as(delivery: Delivery, files: &[(&str, &str)]) -> Result<(), String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("case.scm");
    for (extension, text) in files {
        fs::write(path.with_extension(extension), text).unwrap();
    }
    let case = Case::read(&path)?;
    case.check_as(delivery, &case.runs[0], |leval| leval)
}

#[track_caller]
fn assert_refused(files: &[(&str, &str)], reason: &str) {
    let problem = check(files).expect_err("the case must fail");
    assert!(problem.contains(reason), "{problem}");
}

#[test]
fn a_case_that_checks_nothing_fails() {
    assert_refused(&[("scm", "(+ 1 2)")], "checks nothing");
    assert_refused(&[("scm", "(+ 1 2)"), ("out", "")], "checks nothing");
    assert_refused(&[("scm", ";; runs:\n1\n;=> 1")], "checks nothing");
    let other_run_only = ";; runs: lazy strict\n1\n;=> [strict] 1";
    assert_refused(&[("scm", other_run_only)], "checks nothing");
}

#[test]
fn a_reply_for_a_misspelt_run_fails() {
    assert_refused(&[("scm", "1\n;=> 1\n;=> [lasy] 2")], "`lasy`");
}

#[test]
fn a_wrong_reply_fails() {
    assert_refused(&[("scm", "(+ 1 2)\n;=> 4")], "got  3");
    assert_refused(&[("scm", "(+ 1 2)\n;=> error: 3")], "got  3");
    assert_refused(&[("scm", "(/ 1 0)\n;=> error: unbound")], "want error");
    assert_refused(&[("scm", "(/ 1 0)\n1\n;=> 1")], "want no error");
    assert_refused(&[("scm", "(exit 0)\n1\n;=> 1")], "no reply");
}

#[test]
fn a_script_must_print_exactly_its_output_and_succeed() {
    assert_eq!(check(&[("scm", "(display 1)"), ("out", "1")]), Ok(()));
    assert_refused(&[("scm", "(display 1)"), ("out", "1\n")], "line 1");
    assert_refused(&[("scm", "(display 1) (exit 3)"), ("out", "1")], ": 3");
}

#[test]
fn a_script_reads_its_input_file() {
    let files = [("scm", "(display (read))"), ("in", "42"), ("out", "42")];
    assert_eq!(check(&files), Ok(()));
}

#[test]
fn a_script_over_its_memory_cap_fails() {
    let files = [("scm", ";; peak-mb: 1\n(display 1)"), ("out", "1")];
    assert_refused(&files, "peak memory");
}

#[test]
fn a_script_that_is_loaded_or_piped_is_checked_as_closely() {
    for delivery in [Delivery::Loaded, Delivery::Piped] {
        let check = |script| check_as(delivery, &[("scm", script), ("out", "12\n")]);
        assert_eq!(check("(define n 1) (display n) 7 (display 2) (newline)"), Ok(()));
        for wrong in [
            "(display 13) (newline)",
            "12",
            "(display 12) (newline) (car 0)",
            ";; peak-mb: 1\n(display 12) (newline)",
        ] {
            assert!(check(wrong).is_err(), "{wrong}");
        }
    }
}

#[test]
fn a_hang_is_stopped() {
    let spin = leval(["-"]).stdin("(define (spin) (spin)) (spin)");
    let outcome = spin.time_limit(Duration::from_millis(200)).run();
    assert_eq!(outcome.ending, Ending::OutOfTime);
}
