//! Compiles a library definition when its name is first mentioned, and gives it its value.

use super::{Compiler, Namespace};
use crate::base::native_stack::with_stack;
use crate::base::source::SourceMap;
use crate::compile::analyze::analyze;
use crate::compile::expand::Expander;
use crate::compile::expand::core::{Kind, Target};

use crate::fault::Fault;
use crate::heap::{
    Certainty, Global, Heap, Kinds, Lifespan, NodeKind, Operand, Ref, Root, Symbol, Value,
};
use crate::limits::Limits;

const MOST_PAIRS_SEARCHED: usize = 1 << 16;

/// A library variable that starts as a thunk, and the operand to make it again from.
pub struct LibraryThunk {
    global: Root,
    operand: Root,
}

/// Variables that are to get another's value, once it has one.
type Copies<'h> = Vec<(Ref<'h, Global<'h>>, Ref<'h, Global<'h>>)>;

impl Compiler {
    /// Gives a value to every built-in name that has been mentioned.
    pub(super) fn link(&mut self, heap: Heap<'_>, sources: &mut SourceMap) -> Result<(), Fault> {
        let mut copies = Copies::new();
        let result = self.link_mentioned(heap, sources, &mut copies);
        let mut waiting = usize::MAX;
        while copies.len() < waiting {
            waiting = copies.len();
            copies.retain(|(to, from)| {
                to.set(heap, from.value());
                // This is the one exception to the rule that a thunk sees every change.
                if from.value().is_procedure() && !self.redefined.contains(to.name.name()) {
                    to.set_certainty(heap, Certainty::Forever);
                }
                from.value().is_missing()
            });
        }
        // Looking up the originals mentioned them again.
        self.namespaces.links.clear();
        result
    }

