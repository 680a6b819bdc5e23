//! Writes code back as an expression, with each variable replaced by what it holds.
//!
//! The code is in the core language. The keyword at its place in the source says which derived form
//! it came from, and that form is used if the shape still fits.

use super::term::{Term, Variable};
use super::values::{Reader, construction};
use crate::base::native_stack::with_stack;
use crate::base::source::keyword_at;
use crate::heap::{Call, Code, Lambda, NodeKind, Operand, Passing, Place, Slot, Value};

/// What a slot of an activation stands for.
#[derive(Clone, Copy)]
pub enum Entry<'h> {
    Holds(Value<'h>),
    /// A variable that the term itself binds.
    Bound(Variable),
}

impl<'h> From<Value<'h>> for Entry<'h> {
    fn from(value: Value<'h>) -> Self {
        Self::Holds(value)
    }
}

pub type Environment<'h> = Vec<Entry<'h>>;

pub fn environment<'h>(captures: &[Slot<'h>]) -> Environment<'h> {
    captures.iter().map(|slot| slot.get().into()).collect()
}

fn captured<'h>(slots: &[u32], outer: &[Entry<'h>]) -> Environment<'h> {
    let entry = |slot: &u32| outer.get(*slot as usize).copied();
    slots.iter().map(|slot| entry(slot).unwrap_or(Value::UNASSIGNED.into())).collect()
}

/// The forms of a body, and the variables that they define.
#[derive(Default)]
struct Body {
    forms: Vec<Term>,
    variables: Vec<Variable>,
}

