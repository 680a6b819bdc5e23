//! The loop of the common steps, and the part of the machine that they work with.

use super::{Machine, Next, Observer, Scene};
use crate::heap::{Code, Cursor, Heap, Place, Task, Thunk, Value};
use crate::runtime::Runtime;

/// What a common step is followed by.
#[derive(Clone, Copy)]
pub(super) enum Then<'h> {
    /// Evaluate this in the current activation.
    Eval(Code<'h>),
    /// Give this, which may be a thunk, to the top frame.
    Return(Value<'h>),
    /// Force this for the top frame.
    Force(Thunk<'h>),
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

/// Every method is inlined into one loop, so the compiler can keep the fields in the processor's
/// registers. One that is not would put them all back in memory.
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
            |registers| registers.run(exp, value),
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
            Then::Force(thunk) => Next::Return(thunk.into()),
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
    #[inline(always)]
    fn run(&mut self, mut first: Option<Code<'h>>, mut value: Value<'h>) -> Then<'h> {
        loop {
            let then = match first.take() {
                Some(exp) => Then::Eval(exp),
                None => self.resume(value),
            };
            value = match self.start_forcing(then) {
                Then::Eval(mut exp) => loop {
                    let then = self.eval(exp);
                    exp = match self.start_forcing(then) {
                        Then::Eval(exp) => exp,
                        Then::Return(value) => break value,
                        _ => return Then::Leave,
                    }
                },
                Then::Return(value) => value,
                _ => return Then::Leave,
            }
        }
    }

    #[inline(always)]
    fn start_forcing(&mut self, then: Then<'h>) -> Then<'h> {
        if let Then::Force(thunk) = then { self.force_it(thunk) } else { then }
    }

    /// Gives `value` to the top frame, forcing it first if the frame needs that.
    #[inline(always)]
    fn resume(&mut self, value: Value<'h>) -> Then<'h> {
        let value = value.shortened();
        self.observe(|observer, scene| observer.returning(scene, value));
        if let Some(thunk) = value.as_thunk()
            && self.stack.top_frame().task.forces()
        {
            return Then::Force(thunk);
        }
        if let Task::Update { thunk, shared, .. } = self.stack.top_frame().task {
            self.stack.drop_frame();
            self.remember(thunk, shared, value);
            if PLAIN {
                return Then::Return(value);
            }
        }
        match self.stack.top_frame().task {
            Task::Update { .. } => Then::Return(value),
            Task::Retry(exp) => {
                self.stack.pop_frame();
                Then::Eval(exp)
            }
            Task::Operand(position, call) => {
                self.stack.pop_frame();
                self.continue_operands(call, position as usize, value)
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
