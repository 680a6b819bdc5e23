//! A Scheme value as the host holds it: plain data copied out, or a handle on the heap.

use std::fmt;
use std::rc::Rc;

use super::{Error, ErrorKind, FromValue};
use crate::base::native_stack::with_stack;
use crate::datum::printer;
use crate::heap::{self, Heap, Pause, Root, View};

/// How many list elements a value shows.
const ELEMENTS_SHOWN: usize = 100;

/// A Scheme value. Make one with [`From`], and take one apart with [`Value::to`].
///
/// Booleans, characters, strings, floats, integers that fit an `i64` and lists made in Rust are
/// copies, which any interpreter accepts. Any other value belongs to the interpreter that made it.
///
/// It prints as `write` would, but forces nothing: what is not computed yet shows as `_`.
///
/// ```
/// let pairs = leval::Value::from(vec![vec![1, 2], vec![3, 4]]);
/// assert_eq!(pairs.to_string(), "((1 2) (3 4))");
/// assert_eq!(pairs.to::<Vec<Vec<f64>>>()?, [[1.0, 2.0], [3.0, 4.0]]);
/// # Ok::<(), leval::Error>(())
/// ```
#[derive(Clone)]
pub struct Value(pub(super) Content);

#[derive(Clone)]
pub(super) enum Content {
    Unspecified,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    Character(char),
    Text(Rc<str>),
    List(Rc<List>),
    /// The root comes first, so that it is gone by the time that the owner collects.
    Object(Root, Rc<Owner>),
}

pub(super) struct List(pub Vec<Value>);

/// Takes nested lists apart in a loop, as they may be deeper than the native stack.
impl Drop for List {
    fn drop(&mut self) {
        while let Some(element) = self.0.pop() {
            if let Content::List(inner) = element.0
                && let Some(mut inner) = Rc::into_inner(inner)
            {
                self.0.append(&mut inner.0);
            }
        }
    }
}

/// Shared by an interpreter and its values. The last of them to go gives their memory back.
pub(super) struct Owner;

impl Drop for Owner {
    fn drop(&mut self) {
        Pause::new().collect();
    }
}

impl Value {
    /// Converts to a Rust type, forcing nothing.
    pub fn to<T: FromValue>(&self) -> Result<T, Error> {
        T::from_value(self)
    }

    /// `value` is an actual value of `owner`'s.
    pub(super) fn from_heap(value: heap::Value<'_>, owner: &Rc<Owner>) -> Self {
        let object = || Content::Object(Root::new(value), owner.clone());
        Self(match value.view() {
            View::Unspecified => Content::Unspecified,
            View::Boolean(truth) => Content::Boolean(truth),
            View::Fixnum(integer) => Content::Integer(integer),
            View::Big(number) => number.to_i64().map_or_else(object, Content::Integer),
            View::Float(float) => Content::Float(float),
            View::Character(character) => Content::Character(character),
            View::Text(text) => Content::Text(text.string().into()),
            View::Nil => Content::List(List(Vec::new()).into()),
            _ => object(),
        })
    }

    /// The value for `user` to work on, or with no user, only to be looked at. Code refers to its
    /// own interpreter's primitives and sources, so no other may run it.
    pub(super) fn to_heap<'h>(
        &self,
        heap: Heap<'h>,
        user: Option<&Rc<Owner>>,
    ) -> Result<heap::Value<'h>, Error> {
        Ok(match &self.0 {
            Content::Unspecified => heap::Value::UNSPECIFIED,
            Content::Boolean(truth) => (*truth).into(),
            Content::Integer(integer) => heap.integer(*integer),
            Content::Float(float) => heap.float(*float),
            Content::Character(character) => (*character).into(),
            Content::Text(text) => heap.text(text),
            Content::List(list) => list.0.iter().try_rfold(heap::Value::NIL, |rest, element| {
                with_stack(|| element.to_heap(heap, user)).map(|first| heap.cons(first, rest))
            })?,
            Content::Object(_, owner) if user.is_some_and(|user| !Rc::ptr_eq(user, owner)) => {
                let message = format!("The value belongs to another interpreter: {self}");
                return Err(Error::of_kind(ErrorKind::Conversion, message));
            }
            Content::Object(root, _) => root.get(heap),
        })
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text =
            self.to_heap(Pause::new().heap(), None).map(|it| printer::peek(it, ELEMENTS_SHOWN));
        formatter.pad(&text.unwrap_or_default())
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
