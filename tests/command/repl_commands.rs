//! The REPL's commands, through a pipe.

use std::fs;
use std::path::Path;

use crate::support::command::leval;

const FROM: &str = "(define (from n) (cons n (from (+ n 1))))";

/// The reply to each input, without the line that announces a value.
fn replies_in(folder: &Path, flags: &[&str], inputs: &[&str]) -> Vec<String> {
    let outcome = leval(flags).stdin(inputs.join("\n")).run_in(folder);
    assert!(matches!(outcome.status(), Some(0 | 1)), "{}", outcome.summary());
    let text = outcome.stdout.replace("M-Eval", "L-Eval").replace(";;; L-Eval value:\n", "");
    let replies = text.split(";;; L-Eval input:\n").skip(1);
    replies.map(|reply| reply.trim_end().to_owned()).take(inputs.len()).collect()
}

fn replies(flags: &[&str], inputs: &[&str]) -> Vec<String> {
    replies_in(tempfile::tempdir().unwrap().path(), flags, inputs)
}

#[track_caller]
fn assert_has(reply: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| reply.contains(part)), "expected {parts:?} in:\n{reply}");
}

#[test]
fn help_describes_every_kind_of_name() {
    for (subject, part) in [
        ("", ":peek EXPR"),
        ("iterate", "(iterate f x)\n  "),
        ("display", "(display x [port])\n  Prints"),
        ("length", "(length items)\n  The number"),
        ("make-list", "(make-list count [fill])\n  A list"),
        ("foldl", "(foldl f initial items ...)\n  Combines"),
        ("lambda", "(lambda "),
        ("call/cc", "(call/cc receiver)"),
        ("user-initial-environment", "for eval"),
        ("strings", "(string-append"),
        (":more", "last printed"),
        ("fliter", "did you mean `filter`?"),
        ("%print", "Nothing is called"),
        ("(", "Nothing is called ("),
    ] {
        assert_has(&replies(&[], &[&format!(":help {subject}")])[0], &[part]);
    }
    let own = replies(&[], &["(define (map a . more) a)", ":help map"]);
    assert_has(&own[1], &["(map a . more)", "hides the built-in"]);
    let declared = replies(&[], &["(define (f (n strict)) n)", ":help f"]);
    assert_has(&declared[1], &["(f (n strict))"]);
}

#[test]
fn apropos_searches_names_and_help_in_every_library() {
    let inputs =
        ["(define (my-fold x) x)", ":apropos FOLD", ":apropos root square", ":apropos zzz"];
    let found = replies(&[], &inputs);
    assert_has(&found[1], &["(my-fold x)", "(fold-left ", "(foldl ", "[#lang racket]", "(srfi 1)"]);
    assert!(found[1].find("(fold f") < found[1].find("(char-foldcase"), "{}", found[1]);
    assert_has(&found[2], &["(sqrt x)"]);
    assert_has(&found[3], &["No name"]);
}

#[test]
fn peek_and_env_force_nothing() {
    let inputs = [
        "(define (id x) (display \"ran \") x)",
        "(define xs (car (list (cons (id 1) (id '(2))))))",
        ":peek xs",
        "(car xs)",
        ":peek\txs ; again",
        ":peek (let ((tail (cdr xs)))\n  tail)",
        ":env",
    ];
    let expected = ["_", "ran \n1", "(1 . _)", "_", "(id x)\nxs = (1 . _)"];
    assert_eq!(replies(&[], &inputs)[2..], expected);
}

#[test]
fn more_goes_on_with_the_last_list() {
    let inputs = [":more", "integers", ":more", "0", ":more", "(iota 4)", ":more", ":more"];
    let replies = replies(&["--print-limit", "3"], &inputs);
    assert_has(&replies[0], &["No list has been printed"]);
    assert_eq!(replies[2..5], ["(4 5 6 ...)", "0", "(7 8 9 ...)"]);
    assert_eq!(replies[6..], ["(3)", "The list has no more elements."]);
}

#[test]
fn reload_reads_the_files_afresh() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("it's (1.scm"), "(define a 1) (car a) (define b 2)").unwrap();
    fs::write(folder.path().join("first.scm"), "(define c 3)").unwrap();
    let mend = "(with-output-to-file \"it's (1.scm\" (lambda () (write '(define b 20))))";
    let inputs =
        [":load it's (1.scm", ":load absent.scm", mend, "(set! c 0)", ":reload", "(list a b c)"];
    let replies = replies_in(folder.path(), &["-l", "first.scm"], &inputs);
    assert_has(&replies[0], &["error", "it's (1.scm:1:14"]);
    assert_has(&replies[1], &["error", "absent.scm"]);
    assert_eq!(replies[4..], ["Loaded first.scm\nLoaded it's (1.scm", "(1 20 3)"]);
    let refused = replies_in(folder.path(), &["--sandbox"], &[":load first.scm"]);
    assert_has(&refused[0], &["not allowed under --sandbox"]);
}

