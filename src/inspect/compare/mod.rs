//! Runs one program under each strategy, from a fresh start, and notes what each form did.

use std::cell::RefCell;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Read, Write};
use std::path::Path;
use std::rc::Rc;

mod table;

use crate::base::port::{InputPort, OutputPort};
use crate::base::source::quote;
use crate::eval::{Failure, Observer, Scene};
use crate::fault::{Fault, FaultKind};
use crate::heap::{Code, ResultUse, Thunk};
use crate::inspect::phrases::origin;
use crate::options::{Options, Strategy};
use crate::runtime::Runtime;
use crate::session::{Ports, Session, TopLevelForm, explain, report};
use table::{Ending, Outcome, Row};

pub const STRATEGIES: [Strategy; 3] = [Strategy::Strict, Strategy::Lazy, Strategy::ByName];

/// The steps that each form may take, unless the options say otherwise.
const DEFAULT_STEPS: u64 = 2_000_000;

/// More of a form's output than its cell can show.
const OUTPUT_KEPT: usize = 1024;

/// A text to run.
pub struct Script<'a> {
    pub name: &'a str,
    pub text: &'a str,
    pub path: Option<&'a Path>,
    /// Whether its forms get rows. If not, it only prepares the ground, and may fail unnoticed.
    pub shown: bool,
}

pub struct Comparison<'a> {
    pub scripts: Vec<Script<'a>>,
    /// What every run reads as standard input.
    pub input: Box<dyn Read>,
    pub colour: bool,
    /// The columns that there is room for.
    pub width: usize,
}

impl Comparison<'_> {
    /// Gives the table. The runs take their options, command line and interrupt flag from `model`.
    pub fn run(self, model: &Runtime) -> Result<String, Fault> {
        let steps = model.options.max_steps.unwrap_or(DEFAULT_STEPS);
        let tape = Rc::new(RefCell::new(Tape { source: self.input, bytes: Vec::new() }));
        let (mut rows, mut warnings) = (Vec::<Row>::new(), Vec::<(String, Vec<&str>)>::new());
        for (column, strategy) in STRATEGIES.into_iter().enumerate() {
            let options = Options {
                strategy,
                overrides_language: true,
                max_steps: Some(steps),
                ..model.options.clone()
            };
            let mut run = Run::new(options, model, Playback { tape: tape.clone(), position: 0 });
            for (index, (form, outcome)) in run.scripts(&self.scripts)?.into_iter().enumerate() {
                if index == rows.len() {
                    rows.push(Row { form, outcomes: Default::default() });
                }
                rows[index].outcomes[column] = outcome;
            }
            for warning in run.warnings {
                match warnings.iter_mut().find(|(known, _)| *known == warning) {
                    Some((_, strategies)) => strategies.push(strategy.name()),
                    None => warnings.push((warning, vec![strategy.name()])),
                }
            }
        }
        let table = table::render(&rows, steps, self.colour, self.width);
        let warnings = warnings
            .iter()
            .map(|(text, under)| format!("Under {}:\n{text}\n\n", under.join(" and ")));
        Ok(warnings.chain([table]).collect())
    }
}

/// The program under one strategy.
struct Run {
    session: Session,
    printed: Rc<RefCell<Printed>>,
    calls: Rc<RefCell<Calls>>,
    warnings: Vec<String>,
}

impl Run {
    fn new(options: Options, model: &Runtime, input: Playback) -> Self {
        let (printed, calls) = (Rc::<RefCell<Printed>>::default(), Rc::<RefCell<Calls>>::default());
        let port = || OutputPort::from_writer(Box::new(Capture(printed.clone())), false);
        let input = InputPort::from_reader(Box::new(input));
        let mut session = Session::new(options, Ports { input, output: port(), errors: port() });
        session.observer = Some(calls.clone());
        session.runtime.limits.interrupt = model.limits.interrupt.clone();
        session.runtime.system.set_command_line(model.system.command_line().to_vec());
        // Chance must not pass for a difference between the strategies.
        session.runtime.system.random = model.system.random.clone();
        Self { session, printed, calls, warnings: Vec::new() }
    }

