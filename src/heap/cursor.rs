//! The tops of the two control stacks, held apart from them while the evaluator takes its common
//! steps. A cursor is a few plain words, so each move on the stacks takes a few instructions.

use std::hint::cold_path;

use super::{Closure, Control, Frame, Region, ResultUse, Slot, Task, Thunk, Value};
use crate::base::branches::is_rare;

/// Where a stack shrinks into its settled part, this many more items are unsettled at once.
const UNSETTLED_AT_ONCE: usize = 64;

/// The stacks' own lengths are out of date until [`Cursor::control`] is called.
pub struct Cursor<'c, 'h> {
    control: &'c mut Control<'h>,
    place: Position<'h>,
}

/// Always `base <= top <= room` and `settled <= top`, and `frame` is a frame of the stack.
#[derive(Clone, Copy)]
#[repr(C)]
struct Position<'h> {
    /// The current activation is from `base` to `top`. They lie apart so that they are never read as
    /// one, which would stall just after one has been written.
    base: usize,
    values: *mut Value<'h>,
    top: usize,
    room: usize,
    settled: usize,
    frame: *mut Frame<'h>,
    /// The highest frame that there is room for.
    last_frame: *mut Frame<'h>,
    /// Dropping this frame or a lower one concerns the rest of [`Control`].
    watched_frame: *mut Frame<'h>,
}

impl<'h> Position<'h> {
    #[inline(always)]
    fn of(control: &mut Control<'h>, base: usize) -> Self {
        let watched = control.watched.max(control.frames.settled).max(1);
        let (values, frames) = (&mut control.values, &mut control.frames.items);
        assert!(base <= values.len() && !frames.is_empty());
        let (first, count, room) = (frames.as_mut_ptr(), frames.len(), frames.capacity());
        Self {
            base,
            top: values.items.len(),
            room: values.items.capacity(),
            settled: values.settled,
            values: values.items.as_mut_ptr(),
            frame: first.wrapping_add(count - 1),
            last_frame: first.wrapping_add(room - 1),
            watched_frame: first.wrapping_add(watched.min(count) - 1),
        }
    }
}

impl<'c, 'h> Cursor<'c, 'h> {
    /// `control` has a frame, and its current activation starts at `base`.
    #[inline(always)]
    pub fn new(control: &'c mut Control<'h>, base: usize) -> Self {
        Self { place: Position::of(control, base), control }
    }

