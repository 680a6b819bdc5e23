//! The old generation: one `gc` box for each object.
//!
//! `gc` has one list of boxes for a whole thread, which other interpreters and the host may use and
//! collect at any time. So a heap holds a root count on each of its boxes, and gives that up when
//! its own marking has found the object dead. No other collection can free anything in use.

use std::cell::{Cell, Ref as Borrowed, RefCell};
use std::mem::{ManuallyDrop, MaybeUninit};

use gc::{Finalize, Gc, Trace};

use crate::heap::identity::Identity;
use crate::heap::object::{Object, Tagged};
use crate::heap::value::OBJECT;
use crate::heap::{Ref, Value};

const WORD: usize = size_of::<u64>();

thread_local!(static HELD_BYTES: Cell<usize> = const { Cell::new(0) });

/// The bytes of this thread's boxes that no heap holds: the host's, and those given back.
pub fn unheld_bytes() -> usize {
    gc::stats().bytes_allocated.saturating_sub(HELD_BYTES.get())
}

/// The word in front of an old object: a mark, the size in words, and the identity if it has one.
#[repr(C, align(8))]
pub struct Header(Cell<u64>);

const MARK: u64 = 1;
const IDENTITY_SHIFT: u32 = 8;

impl Header {
    /// # Safety
    /// `object` is old, and has not been given back to `gc`.
    #[inline(always)]
    pub unsafe fn of<'h>(object: Value<'h>) -> &'h Self {
        // SAFETY: the caller's promise.
        unsafe { &*object.address::<Self>().sub(1) }
    }

    /// Says whether it was unmarked.
    #[inline(always)]
    pub fn mark(&self) -> bool {
        self.0.replace(self.0.get() | MARK) & MARK == 0
    }

    #[inline(always)]
    pub fn is_marked(&self) -> bool {
        self.0.get() & MARK != 0
    }

    /// Says whether it was marked.
    #[inline(always)]
    fn unmark(&self) -> bool {
        self.0.replace(self.0.get() & !MARK) & MARK != 0
    }

    /// The size of the box: `gc`'s header, this one and the object.
    #[inline(always)]
    fn box_bytes(&self) -> usize {
        let words = usize::from(self.0.get() as u8 >> 1);
        (3 * size_of::<usize>()).next_multiple_of(WORD) + (1 + words) * WORD
    }

    /// What the object costs: its box, the allocator's rounding, and its place in the list.
    #[inline(always)]
    pub fn cost(&self) -> usize {
        self.box_bytes().next_multiple_of(16) + WORD
    }

    pub fn identity(&self) -> Option<Identity> {
        Some(self.0.get() >> IDENTITY_SHIFT).filter(|identity| *identity != 0)
    }

    pub fn set_identity(&self, identity: Identity) {
        self.0.set(self.0.get() | identity << IDENTITY_SHIFT);
    }
}

/// An object as `gc` sees it. Its pointers are hidden, because the tracer follows them.
#[repr(C)]
struct Boxed<T> {
    header: Header,
    object: T,
}

impl<T> Finalize for Boxed<T> {}

// SAFETY: no `Gc` handle lies inside.
unsafe impl<T> Trace for Boxed<T> {
    unsafe fn trace(&self) {}
    unsafe fn root(&self) {}
    unsafe fn unroot(&self) {}
    fn finalize_glue(&self) {}
}

#[derive(Default)]
pub struct Old {
    /// The bits of every object whose root count this heap holds.
    objects: RefCell<Vec<u64>>,
    /// With what they own, the dead included.
    pub bytes: Cell<usize>,
}

impl Old {
    #[inline(always)]
    pub fn account(&self, bytes: usize) {
        self.bytes.set(self.bytes.get() + bytes);
    }

