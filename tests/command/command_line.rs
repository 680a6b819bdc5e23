//! The ways to call `leval`, its exit statuses, and `--sandbox`.

use std::fs;
use std::io::Read;
use std::process::{Command, Stdio};

use crate::support::command::leval;
use crate::support::process::Outcome;
use tempfile::TempDir;

fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

#[track_caller]
fn assert_ends(outcome: Outcome, status: i32, printed: &str) {
    let found = (outcome.status(), &*outcome.stdout);
    assert_eq!(found, (Some(status), printed), "{}", outcome.summary());
}

#[track_caller]
fn assert_fails(outcome: Outcome, status: i32, complaint: &str) {
    assert!(outcome.stderr.contains(complaint), "want {complaint}: {}", outcome.summary());
    assert_ends(outcome, status, "");
}

#[test]
fn values_are_printed_only_on_request() {
    let program = "(define x 1) (set! x 2) (display \"a\") (newline) x (list x)";
    assert_ends(leval(["-"]).stdin(program).run(), 0, "a\n");
    assert_ends(leval(["-p", "-"]).stdin(program).run(), 0, "a\n2\n(2)\n");
    assert_ends(leval(["-e", program, "-e", "(+ x 1)"]).run(), 0, "a\n2\n(2)\n3\n");
    assert_ends(leval(["--print-limit", "3", "-e", "integers"]).run(), 0, "(1 2 3 ...)\n");
}

#[test]
fn a_file_is_loaded_quietly_before_anything_else() {
    let folder = folder_with(&[("first.scm", "(define x 6) x"), ("main.scm", "(display x)")]);
    let run = |rest: &[&str]| leval([&["-l", "first.scm"], rest].concat()).stdin("x");
    assert_ends(run(&["main.scm"]).run_in(folder.path()), 0, "6");
    assert_ends(run(&["-e", "(* x 7)"]).run_in(folder.path()), 0, "42\n");
    assert!(run(&[]).run_in(folder.path()).stdout.contains(";;; L-Eval value:\n6\n"));
}

