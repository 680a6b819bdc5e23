//! Takes the box-and-pointer picture of one moment: what lies nearest to some starting values.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::data::{Node, Shape, Slot};
use super::environments::Environments;
use super::frames::{Environment, frame_id, frame_name};
use super::labels::{Labels, start_of_body, stood_for};
use super::promises::opened;
use crate::base::source::{SourceMap, shorten};
use crate::datum::printer;
use crate::heap::{Closure, Heap, Record, RecordKind, Thunk, Value, View};
use crate::inspect::forcings::{Forcings, Numbered};
use crate::inspect::phrases;

/// The most boxes in one picture, besides the variables and the frames.
const MOST_BOXES: usize = 120;
const MOST_FRAMES: usize = 24;
pub const MOST_SLOTS: usize = 8;
pub const LABEL_WIDTH: usize = 48;

enum Undrawn<'h> {
    Value(String, Value<'h>),
    Frame(usize),
}

/// What a picture is taken from.
pub struct Subject<'a> {
    pub forcings: &'a mut Forcings,
    pub labels: &'a mut Labels,
    /// The number of each promise's thunk, by identity. A promise that is kept has let go of it.
    pub promises: &'a mut FxHashMap<u64, u64>,
    pub environments: &'a Environments,
    pub sources: &'a SourceMap,
    /// The numbers of the thunks that are being forced.
    pub running: &'a dyn Fn(u64) -> bool,
    /// The box that the step is about.
    pub focus: Option<&'a str>,
}

pub struct Diagram<'a, 'h> {
    heap: Heap<'h>,
    subject: Subject<'a>,
    nodes: Vec<Node>,
    seen: FxHashSet<String>,
    frames: FxHashSet<usize>,
    undrawn: VecDeque<Undrawn<'h>>,
    /// For each box, the thunks whose value it is.
    former_thunks: FxHashMap<String, Vec<String>>,
}

impl<'a, 'h> Diagram<'a, 'h> {
    pub fn new(heap: Heap<'h>, subject: Subject<'a>) -> Self {
        let (nodes, seen, frames, undrawn, former_thunks) = Default::default();
        Self { heap, subject, nodes, seen, frames, undrawn, former_thunks }
    }

    pub fn variable(&mut self, id: String, name: &str, value: Value<'h>) {
        let label = shorten(name, LABEL_WIDTH);
        let node = match value.as_closure() {
            Some(closure)
                if self.is_top_level(closure) && phrases::procedure_name(closure) == name =>
            {
                let line = Node::new(format!("definition {name}"), Shape::Definition, label);
                Node { detail: heading(closure), ..line }
            }
            _ => {
                Node { slots: vec![self.slot("", value)], ..Node::new(id, Shape::Variable, label) }
            }
        };
        self.nodes.push(node);
    }

    /// Puts a frame in the picture, with its parents, and gives its box.
    pub fn frame(&mut self, environment: Environment) -> String {
        let mut next = environment;
        while let Some(index) = next
            && self.frames.len() < MOST_FRAMES
            && self.frames.insert(index)
        {
            self.undrawn.push_back(Undrawn::Frame(index));
            next = self.subject.environments.frames[index].parent;
        }
        frame_id(environment)
    }

    /// A place that holds a value. If that has a box, the box is put in the picture.
    pub fn slot(&mut self, name: &str, held: Value<'h>) -> Slot {
        let thunk_id = self.number(held).map(thunk_id);
        let inside = opened(held);
        let (to, target) = match inside.computed().and_then(|it| Some((self.box_of(it)?, it))) {
            Some((id, actual)) => {
                let former = self.former_thunks.entry(id.clone()).or_default();
                former.extend(thunk_id.filter(|id| !former.contains(id)));
                (Some(id), actual)
            }
            None => (thunk_id, held),
        };
        if let Some(id) = &to
            && self.seen.len() < MOST_BOXES
            && self.seen.insert(id.clone())
        {
            self.undrawn.push_back(Undrawn::Value(id.clone(), target));
        }
        Slot { name: shorten(name, LABEL_WIDTH), text: self.text(inside), to }
    }

