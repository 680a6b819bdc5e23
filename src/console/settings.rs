//! The flags that say how code is run. A case's `;; runs:` line is made of them too.

use std::time::Duration;

use clap::{Args, Command, FromArgMatches};
use serde::{Deserialize, Serialize};

use crate::base::memory_room;
use crate::dialect::{DIALECTS, Dialect};
use crate::inspect::Detail;
use crate::options::{Options, Strategy, When};

#[derive(Args, Clone, Default, Serialize, Deserialize)]
#[group(skip)]
pub struct Settings {
    /// Delay operands, and run each at most once (the default)
    #[arg(long, group = "strategy", help_heading = "Evaluation")]
    lazy: bool,

    /// Delay operands, and run each at every use
    #[arg(long, group = "strategy", help_heading = "Evaluation")]
    by_name: bool,

    /// Evaluate operands first, as any other Scheme does
    #[arg(long, group = "strategy", help_heading = "Evaluation")]
    strict: bool,

    /// Dialect of code with no #lang line, such as mit
    #[arg(long, value_name = "NAME", value_parser = dialect_name, help_heading = "Evaluation")]
    lang: Option<String>,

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

    /// Show the steps of the substitution model
    #[arg(long, help_heading = "Seeing laziness")]
    pub reduce: bool,

    /// Count thunks, calls and memory, and find space leaks
    #[arg(long, help_heading = "Seeing laziness")]
    pub stats: bool,

    /// Say which procedures and lines took the time
    #[arg(long, help_heading = "Seeing laziness")]
    pub profile: bool,

    /// List elements shown of a value [default: 100]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    print_limit: Option<usize>,

    /// Heap and stack, as in 500M [default: 2G at most]
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = "Limits")]
    pub max_memory: Option<usize>,

    /// Steps of a program, a REPL input or a compared form
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_steps: Option<u64>,

    /// Wall time of a program, a REPL input or a check
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Limits")]
    pub timeout: Option<Duration>,

    /// Deny files and environment variables to the program
    #[arg(long, help_heading = "Limits")]
    pub sandbox: bool,

    /// Collect garbage after every allocation, to test the collector
    #[arg(long, hide = true)]
    stress_collector: bool,

    /// When to work out waiting thunks early, to test that
    #[arg(long, hide = true)]
    early: Option<When>,

    /// When to compile to machine code, to test the compiler
    #[arg(long, hide = true)]
    native: Option<When>,

    /// Print what is compiled to machine code
    #[arg(long, hide = true)]
    show_native: bool,
}

impl Settings {
    /// These, with the flags that a run's name such as `strict+right-to-left` is made of.
    pub fn with_run(&self, name: &str) -> Option<Self> {
        let flags = name.split('+').map(|flag| (!flag.is_empty()).then(|| format!("--{flag}")));
        let parser = Self::augment_args(Command::new("run").no_binary_name(true));
        let matches = parser.try_get_matches_from(flags.collect::<Option<Vec<_>>>()?).ok()?;
        let run = Self::from_arg_matches(&matches).ok()?;
        let chooser = if run.strategy().is_some() { &run } else { self };
        Some(Self {
            lazy: chooser.lazy,
            by_name: chooser.by_name,
            strict: chooser.strict,
            lang: run.lang.clone().or(self.lang.clone()),
            strict_pairs: self.strict_pairs || run.strict_pairs,
            force_sequences: self.force_sequences || run.force_sequences,
            right_to_left: self.right_to_left || run.right_to_left,
            no_shortcuts: self.no_shortcuts || run.no_shortcuts,
            trace: self.trace || run.trace,
            trace_library: self.trace_library || run.trace_library,
            reduce: self.reduce || run.reduce,
            stats: self.stats || run.stats,
            profile: self.profile || run.profile,
            print_limit: run.print_limit.or(self.print_limit),
            max_memory: run.max_memory.or(self.max_memory),
            max_steps: run.max_steps.or(self.max_steps),
            timeout: run.timeout.or(self.timeout),
            sandbox: self.sandbox || run.sandbox,
            stress_collector: self.stress_collector || run.stress_collector,
            early: run.early.or(self.early),
            native: run.native.or(self.native),
            show_native: self.show_native || run.show_native,
        })
    }

    pub fn tracing(&self) -> Option<Detail> {
        self.trace_library.then_some(Detail::Library).or(self.trace.then_some(Detail::Program))
    }

    pub fn strategy(&self) -> Option<Strategy> {
        let flags = [
            (self.lazy, Strategy::Lazy),
            (self.by_name, Strategy::ByName),
            (self.strict, Strategy::Strict),
        ];
        flags.into_iter().find_map(|(is_given, strategy)| is_given.then_some(strategy))
    }

    /// Whether the flags leave the order of evaluation to the default.
    pub fn chooses_no_order(&self) -> bool {
        self.strategy().is_none()
            && self.lang.is_none()
            && !self.strict_pairs
            && !self.force_sequences
    }

    pub fn language(&self) -> Option<&'static Dialect> {
        Dialect::named(self.lang.as_ref()?)
    }

    /// `written` is the dialect that the program's `#lang` line names.
    pub fn options(&self, written: Option<&Dialect>) -> Options {
        let (defaults, dialect) = (Options::default(), written.or(self.language()));
        Options {
            strategy: self.strategy().or(dialect.map(|it| it.strategy)).unwrap_or_default(),
            overrides_language: self.strategy().is_some(),
            language: self.language(),
            strict_pairs: self.strict_pairs,
            force_sequences: self.force_sequences,
            right_to_left: self.right_to_left || dialect.is_some_and(|it| it.is_mit),
            shortcuts: !self.no_shortcuts,

            print_limit: self.print_limit.unwrap_or(defaults.print_limit),
            max_memory: self.max_memory.unwrap_or_else(memory_room::default_limit),
            max_steps: self.max_steps,
            timeout: self.timeout,
            sandbox: self.sandbox,
            exercise: defaults.exercise,
            stress_collector: self.stress_collector,
            early: self.early.unwrap_or_default(),
            native: self.native.unwrap_or_default(),
            shows_native: self.show_native,
        }
    }
}

fn dialect_name(text: &str) -> Result<String, String> {
    let known = DIALECTS.iter().map(|dialect| dialect.names[0]);
    let refusal = || format!("expected one of {}", known.collect::<Vec<_>>().join(", "));
    Dialect::named(text).map(|_| text.into()).ok_or_else(refusal)
}

fn seconds(text: &str) -> Result<Duration, String> {
    let number = text.trim().trim_end_matches('s').parse::<f64>().ok().filter(|it| *it > 0.0);
    let duration = number.and_then(|number| Duration::try_from_secs_f64(number).ok());
    duration.ok_or_else(|| "expected a number of seconds above zero, such as 5 or 0.5".into())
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
