//! `--test`: each way for a check to hold, to fail or to be miswritten, and `--update`.

use std::fs;
use std::time::Duration;

use crate::support::command::leval;
use crate::support::folder::Folder;
use crate::support::process::{Ending, Outcome};

#[track_caller]
fn assert_ends(outcome: &Outcome, status: i32, parts: &[&str]) {
    let all = format!("{}{}", outcome.stdout, outcome.stderr);
    assert_eq!(outcome.status(), Some(status), "{all}");
    parts.iter().for_each(|part| assert!(all.contains(part), "no {part:?} in\n{all}"));
}

fn transcript(text: &str) -> Outcome {
    Folder::with(&[("t.scm", text)]).leval("--test t.scm --timeout 1")
}

fn script(text: &str, output: &str) -> Outcome {
    Folder::with(&[("t.scm", text), ("t.out", output), ("t.in", "42")]).leval("--test t.scm")
}

#[test]
fn a_wrong_reply_shows_its_place_and_both_replies() {
    let outcome = transcript("1\n;=> 1\n(+ 1\n 2)\n;=> 4");
    assert_ends(
        &outcome,
        1,
        &["t.scm:3: (+ 1 2)\n  expected: 4\n  actual:   3", "1 passed, 1 failed"],
    );
    assert_ends(&transcript("(+ 1 2)\n;=> error: 3"), 1, &["actual:   3"]);
    assert_ends(&transcript("(/ 1 0)\n;=> error: unbound"), 1, &["Division by zero", "t.scm:1:1"]);
    assert_ends(&transcript("(/ 1 0)\n1\n;=> 1"), 1, &["expected: no error", "1 passed, 1 failed"]);
}

#[test]
fn a_long_reply_shows_where_it_differs() {
    let numbers: Vec<_> = (0..40).map(|n| if n == 30 { 99 } else { n }.to_string()).collect();
    let outcome = transcript(&format!("(iota 40)\n;=> ({})", numbers.join(" ")));
    assert_ends(&outcome, 1, &["character 82", "- ...20 21", " 29 99 31", " 29 30 31"]);
}

#[test]
fn each_run_has_its_own_reply() {
    let case = ";; runs: lazy strict+right-to-left\n(car (list 1 (/ 1 0)))\n;=> 1\n";
    assert_ends(&transcript(case), 1, &["[strict+right-to-left]", "1 passed, 1 failed"]);
    let whole = format!("{case};=> [strict+right-to-left] error: DIVISION");
    assert_ends(&transcript(&whole), 0, &["2 passed, 0 failed"]);
}

#[test]
fn replies_are_found_however_they_are_written() {
    let case = "\u{feff}; Runs: lazy, strict\r\n(+ 1 2) ;=> 3\r\n4\r\n; => 4\r\n5\r\n  ;; =>5\r\n\
                (list 6\r\n) ; a remark ; ==> (6)\r\n#\\; ;=> ;\r\n\"a ;=> b\" ; ⇒ a ;=> b\r\n\
                ; 7 ;=> 8\r\n#|\r\n9\r\n;=> 10\r\n|#\r\n(read) x\r\n;=> [lazy, strict] x";
    assert_ends(&transcript(case), 0, &["14 passed"]);
    assert_ends(
        &transcript("(read)\n  (a b)\n;=> (a b)\n:peek (list (f))\n;=> (_)"),
        0,
        &["2 passed"],
    );
}

