//! A Scheme value in one machine word: three tag bits, then a pointer or the value itself.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use super::memory::Brand;
use super::object::{Foreign, Kind};
use super::{
    Builtin, Bytes, Closure, Heap, Native, Pair, Record, RecordKind, Ref, Symbol, Text, Thunk,
};
use crate::base::number::Number;
use crate::base::number::wide::{Scratch, Wide};

pub(super) const TAG_MASK: u64 = 0b111;
const FIXNUM: u64 = 0b000;
pub(super) const THUNK: u64 = 0b001;
pub(super) const PAIR: u64 = 0b010;
/// A pair with a span. It differs from [`PAIR`] in the lowest bit alone.
pub(super) const PLACED_PAIR: u64 = 0b011;
pub(super) const CLOSURE: u64 = 0b100;
pub(super) const OBJECT: u64 = 0b101;
pub(super) const FLOAT: u64 = 0b110;

// The last tag is split by the rest of the low byte.
const CONSTANT: u64 = 0x07;
pub(super) const CHARACTER: u64 = 0x0f;

/// Added to a float's bits, this turns three exponent bits into the tag for zero, the infinities
/// and every magnitude from 2^-63 to 2^65. Those floats then need no object.
pub(super) const FLOAT_BIAS: u64 = (1 + 2 * FLOAT) << 58;

/// A Scheme value. `==` is identity. Its order and its hash come from its address, so they mean
/// nothing after `'h`; [`Heap::identity`] lasts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Value<'h>(u64, Brand<'h>);

