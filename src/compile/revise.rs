//! Lets a definition of a keyword's name, such as `unless`, reach the procedures defined before it.

use rustc_hash::FxHashMap;

use super::{Compiler, Namespace};
use crate::base::source::SourceMap;
use crate::compile::expand::Expansion;
use crate::heap::{Code, Global, Heap, Lambda, NodeKind, Place, RecordKind, Ref, Symbol, Value};
use crate::limits::Limits;

impl Compiler {
    /// Notes the top-level procedures that use built-in operators which the program may yet define.
    /// Each is kept as a vector: a pair of its text and its lambda, then those operators.
    pub(super) fn remember<'h>(heap: Heap<'h>, expansion: &Expansion<'h>, code: Code<'h>) {
        let lambdas = defined_procedures(code);
        for definition in expansion.definitions.iter().filter(|it| !it.operators.is_empty()) {
            let Some(&lambda) = lambdas.get(&definition.global.into()) else { continue };
            let text = heap.cons_at(definition.datum, definition.span, lambda.into());
            let operators = definition.operators.iter().map(|operator| (*operator).into());
            let procedure = heap.vector(std::iter::once(text).chain(operators));
            definition.namespace.revisable().set(heap, definition.global, procedure);
        }
    }

    /// Compiles again the procedures that took `operator` for the built-in. One that makes no
    /// sense with the new meaning keeps the old.
    pub(super) fn revise<'h>(
        &mut self,
        heap: Heap<'h>,
        namespace: Namespace<'h>,
        operator: Symbol<'h>,
        sources: &mut SourceMap,
    ) {
        let affected = namespace.revisable().all().filter_map(|(global, procedure)| {
            let (text, operators) = procedure.as_record(RecordKind::Vector)?.slots.split_first()?;
            operators.iter().find(|used| used.get() == operator.into())?;
            let (text, closure) = (text.get().as_pair()?, global.downcast::<Global>()?.value());
            let closure = closure.as_closure().filter(|it| text.cdr() == it.lambda().into())?;
            Some((global, closure, text))
        });
        for (global, closure, text) in affected.collect::<Vec<_>>() {
            let (form, limits) = ((text.car(), text.span()), &mut Limits::none(heap));
            let translated = self.translate(heap, form, namespace, sources, limits);
            self.namespaces.roll_back(heap);
            if let Ok((expansion, code)) = translated
                && let Some(&lambda) = defined_procedures(code).get(&global)
            {
                closure.replace_lambda(lambda);
                heap.make_code_stale();
                namespace.revisable().set(heap, global, Value::FALSE);
                Self::remember(heap, &expansion, code);
            }
        }
    }
}

/// The lambdas that a top-level sequence defines variables as. The last of each counts.
fn defined_procedures(code: Code<'_>) -> FxHashMap<Value<'_>, Ref<'_, Lambda<'_>>> {
    let (mut lambdas, mut waiting) = (FxHashMap::default(), vec![code]);
    while let Some(code) = waiting.pop() {
        match code.kind {
            NodeKind::Sequence { first, rest, .. } => waiting.extend([rest, first]),
            NodeKind::Assign { defines: true, place: Place::Global(global), value } => {
                if let NodeKind::Lambda(lambda) = value.kind {
                    lambdas.insert(global.into(), lambda);
                }
            }
            _ => {}
        }
    }
    lambdas
}
