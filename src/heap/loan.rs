//! Lends the nursery and the top of the two stacks to compiled code, which works on them directly.

use super::layout::{FINISH_TASK, STATE_MASK, UPDATE_TASK};
use super::{Control, Frame, Heap, Slot, Value};

/// Compiled code may push and drop so many frames before it must hand the stacks back.
const MOST_PUSHED: usize = 4096;
const MOST_DROPPED: usize = 256;
/// How many frames it may push after it has last looked whether there is room.
const FRAMES_UNCHECKED: usize = 8;
/// The most values in one of its frames.
pub const MOST_SAVED: usize = 64;

/// What compiled code reads and keeps up to date.
#[repr(C)]
pub struct Loan<'h> {
    /// Where the next object goes. Past `limit` a collection is due.
    pub top: usize,
    pub limit: usize,
    pub newborn_start: usize,
    pub newborn_bytes: usize,
    pub aged_start: usize,
    pub aged_bytes: usize,
    pub values: *mut Value<'h>,
    pub frame: *mut Frame<'h>,
    pub last_frame: *mut Frame<'h>,
    /// The bit that a new thunk's head gets, and the bits of a head that are compared with it.
    pub lifespan: u64,
    pub head_mask: u64,
    pub is_deep: u64,
    /// If not null, the update frame of a lasting thunk that the code has begun to force in a region.
    pub ceiling: *mut Frame<'h>,
    /// The highest frame that must stay. Its first byte is put aside, and it passes for the bottom.
    floor: *mut Frame<'h>,
    floors_task: u8,
}

impl<'h> Loan<'h> {
    /// Whatever no frame waits with is dropped. If `resumes`, the top frame is about to be as well.
    ///
    /// # Safety
    /// Until [`Self::end`], `control` is not changed and its frames are not read. The nursery is used only
    /// inside [`Self::interrupted_by`].
    #[inline(always)]
    pub unsafe fn new(heap: Heap<'h>, control: &mut Control<'h>, resumes: bool) -> Self {
        let depth = control.frames.len();
        if resumes && control.watched >= depth {
            control.forget_frames_from(depth - 1);
        }
        let (lifespan, is_deep) = (control.region().lifespan() as u64, control.is_deep().into());
        let Control { values, frames, watched, .. } = control;
        let floor = depth.saturating_sub(MOST_DROPPED).max(*watched).clamp(1, depth) - 1;
        frames.settled = frames.settled.min(floor + 1);
        values.settled = values.settled.min(frames[floor].top as usize);
        frames.items.reserve(MOST_PUSHED + FRAMES_UNCHECKED);
        values.items.reserve((MOST_DROPPED + MOST_PUSHED + FRAMES_UNCHECKED) * MOST_SAVED);
        let (first, young) = (frames.items.as_mut_ptr(), heap.0.nursery.young());
        let (top, limit) = heap.0.nursery.room();
        let floor = first.wrapping_add(floor);
        Self {
            top,
            limit,
            newborn_start: young.newborn.start,
            newborn_bytes: young.newborn.bytes,
            aged_start: young.aged.start,
            aged_bytes: young.aged.bytes,
            values: values.items.as_mut_ptr(),
            frame: first.wrapping_add(depth - 1),
            last_frame: first.wrapping_add(depth - 1 + MOST_PUSHED),
            lifespan,
            head_mask: lifespan | STATE_MASK as u64,
            is_deep,
            ceiling: std::ptr::null_mut(),
            floor,
            // SAFETY: it is a frame of the stack, and nothing reads it as a task until it is restored.
            floors_task: unsafe { floor.cast::<u8>().replace(FINISH_TASK) },
        }
    }

    /// Lets `work` use the nursery.
    ///
    /// # Safety
    /// `top` is the end of the objects that have been made, which are all filled in.
    #[inline(always)]
    pub unsafe fn interrupted_by<T>(&mut self, heap: Heap<'h>, work: impl FnOnce() -> T) -> T {
        heap.0.nursery.set_top(self.top);
        let result = work();
        let (top, limit) = heap.0.nursery.room();
        (self.top, self.limit) = (top, self.limit.min(limit));
        result
    }

    /// Puts `value` in the slot at `address`. If it `was_empty`, what it holds means nothing.
    ///
    /// # Safety
    /// It is a slot of a live object of `heap`.
    pub unsafe fn store(heap: Heap<'h>, address: usize, value: Value<'h>, was_empty: bool) {
        // SAFETY: the caller's promise.
        let slot: &Slot<'h> = unsafe { &*std::ptr::with_exposed_provenance(address) };
        if was_empty { slot.fill(heap, value) } else { slot.set(heap, value) }
    }

    /// Where a frame lies on the stack that was lent.
    pub fn position_of(frame: usize, control: &Control<'h>) -> usize {
        (frame - control.frames.as_ptr().addr()) / size_of::<Frame>()
    }

    /// # Safety
    /// As for [`Self::interrupted_by`]. Every frame up to `frame` is filled in, and its values too.
    #[inline(always)]
    pub unsafe fn end(&self, heap: Heap<'h>, control: &mut Control<'h>) {
        heap.0.nursery.set_top(self.top);
        let Control { values, frames, .. } = control;
        // SAFETY: the caller's promise.
        unsafe {
            self.floor.cast::<u8>().write(self.floors_task);
            frames.items.set_len(self.frame.offset_from_unsigned(frames.as_ptr()) + 1);
            values.items.set_len((*self.frame).top as usize);
            if !self.ceiling.is_null() {
                self.ceiling.cast::<u8>().write(UPDATE_TASK as u8);
                let height = Self::position_of(self.ceiling.addr(), control) + 1;
                control.set_region(control.region().under_lasting(height));
            }
        }
    }
}
