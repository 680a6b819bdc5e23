//! Rust functions that call Scheme, and the errors that pass between the two.

use leval::{Error, ErrorKind, Interpreter, Strategy, Value};

/// With `(call f x ...)`, which calls from Rust, and `(try f)`, which gives the message of an error.
fn with_callers(mut scheme: Interpreter) -> Interpreter {
    let defined =
        scheme.define_higher_order("(call f x ...)", |caller, it| caller.call(&it[0], &it[1..]));
    defined.unwrap();
    let defined = scheme.define_higher_order("(try f)", |caller, it| {
        caller.call(&it[0], &[]).or_else(|error| Ok(error.message().into()))
    });
    defined.unwrap();
    scheme
}

fn shown(scheme: &mut Interpreter, text: &str) -> String {
    scheme.eval(&format!("(!! {text})")).map_or_else(|error| error.to_string(), |it| it.to_string())
}

#[test]
fn control_passes_through_a_function_as_through_a_procedure() {
    for strategy in [Strategy::Lazy, Strategy::ByName, Strategy::Strict] {
        let mut scheme = with_callers(Interpreter::builder().strategy(strategy).build());
        for (text, expected) in [
            ("(call + 1 2)", "3"),
            ("(call call call list 'a)", "(a)"),
            ("(guard (e (#t (list 'caught e))) (call raise '(1 2)))", "(caught (1 2))"),
            ("(guard (e (#t (error-object-irritants e))) (call call error \"no\" 1 2))", "(1 2)"),
            ("(guard (e (#t e)) (guard (e (#f 0)) (call raise 'declined)))", "declined"),
            ("(call (lambda () (guard (e (#t e)) (call raise 'inner))))", "inner"),
            ("(+ 1 (call/cc (lambda (k) (+ 10 (call call k 5)))))", "6"),
            ("(with-output-to-string (lambda () (call display 'seen)))", "\"seen\""),
            ("(try (lambda () (/ 1 0)))", "\"Division by zero\""),
        ] {
            assert_eq!(shown(&mut scheme, text), expected, "{text} under {strategy:?}");
        }
    }
}

#[test]
fn a_jump_runs_the_after_thunks_on_both_sides() {
    let mut scheme = with_callers(Interpreter::builder().capture_output().build());
    let define = "(define (wound name body) (dynamic-wind void body (lambda () (display name))))
                  (define (both jump) (wound 'outer (lambda () (call wound 'inner jump))))";
    scheme.eval(define).unwrap();
    assert_eq!(shown(&mut scheme, "(call/cc (lambda (k) (both (lambda () (k 1)))))"), "1");
    assert_eq!(scheme.take_output(), "innerouter");
    assert_eq!(scheme.eval("(both (lambda () (exit 3)))").unwrap_err().kind(), ErrorKind::Exit(3));
    assert_eq!(scheme.take_output(), "innerouter");
}

#[test]
fn a_continuation_cannot_go_back_into_a_function_that_has_returned() {
    let mut scheme = with_callers(Interpreter::new());
    let message = shown(&mut scheme, "((call call/cc (lambda (k) k)) 1)");
    assert!(message.contains("Rust function that has returned"), "{message}");
}

#[test]
fn limits_hold_inside_a_call_and_pass_every_handler() {
    let mut scheme =
        with_callers(Interpreter::builder().max_memory(8 << 20).max_steps(5_000_000).build());
    scheme.eval("(define (from n) (cons n (from (+ n 1)))) (define (loop) (loop))").unwrap();
    assert_eq!(shown(&mut scheme, "(call (lambda () (list-ref (from 0) 500000)))"), "500000");
    for (body, kind) in
        [("(loop)", ErrorKind::StepLimit), ("(length integers)", ErrorKind::MemoryLimit)]
    {
        let error = scheme.eval(&format!("(guard (e (#t 0)) (call (lambda () {body})))"));
        assert_eq!(error.unwrap_err().kind(), kind);
    }
}

#[test]
fn endless_calls_back_and_forth_take_no_native_stack() {
    let mut scheme = with_callers(Interpreter::new());
    let error = scheme.eval("(define (again) (+ 1 (call again))) (again)").unwrap_err();
    assert!(error.message().contains("too deeply"), "{error}");
    assert_eq!(shown(&mut scheme, "(call + 1 2)"), "3");
}

#[test]
fn an_error_keeps_its_kind_and_its_place() {
    let mut scheme = with_callers(Interpreter::new());
    scheme.define_function("(count x)", |it| Ok(it[0].to::<i64>()?.into())).unwrap();
    scheme.define_function("(refuse)", |_| Err(Error::new("No"))).unwrap();
    let inner =
        |it: &[Value]| Interpreter::builder().max_steps(1000).build().eval(&it[0].to::<String>()?);
    scheme.define_function("(inner text)", inner).unwrap();
    for (text, kind) in [
        ("(count 'a)", ErrorKind::Conversion),
        ("(refuse)", ErrorKind::Runtime),
        ("(call (lambda () missing))", ErrorKind::Unbound),
        ("(inner \"(if)\")", ErrorKind::Syntax),
        ("(inner \"(length ones)\")", ErrorKind::StepLimit),
    ] {
        assert_eq!(scheme.eval(text).unwrap_err().kind(), kind, "{text}");
        let declined = scheme.eval(&format!("(guard (e (#f 0)) {text})"));
        assert_eq!(declined.unwrap_err().kind(), kind, "{text}");
        assert_eq!(shown(&mut scheme, &format!("(guard (e (#t 'caught)) {text})")), "caught");
    }
    let error = scheme.eval("(call (lambda () (/ 1 0)))").unwrap_err();
    assert_eq!(error.to_string(), "<eval>:1:18: Division by zero");
}
