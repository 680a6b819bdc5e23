//! Numbers that tell objects apart although they move. An object gets one when it is first asked.

use std::cell::{Cell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};

use super::collector::Header;
use super::{Heap, Value};

/// What the table spends on one young object.
pub(super) const ENTRY_BYTES: usize = 32;

/// Never 0, and never given to a second object of the same heap.
pub type Identity = u64;

#[derive(Default)]
pub(super) struct Identities {
    /// By the object's bits. An old object has its identity in its header instead.
    pub young: RefCell<FxHashMap<u64, Identity>>,
    last: Cell<Identity>,
}

impl<'h> Heap<'h> {
    /// `None` for a value that is no object, such as a small integer.
    pub fn identity(self, value: impl Into<Value<'h>>) -> Option<Identity> {
        let value = Some(value.into()).filter(|value| value.is_pointer())?;
        Some(self.known_identity(value).unwrap_or_else(|| self.new_identity(value)))
    }

    /// The identity, if the object has been given one. Asking for this costs no memory.
    #[inline]
    pub fn known_identity(self, value: impl Into<Value<'h>>) -> Option<Identity> {
        let value = Some(value.into()).filter(|value| value.is_pointer())?;
        if self.0.nursery.is_young(value) {
            return self.0.identities.young.borrow().get(&value.bits()).copied();
        }
        // SAFETY: it is a live object, and not a young one.
        unsafe { Header::of(value) }.identity()
    }

    /// Whether an object lies in a box of its own, which costs more.
    pub fn is_old(self, object: Value<'h>) -> bool {
        object.is_pointer() && !self.0.nursery.is_young(object)
    }

    fn new_identity(self, object: Value<'h>) -> Identity {
        let Identities { young, last } = &self.0.identities;
        last.set(last.get() + 1);
        if self.0.nursery.is_young(object) {
            young.borrow_mut().insert(object.bits(), last.get());
            self.0.nursery.account(ENTRY_BYTES);
        } else {
            // SAFETY: as in `known_identity`.
            unsafe { Header::of(object) }.set_identity(last.get());
        }
        last.get()
    }

    /// The identities of the objects that have not been freed, and the cost of finding them.
    fn living_identities(self) -> (FxHashSet<Identity>, usize) {
        let (young, old) = (self.0.identities.young.borrow(), self.0.old.objects());
        let of_old = old.iter().filter_map(|object| self.known_identity(*object));
        (young.values().copied().chain(of_old).collect(), young.len() + old.len())
    }
}

/// Notes on objects, which keep no object alive and are forgotten some time after it has died.
pub struct IdentityMap<T> {
    entries: FxHashMap<Identity, T>,
    /// The size at which the notes on dead objects are next thrown out.
    tidy_at: usize,
}

/// Fewer notes than this are not worth tidying.
const LEAST_TIDIED: usize = 4096;

impl<T> Default for IdentityMap<T> {
    fn default() -> Self {
        Self { entries: FxHashMap::default(), tidy_at: LEAST_TIDIED }
    }
}

impl<T> IdentityMap<T> {
    pub fn get<'h>(&self, heap: Heap<'h>, object: impl Into<Value<'h>>) -> Option<&T> {
        self.entries.get(&heap.known_identity(object)?)
    }

    pub fn remove<'h>(&mut self, heap: Heap<'h>, object: impl Into<Value<'h>>) -> Option<T> {
        if self.entries.is_empty() {
            return None;
        }
        self.entries.remove(&heap.known_identity(object)?)
    }

    /// The note on a thunk, which `first` makes if there is none.
    pub fn note<'h>(
        &mut self,
        heap: Heap<'h>,
        thunk: super::Thunk<'h>,
        first: impl FnOnce() -> T,
    ) -> &mut T {
        if self.entries.len() >= self.tidy_at {
            let (living, cost) = heap.living_identities();
            self.entries.retain(|identity, _| living.contains(identity));
            self.tidy_at = self.entries.len() + cost.max(LEAST_TIDIED);
        }
        let identity =
            heap.known_identity(thunk).unwrap_or_else(|| heap.new_identity(thunk.into()));
        self.entries.entry(identity).or_insert_with(first)
    }
}