    fn link_mentioned<'h>(
        &mut self,
        heap: Heap<'h>,
        sources: &mut SourceMap,
        copies: &mut Copies<'h>,
    ) -> Result<(), Fault> {
        let mut result = Ok(());
        for link in std::mem::take(&mut self.namespaces.links) {
            let name = heap.symbol(&link.name);
            if self.linked.insert(link.name) {
                let linked = with_stack(|| self.link_one(heap, name, sources, copies));
                result = result.and(linked);
            }
            if let Some(copy) = link.copy.and_then(|copy| copy.get(heap).downcast()) {
                let library = self.namespaces.library(heap);
                copies.push((copy, self.namespaces.global(heap, library, name)));
            }
        }
        result
    }

    /// Links what the definition mentions first, so that analysis can see those values.
    fn link_one<'h>(
        &mut self,
        heap: Heap<'h>,
        name: Symbol<'h>,
        sources: &mut SourceMap,
        copies: &mut Copies<'h>,
    ) -> Result<(), Fault> {
        let (library, built_ins) =
            (self.namespaces.library(heap), self.namespaces.built_ins.clone());
        if let Some(primitive) = built_ins.primitive(name) {
            let global = self.namespaces.global(heap, library, name);
            global.set(heap, heap.object(primitive).into());
            global.set_certainty(heap, Certainty::Forever);
            self.changes = self.changes.and(built_ins.changes(name));
            return Ok(());
        }
        let (Some(definition), None) =
            (built_ins.index.get(name.name()), library.value(heap, name))
        else {
            return Ok(());
        };
        let (datum, span) = definition.read(heap, sources)?;
        let limits = &mut Limits::none(heap);
        let home = self.namespaces.home_of(heap, name);
        let expander =
            Expander::new(heap, &mut self.namespaces, home, &self.options, sources, limits);
        let expansion = expander.expand(datum, span)?;
        self.link_mentioned(heap, sources, copies)?;
        let core = &expansion.core;
        let Kind::Define(Target::Global(global), value) = core[expansion.root].kind else {
            return Err(Fault::syntax("A library form must be a definition", span));
        };
        let value = match core[value].kind {
            Kind::Constant(constant) => constant,
            Kind::Variable(Target::Global(original)) if original.value().is_missing() => {
                copies.push((global, original));
                return Ok(());
            }
            Kind::Variable(Target::Global(original)) => original.value(),
            _ => {
                let body = analyze(heap, core, value, &self.options, limits)?;
                if let NodeKind::Lambda(lambda) = body.kind {
                    heap.closure(lambda, &[])
                } else {
                    let operand = heap.object(Operand::new(body, Box::default()));
                    self.library_thunks.push(LibraryThunk {
                        global: heap.root(global),
                        operand: heap.root(operand),
                    });
                    heap.thunk(operand, false, Lifespan::Lasting, &[]).into()
                }
            }
        };
        global.set(heap, value);
        // The variables that the library assigns all start as constants.
        if value.is_procedure() || value.is_thunk() {
            global.set_certainty(heap, Certainty::Forever);
        }
        Ok(())
    }

    /// Whether any code so far can reach this definition of the library's.
    #[cfg(feature = "tools")]
    pub fn uses(&self, name: &str) -> bool {
        self.linked.contains(name)
    }

    /// What the primitives can change that any code so far can reach.
    pub fn changes(&self) -> Kinds {
        self.changes
    }

    /// Notes that a form which has been read, and is yet to be compiled, gives `name` a value.
    pub fn expect_redefinition<'h>(
        &mut self,
        heap: Heap<'h>,
        namespace: Namespace<'h>,
        name: &str,
    ) {
        if self.redefined.insert(name.into())
            && let Some(global) = namespace.known(heap, heap.symbol(name)).and_then(|it| it.global)
        {
            global.expect_change(heap, true);
        }
    }

    /// The same for each `define` and `set!` that shows in such a form, before any macro is expanded.
    pub fn expect_redefinitions_in<'h>(&mut self, heap: Heap<'h>, form: Value<'h>) {
        let is_named = |it: Value<'h>, names: &[&str]| {
            it.as_symbol().is_some_and(|it| names.contains(&it.name()))
        };
        let mut waiting = vec![(form, true)];
        // A form may be circular.
        for _ in 0..MOST_PAIRS_SEARCHED {
            let Some((rest, is_top_level)) = waiting.pop() else { break };
            let Some(pair) = rest.as_pair().filter(|pair| !is_named(pair.car(), &["quote"])) else {
                continue;
            };
            let defines = is_top_level && is_named(pair.car(), &["define"]);
            if defines || is_named(pair.car(), &["set!"]) {
                let heads = std::iter::successors(Some(pair.cdr()), |it| Some(it.as_pair()?.car()));
                if let Some(name) = heads.take(MOST_PAIRS_SEARCHED).find_map(Value::as_symbol) {
                    self.expect_redefinition(heap, self.user(heap), name.name());
                }
            }
            let is_top_level = is_top_level && !defines;
            waiting.extend([(pair.cdr(), is_top_level), (pair.car(), is_top_level)]);
        }
    }

    /// Starts the library's lists, such as `integers`, afresh, in every variable that holds one.
    /// What had been computed of them can then be collected.
    pub fn reset_library_lists(&mut self, heap: Heap<'_>) {
        fn actual(value: Value<'_>) -> Value<'_> {
            value.computed().unwrap_or(value.shortened())
        }
        let globals = heap.globals();
        for LibraryThunk { global, operand } in &self.library_thunks {
            let old = global.get(heap).downcast::<Global>().map(|global| actual(global.value()));
            let old = old.filter(|old| old.is_thunk() || old.as_pair().is_some());
            let (Some(old), Some(operand)) = (old, operand.get(heap).downcast()) else { continue };
            let fresh = heap.thunk(operand, false, Lifespan::Lasting, &[]).into();
            globals
                .iter()
                .filter(|it| actual(it.value()) == old)
                .for_each(|it| it.set(heap, fresh));
        }
    }
}
