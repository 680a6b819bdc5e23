//! Where things lie in objects and frames, for compiled code. An offset counts from the value, tag
//! and all, unless it says otherwise.

use std::mem::offset_of;

use super::object::{Kind, Tagged};
use super::record::{INLINE_SLOTS, Slots};
use super::{
    Entry, Frame, Global, Heap, Lambda, Operand, Point, Record, Ref, Slot, Stage, Value, thunk,
    value,
};

pub const WORD: i64 = 8;
pub const TAG_MASK: i64 = value::TAG_MASK as i64;
pub const FIXNUM_SHIFT: i64 = 3;
pub const THUNK: i64 = value::THUNK as i64;
/// A pair that knows its place has this tag plus one.
pub const PAIR: i64 = value::PAIR as i64;
pub const CLOSURE: i64 = value::CLOSURE as i64;
/// The highest tag of a pointer, as [`THUNK`] is the lowest.
pub const OBJECT: i64 = value::OBJECT as i64;
pub const FLOAT: i64 = value::FLOAT as i64;
pub const FLOAT_BIAS: i64 = value::FLOAT_BIAS as i64;
pub const FLOAT_ROTATION: i64 = 5;
/// The low byte of a character, whose code lies above.
pub const CHARACTER: i64 = value::CHARACTER as i64;

/// The most captures or fields that lie in an object itself.
pub const MOST_SLOTS: usize = INLINE_SLOTS;

// The head of a thunk is the address of its operand, with these.
pub const STATE_MASK: i64 = thunk::STATE_MASK as i64;
pub const OPERAND_MASK: i64 = thunk::OPERAND_MASK as i64;
pub const BY_NAME: i64 = thunk::BY_NAME as i64;
pub const STARTED: i64 = thunk::STARTED as i64;
pub const FORCED: i64 = thunk::FORCED as i64;
pub const PINNED: i64 = thunk::PINNED as i64;

// What the first word of an object says. The two kinds of number come before all others.
pub const LAST_NUMBER_KIND: i64 = Kind::Wide as i64;
pub const TEXT_KIND: i64 = Kind::Text as i64;
pub const RECORD_KIND: i64 = Kind::Record as i64;
pub const CELL_KIND: i64 = Kind::Cell as i64;
pub const SYMBOL_KIND: i64 = Kind::Symbol as i64;
pub const BUILTIN_KIND: i64 = Kind::Builtin as i64;

const CONTENT: usize = offset_of!(Tagged<u64>, content);
pub const CELL_VALUE: i64 = CONTENT as i64 - OBJECT;

// These count from the start of a record. Its own slots follow its head.
pub const RECORD_HEAD: i64 = size_of::<Tagged<Record>>() as i64;
/// One byte.
pub const RECORD_SORT: i64 = (CONTENT + offset_of!(Record, kind)) as i64;
pub const RECORD_START: i64 =
    (CONTENT + offset_of!(Record, slots) + offset_of!(Slots, start)) as i64;
pub const RECORD_COUNT: i64 =
    (CONTENT + offset_of!(Record, slots) + offset_of!(Slots, count)) as i64;
/// A record type with no more slots than this has no parent.
pub const SLOTS_WITHOUT_PARENT: i64 = 3;

// These count from the address of the code's object.
pub const LAMBDA_ENTRY: i64 =
    (CONTENT + offset_of!(Lambda, entry) + offset_of!(Entry, offset)) as i64;
pub const LAMBDA_SIGNATURE: i64 = (CONTENT + offset_of!(Lambda, signature)) as i64;
pub const OPERAND_ENTRY: i64 =
    (CONTENT + offset_of!(Operand, entry) + offset_of!(Entry, offset)) as i64;
pub const POINT_ENTRY: i64 = (CONTENT + offset_of!(Point, offset)) as i64;
pub const GLOBAL_VALUE: i64 = (CONTENT + offset_of!(Global, value)) as i64;
/// One byte, which is 0 for no operation.
pub const GLOBAL_OPERATION: i64 = (CONTENT + offset_of!(Global, operation)) as i64;

pub const FRAME_BYTES: i64 = size_of::<Frame>() as i64;
// A task's first byte tells it from others, by the order in which they are declared. With the next
// three bytes 0, an update is one that no continuation shares.
pub const COMPILED_TASK: i64 = 0;
pub const UPDATE_TASK: i64 = 1;
pub const LIBRARY_TASK: i64 = 2;
pub(super) const FINISH_TASK: u8 = 3;
/// What the update frame of a [`Loan::ceiling`](super::Loan::ceiling) passes for.
pub const CEILING_TASK: i64 = 0xff;
pub const TRANSIENT: i64 = super::Lifespan::Transient as i64;
/// Four bytes: the number of a compiled frame's point.
pub const FRAME_NUMBER: i64 = 4;
/// The point, the thunk or the site.
pub const FRAME_SUBJECT: i64 = 8;
/// Four bytes each.
pub const FRAME_BASE: i64 = offset_of!(Frame, base) as i64;
pub const FRAME_TOP: i64 = offset_of!(Frame, top) as i64;

pub fn address_of<T>(code: Ref<'_, T>) -> i64 {
    code.address() as i64
}

pub fn stage_value<'h>(stage: Stage) -> Value<'h> {
    super::promise::code(stage)
}

/// How compiled code gets at a value that it was compiled with.
#[derive(Clone, Copy)]
pub enum Literal<'h> {
    Bits(i64),
    /// It may move, so it is read from this cell, which does not.
    InCell(Value<'h>),
}

impl<'h> Literal<'h> {
    /// Whoever compiles with it must keep `value` or the cell alive.
    pub fn of(heap: Heap<'h>, value: Value<'h>) -> Self {
        if value.is_thunk() || heap.0.nursery.is_young(value) {
            return Self::InCell(heap.object(super::Cell(Slot::new(value))).into());
        }
        Self::Bits(value.bits() as i64)
    }
}

/// The bits of a value that never moves.
pub fn bits_of(value: Value<'_>) -> i64 {
    value.bits() as i64
}
