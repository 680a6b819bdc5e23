//! Whatever stops reading, expansion or evaluation: an error, a limit, or a request to leave.

use std::io;
use std::ops::{Deref, DerefMut};

use crate::base::number::NumberError;
use crate::base::source::Span;
use crate::heap::{Root, Symbol, Value};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum FaultKind {
    /// An error at run time with no kind of its own.
    General,
    Read,
    Syntax,
    File,
    Unbound(Symbol),
    // A program's handlers never see the kinds from here on.
    MemoryLimit,
    StepLimit,
    Interrupted,
    /// Whoever was reading the output has gone.
    ClosedPipe,
    Exit(u8),
}

impl FaultKind {
    pub fn is_catchable(self) -> bool {
        matches!(self, Self::General | Self::Read | Self::Syntax | Self::File | Self::Unbound(_))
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
        }))
    }

    pub fn general(message: impl Into<String>) -> Self {
        Self::new(FaultKind::General, message)
    }

    pub fn syntax(message: impl Into<String>, span: Span) -> Self {
        Self::new(FaultKind::Syntax, message).at(span)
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

    pub fn interrupted() -> Self {
        Self::new(FaultKind::Interrupted, "Interrupted")
    }

    /// The refusal of something that `--sandbox` rules out.
    pub fn sandboxed(what: &str) -> Self {
        Self::new(FaultKind::File, format!("{what} is not allowed under --sandbox"))
    }

    /// Adds a value to be shown after the message.
    pub fn about(mut self, irritant: Value<'_>) -> Self {
        self.irritants.push(Root::new(irritant));
        self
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
