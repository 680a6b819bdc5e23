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

/// After two sampled calls on large operands within this time, so many more go unsampled.
const QUICK: Duration = Duration::from_micros(50);
const UNSAMPLED_CALLS: u32 = 15;

pub struct Profile {
    last: Instant,
    last_call: Instant,
    calls_to_skip: u32,
    /// The last caller that was found far down the stack, and how many more samples it will do for.
    distant: (Span, usize),
    places: FxHashMap<Span, (Place, Duration)>,
}

/// Kept as text, as its source may be gone by the time of the report.
struct Place {
    procedure: String,
    line: String,
}

impl Profile {
    pub fn new() -> Self {
        let now = Instant::now();
        Self {
            last: now,
            last_call: now,
            calls_to_skip: 0,
            distant: (Span::NONE, 0),
            places: FxHashMap::default(),
        }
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

    /// The caller of a library procedure that has recursed deeply. A `search` takes as long as `cost`
    /// samples, so its answer stands for that many.
    pub fn distant_caller(&mut self, cost: usize, search: impl FnOnce() -> Span) -> Span {
        self.distant = match self.distant {
            (span, left @ 1..) if cost > 0 => (span, left.min(cost) - 1),
            _ => (search(), cost),
        };
        self.distant.0
    }

    /// Notes that the last sample was of a call on something large.
    pub fn note_call(&mut self) {
        let gap = self.last - std::mem::replace(&mut self.last_call, self.last);
        let is_quick = gap < QUICK;
        self.calls_to_skip = if is_quick { UNSAMPLED_CALLS } else { 0 };
    }

    /// Whether the next such call may go unsampled, because the latest were quick.
    #[cfg(native)]
    pub fn skips_call(&mut self) -> bool {
        self.calls_to_skip.checked_sub(1).map(|left| self.calls_to_skip = left).is_some()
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
