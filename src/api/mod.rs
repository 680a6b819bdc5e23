//! The interface for programs that embed leval. What is public here is promised for good.

mod builder;
mod convert;
mod elements;
mod error;
mod function;
mod interpreter;
mod value;

pub use builder::Builder;
pub use convert::FromValue;
pub use elements::Elements;
pub use error::{Error, ErrorKind, Location};
pub use interpreter::{Interpreter, Interrupter};
pub use value::Value;
