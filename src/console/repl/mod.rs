//! The read-eval-print loop, with the book's prompts.

mod backtracking;
pub mod commands;
mod definitions;
mod describe;
pub mod entry;
mod examine;
pub mod indent;
mod input;
mod scripted;
mod search;
pub mod tokens;

pub use examine::megabytes;
pub use input::Keyboard;
pub use scripted::Scripted;

use std::rc::Rc;

use super::{Console, PROGRAM_ERROR, Text, is_final};
use crate::base::port::accept_rewrites;
use crate::base::source::layout::skip_blanks_and_line_comments;
use crate::eval::Failure;
use crate::fault::{Fault, FaultKind};
use crate::heap::Root;
use crate::inspect::Stream;
use crate::options::Strategy;
use crate::session::{Evaluated, Forms, TopLevelForm};
use commands::Invocation;
use definitions::Definitions;
use input::{Input, Lines};
use scripted::Script;

type Outcome = Result<(), Failure>;

pub struct Repl {
    pub console: Console,
    input: Input,
    /// What is left of the lines that were read last.
    forms: Option<Forms>,
    /// The input port's position, if what is left of `forms` is still waiting there.
    shared_from: Option<u64>,
    definitions: Definitions,
    /// What the print limit left out of the list that was printed last.
    unprinted: Option<Root>,
    failed: bool,
    /// Set when the inputs come from a program, which then gets the headings and the failures.
    script: Option<Script>,
}

enum Request {
    Evaluate(TopLevelForm),
    Obey(Invocation),
    Refuse(Fault),
    /// Ctrl-C at the prompt.
    Nothing,
    Leave,
}

impl Repl {
    /// Without a keyboard, the input is a pipe or a file.
    pub fn new(console: Console, keyboard: Option<Rc<dyn Keyboard>>) -> Self {
        Self {
            console,
            input: Input(keyboard),
            forms: None,
            shared_from: None,
            definitions: Definitions::default(),
            unprinted: None,
            failed: false,
            script: None,
        }
    }

    pub fn into_console(self) -> Console {
        self.console
    }

    /// Loads `texts` and then answers inputs until they end. Gives the exit status.
    pub fn run(&mut self, texts: Vec<Text>) -> Result<u8, Failure> {
        texts.into_iter().try_for_each(|text| self.attempt(|repl| repl.load_text(text)))?;
        self.prompt()?;
        self.answer_inputs()?;
        Ok(self.exit_status())
    }

    pub fn prompt(&self) -> Outcome {
        self.announce("input")
    }

    /// Reads, answers and prompts again, until there is no more input.
    pub fn answer_inputs(&mut self) -> Outcome {
        loop {
            let request = self.read()?;
            if let Request::Leave = request {
                return Ok(());
            }
            self.attempt(|repl| repl.respond(request))?;
            self.console.end_trace();
            self.prompt()?;
        }
    }

    /// Drops all that has been typed but not answered.
    pub fn forget_input(&mut self) {
        self.forms.iter_mut().for_each(Forms::skip_rest);
        self.input.discard(&self.console.session);
    }