    /// Gives the boxes, and which frames are among them.
    pub fn finish(mut self) -> (Vec<Node>, FxHashSet<usize>) {
        self.draw_all();
        // Nothing may need such a frame any more, but its names are what explains its lists.
        let environments = self.subject.environments;
        for &knot in &environments.knots {
            let bindings = environments.frames[knot].bindings.iter();
            let lists = bindings.filter_map(|it| it.value(self.heap)?.computed()?.as_pair());
            if lists.filter_map(|it| self.box_of(it.into())).any(|id| self.seen.contains(&id)) {
                self.frame(Some(knot));
                self.draw_all();
            }
        }
        for node in &mut self.nodes {
            node.was = self.former_thunks.remove(&node.id).unwrap_or_default();
        }
        (self.nodes, self.frames)
    }

    fn draw_all(&mut self) {
        while let Some(undrawn) = self.undrawn.pop_front() {
            let node = match undrawn {
                Undrawn::Value(id, value) => self.draw(id, value),
                Undrawn::Frame(index) => self.draw_frame(index),
            };
            self.nodes.push(node);
        }
    }

    fn text(&self, value: Value<'h>) -> String {
        match value.computed() {
            Some(actual) if actual.as_pair().is_some() => "(…)".into(),
            Some(actual) if actual.is_missing() => "unassigned".into(),
            Some(actual) if let Some(closure) = actual.as_closure() => {
                format!("λ {}", shorten(&phrases::procedure_name(closure), LABEL_WIDTH))
            }
            Some(actual) if let Some(primitive) = actual.as_primitive() => {
                format!("λ {}", primitive.name.name().trim_start_matches('%'))
            }
            _ => phrases::value(value, &|thunk| self.subject.forcings.number(self.heap, thunk)),
        }
    }

    fn is_top_level(&self, closure: Closure<'h>) -> bool {
        closure.lambda().name.is_some()
            && self.subject.environments.of_closure(self.heap, closure).is_none()
    }

    /// A top-level procedure is written by name wherever it is held.
    fn box_of(&self, actual: Value<'h>) -> Option<String> {
        box_id(self.heap, actual)
            .filter(|_| !actual.as_closure().is_some_and(|it| self.is_top_level(it)))
    }

    /// The number of a thunk or a promise. One that has yet to run gets a number by being seen.
    fn number(&mut self, held: Value<'h>) -> Option<u64> {
        let number = opened(held).as_thunk().and_then(|thunk| match thunk.operand() {
            Some(_) => Some(self.enrol(thunk).number),
            None => self.subject.forcings.number(self.heap, thunk),
        });
        let Some(promise) = held.computed().and_then(Value::as_promise) else { return number };
        let identity = self.heap.identity(promise)?;
        self.subject.promises.extend(number.map(|number| (identity, number)));
        self.subject.promises.get(&identity).copied()
    }

    fn enrol(&mut self, thunk: Thunk<'h>) -> Numbered {
        let is_new = self.subject.forcings.find(self.heap, thunk).is_none();
        let known = self.subject.forcings.enrol(self.heap, thunk);
        if is_new {
            known.origin = phrases::origin(stood_for(thunk));
        }
        *known
    }

    fn draw(&mut self, id: String, value: Value<'h>) -> Node {
        match value.view() {
            View::Thunk(thunk) => self.draw_delayed(id, thunk.into()),
            View::Record(_) if value.as_promise().is_some() => self.draw_delayed(id, value),
            View::Pair(pair) => {
                let slots = [pair.car(), pair.cdr()].map(|half| self.slot("", half)).into();
                Node { slots, ..Node::new(id, Shape::Pair, String::new()) }
            }
            View::Closure(closure) => {
                let home = self.subject.environments.of_closure(self.heap, closure);
                Node {
                    detail: shorten(&start_of_body(closure), LABEL_WIDTH),
                    environment: Some(self.frame(home)),
                    ..Node::new(id, Shape::Procedure, heading(closure))
                }
            }
            View::Record(record) => self.draw_record(id, record),
            _ => Node::new(id, Shape::Object, String::new()),
        }
    }

