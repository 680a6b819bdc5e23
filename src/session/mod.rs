//! One interpreter, driven a top-level form at a time. The command line and the public API are
//! both thin layers over this.

mod explain;
mod forms;
#[cfg(feature = "cli")]
pub mod help;
pub mod report;

pub use forms::{Forms, TopLevelForm};

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use crate::base::port::{InputPort, OutputPort};
use crate::compile::NamespaceId;
use crate::eval::{self, Failure, Job, Observer, TRANSFERS};
use crate::fault::{Fault, FaultKind};
use crate::heap::{self, Code, Heap, Node, Pause, Place, RecordKind, Root, Symbol, Value};
use crate::options::Options;
use crate::runtime::primitives;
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
    /// An actual value, unless it comes from [`Session::evaluate_unforced`].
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

impl Ports {
    /// No input, and output that goes nowhere.
    pub fn silent() -> Self {
        let nowhere = || OutputPort::from_writer(Box::new(std::io::sink()), false);
        Self { input: InputPort::from_string(String::new()), output: nowhere(), errors: nowhere() }
    }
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

    /// Gives back the old ports, with whatever they hold.
    pub fn replace_ports(&mut self, ports: Ports) -> Ports {
        let system = &self.runtime.system;
        Ports {
            input: system.input.replace(ports.input),
            output: system.output.replace(ports.output),
            errors: system.errors.replace(ports.errors),
        }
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
    pub fn evaluate(&mut self, form: &TopLevelForm) -> Result<Evaluated, Failure> {
        let (job, is_definition) = self.compile(form)?;
        Ok(Evaluated { value: self.run(job)?, is_definition })
    }

    /// Evaluates a form as `define` would, so that its value may be a thunk.
    pub fn evaluate_unforced(&mut self, form: &TopLevelForm) -> Result<Evaluated, Failure> {
        // A job forces its result, so this one leaves the value in a variable of its own.
        let mut variable = Root::new(Value::UNSPECIFIED);
        let (job, is_definition) = self.compile_into(form, |heap, value| {
            let global = heap.global(Symbol::new("it"));
            variable = Root::new(global);
            let kind =
                heap::NodeKind::Assign { defines: true, place: Place::Global(global), value };
            Job::eval(heap.object(Node::bare(kind, value.span)))
        })?;
        self.run(job)?;
        let pause = Pause::new();
        let global = variable.get(pause.heap()).downcast::<heap::Global>();
        let value = Root::new(global.map_or(Value::UNSPECIFIED, |global| global.get().get()));
        Ok(Evaluated { value, is_definition })
    }

    /// Gives the job that evaluates a form, and whether it is a definition. Warnings about it are
    /// left with the compiler.
    pub fn compile(&mut self, form: &TopLevelForm) -> Result<(Job, bool), Fault> {
        self.compile_into(form, |_, code| Job::eval(code))
    }

    fn compile_into(
        &mut self,
        form: &TopLevelForm,
        job_for: impl for<'h> FnOnce(Heap<'h>, Code<'h>) -> Job,
    ) -> Result<(Job, bool), Fault> {
        let mut pause = Pause::new();
        // A run of definitions takes no steps, and so meets none of the evaluator's checkpoints.
        self.runtime.limits.spend(0).map_err(|fault| fault.at(form.span))?;
        if self.runtime.limits.collection_due(0) {
            self.collect(&mut pause);
        }
        let heap = pause.heap();
        let compiled =
            self.runtime.compile(heap, form.datum.get(heap), form.span, NamespaceId::USER);
        let job = compiled.map(|compiled| (job_for(heap, compiled.code), compiled.is_definition));
        if job.as_ref().is_err_and(|fault| fault.kind == FaultKind::MemoryLimit) {
            self.collect(&mut pause);
        }
        job.map_err(|fault| if fault.span.is_user() { fault } else { fault.at(form.span) })
    }

    /// Looks at the interrupt flag and the heap, for a caller whose jobs are each too short to
    /// reach one of the evaluator's own checkpoints.
    pub fn checkpoint(&mut self) -> Result<(), Fault> {
        self.runtime.limits.spend(0)?;
        if self.runtime.limits.collection_due(0) && !self.collect(&mut Pause::new()) {
            return Err(self.runtime.limits.memory_fault());
        }
        Ok(())
    }

    /// Says whether enough room is left to go on.
    fn collect(&mut self, pause: &mut Pause) -> bool {
        pause.collect();
        self.runtime.limits.plan_collection(0)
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
