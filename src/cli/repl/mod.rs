//! The read-eval-print loop, with the book's prompts.

mod input;

use std::io;
use std::sync::atomic::Ordering;

use super::console::{Console, PROGRAM_ERROR, is_final, wants_colour};
use super::program::Text;
use crate::eval::Failure;
use crate::fault::Fault;
use crate::options::Strategy;
use crate::session::{Form, Forms};
use input::Input;

/// Loads `texts` and then answers inputs until they end. Gives the exit status.
pub fn run(console: &mut Console, texts: Vec<Text>, on_terminal: bool) -> Result<u8, Failure> {
    let input = Input::new(&console.session, on_terminal);
    let mut repl = Repl { console, input, forms: None, failed: false };
    for text in texts {
        let loaded = repl.console.run_text(text);
        repl.recover(loaded)?;
    }
    while repl.exchange()? {}
    Ok(if repl.failed && !on_terminal { PROGRAM_ERROR } else { 0 })
}

struct Repl<'c> {
    console: &'c mut Console,
    input: Input,
    /// What is left of the lines that were read last.
    forms: Option<Forms>,
    failed: bool,
}

impl Repl<'_> {
    /// Prompts, reads and answers. Says whether there was anything to read.
    fn exchange(&mut self) -> Result<bool, Failure> {
        self.announce("input")?;
        let Some(form) = self.read()? else { return Ok(false) };
        self.console.session.runtime.meter.renew();
        let answered = form.map_err(Failure::from).and_then(|form| self.answer(&form));
        self.recover(answered)?;
        Ok(true)
    }

    /// The outer error is a failure to read input at all; the inner one is bad syntax.
    fn read(&mut self) -> Result<Option<Result<Form, Fault>>, Fault> {
        loop {
            if let Some(form) = self.forms.as_mut().and_then(Iterator::next) {
                return Ok(Some(form));
            }
            let session = &mut self.console.session;
            let Some((text, line)) = self.input.next_lines(session)? else { return Ok(None) };
            // A Ctrl-C at the prompt is not meant for this input.
            session.runtime.meter.interrupt.store(false, Ordering::Relaxed);
            let mut forms = session.open("<input>", text, None, line)?;
            forms.fold_case = self.forms.as_ref().is_some_and(|earlier| earlier.fold_case);
            self.forms = Some(forms);
        }
    }

    fn answer(&mut self, form: &Form) -> Result<(), Failure> {
        let evaluated = self.console.evaluate(form)?;
        if !evaluated.is_unspecified() {
            self.announce("value")?;
            let printed = self.console.session.print(&evaluated.value);
            printed.map_err(|failure| failure.within(form.span))?;
            self.console.session.write("\n")?;
        }
        Ok(())
    }

    /// Reports a failure and goes on, unless it ends the process.
    fn recover(&mut self, outcome: Result<(), Failure>) -> Result<(), Failure> {
        let Err(failure) = outcome else { return Ok(()) };
        if is_final(&failure.fault) {
            return Err(failure);
        }
        self.failed = true;
        let report = self.console.describe(failure, wants_colour(&io::stdout()));
        self.announce("error")?;
        Ok(self.console.session.write_line(&report)?)
    }

    fn announce(&self, what: &str) -> Result<(), Fault> {
        let session = &self.console.session;
        let letter = if session.runtime.options.strategy == Strategy::Strict { 'M' } else { 'L' };
        session.write_line(&format!(";;; {letter}-Eval {what}:"))
    }
}
