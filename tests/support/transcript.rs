//! Transcripts: inputs for the REPL, each above the reply that it must get.
//! `tests/cases/README.md` gives the format.

use super::process::Outcome;
use super::replies::{Reply, replies};

/// What a transcript types and expects in one of its runs.
pub struct Transcript {
    exchanges: Vec<Exchange>,
}

struct Exchange {
    line: usize,
    input: String,
    expected: Expected,
}

enum Expected {
    NoError,
    /// What the input printed and then its value, with white space collapsed.
    Reply(String),
    /// An error that contains this text, in any letter case.
    Error(String),
}

impl Transcript {
    /// Reads `text` for `run`, which is one of the case's `runs`.
    pub fn parse(text: &str, run: &str, runs: &[String]) -> Result<Self, String> {
        let mut exchanges: Vec<Exchange> = Vec::new();
        for (line, content) in (1..).zip(text.lines()) {
            let orphan = || format!("line {line} belongs to no input");
            if let Some(reply) = content.strip_prefix(";=>") {
                let exchange = exchanges.last_mut().ok_or_else(orphan)?;
                let (only_in, reply) = split_runs(reply.trim());
                if let Some(name) = only_in.iter().find(|name| !runs.iter().any(|r| r == *name)) {
                    return Err(format!("line {line}: `{name}` is not in `;; runs:`"));
                }
                if only_in.is_empty() || only_in.contains(&run) {
                    exchange.expected = Expected::parse(reply);
                }
            } else if content.starts_with(';') || content.trim().is_empty() {
                continue;
            } else if content.starts_with([' ', '\t']) {
                exchanges.last_mut().ok_or_else(orphan)?.input += &format!("{content}\n");
            } else {
                exchanges.push(Exchange {
                    line,
                    input: format!("{content}\n"),
                    expected: Expected::NoError,
                });
            }
        }
        let checks_nothing = |exchange: &Exchange| matches!(exchange.expected, Expected::NoError);
        if exchanges.iter().all(checks_nothing) {
            return Err("this run checks nothing: it has no `;=>` line and no .out file".into());
        }
        Ok(Self { exchanges })
    }

    /// The text to type into the REPL.
    pub fn input(&self) -> String {
        self.exchanges.iter().map(|e| e.input.as_str()).collect()
    }

    /// Compares a REPL session with the transcript, and describes every difference.
    pub fn check(&self, outcome: &Outcome) -> Result<(), String> {
        let mut replies = replies(&outcome.stdout).into_iter();
        let mut problems = Vec::new();
        for exchange in &self.exchanges {
            match replies.next() {
                Some(reply) if exchange.expected.accepts(&reply) => {}
                Some(reply) => problems.push(exchange.complain(&describe(&reply))),
                None => {
                    problems.push(exchange.complain(&format!("no reply; {}", outcome.summary())));
                    break;
                }
            }
        }
        let fails = |exchange: &Exchange| matches!(exchange.expected, Expected::Error(_));
        let status = i32::from(self.exchanges.iter().any(fails));
        if problems.is_empty() && outcome.status() != Some(status) {
            problems.push(format!("want status {status}, got {}", outcome.summary()));
        }
        if problems.is_empty() { Ok(()) } else { Err(problems.join("\n")) }
    }
}

impl Exchange {
    fn complain(&self, got: &str) -> String {
        let want = match &self.expected {
            Expected::NoError => "no error".to_owned(),
            Expected::Reply(text) => text.clone(),
            Expected::Error(text) => format!("error: {text}"),
        };
        let input = self.input.lines().next().unwrap_or_default();
        let line = self.line;
        format!("line {line}: {input:.100}\n    want {want}\n    got  {got:.2000}")
    }
}

impl Expected {
    fn parse(reply: &str) -> Self {
        match reply.strip_prefix("error:") {
            Some(text) => Self::Error(text.trim().to_lowercase()),
            None => Self::Reply(collapse(reply)),
        }
    }

    fn accepts(&self, reply: &Reply) -> bool {
        match (self, &reply.error) {
            (Self::NoError, None) => true,
            (Self::Reply(expected), None) => text(reply) == *expected,
            (Self::Error(text), Some(error)) => error.to_lowercase().contains(text),
            _ => false,
        }
    }
}

/// Splits `[strict by-name] 7` into the runs that it names, if any, and the reply.
fn split_runs(reply: &str) -> (Vec<&str>, &str) {
    let in_a_name = |c: char| c.is_ascii_lowercase() || "+- ".contains(c);
    match reply.strip_prefix('[').and_then(|r| r.split_once("] ")) {
        Some((runs, rest)) if runs.chars().all(in_a_name) => {
            (runs.split_whitespace().collect(), rest)
        }
        _ => (Vec::new(), reply),
    }
}

/// What an input printed and then its value.
fn text(reply: &Reply) -> String {
    collapse(&[&reply.printed, reply.value.as_deref().unwrap_or_default()].concat())
}

fn describe(reply: &Reply) -> String {
    match &reply.error {
        Some(error) => collapse(&format!("{} error: {error}", text(reply))),
        None => text(reply),
    }
}

fn collapse(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
