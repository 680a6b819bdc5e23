//! Runs programs in turn, checks their answers, and reduces the rounds to one measurement each.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::process::{self, Ending, Outcome};
use crate::replies::{replies, without_line_ends};

/// What a program must print.
#[derive(Clone)]
pub enum Answer {
    Output(String),
    /// What the inputs of a REPL session print. Its prompts add line ends, so those do not count.
    Printed(String),
    /// The last value of a REPL session.
    LastValue(String),
}

impl Answer {
    pub fn from_file(path: &Path) -> Result<Self> {
        Ok(Self::Output(read(path)?))
    }

    /// The same answer from a program that is piped into the REPL.
    pub fn in_the_repl(&self) -> Self {
        match self {
            Self::Output(expected) => Self::Printed(expected.clone()),
            Self::Printed(_) | Self::LastValue(_) => self.clone(),
        }
    }

    fn is_given_by(&self, stdout: &str) -> bool {
        match self {
            Self::Output(expected) => stdout == expected,
            Self::Printed(expected) => {
                let printed: String = replies(stdout).into_iter().map(|it| it.printed).collect();
                without_line_ends(&printed) == without_line_ends(expected)
            }
            Self::LastValue(expected) => stdout
                .rsplit_once(";;; L-Eval value:\n")
                .is_some_and(|(_, rest)| rest.lines().next() == Some(expected)),
        }
    }
}

/// A command to time.
pub struct Entrant {
    name: String,
    command: Command,
    stdin: Option<PathBuf>,
    answer: Answer,
}

impl Entrant {
    pub fn peer(name: &str, command: Command, answer: &Answer) -> Self {
        Self { name: name.to_owned(), command, stdin: None, answer: answer.clone() }
    }

    pub fn leval(args: &[&dyn AsRef<OsStr>], answer: &Answer) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_leval"));
        command.args(args);
        Self::peer(LEVAL, command, answer)
    }

    /// leval's REPL, with `program` piped into it.
    pub fn repl(args: &[&dyn AsRef<OsStr>], program: &Path, answer: &Answer) -> Self {
        Self { name: REPL.to_owned(), ..Self::leval(args, &answer.in_the_repl()) }
            .reading(program.to_owned())
    }

    pub fn reading(mut self, stdin: PathBuf) -> Self {
        self.stdin = Some(stdin);
        self
    }

    fn run(&mut self, limit: Duration) -> Result<Outcome> {
        self.command.stdin(match &self.stdin {
            Some(path) => File::open(path)?.into(),
            None => Stdio::null(),
        });
        process::run(&mut self.command, limit).with_context(|| format!("running {}", self.name))
    }
}

pub const LEVAL: &str = "leval";
pub const REPL: &str = "leval's REPL";

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub peak_mb: f64,
}

/// The result of all the rounds of one entrant.
#[derive(Clone, Copy)]
pub enum Measurement {
    /// The median time and the highest peak.
    Finished(Cost),
    /// What it had used when it was stopped, so a lower bound.
    Unfinished(Cost),
    /// It crashed or gave a wrong answer.
    Failed,
}

impl Measurement {
    pub fn finished(self) -> Option<Cost> {
        match self {
            Self::Finished(cost) => Some(cost),
            Self::Unfinished(_) | Self::Failed => None,
        }
    }

    /// The cost, or a lower bound of it.
    pub fn at_least(self) -> Option<Cost> {
        match self {
            Self::Finished(cost) | Self::Unfinished(cost) => Some(cost),
            Self::Failed => None,
        }
    }
}

/// Two measurements from the same rounds. Ratios are `other` over `base`.
#[derive(Clone, Copy)]
pub struct Comparison {
    pub base: Measurement,
    pub other: Measurement,
}

impl Comparison {
    /// A lower bound if `other` did not finish.
    pub fn time_ratio(self) -> Option<f64> {
        Some(self.other.at_least()?.seconds / self.base.finished()?.seconds)
    }

    /// A lower bound if `other` did not finish.
    pub fn memory_ratio(self) -> Option<f64> {
        Some(self.other.at_least()?.peak_mb / self.base.finished()?.peak_mb)
    }
}

/// The settings of a benchmark run, its scratch folder, and the wrong answers so far.
pub struct Bench {
    pub rounds: u16,
    pub time_limit: Duration,
    scratch: TempDir,
    failures: Vec<String>,
}

impl Bench {
    pub fn new(rounds: u16, time_limit: Duration) -> Result<Self> {
        Ok(Self {
            rounds,
            time_limit,
            scratch: tempfile::tempdir().context("making a scratch folder")?,
            failures: Vec::new(),
        })
    }

    /// A path for a generated file, which is removed at the end.
    pub fn scratch(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// One line for each entrant that did not give its answer.
    pub fn failures(&self) -> String {
        self.failures.join("\n")
    }

    /// Measures the entrants, in their order. They take turns within each round, so a change in
    /// the machine's load falls on all of them.
    pub fn race(&mut self, task: &str, mut entrants: Vec<Entrant>) -> Result<Vec<Measurement>> {
        eprintln!("measuring {task}");
        let mut rounds = vec![Vec::new(); entrants.len()];
        for _ in 0..self.rounds {
            for (entrant, so_far) in entrants.iter_mut().zip(&mut rounds) {
                if matches!(so_far.last(), None | Some(Measurement::Finished(_))) {
                    so_far.push(self.run_once(task, entrant)?);
                }
            }
        }
        Ok(rounds.iter().map(|rounds| summarize(rounds)).collect())
    }

    /// A race of two.
    pub fn compare(&mut self, task: &str, base: Entrant, other: Entrant) -> Result<Comparison> {
        let results = self.race(task, vec![base, other])?;
        Ok(Comparison { base: results[0], other: results[1] })
    }

    fn run_once(&mut self, task: &str, entrant: &mut Entrant) -> Result<Measurement> {
        let outcome = entrant.run(self.time_limit)?;
        let cost = Cost { seconds: outcome.elapsed.as_secs_f64(), peak_mb: outcome.peak_mb };
        if outcome.status() == Some(0) && entrant.answer.is_given_by(&outcome.stdout) {
            return Ok(Measurement::Finished(cost));
        }
        let out_of_time = outcome.ending == Ending::OutOfTime;
        // A slow peer is a result. A leval that gives no answer is a fault.
        if !out_of_time || [LEVAL, REPL].contains(&entrant.name.as_str()) {
            let (name, printed) = (&entrant.name, format!("{:.200}", outcome.stdout));
            let ending = outcome.summary();
            let failure = format!("{name} on {task}: printed {printed:?}; {ending}");
            self.failures.push(failure);
        }
        Ok(if out_of_time { Measurement::Unfinished(cost) } else { Measurement::Failed })
    }
}

/// One round that did not finish stands for them all. There is at least one round.
fn summarize(rounds: &[Measurement]) -> Measurement {
    let mut seconds = Vec::new();
    let mut peak_mb: f64 = 0.0;
    for &round in rounds {
        let Some(cost) = round.finished() else {
            return round;
        };
        seconds.push(cost.seconds);
        peak_mb = peak_mb.max(cost.peak_mb);
    }
    seconds.sort_by(f64::total_cmp);
    let seconds = seconds[(seconds.len() - 1) / 2].midpoint(seconds[seconds.len() / 2]);
    Measurement::Finished(Cost { seconds, peak_mb })
}

/// Reads a file, and names it if that fails.
pub fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("reading {}", path.display()))
}
