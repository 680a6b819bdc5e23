//! Text to data with spans.

pub mod completeness;
pub mod lexer;
mod names;
mod parser;
mod program;
mod quoted;
mod token;

pub use parser::Reader;
