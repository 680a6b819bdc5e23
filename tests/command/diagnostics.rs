//! Error reports, as a student meets them.

use crate::support::command::leval;

fn report_with(flags: &[&str], program: &str) -> String {
    let outcome = leval(flags).arg("-p").arg("-").stdin(program).run();
    assert_eq!(outcome.status(), Some(1), "{}", outcome.summary());
    outcome.stderr
}

fn report(program: &str) -> String {
    report_with(&[], program)
}

#[track_caller]
fn assert_says(report: &str, parts: &[&str]) {
    for part in parts {
        assert!(report.contains(part), "no `{part}` in:\n{report}");
    }
}

#[test]
fn a_failure_in_a_thunk_shows_where_it_was_delayed_and_what_forced_it() {
    let expected = "\
error: Division by zero
 --> <stdin>:1:17
  |
1 | (define z (cons (/ 1 0) 2))
  |                 ^^^^^^^ delayed here
  |
 ::: <stdin>:2:10
  |
2 | (display (car z))
  |          ------- forced here, by display
";
    assert_eq!(report("(define z (cons (/ 1 0) 2))\n(display (car z))"), expected);
}

#[test]
fn a_library_procedure_is_named_as_the_forcer_with_or_without_shortcuts() {
    for (program, forcer) in [
        ("(cadr (cons-stream 1 (car 5)))", "cadr"),
        ("(stream-ref (cons-stream 1 (car 5)) 1)", "stream-ref"),
        ("(stream-car (stream-cdr (cons-stream 1 (car 5))))", "stream-cdr"),
        ("(sort (list 2 (car 5)) <)", "sort"),
    ] {
        let plain = report_with(&["--no-shortcuts"], program);
        assert_says(&plain, &["delayed here", &format!("forced here, by {forcer}")]);
        assert_eq!(plain, report(program));
    }
}

#[test]
fn repeats_in_the_chain_are_folded() {
    let calls = report("(define (down n) (if (= n 0) (car n) (+ 1 (down (- n 1)))))\n(down 500)");
    assert_says(&calls, &["within (down (- n 1)) at <stdin>:1:43 (500 times)"]);
    let forcings = report("(define (sum n a) (if (= n 0) a (sum (- n 1) (+ a n))))\n(sum 100 'x)");
    assert_says(&forcings, &["while forcing (+ a n) at <stdin>:1:46, for + (99 times)"]);
    assert!(calls.lines().count() < 15 && forcings.lines().count() < 15);
}

#[test]
fn a_note_quotes_an_expression_without_its_comments() {
    let program = "(define (f x) (+ 1 (car x)))\n(display (f ; why\n  \";\"))";
    assert_says(&report(program), &["within (f \";\") at <stdin>:2:10"]);
}

#[test]
fn an_unbound_name_suggests_the_nearest() {
    let report = report("(define (square x) (* x x))\n(+ 1 (sqare 2))");
    assert_says(&report, &["Unbound variable: sqare", ":2:7", "did you mean `square`?"]);
    assert!(!report.contains("within"), "{report}");
}

#[test]
fn an_arity_error_shows_the_parameters() {
    let report = report("(define (area width height)\n  (* width height))\n(area 2)");
    assert_says(&report, &["(area width height) takes 2, but got 1", ":3:1", "defined here"]);
}

#[test]
fn an_unclosed_parenthesis_points_at_where_it_opened() {
    assert_says(&report("1\n(define (f x)\n  (+ x 1)\n(f 2)\n"), &["Unclosed", "--> <stdin>:2:1"]);
}

#[test]
fn an_error_in_the_library_or_a_macro_points_at_the_program() {
    assert_says(&report("1\n(display (list-ref '(1 2) 5))"), &["list-ref", "--> <stdin>:2:10"]);
    let delayed = report("(display (map car '(1 2)))");
    assert_says(&delayed, &["--> <stdin>:1:", "by display", "the library had delayed"]);
    let program = "(define-syntax inverse (syntax-rules () ((_ x) (/ 1 x))))\n(+ 1 (inverse 0))";
    assert_says(&report(program), &["Division by zero", "--> <stdin>:2:6"]);
}

#[test]
fn a_limit_names_its_flag_and_a_likely_cause() {
    let recursion = report_with(&["--max-memory=8M"], "(define (f n) (+ 1 (f n))) (f 0)");
    assert_says(&recursion, &["8M (--max-memory)", "base case"]);
    let list = report_with(&["--max-memory=8M"], "(length integers)");
    assert_says(&list, &["8M (--max-memory)", "a list that is kept"]);
    let steps = report_with(&["--max-steps=1000"], "(let loop () (loop))");
    assert_says(&steps, &["1000 (--max-steps)", "never ends"]);
}

#[test]
fn the_marker_allows_for_tabs_and_wide_characters() {
    let report = report("(define\t日本 5)\t(car 日本)");
    let line = |part| report.lines().find(|line| line.contains(part)).unwrap();
    let (before, _) = line("(define").split_once("(car").unwrap();
    let column = before.chars().count() + "日本".chars().count();
    assert_eq!(line("^").find('^'), Some(column), "{report}");
    assert_eq!(line("^").matches('^').count(), 10);
}

#[test]
fn a_huge_line_or_value_gives_a_short_report() {
    let filler = format!("\"{}\"", "é".repeat(2_500_000));
    let far_apart =
        format!("(define z (cons (/ 1 0) {filler})) (begin {filler} (display (car z)))");
    let report_on_line = report(&far_apart);
    assert_says(&report_on_line, &["(/ 1 0)", "delayed here", "(car z)", "forced here"]);
    let report_on_value = report(&format!("(car {filler})"));
    assert_says(&report_on_value, &["Not a pair"]);
    assert!(report_on_line.len() < 4000 && report_on_value.len() < 4000, "{report_on_line:.2000}");
}

#[test]
fn the_circular_list_trap_gets_a_warning_and_the_books_result() {
    let program = "(define xs '()) (set! xs (cons 1 xs)) (eq? xs (cdr xs))";
    let lazy = leval(["-e", program]).run();
    assert_says(&lazy.stderr, &["warning:", "circular list", "--strict-pairs"]);
    assert_eq!((lazy.stdout.as_str(), lazy.status()), ("#t\n", Some(0)));
    assert_eq!(leval(["--strict-pairs", "-e", program]).run().stderr, "");
}
