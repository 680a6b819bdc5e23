//! Finds the place in the user's code that a thunk of the library's counts for: the call that set
//! the library to work. A lazy list belongs to that call all along, whoever goes on to read it.

use crate::base::source::Span;
use crate::eval::Scene;
use crate::heap::{IdentityMap, Thunk};
use crate::inspect::phrases::origin;

#[derive(Default)]
pub struct Owners {
    /// The user's calls and the forcings that are under way, each with the number of frames below it.
    at_work: Vec<(usize, Span)>,
    of_library_thunks: IdentityMap<Span>,
}

impl Owners {
    /// What runs from now until the top frame gets a value is work for `owner`.
    pub fn begin(&mut self, scene: &Scene<'_, '_>, owner: Span) {
        if owner.is_user() {
            self.end(scene);
            self.at_work.push((scene.control.frames.len(), owner));
        }
    }

    /// The top frame has got its value.
    pub fn end(&mut self, scene: &Scene<'_, '_>) {
        let depth = scene.control.frames.len();
        while self.at_work.pop_if(|(below, _)| *below >= depth).is_some() {}
    }

    /// Gives a new thunk its owner.
    pub fn adopt<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) -> Span {
        match self.at_work.last() {
            Some(&(_, owner)) if !origin(thunk).is_user() => {
                *self.of_library_thunks.note(scene.heap, thunk, || owner)
            }
            _ => origin(thunk),
        }
    }

    pub fn owner<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) -> Span {
        self.of_library_thunks.get(scene.heap, thunk).copied().unwrap_or(origin(thunk))
    }

    /// The owner of a thunk that is about to run.
    pub fn release<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) -> Span {
        if thunk.is_by_name() {
            return self.owner(scene, thunk);
        }
        self.of_library_thunks.remove(scene.heap, thunk).unwrap_or(origin(thunk))
    }
}
