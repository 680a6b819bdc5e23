//! The analyses that exist only for speed. No program can tell whether they ran, and
//! `--no-shortcuts` skips them.

pub mod effects;
pub mod facts;
pub mod in_place;
pub mod results;
pub mod selections;
pub mod simple;
pub mod strictness;