    fn draw_record(&mut self, id: String, record: &Record<'h>) -> Node {
        let is_vector = record.kind == RecordKind::Vector;
        let fields = record.slots.iter().skip(usize::from(!is_vector));
        let label = format!("{} of {}", if is_vector { "vector" } else { "record" }, fields.len());
        let shown = fields.take(MOST_SLOTS).enumerate();
        let slots = shown.map(|(index, field)| self.line(&index.to_string(), field.get()));
        Node { slots: slots.collect(), ..Node::new(id, Shape::Object, label) }
    }

    fn draw_frame(&mut self, index: usize) -> Node {
        let frame = &self.subject.environments.frames[index];
        let omitted = |name: &str| Slot { name: name.into(), text: "…".into(), to: None };
        let bindings = frame.bindings.iter().map(|it| match it.value(self.heap) {
            Some(value) => self.line(&it.name, value),
            None => omitted(&it.name),
        });
        Node {
            slots: bindings.chain(frame.has_more.then(|| omitted("…"))).collect(),
            detail: shorten(&frame.title, LABEL_WIDTH),
            environment: Some(frame_id(frame.parent)),
            ..Node::new(frame_id(Some(index)), Shape::Frame, frame_name(index))
        }
    }

    /// A line of a frame or an object. A number or the like is written out there, and needs no
    /// pointer to the thunk that gave it, unless the step is about that thunk.
    fn line(&mut self, name: &str, held: Value<'h>) -> Slot {
        let is_focus =
            self.number(held).is_some_and(|it| Some(&*thunk_id(it)) == self.subject.focus);
        match opened(held).computed().filter(|it| !is_focus && self.box_of(*it).is_none()) {
            Some(atom) => {
                Slot { name: shorten(name, LABEL_WIDTH), text: self.text(atom), to: None }
            }
            None => self.slot(name, held),
        }
    }

    /// A thunk or a promise.
    fn draw_delayed(&mut self, id: String, value: Value<'h>) -> Node {
        Node { number: self.number(value), ..self.draw_thunk(id, opened(value)) }
    }

    fn draw_thunk(&mut self, id: String, inside: Value<'h>) -> Node {
        let Some(thunk) = inside.as_thunk().filter(|_| inside.computed().is_none()) else {
            return Node::new(id, Shape::Forced, self.text(inside));
        };
        let known = self.enrol(thunk);
        let Subject { environments, sources, running, .. } = self.subject;
        let shape = if running(known.number) { Shape::Running } else { Shape::Delayed };
        let label = self.subject.labels.of(self.heap, thunk, known, self.subject.forcings, sources);
        let mut node = Node::new(id, shape, label);
        if let Some(home) = environments.of_thunk(self.heap, thunk) {
            let frame = self.frame(Some(home));
            let is_inside =
                known.origin.is_user() || environments.frames[home].covers(known.origin);
            node.environment = is_inside.then_some(frame);
        }
        node
    }
}

fn heading(closure: Closure<'_>) -> String {
    shorten(&format!("λ {}", printer::peek(closure.lambda().parameters, MOST_SLOTS)), LABEL_WIDTH)
}

pub fn thunk_id(number: u64) -> String {
    format!("thunk {number}")
}

/// The identity of an actual value, if it is drawn as a box and not written where it is held.
pub fn box_id<'h>(heap: Heap<'h>, value: Value<'h>) -> Option<String> {
    let has_box = match value.view() {
        View::Pair(pair) => return Some(format!("pair {}", heap.identity(pair)?)),
        View::Record(record) => matches!(record.kind, RecordKind::Vector | RecordKind::Instance),
        View::Closure(closure) => closure.lambda().span.is_user(),
        _ => false,
    };
    has_box.then(|| Some(format!("object {}", heap.identity(value)?)))?
}
