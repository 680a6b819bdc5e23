//! The library's public interface, used as a host would.

use std::cell::{Cell, RefCell};
use std::io::Cursor;
use std::rc::Rc;
use std::sync::mpsc;
use std::thread;

use leval::{Error, ErrorKind, FromValue, Interpreter, Strategy, Symbol, Value, Vector};

const FROM: &str = "(define (from n) (cons n (from (+ n 1))))";

fn value<T: FromValue>(scheme: &mut Interpreter, text: &str) -> T {
    scheme.eval(text).and_then(|value| value.to()).unwrap()
}

fn failure(scheme: &mut Interpreter, text: &str) -> ErrorKind {
    scheme.eval(text).unwrap_err().kind()
}

fn with_memory(megabytes: usize) -> Interpreter {
    Interpreter::builder().max_memory(megabytes << 20).build()
}

#[test]
fn values_convert_both_ways() {
    let mut scheme = Interpreter::new();
    let mixed: Vec<Value> =
        vec![i64::MIN.into(), 1e300.into(), true.into(), 'λ'.into(), "é".into()];
    scheme.define("mixed", mixed).unwrap();
    let back: Vec<Value> = value(&mut scheme, "(!! (reverse mixed))");
    assert_eq!(back[0].to::<String>().unwrap(), "é");
    assert_eq!(back[1].to::<char>().unwrap(), 'λ');
    assert!(back[2].to::<bool>().unwrap());
    assert_eq!(back[3].to::<f64>().unwrap(), 1e300);
    assert_eq!(back[4].to::<i64>().unwrap(), i64::MIN);
    assert_eq!(value::<f64>(&mut scheme, "1/4"), 0.25);
    let complex = scheme.eval("(sqrt -4)").unwrap().to::<f64>().unwrap_err();
    assert!(complex.to_string().contains("Expected a real number, but got +2i"), "{complex}");
    assert_eq!(value::<Vec<Vec<i64>>>(&mut scheme, "'((1) ())"), [vec![1], vec![]]);
}

#[test]
fn symbols_pairs_and_vectors_convert_both_ways() {
    let (mut scheme, name) = (Interpreter::new(), || Symbol("a b".into()));
    let made = Value::from((name(), Vector(vec![(1, (2, 3)).into(), Value::from((4, vec![5]))])));
    assert_eq!(made.to_string(), "(|a b| . #((1 2 . 3) (4 5)))");
    scheme.define("made", made.clone()).unwrap();
    assert!(value::<bool>(&mut scheme, "(equal? made '(|a b| . #((1 2 . 3) (4 5))))"));
    for pair in [made, scheme.eval("made").unwrap()] {
        let (symbol, Vector(elements)): (Symbol, Vector<Value>) = pair.to().unwrap();
        assert_eq!(symbol, name());
        assert_eq!(elements[0].to::<(i64, (i64, i64))>().unwrap(), (1, (2, 3)));
        assert_eq!(elements[1].to::<Vec<i64>>().unwrap(), [4, 5]);
        assert!(elements[0].to::<Vec<i64>>().is_err() && elements[1].to::<Vector<i64>>().is_err());
    }
    assert_eq!(Value::from(vec![1, 2]).to::<(i64, Vec<i64>)>().unwrap(), (1, vec![2]));
    assert!(scheme.eval("(cons (display 1) 2)").unwrap().to::<(Value, i64)>().is_err());
    assert!(Value::from("text").to::<Symbol>().is_err());
}

#[test]
fn a_long_or_deep_value_prints_cut_short() {
    assert!(Value::from(vec![0; 200]).to_string().ends_with("0 0 ...)"));
    let deep = (0..200_000).fold(Value::from(7), |inner, _| (inner, 0).into());
    assert_eq!(deep.to_string(), format!("{}...{}", "(".repeat(101), ")".repeat(101)));
}

