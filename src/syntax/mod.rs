//! Special forms, derived forms and macros, down to a small core language.

pub mod core;
