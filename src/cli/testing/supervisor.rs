//! Sees a job through. If a worker hangs or dies, another does the job again without that step.

use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use wait4::Wait4;

use super::protocol::{Event, Failure, FailureKind, Job, Reply, Step, Verdict};
use crate::fault::Fault;

/// How long after its time limit a worker may take to report it.
const GRACE: Duration = Duration::from_secs(3);

/// JSON writes a control character as six.
const MOST_ESCAPED: usize = 6;
const ROOM_FOR_REPORTS: usize = 1 << 20;

/// What came of a job.
#[derive(Default)]
pub struct Record {
    /// By the index of the input.
    replies: BTreeMap<usize, Reply>,
    /// The rackunit checks, by the index of the input that ran them.
    verdicts: BTreeMap<usize, Vec<Verdict>>,
    /// The rackunit checks that failed while code was loaded, by the number of their step.
    failed_while_loading: BTreeMap<usize, Vec<Verdict>>,
    /// The place and the message of each, by the number of its step.
    load_problems: BTreeMap<usize, String>,
    /// Why the inputs that have no reply did not run.
    pub cause: Option<String>,
    pub peak_bytes: u64,
    pub redefined: Vec<String>,
    pub time: Duration,
}

impl Record {
    /// For a job that could not be started.
    pub fn refused(cause: String) -> Self {
        Self { cause: Some(cause), ..Self::default() }
    }

    pub fn reply(&self, index: usize) -> Reply {
        self.replies.get(&index).cloned().unwrap_or_else(|| {
            let cause = self.cause.clone().unwrap_or("The check did not run".into());
            Failure::new(FailureKind::Lost, cause).into()
        })
    }

    pub fn load_problems(&self) -> impl Iterator<Item = &String> {
        self.load_problems.values()
    }

    pub fn verdicts(&self, index: usize) -> &[Verdict] {
        self.verdicts.get(&index).map_or(&[], Vec::as_slice)
    }

    pub fn failed_while_loading(&self) -> impl Iterator<Item = &Verdict> {
        self.failed_while_loading.values().flatten()
    }

    /// The first outcome of a step stands, as a later worker only repeats it to get further.
    fn note(&mut self, job: &mut Job, running: Running, reply: Reply) {
        let Running { number, step, mut verdicts, since } = running;
        let reply = Reply { time: since.elapsed(), ..reply };
        let kind = reply.error.as_ref().map(|error| error.kind);
        if matches!(kind, Some(FailureKind::OutOfTime | FailureKind::Lost)) {
            job.skipped.push(number);
        }
        match step {
            Step::Check(index) => {
                self.replies.entry(index).or_insert(reply);
                self.verdicts.entry(index).or_insert(verdicts);
            }
            Step::Load(place) => {
                verdicts.retain(|verdict| verdict.report.is_some());
                self.failed_while_loading.entry(number).or_insert(verdicts);
                if let Some(Failure { message, .. }) = reply.error {
                    self.load_problems.entry(number).or_insert(format!("{place}: {message}"));
                }
            }
        }
    }
}

/// A step that has begun.
struct Running {
    number: usize,
    step: Step,
    verdicts: Vec<Verdict>,
    since: Instant,
}

/// The error is a Ctrl-C, or a failure to start any worker.
pub fn supervise(mut job: Job, shows_errors: bool, interrupt: &AtomicBool) -> Result<Record> {
    let (mut record, start) = (Record::default(), Instant::now());
    loop {
        // A sandboxed worker writes no file, and so needs no folder.
        let folder = (!job.settings.sandbox).then(tempfile::tempdir).transpose();
        let folder = folder.context("Cannot make a working folder")?;
        let mut command = Command::new(std::env::current_exe()?);
        command.arg("--test-worker").stdin(Stdio::piped()).stdout(Stdio::piped());
        command.stderr(if shows_errors { Stdio::inherit() } else { Stdio::null() });
        folder.iter().for_each(|folder| _ = command.current_dir(folder));
        let mut child = command.spawn().context("Cannot start a process for the checks")?;
        let skipped = job.skipped.len();
        let is_over = follow(&mut child, &mut job, &mut record);
        let _ = child.kill();
        let usage = child.wait4()?.rusage;
        // Linux starts this figure at the parent's own peak, so there the worker reports its own.
        if !cfg!(target_os = "linux") {
            record.peak_bytes = record.peak_bytes.max(usage.maxrss);
        }
        record.time = start.elapsed();
        if interrupt.load(Ordering::Relaxed) {
            bail!("Interrupted");
        }
        if is_over? {
            return Ok(record);
        }
        if job.skipped.len() == skipped {
            record.cause = Some("The code under test could not be read in time".into());
            return Ok(record);
        }
    }
}

/// Says whether the worker has got as far as any can.
fn follow(child: &mut Child, job: &mut Job, record: &mut Record) -> Result<bool> {
    let (mut input, output) = child.stdin.take().zip(child.stdout.take()).context("No pipes")?;
    let events = events(output, job.output_limit * MOST_ESCAPED + ROOM_FOR_REPORTS)?;
    // If the worker is gone already, its events say so.
    let _ = input.write_all(&serde_json::to_vec(job)?);
    drop(input);
    let (limit, mut running) = (job.settings.timeout.unwrap_or(Duration::MAX), None);
    let failure = loop {
        match events.recv_timeout(limit.saturating_add(GRACE)) {
            Ok(Event::Began(number, step)) => {
                running =
                    Some(Running { number, step, verdicts: Vec::new(), since: Instant::now() });
            }
            Ok(Event::Judged(verdict)) => {
                if let Some(running) = &mut running {
                    running.verdicts.push(verdict);
                }
            }
            Ok(Event::Redefined(names)) => record.redefined = names,
            Ok(Event::Peak(bytes)) => record.peak_bytes = record.peak_bytes.max(bytes),
            Ok(Event::Ended(reply)) => {
                if let Some(step) = running.take() {
                    record.note(job, step, reply);
                }
            }
            Ok(Event::Refused(cause)) => {
                record.cause = Some(cause);
                return Ok(true);
            }
            Ok(Event::Retired) => return Ok(false),
            Ok(Event::Finished) => return Ok(true),
            Err(RecvTimeoutError::Timeout) => {
                let message = Fault::time_limit(limit).message.clone();
                break Failure::new(FailureKind::OutOfTime, message);
            }
            Err(RecvTimeoutError::Disconnected) => {
                break Failure::new(FailureKind::Lost, "The process that ran this has died".into());
            }
        }
    };
    if let Some(step) = running {
        record.note(job, step, failure.into());
    }
    Ok(false)
}

/// They end with the output, or at a line that is no event.
fn events(output: ChildStdout, longest: usize) -> io::Result<Receiver<Event>> {
    let (sender, receiver) = mpsc::sync_channel(1);
    let mut output = BufReader::new(output);
    let mut next = move || {
        let mut line = Vec::new();
        output.by_ref().take(longest as u64).read_until(b'\n', &mut line).ok()?;
        serde_json::from_slice(&line).ok()
    };
    thread::Builder::new()
        .spawn(move || while next().is_some_and(|it| sender.send(it).is_ok()) {})?;
    Ok(receiver)
}
