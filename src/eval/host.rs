//! Functions of the host's, and their calls back into Scheme.
//!
//! The machine forces the arguments through and through, as `!!` does, and halts. The function then
//! runs with the stack parked, so it may collect. A procedure that it calls gets a stack of its own.

use std::cell::RefCell;
use std::rc::Rc;

use super::continuations::Saved;
use super::invocation::wrong_count;
use super::{Failure, Halt, Job, Machine, Next};
use crate::base::native_stack::with_stack;
use crate::fault::{Fault, FaultKind};
use crate::heap::{Builtin, Code, Heap, Native, Parked, RecordKind, Root, Slot, Task, Value};
use crate::runtime::effects::DOES_ANYTHING;
use crate::runtime::primitives::forcing;
use crate::runtime::{Arity, Behaviour, Context, Primitive, Runtime, Step, Stepper};

/// How many calls from the host's functions may be under way. Each takes native stack.
const MOST_CALLBACKS: usize = 1000;

/// The one entry in the table of primitives that all the host's functions share.
pub const HOST_FUNCTION: Primitive =
    Primitive::new("(%host x ...)", "", DOES_ANYTHING, Behaviour::Stepped { start, step });

pub type Body = dyn Fn(HostCall<'_>, &[Root]) -> Result<Root, Fault>;

pub struct HostFunction {
    /// As a primitive's is written.
    pub signature: String,
    /// Taken away when the interpreter is dropped, as it may hold values of that same interpreter.
    pub body: RefCell<Option<Rc<Body>>>,
}

impl Native for Rc<HostFunction> {
    fn description(&self) -> &'static str {
        "function"
    }

    fn owned_bytes(&self) -> usize {
        let body = self.body.borrow().as_deref().map_or(0, size_of_val);
        size_of::<HostFunction>() + self.signature.len() + body
    }
}

impl HostFunction {
    /// The function as a Scheme procedure.
    pub fn to_value<'h>(
        self: Rc<Self>,
        heap: Heap<'h>,
        runtime: &Runtime,
    ) -> Result<Value<'h>, Fault> {
        let name = heap.symbol(Primitive::name_in(&self.signature));
        let shared = runtime.builtin(heap, HOST_FUNCTION.name())?;
        Ok(heap.object(Builtin { name, host: heap.native(self), ..shared }).into())
    }

    fn of(procedure: Value<'_>) -> Result<&Self, Fault> {
        let function = procedure.as_primitive().and_then(|it| it.host.as_native::<Rc<Self>>());
        function.map(Rc::as_ref).ok_or_else(|| Fault::internal("a host's function is missing"))
    }
}

fn start<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    let signature = &HostFunction::of(c.primitive())?.signature;
    let (arity, given) = (Arity::of(signature), c.arguments().len());
    if !arity.allows(given) {
        return Err(wrong_count(signature, arity, given));
    }
    c.set_state(&[c.heap.vector(c.arguments().iter().copied())]);
    force_then_call(c, forcing::start)
}

fn step<'h>(c: &mut Context<'_, 'h>) -> Result<Step<'h>, Fault> {
    force_then_call(c, forcing::step)
}

fn force_then_call<'h>(c: &mut Context<'_, 'h>, force: Stepper) -> Result<Step<'h>, Fault> {
    match force(c)? {
        Step::Done(forced) => c.set_state(&elements(forced)?.collect::<Vec<_>>()),
        unfinished => return Ok(unfinished),
    }
    Ok(Step::CallHost)
}

fn elements(vector: Value<'_>) -> Result<impl Iterator<Item = Value<'_>>, Fault> {
    let vector = vector.as_record(RecordKind::Vector);
    Ok(vector.ok_or_else(|| Fault::internal("arguments are missing"))?.slots.iter().map(Slot::get))
}

/// What a running function of the host's may do.
pub struct HostCall<'a> {
    pub runtime: &'a mut Runtime,
    /// The evaluation that waits for it.
    pub(super) waiting: &'a mut Option<Parked>,
}

impl HostCall<'_> {
    /// Applies the first value to the others. The call sees the parameters of the evaluation that
    /// waits, but not its handlers: a failure comes back here first.
    pub fn call(&mut self, call: Vec<Root>) -> Result<Root, Failure> {
        let Self { runtime, waiting } = self;
        if runtime.callbacks.len() >= MOST_CALLBACKS {
            let message = format!(
                "Rust functions and Scheme call each other too deeply: the limit is {MOST_CALLBACKS} levels"
            );
            return Err(Fault::general(message).into());
        }
        runtime.last_callback = runtime.last_callback.checked_add(1).unwrap_or(1);
        let job = runtime.memory.with(|heap| {
            let outer = waiting.take()?.resume(heap)?;
            let call = call.into_iter().map(|part| part.get(heap));
            let job = Job::callback(heap, call, &outer, runtime.last_callback);
            **waiting = Some(heap.park(outer));
            Some(job)
        });
        let job =
            job.ok_or_else(|| Fault::internal("no evaluation waits for a host's function"))?;
        runtime.callbacks.push(runtime.last_callback);
        let outcome = with_stack(|| super::run(job, runtime, None));
        runtime.callbacks.pop();
        outcome
    }
}

impl<'h> Machine<'_, 'h> {
    /// Halts for the function and the arguments that are the current activation.
    pub(super) fn call_host(&mut self, site: Code<'h>) -> Result<Next<'h>, Fault> {
        let body = HostFunction::of(self.local(0))?.body.borrow().clone();
        let body = body.ok_or_else(|| Fault::internal("a host's function has been dropped"))?;
        let arguments = self.activation()[1..].iter().map(|it| self.heap.root(*it)).collect();
        self.put_off(Next::Invoke(site));
        Ok(self.stop(Halt::CallHost(body, arguments)))
    }

    /// Gives the step that follows the function's answer.
    pub(super) fn return_from_host(&mut self, answer: Result<Root, Fault>) -> Next<'h> {
        let Task::Invoke(site) = self.top_frame().task else {
            return self.impossible("no call waits for a host's function");
        };
        self.pop_frame();
        let fault = match answer {
            Ok(value) => return self.after_primitive(Next::Return(value.get(self.heap))),
            Err(fault) => fault,
        };
        match fault.cause.as_ref().filter(|_| fault.kind == FaultKind::Escape) {
            None => self.signal(fault, site, Next::Invoke(site)),
            Some(call) => match elements(call.get(self.heap)) {
                Ok(call) => {
                    self.begin_activation();
                    self.control.values.extend(call);
                    Next::Invoke(site)
                }
                Err(fault) => self.stop(Halt::Failed(fault)),
            },
        }
    }

    /// Calls a continuation that was captured on another stack than this.
    pub(super) fn throw_across_host(
        &mut self,
        continuation: Saved<'h>,
        site: Code<'h>,
    ) -> Next<'h> {
        if continuation.callback == 0 || self.runtime.callbacks.contains(&continuation.callback) {
            return self.leave_callback(site);
        }
        let fault =
            Fault::general("This continuation leads into a Rust function that has returned");
        self.signal(fault, site, Next::Invoke(site))
    }

    /// Ends a call from the host, so that the current activation is called again outside it.
    pub(super) fn leave_callback(&mut self, site: Code<'h>) -> Next<'h> {
        let call = self.heap.vector(self.activation().iter().copied());
        self.leave(1, site).unwrap_or_else(|| {
            let mut fault = Fault::new(FaultKind::Escape, "The program is leaving this function");
            fault.cause = Some(self.heap.root(call));
            self.stop(Halt::Failed(fault.at(site.span)))
        })
    }
}
