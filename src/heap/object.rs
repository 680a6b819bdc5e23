//! The objects that share one tag and say their kind in their first word: strings, vectors, big
//! numbers, code and the rest. Pairs, thunks and closures have tags of their own.

use std::any::Any;
use std::cell::RefCell;
use std::marker::PhantomData;
use std::ops::Deref;
use std::ptr::NonNull;

use super::collector::Visitor;
use super::memory::Brand;
use super::value::OBJECT;
use super::{Heap, Kinds, Operation, Slot, Symbol, Value};
use crate::base::number::Number;
use crate::base::source::Span;

/// A number or a string that owns more than this is born old.
const MOST_OWNED_WHEN_YOUNG: usize = 64 << 10;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u64)]
pub enum Kind {
    Number,
    Wide,
    Text,
    Bytes,
    Record,
    Cell,
    // The kinds from here on are born old, and so never move.
    Symbol,
    Builtin,
    Foreign,
    Global,
    Node,
    Lambda,
    Operand,
    Segment,
    Point,
}

/// Evaluates `$body` with `$T` standing for the type of a kind.
macro_rules! with_type {
    ($kind:expr, $T:ident<$h:lifetime> => $body:expr) => {
        with_type!(@cases $kind, $T, $body,
            Number: $crate::base::number::Number,
            Wide: $crate::heap::wide::WideHead,
            Text: $crate::heap::Text,
            Bytes: $crate::heap::Bytes,
            Record: $crate::heap::Record<$h>,
            Cell: $crate::heap::Cell<$h>,
            Symbol: $crate::heap::symbol::Name,
            Builtin: $crate::heap::Builtin<$h>,
            Foreign: $crate::heap::object::Foreign,
            Global: $crate::heap::Global<$h>,
            Node: $crate::heap::Node<$h>,
            Lambda: $crate::heap::Lambda<$h>,
            Operand: $crate::heap::Operand<$h>,
            Segment: $crate::heap::Segment<$h>,
            Point: $crate::heap::Point<$h>;
            $h)
    };
    (@cases $kind:expr, $T:ident, $body:expr, $($name:ident: $type:ty),*; $h:lifetime) => {
        match $kind {
            $($crate::heap::object::Kind::$name => {
                type $T<$h> = $type;
                $body
            })*
        }
    };
}
pub(super) use with_type;

/// A type that lives behind the object tag. No two share a kind, and `trace` reaches every value
/// inside. Other modules cannot name this trait, so they cannot break either rule.
pub trait Object<'h>: 'h {
    const KIND: Kind;
    /// The same type with `'static` for its lifetime, as `gc` demands.
    type Stored: 'static;

    /// Takes the struct apart with no `..`, so that the compiler asks about each new field.
    fn trace(&mut self, _visitor: &mut impl Visitor<'h>) {}

    /// Memory that the object owns outside itself.
    fn owned_bytes(&self) -> usize {
        0
    }
}

#[repr(C, align(8))]
pub(super) struct Tagged<T> {
    pub kind: Kind,
    pub content: T,
}

/// A reference to a collected object. `==` is identity.
///
/// It holds no Rust reference, because the collector reaches the object's header through it.
pub struct Ref<'h, T>(NonNull<Tagged<T>>, Brand<'h>);

impl<'h, T> Ref<'h, T> {
    #[inline(always)]
    pub fn get(self) -> &'h T {
        // SAFETY: the object is alive and stays put during `'h`.
        unsafe { &(*self.0.as_ptr()).content }
    }

    pub(super) fn address(self) -> usize {
        self.0.as_ptr().expose_provenance()
    }

    /// # Safety
    /// `address` is that of a `Ref` to a `T`, which is alive and stays put during `'h`.
    #[inline(always)]
    pub(super) unsafe fn from_address(address: usize) -> Self {
        // SAFETY: the caller's promise.
        Self(
            unsafe { NonNull::new_unchecked(std::ptr::with_exposed_provenance_mut(address)) },
            PhantomData,
        )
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
        self.0 == other.0
    }
}

impl<T> Deref for Ref<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: as in `get`.
        unsafe { &(*self.0.as_ptr()).content }
    }
}

impl<'h, T> From<Ref<'h, T>> for Value<'h> {
    #[inline(always)]
    fn from(object: Ref<'h, T>) -> Self {
        // SAFETY: a `Ref` is only ever made for a live tagged object.
        unsafe { Value::from_address(object.address(), OBJECT) }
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
        let address = self.untag::<Kind>(OBJECT)?;
        // SAFETY: each kind belongs to one type, and the value stays put during `'h`.
        unsafe { (*address == T::KIND).then(|| Ref::from_address(address.addr())) }
    }

    /// What lies behind the kind, for the collector.
    pub(super) fn content<T>(self) -> *mut T {
        self.address::<u8>().wrapping_add(std::mem::offset_of!(Tagged<T>, content)).cast()
    }
}

