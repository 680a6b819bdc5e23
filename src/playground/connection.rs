//! Makes a page serve as a console's screen and keyboard.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::{self, Read};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::page::{Definition, Mark, Notice, Page, Typed};
use super::wording;
use crate::base::port::InputPort;
use crate::base::source::{SourceMap, Span, shorten};
use crate::base::stop_check::{self, Occasion};
use crate::console::Text;
use crate::console::repl::Keyboard;
use crate::datum::picture::Picture;
use crate::fault::Fault;
use crate::inspect::{Pointing, Stream, Streams};
use crate::runtime::{Runtime, System};
use crate::session::Session;

/// The bytes that may be printed before the next time that something is typed.
const OUTPUT_LIMIT: usize = 20 << 20;

/// How many characters of a message go with its underline.
const MESSAGE_WIDTH: usize = 300;

pub struct Connection {
    page: Box<dyn Page>,
    interrupt: Arc<AtomicBool>,
    printed: Cell<usize>,
    /// Typed, but not yet taken by the port.
    unread: RefCell<VecDeque<u8>>,
    /// Whether the REPL is reading, and not a program. It never waits: it returns to the page.
    is_at_prompt: Cell<bool>,
    /// Whether the port has seen the end of its input.
    ended: Cell<bool>,
}

impl Connection {
    pub fn new(page: Box<dyn Page>) -> Rc<Self> {
        let (interrupt, printed, unread, is_at_prompt, ended) = Default::default();
        Rc::new(Self { page, interrupt, printed, unread, is_at_prompt, ended })
    }

    pub fn attach(self: &Rc<Self>, runtime: &mut Runtime) {
        runtime.limits.interrupt = self.interrupt.clone();
        self.clone().reconnect(&runtime.system);
        let this = self.clone();
        stop_check::install(Box::new(move |occasion| {
            if this.page.wants_stop(occasion == Occasion::LongWork) {
                this.interrupt.store(true, Ordering::Relaxed);
            }
        }));
    }

    pub fn begin_request(&self, typed: String) {
        self.interrupt.store(false, Ordering::Relaxed);
        self.take_typing(typed);
    }

    pub fn supply(self: &Rc<Self>) -> Box<dyn Read> {
        Box::new(Supply(self.clone()))
    }

    fn take_typing(&self, text: String) {
        self.printed.set(0);
        self.unread.replace(text.into_bytes().into());
    }

    fn wait(&self) -> io::Result<()> {
        let typed = match self.interrupt.load(Ordering::Relaxed) {
            _ if self.is_at_prompt.get() => Typed::End,
            true => Typed::Stop,
            false => self.page.wait_for_typing(),
        };
        match typed {
            Typed::Line { text } => self.take_typing(text + "\n"),
            Typed::End => self.ended.set(true),
            Typed::Stop => {
                // Left set, so that a program that catches the error is stopped all the same.
                self.interrupt.store(true, Ordering::Relaxed);
                return Err(io::Error::other("interrupted"));
            }
            Typed::Impossible { reason } => return Err(io::Error::other(reason)),
        }
        Ok(())
    }
}

impl Streams for Connection {
    /// Too much output stops the program as Stop does, so that no handler can go on printing.
    fn write(&self, stream: Stream, bytes: &[u8]) -> io::Result<usize> {
        let room = OUTPUT_LIMIT.saturating_sub(self.printed.get());
        self.printed.set(self.printed.get().saturating_add(bytes.len()));
        self.page.write(&bytes[..room.min(bytes.len())], stream == Stream::Errors);
        if bytes.len() > room {
            self.interrupt.store(true, Ordering::Relaxed);
        }
        Ok(bytes.len())
    }

    fn flush(&self, _: Stream) -> io::Result<()> {
        Ok(())
    }

    fn are_merged(&self) -> bool {
        true
    }

    fn is_watched(&self) -> bool {
        true
    }

    fn has_colour(&self, _: Stream) -> bool {
        self.page.has_colour()
    }

    fn columns(&self) -> usize {
        self.page.columns()
    }

    fn reword(&self, message: &mut String) {
        wording::name_controls(message);
    }

    /// Its text counts as output.
    fn draw(&self, picture: &Picture) -> bool {
        let svg = picture.svg();
        self.printed.set(self.printed.get().saturating_add(svg.len()));
        match self.printed.get() > OUTPUT_LIMIT {
            true => self.interrupt.store(true, Ordering::Relaxed),
            false => self.page.notice(Notice::Picture { svg }),
        }
        true
    }

    fn point_at(&self, &Pointing { is_error, message, marks, sources }: &Pointing<'_>) {
        let marks = marks.iter().filter_map(|(span, label)| mark(*span, label, sources)).collect();
        let message = shorten(message, MESSAGE_WIDTH);
        self.page.notice(match is_error {
            true => Notice::Error { message, marks },
            false => Notice::Warning { message, marks },
        });
    }
}

fn mark(span: Span, label: &str, sources: &SourceMap) -> Option<Mark> {
    let source = sources.source_of(span).filter(|_| span.is_user())?;
    let units = |end: u32| {
        let before = source.text.get(..end.checked_sub(source.start)? as usize)?;
        Some(before.encode_utf16().count())
    };
    let (from, to) = (units(span.start)?, units(span.end)?);
    Some(Mark { source: source.name.clone(), from, to, label: label.into() })
}

impl Keyboard for Connection {
    fn begin_entry(self: Rc<Self>, runtime: &mut Runtime) {
        self.is_at_prompt.set(true);
        if self.ended.take() || !runtime.system.input.borrow().is_open() {
            runtime.system.input.replace(InputPort::from_reader(self.supply()));
        }
    }

    fn end_entry(&self, _: &mut Runtime) {
        self.is_at_prompt.set(false);
    }

    fn take_interruption(&self) -> bool {
        self.interrupt.swap(false, Ordering::Relaxed)
    }

    fn reconnect(self: Rc<Self>, system: &System) {
        self.unread.take();
        self.ended.set(false);
        system.input.replace(InputPort::from_reader(self.supply()));
    }

    fn interrupted(&self, session: &Session, fault: &mut Fault) -> Result<(), Fault> {
        session.runtime.system.flush_output()?;
        self.take_interruption();
        if self.printed.take() > OUTPUT_LIMIT {
            fault.message = format!("Too much output: the limit is {} MB", OUTPUT_LIMIT >> 20);
            session.write("\n")?;
        }
        Ok(())
    }

    fn defined(&self, text: &Text, line: usize) {
        let definition = Definition { name: text.name.clone(), text: text.text.clone(), line };
        self.page.notice(Notice::Defined { definition });
    }
}

struct Supply(Rc<Connection>);

impl Read for Supply {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.unread.borrow().is_empty() {
            self.0.wait()?;
        }
        self.0.unread.borrow_mut().read(buffer)
    }
}
