//! `cargo bench`: times leval as a whole process, beside whichever peers are installed, and prints
//! Markdown. `cargo bench --bench compare -- --help` lists the options.

mod evaluators;
mod machine;
mod measure;
mod options;
mod peers;
#[path = "../../tests/support/process.rs"]
mod process;
#[path = "../../tests/support/replies.rs"]
mod replies;
mod scaling;
mod startup;
mod table;
mod targets;
mod words;
mod workloads;

use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::Parser;

use measure::Bench;
use options::Options;
use peers::{Peer, Peers};
use targets::Figures;

fn main() -> ExitCode {
    let options = Options::parse();
    if !options.bench {
        // `cargo test --all-targets` comes here, with a leval that is not built for speed.
        eprintln!("The benchmark runs only under `cargo bench`.");
        return ExitCode::SUCCESS;
    }
    if let Err(error) = run(&options) {
        eprintln!("error: {error:#}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run(options: &Options) -> Result<()> {
    let mut bench = Bench::new(options.rounds, options.time_limit())?;
    let peers = if options.alone { Peers::default() } else { Peers::installed() };
    machine::describe(&bench, &peers);

    let mut figures = Figures::default();
    let chosen = options.workloads("workloads", &workloads::LAZY);
    if !chosen.is_empty() {
        let peers = peers.among(&[Peer::LazyRacket, Peer::Runghc, Peer::CompiledGhc]);
        figures.lazy = workloads::compare(&mut bench, "Workloads", "--lazy", &peers, &chosen)?;
    }
    let chosen = options.workloads("everyday", &workloads::EVERYDAY);
    if !chosen.is_empty() {
        let peers = peers.among(&[Peer::CompiledGhc]);
        figures.everyday =
            workloads::compare(&mut bench, "Everyday programs", "--lazy", &peers, &chosen)?;
    }
    if options.selects("startup") {
        let peers = peers.among(&[Peer::LazyRacket]);
        figures.startup = Some(startup::compare(&mut bench, &peers)?);
    }
    let guiles = peers.among(&[Peer::Guile, Peer::CompiledGuile]);
    let chosen = options.workloads("strict", &workloads::STRICT);
    if !chosen.is_empty() {
        figures.strict = workloads::compare(&mut bench, "Workloads", "--strict", &guiles, &chosen)?;
    }
    let chosen = options.workloads("library", &workloads::LIBRARY);
    if !chosen.is_empty() {
        figures.library =
            workloads::compare(&mut bench, "The library", "--strict", &guiles, &chosen)?;
    }
    if options.selects("words") && !options.alone && words::python_is_installed() {
        figures.words = Some(words::compare(&mut bench)?);
    }
    if options.selects("tenfold") {
        figures.tenfold = Some(scaling::pipeline(&mut bench)?);
    }
    if options.selects("evaluators") {
        evaluators::compare(&mut bench)?;
    }
    if options.selects("inputs") {
        scaling::inputs(&mut bench)?;
    }
    targets::report(&figures);

    let failures = bench.failures();
    ensure!(failures.is_empty(), "no right answer from:\n{failures}");
    Ok(())
}
