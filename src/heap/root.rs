//! Handles that keep values alive through collections.

use std::cell::{Cell, RefCell};
use std::fmt;

use super::collector::Visitor;
use super::survey::for_each_held;
use super::{Control, Heap, Memory, Value};

/// Entries that keep their index until they are removed.
struct Slab<T> {
    entries: Vec<Option<T>>,
    vacant: Vec<usize>,
}

impl<T> Default for Slab<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), vacant: Vec::new() }
    }
}

impl<T> Slab<T> {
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

/// All that a collection starts from. The lifetimes are those of the heap's next user.
#[derive(Default)]
pub(super) struct Roots {
    values: RefCell<Slab<Value<'static>>>,
    controls: RefCell<Slab<Control<'static>>>,
    pub parked_bytes: Cell<usize>,
}

impl Roots {
    /// Gives the number of bytes of single roots that it looked at.
    pub fn trace<'h>(&self, visitor: &mut impl Visitor<'h>) -> usize {
        let mut values = self.values.borrow_mut();
        for value in values.entries.iter_mut().flatten() {
            // SAFETY: only the lifetime changes, and these are values of the heap being traced.
            visitor.field(unsafe { &mut *std::ptr::from_mut(value).cast() });
        }
        let mut controls = self.controls.borrow_mut();
        let mut controls: Vec<_> = controls.entries.iter_mut().flatten().collect();
        controls.sort_by_key(|control| control.region().proposed_floor());
        for control in controls {
            // SAFETY: as for the values.
            visitor.control(unsafe { &mut *std::ptr::from_mut(control).cast::<Control<'h>>() });
        }
        size_of_val(&*values.entries)
    }

    /// Whether some stack waits for a collection to start its region. That one is traced last.
    pub fn proposes_region(&self) -> bool {
        let controls = self.controls.borrow();
        controls.entries.iter().flatten().any(|it| it.region().proposed_floor().is_some())
    }

    /// Makes every root hold nothing.
    pub fn empty(&self) {
        let mut values = self.values.borrow_mut();
        values.entries.iter_mut().flatten().for_each(|value| *value = Value::UNSPECIFIED);
        self.controls.borrow_mut().entries.fill_with(|| None);
    }
}

/// Keeps one value alive. It may give back a thunk's value in place of the forced thunk.
pub struct Root {
    memory: Memory,
    index: usize,
}

impl<'h> Heap<'h> {
    pub fn root(self, value: impl Into<Value<'h>>) -> Root {
        // SAFETY: collections trace every root, and only this heap's users get the value back.
        let value = unsafe { Value::from_bits(value.into().bits()) };
        Root { memory: self.memory(), index: self.0.roots.values.borrow_mut().insert(value) }
    }

    pub fn park(self, control: Control<'h>) -> Parked {
        let roots = &self.0.roots;
        let bytes = control.bytes();
        roots.parked_bytes.set(roots.parked_bytes.get() + bytes);
        // SAFETY: only the lifetime changes, as in `root`.
        let control = unsafe { std::mem::transmute::<Control<'h>, Control<'static>>(control) };
        Parked { memory: self.memory(), index: roots.controls.borrow_mut().insert(control), bytes }
    }

    /// Shows `visit` what the roots and the parked stacks hold.
    pub(super) fn for_each_root(self, mut visit: impl FnMut(Value<'h>)) {
        // SAFETY: as in `Root::get`.
        let mut visit = |value: Value<'static>| visit(unsafe { Value::from_bits(value.bits()) });
        self.0.roots.values.borrow().entries.iter().flatten().copied().for_each(&mut visit);
        for control in self.0.roots.controls.borrow().entries.iter().flatten() {
            for_each_held(&control.values, &control.frames, &mut visit);
        }
    }

    pub fn memory(self) -> Memory {
        Memory(self.0.itself.upgrade().expect("a heap in use has a handle"))
    }

    fn is(self, memory: &Memory) -> bool {
        std::ptr::eq(self.0, &*memory.0)
    }
}

impl Root {
    pub fn belongs_to(&self, heap: Heap<'_>) -> bool {
        heap.is(&self.memory)
    }

    pub fn get<'h>(&self, heap: Heap<'h>) -> Value<'h> {
        match self.memory.0.roots.values.borrow().entries[self.index] {
            // SAFETY: collections keep every root up to date, and none runs during `'h`.
            Some(value) if self.belongs_to(heap) => unsafe { Value::from_bits(value.bits()) },
            _ => heap.impossible("a value was used in another heap than its own"),
        }
    }

    /// Runs `work` on the value, in its own heap.
    pub fn with<T>(&self, work: impl for<'h> FnOnce(Heap<'h>, Value<'h>) -> T) -> T {
        self.memory.with(|heap| work(heap, self.get(heap)))
    }
}

impl Clone for Root {
    fn clone(&self) -> Self {
        self.with(|heap, value| heap.root(value))
    }
}

impl Drop for Root {
    fn drop(&mut self) {
        self.memory.0.roots.values.borrow_mut().remove(self.index);
    }
}

impl fmt::Debug for Root {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Root").field(&self.index).finish()
    }
}

/// Keeps a whole control stack alive.
pub struct Parked {
    memory: Memory,
    index: usize,
    bytes: usize,
}

impl Parked {
    /// `None` in another heap than its own.
    pub fn resume<'h>(self, heap: Heap<'h>) -> Option<Control<'h>> {
        let control = self.memory.0.roots.controls.borrow_mut().entries[self.index].take();
        // SAFETY: as in `Root::get`.
        let own =
            |control| unsafe { std::mem::transmute::<Control<'static>, Control<'h>>(control) };
        control.filter(|_| heap.is(&self.memory)).map(own)
    }
}

impl Drop for Parked {
    fn drop(&mut self) {
        let roots = &self.memory.0.roots;
        roots.parked_bytes.set(roots.parked_bytes.get() - self.bytes);
        roots.controls.borrow_mut().remove(self.index);
    }
}
