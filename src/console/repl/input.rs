//! The REPL's input, in runs of whole lines that end between data.

use std::io;
use std::rc::Rc;
use std::sync::atomic::Ordering;

use super::entry::Entry;
use crate::console::Text;
use crate::fault::Fault;
use crate::runtime::{Runtime, System};
use crate::session::Session;

pub enum Lines {
    /// With the number of the first.
    Read(String, usize),
    Cancelled,
    Ended,
}

/// Someone who types the input. It lies behind the port that `read` uses.
pub trait Keyboard {
    /// The REPL itself is about to read. [`Self::end_entry`] follows before anything is evaluated.
    fn begin_entry(self: Rc<Self>, runtime: &mut Runtime);

    fn end_entry(&self, runtime: &mut Runtime);

    /// Whether an interruption has been asked for, and nothing has acted on it.
    fn take_interruption(&self) -> bool;

    /// Gives the system a fresh port, with nothing waiting in it.
    fn reconnect(self: Rc<Self>, system: &System);

    /// An evaluation has been interrupted, and `fault` is about to be reported.
    fn interrupted(&self, session: &Session, fault: &mut Fault) -> Result<(), Fault>;

    /// A definition has been made, which starts on this line.
    fn defined(&self, _text: &Text, _line: usize) {}

    /// The REPL is over.
    fn leave(&self) {}
}

/// Lines come from the port that `read` uses, so a program can take over the input and hand it
/// back.
pub struct Input(pub Option<Rc<dyn Keyboard>>);

impl Input {
    pub fn is_typed(&self) -> bool {
        self.0.is_some()
    }

    pub fn next_lines(&mut self, session: &mut Session) -> Result<Lines, Fault> {
        let runtime = &mut session.runtime;
        runtime.system.flush_output()?;
        if let Some(keyboard) = &self.0 {
            keyboard.clone().begin_entry(runtime);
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

    pub fn interrupted(&self, session: &Session, fault: &mut Fault) -> Result<(), Fault> {
        self.0.iter().try_for_each(|keyboard| keyboard.interrupted(session, fault))
    }

    /// Drops what has been typed or pasted but not read.
    pub fn discard(&self, session: &Session) {
        if let Some(keyboard) = &self.0 {
            keyboard.clone().reconnect(&session.runtime.system);
        }
    }
}

/// The port keeps the keyboard alive for longer than the REPL.
impl Drop for Input {
    fn drop(&mut self) {
        self.0.iter().for_each(|keyboard| keyboard.leave());
    }
}

/// Leaves the lines in the port, for [`Repl::read`](super::Repl::read) to consume form by form.
fn gather(session: &Session) -> io::Result<Lines> {
    let mut port = session.runtime.system.input.borrow_mut();
    let (mut text, mut entry) = (String::new(), Entry::default());
    while text.len() < port.pending().len() || port.fill_line()? {
        let start = text.len();
        text.extend(port.pending()[start..].split_inclusive('\n').next());
        if !text.ends_with('\n') {
            text.push('\n');
        }
        if entry.feed(&text[start..]) || text.len() > port.pending().len() {
            break;
        }
    }
    Ok(if text.is_empty() { Lines::Ended } else { Lines::Read(text, port.line_number()) })
}
