//! Writes values back as expressions that would give them. Nothing is forced.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{Environment, environment};
use super::term::{Term, Variable};
use crate::base::native_stack::with_stack;
use crate::compile::library::public_name;
use crate::datum::printer;
use crate::heap::{Closure, Pair, Promise, RecordKind, Slot, Stage, Thunk, Value, View};
use crate::runtime::Runtime;

/// The most parts in one expression.
const MOST_PARTS: usize = 2000;
/// The most elements of a quoted datum, and of a list that is written with `cons`.
const MOST_QUOTED: usize = 100;
const MOST_NESTED: usize = 50;
const LONGEST_LITERAL: usize = 1000;

/// Turns one moment of an evaluation into a term.
pub struct Reader<'a, 'h> {
    pub runtime: &'a Runtime,
    /// The values that top-level variables hold, which go by those names.
    named: &'a FxHashMap<Value<'h>, Rc<str>>,
    pub wishes: Vec<Rc<str>>,
    parts: usize,
    /// What must be named to be shown: local procedures, cycles, and variables that will change.
    locals: FxHashMap<Value<'h>, Variable>,
    definitions: Vec<(Variable, Term)>,
    /// The objects whose terms are being made.
    open: FxHashSet<Value<'h>>,
    /// The thunks that are being forced, each with its term once that is made.
    running: FxHashMap<Value<'h>, Option<Term>>,
    thunk_numbers: FxHashMap<Value<'h>, usize>,
    /// The cells that a `set!` in the term names.
    pub assigned: FxHashSet<Value<'h>>,
    nested_pairs: usize,
    /// How often something private to the library has been met.
    pub secrets: usize,
}

impl<'a, 'h> Reader<'a, 'h> {
    pub fn new(
        runtime: &'a Runtime,
        named: &'a FxHashMap<Value<'h>, Rc<str>>,
        assigned: FxHashSet<Value<'h>>,
    ) -> Self {
        Self {
            runtime,
            named,
            wishes: Vec::new(),
            parts: 0,
            locals: FxHashMap::default(),
            definitions: Vec::new(),
            open: FxHashSet::default(),
            running: FxHashMap::default(),
            thunk_numbers: FxHashMap::default(),
            assigned,
            nested_pairs: 0,
            secrets: 0,
        }
    }

    /// Counts parts, and says whether there is room for them.
    pub fn spend(&mut self, parts: usize) -> bool {
        self.parts += parts;
        !self.is_too_large()
    }

    pub fn is_too_large(&self) -> bool {
        self.parts > MOST_PARTS
    }

    pub fn variable(&mut self, name: &str) -> Variable {
        self.wishes.push(name.into());
        self.wishes.len() - 1
    }

    /// The variable that stands for `object` in the whole term.
    pub fn local(&mut self, object: Value<'h>, name: &str) -> Variable {
        let variable = self.locals.get(&object).copied().unwrap_or_else(|| self.variable(name));
        self.locals.insert(object, variable);
        variable
    }

    pub fn define(&mut self, variable: Variable, term: Term) {
        self.definitions.push((variable, term));
    }

    pub fn define_before_last(&mut self, variable: Variable, term: Term) {
        self.definitions.insert(self.definitions.len().saturating_sub(1), (variable, term));
    }

    /// Puts the definitions that `term` needs around it. Procedures go first, as the others may
    /// call them.
    pub fn close(&mut self, term: Term) -> Term {
        let mut definitions = std::mem::take(&mut self.definitions);
        let mut unknown: Vec<_> = self.locals.values().copied().collect();
        unknown.retain(|variable| definitions.iter().all(|(known, _)| known != variable));
        unknown.sort_unstable();
        definitions.extend(unknown.into_iter().map(|variable| (variable, Term::Gap)));
        let is_lambda = |term: &Term| {
            let mut names = term.all().filter(|it| !matches!(it, Term::Scope(..) | Term::List(_)));
            matches!(names.next(), Some(Term::Name(keyword)) if &**keyword == "lambda")
        };
        definitions.sort_by_key(|(_, term)| !is_lambda(term));
        let (mut needed, mut waiting) = (FxHashSet::default(), vec![&term]);
        // One that is being evaluated is shown even if nothing will use it.
        let is_changing = |term: &Term| term.all().any(|it| matches!(it, Term::Changing(_)));
        for (variable, value) in definitions.iter().filter(|(_, value)| is_changing(value)) {
            needed.insert(*variable);
            waiting.push(value);
        }
        while let Some(user) = waiting.pop() {
            for part in user.all() {
                if let Term::Bound(variable) = part
                    && needed.insert(*variable)
                {
                    let own = definitions.iter().filter(|(known, _)| known == variable);
                    waiting.extend(own.map(|(_, value)| value));
                }
            }
        }
        definitions.retain(|(variable, _)| needed.contains(variable));
        if definitions.is_empty() {
            return term;
        }
        let variables = definitions.iter().map(|(variable, _)| *variable).collect();
        let pair = |(variable, value)| Term::List(vec![Term::Bound(variable), value]);
        let bindings = Term::List(definitions.into_iter().map(pair).collect());
        Term::form("letrec", [bindings, term]).binding(variables)
    }

