//! The file that keeps inputs between runs. No failure of it is worth stopping the REPL for.

use std::env;
use std::path::PathBuf;

use rustyline::history::{FileHistory, History};

/// A longer input is a pasted file, which nobody wants to step back through.
const LONGEST_ENTRY: usize = 64 << 10;

pub struct HistoryFile(Option<PathBuf>);

impl HistoryFile {
    pub const ENTRIES: usize = 1000;

    pub fn load(history: &mut FileHistory) -> Self {
        // Saving changes a file's permissions, which must not happen to a device.
        let path = location().filter(|path| path.is_file() || !path.exists());
        if let Some(path) = &path {
            let _ = path.parent().map(std::fs::create_dir_all);
            let _ = history.load(path);
        }
        Self(path)
    }

    /// Saves at once, so that a killed process loses nothing.
    pub fn add(&self, history: &mut FileHistory, entry: &str) {
        let entry = entry.trim_end();
        if entry.len() <= LONGEST_ENTRY
            && history.add(entry).is_ok()
            && let Some(path) = &self.0
        {
            // A corrupt file cannot be added to, and is replaced by what could be read of it.
            let _ = history.append(path).or_else(|_| history.save(path));
        }
    }
}

fn location() -> Option<PathBuf> {
    if let Some(chosen) = env::var_os("LEVAL_HISTORY") {
        return (!chosen.is_empty()).then(|| chosen.into());
    }
    let variable = if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_STATE_HOME" };
    let state = env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    Some(state.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("leval/history"))
}
