//! Takes the box-and-pointer picture of one moment: what lies nearest to some starting values.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::captures::{self, Variables};
use super::data::{Node, Shape, Slot};
use crate::base::source::{SourceMap, Span};
use crate::base::source::{quote, shorten};
use crate::heap::{Heap, NodeKind, RecordKind, State, Thunk, Value, View};
use crate::inspect::forcings::{Forcings, Numbered};
use crate::inspect::phrases;

/// The most boxes in one picture, besides the variables.
const MOST_BOXES: usize = 120;
const MOST_SLOTS: usize = 6;
const LABEL_WIDTH: usize = 48;

pub struct Diagram<'a, 'h> {
    heap: Heap<'h>,
    forcings: &'a mut Forcings,
    sources: &'a SourceMap,
    /// The numbers of the thunks that are being forced.
    running: &'a dyn Fn(u64) -> bool,
    nodes: Vec<Node>,
    seen: FxHashSet<String>,
    undrawn: VecDeque<(String, Value<'h>)>,
    /// For each box, the thunks whose value it is.
    former_thunks: FxHashMap<String, Vec<String>>,
}

impl<'a, 'h> Diagram<'a, 'h> {
    pub fn new(
        heap: Heap<'h>,
        forcings: &'a mut Forcings,
        sources: &'a SourceMap,
        running: &'a dyn Fn(u64) -> bool,
    ) -> Self {
        Self {
            heap,
            forcings,
            sources,
            running,
            nodes: Vec::new(),
            seen: FxHashSet::default(),
            undrawn: VecDeque::new(),
            former_thunks: FxHashMap::default(),
        }
    }

    pub fn variable(&mut self, id: String, name: &str, value: Value<'h>) {
        let slots = vec![self.slot("", value, true)];
        let label = shorten(name, LABEL_WIDTH);
        self.nodes.push(Node {
            id,
            shape: Shape::Variable,
            label,
            number: None,
            slots,
            was: Vec::new(),
        });
    }

    /// A place that holds a value. If that has a box, `follow` puts the box in the picture.
    pub fn slot(&mut self, name: &str, held: Value<'h>, follow: bool) -> Slot {
        let number = held.as_thunk().and_then(|thunk| match thunk.operand() {
            Some(_) if follow => Some(self.enrol(thunk).number),
            _ => self.forcings.number(self.heap, thunk),
        });
        let thunk_id = number.map(thunk_id);
        let actual = held.computed();
        let (to, target) =
            match actual.and_then(|actual| Some((box_id(self.heap, actual)?, actual))) {
                Some((id, actual)) => {
                    let former = self.former_thunks.entry(id.clone()).or_default();
                    former.extend(thunk_id.filter(|id| !former.contains(id)));
                    (Some(id), actual)
                }
                None => (thunk_id, held),
            };
        if let Some(id) = &to
            && follow
            && self.seen.len() < MOST_BOXES
            && self.seen.insert(id.clone())
        {
            self.undrawn.push_back((id.clone(), target));
        }
        let text = match actual {
            Some(actual) if actual.as_pair().is_some() => "(…)".into(),
            Some(actual) if actual.is_missing() => "unassigned".into(),
            _ => phrases::value(held, &|thunk| self.forcings.number(self.heap, thunk)),
        };
        Slot { name: shorten(name, LABEL_WIDTH), text, to }
    }

    pub fn finish(mut self) -> Vec<Node> {
        while let Some((id, value)) = self.undrawn.pop_front() {
            let node = self.draw(id, value);
            self.nodes.push(node);
        }
        for node in &mut self.nodes {
            node.was = self.former_thunks.remove(&node.id).unwrap_or_default();
        }
        self.nodes
    }

    fn enrol(&mut self, thunk: Thunk<'h>) -> Numbered {
        let is_new = self.forcings.find(self.heap, thunk).is_none();
        let known = self.forcings.enrol(self.heap, thunk);
        if is_new {
            known.origin = phrases::origin(stood_for(thunk));
        }
        *known
    }

