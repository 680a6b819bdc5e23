//! What a whole program will never do, found by expanding all of it before any of it runs.
//!
//! A thunk must see any assignment made while it waits. So an operand such as `(cdr items)` or `dt`
//! can skip its thunk only if no pair is ever changed, or that variable never assigned again. A
//! file that uses no `eval` says it all. Elsewhere it is known only for a while: see `early/regions.rs`.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::source::SourceMap;
use crate::compile::Compiler;
use crate::compile::expand::core::{Core, ExpressionId, Kind, Target};
use crate::compile::expand::{Expander, Expansion};
use crate::datum::reader::Reader;
use crate::heap::{Certainty, Heap, Kinds, Symbol};
use crate::limits::Limits;
use crate::options::Options;

pub struct Facts {
    are_complete: bool,
    /// Variables, each with the first form by which it has its last value. The earliest is last.
    settling: Vec<(usize, Rc<str>)>,
    forms_begun: usize,
}

/// How the program writes one top-level variable.
#[derive(Clone, Copy)]
enum Writes {
    /// Not at all. This form is the first to read it.
    Never(usize),
    /// Only as one of the steps of this form. A continuation could repeat it if the value is `computed`.
    Once {
        form: usize,
        computed: bool,
    },
    Freely,
}

/// A look through a program, with a compiler of its own whose code never runs.
pub struct ReadingAhead {
    options: Options,
    scratch: Compiler,
    writes: FxHashMap<Rc<str>, Writes>,
    /// The built-in names that start the forms of its procedures.
    operators: FxHashSet<Rc<str>>,
    forms: usize,
}

impl ReadingAhead {
    /// `model` lends its built-in names.
    pub fn new(heap: Heap<'_>, model: &Compiler) -> Self {
        let options = &model.options;
        Self {
            // The sandbox turns any `include` into an error.
            options: Options { sandbox: true, ..options.clone() },
            scratch: model.fresh(heap),
            writes: FxHashMap::default(),
            operators: FxHashSet::default(),
            forms: 0,
        }
    }

    /// Takes in the next form, and says whether there was one. Gives `None` if the form has an
    /// error, or may mean something else when it runs.
    pub fn read_form(
        &mut self,
        heap: Heap<'_>,
        reader: &mut Reader<'_>,
        sources: &mut SourceMap,
    ) -> Option<bool> {
        let Some((datum, span)) = reader.read_form(heap).ok()? else { return Some(false) };
        let limits = &mut Limits::new(&self.options, heap.memory());
        let (user, namespaces) = (self.scratch.user(heap), &mut self.scratch.namespaces);
        let expander = Expander::new(heap, namespaces, user, &self.options, sources, limits);
        let expansion = expander.expand(datum, span).ok().filter(|it| !it.depends_on_files)?;
        note_writes(&expansion, self.forms, &mut self.writes);
        self.forms += 1;
        let operators = expansion.definitions.into_iter().flat_map(|it| it.operators);
        self.operators.extend(operators.map(Symbol::shared_name));
        // Earlier procedures would be expanded again, to who knows what.
        let shadowed = self.scratch.namespaces.commit(heap);
        let revises = shadowed.iter().any(|(_, name)| self.operators.contains(name.name()));
        self.scratch.link(heap, sources).ok().filter(|()| !revises).map(|()| true)
    }

    /// The top-level variables that the forms so far define or assign.
    pub fn written(&self) -> impl Iterator<Item = &str> {
        self.writes.iter().filter(|(_, how)| !matches!(how, Writes::Never(_))).map(|it| &**it.0)
    }

    /// Gives `None` if the program can come by more code than has been read.
    pub fn facts(self, heap: Heap<'_>) -> Option<Facts> {
        let changes = Some(self.scratch.changes()).filter(|changes| *changes != Kinds::ALL)?;
        heap.set_program_changes(changes);
        let repeats = changes.meets(Kinds::EARLIER_RESULTS);
        let settles = |(name, writes)| match writes {
            Writes::Never(form) => Some((form, name)),
            Writes::Once { form, computed } if !(computed && repeats) => Some((form + 1, name)),
            _ => None,
        };
        let variables = self.writes.len();
        let mut settling: Vec<_> = self.writes.into_iter().filter_map(settles).collect();
        settling.sort_unstable_by_key(|(form, _)| std::cmp::Reverse(*form));
        let are_complete = !changes.meets(Kinds::DATA) && !repeats && settling.len() == variables;
        Some(Facts { are_complete, settling, forms_begun: 0 })
    }
}

impl Facts {
    /// Whether nothing in the program ever changes.
    pub fn are_complete(&self) -> bool {
        self.are_complete
    }

    /// Marks what is settled, when the next form has been compiled and is about to run.
    pub fn begin_form<'h>(&mut self, heap: Heap<'h>, compiler: &Compiler) {
        while let Some((_, name)) = self.settling.pop_if(|(form, _)| *form <= self.forms_begun) {
            let name = heap.symbol(&name);
            let global = compiler.user(heap).known(heap, name).and_then(|binding| binding.global);
            if let Some(global) = global.filter(|global| global.name == name) {
                global.set_certainty(heap, Certainty::Forever);
            }
        }
        self.forms_begun += 1;
    }
}

fn note_writes(expansion: &Expansion<'_>, form: usize, writes: &mut FxHashMap<Rc<str>, Writes>) {
    let core = &expansion.core;
    let run_once = steps_of(core, expansion.root);
    for (index, expression) in core.expressions.iter().enumerate() {
        match expression.kind {
            Kind::Variable(Target::Global(global)) => {
                writes.entry(global.name.shared_name()).or_insert(Writes::Never(form));
            }
            Kind::Define(Target::Global(global), value)
                if run_once.contains(&index)
                    && matches!(writes.get(global.name.name()), None | Some(Writes::Never(_))) =>
            {
                let is_literal = matches!(core[value].kind, Kind::Lambda(_) | Kind::Constant(_));
                let computed = !is_literal || index != expansion.root.0 as usize;
                writes.insert(global.name.shared_name(), Writes::Once { form, computed });
            }
            Kind::Define(Target::Global(global), _)
            | Kind::Assign(Target::Global(global), _)
            | Kind::Unbind(Target::Global(global)) => {
                writes.insert(global.name.shared_name(), Writes::Freely);
            }
            _ => {}
        }
    }
}

/// The parts of a form that run just once each time that it does, such as the definitions that
/// `define-record-type` makes.
fn steps_of(core: &Core<'_>, form: ExpressionId) -> FxHashSet<usize> {
    let (mut steps, mut waiting) = (FxHashSet::default(), vec![form]);
    while let Some(id) = waiting.pop() {
        steps.insert(id.0 as usize);
        match &core[id].kind {
            Kind::Sequence(parts) => waiting.extend(parts),
            Kind::Let { body, .. } | Kind::Scope { body, .. } => waiting.push(*body),
            _ => {}
        }
    }
    steps
}
