//! A Scheme value as the host holds it: plain data copied out, or a handle on the heap.

use std::fmt;
use std::rc::Rc;

use super::{Error, ErrorKind, FromValue};
use crate::base::native_stack::with_stack;
use crate::datum::printer::{self, Style};
use crate::heap::{self, Characters, Heap, Memory, Root, Text, View};

/// How many list elements a value shows.
const ELEMENTS_SHOWN: usize = 100;

/// A Scheme value. Make one with [`From`], and take one apart with [`Value::to`].
///
/// Booleans, characters, strings, symbols, floats, integers that fit an `i64`, and lists, pairs and
/// vectors made in Rust are copies, which any interpreter accepts. Any other value belongs to the
/// interpreter that made it.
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
    Symbol(Rc<str>),
    Compound(Shape, Rc<Parts>),
    Object(Rc<Root>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    List,
    /// Its parts are the two halves.
    Pair,
    Vector,
}

pub(super) struct Parts(pub Vec<Value>);

/// Takes nested values apart in a loop, as they may be deeper than the native stack.
impl Drop for Parts {
    fn drop(&mut self) {
        while let Some(element) = self.0.pop() {
            if let Content::Compound(_, inner) = element.0
                && let Some(mut inner) = Rc::into_inner(inner)
            {
                self.0.append(&mut inner.0);
            }
        }
    }
}

impl Value {
    /// Converts to a Rust type, forcing nothing.
    pub fn to<T: FromValue>(&self) -> Result<T, Error> {
        T::from_value(self)
    }

    pub(super) fn compound(shape: Shape, parts: impl IntoIterator<Item: Into<Value>>) -> Self {
        Self(Content::Compound(shape, Parts(parts.into_iter().map(Into::into).collect()).into()))
    }

    /// `root` holds an actual value.
    pub(super) fn held_by(root: &Root) -> Self {
        root.with(Self::from_heap)
    }

    /// `value` is an actual value.
    pub(super) fn from_heap<'h>(heap: Heap<'h>, value: heap::Value<'h>) -> Self {
        let object = || Content::Object(heap.root(value).into());
        Self(match value.view() {
            View::Unspecified => Content::Unspecified,
            View::Boolean(truth) => Content::Boolean(truth),
            View::Fixnum(integer) => Content::Integer(integer),
            View::Wide(integer) => integer.to_i64().map_or_else(object, Content::Integer),
            View::Float(float) => Content::Float(float),
            View::Character(character) => Content::Character(character),
            View::Text(text) => Content::Text(text.string().into()),
            View::Symbol(symbol) => Content::Symbol(symbol.shared_name()),
            View::Nil => Content::Compound(Shape::List, Parts(Vec::new()).into()),
            _ => object(),
        })
    }

    pub(super) fn to_root(&self, memory: &Memory) -> Result<Root, Error> {
        memory.with(|heap| Ok(heap.root(self.to_heap(heap)?)))
    }

    pub(super) fn to_heap<'h>(&self, heap: Heap<'h>) -> Result<heap::Value<'h>, Error> {
        Ok(match &self.0 {
            Content::Unspecified => heap::Value::UNSPECIFIED,
            Content::Boolean(truth) => (*truth).into(),
            Content::Integer(integer) => heap.integer(*integer),
            Content::Float(float) => heap.float(*float),
            Content::Character(character) => (*character).into(),
            Content::Text(text) => heap.text(text),
            Content::Symbol(name) => heap.symbol(name).into(),
            Content::Compound(shape, parts) => {
                let parts = parts.0.iter().map(|part| with_stack(|| part.to_heap(heap)));
                let parts = parts.collect::<Result<Vec<heap::Value>, Error>>()?;
                match (shape, &parts[..]) {
                    (Shape::Pair, &[car, cdr]) => heap.cons(car, cdr),
                    (Shape::Vector, elements) => heap.vector(elements.iter().copied()),
                    (_, elements) => heap.list(elements.iter().copied()),
                }
            }
            Content::Object(root) if root.belongs_to(heap) => root.get(heap),
            Content::Object(_) => {
                let message = format!("The value belongs to another interpreter: {self}");
                return Err(Error::of_kind(ErrorKind::Conversion, message));
            }
        })
    }

    /// The elements of a list or a chain of pairs that was made in Rust, and what ends it if that
    /// is no such list.
    pub(super) fn spine(&self) -> (Vec<&Value>, Option<&Value>) {
        let (mut elements, mut rest) = (Vec::new(), self);
        loop {
            match &rest.0 {
                Content::Compound(Shape::Pair, halves) => {
                    elements.push(&halves.0[0]);
                    rest = &halves.0[1];
                }
                Content::Compound(Shape::List, parts) => {
                    elements.extend(&parts.0);
                    return (elements, None);
                }
                _ => return (elements, Some(rest)),
            }
        }
    }

    /// Each element shown takes one of `remaining`, which bounds the recursion. Says whether all fit.
    fn write(&self, text: &mut String, remaining: &mut usize) -> bool {
        let mut atom = |view| printer::atom(text, view, Style::Write, false);
        match &self.0 {
            Content::Unspecified => atom(View::Unspecified),
            Content::Boolean(truth) => atom(View::Boolean(*truth)),
            Content::Integer(integer) => atom(View::Fixnum(*integer)),
            Content::Float(float) => atom(View::Float(*float)),
            Content::Character(character) => atom(View::Character(*character)),
            Content::Text(string) => {
                let string = Text(Characters::Boxed(string.chars().collect()).into());
                printer::atom(text, View::Text(&string), Style::Write, false);
            }
            Content::Symbol(name) => printer::symbol(text, name, Style::Write),
            Content::Object(root) => *text += &root.with(|_, it| printer::peek(it, *remaining)),
            Content::Compound(Shape::Vector, parts) => {
                text.push('#');
                return write_elements(text, remaining, (parts.0.iter().collect(), None));
            }
            Content::Compound(..) => return write_elements(text, remaining, self.spine()),
        }
        true
    }
}

fn write_elements(
    text: &mut String,
    remaining: &mut usize,
    (elements, tail): (Vec<&Value>, Option<&Value>),
) -> bool {
    text.push('(');
    let all_fit = elements.iter().enumerate().all(|(index, element)| {
        text.push_str(if index > 0 { " " } else { "" });
        let Some(fewer) = remaining.checked_sub(1) else {
            text.push_str("...");
            return false;
        };
        *remaining = fewer;
        element.write(text, remaining)
    }) && tail.is_none_or(|tail| {
        text.push_str(" . ");
        tail.write(text, remaining)
    });
    text.push(')');
    all_fit
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write(&mut text, &mut { ELEMENTS_SHOWN });
        formatter.pad(&text)
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
