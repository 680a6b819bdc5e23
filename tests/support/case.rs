//! A case file: its header lines, and whether one of its runs holds.
//! `tests/cases/README.md` gives the format.

use std::fs;
use std::path::{Path, PathBuf};

use super::command::{Leval, leval};
use super::process::Outcome;
use super::transcript::Transcript;

/// A script or a transcript.
pub struct Case {
    path: PathBuf,
    text: String,
    /// The ways to run it, each named for its flags: `lazy+right-to-left`.
    pub runs: Vec<String>,
    /// Whether it takes too many steps to run under a tracer or a constant collector.
    pub heavy: bool,
    peak_mb: Option<u32>,
}

impl Case {
    /// Reads the case at an absolute `path`.
    pub fn read(path: &Path) -> Result<Self, String> {
        let text = read_text(path)?;
        let header = |name: &str| text.lines().find_map(|line| line.strip_prefix(name));
        let runs = header(";; runs:").unwrap_or("lazy").split_whitespace();
        let runs: Vec<String> = runs.map(str::to_owned).collect();
        if runs.is_empty() {
            return Err("this case checks nothing: `;; runs:` names no run".into());
        }
        let peak_mb = header(";; peak-mb:").map(|figure| figure.trim().parse());
        let peak_mb = peak_mb.transpose().map_err(|e| format!("peak-mb: {e}"))?;
        Ok(Self {
            path: path.to_owned(),
            runs,
            heavy: peak_mb.is_some() || text.lines().any(|line| line == ";; heavy"),
            peak_mb,
            text,
        })
    }

    /// Performs `run`, with whatever `adjust` adds to the command, and describes what is wrong.
    pub fn check(&self, run: &str, adjust: impl FnOnce(Leval) -> Leval) -> Result<(), String> {
        let command = adjust(leval(run.split('+').map(|flag| format!("--{flag}"))));
        let expected = self.beside(&format!("{run}.out"));
        let outcome = match expected.or_else(|| self.beside("out")) {
            Some(expected) => self.check_script(command, &read_text(&expected)?)?,
            None => self.check_transcript(command, run)?,
        };
        match self.peak_mb {
            Some(cap) if outcome.peak_mb > f64::from(cap) => {
                Err(format!("peak memory {:.0} MB, over {cap}", outcome.peak_mb))
            }
            _ => Ok(()),
        }
    }

    fn check_transcript(&self, command: Leval, run: &str) -> Result<Outcome, String> {
        let transcript = Transcript::parse(&self.text, run, &self.runs)?;
        let outcome = command.stdin(transcript.input()).run();
        transcript.check(&outcome)?;
        Ok(outcome)
    }

    fn check_script(&self, mut command: Leval, expected: &str) -> Result<Outcome, String> {
        if expected.trim().is_empty() {
            return Err("this run checks nothing: its .out file is empty".into());
        }
        if let Some(input) = self.beside("in") {
            command = command.stdin(fs::read(input).map_err(|e| format!("its .in file: {e}"))?);
        }
        let outcome = command.arg(&self.path).run();
        match first_difference(expected, &outcome.stdout) {
            Some(difference) => Err(format!("{difference}\n{}", outcome.summary())),
            None if outcome.status() != Some(0) => Err(outcome.summary()),
            None => Ok(outcome),
        }
    }

    /// The file of the same name with another extension, if there is one.
    fn beside(&self, extension: &str) -> Option<PathBuf> {
        Some(self.path.with_extension(extension)).filter(|path| path.exists())
    }
}

fn read_text(path: &Path) -> Result<String, String> {
    fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))
}

fn first_difference(expected: &str, actual: &str) -> Option<String> {
    let show = |line: Option<&str>| line.map_or("the end".to_owned(), |line| format!("{line:?}"));
    let mut expected = expected.split_inclusive('\n');
    let mut actual = actual.split_inclusive('\n');
    let (line, (want, got)) = (1..)
        .map(|line| (line, (expected.next(), actual.next())))
        .take_while(|(_, lines)| *lines != (None, None))
        .find(|(_, (want, got))| want != got)?;
    let (want, got) = (show(want), show(got));
    Some(format!("output line {line}\n    want {want:.500}\n    got  {got:.500}"))
}
