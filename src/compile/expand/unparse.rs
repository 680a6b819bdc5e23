//! The core language back to data, to show what a form expands into. The forms that the core
//! keeps flat for speed come out as the book derives them, in terms of `lambda` and `if`.

use rustc_hash::FxHashMap;

use super::core::{Clause, Consequent, Core, ExpressionId, Kind, Parameter, Target, VariableId};
use crate::base::native_stack::with_stack;
use crate::heap::{Heap, Passing, Value};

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
            count => heap.symbol(&format!("{}.{count}", variable.name)).into(),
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
                self.lambda(formals, procedure.body)
            }
            Kind::Delay { chained, expression } => {
                self.form(if *chained { "delay-force" } else { "delay" }, [self.datum(*expression)])
            }
            Kind::Sequence(parts) => self.form("begin", self.data(parts)),
            Kind::And(parts) => {
                let nest = |rest, test| self.form("if", [test, rest, Value::FALSE]);
                self.data(parts).into_iter().rev().reduce(nest).unwrap_or(Value::TRUE)
            }
            Kind::Cond { clauses, otherwise } => self.conditional(clauses, *otherwise),
            Kind::Let { bindings, sequential: true, body } if bindings.len() > 1 => {
                let (outer, last) = bindings.split_at(bindings.len() - 1);
                outer.iter().rfold(self.application(last, *body), |inner, (parameter, value)| {
                    let formals = self.heap.list([self.parameter(*parameter)]);
                    self.heap.list([self.form("lambda", [formals, inner]), self.datum(*value)])
                })
            }
            Kind::Let { bindings, body, .. } => self.application(bindings, *body),
            Kind::Scope { .. } => self.application(&[], id),
            Kind::Call { operator, operands } => {
                self.heap.cons(self.datum(*operator), self.heap.list(self.data(operands)))
            }
        })
    }

    fn data(&self, ids: &[ExpressionId]) -> Vec<Value<'h>> {
        ids.iter().map(|id| self.datum(*id)).collect()
    }

    fn application(&self, bindings: &[(Parameter, ExpressionId)], body: ExpressionId) -> Value<'h> {
        let formals = self.heap.list(bindings.iter().map(|binding| self.parameter(binding.0)));
        let operands = self.heap.list(bindings.iter().map(|binding| self.datum(binding.1)));
        self.heap.cons(self.lambda(formals, body), operands)
    }

    fn conditional(&self, clauses: &[Clause], otherwise: ExpressionId) -> Value<'h> {
        clauses.iter().rfold(self.datum(otherwise), |rest, clause| {
            let test = self.datum(clause.test);
            match clause.consequent {
                Consequent::Test => self.form("or", [test, rest]),
                Consequent::Body(body) => self.form("if", [test, self.datum(body), rest]),
                Consequent::Receive(variable, body) => {
                    let name = self.local(variable);
                    let choice = self.form("if", [name, self.datum(body), rest]);
                    self.heap.list([self.form("lambda", [self.heap.list([name]), choice]), test])
                }
            }
        })
    }

    fn lambda(&self, formals: Value<'h>, mut body: ExpressionId) -> Value<'h> {
        if let Kind::Scope { body: inner, .. } = self.core[body].kind {
            body = inner;
        }
        let forms = match &self.core[body].kind {
            Kind::Sequence(parts) => self.data(parts),
            _ => self.data(&[body]),
        };
        self.form("lambda", [formals].into_iter().chain(forms))
    }

    fn parameter(&self, parameter: Parameter) -> Value<'h> {
        let name = self.local(parameter.variable);
        let declaration = match parameter.declared {
            None => return name,
            Some(Passing::Strict) => "strict",
            Some(Passing::Memoized) => "lazy-memo",
            Some(Passing::ByName) => "lazy",
        };
        self.heap.list([name, self.heap.symbol(declaration).into()])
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
        self.heap.cons(self.heap.symbol(keyword).into(), self.heap.list(parts))
    }
}
