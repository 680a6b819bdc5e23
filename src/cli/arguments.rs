//! The command line's flags.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Parser, ValueHint};
use clap_complete::Shell;

use crate::inspect::Detail;
use crate::options::{Options, Strategy};

pub const EXAMPLES: &str = "\
Examples:
  leval                               start the REPL, where :help tells more
  leval -e '(list-ref integers 17)'   print 18
  leval --strict -p exercises.scm     run as ordinary Scheme, printing values
  leval --trace -p try.scm            see what is delayed, and what forces it
  leval -l streams.scm                load a file, then start the REPL";

/// A lazy Scheme: the normal-order evaluator of SICP 4.2.
#[derive(Parser)]
#[command(name = "leval", version, after_help = EXAMPLES, args_override_self = true)]
#[command(override_usage = "leval [OPTIONS] [FILE [ARG]...]")]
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

    /// Delay operands, and run each at most once (the default)
    #[arg(long, group = "strategy", help_heading = "Evaluation")]
    lazy: bool,

    /// Delay operands, and run each at every use
    #[arg(long, group = "strategy", help_heading = "Evaluation")]
    by_name: bool,

    /// Evaluate operands first, as any other Scheme does
    #[arg(long, group = "strategy", help_heading = "Evaluation")]
    strict: bool,

    /// Make cons, car, cdr and list primitives (SICP 4.2.2)
    #[arg(long, help_heading = "Evaluation")]
    strict_pairs: bool,

    /// Force every expression of a sequence (exercise 4.30)
    #[arg(long, help_heading = "Evaluation")]
    force_sequences: bool,

    /// Evaluate operands from right to left (exercise 4.1)
    #[arg(long, help_heading = "Evaluation")]
    right_to_left: bool,

    /// Make every thunk that the book would
    #[arg(long, help_heading = "Evaluation")]
    no_shortcuts: bool,

    /// Log each thunk as it is delayed, forced and reused
    #[arg(long, help_heading = "Seeing laziness")]
    trace: bool,

    /// Trace the library's code too
    #[arg(long, help_heading = "Seeing laziness")]
    trace_library: bool,

    /// Count thunks, calls and memory, and find space leaks
    #[arg(long, help_heading = "Seeing laziness")]
    pub stats: bool,

    /// Write a page on which to step through the run
    #[arg(long, value_name = "FILE", help_heading = "Seeing laziness")]
    pub html: Option<PathBuf>,

    /// Tabulate the results under each of the three strategies
    #[arg(long, help_heading = "Seeing laziness")]
    #[arg(conflicts_with_all = ["strategy", "trace", "trace_library", "stats", "html"])]
    pub compare: bool,

    /// List elements shown of a value
    #[arg(long, value_name = "N", default_value_t = Options::default().print_limit, help_heading = "Limits")]
    print_limit: usize,

    /// Heap and stack together, as in 500M
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = size, help_heading = "Limits")]
    max_memory: usize,

    /// Steps of a program, a REPL input or a compared form
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_steps: Option<u64>,

    /// Deny files and environment variables to the program
    #[arg(long, help_heading = "Limits")]
    sandbox: bool,

    /// Print completions for a shell: bash, zsh, fish, ...
    #[arg(long, value_name = "SHELL", exclusive = true, help_heading = "Installing")]
    #[arg(hide_possible_values = true)]
    pub completions: Option<Shell>,

    /// Print the man page
    #[arg(long, exclusive = true, help_heading = "Installing")]
    pub man: bool,

    /// Collect garbage after every allocation, to test the collector
    #[arg(long, hide = true)]
    stress_collector: bool,
}

impl Arguments {
    pub fn tracing(&self) -> Option<Detail> {
        self.trace_library.then_some(Detail::Library).or(self.trace.then_some(Detail::Program))
    }

    /// `fallback` is the strategy to use if no flag names one.
    pub fn options(&self, fallback: Strategy) -> Options {
        let flags = [
            (self.lazy, Strategy::Lazy),
            (self.by_name, Strategy::ByName),
            (self.strict, Strategy::Strict),
        ];
        Options {
            strategy: flags.iter().find(|(given, _)| *given).map_or(fallback, |flag| flag.1),
            overrides_language: self.compare || flags.iter().any(|(given, _)| *given),
            strict_pairs: self.strict_pairs,
            force_sequences: self.force_sequences,
            right_to_left: self.right_to_left,
            shortcuts: !self.no_shortcuts,
            print_limit: self.print_limit,
            max_memory: self.max_memory,
            max_steps: self.max_steps,
            sandbox: self.sandbox,
            stress_collector: self.stress_collector,
        }
    }
}

/// A number of bytes, with an optional binary unit: `64M`, `1.5g`, `512MiB`.
fn size(text: &str) -> Result<usize, String> {
    let lower = text.trim().to_ascii_lowercase();
    let (number, unit) = lower.split_at(lower.find(char::is_alphabetic).unwrap_or(lower.len()));
    let prefix = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(unit);
    let power = ["", "k", "m", "g", "t"].iter().position(|known| *known == prefix);
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) => match (number * 1024f64.powi(power as i32)) as usize {
            bytes if bytes < 1 << 20 => Err("the least that leval can run in is 1M".into()),
            bytes => Ok(bytes),
        },
        _ => Err("expected a size such as 500M or 2G".into()),
    }
}
