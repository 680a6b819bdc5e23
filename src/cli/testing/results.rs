//! Compares what a run did with what its case expects.

use serde::Serialize;

use super::case::{Case, Run};
use super::expectation::{Expected, collapse, cut};
use super::protocol::{FailureKind, Reply};
use super::supervisor::Record;
use super::transcript::Flaw;
use crate::base::source::decode_all;

/// How much of an input, and of a reply, a report keeps.
const INPUT_WIDTH: usize = 100;
const REPLY_WIDTH: usize = 1000;
/// A longer reply comes with the place where it differs.
const SHORT: usize = 60;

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
    if reply.is_empty() { "nothing".into() } else { cut(&collapse(reply), 2 * SHORT) }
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

    pub fn of(case: &Case, run: &Run, record: &Record) -> Self {
        let blank = Check {
            file: case.path.display().to_string(),
            line: 1,
            run: case.names_its_runs.then(|| run.name.clone()),
            ..Check::default()
        };
        let mut checks = Vec::new();
        if let Some((file, expected)) = &run.output {
            let input = format!("the output, against {}", file.display());
            checks.push(judge_script(expected, record.reply(0), Check { input, ..blank.clone() }));
        }
        for (index, exchange) in case.exchanges.iter().enumerate().filter(|_| run.output.is_none())
        {
            let (expected, reply) = (exchange.expected(&run.name), record.reply(index));
            let is_lost = reply.error.as_ref().is_some_and(|it| it.kind == FailureKind::Lost);
            // An input that expects nothing counts only when it fails.
            if expected != Expected::NoError
                || !(expected.accepts(&reply) || is_lost && record.cause.is_some())
            {
                let input = cut(&collapse(&exchange.input), INPUT_WIDTH);
                let check = Check { line: exchange.first_line, input, ..blank.clone() };
                checks.push(judge_input(&expected, reply, check));
            }
        }
        let peak = record.peak_bytes as f64 / f64::from(1 << 20);
        if let Some((cap, line)) = case.peak.filter(|(cap, _)| peak > *cap) {
            let (expected, actual) = (format!("at most {cap} MB"), format!("{peak:.0} MB"));
            checks.push(Check { line, input: "peak memory".into(), expected, actual, ..blank });
        }
        let load_problems = record.load_problems().cloned().collect();
        Self { submission: None, checks, load_problems, cause: record.cause.clone() }
    }
}

fn judge_input(expected: &Expected, reply: Reply, check: Check) -> Check {
    let (passed, wanted, text) =
        (expected.accepts(&reply), expected.to_string(), collapse(&reply.text));
    let (actual, details) = match reply.error {
        Some(error) => {
            let printed = cut(&text, SHORT);
            (format!("{printed} error: {}", error.message).trim().into(), error.report)
        }
        None if !passed && wanted.len().min(text.len()) > SHORT / 2 && text.len() > SHORT => {
            let details = difference(&wanted, &text);
            (text, details)
        }
        None => (text, String::new()),
    };
    let details = if passed { String::new() } else { details };
    let [expected, actual] = [wanted, actual].map(|text| cut(&text, REPLY_WIDTH));
    Check { passed, expected, actual, details, ..check }
}

fn judge_script(expected: &[u8], reply: Reply, check: Check) -> Check {
    // The file may have been saved with other line ends, or in another encoding.
    let wanted = decode_all(expected);
    let is_same = reply.text.as_bytes() == expected || reply.text == wanted;
    if let Some(error) = reply.error.filter(|error| error.kind != FailureKind::Exit(0)) {
        let (expected, actual) = ("no error".into(), format!("error: {}", error.message));
        return Check {
            expected,
            actual: cut(&actual, REPLY_WIDTH),
            details: error.report,
            ..check
        };
    }
    if is_same {
        let text = cut(&collapse(&wanted), SHORT);
        return Check { passed: true, expected: text.clone(), actual: text, ..check };
    }
    let [mut wanted, mut found] = [&wanted, &reply.text].map(|text| text.split_inclusive('\n'));
    let mut pairs = (1..).map(|number: usize| (number, [wanted.next(), found.next()]));
    let (number, lines) = pairs.find(|(_, [a, b])| a != b || a.is_none()).unwrap_or_default();
    let [wanted, found] =
        lines.map(|line| line.map_or("the end of the output".into(), |line| format!("{line:?}")));
    let mut details = format!("The output first differs on line {number}.");
    if wanted.len().min(found.len()) > SHORT {
        details.extend(["\n", &difference(&wanted, &found)]);
    }
    let [expected, actual] = [wanted, found].map(|text| cut(&text, REPLY_WIDTH));
    Check { expected, actual, details, ..check }
}

/// The two texts around their first difference, one above the other.
fn difference(expected: &str, actual: &str) -> String {
    let same = expected.chars().zip(actual.chars()).take_while(|(a, b)| a == b).count();
    let start = same.saturating_sub(SHORT / 2);
    let lead = if start > 0 { "..." } else { "" };
    let part = |text: &str, length| text.chars().skip(start).take(length).collect::<String>();
    let [above, below] = [expected, actual].map(|text| cut(&part(text, 2 * SHORT), SHORT));
    let gap = " ".repeat(lead.len() + textwrap::core::display_width(&part(actual, same - start)));
    let place = same + 1;
    format!(
        "The first difference is at character {place}:\n- {lead}{above}\n+ {lead}{below}\n  {gap}^"
    )
}
