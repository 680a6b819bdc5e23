//! Handles that keep values alive through collections.

use std::cell::RefCell;
use std::marker::PhantomData;

use super::collector::mark::Marker;
use super::{Control, Heap, Slot, Value};

/// Entries that keep their index until they are removed.
struct Slab<T> {
    entries: Vec<Option<T>>,
    vacant: Vec<usize>,
}

impl<T> Slab<T> {
    const EMPTY: Self = Self { entries: Vec::new(), vacant: Vec::new() };

    fn insert(&mut self, entry: T) -> usize {
        let index = self.vacant.pop().unwrap_or_else(|| {
            self.entries.push(None);
            self.entries.len() - 1
        });
        self.entries[index] = Some(entry);
        index
    }

    fn remove(&mut self, index: usize) -> Option<T> {
        self.vacant.push(index);
        self.entries[index].take()
    }
}

thread_local! {
    static VALUES: RefCell<Slab<Slot>> = const { RefCell::new(Slab::EMPTY) };
    static CONTROLS: RefCell<Slab<Control<'static>>> = const { RefCell::new(Slab::EMPTY) };
}

/// Keeps one value alive. It may give back a thunk's value in place of the forced thunk.
#[derive(Debug)]
pub struct Root(usize, PhantomData<*const ()>);

impl Root {
    pub fn new<'h>(value: impl Into<Value<'h>>) -> Self {
        let slot = Slot::new(value.into());
        Self(VALUES.with_borrow_mut(|slab| slab.insert(slot)), PhantomData)
    }

    pub fn get<'h>(&self, _heap: Heap<'h>) -> Value<'h> {
        VALUES.with_borrow(|slab| match &slab.entries[self.0] {
            // SAFETY: collections mark every root, and none runs during `'h`.
            Some(slot) => unsafe { Value::from_bits(slot.get().bits()) },
            None => Value::UNSPECIFIED,
        })
    }
}

impl Clone for Root {
    fn clone(&self) -> Self {
        Self::new(self.get(super::Pause::new().heap()))
    }
}

impl Drop for Root {
    fn drop(&mut self) {
        // The slab is gone if the thread is ending, and then nothing is collected again.
        let _ = VALUES.try_with(|slab| slab.borrow_mut().remove(self.0));
    }
}

/// Keeps a whole control stack alive.
pub struct Parked(usize, PhantomData<*const ()>);

impl Parked {
    pub fn new(control: Control<'_>) -> Self {
        // SAFETY: only the lifetime changes, and collections mark every parked stack.
        let control = unsafe { std::mem::transmute::<Control<'_>, Control<'static>>(control) };
        Self(CONTROLS.with_borrow_mut(|slab| slab.insert(control)), PhantomData)
    }

    pub fn resume<'h>(self, _heap: Heap<'h>) -> Control<'h> {
        CONTROLS.with_borrow_mut(|slab| slab.entries[self.0].take()).unwrap_or_default()
    }
}

impl Drop for Parked {
    fn drop(&mut self) {
        // As for `Root`.
        let _ = CONTROLS.try_with(|slab| slab.borrow_mut().remove(self.0));
    }
}

/// Whether the roots can still be read. They cannot once the thread has begun to end.
pub(super) fn available() -> bool {
    VALUES.try_with(|_| ()).is_ok() && CONTROLS.try_with(|_| ()).is_ok()
}

pub(super) fn trace_all(marker: &mut Marker) {
    VALUES.with_borrow(|slab| slab.entries.iter().flatten().for_each(|slot| marker.slot(slot)));
    CONTROLS.with_borrow_mut(|slab| {
        slab.entries.iter_mut().flatten().for_each(|control| control.trace(marker));
    });
}
