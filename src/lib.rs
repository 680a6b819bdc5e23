//! A lazy Scheme: the normal-order evaluator of SICP 4.2.
//!
#![doc = include_str!("../docs/embedding.md")]
// The engine has hooks that only the command calls. The default build still finds dead code.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod analyze;
mod api;
#[cfg(feature = "cli")]
mod cli;
mod compile;
mod eval;
mod fault;
mod heap;
#[cfg(feature = "cli")]
mod help;
mod in_place;
#[cfg(feature = "cli")]
mod inspect;
mod library;
mod location;
mod meter;
mod number;
mod options;
mod port;
mod primitives;
mod printer;
mod reader;
mod report;
mod runtime;
mod session;
mod source;
mod syntax;

pub use api::{
    Builder, Elements, Error, ErrorKind, FromValue, Interpreter, Interrupter, Location, Value,
};
pub use options::Strategy;

/// What the binary needs. It is no part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use {cli::run_command_line, heap::Allocator};
