//! Text to data, and back.

pub mod picture;
pub mod printer;
pub mod reader;
