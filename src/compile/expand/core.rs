//! The core language: what is left of a form once macros and derived forms are rewritten and
//! every name is resolved. It lies in a flat arena, so dropping a deep one does not recurse.

use std::ops::Index;

use crate::base::source::Span;
use crate::heap::{Global, Passing, Ref, Symbol, Value};

/// The expressions and local variables of one top-level form.
#[derive(Default)]
pub struct Core<'h> {
    pub expressions: Vec<Expression<'h>>,
    pub variables: Vec<Variable<'h>>,
}

/// Each expression has one parent: none is shared.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct ExpressionId(pub u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct VariableId(pub u32);

pub struct Variable<'h> {
    pub name: Symbol<'h>,
    /// Whether a `set!` or a `make-unbound!` names it.
    pub assigned: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Target<'h> {
    Local(VariableId),
    Global(Ref<'h, Global<'h>>),
}

pub struct Expression<'h> {
    pub kind: Kind<'h>,
    pub span: Span,
}

pub enum Kind<'h> {
    Constant(Value<'h>),
    Variable(Target<'h>),
    Assign(Target<'h>, ExpressionId),
    /// A local target belongs to an enclosing [`Kind::Scope`], and may be defined more than once.
    Define(Target<'h>, ExpressionId),
    Unbind(Target<'h>),
    Lambda(Box<Procedure<'h>>),
    /// A promise. If it is `chained`, the expression gives another promise to go on with.
    Delay {
        chained: bool,
        expression: ExpressionId,
    },
    /// Never empty.
    Sequence(Vec<ExpressionId>),
    /// Also `if`, `or` and `case`. Flat, so that many clauses are not deep.
    Cond {
        clauses: Vec<Clause>,
        otherwise: ExpressionId,
    },
    /// Never empty.
    And(Vec<ExpressionId>),
    /// An application of a lambda that is never made. In a `sequential` one, as `let*` is, each
    /// operand may use the parameters before it.
    Let {
        bindings: Vec<(Parameter, ExpressionId)>,
        sequential: bool,
        body: ExpressionId,
    },
    /// Variables that are unassigned until a [`Kind::Define`] in the body reaches them.
    Scope {
        variables: Vec<VariableId>,
        body: ExpressionId,
    },
    Call {
        operator: ExpressionId,
        operands: Vec<ExpressionId>,
    },
}

pub struct Clause {
    pub test: ExpressionId,
    pub consequent: Consequent,
}

#[derive(Clone, Copy)]
pub enum Consequent {
    /// The test's own value.
    Test,
    Body(ExpressionId),
    /// A body that has the test's value in a variable, for `=>`.
    Receive(VariableId, ExpressionId),
}

#[derive(Clone, Copy)]
pub struct Parameter {
    pub variable: VariableId,
    /// Overrides the strategy.
    pub declared: Option<Passing>,
}

pub struct Procedure<'h> {
    pub required: Vec<Parameter>,
    pub rest: Option<Parameter>,
    pub body: ExpressionId,
    pub name: Option<Symbol<'h>>,
    /// Whether it makes pairs if it has the shape of `cons`. In Racket no procedure is a pair.
    pub may_make_pairs: bool,
    /// The parameter list and the list of body expressions as written, for printing.
    pub parameters: Value<'h>,
    pub source: Value<'h>,
}

impl Core<'_> {
    /// Whether some procedure here declares a parameter that delays its operand.
    pub fn has_lazy_parameters(&self) -> bool {
        let delays =
            |parameter: &Parameter| parameter.declared.is_some_and(|it| it != Passing::Strict);
        self.expressions.iter().any(|expression| {
            matches!(&expression.kind, Kind::Lambda(procedure) if procedure.required.iter().any(delays))
        })
    }
}

impl<'h> Index<ExpressionId> for Core<'h> {
    type Output = Expression<'h>;

    fn index(&self, id: ExpressionId) -> &Expression<'h> {
        &self.expressions[id.0 as usize]
    }
}

impl<'h> Index<VariableId> for Core<'h> {
    type Output = Variable<'h>;

    fn index(&self, id: VariableId) -> &Variable<'h> {
        &self.variables[id.0 as usize]
    }
}
