//! The REPL's input, in runs of whole lines that end between data.

use std::io;
use std::rc::Rc;
use std::sync::atomic::Ordering;

use super::entry::Entry;
use super::terminal::Keyboard;
use crate::cli::console::Console;
use crate::fault::Fault;
use crate::session::Session;

pub enum Lines {
    /// With the number of the first.
    Read(String, usize),
    Cancelled,
    Ended,
}

/// Lines come from the port that `read` uses, so a program can take over the input and hand it
/// back. On a terminal, the keyboard lies behind that port.
pub struct Input(Option<Rc<Keyboard>>);

impl Input {
    pub fn new(console: &Console, on_terminal: bool) -> Self {
        Self(on_terminal.then(|| Keyboard::attach(console)))
    }

    pub fn next_lines(&mut self, session: &mut Session) -> Result<Lines, Fault> {
        let runtime = &mut session.runtime;
        runtime.system.flush_output()?;
        if let Some(keyboard) = &self.0 {
            keyboard.begin_entry(runtime);
        }
        let lines = gather(session);
        match &self.0 {
            Some(keyboard) => keyboard.end_entry(&mut session.runtime),
            // A Ctrl-C during the wait is not meant for this input.
            None => session.runtime.limits.interrupt.store(false, Ordering::Relaxed),
        }
        if lines.is_err() && self.take_interruption() {
            self.discard(session);
            return Ok(Lines::Cancelled);
        }
        lines.map_err(|error| Fault::io("read input", &error))
    }

    /// Whether Ctrl-C has been pressed on the terminal and nothing has acted on it. A read that it
    /// cut short only knows that it failed.
    pub fn take_interruption(&self) -> bool {
        self.0.as_ref().is_some_and(|keyboard| keyboard.take_interruption())
    }

    /// Drops what has been typed or pasted but not read.
    pub fn discard(&self, session: &Session) {
        if let Some(keyboard) = &self.0 {
            keyboard.reconnect(&session.runtime.system);
        }
    }
}

/// The port keeps the keyboard alive for longer than the REPL.
impl Drop for Input {
    fn drop(&mut self) {
        self.0.iter().for_each(|keyboard| keyboard.leave());
    }
}

fn gather(session: &Session) -> io::Result<Lines> {
    let mut port = session.runtime.system.input.borrow_mut();
    let first_line = port.line_number();
    let (mut text, mut entry) = (String::new(), Entry::default());
    while let Some(line) = port.read_line()? {
        let start = text.len();
        text.extend([&line, "\n"]);
        if entry.feed(&text[start..]) {
            break;
        }
    }
    Ok(if text.is_empty() { Lines::Ended } else { Lines::Read(text, first_line) })
}
