//! What the cases of the dialects cannot show: several files, warnings, reports and refusals.

use std::fs;

use crate::support::command::leval;
use crate::support::process::Outcome;

fn run(files: &[(&str, &str)], arguments: &[&str], input: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    leval(arguments).stdin(input).run_in(folder.path())
}

fn program(text: &str) -> Outcome {
    run(&[("main.rkt", text)], &["main.rkt"], "")
}

#[track_caller]
fn assert_prints(outcome: &Outcome, expected: &str) {
    assert_eq!((&*outcome.stdout, &*outcome.stderr), (expected, ""));
}

const WAITING: (&str, &str) =
    ("waiting.scm", "#lang lazy\n(define a (add1 b))\n(define b 1)\n(define c (cycle 1 2))");
const EAGER: (&str, &str) =
    ("eager.scm", "#lang racket\n(define (second-of a b) b)\n(second-of (display \"ran\") 0)");

#[test]
fn every_way_of_loading_heeds_the_language_line() {
    let query = "(display (list a (take 3 c)))";
    let load = format!("(load \"waiting\") {query}");
    assert_prints(&run(&[WAITING], &["-e", &load], ""), "(2 (1 2 1))");
    assert_prints(&run(&[WAITING], &["-l", "waiting.scm", "-e", query], ""), "(2 (1 2 1))");
    let typed = run(&[WAITING], &[], &format!(":load waiting\n{query}"));
    assert!(typed.stdout.contains("(2 (1 2 1))"), "{}", typed.stdout);
    assert_prints(&run(&[EAGER], &["-l", "eager.scm", "-e", "1"], ""), "ran\n1\n");
}

#[test]
fn a_file_for_another_strategy_loads_with_a_warning() {
    for outcome in
        [run(&[EAGER], &["-e", "(load \"eager.scm\")"], ""), run(&[EAGER], &[], ":load eager.scm")]
    {
        assert_eq!(outcome.status(), Some(0));
        assert!(outcome.stderr.contains("asks for the strict strategy"), "{}", outcome.stderr);
    }
    assert_prints(&run(&[EAGER], &["--lazy", "eager.scm"], ""), "0\n");
}

#[test]
fn a_module_runs_once_and_shares_only_what_it_provides() {
    let files = [
        (
            "shape.rkt",
            "#lang racket\n(provide area (struct-out box2) (rename-out [side width]))\n\
             (struct box2 (w)) (define side 3) (define hidden 1) (define (area) (sqr side))\n\
             (displayln 'loaded) (module+ main (displayln 'never))\n\
             (module+ extra (provide more) (define more (+ hidden 1)))",
        ),
        (
            "main.rkt",
            "#lang racket\n(require \"shape.rkt\" (prefix-in s: (file \"shape.rkt\")))\n\
             (require (submod \"shape.rkt\" extra))\n\
             (module+ main (list (area) s:width (box2-w (box2 7)) more))\n\
             (module+ test (displayln 'never))\n'body",
        ),
    ];
    assert_prints(&run(&files, &["main.rkt"], ""), "loaded\n'body\n'(9 3 7 2)\n");
    let private = run(&files, &["--strict", "-e", "(require \"shape.rkt\") hidden"], "");
    assert!(private.stderr.contains("Unbound variable: hidden"), "{}", private.stderr);
}

#[test]
fn a_definition_hides_a_required_name_in_the_code_above_it() {
    let files = [
        ("other.rkt", "#lang racket\n(provide rate) (define rate 1)"),
        (
            "main.rkt",
            "#lang racket\n(define (twice) (* 2 rate)) (define rate 5) (twice) (require \"other.rkt\")\n\
             (module inner racket (provide n) (define n 7)) (require 'inner) n",
        ),
    ];
    assert_prints(&run(&files, &["main.rkt"], ""), "10\n7\n");
}

#[test]
fn a_pattern_that_would_backtrack_for_ever_is_refused() {
    let outcome = program("#lang racket\n(regexp-match #px\"(a*)*\\\\1b\" (make-string 40 #\\a))");
    assert!(outcome.stderr.contains("too many ways to try"), "{}", outcome.stderr);
}

#[test]
fn a_malformed_match_shows_how_to_write_one() {
    let outcome = program("#lang racket\n(match 5 [x])");
    assert!(outcome.stderr.contains("write (match expression [pattern"), "{}", outcome.stderr);
}

#[test]
fn modules_that_need_each_other_are_refused() {
    let files = [
        ("a.rkt", "#lang racket\n(require \"b.rkt\")"),
        ("b.rkt", "#lang racket\n(require \"a.rkt\")"),
    ];
    let outcome = run(&files, &["a.rkt"], "");
    assert!(outcome.stderr.contains("needs itself"), "{}", outcome.stderr);
}

#[test]
fn a_failed_check_shows_its_place_and_both_values() {
    let outcome = program(
        "(require rackunit rackunit/text-ui)\n(define-simple-check (check-odd n) (odd? n))\n\
         (run-tests (test-suite \"sums\"\n  (check-equal? (+ 1 1) 3)\n  (check-odd 2)\n  \
         (check-true #t)))",
    );
    for part in [
        "location:   main.rkt:4:3\nactual:     2\nexpected:   3\n",
        "name:       check-odd\nlocation:   main.rkt:5:3\n",
        "1 success(es) 2 failure(s) 0 error(s) 3 test(s) run",
    ] {
        assert!(outcome.stderr.contains(part), "{part}\n{}", outcome.stderr);
    }
}

