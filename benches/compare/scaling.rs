//! Whether cost grows in step with size: the same job at 1x and at 10x.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};

use anyhow::{Result, ensure};

use crate::measure::{Answer, Bench, Comparison, Entrant, read};
use crate::{table, workloads};

const SIZES: [&str; 2] = ["1x", "10x"];

/// `pipeline` on ten times as many elements.
pub fn pipeline(bench: &mut Bench) -> Result<Comparison> {
    // It looks for the first square above this, so a hundredfold limit is tenfold work.
    const LIMIT: u64 = 3_000_000_u64.pow(2);
    const TENFOLD_ANSWER: u64 = 30_000_001_u64.pow(2);

    let (program, answer) = workloads::program("pipeline")?;
    let text = read(&program)?;
    let larger_text = text.replace(&LIMIT.to_string(), &(LIMIT * 100).to_string());
    ensure!(larger_text != text, "pipeline.scm has no limit {LIMIT}");
    let larger = bench.scratch("pipeline-10x.scm");
    fs::write(&larger, larger_text)?;

    let small = Entrant::leval(&[&program], &answer);
    let large = Entrant::leval(&[&larger], &Answer::Output(format!("{TENFOLD_ANSWER}\n")));
    let pair = bench.compare("pipeline at 1x and 10x", small, large)?;
    table::print_comparisons("Ten times the elements", SIZES, &[("pipeline", pair)]);
    Ok(pair)
}

/// A kind of large source text.
struct Input {
    name: &'static str,
    /// The size at 1x.
    size: u64,
    /// Writes the text for a size, and returns the number that it must give. Nothing is built in
    /// memory, where it would count towards the peak of every process that starts later.
    write: fn(&mut dyn Write, u64) -> io::Result<u64>,
    into_the_repl: bool,
}

const INPUTS: [Input; 4] = [
    Input { name: "50,000 definitions", size: 50_000, write: definitions, into_the_repl: false },
    Input {
        name: "a quoted list of 1,000,000",
        size: 1_000_000,
        write: quoted_list,
        into_the_repl: false,
    },
    Input {
        name: "a cond of 10,000 clauses",
        size: 10_000,
        write: long_cond,
        into_the_repl: false,
    },
    Input {
        name: "100,000 inputs pasted into the REPL",
        size: 100_000,
        write: paste,
        into_the_repl: true,
    },
];

/// Generated source texts, each at its stated size and at ten times that.
pub fn inputs(bench: &mut Bench) -> Result<()> {
    let mut rows = Vec::new();
    for input in &INPUTS {
        let small = input.entrant(bench, input.size)?;
        let large = input.entrant(bench, input.size * 10)?;
        rows.push((input.name, bench.compare(input.name, small, large)?));
    }
    table::print_comparisons("Ten times the input", SIZES, &rows);
    Ok(())
}

impl Input {
    fn entrant(&self, bench: &Bench, size: u64) -> Result<Entrant> {
        let path = bench.scratch(&format!("{}, at {size}.scm", self.name));
        let mut file = BufWriter::new(File::create(&path)?);
        let answer = (self.write)(&mut file, size)?.to_string();
        file.flush()?;
        Ok(if self.into_the_repl {
            Entrant::leval(&[], &Answer::LastValue(answer)).reading(path)
        } else {
            Entrant::leval(&[&path], &Answer::Output(answer))
        })
    }
}

fn definitions(out: &mut dyn Write, count: u64) -> io::Result<u64> {
    for n in 1..=count {
        writeln!(out, "(define (add-{n} x) (+ x {n}))")?;
    }
    writeln!(out, "(display (add-1 (add-{count} 0)))")?;
    Ok(count + 1)
}

fn quoted_list(out: &mut dyn Write, count: u64) -> io::Result<u64> {
    write!(out, "(define items '(")?;
    for n in 1..=count {
        write!(out, " {n}")?;
    }
    writeln!(out, "))\n(display (length items))")?;
    Ok(count)
}

fn long_cond(out: &mut dyn Write, count: u64) -> io::Result<u64> {
    writeln!(out, "(define (double n) (cond")?;
    for n in 1..=count {
        writeln!(out, "  ((= n {n}) {})", 2 * n)?;
    }
    writeln!(out, "))\n(display (double {count}))")?;
    Ok(2 * count)
}

fn paste(out: &mut dyn Write, count: u64) -> io::Result<u64> {
    writeln!(out, "(define total 0)")?;
    for n in 1..=count {
        writeln!(out, "(set! total\n      (+ total {n}))")?;
    }
    writeln!(out, "total")?;
    Ok(count * (count + 1) / 2)
}
