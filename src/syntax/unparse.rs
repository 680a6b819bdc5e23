//! The core language back to data, to show what a form expands into.

use rustc_hash::FxHashMap;

use super::core::{Clause, Consequent, Core, ExpressionId, Kind, Parameter, Target, VariableId};
use super::with_stack;
use crate::heap::{Heap, Passing, Symbol, Value};

/// Local variables that share a name are told apart as `x`, `x.2`, `x.3`.
pub fn core_to_datum<'h>(heap: Heap<'h>, core: &Core<'h>, root: ExpressionId) -> Value<'h> {
    let mut counts = FxHashMap::default();
    for expression in &core.expressions {
        if let Kind::Variable(Target::Global(global)) = expression.kind {
            counts.insert(global.name, 1);
        }
    }
    let names = core.variables.iter().map(|variable| {
        match *counts.entry(variable.name).and_modify(|count| *count += 1).or_insert(1) {
            1 => variable.name.into(),
            count => word(&format!("{}.{count}", variable.name)),
        }
    });
    Unparser { heap, core, names: names.collect() }.datum(root)
}

struct Unparser<'a, 'h> {
    heap: Heap<'h>,
    core: &'a Core<'h>,
    names: Vec<Value<'h>>,
}

impl<'h> Unparser<'_, 'h> {
    fn datum(&self, id: ExpressionId) -> Value<'h> {
        with_stack(|| match &self.core[id].kind {
            Kind::Constant(value)
                if value.as_pair().is_some()
                    || value.as_symbol().is_some()
                    || *value == Value::NIL =>
            {
                self.form("quote", [*value])
            }
            Kind::Constant(value) => *value,
            Kind::Variable(target) => self.target(*target),
            Kind::Assign(to, value) => self.form("set!", [self.target(*to), self.datum(*value)]),
            Kind::Define(to, value) => self.form("define", [self.target(*to), self.datum(*value)]),
            Kind::Unbind(target) => self.form("make-unbound!", [self.target(*target)]),
            Kind::Lambda(procedure) => {
                let rest = procedure.rest.map_or(Value::NIL, |rest| self.local(rest.variable));
                let required = procedure.required.iter().map(|it| self.parameter(*it));
                let formals = required.rfold(rest, |rest, first| self.heap.cons(first, rest));
                self.with_body("lambda", formals, procedure.body)
            }
            Kind::Sequence(parts) => self.form("begin", self.data(parts)),
            Kind::And(parts) => self.form("and", self.data(parts)),
            Kind::Cond { clauses, otherwise } => self.conditional(clauses, *otherwise),
            Kind::Let { bindings, sequential, body } => {
                let bindings = bindings.iter().map(|(parameter, value)| {
                    self.heap.list([self.parameter(*parameter), self.datum(*value)])
                });
                let keyword = if *sequential { "let*" } else { "let" };
                self.with_body(keyword, self.heap.list(bindings), *body)
            }
            Kind::Scope { .. } => self.with_body("let", Value::NIL, id),
            Kind::Call { operator, operands } => {
                self.heap.cons(self.datum(*operator), self.heap.list(self.data(operands)))
            }
        })
    }

    fn data(&self, ids: &[ExpressionId]) -> Vec<Value<'h>> {
        ids.iter().map(|id| self.datum(*id)).collect()
    }

    fn conditional(&self, clauses: &[Clause], otherwise: ExpressionId) -> Value<'h> {
        if let [Clause { test, consequent: Consequent::Body(body) }] = clauses {
            return self.form("if", self.data(&[*test, *body, otherwise]));
        }
        let clauses = clauses.iter().map(|clause| match clause.consequent {
            Consequent::Test => self.heap.list([self.datum(clause.test)]),
            Consequent::Body(body) => self.heap.list(self.data(&[clause.test, body])),
            Consequent::Receive(variable, body) => {
                let receiver =
                    self.with_body("lambda", self.heap.list([self.local(variable)]), body);
                self.heap.list([self.datum(clause.test), word("=>"), receiver])
            }
        });
        self.form("cond", clauses.chain([self.form("else", [self.datum(otherwise)])]))
    }

    fn with_body(&self, keyword: &str, header: Value<'h>, mut body: ExpressionId) -> Value<'h> {
        if let Kind::Scope { body: inner, .. } = self.core[body].kind {
            body = inner;
        }
        let forms = match &self.core[body].kind {
            Kind::Sequence(parts) => self.data(parts),
            _ => self.data(&[body]),
        };
        self.form(keyword, [header].into_iter().chain(forms))
    }

    fn parameter(&self, parameter: Parameter) -> Value<'h> {
        let name = self.local(parameter.variable);
        let declaration = match parameter.declared {
            None => return name,
            Some(Passing::Strict) => "strict",
            Some(Passing::Memoized) => "lazy-memo",
            Some(Passing::ByName) => "lazy",
        };
        self.heap.list([name, word(declaration)])
    }

    fn target(&self, target: Target<'h>) -> Value<'h> {
        match target {
            Target::Local(variable) => self.local(variable),
            Target::Global(global) => global.name.into(),
        }
    }

    fn local(&self, variable: VariableId) -> Value<'h> {
        self.names[variable.0 as usize]
    }

    fn form(
        &self,
        keyword: &str,
        parts: impl IntoIterator<Item = Value<'h>, IntoIter: DoubleEndedIterator>,
    ) -> Value<'h> {
        self.heap.cons(word(keyword), self.heap.list(parts))
    }
}

fn word<'h>(name: &str) -> Value<'h> {
    Symbol::new(name).into()
}
