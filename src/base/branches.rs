//! Ways to keep a branch a plain jump, at no cost. The processor guesses the way of a jump and runs
//! ahead. The compiler would rather merge tests, or use a table or a conditional move.

use std::hint::cold_path;
use std::sync::atomic::{Ordering, compiler_fence};

/// The branch that this lies in stays a place to jump to.
#[inline(always)]
pub fn keep_apart() {
    compiler_fence(Ordering::SeqCst);
}

/// Gives `test`, which is seldom true, and keeps it from being merged with the next one.
#[inline(always)]
pub fn is_rare(test: bool) -> bool {
    if test {
        cold_path();
        return true;
    }
    keep_apart();
    false
}
