//! What the playground needs: the command's REPL and tools, with a page for a terminal. It is no
//! part of the library's interface.

mod connection;
mod editing;
mod page;
mod wording;

pub use editing::{decode, indentation, is_complete, own_strategy};
pub use page::{Definition, Mark, Name, Notice, Page, Typed};

use std::rc::Rc;

use crate::base::clock::{SystemTime, UNIX_EPOCH};
use crate::base::port::InputPort;
use crate::console::repl::Repl;
use crate::console::{Console, Settings, Text};
use crate::eval::Failure;
use crate::fault::{Fault, FaultKind};
use crate::inspect::SharedPageData;
use connection::Connection;

/// One session. Each method ends by prompting for the next input.
pub struct Playground {
    repl: Repl,
    settings: Settings,
    connection: Rc<Connection>,
}

impl Playground {
    /// `flags` are the command's, joined as in `strict+max-memory=500M`. The sandbox is always on.
    pub fn new(page: Box<dyn Page>, flags: &str) -> Option<Self> {
        let mut settings = Settings::default().with_run(flags)?;
        settings.sandbox = true;
        // Left to itself, a browser's generator has the same seed every time.
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        fastrand::seed(fastrand::u64(..) ^ now.as_micros() as u64);

        let connection = Connection::new(page);
        let no_input = InputPort::from_string(String::new());
        let mut console = Console::new(settings.options(None), no_input, connection.clone());
        connection.attach(&mut console.session.runtime);
        console.start_tools(&settings);
        Some(Self { repl: Repl::new(console, Some(connection.clone())), settings, connection })
    }

    /// Starts with these definitions, which an earlier session reported.
    pub fn start(&mut self, definitions: Vec<Definition>) {
        let made = definitions.into_iter().map(|Definition { name, text, line }| {
            (Text { name, text, path: None, prints: true, language: None }, line)
        });
        self.attempt(|repl| repl.restore(made.collect()));
        self.prompt();
    }

    /// Starts with a program. If it `records`, gives the page that `--html` would write.
    pub fn run(&mut self, name: String, program: String, records: bool) -> Option<String> {
        let (data, options) = (SharedPageData::default(), self.settings.clone());
        self.attempt(|repl| {
            let text = open(name, program)?;
            repl.console.restart(options.options(text.language));
            if records {
                repl.console.start_recording(data.clone());
            }
            let main = text.main_submodule();
            std::iter::once(text).chain(main).try_for_each(|text| repl.run_text(text))
        });
        self.repl.console.finish_tools();
        self.prompt();
        let data = data.lock();
        (!data.steps.is_empty()).then(|| data.page().ok()).flatten()
    }

    /// Shows what a program does under each strategy, and leaves this session as it is.
    pub fn compare(&mut self, name: String, program: String) {
        let input = self.connection.supply();
        self.attempt(|repl| {
            let table = repl.console.compare_reading(&[], &[open(name, program)?], input)?;
            repl.say(&table)
        });
        self.prompt();
    }

    /// Answers what has been typed or pasted at the prompt.
    pub fn enter(&mut self, text: String) {
        self.connection.begin_request(text + "\n");
        while let Err(failure) = self.repl.answer_inputs() {
            self.survive(failure);
            self.prompt();
        }
    }

    /// The name of the strategy, which a `#lang` line or `:strategy` may have changed.
    pub fn strategy(&self) -> &'static str {
        self.repl.console.session.runtime.options.strategy.name()
    }

    /// What could be typed now.
    pub fn names(&self) -> Vec<Name> {
        editing::names(&self.repl.console.session.runtime)
    }

    fn attempt(&mut self, work: impl FnOnce(&mut Repl) -> Result<(), Failure>) {
        self.connection.begin_request(String::new());
        self.connection.attach(&mut self.repl.console.session.runtime);
        if let Err(failure) = self.repl.attempt(work) {
            self.survive(failure);
        }
    }

    /// Goes on after what would end the command.
    fn survive(&mut self, failure: Failure) {
        self.repl.forget_input();
        let words = match failure.fault.kind {
            FaultKind::Exit(status) => {
                format!("Ended with status {status}. The definitions remain.")
            }
            _ => format!("error: {}", failure.fault.message),
        };
        // Writing to the page never fails.
        let _ = self.repl.say(&words);
    }

    fn prompt(&self) {
        let _ = self.repl.prompt();
    }
}

fn open(name: String, program: String) -> Result<Text, Fault> {
    Text::new(name, program, None, true).map_err(|error| Fault::general(format!("{error:#}")))
}
