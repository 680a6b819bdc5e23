//! A top-level form from datum to executable code: expand, link the library, analyze.

mod analyze;
pub mod expand;
pub mod library;
mod link;
pub mod location;
mod names;
pub mod optimize;
mod revise;
#[cfg(test)]
mod tests;

pub use optimize::facts::Facts;
use rustc_hash::FxHashSet;

use crate::base::source::{SourceMap, Span};
use crate::compile::analyze::analyze;
pub use crate::compile::expand::NamespaceId;
use crate::compile::expand::{Expander, Expansion, Namespaces, core_to_datum};
use crate::compile::library::Index;
use crate::fault::Fault;
use crate::heap::{Code, Global, Heap, Ref, Symbol, Value};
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
    linked: FxHashSet<Symbol>,
    library_thunks: Vec<link::LibraryThunk>,
    revisable: revise::Revisables,
    warnings: Vec<Fault>,
    /// Code that is compiled again and again warns once.
    warned: FxHashSet<Span>,
}

impl Compiler {
    pub fn new(options: &Options) -> Self {
        Self {
            options: options.clone(),
            namespaces: Namespaces::new(Index::new(options.lazy_pairs())),
            linked: FxHashSet::default(),
            library_thunks: Vec::new(),
            revisable: revise::Revisables::default(),
            warnings: Vec::new(),
            warned: FxHashSet::default(),
        }
    }

    /// Adds a built-in name. Do so before compiling anything that mentions it.
    pub fn define_builtin<'h>(&mut self, heap: Heap<'h>, name: Symbol, value: Value<'h>) {
        self.namespaces.define_builtin(heap, name, value);
    }

    /// A namespace that sees only what it imports.
    pub fn empty_namespace(&mut self) -> NamespaceId {
        self.namespaces.empty()
    }

    /// Compiles one top-level form. If that fails, every name means what it did before.
    pub fn compile<'h>(
        &mut self,
        heap: Heap<'h>,
        datum: Value<'h>,
        span: Span,
        namespace: NamespaceId,
        sources: &mut SourceMap,
        limits: &mut Limits,
    ) -> Result<Compiled<'h>, Fault> {
        let translated = self.translate(heap, (datum, span), namespace, sources, limits);
        let (expansion, code) = translated.inspect_err(|_| self.namespaces.roll_back())?;
        let shadowed = self.namespaces.commit();
        self.remember(&expansion, code);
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
        namespace: NamespaceId,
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
        namespace: NamespaceId,
        sources: &mut SourceMap,
        limits: &mut Limits,
    ) -> Result<Value<'h>, Fault> {
        let expander =
            Expander::new(heap, &mut self.namespaces, namespace, &self.options, sources, limits);
        let expansion = expander.expand(datum, span);
        self.namespaces.roll_back();
        self.link(heap, sources)?;
        expansion.map(|expansion| core_to_datum(heap, &expansion.core, expansion.root))
    }

    /// The user's variable of that name. A built-in name's holds the library's value at first.
    pub fn user_global<'h>(
        &mut self,
        heap: Heap<'h>,
        name: Symbol,
        sources: &mut SourceMap,
    ) -> Result<Ref<'h, Global>, Fault> {
        let global = self.namespaces.global(heap, NamespaceId::USER, name);
        self.link(heap, sources).map(|()| global)
    }

    /// The warnings about the forms compiled since the last call.
    pub fn take_warnings(&mut self) -> Vec<Fault> {
        std::mem::take(&mut self.warnings)
    }
}

/// For work that must not stop halfway, and whose size no program decides.
fn no_limits() -> Limits {
    Limits::new(&Options { max_memory: usize::MAX, ..Options::default() })
}
