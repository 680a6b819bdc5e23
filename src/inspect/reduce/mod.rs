//! `--reduce`: the steps of the substitution model. Nothing is rewritten here: before each step of
//! the one evaluator, its state is written back as an expression.

mod code;
mod outlet;
mod stack;
mod term;
mod values;

pub use outlet::{Outlet, Rewriting};

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Tool, phrases};
use crate::base::source::{Span, shorten};
use crate::compile::library::public_name;
use crate::eval::{Observer, Scene};
use crate::heap::{Code, Global, Heap, Identity, NodeKind, Place, Ref, Root, Task, Value, View};
use crate::runtime::Runtime;
use stack::{ClosedCall, activation};
use term::{Term, Written};
use values::Reader;

/// The steps that are shown of one top-level form.
const MOST_STEPS: usize = 500;
const MOST_FRAMES: usize = 2000;
/// After this many steps in a row that change nothing in view, a library call is left to finish.
const MOST_UNSEEN: usize = 100;
const SHARED_SHOWN: usize = 2;
const SHARED_WIDTH: usize = 30;

const ASSIGNMENT: &str = "an assignment: from here on the substitution model is false, and the steps only show the order of work";

/// One line.
pub struct Rewrite {
    /// Plain text and the text that is about to change, by turns. None, for a remark alone.
    pub pieces: Vec<String>,
    pub remark: String,
    pub is_first: bool,
}

#[derive(Default)]
pub struct Reduction {
    /// The top-level variables that the program has used, the latest last.
    globals: Vec<(Identity, Root)>,
    form: Option<Progress>,
    /// The lines that have not been taken yet.
    pub fresh: Vec<Rewrite>,
}

/// What is known of the top-level form that is running.
#[derive(Default)]
struct Progress {
    steps: usize,
    /// The form's first state, or its value before printing, until a step shows that it is needed.
    held: Option<Written>,
    has_started: bool,
    last_text: String,
    /// Whether the last step was a call of the library, whose first work may be on an operand.
    entered_library: bool,
    /// The `let` that the last step was about.
    last_let: Option<Span>,
    calls: Vec<ClosedCall>,
    unseen: usize,
    has_assigned: bool,
    /// Its value, of which printing may force more.
    answer: Option<Root>,
}

impl Reduction {
    /// Whether the form has a value, and printing that may yet bring steps.
    pub fn awaits_printing(&self) -> bool {
        self.form.as_ref().is_some_and(|form| form.answer.is_some())
    }

    /// Shows the value as the last step.
    pub fn end_form(&mut self, runtime: &Runtime) {
        if let Some(Progress { steps: 1.., answer: Some(answer), .. }) = &self.form
            && let Some(last) =
                answer.with(|heap, it| self.read(heap, runtime, |reader| Some(reader.value(it))))
        {
            self.add_if_new(last);
        }
        self.form = None;
    }

