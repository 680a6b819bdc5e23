//! A case file: its header lines, and whether one of its runs holds.
//! `tests/cases/README.md` gives the format.

use std::fs;
use std::path::{Path, PathBuf};

use super::command::{Leval, leval};
use super::process::Outcome;
use super::replies::{replies, without_line_ends};
use super::transcript::Transcript;

/// How a script reaches the command.
#[derive(Clone, Copy, PartialEq)]
pub enum Delivery {
    File,
    /// Through a call of `load`.
    Loaded,
    /// As the input of the REPL.
    Piped,
}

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

    /// Whether it is a script with a cap on its memory.
    pub fn is_capped_script(&self, run: &str) -> bool {
        self.peak_mb.is_some() && self.expected_output(run).is_some()
    }

    /// Performs `run`, with whatever `adjust` adds to the command, and describes what is wrong.
    pub fn check(&self, run: &str, adjust: impl FnOnce(Leval) -> Leval) -> Result<(), String> {
        self.check_as(Delivery::File, run, adjust)
    }

    /// Like [`Self::check`], with a choice of how a script reaches the command.
    pub fn check_as(
        &self,
        delivery: Delivery,
        run: &str,
        adjust: impl FnOnce(Leval) -> Leval,
    ) -> Result<(), String> {
        let command = adjust(leval(run.split('+').map(|flag| format!("--{flag}"))));
        let outcome = match self.expected_output(run) {
            Some(expected) => self.check_script(command, delivery, &read_text(&expected)?)?,
            None => self.check_transcript(command, run)?,
        };
        match self.peak_mb {
            Some(cap) if outcome.peak_mb > f64::from(cap) => {
                Err(format!("peak memory {:.0} MB, over {cap}", outcome.peak_mb))
            }
            _ => Ok(()),
        }
    }

    fn expected_output(&self, run: &str) -> Option<PathBuf> {
        self.beside(&format!("{run}.out")).or_else(|| self.beside("out"))
    }

    fn check_transcript(&self, command: Leval, run: &str) -> Result<Outcome, String> {
        let transcript = Transcript::parse(&self.text, run, &self.runs)?;
        let outcome = command.stdin(transcript.input()).run();
        transcript.check(&outcome)?;
        Ok(outcome)
    }

    fn check_script(
        &self,
        mut command: Leval,
        delivery: Delivery,
        expected: &str,
    ) -> Result<Outcome, String> {
        if expected.trim().is_empty() {
            return Err("this run checks nothing: its .out file is empty".into());
        }
        if let Some(input) = self.beside("in") {
            if delivery == Delivery::Piped {
                return Err("a script with an .in file cannot be piped into the REPL".into());
            }
            command = command.stdin(fs::read(input).map_err(|e| format!("its .in file: {e}"))?);
        }
        let outcome = match delivery {
            Delivery::File => command.arg(&self.path).run(),
            Delivery::Loaded => command.arg("-e").arg(format!("(load {:?})", self.path)).run(),
            Delivery::Piped => command.stdin(&self.text).run(),
        };
        let difference = match delivery {
            Delivery::File | Delivery::Loaded => first_difference(expected, &outcome.stdout),
            Delivery::Piped => difference_in_replies(expected, &outcome.stdout),
        };
        match difference {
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

/// Compares only what the program itself printed.
fn difference_in_replies(expected: &str, stdout: &str) -> Option<String> {
    let replies = replies(stdout);
    replies.iter().find_map(|reply| reply.error.clone()).or_else(|| {
        let printed: String = replies.iter().map(|reply| reply.printed.as_str()).collect();
        first_difference(&without_line_ends(expected), &without_line_ends(&printed))
    })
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
