//! The dynamic environment: which handler, `dynamic-wind` and parameter values are in force.
//!
//! Each frame that changes any of them has an entry here, which holds the answers for all the code
//! above that frame. So no question takes a search.

use rustc_hash::FxHashMap;

use super::{Identity, Task};

#[derive(Default)]
pub struct Extents {
    entries: Vec<Extent>,
    /// For each parameter that is bound, the frame of its innermost `parameterize`.
    bindings: FxHashMap<Identity, u32>,
}

#[derive(Clone, Copy, Default)]
struct Extent {
    frame: u32,
    /// The entry of the handler in force.
    handler: Option<u32>,
    /// The frame of the innermost `dynamic-wind`.
    wind: Option<u32>,
    /// The parameter that the frame binds, and the binding that it hides.
    binds: Option<(Identity, Option<u32>)>,
}

impl Extents {
    /// Notes a frame that is being pushed. `parameter` is the one that it binds, if any.
    pub fn enter(&mut self, frame: usize, task: Task<'_>, parameter: Option<Identity>) {
        let frame = frame as u32;
        let binds = parameter.map(|parameter| (parameter, self.bindings.insert(parameter, frame)));
        let mut extent = Extent { frame, binds, ..self.innermost() };
        match task {
            Task::Wind(_) => extent.wind = Some(frame),
            Task::Handler(_) | Task::Guard(_) => extent.handler = Some(self.entries.len() as u32),
            Task::Handling { .. } => {
                let outside = extent.handler.and_then(|running| running.checked_sub(1));
                extent.handler = outside.and_then(|entry| self.entries[entry as usize].handler);
            }
            _ => {}
        }
        self.entries.push(extent);
    }

    /// Forgets the frames from `depth` up.
    pub fn leave(&mut self, depth: usize) {
        while let Some(extent) = self.entries.pop_if(|extent| extent.frame as usize >= depth) {
            match extent.binds {
                Some((parameter, Some(hidden))) => drop(self.bindings.insert(parameter, hidden)),
                Some((parameter, None)) => drop(self.bindings.remove(&parameter)),
                None => {}
            }
        }
    }

    /// The frame of the handler that a `raise` would call.
    pub fn handler(&self) -> Option<usize> {
        Some(self.entries[self.innermost().handler? as usize].frame as usize)
    }

    /// The frame of the innermost `dynamic-wind`.
    pub fn wind(&self) -> Option<usize> {
        Some(self.innermost().wind? as usize)
    }

    /// The frame that gives a parameter its present value.
    pub fn binding(&self, parameter: Identity) -> Option<usize> {
        Some(*self.bindings.get(&parameter)? as usize)
    }

    /// Those frames, for all the parameters that are bound.
    pub fn bindings(&self) -> impl Iterator<Item = usize> {
        self.bindings.values().map(|frame| *frame as usize)
    }

    fn innermost(&self) -> Extent {
        self.entries.last().copied().unwrap_or_default()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.entries)
    }
}