#[test]
fn a_wrong_conversion_is_an_error() {
    let mut scheme = Interpreter::new();
    for text in ["2.0", "(expt 2 63)", "'a"] {
        let error = scheme.eval(text).unwrap().to::<i64>().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Conversion, "{text}");
    }
    for text in ["5", "car", "'(1 . 2)", "'(1 a)", "primes", "(!! (cons 0 ones))"] {
        let error = scheme.eval(text).unwrap().to::<Vec<i64>>().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Conversion, "{text}");
    }
}

#[test]
fn depth_takes_no_native_stack() {
    let deep = (0..200_000).fold(Value::from(7), |inner, _| vec![inner].into());
    let mut scheme = Interpreter::new();
    scheme.define("deep", deep).unwrap();
    assert_eq!(value::<i64>(&mut scheme, "(let in ((x deep)) (if (pair? x) (in (car x)) x))"), 7);
}

#[test]
fn the_strategy_decides_how_often_an_operand_runs() {
    for (strategy, output) in
        [(Strategy::Lazy, "a"), (Strategy::ByName, "aa"), (Strategy::Strict, "ab")]
    {
        let mut scheme = Interpreter::builder().strategy(strategy).capture_output().build();
        scheme.eval("((lambda (x y) (+ x x)) (begin (display 'a) 1) (display 'b))").unwrap();
        assert_eq!(scheme.take_output(), output);
        assert_eq!(scheme.take_output(), "");
    }
}

#[test]
fn elements_are_forced_one_at_a_time() {
    let mut scheme = Interpreter::builder().capture_output().build();
    let list = scheme.eval("(map (lambda (n) (display n) (/ 6 n)) '(3 2 0 1))").unwrap();
    assert_eq!(scheme.elements(list.clone()).next().unwrap().unwrap().to_string(), "2");
    assert_eq!(scheme.take_output(), "3");
    let succeeded: Vec<_> = scheme.elements(list).map(|element| element.is_ok()).collect();
    assert_eq!(succeeded, [true, true, false]);
    assert_eq!(
        scheme.elements(5.into()).next().unwrap().unwrap_err().kind(),
        ErrorKind::Conversion
    );
}

#[test]
fn a_list_is_read_in_constant_space_unless_its_head_is_held() {
    let mut scheme = with_memory(4);
    let list = scheme.eval(&format!("{FROM} (from 0)")).unwrap();
    assert_eq!(scheme.elements(list).nth(500_000).unwrap().unwrap().to::<i64>().unwrap(), 500_000);
    let held = scheme.eval("(from 0)").unwrap();
    let error = scheme.elements(held.clone()).take(500_000).find_map(Result::err);
    assert_eq!(error.unwrap().kind(), ErrorKind::MemoryLimit);
}

#[test]
fn a_function_gets_forced_arguments_under_every_strategy() {
    for strategy in [Strategy::Lazy, Strategy::ByName, Strategy::Strict] {
        let mut scheme = Interpreter::builder().strategy(strategy).build();
        let total = |lists: &[Value]| {
            let lists: Vec<Vec<i64>> = Value::from(lists.to_vec()).to()?;
            Ok(lists.concat().iter().sum::<i64>().into())
        };
        scheme.define_function("(total  list ...)", total).unwrap();
        assert_eq!(value::<i64>(&mut scheme, "(total)"), 0);
        assert_eq!(value::<i64>(&mut scheme, "(total (map - (iota 3000)) '(1))"), -4_498_499);
    }
}

#[test]
fn a_function_is_called_only_when_needed_and_as_its_signature_says() {
    let (mut scheme, calls) = (Interpreter::new(), Rc::new(Cell::new(0)));
    let counter = calls.clone();
    let tick = move |_: &[Value]| Ok(counter.replace(counter.get() + 1).into());
    scheme.define_function("(tick [step])", tick).unwrap();
    scheme.eval("((lambda (x y) (+ x x)) (tick) (tick 1))").unwrap();
    assert!(scheme.eval("(tick 1 2)").unwrap_err().message().contains("(tick [step])"));
    assert_eq!(calls.get(), 1);
    for signature in ["tick", "()", "(f . rest)", "(if x)"] {
        assert!(scheme.define_function(signature, |_| Ok(().into())).is_err(), "{signature}");
    }
}

