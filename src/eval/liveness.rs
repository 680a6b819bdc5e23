//! Clears the variables that no waiting frame will read again, so that they keep nothing alive.
//! Doing this just before a collection or a capture costs the evaluator nothing in between.

use crate::heap::{Control, Frame, Value};

/// Clears the activations of the frames from `floor` up. The current activation must be in a frame
/// of its own, or be one that no frame shares.
pub fn clear_dead_variables(control: &mut Control<'_>, floor: usize) {
    let Control { frames, values, .. } = control;
    // A frame under the floor counts only if it shares an activation with one above.
    let shared_base = frames.get(floor).map(|frame| frame.base);
    let shares = |frame: &&Frame<'_>| Some(frame.base) == shared_base && frame.top > frame.base;
    let lowest = floor - frames[..floor.min(frames.len())].iter().rev().take_while(shares).count();
    Frame::for_each_dead(&frames[lowest..], |place| values.set(place, Value::UNSPECIFIED));
}
