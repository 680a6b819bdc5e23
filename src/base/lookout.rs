//! In a browser no other thread can set an interrupt flag, so a long computation has to ask.

#[cfg(feature = "playground")]
use std::cell::RefCell;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Occasion {
    /// Another will come very soon.
    Checkpoint,
    /// Work that cannot be stopped halfway is about to start.
    LongWork,
}

#[cfg(feature = "playground")]
type Lookout = Box<dyn Fn(Occasion)>;

#[cfg(feature = "playground")]
thread_local! {
    static LOOKOUT: RefCell<Option<Lookout>> = const { RefCell::new(None) };
}

/// Has `lookout` called before each look at an interrupt flag on this thread.
#[cfg(feature = "playground")]
pub fn post(lookout: Lookout) {
    LOOKOUT.set(Some(lookout));
}

#[inline]
pub fn consult(_occasion: Occasion) {
    #[cfg(feature = "playground")]
    LOOKOUT.with_borrow(|lookout| lookout.iter().for_each(|lookout| lookout(_occasion)));
}
