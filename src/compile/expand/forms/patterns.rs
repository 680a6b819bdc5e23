//! Reads a pattern of `match` into the few kinds that the macros in `racket/match.scm` know.
//!
//! `syntax-rules` cannot do this part. As in Racket, `list` and `cons` are known here by their
//! spelling, whatever the program has bound them to.

use super::{Special, SpecialForm};
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::{Expanded, Expander};
use crate::fault::Fault;
use crate::heap::Value;

pub const FORMS: &[Special] = &[Special {
    name: "%with-pattern",
    usage: "(%with-pattern pattern macro operand ...)",
    help: "Stands for (macro (variable ...) plain-pattern operand ...).",
    expand: with_pattern,
}];

type Read<'h> = Result<Syntax<'h>, Fault>;

/// A pattern, and whether it lies in a quasiquote.
type Written<'h> = (Syntax<'h>, bool);

struct Reading<'e, 'a, 'h> {
    expander: &'e mut Expander<'a, 'h>,
    /// The variables so far. One that comes again must have an equal value.
    variables: &'e mut Vec<Syntax<'h>>,
}

fn with_pattern<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let [pattern, keyword, ref operands @ ..] = form.operands[..] else {
        return Err(form.malformed());
    };
    let mut reading = Reading { expander, variables: &mut Vec::new() };
    let plain = reading.pattern((pattern, false))?;
    let start = [keyword, reading.list(&reading.variables[..], pattern), plain];
    let whole = reading.list(&[&start, operands].concat(), Syntax::new(Value::NIL, form.span));
    expander.expression(whole)
}

fn malformed(pattern: Syntax<'_>, problem: &str) -> Fault {
    Fault::syntax(format!("Malformed pattern: {problem}"), pattern.span)
}

/// The least number of repeats that `...` or `..2` asks for.
fn repeats(syntax: Syntax<'_>) -> Option<u32> {
    match syntax.name()?.name() {
        "..." | "___" => Some(0),
        name => name.strip_prefix("..").or(name.strip_prefix("__"))?.parse().ok(),
    }
}

/// The operand of a form such as `(unquote x)`.
fn operand_of<'h>(word: &str, syntax: Syntax<'h>) -> Option<Syntax<'h>> {
    let (operand, end) = syntax.split().filter(|(head, _)| head.is_named(word))?.1.split()?;
    end.is_nil().then_some(operand)
}

impl<'h> Reading<'_, '_, 'h> {
    fn list(&self, parts: &[Syntax<'h>], place: Syntax<'h>) -> Syntax<'h> {
        let heap = self.expander.heap;
        let list = parts.iter().rfold(Value::NIL, |rest, it| heap.cons_at(it.value, it.span, rest));
        Syntax::new(list, place.span)
    }

    fn plain(&self, kind: &str, parts: &[Syntax<'h>], place: Syntax<'h>) -> Syntax<'h> {
        let kind = Syntax::new(self.expander.heap.symbol(kind).into(), place.span);
        self.list(&[&[kind], parts].concat(), place)
    }

    fn deeper(
        &mut self,
        place: Syntax<'h>,
        read: impl FnOnce(&mut Reading<'_, '_, 'h>) -> Read<'h>,
    ) -> Read<'h> {
        let variables = &mut *self.variables;
        self.expander.nested(place.span, |expander| read(&mut Reading { expander, variables }))
    }

