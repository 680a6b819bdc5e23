//! What knows nothing of Scheme values.

pub mod clock;
pub mod interruptible;
pub mod memory_room;
pub mod native_stack;
pub mod number;
pub mod port;
pub mod source;
pub mod stop_check;
pub mod tally;
