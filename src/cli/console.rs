//! A session on the process's standard streams: runs forms and tells the user what went wrong.

use std::io::{self, IsTerminal};

use super::program::Text;
use crate::eval::Failure;
use crate::fault::{Fault, FaultKind};
use crate::options::Options;
use crate::port::{InputPort, OutputPort};
use crate::report;
use crate::session::{Evaluated, Form, Ports, Session};

/// The exit statuses that a program does not choose.
pub const PROGRAM_ERROR: u8 = 1;
pub const WRONG_CALL: u8 = 2;
pub const INTERRUPTED: u8 = 130;

pub struct Console {
    pub session: Session,
}

impl Console {
    pub fn new(options: Options) -> Self {
        let ports = Ports {
            input: InputPort::standard_input(),
            output: OutputPort::from_writer(Box::new(io::stdout()), io::stdout().is_terminal()),
            errors: OutputPort::from_writer(Box::new(io::stderr()), true),
        };
        Self { session: Session::new(options, ports) }
    }

    /// Runs a text up to its first failure.
    pub fn run_text(&mut self, text: Text) -> Result<(), Failure> {
        for form in self.session.open(&text.name, text.text, text.path, 1)? {
            let form = form?;
            let evaluated = self.evaluate(&form)?;
            if text.prints && !evaluated.is_definition && !evaluated.is_unspecified() {
                self.session.fresh_line()?;
                self.session
                    .print(&evaluated.value)
                    .map_err(|failure| failure.within(form.span))?;
                self.session.write("\n")?;
            }
        }
        Ok(())
    }

    /// Evaluates a form. Its warnings come first, as they may explain why it never ends.
    pub fn evaluate(&mut self, form: &Form) -> Result<Evaluated, Failure> {
        let (job, is_definition) = self.session.compile(form)?;
        self.show_warnings();
        let value = self.session.run(job).map_err(|failure| failure.within(form.span));
        self.show_warnings();
        Ok(Evaluated { value: value?, is_definition })
    }

    fn show_warnings(&mut self) {
        for warning in self.session.runtime.compiler.take_warnings() {
            let sources = &self.session.runtime.sources;
            self.complain(&report::warning(&warning, sources, wants_colour(&io::stderr())));
        }
    }

    pub fn describe(&mut self, failure: Failure, colour: bool) -> String {
        let failure = self.session.explain(failure);
        report::error(&failure, &self.session.runtime.sources, colour)
    }

    /// Writes a line on standard error. If that fails there is nowhere left to say so.
    pub fn complain(&self, text: &str) {
        let system = &self.session.runtime.system;
        let _ = system.flush_output();
        let open_line = !system.output.borrow().at_line_start() && io::stdout().is_terminal();
        let mut errors = system.errors.borrow_mut();
        let text = format!("{}{text}\n", if open_line { "\n" } else { "" });
        let _ = errors.write_str(&text).and_then(|()| errors.flush());
    }

    /// Reports how the run ended, writes out what is buffered, and gives the exit status.
    pub fn finish(&mut self, outcome: Result<u8, Failure>) -> u8 {
        let flushed = self.session.runtime.system.flush_all();
        let reported = outcome.as_ref().err().map(|failure| failure.fault.kind);
        let status = outcome.unwrap_or_else(|failure| self.status_of(failure));
        match flushed {
            Err(fault) if reported != Some(fault.kind) => status.max(self.status_of(fault.into())),
            _ => status,
        }
    }

    fn status_of(&mut self, failure: Failure) -> u8 {
        let status = match failure.fault.kind {
            FaultKind::Exit(status) => return status,
            FaultKind::ClosedPipe => return 0,
            FaultKind::Interrupted => INTERRUPTED,
            _ => PROGRAM_ERROR,
        };
        let report = self.describe(failure, wants_colour(&io::stderr()));
        self.complain(&report);
        status
    }
}

/// Whether a fault ends the process, even in the REPL.
pub fn is_final(fault: &Fault) -> bool {
    matches!(fault.kind, FaultKind::Exit(_) | FaultKind::ClosedPipe)
}

pub fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}