    fn draw(&mut self, id: String, value: Value<'h>) -> Node {
        let (shape, label, slots) = match value.view() {
            View::Thunk(thunk) => self.thunk(thunk),
            View::Pair(pair) => {
                let halves = [pair.car(), pair.cdr()].map(|half| self.slot("", half, true));
                (Shape::Pair, String::new(), halves.into())
            }
            View::Closure(closure) => {
                let slots = self.captured(captures::of_closure(closure, self.sources), true);
                (Shape::Object, format!("procedure {}", phrases::procedure_name(closure)), slots)
            }
            View::Record(record) => {
                let is_vector = record.kind == RecordKind::Vector;
                let fields = record.slots.iter().skip(usize::from(!is_vector));
                let label =
                    format!("{} of {}", if is_vector { "vector" } else { "record" }, fields.len());
                let slots = fields.take(MOST_SLOTS).map(|field| self.slot("", field.get(), true));
                (Shape::Object, label, slots.collect())
            }
            _ => (Shape::Object, String::new(), Vec::new()),
        };
        let number = value.as_thunk().and_then(|thunk| self.forcings.number(self.heap, thunk));
        Node { id, shape, label, number, slots, was: Vec::new() }
    }

    fn thunk(&mut self, thunk: Thunk<'h>) -> (Shape, String, Vec<Slot>) {
        if let Some(value) = Value::from(thunk).computed() {
            return (Shape::Forced, phrases::value(value, &|_| None), Vec::new());
        }
        let known = self.enrol(thunk);
        // The library's workings would crowd out the program's data.
        let follow = known.origin.is_user();
        let slots = self.captured(captures::of_thunk(stood_for(thunk), self.sources), follow);
        let shape = if (self.running)(known.number) { Shape::Running } else { Shape::Delayed };
        (shape, label(known.origin, self.sources), slots)
    }

    fn captured(&mut self, variables: Variables<'h>, follow: bool) -> Vec<Slot> {
        let slot = |(name, value): (String, Value<'h>)| {
            // A number or the like is written out, and needs no pointer to the thunk that gave it.
            let atom = value.computed().filter(|actual| box_id(self.heap, *actual).is_none());
            self.slot(&name, atom.unwrap_or(value), follow)
        };
        variables.into_iter().take(MOST_SLOTS).map(slot).collect()
    }
}

/// A thunk's expression. A long one in the library says less than the definition that it is in.
pub fn label(origin: Span, sources: &SourceMap) -> String {
    let text = quote(origin, sources, LABEL_WIDTH);
    let definition = || {
        let source =
            sources.source_of(origin).filter(|_| origin.is_library() && text.ends_with("..."))?;
        let (_, rest) =
            source.text.get(..(origin.start - source.start) as usize)?.rsplit_once("\n(define")?;
        Some(
            rest.split_whitespace()
                .find(|word| !word.starts_with('-'))?
                .trim_matches(['(', ')', '%']),
        )
    };
    definition().map(|name| format!("more of {name}")).unwrap_or(text)
}

/// The library often delays a variable that holds another of its thunks. That one says more.
fn stood_for(thunk: Thunk<'_>) -> Thunk<'_> {
    if let State::Delayed(operand, [only]) = thunk.state()
        && matches!(operand.body.kind, NodeKind::Local(_))
        && let Some(inner) = only.get().as_thunk()
        && [thunk, inner].into_iter().all(|it| phrases::origin(it).is_library())
    {
        return inner;
    }
    thunk
}

pub fn thunk_id(number: u64) -> String {
    format!("thunk {number}")
}

/// The identity of an actual value, if it is drawn as a box and not written where it is held.
pub fn box_id<'h>(heap: Heap<'h>, value: Value<'h>) -> Option<String> {
    let has_box = match value.view() {
        View::Pair(pair) => return Some(format!("pair {}", heap.identity(pair)?)),
        View::Record(record) => matches!(record.kind, RecordKind::Vector | RecordKind::Instance),
        View::Closure(closure) => !closure.captures().is_empty() && closure.lambda().span.is_user(),
        _ => false,
    };
    has_box.then(|| Some(format!("object {}", heap.identity(value)?)))?
}
