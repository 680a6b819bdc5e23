//! Conversions between Rust's types and [`Value`].

use super::value::{Content, Shape};
use super::{Error, ErrorKind, Value};
use crate::heap::{self, Heap, RecordKind};

/// A type that [`Value::to`] can give.
pub trait FromValue: Sized {
    /// Converts, or says why it cannot.
    fn from_value(value: &Value) -> Result<Self, Error>;
}

/// A symbol, by its name.
///
/// ```
/// use leval::{Interpreter, Symbol};
///
/// let mut scheme = Interpreter::new();
/// scheme.define("colour", Symbol("red".into()))?;
/// assert_eq!(scheme.eval("(if (eq? colour 'red) 'stop 'go)")?.to::<Symbol>()?.0, "stop");
/// # Ok::<(), leval::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Symbol(pub String);

/// The elements of a vector. A plain `Vec` stands for a list.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Vector<T>(pub Vec<T>);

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
        Self::compound(Shape::List, elements)
    }
}

impl<T: Into<Value>> From<Vector<T>> for Value {
    fn from(Vector(elements): Vector<T>) -> Self {
        Self::compound(Shape::Vector, elements)
    }
}

/// A pair.
impl<A: Into<Value>, D: Into<Value>> From<(A, D)> for Value {
    fn from((car, cdr): (A, D)) -> Self {
        Self::compound(Shape::Pair, [car.into(), cdr.into()])
    }
}

impl From<Symbol> for Value {
    fn from(Symbol(name): Symbol) -> Self {
        Self(Content::Symbol(name.into()))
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
    Symbol: "a symbol", Content::Symbol(name) => Symbol(name.to_string());
}

/// Any real number gives the nearest float.
impl FromValue for f64 {
    fn from_value(value: &Value) -> Result<Self, Error> {
        let float = match &value.0 {
            Content::Float(float) => Some(*float),
            Content::Integer(integer) => Some(*integer as f64),
            Content::Object(root) => {
                match root.with(|_, it| it.as_number().map(|x| x.is_real().then(|| x.to_f64()))) {
                    Some(None) => return Err(mismatch("a real number", value)),
                    number => number.flatten(),
                }
            }
            _ => None,
        };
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
        let (first, end) = value.spine();
        let rest = match end.map(|end| &end.0) {
            None => Ok(Vec::new()),
            Some(Content::Object(root)) => root.with(computed_elements),
            Some(_) => Err("a list"),
        };
        let rest = rest.map_err(|expected| mismatch(expected, value))?;
        first.into_iter().chain(&rest).map(Value::to).collect()
    }
}

impl<T: FromValue> FromValue for Vector<T> {
    fn from_value(value: &Value) -> Result<Self, Error> {
        let elements = match &value.0 {
            Content::Compound(Shape::Vector, parts) => Some(parts.0.clone()),
            Content::Object(root) => root.with(|heap, vector| {
                let slots = vector.as_record(RecordKind::Vector)?.slots.iter();
                slots.map(|slot| Some(Value::from_heap(heap, slot.get().computed()?))).collect()
            }),
            _ => None,
        };
        let elements = elements.ok_or_else(|| mismatch("a vector", value))?;
        elements.iter().map(Value::to).collect::<Result<_, _>>().map(Self)
    }
}

/// Both halves of the pair must be computed already.
impl<A: FromValue, D: FromValue> FromValue for (A, D) {
    fn from_value(value: &Value) -> Result<Self, Error> {
        let halves = match &value.0 {
            Content::Compound(shape, parts) => match (shape, &parts.0[..]) {
                (Shape::Pair, [car, cdr]) => Ok((car.clone(), cdr.clone())),
                (Shape::List, [car, cdr @ ..]) => Ok((car.clone(), cdr.to_vec().into())),
                _ => Err("a pair"),
            },
            Content::Object(root) => root.with(|heap, pair| {
                let pair = pair.as_pair().ok_or("a pair")?;
                let halves = pair.car().computed().zip(pair.cdr().computed());
                let (car, cdr) = halves.ok_or("a pair whose halves are forced, as by !!")?;
                Ok((Value::from_heap(heap, car), Value::from_heap(heap, cdr)))
            }),
            _ => Err("a pair"),
        };
        let (car, cdr): (Value, Value) = halves.map_err(|expected| mismatch(expected, value))?;
        Ok((car.to()?, cdr.to()?))
    }
}

/// The error says what was expected.
fn computed_elements<'h>(
    heap: Heap<'h>,
    list: heap::Value<'h>,
) -> Result<Vec<Value>, &'static str> {
    const FORCED: &str = "a list that is wholly forced, as by !!";
    let (mut rest, mut landmark, mut elements) = (list, list, Vec::new());
    while let Some(pair) = rest.as_pair() {
        elements.push(Value::from_heap(heap, pair.car().computed().ok_or(FORCED)?));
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
