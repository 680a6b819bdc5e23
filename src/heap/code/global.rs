//! Top-level variables. Code points at the variable, so a redefinition reaches earlier code.

use std::cell::Cell;

use crate::heap::collector::Visitor;
use crate::heap::object::{Kind, Object};
use crate::heap::{Certainty, Heap, Operation, Ref, Slot, Symbol, Value};

pub struct Global<'h> {
    pub name: Symbol<'h>,
    pub(in crate::heap) value: Slot<'h>,
    pub(in crate::heap) operation: Cell<Operation>,
    certainty: Cell<Certainty>,
    /// Whether some code has a `set!` of it.
    is_assigned: Cell<bool>,
    /// Whether compiled code takes its present value for granted.
    is_assumed: Cell<bool>,
    /// The same for its certainty, which code relies on even if the variable is assigned.
    is_compiled_in: Cell<bool>,
}

impl<'h> Global<'h> {
    #[inline(always)]
    pub fn value(&self) -> Value<'h> {
        self.value.get()
    }

    pub fn set(&self, heap: Heap<'h>, value: Value<'h>) {
        self.value.set(heap, value);
        self.operation.set(Operation::of(value));
        self.retract(heap);
    }

    /// What calling the present value does, if that is known to be an operation.
    #[inline(always)]
    pub fn operation(&self) -> Operation {
        self.operation.get()
    }

    /// For how long the variable is known to keep its present value.
    #[inline(always)]
    pub fn certainty(&self) -> Certainty {
        self.certainty.get()
    }

    pub fn set_certainty(&self, heap: Heap<'h>, certainty: Certainty) {
        if self.certainty.replace(certainty) != certainty && self.is_compiled_in.take() {
            heap.make_code_stale();
        }
    }

    /// Notes that code has been read which defines the variable, or else assigns it.
    pub fn expect_change(&self, heap: Heap<'h>, defines: bool) {
        self.set_certainty(heap, self.certainty().max(Certainty::ForThisRegion));
        if !defines {
            self.is_assigned.set(true);
            self.retract(heap);
        }
    }

    /// Its value, if compiled code may take that for granted. A change of that, or of
    /// its certainty in any case, then makes the code stale.
    pub fn assume(&self) -> Option<Value<'h>> {
        self.is_compiled_in.set(true);
        let value = Some(self.value()).filter(|it| !it.is_missing() && !self.is_assigned.get())?;
        self.is_assumed.set(true);
        Some(value)
    }

    fn retract(&self, heap: Heap<'h>) {
        if self.is_assumed.take() {
            heap.make_code_stale();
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
            certainty: Certainty::ForThisRegion.into(),
            is_assigned: false.into(),
            is_assumed: false.into(),
            is_compiled_in: false.into(),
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
        let Self {
            name,
            value,
            operation: _,
            certainty: _,
            is_assigned: _,
            is_assumed: _,
            is_compiled_in: _,
        } = self;
        visitor.fixed(name.0);
        visitor.slot(value);
    }
}
