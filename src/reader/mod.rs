//! Text to data with spans.

pub mod completeness;
pub mod lexer;
mod names;
mod quoted;
mod token;
