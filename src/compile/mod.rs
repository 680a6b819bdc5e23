//! A top-level form from datum to executable code: expand, link the library, analyze.

mod analyze;
#[cfg(feature = "cli")]
mod checks;
pub mod collections;
pub mod expand;
pub mod library;
mod link;
pub mod location;
mod names;
pub mod optimize;
mod revise;
#[cfg(test)]
mod tests;
pub mod usage;

use std::rc::Rc;

pub use optimize::facts::{Facts, ReadingAhead};
use rustc_hash::FxHashSet;

use crate::base::source::{SourceMap, Span};
use crate::compile::analyze::analyze;
pub use crate::compile::expand::{BuiltIns, Namespace, Visibility};
use crate::compile::expand::{Expander, Expansion, Namespaces, core_to_datum};
use crate::fault::Fault;
use crate::heap::{Code, Global, Heap, Kinds, Ref, Symbol, Value};
use crate::limits::Limits;
use crate::options::Options;

pub struct Compiled<'h> {
    pub code: Code<'h>,
    /// Whether the form ends in a definition or an assignment, whose value is not worth showing.
    pub is_definition: bool,
    pub has_lazy_parameters: bool,
}

/// What one interpreter knows about names, from form to form.
pub struct Compiler {
    options: Options,
    namespaces: Namespaces,
    /// The library definitions that are linked, or being linked.
    linked: FxHashSet<Rc<str>>,
    changes: Kinds,
    /// The names that forms which were read ahead define or assign.
    redefined: FxHashSet<Rc<str>>,
    library_thunks: Vec<link::LibraryThunk>,
    warnings: Vec<Fault>,
    /// Code that is compiled again and again warns once.
    warned: FxHashSet<Span>,
    /// Whether the forms that come now are a teacher's checks.
    is_checking: bool,
}

impl Compiler {
    pub fn new(heap: Heap<'_>, options: &Options, built_ins: Rc<BuiltIns>) -> Self {
        let mut namespaces = Namespaces::new(heap, built_ins, options.exercise);
        if let Some(dialect) = options.language {
            namespaces.adopt(heap, namespaces.user(heap), dialect);
        }
        Self {
            options: options.clone(),
            namespaces,
            linked: FxHashSet::default(),
            changes: Kinds::NONE,
            redefined: FxHashSet::default(),
            library_thunks: Vec::new(),
            warnings: Vec::new(),
            warned: FxHashSet::default(),
            is_checking: false,
        }
    }

    /// Adds a built-in name that is no primitive. Do so before compiling anything that mentions it.
    pub fn define_builtin<'h>(&mut self, heap: Heap<'h>, name: Symbol<'h>, value: Value<'h>) {
        self.namespaces.define_builtin(heap, name, value);
    }

    /// The namespace of the program's top level.
    pub fn user<'h>(&self, heap: Heap<'h>) -> Namespace<'h> {
        self.namespaces.user(heap)
    }

    /// The namespace in which the next top-level form is written.
    pub fn top_level<'h>(&self, heap: Heap<'h>) -> Namespace<'h> {
        if self.is_checking { self.namespaces.checks(heap) } else { self.user(heap) }
    }

    /// A compiler with the same built-in names, that has seen no program.
    pub fn fresh(&self, heap: Heap<'_>) -> Self {
        Self::new(heap, &self.options, self.namespaces.built_ins.clone())
    }

    /// Compiles one top-level form. If that fails, every name means what it did before.
    pub fn compile<'h>(
        &mut self,
        heap: Heap<'h>,
        datum: Value<'h>,
        span: Span,
        namespace: Namespace<'h>,
        sources: &mut SourceMap,
        limits: &mut Limits,
    ) -> Result<Compiled<'h>, Fault> {
        let translated = self.translate(heap, (datum, span), namespace, sources, limits);
        let (expansion, code) = translated.inspect_err(|_| self.namespaces.roll_back(heap))?;
        let shadowed = self.namespaces.commit(heap);
        Self::remember(heap, &expansion, code);
        for (namespace, keyword) in shadowed {
            self.revise(heap, namespace, keyword, sources);
        }
        let has_lazy_parameters = expansion.core.has_lazy_parameters();
        let warnings = expansion.warnings.into_iter();
        self.warnings.extend(warnings.filter(|warning| self.warned.insert(warning.span)));
        Ok(Compiled { code, is_definition: expansion.is_definition, has_lazy_parameters })
    }

    fn translate<'h>(
        &mut self,
        heap: Heap<'h>,
        (datum, span): (Value<'h>, Span),
        namespace: Namespace<'h>,
        sources: &mut SourceMap,
        limits: &mut Limits,
    ) -> Result<(Expansion<'h>, Code<'h>), Fault> {
        let expander =
            Expander::new(heap, &mut self.namespaces, namespace, &self.options, sources, limits);
        let expansion = expander.expand(datum, span);
        // A form that fails has still made variables, and they need their values.
        self.link(heap, sources)?;
        let expansion = expansion?;
        let code = analyze(heap, &expansion.core, expansion.root, &self.options, limits)?;
        Ok((expansion, code))
    }

    /// The form in the core language, as a datum. It defines nothing.
    pub fn expand<'h>(
        &mut self,
        heap: Heap<'h>,
        datum: Value<'h>,
        span: Span,
        namespace: Namespace<'h>,
        sources: &mut SourceMap,
        limits: &mut Limits,
    ) -> Result<Value<'h>, Fault> {
        let expander =
            Expander::new(heap, &mut self.namespaces, namespace, &self.options, sources, limits);
        let expansion = expander.expand(datum, span);
        self.namespaces.roll_back(heap);
        self.link(heap, sources)?;
        expansion.map(|expansion| core_to_datum(heap, &expansion.core, expansion.root))
    }

    /// The user's variable of that name. A built-in name's holds the library's value at first.
    pub fn user_global<'h>(
        &mut self,
        heap: Heap<'h>,
        name: Symbol<'h>,
        sources: &mut SourceMap,
    ) -> Result<Ref<'h, Global<'h>>, Fault> {
        let global = self.namespaces.global(heap, self.user(heap), name);
        self.link(heap, sources).map(|()| global)
    }

    /// The value of a name of the library's, which may be a private one.
    pub fn library_value<'h>(
        &mut self,
        heap: Heap<'h>,
        name: &str,
        sources: &mut SourceMap,
    ) -> Result<Value<'h>, Fault> {
        let global = self.namespaces.global(heap, self.namespaces.library(heap), heap.symbol(name));
        self.link(heap, sources).map(|()| global.value())
    }

    pub fn is_built_in(&self, name: &str) -> bool {
        self.namespaces.built_ins.has(name)
    }

    /// The warnings about the forms compiled since the last call.
    pub fn take_warnings(&mut self) -> Vec<Fault> {
        std::mem::take(&mut self.warnings)
    }

    /// Comes before a full collection, so that it keeps the texts that waiting warnings point into.
    pub fn keep_sources(&mut self, sources: &mut SourceMap) {
        self.warnings.iter().flat_map(Fault::spans).for_each(|span| sources.keep(span));
        self.warned.retain(|span| sources.source_of(*span).is_some());
    }
}
