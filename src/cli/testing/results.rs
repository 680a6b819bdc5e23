//! The outcome of each check, gathered on a sheet for each submission.

use serde::Serialize;

use super::expectation::{collapse, cut};
use super::transcript::Flaw;

/// How much of a reply a one-line complaint keeps.
const BRIEF: usize = 120;

#[derive(Clone, Default, Serialize)]
pub struct Check {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub submission: Option<String>,
    pub file: String,
    pub line: usize,
    /// Only if the case names its runs.
    pub run: Option<String>,
    pub input: String,
    pub passed: bool,
    pub expected: String,
    pub actual: String,
    /// For a failure: the difference, or the report of an error.
    pub details: String,
}

impl Check {
    pub fn of_flaw(file: String, flaw: Flaw) -> Self {
        let (input, expected) = ("the file itself".into(), "checks that can be run".into());
        Self { file, line: flaw.line, input, expected, actual: flaw.message, ..Self::default() }
    }

    /// Such as `sums.scm:3 [strict]: (+ 1 2)`.
    pub fn title(&self) -> String {
        let run = self.run.as_ref().map(|run| format!(" [{run}]")).unwrap_or_default();
        format!("{}:{}{run}: {}", self.file, self.line, self.input)
    }

    pub fn complaint(&self) -> String {
        let [expected, actual] = [&self.expected, &self.actual].map(|it| brief(it));
        format!("expected {expected}, got {actual}")
    }
}

fn brief(reply: &str) -> String {
    if reply.is_empty() { "nothing".into() } else { cut(&collapse(reply), BRIEF) }
}

/// The checks of one submission, or of the whole call if there are none.
#[derive(Default)]
pub struct Sheet {
    pub submission: Option<String>,
    pub checks: Vec<Check>,
    pub load_problems: Vec<String>,
    /// Why some checks could not run.
    pub cause: Option<String>,
}

impl Sheet {
    pub fn failures(&self) -> impl Iterator<Item = &Check> {
        self.checks.iter().filter(|check| !check.passed)
    }

    pub fn failed(&self) -> usize {
        self.failures().count()
    }

    pub fn passed(&self) -> usize {
        self.checks.len() - self.failed()
    }

    /// One line on the first check that failed, and on the first problem while loading.
    pub fn first_failure(&self) -> String {
        let check = self.failures().next().map(|it| format!("{}: {}", it.title(), it.complaint()));
        let loading = self.load_problems.first().map(|it| format!("while loading {}", brief(it)));
        self.cause.clone().or(check).into_iter().chain(loading).collect::<Vec<_>>().join("; ")
    }

    pub fn add(&mut self, other: Self) {
        let submission = &self.submission;
        let owned = |check| Check { submission: submission.clone(), ..check };
        self.checks.extend(other.checks.into_iter().map(owned));
        // Each run has loaded the same code.
        let fresh = other.load_problems.into_iter().filter(|it| !self.load_problems.contains(it));
        self.load_problems.extend(fresh.collect::<Vec<_>>());
        self.cause = self.cause.take().or(other.cause);
    }
}