/// A value taken apart, for matching.
#[derive(Clone, Copy)]
pub enum View<'h> {
    Fixnum(i64),
    Float(f64),
    /// An integer that is too large for a fixnum.
    Wide(Wide<'h>),
    /// A ratio, a complex number, or an integer too large even for that.
    Big(&'h Number),
    Boolean(bool),
    Character(char),
    Symbol(Symbol<'h>),
    Nil,
    Eof,
    Unspecified,
    Pair(Pair<'h>),
    Thunk(Thunk<'h>),
    Closure(Closure<'h>),
    Primitive(&'h Builtin<'h>),
    Continuation,
    Text(&'h Text),
    Bytes(&'h Bytes),
    Record(&'h Record<'h>),
    Native(&'h dyn Native),
    /// Part of the machinery, which no program can get hold of.
    Internal,
}

impl<'h> Value<'h> {
    pub const FALSE: Self = Self::constant(0);
    pub const TRUE: Self = Self::constant(1);
    pub const NIL: Self = Self::constant(2);
    pub const UNSPECIFIED: Self = Self::constant(3);
    pub const EOF: Self = Self::constant(4);
    /// Fills an internal definition's variable until the definition has run.
    pub const UNASSIGNED: Self = Self::constant(5);
    /// Fills a variable that has no binding.
    pub const UNBOUND: Self = Self::constant(6);

    const fn immediate(bits: u64) -> Self {
        Self(bits, PhantomData)
    }

    const fn constant(index: u64) -> Self {
        Self::immediate(index << 8 | CONSTANT)
    }

    /// # Safety
    /// `bits` came from a value of this heap, which has been neither moved nor freed since.
    #[inline(always)]
    pub(super) const unsafe fn from_bits(bits: u64) -> Self {
        Self(bits, PhantomData)
    }

    #[inline(always)]
    pub(super) fn bits(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub(super) fn tag(self) -> u64 {
        self.0 & TAG_MASK
    }

    #[inline(always)]
    pub fn is_pointer(self) -> bool {
        (THUNK..=OBJECT).contains(&self.tag())
    }

    #[inline(always)]
    pub(super) fn address<T>(self) -> *mut T {
        std::ptr::with_exposed_provenance_mut((self.0 & !TAG_MASK) as usize)
    }

    /// # Safety
    /// `address` is that of a live object of the type that `tag` stands for.
    #[inline(always)]
    pub(super) unsafe fn from_address(address: usize, tag: u64) -> Self {
        Self(address as u64 + tag, PhantomData)
    }

    #[inline(always)]
    pub(super) fn untag<T>(self, tag: u64) -> Option<*const T> {
        let address = std::ptr::with_exposed_provenance(self.0.wrapping_sub(tag) as usize);
        if self.tag() == tag { Some(address) } else { None }
    }

    /// The integer as an immediate value, if it fits in 61 bits.
    #[inline(always)]
    pub fn fixnum(integer: i64) -> Option<Self> {
        integer.checked_mul(8).map(|bits| Self::immediate(bits as u64))
    }

    #[inline(always)]
    pub fn as_fixnum(self) -> Option<i64> {
        (self.tag() == FIXNUM).then_some(self.0 as i64 >> 3)
    }

    /// Whether both are fixnums.
    #[inline(always)]
    pub fn is_fixnum_with(self, other: Self) -> bool {
        self.tag() == FIXNUM && other.tag() == FIXNUM
    }

    /// The sum of two fixnums, if that is one too. Their tag is zero, so it needs no shifts.
    #[inline(always)]
    pub fn add_fixnums(self, other: Self) -> Option<Self> {
        self.as_fixnum().and(other.as_fixnum())?;
        (self.0 as i64).checked_add(other.0 as i64).map(|bits| Self::immediate(bits as u64))
    }

    #[inline(always)]
    pub fn subtract_fixnums(self, other: Self) -> Option<Self> {
        self.as_fixnum().and(other.as_fixnum())?;
        (self.0 as i64).checked_sub(other.0 as i64).map(|bits| Self::immediate(bits as u64))
    }

    #[inline(always)]
    pub fn multiply_fixnums(self, other: Self) -> Option<Self> {
        self.as_fixnum()?;
        (self.0 as i64).checked_mul(other.as_fixnum()?).map(|bits| Self::immediate(bits as u64))
    }

    #[inline(always)]
    pub fn as_immediate_float(self) -> Option<f64> {
        let bits = self.0.rotate_right(5).wrapping_sub(FLOAT_BIAS);
        (self.tag() == FLOAT).then(|| f64::from_bits(bits))
    }

    #[inline(always)]
    pub fn as_float(self) -> Option<f64> {
        if let Some(float) = self.as_immediate_float() {
            return Some(float);
        }
        match self.downcast::<Number>()?.get() {
            Number::Float(float) => Some(*float),
            _ => None,
        }
    }

    pub fn is_number(self) -> bool {
        matches!(self.tag(), FIXNUM | FLOAT)
            || matches!(self.kind(), Some(Kind::Number | Kind::Wide))
    }

    #[inline]
    pub fn as_number(self) -> Option<Cow<'h, Number>> {
        match self.tag() {
            FIXNUM => self.as_fixnum().map(|n| Cow::Owned(n.into())),
            FLOAT => self.as_float().map(|x| Cow::Owned(x.into())),
            _ if let Some(integer) = self.as_wide() => Some(Cow::Owned(integer.to_number())),
            _ => Some(Cow::Borrowed(self.downcast::<Number>()?.get())),
        }
    }

    /// Everything but `#f` is true.
    #[inline(always)]
    pub fn is_true(self) -> bool {
        self != Self::FALSE
    }

    /// Whether a variable that holds this has no value to give.
    #[inline(always)]
    pub fn is_missing(self) -> bool {
        self == Self::UNASSIGNED || self == Self::UNBOUND
    }

    pub fn as_character(self) -> Option<char> {
        (self.0 & 0xff == CHARACTER).then(|| char::from_u32((self.0 >> 8) as u32))?
    }

    #[inline(always)]
    pub fn as_primitive(self) -> Option<&'h Builtin<'h>> {
        self.downcast().map(Ref::get)
    }

    pub fn as_text(self) -> Option<&'h Text> {
        self.downcast().map(Ref::get)
    }

    pub fn as_bytes(self) -> Option<&'h Bytes> {
        self.downcast().map(Ref::get)
    }

    pub fn as_record(self, kind: RecordKind) -> Option<&'h Record<'h>> {
        let record = self.downcast::<Record>()?.get();
        (record.kind == kind).then_some(record)
    }

    pub fn as_native<T: Native>(self) -> Option<&'h T> {
        let native: &dyn std::any::Any = self.downcast::<Foreign>()?.get().0.as_deref()?;
        native.downcast_ref()
    }

    /// What `procedure?` says. A lazy pair can be applied too, but counts as a pair.
    pub fn is_procedure(self) -> bool {
        self.tag() == CLOSURE
            || matches!(self.kind(), Some(Kind::Builtin | Kind::Segment))
            || self.as_record(RecordKind::Parameter).is_some()
    }

    pub fn view(self) -> View<'h> {
        self.view_known().unwrap_or(View::Internal)
    }

    fn view_known(self) -> Option<View<'h>> {
        Some(match self.tag() {
            FIXNUM => View::Fixnum(self.as_fixnum()?),
            FLOAT => View::Float(self.as_float()?),
            THUNK => View::Thunk(self.as_thunk()?),
            PAIR | PLACED_PAIR => View::Pair(self.as_pair()?),
            CLOSURE => View::Closure(self.as_closure()?),
            OBJECT => match self.kind()? {
                Kind::Number => match self.downcast::<Number>()?.get() {
                    Number::Float(float) => View::Float(*float),
                    number => View::Big(number),
                },
                Kind::Wide => View::Wide(self.as_wide()?),
                Kind::Text => View::Text(self.as_text()?),
                Kind::Bytes => View::Bytes(self.as_bytes()?),
                Kind::Record => View::Record(self.downcast::<Record>()?.get()),
                Kind::Foreign => View::Native(self.downcast::<Foreign>()?.get().0.as_deref()?),
                Kind::Symbol => View::Symbol(self.as_symbol()?),
                Kind::Builtin => View::Primitive(self.as_primitive()?),
                Kind::Segment => View::Continuation,
                _ => return None,
            },
            _ => match self {
                Self::FALSE => View::Boolean(false),
                Self::TRUE => View::Boolean(true),
                Self::NIL => View::Nil,
                Self::EOF => View::Eof,
                Self::UNSPECIFIED => View::Unspecified,
                _ => View::Character(self.as_character()?),
            },
        })
    }
}

impl<'h> Heap<'h> {
    #[inline(always)]
    pub fn integer(self, integer: i64) -> Value<'h> {
        Value::fixnum(integer).unwrap_or_else(|| self.number(integer.into()))
    }

    /// A length or an index as a number.
    pub fn count(self, count: usize) -> Value<'h> {
        self.integer(i64::try_from(count).unwrap_or(i64::MAX))
    }

    #[inline(always)]
    pub fn float(self, float: f64) -> Value<'h> {
        // One NaN stands for all, so that `eqv?` can compare bits.
        let float = if float.is_nan() { f64::NAN } else { float };
        let bits = float.to_bits().wrapping_add(FLOAT_BIAS).rotate_left(5);
        if bits & TAG_MASK == FLOAT {
            Value::immediate(bits)
        } else {
            self.boxed_number(float.into())
        }
    }

    pub fn number(self, number: Number) -> Value<'h> {
        match &number {
            Number::Float(float) => self.float(*float),
            Number::Integer(integer)
                if let Some(small) = i64::try_from(integer).ok().and_then(Value::fixnum) =>
            {
                small
            }
            Number::Integer(integer)
                if let Some(wide) = Wide::of_big(integer, &mut Scratch::default()) =>
            {
                self.wide(wide)
            }
            _ => self.boxed_number(number),
        }
    }
}

impl From<bool> for Value<'_> {
    #[inline(always)]
    fn from(truth: bool) -> Self {
        Self::constant(truth.into())
    }
}

impl From<u32> for Value<'_> {
    fn from(integer: u32) -> Self {
        Self::immediate(u64::from(integer) << 3)
    }
}

impl From<char> for Value<'_> {
    fn from(character: char) -> Self {
        Self::immediate(u64::from(character) << 8 | CHARACTER)
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Value({:#x})", self.0)
    }
}
