//! The project's targets for speed and memory, each judged on the figures of this run.

use crate::measure::Comparison;
use crate::peers::Peer;
use crate::table;
use crate::workloads::{self, Row};

/// What this run measured. A section that did not run leaves its field empty.
#[derive(Default)]
pub struct Figures {
    pub lazy: Vec<Row>,
    pub strict: Vec<Row>,
    pub startup: Option<Row>,
    pub tenfold: Option<Comparison>,
}

/// The measured figure, and whether it meets the target.
type Verdict = (String, bool);
/// Gives no verdict if this run lacks a figure that the target needs.
type Judge = fn(&Figures) -> Option<Verdict>;

const TARGETS: &[(&str, Judge)] = &[
    ("8x as fast as Lazy Racket, geometric mean", |figures| {
        figures.mean_at_least(8.0, Peer::LazyRacket)
    }),
    ("2x as fast as runghc, geometric mean", |figures| figures.mean_at_least(2.0, Peer::Runghc)),
    ("1.8x as fast as Lazy Racket on every workload", Figures::slowest),
    ("the REPL at 0.75 of a file's speed, geometric mean", Figures::repl_keeps_up),
    ("no more memory than Lazy Racket on 7", Figures::leaner),
    ("pipeline in under 20 MB", Figures::pipeline_memory),
    ("starts 20x as fast as Lazy Racket", Figures::starts_quickly),
    ("`--strict` as fast as Guile on fib", |figures| figures.matches_guile("fib")),
    ("`--strict` as fast as Guile on queens", |figures| figures.matches_guile("queens")),
    ("10x pipeline in at most 12x the time", |figures| {
        let pair = figures.tenfold?;
        let met = is_at_most(12.0, pair, pair.time_ratio());
        Some((table::time_ratio(pair), met))
    }),
    ("10x pipeline in at most 1.1x the memory", |figures| {
        let pair = figures.tenfold?;
        let met = is_at_most(1.1, pair, pair.memory_ratio());
        Some((table::memory_ratio(pair), met))
    }),
];

pub fn report(figures: &Figures) {
    let mut rows = vec![["target", "measured", "verdict"].map(String::from).to_vec()];
    for (target, judge) in TARGETS {
        let (figure, verdict) = match judge(figures) {
            Some((figure, true)) => (figure, "met"),
            Some((figure, false)) => (figure, "missed"),
            None => (String::new(), "not measured"),
        };
        rows.push(vec![(*target).to_owned(), figure, verdict.to_owned()]);
    }
    table::print("Targets", &rows);
}

impl Figures {
    /// Every workload against `peer`. A target about them all is not judged on a part.
    fn all_against(&self, peer: Peer) -> Option<Vec<(&'static str, Comparison)>> {
        let pair = |name| Some((name, named(&self.lazy, name)?.against(peer)?));
        workloads::NAMES.into_iter().map(pair).collect()
    }

    fn mean_at_least(&self, least: f64, peer: Peer) -> Option<Verdict> {
        self.all_against(peer)?;
        let mean = workloads::mean_speedup(peer, &self.lazy);
        Some((table::ratio(mean), mean >= Some(least)))
    }

    fn slowest(&self) -> Option<Verdict> {
        let ratio = |pair: &Comparison| pair.time_ratio().unwrap_or(0.0);
        let pairs = self.all_against(Peer::LazyRacket)?.into_iter();
        let (name, pair) = pairs.min_by(|(_, a), (_, b)| ratio(a).total_cmp(&ratio(b)))?;
        Some((format!("{name} {}", table::time_ratio(pair)), ratio(&pair) >= 1.8))
    }

    fn repl_keeps_up(&self) -> Option<Verdict> {
        workloads::NAMES.iter().try_for_each(|name| named(&self.lazy, name).map(drop))?;
        let speed = workloads::mean_repl_time(&self.lazy).map(f64::recip);
        Some((table::ratio(speed), speed >= Some(0.75)))
    }

    fn leaner(&self) -> Option<Verdict> {
        let pairs = self.all_against(Peer::LazyRacket)?;
        let wins = pairs.iter().filter(|(_, p)| p.memory_ratio() >= Some(1.0));
        let wins = wins.count();
        Some((format!("{wins} of {}", pairs.len()), wins >= 7))
    }

    fn pipeline_memory(&self) -> Option<Verdict> {
        let leval = named(&self.lazy, "pipeline")?.leval;
        let met = leval.finished().is_some_and(|cost| cost.peak_mb < 20.0);
        Some((table::memory(leval), met))
    }

    fn starts_quickly(&self) -> Option<Verdict> {
        let pair = self.startup.as_ref()?.against(Peer::LazyRacket)?;
        Some((table::time_ratio(pair), pair.time_ratio() >= Some(20.0)))
    }

    fn matches_guile(&self, workload: &str) -> Option<Verdict> {
        let pair = named(&self.strict, workload)?.against(Peer::Guile)?;
        Some((table::time_ratio(pair), pair.time_ratio() >= Some(1.0)))
    }
}

fn named<'a>(rows: &'a [Row], name: &str) -> Option<&'a Row> {
    rows.iter().find(|row| row.name == name)
}

/// The ratio of an unfinished run is only a lower bound, so it proves no upper one.
fn is_at_most(most: f64, pair: Comparison, ratio: Option<f64>) -> bool {
    pair.other.finished().is_some() && ratio.is_some_and(|ratio| ratio <= most)
}
