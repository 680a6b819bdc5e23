//! Finds the case files, and reads each with the files that lie beside it.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use same_file::is_same_file;
use walkdir::{DirEntry, WalkDir};

use super::directives::Directives;
use super::transcript::{self, Exchange, Flaw, names_in};
use crate::base::source::spelling::is_blank;
use crate::base::source::{self, BAD_BYTE, decode_all};
use crate::console::Settings;

const EXTENSIONS: [&str; 3] = ["scm", "rkt", "ss"];

pub struct Case {
    /// Its place among the cases that are run.
    pub number: usize,
    pub path: PathBuf,
    /// As it is saved.
    pub bytes: Vec<u8>,
    pub runs: Vec<Run>,
    /// Whether a `;; runs:` line names them.
    pub names_its_runs: bool,
    /// Megabytes, and the line that says so.
    pub peak: Option<(f64, usize)>,
    /// For the runs that have no file of output.
    pub exchanges: Vec<Exchange>,
    /// Whether its checks are rackunit's alone, so that it runs as under `raco test`.
    pub is_module: bool,
    pub directives: Directives,
}

pub struct Run {
    pub name: String,
    pub settings: Settings,
    /// The file of what a script must print, and its bytes.
    pub output: Option<(PathBuf, Vec<u8>)>,
}

/// What lies in the files and folders named.
#[derive(Default)]
pub struct Found {
    pub cases: Vec<PathBuf>,
    pub outputs: Vec<PathBuf>,
}

/// In a folder it passes over hidden files, `parts` and the files in `others`.
pub fn find(paths: &[PathBuf], others: &[PathBuf]) -> Result<Found> {
    let mut found = Found::default();
    let is_wanted = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        let is_other = || others.iter().any(|it| is_same_file(it, entry.path()).unwrap_or(false));
        entry.depth() == 0 || !(name.starts_with('.') || name == "parts" || is_other())
    };
    for path in paths {
        if !path.is_dir() {
            source::read_file(path)?;
            found.cases.push(path.clone());
            continue;
        }
        for entry in WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(is_wanted) {
            let file =
                entry.with_context(|| format!("Cannot read {}", path.display()))?.into_path();
            match file.extension() {
                _ if file.is_dir() => {}
                Some(extension) if extension.eq_ignore_ascii_case("out") => {
                    found.outputs.push(file)
                }
                _ if is_scheme_file(&file) => found.cases.push(file),
                _ => {}
            }
        }
    }
    if paths.is_empty() {
        bail!("--test needs a file or a folder of checks");
    }
    Ok(found)
}

pub fn is_scheme_file(path: &Path) -> bool {
    path.extension().is_some_and(|own| EXTENSIONS.iter().any(|it| own.eq_ignore_ascii_case(it)))
}

/// The line and the value of a header line such as `;; runs: lazy`.
fn header<'t>(text: &'t str, name: &str) -> Result<Option<(usize, &'t str)>, Flaw> {
    let mut found = (1..).zip(text.lines()).filter_map(|(number, line)| {
        let comment = line.trim_start_matches(is_blank).strip_prefix(';')?;
        let (key, value) = comment.trim_start_matches(';').split_once(':')?;
        key.trim_matches(is_blank).eq_ignore_ascii_case(name).then_some((number, value.trim()))
    });
    match (found.next(), found.next()) {
        (_, Some((line, _))) => Err(Flaw::new(line, format!("this is a second `;; {name}:` line"))),
        (first, None) => Ok(first),
    }
}

