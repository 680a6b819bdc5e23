//! `try-again`, which asks for the next value of the last input, as in SICP 4.3.

use super::Repl;
use crate::eval::{Failure, Job};
use crate::fault::Fault;
use crate::heap::{ResultUse, Root};
use crate::session::{Evaluated, Session, TopLevelForm};

const RETRY: &str = "try-again";

impl Repl {
    /// Evaluates an input. Any but `try-again` starts a new problem.
    pub(super) fn evaluate_or_retry(&mut self, form: &TopLevelForm) -> Result<Evaluated, Failure> {
        let session = &mut self.console.session;
        let compiler = &session.runtime.compiler;
        let has_chosen = compiler.uses("%sicp:%choose");
        let is_retry = form.datum.with(|_, it| it.as_symbol().is_some_and(|it| it.name() == RETRY))
            && (has_chosen || compiler.collection_of("amb").is_some())
            && !compiler.user_definitions().iter().any(|name| name == RETRY);
        if is_retry {
            let value = call(session, "%sicp:%try-again");
            let value = value.map_err(|failure| failure.within(form.span))?;
            return Ok(Evaluated { value, is_definition: false });
        }
        if has_chosen {
            // It is no part of the program, so the tools do not see it.
            let observer = session.observer.take();
            let begun = call(session, "%sicp:%begin-problem");
            session.observer = observer;
            begun?;
        }
        self.console.evaluate(form)
    }
}

fn call(session: &mut Session, name: &str) -> Result<Root, Failure> {
    let job = session.runtime.with_heap(|runtime, heap| {
        let procedure = runtime.compiler.library_value(heap, name, &mut runtime.sources)?;
        Ok::<_, Fault>(Job::call(heap, [procedure], ResultUse::AtOnce))
    })?;
    session.run(job)
}
