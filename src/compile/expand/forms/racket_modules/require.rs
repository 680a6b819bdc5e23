//! `require`: finding a file, a submodule or one of Racket's own modules, and choosing from it.

use super::{inside, kept_forms, module_body, provide, speak};
use crate::compile::collections::{Collection, srfi_names};
use crate::compile::expand::binding::Origin;
use crate::compile::expand::core::ExpressionId;
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::{Expanded, Expander};
use crate::compile::expand::forms::SpecialForm;
use crate::compile::expand::forms::files::with_file;
use crate::compile::expand::forms::import::{Imports, bind, built_ins};
use crate::compile::expand::{Namespace, Visibility};
use crate::compile::location::Location;
use crate::dialect::Dialect;
use crate::fault::Fault;
use crate::left_out;

/// The code that runs a module, unless it has run already, and the module's names.
type Required<'h> = (Vec<ExpressionId>, Imports<'h>);

/// Racket's modules whose names `#lang racket` has here.
const PARTS_OF_RACKET: &str = "base bool control dict format function include list local match math \
    mpair port pretty promise sequence set stream string vector";

/// Racket's modules that add nothing to the built-in names.
const ALREADY_THERE: &[&str] =
    &["r5rs", "r5rs/init", "rnrs/mutable-pairs-6", "rnrs/base-6", "errortrace"];

pub fn require<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let mut code = Vec::new();
    for specification in &form.operands {
        let (run, imports) = chosen(expander, form, *specification, true)?;
        code.extend(run);
        for (name, binding) in imports {
            // A module's own definition hides what it requires.
            if expander.namespaces.binding(expander.heap, expander.namespace, name).origin
                != Origin::Defined
            {
                code.extend(bind(expander, name, binding, specification.span));
            }
        }
    }
    code.push(expander.declared(form.span));
    Ok(expander.join(code, form.span))
}

/// `is_whole` says that nothing is wrapped around the specification.
fn chosen<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    specification: Syntax<'h>,
    is_whole: bool,
) -> Result<Required<'h>, Fault> {
    if let Some(name) = specification.name() {
        return Ok((Vec::new(), built_in(expander, name.name(), specification, is_whole)?));
    }
    if let Some(path) = specification.value.as_text() {
        return file(expander, &path.string(), specification).map(|(required, _)| required);
    }
    let unknown =
        || form.error(specification, "expected a module, a file's name or a choice from one");
    let [word, operands @ ..] = &form.list(specification)?[..] else { return Err(unknown()) };
    let heap = expander.heap;
    let mut inner =
        |it: &Syntax<'h>| expander.nested(it.span, |expander| chosen(expander, form, *it, false));
    let renaming = |choice: &Syntax<'h>| match choice.spine()?.0[..] {
        [old, new] => Ok::<_, Fault>((form.name(old)?, form.name(new)?)),
        _ => form.name(*choice).map(|name| (name, name)),
    };
    match (word.name().ok_or_else(unknown)?.name(), operands) {
        (
            word @ ("only-in" | "only" | "rename-in" | "except-in" | "all-except"),
            [module, choices @ ..],
        ) => {
            let (code, offered) = inner(module)?;
            let mut imports = if word.starts_with("only") { Vec::new() } else { offered.clone() };
            for choice in choices {
                let (old, new) = renaming(choice)?;
                imports.retain(|(name, _)| *name != old || word.starts_with("only"));
                match offered.iter().find(|(name, _)| *name == old) {
                    Some((_, binding)) if !word.contains("except") => imports.push((new, *binding)),
                    // A name that only the real Racket has is an error if it is used.
                    None if module.name().is_none() => {
                        return Err(
                            form.error(*choice, &format!("the module does not provide {old}"))
                        );
                    }
                    _ => {}
                }
            }
            Ok((code, imports))
        }
        ("rename", [module, new, old]) => {
            let ((code, offered), new, old) = (inner(module)?, form.name(*new)?, form.name(*old)?);
            Ok((
                code,
                offered
                    .into_iter()
                    .filter(|(name, _)| *name == old)
                    .map(|(_, it)| (new, it))
                    .collect(),
            ))
        }
        ("prefix-in" | "prefix", [prefix, module]) => {
            let ((code, offered), prefix) = (inner(module)?, form.name(*prefix)?);
            let prefixed =
                offered.into_iter().map(|(name, it)| (heap.symbol(&format!("{prefix}{name}")), it));
            Ok((code, prefixed.collect()))
        }
        ("file", [path]) if path.value.as_text().is_some() => inner(path),
        ("lib" | "planet", [path, ..]) => {
            let path =
                path.value.as_text().map(|it| it.string()).or(path.name().map(|it| it.to_string()));
            let path = path.ok_or_else(unknown)?;
            let name = path.split(['.', ':']).next().unwrap_or_default();
            Ok((Vec::new(), built_in(expander, name, specification, is_whole)?))
        }
        ("quote", [name]) => part(expander, form, (Vec::new(), expander.namespace), *name),
        ("submod", [place, name]) => {
            match place.value.as_text().ok_or_else(unknown)?.string().as_str() {
                "." => part(expander, form, (Vec::new(), expander.namespace), *name),
                path => {
                    let ((code, _), module) = file(expander, path, *place)?;
                    part(expander, form, (code, module), *name)
                }
            }
        }
        // A submodule has all the names of the file around it already.
        ("submod", [place]) if place.value.as_text().is_some_and(|it| it.string() == "..") => {
            Ok(Required::default())
        }
        (word, _) => Err(left_out::message(word)
            .map_or_else(unknown, |it| Fault::syntax(it, specification.span))),
    }
}

