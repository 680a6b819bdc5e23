//! What has reached standard output and standard error, so that a message can start on a line of
//! its own without changing what the program prints.

use std::cell::{Cell, RefCell};
use std::io::{self, IsTerminal, Write};
use std::rc::Rc;

use crate::runtime::System;

/// The most bytes of output that are kept for a recording.
const OUTPUT_KEPT: usize = 100_000;
const MOST_HELD: usize = 1 << 16;

pub struct Screen {
    /// Whether the two streams go to one place.
    merged: bool,
    /// Whether the place that standard error goes to has an unfinished line.
    open_line: Cell<bool>,
    /// Output that has not been taken yet, and how much more may be kept.
    kept: RefCell<Vec<u8>>,
    room: Cell<usize>,
    is_holding: Cell<bool>,
    /// Output that waits for the lines about it.
    held: RefCell<Vec<u8>>,
}

impl Screen {
    pub fn new() -> Rc<Self> {
        Rc::new(Self {
            merged: streams_are_merged(),
            open_line: false.into(),
            kept: RefCell::default(),
            room: 0.into(),
            is_holding: false.into(),
            held: RefCell::default(),
        })
    }

    /// Starts or stops holding back standard output, so that what is said meanwhile comes first.
    pub fn hold_output(&self, system: &System, hold: bool) {
        if hold != self.is_holding.get() {
            // What cannot be sent stays where it is, and fails the program's own next flush.
            let _ = system.flush_output();
            self.is_holding.set(hold);
            let _ = system.flush_output();
        }
    }

    /// Starts or stops keeping a copy of standard output.
    pub fn keep_output(&self, keep: bool) {
        self.room.set(if keep { OUTPUT_KEPT } else { 0 });
    }

    /// What has been kept since the last call.
    pub fn take_output(&self) -> Vec<u8> {
        self.kept.take()
    }

    fn keep(&self, bytes: &[u8]) {
        let (room, mut kept) = (self.room.get(), self.kept.borrow_mut());
        kept.extend(bytes.iter().take(room));
        self.room.set(room.saturating_sub(bytes.len()));
        if (1..=bytes.len()).contains(&room) {
            kept.extend(b"\n[the page keeps no more of the output]");
        }
    }

    pub fn output(self: &Rc<Self>) -> Box<dyn Write> {
        Box::new(Tap { stream: io::stdout(), screen: self.clone(), is_output: true })
    }

    pub fn errors(self: &Rc<Self>) -> Box<dyn Write> {
        Box::new(Tap { stream: io::stderr(), screen: self.clone(), is_output: false })
    }

    /// Writes a line on standard error, after all that the program has printed so far.
    pub fn say(&self, system: &System, line: &str) -> io::Result<()> {
        // What cannot be sent stays in the port, and fails the program's own next flush.
        let _ = system.flush_output();
        let _ = system.errors.borrow_mut().flush();
        let start = if self.open_line.replace(false) { "\n" } else { "" };
        io::stderr().write_all([start, line, "\n"].concat().as_bytes())
    }
}

struct Tap<W> {
    stream: W,
    screen: Rc<Screen>,
    is_output: bool,
}

impl<W: Write> Tap<W> {
    fn send(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.stream.write(bytes)?;
        if let Some(last) = bytes[..count].last()
            && (self.screen.merged || !self.is_output)
        {
            self.screen.open_line.set(*last != b'\n');
        }
        Ok(count)
    }

    fn release(&mut self) -> io::Result<()> {
        let screen = self.screen.clone();
        let mut held = screen.held.borrow_mut();
        while self.is_output && !held.is_empty() {
            let count = Some(self.send(&held)?).filter(|count| *count > 0);
            held.drain(..count.ok_or(io::ErrorKind::WriteZero)?);
        }
        Ok(())
    }
}

impl<W: Write> Write for Tap<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let has_room = self.screen.held.borrow().len() + bytes.len() <= MOST_HELD;
        let count = if self.is_output && self.screen.is_holding.get() && has_room {
            self.screen.held.borrow_mut().write(bytes)?
        } else {
            self.release()?;
            self.send(bytes)?
        };
        if self.is_output {
            self.screen.keep(&bytes[..count]);
        }
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        if !self.screen.is_holding.get() {
            self.release()?;
        }
        self.stream.flush()
    }
}

fn streams_are_merged() -> bool {
    use same_file::Handle;
    (io::stdout().is_terminal() && io::stderr().is_terminal())
        || matches!((Handle::stdout(), Handle::stderr()), (Ok(one), Ok(other)) if one == other)
}
