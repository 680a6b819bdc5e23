//! Special forms, derived forms and macros, down to a small core language.

mod alias;
mod build;
mod circular;
pub mod core;
mod datum;
mod expander;
mod forms;
mod namespace;
mod rules;
mod scope;
#[cfg(test)]
mod tests;
mod unparse;

pub use expander::{Expander, Expansion};
pub use forms::{FAMILIES, FEATURES};
pub use namespace::{NamespaceId, Namespaces, Origin};
pub use unparse::core_to_datum;

/// Runs `work` with enough native stack for one more level of code. The nesting limit bounds how
/// many levels there can be.
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 2 << 20, work)
}
