//! The loop of the common steps, and the part of the machine that they work with.

use super::{Machine, Next, Observer, Scene};
use crate::base::branches::keep_apart;
use crate::heap::{Code, Cursor, Heap, Operation, Place, Task, Thunk, Value};
use crate::runtime::Runtime;

/// What a common step is followed by.
#[derive(Clone, Copy)]
pub(super) enum Then<'h> {
    /// Evaluate this in the current activation.
    Eval(Code<'h>),
    /// Give this, which may be a thunk, to the top frame.
    Return(Value<'h>),
    /// Leave the loop, for the step in [`Registers::uncommon`].
    Leave,
}

/// A step that takes the whole [`Machine`].
#[derive(Clone, Copy)]
pub(super) enum Uncommon<'h> {
    /// The fuel has run out, just before this expression.
    Checkpoint(Code<'h>),
    /// Call the procedure that lies under so many arguments.
    Apply(usize, Code<'h>),
    Force(Thunk<'h>),
    Resume(Value<'h>),
    /// This expression has read a variable that has no value, or assigned to an unbound one.
    Missing(Code<'h>, Place<'h>, Value<'h>),
    Impossible(&'static str),
}

/// The methods for the commonest cases are inlined into one loop. The others are kept out of it, so
/// that the compiler has few values to juggle there.
pub(super) struct Registers<'m, 'r, 'h, const PLAIN: bool> {
    pub heap: Heap<'h>,
    pub stack: Cursor<'m, 'h>,
    fuel: u32,
    /// The value of a definition or an assignment.
    pub ok: Value<'h>,
    pub runtime: &'m Runtime,
    pub observer: &'m mut Option<&'r mut dyn Observer>,
    uncommon: &'m mut Uncommon<'h>,
}

impl<'h, const PLAIN: bool> Machine<'_, 'h, PLAIN> {
    /// Evaluates `exp`, or else returns `value`, and goes on as far as the first uncommon step.
    #[inline(never)]
    pub(super) fn take_common_steps(
        &mut self,
        exp: Option<Code<'h>>,
        value: Value<'h>,
    ) -> Next<'h> {
        self.with_registers(
            #[inline(always)]
            |registers| {
                registers.run(exp, value);
                Then::Leave
            },
        )
    }

    #[inline(always)]
    pub(super) fn with_registers(
        &mut self,
        work: impl FnOnce(&mut Registers<'_, '_, 'h, PLAIN>) -> Then<'h>,
    ) -> Next<'h> {
        let mut uncommon = Uncommon::Impossible("the loop was left for no reason");
        let mut registers = Registers {
            heap: self.heap,
            stack: Cursor::new(&mut self.control, self.base),
            fuel: self.fuel,
            ok: self.ok,
            runtime: self.runtime,
            observer: &mut self.observer,
            uncommon: &mut uncommon,
        };
        let then = work(&mut registers);
        registers.stack.control();
        (self.base, self.fuel) = (registers.stack.base(), registers.fuel);
        match then {
            Then::Eval(exp) => Next::Eval(exp),
            Then::Return(value) => Next::Return(value),
            Then::Leave => self.take_uncommon_step(&uncommon),
        }
    }

    #[inline(never)]
    fn take_uncommon_step(&mut self, uncommon: &Uncommon<'h>) -> Next<'h> {
        match *uncommon {
            Uncommon::Checkpoint(exp) => self.checkpoint(Next::Eval(exp)),
            Uncommon::Apply(count, site) => {
                self.apply_to_arguments(self.control.values.len() - count - 1, site)
            }
            Uncommon::Force(thunk) => self.force_uncommon(thunk),
            Uncommon::Resume(value) => self.resume_uncommon(value),
            Uncommon::Missing(exp, place, value) => self.signal_missing(exp, place, value),
            Uncommon::Impossible(what) => self.impossible(what),
        }
    }
}

impl<'h, const PLAIN: bool> Registers<'_, '_, 'h, PLAIN> {
    /// No [`Then`] is carried round a loop, so the compiler can jump from each step to the next.
    /// It is inlined where the registers are made, which puts each at a fixed place on the stack.
    #[inline(always)]
    fn run(&mut self, mut first: Option<Code<'h>>, mut value: Value<'h>) {
        // As a frame, the first expression needs no test in the loop. An observer would see it.
        if !PLAIN && let Some(exp) = first {
            self.stack.push_frame(Task::Retry(exp));
        }
        loop {
            let then = match first.take() {
                Some(exp) if PLAIN => Then::Eval(exp),
                _ => self.resume(value),
            };
            value = match then {
                Then::Eval(mut exp) => {
                    keep_apart();
                    loop {
                        exp = match self.eval(exp) {
                            Then::Eval(exp) => {
                                keep_apart();
                                exp
                            }
                            Then::Return(value) => {
                                keep_apart();
                                break value;
                            }
                            Then::Leave => return,
                        }
                    }
                }
                Then::Return(value) => {
                    keep_apart();
                    value
                }
                Then::Leave => return,
            }
        }
    }

    /// Gives `value` to the top frame, forcing it first if the frame needs that.
    #[inline(always)]
    fn resume(&mut self, value: Value<'h>) -> Then<'h> {
        let value = value.shortened();
        self.observe(|observer, scene| observer.returning(scene, value));
        if let Some(thunk) = value.as_thunk()
            && self.stack.top_frame().task.forces()
        {
            return self.force_it(thunk);
        }
        if let Task::Update { thunk, shared, .. } = self.stack.top_frame().task {
            self.stack.drop_frame();
            self.remember(thunk, shared, value);
            if PLAIN {
                return Then::Return(value);
            }
            if let Task::Retry(exp) = self.stack.top_frame().task {
                return self.retry(exp);
            }
        }
        match self.stack.top_frame().task {
            Task::Update { .. } => Then::Return(value),
            Task::Retry(exp) => self.retry(exp),
            Task::Operand(position, call, Operation::None) => {
                self.stack.pop_frame();
                self.continue_operands(call, position as usize, value)
            }
            Task::Operand(position, call, operation) => {
                self.stack.pop_frame();
                self.continue_directly(operation, position, value, call)
            }
            Task::Value(exp) | Task::ActualValue(exp) => {
                self.stack.pop_frame();
                self.continue_form(exp, value)
            }
            Task::Library(_) => {
                self.stack.pop_frame();
                Then::Return(value)
            }
            _ => self.leave(Uncommon::Resume(value)),
        }
    }

    #[inline(always)]
    fn retry(&mut self, exp: Code<'h>) -> Then<'h> {
        self.stack.pop_frame();
        Then::Eval(exp)
    }

    /// Counts one step, a procedure entered or a thunk forced, which goes on with `body`.
    #[inline(always)]
    pub fn step(&mut self, body: Code<'h>) -> Then<'h> {
        self.fuel -= 1;
        if self.fuel == 0 { self.leave(Uncommon::Checkpoint(body)) } else { Then::Eval(body) }
    }

    #[inline(always)]
    pub fn leave(&mut self, step: Uncommon<'h>) -> Then<'h> {
        std::hint::cold_path();
        *self.uncommon = step;
        Then::Leave
    }

    #[inline(always)]
    pub fn observe(&mut self, tell: impl FnOnce(&mut dyn Observer, &Scene<'_, 'h>)) {
        if PLAIN && let Some(observer) = self.observer {
            let (heap, base) = (self.heap, self.stack.base());
            let scene = Scene { heap, control: self.stack.control(), runtime: self.runtime, base };
            tell(*observer, &scene);
        }
    }
}
