//! A session that talks to a person, for the command and the playground alike: it runs forms,
//! switches the tools and tells what went wrong.

mod pictures;
pub mod repl;
mod settings;
mod text;
mod watching;

pub use settings::Settings;
pub use text::Text;

use std::cell::RefCell;
use std::io;
use std::rc::Rc;

use crate::base::port::{InputPort, OutputPort, undo_rewrites};
use crate::eval::Failure;
use crate::fault::{Fault, FaultKind};
use crate::heap::{ResultUse, Root};
use crate::inspect::{Pointing, Screen, Stream, Streams, Tools};
use crate::options::Options;
use crate::runtime::Profile;
use crate::session::report;
use crate::session::{Evaluated, Ports, Session, TopLevelForm, explain};

/// The exit statuses that a program does not choose.
pub const PROGRAM_ERROR: u8 = 1;
pub const WRONG_CALL: u8 = 2;
pub const INTERRUPTED: u8 = 130;

pub struct Console {
    pub session: Session,
    pub screen: Rc<Screen>,
    tools: Rc<RefCell<Tools>>,
}

impl Console {
    pub fn new(options: Options, input: InputPort, streams: Rc<dyn Streams>) -> Self {
        let screen = Screen::new(streams);
        let ports = Ports {
            input,
            output: OutputPort::from_writer(screen.output(), screen.streams.is_watched()),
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
        session.runtime.profile = old.profile.as_ref().map(|_| Profile::new());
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
        self.run_text_noting(text, |_, _, _| {}, drop)
    }

    /// Tells `note` of each form that has been evaluated, and hands `keep_rest` what the print limit
    /// has left out of each list.
    fn run_text_noting(
        &mut self,
        text: Text,
        mut note: impl FnMut(&TopLevelForm, &Evaluated, &Session),
        mut keep_rest: impl FnMut(Root),
    ) -> Result<(), Failure> {
        let language = text.language.or(self.session.runtime.options.language);
        for form in self.session.open(&text.name, text.text, text.path, 1)? {
            let form = form?;
            let evaluated = self.evaluate(&form)?;
            note(&form, &evaluated, &self.session);
            let has_value = !evaluated.is_definition && !evaluated.is_unspecified();
            if has_value && !self.show_picture(&evaluated.value)? && text.prints {
                let is_list = evaluated.value.with(|_, value| value.as_pair().is_some());
                let shown = self.session.show(evaluated.value, language);
                let rest = shown.map_err(|failure| failure.within(form.span))?;
                if is_list {
                    keep_rest(rest);
                }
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
        let runtime = &mut self.session.runtime;
        let late = runtime.late_assignment.take_warning();
        for mut warning in runtime.compiler.take_warnings().into_iter().chain(late) {
            self.reword(&mut warning);
            let sources = &self.session.runtime.sources;
            let (message, marks) = (&warning.message, &report::own_marks(&warning));
            self.screen.streams.point_at(&Pointing { is_error: false, message, marks, sources });
            self.complain(&report::warning(&warning, sources, self.has_colour(Stream::Errors)));
        }
    }

    fn reword(&self, fault: &mut Fault) {
        self.screen.streams.reword(&mut fault.message);
        fault.help.iter_mut().for_each(|help| self.screen.streams.reword(help));
    }

    fn has_colour(&self, stream: Stream) -> bool {
        self.screen.streams.has_colour(stream)
    }

    /// The report on a failure, as `stream` should get it.
    fn describe(&mut self, failure: Failure, stream: Stream) -> String {
        self.end_form();
        let mut failure = explain(&mut self.session.runtime, failure);
        self.reword(&mut failure.fault);
        if let Some(recording) = &mut self.tools.borrow_mut().recording {
            recording.failed(&self.session.runtime, &failure.fault);
        }
        let sources = &self.session.runtime.sources;
        let (message, marks) = (&failure.fault.message, &report::marks(&failure, sources));
        self.screen.streams.point_at(&Pointing { is_error: true, message, marks, sources });
        report::error(&failure, sources, self.has_colour(stream))
    }

    /// Writes a line on standard error. If that fails there is nowhere left to say so.
    pub fn complain(&self, text: &str) {
        let _ = self.screen.say(&self.session.runtime.system, text);
    }

    /// After a failure, gives the files that were being written back their old contents.
    pub fn put_files_back(&self) {
        if let Err(error) = undo_rewrites() {
            self.complain(&format!("error: Cannot put back a half-written file: {error}"));
        }
    }

    /// Reports how the run ended, writes out what is buffered, and gives the exit status.
    pub fn finish(&mut self, outcome: Result<u8, Failure>) -> u8 {
        self.end_form();
        self.show_warnings();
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
        let report = self.describe(failure, Stream::Errors);
        self.complain(&report);
        status
    }
}

/// Whether a fault ends the process, even in the REPL.
pub fn is_final(fault: &Fault) -> bool {
    matches!(fault.kind, FaultKind::Exit(_) | FaultKind::ClosedPipe)
}
