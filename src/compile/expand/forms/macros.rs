//! The forms that bind macros.

use super::{Special, SpecialForm, misplaced};
use crate::base::source::Span;
use crate::compile::expand::alias::Home;
use crate::compile::expand::binding::Keyword;
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::{Expanded, Expander};
use crate::compile::expand::rules::Macro;
use crate::compile::expand::scope::Meaning;
use crate::fault::Fault;
use crate::heap::{Symbol, View};
use crate::left_out;

pub const FORMS: &[Special] = &[
    Special {
        name: "define-syntax",
        usage: "(define-syntax name (syntax-rules (literal ...) (pattern template) ...))",
        help: "Defines a hygienic macro.",
        expand: define_syntax,
    },
    Special {
        name: "let-syntax",
        usage: "(let-syntax ((name (syntax-rules ...)) ...) body ...)",
        help: "Binds macros for a body.",
        expand: |expander, form| let_syntax(expander, form, false),
    },
    Special {
        name: "letrec-syntax",
        usage: "(letrec-syntax ((name (syntax-rules ...)) ...) body ...)",
        help: "Like let-syntax, but the macros can use each other.",
        expand: |expander, form| let_syntax(expander, form, true),
    },
    Special {
        name: "syntax-rules",
        usage: "(define-syntax name (syntax-rules (literal ...) (pattern template) ...))",
        help: "A macro that rewrites a use by the template of the first pattern that matches.",
        expand: misplaced,
    },
    Special {
        name: "syntax-error",
        usage: "(syntax-error \"message\" datum ...)",
        help: "Reports an error as soon as it is expanded.",
        expand: syntax_error,
    },
    Special {
        name: "...",
        usage: "(syntax-rules () ((_ item ...) (list item ...)))",
        help: "In a pattern or a template, repeats what comes before it.",
        expand: misplaced,
    },
    Special {
        name: "_",
        usage: "(syntax-rules () ((_ first _) first))",
        help: "In a pattern, matches anything.",
        expand: misplaced,
    },
];

fn define_syntax<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    bind_macro(expander, form)?;
    Ok(expander.declared(form.span))
}

/// Carries out a `define-syntax`.
pub fn bind_macro<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
) -> Result<(), Fault> {
    if form.operands.first().is_some_and(|header| header.split().is_some()) {
        return Err(left_out_transformer("syntax-case", form.span));
    }
    let [identifier, rules] = form.operands[..] else { return Err(form.malformed()) };
    let (name, level) = (form.name(identifier)?, expander.scopes.body_level());
    let keyword = transformer(expander, form, name, rules, Home { level, ..expander.here() })?;
    if level == 0 {
        let namespace = expander.defining_namespace(identifier.value);
        expander.namespaces.define_keyword(expander.heap, namespace, name, keyword);
    } else {
        expander.scopes.bind(identifier.value, level, Meaning::Keyword(keyword));
    }
    Ok(())
}

/// A `syntax-rules` form, or the name of another keyword.
fn transformer<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    name: Symbol<'h>,
    syntax: Syntax<'h>,
    home: Home<'h>,
) -> Result<Keyword<'h>, Fault> {
    let keyword = match syntax.split().and_then(|(head, _)| expander.keyword(head)) {
        Some(Keyword::Special(special)) if special.name == "syntax-rules" => {
            let rules = Macro::parse(expander, name, &SpecialForm::new(special, syntax)?, home)?;
            Some(Keyword::Macro(rules))
        }
        _ => expander.keyword(syntax),
    };
    keyword.ok_or_else(|| match syntax.split().and_then(|(head, _)| head.name()) {
        Some(head) if matches!(head.name(), "lambda" | "λ") => {
            left_out_transformer("syntax-case", syntax.span)
        }
        Some(head) if left_out::feature(head.name()).is_some() => {
            left_out_transformer(head.name(), syntax.span)
        }
        _ => form.error(syntax, "a macro is made by syntax-rules"),
    })
}

fn left_out_transformer(name: &str, span: Span) -> Fault {
    let feature = left_out::feature(name).unwrap_or_default();
    Fault::syntax(format!("This macro needs a feature that leval leaves out: {feature}"), span)
        .help("a macro is made by syntax-rules")
}

fn let_syntax<'h>(
    expander: &mut Expander<'_, 'h>,
    form: &SpecialForm<'h>,
    recursive: bool,
) -> Expanded {
    let (bindings, body) = form.header_and_body()?;
    let level = expander.scopes.level() + 1;
    let home = Home { level: if recursive { level } else { level - 1 }, ..expander.here() };
    let mut keywords = Vec::new();
    for binding in form.list(bindings)? {
        let [name, rules] = form.list(binding)?[..] else {
            return Err(form.error(binding, "a binding is a name and its rules"));
        };
        keywords.push((name.value, transformer(expander, form, form.name(name)?, rules, home)?));
    }
    expander.scopes.open();
    for (identifier, keyword) in keywords {
        expander.scopes.bind(identifier, level, Meaning::Keyword(keyword));
    }
    let body = expander.body(body, form.span)?;
    expander.scopes.close();
    Ok(body)
}

fn syntax_error<'h>(expander: &mut Expander<'_, 'h>, form: &SpecialForm<'h>) -> Expanded {
    let [message, irritants @ ..] = &form.operands[..] else { return Err(form.malformed()) };
    let View::Text(text) = message.value.view() else {
        return Err(form.error(*message, "the message must be a string"));
    };
    let fault = Fault::syntax(text.string(), form.span);
    Err(irritants
        .iter()
        .fold(fault, |fault, it| fault.about(expander.heap, expander.plain(it.value))))
}

impl<'h> Expander<'_, 'h> {
    /// A macro of the library, which is read at its first use.
    pub(in crate::compile::expand) fn library_macro(
        &mut self,
        name: Symbol<'h>,
    ) -> Result<Macro<'h>, Fault> {
        let (heap, macros) = (self.heap, self.namespaces.library_macros(self.heap));
        if let Some(known) = macros.get(heap, name).and_then(Macro::of) {
            return Ok(known);
        }
        let missing = || Fault::general(format!("The library has no macro {name}"));
        let definition = self.namespaces.built_ins.index.get(name.name()).ok_or_else(missing)?;
        let plain = heap.symbol(definition.name);
        let (datum, span) = definition.read(heap, self.sources)?;
        let rules = *Syntax::new(datum, span).spine()?.0.last().ok_or_else(missing)?;
        let special = FORMS.iter().find(|it| it.name == "syntax-rules").ok_or_else(missing)?;
        let home = Home { namespace: self.namespaces.home_of(heap, name), level: 0 };
        let rules = Macro::parse(self, plain, &SpecialForm::new(special, rules)?, home)?;
        macros.set(heap, name, rules.into());
        Ok(rules)
    }
}
