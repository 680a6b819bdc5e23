//! Checks a `syntax-rules` form and builds its tables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Element, Macro, Pattern, Repeated, Rule, Tables, Template};
use crate::compile::expand::alias::Home;
use crate::compile::expand::datum::Syntax;
use crate::compile::expand::expander::Expander;
use crate::compile::expand::forms::SpecialForm;
use crate::compile::expand::scope::Resolution;
use crate::fault::Fault;
use crate::heap::{Symbol, Value};

impl<'h> Macro<'h> {
    pub fn parse(
        expander: &mut Expander<'_, 'h>,
        name: Symbol<'h>,
        form: &SpecialForm<'h>,
        home: Home<'h>,
    ) -> Result<Self, Fault> {
        let (ellipsis, literals, rules) = match &form.operands[..] {
            [ellipsis, literals, rules @ ..] if ellipsis.name().is_some() => {
                (Some(ellipsis.value), literals, rules)
            }
            [literals, rules @ ..] => (None, literals, rules),
            [] => return Err(form.malformed()),
        };
        let literals = form.list(*literals)?.into_iter();
        let literals = literals.map(|literal| form.name(literal).map(|_| literal.value));
        let mut parser = Parser {
            form,
            home,
            ellipsis,
            literals: literals.collect::<Result<_, _>>()?,
            patterns: Vec::new(),
            templates: Vec::new(),
            atoms: Vec::new(),
            atom_indices: FxHashMap::default(),
            variables: FxHashMap::default(),
            occurrences: Vec::new(),
        };
        let rules = rules.iter().map(|rule| parser.rule(expander, *rule));
        let rules = rules.collect::<Result<_, _>>()?;
        let (heap, Parser { patterns, templates, atoms, .. }) = (expander.heap, parser);
        let tables = heap.native(Tables { rules, patterns, templates });
        let head = [tables, name.into(), home.namespace.into(), home.level.into()];
        Self::of(heap.vector(head.into_iter().chain(atoms)))
            .ok_or_else(|| Fault::internal("a new macro has the wrong shape"))
    }
}

/// A pattern variable, or a use of one in a template.
#[derive(Clone, Copy)]
struct Variable<'h> {
    index: usize,
    /// How many ellipses it needs, beyond those found so far.
    depth: usize,
    syntax: Syntax<'h>,
}

struct Parser<'a, 'h> {
    form: &'a SpecialForm<'h>,
    home: Home<'h>,
    ellipsis: Option<Value<'h>>,
    literals: FxHashSet<Value<'h>>,
    patterns: Vec<Pattern>,
    templates: Vec<Template>,
    atoms: Vec<Value<'h>>,
    atom_indices: FxHashMap<Value<'h>, usize>,
    // These two are of the present rule.
    variables: FxHashMap<Value<'h>, Variable<'h>>,
    occurrences: Vec<Variable<'h>>,
}

