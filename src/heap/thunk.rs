//! Thunks: an operand that waits, with the variables that it needs, until its value is wanted.
//!
//! A thunk is one allocation that changes [`State`] in place. Its head word holds the state in the
//! low bits and the operand in the rest. Its first slot holds a capture at first, and later the
//! value.

use super::closure::Environment;
use super::value::THUNK;
use super::{Heap, Operand, Ref, Segment, Slot, Value};

const STATE_MASK: usize = 0b111;
const DELAYED: usize = 0;
const BY_NAME: usize = 1;
const RUNNING: usize = 2;
const FROZEN: usize = 3;
const ABANDONED: usize = 4;
/// Running, with its captures still in place, so that it could start over.
const STARTED: usize = 7;
// These two have let go of the operand.
const FORCED: usize = 5;
const PINNED: usize = 6;

#[derive(Clone, Copy)]
pub struct Thunk<'h>(Environment<'h>);

#[derive(Clone, Copy)]
pub enum State<'h> {
    /// Not needed yet. It will run once.
    Delayed(Ref<'h, Operand<'h>>, &'h [Slot]),
    /// It runs at every use, and never leaves this state.
    ByName(Ref<'h, Operand<'h>>, &'h [Slot]),
    /// Being forced. Its captures are on the stack. The next collection takes its own copies from
    /// it, so that the head of a list that it is walking can be freed.
    Running(Ref<'h, Operand<'h>>),
    /// Its forcing was cut short, and goes on from this saved piece of the stack.
    Frozen(Ref<'h, Operand<'h>>, Ref<'h, Segment<'h>>),
    /// Its forcing hit the memory limit, and was thrown away to get the memory back.
    Abandoned(Ref<'h, Operand<'h>>),
    /// It has its value, or names another thunk whose value it shares. Readers step over it.
    Forced(Value<'h>),
    /// Like `Forced`, but never stepped over: a continuation may give it another value, or an
    /// observer is counting its uses.
    Pinned(Value<'h>),
}

impl<'h> Thunk<'h> {
    #[inline(always)]
    pub fn state(self) -> State<'h> {
        let head = self.0.head().get();
        // SAFETY: each arm reads just what marking keeps alive in that state. Only `STARTED` leads
        // back to a state with captures, and a collection leaves no pointer in those of that.
        unsafe {
            let operand = || Ref::<Operand>::from_address(head & !STATE_MASK);
            let captures = || self.0.captures(operand().captures.len());
            match head & STATE_MASK {
                DELAYED => State::Delayed(operand(), captures()),
                BY_NAME => State::ByName(operand(), captures()),
                RUNNING | STARTED => State::Running(operand()),
                FORCED => State::Forced(self.0.first().get()),
                PINNED => State::Pinned(self.0.first().get()),
                FROZEN => match self.0.first().get().downcast() {
                    Some(segment) => State::Frozen(operand(), segment),
                    None => State::Abandoned(operand()),
                },
                _ => State::Abandoned(operand()),
            }
        }
    }

    /// The operand that it stands for, until it has a value.
    pub fn operand(self) -> Option<Ref<'h, Operand<'h>>> {
        let address = self.0.head().get() & !STATE_MASK;
        // SAFETY: the head holds an operand or nothing, and marking keeps the operand alive.
        (address != 0).then(|| unsafe { Ref::from_address(address) })
    }

    #[inline(always)]
    pub fn is_by_name(self) -> bool {
        self.0.head().get() & STATE_MASK == BY_NAME
    }

    /// The slots that marking must follow in the present state.
    #[inline(always)]
    pub(super) fn live_slots(self) -> &'h [Slot] {
        let count = match (self.0.head().get() & STATE_MASK, self.operand()) {
            (DELAYED | BY_NAME, Some(operand)) => operand.captures.len(),
            (STARTED, Some(operand)) => {
                // SAFETY: only the tags of the captures are read.
                let captures = unsafe { self.0.inline(operand.captures.len()) };
                if captures.iter().any(|capture| capture.get().is_pointer()) {
                    self.set_running(operand);
                }
                0
            }
            (RUNNING | ABANDONED, _) => 0,
            _ => 1,
        };
        // SAFETY: these are the slots that earlier collections marked, or that were set since.
        unsafe { self.0.inline(count) }
    }

    #[inline(always)]
    fn become_(self, head: usize, first: Value<'h>) {
        // SAFETY: the slot is only written.
        unsafe { self.0.first() }.set(first);
        self.0.head().set(head);
    }

    /// From `Delayed` to `Running`.
    #[inline(always)]
    pub fn start(self) {
        let head = self.0.head();
        if head.get() & STATE_MASK == DELAYED {
            head.set(head.get() | STARTED);
        }
    }

    /// From `Running` back to `Delayed`, if it still has its captures. Says whether it had.
    pub fn start_over(self) -> bool {
        let head = self.0.head();
        let intact = head.get() & STATE_MASK == STARTED;
        if intact {
            head.set(head.get() & !STATE_MASK | DELAYED);
        }
        intact
    }

    /// Makes it stand for `operand`, whose captures are elsewhere.
    #[inline(always)]
    pub fn set_running(self, operand: Ref<'h, Operand<'h>>) {
        let state = if operand.captures.is_empty() { STARTED } else { RUNNING };
        self.0.head().set(operand.address() | state);
    }

    pub fn set_frozen(self, operand: Ref<'h, Operand<'h>>, rest: Ref<'h, Segment<'h>>) {
        self.become_(operand.address() | FROZEN, rest.into());
    }

    pub fn set_abandoned(self, operand: Ref<'h, Operand<'h>>) {
        self.0.head().set(operand.address() | ABANDONED);
    }

    #[inline(always)]
    pub fn set_forced(self, value: Value<'h>) {
        self.become_(FORCED, value);
    }

    pub fn set_pinned(self, value: Value<'h>) {
        self.become_(PINNED, value);
    }
}

impl<'h> From<Thunk<'h>> for Value<'h> {
    #[inline(always)]
    fn from(thunk: Thunk<'h>) -> Self {
        // SAFETY: a `Thunk` is only ever made for a thunk.
        unsafe { thunk.0.value(THUNK) }
    }
}

impl<'h> Value<'h> {
    #[inline(always)]
    pub fn as_thunk(self) -> Option<Thunk<'h>> {
        Environment::of(self, THUNK).map(Thunk)
    }

    #[inline(always)]
    pub fn is_thunk(self) -> bool {
        self.as_thunk().is_some()
    }

    /// The same value with forced thunks stepped over. No program can tell the two apart.
    #[inline(always)]
    pub fn shortened(mut self) -> Self {
        while let Some(thunk) = self.as_thunk()
            && thunk.0.head().get() == FORCED
        {
            // SAFETY: marking keeps a forced thunk's value.
            self = unsafe { thunk.0.first() }.get();
        }
        self
    }

    /// The actual value, if it is known without forcing anything.
    pub fn computed(mut self) -> Option<Self> {
        while let Some(thunk) = self.as_thunk() {
            match thunk.state() {
                State::Forced(value) | State::Pinned(value) => self = value,
                _ => return None,
            }
        }
        Some(self)
    }
}

impl<'h> Heap<'h> {
    #[inline(always)]
    pub fn thunk(
        self,
        operand: Ref<'h, Operand<'h>>,
        by_name: bool,
        activation: &[Value<'h>],
    ) -> Thunk<'h> {
        let head = operand.address() | if by_name { BY_NAME } else { DELAYED };
        Thunk(Environment::new(self, head, &operand.captures, activation))
    }
}
