//! What passes between `--test` and its workers, as JSON. A worker is never told what is expected.

use std::path::PathBuf;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::console::Settings;

/// One run of one case. Its *steps* are the forms that it loads, and then its inputs or its script.
#[derive(Serialize, Deserialize)]
pub struct Job {
    pub settings: Settings,
    pub loads: Vec<File>,
    /// Loaded last.
    pub submission: Option<Submitted>,
    /// What the case's `;@ file`, `;@ tests` and `;@ forbid` lines say.
    pub named_file: Option<String>,
    pub tested: Vec<String>,
    pub forbidden: Vec<String>,
    pub case: File,
    pub work: Work,
    /// Where `--test` was called.
    pub home: OsPath,
    /// The bytes that one step may print.
    pub output_limit: usize,
    pub reports_peak: bool,
    /// The numbers of the steps that held up an earlier worker.
    pub skipped: Vec<usize>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Submitted {
    pub file: File,
    /// The files and folders that it may read.
    pub own: Vec<OsPath>,
}

/// Unlike a `PathBuf`, this can be written as JSON whatever its encoding.
pub type OsPath = std::ffi::OsString;

#[derive(Clone, Serialize, Deserialize)]
pub struct File {
    /// As the user wrote it.
    pub name: String,
    /// Absolute.
    pub path: OsPath,
}

impl File {
    pub fn new(name: String, path: PathBuf) -> Self {
        Self { name, path: std::path::absolute(&path).unwrap_or(path).into() }
    }

    pub fn at(path: PathBuf) -> Self {
        Self::new(path.display().to_string(), path)
    }
}

#[derive(Serialize, Deserialize)]
pub enum Work {
    Script {
        input: Option<OsPath>,
    },
    Inputs(Vec<Input>),
    /// The file as a program, and then its `test` submodule.
    Module,
}

/// Runs the `test` submodule, if there is one.
pub const RUN_TEST_SUBMODULE: &str = "(#%main test)";

#[derive(Serialize, Deserialize)]
pub struct Input {
    pub first_line: usize,
    pub text: String,
    /// How many elements of its value to print, if that is more than the print limit.
    pub elements: usize,
    pub ignores_output: bool,
}

#[derive(Serialize, Deserialize)]
pub enum Event {
    /// The code under test cannot be loaded at all.
    Refused(String),
    /// The built-in names that the checks mention, and that the submission has redefined.
    Redefined(Vec<String>),
    Began(usize, Step),
    /// A rackunit check of the step that has begun.
    Judged(Verdict),
    Ended(Reply),
    /// The most bytes that the worker has had resident.
    Peak(u64),
    /// What is left needs a fresh process.
    Retired,
    Finished,
}

#[derive(Serialize, Deserialize)]
pub enum Step {
    /// A form at this place.
    Load(String),
    /// The input with this index, or the script.
    Check(usize),
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Reply {
    /// What was printed, and then the value.
    pub text: String,
    pub error: Option<Failure>,
    /// Measured by the supervisor.
    #[serde(skip)]
    pub time: Duration,
}

/// How a rackunit check, or a whole `test-case`, came out.
#[derive(Clone, Serialize, Deserialize)]
pub struct Verdict {
    pub name: String,
    pub file: String,
    pub line: usize,
    /// Only if it failed.
    pub report: Option<String>,
    /// Since the verdict before it.
    pub time: Duration,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Failure {
    pub kind: FailureKind,
    pub message: String,
    /// The message and any advice, but nothing of the program's text.
    pub wording: String,
    pub report: String,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum FailureKind {
    Error,
    /// An unbound variable, which most often means that the code under test is not there.
    MissingName,
    /// The student's code has used what `;@ forbid` names.
    Forbidden,
    OutOfTime,
    OtherLimit,
    Exit(u8),
    /// The step did not run, or its process ended in the middle of it.
    Lost,
}

impl Failure {
    pub fn new(kind: FailureKind, message: String) -> Self {
        Self { kind, wording: message.clone(), report: String::new(), message }
    }
}

impl From<Failure> for Reply {
    fn from(failure: Failure) -> Self {
        Self { error: Some(failure), ..Self::default() }
    }
}