#[test]
fn an_error_or_a_panic_in_a_function_is_a_scheme_error() {
    let mut scheme = Interpreter::new();
    scheme.define_function("(refuse)", |_| Err(Error::new("Not today"))).unwrap();
    scheme.define_function("(crash n)", |arguments| panic!("at {}", arguments[0])).unwrap();
    assert_eq!(scheme.eval("(+ 1 (refuse))").unwrap_err().to_string(), "<eval>:1:6: Not today");
    for _ in 0..2 {
        let caught = "(guard (e (#t (error-object-message e))) (crash 3))";
        assert_eq!(value::<String>(&mut scheme, caught), "A Rust function panicked: at 3");
    }
}

#[test]
fn each_kind_of_error_leaves_the_interpreter_usable() {
    let builder = Interpreter::builder().sandbox(true).max_memory(64 << 20).max_steps(100_000);
    let mut scheme = builder.build();
    scheme.eval("(define kept 42)").unwrap();
    for (text, kind) in [
        ("(car", ErrorKind::Syntax),
        ("(if)", ErrorKind::Syntax),
        ("nothing", ErrorKind::Unbound),
        ("(raise 'oops)", ErrorKind::Runtime),
        ("(open-input-file \"Cargo.toml\")", ErrorKind::Io),
        ("(make-vector 100000000)", ErrorKind::MemoryLimit),
        ("(length ones)", ErrorKind::StepLimit),
        ("(exit 3)", ErrorKind::Exit(3)),
        ("(emergency-exit)", ErrorKind::Exit(0)),
    ] {
        assert_eq!(failure(&mut scheme, text), kind, "{text}");
        assert_eq!(value::<i64>(&mut scheme, "(list-ref (repeat kept) 1000)"), 42);
    }
}

#[test]
fn an_error_has_a_place_and_can_change_threads() {
    let evaluate = || Interpreter::new().eval_named("a.scm", "1\n  (error \"Bad:\" '(1 2))").err();
    let error = thread::spawn(evaluate).join().unwrap().unwrap();
    let place = error.location().unwrap();
    assert_eq!((place.name(), place.line(), place.column()), ("a.scm", 2, 3));
    assert!(format!("{error:#}").contains("^^^"));
    let boxed: Box<dyn std::error::Error + Send + Sync> = error.into();
    assert_eq!(boxed.to_string(), "a.scm:2:3: Bad: (1 2)");
}

#[test]
fn a_writer_that_fails_is_an_error() {
    let mut scheme = Interpreter::builder().output(Cursor::new([0; 4])).build();
    scheme.eval("(display 1234)").unwrap();
    assert_eq!(failure(&mut scheme, "(display 5)"), ErrorKind::Io);
}

#[test]
fn another_thread_can_interrupt() {
    let mut scheme = Interpreter::new();
    let (started, has_started) = mpsc::channel();
    scheme.define_function("(started)", move |_| Ok(started.send(()).is_ok().into())).unwrap();
    let interrupter = scheme.interrupter();
    thread::spawn(move || has_started.recv().map(|()| interrupter.interrupt()));
    let endless = "(guard (e (#t 0)) (started) (length ones))";
    assert_eq!(failure(&mut scheme, endless), ErrorKind::Interrupted);
    assert_eq!(value::<i64>(&mut scheme, "(+ 1 2)"), 3);
}

