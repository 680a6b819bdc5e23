//! Where objects are born: one block that is filled from the bottom, with no headers. Those that
//! survive a collection lie in a second block, so that the first can be filled again at once.

use std::cell::{Cell, RefCell};
use std::mem::MaybeUninit;

use crate::heap::Value;

const WORD: usize = size_of::<u64>();

/// From this size up, allocators take a block straight from the system.
const LARGE_BLOCK: usize = 8 << 20;
const SMALL_BLOCK: usize = 1 << 20;
/// Compiled code looks for room only now and then, so the block goes on this far past its end.
pub const MOST_UNCHECKED_BYTES: usize = if cfg!(native) { 24 << 10 } else { 0 };

/// Memory that is not touched until an object is put there.
#[derive(Default)]
pub struct Block(Vec<MaybeUninit<u64>>);

impl Block {
    /// Makes an empty block hold at least `needed` bytes, and not very many more. As new pages are
    /// slow to touch, up to `ample` bytes never count as too many.
    pub fn fit(&mut self, needed: usize, ample: usize) {
        let bytes = self.extent().bytes;
        if !(needed..=needed.saturating_mul(4).max(ample)).contains(&bytes) {
            // A large block grows where it lies, which saves touching new pages for its old part.
            // WebAssembly cannot move pages, and would copy the garbage.
            if cfg!(target_family = "wasm") || !(LARGE_BLOCK..needed).contains(&bytes) {
                *self = Self::default();
            }
            // An idle interpreter has only small blocks, and should cost little.
            let wanted = match needed {
                ..SMALL_BLOCK => needed,
                _ => (needed + needed / 4).max(ample.min(LARGE_BLOCK - SMALL_BLOCK)),
            };
            self.0.reserve_exact(wanted.div_ceil(WORD));
        }
    }

    pub fn is_large(&self) -> bool {
        self.0.capacity() * WORD >= LARGE_BLOCK
    }

    pub fn extent(&mut self) -> Extent {
        Extent { start: self.0.as_mut_ptr().expose_provenance(), bytes: self.0.capacity() * WORD }
    }

    /// Overwrites it with something that is no object, so that a stale pointer shows at once.
    pub fn spoil(&mut self) {
        self.0.spare_capacity_mut().fill(MaybeUninit::new(MaybeUninit::new(u64::MAX - 1)));
    }
}

/// A stretch of addresses.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub start: usize,
    pub bytes: usize,
}

impl Extent {
    #[inline(always)]
    pub fn holds(self, address: usize) -> bool {
        address.wrapping_sub(self.start) < self.bytes
    }

    /// Whether `value` is an object that lies here.
    #[inline(always)]
    pub fn has(self, value: Value<'_>) -> bool {
        self.holds(value.bits() as usize) && value.is_pointer()
    }
}

/// Where the young objects are.
#[derive(Clone, Copy, Default)]
pub struct Young {
    pub newborn: Extent,
    /// Those that have survived a collection.
    pub aged: Extent,
}

impl Young {
    #[inline(always)]
    pub fn holds(self, address: usize) -> bool {
        self.newborn.holds(address) || self.aged.holds(address)
    }

    #[inline(always)]
    pub fn has(self, value: Value<'_>) -> bool {
        self.holds(value.bits() as usize) && value.is_pointer()
    }
}

#[derive(Default)]
pub struct Nursery {
    newborn: Cell<Extent>,
    aged: Cell<Extent>,
    /// Where the next object goes, and where the block ends.
    top: Cell<usize>,
    end: Cell<usize>,
    /// A collection is due when `top` has passed this.
    due: Cell<usize>,
    /// Memory that young objects cost outside the block.
    owned_bytes: Cell<usize>,
    /// The bits of the young objects that have a destructor.
    pub owners: RefCell<Vec<u64>>,
    newborn_block: RefCell<Block>,
    aged_block: RefCell<Block>,
    /// The aged objects' block before this one, which the next collection may fill again.
    pub spare: RefCell<Block>,
}

/// How much may be allocated before a collection is due, and how much more fits after that.
#[derive(Clone, Copy, Default)]
pub struct Room {
    pub planned: usize,
    pub slack: usize,
    /// For [`Block::fit`].
    pub ample: usize,
}

impl Nursery {
    pub fn new(room: Room) -> Self {
        let nursery = Self::default();
        nursery.move_to(Block::default(), 0, 0, room);
        nursery
    }

    /// Starts afresh, with the first `used` bytes of `survivors` as all the young objects.
    pub fn move_to(&self, mut survivors: Block, used: usize, owned: usize, room: Room) {
        self.aged.set(Extent { start: survivors.extent().start, bytes: used });
        self.spare.replace(self.aged_block.replace(survivors));
        let (mut block, bytes) = (self.newborn_block.borrow_mut(), room.planned + room.slack);
        let whole = if bytes == 0 { 0 } else { bytes + MOST_UNCHECKED_BYTES };
        block.fit(whole, room.ample);
        let start = block.extent().start;
        self.newborn.set(Extent { start, bytes: whole });
        self.top.set(start);
        self.end.set(start + bytes);
        self.due.set(start + room.planned);
        self.owned_bytes.set(owned);
    }

    /// The address of room for `words`, unless the block is full.
    #[inline(always)]
    pub fn bump(&self, words: usize) -> Option<usize> {
        let address = self.top.get();
        // No block ends within an object's size of the last address.
        let top = address + words * WORD;
        if top > self.end.get() {
            return None;
        }
        self.top.set(top);
        Some(address)
    }

    #[inline(always)]
    pub fn holds(&self, address: usize) -> bool {
        if self.newborn.get().holds(address) {
            return true;
        }
        std::hint::cold_path();
        self.aged.get().holds(address)
    }

    #[inline(always)]
    pub fn is_young(&self, value: Value<'_>) -> bool {
        self.holds(value.bits() as usize) && value.is_pointer()
    }

    #[inline(always)]
    pub fn is_spent(&self) -> bool {
        self.top.get() > self.due.get()
    }

    /// Where the next object goes, and how far that may be before a collection is due.
    #[inline(always)]
    pub fn room(&self) -> (usize, usize) {
        (self.top.get(), self.due.get())
    }

    #[inline(always)]
    pub(in crate::heap) fn set_top(&self, top: usize) {
        self.top.set(top);
    }

    pub fn young(&self) -> Young {
        Young { newborn: self.newborn.get(), aged: self.aged.get() }
    }

    /// The bytes that have been allocated here since the last collection.
    #[inline(always)]
    pub fn allocated(&self) -> usize {
        self.top.get() - self.newborn.get().start
    }

    /// The bytes of both blocks that are taken.
    #[inline(always)]
    pub fn used(&self) -> usize {
        self.allocated() + self.aged.get().bytes
    }

    /// Spoils what the last collection has emptied.
    pub fn spoil(&self) {
        self.newborn_block.borrow_mut().spoil();
        self.spare.borrow_mut().spoil();
    }

    #[inline(always)]
    pub fn bytes(&self) -> usize {
        self.used() + self.owned_bytes.get()
    }

    /// Counts memory that the next young collection may give back.
    #[inline(always)]
    pub fn account(&self, bytes: usize) {
        self.owned_bytes.set(self.owned_bytes.get() + bytes);
        self.due.set(self.due.get().saturating_sub(bytes));
    }

    #[inline(always)]
    pub fn add_owner(&self, object: Value<'_>, owned_bytes: usize) {
        self.owners.borrow_mut().push(object.bits());
        self.account(owned_bytes + WORD);
    }
}
