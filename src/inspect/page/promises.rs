//! Lets the page treat a promise as the thunk or the value in it.

use crate::heap::{Stage, Value};

/// A promise can lead to itself, so no more than this many are looked through.
const MOST_LINKS: usize = 64;

/// What is inside a promise, or the value itself if it is none. This changes no promise.
pub fn opened(value: Value<'_>) -> Value<'_> {
    let mut inside = value;
    for _ in 0..MOST_LINKS {
        let Some(promise) = inside.computed().and_then(Value::as_promise) else { return inside };
        inside = promise.contents();
        // A promise for a promise is not the same as that promise.
        if matches!(promise.stage(), Stage::Kept | Stage::Delayed) {
            return inside;
        }
    }
    value
}
