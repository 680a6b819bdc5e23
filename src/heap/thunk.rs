//! Thunks: an operand that waits, with the variables that it needs, until its value is wanted.
//!
//! A thunk is one object that changes [`State`] in place. Its head word holds the state in the
//! low bits, its [`Lifespan`] in a high one and the operand in the rest. Its first slot holds a capture at first, and later the
//! value.

use super::closure::Environment;
use super::record::INLINE_SLOTS;
use super::value::THUNK;
use super::{Heap, Lifespan, Operand, Ref, Segment, Slot, Value};

pub(super) const STATE_MASK: u64 = 0b111;
pub(super) const OPERAND_MASK: u64 = !(STATE_MASK | Lifespan::Transient as u64);
const DELAYED: u64 = 0;
pub(super) const BY_NAME: u64 = 1;
const RUNNING: u64 = 2;
const FROZEN: u64 = 3;
const ABANDONED: u64 = 4;
/// Running, with its captures still in place, so that it could start over.
pub(super) const STARTED: u64 = 7;
// These two have let go of the operand.
pub(super) const FORCED: u64 = 5;
pub(super) const PINNED: u64 = 6;

#[derive(Clone, Copy)]
pub struct Thunk<'h>(Environment<'h, THUNK>);

#[derive(Clone, Copy)]
pub enum State<'h> {
    /// Not needed yet. It will run once.
    Delayed(Ref<'h, Operand<'h>>, &'h [Slot<'h>]),
    /// It runs at every use, and never leaves this state.
    ByName(Ref<'h, Operand<'h>>, &'h [Slot<'h>]),
    /// Being forced. Its captures are on the stack. It keeps its own copies so that it can start
    /// over, until a collection finds that they hold too much.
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
        // SAFETY: each arm reads just what tracing keeps alive in that state. Only `STARTED` leads
        // back to a state with captures, and tracing keeps those too.
        unsafe {
            let operand = || Ref::<Operand>::from_address((head & OPERAND_MASK) as usize);
            let captures = || self.0.captures(operand().captures.len());
            match head & STATE_MASK {
                DELAYED => State::Delayed(operand(), captures()),
                BY_NAME => State::ByName(operand(), captures()),
                RUNNING | STARTED => State::Running(operand()),
                FORCED => State::Forced(self.0.first().get()),
                PINNED => State::Pinned(self.0.first().get()),
                FROZEN if let Some(rest) = self.0.first().get().downcast() => {
                    State::Frozen(operand(), rest)
                }
                _ => State::Abandoned(operand()),
            }
        }
    }

    /// The operand that it stands for, until it has a value.
    #[inline(always)]
    pub fn operand(self) -> Option<Ref<'h, Operand<'h>>> {
        let address = self.0.head().get() & OPERAND_MASK;
        // SAFETY: the head holds an operand or nothing, and tracing keeps the operand alive.
        (address != 0).then(|| unsafe { Ref::from_address(address as usize) })
    }

    /// Its operand and its captures, if it is [`State::Delayed`].
    #[inline(always)]
    pub fn delayed(self) -> Option<(Ref<'h, Operand<'h>>, &'h [Slot<'h>])> {
        let head = self.0.head().get();
        if head & STATE_MASK != DELAYED {
            std::hint::cold_path();
            return None;
        }
        // SAFETY: as in `state`.
        unsafe {
            let operand = Ref::<Operand>::from_address((head & OPERAND_MASK) as usize);
            Some((operand, self.0.captures(operand.captures.len())))
        }
    }

    #[inline(always)]
    pub fn is_by_name(self) -> bool {
        self.0.head().get() & STATE_MASK == BY_NAME
    }

    /// Whether it is lasting and `lifespan` is transient.
    #[inline(always)]
    pub fn outlives(self, lifespan: Lifespan) -> bool {
        lifespan as u64 & !self.0.head().get() != 0
    }

    /// A thunk that has its value has no lifespan.
    pub(super) fn set_lifespan(self, lifespan: Lifespan) {
        if self.operand().is_some() {
            let head = self.0.head();
            head.set(head.get() & !(Lifespan::Transient as u64) | lifespan as u64);
        }
    }

    /// The slots that tracing must follow in the present state.
    #[inline(always)]
    pub(super) fn live_slots(self) -> &'h [Slot<'h>] {
        let count = match (self.0.head().get() & STATE_MASK, self.operand()) {
            (DELAYED | BY_NAME | STARTED, Some(operand)) => operand.captures.len(),
            (RUNNING | ABANDONED, _) => 0,
            _ => 1,
        };
        // SAFETY: these are the slots that earlier collections traced, or that were set since.
        unsafe { self.0.inline(count) }
    }

    /// Its captures, if it has not run or could start over.
    pub fn captures(self) -> Option<&'h [Slot<'h>]> {
        let has_them = matches!(self.0.head().get() & STATE_MASK, DELAYED | BY_NAME | STARTED);
        let operand = self.operand().filter(|_| has_them)?;
        // SAFETY: tracing keeps the captures in those states.
        Some(unsafe { self.0.captures(operand.captures.len()) })
    }

    /// If it is being forced, takes from it the captures that could keep anything alive.
    #[inline(always)]
    pub fn give_up_captures(self) {
        if self.can_start_over()
            && self.live_slots().iter().any(|capture| capture.get().is_pointer())
        {
            self.0.head().set(self.0.head().get() & !STATE_MASK | RUNNING);
        }
    }

    /// What stands in its place, if it is one that readers step over.
    #[inline(always)]
    pub fn forced_value(self) -> Option<Value<'h>> {
        // SAFETY: tracing keeps a forced thunk's value.
        (self.0.head().get() == FORCED).then(|| unsafe { self.0.first() }.get())
    }

    #[inline(always)]
    fn become_(self, heap: Heap<'h>, head: u64, first: Value<'h>) {
        // SAFETY: the slot is only written.
        unsafe { self.0.first() }.fill(heap, first);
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

    /// Whether it is `Running`, and still has its captures.
    #[inline(always)]
    pub fn can_start_over(self) -> bool {
        self.0.head().get() & STATE_MASK == STARTED
    }

    /// From `Running` back to `Delayed`, if it still has its captures. Says whether it had.
    pub fn start_over(self) -> bool {
        let (head, intact) = (self.0.head(), self.can_start_over());
        if intact {
            head.set(head.get() & !STATE_MASK | DELAYED);
        }
        intact
    }

    /// A new thunk that starts over, if this one could.
    pub fn copy_if_running(self, heap: Heap<'h>) -> Option<Self> {
        let head = self.can_start_over().then(|| self.0.head().get() & !STATE_MASK | DELAYED)?;
        let mut words = vec![head];
        words.extend(self.live_slots().iter().map(|slot| slot.get().bits()));
        words.resize(words.len().max(2), 0);
        // SAFETY: they are the words of a thunk that has its captures.
        unsafe { heap.place(THUNK, &words) }.as_thunk()
    }

    /// Makes it stand for `operand`, whose captures are elsewhere.
    #[inline(always)]
    pub fn set_running(self, operand: Ref<'h, Operand<'h>>) {
        let state = if operand.captures.is_empty() { STARTED } else { RUNNING };
        self.0.head().set(operand.address() as u64 | state);
    }

    pub fn set_frozen(
        self,
        heap: Heap<'h>,
        operand: Ref<'h, Operand<'h>>,
        rest: Ref<'h, Segment<'h>>,
    ) {
        self.become_(heap, operand.address() as u64 | FROZEN, rest.into());
    }

    pub fn set_abandoned(self, operand: Ref<'h, Operand<'h>>) {
        self.0.head().set(operand.address() as u64 | ABANDONED);
    }

    #[inline(always)]
    pub fn set_forced(self, heap: Heap<'h>, value: Value<'h>) {
        self.become_(heap, FORCED, value);
    }

    pub fn set_pinned(self, heap: Heap<'h>, value: Value<'h>) {
        self.become_(heap, PINNED, value);
    }
}

