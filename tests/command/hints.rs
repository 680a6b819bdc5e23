//! Advice on beginners' mistakes, and warnings where laziness meets assignment.

use crate::support::command::leval;
use crate::support::folder::Folder;

fn errors(strategy: &str, program: &str) -> String {
    leval([strategy, "-e", program]).run().stderr
}

#[test]
fn a_common_mistake_gets_its_hint() {
    for (program, hint) in [
        ("(define (f list) (list 1 2)) (f '(1))", "hides the procedure `list`"),
        ("(define (g) 1) (define (f g) (g)) (f 2)", "hides the procedure `g`"),
        ("(define (f x) (x * 2)) (f 1)", "write (* x 2)"),
        ("(define (f n) (+ n-1 1)) (f 1)", "write (- n 1)"),
        ("(define (f total) total/2) (f 1)", "write (/ total 2)"),
        ("(list 1, 2)", "leave out the comma"),
        ("(define (f a,b) a)", "leave out the comma"),
        ("'(1, 2)", "This comma puts (unquote ...) into the list"),
        ("(let ((a 1) (b (+ a 1))) b)", "write `let*`"),
        ("(let ((f (lambda () (f)))) (f))", "write `letrec`"),
        ("help", "write :help"),
        ("quit", "write (exit)"),
        ("(cadr '(1))", "Not a pair, in cadr"),
        ("(car (map caddr '((1 2))))", "Not a pair, in caddr"),
        ("(map car (list 1 2))", "Not a pair, in car"),
        ("(set! total 1)", "first write (define total ...)"),
        ("(define (f) (m 1)) (define-syntax m (syntax-rules () ((_ x) x))) (f)", "macro before"),
        ("(length 1 2)", "(length items) takes 1"),
        ("(define (g) (set! y 1)) (g)", "within (g)"),
        ("(define (g a) y) (g '|a;b|)", "within (g '|a;b|)"),
        ("(define |ab\\x1b;cdef| 1) abcdef", "`ab\\x1b;cdef`"),
    ] {
        for strategy in ["--lazy", "--strict"] {
            let report = errors(strategy, program);
            assert!(report.contains(hint) && !report.contains("within 1"), "{program}\n{report}");
        }
    }
    assert!(leval([""; 0]).stdin("exit").run().stderr.contains("call it as (exit)"));
}

#[test]
fn a_hint_is_not_given_where_it_does_not_fit() {
    for program in ["(define (f sum list) (sum-list list)) (f 1 2)", "(let ((a 1)) b)", "(5 3)"] {
        assert!(!errors("--lazy", program).contains("write"), "{program}");
    }
}

#[test]
fn laziness_that_meets_assignment_is_warned_of() {
    for (body, warning) in [
        ("(set-cdr! p (cons 1 (cdr p)))", "makes a circular list"),
        ("(set-car! (cdr p) (list (car (cdr p))))", "makes a circular list"),
        ("(let ((old p)) (set! p q) (set! q old))", "old will not hold the old value"),
        ("(let ((old (car p))) (set-car! p 1) (set-car! q old))", "will not hold"),
        ("(let ((start (runtime))) (- (runtime) start))", "reads the clock only when"),
        ("(measure p (runtime))", "reads the clock only when"),
    ] {
        let program = format!("(define (f p q) {body})");
        assert!(errors("--lazy", &program).contains(warning), "{body}");
        assert_eq!(errors("--strict", &program), "");
    }
    for body in [
        "(set-cdr! p (cons 1 (cdr q)))",
        "(let (((old strict) p)) (set! p q) (set! q old))",
        "(let ((old p)) (display old) (set! p q) old)",
        "(- (runtime) p)",
    ] {
        assert_eq!(errors("--lazy", &format!("(define (f p q) {body})")), "");
    }
}

#[test]
fn a_binary_data_file_is_not_taken_for_a_program() {
    let folder = Folder::with(&[("data", "one\0two\n"), ("a.scm", "(open-input-file \"data\")")]);
    let report = folder.leval("a.scm").stderr;
    assert!(report.contains("data is a binary file") && !report.contains("program"), "{report}");
}
