//! `--submissions`: gives each submission its sheet.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Result, bail};

use super::case::Case;
use super::judge::judge;
use super::plan::{Plan, Task};
use super::results::Sheet;
use super::roster::{Entry, Place};
use super::submission::Submission;
use super::supervisor::Record;

pub fn grade(plan: &Plan, cases: &[Case], entries: &[Entry]) -> Result<Vec<Sheet>> {
    let mut sheets = plan.each(entries, "submissions", |entry| sheet_of(plan, cases, entry))?;
    note_redefinitions(&mut sheets);
    Ok(sheets)
}

fn sheet_of(plan: &Plan, cases: &[Case], entry: &Entry) -> Result<Sheet> {
    let mut sheet = Sheet { submission: Some(entry.name.clone()), ..Sheet::default() };
    let mut submission = Submission::open(entry).map_err(|cause| format!("{cause:#}"));
    for case in cases {
        let chosen = submission.as_mut().map_err(|cause| cause.clone()).and_then(|submission| {
            submission.choose(file_for(case, cases)).map_err(|cause| format!("{cause:#}"))
        });
        for run in &case.runs {
            let submission = chosen.as_ref().ok();
            let task = Task { submission, is_graded: true, ..Task::new(case, run) };
            let record = match &chosen {
                Ok(_) => plan.run(&task)?,
                Err(cause) => Record::refused(cause.clone()),
            };
            sheet.add(judge(&task, &record));
        }
    }
    Ok(sheet)
}

/// A check file that names no file takes the one that all the others name.
fn file_for<'c>(case: &'c Case, all: &'c [Case]) -> Option<&'c str> {
    let mut named = all.iter().filter_map(|case| case.directives.file.as_deref());
    let common = named.next().filter(|first| named.all(|other| other == *first));
    case.directives.file.as_deref().or(common)
}

/// A built-in that every submission defines is the exercise. One that only some define may let
/// those pass or fail for the wrong reason.
fn note_redefinitions(sheets: &mut [Sheet]) {
    let loaded = sheets.iter().filter(|sheet| sheet.cause.is_none()).count();
    let mut counts = BTreeMap::<String, usize>::new();
    for name in sheets.iter().flat_map(|sheet| &sheet.redefined) {
        *counts.entry(name.clone()).or_default() += 1;
    }
    for sheet in sheets {
        sheet.redefined.retain(|name| counts[name] < loaded);
    }
}

/// The one submission of a report that has room for no more. Its files may lie loose in `folder`.
pub fn only_entry(mut entries: Vec<Entry>, folder: &Path, cases: &[Case]) -> Result<Entry> {
    if entries.len() == 1 {
        return Ok(entries.remove(0));
    }
    let path = folder.canonicalize()?;
    let name = path.file_name().unwrap_or_default().to_string_lossy().into();
    let whole = Entry { name, place: Place::Disk(path) };
    let has_loose_file = Submission::open(&whole).is_ok_and(|mut submission| {
        let mut chosen = cases.iter().map(|case| submission.choose(file_for(case, cases)));
        chosen.any(|it| it.is_ok_and(|it| Path::new(&it.file.name).components().count() == 1))
    });
    // Loose beside the checks, the code could read them.
    let holds_checks = cases.iter().any(|case| {
        let [case, folder] = [&*case.path, folder].map(Path::canonicalize);
        case.is_ok_and(|case| folder.is_ok_and(|folder| case.starts_with(folder)))
    });
    if !has_loose_file || holds_checks {
        let (folder, count) = (folder.display(), entries.len());
        bail!("--format gradescope reports on one submission, but {folder} holds {count}");
    }
    Ok(whole)
}
