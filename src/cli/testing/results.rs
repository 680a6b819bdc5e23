//! The outcome of each check, gathered on a sheet for each submission.

use std::collections::{BTreeSet, HashSet};
use std::time::Duration;

use serde::Serialize;

use super::expectation::{collapse, cut};
use super::transcript::Flaw;

/// How much of a reply a one-line complaint keeps.
const BRIEF: usize = 120;

/// The number of a case, and the index of one of its groups.
pub type GroupId = (usize, usize);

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
    #[serde(skip)]
    pub group: GroupId,
    #[serde(skip)]
    pub is_hidden: bool,
    #[serde(skip)]
    pub time: Duration,
}

impl Check {
    pub fn of_flaw(file: String, flaw: Flaw) -> Self {
        let (input, expected) = ("the file itself".into(), "checks that can be run".into());
        let (Flaw { line, message: actual }, group) = (flaw, (usize::MAX, 0));
        Self { file, line, input, expected, actual, group, ..Self::default() }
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
    /// The built-ins that the checks use and the submission defines, where it is unclear who should.
    pub redefined: BTreeSet<String>,
    /// The numbers of the cases whose rackunit checks were cut short.
    pub stopped_modules: Vec<usize>,
    pub time: Duration,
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

    /// One line on the first check that failed, the first problem while loading, and any redefinition.
    pub fn first_failure(&self) -> String {
        let check = self.failures().next().map(|it| format!("{}: {}", it.title(), it.complaint()));
        let loading = self.load_problems.first().map(|it| format!("while loading {}", brief(it)));
        let redefined = (!self.redefined.is_empty()).then(|| {
            let names = Vec::from_iter(self.redefined.iter().cloned()).join(", ");
            format!("redefines the built-in {names}, which the checks use and others do not define")
        });
        let parts = self.cause.clone().or(check).into_iter().chain(loading).chain(redefined);
        parts.collect::<Vec<_>>().join("; ")
    }

    pub fn add(&mut self, other: Self) {
        let submission = &self.submission;
        let owned = |check| Check { submission: submission.clone(), ..check };
        self.checks.extend(other.checks.into_iter().map(owned));
        // Each run has loaded the same code.
        let known: HashSet<_> = self.load_problems.iter().collect();
        let fresh = other.load_problems.into_iter().filter(|it| !known.contains(it));
        let fresh: Vec<_> = fresh.collect();
        self.load_problems.extend(fresh);
        self.cause = self.cause.take().or(other.cause);
        self.redefined.extend(other.redefined);
        self.stopped_modules.extend(other.stopped_modules);
        self.time += other.time;
    }
}
