//! Makes the calls that compiled code cannot make itself, without leaving that code.

use std::sync::atomic::Ordering;

use super::entry::Arguments;
use crate::base::source::Span;
use crate::early;
use crate::fault::FaultKind;
use crate::heap::{
    Certainty, Closure, Control, Heap, Kinds, Lambda, Operation, Passing, Shape, Signature, Value,
};
use crate::runtime::{Behaviour, Context, Primitive, Runtime, Step, operations};

/// A primitive may take long, so the limits are looked at after this many.
const CALLS_PER_CHECKPOINT: u32 = 256;

#[derive(Clone, Copy, PartialEq)]
pub enum Occasion {
    Due,
    /// In place of a thunk. The compiler has made sure of what it reads.
    Speculation,
    /// In a thunk that is being tried.
    Trial {
        is_in_region: bool,
    },
}

/// Whether it needs nothing of the stack, and does nothing before it fails or asks for a thunk.
pub fn is_self_contained(primitive: &Primitive) -> bool {
    !primitive.effects.reads.and(primitive.effects.changes).meets(Kinds::WORLD)
}

/// What has come of a call.
pub enum Outcome<'h> {
    Done(Value<'h>),
    /// The arguments are now a closure and just what its code takes.
    Enter,
    /// It is a matter for the interpreter, and nothing has happened.
    Declined,
}

pub struct Caller<'a, 'h> {
    pub heap: Heap<'h>,
    runtime: &'a mut Runtime,
    /// Holds the arguments, in place of the stack that is lent out.
    scratch: Option<Control<'h>>,
    calls: u32,
    pub wants_checkpoint: bool,
}

impl<'a, 'h> Caller<'a, 'h> {
    #[inline]
    pub fn new(heap: Heap<'h>, runtime: &'a mut Runtime) -> Self {
        Self { heap, runtime, scratch: None, calls: 0, wants_checkpoint: false }
    }

    /// Applies the first argument to the next `count`. `is_from_user` is given if the caller can go on
    /// into a closure, and says whether it is the program's own code.
    #[inline]
    pub fn call(
        &mut self,
        arguments: &mut Arguments<'h>,
        mut count: usize,
        occasion: Occasion,
        is_from_user: Option<bool>,
    ) -> Outcome<'h> {
        // The second time round is for the call that a primitive such as `apply` ends in.
        for _ in 0..2 {
            let call = &arguments.0[..=count];
            if let Some(lambda) =
                call[0].as_closure().map(Closure::lambda).filter(|it| it.shape == Shape::Ordinary)
            {
                // A call from the program into the library needs a frame that notes it.
                let can_enter =
                    is_from_user.is_some_and(|is_user| !is_user || lambda.span.is_user());
                return if can_enter {
                    self.gather_rest(&lambda, arguments, count)
                } else {
                    Outcome::Declined
                };
            }
            match self.call_primitive(call, occasion) {
                Some(Step::Done(value)) => return Outcome::Done(value),
                Some(Step::Invoke) if let Some(spread) = self.take_call(arguments) => {
                    count = spread
                }
                _ => break,
            }
        }
        Outcome::Declined
    }

    fn gather_rest(
        &self,
        lambda: &Lambda<'h>,
        arguments: &mut Arguments<'h>,
        count: usize,
    ) -> Outcome<'h> {
        let required = lambda.required.len();
        if count < required || count > required && lambda.rest.is_none() {
            return Outcome::Declined;
        }
        arguments.0[1 + required] =
            self.heap.list(arguments.0[1 + required..=count].iter().copied());
        Outcome::Enter
    }

    /// Takes the call that a primitive has left as its state, unless part of that must be forced.
    /// Gives the number of its arguments.
    fn take_call(&self, arguments: &mut Arguments<'h>) -> Option<usize> {
        let call = self
            .scratch
            .as_ref()?
            .values
            .get(1..)
            .filter(|it| it.len() <= Signature::MOST_OPERANDS)?;
        let lambda = call.first()?.shortened().as_closure().map(Closure::lambda);
        for (position, value) in call.iter().map(|value| value.shortened()).enumerate() {
            if value.is_thunk()
                && lambda.is_none_or(|it| it.passing(position - 1) == Passing::Strict)
            {
                return None;
            }
            arguments.0[position] = value;
        }
        Some(call.len() - 1)
    }

    #[inline]
    fn call_primitive(&mut self, call: &[Value<'h>], occasion: Occasion) -> Option<Step<'h>> {
        let (procedure, arguments) = call.split_first()?;
        let operation = Operation::of(*procedure);
        if let Occasion::Trial { is_in_region } = occasion {
            let needed = if is_in_region { Certainty::ForThisRegion } else { Certainty::Forever };
            let changes =
                self.runtime.effects_of(*procedure).is_some_and(|it| it.changes != Kinds::NONE);
            if changes || self.heap.certainty_of(Kinds::read_by(*procedure)) > needed {
                return None;
            }
        }
        operations::carry_out(self.heap, operation, arguments).map(Step::Done).or_else(|| {
            match occasion {
                // The interpreter knows where a long call was made, which a profile must be told.
                Occasion::Due if self.runtime.profile.is_some() => {
                    self.run_within_bounds(call).or_else(|| {
                        self.runtime.profile.as_mut()?.skips_call().then(|| self.run(call))?
                    })
                }
                Occasion::Due => self.run(call),
                Occasion::Speculation => None,
                Occasion::Trial { .. } => self.run_within_bounds(call),
            }
        })
    }

    fn run_within_bounds(&mut self, call: &[Value<'h>]) -> Option<Step<'h>> {
        let is_small = !call.iter().any(|it| it.is_large());
        self.runtime.effects_of(call[0]).filter(|it| it.is_bounded && is_small)?;
        let ceiling = self.runtime.memory.bytes() + early::MOST_BYTES;
        let usual = self.runtime.limits.replace_memory_ceiling(ceiling);
        let result = self.run(call);
        self.runtime.limits.replace_memory_ceiling(usual);
        result
    }

    #[inline(never)]
    fn run(&mut self, call: &[Value<'h>]) -> Option<Step<'h>> {
        let primitive = self.runtime.primitives[usize::from(call[0].as_primitive()?.index)];
        if !is_self_contained(primitive) || !primitive.arity.allows(call.len() - 1) {
            return None;
        }
        let scratch = self.scratch.get_or_insert_default();
        scratch.values.truncate(0);
        scratch.values.extend(call.iter().copied());
        let context = &mut Context::new(self.heap, self.runtime, scratch, 1, Span::NONE);
        let outcome = match primitive.behaviour {
            Behaviour::Plain(run) => run(context).map(Step::Done),
            Behaviour::Stepped { start, .. } => start(context),
            Behaviour::Transfer(_) => return None,
        };
        self.calls += 1;
        self.wants_checkpoint |=
            self.calls >= CALLS_PER_CHECKPOINT || self.runtime.limits.collection_due(0);
        // The interpreter will call it again, and must be interrupted too.
        if outcome.as_ref().is_err_and(|fault| fault.kind == FaultKind::Interrupted) {
            self.runtime.limits.interrupt.store(true, Ordering::Relaxed);
        }
        outcome.ok()
    }
}
