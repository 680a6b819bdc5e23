//! [`Value`] and the collected objects. The only user of `gc`, and the only `unsafe`.
//!
//! Each object is a `gc` box, but values carry no root counts. Collection is held off instead: a
//! [`Value`] borrows from a [`Pause`], and collecting needs that pause mutably, so the compiler
//! proves that no loose value lives through a collection. What must survive goes into a [`Root`]
//! or a [`Parked`] control stack first.

#![allow(unsafe_code)]

#[cfg(feature = "cli")]
mod allocator;
mod closure;
mod code;
mod collector;
mod control;
mod object;
mod pair;
mod root;
mod symbol;
mod thunk;
mod value;

#[cfg(feature = "cli")]
pub use allocator::Allocator;
pub use closure::Closure;
pub(crate) use code::global::for_each_operation;
pub use code::global::{Global, Operation};
pub use code::shortcut::{Attempt, Outcome, Run, Shortcut, Simple};
pub use code::{
    Call, Code, FirstForced, Half, Lambda, Node, NodeKind, Operand, Passing, Place, Shape, Use,
    slot_bit, slot_bits,
};
pub use collector::pacing::next_collection;
pub use collector::{Heap, Pause, usage};
pub use control::{Control, Frame, Segment, Task};
pub use object::{Bytes, Cell, Native, Record, RecordKind, Ref, Slot, Text};
pub use pair::Pair;
pub use root::{Parked, Root};
pub use symbol::Symbol;
pub use thunk::{State, Thunk};
pub use value::{PrimitiveId, Value, View};
