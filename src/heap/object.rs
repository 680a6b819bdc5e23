//! The objects that share one tag and say their kind in their first byte: strings, vectors, big
//! numbers, code and the rest. Pairs, thunks and closures have tags of their own.

use std::any::Any;
use std::cell::RefCell;
use std::ops::Deref;

use super::collector::mark::Marker;
use super::collector::{account, allocate};
use super::value::OBJECT;
use super::{Heap, Value};
use crate::base::number::Number;

/// A place inside an object that holds a value. Only `heap` can make one, so every slot is found
/// by marking, and a borrow of one lasts no longer than the pause that it came from.
#[repr(transparent)]
pub struct Slot(std::cell::Cell<u64>);

impl Slot {
    #[inline(always)]
    pub(super) fn new(value: Value<'_>) -> Self {
        Self(value.bits().into())
    }

    #[inline(always)]
    pub fn get(&self) -> Value<'_> {
        // SAFETY: the slot is part of a live object, so the last collection marked what it held,
        // and whatever was stored since was a live value.
        unsafe { Value::from_bits(self.0.get()) }
    }

    #[inline(always)]
    pub fn set(&self, value: Value<'_>) {
        self.0.set(value.bits());
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum Kind {
    Number,
    Text,
    Bytes,
    Record,
    Cell,
    Foreign,
    Global,
    Node,
    Lambda,
    Operand,
    Segment,
}

/// A type that lives behind the object tag. No two share a kind, and `trace` reaches every value
/// inside. Other modules cannot name this trait, so they cannot break either rule.
pub trait Object<'h>: 'h {
    const KIND: Kind;
    /// The same type with `'static` for its lifetime, as `gc` demands.
    type Stored: 'static;

    fn trace(&self, _marker: &mut Marker) {}

    /// Memory that the object owns outside its box.
    fn owned_bytes(&self) -> usize {
        0
    }
}

#[repr(C, align(8))]
struct Tagged<T> {
    kind: Kind,
    content: T,
}

/// A reference to a collected object. `==` is identity.
pub struct Ref<'h, T>(&'h Tagged<T>);

impl<'h, T> Ref<'h, T> {
    #[inline(always)]
    pub fn get(self) -> &'h T {
        &self.0.content
    }

    pub(super) fn address(self) -> usize {
        std::ptr::from_ref(self.0).expose_provenance()
    }

    /// # Safety
    /// `address` is that of a `Ref` to a `T`, which is still alive.
    #[inline(always)]
    pub(super) unsafe fn from_address(address: usize) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { &*std::ptr::with_exposed_provenance(address) })
    }
}

impl<T> Clone for Ref<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Ref<'_, T> {}

impl<T> PartialEq for Ref<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl<T> Deref for Ref<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        self.get()
    }
}

impl<'h, T> From<Ref<'h, T>> for Value<'h> {
    #[inline(always)]
    fn from(object: Ref<'h, T>) -> Self {
        // SAFETY: a `Ref` is only ever made for a live tagged object.
        unsafe { Value::from_address(object.0, OBJECT) }
    }
}

impl<'h> Value<'h> {
    #[inline(always)]
    pub(super) fn kind(self) -> Option<Kind> {
        // SAFETY: the tag says that this is a `Tagged`, which starts with its kind.
        self.untag::<Kind>(OBJECT).map(|kind| unsafe { *kind })
    }

    #[inline(always)]
    pub fn downcast<T: Object<'h>>(self) -> Option<Ref<'h, T>> {
        // SAFETY: each kind belongs to one type, and the value is alive for `'h`.
        (self.kind()? == T::KIND).then(|| Ref(unsafe { &*self.address() }))
    }
}

/// A string. Characters are stored whole, so that indexing takes constant time.
pub struct Text(pub RefCell<Box<[char]>>);

impl Text {
    pub fn string(&self) -> String {
        self.0.borrow().iter().collect()
    }
}

/// A bytevector.
pub struct Bytes(pub RefCell<Box<[u8]>>);

/// A variable that is assigned, shared by the closures and thunks that capture it.
pub struct Cell(pub Slot);

