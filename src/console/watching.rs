//! The console's switches for the tools in [`crate::inspect`].

use std::cell::RefCell;
use std::io::{self, Read};
use std::rc::Rc;

use super::{Console, Settings, Text};
use crate::eval::Failure;
use crate::inspect::{
    Comparison, Detail, Outlet, Recording, Rewriting, Script, SharedPageData, Statistics, Stream,
    Tools, Trace,
};
use crate::runtime::Profile;
use crate::session::{Evaluated, Ports, TopLevelForm};

impl Console {
    pub fn start_tools(&mut self, settings: &Settings) {
        self.set_tracing(settings.tracing());
        if settings.stats {
            self.start_statistics();
        }
        self.session.runtime.profile = settings.profile.then(Profile::new);
        if settings.reduce {
            let colour = self.has_colour(Stream::Errors);
            self.swap_rewriting(Some(Rewriting::new(
                Some(Outlet::Errors),
                self.screen.clone(),
                colour,
            )));
        }
    }

    /// Evaluates a form and as much of its value as would be printed, with the steps on standard output.
    pub fn reduce(&mut self, form: &TopLevelForm) -> Result<Evaluated, Failure> {
        let own = Rewriting::new(
            Some(Outlet::Output),
            self.screen.clone(),
            self.has_colour(Stream::Output),
        );
        let earlier = self.swap_rewriting(Some(own));
        let outcome = self.evaluate(form).and_then(|evaluated| {
            let nowhere = Rc::new(RefCell::new(Ports::silent().output));
            let limit = self.session.runtime.options.print_limit;
            let printed = self.session.print_to(nowhere, evaluated.value.clone(), limit, false);
            printed.map(|_| evaluated).map_err(|failure| failure.within(form.span))
        });
        self.end_form();
        self.swap_rewriting(earlier);
        outcome
    }

    fn swap_rewriting(&mut self, mut rewriting: Option<Rewriting>) -> Option<Rewriting> {
        self.change_tools(|tools| std::mem::swap(&mut tools.rewriting, &mut rewriting));
        rewriting
    }

    pub(super) fn end_form(&mut self) {
        self.tools.borrow_mut().end_form(&self.session.runtime);
    }

    /// `None` turns the trace off.
    pub fn set_tracing(&mut self, detail: Option<Detail>) {
        if detail != self.tracing() {
            let colour = self.has_colour(Stream::Errors);
            let trace = detail.map(|detail| Trace::new(detail, self.screen.clone(), colour));
            self.change_tools(|tools| tools.trace = trace);
        }
    }

    pub fn tracing(&self) -> Option<Detail> {
        self.tools.borrow().trace.as_ref().map(|trace| trace.detail)
    }

    /// Ends the trace of one REPL input, with the thunks that it has left unforced.
    pub fn end_trace(&mut self) {
        self.end_form();
        if let Some(trace) = &mut self.tools.borrow_mut().trace {
            trace.end(&self.session.runtime, "not forced yet");
        }
    }

    /// Counts from zero.
    pub fn start_statistics(&mut self) {
        let statistics = Statistics::new(&self.session.runtime.memory);
        self.change_tools(|tools| tools.statistics = Some(statistics));
    }

    pub fn stop_statistics(&mut self) {
        self.change_tools(|tools| tools.statistics = None);
    }

    /// The report so far, if anything is counting.
    pub fn statistics(&self) -> Option<String> {
        Some(self.tools.borrow().statistics.as_ref()?.report(&self.session.runtime))
    }

    pub fn start_recording(&mut self, data: SharedPageData) {
        let recording = Recording::new(data, self.screen.clone());
        let unheard = Rewriting::new(None, self.screen.clone(), false);
        self.change_tools(|tools| {
            tools.recording = Some(recording);
            tools.rewriting.get_or_insert(unheard);
        });
    }

    /// The table for `text`, which each strategy runs after silently running `earlier`.
    pub fn compare(&mut self, earlier: &[Text], text: &Text) -> Result<String, Failure> {
        self.compare_reading(earlier, std::slice::from_ref(text), Box::new(io::empty()))
    }

    /// The table for `texts`, which find `input` on their standard input.
    pub fn compare_reading(
        &mut self,
        earlier: &[Text],
        texts: &[Text],
        input: Box<dyn Read>,
    ) -> Result<String, Failure> {
        // What cannot be read is the same under every strategy, and deserves the full report.
        for text in texts {
            let mut forms = self.session.open(&text.name, text.text.clone(), None, 1)?;
            forms.try_for_each(|form| form.map(drop))?;
        }
        let scripts = earlier.iter().map(|text| script(text, false));
        let scripts = scripts.chain(texts.iter().map(|text| script(text, true))).collect();
        let comparison = Comparison {
            scripts,
            input,
            colour: self.has_colour(Stream::Output),
            width: self.screen.streams.columns(),
        };
        let mut table = comparison.run(&self.session.runtime)?;
        self.screen.streams.reword(&mut table);
        Ok(table)
    }

    /// The session is watched only while a tool is on, as that costs it its shortcuts.
    fn change_tools(&mut self, change: impl FnOnce(&mut Tools)) {
        change(&mut self.tools.borrow_mut());
        self.session.observer = self.tools.borrow().are_on().then(|| self.tools.clone() as _);
        self.session.runtime.sources.keeps_all = self.session.observer.is_some();
    }

    /// Makes the tools forget the thunks and the source of a session that has been replaced.
    pub(super) fn restart_tools(&mut self) {
        let detail = self.tracing();
        self.set_tracing(None);
        self.set_tracing(detail);
        let memory = self.session.runtime.memory.clone();
        self.change_tools(|tools| {
            tools.statistics.iter_mut().for_each(|it| *it = Statistics::new(&memory));
            tools.recording.iter_mut().for_each(Recording::restart);
            tools.rewriting = tools.rewriting.as_ref().map(Rewriting::restarted);
        });
    }

    /// Gives each tool its last word, and turns it off.
    pub fn finish_tools(&mut self) {
        if let Some(trace) = &mut self.tools.borrow_mut().trace {
            trace.end(&self.session.runtime, "never forced");
        }
        if let Some(recording) = &mut self.tools.borrow_mut().recording {
            recording.end(&self.session.runtime);
        }
        if let Some(report) = self.statistics() {
            self.complain(&report);
        }
        if let Some(profile) = self.session.runtime.profile.take() {
            self.complain(&profile.report());
        }
        self.change_tools(|tools| *tools = Tools::default());
    }
}

fn script(text: &Text, shown: bool) -> Script<'_> {
    Script { name: &text.name, text: &text.text, path: text.path.as_deref(), shown }
}
