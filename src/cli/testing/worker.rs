//! The process that runs the code under test, and tells its parent what each step did.

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::Result;

use super::capture::{Capture, Printed};
use super::expectation::{collapse, cut};
use super::protocol::{Event, Failure, FailureKind, Job, RUN_TEST_SUBMODULE, Reply, Step, Work};
use super::texts::{language_of, names_in, read_texts};
use crate::base::interruptible::is_any_work_under_way;
use crate::base::port::{InputPort, OutputPort};
use crate::base::source::language_line;
use crate::cli::streams::standard_console;
use crate::compile::Compiler;
use crate::console::Console;
use crate::console::Text;
use crate::console::repl::Scripted;
use crate::dialect::Dialect;
use crate::eval;
use crate::exercise::Exercise;
use crate::fault::{Fault, FaultKind};
use crate::options::Options;
use crate::session::{explain, report};

/// The most of an error's words that is passed on.
const WORDING_WIDTH: usize = 10_000;

pub fn serve() -> Result<u8> {
    let job: Job = serde_json::from_reader(io::stdin().lock())?;
    let ending = match read_texts(&job) {
        Ok((code, script)) => work(&job, code, script),
        Err(cause) => Err(Event::Refused(format!("{cause:#}"))),
    };
    send(&ending.err().unwrap_or(Event::Finished));
    Ok(0)
}

/// Without a parent there is nothing left to do.
fn send(event: &Event) {
    let line = serde_json::to_string(event).unwrap_or_default() + "\n";
    if io::stdout().write_all(line.as_bytes()).is_err() {
        std::process::exit(1);
    }
}

/// It is needed for as long as the process lives.
fn exercise_of(job: &Job) -> &'static Exercise {
    let own = job.submission.iter().flat_map(|submission| &submission.own);
    let loaded = job.submission.as_ref().map(|submission| (&submission.file.path).into());
    Box::leak(Box::new(Exercise {
        tested: job.tested.clone(),
        forbidden: job.forbidden.clone(),
        own_files: own.map(Into::into).collect(),
        named_file: job.named_file.clone().zip(loaded),
    }))
}

/// The error is why it stops early.
fn work(job: &Job, mut code: Vec<Text>, script: Option<Text>) -> Result<(), Event> {
    let inputs = if let Work::Inputs(inputs) = &job.work { &inputs[..] } else { &[] };
    let languages = code.iter().chain(&script).filter_map(|text| text.language);
    let language = languages.chain(inputs.first().and_then(|it| language_of(&it.text))).last();
    let options = job.settings.options(language);
    let (exercise, print_limit) = (exercise_of(job), options.print_limit);
    let mut console = standard_console(Options { exercise, ..options });
    console.start_tools(&job.settings);
    let (case, runtime) = (PathBuf::from(&job.case.path), &mut console.session.runtime);
    let beside = case.parent().map(Path::to_owned);
    runtime.sources.other_folders = beside.into_iter().chain([job.home.clone().into()]).collect();
    runtime.system.set_command_line(vec![job.case.name.clone()]);
    runtime.system.input.replace(InputPort::from_string(String::new()));

    let printed = Rc::new(RefCell::new(Printed::new(0)));
    let heard = printed.clone();
    let listener = Box::new(move |heading: &str| heard.borrow_mut().begin(heading));
    let repl = Scripted::new(console, job.case.name.clone(), Some(case), listener);
    let mut worker = Worker { job, repl, printed, steps: 0 };
    // A file of rackunit checks also needs to keep its submodules apart from the student's.
    let keeps_apart =
        exercise.has_rules() || job.submission.is_some() && matches!(job.work, Work::Module);
    let is_alone = code.is_empty() && !keeps_apart;
    let submitted = job.submission.as_ref().and_then(|_| code.pop());
    // Beside a submission, what `-l` loads is the teacher's. Without one, it is the code under test.
    worker.compiler().compile_as_checks(exercise.has_rules() && submitted.is_some());
    code.into_iter().try_for_each(|text| worker.load(text))?;
    if let Some(text) = submitted {
        let checks = inputs.iter().map(|it| &*it.text).chain(script.iter().map(|it| &*it.text));
        worker.load_submission(text, checks)?;
    }
    for (index, input) in inputs.iter().enumerate() {
        let values = worker.port();
        worker.step(Step::Check(index), |repl| {
            let runtime = &mut repl.console().session.runtime;
            runtime.compiler.compile_as_checks(keeps_apart);
            runtime.options.print_limit = print_limit.max(input.elements);
            if input.ignores_output {
                runtime.system.output.replace(OutputPort::from_writer(Box::new(io::sink()), false));
            }
            repl.type_in(
                input.text.clone(),
                input.first_line,
                input.ignores_output.then_some(values),
            )
        })?;
    }
    if let Some(script) = script {
        worker.compiler().compile_as_checks(keeps_apart);
        worker.step(Step::Check(0), |repl| run_script(repl.console(), script, job, is_alone))?;
    }
    let console = worker.repl.console();
    console.finish(Ok(0));
    console.session.runtime.memory.leave_to_the_system();
    Ok(())
}

fn run_script(
    console: &mut Console,
    script: Text,
    job: &Job,
    is_alone: bool,
) -> Result<(), eval::Failure> {
    if let Work::Script { input: Some(path) } = &job.work {
        let port = InputPort::from_file(path.as_ref());
        let port = port.map_err(|error| Fault::io("read the .in file", &error))?;
        console.session.runtime.system.input.replace(port);
    }
    let submodule = match job.work {
        Work::Module => {
            Some(Text { text: RUN_TEST_SUBMODULE.into(), prints: false, ..script.clone() })
        }
        _ => script.main_submodule(),
    };
    let mut texts = std::iter::once(script).chain(submodule);
    if is_alone {
        console.run_program(texts.collect())
    } else {
        texts.try_for_each(|text| console.run_text(text))
    }
}

