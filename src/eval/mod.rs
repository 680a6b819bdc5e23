//! The evaluator of SICP 4.2, with the explicit control stack of SICP 5.4.
//!
//! The book's procedures are here under its names: `eval` in [`expressions`], `apply` in
//! [`application`], and `actual_value`, `delay_it` and `force_it` in [`thunks`]. None calls another
//! to wait for its answer. It pushes a frame that says what to do with the answer, and returns what
//! is [`Next`]. So depth costs no native stack, and stopping is an ordinary return.

mod application;
mod backtrace;
mod continuations;
mod cut_short;

mod driver;
mod exceptions;
mod expressions;
mod guards;
mod host;
mod invocation;
mod late_operator;
mod liveness;
mod observer;

mod shortcuts;
mod stack;
mod thunks;
mod transfers;

pub use backtrace::{Demand, Failure, Forcer, Link};
pub use driver::{Job, run};
pub use host::{HostCall, HostFunction};
pub use late_operator::gap;
pub use liveness::clear_dead_variables;
pub use observer::{Observer, Scene};
pub use transfers::TRANSFERS;

use std::rc::Rc;

use crate::base::source::Span;
use crate::fault::Fault;
use crate::heap::{Code, Control, Heap, Lambda, Operand, Ref, Root, Task, Value};
use crate::runtime::Runtime;

/// Buffered output is sent this often, so that list elements appear as they are forced.
const FLUSH_STEPS: u64 = 1 << 19;

/// How far down the stack a profile looks for the program's own code, at every sample.
const MOST_FRAMES_SAMPLED: usize = 500;

/// Frames hold 32-bit positions, whatever the memory limit.
const MOST_VALUES: usize = i32::MAX as usize;

