//! The REPL on a real pseudo-terminal. Each step waits for what it expects to see.

#![cfg(unix)]

mod terminal;

use std::fs;
use std::path::Path;

use tempfile::{TempDir, tempdir};
use terminal::{LEVAL, Terminal};

const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";
const BACKSPACE: &str = "\x7f";
const CTRL_A: &str = "\x01";
const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";

/// Says that it has begun, in words that its own text does not hold, and never ends.
const SPIN: &str = "(begin (display (* 111 7)) (newline) (length ones))\r";
/// One step that never ends, in a folder that [`stuck_repl`] has prepared.
const STUCK: &str =
    "(open-input-file (string-append (get-environment-variable \"H\") \"/pipe\"))\r";

fn repl_in(home: &Path, variables: &[(&str, &str)]) -> Terminal {
    let mut terminal = Terminal::start(home, &[LEVAL], variables);
    terminal.wait_for_reply("");
    terminal
}

fn repl() -> (Terminal, TempDir) {
    let home = tempdir().unwrap();
    (repl_in(home.path(), &[]), home)
}

fn stuck_repl() -> (Terminal, TempDir) {
    let home = tempdir().unwrap();
    let made = std::process::Command::new("mkfifo").arg(home.path().join("pipe")).status();
    assert!(made.unwrap().success());
    (repl_in(home.path(), &[("H", home.path().to_str().unwrap())]), home)
}

#[track_caller]
fn interrupt(terminal: &mut Terminal) {
    terminal.press(CTRL_C).wait_for("error: Interrupted").wait_for_reply("");
}

#[test]
fn a_picture_is_drawn_in_braille() {
    let (mut terminal, _home) = repl();
    terminal.press("(import (leval)) (paint (below black white))\r").wait_for("⣿⣿⣿⣿⣿⣿⣿⣿");
    terminal.wait_for_reply("").press("(plot integers)\r").wait_for("first 1000 elements");
}

#[test]
fn a_line_can_be_edited_and_ctrl_d_leaves() {
    let (mut terminal, _home) = repl();
    terminal.exchange(&format!("* 6 8){LEFT}{BACKSPACE}7{CTRL_A}("), "\n42");
    assert_eq!(
        terminal.text(),
        ";;; L-Eval input:\n(* 6 7)\n;;; L-Eval value:\n42\n;;; L-Eval input:"
    );
    terminal.exchange("(car 1)", "^^^^^^^");
    assert_eq!(terminal.press(CTRL_D).exit_status(), 0);
}

#[test]
fn many_lines_are_indented_and_edited_as_a_whole() {
    let (mut terminal, _home) = repl();
    terminal.press("(let ((n 5))\r(list n\r\"a\rb\"))");
    terminal.wait_for_end("(let ((n 5))\n  (list n\n        \"a\nb\"))");
    terminal.exchange(&format!("{UP}{UP}{UP}\x05{LEFT}{LEFT}0"), "(50 a\nb)");
    terminal.exchange(":peek (+ 1\r2)", "\n3");
}

#[test]
fn tab_completes_names_commands_and_files() {
    let (mut terminal, home) = repl();
    fs::write(home.path().join("my shapes.scm"), "(define trapezium 4)").unwrap();
    terminal.exchange(":lo\t my\t", "Loaded my shapes.scm");
    terminal.exchange("(number->str\t trapez\t)", "\n4");
    terminal.press("(string-up\t").wait_for_end("(string-upcase").press(CTRL_C).wait_for_reply("");
    terminal.press("(fold-\t\t").wait_for("fold-left").wait_for("fold-right");
    terminal.press(CTRL_C).wait_for_reply("").exchange(":strategy by\t", "1 of 1.");
}

#[test]
fn history_outlasts_a_killed_process() {
    let (mut first, home) = repl();
    first.exchange("(+ 40\r2)", "\n42");
    drop(first);
    assert!(home.path().join(".local/state/leval/history").is_file());
    repl_in(home.path(), &[]).exchange(UP, "(+ 40\n   2)\n;;; L-Eval value:\n42");
}

#[test]
fn old_history_is_cut() {
    let home = tempdir().unwrap();
    let file = home.path().join("long");
    fs::write(&file, (1..=1500).map(|n| format!("{n}\n")).collect::<String>()).unwrap();
    repl_in(home.path(), &[("LEVAL_HISTORY", "long")]).exchange(UP, "1500").exchange("0", "\n0");
    let saved = fs::read_to_string(file).unwrap();
    assert!(
        saved.ends_with("\n1500\n0\n") && saved.contains("\n501\n") && !saved.contains("\n500\n")
    );
}