struct Worker<'j> {
    job: &'j Job,
    repl: Scripted,
    printed: Rc<RefCell<Printed>>,
    steps: usize,
}

impl Worker<'_> {
    fn compiler(&mut self) -> &mut Compiler {
        &mut self.repl.console().session.runtime.compiler
    }

    fn port(&self) -> OutputPort {
        OutputPort::from_writer(Box::new(Capture(self.printed.clone())), false)
    }

    fn load_submission<'t>(
        &mut self,
        text: Text,
        checks: impl Iterator<Item = &'t str>,
    ) -> Result<(), Event> {
        self.compiler().hand_over_to_student();
        let before = self.compiler().redefined_built_ins();
        self.load(text)?;
        let mut redefined = self.compiler().redefined_built_ins();
        if self.job.tested.is_empty() && !redefined.is_empty() {
            let used = names_in(checks);
            redefined.retain(|name| used.contains(name) && !before.contains(name));
            send(&Event::Redefined(redefined));
        }
        Ok(())
    }

    fn load(&mut self, text: Text) -> Result<(), Event> {
        if let Some((name, _)) = language_line(&text.text).filter(|_| text.language.is_none()) {
            let refusal = Fault::general(Dialect::refusal(name));
            self.step(Step::Load(text.name.clone()), |_| Err(refusal.into()))?;
        }
        let forms = self.repl.console().session.open(&text.name, text.text, text.path, 1);
        let mut forms = forms.map_err(|fault| Event::Refused(fault.message.clone()))?;
        while let Some(form) = forms.next_or_resume() {
            let sources = &self.repl.console().session.runtime.sources;
            let line = match &form {
                Ok(form) => form.line,
                Err(fault) => sources.locate(fault.span).map_or(1, |place| place.line),
            };
            self.step(Step::Load(format!("{}:{line}", text.name)), |repl| repl.load(&form?))?;
        }
        Ok(())
    }

    fn step(
        &mut self,
        step: Step,
        work: impl FnOnce(&mut Scripted) -> Result<(), eval::Failure>,
    ) -> Result<(), Event> {
        self.steps += 1;
        if self.job.skipped.contains(&self.steps) {
            return Ok(());
        }
        let is_check = matches!(step, Step::Check(_));
        send(&Event::Began(self.steps, step));
        let port = self.port();
        let runtime = &mut self.repl.console().session.runtime;
        runtime.system.output.replace(port);
        let printed = self.printed.clone();
        runtime.system.verdict_listener = Some(Box::new(move |name, place, report| {
            printed.borrow_mut().judged(&name, &place, report)
        }));
        self.printed.replace(Printed::new(self.job.output_limit));
        runtime.limits.renew();

        let outcome = work(&mut self.repl);
        let flushed = self.repl.console().session.runtime.system.flush_all();
        let Printed { bytes, verdicts, .. } =
            self.printed.replace(Printed::new(self.job.output_limit));
        let text = if is_check { String::from_utf8_lossy(&bytes).into() } else { String::new() };
        let error = outcome.and(flushed.map_err(Into::into)).err().map(|it| self.describe(it));
        verdicts.into_iter().for_each(|it| send(&Event::Judged(it)));
        send(&Event::Ended(Reply { text, error, ..Reply::default() }));
        if let Some(bytes) = self.job.reports_peak.then(peak_bytes).flatten() {
            send(&Event::Peak(bytes));
        }
        // A huge operation that was given up would take time and memory from the later steps.
        if is_any_work_under_way() { Err(Event::Retired) } else { Ok(()) }
    }

    fn describe(&mut self, mut failure: eval::Failure) -> Failure {
        let fault = &mut failure.fault;
        let kind = match fault.kind {
            FaultKind::TimeLimit => FailureKind::OutOfTime,
            FaultKind::Exit(status) => {
                fault.message = format!("The program called exit, with status {status}");
                FailureKind::Exit(status)
            }
            FaultKind::ClosedPipe => {
                let limit = self.job.output_limit >> 20;
                fault.message = format!("Too much output: the limit is {limit} MB");
                FailureKind::OtherLimit
            }
            FaultKind::Internal => FailureKind::Lost,
            FaultKind::Forbidden => FailureKind::Forbidden,
            FaultKind::Unbound => {
                let tested = self.job.tested.iter().find(|it| fault.unbound.as_deref() == Some(it));
                let help = tested.map(|name| format!("the exercise is to define `{name}`"));
                fault.help = help.or(fault.help.take());
                FailureKind::MissingName
            }
            kind if kind.is_catchable() => FailureKind::Error,
            _ => FailureKind::OtherLimit,
        };
        let runtime = &mut self.repl.console().session.runtime;
        let failure = explain(runtime, failure);
        let brief = |text: &str| cut(&collapse(text), WORDING_WIDTH);
        Failure {
            kind,
            message: brief(&failure.fault.message),
            wording: brief(&report::wording(&failure)),
            report: report::error(&failure, &runtime.sources, false),
        }
    }
}

/// The most memory that this process has had resident, where Linux tells it.
fn peak_bytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let figure = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(figure.trim().strip_suffix(" kB")?.parse::<u64>().ok()? << 10)
}