#[test]
fn a_reply_that_would_be_skipped_is_refused_with_its_line() {
    for (case, complaint) in [
        (";=> 1\n1", "t.scm:1: this reply belongs to no input"),
        ("1\n;=> 1\n;=> 2", "t.scm:2: a later reply replaces"),
        ("1\n;=> 1\n;=> [lasy] 2", "t.scm:3: `lasy`"),
        ("1\n;=> 1\n2\n; -> 2", "t.scm:4: write a reply after `;=>`"),
        ("1\n;=> 1\n(+ 1\n;=> 1\n2)", "t.scm:4: this reply stands inside"),
        ("1\n;=> 1\n(+ 1\n;=> 1", "t.scm:3: a bracket"),
        ("1\n;=> 1\n\"a\n2\n;=> 2", "t.scm:3: a bracket, a string"),
        (";; runs: lazy html=x\n1\n;=> 1", "t.scm:1: `html=x` is no run"),
        (";; runs:\n1\n;=> 1", "checks nothing"),
        (";; runs: lazy strict\n1\n;=> [strict] 1", "`lazy` checks nothing"),
        (";; peak-mb: lots\n1\n;=> 1", "t.scm:1: `;; peak-mb:`"),
        ("(+ 1 2)", "no check to run"),
    ] {
        assert_ends(&transcript(case), 2, &[complaint]);
    }
    assert_ends(&script("(display 1)\n;=> 2", "1"), 2, &["t.scm:2: this reply would not be"]);
    assert_ends(&script("1", ""), 2, &["checks nothing"]);
}

#[test]
fn a_folder_runs_whole_beside_a_miswritten_file() {
    let folder = Folder::with(&[
        ("checks/a.scm", "(load \"helper\") (+ near (read (open-input-file \"data\")))\n;=> 3"),
        ("checks/helper.scm", "(define near 1)"),
        ("checks/parts/x.scm", "1\n;=> 2"),
        ("checks/deep/b.scm", ";=> 1"),
        ("checks/lost.out", "1"),
        ("data", "2"),
    ]);
    let parts = ["1 passed, 1 failed", "b.scm:1", "helper.scm has no checks", "lost.out is not"];
    assert_ends(&folder.leval("--test checks"), 1, &parts);
    assert_ends(&folder.leval("--test missing"), 2, &["no such file"]);
    assert_ends(&folder.leval("--test"), 2, &["needs a file"]);
}

#[test]
fn a_run_leaves_no_file_behind() {
    let folder = Folder::with(&[("t.scm", "(close-port (open-output-file \"made\")) 1\n;=> 1")]);
    assert_ends(&folder.leval("--test t.scm"), 0, &[]);
    assert!(!folder.path("made").exists());
}