/// A thunk as it was before it got its value. No collection can come before this is used.
pub struct Unforced<'h> {
    thunk: Thunk<'h>,
    head: u64,
    first: Value<'h>,
}

impl<'h> Unforced<'h> {
    /// For a thunk that could start over.
    pub fn of(thunk: Thunk<'h>) -> Option<Self> {
        let head = thunk.can_start_over().then(|| thunk.0.head().get() & !STATE_MASK | DELAYED)?;
        Some(Self { thunk, head, first: thunk.live_slots().first().map_or(Value::NIL, Slot::get) })
    }

    /// Makes the thunk wait again.
    pub fn restore(self, heap: Heap<'h>) {
        self.thunk.become_(heap, self.head, self.first);
    }
}

impl<'h> From<Thunk<'h>> for Value<'h> {
    #[inline(always)]
    fn from(thunk: Thunk<'h>) -> Self {
        thunk.0.value()
    }
}

impl<'h> Value<'h> {
    #[inline(always)]
    pub fn as_thunk(self) -> Option<Thunk<'h>> {
        Environment::of(self).map(Thunk)
    }

    #[inline(always)]
    pub fn is_thunk(self) -> bool {
        self.as_thunk().is_some()
    }

    /// The same value with forced thunks stepped over. No program can tell the two apart.
    #[inline(always)]
    pub fn shortened(mut self) -> Self {
        while let Some(thunk) = self.as_thunk() {
            std::hint::cold_path();
            let Some(value) = thunk.forced_value() else { break };
            self = value;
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
        lifespan: Lifespan,
        activation: &[Value<'h>],
    ) -> Thunk<'h> {
        let head =
            operand.address() as u64 | lifespan as u64 | if by_name { BY_NAME } else { DELAYED };
        // SAFETY: a thunk's head is its operand and its state.
        Thunk(unsafe { Environment::new(self, head, &operand.captures, activation) })
    }

    /// A memoizing thunk for `operand` with these captures, of which it has as many.
    pub fn thunk_with(self, operand: Ref<'h, Operand<'h>>, captures: &[Value<'h>]) -> Thunk<'h> {
        let slots: [u32; INLINE_SLOTS] = std::array::from_fn(|slot| slot as u32);
        let head = operand.address() as u64 | DELAYED;
        // SAFETY: as in `thunk`.
        Thunk(unsafe { Environment::new(self, head, &slots[..operand.captures.len()], captures) })
    }
}
