//! The counts behind `--stats`, the source lines where thunks pile up, and what holds the memory.

mod census;
mod owners;
mod piles;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Tool;
use super::phrases::{count, is_definition, origin};
use crate::base::source::{SourceMap, Span, quote, visible};
use crate::eval::{Observer, Scene};
use crate::heap::{Code, IdentityMap, Memory, Place, Shape, State, Thunk, Value};
use crate::runtime::Runtime;
use census::Holder;
use owners::Owners;
use piles::Piles;

const LINES_SHOWN: usize = 5;
const EXPRESSION_WIDTH: usize = 30;
/// What holds less than this is not listed.
const LEAST_HELD: usize = 1 << 19;

/// A count of unforced thunks, and the highest that it has been.
#[derive(Default, Clone, Copy)]
struct Waiting {
    now: u64,
    peak: u64,
}

impl Waiting {
    fn add(&mut self) {
        self.now += 1;
        self.peak = self.peak.max(self.now);
    }
}

/// One operand in the user's code, or one of its calls of the library.
struct Site {
    /// An index into [`Statistics::lines`].
    line: usize,
    waiting: Waiting,
}

#[derive(Default)]
pub struct Statistics {
    made: u64,
    /// Every time that a thunk ran, which for a by-name thunk is at each use.
    forced: u64,
    reused: u64,
    compound_applications: u64,
    primitive_applications: u64,
    deepest_stack: usize,
    peak_heap: usize,
    collections_before: u64,
    /// The largest census, and how much had survived when the last was taken.
    census: Vec<(Holder, usize)>,
    bytes_at_census: usize,
    defined: FxHashMap<String, Span>,
    owners: Owners,
    sites: FxHashMap<Span, Site>,
    lines: Vec<Waiting>,
    piles: Piles,
    /// The index of each line, under the offset at which it ends, with the one at which it starts.
    line_indexes: BTreeMap<u32, (u32, usize)>,
    /// A by-name thunk looks the same after it has run. These have not.
    unused_by_name: IdentityMap<()>,
    /// A thunk that was cut short may look new again. These are not.
    cut_short: IdentityMap<()>,
}

impl Statistics {
    pub fn new(memory: &Memory) -> Self {
        Self { collections_before: memory.usage().collections, ..Self::default() }
    }

    pub fn report(&self, runtime: &Runtime) -> String {
        let (usage, sources) = (runtime.memory.usage(), &runtime.sources);
        let applications = self.compound_applications + self.primitive_applications;
        let figures = [
            ("thunks made", count(self.made)),
            ("  forced", count(self.forced)),
            ("  reused", count(self.reused)),
            ("  never forced", count(self.lines.iter().map(|line| line.now).sum())),
            ("applications", count(applications)),
            ("  of primitives", count(self.primitive_applications)),
            ("deepest stack", count(self.deepest_stack as u64)),
            ("collections", count(usage.collections - self.collections_before)),
            ("peak heap", megabytes(self.peak_heap.max(usage.bytes))),
        ];
        let figures = figures.iter().map(|(name, figure)| format!("{name:<16}{figure:>13}"));
        let tables = [self.busiest_lines(sources), self.holders(sources)].concat();
        figures.chain(tables).collect::<Vec<_>>().join("\n")
    }

    fn holders(&self, sources: &SourceMap) -> Vec<String> {
        let large = self.census.iter().take(LINES_SHOWN).filter(|(_, bytes)| *bytes >= LEAST_HELD);
        let rows = large.map(|(holder, bytes)| {
            format!(
                "{:>12}  {}",
                megabytes(*bytes),
                visible(&holder.describe(sources, &self.defined))
            )
        });
        let rows: Vec<_> = rows.collect();
        let heading = (!rows.is_empty()).then(|| "\n at the peak  kept alive by".into());
        heading.into_iter().chain(rows).collect()
    }

    /// The lines that had the most thunks waiting, each with the operand that had most of them.
    fn busiest_lines(&self, sources: &SourceMap) -> Vec<String> {
        let mut sites: Vec<_> = self.sites.iter().filter(|(span, _)| span.is_user()).collect();
        sites.sort_by_key(|(span, site)| {
            let (line, own) = (self.lines[site.line], site.waiting);
            (Reverse((line.peak, line.now)), site.line, Reverse((own.peak, own.now)), span.start)
        });
        sites.dedup_by_key(|(_, site)| site.line);
        let (mut rows, mut remarks) = (Vec::new(), Vec::new());
        for (span, site) in sites.into_iter().take(LINES_SHOWN) {
            let Some(at) = sources.locate(*span) else { continue };
            let Waiting { now, peak } = self.lines[site.line];
            let text = quote(*span, sources, EXPRESSION_WIDTH);
            let place = format!("{}:{}", at.name, at.line);
            rows.push(format!("{:>12}  {:>12}  {place}  {text}", count(peak), count(now)));
            remarks.extend(self.piles.remark(site.line, &place));
        }
        if !rows.is_empty() {
            rows.insert(0, "\npeak waiting  never forced  delayed at".into());
        }
        if !remarks.is_empty() {
            rows.push(format!("\n{}", remarks.join("\n")));
        }
        rows
    }

