//! The benchmark's command line.

use std::time::Duration;

use clap::builder::PossibleValuesParser;
use clap::{Parser, value_parser};

use crate::workloads;

const SECTIONS: [&str; 9] = [
    "workloads",
    "everyday",
    "startup",
    "strict",
    "library",
    "words",
    "tenfold",
    "evaluators",
    "inputs",
];

fn choices() -> impl Iterator<Item = &'static str> {
    let only_strict = workloads::STRICT.into_iter().filter(|name| !workloads::LAZY.contains(name));
    SECTIONS
        .into_iter()
        .chain(workloads::LAZY)
        .chain(workloads::EVERYDAY)
        .chain(only_strict)
        .chain(workloads::LIBRARY)
}

/// Times leval beside whichever peers are installed. A wrong answer gives a non-zero status; a
/// missed target does not.
#[derive(Parser)]
#[command(bin_name = "cargo bench --bench compare --")]
pub struct Options {
    /// The sections or single workloads to run; all of them by default
    #[arg(value_parser = PossibleValuesParser::new(choices()))]
    only: Vec<String>,
    /// How many times to run each program
    #[arg(long, default_value_t = 5, value_parser = value_parser!(u16).range(1..))]
    pub rounds: u16,
    /// Stop a run after this long, and do not repeat it
    #[arg(long, value_name = "SECONDS", default_value_t = 30)]
    #[arg(value_parser = value_parser!(u64).range(1..))]
    time_limit: u64,
    /// Run no peers
    #[arg(long)]
    pub alone: bool,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    pub bench: bool,
}

impl Options {
    pub fn selects(&self, name: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|chosen| chosen == name)
    }

    /// Those of a section's workloads that are to run.
    pub fn workloads(&self, section: &str, names: &[&'static str]) -> Vec<&'static str> {
        names.iter().copied().filter(|name| self.selects(section) || self.selects(name)).collect()
    }

    pub fn time_limit(&self) -> Duration {
        Duration::from_secs(self.time_limit)
    }
}
