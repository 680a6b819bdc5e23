//! `define-library`. Its body expands in a namespace of its own, as part of the same form.

use super::{Special, SpecialForm, features, files, import};
use crate::compile::expand::binding::Origin;
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::{Expanded, Expander};
use crate::compile::expand::{Namespace, Visibility};
use crate::fault::Fault;
use crate::heap::Symbol;

pub const FORMS: &[Special] = &[Special {
    name: "define-library",
    usage: "(define-library (name ...) (export name ...) (import library ...) (begin form ...))",
    help: "Defines a library, whose exported names a program can import.",
    expand: define_library,
}];

/// A name inside the library, and what importers call it.
type Export<'h> = (Syntax<'h>, Symbol<'h>);

fn define_library<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let [name, written @ ..] = &form.operands[..] else { return Err(form.malformed()) };
    require_top_level(expander, form)?;
    let name = import::LibraryName::parse(form, *name)?;
    let namespace = Namespace::new(expander.heap, Visibility::Public);
    let outer = std::mem::replace(&mut expander.namespace, namespace);
    let mut exports = Vec::new();
    let body = declarations(expander, form, written, &mut exports);
    expander.namespace = outer;
    let parts = vec![body?, expander.declared(form.span)];
    let exports = exports.into_iter().map(|(inner, outer)| {
        let name = form.name(inner)?;
        match expander.namespaces.binding(expander.heap, namespace, name) {
            binding if binding.origin != Origin::Unknown => Ok((outer, binding.exported())),
            _ => Err(form.error(inner, &format!("{name} is exported but not defined"))),
        }
    });
    let exports = exports.collect::<Result<_, _>>()?;
    expander.namespaces.define_module(expander.heap, &name.to_string(), exports);
    Ok(expander.join(parts, form.span))
}

pub fn require_top_level(expander: &Expander<'_, '_>, form: &SpecialForm<'_>) -> Result<(), Fault> {
    match expander.scopes.level() {
        0 => Ok(()),
        _ => Err(form.fault(form.span, "it belongs at top level")),
    }
}

fn declarations<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    written: &[Syntax<'h>],
    exports: &mut Vec<Export<'h>>,
) -> Expanded {
    let parts = written.iter().map(|syntax| {
        expander.nested(syntax.span, |expander| declaration(expander, form, *syntax, exports))
    });
    let parts = parts.collect::<Result<_, _>>()?;
    Ok(expander.join(parts, form.span))
}

fn declaration<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    syntax: Syntax<'h>,
    exports: &mut Vec<Export<'h>>,
) -> Expanded {
    let unknown = || form.error(syntax, "expected export, import, begin, include or cond-expand");
    let [word, operands @ ..] = &form.list(syntax)?[..] else { return Err(unknown()) };
    match word.name().ok_or_else(unknown)?.name() {
        "export" => {
            for operand in operands {
                exports.push(export(form, *operand)?);
            }
            Ok(expander.declared(syntax.span))
        }
        "import" => import::import_all(expander, form, operands),
        "begin" => expander.sequence(operands, syntax.span),
        "include" => files::include(expander, form, operands, false),
        "include-ci" => files::include(expander, form, operands, true),
        "include-library-declarations" => {
            files::include_with(expander, form, operands, false, |expander, included| {
                declarations(expander, form, included, exports)
            })
        }
        "cond-expand" => {
            let chosen = features::choose(expander, form, operands)?;
            declarations(expander, form, &chosen, exports)
        }
        _ => Err(unknown()),
    }
}

fn export<'h>(form: &SpecialForm<'h>, syntax: Syntax<'h>) -> Result<Export<'h>, Fault> {
    if let Some(name) = syntax.name() {
        return Ok((syntax, name));
    }
    match form.list(syntax)?[..] {
        [word, inner, outer] if word.is_named("rename") => Ok((inner, form.name(outer)?)),
        _ => Err(form.error(syntax, "an export is a name or (rename inner outer)")),
    }
}
