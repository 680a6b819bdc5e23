//! A lazy Scheme: the normal-order evaluator of SICP 4.2.

pub mod number;
pub mod port;
pub mod reader;
pub mod source;
