//! Hands dead objects back to `gc`, and frees every heap when its thread ends.
//!
//! The host's code runs here: the destructors of its writers and functions, and those of any boxes
//! of its own that `gc` frees. So every heap is whole by now, and a panic goes no further.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::{Rc, Weak};

use super::old::{Dead, unheld_bytes};
use crate::heap::memory::Space;
use crate::heap::object::{Foreign, Kind};

/// What `gc` spends on listing each dead box while it frees them.
const LISTING_BYTES: usize = 6 * size_of::<usize>();

/// `gc` walks every box of the thread four times to free any, so it is asked only when the dead
/// are this large a part of them. Far below the memory limit, it waits for more.
const WORTHWHILE_PART: usize = 16;
const UNHURRIED_PART: usize = 3;

/// The objects that one collection found dead.
pub struct Garbage {
    pub dead: Dead,
    pub bytes: usize,
    /// The memory limit of its heap.
    pub limit: usize,
    /// Whether it must be freed however little it is.
    pub is_urgent: bool,
}

/// What the heaps of one thread have in common.
#[derive(Default)]
struct Thread {
    heaps: RefCell<Vec<Weak<Space>>>,
    /// Garbage that arose inside `gc`'s sweep, where no destructor of the host's may run.
    postponed: RefCell<Vec<Garbage>>,
}

thread_local! {
    static THREAD: Thread = Thread::default();
    /// Given back to `gc`, which has not freed them yet.
    static UNFREED_BYTES: Cell<usize> = const { Cell::new(0) };
    /// The size of the host's own boxes when `gc` last collected.
    static HOSTS_BYTES: Cell<usize> = const { Cell::new(0) };
    static IS_FREEING: Cell<bool> = const { Cell::new(false) };
}

/// Keeps `gc` from collecting whenever a box is made, which would run the host's destructors.
pub fn take_charge_of_gc() {
    gc::configure(|config| {
        config.threshold = usize::MAX;
        config.leak_on_drop = true;
    });
}

/// Makes sure that the heap is freed with its thread at the latest.
pub fn enrol(space: &Rc<Space>) {
    // A thread's values are dropped newest first. Touching `gc` first makes it outlast `THREAD`.
    take_charge_of_gc();
    let _ = THREAD.try_with(|thread| {
        let mut heaps = thread.heaps.borrow_mut();
        if heaps.len() == heaps.capacity() {
            heaps.retain(|heap| heap.strong_count() > 0);
        }
        heaps.push(Rc::downgrade(space));
    });
}

/// Takes a heap that is being dropped off the list, which would keep its shell.
pub fn forget_dropped() {
    let _ = THREAD.try_with(|thread| {
        let mut heaps = thread.heaps.borrow_mut();
        while heaps.pop_if(|heap| heap.strong_count() == 0).is_some() {}
    });
}

impl Drop for Thread {
    /// An interpreter in another of the thread's values may be dropped after `gc` is gone.
    fn drop(&mut self) {
        for space in self.heaps.take().iter().filter_map(Weak::upgrade) {
            space.close();
        }
        self.postponed.take().into_iter().for_each(Garbage::free);
    }
}

impl Garbage {
    pub fn dispose(self) {
        let mut own = Some(self);
        let _ = THREAD.try_with(|thread| thread.postponed.borrow_mut().extend(own.take()));
        if !gc::finalizer_safe() || IS_FREEING.get() {
            return;
        }
        let next = || THREAD.try_with(|thread| thread.postponed.borrow_mut().pop()).ok().flatten();
        own.into_iter().chain(std::iter::from_fn(next)).for_each(Self::free);
    }

    fn free(mut self) {
        UNFREED_BYTES.set(UNFREED_BYTES.get() + self.bytes);
        let scratch_bytes = (self.limit / 16).max(1 << 20);
        let mut natives = Vec::new();
        loop {
            self.dead.give_back(scratch_bytes / LISTING_BYTES, |object| {
                if object.kind() == Some(Kind::Foreign) {
                    // SAFETY: that is the kind's type, and nothing else refers to the object.
                    natives.extend(unsafe { &mut *object.content::<Foreign>() }.0.take());
                }
            });
            IS_FREEING.set(true);
            contain_panic(|| {
                let (all, hosts) = (gc::stats().bytes_allocated, HOSTS_BYTES.get());
                let is_roomy = all < self.limit / 2;
                let enough = all / if is_roomy { UNHURRIED_PART } else { WORTHWHILE_PART };
                // The host's garbage waits for this too, since `gc` does not collect by itself.
                let is_worthwhile =
                    UNFREED_BYTES.get() > enough || unheld_bytes() > 2 * hosts + enough;
                self.is_urgent |= is_worthwhile;
                if self.is_urgent {
                    UNFREED_BYTES.set(0);
                    gc::force_collect();
                    HOSTS_BYTES.set(unheld_bytes());
                }
            });
            IS_FREEING.set(false);
            if self.dead.is_empty() {
                break;
            }
        }
        natives.into_iter().for_each(|native| contain_panic(|| drop(native)));
    }
}

/// The panic's message has been printed by then, and nobody is waiting for a result.
fn contain_panic(work: impl FnOnce()) {
    let _ = catch_unwind(AssertUnwindSafe(work));
}