    /// Brings the stacks up to date.
    #[inline(always)]
    pub fn control(&mut self) -> &Control<'h> {
        let Control { values, frames, .. } = &mut *self.control;
        // SAFETY: both are inside the room of their stack, and every item up to there is written.
        unsafe {
            values.items.set_len(self.place.top);
            frames.items.set_len(self.place.frame.offset_from_unsigned(frames.as_ptr()) + 1);
        }
        self.control
    }

    #[inline(always)]
    pub fn region(&self) -> Region {
        self.control.region()
    }

    #[inline(always)]
    pub fn is_deep(&self) -> bool {
        self.control.is_deep()
    }

    #[inline(always)]
    pub fn is_outlived_by(&self, thunk: Thunk<'h>) -> bool {
        self.control.is_outlived_by(thunk)
    }

    /// Like [`Control::enter_lasting`].
    #[inline(always)]
    pub fn enter_lasting(&mut self) {
        self.control();
        self.control.enter_lasting();
        self.place.watched_frame = self.place.frame;
    }

    #[inline(always)]
    pub fn result_use(&mut self) -> &mut ResultUse {
        &mut self.control.result_use
    }

    #[inline(always)]
    pub fn base(&self) -> usize {
        self.place.base
    }

    #[inline(always)]
    pub fn activation(&self) -> &[Value<'h>] {
        let Position { values, base, top, .. } = self.place;
        // SAFETY: the values up to `top` are written.
        unsafe { std::slice::from_raw_parts(values.add(base), top - base) }
    }

    #[inline(always)]
    pub fn local(&self, slot: u32) -> Value<'h> {
        self.get(slot).expect("the analyzer has counted the slots")
    }

    #[inline(always)]
    pub fn get(&self, slot: u32) -> Option<Value<'h>> {
        let Position { values, base, top, .. } = self.place;
        let index = base.wrapping_add(slot as usize);
        // SAFETY: the values up to `top` are written.
        (index < top).then(|| unsafe { values.add(index).read() })
    }

    /// The activation, to be changed.
    #[inline(always)]
    pub fn activation_mut(&mut self) -> &mut [Value<'h>] {
        let Position { values, base, top, .. } = self.place;
        self.disturb(base);
        // SAFETY: as in `activation`.
        unsafe { std::slice::from_raw_parts_mut(values.add(base), top - base) }
    }

    #[inline(always)]
    fn disturb(&mut self, from: usize) {
        if from < self.place.settled {
            cold_path();
            self.place.settled = from.saturating_sub(UNSETTLED_AT_ONCE);
            self.control.values.settled = self.place.settled;
        }
    }

    /// Adds `count` places to the activation, and gives the first. The caller must write them all.
    #[inline(always)]
    fn extend(&mut self, count: usize) -> *mut Value<'h> {
        let top = self.place.top;
        if top + count > self.place.room {
            self.make_room(count);
        }
        self.place.top = top + count;
        self.place.values.wrapping_add(top)
    }

    /// Makes room for `count` more values and one more frame.
    #[cold]
    #[inline(never)]
    fn make_room(&mut self, count: usize) {
        self.control();
        self.control.values.items.reserve(count);
        self.control.frames.items.reserve(1);
        self.place = Position::of(self.control, self.place.base);
    }

    #[inline(always)]
    pub fn push(&mut self, value: Value<'h>) {
        // SAFETY: there is room for one.
        unsafe { self.extend(1).write(value) }
    }

    /// Puts `value` in place of the activation's last `count` values.
    #[inline(always)]
    pub fn replace_last(&mut self, count: usize, value: Value<'h>) {
        assert!(count <= self.place.top - self.place.base);
        self.place.top -= count;
        self.disturb(self.place.top);
        self.push(value);
    }

    /// Pushes `values`, and then what `captures` hold.
    #[inline(always)]
    pub fn push_all<const N: usize>(&mut self, values: [Value<'h>; N], captures: &[Slot<'h>]) {
        let target = self.extend(N + captures.len());
        // SAFETY: there is room for them all.
        unsafe {
            for (index, value) in values.into_iter().enumerate() {
                target.add(index).write_volatile(value);
            }
            write_each(target.add(N), captures, Slot::get);
        }
    }

    /// Drops whatever no frame is waiting with, and starts the activation for a call of `closure`.
    /// Does nothing, and says so, if the stack needs more care than that.
    #[inline(always)]
    pub fn try_to_begin_call<const N: usize>(
        &mut self,
        closure: Closure<'h>,
        arguments: [Value<'h>; N],
    ) -> bool {
        let (base, captures) = (self.top_frame().top as usize, closure.captures());
        let top = base + 1 + N + captures.len();
        if is_rare(base > self.place.top)
            || is_rare(base < self.place.settled)
            || is_rare(top > self.place.room)
        {
            return false;
        }
        (self.place.base, self.place.top) = (base, top);
        // SAFETY: there is room for them all, and the values below are written.
        unsafe {
            let target = self.place.values.add(base);
            target.write_volatile(closure.into());
            for (index, argument) in arguments.into_iter().enumerate() {
                target.add(1 + index).write_volatile(argument);
            }
            write_each(target.add(1 + N), captures, Slot::get);
        }
        true
    }

    /// Starts an activation above the present one, with copies of these slots.
    #[inline(always)]
    pub fn begin_activation_of_copies(&mut self, slots: &[u32]) {
        let Position { base, top, .. } = self.place;
        let target = self.extend(slots.len());
        // SAFETY: there is room for them all, above the activation that is read. If a slot is
        // missing, the stack keeps its old top.
        unsafe {
            self.place.top = top;
            let outer = std::slice::from_raw_parts(self.place.values.add(base), top - base);
            write_each(target, slots, |slot| outer[*slot as usize]);
        }
        (self.place.base, self.place.top) = (top, top + slots.len());
    }

    /// Drops whatever no frame is waiting with, and starts an empty activation.
    #[inline(always)]
    pub fn begin_activation(&mut self) {
        self.place.base = self.cut_to_top_frame();
    }

    /// The same, but the last `count` values move down to fill the new activation.
    #[inline(always)]
    pub fn begin_activation_with_last(&mut self, count: usize) {
        let (end, base) = (self.place.top, self.cut_to_top_frame());
        self.place.base = base;
        assert!(count <= end - base);
        let values = self.place.values;
        // SAFETY: both lie below `end`. The reads are volatile so that they stay one value wide: a
        // wider read of values that were just written would stall.
        let slide = |index| unsafe {
            values.add(base + index).write(values.add(end - count + index).read_volatile())
        };
        match count {
            2 => (0..2).for_each(slide),
            3 => (0..3).for_each(slide),
            _ => (0..count).for_each(slide),
        }
        self.place.top = base + count;
    }

    #[inline(always)]
    fn cut_to_top_frame(&mut self) -> usize {
        let top = self.top_frame().top as usize;
        assert!(top <= self.place.top);
        self.disturb(top);
        self.place.top = top;
        top
    }

    #[inline(always)]
    pub fn top_frame(&self) -> &Frame<'h> {
        // SAFETY: it is a frame of the stack.
        unsafe { &*self.place.frame }
    }

    /// Makes the current activation wait for a value.
    #[inline(always)]
    pub fn push_frame(&mut self, task: Task<'h>) {
        self.add_frame(Frame { task, base: self.place.base as u32, top: self.place.top as u32 });
    }

    /// Pushes a frame that has no values, and that the current activation will return to.
    #[inline(always)]
    pub fn push_frame_under_activation(&mut self, task: Task<'h>) {
        self.add_frame(Frame { task, base: self.place.base as u32, top: self.place.base as u32 });
    }

    /// Makes the current activation wait with one task, and an empty one with another. Then starts an
    /// activation of what `captures` hold. Does nothing, and says so, if there is no room.
    #[inline(always)]
    pub fn try_to_push_two_frames(
        &mut self,
        [lower, upper]: [Task<'h>; 2],
        captures: &[Slot<'h>],
    ) -> bool {
        let Position { values, base, top, room, frame, last_frame, .. } = self.place;
        if is_rare(frame.wrapping_add(2) > last_frame) || is_rare(top + captures.len() > room) {
            return false;
        }
        // SAFETY: there is room for them all.
        unsafe {
            frame.add(1).write(Frame { task: lower, base: base as u32, top: top as u32 });
            frame.add(2).write(Frame { task: upper, base: top as u32, top: top as u32 });
            write_each(values.add(top), captures, Slot::get);
            self.place.frame = frame.add(2);
        }
        (self.place.base, self.place.top) = (top, top + captures.len());
        true
    }

    #[inline(always)]
    fn add_frame(&mut self, frame: Frame<'h>) {
        if self.place.frame == self.place.last_frame {
            self.make_room(0);
        }
        // SAFETY: there is room for one more.
        unsafe {
            self.place.frame = self.place.frame.add(1);
            self.place.frame.write(frame);
        }
    }

    /// Drops the top frame, which is no part of the dynamic environment and is not the only one.
    #[inline(always)]
    pub fn drop_frame(&mut self) {
        if self.place.frame <= self.place.watched_frame {
            return self.drop_watched_frame();
        }
        self.place.frame = self.place.frame.wrapping_sub(1);
    }

    #[cold]
    #[inline(never)]
    fn drop_watched_frame(&mut self) {
        assert!(self.control().frames.len() > 1);
        self.control.drop_frame();
        let frames = &mut self.control.frames;
        frames.settled = frames.settled.min(frames.len().saturating_sub(UNSETTLED_AT_ONCE));
        let watched = self.control.watched.max(frames.settled).clamp(1, frames.len());
        self.place.watched_frame = frames.items.as_mut_ptr().wrapping_add(watched - 1);
        self.place.frame = self.place.frame.wrapping_sub(1);
    }

    /// Drops it, and goes back to its activation.
    #[inline(always)]
    pub fn pop_frame(&mut self) {
        let Frame { base, top, .. } = *self.top_frame();
        assert!(base <= top);
        self.cut_to_top_frame();
        self.place.base = base as usize;
        self.drop_frame();
    }
}

/// # Safety
/// There is room for a value for each of `sources` at `target`.
#[inline(always)]
unsafe fn write_each<'h, T>(
    target: *mut Value<'h>,
    sources: &[T],
    value: impl Fn(&T) -> Value<'h>,
) {
    let count = sources.len();
    // SAFETY: the caller's promise. The writes are volatile so that the loop is not vectorised,
    // which only pays for many more values than there are.
    let put = |index: usize| unsafe { target.add(index).write_volatile(value(&sources[index])) };
    if count > 0 {
        put(0);
        if count > 1 {
            put(1);
            if count > 2 {
                put(2);
                for index in 3..count {
                    cold_path();
                    put(index);
                }
            }
        }
    }
}
