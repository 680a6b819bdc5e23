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
