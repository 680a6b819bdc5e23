//! [`Value`] and the collected objects. The only user of `gc`.
//!
//! Each interpreter owns a [`Memory`]. Values exist only inside [`Memory::with`], whose [`Heap`]
//! gives them a lifetime of their own, and nothing is collected in there. So the compiler proves that
//! no loose value lives through a collection or gets into another heap. What must survive goes into
//! a [`Root`] or a [`Parked`] control stack first.

#![allow(unsafe_code)]
// Parts of code and of frames serve only the compiler to machine code.
#![cfg_attr(not(native), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
mod allocator;
mod closure;
mod code;
mod collector;
mod control;

mod equality;
mod extents;
mod identity;
mod kinds;
#[cfg(native)]
pub mod layout;
#[cfg(native)]
mod loan;
mod memory;
mod object;
mod pair;
mod promise;
mod record;
mod region;
mod root;
mod slot;
mod stack;
mod survey;
mod symbol;
#[cfg(test)]
mod tests;
mod text;
mod thunk;
mod value;
mod wide;

#[cfg(feature = "cli")]
pub use allocator::Allocator;
pub use closure::Closure;
pub use code::certainty::Certainty;
pub use code::global::Global;
pub use code::operation::Operation;
pub use code::point::{Entry, Point, Source, Waiting};
pub use code::shortcut::{Shortcut, Simple};
pub use code::{
    Call, Code, Half, Lambda, Node, NodeKind, Operand, Passing, Piling, Place, Selection, Shape,
    Signature, slot_bit, slot_bits,
};
#[cfg(native)]
pub use collector::MOST_UNCHECKED_BYTES;
pub use collector::Scope;
pub use control::{Control, Frame, ResultUse, Run, Segment, Task};

pub use equality::{Search, Stop};
pub use extents::Extents;
pub use identity::{Identity, IdentityMap};
pub use kinds::Kinds;
#[cfg(native)]
pub use loan::{Loan, MOST_SAVED};
pub use memory::{Heap, Memory};
pub use object::{Builtin, Bytes, Cell, Native, Ref};
pub use pair::Pair;
pub use promise::{Promise, Stage};
pub use record::{Record, RecordKind};
pub use region::{Lifespan, Region};
pub use root::{Parked, Root};
pub use slot::Slot;
pub use stack::Stack;
pub use survey::{Marks, Moment};
pub use symbol::Symbol;
pub use text::{Characters, Text};
pub use thunk::{State, Thunk, Unforced};
pub use value::{Value, View};

/// Runs `work` in a heap of its own.
#[cfg(test)]
pub fn scratch<T>(work: impl for<'h> FnOnce(Heap<'h>) -> T) -> T {
    Memory::new(usize::MAX, false).with(work)
}
