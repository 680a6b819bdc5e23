//! The evaluator of SICP 4.2, with the explicit control stack of SICP 5.4.
//!
//! The book's procedures are here under its names: `eval` in [`expressions`], `apply` in
//! [`application`], and `actual_value`, `delay_it` and `force_it` in [`thunks`]. None calls another
//! to wait for its answer. It pushes a frame that says what to do with the answer, and returns what
//! is [`Next`]. So depth costs no native stack, and stopping is an ordinary return.
//!
//! Those procedures take nearly all the steps, and work with the few [`registers`] alone. They leave
//! the rest, such as primitives, errors and continuations, to the whole [`Machine`].

mod application;
mod backtrace;
mod continuations;
mod cut_short;
mod direct_calls;
mod driver;
mod exceptions;
mod expressions;
mod guards;
mod host;
mod invocation;
mod late_operator;
mod liveness;
mod observer;
mod quick_calls;
mod regions;
mod registers;
mod shortcuts;
mod stack;
mod thunks;
mod transfers;

pub use backtrace::{Demand, Failure, Forcer, Link};
pub use driver::{Job, run};
pub use host::{HostCall, HostFunction};
pub use observer::{Observer, Scene};
pub use transfers::TRANSFERS;

use std::rc::Rc;

use crate::fault::Fault;
use crate::heap::{Code, Control, Heap, Root, Task, Value};
use crate::runtime::Runtime;

/// Buffered output is sent this often, so that list elements appear as they are forced.
const FLUSH_STEPS: u64 = 1 << 19;

/// Frames hold 32-bit positions, whatever the memory limit.
const MOST_VALUES: usize = i32::MAX as usize;

/// What the machine does next.
#[derive(Clone, Copy)]
enum Next<'h> {
    /// Evaluate this in the current activation.
    Eval(Code<'h>),
    /// Give this, which may be a thunk, to the top frame.
    Return(Value<'h>),
    /// The activation is a procedure and its arguments. Call it, on behalf of this expression.
    Invoke(Code<'h>),
    /// Stop, for the reason in [`Machine::halt`].
    Halt,
}

enum Halt {
    Finished(Root),
    /// Collect garbage and go on. `retry` says that a primitive is waiting for room.
    Collect {
        retry: bool,
    },
    /// Just go on. A browser can switch to optimised code only at a call, so the machine's loop
    /// must be entered afresh now and then.
    Pause,
    /// Call a function of the host's on these arguments, and go on.
    CallHost(Rc<host::Body>, Vec<Root>),
    Failed(Fault),
}

/// `PLAIN` turns every shortcut off and reports to the observer. As it is a constant, the ordinary
/// machine is compiled with no trace of either.
struct Machine<'r, 'h, const PLAIN: bool> {
    heap: Heap<'h>,
    control: Control<'h>,
    /// Where the current activation starts on the value stack.
    base: usize,
    /// Steps until the next checkpoint, and how many there were to begin with.
    fuel: u32,
    stride: u32,
    /// Whether the next primitive has already had a collection made for it.
    retrying: bool,
    halt: Halt,
    /// The value of a definition or an assignment.
    ok: Value<'h>,
    runtime: &'r mut Runtime,
    observer: Option<&'r mut dyn Observer>,
}

impl<'h, const PLAIN: bool> Machine<'_, 'h, PLAIN> {
    /// Runs until something halts it.
    fn run(&mut self, mut next: Next<'h>) {
        loop {
            next = match next {
                Next::Eval(exp) => self.take_common_steps(Some(exp), Value::UNSPECIFIED),
                Next::Return(value) => self.take_common_steps(None, value),
                Next::Invoke(site) => self.invoke(site),
                Next::Halt => return,
            }
        }
    }

    #[inline(never)]
    fn resume_uncommon(&mut self, value: Value<'h>) -> Next<'h> {
        let task = self.top_frame().task;
        self.pop_frame();
        if task.is_dynamic() {
            self.control.extents.leave(self.control.frames.len());
        }
        match task {
            Task::Finish => self.stop(Halt::Finished(self.heap.root(value))),
            Task::Eval(exp) => Next::Eval(exp),
            Task::Invoke(site) => Next::Invoke(site),
            Task::Return(value) => Next::Return(value),
            Task::Operator(site) => self.continue_operator(site, value),
            Task::Argument(position, site) => self.continue_arguments(site, position, value),
            Task::Step(site) => self.continue_primitive(site, value),
            Task::Before(site) => self.enter_wind(site),
            Task::Wind(site) => self.leave_wind(site, value),
            Task::Rewind(site) => self.continue_splice(site),
            Task::Unwind(frames, site) => self.continue_unwinding(frames, site),
            Task::Declined(site) => self.raise_beyond_guards(value, site),
            Task::Handling { continuable, site } => self.leave_handler(continuable, site, value),
            Task::Report(thunk) => {
                self.observe(|observer, scene| observer.forced(scene, thunk, value));
                Next::Return(value)
            }
            Task::Force(_) | Task::Handler(_) | Task::Guard(_) | Task::Binding(_) => {
                Next::Return(value)
            }
            Task::Update { .. }
            | Task::Library(_)
            | Task::Retry(_)
            | Task::Operand(..)
            | Task::Value(_)
            | Task::ActualValue(_) => {
                self.impossible("a common frame was taken for an uncommon one")
            }
        }
    }

    /// Counts one step: a procedure entered, a thunk forced, or a primitive's turn.
    #[inline(always)]
    fn step(&mut self, next: Next<'h>) -> Next<'h> {
        self.fuel -= 1;
        if self.fuel == 0 { self.checkpoint(next) } else { next }
    }

    /// Looks at the limits, the interrupt flag and the heap.
    #[cold]
    #[inline(never)]
    fn checkpoint(&mut self, next: Next<'h>) -> Next<'h> {
        let limits = &mut self.runtime.limits;
        let before = limits.steps();
        let mut spent = limits.spend((self.stride - self.fuel).into());
        let is_flush_due = before / FLUSH_STEPS != limits.steps() / FLUSH_STEPS;
        if is_flush_due {
            spent = spent.and_then(|()| self.runtime.system.flush_output());
        }
        self.stride = limits.stride();
        self.fuel = self.stride;
        let halt = match spent {
            Err(fault) => Halt::Failed(fault),
            Ok(()) if self.control.values.len() > MOST_VALUES => {
                Halt::Failed(limits.memory_fault())
            }
            Ok(()) if limits.collection_due(self.control.bytes()) => Halt::Collect { retry: false },
            Ok(()) if is_flush_due && cfg!(target_family = "wasm") => Halt::Pause,
            Ok(()) => return next,
        };
        self.put_off(next);
        self.stop(halt)
    }

    fn stop(&mut self, halt: Halt) -> Next<'h> {
        self.halt = halt;
        Next::Halt
    }

    /// Ends the evaluation, on finding a state that cannot happen.
    #[cold]
    #[inline(never)]
    fn impossible(&mut self, what: &str) -> Next<'h> {
        self.stop(Halt::Failed(Fault::internal(what)))
    }

    #[inline(always)]
    fn observe(&mut self, tell: impl FnOnce(&mut dyn Observer, &Scene<'_, 'h>)) {
        if PLAIN && let Some(observer) = &mut self.observer {
            let (heap, base) = (self.heap, self.base);
            let scene = Scene { heap, control: &self.control, runtime: self.runtime, base };
            tell(*observer, &scene);
        }
    }
}
