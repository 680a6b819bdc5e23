//! A count of bytes that several owners add to.

use std::cell::Cell;
use std::rc::Rc;

#[derive(Clone, Default, Debug)]
pub struct Tally(Rc<Cell<usize>>);

/// Bytes that count towards a [`Tally`] until this is dropped.
#[derive(Debug)]
pub struct Charge(Tally, usize);

impl Tally {
    #[inline]
    pub fn get(&self) -> usize {
        self.0.get()
    }

    pub fn charge(&self, bytes: usize) -> Charge {
        self.0.set(self.get() + bytes);
        Charge(self.clone(), bytes)
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.0.0.set(self.0.get() - self.1);
    }
}
