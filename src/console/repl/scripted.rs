//! The REPL as another program drives it: no prompts, and failures are handed back.

use std::path::PathBuf;

use super::{Outcome, Repl, Request};
use crate::base::port::InputPort;
use crate::console::Console;
use crate::fault::Fault;
use crate::session::{Forms, Session, TopLevelForm};

pub struct Scripted(Repl);

/// Where an input is written, and who hears that an `input` or a `value` begins.
pub(super) struct Script {
    name: String,
    path: Option<PathBuf>,
    first_line: usize,
    listener: Box<dyn Fn(&str)>,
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
        (self.listener)(what);
        Ok(())
    }
}

impl Scripted {
    pub fn new(
        console: Console,
        name: String,
        path: Option<PathBuf>,
        listener: Box<dyn Fn(&str)>,
    ) -> Self {
        let script = Some(Script { name, path, first_line: 1, listener });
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
    pub fn type_in(&mut self, text: String, first_line: usize) -> Outcome {
        let repl = &mut self.0;
        repl.script.iter_mut().for_each(|script| script.first_line = first_line);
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
