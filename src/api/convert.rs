//! Conversions between Rust's types and [`Value`].

use std::rc::Rc;

use super::value::{Content, List, Owner};
use super::{Error, ErrorKind, Value};
use crate::heap::{self, Pause};

/// A type that [`Value::to`] can give.
pub trait FromValue: Sized {
    /// Converts, or says why it cannot.
    fn from_value(value: &Value) -> Result<Self, Error>;
}

pub(super) fn mismatch(expected: &str, found: &Value) -> Error {
    Error::of_kind(ErrorKind::Conversion, format!("Expected {expected}, but got {found}"))
}

macro_rules! into_value {
    ($($type:ty => $variant:ident),*) => {$(
        impl From<$type> for Value {
            fn from(content: $type) -> Self {
                Self(Content::$variant(content.into()))
            }
        }
    )*};
}

into_value!(bool => Boolean, i32 => Integer, i64 => Integer, f64 => Float, char => Character);
into_value!(&str => Text, String => Text);

/// The unspecified value, which a function with nothing to say returns.
impl From<()> for Value {
    fn from((): ()) -> Self {
        Self(Content::Unspecified)
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(elements: Vec<T>) -> Self {
        Self(Content::List(List(elements.into_iter().map(Into::into).collect()).into()))
    }
}

macro_rules! from_value {
    ($($type:ty: $expected:literal, $pattern:pat => $result:expr;)*) => {$(
        impl FromValue for $type {
            fn from_value(value: &Value) -> Result<Self, Error> {
                match &value.0 {
                    $pattern => Ok($result),
                    _ => Err(mismatch($expected, value)),
                }
            }
        }
    )*};
}

from_value! {
    bool: "a boolean", Content::Boolean(truth) => *truth;
    i64: "an exact integer that fits in 64 bits", Content::Integer(integer) => *integer;
    char: "a character", Content::Character(character) => *character;
    String: "a string", Content::Text(text) => text.to_string();
}

/// Any number gives the nearest float.
impl FromValue for f64 {
    fn from_value(value: &Value) -> Result<Self, Error> {
        let float = value.to_heap(Pause::new().heap(), None)?.as_number().map(|it| it.to_f64());
        float.ok_or_else(|| mismatch("a number", value))
    }
}

impl FromValue for Value {
    fn from_value(value: &Value) -> Result<Self, Error> {
        Ok(value.clone())
    }
}

/// The list must be computed already, as a function's arguments and the result of `(!! x)` are.
/// [`Interpreter::elements`](super::Interpreter::elements) reads one that is not.
impl<T: FromValue> FromValue for Vec<T> {
    fn from_value(value: &Value) -> Result<Self, Error> {
        match &value.0 {
            Content::List(list) => list.0.iter().map(Value::to).collect(),
            Content::Object(root, owner) => {
                let elements = computed_elements(root.get(Pause::new().heap()), owner);
                let elements = elements.map_err(|expected| mismatch(expected, value))?;
                elements.iter().map(Value::to).collect()
            }
            _ => Err(mismatch("a list", value)),
        }
    }
}

/// The error says what was expected.
fn computed_elements(list: heap::Value<'_>, owner: &Rc<Owner>) -> Result<Vec<Value>, &'static str> {
    const FORCED: &str = "a list that is wholly forced, as by !!";
    let (mut rest, mut landmark, mut elements) = (list, list, Vec::new());
    while let Some(pair) = rest.as_pair() {
        elements.push(Value::from_heap(pair.car().computed().ok_or(FORCED)?, owner));
        rest = pair.cdr().computed().ok_or(FORCED)?;
        if rest == landmark {
            return Err("a list that ends");
        }
        // Moved ever more seldom, it comes to lie on any cycle for a whole lap.
        if elements.len().is_power_of_two() {
            landmark = rest;
        }
    }
    if rest == heap::Value::NIL { Ok(elements) } else { Err("a list") }
}
