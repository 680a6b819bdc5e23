//! Top-level variables. Code points at the variable, so a redefinition reaches earlier code.

use std::cell::Cell;

use crate::heap::collector::Visitor;
use crate::heap::object::{Kind, Object};
use crate::heap::{Half, Heap, Outcome, Ref, Shape, Slot, Symbol, Value};

/// Hands the names of the operations to another macro. Those before `Add` take one operand, and
/// those from there up to `IsEq` take two numbers.
macro_rules! for_each_operation {
    ($receiver:ident) => {
        $receiver! {
            Abs IsZero IsPositive IsNegative IsEven IsOdd Not IsNull IsPair IsSymbol IsNumber Car Cdr
            Add Subtract Multiply Divide Quotient Remainder Modulo
            Equal Less Greater LessOrEqual GreaterOrEqual IsEq Cons VectorRef
        }
    };
}
pub(crate) use for_each_operation;

macro_rules! operations {
    ($($name:ident)*) => {
        /// The procedures that the evaluator can carry out in place, in their common cases.
        #[derive(Clone, Copy, PartialEq, Eq, Debug)]
        #[repr(u8)]
        pub enum Operation { None, $($name),* }

        impl Operation {
            #[inline(always)]
            pub fn from_code(code: u8) -> Self {
                match code {
                    $(_ if code == Self::$name as u8 => Self::$name,)*
                    _ => Self::None,
                }
            }
        }
    };
}

for_each_operation!(operations);

impl Operation {
    #[inline(always)]
    pub fn takes_two(self) -> bool {
        self as u8 >= Self::Add as u8
    }

    /// Whether it takes two numbers.
    #[inline(always)]
    pub fn is_arithmetic(self) -> bool {
        (Self::Add as u8..Self::IsEq as u8).contains(&(self as u8))
    }

    /// Whether its result is a number or a boolean, which holds nothing of its operands.
    pub fn keeps_nothing(self) -> bool {
        self != Self::None && !self.depends_on_time()
    }

    /// Whether the same operands could give another answer later.
    #[inline(always)]
    pub fn depends_on_time(self) -> bool {
        matches!(self, Self::Car | Self::Cdr | Self::Cons | Self::VectorRef)
    }
}

pub struct Global<'h> {
    pub name: Symbol<'h>,
    value: Slot<'h>,
    operation: Cell<Operation>,
    selects_from_fixed_pairs: Cell<bool>,
    certainty: Cell<Outcome>,
}

impl<'h> Global<'h> {
    #[inline(always)]
    pub fn value(&self) -> Value<'h> {
        self.value.get()
    }

    pub fn set(&self, heap: Heap<'h>, value: Value<'h>) {
        self.value.set(heap, value);
        self.operation.set(match (value.as_primitive(), value.as_closure()) {
            (Some(primitive), _) => primitive.operation,
            (_, Some(closure)) => match closure.lambda().shape {
                Shape::Selector(Half::Car) => Operation::Car,
                Shape::Selector(Half::Cdr) => Operation::Cdr,
                Shape::Constructor | Shape::Ordinary => Operation::None,
            },
            _ => Operation::None,
        });
    }

    /// What calling the present value does, if the evaluator can do that in place.
    #[inline(always)]
    pub fn operation(&self) -> Operation {
        self.operation.get()
    }

    /// Whether this is a settled `car` or `cdr`, in a program that changes no pair.
    #[inline(always)]
    pub fn selects_from_fixed_pairs(&self) -> bool {
        self.selects_from_fixed_pairs.get()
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
        self.selects_from_fixed_pairs
            .set(matches!(self.operation(), Operation::Car | Operation::Cdr));
    }
}

impl<'h> Heap<'h> {
    /// A new variable, unbound.
    pub fn global(self, name: Symbol<'h>) -> Ref<'h, Global<'h>> {
        self.object(Global {
            name,
            value: Slot::new(Value::UNBOUND),
            operation: Operation::None.into(),
            selects_from_fixed_pairs: false.into(),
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
        let Self { name, value, operation: _, selects_from_fixed_pairs: _, certainty: _ } = self;
        visitor.fixed(name.0);
        visitor.slot(value);
    }
}
