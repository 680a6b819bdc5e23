//! The command line's flags.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{CommandFactory, FromArgMatches, Parser, ValueHint};
use clap_complete::Shell;

use super::testing::Format;
use crate::console::Settings;

pub const EXAMPLES: &str = "\
Examples:
  leval                               start the REPL, where :help tells more
  leval -e '(list-ref integers 17)'   print 18
  leval --strict -p exercises.scm     run as ordinary Scheme, printing values
  leval --trace -p try.scm            see what is delayed, and what forces it
  leval -l streams.scm                load a file, then start the REPL
  leval --test checks.scm -l ex1.scm  check a file against a transcript";

/// A lazy Scheme: the normal-order evaluator of SICP 4.2.
#[derive(Parser)]
#[command(name = "leval", version, after_help = EXAMPLES, args_override_self = true)]
#[command(
    override_usage = "leval [OPTIONS] [FILE [ARG]...]\n       leval --test [OPTIONS] PATH..."
)]
pub struct Arguments {
    /// A program (- is standard input) and its arguments; else the REPL
    #[arg(value_name = "FILE", trailing_var_arg = true, value_hint = ValueHint::FilePath)]
    pub program: Vec<OsString>,

    /// Evaluate EXPR and print its value. May be repeated
    #[arg(short, long = "eval", value_name = "EXPR", allow_hyphen_values = true)]
    #[arg(value_hint = ValueHint::Other)]
    pub expressions: Vec<OsString>,

    /// Load FILE first. May be repeated
    #[arg(short, long, value_name = "FILE")]
    pub load: Vec<PathBuf>,

    /// Print the value of each top-level expression
    #[arg(short, long)]
    pub print: bool,

    #[command(flatten)]
    pub settings: Settings,

    /// Write a page on which to step through the run
    #[arg(long, value_name = "FILE", help_heading = "Seeing laziness")]
    pub html: Option<PathBuf>,

    /// Tabulate the results under each of the three strategies
    #[arg(long, help_heading = "Seeing laziness")]
    #[arg(conflicts_with_all = ["strategy", "trace", "trace_library", "reduce", "stats", "profile", "html"])]
    pub compare: bool,

    /// Run the checks in the files and folders named
    #[arg(long, help_heading = "Testing")]
    #[arg(conflicts_with_all = ["expressions", "print", "html", "compare"])]
    pub test: bool,

    /// Grade each submission in a folder or a zip
    #[arg(long, value_name = "PATH", requires = "test", help_heading = "Testing")]
    #[arg(value_hint = ValueHint::AnyPath)]
    pub submissions: Option<PathBuf>,

    /// Write a file for each student into DIR
    #[arg(long, value_name = "DIR", requires = "submissions", help_heading = "Testing")]
    #[arg(value_hint = ValueHint::DirPath)]
    pub feedback: Option<PathBuf>,

    /// Report as text, tap, json, junit, csv or gradescope
    #[arg(long, requires = "test", hide_possible_values = true, help_heading = "Testing")]
    pub format: Option<Format>,

    /// Write the actual replies into the transcripts
    #[arg(long, requires = "test", help_heading = "Testing")]
    #[arg(conflicts_with_all = ["submissions", "format"])]
    pub update: bool,

    /// Print completions for a shell: bash, zsh, fish, ...
    #[arg(long, value_name = "SHELL", exclusive = true, help_heading = "Installing")]
    #[arg(hide_possible_values = true)]
    pub completions: Option<Shell>,

    /// Print the man page
    #[arg(long, exclusive = true, help_heading = "Installing")]
    pub man: bool,

    /// Serve one run of --test, on the standard streams
    #[arg(long, hide = true, exclusive = true)]
    pub test_worker: bool,
}

impl Arguments {
    pub fn of_this_process() -> Result<Self, clap::Error> {
        let mut command = Self::command();
        if Self::starts_a_test() {
            // Paths and flags may then come in any order, as no program is there to take them.
            command = command.mut_arg("program", |paths| paths.trailing_var_arg(false));
        }
        Self::from_arg_matches(&command.try_get_matches()?)
    }

    fn starts_a_test() -> bool {
        std::env::args_os().any(|word| word == "--test")
            && Self::command().ignore_errors(true).try_get_matches().is_ok_and(|matches| {
                matches.try_get_one("test").is_ok_and(|given| given == Some(&true))
            })
    }
}
