//! A session on the process's standard streams: runs forms and tells the user what went wrong.

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::rc::Rc;

use super::program::Text;
use crate::base::port::{InputPort, OutputPort};
use crate::eval::Failure;
use crate::fault::{Fault, FaultKind};
use crate::heap::ResultUse;
use crate::inspect::{Screen, Tools};
use crate::options::Options;
use crate::session::report;
use crate::session::{Evaluated, Ports, Session, TopLevelForm, explain};

/// The exit statuses that a program does not choose.
pub const PROGRAM_ERROR: u8 = 1;
pub const WRONG_CALL: u8 = 2;
pub const INTERRUPTED: u8 = 130;

pub struct Console {
    pub session: Session,
    pub(super) screen: Rc<Screen>,
    pub(super) tools: Rc<RefCell<Tools>>,
}

impl Console {
    pub fn new(options: Options) -> Self {
        let screen = Screen::new();
        let ports = Ports {
            input: InputPort::standard_input(),
            output: OutputPort::from_writer(screen.output(), io::stdout().is_terminal()),
            errors: OutputPort::from_writer(screen.errors(), true),
        };
        Self { session: Session::new(options, ports), screen, tools: Rc::default() }
    }

    /// Starts a fresh session, on the same ports and with the same tools.
    pub fn restart(&mut self, options: Options) {
        let old = &self.session.runtime;
        let ports = Ports {
            input: old.system.input.replace(InputPort::from_string(String::new())),
            output: old.system.output.replace(OutputPort::string()),
            errors: old.system.errors.replace(OutputPort::string()),
        };
        let mut session = Session::new(options, ports);
        session.runtime.limits.interrupt = old.limits.interrupt.clone();
        session.runtime.system.set_command_line(old.system.command_line().to_vec());
        session.runtime.sources.other_folders = old.sources.other_folders.clone();
        self.session = session;
        self.restart_tools();
    }

    /// Runs texts that nothing will follow, up to the first failure.
    pub fn run_program(&mut self, texts: Vec<Text>) -> Result<(), Failure> {
        self.session.runtime.foresee(&texts.iter().map(|it| &*it.text).collect::<Vec<_>>());
        texts.into_iter().try_for_each(|text| self.run_text(text))
    }

    pub fn run_text(&mut self, text: Text) -> Result<(), Failure> {
        for form in self.session.open(&text.name, text.text, text.path, 1)? {
            let form = form?;
            let evaluated = self.evaluate(&form)?;
            if text.prints && !evaluated.is_definition && !evaluated.is_unspecified() {
                let shown = self.session.show(evaluated.value, text.language);
                shown.map_err(|failure| failure.within(form.span))?;
            }
            self.end_form();
        }
        Ok(())
    }

    /// Evaluates a form. Its warnings come first, as they may explain why it never ends.
    pub fn evaluate(&mut self, form: &TopLevelForm) -> Result<Evaluated, Failure> {
        let runtime = &self.session.runtime;
        self.tools.borrow_mut().each(runtime, |tool| tool.form_started(runtime, form.span));
        let evaluated = self.compile_and_run(form);
        let mut tools = self.tools.borrow_mut();
        if tools.trace.as_ref().is_some_and(|trace| trace.pipe_closed) {
            return Err(Fault::io("write the trace", &io::ErrorKind::BrokenPipe.into()).into());
        }
        let evaluated = evaluated?;
        if !evaluated.is_definition && !evaluated.is_unspecified() {
            let runtime = &self.session.runtime;
            tools.each(runtime, |tool| tool.form_answered(runtime, &evaluated.value));
        }
        Ok(evaluated)
    }

    fn compile_and_run(&mut self, form: &TopLevelForm) -> Result<Evaluated, Failure> {
        let (job, is_definition) = self.session.compile(form, ResultUse::AtOnce)?;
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
        self.end_form();
        let failure = explain(&mut self.session.runtime, failure);
        if let Some(recording) = &mut self.tools.borrow_mut().recording {
            recording.failed(&self.session.runtime, &failure.fault);
        }
        report::error(&failure, &self.session.runtime.sources, colour)
    }

    /// Writes a line on standard error. If that fails there is nowhere left to say so.
    pub fn complain(&self, text: &str) {
        let _ = self.screen.say(&self.session.runtime.system, text);
    }

    /// Reports how the run ended, writes out what is buffered, and gives the exit status.
    pub fn finish(&mut self, outcome: Result<u8, Failure>) -> u8 {
        self.end_form();
        let flushed = self.session.runtime.system.flush_all();
        let reported = outcome.as_ref().err().map(|failure| failure.fault.kind);
        let status = outcome.unwrap_or_else(|failure| self.status_of(failure));
        let status = match flushed {
            Err(fault) if reported != Some(fault.kind) => status.max(self.status_of(fault.into())),
            _ => status,
        };
        self.finish_tools();
        status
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
