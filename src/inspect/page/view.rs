//! What the page has in view as the evaluation goes on, and the taking of each step from it.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::data::{Excerpt, Kind, Listing, Node, PageData, Pending, Step};
use super::diagram::Diagram;
use crate::base::source::shorten;
use crate::base::source::{Source, Span};
use crate::heap::{Global, Heap, Ref, Root, Thunk};
use crate::inspect::Screen;
use crate::inspect::forcings::{Forcings, Numbered};
use crate::runtime::Runtime;

/// The page is cut after this many steps.
const MOST_STEPS: usize = 2000;
const MOST_VARIABLES: usize = 16;
const FORCINGS_SHOWN: usize = 8;
const CODE_WIDTH: usize = 60;

/// Sets code apart in a sentence. No code contains it, as [`shorten`] drops control characters.
const CODE_MARK: char = '\u{1}';

/// Marks a part of a sentence as code.
pub fn code(text: &str) -> String {
    format!("{CODE_MARK}{}{CODE_MARK}", shorten(text, CODE_WIDTH))
}

/// What happened at a step.
pub struct Event {
    pub kind: Kind,
    pub sentence: String,
    pub at: Span,
    pub cause: Span,
    pub focus: Option<String>,
}

impl Event {
    pub fn new(kind: Kind, at: Span, sentence: String) -> Self {
        Self { kind, sentence, at, cause: Span::NONE, focus: None }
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

struct Forcing {
    told: Pending,
    thunk: Root,
    /// The variables to go back to when it ends.
    locals: Vec<(String, Root)>,
}

pub struct PageView {
    data: SharedPageData,
    screen: Rc<Screen>,
    listed: Vec<Rc<Source>>,
    box_indexes: FxHashMap<Node, usize>,
    pub forcings: Forcings,
    /// The top-level form that is running.
    pub form: Span,
    // The picture starts from the values below.
    globals: Vec<Root>,
    /// The value of the form, once it has one.
    pub answer: Option<Root>,
    /// The variables of the latest call, or of the thunk that has started to run since.
    pub locals: Vec<(String, Root)>,
    /// The latest thunks, which may be on their way to a call.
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
            form: Span::NONE,
            globals: Vec::new(),
            answer: None,
            locals: Vec::new(),
            operands: Vec::new(),
            pending: Vec::new(),
            unforced: BTreeMap::new(),
        }
    }

    /// Puts a top-level variable in the picture, in place of the oldest if there are many.
    pub fn show_global<'h>(&mut self, heap: Heap<'h>, global: Ref<'h, Global<'h>>) {
        if self.globals.iter().all(|known| known.get(heap) != global.into()) {
            self.globals.push(heap.root(global));
            self.globals.drain(..self.globals.len().saturating_sub(MOST_VARIABLES));
        }
    }

    /// Follows [`Forcings::enter`]. `locals` are the variables that the thunk runs with.
    pub fn push_forcing(&mut self, told: Pending, thunk: Root, locals: Vec<(String, Root)>) {
        self.pending.truncate(self.forcings.depth() - 1);
        let locals = std::mem::replace(&mut self.locals, locals);
        self.pending.push(Forcing { told, thunk, locals });
    }

    /// Ends a thunk's forcing, if it has a number.
    pub fn pop_forcing<'h>(&mut self, heap: Heap<'h>, thunk: Thunk<'h>) -> Option<Numbered> {
        let known = self.forcings.leave(heap, thunk)?;
        if let Some(forcing) = self.pending.pop_if(|it| it.told.number == known.number) {
            self.locals = forcing.locals;
        }
        // It stays in view for this step, even if nothing else that is shown holds it.
        self.operands = vec![heap.root(thunk)];
        Some(known)
    }

    /// Lets go of all that belonged to the last form.
    pub fn clear(&mut self) {
        self.forcings.leave_all();
        self.answer = None;
        self.locals.clear();
        self.operands.clear();
        self.pending.clear();
    }

    /// Adds a step, unless there are enough. Says whether it did.
    pub fn record(&mut self, runtime: &Runtime, event: Event) -> bool {
        let shared = self.data.clone();
        let data = &mut *shared.lock();
        if data.steps.len() == MOST_STEPS {
            data.cut = true;
            self.screen.keep_output(false);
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
            pending: self
                .pending
                .iter()
                .rev()
                .take(FORCINGS_SHOWN)
                .map(|it| it.told.clone())
                .collect(),
            depth: self.pending.len(),
            printed: data.output.len(),
            boxes: Vec::new(),
            tags: Vec::new(),
            focus: event.focus,
        };
        for node in runtime.memory.with(|heap| self.picture(heap, runtime, &mut step)) {
            step.boxes.push(*self.box_indexes.entry(node).or_insert_with_key(|node| {
                data.boxes.push(node.clone());
                data.boxes.len() - 1
            }));
        }
        data.steps.push(step);
        true
    }

    fn picture(&mut self, heap: Heap<'_>, runtime: &Runtime, step: &mut Step) -> Vec<Node> {
        let running = |number| self.pending.iter().any(|it| it.told.number == number);
        let mut diagram = Diagram::new(heap, &mut self.forcings, &runtime.sources, &running);
        for global in self.globals.iter().filter_map(|root| root.get(heap).downcast::<Global>()) {
            let name = global.name.name();
            diagram.variable(format!("variable {name}"), name, global.value());
        }
        if let Some(answer) = &self.answer {
            diagram.variable(format!("answer {}", self.form.start), "(value)", answer.get(heap));
        }
        let locals =
            self.locals.iter().map(|(name, root)| diagram.slot(name, root.get(heap), true));
        step.tags = locals.collect();
        let forcings = self.pending.iter().rev().take(FORCINGS_SHOWN);
        let waiting =
            forcings.flat_map(|it| it.locals.iter().map(|(_, root)| root).chain([&it.thunk]));
        for root in self.operands.iter().chain(waiting) {
            diagram.slot("", root.get(heap), true);
        }
        diagram.finish()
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
        self.globals.clear();
        self.unforced.clear();
    }
}
