//! `--trace`, `--stats`, `--compare` and the file that `--html` writes. `tests/page` tests the page.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use crate::support::command::leval;

const TRY: &str = "(define (try a b) (if (= a 0) 1 b)) (try 0 (/ 1 0))";
const SQUARE: &str = "(define (square x) (* x x)) (square (+ 1 2))";
const CHAIN: &str =
    "(define (sum n total)\n  (if (= n 0) total\n    (sum (- n 1)\n      (+ total n))))";

fn errors(args: &[&str]) -> String {
    leval(args).run().stderr
}

/// The text's lines, each with its runs of spaces made one.
fn lines(text: &str) -> Vec<String> {
    text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[track_caller]
fn assert_lines(text: &str, wanted: &[&str]) {
    let mut lines = lines(text).into_iter();
    for wanted in wanted {
        assert!(lines.any(|line| line == *wanted), "no line `{wanted}` in its place:\n{text}");
    }
}

fn spawn(args: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_leval"));
    command.args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

#[test]
fn the_trace_alone_explains_delayed_assignments() {
    let program = "(define count 0) (define (id x) (set! count (+ count 1)) x)
                   (define w (id (id 10))) count w count";
    let expected = "\
> (define count 0)
> (define (id x) (set! count (+ count 1)) x)
> (define w (id (id 10)))
  delay #1: (id 10)
  apply id to x = #1
  | set! count = 1
  id gives #1
  define w = #1
> count
  => 1
> w
  force #1: (id 10), needed by the printer
  | delay #2: 10
  | apply id to x = #2
  | | set! count = 2
  | id gives #2
  | force #2: 10, needed by #1, gives 10
  #1 gives 10
  => 10
> count
  => 2
";
    let outcome = leval(["--trace", "--lazy", "-"]).stdin(program).run();
    assert_eq!((outcome.stderr.as_str(), outcome.stdout.as_str()), (expected, ""));
}

#[test]
fn the_trace_tells_each_fate_of_a_thunk() {
    let trace = errors(&["--trace", "-e", TRY]);
    assert!(trace.ends_with("never forced #2: (/ 1 0)\n") && trace.lines().count() < 10, "{trace}");
    assert_lines(&errors(&["--trace", "-e", SQUARE]), &["| reuse #1: 3, needed by *"]);
    let by_name = errors(&["--trace", "--by-name", "-e", SQUARE]);
    assert_lines(&by_name, &["| force #1 again: (+ 1 2), needed by *, gives 3"]);
    let failed = errors(&["--trace", "-e", TRY, "-e", "(try 1 (/ 2 0))"]);
    assert_lines(
        &failed,
        &["#4 is cut short", "error: Division by zero", "never forced #2: (/ 1 0)"],
    );
}

#[test]
fn the_trace_hides_the_library_unless_asked() {
    assert!(!errors(&["--trace", "-e", "(cadr integers)"]).contains("integers-from"));
    assert!(errors(&["--trace-library", "-e", "(cadr integers)"]).contains("apply integers-from"));
}

#[test]
fn the_trace_nests_calls_and_keeps_a_tail_call_level() {
    let program = "(define (f n) (if (= n 0) 1 (* n (f (- n 1))))) (define (g) (f 1)) (g)";
    let wanted =
        "  apply g\n  apply f to n = 1\n  | apply f to n = 0, gives 1\n  f gives 1\n  => 1\n";
    let trace = errors(&["--strict", "--trace", "-e", program]);
    assert!(trace.ends_with(wanted), "{trace}");
}

#[test]
fn the_trace_has_no_private_name() {
    let program = "(define (id x) x) (define-record-type p (make x) p? (x px)) (px (id (make 1)))
                   (guard (e (#t 1)) (raise 2)) (let-values (((a) (id 1))) a) (cons-stream (id 1) 2)";
    for strategy in ["--lazy", "--strict"] {
        let trace = errors(&[strategy, "--trace", "-e", program]);
        for private in ["%", "way-back", "record-ref", "values->list"] {
            assert!(!trace.contains(private), "{private}\n{trace}");
        }
    }
}

#[test]
fn one_procedure_can_be_traced() {
    let program =
        "(define (f n) (if (= n 0) 1 (* n (f (- n 1))))) (trace f) (f 2) (untrace f) (f 3)";
    for strategy in ["--lazy", "--strict"] {
        let wanted = "(f 2)\n  (f 1)\n    (f 0)\n    => 1\n  => 1\n=> 2\n2\n6\n";
        assert_eq!(leval([strategy, "-e", program]).run().stdout, wanted);
    }
}

#[test]
fn statistics_count_the_operand_of_car() {
    assert_lines(&errors(&["--stats", "-e", "(car (cons 1 2))"]), &["thunks made 3", "forced 2"]);
}

#[test]
fn statistics_say_what_holds_the_memory() {
    let program = "(define kept (iota 50000)) (length kept)\n(define (mean xs)\n\
                   (/ (fold-left + 0 xs)\n(length xs)))\n(mean (iota 400000))";
    let report = errors(&["--stats", "-e", program]);
    let rows = report.split_once("kept alive by\n").expect(&report).1.lines();
    let holders: Vec<_> = rows.filter_map(|row| Some(row.split_once("MB  ")?.1)).collect();
    assert_eq!(holders, ["xs, which is still needed at -e:4", "kept at -e:1"]);
}

#[test]
fn a_comparison_has_notes_and_warnings_and_fits_a_narrow_terminal() {
    let table = |program| leval(["--compare", "-e", program]).env("COLUMNS", "40").run().stdout;
    let library = table("(list-ref fibs 20)");
    assert!(library.contains("note") && library.lines().all(|it| it.len() <= 40), "{library}");
    let own = table("(define (from n) (cons n (from (+ n 1)))) (list-ref (from 1) 20)");
    assert!(!own.contains("note"), "{own}");
    let knot = table("(define xs '()) (set! xs (cons 1 xs))");
    assert!(knot.starts_with("Under lazy and by-name:\nwarning: This assignment"), "{knot}");
}

#[test]
fn a_deep_trace_stays_narrow() {
    let trace = errors(&["--trace", "-e", CHAIN, "-e", "(sum 500 0)"]);
    assert!(trace.contains("[500]") && trace.lines().all(|line| line.len() <= 80));
}

#[test]
fn the_trace_is_in_order_with_the_output() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let stream = || file.as_file().try_clone().unwrap();
    let program = "(define (f x) (display 'before) (+ x 1)) (f (begin (display 'inside) 1))";
    let mut command = Command::new(env!("CARGO_BIN_EXE_leval"));
    command.args(["--trace", "-e", program]).stdout(stream()).stderr(stream()).status().unwrap();
    let force = "| force #1: (begin (display 'inside) 1), needed by +";
    let wanted = ["apply f to x = #1", "before", force, "inside", "| #1 gives 1", "2"];
    assert_lines(&fs::read_to_string(file.path()).unwrap(), &wanted);
}

#[test]
fn a_trace_that_nobody_reads_ends_the_program() {
    let mut child = spawn(&["--trace", "--max-steps=10000000", "-e", "(let loop () (loop))"]);
    drop(child.stderr.take());
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn statistics_count_as_the_book_would() {
    let lazy = errors(&["--stats", "-e", SQUARE]);
    assert_lines(
        &lazy,
        &["thunks made 1", "forced 1", "reused 1", "never forced 0", "applications 3"],
    );
    let by_name = errors(&["--stats", "--by-name", "-e", SQUARE]);
    assert_lines(
        &by_name,
        &["thunks made 1", "forced 2", "reused 0", "never forced 0", "applications 4"],
    );
    assert_lines(
        &errors(&["--stats", "-e", TRY]),
        &["thunks made 2", "forced 1", "never forced 1"],
    );
}

#[test]
fn statistics_point_at_a_chain_that_is_forced_only_at_the_end() {
    let report = lines(&errors(&["--stats", "-e", CHAIN, "-e", "(sum 5000 0)"]));
    let heading = report.iter().position(|line| line.starts_with("peak waiting")).unwrap();
    assert_eq!(report[heading + 1], "5,000 0 -e:4 (+ total n)");
}

#[test]
fn statistics_count_the_librarys_thunks_for_the_call_that_made_the_list() {
    let program = "(define counts (iterate inc 0))\n(list-ref counts 3000)";
    let report = lines(&errors(&["--stats", "-e", program]));
    let heading = report.iter().position(|line| line.starts_with("peak waiting")).unwrap();
    assert!(report[heading + 1].ends_with("-e:1 (iterate inc 0)"), "{report:?}");
    assert!(!report.concat().contains("scheme-lib"), "{report:?}");
}

#[test]
fn statistics_say_which_piles_an_ordinary_run_clears() {
    let program = "(define (pure n total) (if (= n 0) total (pure (- n 1) (+ total (sqrt n)))))
        (define (chancy n total) (if (= n 0) total (chancy (- n 1) (+ total (random 1)))))
        (define (counted n) (list-ref (iterate inc 0) n))
        (pure 50000 0) (chancy 50000 0) (counted 50000)";
    let from_a_file = errors(&["--stats", "-e", program]);
    let typed = leval(["--stats"]).stdin(program).run();
    for report in [from_a_file, (typed.stdout + &typed.stderr).replace("<input>", "-e")] {
        for remark in
            ["clears the pile at -e:1", "cannot clear the pile at -e:2", "clears the pile at -e:3"]
        {
            assert!(report.contains(remark), "{report}");
        }
        assert!(lines(&report).contains(&"50,001 0 -e:1 (+ total (sqrt n))".into()), "{report}");
    }
}

#[test]
fn statistics_follow_a_limit() {
    let outcome = leval(["--stats", "--max-memory=4M", "-e", CHAIN, "-e", "(sum -1 0)"]).run();
    let (error, report) = outcome.stderr.split_once("thunks made").unwrap();
    assert!(error.contains("--max-memory") && report.contains("-e:4  (+ total n)"), "{report}");
    assert_eq!(outcome.status(), Some(1));
}

#[test]
fn a_comparison_marks_what_differs_and_outlasts_a_loop() {
    let more = "(define (loop) (loop)) (try 0 (loop)) (+ 1 2) (try 0 (exit 3)) 'last";
    let outcome = leval(["--compare", "--max-steps=1000", "-e", TRY, "-e", more]).run();
    assert_eq!(outcome.status(), Some(0), "{}", outcome.summary());
    let wanted = [
        "strict lazy by-name",
        "(try 0 (/ 1 0)) <- differs",
        "value error: Division by zero 1 1",
        "value out of steps 1 1",
        "(+ 1 2)",
        "value 3 3 3",
        "value exit 3 1 1",
        "value not run last last",
        "The strategies differ on 4 of 5 forms.",
    ];
    assert_lines(&outcome.stdout, &wanted);
}

#[test]
fn a_comparison_is_bounded_but_sees_all_the_output() {
    let program = r#"(define (f x) (display (make-string 5000 #\語)) x) (f (display "\t"))
                     (let loop () (display "again ") (loop))"#;
    let table = leval(["--compare", "--max-steps=10000", "-e", program]).run().stdout;
    let width = |line: &str| line.chars().count() + line.matches('語').count();
    assert!(table.lines().count() < 25 && table.lines().all(|line| width(line) <= 80), "{table}");
    assert_lines(&table, &["The strategies differ on 1 of 2 forms."]);
}

#[test]
fn each_compared_run_gets_the_same_input_and_chance() {
    let call = leval(["--compare", "-e", "(read) (read) (random 1000000000)"]).stdin("one two");
    let wanted = ["value one one one", "value two two two", "The strategies agree on 3 forms."];
    assert_lines(&call.run().stdout, &wanted);
}

#[test]
fn a_comparison_does_not_wait_for_input_that_it_does_not_read() {
    let mut child = spawn(&["--compare", "-e", "1"]);
    let _open_input = child.stdin.take();
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_comparison_needs_a_program_that_can_be_read() {
    assert_eq!(leval(["--compare"]).run().status(), Some(2));
    assert_eq!(leval(["--compare", "--strict", "-e", "1"]).run().status(), Some(2));
    assert!(errors(&["--compare", "-e", "(+ 1"]).contains("Unclosed parenthesis"));
}

#[test]
fn the_page_is_written_however_the_run_ends() {
    let runs = [
        ("(list-ref (map - integers) 5000)", "-5001\n", 0, r#""cut":true"#),
        ("(car 5)", "", 1, "Error: Not a pair"),
        ("(let loop () (loop))", "", 1, r#""cut":true"#),
        ("(exit 7)", "", 7, "The end."),
    ];
    let folder = tempfile::tempdir().unwrap();
    for (program, output, status, mark) in runs {
        let call = leval(["--html=page.html", "--stats", "--max-steps=1000000", "-e", program]);
        let outcome = call.run_in(folder.path());
        assert_eq!((outcome.stdout.as_str(), outcome.status()), (output, Some(status)));
        let page = fs::read_to_string(folder.path().join("page.html")).unwrap();
        assert!(page.contains(mark) && page.ends_with("</html>\n"), "{program}");
    }
}

#[cfg(unix)]
#[test]
fn the_page_is_written_after_ctrl_c() {
    use std::os::unix::process::ExitStatusExt;
    for endless in ["(let loop () (loop))", "(read-line)"] {
        let folder = tempfile::tempdir().unwrap();
        let page = folder.path().join("page.html");
        let ready = "(display 'ready) (newline) (flush-output-port)";
        let mut child = spawn(&["--html", page.to_str().unwrap(), "-e", ready, "-e", endless]);
        let _open_input = child.stdin.take();
        let mut output = BufReader::new(child.stdout.take().unwrap());
        output.read_line(&mut String::new()).unwrap();
        let signal = format!("sleep 0.2; kill -INT {}", child.id());
        Command::new("sh").args(["-c", &signal]).status().unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(2));
        assert!(fs::read_to_string(page).unwrap().contains(r#""output":"ready\n""#));
    }
}

#[cfg(unix)]
#[test]
fn the_page_replaces_only_a_page() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    for name in ["program", "other.scm", "hw.txt"] {
        fs::write(path(name), "(display 1)").unwrap();
    }
    fs::hard_link(path("program"), path("hard")).unwrap();
    std::os::unix::fs::symlink("program", path("soft")).unwrap();
    for page in
        ["program", "./program", "hard", "soft", "other.scm", "hw.txt", "missing/page.html", "."]
    {
        for given in [&["program"][..], &["-l", "program", "-e", "1"]] {
            let outcome = leval(["--html", page].iter().chain(given)).run_in(folder.path());
            assert_eq!((outcome.status(), outcome.stdout.as_str()), (Some(2), ""), "{page}");
        }
    }
    for name in ["program", "other.scm", "hw.txt"] {
        assert_eq!(fs::read_to_string(path(name)).unwrap(), "(display 1)");
    }
    for old in ["", "\u{feff}\n<!DOCTYPE HTML>", "<html>"] {
        fs::write(path("page"), old).unwrap();
        assert_eq!(leval(["--html", "page", "program"]).run_in(folder.path()).status(), Some(0));
        assert!(fs::read_to_string(path("page")).unwrap().ends_with("</html>\n"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_page_that_does_not_fit_on_the_disk_is_an_error() {
    let outcome = leval(["--html=/dev/full", "-e", "1"]).run();
    assert!(outcome.stderr.contains("cannot write /dev/full"), "{}", outcome.summary());
    assert_eq!(outcome.status(), Some(1));
}

#[test]
fn the_profile_puts_the_costliest_procedure_and_line_first() {
    let program = "(define (light n) (if (> n 0) (light (- n 1)) 0))
(define (heavy n)
  (fold-left + 0 (iota n)))
(display (+ (light 20000) (heavy 3000000)))";
    let outcome = leval(["--profile", "-"]).stdin(program).run();
    assert_eq!(outcome.stdout, "4499998500000", "{}", outcome.summary());
    let first_row = |title: &str| {
        let mut rows = outcome.stderr.lines().skip_while(|line| !line.ends_with(title));
        rows.nth(1).unwrap_or_default().to_owned()
    };
    assert!(first_row("share  procedure").ends_with("%  heavy"), "{}", outcome.stderr);
    assert!(
        first_row("share  line").ends_with(":3  (fold-left + 0 (iota n)))"),
        "{}",
        outcome.stderr
    );
}

#[test]
fn the_profile_finds_the_caller_of_a_deep_recursion_in_the_library() {
    let program = "(define (deep items) (length (map abs items))) (display (deep (iota 500000)))";
    let report = errors(&["--strict", "--profile", "-e", program]);
    assert!(report.contains("%  deep\n") && !report.contains("printing the value"), "{report}");
}

#[test]
fn the_repl_profiles_one_input() {
    let inputs = "(define (spin n) (if (> n 0) (spin (- n 1)) 'done))\n:profile (spin 500000)\n";
    let outcome = leval(["--lazy"]).stdin(inputs).run();
    assert!(
        outcome.stdout.contains("done") && outcome.stdout.contains("%  spin\n"),
        "{}",
        outcome.stdout
    );
}
