//! `--reduce` and `:reduce`: the steps of the substitution model.

use std::fs;

use crate::support::command::leval;
use crate::support::steps::check_steps;

fn steps(strategy: &str, program: &str) -> Vec<String> {
    let outcome = leval([strategy, "--reduce", "--max-steps=100000", "-e", program]).run();
    outcome.stderr.lines().map(String::from).collect()
}

#[test]
fn each_strategy_takes_its_own_steps() {
    let twice = |strategy| steps(strategy, "(define (twice x) (+ x x)) (twice (* 2 5))");
    assert_eq!(twice("--strict"), ["(twice (* 2 5))", "(twice 10)", "(+ 10 10)", "20"]);
    assert_eq!(
        twice("--by-name"),
        ["(twice (* 2 5))", "(+ (* 2 5) (* 2 5))", "(+ 10 (* 2 5))", "(+ 10 10)", "20"]
    );
    let shared = "(+ (* 2 5) (* 2 5))    ; the 2 copies of (* 2 5) are one shared thunk";
    assert_eq!(twice("--lazy"), ["(twice (* 2 5))", shared, "(+ 10 10)", "20"]);
}

#[test]
fn derived_forms_and_lazy_lists_read_as_they_were_written() {
    assert_eq!(
        steps("--strict", "(let ((a 1) (b 2)) (cond ((and (< a 0) #t) 'no) (else b)))"),
        [
            "(let ((a 1) (b 2)) (cond ((and (< a 0) #t) 'no) (else b)))",
            "(cond ((and (< 1 0) #t) 'no) (else 2))",
            "(cond ((and #f #t) 'no) (else 2))",
            "(cond (#f 'no) (else 2))",
            "2"
        ]
    );
    assert_eq!(
        steps("--lazy", "(define (from n) (cons n (from (+ n 1)))) (car (from 1))"),
        ["(car (from 1))", "(car (cons 1 (from (+ 1 1))))", "1"]
    );
}

#[test]
fn the_library_takes_one_step() {
    assert_eq!(
        steps("--strict", "(+ 1 (length (map (lambda (x) (* x x)) '(1 2))))")[1..],
        ["(+ 1 (length '(1 4)))", "(+ 1 2)", "3"]
    );
    assert_eq!(steps("--lazy", "(list-ref fibs 30)"), ["(list-ref fibs 30)", "832040"]);
}

#[test]
fn a_parameter_never_captures_a_name() {
    let all = steps("--lazy", "(define y 2) (((lambda (a) (lambda (y) (+ a y))) y) 4)");
    assert_eq!(all[1], "((lambda (y.2) (+ y y.2)) 4)");
}

#[test]
fn a_long_or_a_large_run_is_cut_and_goes_on() {
    let all = steps("--strict", "(define (f n) (if (= n 0) 'end (f (- n 1)))) (f 1000)");
    assert_eq!((all.len(), &*all[500]), (501, "; cut after 500 steps; the evaluation goes on"));
    let doubling = "(define (f n x) (if (= n 0) 'end (f (- n 1) (+ x x)))) (f 50 1)";
    let outcome = leval(["--reduce", "-e", doubling]).run();
    assert!(outcome.stderr.contains("too large to show") && outcome.stdout == "end\n");
}

#[test]
fn assignment_is_said_to_break_the_model() {
    for program in ["(let ((n 1)) (set! n 2) n)", "(set-car! (list 1) 2)"] {
        let all = steps("--strict", program);
        assert_eq!(
            all.iter().filter(|it| it.contains("the substitution model is false")).count(),
            1
        );
    }
}

#[test]
fn the_page_gets_the_steps_too() {
    let folder = crate::support::folder::Folder::with(&[("a.scm", "(+ 1 (* 2 5))")]);
    assert_eq!(folder.leval("--html page.html a.scm").stderr, "");
    assert!(folder.read("page.html").contains(r#"["(+ 1 ","(* 2 5)",")"]"#));
}

/// What a case must not mention to count as pure. Sameness of objects is outside the model too.
const IMPURE: [&str; 17] = [
    "!",
    "display",
    "write",
    "newline",
    "read",
    "load",
    "eval",
    "eq?",
    "eqv?",
    "call/cc",
    "random",
    "runtime",
    "real-time",
    "current-jiffy",
    "current-second",
    "(put ",
    "import",
];

/// The inputs of a transcript, each on one line.
fn inputs(case: &str) -> Vec<String> {
    let mut inputs: Vec<String> = Vec::new();
    for line in case.lines().filter(|line| !line.trim().is_empty() && !line.starts_with(';')) {
        match inputs.last_mut().filter(|_| line.starts_with(' ')) {
            Some(input) => input.extend(["\n", line]),
            None => inputs.push(line.into()),
        }
    }
    inputs
}

#[test]
fn every_whole_step_of_a_pure_case_has_the_value_of_the_first() {
    let mut checked = 0;
    for folder in ["core", "book", "language", "library", "r7rs", "strict-vs-lazy"] {
        for entry in
            fs::read_dir(format!("{}/tests/cases/{folder}", env!("CARGO_MANIFEST_DIR"))).unwrap()
        {
            let case = fs::read_to_string(entry.unwrap().path()).unwrap_or_default();
            let is_pure = |input: &String| IMPURE.iter().all(|word| !input.contains(word));
            // An impure definition spoils whatever follows it.
            let mut inputs = inputs(&case);
            inputs.truncate(
                inputs.iter().take_while(|it| is_pure(it) || !it.starts_with("(define")).count(),
            );
            inputs.retain(|input| is_pure(input) && !input.starts_with('#'));
            if case.starts_with(";;") && case.contains("\n;=>") && !case.contains(";; heavy") {
                checked += ["--lazy", "--strict", "--by-name"]
                    .map(|it| check_steps(it, &inputs))
                    .iter()
                    .sum::<usize>();
            }
        }
    }
    assert!(checked > 3000, "only {checked} steps");
}
