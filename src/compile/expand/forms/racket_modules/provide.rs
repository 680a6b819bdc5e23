//! Works out a module's exports from its `provide` forms.

use super::kept_forms;
use crate::compile::expand::Namespace;
use crate::compile::expand::binding::Origin;
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::Expander;
use crate::compile::expand::forms::import::Imports;
use crate::fault::Fault;
use crate::heap::Symbol;
use crate::left_out;

pub fn exports<'h>(
    expander: &mut Expander<'_, 'h>,
    module: Namespace<'h>,
) -> Result<Imports<'h>, Fault> {
    let mut all = Vec::new();
    for form in kept_forms(module)? {
        if let [keyword, specifications @ ..] = &form[..]
            && (keyword.is_named("provide") || keyword.is_named("#%provide"))
        {
            all.extend(each(expander, module, specifications)?);
        }
    }
    Ok(all)
}

fn each<'h>(
    expander: &mut Expander<'_, 'h>,
    module: Namespace<'h>,
    specifications: &[Syntax<'h>],
) -> Result<Imports<'h>, Fault> {
    let mut all = Vec::new();
    for specification in specifications {
        all.extend(expander.nested(specification.span, |it| one(it, module, *specification))?);
    }
    Ok(all)
}

fn one<'h>(
    expander: &mut Expander<'_, 'h>,
    module: Namespace<'h>,
    specification: Syntax<'h>,
) -> Result<Imports<'h>, Fault> {
    let heap = expander.heap;
    let renamed = |inner: Syntax<'h>, outer: Syntax<'h>| {
        let binding = expander.namespaces.binding(heap, module, name(inner)?);
        if binding.origin == Origin::Unknown {
            return Err(Fault::syntax(
                format!("{} is provided but not defined", name(inner)?),
                inner.span,
            ));
        }
        Ok((name(outer)?, binding.exported()))
    };
    let all_with = |wanted: &dyn Fn(&str, Origin<'h>) -> bool| -> Imports<'h> {
        let chosen = module.all().filter(|(name, it)| wanted(name.name(), it.origin));
        chosen.map(|(name, binding)| (name, binding.exported())).collect()
    };
    let [word, operands @ ..] = &specification.spine()?.0[..] else {
        return Ok(vec![renamed(specification, specification)?]);
    };
    Ok(match (name(*word)?.name(), operands) {
        ("all-defined-out" | "all-defined" | "all-defined-except", left_out) => {
            all_with(&|name, origin| {
                origin == Origin::Defined && !left_out.iter().any(|it| it.is_named(name))
            })
        }
        // Nothing records which module a name came from, so this passes on all that were required.
        ("all-from-out" | "all-from", _) => {
            all_with(&|_, origin| origin == Origin::Imported || is_from_collection(origin))
        }
        ("struct-out", [structure]) => {
            let structure = name(*structure)?.to_string();
            all_with(&|name, origin| origin == Origin::Defined && belongs_to(&structure, name))
        }
        ("rename", [inner, outer]) => vec![renamed(*inner, *outer)?],
        ("rename-out", pairs) => {
            let pairs = pairs.iter().map(|pair| match pair.spine()?.0[..] {
                [inner, outer] => renamed(inner, outer),
                _ => Err(Fault::syntax(
                    "Malformed provide: expected an old name and a new one",
                    pair.span,
                )),
            });
            pairs.collect::<Result<_, _>>()?
        }
        ("combine-out", parts) => each(expander, module, parts)?,
        ("except-out", [whole, left_out @ ..]) => {
            let (mut whole, left_out) =
                (each(expander, module, &[*whole])?, each(expander, module, left_out)?);
            whole.retain(|(name, _)| left_out.iter().all(|(other, _)| other != name));
            whole
        }
        ("prefix-out", [prefix, inner]) => {
            let (prefix, inner) = (name(*prefix)?, each(expander, module, &[*inner])?);
            inner
                .into_iter()
                .map(|(name, it)| (heap.symbol(&format!("{prefix}{name}")), it))
                .collect()
        }
        (word, _) => {
            let message =
                left_out::message(word).unwrap_or(format!("Malformed provide: {word} is unknown"));
            return Err(Fault::syntax(message, specification.span));
        }
    })
}

fn name(syntax: Syntax<'_>) -> Result<Symbol<'_>, Fault> {
    syntax
        .name()
        .ok_or_else(|| Fault::syntax("Malformed provide: expected a name here", syntax.span))
}

fn is_from_collection(origin: Origin<'_>) -> bool {
    matches!(origin, Origin::BuiltIn(original) if original.name().starts_with('%'))
}

/// Whether `struct` defines such a name for a structure.
fn belongs_to(structure: &str, name: &str) -> bool {
    ["", "make-", "set-", "struct:"].iter().any(|prefix| {
        let rest = name.strip_prefix(prefix).and_then(|name| name.strip_prefix(structure));
        rest.is_some_and(|rest| rest.is_empty() || rest == "?" || rest.starts_with('-'))
    })
}
