//! Starts a [`Region`], by sorting the thunks. Those that can be reached from outside it are
//! lasting, and the rest are transient. So its frames are traced after everything else.

use std::ops::Range;

use super::{Tracer, new_place};
use crate::heap::collector::{Header, Visitor};
use crate::heap::{Control, Lifespan, Region, Task, Value};

impl<'h, const FULL: bool> Tracer<'_, 'h, FULL> {
    /// Comes before any root is visited.
    pub fn sort_thunks(&mut self) {
        self.sorts_thunks = true;
    }

    /// Comes after every other root has been visited.
    pub(super) fn start_region(&mut self, control: &Control<'h>, floor: usize) -> Region {
        self.reach_frames(control, 0..floor);
        // What is made for a lasting thunk lasts too, and may lead to a thunk that is lower down.
        let (mut end, mut ceiling) = (control.frames.len(), 0);
        while let Some(lasting) = (floor..end).find(|position| {
            matches!(control.frames[*position].task, Task::Update { thunk, .. } if self.has_reached(thunk.into()))
        }) {
            self.reach_frames(control, lasting..end);
            (end, ceiling) = (lasting, lasting + 1);
        }
        // So does what an internal definition will put in a variable that is known outside.
        let awaits_definition = |value: &Value<'h>| {
            let cell = self.place_if_reached(*value).and_then(Value::as_cell);
            cell.is_some_and(|cell| cell.get() == Value::UNASSIGNED)
        };
        if control.values[values_of(control, floor..end)].iter().any(awaits_definition) {
            return Region::NONE;
        }
        self.lifespan = Lifespan::Transient;
        Region::between(floor, ceiling)
    }

    /// Follows copies of the frames' references. The stack itself is brought up to date afterwards.
    fn reach_frames(&mut self, control: &Control<'h>, frames: Range<usize>) {
        for value in &control.values[values_of(control, frames.clone())] {
            self.field(&mut { *value });
            self.drain();
        }
        for frame in &control.frames[frames] {
            { frame.task }.trace(self);
        }
        self.drain();
        self.follow_running_thunks();
    }

    pub(super) fn has_reached(&self, object: Value<'h>) -> bool {
        self.place_if_reached(object).is_some()
    }

    /// Takes a value that has not been brought up to date.
    fn place_if_reached(&self, value: Value<'h>) -> Option<Value<'h>> {
        // SAFETY: a pointer on the stack leads into the block that is being emptied, or is old.
        unsafe {
            match value.is_pointer() {
                true if self.from.has(value) => new_place(value),
                true => Header::of(value).is_marked().then_some(value),
                false => None,
            }
        }
    }
}

/// Where the values lie that these frames added to the stack.
fn values_of(control: &Control<'_>, frames: Range<usize>) -> Range<usize> {
    let end_of = |depth: usize| control.frames[..depth].last().map_or(0, |it| it.top as usize);
    end_of(frames.start)..end_of(frames.end)
}
