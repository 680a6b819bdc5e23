//! The cost of starting: `leval -e 1` against an empty program.

use std::fs;

use anyhow::Result;

use crate::measure::{Answer, Bench, Entrant};
use crate::peers::Peer;
use crate::workloads::{self, Row};

pub fn compare(bench: &mut Bench, peers: &[Peer]) -> Result<Row> {
    let empty = bench.scratch("empty.scm");
    fs::write(&empty, "")?;
    let leval = Entrant::leval(&[&"-e", &"1"], &Answer::Output("1\n".to_owned()));
    let nothing = Answer::Output(String::new());
    let row = Row::measure(bench, "start-up", (leval, None), peers, (&empty, &nothing))?;
    workloads::print("Start-up", peers, std::slice::from_ref(&row));
    Ok(row)
}
