//! The state of one interpreter that outlasts an evaluation, and how primitives reach it.

mod context;
pub mod effects;
mod late_assignment;
pub mod operations;
mod primitive;
pub mod primitives;
#[cfg_attr(not(feature = "tools"), allow(dead_code))]
mod profile;
mod system;

pub use context::Context;
pub use late_assignment::LateAssignment;
pub use primitive::{Answer, Arity, Behaviour, Primitive, Step, Stepper, Transfer};
pub use profile::Profile;
pub use system::{Input, Output, Ports, Shared, System};

use std::rc::Rc;

use crate::base::source::{SourceMap, Span};
use crate::compile::library::Index;
use crate::compile::{BuiltIns, Compiled, Compiler, Facts, Namespace, ReadingAhead};
use crate::datum::printer::mit::{Notation, ObjectNumbers};
use crate::datum::reader::Reader;
use crate::fault::Fault;
use crate::heap::{Builtin, Heap, Kinds, Memory, Root, Scope, Value};
use crate::limits::Limits;
use crate::options::{Options, Strategy};
use crate::{early, native};

pub struct Runtime {
    pub options: Options,
    pub memory: Memory,
    pub limits: Limits,
    pub sources: SourceMap,
    pub compiler: Compiler,
    pub system: System,
    /// Indexed by [`Builtin::index`].
    pub primitives: Vec<&'static Primitive>,
    /// The value of a definition or an assignment.
    pub ok: Root,
    /// Whether the program has declared a parameter `lazy` or `lazy-memo`.
    pub has_lazy_parameters: bool,
    /// Whether any code so far mentions `call/cc`, or `eval`, which could.
    pub uses_continuations: bool,
    /// The numbers of the calls from the host's functions that are under way, and the last given.
    pub callbacks: Vec<u32>,
    pub last_callback: u32,
    pub late_assignment: LateAssignment,
    object_numbers: ObjectNumbers,
    pub profile: Option<Profile>,
    pub piles: early::Watch,
    pub native: native::State,
    built_ins: Rc<BuiltIns>,
    facts: Option<Facts>,
}

impl Runtime {
    /// `evaluators` are the primitives that belong to the evaluator.
    pub fn new(options: Options, ports: Ports, evaluators: &'static [Primitive]) -> Self {
        let all = primitives::TOPICS.iter().flat_map(|(_, table)| *table).chain(evaluators);
        let primitives: Vec<_> = all.collect();

        let built_ins =
            Rc::new(BuiltIns::new(Index::new(options.lazy_pairs()), primitives.iter().copied()));
        let memory = Memory::new(options.max_memory, options.stress_collector);
        memory.with(|heap| {
            let mut runtime = Self {
                memory: memory.clone(),
                limits: Limits::new(&options, memory.clone()),
                sources: SourceMap::new(memory.outside()),
                compiler: Compiler::new(heap, &options, built_ins.clone()),
                system: System::new(heap, ports, &options),
                primitives,
                ok: heap.root(heap.symbol("ok")),
                has_lazy_parameters: false,
                uses_continuations: false,
                callbacks: Vec::new(),
                last_callback: 0,
                late_assignment: LateAssignment::Unwatched,
                object_numbers: ObjectNumbers::default(),
                profile: None,
                piles: early::Watch::default(),
                native: native::State::default(),
                built_ins,
                facts: None,
                options,
            };
            for (name, _, value) in primitives::builtin_values(heap, &runtime) {
                runtime.compiler.define_builtin(heap, heap.symbol(name), value);
            }
            runtime
        })
    }

