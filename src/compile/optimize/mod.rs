//! The passes that exist only for speed and space. They evaluate nothing, and no program can tell
//! whether they ran.

pub mod facts;
pub mod selections;
pub mod simple;
