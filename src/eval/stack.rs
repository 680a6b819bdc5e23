//! The machine's moves on its two stacks.
//!
//! A new activation always starts where the top frame's values end. So a call from an expression
//! that pushed no frame overwrites the caller's activation, and that is all there is to tail calls.

use super::{Machine, Next};
use crate::heap::{Code, Frame, Slot, Task, Value};

impl<'h> Machine<'_, 'h> {
    #[inline(always)]
    pub fn activation(&self) -> &[Value<'h>] {
        &self.control.values[self.base..]
    }

    #[inline(always)]
    pub fn local(&self, slot: u32) -> Value<'h> {
        self.control.values[self.base + slot as usize]
    }

    #[inline(always)]
    pub fn push(&mut self, value: Value<'h>) {
        self.control.values.push(value);
    }

    #[inline(always)]
    pub fn push_captures(&mut self, captures: &[Slot<'h>]) {
        captures.iter().for_each(|capture| self.push(capture.get()));
    }

    /// There always is one: [`Task::Finish`] lies at the bottom, and halts the machine.
    #[inline(always)]
    pub fn top_frame(&self) -> &Frame<'h> {
        &self.control.frames[self.control.frames.len() - 1]
    }

    /// Makes the current activation wait for a value.
    #[inline(always)]
    pub(super) fn push_frame(&mut self, task: Task<'h>) {
        let (base, top) = (self.base as u32, self.control.values.len() as u32);
        self.control.frames.push(Frame { task, base, top });
    }

    pub(super) fn push_dynamic_frame(&mut self, task: Task<'h>) {
        let (base, top) = (self.base as u32, self.control.values.len() as u32);
        self.control.push_any(self.heap, Frame { task, base, top });
    }

    /// Goes back to the top frame's activation.
    #[inline(always)]
    pub(super) fn pop_frame(&mut self) {
        let Frame { base, top, .. } = *self.top_frame();
        self.control.drop_frame();
        self.control.values.truncate(top as usize);
        self.base = base as usize;
    }

    /// Drops whatever no frame is waiting with, and starts an empty activation.
    #[inline(always)]
    pub fn begin_activation(&mut self) {
        self.base = self.top_frame().top as usize;
        self.control.values.truncate(self.base);
    }

    /// The same, but the values from `start` on move down to fill the new activation.
    #[inline(always)]
    pub(super) fn begin_activation_from(&mut self, start: usize) {
        let base = self.top_frame().top as usize;
        self.base = base;
        if start != base {
            self.control.values.close_gap(base, start);
        }
    }

    /// Calls `procedure`, and gives its value to the top frame.
    pub(super) fn tail_call(
        &mut self,
        procedure: Value<'h>,
        arguments: &[Value<'h>],
        site: Code<'h>,
    ) -> Next<'h> {
        self.begin_activation();
        self.push(procedure);
        self.control.values.extend(arguments.iter().copied());
        self.step(Next::Invoke(site))
    }

    /// Saves `next` as a frame, so that the stack alone says how to go on.
    pub(super) fn put_off(&mut self, next: Next<'h>) {
        match next {
            Next::Eval(exp) => self.push_frame(Task::Eval(exp)),
            Next::Procedure(lambda) => self.push_frame(Task::Procedure(lambda)),
            Next::Thunk(operand) => self.push_frame(Task::Thunk(operand)),
            Next::Apply(site) => {
                self.begin_activation_from(self.callee);
                self.push_frame(Task::Invoke(site));
            }
            Next::Invoke(site) => self.push_frame(Task::Invoke(site)),
            Next::Return(value) => {
                self.begin_activation();
                self.push_frame(Task::Return(value));
            }
            Next::Halt => {}
        }
    }

    /// Drops every frame but the lowest `depth`.
    pub fn unwind_to(&mut self, depth: usize) {
        let control = &mut self.control;
        control.drop_frames(depth);
        self.base = control.frames.last().map_or(0, |frame| frame.top as usize);
        control.values.truncate(self.base);
    }
}
