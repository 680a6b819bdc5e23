//! Random programs as a strategy for proptest, and how to shrink one.

use std::fmt;
use std::ops::RangeInclusive;

use fastrand::Rng;
use proptest::prelude::*;
use proptest::strategy::{NewTree, ValueTree};
use proptest::test_runner::TestRunner;

use crate::grammar::{Features, Phrase};

/// How many phrases follow the prelude, and how deep each may nest.
#[derive(Debug)]
pub struct Size {
    count: RangeInclusive<usize>,
    depth: RangeInclusive<u32>,
}

pub const PHRASES: Size = Size { count: 2..=10, depth: 2..=5 };
/// A story is several inputs already.
pub const STORIES: Size = Size { count: 1..=3, depth: 1..=3 };

/// The names that are in scope wherever the grammar does not say otherwise.
const DEFINED: &str = "f g late leak";

/// Programs of the grammar. Features are given as names between spaces.
#[derive(Debug)]
pub struct Programs {
    /// The sort of what follows the prelude.
    pub sort: &'static str,
    pub size: Size,
    pub always: &'static str,
    /// A shortcut may be off in any program that so much as mentions a feature, so each of these
    /// is missing from most.
    pub sometimes: &'static str,
}

#[derive(Clone)]
pub struct Program {
    pub prelude: Phrase,
    pub phrases: Vec<Phrase>,
}

impl Strategy for Programs {
    type Tree = Shrinker;
    type Value = Program;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let rng = &mut Rng::with_seed(any::<u64>().new_tree(runner)?.current());
        let mut features: Features = DEFINED.split(' ').chain(self.always.split(' ')).collect();
        features.extend(self.sometimes.split(' ').filter(|_| rng.u8(..3) == 0));
        let count = rng.usize(self.size.count.clone());
        let mut phrase =
            |sort| Phrase::random(sort, &features, rng.u32(self.size.depth.clone()), rng);
        let prelude = phrase("Prelude");
        let program = Program { prelude, phrases: (0..count).map(|_| phrase(self.sort)).collect() };
        Ok(Shrinker { failing: program.clone(), trial: program, tried: 0, shrank: false })
    }
}

impl Program {
    /// Its top-level forms. Each is in parentheses, and the grammar has none in a string.
    pub fn forms(&self) -> Vec<String> {
        let (text, mut depth) = (self.to_string(), 0);
        let ends_form = |c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            c == ')' && depth == 0
        };
        text.trim_end().split_inclusive(ends_form).map(|form| form.trim().into()).collect()
    }

    fn simplifications(&self) -> Vec<Self> {
        let mut simpler = Vec::new();
        let mut vary = |change: &dyn Fn(&mut Self)| {
            simpler.push(self.clone());
            simpler.last_mut().map(change);
        };
        for index in 0..self.phrases.len() {
            vary(&|program| drop(program.phrases.remove(index)));
        }
        for prelude in self.prelude.simplifications() {
            vary(&|program| program.prelude = prelude.clone());
        }
        for (index, phrase) in self.phrases.iter().enumerate() {
            for phrase in phrase.simplifications() {
                vary(&|program| program.phrases[index] = phrase.clone());
            }
        }
        simpler
    }
}

impl fmt::Display for Program {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut phrases = [&self.prelude].into_iter().chain(&self.phrases);
        phrases.try_for_each(|phrase| writeln!(formatter, "{phrase}"))
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "\n{self}")
    }
}

/// Goes round the simplifications of the smallest failing program until a round finds none to fail.
pub struct Shrinker {
    failing: Program,
    trial: Program,
    tried: usize,
    shrank: bool,
}

impl ValueTree for Shrinker {
    type Value = Program;

    fn current(&self) -> Program {
        self.trial.clone()
    }

    fn simplify(&mut self) -> bool {
        self.failing = self.trial.clone();
        self.tried = self.tried.saturating_sub(1);
        self.shrank = true;
        self.complicate()
    }

    fn complicate(&mut self) -> bool {
        let simpler = self.failing.simplifications();
        if self.tried >= simpler.len() && std::mem::take(&mut self.shrank) {
            self.tried = 0;
        }
        let next = simpler.get(self.tried);
        self.trial = next.unwrap_or(&self.failing).clone();
        self.tried += 1;
        next.is_some()
    }
}
