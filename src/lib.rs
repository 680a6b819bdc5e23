//! A lazy Scheme: the normal-order evaluator of SICP 4.2.

mod analyze;
#[cfg(feature = "cli")]
mod cli;
mod compile;
mod eval;
mod fault;
mod heap;
#[cfg(feature = "cli")]
mod help;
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

/// The binary's entry point. It is no part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command_line;