    /// Every object, dead or alive. The caller chooses the lifetime of this heap's present user.
    pub fn objects<'h>(&self) -> Borrowed<'_, [Value<'h>]> {
        // SAFETY: a value is its bits. What a dead object points at is freed no sooner than it is.
        Borrowed::map(self.objects.borrow(), |bits| unsafe {
            std::slice::from_raw_parts(bits.as_ptr().cast(), bits.len())
        })
    }

    /// # Safety
    /// The caller fills in the object as `tag` calls for, before anything else reads it.
    #[inline(always)]
    unsafe fn add<'h, T: 'static>(&self, tag: u64, object: T) -> Value<'h> {
        const { assert!(align_of::<T>() <= WORD && size_of::<T>() < 128 * WORD) };
        let header = Header((((size_of::<T>() / WORD) as u64) << 1).into());
        self.account(header.cost());
        HELD_BYTES.set(HELD_BYTES.get() + header.box_bytes());
        let boxed = Gc::into_raw(Gc::new(Boxed { header, object }));
        // SAFETY: the object follows its header, and the root count keeps the box.
        let value = unsafe { Value::from_address(boxed.expose_provenance() + WORD, tag) };
        self.objects.borrow_mut().push(value.bits());
        value
    }

    pub fn adopt<'h, T: Object<'h>>(&self, content: T) -> Ref<'h, T> {
        const { assert!(size_of::<T>() == size_of::<T::Stored>()) };
        self.account(content.owned_bytes());
        let content = ManuallyDrop::new(content);
        // SAFETY: the types differ only in lifetime. The values inside are traced for as long as
        // the object lives, and no destructor reads one.
        unsafe {
            let content: T::Stored = std::mem::transmute_copy(&*content);
            let object = self.add(OBJECT, Tagged { kind: T::KIND, content });
            Ref::from_address(object.address::<u64>().addr())
        }
    }

    /// Room for an object that has no destructor. The sizes are those that fill a box.
    ///
    /// # Safety
    /// As for [`Self::add`].
    #[inline(always)]
    pub unsafe fn allocate<'h>(&self, tag: u64, words: usize) -> Value<'h> {
        macro_rules! smallest_of {
            ($($size:literal)*) => {
                match words {
                    // SAFETY: the caller's promise.
                    $(_ if words <= $size => unsafe {
                        self.add(tag, [const { Cell::new(MaybeUninit::<u64>::uninit()) }; $size])
                    },)*
                    _ => unreachable!("no object without a destructor has {words} words"),
                }
            };
        }
        smallest_of!(2 4 6 8 12 16 20)
    }

    /// Unmarks the marked objects, and takes the others off the list.
    pub fn sweep(&self) -> Dead {
        let mut objects = self.objects.borrow_mut();
        let mut alive = 0;
        for index in 0..objects.len() {
            // SAFETY: the list holds only old objects that have not been given back.
            if unsafe { Header::of(Value::from_bits(objects[index])) }.unmark() {
                objects.swap(alive, index);
                alive += 1;
            }
        }
        // The smaller part gets the new list.
        if alive > objects.len() / 2 {
            return Dead(objects.split_off(alive));
        }
        let living = objects.drain(..alive).collect();
        Dead(std::mem::replace(&mut *objects, living))
    }
}

/// Objects that nothing refers to, whose root counts are still held.
pub struct Dead(Vec<u64>);

impl Dead {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Lets `gc` free up to `count` of them, and shows each to `last_look` first.
    pub fn give_back(&mut self, count: usize, mut last_look: impl FnMut(Value<'_>)) {
        for bits in self.0.drain(self.0.len().saturating_sub(count)..) {
            // SAFETY: `add` made the box and took its root count, which this handle gives up. Every
            // box is aligned like an empty one, so `gc` finds its header in the same place.
            unsafe {
                let object = Value::from_bits(bits);
                last_look(object);
                HELD_BYTES.set(HELD_BYTES.get() - Header::of(object).box_bytes());
                drop(Gc::from_raw(object.address::<Boxed<()>>().sub(1)));
            }
        }
        self.0.shrink_to_fit();
    }
}
