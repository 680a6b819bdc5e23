//! The built-in procedures whose common cases the evaluator carries out itself.

use crate::heap::{Half, Outcome, Value};

/// Hands the names of the operations that change nothing to another macro. Those before `Add` take
/// one operand and the rest take two, which up to `IsEq` are numbers.
macro_rules! for_each_operation {
    ($receiver:ident) => {
        $receiver! {
            Abs Square SquareRoot Increment Decrement IsZero IsPositive IsNegative IsEven IsOdd
            Not IsNull IsPair IsSymbol IsNumber IsString IsCharacter IsVector IsProcedure
            IsLetter IsDigit IsWhitespace Sine Cosine Exponential
            VectorLength StringLength CharacterToCode CodeToCharacter Length Reverse Force Car Cdr
            Add Subtract Multiply Divide Quotient Remainder Modulo Least Greatest
            Equal Less Greater LessOrEqual GreaterOrEqual
            IsEq IsSameCharacter IsEarlierCharacter IsInstance IsEqual
            IsSameString IsEarlierString StringRef
            Cons List Append Instance VectorRef Field ListRef ListTail Memq Member Assq Assoc
        }
    };
}
pub(crate) use for_each_operation;

macro_rules! operations {
    ($($name:ident)*) => {
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
        #[repr(u8)]
        pub enum Operation { None, $($name,)* SetCar, SetCdr, VectorSet, StringSet, SetField }

        impl Operation {
            /// One of those that change nothing.
            #[inline(always)]
            pub const fn from_code(code: u8) -> Self {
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
    pub const fn takes_two(self) -> bool {
        self as u8 >= Self::Add as u8
    }

    /// Whether it takes two numbers.
    #[inline(always)]
    pub fn is_arithmetic(self) -> bool {
        (Self::Add..Self::IsEq).contains(&self)
    }

    #[inline(always)]
    pub fn is_selector(self) -> bool {
        matches!(self, Self::Car | Self::Cdr)
    }

    /// The half that a [selector](Self::is_selector) reads.
    #[inline(always)]
    pub fn half(self) -> Half {
        if self == Self::Car { Half::Car } else { Half::Cdr }
    }

    /// Whether it stands for a procedure that the library defines in Scheme. A program may see a
    /// shortcut if it redefines a primitive, but not if it redefines one of these.
    #[inline(always)]
    pub fn is_from_library(self) -> bool {
        matches!(self, Self::Length | Self::Reverse | Self::Append)
            || (Self::ListRef..=Self::Assoc).contains(&self)
    }

    #[inline(always)]
    pub fn changes_an_object(self) -> bool {
        self >= Self::SetCar
    }

    /// Whether it only gives a number, a character or a boolean, which holds nothing of its operands.
    pub fn keeps_nothing(self) -> bool {
        self < Self::Cons
            && !matches!(self, Self::None | Self::Reverse | Self::Force | Self::Car | Self::Cdr)
    }

    /// For how long the same operands give the same answer.
    #[inline(always)]
    pub fn certainty(self) -> Outcome {
        match self {
            Self::Car | Self::Cdr | Self::VectorRef | Self::Field => Outcome::Steady,
            Self::Length | Self::ListRef | Self::ListTail | Self::Memq | Self::Assq => {
                Outcome::Steady
            }
            // A string may change even in a region, and each pair or record is a new one.
            Self::IsEqual | Self::StringRef | Self::Member | Self::Assoc => Outcome::Current,
            Self::IsSameString | Self::IsEarlierString => Outcome::Current,
            Self::Cons | Self::List | Self::Append | Self::Reverse | Self::Instance => {
                Outcome::Current
            }
            _ => Outcome::Stable,
        }
    }

    /// What calling `procedure` does.
    #[inline(always)]
    pub fn of(procedure: Value<'_>) -> Self {
        match (procedure.as_closure(), procedure.as_primitive()) {
            (Some(closure), _) => closure.lambda().operation.get(),
            (_, Some(primitive)) => primitive.operation,
            _ => Self::None,
        }
    }
}
