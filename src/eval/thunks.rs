//! Delaying and forcing: `actual_value`, `delay_it` and `force_it`.

use super::{Machine, Next};
use crate::fault::Fault;
use crate::heap::{Code, Frame, Operand, Passing, Ref, Slot, State, Task, Thunk, Value};

impl<'h> Machine<'_, 'h> {
    /// Evaluates `exp` for the form `waiting`, whose frame has the result forced.
    #[inline(always)]
    pub(super) fn actual_value(&mut self, exp: Code<'h>, waiting: Code<'h>) -> Next<'h> {
        self.push_frame(Task::ActualValue(waiting));
        Next::Eval(exp)
    }

    /// The same for the `index`th operand of a call. It gets the activation that its thunk would.
    #[inline(always)]
    pub(super) fn actual_value_of_operand(
        &mut self,
        operand: &Operand<'h>,
        index: usize,
        site: Code<'h>,
    ) -> Next<'h> {
        self.push_frame(Task::Operand(index as u32, site));
        let outer = std::mem::replace(&mut self.base, self.control.values.len());
        for slot in &operand.captures {
            self.push(self.control.values[outer + *slot as usize]);
        }
        Next::Eval(operand.body)
    }

    /// Has `task` go on with the actual value of `value`.
    #[inline(always)]
    pub(super) fn force_for(&mut self, task: Task<'h>, value: Value<'h>) -> Next<'h> {
        self.push_frame(task);
        Next::Return(value)
    }

    /// Wraps an operand and the variables that it uses as a thunk.
    #[inline(always)]
    pub(super) fn delay_it(
        &mut self,
        operand: Ref<'h, Operand<'h>>,
        passing: Passing,
    ) -> Value<'h> {
        match self.skip_thunk(&operand, passing) {
            Some(value) => value,
            None => self.make_thunk(operand, passing),
        }
    }

    #[inline(always)]
    pub(super) fn make_thunk(
        &mut self,
        operand: Ref<'h, Operand<'h>>,
        passing: Passing,
    ) -> Value<'h> {
        let (by_name, lifespan) = (passing == Passing::ByName, self.control.region().lifespan());
        let thunk = self.heap.thunk(operand, by_name, lifespan, self.activation());
        self.observe(|observer, scene| observer.delayed(scene, thunk));
        thunk.into()
    }

    /// Forces a thunk for the top frame.
    #[inline(always)]
    pub(super) fn force_it(&mut self, thunk: Thunk<'h>) -> Next<'h> {
        self.begin_activation();
        let Some((operand, captures)) = thunk.delayed() else { return self.force_other(thunk) };
        self.observe(|observer, scene| observer.forcing(scene, thunk));
        if self.control.is_deep() {
            return self.force_for_good(thunk, operand, captures);
        }
        thunk.start();
        self.await_result(thunk);
        self.push_captures(captures);
        self.step(Next::Thunk(operand))
    }

    /// Evaluates the operand of a thunk, whose captures are the current activation.
    #[inline(always)]
    pub(super) fn eval_thunk(&self, operand: Ref<'h, Operand<'h>>) -> Next<'h> {
        match self.skip_frame(&operand.body.shortcut) {
            Some(value) => Next::Return(value),
            None => Next::Eval(operand.body),
        }
    }

    /// Pushes the frame that will have `thunk` remember its value.
    #[inline(always)]
    fn await_result(&mut self, thunk: Thunk<'h>) {
        self.push_frame(Task::Update { thunk, age: 0, shared: false, resumed: false });
        if self.control.is_outlived_by(thunk) {
            self.control.enter_lasting();
        }
    }

    /// The end of a forcing: the thunk keeps the value and lets go of everything else.
    #[inline(always)]
    pub(super) fn remember(&mut self, thunk: Thunk<'h>, shared: bool, value: Value<'h>) {
        self.settle(thunk, shared, value);
        self.observe(|observer, scene| observer.forced(scene, thunk, value));
    }

    #[inline(always)]
    fn settle(&self, thunk: Thunk<'h>, shared: bool, value: Value<'h>) {
        if shared || self.observer.is_some() {
            thunk.set_pinned(self.heap, value);
        } else {
            thunk.set_forced(self.heap, value);
        }
    }

    /// Starts a forcing that is too deep to have to start over. If another thunk waits to take its
    /// value, it uses that one's frame, so that a chain of them takes no more stack.
    fn force_for_good(
        &mut self,
        thunk: Thunk<'h>,
        operand: Ref<'h, Operand<'h>>,
        captures: &[Slot<'h>],
    ) -> Next<'h> {
        match self.top_frame() {
            &Frame { task: Task::Update { thunk: sharer, shared: false, .. }, .. }
                if !self.control.is_outlived_by(thunk) && !self.follows_each_thunk() =>
            {
                self.push_captures(captures);
                sharer.set_running(operand);
                self.settle(thunk, false, sharer.into());
            }
            _ => {
                self.await_result(thunk);
                self.push_captures(captures);
                thunk.set_running(operand);
            }
        }
        self.step(Next::Thunk(operand))
    }

    fn follows_each_thunk(&self) -> bool {
        self.observer.as_ref().is_some_and(|observer| observer.follows_each_thunk())
    }

    /// Forces a thunk that is not simply waiting for its first use.
    fn force_other(&mut self, thunk: Thunk<'h>) -> Next<'h> {
        let retry = Next::Return(thunk.into());
        match thunk.state() {
            State::Delayed(..) => self.impossible("a waiting thunk was not started"),
            State::ByName(operand, captures) => {
                self.observe(|observer, scene| observer.forcing(scene, thunk));
                if self.follows_each_thunk() {
                    self.push_frame(Task::Report(thunk));
                }
                self.push_captures(captures);
                self.step(Next::Thunk(operand))
            }
            State::Forced(value) | State::Pinned(value) => {
                let Some(value) = value.computed() else { return Next::Return(value) };
                self.observe(|observer, scene| observer.reused(scene, thunk, value));
                Next::Return(value)
            }
            State::Frozen(operand, rest) => {
                self.observe(|observer, scene| observer.forcing(scene, thunk));
                self.thaw(rest, operand.body)
            }
            State::Running(operand) => {
                let fault = Fault::general("This value depends on itself")
                    .help("it is needed again before its own computation has finished");
                self.signal(fault, operand.body, retry)
            }
            State::Abandoned(operand) => {
                let fault = self.runtime.limits.memory_fault();
                self.signal(fault.help("this value ran out of memory before"), operand.body, retry)
            }
        }
    }
}
