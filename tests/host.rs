//! What a Rust host may do to the heap. It is safe code, apart from the allocator that counts and
//! an empty `Trace`.

#![expect(unsafe_code, reason = "a host needs it for those two")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::{Cell, RefCell};
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use leval::{ErrorKind, Interpreter, Value};

struct Counting;

static LIVE_BYTES: AtomicIsize = AtomicIsize::new(0);

// SAFETY: every call is passed on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LIVE_BYTES.fetch_add(layout.size() as isize, Relaxed);
        // SAFETY: the caller's promises are the same.
        unsafe { System.alloc(layout) }
    }
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        LIVE_BYTES.fetch_sub(layout.size() as isize, Relaxed);
        // SAFETY: the caller's promises are the same.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn megabytes_kept_by(work: impl FnOnce()) -> isize {
    let before = LIVE_BYTES.load(Relaxed);
    work();
    (LIVE_BYTES.load(Relaxed) - before) >> 20
}

/// A writer that calls the first function at each write, and the second when it is dropped.
struct Hooked<W: FnMut(), D: FnMut()>(W, D);

impl<W: FnMut(), D: FnMut()> Write for Hooked<W, D> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0();
        Ok(bytes.len())
    }
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl<W: FnMut(), D: FnMut()> Drop for Hooked<W, D> {
    fn drop(&mut self) {
        self.1();
    }
}

