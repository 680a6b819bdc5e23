//! A failure as plain data, which can leave the thread that it happened on.

use std::fmt;
use std::sync::Arc;

use crate::eval::Failure;
use crate::fault::{ErrorKind, Fault, FaultKind};
use crate::runtime::Runtime;
use crate::session::explain;
use crate::session::report;

/// Why an evaluation or a conversion failed.
///
/// `{}` shows its place and message on one line, and `{:#}` the report that the `leval` command
/// gives, with excerpts of the source.
///
/// ```
/// let error = leval::Interpreter::new().eval_named("rates.scm", "\n(+ 1 (/ 1 0))").unwrap_err();
/// assert_eq!(error.kind(), leval::ErrorKind::Runtime);
/// assert_eq!(error.to_string(), "rates.scm:2:6: Division by zero");
/// ```
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    location: Option<Location>,
    report: Option<Arc<str>>,
}

/// A place in a program's text.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Location(crate::base::source::Location);

impl Error {
    /// An error of kind [`ErrorKind::Runtime`], for a function of the host's to return.
    pub fn new(message: impl Into<String>) -> Self {
        Self::of_kind(ErrorKind::Runtime, message)
    }

    pub(super) fn of_kind(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), location: None, report: None }
    }

    pub(super) fn from_failure(failure: Failure, runtime: &mut Runtime) -> Self {
        let failure = explain(runtime, failure);
        let (fault, sources) = (&failure.fault, &runtime.sources);
        let kind = match fault.kind {
            FaultKind::General | FaultKind::Escape | FaultKind::Forbidden => ErrorKind::Runtime,
            FaultKind::Read | FaultKind::Syntax => ErrorKind::Syntax,
            FaultKind::File | FaultKind::ClosedPipe => ErrorKind::Io,
            FaultKind::Unbound => ErrorKind::Unbound,
            FaultKind::Host(kind) => kind,
            FaultKind::Internal => ErrorKind::Internal,
            FaultKind::MemoryLimit => ErrorKind::MemoryLimit,
            FaultKind::StepLimit => ErrorKind::StepLimit,
            FaultKind::TimeLimit => ErrorKind::TimeLimit,
            FaultKind::Interrupted => ErrorKind::Interrupted,
            FaultKind::Exit(status) => ErrorKind::Exit(status),
        };
        Self {
            kind,
            message: fault.message.clone(),
            location: sources.locate(fault.span).filter(|_| fault.span.is_user()).map(Location),
            report: Some(report::error(&failure, sources, false).into()),
        }
    }

    /// The error as a program meets it: one that it can catch, and that otherwise keeps its kind.
    pub(super) fn to_fault(&self) -> Fault {
        Fault::new(FaultKind::Host(self.kind), &self.message)
    }

    /// Whether both came from one and the same failure.
    pub(super) fn is_copy_of(&self, other: &Self) -> bool {
        self.report.as_ref().zip(other.report.as_ref()).is_some_and(|(a, b)| Arc::ptr_eq(a, b))
    }

    /// The sort of thing that went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// What went wrong, for people. The wording may change between versions.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where it went wrong, if that was in the program's text.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.report, &self.location) {
            (Some(report), _) if formatter.alternate() => formatter.write_str(report),
            (_, Some(location)) => write!(formatter, "{location}: {}", self.message),
            (_, None) => formatter.write_str(&self.message),
        }
    }
}

impl std::error::Error for Error {}

impl Location {
    /// The file, or the name that the text was evaluated under.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.0.column
    }
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
