//! Properties that must hold of random data and programs. `docs/testing.md` says how to try more.

#[path = "../support/mod.rs"]
mod support;

mod behaviour;
mod everywhere;
mod flat;
mod grammar;
mod interruption;
mod launch;
mod metacircular;
mod programs;
mod round_trip;
mod shortcuts;
mod strategies;
mod toolkit;
mod ways;

use std::env;

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestRunner};

/// Tries `property` on the same `cases` values every time, unless the environment asks for others.
fn check<S: Strategy>(cases: u32, values: S, property: impl Fn(S::Value) -> TestCaseResult) {
    let mut config = Config { failure_persistence: None, ..Config::default() };
    if env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if env::var_os("PROPTEST_RNG_SEED").is_none() {
        config.rng_seed = RngSeed::Fixed(0);
    }
    // A property that sets most of its cases aside has stopped testing anything.
    config.max_global_rejects = config.cases.max(20);
    config.max_shrink_iters = 2_000;
    config.max_shrink_time = 60_000;
    if let Err(failure) = TestRunner::new(config).run(&values, property) {
        panic!("{failure}");
    }
}
