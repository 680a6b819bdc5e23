//! The memory that one interpreter owns, and the right to work in it.

use std::cell::{Cell, RefCell};
use std::marker::PhantomData;
use std::rc::{Rc, Weak};

use super::code::certainty::Foresight;
use super::collector::{Nursery, Old, Pacing, Remembered, release};
use super::identity::Identities;
use super::root::Roots;
use super::symbol::Symbols;
use super::{Scope, Value};
use crate::base::tally::Tally;

/// A handle on one heap. The last handle or [`Root`](super::Root) to go frees all of it.
#[derive(Clone)]
pub struct Memory(pub(super) Rc<Space>);

pub(super) struct Space {
    pub itself: Weak<Space>,
    pub nursery: Nursery,
    pub old: Old,
    pub remembered: Remembered,
    pub roots: Roots,
    pub symbols: Symbols,
    pub identities: Identities,
    pub pacing: Pacing,
    pub foresight: Foresight,
    /// What the interpreter keeps elsewhere, such as its source texts.
    pub outside: Tally,
    pub phase: Cell<Phase>,
    /// How many calls of [`Memory::with`] are under way.
    pub users: Cell<usize>,
    /// The first thing that was found in a state that it cannot be in.
    pub trouble: RefCell<Option<String>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    Open,
    Collecting,
    /// The thread is ending, and every object has been freed.
    Closed,
}

/// Ties a value to one call of [`Memory::with`]. No other lifetime can stand in for `'h`, so a
/// value can neither outlast the call nor stray into another heap.
pub(super) type Brand<'h> = PhantomData<*mut &'h ()>;

/// Proof that nothing in this heap is moved or freed during `'h`, and so the right to allocate.
#[derive(Clone, Copy)]
pub struct Heap<'h>(pub(super) &'h Space, Brand<'h>);

/// The state of a heap.
#[derive(Clone, Copy)]
pub struct Usage {
    /// In use now, garbage included.
    pub bytes: usize,
    /// In use just after the last collection.
    pub surviving_bytes: usize,
    pub collections: u64,
}

impl Memory {
    /// `limit` sizes the nursery. With `stress`, a collection is due after every allocation, and
    /// each one ends by verifying the heap.
    pub fn new(limit: usize, stress: bool) -> Self {
        let pacing = Pacing::new(limit, stress);
        let space = Rc::new_cyclic(|itself| Space {
            itself: itself.clone(),
            nursery: Nursery::new(pacing.first_room()),
            old: Old::default(),
            remembered: Remembered::default(),
            roots: Roots::default(),
            symbols: Symbols::default(),
            identities: Identities::default(),
            pacing,
            foresight: Foresight::default(),
            outside: Tally::default(),
            phase: Phase::Open.into(),
            users: 0.into(),
            trouble: None.into(),
        });
        release::enrol(&space);
        Self(space)
    }

    /// Runs `work` with the heap held still.
    pub fn with<T>(&self, work: impl for<'h> FnOnce(Heap<'h>) -> T) -> T {
        struct Leave<'a>(&'a Cell<usize>);
        impl Drop for Leave<'_> {
            fn drop(&mut self) {
                self.0.set(self.0.get() - 1);
            }
        }
        assert!(self.0.phase.get() != Phase::Collecting, "the heap is being collected");
        self.0.users.set(self.0.users.get() + 1);
        let _leave = Leave(&self.0.users);
        work(Heap(&self.0, PhantomData))
    }

    /// Whether objects can be made now. They cannot once the thread has begun to end, or from a
    /// destructor that `gc` is running.
    pub fn is_usable(&self) -> bool {
        self.0.phase.get() == Phase::Open && gc::finalizer_safe()
    }

    /// The count to which memory outside the heap is added, so that it counts towards the limit.
    pub fn outside(&self) -> Tally {
        self.0.outside.clone()
    }

    /// The bytes in use, garbage and parked stacks included.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.0.bytes()
    }

    pub fn usage(&self) -> Usage {
        let Pacing { surviving_bytes, collections, .. } = &self.0.pacing;
        let (surviving_bytes, collections) = (surviving_bytes.get(), collections.get());
        Usage { bytes: self.bytes(), surviving_bytes, collections }
    }

    /// Whether enough has been allocated to make a collection worth its cost.
    #[inline]
    pub fn wants_collection(&self) -> bool {
        self.0.nursery.is_spent() || self.0.pacing.is_outgrown(self.0.lasting_bytes())
    }

    /// How much the next collection should cover, unless memory is short.
    pub fn next_scope(&self) -> Scope {
        self.0.pacing.next_scope(self.0.lasting_bytes())
    }

    /// Brings the next full collection nearer, for garbage whose size the heap cannot know.
    pub fn hasten_full_collection(&self) {
        self.0.pacing.hasten();
    }

    /// What the verifier or [`Heap::impossible`] has found since the last call.
    #[inline]
    pub fn take_trouble(&self) -> Option<String> {
        self.0.trouble.take()
    }

    /// Never frees this heap, for a process that is about to end.
    pub fn leave_to_the_system(&self) {
        // A heap that is in use is not closed with its thread.
        self.0.users.set(self.0.users.get() + 1);
        std::mem::forget(self.clone());
    }

    /// Whether anything but this handle keeps the heap alive.
    pub fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }
}

impl Space {
    /// The bytes that only a full collection can give back.
    #[inline]
    pub fn lasting_bytes(&self) -> usize {
        self.old.bytes.get() + self.outside.get()
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.lasting_bytes() + self.nursery.bytes() + self.roots.parked_bytes.get()
    }

    /// # Safety
    /// Nothing is moved or freed while the heap is in use, except by its one user.
    pub unsafe fn heap(&self) -> Heap<'_> {
        Heap(self, PhantomData)
    }
}

impl Drop for Space {
    fn drop(&mut self) {
        self.close();
    }
}

impl<'h> Heap<'h> {
    /// Counts memory that an object has gained since it was made, such as a string port's.
    pub fn grew(self, bytes: usize) {
        self.0.old.account(bytes);
    }

    /// Reports a state that cannot happen, where no fault can be returned. The evaluation ends in
    /// an internal fault at its next checkpoint, and this gives a harmless value until then.
    #[cold]
    pub fn impossible(self, what: &str) -> Value<'h> {
        self.0.trouble.borrow_mut().get_or_insert_with(|| what.into());
        Value::UNSPECIFIED
    }
}
