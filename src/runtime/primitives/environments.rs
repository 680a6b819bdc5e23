//! The environments that `eval` takes, and the features that `cond-expand` knows.

use crate::compile::NamespaceId;
use crate::compile::expand::FEATURES;
use crate::heap::{Heap, RecordKind, Symbol, Value};
use crate::runtime::Primitive;

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain("(features)", "The list of the features that cond-expand accepts.", |c| {
        c.new_list(FEATURES.iter().map(|feature| Symbol::new(feature).into()))
    }),
    Primitive::plain("(%new-environment)", "An environment that has only import.", |c| {
        Ok(environment(c.heap, c.runtime.compiler.empty_namespace()))
    }),
];

pub fn environment(heap: Heap<'_>, namespace: NamespaceId) -> Value<'_> {
    heap.record(RecordKind::Environment, [u32::from(namespace).into()])
}
