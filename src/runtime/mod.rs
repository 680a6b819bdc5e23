//! The state of one interpreter that outlasts an evaluation, and how primitives reach it.

mod context;
mod primitive;

pub use context::Context;
pub use primitive::{Answer, Arity, Behaviour, Host, Plain, Primitive, Step, Stepper, Transfer};

use crate::meter::Meter;
use crate::options::Options;
use crate::source::SourceMap;

pub struct Runtime {
    pub options: Options,
    pub meter: Meter,
    pub sources: SourceMap,
}
