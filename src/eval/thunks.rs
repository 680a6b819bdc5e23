//! Delaying and forcing: `delay_it`, `force_it` and `actual_value`.

use std::ops::ControlFlow;

use super::registers::{Registers, Then, Uncommon};
use super::{Machine, Next};
use crate::fault::Fault;
use crate::heap::{Code, NodeKind, Operand, Passing, Ref, Slot, State, Task, Thunk, Value};

impl<'h, const PLAIN: bool> Registers<'_, '_, 'h, PLAIN> {
    /// Evaluates `exp` for the form `waiting`, and forces the result. If that takes steps, it breaks
    /// off with the first of them, and `continue_form` gets the value.
    #[inline(always)]
    pub(super) fn actual_value(
        &mut self,
        exp: Code<'h>,
        waiting: Code<'h>,
    ) -> ControlFlow<Then<'h>, Value<'h>> {
        self.value(exp, true, waiting)
    }

    /// Like [`Self::actual_value`], but forces only if asked to.
    #[inline(always)]
    pub(super) fn value(
        &mut self,
        exp: Code<'h>,
        force: bool,
        waiting: Code<'h>,
    ) -> ControlFlow<Then<'h>, Value<'h>> {
        let is_kept = !force && !matches!(waiting.kind, NodeKind::Sequence { .. });
        let attempt = match is_kept {
            true => self.attempt_unforced(&exp.shortcut),
            false => self.attempt(&exp.shortcut),
        };
        if attempt.succeeded() && !(force && attempt.value.is_thunk()) {
            return ControlFlow::Continue(attempt.value);
        }
        let task = if force { Task::ActualValue(waiting) } else { Task::Value(waiting) };
        ControlFlow::Break(if let Some(thunk) = self.blocker(attempt) {
            self.force_for(Task::Retry(waiting), thunk)
        } else if let Some(thunk) = attempt.value.as_thunk().filter(|_| attempt.succeeded()) {
            self.force_for(Task::ActualValue(waiting), thunk)
        } else {
            self.stack.push_frame(task);
            Then::Eval(exp)
        })
    }

