//! `guard`: leaves its body to try its clauses, and goes back in to raise what they decline.
//!
//! Only a guard that can decline saves any frames, and only its own. When one guard declines and the
//! next handler is a guard too, no program could see the way back in and out again unless it passes
//! a `dynamic-wind`. So it is left out, and n guards take time in step with n.

use super::liveness::clear_dead_variables;
use super::{Halt, Machine, Next};
use crate::heap::{Code, Heap, RecordKind, Task, Value};

// The slots of a guard's frame.
const CLAUSES: usize = 1;
const CAN_DECLINE: usize = 2;

/// What a guard's clauses need in order to decline.
struct WayBack<'h> {
    raised: Value<'h>,
    /// The list of the segments that have been left, lowest first.
    segments: Value<'h>,
    /// How many guards those hold that have been asked.
    guards: i64,
    passes_wind: bool,
}

impl<'h> Machine<'_, 'h> {
    /// Acts as the handler of the guard whose frame is at `guard`.
    pub(super) fn catch(&mut self, guard: usize, raised: Value<'h>, site: Code<'h>) -> Next<'h> {
        self.begin_activation();
        self.push(raised);
        self.push_frame(Task::Declined(site));
        let way_back = WayBack { raised, segments: Value::NIL, guards: 0, passes_wind: false };
        self.try_clauses(guard, way_back, site)
    }

    fn try_clauses(&mut self, guard: usize, mut way_back: WayBack<'h>, site: Code<'h>) -> Next<'h> {
        let slots = self.control.activation_of(guard);
        let (clauses, can_decline) = (slots[CLAUSES], slots[CAN_DECLINE].is_true());
        let mut arguments = [way_back.raised, Value::FALSE];
        if can_decline {
            if !self.runtime.limits.leaves_room(2 * self.control.bytes()) {
                return self.stop(Halt::Failed(self.runtime.limits.memory_fault()));
            }
            clear_dead_variables(&mut self.control, guard);
            let left = self.save_movable(guard..self.control.frames.len());
            way_back.segments = self.missing_frames(left, way_back.segments).0;
            way_back.guards += 1;
            way_back.passes_wind = self.innermost_wind(guard).is_some();
            arguments[1] = way_back.to_value(self.heap);
        }
        self.begin_activation();
        self.control.values.extend([clauses].into_iter().chain(arguments));
        self.leave(guard, site).unwrap_or_else(|| self.tail_call(clauses, &arguments, site))
    }

    /// The last clause of a guard that has no `else`.
    pub(super) fn decline(&mut self, site: Code<'h>) -> Next<'h> {
        let Some(way_back) = WayBack::of(self.local(1)) else {
            return self.impossible("a guard has no way back");
        };
        self.begin_activation();
        match self.control.extents.handler() {
            Some(next) if !way_back.passes_wind && self.is_guard_of_fresh_starts(next) => {
                self.try_clauses(next, way_back, site)
            }
            _ => self.splice(way_back.segments, self.heap.integer(way_back.guards), site),
        }
    }

    /// Whether `handler` is a guard, and each forcing above it would start over. One that would go on
    /// from where it stopped needs the frames that have been left.
    fn is_guard_of_fresh_starts(&self, handler: usize) -> bool {
        let frames = &self.control.frames[handler..];
        matches!(frames[0].task, Task::Guard(_))
            && frames.iter().all(|frame| match frame.task {
                Task::Update { thunk, .. } => thunk.can_start_over(),
                _ => true,
            })
    }

    /// Back at the raise, where only the first of the `guards` is noted as having been asked.
    pub(super) fn raise_beyond_guards(&mut self, guards: Value<'h>, site: Code<'h>) -> Next<'h> {
        let (raised, retry) = (self.local(0), Next::Return(Value::UNSPECIFIED));
        for _ in 1..guards.as_fixnum().unwrap_or_default() {
            self.put_off(retry);
            self.begin_handling(raised, true, site);
        }
        self.raise(raised, true, site, retry)
    }
}

impl<'h> WayBack<'h> {
    fn to_value(&self, heap: Heap<'h>) -> Value<'h> {
        heap.vector([
            self.raised,
            self.segments,
            heap.integer(self.guards),
            self.passes_wind.into(),
        ])
    }

    fn of(value: Value<'h>) -> Option<Self> {
        let [raised, segments, guards, passes_wind] =
            &value.as_record(RecordKind::Vector)?.slots[..]
        else {
            return None;
        };
        Some(Self {
            raised: raised.get(),
            segments: segments.get(),
            guards: guards.get().as_fixnum()?,
            passes_wind: passes_wind.get().is_true(),
        })
    }
}
