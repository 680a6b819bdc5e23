//! The frames of SICP 3.2. The evaluator has none, as its closures and thunks copy their variables,
//! so the page keeps its own.

use crate::base::source::Span;
use crate::heap::{Heap, Root, Slot, Value};

const MOST_BINDINGS: usize = 12;

/// A frame's position among all that were made, or `None` for the global one.
pub type Environment = Option<usize>;

pub struct Frame {
    /// The procedure's name, or the keyword of the form.
    pub title: String,
    pub parent: Environment,
    /// The form whose variables these are.
    pub span: Span,
    pub bindings: Vec<Binding>,
    /// Whether its body has definitions that get cells.
    pub declares: bool,
    /// Whether it has variables that there was no room for.
    pub has_more: bool,
}

pub struct Binding {
    pub name: String,
    /// Where the variable lies in the activation that bound it.
    slot: usize,
    /// The value, or the cell of a variable that can change. `None` once it has been let go of.
    held: Option<Root>,
}

impl Binding {
    pub fn value<'h>(&self, heap: Heap<'h>) -> Option<Value<'h>> {
        let held = self.held.as_ref()?.get(heap);
        Some(held.as_cell().map_or(held, Slot::get))
    }

    fn holds<'h>(&self, heap: Heap<'h>, value: Value<'h>) -> bool {
        self.held.as_ref().is_some_and(|held| held.get(heap) == value)
    }
}

impl Frame {
    pub fn new(title: String, parent: Environment, span: Span) -> Self {
        Self { title, parent, span, bindings: Vec::new(), declares: false, has_more: false }
    }

    /// A continuation can bind a variable again, and then the new value replaces the old.
    pub fn bind(&mut self, name: &str, slot: usize, held: Root) {
        let binding = Binding { name: name.to_owned(), slot, held: Some(held) };
        match self.bindings.iter().position(|it| it.slot == slot && it.name == name) {
            Some(index) => self.bindings[index] = binding,
            None if self.bindings.len() < MOST_BINDINGS => self.bindings.push(binding),
            None => self.has_more = true,
        }
    }

    /// An internal definition. It replaces the variable through which `letrec` passed the value.
    pub fn define(&mut self, name: &str, slot: usize, cell: Root) {
        if let Some(earlier) = self.bindings.iter_mut().find(|it| it.name == name) {
            earlier.slot = slot;
        }
        self.bind(name, slot, cell);
    }

    /// The name of the variable in `slot`, if that is one of this frame's and has this value.
    pub fn name_at<'h>(&self, heap: Heap<'h>, slot: usize, value: Value<'h>) -> Option<String> {
        let binding = self.bindings.iter().find(|it| it.slot == slot && it.holds(heap, value))?;
        Some(binding.name.clone())
    }

    pub fn has_cell<'h>(&self, heap: Heap<'h>, cell: Value<'h>) -> bool {
        self.bindings.iter().any(|binding| binding.holds(heap, cell))
    }

    /// Lets go of whatever could be the head of a long list.
    pub fn release(&mut self, heap: Heap<'_>) {
        for binding in &mut self.bindings {
            let is_small = |value: Value<'_>| !value.is_pointer() || value.as_symbol().is_some();
            if !binding.value(heap).and_then(Value::computed).is_some_and(is_small) {
                binding.held = None;
            }
        }
    }

    pub fn covers(&self, span: Span) -> bool {
        self.span.start <= span.start && span.end <= self.span.end
    }
}

pub fn frame_id(environment: Environment) -> String {
    environment.map_or("global".into(), |index| format!("frame {}", index + 1))
}

pub fn frame_name(index: usize) -> String {
    format!("E{}", index + 1)
}
