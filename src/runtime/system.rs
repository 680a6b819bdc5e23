//! What an interpreter has of the world outside: ports, the command line, a clock and chance.

use std::cell::{Cell, RefCell};
use std::io;
use std::rc::Rc;
use std::time::Duration;

use crate::base::clock::Instant;
use crate::base::port::{InputPort, OutputPort};
use crate::fault::Fault;
use crate::heap::{Heap, Native, RecordKind, Root, Value};
use crate::options::Options;

pub type Shared<T> = Rc<RefCell<T>>;

/// An input port as a program holds it.
pub struct Input {
    pub port: Shared<InputPort>,
    /// Whether `read` has met `#!fold-case` here.
    pub fold_case: Cell<bool>,
    pub hold: Hold,
}

/// An output port as a program holds it.
pub struct Output(pub Shared<OutputPort>, pub Hold);

/// A program's hold on a port. Closing a standard port gives up only this, since the REPL and the
/// host go on using the port itself.
#[derive(Default)]
pub struct Hold {
    pub is_closed: Cell<bool>,
}

impl Output {
    pub fn new(port: Shared<OutputPort>) -> Self {
        Self(port, Hold::default())
    }
}

impl Input {
    pub fn new(port: Shared<InputPort>) -> Self {
        Self { port, fold_case: false.into(), hold: Hold::default() }
    }
}

impl Native for Input {
    fn description(&self) -> &'static str {
        "input-port"
    }

    fn owned_bytes(&self) -> usize {
        self.port.try_borrow().map_or(0, |port| port.bytes())
    }
}

impl Native for Output {
    fn description(&self) -> &'static str {
        "output-port"
    }

    fn owned_bytes(&self) -> usize {
        self.0.try_borrow().map_or(0, |port| port.bytes())
    }
}

/// Where a program's input comes from and its output goes.
pub struct Ports {
    pub input: InputPort,
    pub output: OutputPort,
    pub errors: OutputPort,
}

impl Ports {
    /// No input, and output that goes nowhere.
    pub fn silent() -> Self {
        let nowhere = || OutputPort::from_writer(Box::new(std::io::sink()), false);
        Self { input: InputPort::from_string(String::new()), output: nowhere(), errors: nowhere() }
    }
}

/// Hears of each rackunit check: its name, its place, and its report if it failed.
pub type VerdictListener = Box<dyn FnMut(String, String, Option<String>) -> io::Result<()>>;

pub struct System {
    /// The standard ports. A piped REPL and `read` share the one input.
    pub input: Shared<InputPort>,
    pub output: Shared<OutputPort>,
    pub errors: Shared<OutputPort>,
    /// The parameter objects `current-input-port` and so on.
    pub current_input: Root,
    pub current_output: Root,
    pub current_errors: Root,
    pub random: fastrand::Rng,
    pub verdict_listener: Option<VerdictListener>,
    /// Held until their text is safely written, so that a full disk is never missed.
    files: Vec<Shared<OutputPort>>,
    command_line: Vec<String>,
    started: Instant,
    input_limit: usize,
    symbols_generated: u64,
}

impl System {
    pub fn new(heap: Heap<'_>, Ports { input, output, errors }: Ports, options: &Options) -> Self {
        let input = Rc::new(RefCell::new(input));
        let [output, errors] = [output, errors].map(|port| Rc::new(RefCell::new(port)));
        let parameter = |port| heap.root(heap.record(RecordKind::Parameter, [port, Value::FALSE]));
        Self {
            current_input: parameter(heap.native(Input::new(input.clone()))),
            current_output: parameter(heap.native(Output::new(output.clone()))),
            current_errors: parameter(heap.native(Output::new(errors.clone()))),
            input,
            output,
            errors,
            random: fastrand::Rng::new(),
            verdict_listener: None,
            files: Vec::new(),
            command_line: vec!["leval".into()],
            started: Instant::now(),
            // Text takes four times the room once it is a string, and both copies exist at once.
            input_limit: options.max_memory / 8,
            symbols_generated: 0,
        }
    }

    /// The program's name, then its arguments.
    pub fn command_line(&self) -> &[String] {
        &self.command_line
    }

    pub fn set_command_line(&mut self, words: Vec<String>) {
        self.command_line = words;
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// The most bytes that one read may gather.
    pub fn input_limit(&self) -> usize {
        self.input_limit
    }

    /// A number that this has not given before.
    pub fn next_symbol_number(&mut self) -> u64 {
        self.symbols_generated += 1;
        self.symbols_generated
    }

    /// Takes note of a new output file, and lets go of those that are finished with.
    pub fn adopt_file(&mut self, file: OutputPort) -> Output {
        self.files.retain(|file| {
            let mut port = file.borrow_mut();
            port.is_open() && (Rc::strong_count(file) > 1 || port.flush().is_err())
        });
        let file = Rc::new(RefCell::new(file));
        self.files.push(file.clone());
        Output::new(file)
    }

    /// Writes to a port. Standard error is sent at once, and after what standard output holds.
    pub fn write(
        &self,
        port: &Shared<OutputPort>,
        write: impl FnOnce(&mut OutputPort) -> io::Result<()>,
    ) -> Result<(), Fault> {
        let is_errors = Rc::ptr_eq(port, &self.errors);
        if is_errors {
            self.flush_output()?;
        }
        let mut port = port.borrow_mut();
        write(&mut port)
            .and_then(|()| if is_errors { port.flush() } else { Ok(()) })
            .map_err(|error| Fault::io("write", &error))
    }

    pub fn flush_output(&self) -> Result<(), Fault> {
        let flushed = self.output.borrow_mut().flush();
        flushed.map_err(|error| Fault::io("write to standard output", &error))
    }

    /// Sends what every port holds, even if one fails. A file's failure is reported first, since
    /// a closed pipe would hide it.
    pub fn flush_all(&self) -> Result<(), Fault> {
        let flush = |port: &Shared<OutputPort>, what| {
            port.borrow_mut().flush().map_err(|error| Fault::io(what, &error))
        };
        let mut outcome = Ok(());
        for file in &self.files {
            outcome = outcome.and(flush(file, "write to a file"));
        }
        outcome.and(self.flush_output()).and(flush(&self.errors, "write to standard error"))
    }
}
