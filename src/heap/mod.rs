//! [`Value`] and the collected objects. The only user of `gc`, and the only `unsafe`.
//!
//! Each interpreter owns a [`Memory`]. Values exist only inside [`Memory::with`], whose [`Heap`]
//! gives them a lifetime of their own, and nothing is collected in there. So the compiler proves that
//! no loose value lives through a collection or gets into another heap. What must survive goes into
//! a [`Root`] or a [`Parked`] control stack first.

#![allow(unsafe_code)]

#[cfg(feature = "cli")]
mod allocator;
mod closure;
mod code;
mod collector;
mod control;
mod cursor;
mod equality;
mod extents;
mod identity;
mod kinds;
mod memory;
mod object;
mod pair;
mod promise;
mod record;
mod region;
mod root;
mod slot;
mod stack;
mod symbol;
#[cfg(test)]
mod tests;
mod thunk;
mod value;
mod wide;

#[cfg(feature = "cli")]
pub use allocator::Allocator;
pub use closure::{Closure, MOST_QUICK_CAPTURES};
pub use code::global::Global;
pub use code::operation::Operation;
pub(crate) use code::operation::for_each_operation;
pub use code::shortcut::{
    Application, Apply, Attempt, Choice, Outcome, Run, Shortcut, Simple, Weight,
};
pub use code::{
    Call, Callee, Code, FirstForced, FixedArity, Half, Lambda, Node, NodeKind, Operand, Passing,
    Place, Selection, Shape, Use, slot_bit, slot_bits,
};
pub use collector::Scope;
pub use control::{Control, Frame, ResultUse, Segment, Task};
pub use cursor::Cursor;
pub use equality::{Search, Stop};
pub use extents::Extents;
pub use identity::{Identity, IdentityMap};
pub use kinds::Kinds;
pub use memory::{Heap, Memory};
pub use object::{Builtin, Bytes, Cell, Native, Ref, Text};
pub use pair::Pair;
pub use promise::{Promise, Stage};
pub use record::{Record, RecordKind};
pub use region::{Lifespan, Region};
pub use root::{Parked, Root};
pub use slot::Slot;
pub use stack::Stack;
pub use symbol::Symbol;
pub use thunk::{State, Thunk};
pub use value::{Value, View};

/// Runs `work` in a heap of its own.
#[cfg(test)]
pub fn scratch<T>(work: impl for<'h> FnOnce(Heap<'h>) -> T) -> T {
    Memory::new(usize::MAX, false).with(work)
}
