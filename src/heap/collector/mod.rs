//! Allocation, the count of bytes in use, and the only way to start a collection.
//!
//! `gc` keeps one heap per thread, so the interpreters on a thread share all of this.

use std::cell::Cell;
use std::marker::PhantomData;

use gc::{Finalize, Gc, Trace};

pub mod mark;
pub mod pacing;

use super::root;
use mark::Marker;

/// What `gc` puts in front of each object.
const HEADER_BYTES: usize = 24;

/// What `gc` spends on listing each object while it collects.
pub(super) const LISTING_BYTES: usize = 16;

#[derive(Clone, Copy)]
enum Phase {
    /// No collection of ours is under way.
    Idle,
    Marking,
    /// `gc` has listed the dead, and marks again in case a finalizer revived one. None of ours
    /// does, and what it frees is the first list, so the second marking can be left out.
    Marked,
}

thread_local! {
    static ANCHORED: Cell<bool> = const { Cell::new(false) };
    static PAUSES: Cell<usize> = const { Cell::new(0) };
    static PHASE: Cell<Phase> = const { Cell::new(Phase::Idle) };
    static BYTES: Cell<usize> = const { Cell::new(0) };
    static PERMANENT_BYTES: Cell<usize> = const { Cell::new(0) };
    static SURVIVING_BYTES: Cell<usize> = const { Cell::new(0) };
    static COLLECTIONS: Cell<u64> = const { Cell::new(0) };
}

/// The state of this thread's heap.
#[derive(Clone, Copy)]
pub struct Usage {
    /// In use now, garbage included.
    pub bytes: usize,
    /// In use just after the last collection.
    pub surviving_bytes: usize,
    pub collections: u64,
}

#[inline]
pub fn usage() -> Usage {
    Usage {
        bytes: BYTES.get(),
        surviving_bytes: SURVIVING_BYTES.get(),
        collections: COLLECTIONS.get(),
    }
}

#[inline(always)]
pub(super) fn account(bytes: usize) {
    BYTES.set(BYTES.get() + bytes);
}

/// Counts memory that no collection gives back.
pub(super) fn account_forever(bytes: usize) {
    account(bytes);
    PERMANENT_BYTES.set(PERMANENT_BYTES.get() + bytes);
}

/// An object as `gc` sees it. Its pointers are hidden, because [`Marker`] follows them.
#[repr(transparent)]
struct Opaque<T>(T);

impl<T> Finalize for Opaque<T> {}

// SAFETY: no `Gc` handle lies inside, and the anchor marks whatever is reachable.
unsafe impl<T> Trace for Opaque<T> {
    unsafe fn trace(&self) {}
    unsafe fn root(&self) {}
    unsafe fn unroot(&self) {}
    fn finalize_glue(&self) {}
}

/// Boxes `content` with no root count. It lives until a collection fails to reach it.
#[inline(always)]
pub(super) fn allocate<T: 'static>(content: T) -> *const T {
    const { assert!(align_of::<T>() == 8) };
    account(HEADER_BYTES + LISTING_BYTES + size_of::<T>());
    Gc::as_ptr(&Gc::new(Opaque(content))).cast()
}

/// The one object that `gc` knows as a root. Tracing it marks all the others.
struct Anchor;

impl Finalize for Anchor {}

// SAFETY: `trace` marks every object that a root reaches. No loose value exists then: our own
// collections need the only pause mutably, and any other ends the process if a pause is open.
unsafe impl Trace for Anchor {
    unsafe fn trace(&self) {
        match PHASE.get() {
            Phase::Marked => return,
            Phase::Marking => PHASE.set(Phase::Marked),
            Phase::Idle if PAUSES.get() == 0 && root::available() => {}
            Phase::Idle => {
                eprintln!("leval: another user of the `gc` crate collected during an evaluation");
                std::process::abort();
            }
        }
        let mut marker = Marker::default();
        root::trace_all(&mut marker);
        marker.drain();
        SURVIVING_BYTES.set(marker.owned_bytes);
    }
    unsafe fn root(&self) {}
    unsafe fn unroot(&self) {}
    fn finalize_glue(&self) {}
}

/// While one of these exists, nothing is collected except through it.
pub struct Pause(PhantomData<*const ()>);

/// Proof that nothing is collected during `'h`, and so the right to allocate.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Heap<'h>(PhantomData<&'h Pause>);

impl Pause {
    pub fn new() -> Self {
        if !ANCHORED.replace(true) {
            gc::configure(|config| {
                config.threshold = usize::MAX;
                config.leak_on_drop = true;
            });
            std::mem::forget(Gc::new(Anchor));
        }
        PAUSES.set(PAUSES.get() + 1);
        Self(PhantomData)
    }

    pub fn heap(&self) -> Heap<'_> {
        Heap(PhantomData)
    }

    /// Frees what no root reaches. Does nothing while another pause is open, as when a host's
    /// primitive runs a second interpreter.
    pub fn collect(&mut self) {
        if PAUSES.get() > 1 || !root::available() {
            SURVIVING_BYTES.set(BYTES.get());
            return;
        }
        PHASE.set(Phase::Marking);
        gc::force_collect();
        PHASE.set(Phase::Idle);
        BYTES.set(gc::stats().bytes_allocated + SURVIVING_BYTES.get() + PERMANENT_BYTES.get());
        SURVIVING_BYTES.set(BYTES.get());
        COLLECTIONS.set(COLLECTIONS.get() + 1);
    }
}

impl Drop for Pause {
    fn drop(&mut self) {
        PAUSES.set(PAUSES.get() - 1);
    }
}

impl Heap<'_> {
    /// Counts memory that an object has gained since it was made, such as a string port's.
    pub fn grew(self, bytes: usize) {
        account(bytes);
    }
}
