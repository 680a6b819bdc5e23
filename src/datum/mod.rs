//! Text to data, and back.

pub mod printer;
pub mod reader;