struct Holder(#[expect(dead_code, reason = "only dropped")] Value);

impl gc::Finalize for Holder {}

// SAFETY: no `Gc` lies inside.
unsafe impl gc::Trace for Holder {
    gc::unsafe_empty_trace!();
}

fn limited(megabytes: usize) -> Interpreter {
    Interpreter::builder().max_memory(megabytes << 20).build()
}

fn number(scheme: &mut Interpreter, text: &str) -> i64 {
    scheme.eval(text).unwrap().to().unwrap()
}

fn data_survives(mishap: impl FnOnce()) {
    let mut scheme = Interpreter::new();
    scheme.eval("(define kept (!! (iota 1000))) (length kept)").unwrap();
    number(&mut scheme, "(length (iota 1000000))");
    mishap();
    gc::force_collect();
    let litter: Vec<_> = (0..100_000u64).map(|n| gc::Gc::new([n; 3])).collect();
    assert_eq!(number(&mut scheme, "(apply + kept)"), 499_500);
    drop(litter);
}

/// The count of bytes is the whole process's, so the tests take turns.
fn alone() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

#[test]
fn a_writer_may_panic_when_it_is_dropped() {
    let _turn = alone();
    data_survives(|| {
        let other = Interpreter::builder().output(Hooked(|| {}, || panic!("drop"))).build();
        let _ = catch_unwind(AssertUnwindSafe(|| drop(other)));
    });
}

#[test]
fn a_value_may_lie_in_a_box_of_the_hosts() {
    let _turn = alone();
    data_survives(|| {
        gc::Gc::new(Holder(Interpreter::new().eval("car").unwrap()));
        gc::force_collect();
    });
}

#[test]
fn a_thunk_starts_over_after_a_writer_panics() {
    let _turn = alone();
    let mut first = true;
    let writer = Hooked(move || assert!(!std::mem::take(&mut first)), || {});
    let mut scheme = Interpreter::builder().output(writer).build();
    scheme.eval("(define p (cons (begin (display 1) (flush-output-port) 5) 2))").unwrap();
    let _ = catch_unwind(AssertUnwindSafe(|| scheme.eval("(car p)").is_ok()));
    assert_eq!(number(&mut scheme, "(car p)"), 5);
}

#[test]
fn a_thread_that_ends_frees_its_interpreters() {
    let _turn = alone();
    thread_local!(static SCHEME: RefCell<Option<Interpreter>> = const { RefCell::new(None) });
    let work = || {
        SCHEME
            .with_borrow_mut(|it| number(it.get_or_insert_default(), "(list-ref integers 100000)"))
    };
    let kept = megabytes_kept_by(|| (0..40).for_each(|_| drop(std::thread::spawn(work).join())));
    assert!(kept < 8, "{kept} MB kept");
}

#[test]
fn the_symbols_of_another_interpreter_do_not_count() {
    let _turn = alone();
    let flood = "(do ((i 0 (+ i 1))) ((= i 400000)) (string->symbol (number->string i)))";
    let _ = limited(8).eval(flood);
    assert_eq!(number(&mut limited(8), "(list-ref integers 20000)"), 20_001);
}

#[test]
fn the_data_of_another_interpreter_does_not_count() {
    let _turn = alone();
    let mut large = Interpreter::new();
    number(&mut large, "(list-ref integers 2000000)");
    assert_eq!(number(&mut limited(8), "(list-ref integers 20000)"), 20_001);
}

#[test]
fn a_nested_interpreter_collects() {
    let _turn = alone();
    let walk = "(define (from n) (cons n (from (+ n 1)))) (list-ref (from 0) 2000000)";
    let (mut outer, mut inner) = (limited(16), limited(16));
    outer.define_function("(ask)", move |_| inner.eval(walk)).unwrap();
    assert_eq!(number(&mut outer, "(ask)"), 2_000_000);
}

#[test]
fn the_hosts_own_calls_collect() {
    let _turn = alone();
    let (mut scheme, words) = (limited(8), Value::from(vec!["hello", "world"]));
    let text = format!("1 ;{}", "x".repeat(1000));
    let kept = megabytes_kept_by(|| {
        (0..200_000).for_each(|_| scheme.define("x", words.to_string()).unwrap());
        (0..30_000).for_each(|_| drop(scheme.eval(&text).unwrap()));
        (0..40_000).for_each(|_| scheme.define_function("(f)", |_| Ok(().into())).unwrap());
    });
    assert!(kept < 16, "{kept} MB kept");
}

#[test]
fn the_host_may_collect_in_the_middle_of_an_evaluation() {
    let _turn = alone();
    let collect_always = || {
        gc::force_collect();
        gc::configure(|config| config.threshold = 0);
    };
    let mut scheme = Interpreter::builder().output(Hooked(collect_always, || {})).build();
    let function = move |_: &[Value]| {
        collect_always();
        Ok(1.into())
    };
    scheme.define_function("(collect)", function).unwrap();
    let sum =
        "(apply + (map (lambda (n) (write (list n)) (flush-output) (* n (collect))) (iota 50)))";
    assert_eq!(number(&mut scheme, sum), 1225);
}

#[test]
fn a_replaced_function_is_dropped_where_it_may_use_gc_or_panic() {
    let _turn = alone();
    let (mut scheme, dropped) = (Interpreter::new(), Rc::new(Cell::new(0)));
    for _ in 0..100 {
        let count = dropped.clone();
        let on_drop = Hooked(
            || {},
            move || {
                count.set(count.get() + *gc::Gc::new(1));
                assert!(count.get() != 3, "one destructor panics");
            },
        );
        scheme.define_function("(f)", move |_| Ok((size_of_val(&on_drop) as i64).into())).unwrap();
    }
    assert!(dropped.get() > 50, "{} dropped", dropped.get());
    assert_eq!(number(&mut scheme, "(list-ref integers 1000)"), 1001);
    drop(scheme);
    assert_eq!(dropped.get(), 100);
}

#[test]
fn a_function_that_holds_a_value_of_its_interpreter_keeps_nothing_alive() {
    let _turn = alone();
    let kept = megabytes_kept_by(|| {
        let mut scheme = Interpreter::new();
        let large = scheme.eval("(make-vector 2000000 0)").unwrap();
        scheme.define_function("(large)", move |_| Ok(large.clone())).unwrap();
    });
    assert!(kept < 1, "{kept} MB kept");
}

#[test]
fn a_value_that_outlives_its_interpreter_keeps_only_itself() {
    let _turn = alone();
    let mut survivor = None;
    let kept = megabytes_kept_by(|| {
        let text = "(define large (make-vector 2000000 0)) (vector 1 2)";
        survivor = Interpreter::new().eval(text).ok();
    });
    assert!(kept < 2, "{kept} MB kept");
    assert_eq!(survivor.unwrap().to_string(), "#(1 2)");
}

#[test]
fn an_idle_interpreter_is_small() {
    let _turn = alone();
    let mut idle = Vec::new();
    let kept = megabytes_kept_by(|| idle.resize_with(100, Interpreter::new));
    assert!(kept < 20, "{kept} MB for 100");
}

#[test]
fn an_interpreter_that_outlives_its_threads_heap_refuses_to_run() {
    struct LastWords(Interpreter, std::sync::mpsc::Sender<Option<ErrorKind>>);
    impl Drop for LastWords {
        fn drop(&mut self) {
            let refusal = self.0.eval("(list-ref integers 100000)").err();
            self.1.send(refusal.map(|error| error.kind())).unwrap();
        }
    }
    thread_local!(static EARLY: RefCell<Option<LastWords>> = const { RefCell::new(None) });
    let (_turn, (sender, receiver)) = (alone(), std::sync::mpsc::channel());
    let work = || EARLY.with_borrow_mut(|it| *it = Some(LastWords(Interpreter::new(), sender)));
    std::thread::spawn(work).join().unwrap();
    assert_eq!(receiver.recv().unwrap(), Some(ErrorKind::Runtime));
}

#[test]
fn texts_count_towards_the_limit_while_code_points_into_them() {
    let _turn = alone();
    let (mut scheme, comment) = (limited(8), "x".repeat(100_000));
    let mut define = |n| scheme.eval(&format!("(define (f{n}) 1) (length (iota 9000)) ;{comment}"));
    let error = (0..200).find_map(|n| define(n).err());
    assert_eq!(error.unwrap().kind(), ErrorKind::MemoryLimit);
}

#[test]
fn an_error_quotes_a_text_from_long_ago() {
    let _turn = alone();
    let mut scheme = limited(8);
    scheme.eval_named("early.scm", "(define later (cons (/ 1 0) 2))").unwrap();
    scheme
        .eval_named("macro.scm", "(define-syntax m (syntax-rules () ((_) (car (/ 2 0)))))")
        .unwrap();
    (0..3000).for_each(|_| drop(scheme.eval(&format!("1 ;{}", "x".repeat(1000)))));
    for (text, name, quoted) in
        [("(car later)", "early.scm", "(/ 1 0)"), ("(m)", "macro.scm", "(/ 2 0)")]
    {
        let error = scheme.eval(text).unwrap_err();
        assert_eq!(error.location().unwrap().name(), name);
        assert!(format!("{error:#}").contains(quoted));
    }
}

#[test]
fn the_hosts_garbage_is_freed_as_an_interpreter_runs() {
    let _turn = alone();
    let mut scheme = Interpreter::new();
    let litter = |_: &[Value]| Ok(i64::from(gc::Gc::new([1_u8; 100])[0]).into());
    scheme.define_function("(litter)", litter).unwrap();
    let text = "(do (((i strict) 0 (+ i (litter)))) ((= i 600000) i))";
    let kept = megabytes_kept_by(|| assert_eq!(number(&mut scheme, text), 600_000));
    assert!(kept < 48, "{kept} MB kept");
}
