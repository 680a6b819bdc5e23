//! Reads the control stack as a story: what is being forced, who wants it, and which calls wait.

use std::fmt;
use std::rc::Rc;

use crate::base::source::{Source, SourceMap, Span};
use crate::compile::library::public_name;

use crate::fault::Fault;
use crate::heap::{Control, NodeKind, Symbol, Task, Value, Waiting};
use crate::runtime::primitives::is_top_level_printer;

/// The most distinct links that a failure keeps.
const MOST_LINKS: usize = 24;

/// How far down the stack to look for the program's own code.
const SEARCH_DEPTH: usize = 64;

/// Why a value is being forced.
#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Forcer {
    Primitive(Rc<str>),
    /// A compound procedure with a strict parameter, or a library procedure at work.
    Procedure(Option<Rc<str>>),
    Test,
    Operator,
    Sequence,
    Binding,
    /// The end of a `call/cc`, a `guard` or the like.
    Exit,
    /// The top level.
    Printer,
    /// Another thunk, whose value it is.
    Thunk,
}

impl fmt::Display for Forcer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Forcer::Primitive(name) | Forcer::Procedure(Some(name)) => {
                public_name(name).unwrap_or("the library")
            }
            Forcer::Procedure(None) => "a strict parameter",
            Forcer::Test => "a test",
            Forcer::Operator => "use as an operator",
            Forcer::Sequence => "a sequence",
            Forcer::Binding => "a strict binding",
            Forcer::Exit => "leaving its extent",
            Forcer::Printer => "the printer",
            Forcer::Thunk => "the thunk that it is the value of",
        })
    }
}

/// Who wants an actual value, and the expression that gave a thunk instead.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Demand {
    pub by: Forcer,
    pub span: Span,
}

impl Demand {
    /// The demand of the highest of the lowest `depth` frames.
    pub fn at(control: &Control<'_>, depth: usize) -> Self {
        Self::among(control.waiting(depth))
    }

    fn among<'a, 'h: 'a>(frames: impl Iterator<Item = Waiting<'a, 'h>> + Clone) -> Self {
        let Some(frame) = frames.clone().next() else {
            return Self { by: Forcer::Printer, span: Span::NONE };
        };
        let demand = Self::of(&frame);
        if !demand.span.is_library() {
            return demand;
        }
        // Inside the library, blame the call that the program made, if that is what is running.
        let own = frames.take(SEARCH_DEPTH).find(|frame| {
            matches!(frame.task, Task::Update { .. }) || Self::of(frame).span.is_user()
        });
        match own.map(|frame| frame.task) {
            Some(Task::Library(site)) => match &site.kind {
                NodeKind::Call(call) => {
                    let name = match call.operator.kind {
                        NodeKind::Variable(place) => Some(place.name().shared_name()),
                        _ => None,
                    };
                    Self {
                        by: if name.is_some() { Forcer::Procedure(name) } else { demand.by },
                        span: site.span,
                    }
                }
                _ => demand,
            },
            _ => demand,
        }
    }

    fn of(frame: &Waiting<'_, '_>) -> Self {
        let callee = || frame.callee().map_or(Forcer::Operator, callee);
        let (by, span) = match frame.task {
            Task::Finish | Task::Return(_) => (Forcer::Printer, Span::NONE),
            Task::Update { thunk, .. } | Task::Report(thunk) => {
                (Forcer::Thunk, thunk.operand().map_or(Span::NONE, |operand| operand.body.span))
            }
            Task::Value(exp) | Task::ActualValue(exp) => match &exp.kind {
                NodeKind::If { test, .. } | NodeKind::Or { first: test, .. } => {
                    (Forcer::Test, test.span)
                }
                NodeKind::Call(call) => (Forcer::Operator, call.operator.span),
                NodeKind::Sequence { first, .. } => (Forcer::Sequence, first.span),
                NodeKind::Bind { value, .. } | NodeKind::Assign { value, .. } => {
                    (Forcer::Binding, value.span)
                }
                _ => (Forcer::Binding, exp.span),
            },
            Task::Operand(index, site) => match &site.kind {
                NodeKind::Call(call) => (callee(), call.operands[index as usize].body.span),
                _ => (Forcer::Operator, site.span),
            },
            Task::Argument(0, site) | Task::Operator(site) => (Forcer::Operator, site.span),
            Task::Argument(_, site) | Task::Step(site) => (callee(), site.span),
            task => (Forcer::Exit, task.site().map_or(Span::NONE, |site| site.span)),
        };
        Self { by, span }
    }
}

