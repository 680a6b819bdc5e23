//! The interface for programs that embed leval. What is public here is promised for good.

mod builder;
mod convert;
mod elements;
mod error;
mod function;
mod interpreter;
mod value;
mod writer;

pub use crate::fault::ErrorKind;
pub use builder::Builder;
pub use convert::{FromValue, Symbol, Vector};
pub use elements::Elements;
pub use error::{Error, Location};
pub use function::Caller;
pub use interpreter::{Interpreter, Interrupter};
pub use value::Value;