    /// Does `work` within fresh limits, and reports its failure. The error is one that ends the REPL.
    pub fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        self.console.session.runtime.limits.renew();
        accept_rewrites();
        let outcome = work(self);
        self.recover(outcome)
    }

    fn respond(&mut self, request: Request) -> Outcome {
        match request {
            Request::Evaluate(form) => self.answer(&form),
            Request::Obey(invocation) => invocation.run(self),
            Request::Refuse(fault) => Err(fault.into()),
            Request::Nothing | Request::Leave => Ok(()),
        }
    }

    /// The error is a failure to read input at all.
    fn read(&mut self) -> Result<Request, Fault> {
        loop {
            if let Some(form) = self.next_form() {
                return Ok(form.map_or_else(Request::Refuse, Request::Evaluate));
            }
            let session = &mut self.console.session;
            let (text, line) = match self.input.next_lines(session)? {
                Lines::Read(text, line) => (text, line),
                Lines::Cancelled => return Ok(Request::Nothing),
                Lines::Ended => return Ok(Request::Leave),
            };
            let length = text.len();
            let mut forms = match &self.script {
                Some(script) => script.open(session, text, line)?,
                None => session.open("<input>", text, None, line)?,
            };
            forms.fold_case = self.forms.as_ref().unwrap_or(&forms).fold_case;
            forms.skips_bad_forms = self.input.is_typed();
            let command = commands::recognise(&forms, session);
            let mut port = session.runtime.system.input.borrow_mut();
            // At a keyboard, a program that reads waits for a new line.
            if command.is_some() || self.input.is_typed() {
                port.consume(length);
            } else {
                self.shared_from = Some(port.position());
            }
            if let Some(request) = command {
                return Ok(request.map_or_else(Request::Refuse, Request::Obey));
            }
            self.forms = Some(forms);
        }
    }

    /// A program that reads gets what follows its form, as under the book's driver loop, unless the
    /// line holds nothing more.
    fn next_form(&mut self) -> Option<Result<TopLevelForm, Fault>> {
        let forms = self.forms.as_mut()?;
        let Some(from) = self.shared_from.take() else { return forms.next() };
        let mut port = self.console.session.runtime.system.input.borrow_mut();
        forms.skip_text(port.position().saturating_sub(from) as usize);
        let before = forms.unread().len();
        let form = forms.next();
        if skip_blanks_and_line_comments(forms.unread()).is_empty() {
            forms.skip_rest();
        }
        port.consume(before - forms.unread().len());
        self.shared_from = Some(port.position());
        form
    }

    fn answer(&mut self, form: &TopLevelForm) -> Outcome {
        let evaluated = self.evaluate_or_retry(form)?;
        self.conclude(form, evaluated)
    }

    fn conclude(&mut self, form: &TopLevelForm, evaluated: Evaluated) -> Outcome {
        self.definitions.note(form, &evaluated, &self.console.session, &self.input);
        if !evaluated.is_unspecified() {
            self.show(evaluated.value).map_err(|failure| failure.within(form.span))?;
        }
        if self.console.session.runtime.sources.text(form.span) == "exit" && self.script.is_none() {
            self.console.complain(
                "help: that is the procedure itself; to leave, call it as (exit), or write :quit",
            );
        }
        Ok(())
    }

    /// Prints an actual value as an answer.
    fn show(&mut self, value: Root) -> Outcome {
        self.announce("value")?;
        if self.console.show_picture(&value)? {
            return Ok(());
        }
        let is_list = value.with(|_, value| value.as_pair().is_some());
        let session = &mut self.console.session;
        let rest = match self.script.as_ref().and_then(|script| script.values.clone()) {
            Some(port) => session.print_to(port, value, session.runtime.options.print_limit, false),
            None => session.print(value),
        }?;
        if is_list {
            self.unprinted = Some(rest);
        }
        Ok(self.console.session.write("\n")?)
    }

    /// Reports a failure and goes on, unless it ends the process.
    fn recover(&mut self, outcome: Outcome) -> Outcome {
        let Err(mut failure) = outcome else { return Ok(()) };
        if is_final(&failure.fault) || self.script.is_some() {
            return Err(failure);
        }
        if self.input.take_interruption() {
            failure.fault = Fault::interrupted().at(failure.fault.span);
        }
        match failure.fault.kind {
            FaultKind::Interrupted if self.input.is_typed() => {
                self.forget_input();
                self.input.interrupted(&self.console.session, &mut failure.fault)?;
            }
            FaultKind::MemoryLimit => self.unprinted = None,
            _ => {}
        }
        self.failed = true;
        self.console.put_files_back();
        let report = self.console.describe(failure, Stream::Output);
        self.announce("error")?;
        self.say(&report)
    }

    fn exit_status(&self) -> u8 {
        if self.failed && !self.input.is_typed() { PROGRAM_ERROR } else { 0 }
    }

    pub fn say(&self, text: &str) -> Outcome {
        Ok(self.console.session.write_line(text)?)
    }

    fn announce(&self, what: &str) -> Outcome {
        if let Some(script) = &self.script {
            return script.announce(&self.console.session, what);
        }
        let strategy = self.console.session.runtime.options.strategy;
        let letter = if strategy == Strategy::Strict { 'M' } else { 'L' };
        let prompt = format!(";;; {letter}-Eval {what}:");
        let dims = self.input.is_typed() && self.console.has_colour(Stream::Output);
        self.say(&if dims { format!("\x1b[2m{prompt}\x1b[0m") } else { prompt })
    }
}
