//! Runs workloads on leval and on peers side by side, and tabulates time and memory.

use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::measure::{Answer, Bench, Comparison, Entrant, LEVAL, Measurement};
use crate::peers::Peer;
use crate::table;

pub const NAMES: [&str; 9] =
    ["integers", "sieve", "hamming", "ode", "fib", "queens", "pipeline", "mergesort", "church"];

/// The measurements of one program.
pub struct Row {
    pub name: &'static str,
    pub leval: Measurement,
    peers: Vec<(Peer, Measurement)>,
}

impl Row {
    /// Races `leval` against each of `peers` on `program`.
    pub fn measure(
        bench: &mut Bench,
        name: &'static str,
        leval: Entrant,
        peers: &[Peer],
        (program, answer): (&Path, &Answer),
    ) -> Result<Self> {
        let mut entrants = vec![leval];
        for peer in peers {
            entrants.push(peer.entrant(bench, program, answer)?);
        }
        let mut results = bench.race(name, entrants)?;
        Ok(Self {
            name,
            leval: results.remove(0),
            peers: peers.iter().copied().zip(results).collect(),
        })
    }

    /// Ratios above 1 are in leval's favour.
    pub fn against(&self, peer: Peer) -> Option<Comparison> {
        let &(_, other) = self.peers.iter().find(|(ran, _)| *ran == peer)?;
        let base = self.leval;
        Some(Comparison { base, other })
    }
}

/// A file under `benches/`.
pub fn file(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "benches", name].iter().collect()
}

/// A workload's Scheme program, and what it must print.
pub fn program(name: &str) -> Result<(PathBuf, Answer)> {
    let program = file(&format!("workloads/{name}.scm"));
    let answer = Answer::from_file(&program.with_extension("out"))?;
    Ok((program, answer))
}

/// Measures the named workloads under one of leval's strategies, and prints their tables.
pub fn compare(
    bench: &mut Bench,
    strategy: &str,
    peers: &[Peer],
    names: &[&'static str],
) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for name in names {
        let (program, answer) = program(name)?;
        let leval = Entrant::leval(&[&strategy, &program], &answer);
        rows.push(Row::measure(bench, name, leval, peers, (&program, &answer))?);
    }
    print(&format!("Workloads under `{strategy}`"), peers, &rows);
    Ok(rows)
}

/// Prints a table of time and one of memory. Each ratio is the peer's figure over leval's.
pub fn print(title: &str, peers: &[Peer], rows: &[Row]) {
    let mut times = cells(peers, rows, table::time, table::time_ratio);
    if rows.len() > 1 && !peers.is_empty() {
        let mut means = vec!["geometric mean".to_owned(), String::new()];
        for &peer in peers {
            let counted = finished_by(peer, rows).len();
            let mean = table::ratio(mean_speedup(peer, rows));
            means.extend([format!("({counted} finished)"), mean]);
        }
        times.push(means);
    }
    table::print(&format!("{title}: time"), &times);
    let peaks = cells(peers, rows, table::memory, table::memory_ratio);
    table::print(&format!("{title}: peak memory"), &peaks);
}

fn cells(
    peers: &[Peer],
    rows: &[Row],
    figure: fn(Measurement) -> String,
    ratio: fn(Comparison) -> String,
) -> Vec<Vec<String>> {
    let mut heading = vec!["program".to_owned(), LEVAL.to_owned()];
    for peer in peers {
        heading.extend([peer.name().to_owned(), format!("/ {LEVAL}")]);
    }
    let mut table = vec![heading];
    for row in rows {
        let mut cells = vec![row.name.to_owned(), figure(row.leval)];
        for pair in peers.iter().filter_map(|&peer| row.against(peer)) {
            cells.extend([figure(pair.other), ratio(pair)]);
        }
        table.push(cells);
    }
    table
}

/// How many times as fast as `peer` leval is: the geometric mean over what the peer finished.
/// There is none if leval itself did not finish one of those.
pub fn mean_speedup(peer: Peer, rows: &[Row]) -> Option<f64> {
    let pairs = finished_by(peer, rows);
    let logs = pairs.iter().map(|pair| Some(pair.time_ratio()?.ln()));
    let total = logs.sum::<Option<f64>>()?;
    (!pairs.is_empty()).then(|| (total / pairs.len() as f64).exp())
}

fn finished_by(peer: Peer, rows: &[Row]) -> Vec<Comparison> {
    let pairs = rows.iter().filter_map(|row| row.against(peer));
    pairs.filter(|p| p.other.finished().is_some()).collect()
}
