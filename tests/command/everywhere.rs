//! What runs in flat memory does so wherever it is typed, and what a later input changes is seen.

use crate::support::command::leval;
use leval::Interpreter;

const MEGABYTES: usize = 24;

const DEFINITIONS: &str = "
(define (count-up low high) (if (> low high) '() (cons low (count-up (+ low 1) high))))
(define (total items sum) (if (null? items) sum (total (cdr items) (+ sum (car items)))))
(define (sums items sum)
  (if (null? items) '() (cons sum (sums (cdr items) (+ sum (car items))))))
(define (nth (items strict) n) (if (= n 0) (car items) (nth (cdr items) (- n 1))))
(define (item items n) (if (= n 0) (car items) (item (cdr items) (- n 1))))
(define stride 2)
(define (walk n place) (if (= n 0) place (walk (- n 1) (+ place stride))))
(define calls 0)
(define (counted items sum)
  (set! calls (+ calls 1))
  (if (null? items) sum (counted (cdr items) (+ sum (car items)))))
(define (with-helpers)
  (define (even-step items sum) (if (null? items) sum (odd-step (cdr items) (+ sum (car items)))))
  (define (odd-step items sum) (if (null? items) sum (even-step (cdr items) (+ sum (car items)))))
  (even-step (count-up 1 1000000) 0))
(define (each f items) (cons (f (car items)) (each f (cdr items))))
(define (add a b) (cons (+ (car a) (car b)) (add (cdr a) (cdr b))))
(define (feedback)
  (define totals (cons 0 (add steps totals)))
  (define steps (each (lambda (total) (+ 1 (remainder total 2))) totals))
  totals)
(define (those ok? items)
  (if (ok? (car items)) (cons (car items) (those ok? (cdr items))) (those ok? (cdr items))))
(define (far-beyond items) (those (lambda (n) (> n (+ (car items) 2000000))) (cdr items)))
";

/// Each would take several times [`MEGABYTES`] if its thunks piled up.
const LOOPS: &[(&str, &str)] = &[
    ("(total (count-up 1 1000000) 0)", "500000500000"),
    ("(walk 2000000 0)", "4000000"),
    ("(counted (count-up 1 1000000) 0)", "500000500000"),
    ("(+ 0 (with-helpers))", "500000500000"),
    ("(+ 0 (nth (feedback) 1000000))", "1999999"),
    ("(+ 0 (item (feedback) 1000000))", "1999999"),
    ("(+ 0 (car (far-beyond (count-up 1 3000000))))", "2000002"),
    ("(+ 0 (nth (sums (count-up 1 2000000) 0) 1000000))", "500000500000"),
    ("(+ 0 (guard (e ((string? e) 0)) (total (count-up 1 1000000) 0)))", "500000500000"),
    ("(begin (put 'a 'b 1) (total (count-up 1 1000000) 0))", "500000500000"),
    ("(begin (put 'a 'b (+ 0 (total (count-up 1 1000000) 0))) (get 'a 'b))", "500000500000"),
];

/// Things that a program may also do, and that have no bearing on those loops.
const UNRELATED: &[&str] = &[
    "; cond-expand",
    "(define table (make-hash-table)) (hash-table-set! table 1 2) (force (delay 1))",
    "(define pair (list 1)) (set-car! pair 2) (set! stride 2) (call/cc (lambda (k) 1)) (eval 1)",
];

/// Runs every loop after each unrelated piece, in a folder that holds it all as `program.scm`.
fn assert_flat(arguments: &[&str], is_typed: bool) {
    for unrelated in UNRELATED {
        let shown =
            LOOPS.iter().map(|(expression, _)| format!("(display {expression}) (newline)\n"));
        let program = format!("{DEFINITIONS}{unrelated}\n{}", shown.collect::<String>());
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("program.scm"), &program).unwrap();
        let limit = format!("--max-memory={MEGABYTES}M");
        let command = leval([&*limit].iter().chain(arguments));
        let outcome = if is_typed { command.stdin(program) } else { command };
        let outcome = outcome.run_in(folder.path());
        let numbers =
            outcome.stdout.lines().filter(|line| line.len() > 5 && !line.starts_with(';'));
        let is_right = numbers.eq(LOOPS.iter().map(|(_, value)| *value));
        assert!(is_right, "after {unrelated}: {}\n{}", outcome.stdout, outcome.summary());
    }
}

#[test]
fn loops_are_flat_in_the_repl() {
    assert_flat(&[], true);
}

#[test]
fn loops_are_flat_when_loaded() {
    assert_flat(&["-e", "(load \"program.scm\")"], false);
}

#[test]
fn loops_are_flat_in_a_file() {
    assert_flat(&["program.scm"], false);
}

#[test]
fn running_totals_are_flat_without_shortcuts() {
    let totals = &LOOPS[..4];
    let inputs: String = totals.iter().map(|(expression, _)| format!("{expression}\n")).collect();
    let command = leval([&format!("--max-memory={MEGABYTES}M"), "--no-shortcuts"]);
    let outcome = command.stdin(format!("{DEFINITIONS}{inputs}")).run();
    let numbers = outcome.stdout.lines().filter(|line| line.parse::<u64>().is_ok());
    assert!(numbers.eq(totals.iter().map(|(_, value)| *value)), "{}", outcome.stdout);
}

#[test]
fn a_kept_pile_of_thunks_sees_a_later_assignment() {
    let inputs = "(define (pile n place) (if (= n 0) (list place) (pile (- n 1) (+ place stride))))
        (define strides (pile 100000 0))
        (pair? strides) (set! stride 3) (car strides)";
    for flag in ["--lazy", "--no-shortcuts"] {
        let outcome = leval([flag]).stdin(format!("{DEFINITIONS}{inputs}\n")).run();
        assert!(outcome.stdout.lines().any(|line| line == "300000"), "{}", outcome.stdout);
    }
}

#[test]
fn loops_are_flat_when_embedded() {
    let mut scheme = Interpreter::builder().max_memory(MEGABYTES << 20).build();
    scheme.eval(&[DEFINITIONS, UNRELATED[1], UNRELATED[2]].concat()).unwrap();
    for (expression, value) in LOOPS {
        assert_eq!(scheme.eval(expression).unwrap().to_string(), *value, "{expression}");
    }
}

#[test]
fn a_loop_inside_a_printed_list_is_flat() {
    let program = format!("{DEFINITIONS}(list 'sum (total (count-up 1 1000000) 0))\n");
    let outcome = leval([format!("--max-memory={MEGABYTES}M")]).stdin(program).run();
    assert!(outcome.stdout.contains("(sum 500000500000)"), "{}", outcome.stdout);
}

#[test]
fn a_file_of_any_size_keeps_no_thunks_in_its_definitions() {
    let padding: String = (0..20_000).map(|n| format!("(define unused-{n} {n})\n")).collect();
    let program = format!(
        "; cond-expand\n{DEFINITIONS}{padding}(put 'a 'b 1)
         (define sum (total (count-up 1 1000000) 0)) (display sum)"
    );
    let outcome = leval([&format!("--max-memory={MEGABYTES}M"), "-"]).stdin(program).run();
    assert_eq!(outcome.stdout, "500000500000", "{}", outcome.summary());
}

#[test]
fn a_list_that_the_host_keeps_sees_a_later_assignment() {
    let mut scheme = Interpreter::new();
    let program = "(define rate 2)
        (define (scaled items) (if (null? items) '() (cons (* rate (car items)) (scaled (cdr items)))))
        (list-tail (scaled (iota 500000)) 400000)";
    let kept = scheme.eval(program).unwrap();
    scheme.eval("(set! rate 3)").unwrap();
    let first = scheme.elements(kept).next().unwrap().unwrap();
    assert_eq!(first.to::<i64>().unwrap(), 1_200_000);
}
