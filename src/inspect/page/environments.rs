//! Builds [frames](super::frames) from the evaluator's events: one for each call of the program's
//! own procedures and each `let`. A closure or a thunk belongs to the frame that it was made in.

use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::{Calls, Entry, Mark};
use super::frames::{Environment, Frame};
use crate::base::source::Span;
use crate::eval::Scene;
use crate::heap::{
    Closure, Code, Heap, IdentityMap, NodeKind, Shape, Symbol, Task, Thunk, Value, View,
};
use crate::inspect::phrases;

const MOST_KNOTS: usize = 4;

/// What the evaluator's next event will bring.
enum Expected {
    Closure,
    Promise,
    /// The thunk for a variable of a `let`, whose operand is in this environment.
    Operand(String, Environment),
    /// A rest parameter's list, or a variable's cell, in this slot.
    Slot(String, usize),
}

#[derive(Default)]
pub struct Environments {
    pub frames: Vec<Frame>,
    pub calls: Calls,
    /// The latest frames with a definition of a list that was used before it was made, as in `solve`.
    pub knots: Vec<usize>,
    /// By identity. Those of the global environment have no entry.
    closures: FxHashMap<u64, usize>,
    thunks: IdentityMap<usize>,
    continuations: FxHashMap<u64, Mark>,
    expected: Option<Expected>,
}

