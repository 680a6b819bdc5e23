//! Runs a child process under a time limit, and measures it. The benchmark uses this too.

use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::process::{Command, ExitStatus};
use std::thread;
use std::time::{Duration, Instant};

use wait4::Wait4;

/// A program that prints an infinite list must not fill the disk before its time is up.
const MAX_OUTPUT_BYTES: u64 = 256 << 20;
/// How much output is kept from a process that had to be stopped.
const EXCERPT_BYTES: u64 = 64 << 10;

/// How a process came to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// By itself, or by a signal from elsewhere.
    Exited(ExitStatus),
    /// It was stopped at the time limit.
    OutOfTime,
    /// It was stopped for printing more than any test or workload does.
    TooMuchOutput,
}

/// All that is known of a process once it has ended.
#[derive(Debug)]
pub struct Outcome {
    pub ending: Ending,
    pub stdout: String,
    pub stderr: String,
    pub elapsed: Duration,
    /// Peak resident memory. It never reads lower than what this process held when it started
    /// the child, so hold no large data while measuring.
    pub peak_mb: f64,
}

impl Outcome {
    /// The exit status, unless the process crashed or was stopped.
    pub fn status(&self) -> Option<i32> {
        match self.ending {
            Ending::Exited(status) => status.code(),
            Ending::OutOfTime | Ending::TooMuchOutput => None,
        }
    }

    /// How it ended and the start of its standard error, for a failure message.
    pub fn summary(&self) -> String {
        let ending = match self.ending {
            Ending::Exited(status) => status.to_string(),
            Ending::OutOfTime => format!("stopped after {:.1?}", self.elapsed),
            Ending::TooMuchOutput => "stopped for endless output".to_owned(),
        };
        let complaint: String = self.stderr.chars().take(2000).collect();
        format!("{ending}\n{complaint}").trim_end().to_owned()
    }
}

/// Runs `command` to its end, or stops it after `limit`. The caller chooses its standard input.
pub fn run(command: &mut Command, limit: Duration) -> io::Result<Outcome> {
    // Files, unlike pipes, never fill up, so nothing has to read while the child runs.
    let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    command.stdout(stdout.try_clone()?);
    command.stderr(stderr.try_clone()?);
    forget_own_peak();

    let start = Instant::now();
    let mut child = command.spawn()?;
    let (ending, usage) = loop {
        if let Some(ended) = child.try_wait4()? {
            break (Ending::Exited(ended.status), ended.rusage);
        }
        let ending = if start.elapsed() > limit {
            Ending::OutOfTime
        } else if stdout.metadata()?.len() + stderr.metadata()?.len() > MAX_OUTPUT_BYTES {
            Ending::TooMuchOutput
        } else {
            // The pause grows with the run, so it adds at most 0.5% to a long one.
            thread::sleep((start.elapsed() / 200).min(Duration::from_millis(10)));
            continue;
        };
        child.kill()?;
        break (ending, child.wait4()?.rusage);
    };
    let elapsed = start.elapsed();

    let kept = match ending {
        Ending::Exited(_) => u64::MAX,
        Ending::OutOfTime | Ending::TooMuchOutput => EXCERPT_BYTES,
    };
    Ok(Outcome {
        ending,
        stdout: read_back(stdout, kept)?,
        stderr: read_back(stderr, kept)?,
        elapsed,
        peak_mb: usage.maxrss as f64 / f64::from(1 << 20),
    })
}

/// Linux starts a child's peak memory at its parent's peak. This lowers ours to our present size.
/// Where that is not possible the figure can only read too high, so a failure is harmless.
fn forget_own_peak() {
    if cfg!(target_os = "linux") {
        let _ = fs::write("/proc/self/clear_refs", "5");
    }
}

fn read_back(mut file: File, at_most: u64) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(at_most).read_to_end(&mut bytes)?;
    Ok(String::from_utf8(bytes)
        .unwrap_or_else(|invalid| String::from_utf8_lossy(invalid.as_bytes()).into_owned()))
}