fn built_in<'h>(
    expander: &mut Expander<'_, 'h>,
    name: &str,
    written: Syntax<'h>,
    is_whole: bool,
) -> Result<Imports<'h>, Fault> {
    let part = name.strip_prefix("racket/").or(name.strip_prefix("scheme/"));
    let is_part = part.is_some_and(|part| PARTS_OF_RACKET.split(' ').any(|known| known == part));
    let name = match name {
        "scheme" | "mzscheme" | "compatibility/mlist" | "lazy/force" => "racket",
        _ if is_part => "racket",
        "rackunit/text-ui" => "rackunit",
        "trace" | "mzlib/trace" => "racket/trace",
        "neil/sicp" => "sicp",
        "soegaard/sicp" => "sicp-pict",
        _ => name,
    };
    let (collection, namespace) = (Collection::named(name), expander.namespace);
    if let Some(names) =
        name.strip_prefix("srfi/").and_then(|it| srfi_names(&format!("(srfi {it})")))
    {
        return Ok(built_ins(expander, collection, names));
    }
    // The names of such a part of Racket say what is left out, where the file uses one.
    let waits = part.is_some() && left_out::feature(name).is_some();
    if collection.is_none() && !ALREADY_THERE.contains(&name) && !waits {
        return Err(match left_out::message(name) {
            Some(message) => Fault::syntax(message, written.span),
            None => Fault::syntax(format!("Unknown module {name}"), written.span)
                .help("a file's name is written in quotes"),
        });
    }
    // A file with no `#lang` line that asks for a part of Racket was written to be loaded into it.
    if namespace.dialect().is_none() && is_whole && name.starts_with("rack") {
        Dialect::named("racket")
            .inspect(|racket| expander.namespaces.adopt(expander.heap, namespace, racket));
    }
    let has_them =
        namespace.collection().is_some_and(|own| name == "racket" && own.qualify("add1").is_some());
    let own = collection
        .filter(|_| !(is_whole && has_them))
        .into_iter()
        .flat_map(Collection::public_names);
    let library =
        expander.namespaces.built_ins.public_names().filter(|_| !is_whole && name != "rackunit");
    Ok(built_ins(expander, collection, own.chain(library)))
}

/// Also gives the file's namespace.
fn file<'h>(
    expander: &mut Expander<'_, 'h>,
    name: &str,
    written: Syntax<'h>,
) -> Result<(Required<'h>, Namespace<'h>), Fault> {
    let span = written.span;
    let location = if expander.options.sandbox {
        Location::own(name.as_ref(), span, expander.sources, expander.options)
            .map_err(|refusal| refusal.fault("Requiring a file").at(span))?
    } else {
        Location::find(name.as_ref(), span, expander.sources).unwrap_or(Location::Disk(name.into()))
    };
    let key =
        location.path().canonicalize().unwrap_or(location.path().into()).display().to_string();
    let mut code = Vec::new();
    let module = match expander.namespaces.module_namespace(expander.heap, &key) {
        Some(module) => module,
        None => {
            let module = Namespace::new(expander.heap, Visibility::Public);
            if let Some(dialect) = expander.options.language {
                expander.namespaces.adopt(expander.heap, module, dialect);
            }
            code.push(with_file(expander, location, false, span, |it, forms| {
                module_body(it, module, forms, span)
            })?);
            expander.namespaces.define_module_namespace(expander.heap, &key, module);
            module
        }
    };
    Ok(((code, provide::exports(expander, module)?), module))
}

/// Adds a submodule that must exist to the code that runs the module around it.
fn part<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    (mut code, outer): (Vec<ExpressionId>, Namespace<'h>),
    name: Syntax<'h>,
) -> Result<Required<'h>, Fault> {
    let found = submodule(expander, form, outer, form.name(name)?.name())?;
    let (run, imports) = found.ok_or_else(|| form.error(name, "there is no such submodule"))?;
    code.extend(run);
    Ok((code, imports))
}

pub fn submodule<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    outer: Namespace<'h>,
    name: &str,
) -> Result<Option<Required<'h>>, Fault> {
    let key = format!("{name} in {}", expander.heap.identity(outer).unwrap_or_default());
    if let Some(module) = expander.namespaces.module_namespace(expander.heap, &key) {
        return Ok(Some((Vec::new(), provide::exports(expander, module)?)));
    }
    let (mut language, mut body) = (None, None::<Vec<_>>);
    for kept in kept_forms(outer)? {
        match &kept[..] {
            [keyword, own, forms @ ..] if keyword.is_named("module+") && own.is_named(name) => {
                body.get_or_insert_default().extend(forms);
            }
            [keyword, own, its_language, forms @ ..]
                if own.is_named(name)
                    && (keyword.is_named("module") || keyword.is_named("module*")) =>
            {
                (language, body) = (its_language.name(), Some(forms.to_vec()));
            }
            _ => {}
        }
    }
    let Some(body) = body else { return Ok(None) };
    let module = inside(expander, outer);
    if let Some(language) = language {
        let importer = std::mem::replace(&mut expander.namespace, module);
        speak(expander, language.name(), form.span);
        expander.namespace = importer;
    }
    expander.namespaces.define_module_namespace(expander.heap, &key, module);
    let code = module_body(expander, module, &body, form.span)?;
    Ok(Some((vec![code], provide::exports(expander, module)?)))
}