impl<'h> Parser<'_, 'h> {
    fn rule(&mut self, expander: &mut Expander<'_, 'h>, rule: Syntax<'h>) -> Result<Rule, Fault> {
        let [whole, template] = self.form.list(rule)?[..] else {
            return Err(self.form.error(rule, "a rule is a pattern and one template"));
        };
        let Some((_, operands)) = whole.split() else {
            return Err(self.form.error(whole, "a pattern is a list that starts with the keyword"));
        };
        let pattern = self.pattern(expander, operands, 0)?;
        let template = self.template(expander, template, false)?;
        if let Some(short) = self.occurrences.iter().find(|occurrence| occurrence.depth > 0) {
            let problem = "this variable needs an ellipsis for each that it has in the pattern";
            return Err(self.form.error(short.syntax, problem));
        }
        let variables = std::mem::take(&mut self.variables).len();
        let occurrences = self.occurrences.drain(..).map(|occurrence| occurrence.index).collect();
        Ok(Rule { pattern, template, variables, occurrences, span: whole.span })
    }

    fn pattern(
        &mut self,
        expander: &mut Expander<'_, 'h>,
        syntax: Syntax<'h>,
        depth: usize,
    ) -> Result<usize, Fault> {
        let pattern = if let Some((parts, tail)) = sequence(syntax)? {
            expander.spend(parts.len())?;
            expander.nested(syntax.span, |it| self.sequence_pattern(it, &parts, tail, depth))?
        } else if syntax.name().is_none() {
            Pattern::Constant(self.atom(syntax))
        } else if self.literals.contains(&syntax.value) {
            Pattern::Literal(self.atom(syntax))
        } else if self.is_ellipsis(expander, syntax) {
            let problem = "an ellipsis follows a pattern, at most once in a list";
            return Err(self.form.error(syntax, problem));
        } else if self.is_wildcard(expander, syntax) {
            Pattern::Anything
        } else {
            let index = self.variables.len();
            if self.variables.insert(syntax.value, Variable { index, depth, syntax }).is_some() {
                return Err(self.form.error(syntax, "duplicate pattern variable"));
            }
            Pattern::Variable(index)
        };
        self.patterns.push(pattern);
        Ok(self.patterns.len() - 1)
    }

    fn sequence_pattern(
        &mut self,
        expander: &mut Expander<'_, 'h>,
        mut parts: &[Syntax<'h>],
        tail: Option<Syntax<'h>>,
        depth: usize,
    ) -> Result<Pattern, Fault> {
        let (mut before, mut repeated) = (Vec::new(), None);
        while let [part, rest @ ..] = parts {
            parts = rest;
            match (&mut repeated, rest) {
                (Some(Repeated { after, .. }), _) => {
                    after.push(self.pattern(expander, *part, depth)?);
                }
                (None, [next, rest @ ..]) if self.is_ellipsis(expander, *next) => {
                    let first = self.variables.len();
                    let pattern = self.pattern(expander, *part, depth + 1)?;
                    let variables = first..self.variables.len();
                    repeated = Some(Repeated { pattern, variables, after: Vec::new() });
                    parts = rest;
                }
                (None, _) => before.push(self.pattern(expander, *part, depth)?),
            }
        }
        let tail = tail.map(|tail| self.pattern(expander, tail, depth)).transpose()?;
        Ok(Pattern::Sequence { before, repeated, tail })
    }

    /// Inside `(... template)`, which is `escaped`, an ellipsis is an ordinary identifier.
    fn template(
        &mut self,
        expander: &mut Expander<'_, 'h>,
        syntax: Syntax<'h>,
        escaped: bool,
    ) -> Result<usize, Fault> {
        let template = if let Some((parts, tail)) = sequence(syntax)? {
            if let [first, inner] = parts[..]
                && !escaped
                && self.is_ellipsis(expander, first)
                && tail.is_some_and(Syntax::is_nil)
            {
                return self.template(expander, inner, true);
            }
            expander.spend(parts.len())?;
            expander.nested(syntax.span, |it| self.sequence_template(it, &parts, tail, escaped))?
        } else if let Some(variable) = self.variables.get(&syntax.value) {
            self.occurrences.push(Variable { syntax, ..*variable });
            Template::Occurrence(self.occurrences.len() - 1)
        } else if !escaped && self.is_ellipsis(expander, syntax) {
            return Err(self.form.error(syntax, "this ellipsis follows no template"));
        } else if syntax.name().is_some() {
            Template::Identifier(self.atom(syntax))
        } else {
            Template::Constant(self.atom(syntax))
        };
        self.templates.push(template);
        Ok(self.templates.len() - 1)
    }

    fn sequence_template(
        &mut self,
        expander: &mut Expander<'_, 'h>,
        parts: &[Syntax<'h>],
        tail: Option<Syntax<'h>>,
        escaped: bool,
    ) -> Result<Template, Fault> {
        let mut elements: Vec<Element> = Vec::new();
        let mut first_occurrence = 0;
        for part in parts {
            match elements.last_mut() {
                Some(element) if !escaped && self.is_ellipsis(expander, *part) => {
                    expander.spend(self.occurrences.len() - first_occurrence)?;
                    element.ellipses.push(self.steppers(first_occurrence, *part)?);
                }
                _ => {
                    first_occurrence = self.occurrences.len();
                    let template = self.template(expander, *part, escaped)?;
                    elements.push(Element { template, span: part.span, ellipses: Vec::new() });
                }
            }
        }
        let tail = tail.map(|tail| self.template(expander, tail, escaped)).transpose()?;
        Ok(Template::Sequence { elements, tail })
    }

    /// The occurrences from `first` on that an ellipsis steps through: the deepest. The others
    /// stay the same for each step, and wait for an ellipsis further out.
    fn steppers(&mut self, first: usize, ellipsis: Syntax<'h>) -> Result<Vec<usize>, Fault> {
        let deepest = self.occurrences[first..].iter().map(|it| it.depth).max().unwrap_or(0);
        if deepest == 0 {
            let problem = "no pattern variable before this ellipsis repeats";
            return Err(self.form.error(ellipsis, problem));
        }
        let all = first..self.occurrences.len();
        let steppers: Vec<_> = all.filter(|&at| self.occurrences[at].depth == deepest).collect();
        steppers.iter().for_each(|&at| self.occurrences[at].depth -= 1);
        Ok(steppers)
    }

    fn is_ellipsis(&self, expander: &mut Expander<'_, 'h>, syntax: Syntax<'h>) -> bool {
        let is_standard = || self.is_word(expander, syntax, "...");
        self.ellipsis.map_or_else(is_standard, |custom| custom == syntax.value)
            && !self.literals.contains(&syntax.value)
    }

    /// A local `_` is a pattern variable, but may still be repeated, as an unused one often is.
    fn is_wildcard(&self, expander: &mut Expander<'_, 'h>, syntax: Syntax<'h>) -> bool {
        self.is_word(expander, syntax, "_")
            || (syntax.is_named("_") && self.variables.contains_key(&syntax.value))
    }

    /// Whether this means `word` where the macro is defined. A local binding takes the meaning
    /// away, and an import can give it to another name.
    fn is_word(&self, expander: &mut Expander<'_, 'h>, syntax: Syntax<'h>, word: &str) -> bool {
        matches!(expander.scopes.resolve(syntax.value, self.home),
            Some(Resolution::TopLevel(namespace, name))
                if expander.original_name(namespace, name).name() == word)
    }

    fn atom(&mut self, syntax: Syntax<'h>) -> usize {
        *self.atom_indices.entry(syntax.value).or_insert_with(|| {
            self.atoms.push(syntax.value);
            self.atoms.len() - 1
        })
    }
}

/// The elements of a vector, or the elements and the tail of a list.
type Parts<'h> = (Vec<Syntax<'h>>, Option<Syntax<'h>>);

fn sequence(syntax: Syntax<'_>) -> Result<Option<Parts<'_>>, Fault> {
    if syntax.split().is_none() {
        return Ok(syntax.vector().map(|elements| (elements, None)));
    }
    syntax.spine().map(|(elements, tail)| Some((elements, Some(tail))))
}