#[test]
fn a_new_strategy_gets_the_definitions_silently() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("k.scm"), "(define (k a b) a)").unwrap();
    fs::write(folder.path().join("bad.scm"), "1\n\n(define (bad)\n  (car 1))").unwrap();
    let inputs = [
        "(load \"k.scm\")",
        "(define noisy (begin (display \"noise\") 5))",
        "(define-syntax twice (syntax-rules () ((_ x) (* 2 x))))",
        "(define (spin) (spin))",
        "(define risky (k 1 (spin)))",
        ":strategy strict",
        "(twice (k noisy 0))",
        "(k 1 (/ 1 0))",
        ":strategy lazy",
        "risky",
        "(bad)",
    ];
    let replies = replies_in(folder.path(), &["-l", "bad.scm"], &inputs);
    assert_has(&replies[10], &["bad.scm:4:3"]);
    assert_has(&replies[5], &["now strict", "5 of 6", "Left out (define risky (k 1 (spin)))"]);
    assert!(!replies[5].contains("noise"));
    assert_eq!(replies[6], "10");
    assert_has(&replies[7], &["Division by zero"]);
    assert_eq!(replies[9], "1");
    let outcome = leval([""; 0]).stdin(":strategy strict\n(read)\ndatum\n").run();
    assert_has(&outcome.stdout, &[";;; M-Eval input:\n;;; M-Eval value:\ndatum\n"]);
}

#[test]
fn compare_sees_the_definitions_and_changes_none() {
    let inputs = ["(define n 7)", ":compare ((lambda (a b)\n (set! n (* n n)) n) 0 (/ 1 0))", "n"];
    let replies = replies(&[], &inputs);
    assert_has(&replies[1], &["strict", "by-name", "Division by zero", "49"]);
    assert_eq!(replies[2], "7");
}

#[test]
fn expand_and_time() {
    let inputs = [":expand (define x (when a b))", ":env", ":time (+ 1 2)", ":time (car 1)"];
    let replies = replies(&[], &inputs);
    assert_has(&replies[0], &["(define x (if a b"]);
    assert_eq!(replies[1], "You have defined nothing yet.");
    assert_has(&replies[2], &["3\nTime: "]);
    assert_has(&replies[3], &["Not a pair", "Time: "]);
}

#[test]
fn only_inputs_between_on_and_off_are_traced() {
    let square = |n| format!("((lambda (x) (* x x)) (+ {n} 1))\n");
    let input = [&square(10), ":trace on\n", &square(20), ":trace off\n", &square(30)].concat();
    let trace = leval([""; 0]).stdin(input).run().stderr;
    assert_has(&trace, &["(+ 20 1)"]);
    assert!(!trace.contains("(+ 10 1)") && !trace.contains("(+ 30 1)"), "{trace}");
}

#[test]
fn stats_starts_counting_when_first_asked() {
    let inputs =
        [FROM, ":stats", ":stats", "(list-ref (from 0) 9)", ":stats", ":stats reset", ":stats"];
    let replies = replies(&[], &inputs);
    assert_has(&replies[1], &["Steps so far", "from now on"]);
    assert_has(&replies[4].to_lowercase(), &["thunks", "forced"]);
    let first_line = |at: usize| replies[at].lines().next();
    assert_ne!(first_line(2), first_line(4));
    assert_eq!(first_line(2), first_line(6));
}

#[test]
fn a_wrong_command_says_what_to_write() {
    let cases = [
        (":laod x", ["Unknown command :laod", "did you mean `:load`?"]),
        (":zzz", ["Unknown command :zzz", ":help lists"]),
        (":load", [":load needs an argument", "write :load FILE"]),
        (":peek", [":peek needs an expression", "write :peek EXPR"]),
        (":time 1 2", ["only one expression", "write :time EXPR"]),
        (":strategy eager", ["does not take `eager`", "lazy, by-name, strict"]),
        (":env x", ["takes no argument", "write :env"]),
        (":reload", ["No file has been loaded", ":load FILE"]),
        (":peek (car nothing)", ["Unbound variable", "<input>:9:12"]),
    ];
    for (reply, (_, parts)) in replies(&[], &cases.map(|case| case.0)).iter().zip(cases) {
        assert_has(reply, &parts);
    }
    assert_eq!(replies(&[], &["(define :key 5)", ":key"])[1], "5");
}

#[test]
fn quit_ends_as_the_input_would() {
    for (input, status) in [(":quit\n(exit 9)", 0), (":nonsense\n:quit\n(exit 9)", 1)] {
        assert_eq!(leval([""; 0]).stdin(input).run().status(), Some(status));
    }
}