    pub fn with_heap<T>(&mut self, work: impl for<'h> FnOnce(&mut Self, Heap<'h>) -> T) -> T {
        self.memory.clone().with(|heap| work(self, heap))
    }

    /// How values print, if the program's top level is in MIT's dialect.
    pub fn mit_notation<'h>(&self, heap: Heap<'h>) -> Option<Notation<'h>> {
        let is_mit = self.compiler.user(heap).dialect().is_some_and(|dialect| dialect.is_mit);
        is_mit.then(|| Notation { heap, numbers: self.object_numbers.clone() })
    }

    /// What the table says of `procedure`, if it is a primitive.
    pub fn effects_of(&self, procedure: Value<'_>) -> Option<effects::Effects> {
        Some(self.primitives[usize::from(procedure.as_primitive()?.index)].effects)
    }

    /// Whether `procedure` is a primitive whose result holds nothing of its operands.
    pub fn only_calculates(&self, procedure: Value<'_>) -> bool {
        self.effects_of(procedure).is_some_and(|effects| !effects.keeps)
    }

    /// A new object for the primitive that the table has under `name`.
    pub fn builtin<'h>(&self, heap: Heap<'h>, name: &str) -> Result<Builtin<'h>, Fault> {
        let builtin = self.built_ins.primitive(heap.symbol(name));
        builtin.ok_or_else(|| Fault::internal(&format!("there is no primitive {name}")))
    }

    /// Fails if too little room is left to go on, which only a full collection can tell.
    pub fn collect(&mut self, scope: Scope) -> Result<(), Fault> {
        if scope == Scope::Full {
            self.compiler.keep_sources(&mut self.sources);
        }
        if !self.memory.collect(scope, &mut self.sources) {
            return Err(Fault::internal("a collection was asked for while the heap was in use"));
        }
        self.limits.check_heap()?;
        match scope {
            Scope::Full if !self.limits.leaves_room(self.memory.bytes()) => {
                if self.memory.tighten() {
                    self.collect(scope)
                } else {
                    Err(self.limits.memory_fault())
                }
            }
            _ => Ok(()),
        }
    }

    /// For a caller whose work is too short to reach one of the evaluator's own checkpoints.
    pub fn collect_if_due(&mut self) -> Result<(), Fault> {
        if self.limits.collection_due(0) { self.collect(self.limits.next_scope()) } else { Ok(()) }
    }

    /// Collects if that is due. A full heap is no failure here: what follows may let go of it.
    pub fn tidy(&mut self) -> Result<(), Fault> {
        self.collect_if_due().or_else(Fault::unless_memory_limit)
    }

    /// Promises that the forms of `texts` are all that will be compiled, in order and stopping at
    /// the first error. That allows more shortcuts.
    pub fn foresee(&mut self, texts: &[&str]) {
        // Where nothing is delayed, nothing could come of knowing what will change.
        if self.options.strategy == Strategy::Strict && !texts.iter().any(|it| it.contains("lazy"))
        {
            return;
        }
        let mut reading = self.memory.with(|heap| ReadingAhead::new(heap, &self.compiler));
        let has_read_all = self.read_ahead(&mut reading, texts).is_some();
        self.with_heap(|Self { compiler, facts, .. }, heap| {
            let user = compiler.user(heap);
            reading.written().for_each(|name| compiler.expect_redefinition(heap, user, name));
            *facts = has_read_all.then(|| reading.facts(heap)).flatten();
        });
    }

    fn read_ahead(&mut self, reading: &mut ReadingAhead, texts: &[&str]) -> Option<()> {
        for text in texts {
            let mut reader = Reader::of_program(text, 0, self.options.language);
            while self
                .memory
                .with(|heap| reading.read_form(heap, &mut reader, &mut self.sources))?
            {
                self.collect_if_due().ok().filter(|()| !self.limits.is_interrupted())?;
            }
        }
        Some(())
    }

    /// Whether a region could tell more than is known already.
    pub fn gains_by_regions(&self) -> bool {
        let delays = self.options.strategy != Strategy::Strict || self.has_lazy_parameters;
        delays && !self.facts.as_ref().is_some_and(Facts::are_complete)
    }

    pub fn compile<'h>(
        &mut self,
        heap: Heap<'h>,
        datum: Value<'h>,
        span: Span,
        namespace: Namespace<'h>,
    ) -> Result<Compiled<'h>, Fault> {
        let Self { compiler, sources, limits, .. } = self;
        let compiled = compiler.compile(heap, datum, span, namespace, sources, limits)?;
        let before = (self.has_lazy_parameters, self.uses_continuations);
        self.has_lazy_parameters |= compiled.has_lazy_parameters;
        self.uses_continuations = compiler.changes().meets(Kinds::EARLIER_RESULTS);
        if before != (self.has_lazy_parameters, self.uses_continuations) {
            heap.make_code_stale();
        }
        if let Some(facts) = &mut self.facts {
            facts.begin_form(heap, &self.compiler);
        }
        Ok(compiled)
    }
}