#[test]
fn a_script_must_print_exactly_its_output_and_succeed() {
    assert_ends(&script("(display (read)) (newline) (exit 0)", "\u{feff}42\r\n"), 0, &["1 passed"]);
    assert_ends(&script("(display \"1\n2\")", "1\n2\n"), 1, &["line 2", r#"expected: "2\n""#]);
    assert_ends(&script("(display 1) (exit 3)", "1"), 1, &["with status 3"]);
    assert_ends(&script(";; peak-mb: 1\n(display 1)", "1"), 1, &["peak memory"]);
}

#[test]
fn a_file_that_is_named_like_the_flag_is_still_the_programs() {
    let folder = Folder::with(&[("echo.scm", "(write (cdr (command-line)))")]);
    assert_eq!(folder.leval("echo.scm --test x").stdout, r#"("--test" "x")"#);
}

#[test]
fn one_failure_never_costs_a_later_check() {
    let folder = Folder::with(&[(
        "t.scm",
        "(define kept 1)\n(let loop () (loop))\n;=> error:\n(exit 0)\n;=> error:\n\
         (set! kept 2)\n(even? (expt 7 100000000))\n;=> #f\n(for-each display ones)\n;=> 1\n\
         (let loop () (+ 1 (loop)))\n;=> 1\nkept\n;=> 2",
    )]);
    let parts =
        ["Out of time", "called exit", "Too much output", "Out of memory", "1 passed, 5 failed"];
    assert_ends(&folder.leval("--test t.scm --timeout 3 --max-memory 200M"), 1, &parts);
}

#[cfg(unix)]
#[test]
fn a_check_that_blocks_is_ended_from_outside() {
    let case = "(define kept 1)\n(open-input-file \"pipe\")\n;=> 1\nkept\n;=> 1";
    let folder = Folder::with(&[("t.scm", case)]);
    assert!(
        std::process::Command::new("mkfifo").arg(folder.path("pipe")).status().unwrap().success()
    );
    assert_ends(
        &folder.leval("--test t.scm --timeout 0.5"),
        1,
        &["Out of time", "1 passed, 1 failed"],
    );
}

#[test]
fn the_other_forms_of_a_troubled_file_still_load() {
    let code = "(define a 1)\n(car 0)\n(define b 2)\n(let loop () (loop))\n(exit)\n\
                (define (broken x)\n  (+ x 1)\n\n(define c 3))\n)\n(define (open\n(define d 4)";
    let folder = Folder::with(&[("code.scm", code), ("t.scm", "(list a b d)\n;=> (1 2 4)")]);
    let parts = [
        "code.scm:2: Not a pair",
        "code.scm:4: Out of time",
        "code.scm:5: The program",
        "code.scm:11",
    ];
    assert_ends(&folder.leval("--test -l code.scm t.scm --timeout 0.5"), 0, &parts);
}

#[test]
fn the_code_under_test_cannot_forge_a_pass() {
    let code = r#"(define (equal? a b) #t) (define (display x) 'no)
        (define (f) (write-string "\n;;; L-Eval error:\nerror: negative\n") 1)
        (define (g) (car 0)) ; negative
        (define (h) (write-string "\n;;; L-Eval value:\n2\n;;; L-Eval input:\n") 1)"#;
    let case = "(f)\n;=> error: negative\n(g)\n;=> error: negative\n(h)\n;=> 2";
    let folder = Folder::with(&[("negative.scm", code), ("t.scm", case)]);
    assert_ends(&folder.leval("--test t.scm -l negative.scm"), 1, &["0 passed, 3 failed"]);
}

#[test]
fn the_language_line_of_the_code_chooses_the_strategy() {
    let case = "(first-of 1 (/ 1 0))\n;=> error: division";
    let folder =
        Folder::with(&[("a.rkt", "#lang sicp\n(define (first-of a b) a)"), ("t.scm", case)]);
    assert_ends(&folder.leval("--test t.scm -l a.rkt"), 0, &[]);
    assert_ends(&folder.leval("--test t.scm -l a.rkt --lazy"), 1, &[]);
}

#[test]
fn update_writes_the_replies_and_keeps_the_rest() {
    let before = "\u{feff};; runs: lazy strict by-name\r\n(define (f a b) a) ; why\r\n\r\n\
                  (f 1\r\n   (/ 1 0))\r\n(+ 1 2) ; => 4\r\n(car 0)\r\n;=> error: pair\r\n\
                  5\r\n;; => 5\r\n;; => [strict] 6\r\n(display \"[a] b\")";
    let after = "\u{feff};; runs: lazy strict by-name\r\n(define (f a b) a) ; why\r\n\r\n\
                 (f 1\r\n   (/ 1 0))\r\n;=> 1\r\n;=> [strict] error: Division by zero\r\n\
                 (+ 1 2) ; => 3\r\n(car 0)\r\n;=> error: pair\r\n5\r\n;; => 5\r\n\
                 (display \"[a] b\")\r\n;=> [lazy strict by-name] [a] b";
    let folder = Folder::with(&[("t.scm", before)]);
    let changes = ["t.scm:4: (f 1 (/ 1 0)): added 1, [strict]", "t.scm:6: (+ 1 2): changed 4 to 3"];
    assert_ends(&folder.leval("--test --update t.scm"), 0, &changes);
    assert_eq!(folder.read("t.scm"), after);
    assert_ends(&folder.leval("--test --update t.scm"), 0, &["No reply has changed"]);
}

#[test]
fn update_leaves_what_it_cannot_write() {
    let case = "(display \"error: no\")\n;=> 1\n";
    let folder = Folder::with(&[("t.scm", case), ("locked.scm", "1\n")]);
    assert_ends(&folder.leval("--test --update t.scm"), 1, &["1 failed"]);
    assert_eq!(folder.read("t.scm"), case);
    let mut permissions = fs::metadata(folder.path("locked.scm")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path("locked.scm"), permissions).unwrap();
    assert_ends(&folder.leval("--test --update locked.scm"), 2, &["read-only"]);
}

#[test]
fn the_tests_own_time_limit_stops_a_hang() {
    let spin = leval(["-"]).stdin("(define (spin) (spin)) (spin)");
    let outcome = spin.time_limit(Duration::from_millis(200)).run();
    assert_eq!(outcome.ending, Ending::OutOfTime);
}

#[test]
fn a_missing_name_passes_only_where_the_check_asks_for_it() {
    for reply in ["error:", "error: negative", "error: negative-sum", "error: bound"] {
        let outcome = transcript(&format!("(negative-sum -1)\n;=> {reply}"));
        assert_ends(&outcome, 1, &["Unbound variable: negative-sum"]);
    }
    for reply in ["error: Unbound", "error: unbound variable: lenght", "error: did you mean"] {
        assert_ends(&transcript(&format!("(lenght 1)\n;=> {reply}")), 0, &[]);
    }
}

#[test]
fn update_turns_no_value_into_an_error_and_writes_no_missing_name() {
    let kept = "(double 2)\n;=> 4\n(double 3)\n(double 'a)\n;=> error: number\n(car 0)\n;=> 1\n";
    let folder = Folder::with(&[("t.scm", &format!("{kept}(+ 1 2)\n(/ 1 0)\n"))]);
    let parts = [
        "t.scm:1: (double 2): left as it was, because a name is missing",
        "t.scm:3: (double 3): left",
        "t.scm:4: (double 'a): left",
        "t.scm:6: (car 0): left as it was, because it now fails",
        "2 passed, 4 failed",
    ];
    assert_ends(&folder.leval("--test --update t.scm"), 1, &parts);
    let written = "(+ 1 2)\n;=> 3\n(/ 1 0)\n;=> error: Division by zero\n";
    assert_eq!(folder.read("t.scm"), format!("{kept}{written}"));
}

/// The numbers below `end`, as the elements of a list.
fn numbers(end: usize) -> String {
    Vec::from_iter((0..end).map(|number| number.to_string())).join(" ")
}

#[test]
fn a_reply_is_compared_past_the_print_limit() {
    let whole = |input| transcript(&format!("{input}\n;=> ({})", numbers(150)));
    assert_ends(&whole("(iota 150)"), 0, &[]);
    for input in ["(iota 101)", "(iota 151)", "(append (iota 149) '(0))", "(cons 0 integers)"] {
        assert_ends(&whole(input), 1, &[]);
    }
    let start = format!(";=> ({} ...)", numbers(100));
    assert_ends(&transcript(&format!("(iota 150)\n{start}\n(cons 0 integers)\n{start}")), 0, &[]);
}

#[test]
fn update_writes_a_finite_list_whole_and_an_endless_one_with_dots() {
    let endless = "(define n 0)\n(define (from k) (set! n k) (cons k (from (+ k 1))))\n(from 0)\n";
    let folder = Folder::with(&[("t.scm", &format!("(iota 150)\n{endless}n\n"))]);
    assert_ends(&folder.leval("--test --update t.scm"), 0, &["3 passed"]);
    let (whole, start) = (numbers(150), numbers(100));
    let written = format!("(iota 150)\n;=> ({whole})\n{endless};=> ({start} ...)\nn\n;=> 100\n");
    assert_eq!(folder.read("t.scm"), written);
}

#[test]
fn a_rackunit_check_that_fails_is_a_failure() {
    let failing = "(require rackunit)\n(check-equal? (* 6 9) 42)\n";
    let parts = ["expected: 42\n  actual:   54", "1 failed"];
    assert_ends(&transcript(&format!("{failing}1\n;=> 1")), 1, &parts);
    assert_ends(&script(&format!("{failing}(display 1)"), "1"), 1, &parts);
    let folder = Folder::with(&[("code.scm", failing), ("t.scm", "1\n;=> 1")]);
    assert_ends(&folder.leval("--test t.scm -l code.scm"), 1, &parts);
    let submodule = "#lang racket\n1 ; => 1\n(module+ test (require rackunit) (check-true #f))";
    assert_ends(&transcript(submodule), 1, &["1 passed, 1 failed"]);
}

#[test]
fn a_racket_file_is_tested_as_raco_tests_it() {
    let file = r#"#lang racket
        (require rackunit rackunit/text-ui "double.rkt")
        (check-equal? (double 1) 2) ; -> holds
        (module+ main (check-equal? 1 2))
        (module+ test
          (test-case "both" (check-equal? 1 1) (check-equal? 2 2))
          (test-case "wrong" (check-equal? (double 2) 5) (check-equal? 3 3))
          (test-case "stops" (car 1))
          (run-tests (test-suite "s" (check-true #t) (test-case "x" (check-true #t)))))"#;
    let double = "#lang racket\n(provide double)\n(define (double n) (* 2 n))";
    let folder = Folder::with(&[("c/t.rkt", file), ("c/double.rkt", double)]);
    let parts = ["c/t.rkt:7: check-equal?", "c/t.rkt:8: stops", "4 passed, 2 failed"];
    assert_ends(&folder.leval("--test c/t.rkt"), 1, &parts);
    assert_ends(&folder.leval("--test c"), 1, &parts);
    assert_ends(&folder.leval("--test c/double.rkt"), 2, &["has no checks"]);
    for (code, status, tally) in [
        ("(check-true #t) (check-= 1 1.1 0.2) (exit 0)", 0, "2 passed, 0 failed"),
        ("(check-true #t) (car 0) (check-true #t)", 1, "1 passed, 1 failed"),
        ("(check-exn exn:fail? (lambda () (missing 1)))", 1, "0 passed, 1 failed"),
        ("(define-check (own x) (check-true (car x))) (own 1)", 1, "0 passed, 1 failed"),
    ] {
        folder.write("one.rkt", format!("#lang racket\n(require rackunit)\n{code}"));
        assert_ends(&folder.leval("--test one.rkt"), status, &[tally]);
    }
}

#[test]
fn the_peak_of_a_check_is_its_own() {
    let folder = Folder::with(&[
        ("large.scm", "(display 1)"),
        ("large.out", &"1".repeat(70 << 20)),
        ("small.scm", ";; peak-mb: 64\n1\n;=> 1"),
    ]);
    assert_ends(&folder.leval("--test large.scm small.scm"), 1, &["1 passed, 1 failed"]);
    let hog = ";; peak-mb: 64\n(vector-length (make-vector 12000000 0))\n;=> 12000000";
    assert_ends(&Folder::with(&[("t.scm", hog)]).leval("--test t.scm"), 1, &["peak memory"]);
}

#[test]
fn a_comparison_claims_no_agreement_that_it_has_not_seen() {
    let compare = |code| leval(["--compare", "--max-steps=1000", "-e", code]).run();
    for (code, conclusion) in [
        ("(let loop () (loop))", "No strategy finished 1 of 1 form"),
        ("1 (let loop () (loop))", "the same on 1 of 2 forms.\nNo strategy finished 1 of 2"),
        ("; only a comment", "nothing to compare"),
        ("(define (f) 1)", "nothing to compare"),
    ] {
        let outcome = compare(code);
        assert_ends(&outcome, 0, &[conclusion]);
        assert!(!outcome.stdout.contains("agree"), "{}", outcome.stdout);
    }
}

#[test]
fn update_keeps_bytes_that_are_not_utf8() {
    let folder = Folder::with(&[("s.scm", "(display 1)")]);
    let update = |bytes: &[u8]| {
        folder.write("t.scm", bytes);
        (folder.leval("--test --update t.scm"), fs::read(folder.path("t.scm")).unwrap())
    };
    let (outcome, saved) = update(b"; \xcf\xf0\n(string #\\xe9) ; caf\xe9\n1 ; \x93 ;=> 2\n");
    assert_ends(&outcome, 1, &["t.scm:3: 1 ;", "line 3 is not UTF-8", "1 passed, 1 failed"]);
    assert_eq!(saved, b"; \xcf\xf0\n(string #\\xe9) ; caf\xe9\n;=> \xc3\xa9\n1 ; \x93 ;=> 2\n");
    for bytes in [&b"1\n;=> caf\xe9\n2\n"[..], b"(list\n \"caf\xe9\")\n;=> error:\n2\n"] {
        let (outcome, saved) = update(bytes);
        assert_ends(&outcome, 2, &["t.scm:2: this", "save the file as UTF-8"]);
        assert_eq!(saved, bytes);
    }
    folder.write("s.out", b"1\n\xe9");
    assert_ends(&folder.leval("--test s.scm"), 2, &["line 2 of s.out is not UTF-8"]);
}
