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
type Check = Box<dyn Fn(Occasion)>;

#[cfg(feature = "playground")]
thread_local! {
    static CHECK: RefCell<Option<Check>> = const { RefCell::new(None) };
}

/// Has `check` called before each look at an interrupt flag on this thread.
#[cfg(feature = "playground")]
pub fn install(check: Check) {
    CHECK.set(Some(check));
}

#[inline]
pub fn run(_occasion: Occasion) {
    #[cfg(feature = "playground")]
    CHECK.with_borrow(|check| check.iter().for_each(|check| check(_occasion)));
}
