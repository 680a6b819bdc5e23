//! What a user sees of compiled code: nothing but its speed.

use crate::support::command::leval;

fn report(flags: &[&str], program: &str) -> String {
    let outcome = leval(flags.iter().chain(&["-"])).stdin(program).run();
    assert_eq!(outcome.status(), Some(1), "{}", outcome.summary());
    outcome.stderr
}

#[test]
fn an_error_has_the_same_places_and_waiting_calls() {
    let program = "
(define (share n parts) (list (/ n parts)))
(define (first-of items) (+ 1 (car items)))
(define (down n parts) (if (= n 0) (first-of (share 6 parts)) (+ 1 (down (- n 1) parts))))
(for-each (lambda (parts) (display (down 2000 parts))) '(1 2 0))";
    for strategy in ["--lazy", "--by-name", "--strict"] {
        let interpreted = report(&[strategy, "--native=never"], program);
        assert!(interpreted.contains("(2000 times)"), "{interpreted}");
        assert_eq!(report(&[strategy], program), interpreted);
        assert_eq!(report(&[strategy, "--native=always"], program), interpreted);
    }
}

#[test]
fn an_error_shows_the_calls_that_a_continuation_has_yet_to_bring_back() {
    let program = "
(define again #f)
(define (down n) (if (= n 0) (/ 1 (call/cc (lambda (k) (set! again k) 1))) (+ 1 (down (- n 1)))))
(down 500)
(again 0)";
    let report = report(&["--strict"], program);
    assert!(report.contains("(500 times)"), "{report}");
}

#[test]
fn the_step_limit_stops_a_run_at_the_same_place_every_time() {
    let program = "(let count ((n 0)) (if (= (modulo n 7) 0) (display n)) (count (+ n 1)))";
    let run = || leval(["--max-steps=100000", "-"]).stdin(program).run();
    let (first, second) = (run(), run());
    assert!(
        first.stderr.contains("Out of steps") && first.stdout.len() > 1000,
        "{}",
        first.summary()
    );
    assert_eq!((first.stdout, first.stderr), (second.stdout, second.stderr));
}

#[test]
#[cfg(native)]
fn hot_code_is_compiled_unless_shortcuts_are_off() {
    let program = "(define (spin n) (if (> n 0) (spin (- n 1)))) (spin 5000)";
    let shown = |flag| leval([flag, "--show-native", "-"]).stdin(program).run().stderr;
    assert!(shown("--lazy").contains(";;; (if (> n 0) (spin (- n 1)))"), "{}", shown("--lazy"));
    assert_eq!(shown("--no-shortcuts"), "");
}