    pub fn expect_running(&mut self, thunk: Thunk<'h>) {
        self.running.insert(thunk.into(), None);
    }

    /// Takes note of how far a running thunk has got, if that can be shown. Gives a copy of it.
    pub fn reach_running(&mut self, thunk: Thunk<'h>, progress: Option<Term>) -> Term {
        let term = match progress {
            Some(progress) => self.copy_of(thunk, progress),
            None if self.named.contains_key(&thunk.into()) => return self.value(thunk.into()),
            None => self.delayed(thunk),
        };
        let term = self.defined_if_needed(thunk.into(), term);
        self.running.insert(thunk.into(), Some(term.clone()));
        term
    }

    fn defined_if_needed(&mut self, object: Value<'h>, term: Term) -> Term {
        let Some(&variable) = self.locals.get(&object) else { return term };
        self.define(variable, term);
        Term::Bound(variable)
    }

    /// What a variable in a cell is replaced by.
    pub fn cell(&mut self, cell: Value<'h>, name: &str) -> Term {
        let contents = cell.as_cell().map_or(cell, Slot::get);
        if !contents.is_missing() && !self.assigned.contains(&cell) {
            return self.value_called(contents, name);
        }
        let is_new = !self.locals.contains_key(&cell);
        let variable = self.local(cell, name);
        if is_new && !contents.is_missing() {
            let term = self.value(contents);
            self.define(variable, term);
        }
        Term::Bound(variable)
    }

    pub fn value(&mut self, value: Value<'h>) -> Term {
        self.value_called(value, "it")
    }

    /// `name` is used if the value turns out to hold itself.
    fn value_called(&mut self, held: Value<'h>, name: &str) -> Term {
        let value = held.computed().unwrap_or(held.shortened());
        if !self.spend(1) {
            return Term::Gap;
        }
        if let Some(name) = self.named.get(&value) {
            return Term::Name(name.clone());
        }
        match self.running.get(&value).cloned() {
            Some(Some(term)) if self.spend(term.all().count()) => return term,
            Some(Some(_)) => return Term::Gap,
            Some(None) => return Term::Bound(self.local(value, name)),
            None if self.locals.contains_key(&value) || !self.open.insert(value) => {
                return Term::Bound(self.local(value, name));
            }
            None => {}
        }
        let term = with_stack(|| self.object(value));
        self.open.remove(&value);
        self.defined_if_needed(value, term)
    }

    fn object(&mut self, value: Value<'h>) -> Term {
        if let Some(promise) = value.as_promise() {
            return self.promise(promise);
        }
        match value.view() {
            View::Thunk(thunk) => self.delayed(thunk),
            View::Closure(closure) => self.closure(closure),
            View::Primitive(primitive) => self.name(primitive.name.name()),
            View::Unspecified => Term::form("void", []),
            View::Eof => Term::form("eof-object", []),
            View::Pair(_) | View::Nil | View::Symbol(_) if self.is_quotable(value) => {
                literal(format!("'{}", printer::peek(value, MOST_QUOTED)))
            }
            View::Pair(pair) => self.pair(pair),
            View::Record(record) if record.kind != RecordKind::Vector => match record.kind {
                RecordKind::Values => Term::form("values", self.values(&record.slots)),
                _ => Term::Gap,
            },
            View::Record(vector) if !self.is_quotable(value) => {
                Term::form("vector", self.values(&vector.slots))
            }
            View::Continuation | View::Native(_) | View::Internal => Term::Gap,
            View::Big(number) if number.bytes() > LONGEST_LITERAL => Term::Gap,
            View::Text(text) if text.0.borrow().len() > LONGEST_LITERAL => Term::Gap,
            _ => literal(printer::peek(value, MOST_QUOTED)),
        }
    }

