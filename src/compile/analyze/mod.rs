//! The core language to an executable tree, once: lexical addresses, captures and shortcuts.

mod activation;
mod bindings;
mod free_variables;
mod shapes;

use crate::base::native_stack::with_stack;
use crate::base::source::Span;
use crate::compile::expand::core::{
    Clause, Consequent, Core, ExpressionId, Kind, Parameter, Procedure, Target, VariableId,
};
use crate::compile::optimize::{selections, simple};
use crate::fault::Fault;
use crate::heap::{
    Call, Code, Entry, Heap, Lambda, Node, NodeKind, Operand, Passing, Place, Ref, Shape, Shortcut,
    Signature, Value, slot_bit, slot_bits,
};
use crate::limits::Limits;
use crate::options::{Options, Strategy};
use activation::Activation;
use free_variables::FreeVariables;

/// Analyses a top-level form, to be run in an empty activation.
pub fn analyze<'h>(
    heap: Heap<'h>,
    core: &Core<'h>,
    root: ExpressionId,
    options: &Options,
    limits: &Limits,
) -> Result<Code<'h>, Fault> {
    let variables = FreeVariables::of(core, root, options, limits)?;
    let activation = Activation::default();
    Analyzer { heap, core, options, limits, variables, activation }.analyze(root)
}

fn passing(parameter: Parameter, options: &Options) -> Passing {
    parameter.declared.unwrap_or(options.strategy.passing())
}

type Analysis<'h> = Result<Code<'h>, Fault>;

struct Analyzer<'a, 'h> {
    heap: Heap<'h>,
    core: &'a Core<'h>,
    options: &'a Options,
    limits: &'a Limits,
    variables: FreeVariables,
    activation: Activation,
}