    /// The text and the outcome of each form that is shown, up to an `exit`.
    fn scripts(&mut self, scripts: &[Script<'_>]) -> Result<Vec<(String, Outcome)>, Fault> {
        let mut outcomes = Vec::new();
        for script in scripts {
            let path = script.path.map(Path::to_path_buf);
            for form in self.session.open(script.name, script.text.into(), path, 1)?.flatten() {
                let outcome = self.form(&form, script.shown)?;
                let exited = matches!(outcome.ending, Ending::Exited(_));
                if script.shown && !form.is_language_line() {
                    let text = quote(form.span, &self.session.runtime.sources, table::FORM_WIDTH);
                    outcomes.push((text, outcome));
                    if exited {
                        return Ok(outcomes);
                    }
                }
            }
        }
        Ok(outcomes)
    }

    fn form(&mut self, form: &TopLevelForm, prints: bool) -> Result<Outcome, Fault> {
        self.session.runtime.limits.renew();
        let port = Rc::new(RefCell::new(OutputPort::string()));
        let result = self.session.evaluate(form, ResultUse::AtOnce).and_then(|evaluated| {
            if evaluated.is_definition {
                return Ok(Ending::Defined);
            }
            if prints && !evaluated.is_unspecified() {
                let limit = self.session.runtime.options.print_limit;
                self.session.print_to(port.clone(), evaluated.value, limit, false)?;
            }
            Ok(Ending::Answered)
        });
        let flushed = self.session.runtime.system.flush_all();
        let (printed, Calls { calls, library_thunks }) = (self.printed.take(), self.calls.take());
        let Runtime { compiler, sources, .. } = &mut self.session.runtime;
        let warnings = compiler.take_warnings().into_iter().filter(|_| prints);
        self.warnings.extend(warnings.map(|warning| report::warning(&warning, sources, false)));
        let ending = match result.and_then(|ending| Ok(flushed.map(|()| ending)?)) {
            Ok(ending) => ending,
            Err(failure) => self.ending_of(failure)?,
        };
        Ok(Outcome {
            output: String::from_utf8_lossy(&printed.start).into(),
            output_hash: printed.hasher.finish(),
            value: String::from_utf8_lossy(port.borrow().contents().unwrap_or_default()).into(),
            ending,
            calls,
            library_thunks,
        })
    }

    fn ending_of(&mut self, failure: Failure) -> Result<Ending, Fault> {
        Ok(match failure.fault.kind {
            FaultKind::Interrupted => return Err(Fault::interrupted()),
            FaultKind::Exit(status) => Ending::Exited(status),
            FaultKind::StepLimit => Ending::OutOfSteps,
            FaultKind::TimeLimit => Ending::OutOfTime,
            FaultKind::MemoryLimit => Ending::OutOfMemory,
            _ => {
                let message = explain(&mut self.session.runtime, failure).fault.message.clone();
                // To explain is to force the irritants, and what they print is no form's output.
                let _ = self.session.runtime.system.flush_output();
                self.printed.take();
                Ending::Failed(message)
            }
        })
    }
}

/// Counts applications. Unlike steps, they are the same wherever the same work is done.
#[derive(Default)]
struct Calls {
    calls: u64,
    library_thunks: u64,
}

impl Observer for Calls {
    fn applying<'h>(&mut self, _: &Scene<'_, 'h>, site: Code<'h>, _: usize) {
        self.calls += u64::from(!site.span.is_none());
    }

    fn forcing<'h>(&mut self, _: &Scene<'_, 'h>, thunk: Thunk<'h>) {
        self.library_thunks += u64::from(origin(thunk).is_library());
    }
}

/// The start of some output, and a digest of it all.
#[derive(Default)]
struct Printed {
    start: Vec<u8>,
    hasher: DefaultHasher,
}

struct Capture(Rc<RefCell<Printed>>);

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut printed = self.0.borrow_mut();
        let room = OUTPUT_KEPT - printed.start.len();
        printed.start.extend(bytes.iter().take(room));
        printed.hasher.write(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Input that is read only when a run asks for it, and kept for the runs that follow.
struct Tape {
    source: Box<dyn Read>,
    bytes: Vec<u8>,
}

struct Playback {
    tape: Rc<RefCell<Tape>>,
    position: usize,
}

impl Read for Playback {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let tape = &mut *self.tape.borrow_mut();
        if self.position == tape.bytes.len() {
            let count = tape.source.read(buffer)?;
            tape.bytes.try_reserve(count)?;
            tape.bytes.extend(&buffer[..count]);
            if count == 0 {
                // A terminal would wait again after its end of input.
                tape.source = Box::new(io::empty());
            }
        }
        let count = (&tape.bytes[self.position..]).read(buffer)?;
        self.position += count;
        Ok(count)
    }
}
