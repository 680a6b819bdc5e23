//! Top-level variables. Code points at the variable, so a redefinition reaches earlier code.

use std::cell::Cell;

use super::mark::Marker;
use super::object::{Kind, Object};
use super::{Half, Heap, Ref, Shape, Slot, Symbol, Value};

macro_rules! operations {
    ($($name:ident)*) => {
        /// The procedures that the evaluator can carry out in place, in their common cases.
        #[derive(Clone, Copy, PartialEq, Eq, Debug)]
        #[repr(u8)]
        pub enum Operation { None, $($name),* }

        impl Operation {
            #[inline(always)]
            pub(super) fn from_code(code: u8) -> Self {
                match code {
                    $(_ if code == Self::$name as u8 => Self::$name,)*
                    _ => Self::None,
                }
            }
        }
    };
}

operations! {
    Add Subtract Multiply Divide Quotient Remainder Modulo
    Equal Less Greater LessOrEqual GreaterOrEqual
    Abs IsZero IsPositive IsNegative IsEven IsOdd
    Not IsEq IsNull IsPair IsSymbol IsNumber
    Car Cdr Cons VectorRef
}

pub struct Global {
    pub name: Symbol,
    value: Slot,
    operation: Cell<Operation>,
    early_operation: Cell<Operation>,
    settled: Cell<bool>,
}

impl Global {
    #[inline(always)]
    pub fn get(&self) -> Value<'_> {
        self.value.get()
    }

    pub fn set(&self, value: Value<'_>) {
        self.value.set(value);
        self.operation.set(match (value.as_primitive(), value.as_closure()) {
            (Some(primitive), _) => primitive.operation,
            (_, Some(closure)) => match closure.lambda().shape {
                Shape::Selector(Half::Car) => Operation::Car,
                Shape::Selector(Half::Cdr) => Operation::Cdr,
                Shape::Constructor | Shape::Ordinary => Operation::None,
            },
            _ => Operation::None,
        });
        self.early_operation.set(match self.operation() {
            Operation::Car | Operation::Cdr | Operation::Cons | Operation::VectorRef => {
                Operation::None
            }
            operation => operation,
        });
    }

    /// What calling the present value does, if the evaluator can do that in place.
    #[inline(always)]
    pub fn operation(&self) -> Operation {
        self.operation.get()
    }

    /// The same, if its answer does not depend on when it is done.
    #[inline(always)]
    pub fn early_operation(&self) -> Operation {
        self.early_operation.get()
    }

    /// Whether the variable is known to keep its present value for good.
    #[inline(always)]
    pub fn is_settled(&self) -> bool {
        self.settled.get()
    }

    pub fn settle(&self) {
        self.settled.set(true);
    }

    /// Lets a settled `car` or `cdr` be done early, in a program that changes no pair.
    pub fn select_early(&self) {
        if let operation @ (Operation::Car | Operation::Cdr) = self.operation() {
            self.early_operation.set(operation);
        }
    }

    pub(super) fn slot(&self) -> &Slot {
        &self.value
    }
}

impl<'h> Heap<'h> {
    /// A new variable, unbound.
    pub fn global(self, name: Symbol) -> Ref<'h, Global> {
        self.object(Global {
            name,
            value: Slot::new(Value::UNBOUND),
            operation: Operation::None.into(),
            early_operation: Operation::None.into(),
            settled: false.into(),
        })
    }
}

impl Object<'_> for Global {
    const KIND: Kind = Kind::Global;
    type Stored = Self;

    fn trace(&self, marker: &mut Marker) {
        marker.slot(self.slot());
    }
}
