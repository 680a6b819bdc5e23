//! Compares what a run did with what its case expects.

use super::expectation::{Expected, collapse, cut};
use super::plan::Task;
use super::protocol::{FailureKind, Reply, Verdict};
use super::results::{Check, Sheet};
use super::supervisor::Record;
use crate::base::source::decode_all;

/// How much of an input, and of a reply, a report keeps.
const INPUT_WIDTH: usize = 100;
const REPLY_WIDTH: usize = 1000;
/// A longer reply comes with the place where it differs.
const SHORT: usize = 60;

pub fn judge(task: &Task<'_>, record: &Record) -> Sheet {
    let Task { case, run, .. } = *task;
    let blank = Check {
        file: case.path.display().to_string(),
        line: 1,
        run: case.names_its_runs.then(|| run.name.clone()),
        ..Check::default()
    };
    let mut load_problems: Vec<_> = record.load_problems().cloned().collect();
    let mut checks = Vec::new();
    for check in record.failed_while_loading().map(|it| judge_verdict(it, blank.clone())) {
        // A student's own tests cost no marks.
        match task.submission {
            Some(_) => load_problems.push(format!("{}: {}", check.title(), check.complaint())),
            None => checks.push(check),
        }
    }
    if let Some((file, expected)) = &run.output {
        let input = format!("the output, against {}", file.display());
        let check = judge_script(expected, record.reply(0), Check { input, ..blank.clone() });
        checks.push(unless_rackunit_failed(check, record.verdicts(0)));
    } else {
        checks.extend(judge_transcript(task, record, &blank));
        if case.is_module || case.has_test_submodule() {
            checks.extend(judge_module(task, record, &blank));
        }
    }
    let peak = record.peak_bytes as f64 / f64::from(1 << 20);
    if let Some((cap, line)) = case.peak.filter(|(cap, _)| peak > *cap) {
        let (expected, actual) = (format!("at most {cap} MB"), format!("{peak:.0} MB"));
        checks.push(Check { line, input: "peak memory".into(), expected, actual, ..blank });
    }
    Sheet { checks, load_problems, cause: record.cause.clone(), ..Sheet::default() }
}

fn judge_transcript(task: &Task<'_>, record: &Record, blank: &Check) -> Vec<Check> {
    let checks = task.case.exchanges.iter().enumerate().filter_map(|(index, exchange)| {
        let (expected, reply) = (exchange.expected(&task.run.name), record.reply(index));
        let is_lost = reply.error.as_ref().is_some_and(|it| it.kind == FailureKind::Lost);
        let input = cut(&collapse(&exchange.input), INPUT_WIDTH);
        let check = Check { line: exchange.first_line, input, ..blank.clone() };
        let check = judge_input(&expected, reply, check);
        let check = unless_rackunit_failed(check, record.verdicts(index));
        // An input that expects nothing counts only when it fails.
        let is_excused = check.passed || is_lost && record.cause.is_some();
        (expected != Expected::NoError || !is_excused).then_some(check)
    });
    checks.collect()
}

/// Each rackunit check of the last step, and one more failure if that step stopped early.
fn judge_module(task: &Task<'_>, record: &Record, blank: &Check) -> Vec<Check> {
    let index = task.case.exchanges.len();
    let verdicts = record.verdicts(index).iter();
    let mut checks: Vec<_> = verdicts.map(|it| judge_verdict(it, blank.clone())).collect();
    let error = record.reply(index).error;
    // A file may end with `(exit (run-tests suite))`, but a student's `exit` skips checks.
    let may_exit = task.submission.is_none();
    if let Some(error) = error.filter(|it| !(may_exit && it.kind == FailureKind::Exit(0))) {
        let check = Check { input: "running the file".into(), ..blank.clone() };
        checks.push(judge_input(&Expected::NoError, error.into(), check));
    }
    checks
}

fn unless_rackunit_failed(check: Check, verdicts: &[Verdict]) -> Check {
    let mut failures = verdicts.iter().filter(|it| it.report.is_some());
    match failures.next().filter(|_| check.passed) {
        Some(first) => {
            let Check { expected, actual, details, .. } = judge_verdict(first, Check::default());
            let more = match failures.count() {
                0 => String::new(),
                count => format!("\nMore rackunit checks failed here: {count}."),
            };
            Check { passed: false, expected, actual, details: details + &more, ..check }
        }
        None => check,
    }
}

fn judge_verdict(verdict: &Verdict, check: Check) -> Check {
    let Verdict { name: input, file, line, report } = verdict.clone();
    let (passed, details) = (report.is_none(), report.unwrap_or_default());
    let field = |name| Some(details.lines().find_map(|it| it.strip_prefix(name))?.trim().into());
    let outcome = || match details.split_once("\n\n") {
        Some((_, message)) => format!("error: {}", collapse(message)),
        None => if passed { "success" } else { "failure" }.into(),
    };
    let expected = field("expected:").unwrap_or_else(|| "success".into());
    let actual = field("actual:").unwrap_or_else(outcome);
    let [expected, actual] = [expected, actual].map(|text: String| cut(&text, REPLY_WIDTH));
    Check { file, line, input, passed, expected, actual, details, ..check }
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
