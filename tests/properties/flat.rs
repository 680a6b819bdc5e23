//! A running total takes no more memory for more rounds, whatever pure term and state it has.

use proptest::prelude::*;
use proptest::sample::select;

use crate::check;
use crate::support::command::leval;

const ROUNDS: u32 = 40_000;
/// Two runs differ by when their collections fall. The longer one's pile would be several times this.
const SLACK_MB: f64 = 12.0;

const DEFINITIONS: &str = "
(define rate 3)
(define table (vector 1 2 3))
(define (digits n) (if (< n 10) 1 (+ 1 (digits (quotient n 10)))))
(define (twice f x) (f (f x)))
(define (upto a b) (if (> a b) '() (cons a (upto (+ a 1) b))))
(define-record-type tally (tally count sum) tally? (count tally-count) (sum tally-sum))
";

/// An expression in `n`, whose value is a small number.
fn terms() -> impl Strategy<Value = String> {
    const LEAVES: &[&str] = &[
        "n",
        "rate",
        "0.5",
        "(log n)",
        "(digits n)",
        "(/ 1.0 n)",
        "(expt 2 (modulo n 5))",
        "(vector-ref table (modulo n 3))",
        "(string-length (number->string n))",
        "(length (list n n))",
    ];
    const FORMS: &[&str] = &[
        "(+ A B)",
        "(max A B)",
        "(sqrt (abs (- A B)))",
        "(if (even? n) A B)",
        "(let ((m A)) (+ m m B))",
        "(case (modulo n 3) ((0) A) (else B))",
        "(twice (lambda (x) (+ x A)) B)",
        "(car (cons A B))",
        "(apply + (map abs (list A B)))",
        "(tally-sum (tally A B))",
        "(let () (define (f) (g)) (define (g) A) (+ (f) B))",
        "(force (delay (+ A B)))",
    ];
    select(LEAVES).prop_map(String::from).prop_recursive(2, 4, 2, |inner| {
        (select(FORMS), inner.clone(), inner)
            .prop_map(|(form, a, b)| form.replace('A', &a).replace('B', &b))
    })
}

/// The first state, the next after `s`, and the total in `s`.
const STATES: &[[&str; 3]] = &[
    ["0", "(+ s TERM)", "s"],
    ["0", "(max s TERM)", "s"],
    ["(cons 0 0)", "(cons (+ (car s) 1) (+ (cdr s) TERM))", "(cdr s)"],
    ["(list 0 0 0)", "(list (cadr s) (car s) (+ (caddr s) TERM))", "(caddr s)"],
    ["(tally 0 0)", "(tally (+ (tally-count s) 1) (+ (tally-sum s) TERM))", "(tally-sum s)"],
];

const LOOPS: &[&str] = &[
    "(define (run n s) (if (= n 0) TOTAL (run (- n 1) NEXT))) (display (run ROUNDS FIRST))",
    "(define (run items s) (if (null? items) TOTAL (let ((n (car items))) (run (cdr items) NEXT))))
     (display (run (upto 1 ROUNDS) FIRST))",
];

/// With no `-`, the program is typed into the REPL.
const WAYS: &[&[&str]] =
    &[&["-"], &[], &["--native=never", "-"], &["--no-shortcuts", "-"], &["--no-shortcuts"]];

#[test]
fn ten_times_the_rounds_take_no_more_memory() {
    check(
        8,
        (terms(), select(STATES), select(LOOPS), select(WAYS)),
        |(term, state, run, flags)| {
            let [first, next, total] = state;
            let run = run.replace("FIRST", first).replace("NEXT", next).replace("TOTAL", total);
            let [short, long] = [ROUNDS, 10 * ROUNDS].map(|rounds| {
                let run = run.replace("TERM", &term).replace("ROUNDS", &rounds.to_string());
                let outcome = leval(flags).stdin(format!("{DEFINITIONS}{run}\n")).run();
                assert_eq!(outcome.status(), Some(0), "{run}\n{}", outcome.summary());
                outcome.peak_mb
            });
            prop_assert!(long < short + SLACK_MB, "{short} MB, and then {long} MB");
            Ok(())
        },
    );
}
