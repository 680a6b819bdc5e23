//! What a whole program will never do, found by expanding all of it before any of it runs.
//!
//! A thunk must see any assignment made while it waits. So an operand such as `(cdr items)` or `dt`
//! can skip its thunk only if no pair is ever changed, or that variable never assigned again. That
//! is unknown at a REPL, but a file that uses no `eval` says it all.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::source::SourceMap;
use crate::compile::expand::core::{Kind, Target};
use crate::compile::expand::{Expander, Expansion};
use crate::compile::{Compiler, Namespace};
use crate::datum::reader::Reader;
use crate::heap::{Heap, Symbol};
use crate::limits::Limits;
use crate::options::{Options, Strategy};

/// Past these, a second expansion would cost more than it is likely to save.
const MOST_TEXT: usize = 256 << 10;
const MOST_EXPANSIONS: u64 = 20_000;

pub struct Facts {
    pairs_are_fixed: bool,
    /// Variables, each with the first form by which it has its last value. The earliest is last.
    settling: Vec<(usize, Rc<str>)>,
    forms_begun: usize,
}

/// How the program writes one top-level variable.
#[derive(Clone, Copy)]
enum Writes {
    /// Not at all. This form is the first to read it.
    Never(usize),
    /// Only as the whole of this form. A continuation could repeat it if the value is `computed`.
    Once {
        form: usize,
        computed: bool,
    },
    Freely,
}

impl Facts {
    /// `model` lends its built-in names. Gives `None` if the program has an
    /// error or can come by more code than `texts`.
    pub fn of(heap: Heap<'_>, texts: &[&str], model: &Compiler) -> Option<Self> {
        let options = &model.options;
        let size: usize = texts.iter().map(|text| text.len()).sum();
        if !options.shortcuts || size > MOST_TEXT || options.strategy == Strategy::Strict {
            return None;
        }
        // The sandbox turns any `include` into an error. It could also mislead a `cond-expand`.
        let options =
            Options { sandbox: true, max_steps: Some(MOST_EXPANSIONS), ..options.clone() };
        let (mut sources, mut limits) =
            (SourceMap::default(), Limits::new(&options, heap.memory()));
        let mut scratch = model.fresh(heap);
        let mut writes = FxHashMap::default();
        let mut operators = FxHashSet::default();
        let mut forms = 0;
        for text in texts {
            let mut reader = Reader::new(text, 0, false);
            while let Some((datum, span)) = reader.read(heap).ok()? {
                let (user, namespaces) = (scratch.user(heap), &mut scratch.namespaces);
                let expander =
                    Expander::new(heap, namespaces, user, &options, &mut sources, &mut limits);
                let expansion = expander.expand(datum, span).ok()?;
                note_writes(&expansion, forms, &mut writes);
                operators.extend(expansion.definitions.into_iter().flat_map(|it| it.operators));
                // Earlier procedures would be expanded again, to who knows what.
                if scratch.namespaces.commit(heap).iter().any(|(_, name)| operators.contains(name))
                {
                    return None;
                }
                forms += 1;
            }
        }
        scratch.link(heap, &mut sources).ok()?;

        let uses = |name: &str| scratch.uses(name);
        if uses("%eval") || texts.iter().any(|text| text.contains("cond-expand")) {
            return None;
        }
        let repeats = scratch.uses_continuations();
        let settles = |(name, writes): (Symbol<'_>, _)| match writes {
            Writes::Never(form) => Some((form, name.shared_name())),
            Writes::Once { form, computed } if !(computed && repeats) => {
                Some((form + 1, name.shared_name()))
            }
            _ => None,
        };
        let mut settling: Vec<_> = writes.into_iter().filter_map(settles).collect();
        settling.sort_unstable_by_key(|(form, _)| std::cmp::Reverse(*form));
        // `!!` writes values over thunks, which shows if those are by name.
        let writes_back = uses("!!") && options.strategy == Strategy::ByName;
        let pairs_are_fixed = !(uses("set-car!") || uses("set-cdr!") || writes_back);
        Some(Self { pairs_are_fixed, settling, forms_begun: 0 })
    }

    /// Marks what is settled, when the next form has been compiled and is about to run.
    pub fn begin_form<'h>(&mut self, heap: Heap<'h>, compiler: &Compiler) {
        let settle = |namespace: Namespace<'h>, name: &str| {
            let name = heap.symbol(name);
            let global = namespace.known(heap, name).and_then(|binding| binding.global);
            if let Some(global) = global.filter(|global| global.name == name) {
                global.settle();
                if self.pairs_are_fixed {
                    global.assume_fixed_pairs();
                }
            }
        };
        while let Some((_, name)) = self.settling.pop_if(|(form, _)| *form <= self.forms_begun) {
            settle(compiler.user(heap), &name);
        }
        for selector in ["car", "cdr"] {
            settle(compiler.namespaces.library(heap), selector);
        }
        self.forms_begun += 1;
    }
}

fn note_writes<'h>(
    expansion: &Expansion<'h>,
    form: usize,
    writes: &mut FxHashMap<Symbol<'h>, Writes>,
) {
    let core = &expansion.core;
    for (index, expression) in core.expressions.iter().enumerate() {
        match expression.kind {
            Kind::Variable(Target::Global(global)) => {
                writes.entry(global.name).or_insert(Writes::Never(form));
            }
            Kind::Define(Target::Global(global), value)
                if index == expansion.root.0 as usize
                    && matches!(writes.get(&global.name), None | Some(Writes::Never(_))) =>
            {
                let computed = !matches!(core[value].kind, Kind::Lambda(_) | Kind::Constant(_));
                writes.insert(global.name, Writes::Once { form, computed });
            }
            Kind::Define(Target::Global(global), _)
            | Kind::Assign(Target::Global(global), _)
            | Kind::Unbind(Target::Global(global)) => {
                writes.insert(global.name, Writes::Freely);
            }
            _ => {}
        }
    }
}
