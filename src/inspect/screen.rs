//! What has reached standard output and standard error, so that a message can start on a line of
//! its own without changing what the program prints.

use std::cell::{Cell, RefCell};
use std::io::{self, Write};
use std::rc::Rc;

use crate::base::source::{SourceMap, Span};
use crate::datum::picture::Picture;
use crate::runtime::System;

/// The most bytes of output that are kept for a recording.
const OUTPUT_KEPT: usize = 100_000;
const MOST_HELD: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stream {
    Output,
    Errors,
}

/// Where text goes: to the process's standard streams, or to a page in a browser.
pub trait Streams {
    fn write(&self, stream: Stream, bytes: &[u8]) -> io::Result<usize>;

    fn flush(&self, stream: Stream) -> io::Result<()>;

    /// Whether the two streams go to one place.
    fn are_merged(&self) -> bool;

    /// Whether someone may be watching the output arrive.
    fn is_watched(&self) -> bool;

    fn has_colour(&self, stream: Stream) -> bool;

    /// How many characters fit on a line.
    fn columns(&self) -> usize;

    /// Shows a picture, if it has a better way to than text. Says whether it has.
    fn draw(&self, _: &Picture) -> bool {
        false
    }

    /// Hears of the places that an error or a warning is about, for an editor to underline.
    fn point_at(&self, _: &Pointing<'_>) {}

    /// Makes a message name the controls that its reader has, if those are not the command's flags.
    fn reword(&self, _: &mut String) {}
}

#[cfg_attr(not(feature = "playground"), allow(dead_code))]
pub struct Pointing<'a> {
    pub is_error: bool,
    pub message: &'a str,
    /// Each with a few words, such as "delayed here".
    pub marks: &'a [(Span, String)],
    pub sources: &'a SourceMap,
}

pub struct Screen {
    pub streams: Rc<dyn Streams>,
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
    pub fn new(streams: Rc<dyn Streams>) -> Rc<Self> {
        Rc::new(Self {
            merged: streams.are_merged(),
            streams,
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
        Box::new(Tap { stream: Stream::Output, screen: self.clone() })
    }

    pub fn errors(self: &Rc<Self>) -> Box<dyn Write> {
        Box::new(Tap { stream: Stream::Errors, screen: self.clone() })
    }

    /// Writes a line on standard error, after all that the program has printed so far.
    pub fn say(self: &Rc<Self>, system: &System, line: &str) -> io::Result<()> {
        // What cannot be sent stays in the port, and fails the program's own next flush.
        let _ = system.flush_output();
        let _ = system.errors.borrow_mut().flush();
        let start = if self.open_line.replace(false) { "\n" } else { "" };
        self.errors().write_all([start, line, "\n"].concat().as_bytes())
    }
}

struct Tap {
    stream: Stream,
    screen: Rc<Screen>,
}

impl Tap {
    fn is_output(&self) -> bool {
        self.stream == Stream::Output
    }

    fn send(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.screen.streams.write(self.stream, bytes)?;
        if let Some(last) = bytes[..count].last()
            && (self.screen.merged || !self.is_output())
        {
            self.screen.open_line.set(*last != b'\n');
        }
        Ok(count)
    }

    fn release(&mut self) -> io::Result<()> {
        let screen = self.screen.clone();
        let mut held = screen.held.borrow_mut();
        while self.is_output() && !held.is_empty() {
            let count = Some(self.send(&held)?).filter(|count| *count > 0);
            held.drain(..count.ok_or(io::ErrorKind::WriteZero)?);
        }
        Ok(())
    }
}

impl Write for Tap {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let has_room = self.screen.held.borrow().len() + bytes.len() <= MOST_HELD;
        let count = if self.is_output() && self.screen.is_holding.get() && has_room {
            self.screen.held.borrow_mut().write(bytes)?
        } else {
            self.release()?;
            self.send(bytes)?
        };
        if self.is_output() {
            self.screen.keep(&bytes[..count]);
        }
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        if !self.screen.is_holding.get() {
            self.release()?;
        }
        self.screen.streams.flush(self.stream)
    }
}
