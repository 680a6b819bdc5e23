//! Saving frames and putting them back, which serves two ends.
//!
//! A continuation is a chain of saved frames. Captures share the frames that they have in common,
//! so each frame is saved once, and a jump touches only the frames that differ.
//!
//! A thunk that an error or an escape cuts short starts over when it is next forced, as the book's
//! does. But it may have given up its captures. Then, and after an interrupt, the frames above its
//! update frame are *frozen* into it, and forcing it again goes on from the same step.

use std::ops::Range;

use super::liveness::clear_dead_variables;
use super::{Machine, Next};
use crate::fault::Fault;
use crate::heap::{Code, Frame, RecordKind, Ref, Segment, State, Task, Thunk, Value};

/// At the memory limit, only the forcings among this many top frames are worth saving.
pub const FRAMES_SAVED_AT_LIMIT: usize = 1000;

/// About what a continuation spends on one frame.
const SAVED_FRAME_BYTES: usize = 160;

type Saved<'h> = Ref<'h, Segment<'h>>;

impl<'h, const PLAIN: bool> Machine<'_, 'h, PLAIN> {
    /// The continuation that is waiting for the current activation.
    pub(super) fn capture(&mut self) -> Result<Value<'h>, Fault> {
        let unsaved = self.control.saved.len();
        let bytes = (self.control.frames.len() - unsaved) * SAVED_FRAME_BYTES;
        self.runtime.limits.reserve(bytes + self.control.bytes())?;
        clear_dead_variables(self.heap, &mut self.control, unsaved);
        for position in unsaved..self.control.frames.len() {
            if let Task::Update { shared, .. } = &mut self.control.frames[position].task {
                *shared = true;
            }
            let below = self.control.saved.last().copied();
            let segment = self.save(position..position + 1, below, Some(position as u32));
            self.control.saved.push(segment);
        }
        Ok(self.control.saved.last().map_or(Value::UNSPECIFIED, |top| Value::from(*top)))
    }

    fn save(
        &self,
        frames: Range<usize>,
        below: Option<Saved<'h>>,
        position: Option<u32>,
    ) -> Saved<'h> {
        let end_of =
            |depth: usize| self.control.frames[..depth].last().map_or(0, |frame| frame.top);
        let (start, end) = (end_of(frames.start), end_of(frames.end));
        let values = self.control.values[start as usize..end as usize].into();
        let frames = self.control.frames[frames].into();
        self.heap.object(Segment { below, frames, values, start, position })
    }

    /// Hands the current activation's arguments to `continuation`.
    pub(super) fn throw(&mut self, continuation: Saved<'h>, site: Code<'h>) -> Next<'h> {
        let value = match &self.activation()[1..] {
            [only] => *only,
            several => self.heap.record(RecordKind::Values, several.iter().copied()),
        };
        let (missing, common) = self.missing_frames(continuation);
        self.leave(common, site).unwrap_or_else(|| self.splice(missing, value, site))
    }

    /// The list of the saved frames that are not on the stack, lowest first, and how many are.
    fn missing_frames(&self, top: Saved<'h>) -> (Value<'h>, usize) {
        let mut missing = Value::NIL;
        for segment in std::iter::successors(Some(top), |segment| segment.below) {
            if let Some(position) = segment.position
                && self.control.saved.get(position as usize) == Some(&segment)
            {
                return (missing, position as usize + 1);
            }
            missing = self.heap.cons(segment.into(), missing);
        }
        (missing, 0)
    }

    /// Drops all frames but the lowest `depth`. If a `dynamic-wind` is in the way, it drops those
    /// down to it instead, and gives the step that runs its `after` and then repeats this call.
    pub(super) fn leave(&mut self, depth: usize, site: Code<'h>) -> Option<Next<'h>> {
        self.put_off(Next::Invoke(site));
        self.freeze(depth, true);
        let Some((position, after)) = self.innermost_wind(depth) else {
            self.unwind_to(depth);
            return None;
        };
        let call = self.activation().to_vec();
        self.unwind_to(position);
        self.control.values.extend(call);
        self.put_off(Next::Invoke(site));
        Some(self.tail_call(after, &[], site))
    }

    /// The position and the `after` thunk of the highest `dynamic-wind` from `floor` up.
    pub(super) fn innermost_wind(&self, floor: usize) -> Option<(usize, Value<'h>)> {
        let positions = self.control.dynamic.iter().rev().map(|&position| position as usize);
        positions.take_while(|&position| position >= floor).find_map(|position| {
            let frame = self.control.frames[position];
            matches!(frame.task, Task::Wind(_))
                .then(|| (position, self.control.values[frame.base as usize + 3]))
        })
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
                                clear_dead_variables(self.heap, &mut self.control, floor);
                            }
                            if self.has_room_to_save(position) {
                                thunk
                                    .set_frozen(operand, self.save_forcing(position..end, awaited));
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

    /// Saving a stack full of forcings takes several times its size. A few frames always fit.
    fn has_room_to_save(&self, position: usize) -> bool {
        self.control.frames.len() - position <= FRAMES_SAVED_AT_LIMIT
            || self.runtime.limits.reserve(0).is_ok()
    }

    /// Saves frames that go on by forcing `awaited`. Each `dynamic-wind` starts a new segment.
    fn save_forcing(&self, frames: Range<usize>, awaited: Option<Thunk<'h>>) -> Saved<'h> {
        let mut below = None;
        let mut start = frames.start;
        for position in frames.clone() {
            if matches!(self.control.frames[position].task, Task::Wind(_)) {
                below = Some(self.save(start..position, below, None));
                start = position;
            }
        }
        let segment = self.save(start..frames.end, below, None);
        let Some(awaited) = awaited else { return segment };
        let frames = [Frame { task: Task::Return(awaited.into()), base: 0, top: 0 }].into();
        let below = Some(segment);
        self.heap.object(Segment { below, frames, values: [].into(), start: 0, position: None })
    }

    /// Goes on with a forcing that was cut short.
    pub(super) fn thaw(&mut self, rest: Saved<'h>, site: Code<'h>) -> Next<'h> {
        let (segments, _) = self.missing_frames(rest);
        self.splice(segments, Value::UNSPECIFIED, site)
    }

    /// Pushes a list of segments and returns `value` to the last. On the way into a `dynamic-wind`
    /// it runs the `before` thunk.
    fn splice(&mut self, mut segments: Value<'h>, value: Value<'h>, site: Code<'h>) -> Next<'h> {
        while let Some((segment, later)) = first_segment(segments) {
            if let Some(Frame { task: Task::Wind(_), .. }) = segment.frames.first() {
                self.begin_activation();
                self.control.values.extend([segments, value]);
                self.push_frame(Task::Rewind(site));
                return self.tail_call(segment.values[1], &[], site);
            }
            self.restore(segment);
            segments = later;
        }
        self.step(Next::Return(value))
    }

    pub(super) fn continue_splice(&mut self, site: Code<'h>) -> Next<'h> {
        let (segments, value) = (self.local(0), self.local(1));
        let Some((wind, later)) = first_segment(segments) else { return Next::Return(value) };
        self.begin_activation();
        self.restore(wind);
        self.splice(later, value, site)
    }

    fn restore(&mut self, segment: Saved<'h>) {
        let control = &mut self.control;
        if segment.position.is_some() && control.saved.len() == control.frames.len() {
            control.saved.push(segment);
        }
        let shift = (control.values.len() as u32).wrapping_sub(segment.start);
        control.values.extend_from_slice(&segment.values);
        for &Frame { task, base, top } in &segment.frames {
            if task.is_dynamic() {
                control.dynamic.push(control.frames.len() as u32);
            }
            if let Task::Update { thunk, .. } = task {
                match thunk.state() {
                    State::Frozen(operand, _) => thunk.set_running(operand),
                    _ => thunk.start(),
                }
            }
            let (base, top) = (base.wrapping_add(shift), top.wrapping_add(shift));
            control.frames.push(Frame { task, base, top });
        }
    }
}

fn first_segment(segments: Value<'_>) -> Option<(Saved<'_>, Value<'_>)> {
    let pair = segments.as_pair()?;
    Some((pair.car().downcast()?, pair.cdr()))
}
