//! `--test`: runs transcripts and scripts, each in a process of its own, and judges them here.

mod archive;
mod capture;
mod case;
mod class;
mod directives;
mod expectation;
mod feedback;
mod formats;
mod judge;
mod marking;
mod plan;
mod protocol;
mod results;
mod roster;
mod submission;
mod supervisor;
mod texts;
mod tolerance;
mod transcript;
mod update;
mod worker;

pub use formats::Format;
pub use worker::serve;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use same_file::is_same_file;

use super::arguments::Arguments;
use super::{interrupt, shown};
use crate::compile::collections::COLLECTIONS;
use crate::console::PROGRAM_ERROR;
use crate::options::Options;
use crate::session::{Ports, Session};
use case::Case;
use formats::{Report, one_line};
use marking::MarkingScheme;
use plan::{Plan, Task};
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
    let start = Instant::now();
    let paths: Vec<PathBuf> = arguments.program.iter().map(Into::into).collect();
    let others: Vec<_> = plan.loaded_files().chain(arguments.submissions.clone()).collect();
    let found = case::find(&paths, &others)?;
    let mut is_all_written = !arguments.update || update_all(arguments, plan, &found.cases)?;

    let is_grading = arguments.submissions.is_some();
    let format = arguments.format.unwrap_or(if is_grading { Format::Csv } else { Format::Text });
    let (cases, flaws) = read_cases(arguments, &found);
    if cases.is_empty() || (is_grading || format == Format::Gradescope) && !flaws.is_empty() {
        for flaw in &flaws {
            say(&format!("error: {}:{}: {}", flaw.file, flaw.line, flaw.actual));
        }
        match cases.is_empty() {
            true => bail!(NO_CHECK),
            false => bail!("Nothing was graded, as the checks must be mended first"),
        }
    }
    let sheets = match &arguments.submissions {
        Some(export) => {
            let mut own: Vec<_> = plan.loaded_files().chain(arguments.feedback.clone()).collect();
            own.extend(found.cases.into_iter().flat_map(|it| [it.with_extension("in"), it]));
            own.extend(cases.iter().flat_map(outputs_of).cloned().chain(paths));
            let mut entries = roster::entries(export, &own)?;
            if format == Format::Gradescope {
                entries = vec![class::only_entry(entries, export, &cases)?];
            }
            arguments.feedback.iter().try_for_each(|folder| prepare_folder(folder, export))?;
            class::grade(plan, &cases, &entries)?
        }
        None => vec![only_sheet(plan, &cases, flaws)?],
    };
    ensure!(sheets.iter().any(|sheet| !sheet.checks.is_empty()), NO_CHECK);

    let scheme = &MarkingScheme::of(&cases);
    let report = Report { sheets: &sheets, is_grading, scheme, time: start.elapsed() };
    if format == Format::Csv && !is_grading {
        let problems = sheets.iter().flat_map(|sheet| &sheet.load_problems);
        problems.for_each(|problem| say(&format!("while loading {problem}")));
    }
    for error in arguments.feedback.iter().flat_map(|it| feedback::write_files(it, scheme, &sheets))
    {
        is_all_written = false;
        say(&format!("error: {error:#}"));
    }
    let status = shown(report.write(format, &mut BufWriter::new(io::stdout().lock())));
    Ok(if report.failed() == 0 && is_all_written { status } else { PROGRAM_ERROR })
}

/// Makes the folder for feedback, before the long wait for the marks.
fn prepare_folder(folder: &Path, export: &Path) -> Result<()> {
    std::fs::create_dir_all(folder).with_context(|| format!("Cannot make {}", folder.display()))?;
    ensure!(
        !is_same_file(folder, export)?,
        "--feedback needs a folder of its own, or its files would be graded next time"
    );
    Ok(())
}

/// The cases that can be run, and a failed check for each of the others.
fn read_cases(arguments: &Arguments, found: &case::Found) -> (Vec<Case>, Vec<Check>) {
    let (mut cases, mut flaws) = (Vec::new(), Vec::new());
    for path in &found.cases {
        let name = path.display().to_string();
        match read_case(arguments, path) {
            Ok(case) if case.is_plain_code() => say(&format!("note: {name} has no checks")),
            Ok(case) => match case.idle_part() {
                Some(flaw) => flaws.push(Check::of_flaw(name, flaw)),
                None => cases.push(Case { number: cases.len(), ..case }),
            },
            Err(flaw) => flaws.push(Check::of_flaw(name, flaw)),
        }
    }
    for case in &cases {
        for name in case.directives.forbidden.iter().filter(|name| !is_built_in_anywhere(name)) {
            say(&format!("note: {} forbids {name}, which is no built-in", case.path.display()));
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

fn is_built_in_anywhere(name: &str) -> bool {
    let compiler = &Session::new(Options::default(), Ports::silent()).runtime.compiler;
    compiler.visible_names().iter().any(|known| known == name)
        || COLLECTIONS.iter().any(|collection| collection.index().get(name).is_some())
}

fn tasks_of(cases: &[Case]) -> Vec<Task<'_>> {
    cases.iter().flat_map(|case| case.runs.iter().map(|run| Task::new(case, run))).collect()
}

/// All the checks, where there are no submissions.
fn only_sheet(plan: &Plan, cases: &[Case], flaws: Vec<Check>) -> Result<Sheet> {
    let (tasks, mut sheet) = (tasks_of(cases), Sheet::default());
    let parts = plan.each(&tasks, "runs", |task| Ok(judge::judge(task, &plan.run(task)?)))?;
    for (task, part) in tasks.iter().zip(parts) {
        if part.checks.is_empty() {
            say(&format!("note: {} has no checks", task.case.path.display()));
        }
        sheet.add(part);
    }
    sheet.checks.extend(flaws);
    Ok(sheet)
}

/// Says whether every file that needed it could be written.
fn update_all(arguments: &Arguments, plan: &Plan, paths: &[PathBuf]) -> Result<bool> {
    let cases = paths.iter().filter_map(|path| read_case(arguments, path).ok());
    let cases: Vec<_> = cases.filter(|case| !case.exchanges.is_empty()).collect();
    let mut records = update::records(plan, tasks_of(&cases))?.into_iter();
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