impl Environments {
    pub fn of_closure<'h>(&self, heap: Heap<'h>, closure: Closure<'h>) -> Environment {
        self.closures.get(&heap.known_identity(closure)?).copied()
    }

    /// A thunk of the library's belongs to the call of the library that it works for, if any.
    pub fn of_thunk<'h>(&self, heap: Heap<'h>, thunk: Thunk<'h>) -> Environment {
        self.thunks.get(heap, thunk).copied()
    }

    fn current(&mut self) -> Option<&mut Frame> {
        self.frames.get_mut(self.calls.environment()?)
    }

    /// The current frame, if it holds the variables of the form at `span`.
    fn frame_of(&mut self, span: Span) -> Option<&mut Frame> {
        self.current().filter(|frame| frame.span == span)
    }

    pub fn evaluating<'h>(&mut self, scene: &Scene<'_, 'h>, exp: Code<'h>) {
        let height = scene.control.frames.len();
        // An escape drops frames without a word.
        self.calls.leave(height + 1);
        let local = |slot: usize| scene.control.values.get(scene.base + slot).copied();
        if let Some(Expected::Slot(name, slot)) = self.expected.take()
            && let (Some(frame), Some(held)) = (self.current(), local(slot))
        {
            frame.bind(&name, slot, scene.heap.root(held));
        }
        if !exp.span.is_user() {
            return;
        }
        match exp.kind {
            NodeKind::Lambda(_) => self.expected = Some(Expected::Closure),
            NodeKind::Delay { .. } => self.expected = Some(Expected::Promise),
            NodeKind::Declare { .. } => {
                self.open(scene, exp.span);
                self.current().into_iter().for_each(|frame| frame.declares = true);
            }
            NodeKind::Let { name, operand, .. } if is_written(scene, name, exp, operand.body) => {
                let outer = self.open(scene, exp.span);
                self.expected = Some(Expected::Operand(name.name().into(), outer));
            }
            NodeKind::Bind { name, force, value, .. } if is_written(scene, name, exp, value) => {
                let outer = self.open(scene, exp.span);
                if force {
                    self.calls.push(height + 1, outer, None);
                }
            }
            NodeKind::Enclose { slot, .. } => {
                let slot = slot as usize;
                let found = self.current().zip(local(slot));
                let name = found.and_then(|(frame, value)| frame.name_at(scene.heap, slot, value));
                self.expected = name.map(|name| Expected::Slot(name, slot));
            }
            _ => {}
        }
    }

    /// Makes a frame for the form at `span`, unless it has one. Gives the environment that the
    /// form's operands are evaluated in.
    fn open(&mut self, scene: &Scene<'_, '_>, span: Span) -> Environment {
        if self.frame_of(span).is_none() {
            let keyword = words(scene.runtime.sources.text(span)).next().unwrap_or_default();
            self.frames.push(Frame::new(keyword.into(), self.calls.environment(), span));
            self.calls.push(scene.control.frames.len(), Some(self.frames.len() - 1), None);
        }
        match self.current() {
            Some(frame) if frame.title == "let" => frame.parent,
            _ => self.calls.environment(),
        }
    }

    /// Says whether the call gets a frame.
    pub fn applying<'h>(&mut self, scene: &Scene<'_, 'h>, site: Span, start: usize) -> bool {
        let (heap, height) = (scene.heap, scene.control.frames.len());
        let (procedure, arguments) =
            (scene.control.values[start], &scene.control.values[start + 1..]);
        match procedure.view() {
            View::Closure(closure) if gets_frame(closure, site, arguments) => {
                self.calls.leave(height);
                // The first procedure to be given a continuation is the operand of `call/cc`.
                let given = arguments.first().filter(|it| matches!(it.view(), View::Continuation));
                if let Some(identity) = given.and_then(|it| heap.identity(*it)) {
                    self.continuations.entry(identity).or_insert(self.calls.top);
                }
                self.enter(scene, closure, site, start);
                return true;
            }
            View::Continuation => {
                let known = heap.known_identity(procedure);
                let mark = known.and_then(|identity| self.continuations.get(&identity));
                self.calls.top = mark.copied().unwrap_or(self.calls.top);
            }
            View::Primitive(primitive)
                if matches!(primitive.name.name().trim_start_matches('%'), "eval" | "load")
                    && self.calls.environment().is_some() =>
            {
                self.calls.push(height, None, None);
            }
            _ => {}
        }
        false
    }

    fn enter<'h>(&mut self, scene: &Scene<'_, 'h>, closure: Closure<'h>, site: Span, start: usize) {
        let (lambda, parent) = (closure.lambda(), self.of_closure(scene.heap, closure));
        let mut frame = Frame::new(phrases::procedure_name(closure), parent, lambda.span);
        let required = phrases::bindings(scene, closure, start).take(lambda.required.len());
        let mut rest = lambda.parameters;
        for (index, (name, value)) in required.enumerate() {
            frame.bind(&name.unwrap_or_default(), 1 + index, scene.heap.root(value));
            rest = rest.as_pair().map_or(rest, |pair| pair.cdr());
        }
        let rest = rest.as_symbol().filter(|_| lambda.rest.is_some());
        self.expected = rest.map(|it| Expected::Slot(it.name().into(), 1 + lambda.required.len()));
        self.frames.push(frame);
        self.calls.push(scene.control.frames.len(), Some(self.frames.len() - 1), Some(site));
    }

    /// Gives the call that has returned, if one has.
    pub fn returning<'h>(&mut self, scene: &Scene<'_, 'h>, value: Value<'h>) -> Option<Entry> {
        if self.expected.take_if(|it| matches!(it, Expected::Closure)).is_some()
            && let Some(frame) = self.calls.environment()
            && let Some(identity) = scene.heap.identity(value)
        {
            self.closures.insert(identity, frame);
        }
        self.calls.leave(scene.control.frames.len())
    }

    /// Follows [`Self::returning`]. If a variable waits for the value, binds it and gives its form.
    pub fn bind<'h>(&mut self, scene: &Scene<'_, 'h>, value: Value<'h>) -> Option<Code<'h>> {
        let waiting = scene.control.frames.last()?;
        let (Task::Value(exp) | Task::ActualValue(exp)) = waiting.task else { return None };
        let NodeKind::Bind { name, force, value: operand, .. } = exp.kind else { return None };
        let frame = self.frame_of(exp.span).filter(|_| !(force && value.is_thunk()))?;
        is_written(scene, name, exp, operand).then(|| {
            frame.bind(name.name(), (waiting.top - waiting.base) as usize, scene.heap.root(value));
            exp
        })
    }

    /// Gives the frame that holds the variable in `slot`, which is added if it is being defined.
    pub fn assigned<'h>(
        &mut self,
        scene: &Scene<'_, 'h>,
        exp: Code<'h>,
        name: Symbol<'h>,
        slot: usize,
    ) -> Environment {
        let cell = *scene.control.values.get(scene.base + slot)?;
        let current = self.calls.environment()?;
        let chain = || std::iter::successors(Some(current), |index| self.frames[*index].parent);
        let holder = chain().find(|index| self.frames[*index].has_cell(scene.heap, cell));
        // `define-values` makes its definitions from inside a procedure of its own.
        let owner = chain().find(|index| self.frames[*index].declares).unwrap_or(current);
        let frame = &mut self.frames[owner];
        let is_here = exp.span.is_user() || frame.covers(exp.span);
        if holder.is_some() || !phrases::is_definition(exp) || !is_here {
            return holder;
        }
        frame.define(name.name(), slot, scene.heap.root(cell));
        let is_list = cell.as_cell()?.get().computed().is_none_or(|it| it.as_pair().is_some());
        if is_list && !self.knots.contains(&owner) {
            self.knots.push(owner);
            self.knots.drain(..self.knots.len().saturating_sub(MOST_KNOTS));
        }
        Some(owner)
    }

    /// Says whether the thunk is a promise's.
    pub fn delayed<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) -> bool {
        let expected = self.expected.take();
        let mut home = self.calls.environment();
        if let (Some(Expected::Operand(name, outer)), Some(frame)) = (&expected, self.current()) {
            frame.bind(name, scene.control.values.len() - scene.base, scene.heap.root(thunk));
            home = *outer;
        }
        let is_own = phrases::origin(thunk).is_user();
        if let Some(frame) = home.filter(|index| self.frames[*index].span.is_user() == is_own) {
            self.thunks.note(scene.heap, thunk, || frame);
        }
        matches!(expected, Some(Expected::Promise))
    }

    pub fn forcing<'h>(&mut self, scene: &Scene<'_, 'h>, thunk: Thunk<'h>) {
        let height = scene.control.frames.len();
        self.calls.leave(height);
        self.calls.push(height + 1, self.of_thunk(scene.heap, thunk), None);
    }

    /// Forgets the objects of a heap that has been replaced. The frames' numbers go on.
    pub fn restart(&mut self) {
        let mut frames = std::mem::take(&mut self.frames);
        frames.iter_mut().for_each(|frame| frame.bindings.clear());
        *self = Self { frames, ..Self::default() };
    }

    /// Makes the frames that are not `shown` keep no list alive.
    pub fn release(&mut self, heap: Heap<'_>, shown: &FxHashSet<usize>) {
        let hidden = self.frames.iter_mut().enumerate().filter(|(index, _)| !shown.contains(index));
        hidden.for_each(|(_, frame)| frame.release(heap));
    }
}