#[test]
fn what_follows_the_file_belongs_to_the_program() {
    let folder = folder_with(&[("echo.scm", "(write (command-line))")]);
    let outcome = leval(["echo.scm", "--strict", "two words"]).run_in(folder.path());
    assert_ends(outcome, 0, r#"("echo.scm" "--strict" "two words")"#);
}

#[test]
fn a_language_line_chooses_unless_a_flag_does() {
    let program = |language| format!("#lang {language}\n((lambda (x) 1) (/ 1 0))");
    assert_ends(leval(["-"]).stdin(program("lazy")).run(), 0, "1\n");
    assert_fails(leval(["-"]).stdin(program("sicp")).run(), 1, "Division by zero");
    assert_ends(leval(["--lazy", "-"]).stdin(program("sicp")).run(), 0, "1\n");
    assert_fails(leval(["-"]).stdin(program("typed/racket")).run(), 2, "typed/racket");
}

#[test]
fn the_status_tells_whose_fault_it_was() {
    assert_fails(leval(["-e", "(car 1) (display 2)"]).run(), 1, "Not a pair");
    assert_fails(leval(["-e", "(raise 'up)"]).run(), 1, "up");
    assert_fails(leval(["-e", "(+ 1"]).run(), 1, "-e:1:1");
    assert_fails(leval(["--no-such-flag"]).run(), 2, "--no-such-flag");
    assert_fails(leval(["--lazy", "--strict"]).run(), 2, "--strict");
    assert_fails(leval(["absent.scm"]).run(), 2, "absent.scm");
    assert_fails(leval(["-l", "absent.scm", "-e", "1"]).run(), 2, "absent.scm");
    assert_eq!(leval(["--lazy"]).stdin("(car 1)\n2\n").run().status(), Some(1));
    assert_eq!(leval(["--lazy"]).stdin("1\n2\n").run().status(), Some(0));
}

#[test]
fn exit_gives_its_status_and_only_it_unwinds() {
    for (operand, status) in [("", 0), ("#t", 0), ("#f", 1), ("7", 7), ("258", 2)] {
        for (name, printed) in [("exit", "in out"), ("emergency-exit", "in ")] {
            let program = format!(
                "(guard (problem (#t (display 'caught)))
                   (dynamic-wind (lambda () (display \"in \"))
                                 (lambda () ({name} {operand}))
                                 (lambda () (display \"out\"))))
                 (display 'later)"
            );
            assert_ends(leval(["-e", &program]).run(), status, printed);
        }
    }
}

fn printing(expression: &str, output: impl Into<Stdio>) -> std::process::Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_leval"));
    command.args(["--max-steps", "100000000", "-e", expression]);
    command.stdin(Stdio::null()).stdout(output).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child = printing("(guard (problem (#t (exit 9))) (display ones))", Stdio::piped());
    let mut start = [0; 6];
    child.stdout.take().unwrap().read_exact(&mut start).unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((&start, ended.status.code(), &*ended.stderr), (b"(1 1 1", Some(0), &b""[..]));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let full = fs::File::options().write(true).open("/dev/full").unwrap();
    let ended = printing("(display 1)", full).wait_with_output().unwrap();
    assert_eq!(ended.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&ended.stderr).contains("Cannot write"));
    for program in [
        "(with-output-to-file \"/dev/full\" newline)",
        "(newline (open-output-file \"/dev/full\"))",
        "(newline (open-output-file \"/dev/full\")) (exit 0)",
    ] {
        assert_fails(leval(["-e", program]).run(), 1, "Cannot write");
    }
    assert_fails(leval(["-e", "(open-output-file \"no/such\")"]).run(), 1, "Cannot create");
}

const SHAPES: &str = "(define-library (shapes area) (export area)
                        (import (scheme base) (shapes sides))
                        (begin (define (area) (* side side))))";
const SIDES: &str = "(define-library (shapes sides) (export side) (import (scheme base))
                       (include \"side.scm\"))";

#[test]
fn code_is_found_beside_the_file_that_names_it() {
    let main = "(import (shapes area) (shapes sides)) (include \"parts/a.scm\")
                (load \"parts/c.scm\") (display (list (area) side a c))";
    let folder = folder_with(&[
        ("project/main.scm", main),
        ("project/shapes/area.sld", SHAPES),
        ("project/shapes/sides.sld", SIDES),
        ("project/shapes/side.scm", "(display 'once) (define side 3)"),
        ("project/parts/a.scm", "(include \"b.scm\") (define a (+ b 1))"),
        ("project/parts/b.scm", "(define b 1)"),
        ("project/parts/c.scm", "(load \"b.scm\") (define c b)"),
    ]);
    assert_ends(leval(["project/main.scm"]).run_in(folder.path()), 0, "once(9 3 2 1)");
}

#[test]
fn a_file_that_needs_itself_is_refused() {
    let folder = folder_with(&[
        ("a.scm", "(include \"b.scm\")"),
        ("b.scm", "(include \"./a.scm\")"),
        ("knot.sld", "(define-library (knot) (import (knot)))"),
        ("again.scm", "(load \"again.scm\")"),
    ]);
    let run = |program| leval(["--max-memory", "4M", "-e", program]).run_in(folder.path());
    assert_fails(run("(include \"a.scm\")"), 1, "Circular inclusion");
    assert_fails(run("(import (knot))"), 1, "Circular inclusion");
    assert_fails(run("(load \"again.scm\")"), 1, "--max-memory");
    assert_fails(run("(include \"absent.scm\")"), 1, "absent.scm");
    assert_fails(run("(import (absent))"), 1, "Unknown library (absent)");
}

#[test]
fn the_sandbox_closes_every_way_out() {
    let files = [("f", "(begin 1)"), ("lib.sld", "(define-library (lib))")];
    let ways = [
        "(open-input-file \"f\")",
        "(open-binary-input-file \"f\")",
        "(open-output-file \"f\")",
        "(open-binary-output-file \"f\")",
        "(call-with-input-file \"f\" read)",
        "(call-with-output-file \"f\" newline)",
        "(with-input-from-file \"f\" read)",
        "(with-output-to-file \"f\" newline)",
        "(file-exists? \"f\")",
        "(delete-file \"f\")",
        "(file-lines \"f\")",
        "(load \"f\")",
        "(include \"f\")",
        "(include-ci \"f\")",
        "(import (lib))",
        "(define-library (mine) (include \"f\"))",
        "(define-library (mine) (include-library-declarations \"f\"))",
        "(cond-expand (leval (include \"f\")))",
        "(eval '(delete-file \"f\") (environment '(scheme file)))",
        "(environment '(lib))",
        "(get-environment-variable \"PATH\")",
        "(get-environment-variables)",
    ];
    for way in ways.iter().flat_map(|way| [way.to_string(), format!("(eval '{way})")]) {
        let folder = folder_with(&files);
        assert_fails(leval(["--sandbox", "-e", &way]).run_in(folder.path()), 1, "--sandbox");
        assert_eq!(fs::read_to_string(folder.path().join("f")).unwrap(), "(begin 1)");
        let free = leval(["-e", &way]).run_in(folder.path());
        assert_eq!(free.status(), Some(0), "{way}: {}", free.summary());
    }
    let folder = folder_with(&files);
    let probe = "(cond-expand ((library (lib)) 'seen) (else 'unseen))";
    assert_ends(leval(["-e", probe]).run_in(folder.path()), 0, "seen\n");
    assert_ends(leval(["--sandbox", "-e", probe]).run_in(folder.path()), 0, "unseen\n");
    assert_fails(leval(["--sandbox", "-e", "(%read-source \"f\")"]).run(), 1, "Unbound");
    assert_ends(leval(["--sandbox", "-e", "(read)"]).stdin("(a)").run(), 0, "(a)\n");
}
