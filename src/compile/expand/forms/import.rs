//! `import`: finding a library, and choosing and renaming what it exports.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use super::files::with_file;
use super::module::require_top_level;
use super::{Special, SpecialForm};
use crate::base::source::Span;
use crate::compile::collections::{self, Collection};
use crate::compile::expand::binding::{Binding, Origin};
use crate::compile::expand::core::{ExpressionId, Kind, Target};
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::{Expanded, Expander};
use crate::compile::expand::{Namespace, Visibility};
use crate::compile::library::standard_names;
use crate::compile::location::Location;
use crate::fault::Fault;
use crate::heap::Symbol;

pub const FORMS: &[Special] = &[Special {
    name: "import",
    usage: "(import (library name) ...)",
    help: "Brings in a library's names. A set may be wrapped in only, except, prefix or rename.",
    expand: import,
}];

pub type Imports<'h> = Vec<(Symbol<'h>, Binding<'h>)>;

/// A name such as `(scheme base)`.
pub struct LibraryName(Vec<String>);

impl LibraryName {
    pub fn parse<'h>(form: &SpecialForm<'h>, syntax: Syntax<'h>) -> Result<Self, Fault> {
        let word = |part: Syntax<'h>| match part.value.as_fixnum() {
            Some(number @ 0..) => Ok(number.to_string()),
            _ => form.name(part).map(|name| name.to_string()),
        };
        match form.list(syntax)? {
            parts if parts.is_empty() => Err(form.error(syntax, "a library's name is not empty")),
            parts => parts.into_iter().map(word).collect::<Result<_, _>>().map(Self),
        }
    }

    fn file_name(&self) -> String {
        self.0.join("/") + ".sld"
    }

    fn file(&self, expander: &Expander<'_, '_>, site: Span) -> Option<Location> {
        if expander.options.sandbox {
            let Expander { options, sources, .. } = expander;
            return Location::own(self.file_name().as_ref(), site, sources, options).ok();
        }
        // A library that is being read names others from the folder that it was itself found in.
        let from_root = || {
            let folders = expander.open_files.last()?.ancestors().skip(2);
            folders.map(|folder| folder.join(self.file_name())).find(|path| path.is_file())
        };
        Location::find(self.file_name().as_ref(), site, expander.sources)
            .or_else(|| from_root().map(Location::Disk))
    }

    fn exports<'h>(&self, expander: &Expander<'_, 'h>) -> Option<Imports<'h>> {
        let name = self.to_string();
        if let Some(exports) = expander.namespaces.module(expander.heap, &name) {
            return Some(exports);
        }
        if let ("(leval)", Some(own)) = (&*name, Collection::named("leval")) {
            return Some(built_ins(expander, Some(own), own.public_names()));
        }
        match collections::srfi_names(&name) {
            Some(names) => Some(built_ins(expander, Collection::named(&self.0.join("/")), names)),
            None => Some(built_ins(expander, None, standard_names(&name)?)),
        }
    }
}

/// What some built-in names mean where a collection is seen.
pub fn built_ins<'h>(
    expander: &Expander<'_, 'h>,
    collection: Option<&'static Collection>,
    names: impl Iterator<Item = &'static str>,
) -> Imports<'h> {
    let names = names.map(|name| expander.heap.symbol(name));
    names
        .map(|name| (name, expander.namespaces.built_in_of(expander.heap, collection, name)))
        .collect()
}

impl fmt::Display for LibraryName {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "({})", self.0.join(" "))
    }
}

pub fn is_available<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    syntax: Syntax<'h>,
) -> Result<bool, Fault> {
    let name = LibraryName::parse(form, syntax)?;
    let is_known = name.exports(expander).is_some();
    expander.depends_on_files |= !is_known;
    Ok(is_known || name.file(expander, syntax.span).is_some())
}

fn import<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    require_top_level(expander, form)?;
    import_all(expander, form, &form.operands)
}

/// Binds the names. The code that it gives runs the libraries that had to be read from files.
pub fn import_all<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    sets: &[Syntax<'h>],
) -> Expanded {
    let mut code = Vec::new();
    for set in sets {
        for (name, binding) in import_set(expander, form, *set, &mut code)? {
            code.extend(bind(expander, name, binding, set.span));
        }
    }
    code.push(expander.declared(form.span));
    Ok(expander.join(code, form.span))
}

