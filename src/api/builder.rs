//! The choices that a host makes before an interpreter exists.

use std::fmt;
use std::io::{self, Write};
use std::time::Duration;

use super::Interpreter;
use super::writer::Guarded;
use crate::base::memory_room;
use crate::base::port::{InputPort, OutputPort};
use crate::options::{Options, Strategy, When};
use crate::session::{Ports, Session};

/// Sets up an [`Interpreter`].
///
/// ```
/// use leval::{ErrorKind, Interpreter, Strategy};
///
/// let mut scheme = Interpreter::builder().strategy(Strategy::Strict).max_steps(10_000).build();
/// let error = scheme.eval("(let forever () (forever))").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::StepLimit);
/// ```
#[must_use]
pub struct Builder {
    options: Options,
    output: OutputPort,
}

impl Builder {
    pub(super) fn new() -> Self {
        let output = OutputPort::from_writer(Box::new(io::stdout()), true);
        let options = Options { max_memory: memory_room::default_limit(), ..Options::default() };
        Self { options, output }
    }

    /// When operands are evaluated. The default is [`Strategy::Lazy`].
    pub fn strategy(mut self, strategy: Strategy) -> Self {
        self.options.strategy = strategy;
        self
    }

    /// Limits heap and stack together. The default is 2 GiB, or less if that would not fit
    /// within the limits of the process or its container. Only this interpreter's own memory counts.
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.options.max_memory = bytes;
        self
    }

    /// Limits the steps of each evaluation, call or list element. By default there is no limit.
    pub fn max_steps(mut self, steps: u64) -> Self {
        self.options.max_steps = Some(steps);
        self
    }

    /// Limits the wall time of each evaluation, call or list element. By default there is no limit.
    ///
    /// An operation on a huge number that is given up goes on to its end on a thread of its own.
    /// A function of the host's is never stopped halfway.
    pub fn timeout(mut self, limit: Duration) -> Self {
        self.options.timeout = Some(limit);
        self
    }

    /// Whether programs are kept from files and environment variables. By default they are not.
    pub fn sandbox(mut self, sandbox: bool) -> Self {
        self.options.sandbox = sandbox;
        self
    }

    /// For testing the compiler to machine code: whether it compiles everything, or else nothing.
    #[doc(hidden)]
    pub fn compile_at_once(mut self, compiles: bool) -> Self {
        self.options.native = if compiles { When::Always } else { When::Never };
        self
    }

    /// Sends what programs print to `writer` instead of standard output. A panic in the writer
    /// becomes an error of kind [`ErrorKind::Io`](crate::ErrorKind::Io).
    pub fn output(mut self, writer: impl Write + 'static) -> Self {
        self.output = OutputPort::from_writer(Box::new(Guarded::new(writer)), false);
        self
    }

    /// Keeps what programs print for [`Interpreter::take_output`]. It counts towards the memory
    /// limit until it is taken.
    pub fn capture_output(mut self) -> Self {
        self.output = OutputPort::string();
        self
    }

    /// Makes the interpreter. Its programs find their standard input empty.
    pub fn build(self) -> Interpreter {
        let ports = Ports {
            input: InputPort::from_string(String::new()),
            output: self.output,
            errors: OutputPort::from_writer(Box::new(io::stderr()), true),
        };
        Interpreter::over(Session::new(self.options, ports))
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Builder").finish_non_exhaustive()
    }
}
