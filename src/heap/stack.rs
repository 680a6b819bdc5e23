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

    /// Removes the items from `start` up to `end`.
    #[inline(always)]
    pub fn close_gap(&mut self, start: usize, end: usize) {
        self.disturb(start);
        // There are few, for which a loop is quicker than a call of `memmove`.
        let length = self.items.len() - (end - start);
        for to in start..length {
            self.items[to] = self.items[to + (end - start)];
        }
        self.items.truncate(length);
    }

    pub fn extend_from_within(&mut self, range: impl RangeBounds<usize>) {
        self.items.extend_from_within(range);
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
