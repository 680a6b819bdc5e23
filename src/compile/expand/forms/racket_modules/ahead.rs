//! Runs the modules that a file requires before the file's own body, as Racket does.

use crate::base::source::Span;
use crate::compile::expand::binding::Origin;
use crate::compile::expand::core::ExpressionId;
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::Expander;
use crate::datum::reader::Reader;
use crate::fault::Fault;

/// Expands the `require` forms of the text whose `#lang` line is at `line`. A module runs only
/// once, so each of them finds nothing left to do when its own turn comes.
pub fn requires(expander: &mut Expander<'_, '_>, line: Span) -> Result<Vec<ExpressionId>, Fault> {
    let source = expander.sources.source_of(line).filter(|it| it.text.contains("require")).cloned();
    let (Some(source), Some(dialect)) = (source, expander.dialect()) else { return Ok(Vec::new()) };
    let start = (line.start - source.start) as usize;
    let Some(text) = source.text.get(start..) else { return Ok(Vec::new()) };
    let mut reader = Reader::new(text, line.start, false);
    let (mut wanted, mut defined) = (Vec::new(), Vec::new());
    // What cannot be read is reported when it is reached.
    while let Ok(Some((datum, span))) = reader.read_form(expander.heap) {
        expander.spend(1)?;
        let form = Syntax::new(datum, span);
        let Some((head, operands)) = form.split() else { continue };
        if head.is_named("define") {
            let header = operands.split().map(|(header, _)| header);
            defined.extend(header.and_then(|it| it.split().map_or(it, |(name, _)| name).name()));
        } else if head.is_named("#%require") || head.is_named("require") {
            wanted.push((head, form));
        }
    }
    // Only Racket's own languages have `require`. In the others it is the one of SICP 4.3.
    let has_require =
        dialect.has_optional_parameters && defined.iter().all(|it| it.name() != "require");
    let mut code = Vec::new();
    for (head, form) in wanted {
        if (has_require || head.is_named("#%require")) && !names_own_submodule(expander, form)? {
            code.push(expander.expression(form)?);
        }
    }
    // A file's own definition hides what it requires, in the code above that definition too.
    for name in defined {
        if expander.namespaces.binding(expander.heap, expander.namespace, name).origin
            == Origin::Imported
        {
            expander.declare(name.into(), name);
        }
    }
    Ok(code)
}

/// Such a submodule is not known until the form that makes it has been reached.
fn names_own_submodule<'h>(
    expander: &mut Expander<'_, 'h>,
    form: Syntax<'h>,
) -> Result<bool, Fault> {
    let mut waiting = vec![form];
    while let Some(part) = waiting.pop() {
        expander.spend(1)?;
        if part.is_named("quote") || part.value.as_text().is_some_and(|it| it.string() == ".") {
            return Ok(true);
        }
        waiting.extend(part.spine()?.0);
    }
    Ok(false)
}
