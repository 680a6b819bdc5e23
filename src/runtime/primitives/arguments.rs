//! A primitive's arguments by type, and the errors that say what was wrong with one.

use std::borrow::Cow;
use std::cell::RefCell;
use std::cmp::Ordering;
use std::ops::{Deref, DerefMut, Range};

use crate::base::number::{Number, NumberError};
use crate::fault::Fault;
use crate::heap::{Bytes, Pair, Record, RecordKind, Slot, Symbol, Text, Value, View};
use crate::runtime::{Answer, Context};

/// About what the heap spends on a pair of a list that is too long for the nursery.
pub const PAIR_BYTES: usize = 64;
/// How many times the size of its operands complex arithmetic may need, for the copies of their
/// parts, the four products, and the denominators of a quotient.
pub const COMPLEX_WORK: usize = 12;

impl<'h> Context<'_, 'h> {
    /// An error about `culprit` that names the running primitive.
    #[cold]
    pub(super) fn complaint(&self, problem: &str, culprit: Value<'h>) -> Fault {
        let name = self.primitive().as_primitive().map(|primitive| primitive.name.name());
        let name = name.unwrap_or("a primitive").trim_start_matches('%');
        Fault::general(format!("{problem}, in {name}:")).about(self.heap, culprit)
    }

    pub(super) fn number_fault(&self, error: NumberError, culprit: Value<'h>) -> Fault {
        match error {
            NumberError::DivisionByZero => error.into(),
            NumberError::NotInteger => self.complaint("Not an integer", culprit),
            NumberError::TooLarge => self.runtime.limits.memory_fault(),
            _ => self.complaint(&error.to_string(), culprit),
        }
    }

    pub(super) fn reserve_each(&self, count: usize, bytes: usize) -> Result<(), Fault> {
        self.reserve(count.saturating_mul(bytes))
    }

    #[inline]
    pub(super) fn argument_count(&self) -> usize {
        self.arguments().len()
    }

    #[inline]
    pub(super) fn optional(&self, at: usize) -> Option<Value<'h>> {
        self.arguments().get(at).copied()
    }

    #[inline]
    pub(super) fn argument(&self, at: usize) -> Value<'h> {
        self.optional(at).unwrap_or(Value::UNSPECIFIED)
    }

    /// A count that a stepped primitive keeps in its state.
    pub(super) fn counter(&self, at: usize) -> usize {
        self.argument(at).as_fixnum().unwrap_or(0) as usize
    }

    /// Takes the top of the state, stepping over a thunk that is forced already.
    #[inline]
    pub(super) fn take(&mut self) -> Value<'h> {
        self.pop().unwrap_or(Value::NIL).shortened()
    }

    #[inline]
    pub(super) fn typed<T>(
        &self,
        at: usize,
        problem: &str,
        convert: impl FnOnce(Value<'h>) -> Option<T>,
    ) -> Result<T, Fault> {
        let value = self.argument(at);
        convert(value).ok_or_else(|| self.complaint(problem, value))
    }

    /// Reads an argument that may be left out.
    pub(super) fn or<T>(
        &self,
        at: usize,
        default: T,
        read: impl FnOnce(&Self, usize) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if at < self.argument_count() { read(self, at) } else { Ok(default) }
    }

    /// Reads all the arguments as one type.
    pub(super) fn each<T>(
        &self,
        read: impl Fn(&Self, usize) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        (0..self.argument_count()).map(|at| read(self, at)).collect()
    }

    /// Whether `holds` is true of each argument and the next. Every argument's type is checked.
    #[inline]
    pub(super) fn chain<T>(
        &self,
        read: impl Fn(&Self, usize) -> Result<T, Fault>,
        holds: impl Fn(&T, &T) -> bool,
    ) -> Answer<'h> {
        let (mut previous, mut all) = (read(self, 0)?, true);
        for at in 1..self.argument_count() {
            let next = read(self, at)?;
            all = all && holds(&previous, &next);
            previous = next;
        }
        Ok(all.into())
    }

    pub(super) fn ordered<T: Ord>(
        &self,
        read: impl Fn(&Self, usize) -> Result<T, Fault>,
        accept: fn(Ordering) -> bool,
    ) -> Answer<'h> {
        self.chain(read, |left, right| accept(left.cmp(right)))
    }

    #[inline]
    pub(super) fn number(&self, at: usize) -> Result<Cow<'h, Number>, Fault> {
        self.typed(at, "Not a number", Value::as_number)
    }

    #[inline]
    pub(super) fn real(&self, at: usize) -> Result<Cow<'h, Number>, Fault> {
        let number = self.number(at)?;
        if !number.is_real() {
            return Err(self.number_fault(NumberError::NotReal, self.argument(at)));
        }
        Ok(number)
    }

    /// A number, once there is room to work on it if it is complex.
    #[inline]
    pub(super) fn number_with_room(&self, at: usize) -> Result<Cow<'h, Number>, Fault> {
        let number = self.number(at)?;
        if !number.is_real() {
            self.reserve_each(number.bytes(), COMPLEX_WORK)?;
        }
        Ok(number)
    }

    /// Does `work` on some numbers. If `is_long`, an interrupt or the time limit can end the wait.
    #[inline]
    pub(super) fn calculate<const N: usize, T: Send + 'static>(
        &self,
        is_long: bool,
        operands: [&Number; N],
        work: impl Fn([&Number; N]) -> T + Send + Sync + 'static,
    ) -> Result<T, Fault> {
        if !is_long {
            return Ok(work(operands));
        }
        self.runtime.system.flush_output()?;
        let (limits, copies) = (&self.runtime.limits, operands.map(Number::clone));
        let result = limits.interruptible().wait_for(move || work(copies.each_ref()));
        result.ok_or_else(|| limits.stop_fault())
    }

    pub(super) fn integer(&self, at: usize) -> Result<Cow<'h, Number>, Fault> {
        self.typed(at, "Not an integer", |value| value.as_number().filter(|n| n.is_integer()))
    }

    pub(super) fn pair(&self, at: usize) -> Result<Pair<'h>, Fault> {
        self.typed(at, "Not a pair", Value::as_pair)
    }

    pub(super) fn symbol(&self, at: usize) -> Result<Symbol<'h>, Fault> {
        self.typed(at, "Not a symbol", Value::as_symbol)
    }

    pub(super) fn character(&self, at: usize) -> Result<char, Fault> {
        self.typed(at, "Not a character", Value::as_character)
    }

    pub(super) fn text(&self, at: usize) -> Result<&'h Text, Fault> {
        self.typed(at, "Not a string", Value::as_text)
    }

    pub(super) fn string(&self, at: usize) -> Result<String, Fault> {
        self.text(at).map(Text::string)
    }

    pub(super) fn bytes(&self, at: usize) -> Result<&'h Bytes, Fault> {
        self.typed(at, "Not a bytevector", Value::as_bytes)
    }

    pub(super) fn byte(&self, at: usize) -> Result<u8, Fault> {
        self.typed(at, "Not a byte (0 to 255)", |value| value.as_fixnum()?.try_into().ok())
    }

    pub(super) fn record(
        &self,
        at: usize,
        kind: RecordKind,
        problem: &str,
    ) -> Result<&'h Record<'h>, Fault> {
        self.typed(at, problem, |value| value.as_record(kind))
    }

    pub(super) fn vector(&self, at: usize) -> Result<&'h [Slot<'h>], Fault> {
        Ok(&self.record(at, RecordKind::Vector, "Not a vector")?.slots)
    }

    /// A number of elements. One beyond a machine word saturates, and so fits in no memory.
    pub(super) fn size(&self, at: usize) -> Result<usize, Fault> {
        self.typed(at, "Not an exact non-negative integer", |value| match value.view() {
            View::Fixnum(size @ 0..) => Some(size.try_into().unwrap_or(usize::MAX)),
            View::Wide(size) if !size.is_negative => Some(usize::MAX),
            View::Big(size @ Number::Integer(_)) if size.is_positive() => Some(usize::MAX),
            _ => None,
        })
    }

    /// The place of one of `length` elements.
    #[inline]
    pub(super) fn index(&self, at: usize, length: usize) -> Result<usize, Fault> {
        self.within(at, 0..length)
    }

    /// The optional `start` and `end` arguments, which begin at `at`.
    pub(super) fn range(&self, at: usize, length: usize) -> Result<Range<usize>, Fault> {
        let start = self.or(at, 0, |c, at| c.within(at, 0..length + 1))?;
        Ok(start..self.or(at + 1, length, |c, at| c.within(at, start..length + 1))?)
    }

    /// Where `count` elements go among `length`, given the first place.
    pub(super) fn destination(
        &self,
        at: usize,
        count: usize,
        length: usize,
    ) -> Result<Range<usize>, Fault> {
        let start = self.within(at, 0..length + 1)?;
        if count > length - start {
            let help = format!("there is room for {} from there, not {count}", length - start);
            return Err(self.complaint("Index out of range", self.argument(at)).help(help));
        }
        Ok(start..start + count)
    }

    fn within(&self, at: usize, valid: Range<usize>) -> Result<usize, Fault> {
        let value = self.argument(at);
        let index = value.as_fixnum().and_then(|index| usize::try_from(index).ok());
        index.filter(|index| valid.contains(index)).ok_or_else(|| {
            if !matches!(
                value.view(),
                View::Fixnum(_) | View::Wide(_) | View::Big(Number::Integer(_))
            ) {
                return self.complaint("Not an exact integer", value);
            }
            self.complaint("Index out of range", value).help(match valid.end.checked_sub(1) {
                Some(last) => format!("the valid range is {} to {last}", valid.start),
                None => "it is empty, so no index is valid".into(),
            })
        })
    }

    /// A new string, if there is room.
    pub(super) fn new_text(&self, text: &str) -> Answer<'h> {
        self.reserve_each(text.len(), size_of::<char>())?;
        Ok(self.heap.text(text))
    }

    /// A new vector, if there is room.
    pub(super) fn new_vector(&self, items: impl ExactSizeIterator<Item = Value<'h>>) -> Answer<'h> {
        self.reserve_each(items.len(), size_of::<Slot>())?;
        Ok(self.heap.vector(items))
    }

    /// A new list, if there is room.
    pub(super) fn new_list(
        &self,
        items: impl ExactSizeIterator<Item = Value<'h>> + DoubleEndedIterator,
    ) -> Answer<'h> {
        self.reserve_each(items.len(), PAIR_BYTES)?;
        Ok(self.heap.list(items))
    }

    /// A copy of the parts, one after another, if there is room.
    pub(super) fn joined<T: Copy>(
        &self,
        parts: &[impl Deref<Target: Deref<Target = [T]>>],
    ) -> Result<Box<[T]>, Fault> {
        let length = parts.iter().fold(0, |sum: usize, part| sum.saturating_add(part.len()));
        self.reserve_each(length, size_of::<T>())?;
        let mut whole = Vec::with_capacity(length);
        parts.iter().for_each(|part| whole.extend_from_slice(part));
        Ok(whole.into())
    }

    /// The range that the arguments from `at` on select, if there is room for a copy.
    pub(super) fn slice<'a, T>(&self, at: usize, whole: &'a [T]) -> Result<&'a [T], Fault> {
        let part = &whole[self.range(at, whole.len())?];
        self.reserve(size_of_val(part))?;
        Ok(part)
    }

    /// Carries out `(copy! to at from [start] [end])`, where `to` and `from` may be one object.
    pub(super) fn copy_between<T: Copy, S: DerefMut<Target = [T]>>(
        &self,
        to: &RefCell<S>,
        from: &RefCell<S>,
    ) -> Answer<'h> {
        let source = self.range(3, from.borrow().len())?;
        let target = self.destination(1, source.len(), to.borrow().len())?;
        if std::ptr::eq(to, from) {
            to.borrow_mut().copy_within(source, target.start);
        } else {
            to.borrow_mut()[target].copy_from_slice(&from.borrow()[source]);
        }
        Ok(Value::UNSPECIFIED)
    }
}