#[test]
fn only_plain_data_passes_between_interpreters() {
    let (mut first, mut second) = (Interpreter::new(), Interpreter::new());
    second.define("text", first.eval("(define x 1) \"shared\"").unwrap()).unwrap();
    assert_eq!(value::<String>(&mut second, "text"), "shared");
    assert_eq!(failure(&mut second, "x"), ErrorKind::Unbound);

    let list = first.eval("(cons x (car '()))").unwrap();
    drop(first);
    let refusals = [
        second.define("stray", vec![list.clone()]).unwrap_err(),
        second.call(&list, &[]).unwrap_err(),
        second.elements(list.clone()).next().unwrap().unwrap_err(),
    ];
    assert!(refusals.iter().all(|error| error.kind() == ErrorKind::Conversion));
    second.define_function("(stray)", move |_| Ok(list.clone())).unwrap();
    assert!(second.eval("(stray)").unwrap_err().message().contains("another interpreter"));
}

#[test]
fn a_function_can_run_a_second_interpreter() {
    let (mut outer, mut inner) = (Interpreter::new(), Interpreter::new());
    outer.define_function("(ask text)", move |it| inner.eval(&it[0].to::<String>()?)).unwrap();
    let text = "(+ (list-ref integers 50000) (ask \"(list-ref integers 50000)\"))";
    assert_eq!(value::<i64>(&mut outer, text), 100_002);
}

#[test]
fn threads_do_not_disturb_each_other() {
    let work = |n: i64| {
        value::<i64>(&mut with_memory(16), &format!("{FROM} (list-ref (from {n}) 200000)"))
    };
    let threads: Vec<_> = (0..4).map(|n| thread::spawn(move || work(n))).collect();
    let answers: Vec<_> = threads.into_iter().map(|thread| thread.join().unwrap()).collect();
    assert_eq!(answers, [200_000, 200_001, 200_002, 200_003]);
}

#[test]
fn dropping_an_interpreter_frees_what_it_held() {
    /// A port on the heap owns the writer, so this is dropped only when the heap is swept.
    struct Witness(#[expect(dead_code, reason = "only counted")] Rc<()>);
    impl std::io::Write for Witness {
        fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
            Ok(bytes.len())
        }
        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }
    let count = Rc::new(());
    let mut scheme = Interpreter::builder().output(Witness(count.clone())).build();
    scheme.define_function("(same x)", |arguments| Ok(arguments[0].clone())).unwrap();
    let port = scheme.eval("(same (current-output-port))").unwrap();
    drop(scheme);
    assert_eq!((port.to_string(), Rc::strong_count(&count)), ("#<output-port>".into(), 2));
    drop(port);
    assert_eq!(Rc::strong_count(&count), 1);
}

#[test]
fn an_interpreter_can_end_with_its_thread() {
    thread_local! {
        static EARLY: RefCell<Option<Interpreter>> = const { RefCell::new(None) };
        static LATE: RefCell<Interpreter> = RefCell::default();
    }
    let work = || {
        let early = EARLY.with_borrow_mut(|it| value::<i64>(it.get_or_insert_default(), "1"));
        early + LATE.with_borrow_mut(|scheme| value::<i64>(scheme, "2"))
    };
    assert_eq!(thread::spawn(work).join().unwrap(), 3);
}

#[test]
fn the_host_can_use_the_collector_between_evaluations() {
    let mut scheme = Interpreter::new();
    let own = gc::Gc::new(String::from("the host's"));
    scheme.eval("(define kept (iota 1000)) (list-ref integers 100000)").unwrap();
    gc::force_collect();
    assert_eq!(value::<i64>(&mut scheme, "(apply + kept)"), 499_500);
    assert_eq!(*own, "the host's");
}

#[test]
fn a_time_limit_ends_one_evaluation() {
    let limit = std::time::Duration::from_millis(300);
    let mut scheme = Interpreter::builder().timeout(limit).build();
    for endless in ["(let loop () (loop))", "(expt 7 50000000)"] {
        assert_eq!(scheme.eval(endless).unwrap_err().kind(), ErrorKind::TimeLimit);
        assert_eq!(scheme.eval("(* 6 7)").unwrap().to::<i64>().unwrap(), 42);
    }
}
