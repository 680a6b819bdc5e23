//! What the page has in view as the evaluation goes on, and the taking of each step from it.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::Mark;
use super::data::{Excerpt, Kind, Listing, Node, PageData, Pending, Rewrite, Step};
use super::diagram::{Diagram, Subject};
use super::environments::Environments;
use super::frames::{Environment, frame_id, frame_name};
use super::labels::Labels;
use super::sentences::{ARGUMENTS_SHOWN, CODE_MARK};
use crate::base::source::{Source, Span, quote};
use crate::heap::{Global, Heap, Ref, Root, Thunk};
use crate::inspect::Screen;
use crate::inspect::forcings::{Forcings, Numbered};
use crate::runtime::Runtime;

/// The page is cut after this many steps.
const MOST_STEPS: usize = 2000;
/// Of data, and as many again of procedures.
const MOST_VARIABLES: usize = 16;
const MOST_REWRITE_BYTES: usize = 4 << 20;
const STACK_SHOWN: usize = 10;
const CALL_WIDTH: usize = 48;
/// A heap of this size holds more data than a recording's steps could have made.
const LARGE_HEAP_BYTES: usize = 4 << 20;

/// What happened at a step.
pub struct Event {
    pub kind: Kind,
    pub sentence: String,
    pub at: Span,
    pub cause: Span,
    pub focus: Option<String>,
    /// Whether a call or a forcing starts.
    pub enters: bool,
    /// The frame of a call that has just returned.
    pub left: Environment,
}

impl Event {
    pub fn new(kind: Kind, at: Span, sentence: String) -> Self {
        Self { kind, sentence, at, cause: Span::NONE, focus: None, enters: false, left: None }
    }
}

/// Data that another thread can save, should the process have to end in a hurry.
#[derive(Clone, Default)]
pub struct SharedPageData(Arc<Mutex<PageData>>);

impl SharedPageData {
    pub fn lock(&self) -> MutexGuard<'_, PageData> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub struct Forcing {
    pub number: u64,
    pub told: Pending,
    pub thunk: Root,
    /// How many of the evaluator's frames lie under it.
    pub height: usize,
}

pub struct PageView {
    data: SharedPageData,
    screen: Rc<Screen>,
    listed: Vec<Rc<Source>>,
    box_indexes: FxHashMap<Node, usize>,
    pub forcings: Forcings,
    pub labels: Labels,
    promises: FxHashMap<u64, u64>,
    pub environments: Environments,
    /// The frames of the latest picture.
    frames_shown: FxHashSet<usize>,
    /// The first rewrite of this top-level form, and the size of all.
    first_rewrite: usize,
    rewrite_bytes: usize,
    /// The top-level form that is running.
    pub form: Span,
    // The picture starts from the values below.
    globals: Vec<Root>,
    procedures: Vec<Root>,
    /// The value of the form, once it has one.
    pub answer: Option<Root>,
    /// The latest thunks and results, which may be on their way to a call.
    pub operands: Vec<Root>,
    pending: Vec<Forcing>,
    /// The program's thunks that have not run, by number. The last step shows them.
    pub unforced: BTreeMap<u64, Root>,
}

impl PageView {
    pub fn new(data: SharedPageData, screen: Rc<Screen>) -> Self {
        screen.keep_output(true);
        Self {
            data,
            screen,
            listed: Vec::new(),
            box_indexes: FxHashMap::default(),
            forcings: Forcings::default(),
            labels: Labels::default(),
            promises: FxHashMap::default(),
            environments: Environments::default(),
            frames_shown: FxHashSet::default(),
            first_rewrite: 0,
            rewrite_bytes: 0,
            form: Span::NONE,
            globals: Vec::new(),
            answer: None,
            procedures: Vec::new(),
            operands: Vec::new(),
            pending: Vec::new(),
            unforced: BTreeMap::new(),
        }
    }

