//! The terminal as the supply behind the standard input port. Unlike a plain read, a wait for it
//! ends at Ctrl-C, and Ctrl-D does not end it for good.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::{self, BufRead, Read};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use super::editor::{Editor, Typed};
use crate::base::port::InputPort;
use crate::compile::Compiler;
use crate::console::Console;
use crate::console::repl::Keyboard;
use crate::fault::Fault;
use crate::heap::Memory;
use crate::runtime::{Runtime, System};
use crate::session::Session;

/// How often a wait on a plain terminal looks for Ctrl-C.
const GLANCE: Duration = Duration::from_millis(30);

enum Device {
    Editor(Box<Editor>),
    /// Lines as the terminal's own driver gives them. An empty one is Ctrl-D.
    Plain(Receiver<Vec<u8>>),
}

pub struct Terminal {
    device: RefCell<Device>,
    /// The session's compiler while the REPL waits, so that names are listed only if Tab is
    /// pressed. At other times a spare one, which takes its place in the session.
    names: Rc<RefCell<Compiler>>,
    /// Entered, but not yet taken by the port.
    unread: RefCell<VecDeque<u8>>,
    /// Whether the next thing typed starts an input of the REPL's.
    starts_entry: Cell<bool>,
    /// Whether the port has seen the end of its input.
    ended: Cell<bool>,
    interrupt: Arc<AtomicBool>,
}

impl Terminal {
    pub fn attach(console: &Console) -> Rc<Self> {
        let runtime = &console.session.runtime;
        // In a heap of its own, so that it keeps nothing of a session that is replaced.
        let spare = Memory::new(0, false).with(|heap| runtime.compiler.fresh(heap));
        let names = Rc::new(RefCell::new(spare));
        let device = match Editor::new(console, names.clone()) {
            Some(editor) => Device::Editor(editor.into()),
            None => Device::Plain(read_in_background()),
        };
        let keyboard = Rc::new(Self {
            device: device.into(),
            names,
            unread: RefCell::default(),
            starts_entry: false.into(),
            ended: false.into(),
            interrupt: runtime.limits.interrupt.clone(),
        });
        keyboard.clone().reconnect(&runtime.system);
        keyboard
    }

    fn wait(&self) -> io::Result<Typed> {
        while !self.interrupt.load(Ordering::Relaxed) {
            return match &mut *self.device.borrow_mut() {
                Device::Editor(editor) if self.starts_entry.take() => editor.read_entry(),
                Device::Editor(editor) => editor.read_line(),
                Device::Plain(lines) => match lines.recv_timeout(GLANCE) {
                    Err(RecvTimeoutError::Timeout) => continue,
                    Ok(line) if !line.is_empty() => Ok(Typed::Text(line)),
                    _ => Ok(Typed::End),
                },
            };
        }
        Ok(Typed::Interrupt)
    }
}

impl Keyboard for Terminal {
    fn reconnect(self: Rc<Self>, system: &System) {
        self.unread.take();
        self.ended.set(false);
        system.input.replace(InputPort::from_reader(Box::new(Supply(self))));
    }

    fn begin_entry(self: Rc<Self>, runtime: &mut Runtime) {
        if self.ended.get() || !runtime.system.input.borrow().is_open() {
            self.clone().reconnect(&runtime.system);
        }
        self.starts_entry.set(true);
        std::mem::swap(&mut runtime.compiler, &mut self.names.borrow_mut());
    }

    fn end_entry(&self, runtime: &mut Runtime) {
        self.starts_entry.set(false);
        std::mem::swap(&mut runtime.compiler, &mut self.names.borrow_mut());
    }

    fn take_interruption(&self) -> bool {
        self.interrupt.swap(false, Ordering::Relaxed)
    }

    /// Takes the status line off the screen for good.
    fn leave(&self) {
        if let Device::Editor(editor) = &*self.device.borrow() {
            editor.stop_clock();
        }
    }

    /// The terminal has echoed ^C.
    fn interrupted(&self, session: &Session, _: &mut Fault) -> Result<(), Fault> {
        session.write("\n")
    }
}

struct Supply(Rc<Terminal>);

impl Read for Supply {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let keyboard = &self.0;
        if keyboard.unread.borrow().is_empty() {
            match keyboard.wait()? {
                Typed::Text(text) => *keyboard.unread.borrow_mut() = text.into(),
                Typed::End => keyboard.ended.set(true),
                Typed::Interrupt => {
                    // Left set, so that a program that catches the error is stopped all the same.
                    keyboard.interrupt.store(true, Ordering::Relaxed);
                    return Err(io::Error::other("interrupted"));
                }
            }
        }
        keyboard.unread.borrow_mut().read(buffer)
    }
}

fn read_in_background() -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::sync_channel(0);
    // With no thread the sender is dropped, which reads as the end of the input.
    let _ = std::thread::Builder::new().spawn(move || {
        let (mut input, mut line) = (io::stdin().lock(), Vec::new());
        while input.read_until(b'\n', &mut line).is_ok()
            && sender.send(std::mem::take(&mut line)).is_ok()
        {}
    });
    receiver
}
