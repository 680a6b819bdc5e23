//! What analysis saves: the plain metacircular evaluator against the analyzing one, both on leval.

use anyhow::Result;

use crate::measure::{Answer, Bench, Entrant};
use crate::{table, workloads};

pub fn compare(bench: &mut Bench) -> Result<()> {
    let program = workloads::file("evaluators.scm");
    let answer = Answer::from_file(&program.with_extension("out"))?;
    let kinds = ["analyzing", "plain"];
    let [analyzing, plain] =
        kinds.map(|kind| Entrant::leval(&[&"--strict", &program, &kind], &answer));
    let rows = [("evaluators", bench.compare("evaluators", analyzing, plain)?)];
    table::print_comparisons("Metacircular evaluators", kinds, &rows);
    Ok(())
}
