//! Strings. Characters are stored whole, so that indexing takes constant time.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::ops::{Deref, DerefMut};

use super::object::{Kind, Object};
use super::{Heap, Value};

/// With this many, a string's object is the size of a cache line.
const MOST_INLINE: usize = 11;

pub struct Text(pub RefCell<Characters>);

/// Most strings are words. Those lie in the object itself, and so cost no allocation or destructor.
pub enum Characters {
    Inline(u8, [char; MOST_INLINE]),
    Boxed(Box<[char]>),
}

impl Text {
    pub fn string(&self) -> String {
        self.0.borrow().iter().collect()
    }
}

impl Object<'_> for Text {
    const KIND: Kind = Kind::Text;
    type Stored = Self;

    fn owned_bytes(&self) -> usize {
        match &*self.0.borrow() {
            Characters::Inline(..) => 0,
            Characters::Boxed(characters) => size_of_val(&**characters),
        }
    }
}

impl Deref for Characters {
    type Target = [char];

    #[inline]
    fn deref(&self) -> &[char] {
        match self {
            Self::Inline(length, room) => &room[..usize::from(*length)],
            Self::Boxed(characters) => characters,
        }
    }
}

impl DerefMut for Characters {
    #[inline]
    fn deref_mut(&mut self) -> &mut [char] {
        match self {
            Self::Inline(length, room) => &mut room[..usize::from(*length)],
            Self::Boxed(characters) => characters,
        }
    }
}

impl PartialEq for Characters {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for Characters {}

impl PartialOrd for Characters {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Characters {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        (**self).cmp(other)
    }
}

impl<'h> Heap<'h> {
    pub fn text(self, text: &str) -> Value<'h> {
        match text.is_ascii() {
            // Its length is known, so it is copied in one sweep.
            true => self.characters(text.bytes().map(char::from).collect::<Vec<_>>()),
            false => self.characters(text.chars().collect::<Vec<_>>()),
        }
    }

    #[inline]
    pub fn characters(self, given: impl AsRef<[char]> + Into<Box<[char]>>) -> Value<'h> {
        let (mut room, length) = (['\0'; MOST_INLINE], given.as_ref().len());
        let Some(start) = room.get_mut(..length) else {
            return self.young_object(Text(Characters::Boxed(given.into()).into()), true);
        };
        start.copy_from_slice(given.as_ref());
        self.young_object(Text(Characters::Inline(length as u8, room).into()), false)
    }
}
