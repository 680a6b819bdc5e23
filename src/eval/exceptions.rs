//! Raising and handling. The evaluator's own errors take the same road as a program's.

use super::{Halt, Machine, Next};
use crate::base::source::{Span, definition_around};
use crate::compile::library::public_name;
use crate::datum::printer;
use crate::fault::{Details, ErrorKind, Fault, FaultKind};
use crate::heap::{Code, Heap, Native, RecordKind, Task, Value};

/// Rides in an error object, so that nothing is lost if the handlers pass it on.
struct Origin(Fault);

impl Native for Origin {
    fn description(&self) -> &'static str {
        "error details"
    }

    fn owned_bytes(&self) -> usize {
        size_of::<Details>() + self.0.message.len()
    }

    fn spans(&self, keep: &mut dyn FnMut(Span)) {
        self.0.spans().for_each(keep);
    }
}

impl<'h> Machine<'_, 'h> {
    /// Raises an error at `site`. A thunk that this cuts short will go on from `retry`.
    #[cold]
    #[inline(never)]
    pub(super) fn signal(&mut self, mut fault: Fault, site: Code<'h>, retry: Next<'h>) -> Next<'h> {
        if fault.span.is_none() {
            fault.span = site.span;
        }
        // The program knows nothing of the `car` inside `cadr`, but does of one that it gave to `map`.
        if fault.message.starts_with("Not a pair, in ")
            && site.kind.as_call().is_none_or(|call| call.global().is_some())
            && let Some(name) =
                definition_around(site.span, &self.runtime.sources).and_then(public_name)
        {
            fault.message = format!("Not a pair, in {name}:");
        }
        self.put_off(retry);
        match self.control.extents.handler().filter(|_| fault.kind.is_catchable()) {
            Some(handler) => self.call_handler(handler, condition(self.heap, fault), false, site),
            None => self.stop(Halt::Failed(fault)),
        }
    }

    /// `raise` and `raise-continuable`. A thunk that this cuts short will go on from `retry`.
    pub(super) fn raise(
        &mut self,
        raised: Value<'h>,
        continuable: bool,
        site: Code<'h>,
        retry: Next<'h>,
    ) -> Next<'h> {
        self.put_off(retry);
        match self.control.extents.handler() {
            Some(handler) => self.call_handler(handler, raised, continuable, site),
            None => self.stop(Halt::Failed(uncaught(self.heap, raised))),
        }
    }

    /// Gives `raised` to the handler whose frame is at `handler`.
    fn call_handler(
        &mut self,
        handler: usize,
        raised: Value<'h>,
        continuable: bool,
        site: Code<'h>,
    ) -> Next<'h> {
        self.begin_handling(raised, continuable, site);
        match self.control.frames[handler].task {
            Task::Guard(_) => self.catch(handler, raised, site),
            _ => self.tail_call(self.control.activation_of(handler)[1], &[raised], site),
        }
    }

    pub(super) fn begin_handling(&mut self, raised: Value<'h>, continuable: bool, site: Code<'h>) {
        self.begin_activation();
        self.push(raised);
        self.push_dynamic_frame(Task::Handling { continuable, site });
    }

    pub(super) fn leave_handler(
        &mut self,
        continuable: bool,
        site: Code<'h>,
        value: Value<'h>,
    ) -> Next<'h> {
        if continuable {
            // The step that raised is done, and will not be tried again.
            self.pop_frame();
            return Next::Return(value);
        }
        let fault = Fault::general("An exception handler returned, but cannot continue from:")
            .about(self.heap, self.local(0))
            .help("leave the handler by a continuation, or use `guard`");
        self.push_dynamic_frame(Task::Handling { continuable, site });
        self.signal(fault, site, Next::Return(value))
    }
}

/// The error object that a program's handler sees.
fn condition(heap: Heap<'_>, mut fault: Fault) -> Value<'_> {
    if let Some(raised) = &fault.cause {
        return raised.get(heap);
    }
    let irritants = heap.list(fault.irritants.drain(..).map(|irritant| irritant.get(heap)));
    let kind = heap.symbol(match fault.kind {
        FaultKind::Read => "read",
        FaultKind::File | FaultKind::Host(ErrorKind::Io) => "file",
        _ => "error",
    });
    let slots = [heap.text(&fault.message), irritants, kind.into(), heap.native(Origin(fault))];
    heap.record(RecordKind::Condition, slots)
}

/// The fault for something raised that no handler took.
fn uncaught<'h>(heap: Heap<'h>, raised: Value<'h>) -> Fault {
    let mut fault = describe_raised(heap, raised);
    fault.cause = Some(heap.root(raised));
    fault
}

fn describe_raised<'h>(heap: Heap<'h>, raised: Value<'h>) -> Fault {
    let slots = raised.as_record(RecordKind::Condition).map(|condition| &condition.slots[..]);
    let Some([message, irritants, _, origin @ ..]) = slots else {
        return Fault::general("Uncaught exception:").about(heap, raised);
    };
    let fault = match origin.first().and_then(|origin| origin.get().as_native::<Origin>()) {
        Some(Origin(fault)) => fault.clone(),
        None => Fault::general(match message.get().as_text() {
            Some(text) => text.string(),
            None => printer::peek(message.get(), MOST_IRRITANTS),
        }),
    };
    let pairs = std::iter::successors(irritants.get().as_pair(), |pair| pair.cdr().as_pair());
    pairs.take(MOST_IRRITANTS).fold(fault, |fault, pair| fault.about(heap, pair.car()))
}

/// A program can make the list of irritants circular.
const MOST_IRRITANTS: usize = 100;
