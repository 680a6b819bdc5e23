//! Gives everything under `tests/cases` and `examples` to `leval --test`, as one named test per file
//! and variant.

mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use libtest_mimic::{Arguments, Failed, Trial};
use support::command::leval;
use support::folder::Folder;
use walkdir::WalkDir;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Flags that must change nothing in what a case prints.
struct Variant {
    /// Ends the name of the test.
    suffix: &'static str,
    flags: &'static [&'static str],
    runs_heavy_cases: bool,
}

const VARIANTS: &[Variant] = &[
    Variant { suffix: "", flags: &[], runs_heavy_cases: true },
    Variant { suffix: "::no-shortcuts", flags: &["--no-shortcuts"], runs_heavy_cases: true },
    Variant {
        suffix: "::tools",
        flags: &["--trace", "--reduce", "--stats"],
        runs_heavy_cases: false,
    },
    Variant { suffix: "::interpreted", flags: &["--native=never"], runs_heavy_cases: false },
    Variant { suffix: "::compiled", flags: &["--native=always"], runs_heavy_cases: true },
    Variant {
        suffix: "::compiled-stress",
        flags: &["--native=always", "--stress-collector"],
        runs_heavy_cases: false,
    },
    Variant { suffix: "::stress", flags: &["--stress-collector"], runs_heavy_cases: false },
];

fn main() -> ExitCode {
    let mut trials = Vec::new();
    for (folder, depth) in [("tests/cases", usize::MAX), ("examples", 1)] {
        let files = scheme_files(folder, depth);
        assert!(!files.is_empty(), "{folder} has no cases");
        trials.extend(files.iter().flat_map(|file| trials_of(file)));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn scheme_files(folder: &str, depth: usize) -> Vec<PathBuf> {
    let walk = WalkDir::new(Path::new(ROOT).join(folder)).max_depth(depth).sort_by_file_name();
    let entries = walk.into_iter().filter_entry(|entry| entry.file_name() != "parts");
    let paths = entries.map(|entry| entry.expect("a readable folder").into_path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "scm")).collect()
}

/// The tests of one file, with names such as `core/scope::no-shortcuts`.
fn trials_of(file: &Path) -> Vec<Trial> {
    let name = file.strip_prefix(ROOT).unwrap_or(file);
    let name = name.strip_prefix("tests/cases").unwrap_or(name);
    let is_about_space = name.starts_with("space");
    let name = name.with_extension("").display().to_string();
    let text = fs::read_to_string(file).expect("a readable case");
    let is_capped = text.contains(";; peak-mb:");
    let is_heavy = is_capped || text.lines().any(|line| line == ";; heavy");
    let mut trials = Vec::new();
    for variant in VARIANTS.iter().filter(|variant| variant.runs_heavy_cases || !is_heavy) {
        let file = file.to_owned();
        trials
            .push(Trial::test(name.clone() + variant.suffix, move || check(&file, variant.flags)));
    }
    if is_about_space && is_capped {
        let output = fs::read_to_string(file.with_extension("out")).expect("a script's output");
        for (suffix, files) in [
            ("::loaded", loading(file, &text, &output)),
            ("::repl", vec![("case.scm", typing(&text, &output))]),
        ] {
            trials.push(Trial::test(name.clone() + suffix, move || {
                let files: Vec<_> = files.iter().map(|(name, text)| (*name, &**text)).collect();
                check(&Folder::with(&files).path("case.scm"), &[])
            }));
        }
    }
    trials
}

/// A script with the same header lines, which loads `file`.
fn loading(file: &Path, text: &str, output: &str) -> Vec<(&'static str, String)> {
    let header: String = text.split_inclusive('\n').filter(|it| it.starts_with(";;")).collect();
    vec![("case.scm", format!("{header}(load {file:?})")), ("case.out", output.into())]
}

/// A transcript whose one input is a whole script.
fn typing(text: &str, output: &str) -> String {
    let indented: String = text.lines().map(|line| format!(" {line}\n")).collect();
    format!("{indented} (void)\n;=> {}", output.replace('\n', " "))
}

fn check(file: &Path, flags: &[&str]) -> Result<(), Failed> {
    // The limits only guard against hangs: speed is the benchmark's business.
    let command = leval(["--test", "--timeout", "180"].iter().chain(flags)).arg(file);
    let outcome = command.time_limit(Duration::from_secs(900)).run();
    match outcome.status() {
        Some(0) => Ok(()),
        _ => Err(format!("{}{}", outcome.stdout, outcome.summary()).into()),
    }
}