/// What the machine does next. Each move has one word with it, and so fits the processor's registers.
#[derive(Clone, Copy)]
pub enum Next<'h> {
    /// Evaluate this in the current activation.
    Eval(Code<'h>),
    /// Give this, which may be a thunk, to the top frame.
    Return(Value<'h>),
    /// Evaluate this procedure's body. The current activation has just been made for it.
    Procedure(Ref<'h, Lambda<'h>>),
    /// The same for the operand of a thunk.
    Thunk(Ref<'h, Operand<'h>>),
    /// Call the procedure at [`Machine::callee`], for this expression.
    Apply(Code<'h>),
    /// The activation is a procedure and arguments that it may need forced. Call it, on behalf of this expression.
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

pub struct Machine<'r, 'h> {
    pub heap: Heap<'h>,
    pub control: Control<'h>,
    /// Where the current activation starts on the value stack.
    pub base: usize,
    /// Where the procedure lies that is about to be applied, under its arguments.
    pub callee: usize,
    pub takes_shortcuts: bool,
    /// Whether it works on thunks before they are needed. Its steps then count for nothing.
    is_ahead: bool,
    /// Steps until the next checkpoint, and how many there were to begin with.
    fuel: u32,
    stride: u32,
    /// The count of steps at which output is next sent.
    flush_at: u64,
    /// Whether the next primitive has already had a collection made for it.
    retrying: bool,
    halt: Halt,
    /// The value of a definition or an assignment.
    ok: Value<'h>,
    pub runtime: &'r mut Runtime,
    observer: Option<&'r mut dyn Observer>,
}

impl<'r, 'h> Machine<'r, 'h> {
    fn new(heap: Heap<'h>, runtime: &'r mut Runtime, control: Control<'h>) -> Self {
        let stride = runtime.limits.stride();
        Self {
            heap,
            base: control.values.len(),
            callee: 0,
            control,
            takes_shortcuts: runtime.options.shortcuts,
            is_ahead: false,
            fuel: stride,
            stride,
            flush_at: (runtime.limits.steps() + 1).next_multiple_of(FLUSH_STEPS),
            retrying: false,
            halt: Halt::Collect { retry: false },
            ok: runtime.ok.get(heap),
            runtime,
            observer: None,
        }
    }

    /// A machine with a stack of its own, for work on thunks before they are needed.
    pub fn aside(&mut self) -> Machine<'_, 'h> {
        let mut aside = Machine::new(self.heap, self.runtime, Control::default());
        (aside.is_ahead, aside.takes_shortcuts) = (true, self.takes_shortcuts);
        aside.push_frame(Task::Finish);
        aside
    }

    /// Makes one move.
    #[inline(always)]
    pub fn take(&mut self, next: Next<'h>) -> Next<'h> {
        match next {
            Next::Eval(exp) => self.eval(exp),
            Next::Return(value) => self.resume(value),
            Next::Procedure(lambda) => Next::Eval(lambda.body),
            Next::Thunk(operand) => self.eval_thunk(operand),
            Next::Apply(site) => self.apply_to_arguments(self.callee, site),
            Next::Invoke(site) => self.invoke(site),
            Next::Halt => Next::Halt,
        }
    }

    /// Gives `value` to the top frame, forcing it first if the frame needs that.
    #[inline(always)]
    fn resume(&mut self, value: Value<'h>) -> Next<'h> {
        let value = value.shortened();
        self.observe(|observer, scene| observer.returning(scene, value));
        let task = self.top_frame().task;
        if let Some(thunk) = value.as_thunk().filter(|_| task.forces()) {
            return self.force_it(thunk);
        }
        if let Task::Compiled(..) = task {
            self.control.expand_top_frame();
            return Next::Return(value);
        }
        self.pop_frame();
        match task {
            Task::Value(exp) | Task::ActualValue(exp) => self.continue_form(exp, value),
            Task::Operand(index, site) => self.continue_operands(site, index, value),
            Task::Update { thunk, shared, .. } => {
                self.remember(thunk, shared, value);
                Next::Return(value)
            }
            Task::Library(_) => Next::Return(value),
            _ => self.resume_other(task, value),
        }
    }

    /// The same for the frames of primitives, continuations and the dynamic environment.
    fn resume_other(&mut self, task: Task<'h>, value: Value<'h>) -> Next<'h> {
        if task.is_dynamic() {
            self.control.extents.leave(self.control.frames.len());
        }
        match task {
            Task::Finish => self.stop(Halt::Finished(self.heap.root(value))),
            Task::Eval(exp) => Next::Eval(exp),
            Task::Procedure(lambda) => Next::Procedure(lambda),
            Task::Thunk(operand) => Next::Thunk(operand),
            Task::Invoke(site) => Next::Invoke(site),
            Task::Return(value) => Next::Return(value),
            Task::Operator(site) => self.continue_operator(site, value),
            Task::Argument(position, site) => self.continue_arguments(site, position, value),
            Task::Step(site) => self.continue_primitive(site, value),
            Task::Rest(segment) => self.bring_back(segment, value),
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
            | Task::Compiled(..)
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
    pub fn checkpoint(&mut self, next: Next<'h>) -> Next<'h> {
        if self.is_ahead {
            self.fuel = self.stride;
            return next;
        }

        self.sample(next);
        let limits = &mut self.runtime.limits;
        let mut spent = limits.spend((self.stride - self.fuel).into());
        let is_flush_due = limits.steps() >= self.flush_at;
        if is_flush_due {
            self.flush_at = limits.steps() + FLUSH_STEPS;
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
            Ok(()) if self.observer.as_ref().is_some_and(|it| it.asks_about_piles()) => {
                Halt::Collect { retry: false }
            }
            Ok(()) if is_flush_due && cfg!(target_family = "wasm") => Halt::Pause,
            Ok(()) => return next,
        };
        self.put_off(next);
        self.stop(halt)
    }

    /// Tells the profile, if there is one, the place in the program that `next` is part of.
    fn sample(&mut self, next: Next<'h>) {
        let Runtime { profile: Some(profile), sources, .. } = &mut *self.runtime else { return };
        let own = match next {
            Next::Eval(exp) | Next::Apply(exp) | Next::Invoke(exp) => Some(exp),
            Next::Procedure(lambda) => Some(lambda.body),
            Next::Thunk(operand) => Some(operand.body),
            Next::Return(_) | Next::Halt => None,
        };
        let depth = self.control.frames.len();
        let waiting = self.control.waiting(depth).filter_map(|frame| match frame.task {
            Task::Update { thunk, .. } => thunk.operand().map(|operand| operand.body),
            task => task.site(),
        });
        let mut spans = own.into_iter().chain(waiting).map(|code| code.span);
        let near = spans.by_ref().take(MOST_FRAMES_SAMPLED).find(|span| span.is_user());
        let span = near.unwrap_or_else(|| {
            let search = || spans.find(|span| span.is_user()).unwrap_or(Span::NONE);
            profile.distant_caller(depth / MOST_FRAMES_SAMPLED, search)
        });
        profile.sample(span, sources);
    }

    fn stop(&mut self, halt: Halt) -> Next<'h> {
        self.halt = halt;
        Next::Halt
    }

    /// Ends the evaluation, on finding a state that cannot happen.
    #[cold]
    #[inline(never)]
    pub fn impossible(&mut self, what: &str) -> Next<'h> {
        self.stop(Halt::Failed(Fault::internal(what)))
    }

    pub fn is_observed(&self) -> bool {
        self.observer.is_some()
    }

    #[inline(always)]
    pub fn observe(&mut self, tell: impl FnOnce(&mut dyn Observer, &Scene<'_, 'h>)) {
        if let Some(observer) = &mut self.observer {
            let (heap, base) = (self.heap, self.base);
            let scene = Scene { heap, control: &self.control, runtime: self.runtime, base };
            tell(*observer, &scene);
        }
    }
}
