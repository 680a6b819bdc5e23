//! Gives a closure that reads only one half of a pair a new pair with just that half, if the pair can
//! no longer change. What the other half leads to may then die.

use super::Tracer;
use crate::heap::collector::Header;
use crate::heap::value::PAIR;
use crate::heap::{Closure, Half, Operation, Pair, Selection, Value};

impl<'h, const FULL: bool> Tracer<'_, 'h, FULL> {
    /// Comes before the closure's captures are followed, in a full collection.
    #[inline(never)]
    pub(super) fn trim_captures(&mut self, closure: Closure<'h>) {
        let (lambda, slots) = (closure.lambda().get(), closure.inline_slots());
        for &Selection { capture, selector } in &lambda.selections {
            let is_fixed = self.pairs.max(selector.certainty()) <= self.lifespan.certainty_needed();
            if is_fixed
                && slots.len() == lambda.captures.len()
                && let Some(pair) = self.unreached_pair(slots[capture].get())
                && let Some(trimmed) = self.half_of(pair, selector.operation())
            {
                slots[capture].relocate(trimmed);
            }
        }
    }

    /// Nothing would be gained on a pair that something else keeps.
    fn unreached_pair(&self, mut value: Value<'h>) -> Option<Pair<'h>> {
        while !self.has_reached(value) {
            match value.as_thunk() {
                Some(thunk) => value = thunk.forced_value()?,
                None => return value.as_pair(),
            }
        }
        None
    }

    /// The new pair is old, as the block for survivors has room for those alone.
    fn half_of(&mut self, pair: Pair<'h>, selection: Operation) -> Option<Value<'h>> {
        let (kept, dropped) = match selection {
            Operation::Car => (Half::Car, Half::Cdr),
            Operation::Cdr => (Half::Cdr, Half::Car),
            _ => return None,
        };
        if !pair.half(dropped).get().is_pointer() {
            return None;
        }
        let mut halves = [Value::UNSPECIFIED; 2];
        halves[kept as usize] = pair.half(kept).get();
        // SAFETY: the box is filled in as a pair, which is then followed like one that is promoted.
        let trimmed = unsafe {
            let trimmed = self.old.allocate(PAIR, halves.len());
            trimmed.address::<[Value<'h>; 2]>().write(halves);
            Header::of(trimmed).mark();
            trimmed
        };
        self.pending.push(trimmed);
        Some(trimmed)
    }
}
