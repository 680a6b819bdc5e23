//! The file that keeps inputs between runs. No failure of it is worth stopping the REPL for.

use std::borrow::Cow;
use std::env;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use rustyline::history::{FileHistory, History};

/// A longer input is a pasted file, which nobody wants to step back through.
const LONGEST_ENTRY: usize = 64 << 10;

/// How many inputs of earlier runs are kept. The history is cut to this only as it is loaded: a
/// full one would have its whole file written again for every input.
const ENTRIES_KEPT: usize = 1000;

pub struct HistoryFile {
    path: Option<PathBuf>,
    /// Whether the file still holds entries that have been cut.
    is_overlong: bool,
}

impl HistoryFile {
    pub fn load(history: &mut FileHistory) -> Self {
        // Saving changes a file's permissions, which must not happen to a device.
        let path = location().filter(|path| path.is_file() || !path.exists());
        let _ = history.set_max_len(usize::MAX);
        let is_whole = path.as_ref().is_some_and(|path| {
            let _ = path.parent().map(std::fs::create_dir_all);
            let _ = mend(path);
            history.load(path).is_ok()
        });
        let is_overlong = is_whole && history.len() > ENTRIES_KEPT;
        let _ = history.set_max_len(ENTRIES_KEPT).and(history.set_max_len(usize::MAX));
        Self { path, is_overlong }
    }

    /// Saves at once, so that a killed process loses nothing.
    pub fn add(&mut self, history: &mut FileHistory, entry: &str) {
        let entry = entry.trim_end();
        if entry.len() <= LONGEST_ENTRY
            && history.add(entry).is_ok_and(|is_new| is_new)
            && let Some(path) = &self.path
        {
            let _ = match std::mem::take(&mut self.is_overlong) {
                true => history.save(path),
                false => history.append(path).or_else(|_| {
                    mend(path)?;
                    history.append(path)
                }),
            };
        }
    }
}

/// Replaces the bytes that are not UTF-8, since the editor reads no further than the first.
fn mend(path: &Path) -> io::Result<()> {
    let (mut file, mut bytes) = (File::options().read(true).write(true).open(path)?, Vec::new());
    file.lock()?;
    file.read_to_end(&mut bytes)?;
    if let Cow::Owned(mended) = String::from_utf8_lossy(&bytes) {
        // It is no shorter, so it covers all of the old text.
        file.rewind()?;
        file.write_all(mended.as_bytes())?;
    }
    Ok(())
}

fn location() -> Option<PathBuf> {
    if let Some(chosen) = env::var_os("LEVAL_HISTORY") {
        return (!chosen.is_empty()).then(|| chosen.into());
    }
    let variable = if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_STATE_HOME" };
    let state = env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    Some(state.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("leval/history"))
}
