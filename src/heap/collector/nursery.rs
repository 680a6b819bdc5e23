//! Where objects are born: one block that is filled from the bottom, with no headers.

use std::cell::{Cell, RefCell};
use std::mem::MaybeUninit;

use crate::heap::Value;

const WORD: usize = size_of::<u64>();

/// Memory that is not touched until an object is put there.
#[derive(Default)]
pub struct Block(Vec<MaybeUninit<u64>>);

impl Block {
    pub fn new(bytes: usize) -> Self {
        Self(Vec::with_capacity(bytes.div_ceil(WORD)))
    }

    /// Grows the block where it lies, if it can, which saves touching new pages for its old part.
    pub fn grow_to(&mut self, bytes: usize) {
        self.0.reserve_exact(bytes.div_ceil(WORD));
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

#[derive(Default)]
pub struct Nursery {
    pub extent: Cell<Extent>,
    /// Where the next object goes, and where the block ends.
    pub top: Cell<usize>,
    end: Cell<usize>,
    /// A collection is due when `top` has passed this.
    due: Cell<usize>,
    /// The objects below this address have survived a collection.
    pub aged: Cell<usize>,
    /// Memory that young objects cost outside the block.
    owned_bytes: Cell<usize>,
    /// The bits of the young objects that have a destructor.
    pub owners: RefCell<Vec<u64>>,
    block: RefCell<Block>,
    /// The block before this one, which the next collection may fill again.
    pub spare: RefCell<Block>,
}

/// How much may be allocated before a collection is due, and how much more fits after that.
#[derive(Clone, Copy)]
pub struct Room {
    pub planned: usize,
    pub slack: usize,
}

impl Nursery {
    pub fn new(room: Room) -> Self {
        let nursery = Self::default();
        nursery.move_to(Block::new(room.planned + room.slack), 0, 0, room);
        nursery
    }

    /// Goes on in `block`, of which `used` bytes are taken. Gives the block before it.
    pub fn move_to(&self, mut block: Block, used: usize, owned: usize, room: Room) -> Block {
        let extent = block.extent();
        let (top, free) = (extent.start + used, extent.bytes - used);
        self.extent.set(extent);
        self.top.set(top);
        self.aged.set(top);
        self.end.set(top + (room.planned + room.slack).min(free));
        self.due.set(top + room.planned.min(free.saturating_sub(room.slack)));
        self.owned_bytes.set(owned);
        self.block.replace(block)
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
        self.extent.get().holds(address)
    }

    #[inline(always)]
    pub fn is_young(&self, value: Value<'_>) -> bool {
        self.extent.get().has(value)
    }

    #[inline(always)]
    pub fn is_spent(&self) -> bool {
        self.top.get() > self.due.get()
    }

    /// The bytes of the block that are taken.
    #[inline(always)]
    pub fn used(&self) -> usize {
        self.top.get() - self.extent.get().start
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