/// Binds one name. Code that has mentioned it already has a variable of its own for it, and what
/// this gives copies the imported value there.
pub fn bind<'h>(
    expander: &mut Expander<'_, 'h>,
    name: Symbol<'h>,
    binding: Binding<'h>,
    span: Span,
) -> Option<ExpressionId> {
    let heap = expander.heap;
    let namespace = expander.namespaces.importer(heap, expander.namespace, name, binding);
    let present = expander.namespaces.binding(heap, namespace, name);
    // A built-in is there already, and the program's own definition of it stands.
    if matches!(binding.origin, Origin::BuiltIn(original) if is_own_name(original, name))
        && (present.origin == binding.origin || present.origin == Origin::Defined)
    {
        return None;
    }
    let is_variable = binding.keyword.is_none();
    expander.namespaces.rebind(heap, namespace, name, binding);
    let earlier = present.global.filter(|_| is_variable && present.origin != Origin::Imported)?;
    let imported = expander.namespaces.global(heap, namespace, name);
    let value = expander.add(Kind::Variable(Target::Global(imported)), span);
    Some(expander.define(Target::Global(earlier), value, span))
}

/// Whether a built-in is being bound under the name that its library gives it.
fn is_own_name(original: Symbol<'_>, name: Symbol<'_>) -> bool {
    original.name() == name.name()
        || collections::definition(original.name()).is_some_and(|(_, it)| it.name == name.name())
}

fn import_set<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    set: Syntax<'h>,
    code: &mut Vec<ExpressionId>,
) -> Result<Imports<'h>, Fault> {
    let parts = form.list(set)?;
    let (word, inner, operands) = match &parts[..] {
        [word, inner, operands @ ..] if inner.split().is_some() => (*word, *inner, operands),
        _ => return library(expander, form, set, code),
    };
    let mut imports = expander.nested(set.span, |it| import_set(it, form, inner, code))?;
    expander.spend(imports.len())?;
    let offered: FxHashSet<_> = imports.iter().map(|(name, _)| *name).collect();
    let member = |syntax: &Syntax<'h>| match form.name(*syntax)? {
        name if offered.contains(&name) => Ok(name),
        name => Err(form.error(*syntax, &format!("the library does not export {name}"))),
    };
    match (form.name(word)?.name(), operands) {
        (word @ ("only" | "except"), _) => {
            let listed: FxHashSet<_> = operands.iter().map(member).collect::<Result<_, _>>()?;
            imports.retain(|(name, _)| listed.contains(name) == (word == "only"));
        }
        ("prefix", [prefix]) => {
            let prefix = form.name(*prefix)?;
            imports
                .iter_mut()
                .for_each(|(name, _)| *name = expander.heap.symbol(&format!("{prefix}{name}")));
        }
        ("rename", _) => {
            let renamings = operands.iter().map(|pair| match &form.list(*pair)?[..] {
                [old, new] => Ok((member(old)?, form.name(*new)?)),
                _ => Err(form.error(*pair, "expected an old name and a new one")),
            });
            let renamings: FxHashMap<_, _> = renamings.collect::<Result<_, _>>()?;
            imports.iter_mut().for_each(|(name, _)| *name = *renamings.get(name).unwrap_or(name));
        }
        _ => return Err(form.error(set, "expected a library, only, except, prefix or rename")),
    }
    Ok(imports)
}

fn library<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    syntax: Syntax<'h>,
    code: &mut Vec<ExpressionId>,
) -> Result<Imports<'h>, Fault> {
    let (name, span) = (LibraryName::parse(form, syntax)?, syntax.span);
    if let Some(exports) = name.exports(expander) {
        return Ok(exports);
    }
    if let Some(file) = name.file(expander, span) {
        // The file must not see what the importer has defined.
        let neutral = Namespace::new(expander.heap, Visibility::Public);
        let importer = std::mem::replace(&mut expander.namespace, neutral);
        let expanded = with_file(expander, file, false, span, |it, forms| it.sequence(forms, span));
        expander.namespace = importer;
        code.push(expanded?);
    }
    name.exports(expander).ok_or_else(|| {
        let help = if expander.options.sandbox {
            "define it with define-library first: --sandbox reads no files".into()
        } else {
            format!(
                "define it with define-library, first or in {} beside this file",
                name.file_name()
            )
        };
        Fault::syntax(format!("Unknown library {name}"), span).help(help)
    })
}
