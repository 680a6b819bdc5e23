//! Computes a thunk a little before it is needed, if that takes a few steps that only test, select,
//! `cons` and define. Then `(+ (car a) (car b))` needs no thunk just because `a` has not been forced
//! yet, and no chain of such sums builds up.
//!
//! It serves only the transient thunks of a [`Region`](crate::heap::Region). There nothing that is
//! steady changes, and nobody can look afterwards at what was computed.

use super::attempt;
use crate::heap::{
    Attempt, Call, Callee, Code, Heap, Lifespan, NodeKind, Operand, Outcome, Passing, Place, Ref,
    Shape, Shortcut, Slot, Thunk, Value, Weight,
};

/// The thunks and calls that one operand may cost. This bounds the native recursion too.
const MOST_STEPS: u32 = 16;
const MOST_SLOTS: usize = 10;

/// An operand for which this fails more than once in five times is soon left alone.
const COST_OF_A_MISS: u8 = 4;
const MOST_MISSES: u8 = 64;

pub struct Lookahead<'h> {
    heap: Heap<'h>,
    steps_left: u32,
}

impl<'h> Lookahead<'h> {
    pub fn new(heap: Heap<'h>) -> Self {
        Self { heap, steps_left: MOST_STEPS }
    }

    /// Whether it is worth trying for an operand at which `attempt` was made.
    #[inline(always)]
    pub fn may_help(attempt: Attempt<'h>, operand: &Operand<'h>) -> bool {
        attempt.is_blocked() && operand.misses.get() < MOST_MISSES
    }

    /// Like [`Self::unblock`], and keeps the operand's score.
    pub fn unblock_operand(
        &mut self,
        blocked: Attempt<'h>,
        operand: &Operand<'h>,
        activation: &[Value<'h>],
    ) -> Attempt<'h> {
        let attempt = self.unblock(blocked, &operand.shortcut, activation);
        let misses = operand.misses.get();
        operand.misses.set(match attempt.outcome <= Outcome::Steady {
            true => misses.saturating_sub(1),
            false => misses.saturating_add(COST_OF_A_MISS),
        });
        attempt
    }

    /// Computes each thunk that blocks an attempt at `shortcut`, and gives the last attempt.
    #[inline(always)]
    pub fn unblock(
        &mut self,
        mut last: Attempt<'h>,
        shortcut: &Shortcut<'h>,
        activation: &[Value<'h>],
    ) -> Attempt<'h> {
        while last.is_blocked() && last.value.as_thunk().is_some_and(|it| self.compute(it)) {
            last = attempt(self.heap, shortcut, activation);
        }
        last
    }

    /// Says whether the thunk has got its value.
    #[inline(never)]
    fn compute(&mut self, thunk: Thunk<'h>) -> bool {
        let Some((operand, captures)) = thunk.delayed() else { return false };
        let mut slots = Slots::new();
        if thunk.outlives(Lifespan::Transient) || self.step().and(slots.extend(captures)).is_none()
        {
            return false;
        }
        // A thunk that needs itself must find itself running.
        thunk.start();
        let value =
            self.evaluate(operand.body, &mut slots).filter(|value| can_stand_for(*value, thunk));
        match value {
            Some(value) => thunk.set_forced(self.heap, value),
            None => _ = thunk.start_over(),
        }
        value.is_some()
    }

