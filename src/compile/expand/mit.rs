//! MIT Scheme's own syntax: `()` as a value, `#!optional` and its kin, and `access`.

use super::alias::{Home, rename};
use super::core::{ExpressionId, Kind, Target};
use super::datum::Syntax;
use super::expander::{Expanded, Expander};
use super::forms::{Special, SpecialForm};
use crate::base::source::Span;
use crate::compile::library::is_internal;
use crate::fault::Fault;
use crate::heap::Value;

pub const FORMS: &[Special] = &[Special {
    name: "%built-in",
    usage: "(%built-in name)",
    help: "The value that a name had before the program defined it.",
    expand: built_in,
}];

fn built_in<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let [written] = form.operands[..] else { return Err(form.malformed()) };
    let (heap, name) = (expander.heap, form.name(written)?);
    if is_internal(name.name()) {
        return expander.expression(written);
    }
    if let Some(refusal) = expander.denied_built_in(name, written.span) {
        return Ok(refusal);
    }
    let own = expander.namespace.collection().and_then(|it| it.qualify(name.name()));
    let library = expander.namespaces.library(heap);
    let global = expander.namespaces.global(heap, library, own.map_or(name, |it| heap.symbol(&it)));
    Ok(expander.add(Kind::Variable(Target::Global(global)), written.span))
}

impl<'h> Expander<'_, 'h> {
    fn is_mit(&self) -> bool {
        self.dialect().is_some_and(|dialect| dialect.is_mit)
    }

    /// Refuses a word such as `#!optional` in any other dialect.
    fn need_mit(&self, word: &str, span: Span) -> Result<(), Fault> {
        if self.is_mit() || self.namespace.is_library() {
            return Ok(());
        }
        let fault = Fault::syntax(format!("Unknown syntax {word}"), span);
        Err(fault.help(format!("`{word}` comes with `--lang mit`")))
    }

    /// `()`, or a constant such as `#!default`.
    pub(super) fn mit_atom(&mut self, syntax: Syntax<'h>) -> Result<Option<ExpressionId>, Fault> {
        let Some(word) = syntax.name().filter(|name| name.name().starts_with("#!")) else {
            return Ok((syntax.is_nil() && self.is_mit()).then(|| self.quoted(syntax)));
        };
        self.need_mit(word.name(), syntax.span)?;
        Ok(Some(match word.name() {
            "#!eof" => self.call_library("eof-object", Vec::new(), syntax.span),
            "#!unspecific" => self.constant(Value::UNSPECIFIED, syntax.span),
            _ => self.quoted(syntax),
        }))
    }

    /// If `#!optional` or `#!rest` stands among the parameters, turns those after it into a rest
    /// parameter, and gives a body that takes that apart.
    pub(super) fn without_mit_markers(
        &mut self,
        formals: Syntax<'h>,
        body: &[Syntax<'h>],
    ) -> Result<Option<(Syntax<'h>, Vec<Syntax<'h>>)>, Fault> {
        let (heap, (mut parameters, mut rest)) = (self.heap, formals.spine()?);
        let mut after = |marker: &str| {
            let Some(at) = parameters.iter().position(|it| it.is_named(marker)) else {
                return Ok(None);
            };
            self.need_mit(marker, parameters[at].span)?;
            Ok::<_, Fault>(Some(parameters.drain(at..).skip(1).collect::<Vec<_>>()))
        };
        let (last, optional) = (after("#!rest")?, after("#!optional")?);
        match last.as_deref() {
            None if optional.is_none() => return Ok(None),
            None => {}
            Some([name]) if rest.is_nil() => rest = *name,
            Some(_) => return Err(Fault::syntax("One name must follow #!rest", formals.span)),
        }
        let list = |parts: &[Syntax<'h>], tail| {
            parts.iter().rfold(tail, |tail, part| heap.cons_at(part.value, part.span, tail))
        };
        let home = Home { namespace: self.namespaces.library(heap), level: 0 };
        let [binder, given] = ["%mit:%bind-optionals", "options"]
            .map(|name| rename(heap, heap.symbol(name).into(), home));
        self.expansions += 1;
        let optional = list(&optional.unwrap_or_default(), rest.value);
        let body = heap.cons(binder, heap.cons(given, heap.cons(optional, list(body, Value::NIL))));
        let formals = Syntax::new(list(&parameters, given), formals.span);
        Ok(Some((formals, vec![Syntax::new(body, formals.span)])))
    }
}
