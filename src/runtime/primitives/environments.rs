//! The environments that `eval` takes, and the features that `cond-expand` knows.

use crate::compile::expand::FEATURES;
use crate::compile::{Namespace, Visibility};
use crate::runtime::Primitive;

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain("(features)", "The list of the features that cond-expand accepts.", |c| {
        c.new_list(FEATURES.iter().map(|feature| c.heap.symbol(feature).into()))
    }),
    Primitive::plain("(%new-environment)", "An environment that has only import.", |c| {
        Ok(Namespace::new(c.heap, Visibility::ImportOnly).into())
    }),
];
