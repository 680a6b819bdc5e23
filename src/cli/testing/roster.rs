//! Lists the submissions in a folder or a zip.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use same_file::is_same_file;

use super::archive::{Archive, Member, is_litter};
use super::say;

/// One submission, which has not been looked into yet.
pub struct Entry {
    pub name: String,
    pub place: Place,
}

pub enum Place {
    Disk(PathBuf),
    Zipped(Arc<Archive>, Vec<Member>),
    /// A folder whose code could read the teacher's files.
    AroundChecks,
}

/// Sorted by name. `own` are the teacher's files and folders, which get no entry.
pub fn entries(export: &Path, own: &[PathBuf]) -> Result<Vec<Entry>> {
    let entries = if export.is_file() { in_zip(export) } else { in_folder(export, own) };
    let entries = entries.with_context(|| format!("Cannot read {}", export.display()))?;
    ensure!(!entries.is_empty(), "There is no submission in {}", export.display());
    Ok(entries)
}

fn in_folder(folder: &Path, own: &[PathBuf]) -> Result<Vec<Entry>> {
    let mut found = folder.read_dir()?.collect::<Result<Vec<_>, _>>()?;
    found.sort_by_key(|entry| entry.file_name());
    let own: Vec<_> = own.iter().filter_map(|path| path.canonicalize().ok()).collect();
    let folder = folder.canonicalize()?;
    let entry = |found: &std::fs::DirEntry| {
        let (name, path) = (found.file_name(), folder.join(found.file_name()));
        // Opening a pipe to compare it would wait for ever.
        let can_compare = found.file_type().is_ok_and(|kind| kind.is_file() || kind.is_dir());
        let is_own = can_compare && own.iter().any(|it| is_same_file(it, &path).unwrap_or(false));
        let name = Some(name.to_string_lossy().into_owned()).filter(|it| !is_own && !is_litter(it));
        let holds_own = own.iter().any(|it| it.starts_with(&path));
        Some(Entry {
            name: name?,
            place: if holds_own { Place::AroundChecks } else { Place::Disk(path) },
        })
    };
    Ok(found.iter().filter_map(entry).collect())
}

fn in_zip(path: &Path) -> Result<Vec<Entry>> {
    let (archive, mut members) = Archive::open(path)?;
    if archive.repeats_a_name {
        let export = path.display();
        say(&format!("note: {export} holds several files of one name; only the last is graded"));
    }
    // Zipping the folder `hw1` makes `hw1.zip`, with that folder around the submissions.
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    if members.iter().all(|it| it.owner() == stem) && members.iter().any(|it| it.parts.len() > 1) {
        members.retain_mut(|member| {
            member.parts.remove(0);
            !member.parts.is_empty()
        });
    }
    let mut by_owner = BTreeMap::<String, Vec<Member>>::new();
    for member in members {
        by_owner.entry(member.owner().into()).or_default().push(member);
    }
    let archive = Arc::new(archive);
    let entry = |(name, members)| Entry { name, place: Place::Zipped(archive.clone(), members) };
    Ok(by_owner.into_iter().map(entry).collect())
}
