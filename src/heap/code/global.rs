//! Top-level variables. Code points at the variable, so a redefinition reaches earlier code.

use std::cell::Cell;

use crate::heap::collector::Visitor;
use crate::heap::object::{Kind, Object};
use crate::heap::{Heap, Operation, Outcome, Ref, Slot, Symbol, Value};

pub struct Global<'h> {
    pub name: Symbol<'h>,
    value: Slot<'h>,
    operation: Cell<Operation>,
    certainty_of_halves: Cell<Outcome>,
    certainty: Cell<Outcome>,
}

impl<'h> Global<'h> {
    #[inline(always)]
    pub fn value(&self) -> Value<'h> {
        self.value.get()
    }

    pub fn set(&self, heap: Heap<'h>, value: Value<'h>) {
        self.value.set(heap, value);
        self.operation.set(Operation::of(value));
    }

    /// What calling the present value does, if the evaluator can do that in place.
    #[inline(always)]
    pub fn operation(&self) -> Operation {
        self.operation.get()
    }

    /// For how long what this `car` or `cdr` selects stays in its pair. That is for good if the
    /// variable is settled, in a program that changes no pair.
    #[inline(always)]
    pub fn certainty_of_halves(&self) -> Outcome {
        self.certainty_of_halves.get()
    }

    /// For how long the variable is known to keep its present value.
    #[inline(always)]
    pub fn certainty(&self) -> Outcome {
        self.certainty.get()
    }

    /// Notes that it keeps its present value for good.
    pub fn settle(&self) {
        self.certainty.set(Outcome::Stable);
    }

    /// Notes whether it keeps its value throughout the region that is starting.
    pub fn set_steady(&self, is_steady: bool) {
        if self.certainty() != Outcome::Stable {
            self.certainty.set(if is_steady { Outcome::Steady } else { Outcome::Current });
        }
    }

    pub fn assume_fixed_pairs(&self) {
        if self.operation().is_selector() {
            self.certainty_of_halves.set(Outcome::Stable);
        }
    }
}

impl<'h> Heap<'h> {
    /// A new variable, unbound.
    pub fn global(self, name: Symbol<'h>) -> Ref<'h, Global<'h>> {
        self.object(Global {
            name,
            value: Slot::new(Value::UNBOUND),
            operation: Operation::None.into(),
            certainty_of_halves: Outcome::Steady.into(),
            certainty: Outcome::Steady.into(),
        })
    }

    /// Every top-level variable, of whatever namespace. It looks at all the old objects.
    pub fn globals(self) -> Vec<Ref<'h, Global<'h>>> {
        self.0.old.objects().iter().filter_map(|object| object.downcast()).collect()
    }
}

impl<'h> Object<'h> for Global<'h> {
    const KIND: Kind = Kind::Global;
    type Stored = Global<'static>;

    fn trace(&mut self, visitor: &mut impl Visitor<'h>) {
        let Self { name, value, operation: _, certainty_of_halves: _, certainty: _ } = self;
        visitor.fixed(name.0);
        visitor.slot(value);
    }
}
