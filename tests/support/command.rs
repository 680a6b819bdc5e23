//! Runs the `leval` command as a user would.
//!
//! ```ignore
//! let outcome = leval(["--strict", "-"]).stdin("(display 42)").run();
//! assert_eq!(outcome.status(), Some(0), "{}", outcome.summary());
//! assert_eq!(outcome.stdout, "42");
//! ```

use std::ffi::OsStr;
use std::fs::File;
use std::io::{Seek, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use super::process::{self, Outcome};

/// A guard against hangs, far above what any test needs: speed is the benchmark's business.
const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(180);

/// A call of `leval` that has not run yet.
#[must_use = "nothing happens until `run`"]
pub struct Leval {
    command: Command,
    time_limit: Duration,
}

/// Prepares a call with these arguments and an empty standard input.
pub fn leval(args: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Leval {
    let mut command = Command::new(env!("CARGO_BIN_EXE_leval"));
    command.args(args).stdin(Stdio::null());
    Leval { command, time_limit: DEFAULT_TIME_LIMIT }
}

/// The long flags that `leval --help` lists.
pub fn flags_in_help() -> Vec<String> {
    let help = leval(["--help"]).run().stdout;
    let rows = help.lines().filter(|line| line.trim_start().starts_with('-'));
    let flags = rows.filter_map(|row| row.split(' ').find(|word| word.starts_with("--")));
    let flags: Vec<_> = flags.map(String::from).collect();
    assert!(flags.contains(&"--help".into()), "no flags found in: {help}");
    flags
}

impl Leval {
    /// Adds an argument after the others.
    pub fn arg(mut self, arg: impl AsRef<OsStr>) -> Self {
        self.command.arg(arg);
        self
    }

    pub fn env(mut self, name: &str, value: impl AsRef<OsStr>) -> Self {
        self.command.env(name, value);
        self
    }

    pub fn stdin(mut self, input: impl AsRef<[u8]>) -> Self {
        let mut file: File = tempfile::tempfile().expect("a temporary file");
        file.write_all(input.as_ref()).expect("room for the input");
        file.rewind().expect("a seekable file");
        self.command.stdin(file);
        self
    }

    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = limit;
        self
    }

    /// Runs in a fresh, empty working folder, which is removed afterwards.
    pub fn run(self) -> Outcome {
        self.run_in(tempfile::tempdir().expect("a temporary folder").path())
    }

    /// Runs in `folder`, for a test that prepares files or reads those that the program wrote.
    pub fn run_in(mut self, folder: &Path) -> Outcome {
        process::run(self.command.current_dir(folder), self.time_limit).expect("leval to start")
    }
}
