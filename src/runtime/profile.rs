//! Finds where the time goes, in the program's own terms, without changing how the program runs.
//!
//! The evaluator stops now and then to look at the limits, in compiled code too. The time since the
//! last such stop is put down to the nearest place in the program that it has reached.

use std::fmt::Write;
use std::time::Duration;

use rustc_hash::FxHashMap;

use crate::base::clock::Instant;
use crate::base::source::{SourceMap, Span, shorten, visible};

const MOST_ROWS: usize = 10;
const TEXT_WIDTH: usize = 50;

pub struct Profile {
    last: Instant,
    places: FxHashMap<Span, (Place, Duration)>,
}

/// Kept as text, as its source may be gone by the time of the report.
struct Place {
    procedure: String,
    line: String,
}

impl Profile {
    pub fn new() -> Self {
        Self { last: Instant::now(), places: FxHashMap::default() }
    }

    /// Leaves out the time since the last sample, in which nothing was evaluated.
    pub fn resume(&mut self) {
        self.last = Instant::now();
    }

    /// Puts the time since the last sample down to `span`.
    pub fn sample(&mut self, span: Span, sources: &SourceMap) {
        let elapsed = self.last.elapsed();
        let place = || (Place::of(span, sources).unwrap_or_else(Place::unknown), Duration::ZERO);
        self.places.entry(span).or_insert_with(place).1 += elapsed;
        self.resume();
    }

    pub fn report(&self) -> String {
        let total: Duration = self.places.values().map(|(_, time)| *time).sum();
        if total.is_zero() {
            return "The run was too short to profile.\n".into();
        }
        let mut report = format!("time profiled  {:.3} s\n", total.as_secs_f64());
        self.add_table(&mut report, "procedure", total, |place| &place.procedure);
        self.add_table(&mut report, "line", total, |place| &place.line);
        report
    }

    fn add_table(
        &self,
        report: &mut String,
        title: &str,
        total: Duration,
        key: fn(&Place) -> &str,
    ) {
        let mut times = FxHashMap::<&str, Duration>::default();
        self.places
            .values()
            .for_each(|(place, time)| *times.entry(key(place)).or_default() += *time);
        let mut rows: Vec<_> = times.into_iter().collect();
        rows.sort_by_key(|(name, time)| (std::cmp::Reverse(*time), *name));
        _ = writeln!(report, "\nshare  {title}");
        for (name, time) in rows.into_iter().take(MOST_ROWS) {
            _ = writeln!(
                report,
                "{:>4.0}%  {}",
                100.0 * time.div_duration_f64(total),
                visible(name)
            );
        }
    }
}

impl Place {
    fn of(span: Span, sources: &SourceMap) -> Option<Self> {
        let (source, location) = (sources.source_of(span)?, sources.locate(span)?);
        let (before, after) = source.text.split_at_checked((span.start - source.start) as usize)?;
        let start_of_line = before.rfind('\n').map_or(0, |end| end + 1);
        let line =
            &source.text[start_of_line..before.len() + after.find('\n').unwrap_or(after.len())];
        Some(Self {
            procedure: defined_around(before).unwrap_or("(top level)").into(),
            line: format!(
                "{}:{}  {}",
                location.name,
                location.line,
                shorten(line.trim(), TEXT_WIDTH)
            ),
        })
    }

    fn unknown() -> Self {
        Self { procedure: "(top level)".into(), line: "(printing the value)".into() }
    }
}

/// The name of the innermost procedure, or else of the outermost variable, whose `define` is still
/// open at the end of `text`.
fn defined_around(text: &str) -> Option<&str> {
    let form = &text[text.rfind("\n(").map_or(0, |end| end + 1)..];
    let (mut open, mut in_string, mut in_comment) = (Vec::new(), false, false);
    let mut characters = form.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '\n' => in_comment = false,
            _ if in_comment => {}
            '\\' => _ = characters.next(),
            '"' => in_string = !in_string,
            _ if in_string => {}
            ';' => in_comment = true,
            '(' | '[' => open.push(&form[at + 1..]),
            ')' | ']' => _ = open.pop(),
            _ => {}
        }
    }
    let defined = open
        .iter()
        .filter_map(|form| form.strip_prefix("define")?.strip_prefix(char::is_whitespace));
    let mut defined = defined.map(str::trim_start);
    let header = defined.clone().rfind(|it| it.starts_with('(')).or_else(|| defined.next())?;
    header.split(|it: char| it.is_whitespace() || "()[]".contains(it)).find(|word| !word.is_empty())
}