impl Cell {
    #[inline(always)]
    pub fn contents(cell: Value<'_>) -> Value<'_> {
        cell.downcast::<Self>().map_or(Value::UNASSIGNED, |cell| cell.get().0.get())
    }
}

/// What a [`Record`] stands for, and so what its slots mean.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum RecordKind {
    Vector,
    /// Made by `define-record-type`: its name, then a vector of its field names.
    Type,
    /// Its type, then its fields, which may be thunks.
    Instance,
    /// One slot, whose meaning is the library's.
    Promise,
    /// Its value outside any `parameterize`, then its converter or `#f`.
    Parameter,
    /// The results of `values`, unless there is just one.
    Values,
    /// An error object: its message, its irritants, and its kind as a symbol.
    Condition,
    /// The number of a namespace.
    Environment,
    /// An identifier that a macro renamed. The slots are the expander's.
    Alias,
}

/// A fixed number of slots.
pub struct Record {
    pub kind: RecordKind,
    pub slots: Box<[Slot]>,
}

/// Rust data that a program can hold, such as a port.
pub trait Native: Any {
    /// What the printer calls it.
    fn description(&self) -> &'static str;

    /// Memory that it owns, which counts towards the limit.
    fn owned_bytes(&self) -> usize;
}

pub struct Foreign(pub(super) Box<dyn Native>);

impl<'h> Heap<'h> {
    /// Moves `content` to the heap.
    pub fn object<T: Object<'h>>(self, content: T) -> Ref<'h, T> {
        const { assert!(size_of::<T>() == size_of::<T::Stored>()) };
        account(content.owned_bytes());
        let content = std::mem::ManuallyDrop::new(content);
        // SAFETY: the types differ only in lifetime. The values inside stay alive as long as the
        // object does, because marking traces them, and no `Drop` of an object reads one.
        let content: T::Stored = unsafe { std::mem::transmute_copy(&*content) };
        let object = allocate(Tagged { kind: T::KIND, content });
        // SAFETY: it was just made, and nothing is collected during `'h`.
        Ref(unsafe { &*object.cast() })
    }

    pub fn text(self, text: &str) -> Value<'h> {
        self.characters(text.chars().collect())
    }

    pub fn characters(self, characters: Box<[char]>) -> Value<'h> {
        self.object(Text(characters.into())).into()
    }

    pub fn bytes(self, bytes: Box<[u8]>) -> Value<'h> {
        self.object(Bytes(bytes.into())).into()
    }

    pub fn cell(self, value: Value<'h>) -> Value<'h> {
        self.object(Cell(Slot::new(value))).into()
    }

    pub fn record(self, kind: RecordKind, slots: impl IntoIterator<Item = Value<'h>>) -> Value<'h> {
        let slots = slots.into_iter().map(Slot::new).collect();
        self.object(Record { kind, slots }).into()
    }

    pub fn vector(self, elements: impl IntoIterator<Item = Value<'h>>) -> Value<'h> {
        self.record(RecordKind::Vector, elements)
    }

    pub fn native(self, native: impl Native) -> Value<'h> {
        self.object(Foreign(Box::new(native))).into()
    }
}

impl Object<'_> for Number {
    const KIND: Kind = Kind::Number;
    type Stored = Self;

    fn owned_bytes(&self) -> usize {
        self.bytes()
    }
}

impl Object<'_> for Text {
    const KIND: Kind = Kind::Text;
    type Stored = Self;

    fn owned_bytes(&self) -> usize {
        size_of_val(&**self.0.borrow())
    }
}

impl Object<'_> for Bytes {
    const KIND: Kind = Kind::Bytes;
    type Stored = Self;

    fn owned_bytes(&self) -> usize {
        self.0.borrow().len()
    }
}

impl Object<'_> for Cell {
    const KIND: Kind = Kind::Cell;
    type Stored = Self;

    fn trace(&self, marker: &mut Marker) {
        marker.slot(&self.0);
    }
}

impl Object<'_> for Record {
    const KIND: Kind = Kind::Record;
    type Stored = Self;

    fn trace(&self, marker: &mut Marker) {
        marker.slots(&self.slots);
    }

    fn owned_bytes(&self) -> usize {
        size_of_val(&*self.slots)
    }
}

impl Object<'_> for Foreign {
    const KIND: Kind = Kind::Foreign;
    type Stored = Self;

    fn owned_bytes(&self) -> usize {
        self.0.owned_bytes()
    }
}
