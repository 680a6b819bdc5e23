//! Runs workloads on leval and on peers side by side, and tabulates time and memory.

use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::measure::{Answer, Bench, Comparison, Entrant, LEVAL, Measurement, REPL};
use crate::peers::Peer;
use crate::table;

pub const LAZY: [&str; 9] =
    ["integers", "sieve", "hamming", "ode", "fib", "queens", "pipeline", "mergesort", "church"];
/// Lazy programs as people write them, with records, small procedures and the library.
pub const EVERYDAY: [&str; 5] = ["game", "parser", "queue", "sudoku", "tree"];
pub const STRICT: [&str; 8] =
    ["fib", "queens", "vectors", "floats", "strings", "records", "mutation", "symbols"];
/// These spend their time in built-in procedures, which Guile does not interpret.
pub const LIBRARY: [&str; 4] = ["lists", "tables", "streams", "digits"];

/// The measurements of one program.
pub struct Row {
    pub name: &'static str,
    pub leval: Measurement,
    /// The same program piped into the REPL, where that was measured.
    repl: Option<Measurement>,
    peers: Vec<(Peer, Measurement)>,
}

impl Row {
    /// Races `leval` against `repl`, if there is one, and each of `peers` on `program`.
    pub fn measure(
        bench: &mut Bench,
        name: &'static str,
        (leval, repl): (Entrant, Option<Entrant>),
        peers: &[Peer],
        (program, answer): (&Path, &Answer),
    ) -> Result<Self> {
        let has_repl = repl.is_some();
        let mut entrants: Vec<_> = [leval].into_iter().chain(repl).collect();
        for peer in peers {
            entrants.push(peer.entrant(bench, program, answer)?);
        }
        let mut results = bench.race(name, entrants)?;
        Ok(Self {
            name,
            leval: results.remove(0),
            repl: has_repl.then(|| results.remove(0)),
            peers: peers.iter().copied().zip(results).collect(),
        })
    }

    /// Ratios above 1 are in leval's favour.
    pub fn against(&self, peer: Peer) -> Option<Comparison> {
        let &(_, other) = self.peers.iter().find(|(ran, _)| *ran == peer)?;
        let base = self.leval;
        Some(Comparison { base, other })
    }

    /// Ratios above 1 are in the file's favour.
    pub fn against_repl(&self) -> Option<Comparison> {
        Some(Comparison { base: self.leval, other: self.repl? })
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

/// Measures the named workloads under one of leval's strategies, and prints their tables. The lazy
/// ones also run in the REPL.
pub fn compare(
    bench: &mut Bench,
    title: &str,
    strategy: &str,
    peers: &[Peer],
    names: &[&'static str],
) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for name in names {
        let (program, answer) = program(name)?;
        let leval = Entrant::leval(&[&strategy, &program], &answer);
        let repl = (strategy == "--lazy").then(|| Entrant::repl(&[&strategy], &program, &answer));
        rows.push(Row::measure(bench, name, (leval, repl), peers, (&program, &answer))?);
    }
    print(&format!("{title} under `{strategy}`"), peers, &rows);
    Ok(rows)
}

/// Prints a table of time and one of memory. Each ratio is the figure before it over leval's.
pub fn print(title: &str, peers: &[Peer], rows: &[Row]) {
    let mut times = cells(peers, rows, table::time, table::time_ratio);
    if rows.len() > 1 && (has_repl(rows) || !peers.is_empty()) {
        let mut means = vec!["geometric mean".to_owned(), String::new()];
        if has_repl(rows) {
            means.extend([String::new(), table::ratio(mean_repl_time(rows))]);
        }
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
    let repl = has_repl(rows).then_some(REPL);
    for name in repl.into_iter().chain(peers.iter().map(|peer| peer.name())) {
        heading.extend([name.to_owned(), format!("/ {LEVAL}")]);
    }
    let mut table = vec![heading];
    for row in rows {
        let mut cells = vec![row.name.to_owned(), figure(row.leval)];
        let against_peers = peers.iter().filter_map(|&peer| row.against(peer));
        for pair in row.against_repl().into_iter().chain(against_peers) {
            cells.extend([figure(pair.other), ratio(pair)]);
        }
        table.push(cells);
    }
    table
}

/// How many times as fast as `peer` leval is: the geometric mean over what the peer finished.
/// There is none if leval itself did not finish one of those.
pub fn mean_speedup(peer: Peer, rows: &[Row]) -> Option<f64> {
    mean_time_ratio(&finished_by(peer, rows))
}

/// The REPL's time over the file's: the geometric mean. There is none unless both finished all.
pub fn mean_repl_time(rows: &[Row]) -> Option<f64> {
    let finished = |row: &Row| row.against_repl().filter(|pair| pair.other.finished().is_some());
    mean_time_ratio(&rows.iter().map(finished).collect::<Option<Vec<_>>>()?)
}

fn has_repl(rows: &[Row]) -> bool {
    rows.iter().any(|row| row.repl.is_some())
}

pub fn mean_time_ratio(pairs: &[Comparison]) -> Option<f64> {
    let logs = pairs.iter().map(|pair| Some(pair.time_ratio()?.ln()));
    let total = logs.sum::<Option<f64>>()?;
    (!pairs.is_empty()).then(|| (total / pairs.len() as f64).exp())
}

fn finished_by(peer: Peer, rows: &[Row]) -> Vec<Comparison> {
    let pairs = rows.iter().filter_map(|row| row.against(peer));
    pairs.filter(|p| p.other.finished().is_some()).collect()
}
