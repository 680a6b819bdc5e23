//! Text to data with spans.

pub mod completeness;
pub mod lexer;
mod names;
mod parser;
mod quoted;
mod token;

pub use parser::Reader;
