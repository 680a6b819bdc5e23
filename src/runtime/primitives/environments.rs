//! The environments that `eval` takes, and the features that `cond-expand` knows.

use crate::compile::expand::FEATURES;
use crate::compile::{Namespace, Visibility};
use crate::runtime::Primitive;
use crate::runtime::effects::{CALCULATES, USES_WORLD};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain(
        "(features)",
        "The list of the features that cond-expand accepts.",
        CALCULATES,
        |c| c.new_list(FEATURES.iter().map(|feature| c.heap.symbol(feature).into())),
    ),
    Primitive::plain(
        "(%new-environment)",
        "An environment that has only import.",
        USES_WORLD,
        |c| Ok(Namespace::new(c.heap, Visibility::ImportOnly).into()),
    ),
];