    fn values(&mut self, slots: &[Slot<'h>]) -> Vec<Term> {
        let shown = slots.iter().take(MOST_NESTED).map(|slot| self.value(slot.get()));
        shown.chain((slots.len() > MOST_NESTED).then_some(Term::Gap)).collect()
    }

    /// A top-level name, unless it is private to the library.
    pub fn name(&mut self, name: &str) -> Term {
        public_name(name).map(|name| Term::Name(name.into())).unwrap_or_else(|| self.secret())
    }

    fn secret(&mut self) -> Term {
        self.secrets += 1;
        Term::Gap
    }

    fn is_quotable(&self, datum: Value<'h>) -> bool {
        let mut waiting = vec![datum];
        for _ in 0..2 * MOST_QUOTED {
            let Some(next) = waiting.pop() else { return true };
            match next.computed().map(Value::view) {
                Some(View::Pair(pair)) => waiting.extend([pair.cdr(), pair.car()]),
                Some(View::Record(it)) if it.kind == RecordKind::Vector => {
                    waiting.extend(it.slots.iter().take(2 * MOST_QUOTED).map(Slot::get));
                }
                Some(
                    View::Fixnum(_)
                    | View::Float(_)
                    | View::Wide(_)
                    | View::Big(_)
                    | View::Boolean(_),
                ) => {}
                Some(View::Character(_) | View::Symbol(_) | View::Nil | View::Text(_)) => {}
                _ => return false,
            }
        }
        false
    }

    fn pair(&mut self, pair: Pair<'h>) -> Term {
        if self.nested_pairs == MOST_NESTED {
            return Term::Gap;
        }
        self.nested_pairs += 1;
        let halves = [pair.car(), pair.cdr()].map(|half| self.value(half));
        self.nested_pairs -= 1;
        // A tail that was never delayed comes from `list` or the like.
        match halves {
            [first, Term::Text(rest)] if !pair.cdr().is_thunk() && rest == "'()" => {
                Term::form("list", [first])
            }
            [first, Term::List(mut rest)]
                if !pair.cdr().is_thunk()
                    && matches!(rest.first(), Some(Term::Name(it)) if &**it == "list") =>
            {
                rest.insert(1, first);
                Term::List(rest)
            }
            halves => construction(halves),
        }
    }

    fn promise(&mut self, promise: Promise<'h>) -> Term {
        let contents = self.value(promise.contents());
        match promise.stage() {
            Stage::Kept | Stage::Delayed => Term::form("delay", [contents]),
            Stage::Chained => Term::form("delay-force", [contents]),
            Stage::HandedOver => contents,
        }
    }

    fn closure(&mut self, closure: Closure<'h>) -> Term {
        let lambda = closure.lambda();
        if !lambda.span.is_user() {
            let is_top_level = |name: &&str| self.runtime.compiler.is_built_in(name);
            let name = lambda.name.map(|name| name.name()).filter(is_top_level);
            return match name.filter(|_| closure.captures().is_empty()) {
                Some(name) => self.name(name),
                None => self.secret(),
            };
        }
        if let Some(name) = lambda.name {
            self.local(closure.into(), name.name());
        }
        self.lambda(&lambda, Value::from(closure).into(), environment(closure.captures()))
    }

    /// A thunk as it was when it was made. The library's is shown only if that needs no secret.
    fn delayed(&mut self, thunk: Thunk<'h>) -> Term {
        let Some(operand) = thunk.operand() else { return Term::Gap };
        let Some(captures) = thunk.captures() else { return Term::Gap };
        let (secrets, environment): (_, Environment<'h>) = (self.secrets, environment(captures));
        let term = self.expression(operand.body, &environment);
        if operand.body.span.is_library() && std::mem::replace(&mut self.secrets, secrets) > secrets
        {
            return Term::Gap;
        }
        if thunk.is_by_name() { term } else { self.copy_of(thunk, term) }
    }

    fn copy_of(&mut self, thunk: Thunk<'h>, term: Term) -> Term {
        let next = self.thunk_numbers.len();
        Term::Copy(*self.thunk_numbers.entry(thunk.into()).or_insert(next), term.into())
    }
}

fn literal(text: String) -> Term {
    if text.len() > LONGEST_LITERAL { Term::Gap } else { Term::Text(text) }
}

/// `cons`, or `cons-stream` if the second half is a promise.
pub fn construction([first, second]: [Term; 2]) -> Term {
    match second {
        Term::List(mut parts) if matches!(&parts[..], [Term::Name(it), _] if &**it == "delay") => {
            Term::form("cons-stream", std::iter::once(first).chain(parts.pop()))
        }
        second => Term::form("cons", [first, second]),
    }
}