    fn notice<'h>(&mut self, heap: Heap<'h>, global: Ref<'h, Global<'h>>) {
        let Some(identity) = heap.identity(global) else { return };
        let known = self.globals.iter().rposition(|(known, _)| *known == identity);
        let entry =
            known.map_or_else(|| (identity, heap.root(global)), |at| self.globals.remove(at));
        self.globals.push(entry);
    }

    /// `None` if the term would be too large.
    fn read<'h>(
        &self,
        heap: Heap<'h>,
        runtime: &Runtime,
        term: impl Fn(&mut Reader<'_, 'h>) -> Option<Term>,
    ) -> Option<Written> {
        let globals = self.globals.iter().filter_map(|(_, it)| it.get(heap).downcast::<Global>());
        let named = globals.filter_map(|global| {
            let value = global.value().computed().unwrap_or(global.value().shortened());
            let name = public_name(global.name.name()).filter(|_| goes_by_name(value))?;
            Some((value, Rc::from(name)))
        });
        let (named, mut assigned): (FxHashMap<_, _>, _) = (named.collect(), FxHashSet::default());
        // A variable that turns out to be assigned must keep its name everywhere, which takes a second pass.
        loop {
            let mut reader = Reader::new(runtime, &named, assigned.clone());
            let whole = term(&mut reader).unwrap_or(Term::Gap);
            if reader.is_too_large() {
                return None;
            }
            if reader.assigned.len() == assigned.len() {
                return Some(Written::of(&reader.close(whole), &reader.wishes));
            }
            assigned = reader.assigned;
        }
    }

    /// The whole expression, with `inner` inside the lowest `height` frames.
    fn whole<'h>(
        &self,
        scene: &Scene<'_, 'h>,
        height: usize,
        inner: impl Fn(&mut Reader<'_, 'h>) -> Option<Term>,
    ) -> Option<Written> {
        let form = self.form.as_ref().filter(|_| height <= MOST_FRAMES)?;
        self.read(scene.heap, scene.runtime, |reader| {
            reader.notice_forcings(scene);
            let inner = inner(reader)?;
            let surrounded = reader.surround(scene, height, inner, &form.calls);
            form.answer.as_ref().map(|it| reader.value(it.get(scene.heap))).or(surrounded)
        })
    }

    /// Shows the expression in which `changing` is about to change, unless that part is out of view.
    fn step<'h>(
        &mut self,
        scene: &Scene<'_, 'h>,
        height: usize,
        changing: impl Fn(&mut Reader<'_, 'h>) -> Option<Term>,
    ) {
        let Some(form) = self.form.as_mut().filter(|form| form.unseen < MOST_UNSEEN) else {
            return;
        };
        form.last_let = None;
        let entered_library = std::mem::take(&mut form.entered_library);
        if form.steps >= MOST_STEPS {
            return self.stop(format!("cut after {MOST_STEPS} steps; the evaluation goes on"));
        }
        let is_in_library = form.answer.is_some() || form.calls.iter().any(|it| it.height < height);
        match self.whole(scene, height, |reader| Some(Term::Changing(changing(reader)?.into()))) {
            Some(written) if written.shows_a_change() => {
                let held = self.form.as_mut().and_then(|form| form.held.take());
                held.filter(|it| it.text() != written.text())
                    .into_iter()
                    .for_each(|it| self.add_if_new(it));
                if entered_library { self.add_if_new(written) } else { self.add(written) }
            }
            None if !is_in_library => {
                self.stop(
                    "cut, as the expression has grown too large to show; the evaluation goes on"
                        .into(),
                );
            }
            _ => self.form.iter_mut().for_each(|form| form.unseen += 1),
        }
    }

    fn add_if_new(&mut self, written: Written) {
        if self.form.as_ref().is_some_and(|form| form.last_text != written.text()) {
            self.add(written);
        }
    }

    fn add(&mut self, written: Written) {
        let Some(form) = &mut self.form else { return };
        let shared = written.shared.iter().take(SHARED_SHOWN).map(|(text, count)| {
            format!("the {count} copies of {} are one shared thunk", shorten(text, SHARED_WIDTH))
        });
        let (remark, is_first) = (Vec::from_iter(shared).join("; "), form.steps == 0);
        (form.steps, form.unseen, form.last_text) = (form.steps + 1, 0, written.text());
        self.fresh.push(Rewrite { pieces: written.pieces, remark, is_first });
    }

    fn remark(&mut self, remark: String) {
        self.fresh.push(Rewrite { pieces: Vec::new(), remark, is_first: false });
    }

    fn stop(&mut self, remark: String) {
        self.remark(remark);
        self.form = None;
    }

    fn note_assignment(&mut self) {
        if self.form.as_mut().is_some_and(|form| !std::mem::replace(&mut form.has_assigned, true)) {
            self.remark(ASSIGNMENT.into());
        }
    }

    /// A `let` takes one step, however many names it binds.
    fn let_step<'h>(
        &mut self,
        scene: &Scene<'_, 'h>,
        (span, height): (Span, usize),
        form: impl Fn(&mut Reader<'_, 'h>) -> Option<Term>,
    ) {
        if self.form.as_ref().is_some_and(|form| form.last_let != Some(span)) {
            self.step(scene, height, form);
            self.form.iter_mut().for_each(|form| form.last_let = Some(span));
        }
    }
}

/// Numbers and the like are shown as themselves, whichever variable holds them.
fn goes_by_name(value: Value<'_>) -> bool {
    use View::*;
    matches!(
        value.view(),
        Pair(_) | Thunk(_) | Closure(_) | Primitive(_) | Continuation | Record(_) | Native(_)
    )
}

impl Tool for Reduction {
    fn form_started(&mut self, runtime: &Runtime, _: Span) {
        self.end_form(runtime);
        self.form = Some(Progress::default());
    }

    fn form_answered(&mut self, runtime: &Runtime, value: &Root) {
        let held = value.with(|heap, it| self.read(heap, runtime, |reader| Some(reader.value(it))));
        let Some(form) = &mut self.form else { return };
        form.calls.clear();
        (form.answer, form.unseen) = (Some(value.clone()), 0);
        form.held = if form.steps > 0 { held } else { form.held.take() };
        if value.with(|_, value| !crate::datum::printer::has_parts(value)) {
            self.end_form(runtime);
        }
    }
}

