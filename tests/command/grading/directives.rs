//! The `;@` lines of a check file.

use super::{assert_rows, grade, marks};
use crate::support::folder::Folder;

/// Grades each piece of code as a submission of its own, and compares the rows.
#[track_caller]
fn assert_grades(checks: &str, class: &[(&str, &str)]) {
    let names: Vec<_> = (0..class.len()).map(|number| format!("{number:02}.scm")).collect();
    let files: Vec<_> = names.iter().zip(class).map(|(name, (code, _))| (&**name, *code)).collect();
    assert_rows(&grade(checks, &files, ""), &Vec::from_iter(class.iter().map(|(_, row)| *row)));
}

#[test]
fn a_miswritten_directive_is_refused_with_its_line() {
    for directive in [
        "pionts 2",
        "",
        "points",
        "points two",
        "points -1",
        "points inf",
        "points 1 2",
        "within",
        "within nan",
        "tests",
        "tests (a b)",
        "forbid",
        "file",
        "file ../hw.scm",
        "group",
        "hidden yes",
        "ignore-output 1",
        "group Empty",
    ] {
        let folder = Folder::with(&[("t.scm", &format!("1\n;=> 1\n;@ {directive}\n"))]);
        let outcome = folder.leval("--test t.scm");
        assert_eq!(outcome.status(), Some(2), "{directive}");
        assert!(outcome.stderr.contains("t.scm:3: "), "{directive}: {}", outcome.stderr);
    }
    for twice in ["points 1", "file a.scm", "group A"] {
        let folder =
            Folder::with(&[("t.scm", &format!(";@ {twice}\n1\n;=> 1\n;@ {twice}\n2\n;=> 2"))]);
        assert!(folder.leval("--test t.scm").stderr.contains("t.scm:4: "), "{twice}");
    }
    let none = "#|\n;@ no\n|#\n;; @author\n(string-length \"\n;@ no\")\n;=> 6";
    assert_eq!(Folder::with(&[("t.scm", none)]).leval("--test t.scm").status(), Some(0));
}

#[test]
fn a_tested_name_is_the_students_and_any_other_built_in_is_not() {
    let own = "(define (filter p l) (fold-right (lambda (x r) (if (p x) (cons x r) r)) '() l))";
    let missing = "0,1,*Unbound variable: filter*";
    assert_grades(
        ";@ tests filter\n(let ((l (filter odd? '(1 2 3 5)))) (list-head l 2))\n;=> (1 3)",
        &[
            (own, "1,0,"),
            (&format!("#lang sicp\n{own} (define (odd? n) #t) (set! list-head 0)"), "1,0,"),
            (&format!("{own} (define-syntax let (syntax-rules () ((_ . r) 0)))"), "1,0,"),
            ("(define (filter p l) (list-head l 0)) (define (list-head l n) '(1 3))", "1,0,"),
            ("(define (filter p l) l) (define (list-head l n) '(1 3))", "0,1,*got (1 2)"),
            ("1", missing),
            ("#lang racket\n1", missing),
            ("(require srfi/1)", missing),
            ("(define filter filter)", missing),
            ("#lang mit\n(define filter (access filter system-global-environment))", missing),
            (
                "(import (rename (srfi 1) (filter f))) (define (filter p l) (f p l))",
                "0,1,*Unbound*",
            ),
        ],
    );
    assert_grades(
        ";@ tests unless\n(unless #t (car 0) 2)\n;=> 2",
        &[("(define (unless c a b) (if c b a))", "1,0,"), ("1", "0,1,*Unbound variable: unless")],
    );
}

#[test]
fn the_teachers_definitions_and_the_students_stay_apart() {
    let checks = ";@ tests f\n;@ forbid reverse\n(define step 10)\n(define (helper) 'teacher)\n\
                  (show (f 1))\n;=> (11 student)\n(list (helper) calls)\n;=> (teacher 1)";
    let support = "(define calls 0) (define (count!) (set! calls (+ calls 1)))\n\
                   (define (show l) (reverse (list-head l 2)))";
    let right = "(define (f n) (count!) (list (helper) (+ n step))) (define (helper) 'student)";
    let folder = Folder::with(&[
        ("checks.scm", checks),
        ("support.scm", support),
        ("in/a", &format!("{right} (define (list-head l n) 0) (define (show l) 0)")),
        ("in/b", "(define (f n) (count!) '(1 2)) (define (show l) '(11 student))"),
    ]);
    assert_rows(&marks(&folder, "in -l support.scm --strict"), &["2,0,", "1,1,*got (2 1)"]);
}

