//! The state of one interpreter that outlasts an evaluation, and how primitives reach it.

mod context;
mod primitive;
pub mod primitives;
mod system;

pub use context::Context;
pub use primitive::{Answer, Arity, Behaviour, Primitive, Step, Stepper, Transfer};
pub use system::{Input, Output, Shared, System};

use crate::base::source::{SourceMap, Span};
use crate::compile::{Compiled, Compiler, Facts, NamespaceId};
use crate::fault::Fault;
use crate::heap::{Heap, Pause, PrimitiveId, Symbol, Value};
use crate::limits::Limits;
use crate::options::Options;

pub struct Runtime {
    pub options: Options,
    pub limits: Limits,
    pub sources: SourceMap,
    pub compiler: Compiler,
    pub system: System,
    /// Indexed by [`PrimitiveId::index`].
    pub primitives: Vec<(Primitive, Arity)>,
    /// The value of a definition or an assignment.
    pub ok: Symbol,
    /// Whether the program has declared a parameter `lazy` or `lazy-memo`.
    pub has_lazy_parameters: bool,
    /// Whether any code so far mentions `call/cc`, or `eval`, which could.
    pub uses_continuations: bool,
    facts: Option<Facts>,
}

impl Runtime {
    pub fn new(options: Options, system: System) -> Self {
        Self {
            limits: Limits::new(&options),
            sources: SourceMap::default(),
            compiler: Compiler::new(&options),
            system,
            primitives: Vec::new(),
            ok: Symbol::new("ok"),
            has_lazy_parameters: false,
            uses_continuations: false,
            facts: None,
            options,
        }
    }

    /// Enters a primitive in the table, unless that is full, and gives its identity.
    pub fn install(&mut self, primitive: Primitive) -> Option<PrimitiveId> {
        let index = u16::try_from(self.primitives.len()).ok()?;
        let name = Symbol::new(primitive.name());
        let (operation, arity) = (primitive.operation, primitive.arity());
        self.primitives.push((primitive, arity));
        Some(PrimitiveId { index, operation, name })
    }

    /// Promises that the forms of `texts` are all that will be compiled, in order and stopping at
    /// the first error. That allows more shortcuts.
    pub fn foresee(&mut self, texts: &[&str]) {
        let pause = Pause::new();
        let mut scratch = Compiler::new(&self.options);
        for (primitive, _) in &self.primitives {
            scratch.define_builtin(pause.heap(), Symbol::new(primitive.name()), Value::UNSPECIFIED);
        }
        self.facts = Facts::of(pause.heap(), texts, scratch, &self.options);
    }

    pub fn compile<'h>(
        &mut self,
        heap: Heap<'h>,
        datum: Value<'h>,
        span: Span,
        namespace: NamespaceId,
    ) -> Result<Compiled<'h>, Fault> {
        let Self { compiler, sources, limits, .. } = self;
        let compiled = compiler.compile(heap, datum, span, namespace, sources, limits)?;
        self.has_lazy_parameters |= compiled.has_lazy_parameters;
        self.uses_continuations = compiler.uses_continuations() || compiler.uses("%eval");
        if let Some(facts) = &mut self.facts {
            facts.begin_form(heap, &self.compiler);
        }
        Ok(compiled)
    }
}
