//! The hook through which traces, statistics and recordings watch an evaluation.

use crate::heap::{Code, Control, Heap, Place, Thunk, Value};
use crate::runtime::Runtime;

/// The machine at the moment of an event.
pub struct Scene<'a, 'h> {
    pub heap: Heap<'h>,
    pub control: &'a Control<'h>,
    pub runtime: &'a Runtime,
    /// Where the current activation starts on the value stack.
    pub base: usize,
}

/// Watches an evaluation, which then takes no shortcuts. Thunks move, so an observer keeps its
/// notes on them in an [`IdentityMap`](crate::heap::IdentityMap).
#[allow(unused_variables)]
pub trait Observer {
    /// Whether every `forcing` must be matched by a `forced` or a `cut_short`. That costs a frame
    /// for each thunk that ends by forcing another, and for each by-name thunk.
    fn follows_each_thunk(&self) -> bool {
        false
    }

    /// Whether it wants to hear `piled` soon. That costs a collection and a search of the heap.
    fn asks_about_piles(&self) -> bool {
        false
    }

    fn evaluating<'h>(&mut self, scene: &Scene<'_, 'h>, exp: Code<'h>) {}

    /// The procedure lies at `start` on the value stack, and its arguments above it.
    fn applying<'h>(&mut self, scene: &Scene<'_, 'h>, site: Code<'h>, start: usize) {}

    /// A value, which may be a thunk, has reached the top frame. So every call that was made with
    /// that frame on top, or a higher one, has returned.
    fn returning<'h>(&mut self, scene: &Scene<'_, 'h>, value: Value<'h>) {}

    /// `exp` is the `define`, `set!` or `make-unbound!` that did it.
    fn assigned<'h>(
        &mut self,
        scene: &Scene<'_, 'h>,
        exp: Code<'h>,
        place: Place<'h>,
        value: Value<'h>,
    ) {
    }

    fn delayed<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) {}

    /// The thunk is about to run, or to go on after being cut short.
    fn forcing<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) {}

    fn forced<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>, value: Value<'h>) {}

    /// The thunk was needed again, and gave the value that it remembers.
    fn reused<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>, value: Value<'h>) {}

    /// An error, an escape or an interrupt ended the thunk's forcing.
    fn cut_short<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) {}

    /// These are all the thunks that wait in piles. With no observer, `early` would work out the first lot.
    fn piled<'h>(
        &mut self,
        scene: &Scene<'_, 'h>,
        would_go: &[Thunk<'h>],
        would_stay: &[Thunk<'h>],
    ) {
    }

    /// Garbage is about to be collected, so the heap is at a peak.
    fn collecting(&mut self, scene: &Scene<'_, '_>) {}
}
