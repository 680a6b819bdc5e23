//! `cond-expand`, and the features that it can ask about.

use super::conditional::split_clause;
use super::{Special, SpecialForm, import};
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::{Expanded, Expander};
use crate::fault::Fault;

/// The feature identifiers that hold.
pub const FEATURES: &[&str] = &[
    "r7rs",
    "leval",
    "exact-closed",
    "exact-complex",
    "ieee-float",
    "full-unicode",
    "ratios",
    std::env::consts::FAMILY,
];

pub const FORMS: &[Special] = &[Special {
    name: "cond-expand",
    usage: "(cond-expand (requirement form ...) ... (else form ...))",
    help: "Stands for the forms of the first clause whose features or libraries are present.",
    expand: cond_expand,
}];

fn cond_expand<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let chosen = choose(expander, form, &form.operands)?;
    expander.sequence(&chosen, form.span)
}

/// The forms of the first clause that applies.
pub fn choose<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    clauses: &[Syntax<'h>],
) -> Result<Vec<Syntax<'h>>, Fault> {
    for (index, clause) in clauses.iter().enumerate() {
        let (requirement, body) =
            split_clause(expander, form, *clause, index + 1 == clauses.len())?;
        if requirement.map_or(Ok(true), |requirement| holds(expander, form, requirement))? {
            return Ok(body);
        }
    }
    Ok(Vec::new())
}

fn holds<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    requirement: Syntax<'h>,
) -> Result<bool, Fault> {
    if let Some(feature) = requirement.name() {
        return Ok(FEATURES.contains(&feature.name()));
    }
    expander.nested(requirement.span, |expander| match &form.list(requirement)?[..] {
        [word, inner] if word.is_named("not") => Ok(!holds(expander, form, *inner)?),
        [word, name] if word.is_named("library") => import::is_available(expander, form, *name),
        [word, parts @ ..] if word.is_named("and") || word.is_named("or") => {
            let decisive = word.is_named("or");
            for part in parts {
                if holds(expander, form, *part)? == decisive {
                    return Ok(decisive);
                }
            }
            Ok(!decisive)
        }
        _ => Err(form.error(requirement, "expected a feature, and, or, not or library")),
    })
}
