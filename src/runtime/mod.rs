//! The state of one interpreter that outlasts an evaluation, and how primitives reach it.

mod context;
mod primitive;
mod system;

pub use context::Context;
pub use primitive::{Answer, Arity, Behaviour, Host, Plain, Primitive, Step, Stepper, Transfer};
pub use system::{Input, Output, Shared, System};

use crate::meter::Meter;
use crate::options::Options;
use crate::source::SourceMap;

pub struct Runtime {
    pub options: Options,
    pub meter: Meter,
    pub sources: SourceMap,
    pub system: System,
}
