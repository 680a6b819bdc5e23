//! One interpreter, driven a top-level form at a time. The command line and the public API are
//! both thin layers over this.

mod explain;
mod forms;

pub use forms::{Form, Forms};

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use crate::compile::NamespaceId;
use crate::eval::{self, Failure, Job, Observer, TRANSFERS};
use crate::fault::{Fault, FaultKind};
use crate::heap::{Heap, Pause, RecordKind, Root, Symbol, Value};
use crate::options::Options;
use crate::port::{InputPort, OutputPort};
use crate::primitives;
use crate::runtime::{Output, Runtime, Shared, System};

pub struct Session {
    pub runtime: Runtime,
    /// Watches every evaluation, which then takes no shortcuts.
    pub observer: Option<Rc<RefCell<dyn Observer>>>,
    /// The primitive that prints top-level values.
    printer: Root,
}

/// The result of a top-level form.
pub struct Evaluated {
    /// An actual value.
    pub value: Root,
    /// Whether the form was a definition or an assignment.
    pub is_definition: bool,
}

impl Evaluated {
    pub fn is_unspecified(&self) -> bool {
        let pause = Pause::new();
        let value = self.value.get(pause.heap());
        value == Value::UNSPECIFIED
            || value.as_record(RecordKind::Values).is_some_and(|values| values.slots.is_empty())
    }
}

/// Where a program's input comes from and its output goes.
pub struct Ports {
    pub input: InputPort,
    pub output: OutputPort,
    pub errors: OutputPort,
}

impl Session {
    pub fn new(options: Options, Ports { input, output, errors }: Ports) -> Self {
        let pause = Pause::new();
        let heap = pause.heap();
        let system = System::new(heap, input, output, errors, &options);
        let mut runtime = Runtime::new(options, system);
        let mut printer = Value::FALSE;
        let tables = primitives::TOPICS.iter().map(|(_, table)| *table).chain([TRANSFERS]);
        for primitive in tables.flatten() {
            if let Some(id) = runtime.install(primitive.clone()) {
                runtime.compiler.define_builtin(heap, id.name, id.into());
                if primitive.name() == "%print" {
                    printer = id.into();
                }
            }
        }
        for (name, _, value) in primitives::builtin_values(heap, &runtime.system) {
            runtime.compiler.define_builtin(heap, Symbol::new(name), value);
        }
        Self { runtime, observer: None, printer: Root::new(printer) }
    }

    /// Takes in program text, whose first line has the number `line`.
    pub fn open(
        &mut self,
        name: &str,
        text: String,
        path: Option<PathBuf>,
        line: usize,
    ) -> Result<Forms, Fault> {
        let source = self.runtime.sources.add(name, text, path, line);
        source.map(Forms::new).map_err(|error| Fault::new(FaultKind::File, error.to_string()))
    }

    /// Evaluates a form and forces its value.
    pub fn evaluate(&mut self, form: &Form) -> Result<Evaluated, Failure> {
        let (job, is_definition) = self.compile(form)?;
        Ok(Evaluated { value: self.run(job)?, is_definition })
    }

    /// Gives the job that evaluates a form, and whether it is a definition. Warnings about it are
    /// left with the compiler.
    pub fn compile(&mut self, form: &Form) -> Result<(Job, bool), Fault> {
        let mut pause = Pause::new();
        // A run of definitions takes no steps, and so meets none of the evaluator's checkpoints.
        self.runtime.meter.spend(0).map_err(|fault| fault.at(form.span))?;
        if self.runtime.meter.collection_due(0) {
            self.collect(&mut pause);
        }
        let heap = pause.heap();
        let compiled =
            self.runtime.compile(heap, form.datum.get(heap), form.span, NamespaceId::USER);
        let job = compiled.map(|compiled| (Job::eval(compiled.code), compiled.is_definition));
        if job.as_ref().is_err_and(|fault| fault.kind == FaultKind::MemoryLimit) {
            self.collect(&mut pause);
        }
        job.map_err(|fault| if fault.span.is_user() { fault } else { fault.at(form.span) })
    }

    fn collect(&mut self, pause: &mut Pause) {
        pause.collect();
        self.runtime.meter.plan_collection(0);
    }

    pub fn run(&mut self, job: Job) -> Result<Root, Failure> {
        match &self.observer {
            Some(observer) => eval::run(job, &mut self.runtime, Some(&mut *observer.borrow_mut())),
            None => eval::run(job, &mut self.runtime, None),
        }
    }

    /// Prints a top-level value on standard output, forcing as it goes. Gives the part of a list
    /// that the print limit left out.
    pub fn print(&mut self, value: &Root) -> Result<Root, Failure> {
        let port = self.runtime.system.output.clone();
        self.print_to(port, value, self.runtime.options.print_limit, false)
    }

    /// Prints at most `limit` elements, as `write` would if `quoted`.
    pub fn print_to(
        &mut self,
        port: Shared<OutputPort>,
        value: &Root,
        limit: usize,
        quoted: bool,
    ) -> Result<Root, Failure> {
        let call = |heap: Heap<'_>| {
            let (printer, port) = (self.printer.get(heap), heap.native(Output(port)));
            Job::call(heap, vec![printer, value.get(heap), port, heap.count(limit), quoted.into()])
        };
        let job = call(Pause::new().heap());
        self.run(job)
    }

    /// Writes to standard output.
    pub fn write(&self, text: &str) -> Result<(), Fault> {
        let system = &self.runtime.system;
        system.write(&system.output, |port| port.write_str(text))
    }

    /// Writes a line to standard output, first ending any line that the program left open.
    pub fn write_line(&self, line: &str) -> Result<(), Fault> {
        self.fresh_line()?;
        self.write(line)?;
        self.write("\n")
    }

    pub fn fresh_line(&self) -> Result<(), Fault> {
        let at_line_start = self.runtime.system.output.borrow().at_line_start();
        self.write(if at_line_start { "" } else { "\n" })
    }
}
