//! What a student gets to read: a plain file, or Gradescope's results. Neither shows an input or a
//! reply of a hidden group.

use std::collections::HashSet;
use std::fs;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use super::expectation::cut;
use super::formats::{explanation, one_line};
use super::marking::{Mark, MarkingScheme, figure, tidy, total};
use super::results::{Check, Sheet};

/// A file that starts otherwise is never overwritten.
const HEADING: &str = "Feedback for ";
const PROBLEMS_SHOWN: usize = 20;
const PROBLEM_WIDTH: usize = 1000;
/// Leaves room for an ending, within the 255 bytes that a file's name may have.
const NAME_BYTES: usize = 240;

/// Writes `NAME.txt` for each submission. Gives what went wrong with any of them.
pub fn write_files(folder: &Path, scheme: &MarkingScheme, sheets: &[Sheet]) -> Vec<anyhow::Error> {
    let mut taken = HashSet::new();
    let write = |sheet: &Sheet| {
        let name = sheet.submission.as_deref().unwrap_or_default();
        let path = folder.join(file_name(name, &mut taken));
        let written = replace(&path, &letter(name, scheme, sheet));
        written.with_context(|| format!("Cannot write {}", path.display())).err()
    };
    sheets.iter().filter_map(write).collect()
}

/// A name that any system accepts, and that differs from those `taken` by more than letter case.
fn file_name(submission: &str, taken: &mut HashSet<String>) -> String {
    let is_odd = |c: char| c.is_control() || "/\\:*?\"<>|".contains(c);
    let name = submission.replace(is_odd, "_");
    let name = name.trim_start_matches('.');
    let name = &name[..name.floor_char_boundary(NAME_BYTES)];
    let (mut whole, mut number) = (format!("{name}.txt"), 1);
    while !taken.insert(whole.to_lowercase()) {
        number += 1;
        whole = format!("{name}-{number}.txt");
    }
    whole
}

fn replace(path: &Path, text: &str) -> Result<()> {
    if let Ok(old) = path.symlink_metadata() {
        let is_feedback =
            old.is_file() && (old.len() == 0 || fs::read(path)?.starts_with(HEADING.as_bytes()));
        ensure!(is_feedback, "it is there already, and is not feedback that leval wrote");
    }
    Ok(fs::write(path, text)?)
}

fn letter(name: &str, scheme: &MarkingScheme, sheet: &Sheet) -> String {
    let marks = scheme.marks(sheet);
    let points = |[points, out_of]: [f64; 2]| match scheme.has_points {
        true => format!(", {} of {} points", figure(points), figure(out_of)),
        false => String::new(),
    };
    let (passed, failed) = (sheet.passed(), sheet.failed());
    let mut paragraphs = vec![
        format!("{HEADING}{}", one_line(name)),
        format!("{passed} passed, {failed} failed{}", points(total(&marks))),
        loading(sheet),
    ];
    for mark in &marks {
        if scheme.has_groups || mark.is_hidden {
            let (title, points) = (one_line(mark.title), points([mark.points(), mark.out_of]));
            let hidden = if mark.is_hidden { " (hidden)" } else { "" };
            paragraphs.push(format!("{title}{hidden}: {}{points}", outcome(mark)));
        }
        paragraphs.push(failures(mark, sheet));
    }
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    paragraphs.join("\n\n") + "\n"
}

fn outcome(mark: &Mark<'_>) -> &'static str {
    if mark.passed() == mark.checks.len().max(1) { "passed" } else { "failed" }
}

/// What went wrong before any check ran.
fn loading(sheet: &Sheet) -> String {
    let problems = sheet.load_problems.iter().map(|problem| format!("while loading {problem}"));
    let mut lines: Vec<_> =
        sheet.cause.iter().cloned().chain(problems.take(PROBLEMS_SHOWN)).collect();
    if let Some(more @ 1..) = sheet.load_problems.len().checked_sub(PROBLEMS_SHOWN) {
        lines.push(format!("and {more} more"));
    }
    Vec::from_iter(lines.iter().map(|line| one_line(&cut(line, PROBLEM_WIDTH)))).join("\n")
}

/// Those that a student may see. A cause that kept checks from running is told only once.
fn failures(mark: &Mark<'_>, sheet: &Sheet) -> String {
    let has_run =
        |check: &Check| !sheet.cause.as_ref().is_some_and(|it| check.actual.ends_with(it));
    let shown = mark.checks.iter().filter(|it| !it.passed && !it.is_hidden && has_run(it));
    let told = shown.map(|check| {
        let explanation = textwrap::indent(explanation(check).trim_end(), "  ");
        format!("FAILED {}\n{explanation}", one_line(&check.title()))
    });
    Vec::from_iter(told).join("\n\n")
}

pub fn gradescope(scheme: &MarkingScheme, sheet: &Sheet, time: Duration) -> Value {
    let entry = |name: String, [score, max_score]: [f64; 2], output: String, is_hidden: bool| {
        json!({
            "name": one_line(&name),
            "score": score,
            "max_score": max_score,
            "output": output,
            "visibility": if is_hidden { "after_published" } else { "visible" },
        })
    };
    let mut tests = Vec::new();
    for mark in scheme.marks(sheet) {
        if scheme.has_groups || mark.checks.is_empty() {
            let output = Some(failures(&mark, sheet)).filter(|text| !text.is_empty());
            let output = output.unwrap_or_else(|| outcome(&mark).into());
            let score = [mark.points(), mark.out_of];
            tests.push(entry(mark.title.into(), score, output, mark.is_hidden));
            continue;
        }
        let each = mark.out_of / mark.checks.len() as f64;
        for check in &mark.checks {
            let name = match check.is_hidden {
                true => format!("Hidden check {}", tests.len() + 1),
                false => check.title(),
            };
            let output = match (check.passed, check.is_hidden) {
                (true, _) => "passed".into(),
                (false, true) => "failed".into(),
                (false, false) => explanation(check),
            };
            let score = [if check.passed { mark.share } else { 0.0 }, each].map(tidy);
            tests.push(entry(name, score, output, check.is_hidden));
        }
    }
    json!({ "execution_time": time.as_secs_f64(), "output": loading(sheet), "tests": tests })
}
