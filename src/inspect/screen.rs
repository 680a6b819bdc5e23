//! What has reached standard output and standard error, so that a message can start on a line of
//! its own without changing what the program prints.

use std::cell::{Cell, RefCell};
use std::io::{self, IsTerminal, Write};
use std::rc::Rc;

use crate::runtime::System;

/// The most bytes of output that are kept for a recording.
const OUTPUT_KEPT: usize = 100_000;

pub struct Screen {
    /// Whether the two streams go to one place.
    merged: bool,
    /// Whether the place that standard error goes to has an unfinished line.
    open_line: Cell<bool>,
    /// Output that has not been taken yet, and how much more may be kept.
    kept: RefCell<Vec<u8>>,
    room: Cell<usize>,
}

impl Screen {
    pub fn new() -> Rc<Self> {
        Rc::new(Self {
            merged: streams_are_merged(),
            open_line: false.into(),
            kept: RefCell::default(),
            room: 0.into(),
        })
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

impl<W: Write> Write for Tap<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.stream.write(bytes)?;
        if let Some(last) = bytes[..count].last()
            && (self.screen.merged || !self.is_output)
        {
            self.screen.open_line.set(*last != b'\n');
        }
        if self.is_output {
            self.screen.keep(&bytes[..count]);
        }
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

fn streams_are_merged() -> bool {
    use same_file::Handle;
    (io::stdout().is_terminal() && io::stderr().is_terminal())
        || matches!((Handle::stdout(), Handle::stderr()), (Ok(one), Ok(other)) if one == other)
}
