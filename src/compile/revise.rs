//! Lets a definition of a keyword's name, such as `unless`, reach the procedures defined before it.

use rustc_hash::FxHashMap;

use super::{Compiler, NamespaceId, no_limits};
use crate::base::source::{SourceMap, Span};
use crate::compile::expand::Expansion;
use crate::heap::{Code, Global, Heap, Lambda, NodeKind, Place, Ref, Root, Symbol, Value};

/// The latest procedure of each top-level variable, by the variable's address.
pub type Revisables = FxHashMap<u64, Revisable>;

/// A top-level procedure that uses built-in operators which the program may yet define.
pub struct Revisable {
    datum: Root,
    span: Span,
    namespace: NamespaceId,
    global: Root,
    lambda: Root,
    operators: Vec<Symbol>,
}

impl Compiler {
    pub(super) fn remember<'h>(&mut self, expansion: &Expansion<'h>, code: Code<'h>) {
        let lambdas = defined_procedures(code);
        for definition in expansion.definitions.iter().filter(|it| !it.operators.is_empty()) {
            let key = address(definition.global);
            let Some(&lambda) = lambdas.get(&key) else { continue };
            let procedure = Revisable {
                datum: Root::new(definition.datum),
                span: definition.span,
                namespace: definition.namespace,
                global: Root::new(definition.global),
                lambda: Root::new(lambda),
                operators: definition.operators.clone(),
            };
            self.revisable.insert(key, procedure);
        }
    }

    /// Compiles again the procedures that took `operator` for the built-in. One that makes no
    /// sense with the new meaning keeps the old.
    pub(super) fn revise(
        &mut self,
        heap: Heap<'_>,
        namespace: NamespaceId,
        operator: Symbol,
        sources: &mut SourceMap,
    ) {
        let affected = self.revisable.extract_if(|_, procedure| {
            procedure.namespace == namespace && procedure.operators.contains(&operator)
        });
        for (key, old) in affected.collect::<Vec<_>>() {
            let global: Option<Ref<'_, Global>> = old.global.get(heap).downcast();
            let closure = global.and_then(|global| global.get().get().as_closure());
            let closure = closure.filter(|it| Value::from(it.lambda()) == old.lambda.get(heap));
            let Some(closure) = closure else { continue };
            let (form, limits) = ((old.datum.get(heap), old.span), &mut no_limits());
            let translated = self.translate(heap, form, namespace, sources, limits);
            self.namespaces.roll_back();
            if let Ok((expansion, code)) = translated
                && let Some(&lambda) = defined_procedures(code).get(&key)
            {
                closure.replace_lambda(lambda);
                self.remember(&expansion, code);
            } else {
                self.revisable.insert(key, old);
            }
        }
    }
}

fn address(global: Ref<'_, Global>) -> u64 {
    Value::from(global).bits()
}

/// The lambdas that a top-level sequence defines variables as. The last of each counts.
fn defined_procedures(code: Code<'_>) -> FxHashMap<u64, Ref<'_, Lambda<'_>>> {
    let (mut lambdas, mut waiting) = (FxHashMap::default(), vec![code]);
    while let Some(code) = waiting.pop() {
        match code.kind {
            NodeKind::Sequence { first, rest, .. } => waiting.extend([rest, first]),
            NodeKind::Assign { defines: true, place: Place::Global(global), value } => {
                if let NodeKind::Lambda(lambda) = value.kind {
                    lambdas.insert(address(global), lambda);
                }
            }
            _ => {}
        }
    }
    lambdas
}
