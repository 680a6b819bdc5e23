//! Calls a primitive for compiled code, without leaving that code.

use std::sync::atomic::Ordering;

use crate::base::source::Span;
use crate::early;
use crate::fault::FaultKind;
use crate::heap::{Certainty, Control, Heap, Kinds, Operation, Value};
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

    /// Applies the first value to the others. If it gives `None`, nothing has happened.
    #[inline]
    pub fn call(&mut self, call: &[Value<'h>], occasion: Occasion) -> Option<Value<'h>> {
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
        operations::carry_out(self.heap, operation, arguments).or_else(|| match occasion {
            Occasion::Due => self.run(call),
            Occasion::Speculation => None,
            Occasion::Trial { .. } => self.run_within_bounds(call),
        })
    }

    fn run_within_bounds(&mut self, call: &[Value<'h>]) -> Option<Value<'h>> {
        let is_small = call.iter().all(|it| early::bytes_of(*it) < early::MOST_BYTES / 32);
        self.runtime.effects_of(call[0]).filter(|it| it.is_bounded && is_small)?;
        let ceiling = self.runtime.memory.bytes() + early::MOST_BYTES;
        let usual = self.runtime.limits.replace_memory_ceiling(ceiling);
        let result = self.run(call);
        self.runtime.limits.replace_memory_ceiling(usual);
        result
    }

    #[inline(never)]
    fn run(&mut self, call: &[Value<'h>]) -> Option<Value<'h>> {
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
        match outcome {
            Ok(Step::Done(value)) => return Some(value),
            // The interpreter will call it again, and must be interrupted too.
            Err(fault) if fault.kind == FaultKind::Interrupted => {
                self.runtime.limits.interrupt.store(true, Ordering::Relaxed);
            }
            _ => {}
        }
        None
    }
}