impl<'h> Reader<'_, 'h> {
    pub fn expression(&mut self, code: Code<'h>, environment: &[Entry<'h>]) -> Term {
        self.form(code, environment, None)
    }

    /// `hole`, if there is one, takes the place of the subexpression that is evaluated first.
    pub fn form(&mut self, code: Code<'h>, environment: &[Entry<'h>], hole: Option<Term>) -> Term {
        if !self.spend(1) {
            return Term::Gap;
        }
        with_stack(|| match &code.get().kind {
            NodeKind::Constant(value) => self.value(*value),
            NodeKind::Local(slot) => self.slot(*slot, environment, None),
            NodeKind::Variable(place) => self.place(*place, environment),
            NodeKind::Lambda(lambda) => self.unmade_lambda(lambda, environment, None),
            NodeKind::Delay { chained, operand } => {
                let keyword = if *chained { "delay-force" } else { "delay" };
                Term::form(keyword, [self.operand(operand, environment)])
            }
            NodeKind::If { .. } | NodeKind::Or { .. } => self.conditional(code, environment, hole),
            NodeKind::Assign { defines, place, value } => {
                let value = hole.unwrap_or_else(|| self.expression(*value, environment));
                self.assignment(*defines, *place, value, environment)
            }
            NodeKind::Unbind(place) => {
                Term::form("make-unbound!", [self.target(*place, environment)])
            }
            NodeKind::Let { .. } | NodeKind::Bind { force: true, .. } => {
                self.let_form(code, environment, hole)
            }
            NodeKind::Enclose { body, .. } => self.expression(*body, environment),
            NodeKind::Call(call) => self.call(code, call, environment, hole, Vec::new()),
            NodeKind::Sequence { .. } | NodeKind::Bind { .. } | NodeKind::Declare { .. } => {
                self.block(code, environment, hole)
            }
        })
    }

    fn keyword(&self, code: Code<'h>) -> &str {
        keyword_at(code.span, &self.runtime.sources)
    }

    fn slot(&mut self, slot: u32, environment: &[Entry<'h>], cell: Option<&str>) -> Term {
        match (environment.get(slot as usize), cell) {
            (Some(Entry::Bound(variable)), name) => {
                // The variables of a body have no names until they are used.
                name.into_iter().for_each(|name| self.wishes[*variable] = name.into());
                Term::Bound(*variable)
            }
            (Some(Entry::Holds(cell)), Some(name)) => self.cell(*cell, name),
            (Some(Entry::Holds(value)), None) => self.value(*value),
            (None, _) => Term::Gap,
        }
    }

    fn place(&mut self, place: Place<'h>, environment: &[Entry<'h>]) -> Term {
        match place {
            Place::Global(global) => self.name(global.name.name()),
            Place::Cell { slot, name, .. } => self.slot(slot, environment, Some(name.name())),
        }
    }

    /// A place that is about to change, and so keeps its name.
    fn target(&mut self, place: Place<'h>, environment: &[Entry<'h>]) -> Term {
        if let Place::Cell { slot, name, .. } = place
            && let Some(Entry::Holds(cell)) = environment.get(slot as usize)
        {
            if cell.as_cell().is_none() {
                return Term::Name(name.shared_name());
            }
            self.assigned.insert(*cell);
        }
        self.place(place, environment)
    }

    fn assignment(
        &mut self,
        defines: bool,
        place: Place<'h>,
        value: Term,
        environment: &[Entry<'h>],
    ) -> Term {
        if let Place::Cell { slot, name, .. } = place
            && let Some(Entry::Holds(cell)) = environment.get(slot as usize)
            && defines
            && cell.as_cell().is_some_and(|cell| cell.get().is_missing())
        {
            let variable = self.local(*cell, name.name());
            self.define(variable, value);
            return Term::Moved;
        }
        Term::form(
            if defines { "define" } else { "set!" },
            [self.target(place, environment), value],
        )
    }

    pub fn operand(&mut self, operand: &Operand<'h>, environment: &[Entry<'h>]) -> Term {
        self.expression(operand.body, &captured(&operand.captures, environment))
    }

    /// `done` are the terms of the operands that are evaluated first.
    pub fn call(
        &mut self,
        site: Code<'h>,
        call: &Call<'h>,
        environment: &[Entry<'h>],
        operator: Option<Term>,
        mut done: Vec<Term>,
    ) -> Term {
        let operator = operator.unwrap_or_else(|| self.expression(call.operator, environment));
        let later = call.operands.iter().skip(done.len());
        done.extend(later.map(|operand| self.operand(operand, environment)).collect::<Vec<_>>());
        if call.reversed {
            done.reverse();
        }
        self.application(site, operator, done)
    }

    pub fn application(&mut self, site: Code<'h>, operator: Term, operands: Vec<Term>) -> Term {
        match (operator, <[Term; 2]>::try_from(operands)) {
            // A form that the library carries out, such as `guard`.
            (Term::Gap, _) if !self.keyword(site).is_empty() && site.span.is_user() => {
                Term::form(self.keyword(site), [Term::Gap])
            }
            (Term::Name(name), Ok(halves))
                if &*name == "cons" && self.keyword(site) == "cons-stream" =>
            {
                construction(halves)
            }
            (operator, operands) => {
                let operands = operands.map_or_else(|several| several, Vec::from);
                Term::List(std::iter::once(operator).chain(operands).collect())
            }
        }
    }

    fn conditional(
        &mut self,
        code: Code<'h>,
        environment: &[Entry<'h>],
        mut hole: Option<Term>,
    ) -> Term {
        let keyword = self.keyword(code).to_owned();
        let is_own = |part: Code<'h>| part.span == code.span;
        let is =
            |part: Code<'h>, wanted| matches!(part.kind, NodeKind::Constant(it) if it == wanted);
        let is_nothing =
            |part| is_own(part) && (is(part, Value::FALSE) || is(part, Value::UNSPECIFIED));
        let is_cond = matches!(&*keyword, "cond" | "case");
        let (mut parts, mut rest, mut name) = (Vec::new(), code, "");
        // Each turn takes one test of the chain that the form has become.
        while is_own(rest) && self.spend(1) {
            let mut test = |it: &mut Self, test| {
                hole.take().unwrap_or_else(|| it.expression(test, environment))
            };
            (name, rest) = match rest.kind {
                NodeKind::If { test: first, consequent, alternative } if is_cond => {
                    let clause = [vec![test(self, first)], self.sequence(consequent, environment)];
                    parts.push(Term::List(clause.concat()));
                    ("cond", alternative)
                }
                NodeKind::Or { first, rest } if is_cond => {
                    parts.push(Term::List(vec![test(self, first)]));
                    ("cond", rest)
                }
                NodeKind::Or { first, rest } if name != "and" => {
                    parts.push(test(self, first));
                    ("or", rest)
                }
                NodeKind::If { test: first, consequent, alternative }
                    if keyword == "and" && name != "or" && is(alternative, Value::FALSE) =>
                {
                    parts.push(test(self, first));
                    ("and", consequent)
                }
                NodeKind::If { test: first, consequent, alternative } if name.is_empty() => {
                    let first = test(self, first);
                    let (keyword, branches) = match &*keyword {
                        "when" if is_nothing(alternative) => {
                            ("when", self.sequence(consequent, environment))
                        }
                        "unless" if is_nothing(consequent) => {
                            ("unless", self.sequence(alternative, environment))
                        }
                        "if" if is_nothing(alternative) => {
                            ("if", vec![self.expression(consequent, environment)])
                        }
                        _ => (
                            "if",
                            [consequent, alternative]
                                .map(|it| self.expression(it, environment))
                                .into(),
                        ),
                    };
                    return Term::form(keyword, std::iter::once(first).chain(branches));
                }
                _ => break,
            };
        }
        match name {
            "" => return Term::Gap,
            "cond" if is_nothing(rest) => {}
            "cond" => parts.push(Term::form("else", self.sequence(rest, environment))),
            _ => parts.push(self.expression(rest, environment)),
        }
        Term::form(name, parts)
    }

    fn let_form(&mut self, code: Code<'h>, outer: &[Entry<'h>], mut hole: Option<Term>) -> Term {
        let (mut environment, mut rest) = (outer.to_vec(), code);
        let (mut bindings, mut variables, mut is_sequential) = (Vec::new(), Vec::new(), false);
        while rest.span == code.span && self.spend(1) {
            let (name, passing, value, body) = match &rest.get().kind {
                NodeKind::Let { name, passing, operand, body } => {
                    (name, *passing, self.operand(operand, &environment), body)
                }
                NodeKind::Bind { name, force: true, value, body } => {
                    let value =
                        hole.take().unwrap_or_else(|| self.expression(*value, &environment));
                    (name, Passing::Strict, value, body)
                }
                _ => break,
            };
            let uses_earlier = |it: &Term| matches!(it, Term::Bound(it) if variables.contains(it));
            is_sequential |= value.all().any(uses_earlier);
            let variable = self.variable(name.name());
            bindings.push(Term::List(vec![self.parameter(variable, passing), value]));
            variables.push(variable);
            environment.push(Entry::Bound(variable));
            rest = *body;
        }
        let body = self.body(rest, &environment, None);
        let keyword = if is_sequential { "let*" } else { "let" };
        let form = Term::form(keyword, std::iter::once(Term::List(bindings)).chain(body.forms));
        form.binding([variables, body.variables].concat())
    }

    fn parameter(&self, variable: Variable, passing: Passing) -> Term {
        let declaration = match passing {
            _ if passing == self.runtime.options.strategy.passing() => {
                return Term::Bound(variable);
            }
            Passing::Strict => "strict",
            Passing::Memoized => "lazy-memo",
            Passing::ByName => "lazy",
        };
        Term::List(vec![Term::Bound(variable), Term::Text(declaration.into())])
    }

    /// `own` is the variable that the procedure is being defined as.
    fn unmade_lambda(
        &mut self,
        lambda: &Lambda<'h>,
        outer: &[Entry<'h>],
        own: Option<Variable>,
    ) -> Term {
        let itself = own.map_or(Value::UNASSIGNED.into(), Entry::Bound);
        self.lambda(lambda, itself, captured(&lambda.captures, outer))
    }

    pub fn lambda(
        &mut self,
        lambda: &Lambda<'h>,
        itself: Entry<'h>,
        captures: Environment<'h>,
    ) -> Term {
        let (mut parameters, body) = self.procedure(lambda, itself, captures);
        let parameters = match (lambda.rest, parameters.len()) {
            (Some(_), 1) => parameters.remove(0),
            (Some(_), count) => {
                parameters.insert(count - 1, Term::Text(".".into()));
                Term::List(parameters)
            }
            (None, _) => Term::List(parameters),
        };
        Term::form("lambda", std::iter::once(parameters).chain(body.forms)).binding(body.variables)
    }

    /// The parameters and the body, among whose variables they are counted.
    fn procedure(
        &mut self,
        lambda: &Lambda<'h>,
        itself: Entry<'h>,
        captures: Environment<'h>,
    ) -> (Vec<Term>, Body) {
        let (mut written, mut variables, mut parameters) =
            (lambda.parameters, Vec::new(), Vec::new());
        for index in 0..lambda.required.len() + usize::from(lambda.rest.is_some()) {
            let this = written.as_pair().map_or(written, |pair| pair.car());
            written = written.as_pair().map_or(written, |pair| pair.cdr());
            let name = this.as_pair().map_or(this, |declared| declared.car()).as_symbol();
            let variable = self.variable(name.map_or("x", |name| name.name()));
            // A selector forces its operand although it is not declared to, and a rest parameter
            // has no place for a declaration.
            let passing = lambda.required.get(index).filter(|_| this.as_pair().is_some());
            parameters
                .push(passing.map_or(Term::Bound(variable), |it| self.parameter(variable, *it)));
            variables.push(variable);
        }
        let bound = variables.iter().map(|variable| Entry::Bound(*variable));
        let environment: Vec<_> = std::iter::once(itself).chain(bound).chain(captures).collect();
        let body = self.body(lambda.body, &environment, None);
        (parameters, Body { variables: [variables, body.variables].concat(), ..body })
    }

    /// The forms of a clause.
    fn sequence(&mut self, code: Code<'h>, environment: &[Entry<'h>]) -> Vec<Term> {
        match self.expression(code, environment) {
            Term::List(parts) if matches!(&parts[..], [Term::Name(it), _, ..] if &**it == "begin") => {
                parts[1..].to_vec()
            }
            term => vec![term],
        }
    }

    /// A body where one expression must stand.
    fn block(&mut self, code: Code<'h>, environment: &[Entry<'h>], hole: Option<Term>) -> Term {
        let Body { mut forms, variables } = self.body(code, environment, hole);
        match (forms.len(), variables.is_empty()) {
            (1, true) => forms.remove(0),
            (_, true) => Term::form("begin", forms),
            _ => Term::form("let", std::iter::once(Term::List(Vec::new())).chain(forms))
                .binding(variables),
        }
    }

    fn body(&mut self, mut code: Code<'h>, outer: &[Entry<'h>], mut hole: Option<Term>) -> Body {
        let (mut body, mut environment) = (Body::default(), outer.to_vec());
        let last = loop {
            if let Some(named_let) =
                hole.is_none().then(|| self.named_let(code, &environment)).flatten()
            {
                break named_let;
            }
            code = match code.kind {
                _ if !self.spend(1) => break Term::Gap,
                NodeKind::Enclose { body, .. } => body,
                NodeKind::Declare { count, body: rest } => {
                    let variables: Vec<_> = (0..count).map(|_| self.variable("x")).collect();
                    environment.extend(variables.iter().map(|it| Entry::Bound(*it)));
                    body.variables.extend(variables);
                    rest
                }
                NodeKind::Sequence { first, rest, .. } => {
                    let form = hole.take().unwrap_or_else(|| self.expression(first, &environment));
                    match form {
                        Term::Moved => self.move_definitions(&mut body),
                        form => body.forms.push(form),
                    }
                    rest
                }
                NodeKind::Bind { name, force: false, value, body: rest } => {
                    let variable = self.variable(name.name());
                    let value = hole.take().unwrap_or_else(|| match &value.get().kind {
                        NodeKind::Lambda(it) => {
                            self.unmade_lambda(it, &environment, Some(variable))
                        }
                        _ => self.expression(value, &environment),
                    });
                    body.forms.push(Term::form("define", [Term::Bound(variable), value]));
                    body.variables.push(variable);
                    environment.push(Entry::Bound(variable));
                    rest
                }
                _ => break self.expression(code, &environment),
            };
        };
        body.forms.push(last);
        body
    }

    /// The definitions so far go along with one that has just moved, as that may use them.
    fn move_definitions(&mut self, body: &mut Body) {
        for form in std::mem::take(&mut body.forms) {
            if let Term::List(parts) = &form
                && let [Term::Name(keyword), Term::Bound(variable), value] = &parts[..]
                && &**keyword == "define"
                && body.variables.contains(variable)
            {
                body.variables.retain(|other| other != variable);
                self.define_before_last(*variable, value.clone());
            } else {
                body.forms.push(form);
            }
        }
    }

    /// A procedure that is defined and called by one and the same form.
    fn named_let(&mut self, code: Code<'h>, outer: &[Entry<'h>]) -> Option<Term> {
        let NodeKind::Bind { name, force: false, value, body } = code.kind else { return None };
        let (NodeKind::Lambda(lambda), Some(call)) = (&value.get().kind, body.get().kind.as_call())
        else {
            return None;
        };
        let calls_it =
            matches!(call.operator.kind, NodeKind::Local(it) if it as usize == outer.len());
        let fits = lambda.rest.is_none() && lambda.required.len() == call.operands.len();
        if !(calls_it && fits && lambda.span == body.span && !call.reversed) {
            return None;
        }
        let variable = self.variable(name.name());
        let captures = captured(&lambda.captures, outer);
        let (parameters, inner) = self.procedure(lambda, Entry::Bound(variable), captures);
        let starts = call.operands.iter().map(|operand| self.operand(operand, outer));
        let bindings =
            parameters.into_iter().zip(starts).map(|it| Term::List(<[_; 2]>::from(it).into()));
        let header = [Term::Bound(variable), Term::List(bindings.collect())];
        let variables = std::iter::once(variable).chain(inner.variables).collect();
        Some(Term::form("let", header.into_iter().chain(inner.forms)).binding(variables))
    }
}
