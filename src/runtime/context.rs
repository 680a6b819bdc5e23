//! What a running primitive can see: its arguments, the runtime and the dynamic environment.

use super::Runtime;
use crate::base::source::Span;
use crate::fault::Fault;
use crate::heap::{Control, Heap, RecordKind, Task, Value};

pub struct Context<'a, 'h> {
    pub heap: Heap<'h>,
    pub runtime: &'a mut Runtime,
    control: &'a mut Control<'h>,
    /// Where the arguments start on the value stack. The primitive itself lies just below.
    first: usize,
    site: Span,
}

impl<'a, 'h> Context<'a, 'h> {
    #[inline]
    pub fn new(
        heap: Heap<'h>,
        runtime: &'a mut Runtime,
        control: &'a mut Control<'h>,
        first: usize,
        site: Span,
    ) -> Self {
        Self { heap, runtime, control, first, site }
    }

    /// The arguments, whose number fits the signature, or the state of a stepped primitive.
    #[inline]
    pub fn arguments(&self) -> &[Value<'h>] {
        &self.control.values[self.first..]
    }

    #[inline]
    pub fn state(&mut self) -> &mut [Value<'h>] {
        self.control.values.tail_mut(self.first)
    }

    #[inline]
    pub fn push(&mut self, value: Value<'h>) {
        self.control.values.push(value);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Value<'h>> {
        if self.control.values.len() > self.first { self.control.values.pop() } else { None }
    }

    /// Replaces the arguments by the first state of a stepped primitive.
    pub fn set_state(&mut self, state: &[Value<'h>]) {
        self.control.values.truncate(self.first);
        self.control.values.extend(state.iter().copied());
    }

    /// The primitive that is running.
    pub fn primitive(&self) -> Value<'h> {
        self.control.values[self.first - 1]
    }

    /// Fails unless `bytes` more fit in memory. Ask before making anything large: on failure the
    /// evaluator collects and tries the primitive once more.
    pub fn reserve(&self, bytes: usize) -> Result<(), Fault> {
        self.runtime.limits.reserve(bytes.saturating_add(self.control.bytes()))
    }

    /// The nearest place in the user's own code that led to this call.
    pub fn user_site(&self) -> Span {
        let waiting =
            self.control.waiting(self.control.frames.len()).filter_map(|frame| frame.task.site());
        let mut sites = std::iter::once(self.site).chain(waiting.map(|site| site.span));
        sites.find(|span| span.is_user()).unwrap_or(Span::NONE)
    }

    /// For a primitive that is the test of a conditional in the library: whether that conditional's
    /// value will be the value of a `parameterize` of `parameter`.
    pub fn is_directly_inside(&self, parameter: Value<'h>) -> bool {
        let frames = self.control.waiting(self.control.frames.len()).skip(1);
        let waiting = frames.take(2).find(|frame| !matches!(frame.task, Task::Library(_)));
        let binding =
            self.heap.known_identity(parameter).and_then(|it| self.control.extents.binding(it));
        waiting.is_some_and(|frame| Some(frame.position) == binding)
    }

    /// The present value of a parameter object.
    pub fn parameter(&self, parameter: Value<'h>) -> Option<Value<'h>> {
        let outside = parameter.as_record(RecordKind::Parameter)?.slots.first()?.get();
        let identity = self.heap.known_identity(parameter);
        let binding = identity.and_then(|identity| self.control.extents.binding(identity));
        Some(binding.map_or(outside, |frame| self.control.activation_of(frame)[2]))
    }
}