#[test]
fn the_flag_gives_a_dialect_only_to_code_that_names_none() {
    let files = [("own.rkt", "#lang racket\n(display '(Half .5))"), ("bare.scm", "(Display .5)")];
    let mixed = run(&files, &["--lang", "mit", "-l", "own.rkt", "bare.scm"], "");
    assert_prints(&mixed, "(Half 0.5).5");
    assert_prints(&run(&files, &["--lang", "mit", "own.rkt"], ""), "(Half 0.5)");
    let typed = run(&[], &["--lang", "mit"], "(List .5 ())\n:strategy lazy\n(List 2.)");
    assert!(typed.stdout.contains("(.5 ())") && typed.stdout.contains("(2.)"), "{}", typed.stdout);
    let racket = run(&[("bare.rkt", "{list 'a (add1 1)}")], &["--lang", "racket", "bare.rkt"], "");
    assert_prints(&racket, "'(a 2)\n");
    let unknown = run(&[], &["--lang", "perl"], "");
    assert!(unknown.status() == Some(2) && unknown.stderr.contains("mit"), "{}", unknown.stderr);
}

#[test]
fn a_file_with_no_strategy_is_told_once_of_an_assignment_in_a_delayed_operand() {
    let counter = "(define n 0)\n(define (next!) (set! n (+ n 1)) n)\n";
    let errors = |body: &str, arguments: &[&str]| {
        let text = [counter, body].concat();
        run(&[("count.scm", &text)], arguments, &text).stderr
    };
    let late = "(display (reverse (list (next!) (next!))))";
    let advice = errors(late, &["count.scm"]);
    assert_eq!(advice.matches("warning:").count(), 1, "{advice}");
    for part in ["count.scm:2:17", "--strict", "--lazy"] {
        assert!(advice.contains(part), "{advice}");
    }
    for arguments in [&["--lazy", "count.scm"][..], &["--strict", "count.scm"], &[]] {
        assert_eq!(errors(late, arguments), "");
    }
    assert_eq!(errors("(display (next!)) (force (delay (next!)))", &["count.scm"]), "");
    let knot = "(define (put! x) (set! n x)) (put! (+ (car (list n)) 1)) (display n)";
    assert!(errors(knot, &["count.scm"]).contains("--lazy"));
    assert!(!errors(knot, &["--lazy", "count.scm"]).contains("--lazy"));
}

#[test]
fn what_is_left_out_is_named_with_its_dialect() {
    for (text, feature) in [
        ("#lang racket\n(define-syntax (m x) x)", "syntax-case and phases, from Racket"),
        ("(define-syntax m (lambda (x) (syntax-case x () (_ #'1))))", "syntax-case and phases"),
        ("#lang racket\n(require (for-syntax racket/base))", "syntax-case and phases"),
        ("#lang racket\n(define c (class object% (super-new)))", "classes, from Racket"),
        ("#lang racket\n(define/contract (f x) (-> any/c any) x)", "contracts, from Racket"),
        ("#lang racket\n(require racket/class)\n(new 1)", "classes, from Racket"),
        ("(match '(1) [(list a) a])", "comes with `(import (leval))`"),
        ("(define-syntax m (sc-macro-transformer (lambda (f e) f)))", "macros, from MIT"),
        ("(ignore-errors 1)", "conditions, from MIT"),
        ("(condition/report-string 1)", "`--lang mit`"),
        ("(access car system-global-environment)", "`--lang mit`"),
        ("(lambda (a #!optional b) a)", "`--lang mit`"),
        ("(null? ())", "`--lang mit`"),
        ("(use srfi-1)", "eggs, from Chicken"),
        ("(use-modules (ice-9 format))", "modules, from Guile"),
        ("#lang sicp\n(#%require sicp-pict)\n(load-painter 1)", "painters from image files"),
        ("(paint einstein)", "`(#%require sicp-pict)`"),
        ("(foldl + 0 '(1))", "comes with `#lang racket`"),
        ("(unfold 1 2 3 4)", "comes with `(import (leval))`, or with `(import (srfi 1))`"),
        ("(scan-left + 0 '(1))", "comes with `(import (leval))`"),
    ] {
        for strategy in ["--strict", "--lazy"] {
            let outcome = run(&[("main.rkt", text)], &[strategy, "main.rkt"], "");
            assert!(outcome.stderr.contains(feature), "{strategy} {text}\n{}", outcome.stderr);
        }
    }
}

#[test]
fn a_limit_under_lazy_pairs_points_to_strict() {
    let grow = "(define xs '()) (set! xs (cons 1 xs)) (length xs)";
    let advice = |strategy, text| {
        let outcome = leval([strategy, "--max-steps", "1000", "-e", text]).run();
        assert!(outcome.stderr.contains("Out of steps"), "{}", outcome.stderr);
        outcome.stderr.contains("run it with --strict")
    };
    assert!(advice("--lazy", grow));
    assert!(!advice("--strict", "(let loop () (loop))"));
}

#[test]
fn help_covers_the_names_that_must_be_asked_for() {
    let outcome = run(&[], &[], ":help foldl\n:help check-equal?\n:help span\n:help fluid-let");
    for part in ["#lang racket", "(require rackunit)", "(import (srfi 1))", "(fluid-let (("] {
        assert!(outcome.stdout.contains(part), "{part}\n{}", outcome.stdout);
    }
}
