//! `include`: finding a file, and reading it as code.

use std::path::{Path, PathBuf};

use super::{Form, Special};
use crate::fault::{Fault, FaultKind};
use crate::library::evaluator_file;
use crate::reader::Reader;
use crate::source::{SourceError, Span, read_file};
use crate::syntax::datum::Syntax;
use crate::syntax::expander::{Expanded, Expander};

pub const FORMS: &[Special] = &[
    Special {
        name: "include",
        usage: "(include \"file\" ...)",
        help: "Stands for the forms in the files, which are looked for beside the including file.",
        expand: |expander, form| include(expander, form, &form.operands, false),
    },
    Special {
        name: "include-ci",
        usage: "(include-ci \"file\" ...)",
        help: "Like include, but folds the case of names.",
        expand: |expander, form| include(expander, form, &form.operands, true),
    },
];

/// Where a file's text is.
pub enum Location {
    Disk(PathBuf),
    Embedded(PathBuf, &'static str),
}

pub fn include<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &Form<'h>,
    names: &[Syntax<'h>],
    fold_case: bool,
) -> Expanded {
    include_with(expander, form, names, fold_case, |it, forms| it.sequence(forms, form.span))
}

/// Gives the forms of each named file to `expand`, and joins the results.
pub fn include_with<'a, 'h>(
    expander: &mut Expander<'a, 'h>,
    form: &Form<'h>,
    names: &[Syntax<'h>],
    fold_case: bool,
    mut expand: impl FnMut(&mut Expander<'a, 'h>, &[Syntax<'h>]) -> Expanded,
) -> Expanded {
    if names.is_empty() {
        return Err(form.malformed());
    }
    let mut parts = Vec::new();
    for name in names {
        let text = name.value.as_text().ok_or_else(|| form.error(*name, "expected a string here"));
        let text = text?.string();
        if expander.options.sandbox {
            return Err(Fault::sandboxed("include").at(form.span));
        }
        let location = locate(expander, &text, name.span).unwrap_or(Location::Disk(text.into()));
        parts.push(with_file(expander, location, fold_case, name.span, &mut expand)?);
    }
    Ok(expander.join(parts, form.span))
}

/// Looks beside the file that `site` is in, then in the working folder, then among the embedded
/// evaluators. What lies beside an embedded file is embedded.
pub fn locate(expander: &Expander<'_, '_>, name: &str, site: Span) -> Option<Location> {
    let embedded = || {
        let path = Path::new("scheme-lib/evaluators").join(Path::new(name).file_name()?);
        Some(Location::Embedded(path, evaluator_file(name)?))
    };
    let source = expander.sources.source_of(site);
    let is_embedded = source.is_some_and(|source| {
        source.path.is_none() && evaluator_file(&source.name).is_some_and(|it| it == source.text)
    });
    let beside = source.and_then(|source| Some(source.path.as_ref()?.parent()?.join(name)));
    let on_disk = || beside.into_iter().chain([name.into()]).find(|path| path.exists());
    is_embedded.then(embedded).flatten().or_else(|| on_disk().map(Location::Disk)).or_else(embedded)
}

/// Reads a file and expands its forms, unless that is under way already.
pub fn with_file<'a, 'h>(
    expander: &mut Expander<'a, 'h>,
    location: Location,
    fold_case: bool,
    site: Span,
    expand: impl FnOnce(&mut Expander<'a, 'h>, &[Syntax<'h>]) -> Expanded,
) -> Expanded {
    let unreadable = |error: SourceError| Fault::new(FaultKind::File, error.to_string()).at(site);
    let (Location::Disk(path) | Location::Embedded(path, _)) = &location;
    let (name, identity) =
        (path.display().to_string(), path.canonicalize().unwrap_or(path.clone()));
    if expander.open_files.contains(&identity) {
        return Err(Fault::syntax(format!("Circular inclusion: {name} needs itself"), site));
    }
    let source = match location {
        Location::Disk(path) => {
            let text = read_file(&path).map_err(unreadable)?;
            expander.sources.add(name, text, Some(path), 1)
        }
        Location::Embedded(_, text) => expander.sources.add(name, text, None, 1),
    };
    let source = source.map_err(unreadable)?;
    let mut reader = Reader::new(&source.text, source.start, fold_case);
    let mut forms = Vec::new();
    while let Some((datum, span)) = reader.read(expander.heap)? {
        expander.spend(1)?;
        forms.push(Syntax::new(datum, span));
    }
    expander.open_files.push(identity);
    let expanded = expander.nested(site, |expander| expand(expander, &forms));
    expander.open_files.pop();
    expanded
}
