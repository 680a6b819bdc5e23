//! The cost of starting: `leval -e 1` against an empty program.

use std::fs;

use anyhow::Result;

use crate::measure::{Answer, Bench, Entrant};
use crate::peers::Peer;
use crate::workloads::{self, Row};

/// One pause of the machine can double so short a run, so it is made this many times a round.
const RUNS_PER_ROUND: u16 = 9;

pub fn compare(bench: &mut Bench, peers: &[Peer]) -> Result<Row> {
    let empty = bench.scratch("empty.scm");
    fs::write(&empty, "")?;
    let leval = Entrant::leval(&[&"-e", &"1"], &Answer::Output("1\n".to_owned()));
    let nothing = Answer::Output(String::new());
    let rounds = bench.rounds;
    bench.rounds = rounds.saturating_mul(RUNS_PER_ROUND);
    let row = Row::measure(bench, "start-up", (leval, None), peers, (&empty, &nothing))?;
    let title = format!("Start-up, in {} runs", bench.rounds);
    bench.rounds = rounds;
    workloads::print(&title, peers, std::slice::from_ref(&row));
    Ok(row)
}
