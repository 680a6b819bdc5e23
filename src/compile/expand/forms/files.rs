//! `include`: finding a file, and reading it as code.

use super::{Special, SpecialForm};
use crate::base::source::{SourceError, Span};
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::{Expanded, Expander};
use crate::compile::location::Location;
use crate::datum::reader::Reader;
use crate::fault::{Fault, FaultKind};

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

pub fn include<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    names: &[Syntax<'h>],
    fold_case: bool,
) -> Expanded {
    include_with(expander, form, names, fold_case, |it, forms| it.sequence(forms, form.span))
}

/// Gives the forms of each named file to `expand`, and joins the results.
pub fn include_with<'a, 'h>(
    expander: &mut Expander<'a, 'h>,
    form: &SpecialForm<'h>,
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
        let location = if expander.options.sandbox {
            Location::beside_embedded(text.as_ref(), name.span, expander.sources)
                .map_or_else(
                    || Location::own(text.as_ref(), name.span, expander.sources, expander.options),
                    Ok,
                )
                .map_err(|refusal| refusal.fault("include").at(form.span))?
        } else {
            Location::find(text.as_ref(), name.span, expander.sources)
                .unwrap_or(Location::Disk(text.into()))
        };
        parts.push(with_file(expander, location, fold_case, name.span, &mut expand)?);
    }
    Ok(expander.join(parts, form.span))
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
    let path = location.path();
    let (name, identity) = (path.display().to_string(), path.canonicalize().unwrap_or(path.into()));
    if expander.open_files.contains(&identity) {
        return Err(Fault::syntax(format!("Circular inclusion: {name} needs itself"), site));
    }
    let source = location.open(expander.sources).map_err(unreadable)?;
    let mut reader = match fold_case {
        true => Reader::new(&source.text, source.start, true),
        false => Reader::of_program(&source.text, source.start, expander.options.language),
    };
    let mut forms = Vec::new();
    while let Some((datum, span)) = reader.read_form(expander.heap)? {
        expander.spend(1)?;
        forms.push(Syntax::new(datum, span));
    }
    expander.open_files.push(identity);
    let expanded = expander.nested(site, |expander| expand(expander, &forms));
    expander.open_files.pop();
    expanded
}
