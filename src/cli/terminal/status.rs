//! The line that shows time and memory during a long evaluation.
//!
//! It is drawn below the cursor, which is then put back, so the program's own line stays whole.
//! All output passes through here, and erases it first.

use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::base::port::OutputPort;
use crate::cli::interrupt;
use crate::console::Console;
use crate::console::repl::megabytes;

/// How long an evaluation runs before it gets a status line.
const PATIENCE: Duration = Duration::from_secs(1);
/// How long output must have paused, so that the line does not flicker beneath it.
const QUIET: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(200);

/// The most bytes of an unfinished line that can be drawn again as a prompt.
const LONGEST_PROMPT: usize = 256;

const ERASE_BELOW: &str = "\x1b[J";
/// Scrolls if the cursor is on the last row, saves its place, and goes to the next row's start.
const STEP_DOWN: &str = "\x0b\x1b[A\x1b7\x1b[B\r";
const STEP_BACK: &str = "\x1b8";

struct State {
    /// `None` while the REPL or the program waits for the keyboard.
    busy_since: Option<Instant>,
    last_output: Instant,
    is_shown: bool,
    columns: usize,
    /// The start of the line that the cursor is on, and how many characters that line has.
    open_line: Vec<u8>,
    open_width: usize,
}

impl State {
    fn erase(&mut self) {
        self.last_output = Instant::now();
        if std::mem::take(&mut self.is_shown) {
            send(ERASE_BELOW);
        }
    }

    fn draw(&mut self) {
        let Some(elapsed) = self.busy_since.map(|start| start.elapsed()) else { return };
        // On a full row the cursor rests on the last character, which erasing would take.
        let row_is_full = self.open_width > 0 && self.open_width.is_multiple_of(self.columns);
        if elapsed < PATIENCE || self.last_output.elapsed() < QUIET || row_is_full {
            return;
        }
        let memory = memory_stats::memory_stats().map(|usage| megabytes(usage.physical_mem));
        let memory = memory.map(|size| format!(", {size}")).unwrap_or_default();
        let mut text = format!("[running for {} s{memory}; Ctrl-C stops it]", elapsed.as_secs());
        text.truncate(self.columns.saturating_sub(1));
        send(&[ERASE_BELOW, STEP_DOWN, &text, STEP_BACK].concat());
        self.is_shown = true;
    }

    fn note(&mut self, written: &[u8]) {
        let tail = written.rsplit(|byte| matches!(byte, b'\n' | b'\r')).next().unwrap_or_default();
        if tail.len() < written.len() {
            (self.open_line, self.open_width) = (Vec::new(), 0);
        }
        self.open_width += String::from_utf8_lossy(tail).chars().count();
        self.open_line.extend(tail.iter().take(LONGEST_PROMPT - self.open_line.len()));
    }
}

/// If the terminal has gone, the REPL's own next write says so.
fn send(text: &str) {
    let mut terminal = io::stdout().lock();
    let _ = terminal.write_all(text.as_bytes()).and_then(|()| terminal.flush());
}

fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct StatusLine(Arc<Mutex<State>>);

impl StatusLine {
    /// Puts itself between the console's ports and the terminal.
    pub fn attach(console: &Console) -> Self {
        let state = Arc::new(Mutex::new(State {
            busy_since: None,
            last_output: Instant::now(),
            is_shown: false,
            columns: 0,
            open_line: Vec::new(),
            open_width: 0,
        }));
        let port = |stream, is_errors| {
            let passage = Passage { stream, is_errors, state: state.clone() };
            OutputPort::from_writer(Box::new(passage), true)
        };
        let system = &console.session.runtime.system;
        system.output.replace(port(console.screen.output(), false));
        if io::stderr().is_terminal() {
            system.errors.replace(port(console.screen.errors(), true));
        }
        let hidden = Arc::downgrade(&state);
        interrupt::when_unnoticed(move || _ = hidden.upgrade().map(|state| Self(state).pause()));
        let watched = Arc::downgrade(&state);
        // Without the thread there is no status line, and nothing else is lost.
        let _ = std::thread::Builder::new().spawn(move || {
            while let Some(state) = watched.upgrade() {
                lock(&state).draw();
                std::thread::sleep(TICK);
            }
        });
        Self(state)
    }

    /// Stops the clock. Gives what stands on the cursor's line, if that is short and plain.
    pub fn pause(&self) -> Option<String> {
        let mut state = lock(&self.0);
        state.erase();
        (state.busy_since, state.open_width) = (None, 0);
        let line = String::from_utf8(std::mem::take(&mut state.open_line)).ok()?;
        let fits = line.len() < state.columns.min(LONGEST_PROMPT);
        (line.is_empty() || fits && !line.contains(char::is_control)).then_some(line)
    }

    /// Starts the clock from zero.
    pub fn resume(&self, columns: usize) {
        let mut state = lock(&self.0);
        (state.busy_since, state.columns) = (Some(Instant::now()), columns);
    }
}

/// The way from a port to the terminal.
struct Passage {
    stream: Box<dyn Write>,
    is_errors: bool,
    state: Arc<Mutex<State>>,
}

impl Write for Passage {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut state = lock(&self.state);
        state.erase();
        self.stream.write_all(bytes)?;
        self.stream.flush()?;
        state.note(bytes);
        Ok(bytes.len())
    }

    /// Warnings and traces go round the error port, but flush it first.
    fn flush(&mut self) -> io::Result<()> {
        if self.is_errors {
            lock(&self.state).erase();
        }
        Ok(())
    }
}