impl<'h> Analyzer<'_, 'h> {
    fn analyze(&mut self, id: ExpressionId) -> Analysis<'h> {
        self.limits.reserve(0)?;
        let slots = self.activation.size();
        let code = with_stack(|| self.analyze_kind(id));
        self.activation.shrink_to(slots);
        code
    }

    fn analyze_kind(&mut self, id: ExpressionId) -> Analysis<'h> {
        let expression = &self.core[id];
        let span = expression.span;
        let kind = match &expression.kind {
            Kind::Constant(value) => NodeKind::Constant(*value),
            Kind::Variable(Target::Local(variable)) if !self.variables.in_cell(*variable) => {
                NodeKind::Local(self.activation.slot(*variable))
            }
            Kind::Variable(target) => NodeKind::Variable(self.place(*target)),
            Kind::Assign(target, value) | Kind::Define(target, value) => {
                let defines = matches!(expression.kind, Kind::Define(..));
                let place = self.place_to_change(*target, defines);
                NodeKind::Assign { defines, place, value: self.analyze(*value)? }
            }
            Kind::Unbind(target) => NodeKind::Unbind(self.place_to_change(*target, false)),
            Kind::Lambda(procedure) => NodeKind::Lambda(self.analyze_lambda(id, procedure)?),
            Kind::Delay { chained, expression } => NodeKind::Delay {
                chained: *chained,
                operand: self.analyze_operand(*expression, 0)?,
            },
            Kind::Call { operator, operands } => {
                NodeKind::Call(self.analyze_application(*operator, operands)?)
            }
            Kind::Cond { clauses, otherwise } => {
                return self.analyze_cond(span, clauses, *otherwise);
            }
            Kind::And(operands) => return self.analyze_and(span, operands),
            Kind::Sequence(expressions) => return self.analyze_sequence(expressions, span),
            Kind::Let { bindings, sequential, body } => {
                return self.analyze_let(bindings, *sequential, *body, span);
            }
            Kind::Scope { variables, body } => return self.analyze_scope(variables, *body, span),
        };
        Ok(self.node_for(id, kind))
    }

    fn shortcut(&self, id: ExpressionId) -> Shortcut<'h> {
        let local = |variable| match self.variables.in_cell(variable) {
            true => Shortcut::Variable(self.place(Target::Local(variable))),
            false => Shortcut::Local(self.activation.slot(variable)),
        };
        if self.options.shortcuts {
            simple::shortcut(self.core, id, &local)
        } else {
            Shortcut::None
        }
    }

    fn place(&self, target: Target<'h>) -> Place<'h> {
        match target {
            Target::Global(global) => Place::Global(global),
            Target::Local(variable) => Place::Cell {
                slot: self.activation.slot(variable),
                name: self.core[variable].name,
                is_assigned: self.variables.may_change(variable),
            },
        }
    }

    fn place_to_change(&self, target: Target<'h>, defines: bool) -> Place<'h> {
        if let Target::Global(global) = target {
            global.expect_change(self.heap, defines);
        }
        self.place(target)
    }

    /// Builds the chain of tests from its far end, so that many clauses need no recursion.
    fn analyze_cond(
        &mut self,
        span: Span,
        clauses: &[Clause],
        otherwise: ExpressionId,
    ) -> Analysis<'h> {
        let mut analyzed = Vec::with_capacity(clauses.len());
        for clause in clauses {
            let test = self.analyze(clause.test)?;
            analyzed.push(match clause.consequent {
                Consequent::Test => (test, None, None),
                Consequent::Body(body) => (test, None, Some(self.analyze(body)?)),
                Consequent::Receive(variable, body) => {
                    let receiver = (self.core[variable].name, self.activation.bind(variable));
                    (test, Some(receiver), Some(self.analyze(body)?))
                }
            });
        }
        let mut rest = self.analyze(otherwise)?;
        for (value, receiver, consequent) in analyzed.into_iter().rev() {
            let test =
                receiver.map_or(value, |(_, slot)| self.node(NodeKind::Local(slot), value.span));
            let kind = match consequent {
                Some(consequent) => NodeKind::If { test, consequent, alternative: rest },
                None => NodeKind::Or { first: test, rest },
            };
            rest = self.node(kind, span);
            if let Some((name, _)) = receiver {
                rest = self.node(NodeKind::Bind { name, force: true, value, body: rest }, span);
            }
        }
        Ok(rest)
    }

    fn analyze_and(&mut self, span: Span, operands: &[ExpressionId]) -> Analysis<'h> {
        let operands = operands.iter().map(|operand| self.analyze(*operand));
        let mut tests = operands.collect::<Result<Vec<_>, _>>()?;
        let last = tests.pop().unwrap_or_else(|| self.node(NodeKind::Constant(Value::TRUE), span));
        let alternative = self.node(NodeKind::Constant(Value::FALSE), span);
        Ok(tests.into_iter().rfold(last, |consequent, test| {
            self.node(NodeKind::If { test, consequent, alternative }, span)
        }))
    }

    fn analyze_lambda(
        &mut self,
        id: ExpressionId,
        procedure: &Procedure<'h>,
    ) -> Result<Ref<'h, Lambda<'h>>, Fault> {
        let free = self.variables.take_free_in_lambda(id);
        let parameters = || procedure.required.iter().chain(&procedure.rest);
        let mut inner = Activation::default();
        inner.bind_procedure(self.variables.own_name(id));
        parameters().for_each(|parameter| _ = inner.bind(parameter.variable));
        let (captures, body) = self.within(inner, &free, |this| {
            let body = this.analyze(procedure.body)?;
            Ok(parameters().fold(body, |body, parameter| this.enclose(parameter.variable, body)))
        })?;

        let shape = shapes::recognize(self.core, procedure, self.options);
        let passing = |parameter: &Parameter| match shape {
            // A selector's first act is to force its operand.
            Shape::Selector(_) => Passing::Strict,
            _ => passing(*parameter, self.options),
        };
        let first = parameters().next().map_or(self.options.strategy.passing(), passing);
        let uniform = parameters().all(|parameter| passing(parameter) == first).then_some(first);
        let mut lambda = Lambda {
            body,
            captures,
            required: procedure.required.iter().map(passing).collect(),
            rest: procedure.rest.as_ref().map(passing),
            uniform,
            signature: Signature(0),
            selections: Box::default(),
            shape,
            entry: Entry::default(),
            name: procedure.name,
            parameters: procedure.parameters,
            source: procedure.source,
            span: self.core[id].span,
        };
        lambda.signature = Signature::of(&lambda, self.options.strategy.passing());
        if self.options.shortcuts {
            lambda.selections = selections::selections(&lambda);
        }
        Ok(self.heap.object(lambda))
    }

    fn analyze_application(
        &mut self,
        operator: ExpressionId,
        operands: &[ExpressionId],
    ) -> Result<Call<'h>, Fault> {
        let reversed = self.options.right_to_left && operands.len() > 1;
        let mut last_first = operands.to_vec();
        if !reversed {
            last_first.reverse();
        }
        let operator_last = self.options.strategy == Strategy::Strict
            && !operands.is_empty()
            && !matches!(self.core[operator].kind, Kind::Variable(_) | Kind::Lambda(_));
        let operator = self.analyze(operator)?;
        let mut later_reads = if operator_last { operator.reads } else { 0 };
        let mut analyzed = Vec::with_capacity(operands.len());
        for operand in last_first {
            let operand = self.analyze_operand(operand, later_reads)?;
            later_reads |= slot_bits(&operand.captures);
            analyzed.push(operand);
        }
        analyzed.reverse();
        Ok(Call {
            operator,
            operands: analyzed.into(),
            reversed,
            operator_last,
            surprises: 0.into(),
        })
    }

    fn analyze_operand(
        &mut self,
        id: ExpressionId,
        later_reads: u64,
    ) -> Result<Ref<'h, Operand<'h>>, Fault> {
        let free = self.variables.take_free_in_operand(id);
        let (captures, body) =
            self.within(Activation::default(), &free, |this| this.analyze(id))?;
        let shortcut = match &body.kind {
            // It captures just what the operand does, and in the same order.
            NodeKind::Lambda(lambda) if lambda.captures.len() == captures.len() => {
                let captures = captures.clone();
                Shortcut::Lambda(self.heap.object(Lambda { captures, ..lambda.get().clone() }))
            }
            _ => self.shortcut(id),
        };
        Ok(self.heap.object(Operand { shortcut, later_reads, ..Operand::new(body, captures) }))
    }

    /// Analyses code in `inner`, extended by copies of `free`. Also gives the slots to copy from.
    fn within(
        &mut self,
        mut inner: Activation,
        free: &[VariableId],
        analyze: impl FnOnce(&mut Self) -> Analysis<'h>,
    ) -> Result<(Box<[u32]>, Code<'h>), Fault> {
        let captures = free.iter().map(|variable| self.activation.slot(*variable)).collect();
        free.iter().for_each(|variable| _ = inner.bind(*variable));
        let outer = std::mem::replace(&mut self.activation, inner);
        let code = analyze(self);
        self.activation = outer;
        Ok((captures, code?))
    }

    /// The node that stands for the whole of an expression.
    fn node_for(&self, id: ExpressionId, kind: NodeKind<'h>) -> Code<'h> {
        self.node_with(kind, self.shortcut(id), self.core[id].span)
    }

    fn node(&self, kind: NodeKind<'h>, span: Span) -> Code<'h> {
        self.node_with(kind, Shortcut::None, span)
    }

    fn node_with(&self, kind: NodeKind<'h>, shortcut: Shortcut<'h>, span: Span) -> Code<'h> {
        self.heap.object(Node { reads: slots_read(&kind), kind, shortcut, span })
    }
}

fn slots_read(kind: &NodeKind<'_>) -> u64 {
    match kind {
        NodeKind::Constant(_) => 0,
        NodeKind::Local(slot) => slot_bit(*slot),
        NodeKind::Variable(place) | NodeKind::Unbind(place) => place.reads(),
        NodeKind::Lambda(lambda) => slot_bits(&lambda.captures),
        NodeKind::Delay { operand, .. } => slot_bits(&operand.captures),
        NodeKind::If { test, consequent, alternative } => {
            test.reads | consequent.reads | alternative.reads
        }
        NodeKind::Or { first, rest } | NodeKind::Sequence { first, rest, .. } => {
            first.reads | rest.reads
        }
        NodeKind::Assign { place, value, .. } => place.reads() | value.reads,
        NodeKind::Bind { value, body, .. } => value.reads | body.reads,
        NodeKind::Let { operand, body, .. } => slot_bits(&operand.captures) | body.reads,
        NodeKind::Declare { body, .. } => body.reads,
        NodeKind::Enclose { slot, body } => slot_bit(*slot) | body.reads,
        NodeKind::Call(call) => call.operator.reads | call.operand_reads(),
    }
}
