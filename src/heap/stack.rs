//! A stack that knows how far down it has changed, so that a young collection can skip the rest.

use std::ops::{Deref, RangeBounds};

pub struct Stack<T> {
    pub(super) items: Vec<T>,
    /// The items below this point at nothing young. Every change at or below it lowers it.
    pub(super) settled: usize,
}

impl<T: Copy> Stack<T> {
    /// How many of the lowest items a young collection will not look at.
    pub fn settled(&self) -> usize {
        self.settled
    }

    #[inline(always)]
    fn disturb(&mut self, from: usize) {
        if from < self.settled {
            std::hint::cold_path();
            self.settled = from;
        }
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        self.items.push(item);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        let item = self.items.pop();
        self.disturb(self.items.len());
        item
    }

    #[inline(always)]
    pub fn truncate(&mut self, length: usize) {
        self.disturb(length);
        self.items.truncate(length);
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, item: T) {
        self.tail_mut(index)[0] = item;
    }

    /// The items from `start` up, to be changed.
    #[inline(always)]
    pub fn tail_mut(&mut self, start: usize) -> &mut [T] {
        self.disturb(start);
        &mut self.items[start..]
    }

    #[inline(always)]
    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) {
        self.items.extend(items);
    }

    /// Pushes an item for each of `more`. For a few, this is much quicker than `extend`.
    #[inline(always)]
    pub fn push_each<U>(&mut self, more: &[U], item: impl Fn(&U) -> T) {
        self.items.reserve(more.len());
        let length = self.items.len();
        // SAFETY: the room is reserved, and all of it is written.
        unsafe {
            write_each(self.items.as_mut_ptr().add(length), more, item);
            self.items.set_len(length + more.len());
        }
    }

    /// Pushes a copy of the item at each of these distances above `base`.
    #[inline(always)]
    pub fn push_copies(&mut self, base: usize, offsets: &[u32]) {
        self.items.reserve(offsets.len());
        let (start, length) = (self.items.as_mut_ptr(), self.items.len());
        // SAFETY: the room is reserved, and the new items lie past those that are read.
        unsafe {
            let below = std::slice::from_raw_parts(start, length);
            for (index, offset) in offsets.iter().enumerate() {
                start.add(length + index).write_volatile(below[base + *offset as usize]);
            }
            self.items.set_len(length + offsets.len());
        }
    }

    /// Replaces the items from `start` up by `first`, then `some`, then one for each of `more`.
    #[inline(always)]
    pub fn replace_tail<const N: usize, U>(
        &mut self,
        start: usize,
        (first, some): (T, [T; N]),
        more: &[U],
        item: impl Fn(&U) -> T,
    ) {
        assert!(start <= self.items.len());
        self.disturb(start);
        let end = start + 1 + N + more.len();
        if end > self.items.capacity() {
            std::hint::cold_path();
            self.items.reserve(end - start);
        }
        let items = self.items.as_mut_ptr();
        // SAFETY: there is room up to `end`, and every place from `start` to there is written.
        unsafe {
            items.add(start).write(first);
            items.add(start + 1).cast::<[T; N]>().write(some);
            write_each(items.add(start + 1 + N), more, item);
            self.items.set_len(end);
        }
    }

    /// Removes the items from `start` up to `end`.
    #[inline(always)]
    pub fn close_gap(&mut self, start: usize, end: usize) {
        assert!(start <= end && end <= self.items.len());
        self.disturb(start);
        let (items, count) = (self.items.as_mut_ptr(), self.items.len() - end);
        // SAFETY: both stretches lie inside. The reads are volatile so that they stay one item wide:
        // a wider read of items that were just written would stall.
        unsafe {
            let slide =
                |index| items.add(start + index).write(items.add(end + index).read_volatile());
            match count {
                2 => (0..2).for_each(slide),
                3 => (0..3).for_each(slide),
                4 => (0..4).for_each(slide),
                _ => items.add(start).copy_from(items.add(end), count),
            }
            self.items.set_len(start + count);
        }
    }

    pub fn extend_from_within(&mut self, range: impl RangeBounds<usize>) {
        self.items.extend_from_within(range);
    }
}

/// # Safety
/// There is room for an item for each of `more` at `target`.
#[inline(always)]
unsafe fn write_each<T, U>(target: *mut T, more: &[U], item: impl Fn(&U) -> T) {
    let count = more.len();
    // SAFETY: the caller's promise. The writes are volatile so that the loop is not vectorised,
    // which only pays for many more items than there are.
    let put = |index: usize| unsafe { target.add(index).write_volatile(item(&more[index])) };
    if count > 0 {
        put(0);
        if count > 1 {
            put(1);
            if count > 2 {
                put(2);
                (3..count).for_each(put);
            }
        }
    }
}

impl<T> Default for Stack<T> {
    fn default() -> Self {
        Self { items: Vec::new(), settled: 0 }
    }
}

impl<T> Deref for Stack<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.items
    }
}
