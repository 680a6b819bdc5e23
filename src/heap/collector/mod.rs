//! A copying nursery in front of `gc`: allocation, and the steps of a collection.
//!
//! A young collection starts from the roots, the changed part of each stack, and the old places
//! that are remembered to hold young values. It copies what it reaches to a new block, or promotes
//! it. A full collection starts from the roots alone, and also marks the old objects.

mod nursery;
mod old;
mod pacing;
pub mod release;
mod tracer;
mod verifier;
mod visitor;

use std::cell::RefCell;

pub use nursery::{MOST_UNCHECKED_BYTES, Nursery};
pub use old::{Header, Old};
pub use pacing::Pacing;
pub use visitor::Visitor;

use super::identity::ENTRY_BYTES;
use super::memory::{Phase, Space};
use super::object::{Object, with_type};
use super::value::OBJECT;
use super::{Heap, Kinds, Memory, Slot, Value};
use crate::base::source::SourceMap;
use nursery::{Block, Extent, Room, Young};
use pacing::{Findings, Sizes};
use release::Garbage;
use tracer::{Traced, Tracer, new_place};

/// How much a collection covers.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Scope {
    Young,
    Full,
}

/// The old places that may hold young values.
#[derive(Default)]
pub struct Remembered {
    /// Addresses.
    slots: RefCell<Vec<usize>>,
    /// The bits of objects that are looked at whole.
    objects: RefCell<Vec<u64>>,
}

impl<'h> Heap<'h> {
    /// Room for an object with no destructor: in the nursery, or if that is full, in a box.
    ///
    /// # Safety
    /// The caller fills it in as `tag` calls for, before anything else can read it.
    #[inline(always)]
    pub(super) unsafe fn allocate(self, tag: u64, words: usize) -> Value<'h> {
        // SAFETY: the caller's promise.
        unsafe {
            match self.0.nursery.bump(words) {
                Some(address) => Value::from_address(address, tag),
                None => self.allocate_old(tag, words),
            }
        }
    }

    /// # Safety
    /// As for [`Self::allocate`].
    #[cold]
    #[inline(never)]
    unsafe fn allocate_old(self, tag: u64, words: usize) -> Value<'h> {
        // SAFETY: the caller's promise.
        let object = unsafe { self.0.old.allocate(tag, words) };
        self.0.remember_newborn(object);
        object
    }

    /// # Safety
    /// `words` are those of an object with this tag, and there are at least two.
    #[inline(always)]
    pub(super) unsafe fn place(self, tag: u64, words: &[u64]) -> Value<'h> {
        // SAFETY: the room is as long as the words, which the caller vouches for.
        unsafe {
            let object = self.allocate(tag, words.len());
            object.address::<u64>().copy_from_nonoverlapping(words.as_ptr(), words.len());
            object
        }
    }
}

impl Memory {
    /// Frees what no root reaches. A full collection also frees the texts in `sources` that no
    /// live object points into. Says whether it ran: it cannot inside [`Self::with`].
    pub fn collect(&self, scope: Scope, sources: &mut SourceMap) -> bool {
        let space = &*self.0;
        if space.users.get() > 0 || !self.is_usable() {
            return false;
        }
        release::take_charge_of_gc();
        space.phase.set(Phase::Collecting);
        // SAFETY: nobody uses the heap, and the phase keeps everybody out.
        let garbage = unsafe {
            match scope {
                Scope::Young => space.collect::<false>(sources),
                Scope::Full => space.collect::<true>(sources),
            }
        };
        space.phase.set(Phase::Open);
        garbage.into_iter().for_each(Garbage::dispose);
        true
    }

    /// For when memory is short: has the next collection take the captures of every running thunk.
    /// Says whether that would free enough to be worth it.
    pub fn tighten(&self) -> bool {
        let pacing = &self.0.pacing;
        pacing.is_desperate.set(pacing.held_softly.get() > pacing.limit / 64);
        pacing.is_desperate.get()
    }

    /// Gives back a large block that is kept only to make the next collection quicker.
    pub fn shrink(&self) {
        let spare = &self.0.nursery.spare;
        if spare.borrow().is_large() {
            spare.take();
        }
    }
}

impl Space {
    #[inline(never)]
    pub(super) fn remember(&self, slot: &Slot<'_>) {
        self.remembered.slots.borrow_mut().push(slot.address());
        self.nursery.account(size_of::<usize>());
    }

    /// An object that is born old may be given young values with no barrier.
    pub(super) fn remember_newborn(&self, object: Value<'_>) {
        self.remembered.objects.borrow_mut().push(object.bits());
        self.nursery.account(size_of::<u64>());
    }