/// A bytevector.
pub struct Bytes(pub RefCell<Box<[u8]>>);

/// A variable that is assigned, shared by the closures and thunks that capture it.
pub struct Cell<'h>(pub(super) Slot<'h>);

impl<'h> Value<'h> {
    #[inline(always)]
    pub fn as_cell(self) -> Option<&'h Slot<'h>> {
        self.downcast::<Cell>().map(|cell| &cell.get().0)
    }
}

/// A primitive procedure.
pub struct Builtin<'h> {
    pub name: Symbol<'h>,
    /// Its place in the interpreter's table of primitives.
    pub index: u16,
    pub operation: Operation,
    /// As the table says.
    pub reads: Kinds,
    /// For a function of the host's, the [`Native`] that holds it.
    pub host: Value<'h>,
}

/// Rust data that a program can hold, such as a port. It is dropped after the collection that
/// finds it dead, when the heap is whole again.
pub trait Native: Any {
    /// What the printer calls it.
    fn description(&self) -> &'static str;

    /// Memory that it owns, which counts towards the limit.
    fn owned_bytes(&self) -> usize;

    /// Names the places in source texts that it may yet report, so that those texts are kept.
    fn spans(&self, _keep: &mut dyn FnMut(Span)) {}
}

/// Empty only once it is dead.
pub struct Foreign(pub(super) Option<Box<dyn Native>>);

impl<'h> Heap<'h> {
    /// Moves `content` to the old generation.
    pub fn object<T: Object<'h>>(self, content: T) -> Ref<'h, T> {
        let object = self.0.old.adopt(content);
        self.0.remember_newborn(object.into());
        object
    }

    /// Puts `content` in the nursery, unless it owns much or the nursery is full.
    #[inline(always)]
    pub(super) fn young_object<T: Object<'h>>(self, content: T, has_destructor: bool) -> Value<'h> {
        let (nursery, owned) = (&self.0.nursery, content.owned_bytes());
        let words = size_of::<Tagged<T>>() / size_of::<u64>();
        let room = if owned <= MOST_OWNED_WHEN_YOUNG { nursery.bump(words) } else { None };
        let Some(address) = room else { return self.object(content).into() };
        // SAFETY: the room is as large as the object, and is filled before anything reads it.
        let object = unsafe {
            let object = Value::from_address(address, OBJECT);
            object.address::<Tagged<T>>().write(Tagged { kind: T::KIND, content });
            object
        };
        if has_destructor {
            nursery.add_owner(object, owned);
        }
        object
    }

    #[inline(never)]
    pub(super) fn boxed_number(self, number: Number) -> Value<'h> {
        let has_destructor = number.bytes() > 0;
        self.young_object(number, has_destructor)
    }

    pub fn bytes(self, bytes: Box<[u8]>) -> Value<'h> {
        self.young_object(Bytes(bytes.into()), true)
    }

    pub fn cell(self, value: Value<'h>) -> Value<'h> {
        self.young_object(Cell(Slot::new(value)), false)
    }

    pub fn native(self, native: impl Native) -> Value<'h> {
        self.object(Foreign(Some(Box::new(native)))).into()
    }
}

impl Object<'_> for Number {
    const KIND: Kind = Kind::Number;
    type Stored = Self;

    fn owned_bytes(&self) -> usize {
        self.bytes()
    }
}

impl Object<'_> for Bytes {
    const KIND: Kind = Kind::Bytes;
    type Stored = Self;

    fn owned_bytes(&self) -> usize {
        self.0.borrow().len()
    }
}

impl<'h> Object<'h> for Cell<'h> {
    const KIND: Kind = Kind::Cell;
    type Stored = Cell<'static>;

    fn trace(&mut self, visitor: &mut impl Visitor<'h>) {
        let Self(slot) = self;
        visitor.slot(slot);
    }
}

impl<'h> Object<'h> for Builtin<'h> {
    const KIND: Kind = Kind::Builtin;
    type Stored = Builtin<'static>;

    fn trace(&mut self, visitor: &mut impl Visitor<'h>) {
        let Self { name, index: _, operation: _, reads: _, host } = self;
        visitor.fixed(name.0);
        visitor.field(host);
    }
}

impl<'h> Object<'h> for Foreign {
    const KIND: Kind = Kind::Foreign;
    type Stored = Self;

    fn trace(&mut self, visitor: &mut impl Visitor<'h>) {
        self.0.iter().for_each(|native| native.spans(&mut |span| visitor.span(span)));
    }

    fn owned_bytes(&self) -> usize {
        self.0.as_ref().map_or(0, |native| size_of_val(&**native) + native.owned_bytes())
    }
}
