//! An integer that is too large for a fixnum, but whose limbs are few enough to lie in the object.
//! Such an integer never has any other form, so two equal numbers are always of one kind.

use super::object::{Kind, Object, Tagged};
use super::value::OBJECT;
use super::{Heap, Value};
use crate::base::number::wide::{MOST_LIMBS, Wide};

/// The limbs follow it.
pub struct WideHead {
    count: u32,
    is_negative: bool,
}

const HEAD_WORDS: usize = size_of::<Tagged<WideHead>>() / size_of::<u64>();

impl WideHead {
    /// The size of the whole object.
    pub(super) fn words(&self) -> usize {
        HEAD_WORDS + self.count as usize
    }
}

impl Object<'_> for WideHead {
    const KIND: Kind = Kind::Wide;
    type Stored = Self;
}

impl<'h> Value<'h> {
    #[inline(always)]
    pub fn as_wide(self) -> Option<Wide<'h>> {
        let WideHead { count, is_negative } = *self.downcast::<WideHead>()?;
        // SAFETY: only `Heap::wide` makes a head, and it puts that many limbs behind it. They never
        // change, and stay put during `'h`.
        let limbs = unsafe {
            std::slice::from_raw_parts(self.address::<u64>().add(HEAD_WORDS), count as usize)
        };
        Some(Wide { is_negative, limbs })
    }
}

impl<'h> Heap<'h> {
    /// The integer, in the form that its size calls for.
    #[inline]
    pub fn wide(self, integer: Wide<'_>) -> Value<'h> {
        let Wide { is_negative, limbs } = integer;
        if let Some(fixnum) = integer.to_i64().and_then(Value::fixnum) {
            return fixnum;
        }
        if limbs.len() > MOST_LIMBS {
            return self.boxed_number(integer.to_number());
        }
        let content = WideHead { count: limbs.len() as u32, is_negative };
        // SAFETY: the head and the limbs fill the room. The writes are volatile so that they do not
        // become a call of `memcpy`, which is slower for so few.
        unsafe {
            let object = self.allocate(OBJECT, content.words());
            object.address::<Tagged<WideHead>>().write(Tagged { kind: Kind::Wide, content });
            let target = object.address::<u64>().add(HEAD_WORDS);
            limbs.iter().enumerate().for_each(|(at, limb)| target.add(at).write_volatile(*limb));
            object
        }
    }
}
