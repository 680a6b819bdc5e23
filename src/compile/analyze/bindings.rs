//! Bodies and `let`: the forms that add slots to an activation instead of making a new one.

use super::{Analysis, Analyzer, passing};
use crate::base::source::Span;
use crate::compile::expand::core::{ExpressionId, Kind, Parameter, Target, VariableId};
use crate::heap::{Code, NodeKind, Operand, Passing, Ref, Symbol};

/// One step on the way to a body. Steps are analysed in order and then chained from the far end,
/// so that a long body needs no recursion.
enum Prefix<'h> {
    Effect(Code<'h>),
    Bind { name: Symbol<'h>, force: bool, value: Code<'h> },
    Let(Symbol<'h>, Passing, Ref<'h, Operand<'h>>),
    Enclose(VariableId),
}

impl<'h> Analyzer<'_, 'h> {
    pub(super) fn analyze_sequence(&mut self, body: &[ExpressionId], span: Span) -> Analysis<'h> {
        let mut prefixes = Vec::with_capacity(body.len());
        for id in body {
            prefixes.push(match self.core[*id].kind {
                Kind::Define(Target::Local(variable), value)
                    if !self.variables.in_cell(variable) =>
                {
                    let value = self.analyze(value)?;
                    self.activation.bind(variable);
                    Prefix::Bind { name: self.core[variable].name, force: false, value }
                }
                _ => Prefix::Effect(self.analyze(*id)?),
            });
        }
        let last = match prefixes.pop_if(|last| matches!(last, Prefix::Effect(_))) {
            Some(Prefix::Effect(last)) => last,
            _ => self.node(NodeKind::Constant(self.heap.symbol("ok").into()), span),
        };
        Ok(self.chain(prefixes, last, span))
    }

    pub(super) fn analyze_scope(
        &mut self,
        variables: &[VariableId],
        body: ExpressionId,
        span: Span,
    ) -> Analysis<'h> {
        let mut count = 0;
        for variable in variables.iter().filter(|variable| self.variables.in_cell(**variable)) {
            self.activation.bind(*variable);
            count += 1;
        }
        let body = self.analyze(body)?;
        Ok(if count == 0 { body } else { self.node(NodeKind::Declare { count, body }, span) })
    }

    pub(super) fn analyze_let(
        &mut self,
        bindings: &[(Parameter, ExpressionId)],
        sequential: bool,
        body: ExpressionId,
        span: Span,
    ) -> Analysis<'h> {
        let mut bindings = bindings.to_vec();
        if self.options.right_to_left && !sequential {
            bindings.reverse();
        }
        let mut prefixes = Vec::with_capacity(bindings.len());
        let mut cells = Vec::new();
        for (parameter, operand) in bindings {
            let name = self.core[parameter.variable].name;
            prefixes.push(match passing(parameter, self.options) {
                Passing::Strict => {
                    Prefix::Bind { name, force: true, value: self.analyze(operand)? }
                }
                delayed => Prefix::Let(name, delayed, self.analyze_operand(operand, 0)?),
            });
            self.activation.bind(parameter.variable);
            // A plain `let` makes its cells last, so that re-entering an operand makes new ones.
            let list = if sequential { &mut prefixes } else { &mut cells };
            list.push(Prefix::Enclose(parameter.variable));
        }
        prefixes.append(&mut cells);
        let body = self.analyze(body)?;
        Ok(self.chain(prefixes, body, span))
    }

    /// Puts `variable` in a cell before `body` runs, if it needs one.
    pub(super) fn enclose(&self, variable: VariableId, body: Code<'h>) -> Code<'h> {
        if !self.variables.in_cell(variable) {
            return body;
        }
        self.node(NodeKind::Enclose { slot: self.activation.slot(variable), body }, body.span)
    }

    fn chain(&self, prefixes: Vec<Prefix<'h>>, last: Code<'h>, span: Span) -> Code<'h> {
        prefixes.into_iter().rfold(last, |body, prefix| {
            let kind = match prefix {
                Prefix::Effect(first) => {
                    NodeKind::Sequence { force: self.options.force_sequences, first, rest: body }
                }
                Prefix::Bind { name, force, value } => NodeKind::Bind { name, force, value, body },
                Prefix::Let(name, passing, operand) => {
                    NodeKind::Let { name, passing, operand, body }
                }
                Prefix::Enclose(variable) => return self.enclose(variable, body),
            };
            self.node(kind, span)
        })
    }
}