    fn pattern(&mut self, (syntax, is_quoted): Written<'h>) -> Read<'h> {
        self.deeper(syntax, |this| match (syntax.vector(), syntax.split()) {
            (Some(elements), _) => this.wrapped("#:vector", &[], &elements, is_quoted, syntax),
            (_, Some(_)) if is_quoted => this.quasiquoted(syntax),
            (_, Some(_)) => this.compound(syntax),
            _ if is_quoted || syntax.name().is_none_or(|it| it.name().starts_with("#:")) => {
                Ok(this.plain("#:datum", &[syntax], syntax))
            }
            _ if repeats(syntax).is_some() => Err(malformed(syntax, "there is nothing to repeat")),
            _ if syntax.is_named("_") => Ok(this.plain("#:and", &[], syntax)),
            _ => this.variable(syntax),
        })
    }

    fn variable(&mut self, name: Syntax<'h>) -> Read<'h> {
        self.expander.spend(self.variables.len())?;
        if self.variables.iter().any(|known| known.value == name.value) {
            return Ok(self.plain("#:same", &[name], name));
        }
        self.variables.push(name);
        Ok(self.plain("#:bind", &[name], name))
    }

    fn all(&mut self, patterns: &[Syntax<'h>], place: Syntax<'h>) -> Read<'h> {
        let each = patterns.iter().map(|pattern| self.pattern((*pattern, false)));
        let each = each.collect::<Result<Vec<_>, _>>()?;
        Ok(self.plain("#:and", &each, place))
    }

    fn compound(&mut self, whole: Syntax<'h>) -> Read<'h> {
        let (parts, end) = whole.spine()?;
        let (Some(word), true) = (parts[0].name(), end.is_nil()) else {
            let fault = malformed(whole, "it does not start with a name, or it has a dot");
            return Err(fault.help("write (list a b) for a list, and (cons a b) for a pair"));
        };
        let unquoted =
            |patterns: &[Syntax<'h>]| patterns.iter().map(|it| (*it, false)).collect::<Vec<_>>();
        match (word.name(), &parts[1..]) {
            ("quote", &[datum]) => Ok(self.plain("#:datum", &[datum], whole)),
            ("quasiquote", &[datum]) => self.pattern((datum, true)),
            ("==", &[expression]) => Ok(self.plain("#:same", &[expression], whole)),
            ("var", &[name]) if name.name().is_some() => self.variable(name),
            ("list", elements) => self.sequence(&unquoted(elements), (end, true)),
            ("cons" | "mcons", &[head, tail]) => self.sequence(&[(head, false)], (tail, false)),
            ("list-rest" | "list*", [elements @ .., tail]) => {
                self.sequence(&unquoted(elements), (*tail, false))
            }
            ("vector", elements) => self.wrapped("#:vector", &[], elements, false, whole),
            ("box", contents @ [_]) => {
                self.wrapped("#:struct", &parts[..1], contents, false, whole)
            }
            ("struct", &[name, fields]) => {
                self.wrapped("#:struct", &[name], &fields.spine()?.0, false, whole)
            }
            ("and", patterns) => self.all(patterns, whole),
            ("or", patterns) => self.alternatives(patterns, whole),
            ("not", patterns) => {
                let known = self.variables.len();
                let each = patterns.iter().map(|pattern| {
                    let plain = self.pattern((*pattern, false))?;
                    self.variables.truncate(known);
                    Ok(self.plain("#:not", &[plain], whole))
                });
                let each = each.collect::<Result<Vec<_>, Fault>>()?;
                Ok(self.plain("#:and", &each, whole))
            }
            ("?", [test, patterns @ ..]) => {
                let both = [self.plain("#:test", &[*test], whole), self.all(patterns, whole)?];
                Ok(self.plain("#:and", &both, whole))
            }
            ("app", &[procedure, result]) => {
                let result = self.pattern((result, false))?;
                Ok(self.plain("#:app", &[procedure, result], whole))
            }
            ("app", [_, results @ ..]) => {
                self.wrapped("#:values", &parts[1..2], results, false, whole)
            }
            (kind @ ("regexp" | "pregexp"), [source, groups @ ..]) => {
                let is_px = Syntax::new((kind == "pregexp").into(), whole.span);
                let groups = self.all(groups, whole)?;
                Ok(self.plain("#:regexp", &[*source, is_px, groups], whole))
            }
            (
                "quote" | "quasiquote" | "==" | "var" | "cons" | "mcons" | "list-rest" | "list*"
                | "box" | "struct" | "?" | "app" | "regexp" | "pregexp",
                _,
            ) => Err(malformed(whole, &format!("a part of this {word} is missing or left over"))),
            ("list-no-order" | "hash-table" | "struct*", _) => {
                Err(malformed(whole, &format!("leval leaves out {word} patterns")))
            }
            (_, fields) => self.wrapped("#:struct", &parts[..1], fields, false, whole),
        }
    }

    /// A pattern for something whose parts are matched as a list. It also says how many they are.
    fn wrapped(
        &mut self,
        kind: &str,
        operands: &[Syntax<'h>],
        parts: &[Syntax<'h>],
        is_quoted: bool,
        place: Syntax<'h>,
    ) -> Read<'h> {
        let parts: Vec<_> = parts.iter().map(|part| (*part, is_quoted)).collect();
        let count = Syntax::new(self.expander.heap.count(parts.len()), place.span);
        let list = self.sequence(&parts, (Syntax::new(Value::NIL, place.span), true))?;
        Ok(self.plain(kind, &[operands, &[count, list]].concat(), place))
    }

    fn alternatives(&mut self, patterns: &[Syntax<'h>], whole: Syntax<'h>) -> Read<'h> {
        let (known, mut shared, mut each) = (self.variables.len(), None, Vec::new());
        for pattern in patterns {
            each.push(self.pattern((*pattern, false))?);
            let mut own = self.variables.split_off(known);
            own.sort_unstable_by_key(|name| name.value);
            let shared: &Vec<_> = shared.get_or_insert_with(|| own.clone());
            if !shared.iter().map(|name| name.value).eq(own.iter().map(|name| name.value)) {
                return Err(malformed(*pattern, "each choice of an or must bind the same names"));
            }
        }
        self.variables.extend(shared.unwrap_or_default());
        each.insert(0, self.list(&self.variables[known..], whole));
        Ok(self.plain("#:or", &each, whole))
    }

    fn quasiquoted(&mut self, whole: Syntax<'h>) -> Read<'h> {
        let (mut elements, mut rest) = (Vec::new(), whole);
        while let Some((first, after)) = rest.split() {
            self.expander.spend(1)?;
            if let Some(tail) = operand_of("unquote", rest) {
                return self.sequence(&elements, (tail, false));
            }
            match operand_of("unquote-splicing", first) {
                Some(tail) if after.is_nil() => return self.sequence(&elements, (tail, false)),
                Some(spliced) => match &spliced.spine()?.0[..] {
                    [word, parts @ ..] if word.is_named("list") => {
                        elements.extend(parts.iter().map(|part| (*part, false)));
                    }
                    _ => return Err(malformed(first, "only a list pattern can be spliced here")),
                },
                None => elements.push((first, true)),
            }
            rest = after;
        }
        self.sequence(&elements, (rest, true))
    }

    fn sequence(&mut self, elements: &[Written<'h>], tail: Written<'h>) -> Read<'h> {
        let [first, others @ ..] = elements else { return self.pattern(tail) };
        let (known, place) = (self.variables.len(), first.0);
        let head = self.pattern(*first)?;
        let Some(least) = others.first().and_then(|(next, _)| repeats(*next)) else {
            let rest = self.deeper(place, |this| this.sequence(others, tail))?;
            return Ok(self.plain("#:pair", &[head, rest], place));
        };
        let repeated = self.list(&self.variables[known..], place);
        let rest = self.deeper(place, |this| this.sequence(&others[1..], tail))?;
        let least = Syntax::new(least.into(), place.span);
        Ok(self.plain("#:repeat", &[repeated, least, head, rest], place))
    }
}
