//! Turns cases and submissions into jobs, and runs those on all cores.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use anyhow::{Result, anyhow};
use indicatif::{ProgressBar, ProgressStyle};

use super::case::{Case, Run};
use super::protocol::{File, Input, Job, RUN_TEST_SUBMODULE, Submitted, Work};
use super::supervisor::{Record, supervise};
use crate::base::memory_room;
use crate::console::Settings;
use crate::console::Text;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);
/// Less than a program's, as every core may be running a memory hog.
const SUBMISSION_MEMORY: usize = 512 << 20;
/// What a step may print beyond the longest thing that its case expects.
const SPARE_OUTPUT: usize = 1 << 20;

pub struct Plan {
    loads: Vec<File>,
    home: PathBuf,
    /// Whether the user wants to see a trace or statistics.
    shows_errors: bool,
    pub interrupt: Arc<AtomicBool>,
}

/// One run of a case.
pub struct Task<'c> {
    pub case: &'c Case,
    pub run: &'c Run,
    /// A task may be graded and have no submission, if no file could be chosen.
    pub is_graded: bool,
    pub submission: Option<&'c Submitted>,
    /// For each input, how many elements of its value to print if that is more than the print limit.
    pub elements: Vec<usize>,
}

impl<'c> Task<'c> {
    /// Each value is printed as far as its check expects.
    pub fn new(case: &'c Case, run: &'c Run) -> Self {
        let elements = case.exchanges.iter().map(|it| it.expected(&run.name).elements());
        Self { case, run, is_graded: false, submission: None, elements: elements.collect() }
    }

    fn inputs(&self) -> Vec<Input> {
        let typed = self.case.exchanges.iter().zip(&self.elements).map(|(it, elements)| Input {
            first_line: it.first_line,
            text: it.input.clone(),
            elements: *elements,
            ignores_output: it.leniency.ignores_output,
        });
        let tests = self.case.has_test_submodule().then(|| Input {
            first_line: 1,
            text: RUN_TEST_SUBMODULE.into(),
            elements: 0,
            ignores_output: true,
        });
        typed.chain(tests).collect()
    }
}

impl Plan {
    pub fn new(loads: &[PathBuf], settings: &Settings) -> Result<Self> {
        let load = |path: &PathBuf| {
            let text = Text::to_load(path)?;
            Ok(match text.path {
                Some(found) => File::new(text.name, found),
                None => File { name: text.name, path: path.into() },
            })
        };
        Ok(Self {
            loads: loads.iter().map(load).collect::<Result<_>>()?,
            home: std::env::current_dir().unwrap_or_default(),
            shows_errors: settings.tracing().is_some() || settings.reduce || settings.stats,
            interrupt: Arc::default(),
        })
    }

    pub fn loaded_files(&self) -> impl Iterator<Item = PathBuf> {
        self.loads.iter().map(|file| file.path.clone().into())
    }

    /// Does `work` for each item, on all cores, and gives the results in order. A progress bar
    /// counts the items in `unit`.
    pub fn each<I: Sync, T: Send>(
        &self,
        items: &[I],
        unit: &str,
        work: impl Fn(&I) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        // The bar draws itself only on a terminal.
        let bar = ProgressBar::new(items.len() as u64).with_message(unit.to_owned());
        bar.set_style(ProgressStyle::with_template("{bar:40} {pos}/{len} {msg}, {elapsed}")?);
        if !self.shows_errors {
            bar.enable_steady_tick(Duration::from_millis(200));
        }
        let next = AtomicUsize::new(0);
        let share = || -> Result<Vec<(usize, T)>> {
            let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let taken = numbers.map_while(|index| Some((index, items.get(index)?)));
            let results = taken.map(|(index, item)| Ok((index, work(item)?)));
            results.inspect(|_| bar.inc(1)).collect()
        };
        // Traces must not be shuffled together.
        let cores = thread::available_parallelism().ok().filter(|_| !self.shows_errors);
        let shares = thread::scope(|scope| {
            let threads =
                (0..cores.map_or(1, usize::from).min(items.len())).map(|_| scope.spawn(share));
            let joined = Vec::from_iter(threads).into_iter().map(|thread| thread.join());
            joined
                .map(|it| it.map_err(|_| anyhow!("A check could not be judged"))?)
                .collect::<Result<Vec<_>>>()
        });
        bar.finish_and_clear();
        let mut all: Vec<_> = shares?.into_iter().flatten().collect();
        all.sort_by_key(|(index, _)| *index);
        Ok(all.into_iter().map(|(_, result)| result).collect())
    }

    pub fn run(&self, task: &Task<'_>) -> Result<Record> {
        supervise(self.job(task), self.shows_errors, &self.interrupt)
    }

    fn job(&self, task: &Task<'_>) -> Job {
        let Task { submission, case, run, .. } = *task;
        let mut settings = run.settings.clone();
        settings.timeout.get_or_insert(DEFAULT_TIMEOUT);
        if submission.is_some() {
            settings.sandbox = true;
            settings.max_memory.get_or_insert(SUBMISSION_MEMORY.min(memory_room::default_limit()));
        }
        let input = Some(case.path.with_extension("in")).filter(|path| path.exists());
        let (work, expected) = match &run.output {
            Some((_, bytes)) => (Work::Script { input: input.map(|it| File::at(it).path) }, bytes),
            None if case.is_module => (Work::Module, &case.bytes),
            None => (Work::Inputs(task.inputs()), &case.bytes),
        };
        Job {
            settings,
            loads: self.loads.clone(),
            submission: submission.cloned(),
            named_file: case.directives.file.clone(),
            tested: case.directives.tested.clone(),
            forbidden: case.directives.forbidden.clone(),
            case: File::at(case.path.clone()),
            work,
            home: self.home.clone().into(),
            output_limit: SPARE_OUTPUT + 2 * expected.len(),
            reports_peak: case.peak.is_some(),
            skipped: Vec::new(),
        }
    }
}
