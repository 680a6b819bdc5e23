//! The choices that an interpreter is made with.

use std::time::Duration;

use crate::dialect::Dialect;
use crate::exercise::{Exercise, NO_EXERCISE};
use crate::heap::Passing;

/// When the operands of a compound procedure are evaluated.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
#[non_exhaustive]
pub enum Strategy {
    /// When first needed, and only once.
    #[default]
    Lazy,
    /// Every time that they are needed.
    ByName,
    /// Before the call, as in any other Scheme.
    Strict,
}

impl Strategy {
    pub(crate) fn passing(self) -> Passing {
        match self {
            Strategy::Lazy => Passing::Memoized,
            Strategy::ByName => Passing::ByName,
            Strategy::Strict => Passing::Strict,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Strategy::Lazy => "lazy",
            Strategy::ByName => "by-name",
            Strategy::Strict => "strict",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Options {
    pub strategy: Strategy,
    /// Whether the user has asked for that strategy, whatever a `#lang` line says.
    pub overrides_language: bool,
    /// The dialect of the code that has no `#lang` line.
    pub(crate) language: Option<&'static Dialect>,
    pub strict_pairs: bool,
    pub force_sequences: bool,
    pub right_to_left: bool,
    pub shortcuts: bool,
    /// How many list elements a top-level value shows.
    pub print_limit: usize,
    /// Bytes of heap and stack together.
    pub max_memory: usize,
    pub max_steps: Option<u64>,
    pub timeout: Option<Duration>,
    /// Whether programs are kept from files and the process's environment.
    pub sandbox: bool,
    /// What `--test` asks of the code under test, and the files that the sandbox still lets it read.
    pub(crate) exercise: &'static Exercise,
    /// Collect after every allocation, and verify the heap each time.
    pub stress_collector: bool,
    /// When waiting thunks are worked out early.
    pub early: When,
    /// When code is compiled to machine code.
    pub native: When,
    /// Whether what is compiled is printed on standard error.
    #[cfg_attr(not(native), allow(dead_code))]
    pub shows_native: bool,
}

/// When something is done that no program can tell. The two extremes are for tests.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
#[cfg_attr(feature = "tools", derive(clap::ValueEnum, serde::Serialize, serde::Deserialize))]
pub enum When {
    Never,
    #[default]
    Worthwhile,
    Always,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            strategy: Strategy::Lazy,
            overrides_language: false,
            language: None,
            strict_pairs: false,
            force_sequences: false,
            right_to_left: false,
            shortcuts: true,
            print_limit: 100,
            max_memory: 2 << 30,
            max_steps: None,
            timeout: None,
            sandbox: false,
            exercise: &NO_EXERCISE,
            stress_collector: false,
            early: When::Worthwhile,
            native: When::Worthwhile,
            shows_native: false,
        }
    }
}

impl Options {
    /// Whether `cons` is the prelude's procedure, which delays both halves.
    pub fn lazy_pairs(&self) -> bool {
        self.strategy != Strategy::Strict && !self.strict_pairs
    }
}
