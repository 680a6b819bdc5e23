//! `--test`: runs transcripts and scripts, each in a process of its own, and judges them here.

mod case;
mod expectation;
mod formats;
mod judge;
mod plan;
mod protocol;
mod results;
mod supervisor;
mod transcript;
mod update;
mod worker;

pub use formats::Format;
pub use worker::serve;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use anyhow::{Result, bail};

use super::arguments::Arguments;
use super::{interrupt, shown};
use crate::console::PROGRAM_ERROR;
use case::Case;
use formats::{Report, one_line};
use plan::{Plan, Task};
use protocol::File;
use results::{Check, Sheet};
use transcript::Flaw;

const NO_CHECK: &str = "There is no check to run; a check is an input with a `;=>` line under it";

/// Gives the exit status. An error means that there is nothing to run.
pub fn run(arguments: &Arguments) -> Result<u8> {
    let plan = Plan::new(&arguments.load, &arguments.settings)?;
    interrupt::listen(plan.interrupt.clone(), false);
    let status = test(arguments, &plan);
    if plan.interrupt.load(Ordering::Relaxed) {
        interrupt::die();
    }
    status
}

fn test(arguments: &Arguments, plan: &Plan) -> Result<u8> {
    let paths: Vec<PathBuf> = arguments.program.iter().map(Into::into).collect();
    let mut own: Vec<_> = plan.loaded_files().chain(arguments.submissions.clone()).collect();
    let found = case::find(&paths, &own)?;
    let is_up_to_date = !arguments.update || update_all(arguments, plan, &found.cases)?;

    let (cases, flaws) = read_cases(arguments, &found);
    if cases.is_empty() || arguments.submissions.is_some() && !flaws.is_empty() {
        for flaw in &flaws {
            say(&format!("error: {}:{}: {}", flaw.file, flaw.line, flaw.actual));
        }
        match cases.is_empty() {
            true => bail!(NO_CHECK),
            false => bail!("Nothing was graded, as the checks must be mended first"),
        }
    }
    let sheets = match &arguments.submissions {
        Some(folder) => {
            own.extend(found.cases.into_iter().flat_map(|it| [it.with_extension("in"), it]));
            own.extend(cases.iter().flat_map(outputs_of).cloned());
            let submissions = plan::submissions(folder, &own)?;
            if submissions.is_empty() {
                bail!("There is no submission in {}", folder.display());
            }
            mark(plan, &cases, &submissions.iter().map(Some).collect::<Vec<_>>())?
        }
        None => {
            let mut sheets = mark(plan, &cases, &[None])?;
            sheets.iter_mut().for_each(|sheet| sheet.checks.extend(flaws.iter().cloned()));
            sheets
        }
    };
    if sheets.iter().all(|sheet| sheet.checks.is_empty()) {
        bail!(NO_CHECK);
    }
    let report = Report { sheets: &sheets, is_grading: arguments.submissions.is_some() };
    let format =
        arguments.format.unwrap_or(if report.is_grading { Format::Csv } else { Format::Text });
    if let (Format::Csv, false) = (format, report.is_grading) {
        let problems = sheets.iter().flat_map(|sheet| &sheet.load_problems);
        problems.for_each(|problem| say(&format!("while loading {problem}")));
    }
    let status = shown(report.write(format, &mut BufWriter::new(io::stdout().lock())));
    let holds = report.failed() == 0 && is_up_to_date;
    Ok(if holds { status } else { PROGRAM_ERROR })
}

/// The cases that can be run, and a failed check for each of the others.
fn read_cases(arguments: &Arguments, found: &case::Found) -> (Vec<Case>, Vec<Check>) {
    let (mut cases, mut flaws) = (Vec::new(), Vec::new());
    for path in &found.cases {
        let name = path.display().to_string();
        match read_case(arguments, path) {
            Ok(case) if case.is_plain_code() => say(&format!("note: {name} has no checks")),
            Ok(case) => match case.idle_run() {
                Some(run) => {
                    let message = format!(
                        "the run `{}` checks nothing: it has no `;=>` line, and no output in an .out file",
                        run.name
                    );
                    flaws.push(Check::of_flaw(name, Flaw::new(1, message)));
                }
                None => cases.push(case),
            },
            Err(flaw) => flaws.push(Check::of_flaw(name, flaw)),
        }
    }
    for output in &found.outputs {
        if !cases.iter().flat_map(outputs_of).any(|used| used == output) {
            say(&format!("note: {} is not compared with any run", output.display()));
        }
    }
    (cases, flaws)
}

fn read_case(arguments: &Arguments, path: &Path) -> Result<Case, Flaw> {
    Case::read(path, &arguments.settings, arguments.program.iter().any(|named| named == path))
}

fn outputs_of(case: &Case) -> impl Iterator<Item = &PathBuf> {
    case.runs.iter().filter_map(|run| Some(&run.output.as_ref()?.0))
}

fn tasks_of<'c>(cases: &'c [Case], submission: Option<&'c File>) -> impl Iterator<Item = Task<'c>> {
    cases
        .iter()
        .flat_map(move |case| case.runs.iter().map(move |run| Task::new(submission, case, run)))
}

/// A sheet for each submission.
fn mark(plan: &Plan, cases: &[Case], submissions: &[Option<&File>]) -> Result<Vec<Sheet>> {
    let tasks: Vec<_> = submissions.iter().flat_map(|file| tasks_of(cases, *file)).collect();
    let parts = plan.run(&tasks, |task, record| judge::judge(task, &record))?;
    for (task, part) in tasks.iter().zip(&parts) {
        if task.submission.is_none() && part.checks.is_empty() {
            say(&format!("note: {} has no checks", task.case.path.display()));
        }
    }
    let (mut parts, each) = (parts.into_iter(), tasks_of(cases, None).count());
    let sheet = |file: &Option<&File>| {
        let mut sheet = Sheet { submission: file.map(|it| it.name.clone()), ..Sheet::default() };
        parts.by_ref().take(each).for_each(|part| sheet.add(part));
        sheet
    };
    Ok(submissions.iter().map(sheet).collect())
}

/// Says whether every file that needed it could be written.
fn update_all(arguments: &Arguments, plan: &Plan, paths: &[PathBuf]) -> Result<bool> {
    let cases = paths.iter().filter_map(|path| read_case(arguments, path).ok());
    let cases: Vec<_> = cases.filter(|case| !case.exchanges.is_empty()).collect();
    let mut records = update::records(plan, tasks_of(&cases, None).collect())?.into_iter();
    let (mut lines, mut all_written) = (Vec::new(), true);
    for case in &cases {
        match update::update(case, &records.by_ref().take(case.runs.len()).collect::<Vec<_>>()) {
            Ok(changes) => lines.extend(changes),
            Err(error) => {
                all_written = false;
                say(&format!("error: Cannot update {}: {error}", case.path.display()));
            }
        }
    }
    if lines.is_empty() && all_written {
        lines.push("No reply has changed.".into());
    }
    // The report that follows says so if the output cannot be written.
    let _ = lines.iter().try_for_each(|line| writeln!(io::stdout(), "{}", one_line(line)));
    Ok(all_written)
}

fn say(line: &str) {
    let _ = writeln!(io::stderr(), "{}", one_line(line));
}