    /// # Safety
    /// Nothing else uses the heap.
    unsafe fn collect<const FULL: bool>(&self, sources: &mut SourceMap) -> Option<Garbage> {
        let Self { nursery, pacing, .. } = self;
        let (from, allocated) = (nursery.young(), nursery.allocated());
        let lasting_before = self.lasting_bytes();
        // What the survivors do not need of it is never touched.
        let mut block = nursery.spare.take();
        block.fit(nursery.used(), pacing.ample_block());
        let to = block.extent();
        // SAFETY: the caller's promise, and the new block holds as much as the nursery does.
        let (traced, roots) = unsafe { self.trace::<FULL>((from, to), sources) };
        // SAFETY: tracing is over, and the old block is still there.
        let owned = unsafe { self.bury_owners(to) + self.move_identities(to) };
        let garbage = FULL.then(|| {
            sources.free_unused();
            self.sweep(traced.marked_bytes, pacing.stress)
        });

        let found = Findings {
            survivors: traced.used - traced.given_up,
            owned,
            rescanned: traced.rescanned,
            roots,
        };
        pacing.held_softly.set(traced.held_softly);
        pacing.waiting_thunks.set(traced.waiting_thunks);
        pacing.newcomers.set(traced.newcomers);
        let all = self.lasting_bytes() + traced.used + owned + self.roots.parked_bytes.get();
        let scope = if FULL { Scope::Full } else { Scope::Young };
        pacing.note(
            scope,
            found,
            allocated,
            Sizes { lasting: self.lasting_bytes(), lasting_before, all },
        );
        // Old thunks' slots still lead to what they have given up, which only a full collection ignores.
        if FULL && traced.given_up > self.lasting_bytes() {
            pacing.make_full_due();
        }
        let room = pacing.room(found, pacing.limit.saturating_sub(all));
        nursery.move_to(block, traced.used, owned, room);
        self.remembered.slots.replace(traced.slots);
        self.remembered.objects.replace(traced.objects);
        if let Some(young) = traced.census {
            nursery.spoil();
            // SAFETY: the caller's promise, and the census is of this collection.
            if let Err(problem) = unsafe { verifier::verify(self, &young) } {
                // SAFETY: the caller's promise.
                unsafe { self.heap() }.impossible(&problem);
            }
        } else if all > pacing.limit / 2 {
            // Close to the limit, the pages are worth more than the time to touch new ones.
            nursery.spare.take();
        }
        garbage
    }

    /// Also gives the bytes of single roots.
    ///
    /// # Safety
    /// As for [`Tracer::new`].
    unsafe fn trace<'h, const FULL: bool>(
        &'h self,
        (from, to): (Young, Extent),
        sources: &mut SourceMap,
    ) -> (Traced<'h>, usize) {
        let (slots, objects) = (self.remembered.slots.take(), self.remembered.objects.take());
        let promoted = if self.pacing.promotes() { from.aged } else { Extent::default() };
        let (soft_limit, stress) = (self.pacing.take_soft_limit(), self.pacing.stress);
        // SAFETY: the caller's promise. Old objects are freed only by a full collection, which
        // forgets what was remembered.
        unsafe {
            let mut tracer =
                Tracer::<FULL>::new(&self.old, (from, to), promoted, soft_limit, stress, sources);
            tracer.pairs = self.foresight.certainty_of(Kinds::PAIRS);
            tracer.era = self.pacing.era.get();
            if FULL && self.roots.proposes_region() {
                tracer.sort_thunks();
            }
            if !FULL {
                for slot in slots {
                    tracer.remembered_slot(&*std::ptr::with_exposed_provenance(slot));
                }
                for object in objects {
                    tracer.remembered_object(Value::from_bits(object));
                }
            }
            let roots = self.roots.trace(&mut tracer);
            (tracer.finish(), roots)
        }
    }

    /// Drops the young numbers and strings that were left behind, and gives what the rest own.
    ///
    /// # Safety
    /// The survivors have been moved, to `to` or to boxes, and the old block is still there.
    unsafe fn bury_owners(&self, to: Extent) -> usize {
        let mut owned = 0;
        // SAFETY: each lies in the old block, and one that has not moved is whole and unreachable.
        self.nursery.owners.borrow_mut().retain_mut(|bits| unsafe {
            let owner = Value::from_bits(*bits);
            let moved = new_place(owner);
            let object = moved.unwrap_or(owner);
            let stays = moved.is_some() && to.has(object);
            if let Some(kind) = object.kind() {
                with_type!(kind, T<'a> => match moved {
                    None => object.content::<T>().drop_in_place(),
                    Some(_) if stays => owned += (*object.content::<T>()).owned_bytes(),
                    Some(_) => {}
                });
            }
            *bits = object.bits();
            stays
        });
        owned
    }

    /// Gives the bytes that the table takes afterwards.
    ///
    /// # Safety
    /// As for [`Self::bury_owners`].
    unsafe fn move_identities(&self, to: Extent) -> usize {
        let earlier = self.identities.young.take();
        let mut young = self.identities.young.borrow_mut();
        for (bits, identity) in earlier {
            // SAFETY: it lies in the old block, and if it is not young afterwards then it is old.
            unsafe {
                match new_place(Value::from_bits(bits)) {
                    Some(moved) if to.has(moved) => drop(young.insert(moved.bits(), identity)),
                    Some(promoted) => Header::of(promoted).set_identity(identity),
                    None => {}
                }
            }
        }
        young.len() * ENTRY_BYTES
    }

    /// Takes the unmarked objects out of the heap. The marked ones cost `marked_bytes`.
    fn sweep(&self, marked_bytes: usize, is_urgent: bool) -> Garbage {
        // SAFETY: symbols are old, and none has been given back yet.
        self.symbols
            .retain(|at| unsafe { Header::of(Value::from_address(at, OBJECT)) }.is_marked());
        Garbage {
            dead: self.old.sweep(),
            bytes: self.old.bytes.replace(marked_bytes).saturating_sub(marked_bytes),
            limit: self.pacing.limit,
            is_urgent,
        }
    }

    /// Frees every object, unless the heap is in use. The roots hold nothing afterwards.
    pub(super) fn close(&self) {
        if self.users.get() > 0 || self.phase.get() != Phase::Open {
            return;
        }
        self.phase.set(Phase::Closed);
        self.roots.empty();
        // SAFETY: nothing has moved, so all are dropped, and no root or user is left to see them.
        unsafe { self.bury_owners(Extent::default()) };
        self.identities.young.take();
        self.remembered.slots.take();
        self.remembered.objects.take();
        self.nursery.move_to(Block::default(), 0, 0, Room::default());
        self.nursery.spare.take();
        release::forget_dropped();
        self.sweep(0, true).dispose();
    }
}
