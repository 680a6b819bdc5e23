//! Compares what a run did with what its case expects.

use super::expectation::{Expected, collapse, cut, is_alike};
use super::plan::Task;
use super::protocol::{Failure, FailureKind, Reply, Verdict};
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
    let mut sheet = Sheet {
        load_problems: record.load_problems().cloned().collect(),
        cause: record.cause.clone(),
        redefined: record.redefined.iter().cloned().collect(),
        time: record.time,
        ..Sheet::default()
    };
    for check in record.failed_while_loading().map(|it| judge_verdict(it, check_at(task, 0))) {
        // A student's own tests cost no marks.
        match task.is_graded {
            true => sheet.load_problems.push(format!("{}: {}", check.title(), check.complaint())),
            false => sheet.checks.push(check),
        }
    }
    if let Some((file, expected)) = &run.output {
        let (input, reply) = (format!("the output, against {}", file.display()), record.reply(0));
        let check = Check { line: 1, input, time: reply.time, ..check_at(task, usize::MAX) };
        let within = case.directives.groups[check.group.1].leniency.within;
        let check = judge_script(expected, within, reply, check);
        sheet.checks.push(unless_rackunit_failed(check, verdicts(task, record, 0)));
    } else {
        sheet.checks.extend(judge_transcript(task, record));
        if case.is_module || case.has_test_submodule() {
            judge_module(task, record, &mut sheet);
        }
    }
    let peak = record.peak_bytes as f64 / f64::from(1 << 20);
    if let Some((cap, line)) = case.peak.filter(|(cap, _)| peak > *cap) {
        let (expected, actual) = (format!("at most {cap} MB"), format!("{peak:.0} MB"));
        let input = "peak memory".into();
        sheet.checks.push(Check { input, expected, actual, ..check_at(task, line) });
    }
    sheet
}

/// A check on this line of the case, which has yet to pass.
fn check_at(&Task { case, run, .. }: &Task<'_>, line: usize) -> Check {
    let group = case.directives.group_at(line);
    Check {
        file: case.path.display().to_string(),
        line,
        run: case.names_its_runs.then(|| run.name.clone()),
        group: (case.number, group),
        is_hidden: case.directives.groups[group].is_hidden,
        ..Check::default()
    }
}

/// The rackunit checks that a step ran, less any that a student wrote.
fn verdicts<'r>(task: &Task<'_>, record: &'r Record, index: usize) -> Vec<&'r Verdict> {
    let file = task.case.path.display().to_string();
    record.verdicts(index).iter().filter(|it| !task.is_graded || it.file == file).collect()
}

fn judge_transcript(task: &Task<'_>, record: &Record) -> Vec<Check> {
    let checks = task.case.exchanges.iter().enumerate().filter_map(|(index, exchange)| {
        let (expected, reply) = (exchange.expected(&task.run.name), record.reply(index));
        let is_lost = reply.error.as_ref().is_some_and(|it| it.kind == FailureKind::Lost);
        let input = cut(&collapse(&exchange.input), INPUT_WIDTH);
        let check = Check { input, time: reply.time, ..check_at(task, exchange.first_line) };
        let check = judge_input(&expected, exchange.leniency.within, reply, check);
        let check = unless_rackunit_failed(check, verdicts(task, record, index));
        // An input that expects nothing counts only when it fails.
        let is_excused = check.passed || is_lost && record.cause.is_some();
        (expected != Expected::NoError || !is_excused).then_some(check)
    });
    checks.collect()
}

/// Each rackunit check of the last step, and one more failure if that step stopped early.
fn judge_module(task: &Task<'_>, record: &Record, sheet: &mut Sheet) {
    let (case, index) = (task.case, task.case.exchanges.len());
    let verdicts = verdicts(task, record, index).into_iter();
    sheet.checks.extend(verdicts.map(|it| judge_verdict(it, check_at(task, it.line))));
    // A file may end with `(exit (run-tests suite))`, but a student's `exit` skips checks.
    let is_end = |error: &Failure| !task.is_graded && error.kind == FailureKind::Exit(0);
    if let Some(error) = record.reply(index).error.filter(|error| !is_end(error)) {
        let is_hidden = case.directives.groups.iter().any(|group| group.is_hidden);
        let check = Check { input: "running the file".into(), is_hidden, ..check_at(task, 1) };
        sheet.checks.push(judge_input(&Expected::NoError, None, error.into(), check));
        sheet.stopped_modules.extend(case.is_module.then_some(case.number));
    }
}

fn unless_rackunit_failed(check: Check, verdicts: Vec<&Verdict>) -> Check {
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
    let Verdict { name: input, file, line, report, time } = verdict.clone();
    let (passed, details) = (report.is_none(), report.unwrap_or_default());
    let field = |name| Some(details.lines().find_map(|it| it.strip_prefix(name))?.trim().into());
    let outcome = || match details.split_once("\n\n") {
        Some((_, message)) => format!("error: {}", collapse(message)),
        None => if passed { "success" } else { "failure" }.into(),
    };
    let expected = field("expected:").unwrap_or_else(|| "success".into());
    let actual = field("actual:").unwrap_or_else(outcome);
    let [expected, actual] = [expected, actual].map(|text: String| cut(&text, REPLY_WIDTH));
    Check { file, line, input, passed, expected, actual, details, time, ..check }
}

fn judge_input(expected: &Expected, within: Option<f64>, reply: Reply, check: Check) -> Check {
    let (passed, wanted, text) =
        (expected.accepts(&reply, within), expected.to_string(), collapse(&reply.text));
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

fn judge_script(expected: &[u8], within: Option<f64>, reply: Reply, check: Check) -> Check {
    // The file may have been saved with other line ends, or in another encoding.
    let wanted = decode_all(expected);
    let is_same = reply.text.as_bytes() == expected || is_alike(&wanted, &reply.text, within);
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
    let is_same = |[a, b]: [Option<&str>; 2]| a.zip(b).is_some_and(|(a, b)| is_alike(a, b, within));
    let (number, lines) = pairs.find(|(_, lines)| !is_same(*lines)).unwrap_or_default();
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