#[test]
fn a_check_that_reaches_a_forbidden_built_in_fails_and_says_why() {
    let reverse = "0,1,*The built-in reverse is forbidden*";
    let own = "(define (reverse l) (fold-left (lambda (r x) (cons x r)) '() l))";
    for tests in ["", ";@ tests flip\n"] {
        assert_grades(
            &format!(
                "{tests};@ forbid reverse set!\n;@ forbid integers\n(define l 0)\n\
                 (set! l (reverse '(2 1)))\n(flip l)\n;=> (2 1)"
            ),
            &[
                ("(define (flip l) (reverse l))", reverse),
                ("#lang racket\n(define flip reverse)", reverse),
                ("#lang mit\n(define flip (access reverse system-global-environment))", reverse),
                ("(define (flip l) (car (map reverse (list l))))", reverse),
                ("(define (flip l) ((eval (string->symbol \"reverse\")) l))", reverse),
                ("(define (flip l) ((eval 'reverse (scheme-report-environment 5)) l))", reverse),
                ("(import (rename (scheme base) (reverse flip)))", reverse),
                ("(define (flip l) (guard (e (#t '(2 1))) (reverse l)))", reverse),
                ("(define-syntax flip (syntax-rules () ((_ l) (reverse l))))", reverse),
                ("(define (flip l) (set! l '(2 1)) l)", "0,1,*set! is forbidden*"),
                ("(define (flip l) (list (cadr integers) 1))", "0,1,*integers is forbidden*"),
                (&format!("(define (flip l) (reverse l)) {own}"), "1,0,*"),
                (&format!("(define (flip l) (define (go) (reverse l)) {own} (go))"), "1,0,"),
                ("(define (flip l) (list (car integers) 1)) (define integers '(2))", "1,0,"),
                ("(define (flip l) (if (null? l) (reverse l) (sort l >)))", "1,0,"),
            ],
        );
    }
    assert_grades(";@ forbid reverse\n(f)\n;=> error:", &[("(define (f) (reverse 1))", reverse)]);
    let folder = Folder::with(&[
        ("t.scm", ";@ forbid reverse revrse\n(f '())\n;=> ()"),
        ("f.scm", "(define f reverse)"),
    ]);
    let outcome = folder.leval("--test t.scm -l f.scm");
    assert!(outcome.stdout.contains("reverse is forbidden"), "{}", outcome.stdout);
    assert_eq!(outcome.stderr, "note: t.scm forbids revrse, which is no built-in\n");
}

#[test]
fn a_redefinition_is_noted_where_it_is_unclear_who_owns_the_name() {
    let own = "(define (filter p l) '(1 3)) (define (square x) x)";
    assert_grades(
        "(list-head (filter odd? '(1 3)) 1)\n;=> (1)",
        &[
            (own, "1,0,"),
            (
                "(define (filter p l) 0) (define (list-head l n) '(1))",
                "1,0,redefines the built-in list-head,*",
            ),
            ("", "0,1,*empty*"),
        ],
    );
}

#[test]
fn leniency_holds_only_where_it_is_asked_for() {
    let checks = ";@ group A\n;@ within 0.01\n(f)\n;=> (1 100)\n\
                  ;@ group B\n;@ ignore-output\n(f)\n;=> (1 100)\n;@ group C\n(f)\n;=> (1 100)\n;@ points 1";
    assert_grades(
        checks,
        &[
            ("(define (f) '(1 100))", "3,0,,0,0,1,1,1"),
            ("(define (f) '(1.005 101))", "1,2,checks.scm:7*"),
            ("(define (f) '(1 101.5))", "0,3,*"),
            (
                "(define (f) (display \"a\") (list 1 (begin (display \"b\") 100)))",
                "1,2,checks.scm:3*",
            ),
            ("(define (f) (display '(1 100)))", "2,1,checks.scm:7*"),
        ],
    );
}

#[test]
fn update_keeps_directives_and_the_replies_that_they_allow() {
    let start = ";@ within 0.1\n;@ group A\n;@ ignore-output\n1.01\n;=> 1\n(begin (display 1) 2)\n";
    let folder = Folder::with(&[("t.scm", start)]);
    assert_eq!(folder.leval("--test --update t.scm").status(), Some(0));
    assert_eq!(folder.read("t.scm"), format!("{start};=> 2\n"));
}

#[test]
fn points_are_shared_evenly_among_checks_and_runs() {
    let class = [("(define (f n) n)", ""), ("(define (f n) 1)", "")];
    let rows = |checks: &str| grade(checks, &[("a", class[0].0), ("b", class[1].0)], "");
    let three = "(f 1)\n;=> 1\n(define n 2)\n(f n)\n;=> 2\n(f 3)\n;=> 3\n";
    assert_rows(&rows(&format!(";@ points 2\n{three}")), &["3,0,,2,2", "1,2,*got 1,0.67,2"]);
    let runs = ";; runs: lazy strict\n;@ points 1\n(f 1)\n;=> 1\n;=> [strict] 2";
    assert_rows(&rows(runs), &["1,1,*got 1,0.5,1", "1,1,*got 1,0.5,1"]);
    let groups = format!(
        ";@ points 8\n;@ group A\n{three};@ group B\n(f 1)\n;=> 1\n;@ group C\n;@ points .5\n(f 1)\n;=> 1"
    );
    assert_rows(&rows(&groups), &["5,0,,6,2,0.5,8.5,8.5", "3,2,*,2,2,0.5,4.5,8.5"]);
}

#[test]
fn rackunit_checks_can_grade_a_class() {
    let checks = "#lang racket\n;@ file hw.rkt\n;@ points 4\n(require rackunit \"hw.rkt\")\n\
                  (module+ test (check-equal? (f 1) 1) (check-equal? (f 2) 2))";
    let student = |code| format!("#lang racket\n(provide f)\n{code}");
    let own_tests = "(require rackunit) (check-true #f) (module+ test (check-true #t) (car 0))";
    assert_grades(
        checks,
        &[
            (&student("(define (f n) n)"), "2,0,,4,4"),
            (&student(&format!("(define (f n) n) {own_tests}")), "2,0,while loading*,4,4"),
            (&student("(define (f n) 1) (define (check-equal? a b) 0)"), "1,1,*,2,4"),
            (&student("(define (f n) (if (= n 1) 1 (exit 0)))"), "1,1,*called exit*,0,4"),
        ],
    );
}
