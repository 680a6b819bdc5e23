//! The process that runs the code under test, and tells its parent what each step did.

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Result, bail};

use super::expectation::{collapse, cut};
use super::protocol::{
    Event, Failure, FailureKind, File, Job, RUN_TEST_SUBMODULE, Reply, Step, Verdict, Work,
};
use crate::base::patience::is_any_work_under_way;
use crate::base::port::{InputPort, OutputPort};
use crate::base::source::{self, language_line};
use crate::cli::streams::standard_console;
use crate::console::Console;
use crate::console::Text;
use crate::console::repl::Scripted;
use crate::datum::reader::completeness::Scanner;
use crate::dialect::Dialect;
use crate::eval;
use crate::fault::{Fault, FaultKind};
use crate::session::{explain, report};

/// The most of an error's words that is passed on.
const WORDING_WIDTH: usize = 10_000;
const NAME_WIDTH: usize = 100;
/// The rackunit checks that one step may run.
const MOST_VERDICTS: usize = 1_000_000;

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

/// The code to load, and the script if there is one.
fn read_texts(job: &Job) -> Result<(Vec<Text>, Option<Text>)> {
    let named = |file: &File, text| Text { name: file.name.clone(), ..text };
    let loads = job.loads.iter().map(|file| Ok(named(file, Text::to_load(file.path.as_ref())?)));
    let code = loads.chain(job.submission.iter().map(read_submission)).collect::<Result<_>>()?;
    if let Work::Inputs(_) = job.work {
        return Ok((code, None));
    }
    Ok((code, Some(named(&job.case, Text::from_file(job.case.path.as_ref(), false)?))))
}

/// One in a language that leval does not know is loaded all the same, for what that is worth.
fn read_submission(file: &File) -> Result<Text> {
    let (name, path) = (file.name.clone(), PathBuf::from(&file.path));
    if path.exists() && !path.is_file() && !path.is_dir() {
        bail!("{name} is not an ordinary file");
    }
    let text = match source::read_file(&path) {
        Ok(text) => text,
        Err(error) => bail!(error.to_string().replace(&*path.to_string_lossy(), &name)),
    };
    let code = language_line(&text).map_or(&*text, |(_, line)| &text[line.end..]);
    let mut scanner = Scanner::default();
    if !scanner.feed_until_datum(code) && scanner.is_between_data() {
        bail!("{name} is empty: it holds no code");
    }
    Ok(Text { language: language_of(&text), name, text, path: Some(path), prints: false })
}

fn language_of(text: &str) -> Option<&'static Dialect> {
    Dialect::named(language_line(text)?.0)
}

/// The error is why it stops early.
fn work(job: &Job, code: Vec<Text>, script: Option<Text>) -> Result<(), Event> {
    let inputs = if let Work::Inputs(inputs) = &job.work { &inputs[..] } else { &[] };
    let languages = code.iter().chain(&script).filter_map(|text| text.language);
    let language = languages.chain(inputs.first().and_then(|it| language_of(&it.text))).last();
    let mut console = standard_console(job.settings.options(language.map(|it| it.strategy)));
    console.start_tools(&job.settings);
    let (case, runtime) = (PathBuf::from(&job.case.path), &mut console.session.runtime);
    let beside = case.parent().map(Path::to_owned);
    runtime.sources.other_folders = beside.into_iter().chain([job.home.clone().into()]).collect();
    runtime.system.set_command_line(vec![job.case.name.clone()]);
    runtime.system.input.replace(InputPort::from_string(String::new()));

    let print_limit = runtime.options.print_limit;

    let printed = Rc::new(RefCell::new(Printed::default()));
    let heard = printed.clone();
    let listener = Box::new(move |heading: &str| heard.borrow_mut().begin(heading));
    let repl = Scripted::new(console, job.case.name.clone(), Some(case), listener);
    let mut worker = Worker { job, repl, printed, steps: 0 };
    let is_alone = code.is_empty();
    code.into_iter().try_for_each(|text| worker.load(text))?;
    for (index, input) in inputs.iter().enumerate() {
        worker.step(Step::Check(index), |repl| {
            repl.console().session.runtime.options.print_limit = print_limit.max(input.elements);
            repl.type_in(input.text.clone(), input.first_line)
        })?;
    }
    if let Some(script) = script {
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
        let runtime = &mut self.repl.console().session.runtime;
        let port = OutputPort::from_writer(Box::new(Capture(self.printed.clone())), false);
        runtime.system.output.replace(port);
        let printed = self.printed.clone();
        runtime.system.verdict_listener = Some(Box::new(move |name, place, report| {
            printed.borrow_mut().judged(&name, &place, report)
        }));
        self.printed.replace(Printed { limit: self.job.output_limit, ..Printed::default() });
        runtime.limits.renew();

        let outcome = work(&mut self.repl);
        let flushed = self.repl.console().session.runtime.system.flush_all();
        let bytes = std::mem::take(&mut self.printed.borrow_mut().bytes);
        let text = if is_check { String::from_utf8_lossy(&bytes).into() } else { String::new() };
        let error = outcome.and(flushed.map_err(Into::into)).err().map(|it| self.describe(it));
        self.printed.take().verdicts.into_iter().for_each(|it| send(&Event::Judged(it)));
        send(&Event::Ended(Reply { text, error }));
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
            FaultKind::Unbound => FailureKind::MissingName,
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

/// What a step has printed. Of several forms in one input, only the last keeps its value.
#[derive(Default)]
struct Printed {
    bytes: Vec<u8>,
    limit: usize,
    value_start: Option<usize>,
    verdicts: Vec<Verdict>,
}

impl Printed {
    /// Keeps a rackunit check's verdict. The report on a failure counts as output.
    fn judged(&mut self, name: &str, place: &str, report: Option<String>) -> io::Result<()> {
        let report = report.map(|report| cut(&report, WORDING_WIDTH));
        let room = self.limit.checked_sub(report.as_ref().map_or(0, String::len));
        let room = room.filter(|_| self.verdicts.len() < MOST_VERDICTS);
        self.limit = room.ok_or(io::ErrorKind::BrokenPipe)?;
        let mut parts = place.rsplitn(3, ':').skip(1);
        let line = parts.next().and_then(|line| line.parse().ok()).unwrap_or(1);
        let file = parts.next().unwrap_or(place).into();
        self.verdicts.push(Verdict { name: cut(&collapse(name), NAME_WIDTH), file, line, report });
        Ok(())
    }

    fn begin(&mut self, heading: &str) {
        if heading == "value" {
            self.value_start = Some(self.bytes.len());
            self.bytes.push(b'\n');
        } else if let Some(start) = self.value_start.take() {
            self.bytes.truncate(start);
        }
    }
}

struct Capture(Rc<RefCell<Printed>>);

impl Write for Capture {
    /// A closed pipe is the one failure of a port that no handler sees.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut printed = self.0.borrow_mut();
        if printed.bytes.len() + bytes.len() > printed.limit {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        printed.bytes.extend(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
