//! Finds the thunks that have piled up: those that wait in long chains, each holding the one before.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::heap::{Control, Heap, Marks, Thunk, Value};

/// A chain is long from this many waiting thunks on. Their number must fit a mark.
const LONG_CHAIN: u8 = 200;
/// An operand is part of the pile if this many of its thunks hold a long chain.
const MANY_THUNKS: usize = 32;

pub struct Pile<'h> {
    /// Every waiting thunk of those operands, each after all that it holds.
    pub thunks: Vec<Thunk<'h>>,
    pub operands: FxHashSet<Value<'h>>,
}

impl<'h> Pile<'h> {
    /// With `is_thorough`, for tests, any thunk that waits is a pile.
    pub fn find(heap: Heap<'h>, control: &Control<'h>, is_thorough: bool) -> Self {
        let (mut thunks, mut counts) = (Vec::new(), FxHashMap::<Value<'h>, usize>::default());
        // An object's mark is one more than the length of the longest chain that starts from it.
        let mut marks = Marks::default();
        let starts = heap.starting_points(control).into_iter();
        let mut path: Vec<_> = starts.map(|start| (start, false)).collect();
        while let Some((object, is_leaving)) = path.pop() {
            if is_leaving {
                let mut mark = 1;
                for_each_holder(object, |part| mark = mark.max(*marks.of(part)));
                if let Some(thunk) = object.as_thunk()
                    && let Some((operand, _)) = thunk.delayed()
                {
                    mark = mark.saturating_add(1);
                    thunks.push(thunk);
                    if mark > LONG_CHAIN || is_thorough {
                        *counts.entry(operand.into()).or_default() += 1;
                    }
                }
                *marks.of(object) = mark;
            } else if *marks.of(object) == 0 {
                *marks.of(object) = 1;
                path.push((object, true));
                for_each_holder(object, |part| path.push((part, false)));
            }
        }
        counts.retain(|_, count| *count >= MANY_THUNKS || is_thorough);
        let operands: FxHashSet<_> = counts.into_keys().collect();
        thunks.retain(|thunk| thunk.operand().is_some_and(|it| operands.contains(&it.into())));
        Self { thunks, operands }
    }
}

/// Visits the parts of `object` that could hold a thunk.
#[inline]
fn for_each_holder<'h>(object: Value<'h>, mut visit: impl FnMut(Value<'h>)) {
    object.for_each_part(|part| {
        if !part.is_plain_datum() {
            visit(part);
        }
    });
}
