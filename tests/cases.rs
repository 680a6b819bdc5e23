//! Runs everything under `tests/cases` and `examples`, as one named test per file, run and variant.

mod support;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use libtest_mimic::{Arguments, Trial};
use support::case::{Case, Delivery};
use support::command::Leval;
use walkdir::WalkDir;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A way to run every case that must change nothing in what the case prints.
struct Variant {
    /// Ends the name of the test.
    suffix: &'static str,
    adjust: fn(Leval) -> Leval,
    runs_heavy_cases: bool,
}

const VARIANTS: &[Variant] = &[
    Variant { suffix: "", adjust: |leval| leval, runs_heavy_cases: true },
    Variant {
        suffix: "::no-shortcuts",
        adjust: |leval| leval.arg("--no-shortcuts"),
        runs_heavy_cases: true,
    },
    Variant { suffix: "::trace", adjust: |leval| leval.arg("--trace"), runs_heavy_cases: false },
    Variant {
        suffix: "::stress",
        adjust: |leval| leval.arg("--stress-collector"),
        runs_heavy_cases: false,
    },
];

/// What runs in flat memory as a file must do so in these ways too.
const SPACE_DELIVERIES: [(&str, Delivery); 2] =
    [("::repl", Delivery::Piped), ("::loaded", Delivery::Loaded)];

fn main() -> ExitCode {
    let mut trials = Vec::new();
    for (folder, depth) in [("tests/cases", usize::MAX), ("examples", 1)] {
        match scheme_files(folder, depth) {
            Ok(files) if files.is_empty() => trials.push(failing(folder, "no cases".into())),
            Ok(files) => trials.extend(files.iter().flat_map(|file| trials_of(file))),
            Err(error) => trials.push(failing(folder, error.to_string())),
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn scheme_files(folder: &str, depth: usize) -> walkdir::Result<Vec<PathBuf>> {
    let walk = WalkDir::new(Path::new(ROOT).join(folder)).max_depth(depth);
    let mut files = Vec::new();
    let is_wanted = |entry: &walkdir::DirEntry| entry.file_name() != "parts";
    for entry in walk.sort_by_file_name().into_iter().filter_entry(is_wanted) {
        let path = entry?.into_path();
        if path.extension().is_some_and(|extension| extension == "scm") {
            files.push(path);
        }
    }
    Ok(files)
}

/// The tests of one file, with names such as `core/scope::strict::no-shortcuts`.
fn trials_of(file: &Path) -> Vec<Trial> {
    let name = file.strip_prefix(ROOT).unwrap_or(file);
    let name = name.strip_prefix("tests/cases").unwrap_or(name);
    let is_about_space = name.starts_with("space");
    let name = name.with_extension("").display().to_string();
    let case = match Case::read(file) {
        Ok(case) => Arc::new(case),
        Err(problem) => return vec![failing(&name, problem)],
    };
    let mut trials = Vec::new();
    for run in &case.runs {
        for variant in VARIANTS {
            if variant.runs_heavy_cases || !case.heavy {
                let name = format!("{name}::{run}{}", variant.suffix);
                let (case, run) = (Arc::clone(&case), run.clone());
                let check = move || Ok(case.check(&run, variant.adjust)?);
                trials.push(Trial::test(name, check));
            }
        }
        if is_about_space && case.is_capped_script(run) {
            for (suffix, delivery) in SPACE_DELIVERIES {
                let name = format!("{name}::{run}{suffix}");
                let (case, run) = (Arc::clone(&case), run.clone());
                let check = move || Ok(case.check_as(delivery, &run, |leval| leval)?);
                trials.push(Trial::test(name, check));
            }
        }
    }
    trials
}

/// Reports what could not be read as a failed test, so that the other cases still run.
fn failing(name: &str, problem: String) -> Trial {
    Trial::test(name, move || Err(problem.into()))
}