/// Of the library's procedures, only one like `solve` has a frame worth seeing: it ties a knot
/// with definitions that refer to themselves.
fn gets_frame<'h>(closure: Closure<'h>, site: Span, arguments: &[Value<'h>]) -> bool {
    let lambda = closure.lambda();
    let runs_body = match lambda.shape {
        Shape::Ordinary => true,
        Shape::Constructor => false,
        Shape::Selector(_) => arguments.iter().all(|pair| pair.as_closure().is_some()),
    };
    let surplus = arguments.len().checked_sub(lambda.required.len());
    let ties_knot = site.is_user() && matches!(lambda.body.kind, NodeKind::Declare { .. });
    runs_body
        && surplus.is_some_and(|surplus| surplus == 0 || lambda.rest.is_some())
        && (lambda.span.is_user() || ties_knot)
}

/// Whether the program wrote the variable that `form` binds to `operand`, and no macro made it up.
fn is_written(scene: &Scene<'_, '_>, name: Symbol<'_>, form: Code<'_>, operand: Code<'_>) -> bool {
    // A named `let` gives its procedure the span of the whole form.
    let is_loop = matches!(operand.kind, NodeKind::Lambda(_));
    (is_loop || form.span != operand.span) && mentions(scene, form, name)
}

pub fn mentions(scene: &Scene<'_, '_>, form: Code<'_>, name: Symbol<'_>) -> bool {
    words(scene.runtime.sources.text(form.span)).any(|word| word == name.name())
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| it.is_whitespace() || "()[]'`,\"|".contains(it))
        .filter(|word| !word.is_empty())
}
