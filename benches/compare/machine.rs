//! The heading of the report: the hardware, the versions and the method.

use std::env::consts::{ARCH, OS};
use std::{fs, thread};

use crate::measure::Bench;
use crate::peers::{Peer, Peers};

pub fn describe(bench: &Bench, peers: &Peers) {
    println!("# leval {}\n", env!("CARGO_PKG_VERSION"));
    println!("- Machine: {}", hardware());
    for peer in Peer::ALL {
        let version = peers.version(peer).unwrap_or("not run");
        println!("- {}: {version}", peer.name());
    }
    println!(
        "- Method: whole processes, in turn, with answers checked. Rounds: {}. A time is the \
         median, and memory is the highest resident peak. A run is stopped after {} s.",
        bench.rounds,
        bench.time_limit.as_secs()
    );
    if let Some(megabytes) = kernel_megabytes("/proc/self/status", "VmRSS") {
        println!(
            "- A smaller peak than the benchmark's own, about {megabytes:.0} MB, reads as that."
        );
    }
}

fn hardware() -> String {
    let cores = thread::available_parallelism().ok();
    let memory = kernel_megabytes("/proc/meminfo", "MemTotal");
    let facts = [
        kernel_fact("/proc/cpuinfo", "model name"),
        cores.map(|cores| format!("{cores} cores")),
        memory.map(|megabytes| format!("{:.0} GB", megabytes / 1024.0)),
        Some(format!("{OS} on {ARCH}")),
    ];
    facts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// The value of a `key: value` line in one of the files that Linux keeps about itself.
fn kernel_fact(file: &str, key: &str) -> Option<String> {
    let text = fs::read_to_string(file).ok()?;
    let mut fields = text.lines().filter_map(|line| line.split_once(':'));
    let (_, value) = fields.find(|(name, _)| name.trim() == key)?;
    Some(value.trim().to_owned())
}

fn kernel_megabytes(file: &str, key: &str) -> Option<f64> {
    let kilobytes: f64 = kernel_fact(file, key)?.strip_suffix(" kB")?.parse().ok()?;
    Some(kilobytes / 1024.0)
}
