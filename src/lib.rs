//! A lazy Scheme: the normal-order evaluator of SICP 4.2.
//!
#![doc = include_str!("../docs/embedding.md")]
// The engine has hooks that only the command calls. The default build still finds dead code.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
mod base;
#[cfg(feature = "cli")]
mod cli;
mod compile;
#[cfg(feature = "tools")]
mod console;
mod datum;
mod dialect;
mod early;
mod eval;
mod exercise;
mod fault;
mod heap;
#[cfg(feature = "tools")]
mod inspect;
mod left_out;
mod limits;
#[cfg_attr(not(native), path = "native/absent.rs")]
mod native;
mod options;
#[cfg(feature = "playground")]
#[doc(hidden)]
pub mod playground;
mod runtime;
mod session;

pub use api::{
    Builder, Caller, Elements, Error, ErrorKind, FromValue, Interpreter, Interrupter, Location,
    Symbol, Value, Vector,
};
pub use options::Strategy;

/// What the binary needs. It is no part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use {cli::run_command_line, heap::Allocator};
