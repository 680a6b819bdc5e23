//! Ctrl-C away from a terminal. `repl_terminal` has the rest.

#![cfg(unix)]

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, ChildStdout, Command, Output, Stdio};

const LEVAL: &str = env!("CARGO_BIN_EXE_leval");
const SIGINT: Option<i32> = Some(2);

const SAY_READY: &str = "(display 'ready) (newline) (flush-output-port)";
const SPIN: &str = "(let loop () (loop))";

struct Running {
    child: Child,
    output: BufReader<ChildStdout>,
}

impl Running {
    fn start(command: &mut Command) -> Self {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        Self { output: BufReader::new(child.stdout.take().unwrap()), child }
    }

    fn send(&mut self, line: &str) -> &mut Self {
        writeln!(self.child.stdin.as_ref().unwrap(), "{line}").unwrap();
        self
    }

    #[track_caller]
    fn wait_for(&mut self, wanted: &str) -> &mut Self {
        assert!(self.output.by_ref().lines().any(|line| line.unwrap() == wanted), "no {wanted}");
        self
    }

    fn interrupt(&mut self) -> &mut Self {
        let signal = format!("kill -INT {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &signal]).status().unwrap().success());
        self
    }

    /// Waits for the end with the input still open. The output is what had not been read.
    fn end(mut self) -> Output {
        let _open_input = self.child.stdin.take();
        let mut ending = self.child.wait_with_output().unwrap();
        self.output.read_to_end(&mut ending.stdout).unwrap();
        ending
    }
}

#[test]
fn a_program_dies_by_the_signal_after_its_output_and_its_reports() {
    let folder = tempfile::tempdir().unwrap();
    let program = format!(
        "(define file (open-output-file \"kept\"))
         (begin (display 'held file) {SAY_READY} (display 'last) {SPIN})"
    );
    let mut command = Command::new(LEVAL);
    let mut leval = Running::start(command.current_dir(&folder).args(["--stats", "-e", &program]));
    leval.wait_for("ready").interrupt();
    let ending = leval.end();
    let errors = String::from_utf8(ending.stderr).unwrap();
    assert_eq!((ending.status.signal(), &ending.stdout[..]), (SIGINT, &b"last"[..]));
    assert!(errors.contains("error: Interrupted") && errors.contains("thunks"), "{errors}");
    assert_eq!(fs::read_to_string(folder.path().join("kept")).unwrap(), "held");
}

#[test]
fn a_program_that_cannot_notice_dies_too() {
    let blocked_output = "(display (make-string 10000000 #\\a))";
    for stuck in ["(read-line)", blocked_output] {
        let program = format!("(display 'ready) (newline) {stuck}");
        let mut leval = Running::start(Command::new(LEVAL).args(["-e", &program]));
        leval.wait_for("ready").interrupt();
        assert_eq!(leval.end().status.signal(), SIGINT, "{stuck}");
    }
}

#[test]
fn a_huge_operation_is_interrupted_like_any_other() {
    let mut leval = Running::start(&mut Command::new(LEVAL));
    leval.send(&format!("(begin {SAY_READY} (expt 7 1000000000))")).wait_for("ready").interrupt();
    leval.wait_for("error: Interrupted").send("(* 6 7)").wait_for("42").send("(exit 3)");
    assert_eq!(leval.end().status.code(), Some(3));
}

#[test]
fn the_time_limit_ends_a_program_that_waits_for_input() {
    let arguments = ["--timeout", "0.2", "-e", "(display 'held) (read-line)"];
    let ending = Running::start(Command::new(LEVAL).args(arguments)).end();
    assert_eq!((ending.status.code(), &ending.stdout[..]), (Some(1), &b"held"[..]));
    assert!(String::from_utf8(ending.stderr).unwrap().contains("(--timeout)"));
}

#[test]
fn a_status_of_130_that_the_program_chose_is_no_signal() {
    assert_eq!(Command::new(LEVAL).args(["-e", "(exit 130)"]).status().unwrap().code(), Some(130));
}

#[test]
fn a_piped_repl_goes_on_after_an_evaluation_and_dies_while_it_waits() {
    let mut leval = Running::start(&mut Command::new(LEVAL));
    leval.send(&format!("(begin {SAY_READY} {SPIN})")).wait_for("ready").interrupt();
    leval.wait_for("error: Interrupted").send("(* 6 7)").wait_for("42");
    leval.wait_for(";;; L-Eval input:").interrupt();
    assert_eq!(leval.end().status.signal(), SIGINT);
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let program = format!("{SAY_READY} (let loop ((n (read))) (if (> n 0) (loop (- n 1)) 'done))");
    let script = "trap '' INT; exec \"$0\" -e \"$1\"";
    let mut leval = Running::start(Command::new("sh").args(["-c", script, LEVAL, &program]));
    leval.wait_for("ready").interrupt().send("1000000");
    let ending = leval.end();
    assert_eq!((ending.status.code(), &ending.stdout[..]), (Some(0), &b"done\n"[..]));
}