    fn line_of(&mut self, span: Span, sources: &SourceMap) -> usize {
        if let Some((_, &(start, index))) = self.line_indexes.range(span.start..).next()
            && start <= span.start
        {
            return index;
        }
        let (start, end) = sources.source_of(span).map_or((span.start, span.start), |source| {
            let (before, after) =
                source.text.as_bytes().split_at((span.start - source.start) as usize);
            let is_break = |byte: &u8| *byte == b'\n';
            let back = before.iter().rev().position(is_break).unwrap_or(before.len());
            let on = after.iter().position(is_break).unwrap_or(after.len());
            (span.start - back as u32, span.start + on as u32)
        });
        self.line_indexes.insert(end, (start, self.lines.len()));
        self.lines.push(Waiting::default());
        self.lines.len() - 1
    }

    fn measure_stack(&mut self, frames: usize) {
        self.deepest_stack = self.deepest_stack.max(frames);
    }
}

fn megabytes(bytes: usize) -> String {
    format!("{:.1} MB", bytes as f64 / f64::from(1 << 20))
}

impl Tool for Statistics {}

impl Observer for Statistics {
    fn asks_about_piles(&self) -> bool {
        self.piles.is_look_due
    }

    fn applying<'h>(&mut self, scene: &Scene<'_, 'h>, site: Code<'h>, start: usize) {
        self.measure_stack(scene.control.frames.len());
        self.owners.begin(scene, site.span);
        // The book delays the operand of `car`, which forces it at once. leval makes no such thunk.
        let lambda = scene.control.values[start].as_closure().map(|closure| closure.lambda());
        if lambda.is_some_and(|lambda| matches!(lambda.shape, Shape::Selector(_))) {
            self.made += 1;
            self.forced += 1;
        }
        match scene.control.values[start].as_primitive() {
            // A call that is written nowhere is the top level's call of the printer.
            Some(_) if site.span.is_none() => {}
            Some(_) => self.primitive_applications += 1,
            None => self.compound_applications += 1,
        }
    }

    fn returning<'h>(&mut self, scene: &Scene<'_, 'h>, _: Value<'h>) {
        self.owners.end(scene);
    }

    fn assigned<'h>(&mut self, _: &Scene<'_, 'h>, exp: Code<'h>, place: Place<'h>, _: Value<'h>) {
        if matches!(place, Place::Global(_)) && is_definition(exp) && exp.span.is_user() {
            self.defined.insert(place.name().to_string(), exp.span);
        }
    }

    fn delayed<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) {
        self.made += 1;
        if thunk.is_by_name() {
            self.unused_by_name.note(scene.heap, thunk, || ());
        }
        let span = self.owners.adopt(scene, thunk);
        let site = match self.sites.get_mut(&span) {
            Some(site) => site,
            None => {
                let line = self.line_of(span, &scene.runtime.sources);
                self.sites.entry(span).or_insert(Site { line, waiting: Waiting::default() })
            }
        };
        site.waiting.add();
        self.lines[site.line].add();
        self.piles.note_new_thunk(site.line, self.lines[site.line].now);
    }

    fn forcing<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) {
        self.measure_stack(scene.control.frames.len() + 1);
        let is_first_time = match thunk.state() {
            State::Delayed(..) => self.cut_short.remove(scene.heap, thunk).is_none(),
            State::ByName(..) => self.unused_by_name.remove(scene.heap, thunk).is_some(),
            _ => return,
        };
        self.forced += 1;
        let owner = self.owners.release(scene, thunk);
        self.owners.begin(scene, owner);
        match self.sites.get_mut(&owner) {
            _ if !is_first_time => {}
            Some(site) if site.waiting.now > 0 => {
                site.waiting.now -= 1;
                self.lines[site.line].now -= 1;
            }
            // The library's own infinite lists start as thunks that no one saw being made.
            _ => self.made += u64::from(origin(thunk).is_library()),
        }
    }

    fn reused<'h>(&mut self, _: &Scene<'_, 'h>, _: Thunk<'h>, _: Value<'h>) {
        self.reused += 1;
    }

    fn cut_short<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) {
        self.cut_short.note(scene.heap, thunk, || ());
    }

    fn piled<'h>(
        &mut self,
        scene: &Scene<'_, 'h>,
        would_go: &[Thunk<'h>],
        would_stay: &[Thunk<'h>],
    ) {
        self.piles.note_look(scene.runtime.memory.usage().surviving_bytes);
        for (thunks, would_be_cleared) in [(would_go, true), (would_stay, false)] {
            let sites =
                thunks.iter().filter_map(|it| self.sites.get(&self.owners.owner(scene, *it)));
            sites.for_each(|site| self.piles.count(site.line, would_be_cleared));
        }
    }

    fn collecting(&mut self, scene: &Scene<'_, '_>) {
        let usage = scene.runtime.memory.usage();
        self.peak_heap = self.peak_heap.max(usage.bytes);
        // A census takes time in step with the heap, so the next waits until that has grown by a quarter.
        let bytes = usage.surviving_bytes + scene.control.bytes();
        if bytes > LEAST_HELD.max(self.bytes_at_census + self.bytes_at_census / 4) {
            self.bytes_at_census = bytes;
            let mut census: Vec<_> = census::take(scene).into_iter().collect();
            census.sort_by_key(|(_, bytes)| Reverse(*bytes));
            let total = |census: &[(Holder, usize)]| census.iter().map(|it| it.1).sum::<usize>();
            if total(&census) > total(&self.census) {
                self.census = census;
            }
        }
    }
}
