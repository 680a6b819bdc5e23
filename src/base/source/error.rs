//! Why some bytes could not become a source.

use std::path::PathBuf;
use std::{fmt, io};

use super::SAVE_AS_UTF8;

/// Displays as one line that says what is wrong and what to do.
#[derive(Debug)]
pub struct SourceError {
    pub(super) path: Option<PathBuf>,
    pub(super) problem: Problem,
}

#[derive(Debug)]
pub(super) enum Problem {
    Unreadable(io::Error),
    NotText {
        what: &'static str,
        advice: &'static str,
    },
    /// Or text in UTF-32, or in UTF-16 without its mark.
    Binary,
    TooLarge,
}

impl From<Problem> for SourceError {
    fn from(problem: Problem) -> Self {
        SourceError { path: None, problem }
    }
}

impl SourceError {
    /// The message for a file that a program wanted to read as data.
    pub fn about_data(&self) -> String {
        match (&self.path, &self.problem) {
            (Some(path), Problem::NotText { what: what @ "a directory", .. }) => {
                format!("{} is {what}, not a text file", path.display())
            }
            (Some(path), Problem::NotText { what, .. }) => {
                format!(
                    "{} is {what}, not text; open-binary-input-file reads its bytes",
                    path.display()
                )
            }
            (Some(_), Problem::Binary) => format!("{self}; open-binary-input-file reads its bytes"),
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for SourceError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let name = match &self.path {
            Some(path) => path.to_string_lossy(),
            None => "The input".into(),
        };
        match &self.problem {
            Problem::Unreadable(error) if error.kind() == io::ErrorKind::NotFound => {
                write!(
                    f,
                    "Cannot read {name}: no such file; check the name and the current directory"
                )
            }
            Problem::Unreadable(error) => write!(f, "Cannot read {name}: {error}"),
            Problem::NotText { what, advice } => {
                write!(f, "{name} is {what}, not Scheme text; {advice}")
            }
            Problem::Binary => {
                write!(f, "{name} is a binary file; if it should be text, {SAVE_AS_UTF8}")
            }
            Problem::TooLarge => {
                write!(f, "{name} is too large: a program's text is limited to 2 GB in all")
            }
        }
    }
}

impl std::error::Error for SourceError {}