#[test]
fn a_bad_byte_in_the_history_costs_no_entry() {
    let home = tempdir().unwrap();
    let file = home.path().join("history");
    fs::write(&file, b"#V2\n111\n\"caf\xE9\"\n333\n").unwrap();
    repl_in(home.path(), &[("LEVAL_HISTORY", "history")]).exchange(UP, "333").exchange("0", "\n0");
    assert_eq!(fs::read_to_string(file).unwrap(), "#V2\n111\n\"caf\u{fffd}\"\n333\n0\n");
}

#[test]
fn a_bad_history_file_stops_nothing() {
    let home = tempdir().unwrap();
    fs::write(home.path().join("corrupt"), b"\xff\xfe\0junk").unwrap();
    for path in ["corrupt", "corrupt/below", ".", ""] {
        repl_in(home.path(), &[("LEVAL_HISTORY", path)]).exchange("(+ 1 2)", "3").exchange(UP, "3");
    }
    repl_in(home.path(), &[("LEVAL_HISTORY", "corrupt")]).exchange(UP, "3");
}

#[test]
fn the_matching_bracket_is_lit_unless_colour_is_off() {
    let (mut terminal, home) = repl();
    let lit = |it: &Terminal, column| it.screen().cell(1, column).unwrap().inverse();
    terminal.press("(if (list \")\" #\\()").wait_until("the inner bracket", |it| lit(it, 4));
    assert_ne!(terminal.screen().cell(1, 1).unwrap().fgcolor(), vt100::Color::Default);
    terminal.press(" 1)").wait_until("the outer bracket", |it| lit(it, 0) && !lit(it, 4));
    assert!(!lit(terminal.exchange("", "1"), 0));

    let mut plain = repl_in(home.path(), &[("NO_COLOR", "1")]);
    plain.exchange("(if 1 (car 1))", "^^^^^^^");
    assert!(!String::from_utf8_lossy(&plain.raw).contains("\x1b[0m"));
}

#[test]
fn a_bad_form_in_a_paste_loses_no_other() {
    let (mut terminal, _home) = repl();
    terminal.paste(
        "(define a 1)\n(f #bad\n\t2) (define b 2))\n:help (\n(car a)\n(define c 3)\n(list a b c)",
    );
    terminal.exchange("", "(1 2 3)");
}

#[test]
fn a_long_paste_arrives_whole_whether_marked_or_not() {
    let (mut terminal, _home) = repl();
    let additions =
        |count| (1..=count).map(|n| format!("(set! n (+ n {n}))\r")).collect::<String>();
    terminal.paste(&format!("(define n 0)\r{}n", additions(5000))).exchange("", "\n12502500");
    terminal.exchange(&format!("(define n 0)\r{}n", additions(500)), "\n125250");
    terminal.exchange(&format!("(+\r{})", "100000\r".repeat(2000)), "\n200000000");
}

#[test]
fn ctrl_c_clears_the_input_or_stops_a_loop() {
    let (mut terminal, _home) = repl();
    terminal.exchange("(define kept 42)", "ok");
    terminal.press("(list 1\r2").wait_for_end("2").press(CTRL_C).wait_for_reply("2");
    assert!(!terminal.text().contains("error"));
    interrupt(terminal.press(SPIN).wait_for("777"));
    terminal.exchange("kept", "42");
}

#[test]
fn ctrl_c_stops_endless_printing() {
    let (mut terminal, _home) = repl();
    terminal.exchange("(define kept 42)", "ok");
    interrupt(terminal.press("(display ones)\r").wait_for("1 1 1 1 1"));
    terminal.exchange("kept", "42");
}

#[test]
fn a_second_ctrl_c_ends_a_step_that_cannot_be_stopped() {
    let (mut terminal, home) = stuck_repl();
    terminal.press(STUCK).wait_for("[running for ").press(CTRL_C);
    terminal.wait_for_end("press Ctrl-C again to end leval.").press(CTRL_C);
    assert!(terminal.ending().signal().is_some_and(|name| name.starts_with("Interrupt")));
    assert!(!terminal.text().contains("running for") && !terminal.screen().bracketed_paste());
    assert!(["ECHO ", "ICANON", "ISIG"].iter().all(|flag| terminal.mode().contains(flag)));
    repl_in(home.path(), &[]).press(UP).wait_for_end(STUCK.trim_end());
}

