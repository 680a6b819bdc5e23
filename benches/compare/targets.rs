//! The project's targets for speed and memory, each judged on the figures of this run.

use crate::measure::Comparison;
use crate::peers::Peer;
use crate::table;
use crate::workloads::{self, Row};

/// What this run measured. A section that did not run leaves its field empty.
#[derive(Default)]
pub struct Figures {
    pub lazy: Vec<Row>,
    pub everyday: Vec<Row>,
    pub strict: Vec<Row>,
    pub library: Vec<Row>,
    pub startup: Option<Row>,
    pub words: Option<Comparison>,
    pub tenfold: Option<Comparison>,
}

/// The measured figure, and whether it meets the target.
type Verdict = (String, bool);
/// Gives no verdict if this run lacks a figure that the target needs.
type Judge = fn(&Figures) -> Option<Verdict>;

const TARGETS: &[(&str, Judge)] = &[
    ("12x as fast as Lazy Racket, geometric mean", |figures| {
        mean_at_least(12.0, Peer::LazyRacket, &workloads::LAZY, &figures.lazy)
    }),
    ("as fast as ghc -O2 on all lazy programs, geometric mean", Figures::all_lazy),
    ("1.25x as fast as ghc -O2 on the workloads, geometric mean", |figures| {
        mean_at_least(1.25, Peer::CompiledGhc, &workloads::LAZY, &figures.lazy)
    }),
    ("0.45 of its speed on the everyday programs, geometric mean", |figures| {
        mean_at_least(0.45, Peer::CompiledGhc, &workloads::EVERYDAY, &figures.everyday)
    }),
    ("0.2 of its speed on every everyday program", |figures| {
        slowest(0.2, Peer::CompiledGhc, &workloads::EVERYDAY, &figures.everyday)
    }),
    ("at most 3x its memory, plus 40 MB, on every everyday program", Figures::everyday_memory),
    ("2x as fast as runghc, geometric mean", |figures| {
        mean_at_least(2.0, Peer::Runghc, &workloads::LAZY, &figures.lazy)
    }),
    ("3x as fast as Lazy Racket on every workload", |figures| {
        slowest(3.0, Peer::LazyRacket, &workloads::LAZY, &figures.lazy)
    }),
    ("the REPL at 0.8 of a file's speed, geometric mean", Figures::repl_keeps_up),
    ("no more memory than Lazy Racket on any workload", Figures::leaner),
    ("pipeline in under 20 MB", Figures::pipeline_memory),
    ("starts 40x as fast as Lazy Racket", Figures::starts_quickly),
    ("`--strict` 5x as fast as Guile, geometric mean", |figures| {
        mean_at_least(5.0, Peer::Guile, &workloads::STRICT, &figures.strict)
    }),
    ("`--strict` 1.5x as fast as compiled Guile, geometric mean", |figures| {
        mean_at_least(1.5, Peer::CompiledGuile, &workloads::STRICT, &figures.strict)
    }),
    ("the library as fast as compiled Guile's, geometric mean", |figures| {
        mean_at_least(1.0, Peer::CompiledGuile, &workloads::LIBRARY, &figures.library)
    }),
    ("counts words as fast as Python", |figures| {
        let pair = figures.words?;
        Some((table::time_ratio(pair), pair.time_ratio() >= Some(1.0)))
    }),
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
    fn all_lazy(&self) -> Option<Verdict> {
        let mut pairs = all_against(Peer::CompiledGhc, &workloads::LAZY, &self.lazy)?;
        pairs.extend(all_against(Peer::CompiledGhc, &workloads::EVERYDAY, &self.everyday)?);
        let mean = workloads::mean_time_ratio(&Vec::from_iter(pairs.into_iter().map(|it| it.1)));
        Some((table::ratio(mean), mean >= Some(1.0)))
    }

    fn everyday_memory(&self) -> Option<Verdict> {
        let pairs = all_against(Peer::CompiledGhc, &workloads::EVERYDAY, &self.everyday)?;
        let fits = |pair: &Comparison| {
            let peaks = pair.base.finished().zip(pair.other.finished());
            peaks.is_some_and(|(leval, ghc)| leval.peak_mb <= 3.0 * ghc.peak_mb + 40.0)
        };
        let count = pairs.iter().filter(|(_, pair)| fits(pair)).count();
        Some((format!("{count} of {}", pairs.len()), count == pairs.len()))
    }

    fn repl_keeps_up(&self) -> Option<Verdict> {
        workloads::LAZY.iter().try_for_each(|name| named(&self.lazy, name).map(drop))?;
        let speed = workloads::mean_repl_time(&self.lazy).map(f64::recip);
        Some((table::ratio(speed), speed >= Some(0.8)))
    }

    fn leaner(&self) -> Option<Verdict> {
        let pairs = all_against(Peer::LazyRacket, &workloads::LAZY, &self.lazy)?;
        let wins = pairs.iter().filter(|(_, p)| p.memory_ratio() >= Some(1.0));
        let wins = wins.count();
        Some((format!("{wins} of {}", pairs.len()), wins == pairs.len()))
    }

    fn pipeline_memory(&self) -> Option<Verdict> {
        let leval = named(&self.lazy, "pipeline")?.leval;
        let met = leval.finished().is_some_and(|cost| cost.peak_mb < 20.0);
        Some((table::memory(leval), met))
    }

    fn starts_quickly(&self) -> Option<Verdict> {
        let pair = self.startup.as_ref()?.against(Peer::LazyRacket)?;
        Some((table::time_ratio(pair), pair.time_ratio() >= Some(40.0)))
    }
}

/// Each of `names` against `peer`. A target about them all is not judged on a part.
fn all_against(
    peer: Peer,
    names: &[&'static str],
    rows: &[Row],
) -> Option<Vec<(&'static str, Comparison)>> {
    names.iter().map(|name| Some((*name, named(rows, name)?.against(peer)?))).collect()
}

fn slowest(least: f64, peer: Peer, names: &[&'static str], rows: &[Row]) -> Option<Verdict> {
    let ratio = |pair: &Comparison| pair.time_ratio().unwrap_or(0.0);
    let pairs = all_against(peer, names, rows)?.into_iter();
    let (name, pair) = pairs.min_by(|(_, a), (_, b)| ratio(a).total_cmp(&ratio(b)))?;
    Some((format!("{name} {}", table::time_ratio(pair)), ratio(&pair) >= least))
}

fn mean_at_least(least: f64, peer: Peer, names: &[&'static str], rows: &[Row]) -> Option<Verdict> {
    all_against(peer, names, rows)?;
    let mean = workloads::mean_speedup(peer, rows);
    Some((table::ratio(mean), mean >= Some(least)))
}

fn named<'a>(rows: &'a [Row], name: &str) -> Option<&'a Row> {
    rows.iter().find(|row| row.name == name)
}

/// The ratio of an unfinished run is only a lower bound, so it proves no upper one.
fn is_at_most(most: f64, pair: Comparison, ratio: Option<f64>) -> bool {
    pair.other.finished().is_some() && ratio.is_some_and(|ratio| ratio <= most)
}