    /// Puts a top-level variable in the picture, in place of the oldest if there are many.
    pub fn show_global<'h>(&mut self, heap: Heap<'h>, global: Ref<'h, Global<'h>>) {
        if self.globals.iter().chain(&self.procedures).all(|it| it.get(heap) != global.into()) {
            let is_procedure = global.value().as_closure().is_some();
            let shown = if is_procedure { &mut self.procedures } else { &mut self.globals };
            shown.push(heap.root(global));
            shown.drain(..shown.len().saturating_sub(MOST_VARIABLES));
        }
    }

    pub fn show_operand(&mut self, operand: Root) {
        self.operands.push(operand);
        self.operands.drain(..self.operands.len().saturating_sub(ARGUMENTS_SHOWN));
    }

    pub fn start_form(&mut self, form: Span) {
        self.clear();
        self.form = form;
        let data = &mut *self.data.lock();
        self.first_rewrite = data.rewrites.len();
        // Rewrites that came after the earlier form's last step would otherwise never be seen.
        data.steps.last_mut().into_iter().for_each(|last| last.rewrites.end = self.first_rewrite);
    }

    pub fn add_rewrite(&mut self, mut rewrite: Rewrite) {
        if self.rewrite_bytes > MOST_REWRITE_BYTES {
            return;
        }
        let texts = rewrite.pieces.iter().chain([&rewrite.note]);
        self.rewrite_bytes += texts.map(|text| size_of::<String>() + text.len()).sum::<usize>();
        if self.rewrite_bytes > MOST_REWRITE_BYTES {
            rewrite = Rewrite { pieces: Vec::new(), note: "The page has no room for more.".into() };
        }
        self.data.lock().rewrites.push(rewrite);
    }

    /// A frame that is out of sight must not keep a long list alive, or the program could run out
    /// of memory only because it is being recorded.
    pub fn collecting(&mut self, heap: Heap<'_>) {
        if heap.memory().bytes() > LARGE_HEAP_BYTES {
            self.environments.release(heap, &self.frames_shown);
        }
    }

    /// Follows [`Forcings::enter`].
    pub fn push_forcing(&mut self, forcing: Forcing) {
        self.pending.truncate(self.forcings.depth() - 1);
        self.pending.push(forcing);
    }

    /// Ends a thunk's forcing, if it has a number.
    pub fn pop_forcing<'h>(&mut self, heap: Heap<'h>, thunk: Thunk<'h>) -> Option<Numbered> {
        let known = self.forcings.leave(heap, thunk)?;
        if let Some(forcing) = self.pending.pop_if(|it| it.number == known.number) {
            self.environments.calls.leave(forcing.height + 1);
        }
        // It stays in view for this step, even if nothing else that is shown holds it.
        self.operands = vec![heap.root(thunk)];
        Some(known)
    }

    /// Lets go of all that belonged to the last form.
    pub fn clear(&mut self) {
        self.forcings.leave_all();
        self.answer = None;
        self.environments.calls.top = Mark::default();
        self.operands.clear();
        self.pending.clear();
    }

    /// Adds a step, unless there are enough. Says whether it did.
    pub fn record(&mut self, runtime: &Runtime, event: Event) -> bool {
        let shared = self.data.clone();
        let data = &mut *shared.lock();
        if data.steps.len() == MOST_STEPS {
            data.cut = true;
            return false;
        }
        // What cannot be sent stays in the port, and fails the program's own next flush.
        let _ = runtime.system.flush_output();
        data.output.extend(self.screen.take_output());
        data.strategy = runtime.options.strategy.name();
        let mut step = Step {
            kind: event.kind,
            sentence: event.sentence.split(CODE_MARK).map(Into::into).collect(),
            at: self.excerpt(data, runtime, event.at),
            cause: self.excerpt(data, runtime, event.cause),
            stack: self.stack(runtime),
            depth: self.pending.len() + self.environments.calls.depth(),
            enters: event.enters,
            environment: frame_id(event.left.or(self.environments.calls.environment())),
            rewrites: self.first_rewrite..data.rewrites.len(),
            printed: data.output.len(),
            boxes: Vec::new(),
            focus: event.focus.clone(),
        };
        for node in runtime.memory.with(|heap| self.picture(heap, runtime, &event)) {
            step.boxes.push(*self.box_indexes.entry(node).or_insert_with_key(|node| {
                data.boxes.push(node.clone());
                data.boxes.len() - 1
            }));
        }
        data.steps.push(step);
        true
    }

    /// The innermost calls and forcings, from the top down.
    fn stack(&self, runtime: &Runtime) -> Vec<Pending> {
        let calls = self.environments.calls.entries().filter_map(|entry| {
            let (site, frame) = entry.site.zip(entry.environment)?;
            let expression = match site.is_user() {
                true => quote(site, &runtime.sources, CALL_WIDTH),
                false => format!("({} ...)", self.environments.frames[frame].title),
            };
            Some((entry.height, Pending { name: frame_name(frame), expression, need: None }))
        });
        let forcings = self.pending.iter().rev().map(|it| (it.height, it.told.clone()));
        let mut both: Vec<_> = forcings.take(STACK_SHOWN).chain(calls.take(STACK_SHOWN)).collect();
        both.sort_by_key(|(height, _)| std::cmp::Reverse(*height));
        both.into_iter().take(STACK_SHOWN).map(|(_, pending)| pending).collect()
    }

    fn picture(&mut self, heap: Heap<'_>, runtime: &Runtime, event: &Event) -> Vec<Node> {
        let subject = Subject {
            forcings: &mut self.forcings,
            labels: &mut self.labels,
            promises: &mut self.promises,
            environments: &self.environments,
            sources: &runtime.sources,
            running: &|number| self.pending.iter().any(|it| it.number == number),
            focus: event.focus.as_deref(),
        };
        let mut diagram = Diagram::new(heap, subject);
        let globals = self.globals.iter().chain(&self.procedures);
        for global in globals.filter_map(|root| root.get(heap).downcast::<Global>()) {
            let name = global.name.name();
            diagram.variable(format!("variable {name}"), name, global.value());
        }
        if let Some(answer) = &self.answer {
            diagram.variable(format!("answer {}", self.form.start), "(value)", answer.get(heap));
        }
        diagram.frame(event.left);
        for entry in self.environments.calls.entries().take(2 * STACK_SHOWN) {
            diagram.frame(entry.environment);
        }
        let forcings = self.pending.iter().rev().take(STACK_SHOWN);
        for root in self.operands.iter().chain(forcings.map(|it| &it.thunk)) {
            diagram.slot("", root.get(heap));
        }
        let (nodes, frames) = diagram.finish();
        self.frames_shown = frames;
        nodes
    }

    /// Finds a span of the program's in the page's sources, adding its source if that is new.
    fn excerpt(&mut self, data: &mut PageData, runtime: &Runtime, span: Span) -> Option<Excerpt> {
        let source = runtime.sources.source_of(span).filter(|_| span.is_user())?;
        let index =
            self.listed.iter().position(|known| Rc::ptr_eq(known, source)).unwrap_or_else(|| {
                let (name, text) = (source.name.clone(), source.text.to_string());
                data.sources.push(Listing { name, text, line: source.first_line });
                self.listed.push(source.clone());
                self.listed.len() - 1
            });
        let (start, end) = (span.start - source.start, span.end.saturating_sub(source.start));
        Some(Excerpt { source: index, start, end })
    }

    /// Forgets the variables and thunks of a session that has been replaced.
    pub fn restart(&mut self) {
        self.clear();
        self.forcings.restart();
        self.promises.clear();
        self.environments.restart();
        self.globals.clear();
        self.procedures.clear();
        self.unforced.clear();
    }
}
