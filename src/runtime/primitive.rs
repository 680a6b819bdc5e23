//! What a primitive procedure is: a signature, a line of help, and Rust code.

use super::Context;
use super::effects::Effects;
use crate::fault::Fault;
use crate::heap::{Operation, Value};

pub type Answer<'h> = Result<Value<'h>, Fault>;

/// Gets the actual values of its operands. If it fails it has changed nothing, so that it can be
/// tried again: after a collection has made room, or when an interrupted thunk is forced again.
pub type Plain = for<'h> fn(&mut Context<'_, 'h>) -> Answer<'h>;

/// One step of a primitive that must force what lies inside its arguments. It keeps its state on
/// the value stack, where its arguments were, so the collector and continuations see all of it.
/// Each step does a bounded amount of work. A step that fails leaves the state as it found it.
pub type Stepper = for<'h> fn(&mut Context<'_, 'h>) -> Result<Step<'h>, Fault>;

pub enum Step<'h> {
    Done(Value<'h>),
    /// Replace the top of the state with its actual value, then take the next step.
    Force,
    /// The state is now a procedure and its arguments, which may be thunks. Call it.
    Invoke,
    /// The state is now the arguments of the host's function that is running. Call that.
    CallHost,
}

/// The primitives that work on the control stack, and so belong to the evaluator.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Transfer {
    CallWithContinuation,
    DynamicWind,
    WithHandler,
    Guard,
    Decline,
    Raise,
    RaiseContinuable,
    Parameterize,
    Eval,
    Abort,
}

#[derive(Clone, Copy)]
pub enum Behaviour {
    Plain(Plain),
    /// `start` turns the arguments into the state, and `step` runs after each [`Step::Force`].
    Stepped {
        start: Stepper,
        step: Stepper,
    },
    Transfer(Transfer),
}

pub struct Primitive {
    /// Such as `(substring string start [end])` or `(max x y ...)`, where `y ...` is any number
    /// of arguments. The name and the arity are read from it.
    pub signature: &'static str,
    pub arity: Arity,
    pub help: &'static str,
    pub operation: Operation,
    pub behaviour: Behaviour,
    pub effects: Effects,
}

impl Primitive {
    pub const fn new(
        signature: &'static str,
        help: &'static str,
        effects: Effects,
        behaviour: Behaviour,
    ) -> Self {
        let arity = Arity::of(signature);
        Self { signature, arity, help, operation: Operation::None, behaviour, effects }
    }

    pub const fn plain(
        signature: &'static str,
        help: &'static str,
        effects: Effects,
        run: Plain,
    ) -> Self {
        Self::new(signature, help, effects, Behaviour::Plain(run))
    }

    /// Lets the evaluator carry out the common cases in place.
    pub const fn inline(mut self, operation: Operation) -> Self {
        self.operation = operation;
        self
    }

    pub fn name(&self) -> &'static str {
        Self::name_in(self.signature)
    }

    pub fn name_in(signature: &str) -> &str {
        let inside = &signature[1..signature.len() - 1];
        &inside[..inside.bytes().position(|byte| byte == b' ').unwrap_or(inside.len())]
    }
}

/// How many arguments a procedure takes.
#[derive(Clone, Copy)]
pub struct Arity {
    pub least: usize,
    /// `usize::MAX` for any number.
    pub most: usize,
}

impl Arity {
    /// A constant function, so that the tables of primitives cost nothing at start-up.
    pub const fn of(signature: &str) -> Self {
        let (mut least, mut most) = (0_usize, 0_usize);
        let mut unread = signature.as_bytes();
        while let [_, rest @ ..] = unread {
            match unread {
                [b' ', b'.', b'.', b'.', b' ', ..] | b" ...)" => {
                    (least, most) = (least.saturating_sub(1), usize::MAX);
                }
                [b' ', b'[', ..] => most = most.saturating_add(1),
                [b' ', ..] => (least, most) = (least + 1, most.saturating_add(1)),
                _ => {}
            }
            unread = rest;
        }
        Self { least, most }
    }

    #[inline]
    pub fn allows(self, count: usize) -> bool {
        self.least <= count && count <= self.most
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_signature_gives_the_name_and_the_arity() {
        for (signature, name, least, most) in [
            ("(newline)", "newline", 0, 0),
            ("(λ→ x y)", "λ→", 2, 2),
            ("(substring string start [end])", "substring", 2, 3),
            ("(+ x ...)", "+", 0, usize::MAX),
            ("(max x y ...)", "max", 1, usize::MAX),
            ("(apply f x ... list)", "apply", 2, usize::MAX),
            ("(f ...x)", "f", 1, 1),
        ] {
            let arity = Arity::of(signature);
            let found = (Primitive::name_in(signature), arity.least, arity.most);
            assert_eq!(found, (name, least, most), "{signature}");
        }
    }
}
