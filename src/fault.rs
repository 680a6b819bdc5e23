//! Whatever stops reading, expansion or evaluation: an error, a limit, or a request to leave.

use std::io;
use std::ops::{Deref, DerefMut};
use std::rc::Rc;
use std::time::Duration;

use crate::base::number::NumberError;
use crate::base::source::Span;
use crate::heap::{Heap, Root, Value};

/// The sort of thing that went wrong.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text could not be read, or a form is malformed.
    Syntax,
    /// A name has no value.
    Unbound,
    /// Any other error of the program's, or one that [`Error::new`](crate::Error::new) made.
    Runtime,
    /// A file or a port failed, or the sandbox refused access.
    Io,
    /// A value is not of the type asked for, or belongs to another interpreter.
    Conversion,
    /// The memory limit was reached.
    MemoryLimit,
    /// The step limit was reached.
    StepLimit,
    /// An [`Interrupter`](crate::Interrupter) stopped the evaluation.
    Interrupted,
    /// The program called `exit` with this status. The host goes on.
    Exit(u8),
    /// leval found itself in a state that it should never be in. This is a bug in leval.
    Internal,
    /// The time limit was reached.
    TimeLimit,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum FaultKind {
    /// An error at run time with no kind of its own.
    General,
    Read,
    Syntax,
    File,
    Unbound,
    /// A function of the host's failed with this kind.
    Host(ErrorKind),
    // A program's handlers never see the kinds from here on.
    MemoryLimit,
    StepLimit,
    TimeLimit,
    Interrupted,
    /// A student's code has used a built-in that the exercise forbids.
    Forbidden,
    /// Whoever was reading the output has gone.
    ClosedPipe,
    Exit(u8),
    /// A continuation is leaving through a function of the host's.
    Escape,
    Internal,
}

impl FaultKind {
    pub fn is_catchable(self) -> bool {
        matches!(
            self,
            Self::General | Self::Read | Self::Syntax | Self::File | Self::Unbound | Self::Host(_)
        )
    }
}

/// Boxed, so that a `Result` of a value stays in registers.
#[derive(Clone, Debug)]
pub struct Fault(Box<Details>);

#[derive(Clone, Debug)]
pub struct Details {
    pub kind: FaultKind,
    /// Starts with a capital, and ends in a colon if irritants follow.
    pub message: String,
    pub irritants: Vec<Root>,
    /// Left empty by a primitive: the evaluator knows where it was called.
    pub span: Span,
    /// Other places that bear on it, each with a few words.
    pub labels: Vec<(Span, String)>,
    /// What to try.
    pub help: Option<String>,
    /// The name that has no value.
    pub unbound: Option<Rc<str>>,
    /// What a program raised, or for an escape, a vector of the continuation and its arguments.
    pub cause: Option<Root>,
}

impl Fault {
    #[cold]
    pub fn new(kind: FaultKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            irritants: Vec::new(),
            span: Span::NONE,
            labels: Vec::new(),
            help: None,
            unbound: None,
            cause: None,
        }))
    }

    pub fn general(message: impl Into<String>) -> Self {
        Self::new(FaultKind::General, message)
    }

    pub fn syntax(message: impl Into<String>, span: Span) -> Self {
        Self::new(FaultKind::Syntax, message).at(span)
    }

    pub fn unbound(name: &str, message: String) -> Self {
        let mut fault = Self::new(FaultKind::Unbound, message);
        fault.unbound = Some(name.into());
        fault
    }

    /// A state that cannot happen has happened.
    pub fn internal(what: &str) -> Self {
        Self::new(FaultKind::Internal, format!("Internal fault: {what}"))
            .help("this is a bug in leval, not in your program; please report it with the program")
    }

    /// A failure to read or write `what`.
    pub fn io(what: &str, error: &io::Error) -> Self {
        let kind = match error.kind() {
            io::ErrorKind::BrokenPipe => FaultKind::ClosedPipe,
            _ => FaultKind::File,
        };
        Self::new(kind, format!("Cannot {what}: {error}"))
    }

    pub fn memory_limit(limit: usize) -> Self {
        let (size, unit) = [(30, "G"), (20, "M"), (10, "K")]
            .into_iter()
            .find(|(shift, _)| limit.is_multiple_of(1 << shift))
            .map_or((limit, " bytes"), |(shift, unit)| (limit >> shift, unit));
        let message = format!("Out of memory: the limit is {size}{unit} (--max-memory)");
        Self::new(FaultKind::MemoryLimit, message)
    }

    pub fn step_limit(limit: u64) -> Self {
        Self::new(FaultKind::StepLimit, format!("Out of steps: the limit is {limit} (--max-steps)"))
    }

    pub fn time_limit(limit: Duration) -> Self {
        let message = format!("Out of time: the limit is {} s (--timeout)", limit.as_secs_f64());
        Self::new(FaultKind::TimeLimit, message)
    }

    pub fn interrupted() -> Self {
        Self::new(FaultKind::Interrupted, "Interrupted")
    }

    /// The refusal of something that `--sandbox` rules out.
    pub fn sandboxed(what: &str) -> Self {
        Self::new(FaultKind::File, format!("{what} is not allowed under --sandbox"))
    }

    /// Adds a value to be shown after the message.
    pub fn about<'h>(mut self, heap: Heap<'h>, irritant: Value<'h>) -> Self {
        self.irritants.push(heap.root(irritant));
        self
    }

    /// Every place that it names.
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.labels.iter().map(|(span, _)| *span).chain([self.span])
    }

    /// For `or_else`, where a full heap is no reason to stop.
    pub fn unless_memory_limit(self) -> Result<(), Self> {
        if self.kind == FaultKind::MemoryLimit { Ok(()) } else { Err(self) }
    }

    pub fn at(mut self, span: Span) -> Self {
        self.span = span;
        self
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }
}

impl Deref for Fault {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl DerefMut for Fault {
    fn deref_mut(&mut self) -> &mut Details {
        &mut self.0
    }
}

impl From<NumberError> for Fault {
    fn from(error: NumberError) -> Self {
        Self::general(error.to_string())
    }
}