#[test]
fn a_ctrl_c_that_was_answered_does_not_count_as_the_first() {
    let (mut terminal, _home) = stuck_repl();
    interrupt(terminal.press(SPIN).wait_for("777"));
    terminal.press(STUCK).wait_for_end("stops it]").press(CTRL_C).wait_for("Ctrl-C again");
}

#[test]
fn ctrl_c_stops_the_script_that_runs_a_program() {
    let home = tempdir().unwrap();
    // bash goes on with its script unless the command has died by the signal.
    let script = "\"$0\" -e \"$1\"; echo the script went on";
    let mut terminal = Terminal::start(home.path(), &["/bin/bash", "-c", script, LEVAL, SPIN], &[]);
    assert!(!terminal.wait_for("777").press(CTRL_C).ending().success());
    assert!(terminal.text().contains("error: Interrupted") && !terminal.text().contains("went on"));
}

#[test]
fn ctrl_c_works_after_a_change_of_strategy() {
    let (mut terminal, _home) = repl();
    terminal.exchange("(define kept 42)", "ok").exchange(":strategy strict", "1 of 1.");
    terminal.press("(begin (display (* 111 7)) (newline) (do () (#f)))\r").wait_for("777");
    interrupt(&mut terminal);
    terminal.exchange("kept", "42").wait_for(";;; M-Eval value:");
}

#[test]
fn a_program_can_read_from_the_terminal() {
    let (mut terminal, _home) = repl();
    let ask = |terminal: &mut Terminal| {
        terminal.press("(begin (display \"Datum? \") (vector (read)))\r").wait_for_end("\nDatum?");
        terminal.wait_until("the editor", |it| it.screen().bracketed_paste());
    };
    ask(&mut terminal);
    terminal.exchange("(a\rb)", "#((a b))").wait_for("\nDatum? (a\nb)\n");
    ask(&mut terminal);
    terminal.press(CTRL_D).wait_for_reply("#(#<eof>)");
    ask(&mut terminal);
    interrupt(&mut terminal);
    terminal.exchange("(+ 1 2)", "3");
}

#[test]
fn the_status_line_keeps_clear_of_the_output() {
    let (mut terminal, home) = repl();
    let wait = "(define (wait name) (if (not (file-exists? name)) (wait name)))";
    // With the screen full, the status line has to scroll it.
    terminal.exchange(wait, "ok").exchange("(make-string 50 #\\newline)", "");
    terminal
        .press("(begin (display 'a) (wait \"1\") (display 'b) (newline) (wait \"2\") (exit))\r");
    terminal.wait_for("\na\n[running for ").wait_for(" MB");
    fs::write(home.path().join("1"), "").unwrap();
    terminal.wait_for("\nab\n\n[running for ");
    fs::write(home.path().join("2"), "").unwrap();
    assert_eq!(terminal.exit_status(), 0);
    assert!(terminal.text().ends_with("\nab") && !terminal.text().contains("running for"));
}

#[test]
fn a_dumb_terminal_gets_no_control_sequences() {
    let home = tempdir().unwrap();
    let mut terminal = Terminal::start(home.path(), &[LEVAL], &[("TERM", "dumb")]);
    terminal
        .wait_for_end("input:")
        .press("(define kept\r42)\r")
        .wait_for_end("ok\n;;; L-Eval input:");
    terminal
        .press(SPIN)
        .wait_for("777")
        .press(CTRL_C)
        .wait_for("Interrupted")
        .wait_for_end("input:");
    terminal.press("(begin (display (* 111 8)) (read))\r").wait_for_end("888").press(CTRL_C);
    terminal
        .wait_for_end("^\n;;; L-Eval input:")
        .press("kept\r")
        .wait_for_end("42\n;;; L-Eval input:");
    assert_eq!(terminal.press(CTRL_D).exit_status(), 0);
    assert!(!terminal.raw.contains(&0x1b));
}

#[test]
fn redirected_output_is_as_on_a_pipe() {
    let home = tempdir().unwrap();
    let mut terminal =
        Terminal::start(home.path(), &["/bin/sh", "-c", "exec \"$0\" >log", LEVAL], &[]);
    assert_eq!(terminal.press("(+ 1\r2)\r").press(CTRL_D).exit_status(), 0);
    let log = fs::read_to_string(home.path().join("log")).unwrap();
    assert_eq!(log, ";;; L-Eval input:\n;;; L-Eval value:\n3\n;;; L-Eval input:\n");
    assert_eq!(terminal.text(), "(+ 1\n2)");
}
