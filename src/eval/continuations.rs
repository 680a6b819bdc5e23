//! Saving frames and putting them back.
//!
//! A continuation is a chain of saved frames. Captures share the frames that they have in common,
//! so each frame is saved once, and a jump touches only the frames that differ. Of a deep recursion it
//! brings back only the top, and the rest as that is returned to.

use std::ops::Range;

use super::liveness::clear_dead_variables;
use super::{Machine, Next};
use crate::fault::Fault;
use crate::heap::{Code, Frame, RecordKind, Ref, Run, Segment, State, Task, Value};

/// About what a continuation spends on one frame.
const SAVED_FRAME_BYTES: usize = 160;

/// How many frames of a long run are brought back at a time.
const FRAMES_AT_A_TIME: u32 = 16;

pub type Saved<'h> = Ref<'h, Segment<'h>>;

/// A `dynamic-wind` whose body is running.
pub struct Wind<'h> {
    /// Where its frame is.
    pub position: usize,
    pub after: Value<'h>,
    pub site: Code<'h>,
}

impl<'h> Machine<'_, 'h> {
    /// The continuation that is waiting for the current activation.
    pub(super) fn capture(&mut self) -> Result<Value<'h>, Fault> {
        let unsaved = self.control.saved().len();
        let bytes = (self.control.frames.len() - unsaved) * SAVED_FRAME_BYTES;
        self.runtime.limits.reserve(bytes + self.control.bytes())?;
        clear_dead_variables(&mut self.control, unsaved);
        for position in unsaved..self.control.frames.len() {
            if let Task::Update { shared, .. } = &mut self.control.frames.tail_mut(position)[0].task
            {
                *shared = true;
            }
            let below = self.control.saved().last().copied();
            let segment = self.save(position..position + 1, below, Some(position as u32));
            self.control.add_saved(segment);
        }
        let top = self.control.saved().last().map(|top| Value::from(*top));
        top.ok_or_else(|| Fault::internal("the stack has no bottom frame"))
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
        let frames: Box<[Frame<'h>]> = self.control.frames[frames].into();
        let run = match below.filter(|_| position.is_some() && frames[0].task.is_passive()) {
            Some(below) if below.run.length > 0 => {
                Run { length: below.run.length + 1, ..below.run }
            }
            Some(below) => Run { length: 1, below: Some(below) },
            None => Run::default(),
        };
        self.heap.object(Segment {
            below,
            frames,
            values,
            start,
            position,
            callback: self.control.callback,
            run,
        })
    }

    /// Saves frames that may be put back at any height. Each `dynamic-wind` starts a new segment.
    pub(super) fn save_movable(&self, frames: Range<usize>) -> Saved<'h> {
        let mut below = None;
        let mut start = frames.start;
        for position in frames.clone() {
            if matches!(self.control.frames[position].task, Task::Wind(_)) {
                below = Some(self.save(start..position, below, None));
                start = position;
            }
        }
        self.save(start..frames.end, below, None)
    }

    /// Hands the current activation's arguments to `continuation`.
    pub(super) fn throw(&mut self, continuation: Saved<'h>, site: Code<'h>) -> Next<'h> {
        if continuation.callback != self.control.callback {
            return self.throw_across_host(continuation, site);
        }
        let value = match &self.activation()[1..] {
            [only] => *only,
            several => self.heap.record(RecordKind::Values, several.iter().copied()),
        };
        let (missing, common) = self.missing_frames(continuation, Value::NIL);
        self.leave(common, site).unwrap_or_else(|| self.splice(missing, value, site))
    }

    /// Puts the saved frames that are not on the stack in front of the list `missing`, lowest first.
    /// Also gives how many are on the stack.
    pub(super) fn missing_frames(&self, top: Saved<'h>, missing: Value<'h>) -> (Value<'h>, usize) {
        self.missing_frames_above(None, top, missing)
    }

    fn missing_frames_above(
        &self,
        floor: Option<Saved<'h>>,
        top: Saved<'h>,
        mut missing: Value<'h>,
    ) -> (Value<'h>, usize) {
        // The frames above a `Rest` lie lower than they did, which a `dynamic-wind` must not.
        let (mut next, mut count, mut can_move, mut is_shared) = (Some(top), 0, true, false);
        while let Some(segment) = next.filter(|_| next != floor) {
            if let Some(position) = segment.position.filter(|_| floor.is_none())
                && self.control.saved().get(position as usize) == Some(&segment)
            {
                return (missing, position as usize + 1);
            }
            if can_move && !is_shared && count.min(segment.run.length) >= FRAMES_AT_A_TIME {
                missing =
                    self.heap.cons(self.lone_frame(Task::Rest(segment), None).into(), missing);
                next = segment.run.below;
                continue;
            }
            let is_movable =
                |task: Task<'h>| task.is_passive() || matches!(task, Task::Update { .. });
            can_move &= segment.frames.iter().all(|frame| is_movable(frame.task));
            is_shared = segment.frames.first().is_some_and(|frame| frame.base < segment.start);
            (missing, next, count) =
                (self.heap.cons(segment.into(), missing), segment.below, count + 1);
        }
        (missing, 0)
    }

    /// A segment of one frame that has no values.
    pub(super) fn lone_frame(&self, task: Task<'h>, below: Option<Saved<'h>>) -> Saved<'h> {
        self.heap.object(Segment {
            below,
            frames: [Frame { task, base: 0, top: 0 }].into(),
            values: [].into(),
            start: 0,
            position: None,
            callback: self.control.callback,
            run: Run::default(),
        })
    }

    /// Gives `value` to the highest frame that a [`Task::Rest`] stood for.
    pub(super) fn bring_back(&mut self, top: Saved<'h>, value: Value<'h>) -> Next<'h> {
        let (mut segments, _) = self.missing_frames_above(top.run.below, top, Value::NIL);
        while let Some((segment, later)) = first_segment(segments) {
            self.restore(segment);
            segments = later;
        }
        self.step(Next::Return(value))
    }

    /// Drops all frames but the lowest `depth`. If a `dynamic-wind` is in the way, it gives the step
    /// that starts on the `after` thunks instead. The current activation is called when they are done.
    pub(super) fn leave(&mut self, depth: usize, site: Code<'h>) -> Option<Next<'h>> {
        self.put_off(Next::Invoke(site));
        self.freeze(depth, true);
        if self.innermost_wind(depth).is_some() {
            return Some(self.unwind(depth, site));
        }
        self.unwind_to(depth);
        None
    }

    pub(super) fn continue_unwinding(&mut self, frames: u32, site: Code<'h>) -> Next<'h> {
        self.unwind(self.control.frames.len().saturating_sub(frames as usize).max(1), site)
    }

    /// Takes the current activation down to `depth`, or to the next `after` thunk on the way there.
    fn unwind(&mut self, depth: usize, site: Code<'h>) -> Next<'h> {
        let (call, wind) = (self.activation().to_vec(), self.innermost_wind(depth));
        self.unwind_to(wind.as_ref().map_or(depth, |wind| wind.position));
        self.control.values.extend(call);
        let Some(Wind { position, after, .. }) = wind else { return Next::Invoke(site) };
        self.push_frame(Task::Unwind((position - depth) as u32, site));
        self.tail_call(after, &[], site)
    }

    /// The highest `dynamic-wind` from `floor` up.
    pub(super) fn innermost_wind(&self, floor: usize) -> Option<Wind<'h>> {
        let position = self.control.extents.wind().filter(|position| *position >= floor)?;
        let site = self.control.frames[position].task.site()?;
        Some(Wind { position, after: self.control.activation_of(position)[3], site })
    }

    /// Pushes a list of segments and returns `value` to the last. On the way into a `dynamic-wind`
    /// it runs the `before` thunk.
    pub(super) fn splice(
        &mut self,
        mut segments: Value<'h>,
        value: Value<'h>,
        site: Code<'h>,
    ) -> Next<'h> {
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
        let Some((wind, later)) = first_segment(segments) else {
            return self.impossible("no frames wait for a `before` thunk");
        };
        self.begin_activation();
        self.restore(wind);
        self.splice(later, value, site)
    }

    fn restore(&mut self, segment: Saved<'h>) {
        let control = &mut self.control;
        let is_in_place = control.saved().len() == control.frames.len()
            && control.saved().last() == segment.below.as_ref();
        if segment.position.is_some() && is_in_place {
            control.add_saved(segment);
        }
        let shift = (control.values.len() as u32).wrapping_sub(segment.start);
        control.values.extend(segment.values.iter().copied());
        for &Frame { task, base, top } in &segment.frames {
            if let Task::Update { thunk, .. } = task {
                match thunk.state() {
                    State::Frozen(operand, _) => thunk.set_running(operand),
                    _ => thunk.start(),
                }
            }
            let (base, top) = (base.wrapping_add(shift), top.wrapping_add(shift));
            control.push_any(self.heap, Frame { task, base, top });
            if matches!(task, Task::Update { thunk, .. } if control.is_outlived_by(thunk)) {
                control.enter_lasting();
            }
        }
    }
}

fn first_segment(segments: Value<'_>) -> Option<(Saved<'_>, Value<'_>)> {
    let pair = segments.as_pair()?;
    Some((pair.car().downcast()?, pair.cdr()))
}
