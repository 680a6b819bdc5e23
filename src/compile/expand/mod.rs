//! Special forms, derived forms and macros, down to a small core language.

mod alias;
mod binding;
mod build;
pub mod core;
mod datum;
mod dialects;
mod expander;
mod forms;
mod mit;
mod namespace;
mod ownership;
mod rules;
mod scope;
mod table;
#[cfg(test)]
mod tests;
mod unparse;
mod warnings;

pub use binding::{Binding, Namespace, Origin, Visibility};
pub use datum::Syntax;
pub use expander::{Expander, Expansion};
pub use forms::{FAMILIES, FEATURES};
pub use namespace::{BuiltIns, Namespaces};
pub use unparse::core_to_datum;
