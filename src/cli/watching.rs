//! The console's switches for the tools in [`crate::inspect`].

use std::io::{self, Read};

use super::console::{Console, wants_colour};
use super::program::Text;
use super::settings::Settings;
use crate::eval::Failure;
use crate::inspect::{
    Comparison, Detail, Recording, Script, SharedPageData, Statistics, Tools, Trace,
};

impl Console {
    pub(super) fn start_tools(&mut self, settings: &Settings) {
        self.set_tracing(settings.tracing());
        if settings.stats {
            self.start_statistics();
        }
    }

    /// `None` turns the trace off.
    pub fn set_tracing(&mut self, detail: Option<Detail>) {
        if detail != self.tracing() {
            let colour = wants_colour(&io::stderr());
            let trace = detail.map(|detail| Trace::new(detail, self.screen.clone(), colour));
            self.change_tools(|tools| tools.trace = trace);
        }
    }

    pub fn tracing(&self) -> Option<Detail> {
        self.tools.borrow().trace.as_ref().map(|trace| trace.detail)
    }

    /// Ends the trace of one REPL input, with the thunks that it has left unforced.
    pub fn end_trace(&mut self) {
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

    pub(super) fn start_recording(&mut self, data: SharedPageData) {
        let recording = Recording::new(data, self.screen.clone());
        self.change_tools(|tools| tools.recording = Some(recording));
    }

    /// The table for `text`, which each strategy runs after silently running `earlier`.
    pub fn compare(&mut self, earlier: &[Text], text: &Text) -> Result<String, Failure> {
        self.compare_reading(earlier, std::slice::from_ref(text), Box::new(io::empty()))
    }

    /// The table for `texts`, which find `input` on their standard input.
    pub(super) fn compare_reading(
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
        let comparison = Comparison { scripts, input, colour: wants_colour(&io::stdout()) };
        Ok(comparison.run(&self.session.runtime)?)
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
        });
    }

    /// Gives each tool its last word.
    pub(super) fn finish_tools(&mut self) {
        if let Some(trace) = &mut self.tools.borrow_mut().trace {
            trace.end(&self.session.runtime, "never forced");
        }
        if let Some(recording) = &mut self.tools.borrow_mut().recording {
            recording.end(&self.session.runtime);
        }
        if let Some(report) = self.statistics() {
            self.complain(&report);
        }
    }
}

fn script(text: &Text, shown: bool) -> Script<'_> {
    Script { name: &text.name, text: &text.text, path: text.path.as_deref(), shown }
}