impl Observer for Reduction {
    fn evaluating<'h>(&mut self, scene: &Scene<'_, 'h>, exp: Code<'h>) {
        let Some(form) = self.form.as_mut().filter(|_| exp.span.is_user()) else { return };
        let height = scene.control.frames.len();
        let itself = |reader: &mut Reader<'_, 'h>| {
            Some(reader.expression(exp, &activation(&scene.control.values[scene.base..])))
        };
        if !std::mem::replace(&mut form.has_started, true) {
            let held = self.whole(scene, height, itself);
            self.form.iter_mut().zip(held).for_each(|(form, held)| form.held = Some(held));
        }
        match exp.kind {
            NodeKind::Let { .. } => self.let_step(scene, (exp.span, height), itself),
            NodeKind::Variable(Place::Global(global)) => {
                self.notice(scene.heap, global);
                let changes = match global.value().computed() {
                    Some(value) => !goes_by_name(value) && !value.is_missing(),
                    None => {
                        global.value().as_thunk().is_some_and(|it| phrases::origin(it).is_user())
                    }
                };
                if changes {
                    self.step(scene, height, itself);
                }
            }
            _ => {}
        }
    }

    fn applying<'h>(&mut self, scene: &Scene<'_, 'h>, site: Code<'h>, start: usize) {
        if self.form.is_none() || !site.span.is_user() {
            return;
        }
        let (frames, parts) = (&scene.control.frames, &scene.control.values[start..]);
        let lambda = parts[0].as_closure().map(|closure| closure.lambda());
        let name = lambda.and_then(|it| it.name).or(parts[0].as_primitive().map(|it| it.name));
        let is_own = lambda.is_some_and(|lambda| lambda.span.is_user());
        let name = name.filter(|_| !is_own).and_then(|name| public_name(name.name()));
        // A pair is written as the call that makes it, so that call changes nothing.
        let is_pair = phrases::makes_a_pair(parts[0]) || name == Some("cons-stream");
        if !is_pair
            && !lambda.is_some_and(|it| phrases::is_made_up(&it, site, &scene.runtime.sources))
        {
            self.step(scene, frames.len(), |reader| Some(reader.call_of_values(site, parts)));
        }
        if name.is_some_and(|name| name.ends_with('!') && !name.starts_with('!')) {
            self.note_assignment();
        }
        if let Some(form) = self.form.as_mut().filter(|_| !is_own && frames.len() <= MOST_FRAMES) {
            let height = phrases::height_of_library_call(scene);
            form.entered_library = true;
            form.calls.retain(|call| call.height < height);
            let parts = parts.iter().map(|part| scene.heap.root(*part)).collect();
            form.calls.push(ClosedCall { height, site: scene.heap.root(site), parts });
        }
    }

    fn returning<'h>(&mut self, scene: &Scene<'_, 'h>, value: Value<'h>) {
        let Some(form) = &mut self.form else { return };
        let top = scene.control.frames.len() - 1;
        while form.calls.pop_if(|call| call.height > top).is_some() {}
        if form.calls.is_empty() && form.answer.is_none() {
            form.unseen = 0;
        }
        let task = scene.control.frames[top].task;
        let (Task::Value(exp) | Task::ActualValue(exp)) = task else { return };
        if !exp.span.is_user() || task.forces() && value.is_thunk() {
            return;
        }
        let steps = form.steps;
        let waiting = |reader: &mut Reader<'_, 'h>| {
            let hole = reader.value(value);
            reader.frame(scene, top, Some(hole))
        };
        match exp.kind {
            NodeKind::If { .. } | NodeKind::Or { .. } => self.step(scene, top, waiting),
            NodeKind::Bind { force: true, .. } => self.let_step(scene, (exp.span, top), waiting),
            NodeKind::Assign { defines: false, .. } => {
                self.step(scene, top, waiting);
                self.note_assignment();
            }
            NodeKind::Assign { place: Place::Global(_), .. } if steps > 0 && top == 1 => {
                self.whole(scene, top, waiting).into_iter().for_each(|last| self.add_if_new(last));
            }
            _ => {}
        }
    }

    fn assigned<'h>(&mut self, scene: &Scene<'_, 'h>, _: Code<'h>, place: Place<'h>, _: Value<'h>) {
        if let (Place::Global(global), Some(_)) = (place, &self.form) {
            self.notice(scene.heap, global);
        }
    }
}
