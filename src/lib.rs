//! A lazy Scheme: the normal-order evaluator of SICP 4.2.

mod analyze;
mod compile;
mod fault;
mod heap;
mod library;
mod meter;
mod number;
mod options;
mod port;
mod primitives;
mod printer;
mod reader;
mod runtime;
mod source;
mod syntax;
