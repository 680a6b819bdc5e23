//! The tools that show laziness: a trace, rewriting steps, statistics, a recording to step through,
//! and a comparison of the strategies.

mod compare;
mod forcings;
mod page;
mod phrases;
mod reduce;
mod screen;
mod stats;
mod trace;

pub use compare::{Comparison, Script};
pub use page::{Recording, SharedPageData};
pub use reduce::{Outlet, Rewriting};
pub use screen::{Pointing, Screen, Stream, Streams};
pub use stats::Statistics;
pub use trace::{Detail, Trace};

use crate::base::source::Span;
use crate::eval::{Observer, Scene};
use crate::heap::{Code, Place, Root, Thunk, Value};
use crate::runtime::Runtime;

/// An observer that also hears of what happens at top level, between evaluations.
#[allow(unused_variables)]
pub trait Tool: Observer {
    fn form_started(&mut self, runtime: &Runtime, form: Span) {}

    /// The form was an expression, and this is its value.
    fn form_answered(&mut self, runtime: &Runtime, value: &Root) {}
}

/// The tools that are on. Each of them hears every event.
#[derive(Default)]
pub struct Tools {
    pub rewriting: Option<Rewriting>,
    pub trace: Option<Trace>,
    pub statistics: Option<Statistics>,
    pub recording: Option<Recording>,
}

impl Tools {
    pub fn are_on(&self) -> bool {
        self.rewriting.is_some()
            || self.trace.is_some()
            || self.statistics.is_some()
            || self.recording.is_some()
    }

    /// Ends what is shown of a top-level form, once its value has been printed or it has failed.
    pub fn end_form(&mut self, runtime: &Runtime) {
        self.rewriting.iter_mut().for_each(|it| it.reduction.end_form(runtime));
        self.show_rewrites(runtime);
    }

    fn show_rewrites(&mut self, runtime: &Runtime) {
        let Some(rewriting) = &mut self.rewriting else { return };
        for rewrite in rewriting.show(runtime) {
            if let Some(recording) = &mut self.recording {
                recording.add_rewrite(rewrite.pieces, rewrite.remark);
            }
        }
        // A page that is full follows nothing any more.
        if !rewriting.has_outlet()
            && !self.recording.as_ref().is_some_and(Recording::follows_each_thunk)
        {
            self.rewriting = None;
        }
    }

    pub fn each(&mut self, runtime: &Runtime, mut tell: impl FnMut(&mut dyn Tool)) {
        self.rewriting.iter_mut().for_each(|it| tell(&mut it.reduction));
        self.show_rewrites(runtime);
        self.trace.iter_mut().for_each(|tool| tell(tool));
        self.statistics.iter_mut().for_each(|tool| tell(tool));
        self.recording.iter_mut().for_each(|tool| tell(tool));
    }
}

impl Observer for Tools {
    fn follows_each_thunk(&self) -> bool {
        self.trace.is_some() || self.recording.as_ref().is_some_and(Recording::follows_each_thunk)
    }

    fn asks_about_piles(&self) -> bool {
        self.statistics.as_ref().is_some_and(Statistics::asks_about_piles)
    }

    fn evaluating<'h>(&mut self, scene: &Scene<'_, 'h>, exp: Code<'h>) {
        self.each(scene.runtime, |tool| tool.evaluating(scene, exp));
    }

    fn returning<'h>(&mut self, scene: &Scene<'_, 'h>, value: Value<'h>) {
        self.each(scene.runtime, |tool| tool.returning(scene, value));
    }

    fn applying<'h>(&mut self, scene: &Scene<'_, 'h>, site: Code<'h>, start: usize) {
        self.each(scene.runtime, |tool| tool.applying(scene, site, start));
    }

    fn assigned<'h>(
        &mut self,
        scene: &Scene<'_, 'h>,
        exp: Code<'h>,
        place: Place<'h>,
        value: Value<'h>,
    ) {
        self.each(scene.runtime, |tool| tool.assigned(scene, exp, place, value));
    }

    fn delayed<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) {
        self.each(scene.runtime, |tool| tool.delayed(scene, thunk));
    }

    fn forcing<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) {
        self.each(scene.runtime, |tool| tool.forcing(scene, thunk));
    }

    fn forced<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>, value: Value<'h>) {
        self.each(scene.runtime, |tool| tool.forced(scene, thunk, value));
    }

    fn reused<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>, value: Value<'h>) {
        self.each(scene.runtime, |tool| tool.reused(scene, thunk, value));
    }

    fn cut_short<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) {
        self.each(scene.runtime, |tool| tool.cut_short(scene, thunk));
    }

    fn piled<'h>(
        &mut self,
        scene: &Scene<'_, 'h>,
        would_go: &[Thunk<'h>],
        would_stay: &[Thunk<'h>],
    ) {
        self.each(scene.runtime, |tool| tool.piled(scene, would_go, would_stay));
    }

    fn collecting(&mut self, scene: &Scene<'_, '_>) {
        self.each(scene.runtime, |tool| tool.collecting(scene));
    }
}
