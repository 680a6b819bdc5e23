//! Lets a definition of a keyword's name, such as `unless`, reach the procedures defined before it.

use super::{Compiler, NamespaceId, unlimited_meter};
use crate::heap::{Code, Form, Heap, Lambda, Place, Ref, Root, Symbol, Value};
use crate::options::Options;
use crate::source::{SourceMap, Span};
use crate::syntax::Expansion;

/// A top-level procedure that uses keywords which the program may yet define.
pub struct Revisable {
    datum: Root,
    span: Span,
    lambda: Root,
    keywords: Vec<Symbol>,
}

impl Compiler {
    pub(super) fn remember<'h>(
        &mut self,
        (datum, span): (Value<'h>, Span),
        namespace: NamespaceId,
        expansion: &Expansion<'h>,
        code: Code<'h>,
    ) {
        if !expansion.keywords.is_empty()
            && let Some((name, lambda)) = defined_procedure(code)
        {
            let (datum, lambda) = (Root::new(datum), Root::new(lambda));
            let keywords = expansion.keywords.clone();
            self.revisable.insert((namespace, name), Revisable { datum, span, lambda, keywords });
        }
    }

    /// Compiles again the procedures that took `keyword` for the built-in. One that makes no sense
    /// with the new meaning keeps the old.
    pub(super) fn revise(
        &mut self,
        heap: Heap<'_>,
        namespace: NamespaceId,
        keyword: Symbol,
        options: &Options,
        sources: &mut SourceMap,
    ) {
        let affected = self.revisable.extract_if(|(home, _), procedure| {
            *home == namespace && procedure.keywords.contains(&keyword)
        });
        for ((_, name), old) in affected.collect::<Vec<_>>() {
            let closure = self.namespaces.value(heap, namespace, name).and_then(Value::as_closure);
            let closure = closure.filter(|it| Value::from(it.lambda()) == old.lambda.get(heap));
            let Some(closure) = closure else { continue };
            let (form, meter) = ((old.datum.get(heap), old.span), &mut unlimited_meter());
            let translated = self.translate(heap, form, namespace, options, sources, meter);
            self.namespaces.roll_back();
            if let Ok((expansion, code)) = translated
                && let Some((_, lambda)) = defined_procedure(code)
            {
                closure.replace_lambda(lambda);
                self.remember(form, namespace, &expansion, code);
            } else {
                self.revisable.insert((namespace, name), old);
            }
        }
    }
}

fn defined_procedure(code: Code<'_>) -> Option<(Symbol, Ref<'_, Lambda<'_>>)> {
    let Form::Assign { defines: true, place: Place::Global(global), value } = code.form else {
        return None;
    };
    let Form::Lambda(lambda) = value.form else { return None };
    Some((global.name, lambda))
}
