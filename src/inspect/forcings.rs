//! Numbers thunks, and keeps the stack of numbered thunks that are being forced.

use super::phrases::origin;
use crate::base::source::Span;
use crate::eval::{Demand, Forcer, Scene};
use crate::heap::{Heap, IdentityMap, Task, Thunk};

/// How far down the stack to look for whoever needs a value.
const SEARCH_DEPTH: usize = 64;

#[derive(Clone, Copy)]
pub struct Numbered {
    pub number: u64,
    pub origin: Span,
    /// How often it has started to run.
    pub runs: u64,
}

#[derive(Default)]
pub struct Forcings {
    known: IdentityMap<Numbered>,
    last_number: u64,
    /// Each with the number of frames that lie under its own.
    pending: Vec<(u64, usize)>,
}

impl Forcings {
    pub fn find<'h>(&self, heap: Heap<'h>, thunk: Thunk<'h>) -> Option<Numbered> {
        self.known.get(heap, thunk).copied()
    }

    pub fn number<'h>(&self, heap: Heap<'h>, thunk: Thunk<'h>) -> Option<u64> {
        self.find(heap, thunk).map(|known| known.number)
    }

    /// Gives the thunk the next number, unless it has one.
    pub fn enrol<'h>(&mut self, heap: Heap<'h>, thunk: Thunk<'h>) -> &mut Numbered {
        self.known.note(heap, thunk, || {
            self.last_number += 1;
            Numbered { number: self.last_number, origin: origin(thunk), runs: 0 }
        })
    }

    /// Forgets the thunks of a heap that has been replaced. The numbers go on.
    pub fn restart(&mut self) {
        self.known = IdentityMap::default();
    }

    /// Notes that a thunk starts to run, and gives what was known of it before.
    pub fn enter<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) -> Numbered {
        let height = scene.control.frames.len();
        // A continuation can leave a forcing without a word.
        while self.pending.pop_if(|(_, below)| *below >= height).is_some() {}
        let known = self.enrol(scene.heap, thunk);
        let before = *known;
        known.runs += 1;
        self.pending.push((before.number, height));
        before
    }

    /// Notes that a thunk has stopped running.
    pub fn leave<'h>(&mut self, heap: Heap<'h>, thunk: Thunk<'h>) -> Option<Numbered> {
        let known = self.find(heap, thunk)?;
        self.pending.pop_if(|(number, _)| *number == known.number);
        Some(known)
    }

    /// The number of frames under the thunk's own, if it is the latest to have started.
    pub fn height_of<'h>(&self, heap: Heap<'h>, thunk: Thunk<'h>) -> Option<usize> {
        let (number, height) = *self.pending.last()?;
        (self.number(heap, thunk) == Some(number)).then_some(height)
    }

    pub fn leave_all(&mut self) {
        self.pending.clear();
    }

    pub fn depth(&self) -> usize {
        self.pending.len()
    }

    /// Why a value is needed now, and where. It looks through thunks that have no number.
    pub fn need(&self, scene: &Scene<'_, '_>) -> (String, Span) {
        let frames = scene.control.frames.iter().enumerate().rev();
        for (position, frame) in frames.take(SEARCH_DEPTH) {
            if let Task::Update { thunk, .. } | Task::Report(thunk) = frame.task {
                let Some(known) = self.find(scene.heap, thunk) else { continue };
                return (format!("needed by #{}", known.number), known.origin);
            }
            return match Demand::at(scene.control, position + 1) {
                Demand { by: Forcer::Operator, span } => ("needed as an operator".into(), span),
                Demand { by, span } => (format!("needed by {by}"), span),
            };
        }
        ("needed by the library".into(), Span::NONE)
    }
}
