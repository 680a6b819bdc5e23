//! The read-eval-print loop, with the book's prompts.

mod commands;
mod definitions;
mod describe;
mod entry;
mod examine;
mod input;
mod scripted;
mod terminal;

pub use scripted::Scripted;

use std::io;

use super::console::{Console, PROGRAM_ERROR, is_final, wants_colour};
use super::program::Text;
use crate::eval::Failure;
use crate::fault::{Fault, FaultKind};
use crate::heap::Root;
use crate::options::Strategy;
use crate::session::{Evaluated, Forms, TopLevelForm};
use commands::Invocation;
use definitions::Definitions;
use input::{Input, Lines};
use scripted::Script;

/// Loads `texts` and then answers inputs until they end. Gives the exit status.
pub fn run(console: &mut Console, texts: Vec<Text>, on_terminal: bool) -> Result<u8, Failure> {
    let mut repl = Repl::new(console, on_terminal);
    for text in texts {
        repl.console.session.runtime.limits.renew();
        let loaded = repl.load_text(text);
        repl.recover(loaded)?;
    }
    while repl.exchange()? {}
    Ok(repl.exit_status())
}

type Outcome = Result<(), Failure>;

struct Repl<'c> {
    console: &'c mut Console,
    input: Input,
    on_terminal: bool,
    /// What is left of the lines that were read last.
    forms: Option<Forms>,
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

impl<'c> Repl<'c> {
    fn new(console: &'c mut Console, on_terminal: bool) -> Self {
        Self {
            input: Input::new(console, on_terminal),
            console,
            on_terminal,
            forms: None,
            definitions: Definitions::default(),
            unprinted: None,
            failed: false,
            script: None,
        }
    }

    /// Prompts, reads and answers. Says whether to go on.
    fn exchange(&mut self) -> Result<bool, Failure> {
        self.announce("input")?;
        let request = self.read()?;
        if let Request::Leave = request {
            return Ok(false);
        }
        self.console.session.runtime.limits.renew();
        let answered = self.respond(request);
        self.recover(answered)?;
        self.console.end_trace();
        Ok(true)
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
            if let Some(form) = self.forms.as_mut().and_then(Iterator::next) {
                return Ok(form.map_or_else(Request::Refuse, Request::Evaluate));
            }
            let session = &mut self.console.session;
            let (text, line) = match self.input.next_lines(session)? {
                Lines::Read(text, line) => (text, line),
                Lines::Cancelled => return Ok(Request::Nothing),
                Lines::Ended => return Ok(Request::Leave),
            };
            let mut forms = match &self.script {
                Some(script) => script.open(session, text, line)?,
                None => session.open("<input>", text, None, line)?,
            };
            forms.fold_case = self.forms.as_ref().is_some_and(|earlier| earlier.fold_case);
            forms.skips_bad_forms = self.on_terminal;
            if let Some(request) = commands::recognise(&forms, session) {
                return Ok(request.map_or_else(Request::Refuse, Request::Obey));
            }
            self.forms = Some(forms);
        }
    }

    fn answer(&mut self, form: &TopLevelForm) -> Outcome {
        let evaluated = self.console.evaluate(form)?;
        self.conclude(form, evaluated)
    }

    fn conclude(&mut self, form: &TopLevelForm, evaluated: Evaluated) -> Outcome {
        self.definitions.note(form, &evaluated, &self.console.session);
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
        let is_list = value.with(|_, value| value.as_pair().is_some());
        let rest = self.console.session.print(value)?;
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
            FaultKind::Interrupted if self.on_terminal => {
                self.forms.iter_mut().for_each(Forms::skip_rest);
                self.input.discard(&self.console.session);
                // The terminal has echoed ^C.
                self.console.session.write("\n")?;
            }
            FaultKind::MemoryLimit => self.unprinted = None,
            _ => {}
        }
        self.failed = true;
        let report = self.console.describe(failure, wants_colour(&io::stdout()));
        self.announce("error")?;
        self.say(&report)
    }

    fn exit_status(&self) -> u8 {
        if self.failed && !self.on_terminal { PROGRAM_ERROR } else { 0 }
    }

    fn say(&self, text: &str) -> Outcome {
        Ok(self.console.session.write_line(text)?)
    }

    fn announce(&self, what: &str) -> Outcome {
        if let Some(script) = &self.script {
            return script.announce(&self.console.session, what);
        }
        let strategy = self.console.session.runtime.options.strategy;
        let letter = if strategy == Strategy::Strict { 'M' } else { 'L' };
        let prompt = format!(";;; {letter}-Eval {what}:");
        let dims = self.on_terminal && wants_colour(&io::stdout());
        self.say(&if dims { terminal::dimmed(&prompt) } else { prompt })
    }
}