    /// Wraps an operand and the variables that it uses as a thunk.
    #[inline(always)]
    pub(super) fn delay_it(
        &mut self,
        operand: Ref<'h, Operand<'h>>,
        passing: Passing,
    ) -> Value<'h> {
        let attempt = self.attempt(&operand.shortcut);
        match self.skip_thunk(attempt, &operand, passing) {
            Some(value) => value,
            None => self.look_ahead_or_delay(attempt, operand, passing),
        }
    }

    #[inline(always)]
    pub(super) fn make_thunk(
        &mut self,
        operand: Ref<'h, Operand<'h>>,
        passing: Passing,
    ) -> Value<'h> {
        let (by_name, lifespan) = (passing == Passing::ByName, self.stack.region().lifespan());
        let thunk = self.heap.thunk(operand, by_name, lifespan, self.stack.activation());
        self.observe(|observer, scene| observer.delayed(scene, thunk));
        thunk.into()
    }

    /// Makes the current activation wait, with `task`, for the value of `thunk`.
    #[inline(always)]
    pub(super) fn force_for(&mut self, task: Task<'h>, thunk: Thunk<'h>) -> Then<'h> {
        match thunk.delayed().filter(|_| !PLAIN && !self.stack.is_outlived_by(thunk)) {
            Some((operand, captures))
                if self.stack.try_to_push_two_frames([task, update(thunk)], captures) =>
            {
                thunk.start();
                if self.stack.is_deep() {
                    std::hint::cold_path();
                    thunk.set_running(operand);
                }
                self.step(operand.body)
            }
            _ => {
                std::hint::cold_path();
                self.stack.push_frame(task);
                self.force_any(thunk)
            }
        }
    }

    /// [`Self::force_it`], for the places where it is not worth a copy.
    #[inline(never)]
    pub(super) fn force_any(&mut self, thunk: Thunk<'h>) -> Then<'h> {
        self.force_it(thunk)
    }

    /// Forces a thunk for the top frame.
    #[inline(always)]
    pub(super) fn force_it(&mut self, thunk: Thunk<'h>) -> Then<'h> {
        let Some((operand, captures)) = thunk.delayed() else { return self.force_by_name(thunk) };
        self.stack.begin_activation();
        self.observe(|observer, scene| observer.forcing(scene, thunk));
        let is_lasting = self.stack.is_outlived_by(thunk);
        if self.stack.is_deep() {
            std::hint::cold_path();
            self.start_for_good(thunk, operand, captures, is_lasting);
        } else {
            thunk.start();
            self.push_update(thunk, is_lasting);
            self.stack.push_all([], captures);
        }
        self.step(operand.body)
    }

    #[inline(never)]
    fn force_by_name(&mut self, thunk: Thunk<'h>) -> Then<'h> {
        let State::ByName(operand, captures) = thunk.state() else {
            return self.leave(Uncommon::Force(thunk));
        };
        self.stack.begin_activation();
        self.observe(|observer, scene| observer.forcing(scene, thunk));
        if self.follows_each_thunk() {
            self.stack.push_frame(Task::Report(thunk));
        }
        self.stack.push_all([], captures);
        self.step(operand.body)
    }

    #[inline(always)]
    fn push_update(&mut self, thunk: Thunk<'h>, is_lasting: bool) {
        self.stack.push_frame(update(thunk));
        if is_lasting {
            std::hint::cold_path();
            self.stack.enter_lasting();
        }
    }

    /// Starts a forcing that is too deep to have to start over. If another thunk waits to take its
    /// value, it uses that one's frame, so that a chain of them takes no more stack.
    #[inline(always)]
    fn start_for_good(
        &mut self,
        thunk: Thunk<'h>,
        operand: Ref<'h, Operand<'h>>,
        captures: &'h [Slot<'h>],
        is_lasting: bool,
    ) {
        match self.stack.top_frame().task {
            Task::Update { thunk: sharer, shared: false, .. }
                if !is_lasting && !self.follows_each_thunk() =>
            {
                self.stack.push_all([], captures);
                sharer.set_running(operand);
                self.settle(thunk, false, sharer.into());
            }
            _ => {
                self.push_update(thunk, is_lasting);
                self.stack.push_all([], captures);
                thunk.set_running(operand);
            }
        }
    }

    #[inline(always)]
    fn follows_each_thunk(&self) -> bool {
        PLAIN && self.observer.as_ref().is_some_and(|observer| observer.follows_each_thunk())
    }

    /// The end of a forcing: the thunk keeps the value and lets go of everything else.
    #[inline(always)]
    pub(super) fn remember(&mut self, thunk: Thunk<'h>, shared: bool, value: Value<'h>) {
        self.settle(thunk, shared, value);
        self.observe(|observer, scene| observer.forced(scene, thunk, value));
    }

    #[inline(always)]
    fn settle(&self, thunk: Thunk<'h>, shared: bool, value: Value<'h>) {
        if shared || (PLAIN && self.observer.is_some()) {
            std::hint::cold_path();
            thunk.set_pinned(self.heap, value);
        } else {
            thunk.set_forced(self.heap, value);
        }
    }
}

#[inline(always)]
fn update(thunk: Thunk<'_>) -> Task<'_> {
    Task::Update { thunk, age: 0, shared: false, resumed: false }
}

impl<'h, const PLAIN: bool> Machine<'_, 'h, PLAIN> {
    #[inline(never)]
    pub(super) fn force_uncommon(&mut self, thunk: Thunk<'h>) -> Next<'h> {
        self.begin_activation();
        let retry = Next::Return(thunk.into());
        match thunk.state() {
            State::Delayed(..) | State::ByName(..) => {
                self.impossible("a waiting thunk was not started")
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
