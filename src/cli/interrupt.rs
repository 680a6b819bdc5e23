//! Turns Ctrl-C into a flag that the evaluator looks at, and ends the process if it does not look,
//! or does not look at the time.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use crate::console::{INTERRUPTED, PROGRAM_ERROR};
use crate::fault::Fault;

/// How long the evaluator has to notice. It cannot while it waits to read or to write.
const PATIENCE: Duration = Duration::from_millis(500);
/// How long a dying process waits for a reader that takes no more of its output.
const LAST_FLUSH: Duration = Duration::from_millis(200);

/// It starts a line, because the terminal has echoed ^C.
const NOTICE: &str =
    "\nThis step cannot be stopped halfway. Wait, or press Ctrl-C again to end leval.\n";

const HANDLER_LASTS: &str = "the handler of Ctrl-C is never taken away";

type Hook = OnceLock<Box<dyn Fn() + Send + Sync>>;

static CLEAR_SCREEN: Hook = OnceLock::new();
static LAST_ACT: Hook = OnceLock::new();

/// Sets what to take off the screen when a Ctrl-C goes unnoticed.
pub fn when_unnoticed(clear: impl Fn() + Send + Sync + 'static) {
    assert!(CLEAR_SCREEN.set(Box::new(clear)).is_ok(), "a process has one terminal");
}

/// Sets what to do first, should an unnoticed Ctrl-C end the process.
pub fn before_exit(act: impl Fn() + Send + Sync + 'static) {
    assert!(LAST_ACT.set(Box::new(act)).is_ok(), "a process has one last act");
}

/// A Ctrl-C that goes unnoticed ends the process. With `keep_alive` that takes a second one.
pub fn listen(flag: Arc<AtomicBool>, keep_alive: bool) {
    let mut watcher = None;
    // This declines if the parent has had the signal ignored, as for a background job. Without a
    // handler Ctrl-C still ends the process, so no failure here is a reason to stop.
    let _ = ctrlc::try_set_handler(move || {
        let is_repeat = flag.swap(true, Ordering::Relaxed);
        // Most runs see no Ctrl-C, and start sooner without this thread.
        watcher = watcher.take().or_else(|| start_watching(flag.clone(), keep_alive));
        match &watcher {
            Some(pressed) => pressed.send(is_repeat).expect("the watcher outlives the handler"),
            // The system has no thread to spare.
            None if is_repeat => die(),
            None => {}
        }
    });
}

fn start_watching(flag: Arc<AtomicBool>, keep_alive: bool) -> Option<Sender<bool>> {
    let (pressed, presses) = mpsc::channel();
    thread::Builder::new().spawn(move || watch(&presses, &flag, keep_alive)).ok()?;
    Some(pressed)
}

/// Each of `presses` says whether the one before it was still unnoticed.
fn watch(presses: &Receiver<bool>, flag: &AtomicBool, keep_alive: bool) {
    let mut has_warned = false;
    loop {
        let is_repeat = presses.recv().expect(HANDLER_LASTS);
        let insists = is_repeat && has_warned || is_repeated_in_time(presses);
        has_warned = flag.load(Ordering::Relaxed);
        if !has_warned {
            continue;
        }
        CLEAR_SCREEN.get().inspect(|clear| clear());
        if insists || !keep_alive {
            LAST_ACT.get().inspect(|act| act());
            die();
        }
        let _ = io::stderr().write_all(NOTICE.as_bytes());
    }
}

/// Waits until the latest new request has had its time. Says whether it was repeated meanwhile.
fn is_repeated_in_time(presses: &Receiver<bool>) -> bool {
    let (mut deadline, mut is_repeated) = (Instant::now() + PATIENCE, false);
    loop {
        match presses.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
            Ok(true) => is_repeated = true,
            Ok(false) => (deadline, is_repeated) = (Instant::now() + PATIENCE, false),
            Err(RecvTimeoutError::Timeout) => return is_repeated,
            Err(RecvTimeoutError::Disconnected) => unreachable!("{HANDLER_LASTS}"),
        }
    }
}

/// Ends the process a little after `limit`, unless the result has been dropped by then.
pub fn end_after(limit: Duration) -> Sender<()> {
    let (guard, dropped) = mpsc::channel();
    let _ = thread::Builder::new().spawn(move || {
        if dropped.recv_timeout(limit.saturating_add(PATIENCE)) == Err(RecvTimeoutError::Timeout) {
            LAST_ACT.get().inspect(|act| act());
            last_words(format!("error: {}\n", Fault::time_limit(limit).message));
            std::process::exit(PROGRAM_ERROR.into());
        }
    });
    guard
}

/// Writes out standard output and then `words` on standard error, unless a reader holds that up.
fn last_words(words: String) {
    let jobs: [Box<dyn FnOnce() -> io::Result<()> + Send>; 2] = [
        Box::new(|| io::stdout().flush()),
        Box::new(move || io::stderr().write_all(words.as_bytes())),
    ];
    for job in jobs {
        let (done, wait) = mpsc::channel();
        let _ = thread::Builder::new().spawn(move || done.send(job()));
        let _ = wait.recv_timeout(LAST_FLUSH);
    }
}

/// Ends the process by the signal itself. A shell takes any exit status to mean that the program
/// has dealt with Ctrl-C, and goes on with its script.
pub fn die() -> ! {
    last_words(String::new());
    // The first process of a container cannot be ended by a signal of its own.
    #[cfg(unix)]
    if std::process::id() != 1 {
        let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGINT);
    }
    std::process::exit(INTERRUPTED.into())
}
