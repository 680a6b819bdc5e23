//! Data seen as code: a value together with the place where it was written.

use super::alias::identifier_name;
use crate::base::source::Span;
use crate::fault::Fault;
use crate::heap::{RecordKind, Symbol, Value};

/// A piece of code. A part with no span of its own takes that of the whole.
#[derive(Clone, Copy)]
pub struct Syntax<'h> {
    pub value: Value<'h>,
    pub span: Span,
}

impl<'h> Syntax<'h> {
    pub fn new(value: Value<'h>, span: Span) -> Self {
        Self { value: value.computed().unwrap_or(value), span }
    }

    /// The name as written, if this is an identifier.
    pub fn name(self) -> Option<Symbol<'h>> {
        identifier_name(self.value)
    }

    /// Whether this is an identifier written as `name`, whatever it is bound to.
    pub fn is_named(self, name: &str) -> bool {
        self.name().is_some_and(|own| own.name() == name)
    }

    pub fn is_nil(self) -> bool {
        self.value == Value::NIL
    }

    /// The halves of a pair.
    pub fn split(self) -> Option<(Self, Self)> {
        let pair = self.value.as_pair()?;
        let span = if pair.span().is_none() { self.span } else { pair.span() };
        Some((Self::new(pair.car(), span), Self::new(pair.cdr(), self.span)))
    }

    /// The elements of a list, and whatever ends it.
    pub fn spine(mut self) -> Result<(Vec<Self>, Self), Fault> {
        let mut elements = Vec::new();
        // Moves up at each power of two, so a cycle comes round to it.
        let mut landmark = self.value;
        while let Some((first, rest)) = self.split() {
            if rest.value == landmark {
                let message = "Circular code: only quoted data may contain itself";
                return Err(Fault::syntax(message, self.span));
            }
            elements.push(first);
            if elements.len().is_power_of_two() {
                landmark = rest.value;
            }
            self = rest;
        }
        Ok((elements, self))
    }

    /// The elements of a vector.
    pub fn vector(self) -> Option<Vec<Self>> {
        let slots = &self.value.as_record(RecordKind::Vector)?.slots;
        Some(slots.iter().map(|slot| Self::new(slot.get(), self.span)).collect())
    }
}
