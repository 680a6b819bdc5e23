//! One interpreter, driven a top-level form at a time. The command line and the public API are
//! both thin layers over this.

mod explain;
mod forms;
#[cfg(feature = "tools")]
pub mod help;
mod hints;
pub mod report;

pub use explain::explain;
pub use forms::{Forms, TopLevelForm};

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use crate::base::port::OutputPort;
use crate::base::source::Source;
use crate::compile::collections;
use crate::dialect::Dialect;
use crate::eval::{self, Failure, Job, Observer, TRANSFERS};
use crate::fault::{Fault, FaultKind};
use crate::heap::{
    Code, Global, Heap, Node, NodeKind, Place, RecordKind, ResultUse, Root, Scope, Value,
};
use crate::options::Options;
pub use crate::runtime::Ports;
use crate::runtime::{Output, Runtime, Shared};

pub struct Session {
    pub runtime: Runtime,
    /// Watches every evaluation, which then takes no shortcuts.
    pub observer: Option<Rc<RefCell<dyn Observer>>>,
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
        self.value.with(|_, value| {
            value == Value::UNSPECIFIED
                || value.as_record(RecordKind::Values).is_some_and(|values| values.slots.is_empty())
        })
    }
}

impl Session {
    pub fn new(options: Options, ports: Ports) -> Self {
        Self { runtime: Runtime::new(options, ports, TRANSFERS), observer: None }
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
        let forms =
            self.forms(source.map_err(|error| Fault::new(FaultKind::File, error.to_string()))?);
        if self.runtime.gains_by_regions() {
            // An operand that an earlier form delays must see a built-in name that a later one defines.
            for form in forms.clone().map_while(Result::ok) {
                self.runtime.with_heap(|runtime, heap| {
                    runtime.compiler.expect_redefinitions_in(heap, form.datum.get(heap));
                });
                self.runtime.tidy()?;
            }
        }
        Ok(forms)
    }

    pub fn forms(&self, source: Rc<Source>) -> Forms {
        Forms::new(source, self.runtime.memory.clone(), self.runtime.options.language)
    }

    /// Evaluates a form and forces its value.
    pub fn evaluate(
        &mut self,
        form: &TopLevelForm,
        usage: ResultUse,
    ) -> Result<Evaluated, Failure> {
        let (job, is_definition) = self.compile(form, usage)?;
        Ok(Evaluated { value: self.run(job)?, is_definition })
    }

    /// Evaluates a form as `define` would, so that its value may be a thunk.
    pub fn evaluate_unforced(&mut self, form: &TopLevelForm) -> Result<Evaluated, Failure> {
        // A job forces its result, so this one leaves the value in a variable of its own.
        let variable = self.runtime.memory.with(|heap| heap.root(heap.global(heap.symbol("it"))));
        let (job, is_definition) = self.compile_into(form, |heap, value| {
            let kind = match variable.get(heap).downcast() {
                Some(global) => {
                    NodeKind::Assign { defines: true, place: Place::Global(global), value }
                }
                None => NodeKind::Constant(heap.impossible("a variable has changed its kind")),
            };
            Job::eval(heap, heap.object(Node::bare(kind, value.span)), ResultUse::Kept)
        })?;
        self.run(job)?;
        let value =
            variable.with(|heap, global| Some(heap.root(global.downcast::<Global>()?.value())));
        let value = value.ok_or_else(|| Fault::internal("a variable has changed its kind"))?;
        Ok(Evaluated { value, is_definition })
    }

    /// Gives the job that evaluates a form, and whether it is a definition. Warnings about it are
    /// left with the compiler.
    pub fn compile(&mut self, form: &TopLevelForm, usage: ResultUse) -> Result<(Job, bool), Fault> {
        self.compile_into(form, |heap, code| Job::eval(heap, code, usage))
    }

    fn compile_into(
        &mut self,
        form: &TopLevelForm,
        job_for: impl for<'h> FnOnce(Heap<'h>, Code<'h>) -> Job,
    ) -> Result<(Job, bool), Fault> {
        let runtime = &mut self.runtime;
        // A run of definitions takes no steps, and so meets none of the evaluator's checkpoints.
        runtime.limits.spend(0).map_err(|fault| fault.at(form.span))?;
        runtime.tidy()?;
        let job = runtime.with_heap(|runtime, heap| {
            let top_level = runtime.compiler.top_level(heap);
            let compiled = runtime.compile(heap, form.datum.get(heap), form.span, top_level)?;
            Ok((job_for(heap, compiled.code), compiled.is_definition))
        });
        job.or_else(|fault: Fault| {
            if fault.kind == FaultKind::MemoryLimit {
                fault.spans().for_each(|span| runtime.sources.keep(span));
                runtime.collect(Scope::Full).or_else(Fault::unless_memory_limit)?;
            }
            Err(if fault.span.is_user() { fault } else { fault.at(form.span) })
        })
    }

    pub fn run(&mut self, job: Job) -> Result<Root, Failure> {
        match &self.observer {
            Some(observer) => eval::run(job, &mut self.runtime, Some(&mut *observer.borrow_mut())),
            None => eval::run(job, &mut self.runtime, None),
        }
    }

    /// Prints a top-level value on standard output, forcing as it goes. Gives the part of a list
    /// that the print limit left out.
    pub fn print(&mut self, value: Root) -> Result<Root, Failure> {
        let port = self.runtime.system.output.clone();
        self.print_to(port, value, self.runtime.options.print_limit, false)
    }

    /// Prints the value of a program's top-level form, as its dialect does. Gives what
    /// [`Self::print`] gives. A dialect's printer leaves nothing out.
    pub fn show(&mut self, value: Root, dialect: Option<&Dialect>) -> Result<Root, Failure> {
        let Some(printer) = dialect.and_then(collections::printer_of) else {
            self.fresh_line()?;
            let rest = self.print(value)?;
            self.write("\n")?;
            return Ok(rest);
        };
        let job = self.runtime.with_heap(|runtime, heap| {
            let printer = runtime.compiler.library_value(heap, &printer, &mut runtime.sources)?;
            Ok::<_, Fault>(Job::call(heap, [printer, value.get(heap)], ResultUse::AtOnce))
        })?;
        drop(value);
        Ok(self.run(job)?.with(|heap, _| heap.root(Value::NIL)))
    }

    /// Prints at most `limit` elements, as `write` would if `quoted`.
    pub fn print_to(
        &mut self,
        port: Shared<OutputPort>,
        value: Root,
        limit: usize,
        quoted: bool,
    ) -> Result<Root, Failure> {
        let job = printing(&self.runtime, port, &value, limit, quoted)?;
        // Its thunks can be skipped only if nobody else holds it.
        drop(value);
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

/// The job behind [`Session::print_to`].
fn printing(
    runtime: &Runtime,
    port: Shared<OutputPort>,
    value: &Root,
    limit: usize,
    quoted: bool,
) -> Result<Job, Fault> {
    value.with(|heap, value| {
        let printer = heap.object(runtime.builtin(heap, "%print")?).into();
        let port = heap.native(Output::new(port));
        Ok(Job::call(
            heap,
            [printer, value, port, heap.count(limit), quoted.into()],
            ResultUse::AtOnce,
        ))
    })
}