impl Case {
    /// `is_named` says that the command line names the file, and not only its folder.
    pub fn read(path: &Path, settings: &Settings, is_named: bool) -> Result<Self, Flaw> {
        let bytes = read(path)?;
        let text = source::decode(&bytes).map_err(|error| Flaw::new(1, error.to_string()))?;
        let named = header(&text, "runs")?;
        let mut runs = Vec::new();
        for (name, settings) in runs_in(named, settings)? {
            let files = [format!("{name}.out"), "out".into()].map(|it| path.with_extension(it));
            let file = files.into_iter().find(|file| file.exists() && file != path);
            let output = file.map(read_output).transpose()?;
            runs.push(Run { name, settings, output });
        }
        let peak = header(&text, "peak-mb")?.map(|(line, figure)| match figure.parse::<f64>() {
            Ok(megabytes) if megabytes > 0.0 => Ok((megabytes, line)),
            _ => Err(Flaw::new(line, "`;; peak-mb:` takes a number, such as 64")),
        });
        let typed = runs.iter().filter(|run| run.output.is_none());
        let typed: Vec<_> = typed.map(|run| run.name.as_str()).collect();
        let first_reply = transcript::first_reply(&text);
        let is_racket = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("rkt"));
        let is_module = first_reply.is_none()
            && typed.len() == runs.len()
            && (is_named && is_racket
                || text.contains("rackunit")
                || text.lines().any(starts_test_submodule));
        let mut exchanges = match first_reply {
            Some(line) if typed.is_empty() => {
                let message =
                    "this reply would not be checked, as an .out file makes this a script";
                return Err(Flaw::new(line, message));
            }
            None if typed.is_empty() || is_module => Vec::new(),
            _ => transcript::parse(&text, &typed)?,
        };
        let unfit: &[&str] = match (is_module, typed.is_empty()) {
            (true, _) => &["within", "ignore-output"],
            (_, true) => &["ignore-output"],
            _ => &[],
        };
        let directives = Directives::parse(&text, unfit)?;
        for exchange in &mut exchanges {
            exchange.leniency =
                directives.groups[directives.group_at(exchange.first_line)].leniency;
        }
        let (peak, names_its_runs) = (peak.transpose()?, named.is_some());
        Ok(Self {
            path: path.into(),
            bytes,
            runs,
            names_its_runs,
            peak,
            exchanges,
            is_module,
            directives,
            number: 0,
        })
    }

    /// Whether it is a transcript with a `test` submodule, which then runs after the last input.
    pub fn has_test_submodule(&self) -> bool {
        self.exchanges.iter().any(|exchange| starts_test_submodule(&exchange.input))
    }

    /// Whether it is only code, such as a file that the cases load.
    pub fn is_plain_code(&self) -> bool {
        let is_script = self.runs.iter().any(|run| run.output.is_some());
        !(self.names_its_runs || is_script || self.peak.is_some()) && self.idle_run().is_some()
    }

    /// How many checks each group has, over all the runs. A script is a check of the last group.
    /// Only a run can count rackunit's, so there each group counts as one.
    pub fn checks_in_groups(&self) -> Vec<usize> {
        let mut counts = vec![0; self.directives.groups.len()];
        let last = counts.len() - 1;
        for run in &self.runs {
            match run.output {
                Some(_) => counts[last] += 1,
                None if self.is_module => counts[last.min(1)..].fill(1),
                None => {
                    for exchange in self.exchanges.iter().filter(|it| it.has_reply_in(&run.name)) {
                        counts[self.directives.group_at(exchange.first_line)] += 1;
                    }
                }
            }
        }
        counts
    }

    /// A run or a group that would check nothing. `--update` may yet give it replies.
    pub fn idle_part(&self) -> Option<Flaw> {
        if let Some(Run { name, .. }) = self.idle_run() {
            let reason = "it has no `;=>` line, and no output in an .out file";
            return Some(Flaw::new(1, format!("the run `{name}` checks nothing: {reason}")));
        }
        let mut groups = self.directives.groups.iter().zip(self.checks_in_groups()).skip(1);
        let (group, _) = groups.find(|(_, count)| *count == 0)?;
        Some(Flaw::new(group.line, "this group checks nothing: it has no `;=>` line"))
    }

    fn idle_run(&self) -> Option<&Run> {
        self.runs.iter().find(|run| match &run.output {
            Some((_, bytes)) => decode_all(bytes).trim().is_empty(),
            None => !self.is_module && self.exchanges.iter().all(|it| !it.has_reply_in(&run.name)),
        })
    }
}

fn starts_test_submodule(code: &str) -> bool {
    let mut words = code.split_whitespace();
    words.next().is_some_and(|word| ["(module", "(module+", "(module*"].contains(&word))
        && words.next() == Some("test")
}

fn read_output(path: PathBuf) -> Result<(PathBuf, Vec<u8>), Flaw> {
    let bytes = read(&path)?;
    match decode_all(&bytes).lines().position(|line| line.contains(BAD_BYTE)) {
        Some(index) => Err(Flaw::not_utf8(1, &format!("line {} of {}", index + 1, path.display()))),
        None => Ok((path, bytes)),
    }
}

fn read(path: &Path) -> Result<Vec<u8>, Flaw> {
    if !path.is_file() {
        return Err(Flaw::new(1, format!("{} is not an ordinary file", path.display())));
    }
    fs::read(path).map_err(|error| Flaw::new(1, format!("cannot read {}: {error}", path.display())))
}

fn runs_in(
    header: Option<(usize, &str)>,
    base: &Settings,
) -> Result<Vec<(String, Settings)>, Flaw> {
    let Some((line, list)) = header else {
        return Ok(vec![(base.strategy().unwrap_or_default().name().into(), base.clone())]);
    };
    let run = |name: String| match base.with_run(&name) {
        Some(settings) => Ok((name, settings)),
        None => {
            let message =
                format!("`{name}` is no run; write flags joined by +, as in lazy+sandbox");
            Err(Flaw::new(line, message))
        }
    };
    match names_in(list) {
        names if names.is_empty() => Err(Flaw::new(line, "this checks nothing: it names no run")),
        names => names.into_iter().map(run).collect(),
    }
}
