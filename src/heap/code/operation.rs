//! The built-in procedures whose common cases need no call: see `runtime/operations.rs`.

use crate::heap::{Half, Kinds, Shape, Value};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
#[repr(u8)]
pub enum Operation {
    None,
    // These take one operand.
    Abs,
    Square,
    SquareRoot,
    Floor,
    Round,
    Exact,
    Inexact,
    Increment,
    Decrement,
    IsZero,
    IsPositive,
    IsNegative,
    IsEven,
    IsOdd,
    Not,
    IsNull,
    IsPair,
    IsSymbol,
    IsNumber,
    IsString,
    IsCharacter,
    IsVector,
    IsProcedure,
    IsLetter,
    IsDigit,
    IsWhitespace,
    Sine,
    Cosine,
    Exponential,
    VectorLength,
    StringLength,
    CharacterToCode,
    CodeToCharacter,
    Force,
    Identity,
    Car,
    Cdr,
    // These take two numbers.
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    Modulo,
    Least,
    Greatest,
    Equal,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    // These take two operands of other kinds, or only integers.
    Power,
    CommonDivisor,
    IsEq,
    IsSameCharacter,
    IsEarlierCharacter,
    IsInstance,
    IsEqual,
    IsSameString,
    IsEarlierString,
    StringRef,
    VectorRef,
    // These make a new object.
    Cons,
    List,
    Instance,
    Record,
    // These take four operands.
    Field,
    SkipUnlike,
    // These change an object.
    SetCar,
    SetCdr,
    VectorSet,
    StringSet,
    SetField,
}

impl Operation {
    /// Whether it takes `count` operands, and then only looks at them.
    pub fn looks_at(self, count: usize) -> bool {
        match count {
            1 => (Self::Abs..Self::Add).contains(&self),
            2 => (Self::Add..Self::Cons).contains(&self),
            _ => false,
        }
    }

    /// Whether it takes two numbers.
    #[inline(always)]
    pub fn is_arithmetic(self) -> bool {
        (Self::Add..Self::Power).contains(&self)
    }

    /// Whether it takes more numbers two at a time, from the left.
    pub fn folds(self) -> bool {
        matches!(self, Self::Add | Self::Subtract | Self::Multiply | Self::Least | Self::Greatest)
    }

    pub fn is_selector(self) -> bool {
        matches!(self, Self::Car | Self::Cdr)
    }

    #[inline(always)]
    pub fn changes_an_object(self) -> bool {
        self >= Self::SetCar
    }

    /// What calling `procedure` does, once its operands are as it takes them.
    #[inline(always)]
    pub fn of(procedure: Value<'_>) -> Self {
        match procedure.as_closure().map(|closure| closure.lambda().shape) {
            Some(Shape::Selector(Half::Car)) => Self::Car,
            Some(Shape::Selector(Half::Cdr)) => Self::Cdr,
            Some(Shape::Constructor) => Self::Cons,
            Some(Shape::Ordinary) => Self::None,
            None => procedure.as_primitive().map_or(Self::None, |it| it.operation),
        }
    }
}

impl Kinds {
    /// What a primitive or a pair procedure reads.
    pub fn read_by(procedure: Value<'_>) -> Self {
        match procedure.as_primitive() {
            Some(primitive) => primitive.reads,
            None if Operation::of(procedure).is_selector() => Self::PAIRS,
            None => Self::NONE,
        }
    }
}
