//! Holds an interpreter to its limits.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::base::clock::Instant;
use crate::base::interruptible::Interruptible;
use crate::base::stop_check::{self, Occasion};
use crate::fault::Fault;
use crate::heap::{Heap, Memory, Scope};
use crate::options::Options;

pub struct Limits {
    memory: Memory,
    max_memory: usize,
    max_steps: Option<u64>,
    timeout: Option<Duration>,
    stress: bool,
    /// Steps taken since the interpreter was made.
    steps: u64,
    step_ceiling: u64,
    memory_ceiling: usize,
    deadline: Option<Instant>,
    /// Set from anywhere to stop the evaluation under way.
    pub interrupt: Arc<AtomicBool>,
}

impl Limits {
    pub fn new(options: &Options, memory: Memory) -> Self {
        let mut limits = Self {
            memory,
            max_memory: options.max_memory,
            max_steps: options.max_steps,
            timeout: options.timeout,
            stress: options.stress_collector,
            steps: 0,
            step_ceiling: 0,
            memory_ceiling: options.max_memory,
            deadline: None,
            interrupt: Arc::default(),
        };
        limits.renew();
        limits
    }

    /// For work that must not stop halfway, and whose size no program decides.
    pub fn none(heap: Heap<'_>) -> Self {
        Self::new(&Options { max_memory: usize::MAX, ..Options::default() }, heap.memory())
    }

    /// Starts a fresh allowance of steps and time. If definitions hold all the memory, it also allows
    /// a little more, so that the user can still look around and let go of them.
    pub fn renew(&mut self) {
        self.step_ceiling = self.max_steps.map_or(u64::MAX, |max| self.steps.saturating_add(max));
        self.deadline = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let slack = self.max_memory / 4;
        let wanted = self.memory.usage().surviving_bytes.saturating_add(slack);
        let most = self.max_memory.saturating_add(self.max_memory / 2);
        self.memory_ceiling = wanted.clamp(self.max_memory, most);
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// How many steps may be taken before [`Self::spend`] must hear of them.
    pub fn stride(&self) -> u32 {
        let most = if self.stress { 1 } else { 256 };
        self.steps_left().saturating_add(1).min(most) as u32
    }

    /// How many more steps may be taken.
    pub fn steps_left(&self) -> u64 {
        self.step_ceiling.saturating_sub(self.steps)
    }

    /// Sets how much memory [`Self::reserve`] allows in all, and gives what it allowed before.
    pub fn replace_memory_ceiling(&mut self, bytes: usize) -> usize {
        std::mem::replace(&mut self.memory_ceiling, bytes)
    }

    pub fn count(&mut self, steps: u64) {
        self.steps += steps;
    }

    /// Counts steps, and fails if there have been too many, time is up or someone has interrupted.
    pub fn spend(&mut self, steps: u64) -> Result<(), Fault> {
        self.count(steps);
        self.check_heap()?;
        if self.is_interrupted() {
            return Err(self.stop_fault());
        }
        self.check_time()?;
        match self.max_steps {
            Some(limit) if self.steps > self.step_ceiling => Err(Fault::step_limit(limit)),
            _ => Ok(()),
        }
    }

    #[inline]
    pub fn check_time(&self) -> Result<(), Fault> {
        match self.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(self.stop_fault()),
            _ => Ok(()),
        }
    }

    pub fn interruptible(&self) -> Interruptible {
        Interruptible { interrupt: self.interrupt.clone(), deadline: self.deadline }
    }

    /// The fault for [`Interruptible`] work that was given up. It answers any interrupt.
    #[cold]
    pub fn stop_fault(&self) -> Fault {
        match (self.interrupt.swap(false, Ordering::Relaxed), self.timeout) {
            (false, Some(timeout)) => Fault::time_limit(timeout),
            _ => Fault::interrupted(),
        }
    }

    /// Whether the next [`Self::spend`] will find an interrupt.
    pub fn is_interrupted(&self) -> bool {
        stop_check::run(Occasion::Checkpoint);
        self.interrupt.load(Ordering::Relaxed)
    }

    /// Fails if the heap has been found in a state that it cannot be in.
    pub fn check_heap(&self) -> Result<(), Fault> {
        self.memory.take_trouble().map_or(Ok(()), |trouble| Err(Fault::internal(&trouble)))
    }

    /// Fails unless `bytes` more would fit beside the heap, garbage and all.
    pub fn reserve(&self, bytes: usize) -> Result<(), Fault> {
        if self.memory.bytes().saturating_add(bytes) > self.memory_ceiling {
            return Err(self.memory_fault());
        }
        Ok(())
    }

    pub fn memory_fault(&self) -> Fault {
        Fault::memory_limit(self.max_memory)
    }

    #[inline]
    pub fn collection_due(&self, stack_bytes: usize) -> bool {
        self.memory.wants_collection() || self.memory.bytes() + stack_bytes > self.memory_ceiling
    }

    /// How much the next collection must cover, once the stack is parked.
    pub fn next_scope(&self) -> Scope {
        let is_short =
            self.memory.bytes().saturating_add(self.max_memory / 32) > self.memory_ceiling;
        if is_short { Scope::Full } else { self.memory.next_scope() }
    }

    /// Whether enough room is left to go on: with under an eighth, a program would only collect.
    pub fn leaves_room(&self, live_bytes: usize) -> bool {
        live_bytes.saturating_add(self.max_memory / 8) <= self.memory_ceiling
    }
}
