//! What knows nothing of Scheme values.

pub mod clock;
pub mod lookout;
pub mod memory_room;
pub mod native_stack;
pub mod number;
pub mod patience;
pub mod port;
pub mod source;
pub mod tally;