    #[inline(always)]
    fn step(&mut self) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        Some(())
    }

    #[inline(always)]
    fn evaluate(&mut self, mut exp: Code<'h>, first: &mut Slots<'h>) -> Option<Value<'h>> {
        let (mut slots, mut spare) = (first, &mut Slots::new());
        loop {
            exp = match exp.get().kind {
                _ if matches!(exp.shortcut, Shortcut::Call(_)) => {
                    return self.value(exp, slots.filled());
                }
                NodeKind::Call(ref call) => {
                    let procedure = match call.callee {
                        Callee::Global(global) if global.value().as_closure().is_some() => {
                            (global.certainty() <= Outcome::Steady).then(|| global.value())?
                        }
                        _ => self.actual_value(call.operator, slots.filled())?,
                    };
                    let lambda = procedure.as_closure()?.lambda().get();
                    let is_small = lambda.weight < Weight::LARGE
                        && matches!(exp.shortcut, Shortcut::Application(_));
                    match *call.operands {
                        _ if is_small => return self.value(exp, slots.filled()),
                        _ if !lambda.lazy_arity.is(call.operands.len()) => return None,
                        [car, cdr] if lambda.shape == Shape::Constructor => {
                            let car = self.delay(car, slots.filled());
                            let cdr = self.delay(cdr, slots.filled());
                            return Some(self.heap.cons(car, cdr));
                        }
                        _ => self.enter(procedure, call, slots.filled(), spare)?,
                    }
                    std::mem::swap(&mut slots, &mut spare);
                    lambda.body
                }
                NodeKind::If { test, consequent, alternative } => {
                    if self.actual_value(test, slots.filled())?.is_true() {
                        consequent
                    } else {
                        alternative
                    }
                }
                NodeKind::Bind { force, value, body, .. } => {
                    let value = self.value(value, slots.filled())?;
                    slots.push(if force { self.force(value)? } else { value })?;
                    body
                }
                NodeKind::Let { passing: Passing::Memoized, operand, body, .. } => {
                    slots.push(self.delay(operand, slots.filled()))?;
                    body
                }
                NodeKind::Declare { count, body } => {
                    slots.declare(self.heap, count)?;
                    body
                }
                NodeKind::Sequence { first, rest, .. } => {
                    self.define(first, slots)?;
                    rest
                }
                NodeKind::Lambda(lambda) => return Some(self.heap.closure(lambda, slots.filled())),
                NodeKind::Constant(value) => return Some(value),
                _ => return self.value(exp, slots.filled()),
            }
        }
    }

    /// Runs an internal definition. Its cell is new, so nothing is left of it if a later step fails.
    #[inline(never)]
    fn define(&mut self, exp: Code<'h>, slots: &Slots<'h>) -> Option<()> {
        let NodeKind::Assign { defines: true, place: Place::Cell { slot, .. }, value } = exp.kind
        else {
            return None;
        };
        let own = slots.filled().get(slot as usize).filter(|_| slot as usize >= slots.first_cell);
        let cell = own?.as_cell()?;
        self.step()?;
        cell.set(self.heap, self.evaluate(value, &mut slots.clone())?);
        Some(())
    }

    /// Fills `slots` with the activation for a call.
    #[inline(always)]
    fn enter(
        &mut self,
        procedure: Value<'h>,
        call: &Call<'h>,
        activation: &[Value<'h>],
        slots: &mut Slots<'h>,
    ) -> Option<()> {
        self.step()?;
        (slots.count, slots.first_cell) = (0, MOST_SLOTS);
        slots.push(procedure)?;
        for operand in &call.operands {
            slots.push(self.delay(*operand, activation))?;
        }
        slots.extend(procedure.as_closure()?.captures())
    }

    #[inline(always)]
    fn value(&mut self, exp: Code<'h>, activation: &[Value<'h>]) -> Option<Value<'h>> {
        let first = attempt(self.heap, &exp.shortcut, activation);
        let last = self.unblock(first, &exp.shortcut, activation);
        (last.outcome <= Outcome::Steady).then_some(last.value)
    }

    #[inline(always)]
    fn actual_value(&mut self, exp: Code<'h>, activation: &[Value<'h>]) -> Option<Value<'h>> {
        let value = self.value(exp, activation)?;
        self.force(value)
    }

    #[inline(always)]
    fn force(&mut self, mut value: Value<'h>) -> Option<Value<'h>> {
        while let Some(thunk) = value.shortened().as_thunk() {
            value = self.compute(thunk).then_some(value)?;
        }
        Some(value.shortened())
    }

    #[inline(always)]
    fn delay(&mut self, operand: Ref<'h, Operand<'h>>, activation: &[Value<'h>]) -> Value<'h> {
        let mut last = attempt(self.heap, &operand.shortcut, activation);
        if Self::may_help(last, &operand) {
            last = self.unblock_operand(last, &operand, activation);
        }
        if last.outcome <= Outcome::Steady && !last.value.as_thunk().is_some_and(Thunk::is_by_name)
        {
            return last.value;
        }
        self.heap.thunk(operand, false, Lifespan::Transient, activation).into()
    }
}

/// Whether `thunk` may be given `value`, which may be another thunk, as its own.
pub fn can_stand_for<'h>(value: Value<'h>, thunk: Thunk<'h>) -> bool {
    let value = value.shortened();
    value != thunk.into() && !value.as_thunk().is_some_and(Thunk::is_by_name)
}

/// An activation on the native stack.
#[derive(Clone)]
struct Slots<'h> {
    values: [Value<'h>; MOST_SLOTS],
    count: usize,
    /// The cells from here on were made by [`Slots::declare`].
    first_cell: usize,
}

impl<'h> Slots<'h> {
    #[inline(always)]
    fn new() -> Self {
        Self { values: [0.into(); MOST_SLOTS], count: 0, first_cell: MOST_SLOTS }
    }

    #[inline(always)]
    fn filled(&self) -> &[Value<'h>] {
        &self.values[..self.count]
    }

    #[inline(always)]
    fn push(&mut self, value: Value<'h>) -> Option<()> {
        *self.values.get_mut(self.count)? = value;
        self.count += 1;
        Some(())
    }

    #[inline(never)]
    fn declare(&mut self, heap: Heap<'h>, count: u32) -> Option<()> {
        self.first_cell = self.first_cell.min(self.count);
        (0..count).try_for_each(|_| self.push(heap.cell(Value::UNASSIGNED)))
    }

    #[inline(always)]
    fn extend(&mut self, captures: &[Slot<'h>]) -> Option<()> {
        captures.iter().try_for_each(|capture| self.push(capture.get()))
    }
}
