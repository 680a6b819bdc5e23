//! The REPL as another program drives it: no prompts, and failures are handed back.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use super::{Outcome, Repl, Request};
use crate::base::port::{InputPort, OutputPort};
use crate::console::Console;
use crate::fault::Fault;
use crate::runtime::Shared;
use crate::session::{Forms, Session, TopLevelForm};

pub struct Scripted(Repl);

/// Where an input is written, and who hears that an `input` or a `value` begins.
pub(super) struct Script {
    name: String,
    path: Option<PathBuf>,
    first_line: usize,
    listener: Box<dyn Fn(&str)>,
    /// Where values go, if they are to be kept apart from what the program prints.
    pub(super) values: Option<Shared<OutputPort>>,
}

impl Script {
    pub(super) fn open(
        &self,
        session: &mut Session,
        text: String,
        line: usize,
    ) -> Result<Forms, Fault> {
        session.open(&self.name, text, self.path.clone(), self.first_line + line - 1)
    }

    pub(super) fn announce(&self, session: &Session, what: &str) -> Outcome {
        session.runtime.system.flush_output()?;
        self.flush_values()?;
        (self.listener)(what);
        Ok(())
    }

    fn flush_values(&self) -> Result<(), Fault> {
        let flushed = self.values.iter().try_for_each(|port| port.borrow_mut().flush());
        flushed.map_err(|error| Fault::io("write a value", &error))
    }
}

impl Scripted {
    pub fn new(
        console: Console,
        name: String,
        path: Option<PathBuf>,
        listener: Box<dyn Fn(&str)>,
    ) -> Self {
        let script = Some(Script { name, path, first_line: 1, listener, values: None });
        Self(Repl { script, ..Repl::new(console, None) })
    }

    pub fn console(&mut self) -> &mut Console {
        &mut self.0.console
    }

    /// Evaluates a form as `:load` would.
    pub fn load(&mut self, form: &TopLevelForm) -> Outcome {
        self.0.load_form(form)
    }

    /// Answers all that `text` holds, up to the first failure. A `read` takes what follows it there.
    /// Values are printed on the port `values`, or else on standard output.
    pub fn type_in(
        &mut self,
        text: String,
        first_line: usize,
        values: Option<OutputPort>,
    ) -> Outcome {
        if let Some(script) = &mut self.0.script {
            script.first_line = first_line;
            script.values = values.map(|port| Rc::new(RefCell::new(port)));
        }
        let answered = self.answer_all(text);
        let flushed = self.0.script.iter().try_for_each(Script::flush_values);
        answered.and(flushed.map_err(Into::into))
    }

    fn answer_all(&mut self, text: String) -> Outcome {
        let repl = &mut self.0;
        repl.forms.iter_mut().for_each(Forms::skip_rest);
        repl.console.session.runtime.system.input.replace(InputPort::from_string(text));
        loop {
            let request = repl.read()?;
            if let Request::Leave = request {
                return Ok(());
            }
            repl.announce("input")?;
            let answered = repl.respond(request);
            repl.console.end_trace();
            answered?;
        }
    }
}
