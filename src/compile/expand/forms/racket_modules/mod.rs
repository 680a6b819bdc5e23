//! `#lang` and Racket's modules, on top of the namespaces and exports that libraries have.

mod ahead;
mod provide;
mod require;

use super::{Special, SpecialForm};
use crate::base::source::Span;
use crate::compile::collections::printer_of;
use crate::compile::expand::binding::{Keyword, Origin};
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::{Expanded, Expander};
use crate::compile::expand::forms::shadow_keywords_ahead;
use crate::compile::expand::{Namespace, Visibility};
use crate::dialect::Dialect;
use crate::fault::Fault;
use crate::heap::Value;

pub const FORMS: &[Special] = &[
    Special {
        name: "require",
        usage: "(require module ...)",
        help: "At top level, brings in the names of a file or a Racket module, which may be wrapped in only-in, except-in, prefix-in or rename-in.",
        expand: require::require,
    },
    Special {
        name: "#%require",
        usage: "(#%require module ...)",
        help: "Like require, where a module may be wrapped in only, all-except, prefix or rename.",
        expand: require::require,
    },
    Special {
        name: "provide",
        usage: "(provide name ...)",
        help: "Says which names a require of this file gets. Also takes all-defined-out, all-from-out, except-out, prefix-out, rename-out and struct-out.",
        expand: set_aside,
    },
    Special {
        name: "#%provide",
        usage: "(#%provide name ...)",
        help: "Like provide, with all-defined, all-defined-except, all-from and rename.",
        expand: set_aside,
    },
    Special {
        name: "module+",
        usage: "(module+ name form ...)",
        help: "Adds to a submodule, which sees the file's names. The one called main runs after a program.",
        expand: set_aside,
    },
    Special {
        name: "module*",
        usage: "(module* name language form ...)",
        help: "A submodule. With #f for its language, it sees the file's names.",
        expand: set_aside,
    },
    Special {
        name: "module",
        usage: "(module name language form ...)",
        help: "A submodule with names of its own, which (require 'name) brings in.",
        expand: set_aside,
    },
    Special {
        name: "#%lang",
        usage: "(#%lang \"name\")",
        help: "What a #lang line is read as. The code that follows is in that dialect.",
        expand: language,
    },
    Special {
        name: "#%main",
        usage: "(#%main [name])",
        help: "Runs the submodule of that name, or else the one called main, if there is one.",
        expand: |expander, form| {
            let name = form.operands.first().map(|name| form.name(*name)).transpose()?;
            let name = name.as_ref().map_or("main", |name| name.name());
            let main = require::submodule(expander, form, expander.namespace, name)?;
            Ok(expander.join(main.map(|(code, _)| code).unwrap_or_default(), form.span))
        },
    },
];

pub fn is_module_form(keyword: &Keyword<'_>) -> bool {
    matches!(keyword, Keyword::Special(special) if FORMS.iter().any(|it| it.name == special.name))
}

fn language<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let [name] = form.operands[..] else { return Err(form.malformed()) };
    let name = name.value.as_text().ok_or_else(|| form.malformed())?.string();
    speak(expander, &name, form.span);
    let mut code = ahead::requires(expander, form.span)?;
    code.push(expander.constant(Value::UNSPECIFIED, form.span));
    Ok(expander.join(code, form.span))
}

/// Gives the present namespace a dialect, and warns of what a running interpreter cannot change.
fn speak(expander: &mut Expander<'_, '_>, name: &str, span: Span) {
    let Some(dialect) = Dialect::named(name) else {
        let warning = Fault::syntax(Dialect::refusal(name), span);
        return expander.warnings.push(warning.help("the code is run as if it had no #lang line"));
    };
    expander.namespaces.adopt(expander.heap, expander.namespace, dialect);
    let (wanted, present) = (dialect.strategy.name(), expander.options.strategy.name());
    if wanted != present && !expander.options.overrides_language {
        let message = format!(
            "This code asks for the {wanted} strategy, but runs under the {present} one, because a \
             program has one strategy from start to end"
        );
        let help = format!("start leval with --{wanted}, or in the REPL write :strategy {wanted}");
        expander.warnings.push(Fault::syntax(message, span).help(help));
    }
}

/// Keeps a form until someone asks for the module's exports or submodules.
fn set_aside<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let (heap, kept) = (expander.heap, expander.namespace.module_forms());
    if form.special.name.starts_with("module") {
        form.name(*form.operands.first().ok_or_else(|| form.malformed())?)?;
    }
    let operands =
        form.operands.iter().rfold(Value::NIL, |rest, it| heap.cons_at(it.value, it.span, rest));
    let whole = heap.cons(heap.symbol(form.special.name).into(), operands);
    kept.set(heap, heap.cons_at(whole, form.span, kept.get()));
    Ok(expander.declared(form.span))
}

/// The forms that were set aside, each as its keyword and its operands, in the order written.
fn kept_forms(namespace: Namespace<'_>) -> Result<Vec<Vec<Syntax<'_>>>, Fault> {
    let (forms, _) = Syntax::new(namespace.module_forms().get(), Span::NONE).spine()?;
    forms.into_iter().rev().map(|form| Ok(form.spine()?.0)).collect()
}

/// A namespace that starts with all the names of `outer`.
fn inside<'h>(expander: &Expander<'_, 'h>, outer: Namespace<'h>) -> Namespace<'h> {
    let sees = if outer.sees(Visibility::Checks) { Visibility::Checks } else { Visibility::Public };
    let (heap, inner) = (expander.heap, Namespace::new(expander.heap, sees));
    outer.dialect().inspect(|dialect| inner.set_dialect(heap, dialect));
    outer.collection().inspect(|collection| inner.set_collection(heap, collection));
    for (name, binding) in outer.all().filter(|(_, binding)| binding.origin != Origin::Unknown) {
        inner.bindings().set(heap, name, binding.exported().to_value(heap));
    }
    inner
}

/// Expands a module's forms in `namespace`, so that each expression prints its value.
fn module_body<'h>(
    expander: &mut Expander<'_, 'h>,
    namespace: Namespace<'h>,
    forms: &[Syntax<'h>],
    span: Span,
) -> Expanded {
    let outer = std::mem::replace(&mut expander.namespace, namespace);
    shadow_keywords_ahead(expander, forms);
    let parts = forms.iter().map(|form| {
        let expression = expander.expression(*form)?;
        Ok(match expander.dialect().and_then(printer_of) {
            Some(printer) if !expander.ends_in_definition(expression) => {
                expander.call_library(&printer, vec![expression], form.span)
            }
            _ => expression,
        })
    });
    let parts = parts.collect::<Result<_, Fault>>();
    expander.namespace = outer;
    Ok(expander.join(parts?, span))
}
