//! Runaways end at a limit that names itself, and large data needs no native stack.

use crate::support::command::leval;

const MILLION: usize = 1_000_000;

#[track_caller]
fn assert_prints(flags: &[&str], program: &str, expected: &str) {
    let outcome = leval(flags).arg("-").stdin(program).run();
    let is_right = outcome.status() == Some(0) && outcome.stdout == expected;
    assert!(is_right, "{program:.200} printed {:.200}\n{}", outcome.stdout, outcome.summary());
}

#[track_caller]
fn assert_stopped(flags: &[&str], program: &str, cause: &str) {
    let outcome = leval(flags).arg("-").stdin(program).run();
    let is_right = outcome.status() == Some(1) && outcome.stderr.contains(cause);
    assert!(is_right, "{program:.200} should say {cause}\n{}", outcome.summary());
    assert!(outcome.stdout.is_empty(), "{program:.200} printed {:.200}", outcome.stdout);
    assert!(outcome.stderr.len() < 4000, "{program:.200} has a long report");
}

/// Runs `expression` through `eval`, under handlers that would print if they were called.
fn guarded(expression: &str) -> String {
    format!(
        "(guard (problem (#t (display 'swallowed)))
           (with-exception-handler display (lambda () (eval '(begin {expression})))))"
    )
}

fn endless_macro(template: &str) -> String {
    format!("(define-syntax again (syntax-rules () ((_ x) {template}))) (again 1)")
}

#[test]
fn runaways_stop_at_the_memory_limit_past_every_handler() {
    for runaway in [
        "(define (f n) (+ 1 (f n))) (f 0)",
        "(length integers)",
        "(apply + ones)",
        "(list->vector ones)",
        "(define (f) (eval '(+ 1 (f)))) (f)",
        "(define (f) (dynamic-wind void f void)) (f)",
        "(do ((text \"a\" (string-append text text))) (#f))",
        "(do ((n 3 (* n n))) (#f))",
        "(with-output-to-string (lambda () (display ones)))",
        "(let ((kept (make-vector 100000))) (do ((i 0 (+ i 1))) (#f) (vector-set! kept i (gensym))))",
        &endless_macro("(again x)"),
        &endless_macro("(again (x x))"),
        &endless_macro("(+ 1 (again x))"),
    ] {
        assert_stopped(&["--max-memory", "4M"], &guarded(runaway), "is 4M (--max-memory)");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_default_memory_limit_fits_the_process() {
    for limit in ["-v 400000", "-d 300000"] {
        for runaway in ["(define (f n) (+ 1 (f n))) (f 0)", "(length integers)"] {
            let script = format!("ulimit {limit}; exec \"$0\" -e '{runaway}'");
            let mut shell = std::process::Command::new("sh");
            let ended = shell.args(["-c", &script, env!("CARGO_BIN_EXE_leval")]).output().unwrap();
            let is_right = ended.stderr.starts_with(b"error: Out of memory");
            assert!(is_right && ended.status.code() == Some(1), "{script}: {ended:?}");
        }
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[test]
fn the_allocator_leaves_scarce_addresses_to_the_program() {
    let script = "ulimit -v 1150000; exec \"$0\" -e '(vector-length (make-vector 20000000 0))'";
    let mut shell = std::process::Command::new("sh");
    let ended = shell.args(["-c", script, env!("CARGO_BIN_EXE_leval")]).output().unwrap();
    assert_eq!(ended.stdout, b"20000000\n", "{ended:?}");
}

#[test]
fn runaways_stop_at_the_step_limit_past_every_handler() {
    for runaway in [
        "(let loop () (loop))",
        "(while #t)",
        "((call/cc call/cc) (call/cc call/cc))",
        "(length ones)",
        "(!! integers)",
        "(equal? (repeat 1) (repeat 1))",
        "(force (let loop () (delay-force (loop))))",
        &endless_macro("(again x)"),
        &endless_macro("(+ 1 (again x))"),
    ] {
        assert_stopped(&["--max-steps", "5000"], &guarded(runaway), "is 5000 (--max-steps)");
    }
}

#[test]
fn an_endless_macro_stops_with_no_flag_given() {
    for template in ["(again x)", "(begin (again x) (again x))"] {
        for cause in ["the macro again", "--max-steps"] {
            assert_stopped(&[], &guarded(&endless_macro(template)), cause);
        }
    }
}

#[test]
fn a_huge_request_is_refused_before_it_is_tried() {
    for request in ["make-vector", "make-string", "make-bytevector", "expt 7", "vector-grow #(1)"] {
        let program = guarded(&format!("({request} 100000000000)"));
        assert_stopped(&[], &program, "(--max-memory)");
    }
}

#[test]
fn complex_numbers_grow_only_within_the_memory_limit() {
    for power in ["(expt 1+i 100000000000)", "(expt 3/5+4/5i -100000000000)"] {
        assert_stopped(&[], &guarded(power), "(--max-memory)");
    }
    for step in ["(* z z)", "(square z)"] {
        let program =
            guarded(&format!("(let grow ((z +2i)) (if (zero? z) z (grow (* +i {step}))))"));
        assert_stopped(&["--max-memory", "8M"], &program, "is 8M (--max-memory)");
    }
}

#[test]
fn the_repl_gets_its_memory_back_and_keeps_its_definitions() {
    let round = "(f 0)\n(length integers)\n(+ kept (vector-length (make-vector 500000)))\n";
    let input = format!("(define kept 7)\n(define (f n) (+ 1 (f n)))\n{}", round.repeat(3));
    let outcome = leval(["--max-memory", "16M"]).stdin(input).run();
    assert_eq!(outcome.stdout.matches("16M (--max-memory)").count(), 6, "{outcome:?}");
    assert_eq!(outcome.stdout.matches("value:\n500007\n").count(), 3, "{outcome:?}");
}

#[test]
fn data_may_be_a_million_long_or_deep() {
    let long = format!("({})", vec!["1"; MILLION].join(" "));
    let deep = "(".repeat(MILLION) + &")".repeat(MILLION);
    for datum in [long, deep] {
        let program = format!(
            "(define-syntax second-of (syntax-rules () ((_ x) (cadr '(first x)))))
             (define original '{datum})
             (define text (with-output-to-string (lambda () (write original))))
             (define copy (read (open-input-string text)))
             (display (list (equal? original copy)
                            (equal? original (eval (list 'quasiquote copy)))
                            (equal? original (eval (list 'second-of copy)))))
             (display original)"
        );
        assert_prints(&[], &program, &format!("(#t #t #t){datum}"));
        assert_stopped(&[], &format!("(+ 1 '{datum})"), "Not a number");
    }
}

#[test]
fn list_procedures_take_a_million_elements() {
    let program = "(define numbers (iota 1000000))
                   (display (list (apply max numbers) (car (sort numbers >))))";
    assert_prints(&[], program, "(999999 999999)");
}

#[test]
fn code_may_be_long_but_only_so_deep() {
    let sum = |depth| format!("(display {}0{})", "(+ 1 ".repeat(depth), ")".repeat(depth));
    assert_prints(&[], &sum(9000), "9000");
    for code in [&sum(100_000), "#0=(+ 1 #0#)", "`#0=(#0# #0#)"] {
        assert_stopped(&[], code, "the limit is 10000 levels");
    }
    assert_stopped(&[], "#0=(+ 1 . #0#)", "Circular code");
    let clauses: String = (0..10_000).map(|n| format!("((= x {n}) {n})")).collect();
    assert_prints(&[], &format!("(define x 9999) (display (cond {clauses}))"), "9999");
    let definitions: String = (0..100_000).map(|n| format!("(define v{n} {n})")).collect();
    assert_prints(&[], &(definitions + "(display (+ v1 v99999))"), "100000");
}

#[test]
fn walking_a_list_takes_constant_space() {
    // Kept whole, each list would take more than the limit.
    let walks = [
        ("(length L)", "100000"),
        ("(list-ref L 99999)", "99999"),
        ("(list-tail L 99999)", "(99999)"),
        ("(drop 99999 L)", "(99999)"),
        ("(last (append L L))", "99999"),
        ("(begin (for-each + L L) 'done)", "done"),
        ("(fold-left max 0 L L)", "99999"),
        ("(reduce max 0 (interleave L L))", "99999"),
        ("(length (fold-right cons '() L))", "100000"),
        ("(filter negative? L)", "()"),
        ("(drop-while number? (take-while number? L))", "()"),
        ("(member -1 (list-head L 100000))", "#f"),
        ("(assv -1 (zip L L))", "#f"),
        ("(list (find not L) (any not L) (every inc L))", "(#f #f 100000)"),
        ("(list (count odd? L) (list-index not L))", "(50000 #f)"),
        ("(append-map (lambda (n) '()) L)", "()"),
        ("(list (list? L) (equal? L (map identity L)))", "(#t #t)"),
        ("(last (add-lists L (scale-list L 2)))", "299997"),
        ("(stream-ref (stream-map inc (stream-filter number? L)) 99999)", "100000"),
    ];
    for (walk, expected) in walks {
        let program = format!("(display {})", walk.replace('L', "(iota 100000)"));
        assert_prints(&["--max-memory", "2M"], &program, expected);
        assert_prints(&["--max-memory", "2M", "--no-shortcuts"], &program, expected);
    }
    let kept = "(define kept (iota 100000)) (length kept)";
    assert_stopped(&["--max-memory", "2M"], kept, "--max-memory");
}

#[test]
fn a_filter_takes_constant_space() {
    let input = "a line\n".repeat(200_000);
    let filter = "(for-each (lambda (line) (display line) (newline)) (input-lines))";
    let outcome = leval(["--max-memory", "2M", "-e", filter]).stdin(&input).run();
    assert!(outcome.stdout == input, "{}", outcome.summary());
}

#[test]
fn the_time_limit_holds_whatever_the_program_is_doing() {
    let huge = "(define n (- (expt 2 400000000) 1))";
    for work in [
        "(guard (e (#t 0)) (let loop () (loop)))".into(),
        "(let improve ((x 1)) (if (= (* x x) 2) x (improve (/ (+ x (/ 2 x)) 2))))".into(),
        "(expt 7 1000000000)".into(),
        "(string->number (make-string 20000000 #\\7))".into(),
        format!("{huge} (display (list n))"),
        format!("{huge} (number->string n)"),
        format!("{huge} (sqrt n)"),
        format!("{huge} (quotient (square n) n)"),
    ] {
        let outcome = leval(["--timeout", "0.5", "-e", "(display 'before)", "-e", &work]).run();
        // The help shows that the evaluator itself has stopped, and not the whole process.
        let message = "Out of time: the limit is 0.5 s (--timeout)";
        assert!(outcome.stderr.contains(message) && outcome.stderr.contains("help:"), "{work}");
        assert!(outcome.status() == Some(1) && outcome.stdout.starts_with("before"), "{work}");
    }
}

#[test]
fn each_repl_input_has_its_own_time() {
    let inputs = "(define kept 7)\n(expt 7 1000000000)\n(let loop () (loop))\n(* kept 6)";
    let outcome = leval(["--timeout", "0.5"]).stdin(inputs).run();
    assert_eq!(outcome.stdout.matches("Out of time").count(), 2, "{}", outcome.stdout);
    assert!(outcome.stdout.contains("\n42\n"), "{}", outcome.stdout);
}

#[test]
fn the_sandbox_loads_the_built_in_evaluators_and_no_file_of_their_name() {
    let folder =
        crate::support::folder::Folder::with(&[("evaluators/lazy.scm", "(display 'on-disk)")]);
    let use_it = "(actual-value '(+ 1 2) (make-global-environment))";
    let program = format!("(load \"evaluators/lazy.scm\") {use_it}");
    folder.write("program.scm", program);
    folder.write("own.scm", "(load \"syntax.scm\")");
    assert!(folder.leval("--sandbox own.scm").stderr.contains("not allowed under --sandbox"));
    assert_eq!(folder.leval("--sandbox -p program.scm").stdout.lines().last(), Some("3"));
    assert_eq!(folder.leval("-p program.scm").stdout.lines().next(), Some("on-disk"));
}
