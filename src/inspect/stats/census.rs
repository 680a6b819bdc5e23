//! Finds out which variables keep the heap's objects alive. An object counts for the first that
//! leads to it: top-level variables come before local ones, and outer calls before inner.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::native_stack::with_stack;
use crate::base::source::{SourceMap, Span, quote};
use crate::eval::Scene;
use crate::heap::{Code, Frame, Heap, NodeKind, Place, Task, Value, View, slot_bit};

const WORD: usize = size_of::<u64>();
/// About what an old object's box adds to it.
const BOX_BYTES: usize = 40;
/// The set of objects that have been seen is the census's own cost, so it stops at this many.
const MOST_OBJECTS: usize = 20_000_000;
const QUOTE_WIDTH: usize = 30;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Holder {
    Global(String),
    /// The variable that is used here.
    Local(Span),
    /// The library, at work on the call that is written here.
    Library(Span),
    /// The calls that wait here, and the values that they have gathered.
    Waiting(Span),
}

impl Holder {
    /// What it is, and where. `defined` says where top-level variables were.
    pub fn describe(&self, sources: &SourceMap, defined: &FxHashMap<String, Span>) -> String {
        let quoted = |span| quote(span, sources, QUOTE_WIDTH);
        let (what, span) = match self {
            Self::Global(name) => (name.clone(), defined.get(name).copied().unwrap_or(Span::NONE)),
            Self::Local(span) => (format!("{}, which is still needed", quoted(*span)), *span),
            Self::Library(span) => (format!("the work of {}", quoted(*span)), *span),
            Self::Waiting(span) => (format!("what waits in {}", quoted(*span)), *span),
        };
        match sources.locate(span) {
            Some(place) => format!("{what} at {}:{}", place.name, place.line),
            None => what,
        }
    }
}

/// The bytes that each holder keeps alive.
pub fn take(scene: &Scene<'_, '_>) -> FxHashMap<Holder, usize> {
    let mut census =
        Census { heap: scene.heap, seen: FxHashSet::default(), held: FxHashMap::default() };
    let mut globals: Vec<_> = scene.runtime.compiler.user(scene.heap).all().collect();
    globals.sort_by_key(|(name, _)| name.name());
    for (name, binding) in globals {
        let value = binding.global.map(|global| global.value());
        census.count(value.as_slice(), 0, || Holder::Global(name.to_string()));
    }
    let mut site = Span::NONE;
    for (position, frame) in scene.control.frames.iter().enumerate() {
        let own = frame.task.site().filter(|code| code.span.is_user());
        site = match frame.task {
            Task::Update { thunk, .. } => {
                thunk.operand().map(|it| it.body).filter(|it| it.span.is_user())
            }
            _ => own,
        }
        .map_or(site, |code| code.span);
        let values = scene.control.activation_of(position);
        let is_in_library = own.is_none() && frame.task.site().is_some();
        let holder = || if is_in_library { Holder::Library(site) } else { Holder::Waiting(site) };
        for (slot, value) in (0..).zip(values) {
            let used = || own.and_then(|code| later_use(frame.task, code, slot));
            census.count(&[*value], 0, || used().map_or_else(holder, Holder::Local));
        }
        let returned = if let Task::Return(value) = frame.task { Some(value) } else { None };
        census.count(returned.as_slice(), size_of::<Frame>() + size_of_val(values), holder);
    }
    census.held
}

struct Census<'h> {
    heap: Heap<'h>,
    seen: FxHashSet<Value<'h>>,
    held: FxHashMap<Holder, usize>,
}

impl<'h> Census<'h> {
    fn count(&mut self, roots: &[Value<'h>], mut bytes: usize, holder: impl FnOnce() -> Holder) {
        let mut waiting: Vec<_> = roots.iter().copied().filter(|it| it.is_pointer()).collect();
        while let Some(object) = waiting.pop().filter(|_| self.seen.len() < MOST_OBJECTS) {
            if object.is_pointer() && self.seen.insert(object) {
                bytes +=
                    enter(object, &mut waiting) + BOX_BYTES * usize::from(self.heap.is_old(object));
            }
        }
        if bytes > 0 {
            *self.held.entry(holder()).or_default() += bytes;
        }
    }
}

/// Adds what an object holds to `waiting`, and gives its size.
fn enter<'h>(object: Value<'h>, waiting: &mut Vec<Value<'h>>) -> usize {
    let mut slots = 0;
    object.for_each_part(|part| {
        slots += 1;
        waiting.extend(part.is_pointer().then_some(part));
    });
    match object.view() {
        View::Pair(_) => 2 * WORD,
        View::Text(text) => size_of_val(&text.0.borrow()[..]),
        View::Bytes(bytes) => bytes.0.borrow().len(),
        View::Wide(integer) => 2 * WORD + size_of_val(integer.limbs),
        View::Big(number) => size_of_val(number) + number.bytes(),
        View::Native(native) => native.owned_bytes(),
        _ => WORD * (1 + slots),
    }
}

/// Where the code that a frame has yet to run uses a slot.
fn later_use(task: Task<'_>, code: Code<'_>, slot: u32) -> Option<Span> {
    match (task, code.get().kind.as_call()) {
        (Task::Operand(done, _), Some(call)) => {
            let mut later = call.operands.iter().skip(done as usize + 1);
            later.find_map(|operand| captured_use(operand.body, &operand.captures, 0, slot))
        }
        (
            Task::Value(_)
            | Task::ActualValue(_)
            | Task::Eval(_)
            | Task::Procedure(_)
            | Task::Thunk(_),
            _,
        ) => find_use(code, slot),
        _ => None,
    }
}

/// The captures lie in `body`'s activation from the slot `first` on.
fn captured_use(body: Code<'_>, captures: &[u32], first: usize, slot: u32) -> Option<Span> {
    find_use(body, (first + captures.iter().position(|it| *it == slot)?) as u32)
}

/// The last place where `code` uses a slot, as that is what keeps it longest.
fn find_use(code: Code<'_>, slot: u32) -> Option<Span> {
    if code.reads & slot_bit(slot) == 0 {
        return None;
    }
    let last_of = |parts: &[Code<'_>]| parts.iter().rev().find_map(|part| find_use(*part, slot));
    with_stack(|| match &code.get().kind {
        NodeKind::Local(_) | NodeKind::Variable(Place::Cell { .. }) => Some(code.span),
        NodeKind::Lambda(lambda) => {
            let parameters = lambda.required.len() + usize::from(lambda.rest.is_some());
            captured_use(lambda.body, &lambda.captures, 1 + parameters, slot)
        }
        NodeKind::Delay { operand, .. } => captured_use(operand.body, &operand.captures, 0, slot),
        NodeKind::Let { operand, body, .. } => {
            find_use(*body, slot).or_else(|| captured_use(operand.body, &operand.captures, 0, slot))
        }
        NodeKind::If { test, consequent, alternative } => {
            last_of(&[*test, *consequent, *alternative])
        }
        NodeKind::Or { first, rest }
        | NodeKind::Sequence { first, rest, .. }
        | NodeKind::Bind { value: first, body: rest, .. } => last_of(&[*first, *rest]),
        NodeKind::Assign { value: inner, .. }
        | NodeKind::Declare { body: inner, .. }
        | NodeKind::Enclose { body: inner, .. } => find_use(*inner, slot),
        NodeKind::Call(call) => {
            let mut operands = call.operands.iter().rev();
            let in_operand = operands.find_map(|it| captured_use(it.body, &it.captures, 0, slot));
            in_operand.or_else(|| find_use(call.operator, slot))
        }
        _ => None,
    })
}
