//! The line editor: its keys, and the two ways of reading with it.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::io::{self, IsTerminal, Write};
use std::rc::Rc;

use rustyline::completion::{Completer, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::{
    Cmd, ColorMode, CompletionType, ConditionalEventHandler, Config, Event, EventContext,
    EventHandler, KeyCode, KeyEvent, Modifiers, RepeatCount,
};

use super::history::HistoryFile;
use super::status::StatusLine;
use super::{completion, highlight};
use crate::cli::streams::wants_colour;
use crate::compile::Compiler;
use crate::console::Console;
use crate::console::repl::entry::is_complete;
use crate::console::repl::indent;

/// The terminals that `rustyline` cannot draw on.
const PLAIN_TERMINALS: [&str; 3] = ["dumb", "cons25", "emacs"];

// A terminal that does not mark pastes sends them key by key. These two sizes bound the redrawing
// that one key can cause, which keeps such a paste linear.
/// A longer input is not coloured afresh at every key.
const MOST_RECOLOURED: usize = 1 << 10;
/// A longer input that is unfinished is handed over, and goes on a line at a time.
const MOST_EDITED: usize = 8 << 10;

const ENTER_KEYS: [KeyEvent; 2] =
    [KeyEvent(KeyCode::Enter, Modifiers::NONE), KeyEvent(KeyCode::Char('J'), Modifiers::CTRL)];

pub enum Typed {
    /// Whole lines.
    Text(Vec<u8>),
    Interrupt,
    End,
}

pub struct Editor {
    editor: rustyline::Editor<Helper, FileHistory>,
    history: HistoryFile,
    status: StatusLine,
}

impl Editor {
    /// `None` if the output is no terminal that can be drawn on.
    pub fn new(console: &Console, names: Rc<RefCell<Compiler>>) -> Option<Self> {
        let terminal = std::env::var("TERM").unwrap_or_default().to_lowercase();
        if !io::stdout().is_terminal() || PLAIN_TERMINALS.contains(&&*terminal) {
            return None;
        }
        let colour = wants_colour(&io::stdout());
        let config = Config::builder()
            .completion_type(CompletionType::List)
            .color_mode(if colour { ColorMode::Enabled } else { ColorMode::Disabled });
        let mut editor = rustyline::Editor::with_config(config.build()).ok()?;
        editor.set_helper(Some(Helper { names, is_editing: true.into() }));
        editor.bind_sequence(KeyEvent(KeyCode::Enter, Modifiers::ALT), handler(new_line));
        editor.bind_sequence(KeyEvent(KeyCode::Tab, Modifiers::NONE), handler(tab));
        let history = HistoryFile::load(editor.history_mut());
        let mut this = Self { editor, history, status: StatusLine::attach(console) };
        this.start_clock();
        Some(this)
    }

    /// Reads for the REPL: Enter goes on to a new line until the input is complete.
    pub fn read_entry(&mut self) -> io::Result<Typed> {
        for key in ENTER_KEYS {
            self.editor.bind_sequence(key, handler(enter));
        }
        let typed = self.read_line();
        for key in ENTER_KEYS {
            self.editor.unbind_sequence(key);
        }
        typed
    }

    /// The editor redraws the whole line, so what a program has printed on it becomes the prompt.
    pub fn read_line(&mut self) -> io::Result<Typed> {
        let prompt = self.status.pause();
        io::stdout().write_all(if prompt.is_some() { b"\r" } else { b"\n" })?;
        io::stdout().flush()?;
        let read = self.editor.readline(&prompt.unwrap_or_default());
        self.start_clock();
        match read {
            Ok(text) => {
                self.history.add(self.editor.history_mut(), &text);
                Ok(Typed::Text((text + "\n").into()))
            }
            Err(ReadlineError::Eof) => Ok(Typed::End),
            Err(ReadlineError::Interrupted) => Ok(Typed::Interrupt),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                writeln!(io::stdout(), "That input was dropped, because it is not UTF-8.")?;
                Ok(Typed::Interrupt)
            }
            Err(error) => Err(io::Error::other(error)),
        }
    }

    pub fn stop_clock(&self) {
        self.status.pause();
    }

    fn start_clock(&mut self) {
        self.status.resume(self.editor.dimensions().map_or(0, |(columns, _)| columns.into()));
    }
}

/// Decides what a key does, from the input and the cursor's place in it.
struct Key(fn(&str, usize) -> Cmd);

impl ConditionalEventHandler for Key {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        Some(self.0(context.line(), context.pos()))
    }
}

fn handler(decide: fn(&str, usize) -> Cmd) -> EventHandler {
    EventHandler::Conditional(Box::new(Key(decide)))
}

fn enter(text: &str, cursor: usize) -> Cmd {
    let is_done = text.len() > MOST_EDITED || is_complete(text);
    if is_done { Cmd::AcceptLine } else { new_line(text, cursor) }
}

fn new_line(text: &str, cursor: usize) -> Cmd {
    Cmd::Insert(1, format!("\n{}", " ".repeat(indent::after(&text[..cursor]))))
}

/// Indents where there is nothing to complete.
fn tab(text: &str, cursor: usize) -> Cmd {
    let has_subject = completion::has_subject(&text[..cursor]);
    if has_subject { Cmd::Complete } else { Cmd::Insert(1, "  ".into()) }
}

struct Helper {
    names: Rc<RefCell<Compiler>>,
    /// False for the last drawing of an input, which lights no bracket.
    is_editing: Cell<bool>,
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(
        &self,
        text: &str,
        cursor: usize,
        _: &rustyline::Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        Ok(completion::complete(&text[..cursor], &self.names.borrow()))
    }
}

impl Highlighter for Helper {
    fn highlight<'t>(&self, text: &'t str, cursor: usize) -> Cow<'t, str> {
        let cursor = self.is_editing.get().then_some(cursor);
        highlight::coloured(text, cursor, &self.names.borrow()).into()
    }

    fn highlight_char(&self, text: &str, _: usize, kind: CmdKind) -> bool {
        self.is_editing.set(kind != CmdKind::ForcedRefresh);
        text.len() <= MOST_RECOLOURED
    }
}

impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}

impl rustyline::validate::Validator for Helper {}

impl rustyline::Helper for Helper {}
