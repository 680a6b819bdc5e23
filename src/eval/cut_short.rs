//! What becomes of a forcing that does not finish.
//!
//! A thunk that an error or an escape cuts short starts over when it is next forced, as the book's
//! does. But a very large forcing gives up its captures. Then, and after an interrupt, the frames above its
//! update frame are *frozen* into it, and forcing it again goes on from the same step.

use std::ops::Range;

use super::continuations::Saved;
use super::liveness::clear_dead_variables;
use super::{Machine, Next};
use crate::fault::FaultKind;
use crate::heap::{Code, State, Task, Thunk, Value};

/// At the memory limit, only the forcings among this many top frames are worth saving.
pub const FRAMES_SAVED_AT_LIMIT: usize = 1000;

/// Forcings that are nested deeper than this need not be able to start over.
const MOST_RESTARTABLE: usize = 10_000;

impl<'h> Machine<'_, 'h> {
    /// Finds out whether forcings are nested that deep, and takes the captures of those that are.
    /// `counted` is the height of the stack at the last count that found too few.
    pub(super) fn notice_depth(&mut self, counted: &mut usize) {
        let frames = &self.control.frames;
        *counted = frames.len().min(*counted);
        if let Some(deep_from) = self.control.deep_from() {
            // Compiled code leaves every thunk its captures.
            for frame in &frames[deep_from.max(frames.settled())..] {
                if let Task::Update { thunk, .. } = frame.task {
                    thunk.give_up_captures();
                }
            }
            return;
        }
        if frames.len() <= MOST_RESTARTABLE.max(2 * *counted) {
            return;
        }
        let mut forcings = frames.iter().zip(1..).filter_map(|(frame, height)| match frame.task {
            Task::Update { thunk, .. } => Some((thunk, height)),
            _ => None,
        });
        let Some((_, height)) = forcings.nth(MOST_RESTARTABLE) else {
            *counted = frames.len();
            return;
        };
        forcings.for_each(|(thunk, _)| thunk.give_up_captures());
        self.control.set_deep_from(height);
    }

    /// Freezes the thunks that are being forced. At the memory limit that would keep the memory,
    /// so those that have been running for long are abandoned instead.
    pub(super) fn cut_short(&mut self, kind: FaultKind) {
        if kind == FaultKind::MemoryLimit {
            let recent = self.control.frames.len().saturating_sub(FRAMES_SAVED_AT_LIMIT);
            for position in (0..self.control.frames.len()).rev() {
                if let Task::Update { thunk, age, .. } = self.control.frames[position].task
                    && let State::Running(operand) = thunk.state()
                    && (age > 1 || position < recent)
                {
                    self.observe(|observer, scene| observer.cut_short(scene, thunk));
                    thunk.set_abandoned(operand);
                }
            }
        }
        self.freeze(0, kind.is_catchable());
    }

    /// Saves the rest of each forcing from `floor` up into its thunk. The top frame holds the step
    /// that was put off. With `start_over`, a thunk that still can is made new instead.
    pub(super) fn freeze(&mut self, floor: usize, start_over: bool) {
        let mut end = self.control.frames.len();
        let mut awaited: Option<Thunk<'h>> = None;
        let mut cleared = false;
        for position in (floor..end).rev() {
            let task = self.control.frames[position].task;
            match task {
                // What a handler did is no part of the computation that failed.
                Task::Handling { .. } => (end, awaited) = (position, None),
                Task::Report(thunk) => {
                    self.observe(|observer, scene| observer.cut_short(scene, thunk))
                }
                Task::Update { thunk, .. } => {
                    if let State::Running(operand) = thunk.state() {
                        self.observe(|observer, scene| observer.cut_short(scene, thunk));
                        if !(start_over && thunk.start_over()) {
                            if !std::mem::replace(&mut cleared, true) {
                                clear_dead_variables(&mut self.control, floor);
                            }
                            if self.has_room_to_save(position) {
                                self.mark_resumed(position);
                                thunk.set_frozen(
                                    self.heap,
                                    operand,
                                    self.save_forcing(position..end, awaited),
                                );
                            } else {
                                thunk.set_abandoned(operand);
                            }
                        }
                    }
                    (end, awaited) = (position, Some(thunk));
                }
                _ => {}
            }
        }
    }

    fn mark_resumed(&mut self, position: usize) {
        if let Task::Update { resumed, .. } = &mut self.control.frames.tail_mut(position)[0].task {
            *resumed = true;
        }
    }

    /// Saving a stack full of forcings takes several times its size. A few frames always fit.
    fn has_room_to_save(&self, position: usize) -> bool {
        self.control.frames.len() - position <= FRAMES_SAVED_AT_LIMIT
            || self.runtime.limits.reserve(0).is_ok()
    }

    /// Saves frames that go on by forcing `awaited`.
    fn save_forcing(&self, frames: Range<usize>, awaited: Option<Thunk<'h>>) -> Saved<'h> {
        let segment = self.save_movable(frames);
        awaited
            .map_or(segment, |awaited| self.lone_frame(Task::Return(awaited.into()), Some(segment)))
    }

    /// Goes on with a forcing that was cut short.
    pub(super) fn thaw(&mut self, rest: Saved<'h>, site: Code<'h>) -> Next<'h> {
        let (segments, _) = self.missing_frames(rest, Value::NIL);
        self.splice(segments, Value::UNSPECIFIED, site)
    }
}