fn callee(procedure: Value<'_>) -> Forcer {
    match procedure.as_primitive() {
        Some(primitive) if is_top_level_printer(primitive) => Forcer::Printer,
        Some(primitive) => Forcer::Primitive(primitive.name.shared_name()),
        None => Forcer::Procedure(
            procedure
                .as_closure()
                .and_then(|closure| closure.lambda().name)
                .map(Symbol::shared_name),
        ),
    }
}

/// One step on the way to a failure.
#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Link {
    /// The operand written at `delayed` was being forced.
    Forcing { delayed: Span, demand: Demand },
    /// This expression was waiting for its value.
    Waiting(Span),
}

/// A fault that no handler took, and how the evaluation got there.
#[derive(Clone, Debug)]
pub struct Failure {
    pub fault: Fault,
    /// The links that touch the program's own code, innermost first. Each stands once, with the
    /// number of times that it is on the stack.
    pub chain: Vec<(Link, usize)>,
    /// Whether it lies in a forcing that had been cut short, and did not start over.
    pub is_resumed: bool,
    /// The texts that it points into, which a collection might otherwise free.
    sources: Vec<Rc<Source>>,
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self { fault, chain: Vec::new(), is_resumed: false, sources: Vec::new() }
    }
}

impl Failure {
    /// Blames the top-level form at `span`, if nothing nearer is known. A tail call leaves no link, so
    /// the form becomes the last one if nothing else points into it.
    pub fn within(mut self, span: Span) -> Self {
        if !self.fault.span.is_user() {
            self.fault.span = span;
        }
        if !self.spans().any(|it| span.start <= it.start && it.end <= span.end) {
            self.chain.push((Link::Waiting(span), 1));
        }
        self
    }

    fn spans(&self) -> impl Iterator<Item = Span> {
        let linked = self.chain.iter().flat_map(|(link, _)| match link {
            Link::Forcing { delayed, demand } => [*delayed, demand.span],
            Link::Waiting(span) => [*span; 2],
        });
        self.fault.spans().chain(linked)
    }

    /// Keeps the texts that its report will quote.
    pub fn hold_sources(&mut self, sources: &SourceMap) {
        self.sources = self.spans().filter_map(|span| sources.source_of(span).cloned()).collect();
    }

    /// A fault inside the library is moved to the nearest place in the program.
    pub(super) fn new(mut fault: Fault, control: &Control<'_>) -> Self {
        let mut chain: Vec<(Link, usize)> = Vec::new();
        for link in links(control) {
            if !fault.span.is_user() {
                fault.span = match &link {
                    Link::Forcing { delayed, .. } if delayed.is_user() => *delayed,
                    Link::Forcing { demand, .. } => demand.span,
                    Link::Waiting(span) => *span,
                };
            }
            let room = chain.len() < MOST_LINKS;
            match chain.iter_mut().find(|(known, _)| *known == link) {
                Some((_, count)) => *count += 1,
                None if room => chain.push((link, 1)),
                None => break,
            }
        }
        chain.retain(|link| *link != (Link::Waiting(fault.span), 1));
        let is_resumed = fault.kind.is_catchable()
            && control
                .frames
                .iter()
                .any(|it| matches!(it.task, Task::Update { resumed: true, .. }));
        Self { fault, chain, is_resumed, sources: Vec::new() }
    }
}

fn links(control: &Control<'_>) -> impl Iterator<Item = Link> {
    let mut below = control.waiting(control.frames.len());
    let (mut told, mut above) = (None, None);
    let next = move || {
        let frame = below.next()?;
        let span = Demand::of(&frame).span;
        Some(match (frame.task, above.replace(frame.task)) {
            // An assignment that has failed has its value already.
            (Task::Value(_), Some(Task::Return(_))) => None,
            // A later call into the library replaces the note of an earlier one.
            (Task::Library(_), Some(Task::Library(_))) => None,
            (Task::Update { .. } | Task::Report(_), _) => {
                // The library's thunks that only hand this value on would hide who wants it.
                while span.is_user() && below.clone().next().is_some_and(forces_library_thunk) {
                    below.next();
                }
                let demand = Demand::among(below.clone());
                told = Some(demand.span);
                (span.is_user() || demand.span.is_user())
                    .then_some(Link::Forcing { delayed: span, demand })
            }
            (
                Task::Handling { .. }
                | Task::Handler(_)
                | Task::Guard(_)
                | Task::Binding(_)
                | Task::Force(_),
                _,
            ) => None,
            // The frame that forced a thunk is already part of that thunk's link.
            _ => (span.is_user() && told.take() != Some(span)).then_some(Link::Waiting(span)),
        })
    };
    std::iter::from_fn(next).flatten()
}

fn forces_library_thunk(frame: Waiting<'_, '_>) -> bool {
    let (Task::Update { thunk, .. } | Task::Report(thunk)) = frame.task else { return false };
    thunk.operand().is_some_and(|operand| operand.body.span.is_library())
}
