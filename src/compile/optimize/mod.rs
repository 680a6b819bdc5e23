//! The analyses that exist only for speed and space. No program can tell whether they ran.
//! `--no-shortcuts` uses them only to clear a large pile of thunks: see `eval/regions.rs`.

pub mod effects;
pub mod facts;
pub mod in_place;
pub mod results;
pub mod selections;
pub mod simple;
pub mod strictness;
