//! Vectors, and the other objects that are a fixed number of slots.

use std::ops::Deref;

use super::collector::Visitor;
use super::object::{Kind, Object, Tagged};
use super::value::OBJECT;
use super::{Heap, Slot, Value};

/// The most slots that lie inside an object. A record with more is born old.
pub(super) const INLINE_SLOTS: usize = 16;

/// The words in front of a record's own slots.
const HEAD_WORDS: usize = size_of::<Tagged<Record>>() / size_of::<u64>();

/// What a [`Record`] stands for, and so what its slots mean.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum RecordKind {
    Vector,
    /// Made by `define-record-type`: its name, then a vector of its field names. A Racket structure's
    /// also says whether it is transparent, and has its parent or `#f`.
    Type,
    /// Its type, then its fields, which may be thunks.
    Instance,
    /// Its [`Stage`](super::Stage), then its contents.
    Promise,
    /// Its value outside any `parameterize`, then its converter or `#f`.
    Parameter,
    /// The results of `values`, unless there is just one.
    Values,
    /// An error object: its message, its irritants, and its kind as a symbol.
    Condition,
    /// What the top-level names of a program or a library mean. The slots are the expander's.
    Environment,
    /// An identifier that a macro renamed. The slots are the expander's.
    Alias,
}

/// A fixed number of slots.
pub struct Record<'h> {
    pub kind: RecordKind,
    pub slots: Slots<'h>,
}

/// A few slots follow their record directly. More have a block of their own.
pub struct Slots<'h> {
    pub(super) start: *const Slot<'h>,
    pub(super) count: usize,
}

impl<'h> Deref for Slots<'h> {
    type Target = [Slot<'h>];

    #[inline(always)]
    fn deref(&self) -> &[Slot<'h>] {
        // SAFETY: the slots live as long as their record, and a move points `start` at the new ones.
        unsafe { std::slice::from_raw_parts(self.start, self.count) }
    }
}

impl Drop for Slots<'_> {
    fn drop(&mut self) {
        if self.count > INLINE_SLOTS {
            let block = std::ptr::slice_from_raw_parts_mut(self.start.cast_mut(), self.count);
            // SAFETY: `Heap::record` made this block as a box.
            drop(unsafe { Box::from_raw(block) });
        }
    }
}

impl Record<'_> {
    /// The size of a young record.
    pub(super) fn words(&self) -> usize {
        HEAD_WORDS + self.slots.count
    }

    /// Points a record at the slots that follow it.
    ///
    /// # Safety
    /// `record` has just been made or moved, with its slots, and nothing refers into it.
    pub(super) unsafe fn find_slots(record: Value<'_>) {
        let start = record.address::<u64>();
        // SAFETY: the caller's promise.
        unsafe {
            (*start.cast::<Tagged<Record>>()).content.slots.start = start.add(HEAD_WORDS).cast()
        }
    }
}

impl<'h> Value<'h> {
    /// The fields of an instance, if `wanted` is its type or an ancestor of that.
    #[inline(always)]
    pub fn fields_as(self, wanted: Self) -> Option<&'h [Slot<'h>]> {
        let (its_type, fields) = self.as_record(RecordKind::Instance)?.slots.split_first()?;
        let mut ancestor = its_type.get();
        while ancestor != wanted {
            let parent = ancestor.as_record(RecordKind::Type)?.slots.get(3)?.get();
            ancestor = Some(parent).filter(|parent| parent.is_true())?;
        }
        Some(fields)
    }

    /// An instance whose fields `equal?` and Racket's printing look at.
    pub fn as_transparent(self) -> Option<&'h Record<'h>> {
        let instance = self.as_record(RecordKind::Instance)?;
        let its_type = instance.slots.first()?.get().as_record(RecordKind::Type)?;
        its_type.slots.get(2)?.get().is_true().then_some(instance)
    }
}

impl<'h> Heap<'h> {
    pub fn record(self, kind: RecordKind, slots: impl IntoIterator<Item = Value<'h>>) -> Value<'h> {
        let mut slots = slots.into_iter().peekable();
        let (mut first, mut count) = ([Value::NIL; INLINE_SLOTS], 0);
        for value in slots.by_ref().take(INLINE_SLOTS) {
            first[count] = value;
            count += 1;
        }
        if count == INLINE_SLOTS && slots.peek().is_some() {
            let block: Box<[_]> = first.into_iter().chain(slots).map(Slot::new).collect();
            let slots = Slots { count: block.len(), start: Box::into_raw(block).cast() };
            return self.object(Record { kind, slots }).into();
        }
        let content = Record { kind, slots: Slots { start: std::ptr::null(), count } };
        // SAFETY: the head and the slots fill the room, and then the head is pointed at them.
        unsafe {
            let record = self.allocate(OBJECT, HEAD_WORDS + count);
            record.address::<Tagged<Record>>().write(Tagged { kind: Kind::Record, content });
            let inline = record.address::<Value>().add(HEAD_WORDS);
            inline.copy_from_nonoverlapping(first.as_ptr(), count);
            Record::find_slots(record);
            record
        }
    }

    pub fn vector(self, elements: impl IntoIterator<Item = Value<'h>>) -> Value<'h> {
        self.record(RecordKind::Vector, elements)
    }
}

impl<'h> Object<'h> for Record<'h> {
    const KIND: Kind = Kind::Record;
    type Stored = Record<'static>;

    fn trace(&mut self, visitor: &mut impl Visitor<'h>) {
        let Self { kind: _, slots } = self;
        visitor.slots(slots);
    }

    fn owned_bytes(&self) -> usize {
        if self.slots.count > INLINE_SLOTS { size_of_val(&*self.slots) } else { 0 }
    }
}
