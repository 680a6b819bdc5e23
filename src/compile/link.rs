//! Compiles a library definition when its name is first mentioned, and gives it its value.

use super::Compiler;
use crate::base::native_stack::with_stack;
use crate::base::source::SourceMap;
use crate::compile::analyze::analyze;
use crate::compile::expand::Expander;
use crate::compile::expand::core::{Kind, Target};
use crate::compile::optimize::in_place::list_operation;
use crate::fault::Fault;
use crate::heap::{Global, Heap, Lifespan, NodeKind, Operand, Ref, Root, Shortcut, Symbol, Value};
use crate::limits::Limits;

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
            global.settle();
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
                    if let Some(operation) = list_operation(name.name(), self.options.strategy) {
                        lambda.operation.set(operation);
                    }
                    heap.closure(lambda, &[])
                } else {
                    let (captures, shortcut) = (Box::default(), Shortcut::None);
                    let operand = heap.object(Operand {
                        body,
                        captures,
                        shortcut,
                        later_reads: 0,
                        misses: 0.into(),
                    });
                    self.library_thunks.push(LibraryThunk {
                        global: heap.root(global),
                        operand: heap.root(operand),
                    });
                    heap.thunk(operand, false, Lifespan::Lasting, &[]).into()
                }
            }
        };
        global.set(heap, value);
        if value.is_procedure() {
            global.settle();
        }
        Ok(())
    }

    /// Whether any code so far can reach this built-in name.
    pub fn uses(&self, name: &str) -> bool {
        self.linked.contains(name)
    }

    pub fn uses_continuations(&self) -> bool {
        self.uses("call/cc") || self.uses("call-with-current-continuation")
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
