//! The pieces that forms are built from: variables, bodies and the common core expressions.

use super::alias::{own_namespace, set_own_namespace};
use super::core::{
    Clause, Consequent, Core, Expression, ExpressionId, Kind, Parameter, Target, Variable,
    VariableId,
};
use super::datum::Syntax;
use super::expander::{Expanded, Expander};
use super::forms::{declare_ahead, shadow_keywords_ahead};
use super::scope::{Meaning, Resolution};
use super::{Namespace, Visibility};
use crate::base::source::Span;
use crate::fault::Fault;
use crate::heap::{Passing, Symbol, Value};

impl<'h> Expander<'_, 'h> {
    pub(super) fn add(&mut self, kind: Kind<'h>, span: Span) -> ExpressionId {
        self.core.expressions.push(Expression { kind, span });
        ExpressionId(self.core.expressions.len() as u32 - 1)
    }

    pub(super) fn constant(&mut self, value: Value<'h>, span: Span) -> ExpressionId {
        self.add(Kind::Constant(value), span)
    }

    /// The datum as the program may see it, with no alias in it.
    pub(super) fn plain(&mut self, datum: Value<'h>) -> Value<'h> {
        if self.expansions == 0 { datum } else { self.stripper.strip(self.heap, datum) }
    }

    pub(super) fn quoted(&mut self, syntax: Syntax<'h>) -> ExpressionId {
        let datum = self.with_shared_strings(syntax);
        let datum = self.plain(datum);
        self.constant(datum, syntax.span)
    }

    /// The value of a form that only declares something.
    pub(super) fn declared(&mut self, span: Span) -> ExpressionId {
        let ok = self.constant(self.heap.symbol("ok").into(), span);
        *self.declaration.insert(ok)
    }

    pub(super) fn local(&mut self, variable: VariableId, span: Span) -> ExpressionId {
        self.add(Kind::Variable(Target::Local(variable)), span)
    }

    /// Calls the library's own procedure, whatever the program has done to its name.
    pub(super) fn call_library(
        &mut self,
        name: &str,
        operands: Vec<ExpressionId>,
        span: Span,
    ) -> ExpressionId {
        let library = self.namespaces.library(self.heap);
        let global = self.namespaces.global(self.heap, library, self.heap.symbol(name));
        let operator = self.add(Kind::Variable(Target::Global(global)), span);
        self.add(Kind::Call { operator, operands }, span)
    }

    pub(super) fn branch(
        &mut self,
        test: ExpressionId,
        consequent: ExpressionId,
        otherwise: ExpressionId,
        span: Span,
    ) -> ExpressionId {
        let clauses = vec![Clause { test, consequent: Consequent::Body(consequent) }];
        self.add(Kind::Cond { clauses, otherwise }, span)
    }

    pub(super) fn let_one(
        &mut self,
        binding: (Parameter, ExpressionId),
        body: ExpressionId,
        span: Span,
    ) -> ExpressionId {
        self.add(Kind::Let { bindings: vec![binding], sequential: false, body }, span)
    }

    pub(super) fn join(&mut self, parts: Vec<ExpressionId>, span: Span) -> ExpressionId {
        match parts[..] {
            [] => self.constant(Value::UNSPECIFIED, span),
            [only] => only,
            _ => self.add(Kind::Sequence(parts), span),
        }
    }

    /// Forms in turn. Their definitions belong to the body around them.
    pub(super) fn sequence(&mut self, forms: &[Syntax<'h>], span: Span) -> Expanded {
        if self.scopes.level() == 0 {
            shadow_keywords_ahead(self, forms);
        }
        let mut parts = self.expressions(forms)?;
        for earlier in parts.iter_mut().rev().skip(1) {
            *earlier = self.earlier_expression(*earlier);
        }
        Ok(self.join(parts, span))
    }

    /// Forms in turn, as the scope of all the definitions among them.
    pub(super) fn body(&mut self, forms: &[Syntax<'h>], span: Span) -> Expanded {
        self.scopes.open_body();
        declare_ahead(self, forms)?;
        let body = self.sequence(forms, span)?;
        let variables = self.scopes.close();
        Ok(if variables.is_empty() {
            body
        } else {
            self.add(Kind::Scope { variables, body }, span)
        })
    }

    pub(super) fn variable(&mut self, name: Symbol<'h>) -> VariableId {
        self.core.variables.push(Variable { name, assigned: false });
        VariableId(self.core.variables.len() as u32 - 1)
    }

    /// A strict parameter that no identifier can name.
    pub(super) fn temporary(&mut self, name: &str) -> Parameter {
        Parameter {
            variable: self.variable(self.heap.symbol(name)),
            declared: Some(Passing::Strict),
        }
    }

    /// Adds an expression that reads or changes the variable that `identifier` means.
    pub(super) fn use_variable(
        &mut self,
        identifier: Syntax<'h>,
        span: Span,
        kind: impl FnOnce(Target<'h>) -> Kind<'h>,
    ) -> Expanded {
        let target = match self.resolve(identifier) {
            Some(Resolution::Local { meaning: Meaning::Variable(id), .. }) => Target::Local(id),
            Some(Resolution::TopLevel(namespace, name)) => {
                Target::Global(self.namespaces.global(self.heap, namespace, name))
            }
            _ => {
                let message = "A macro is not a variable: it can only start a form";
                return Err(Fault::syntax(message, identifier.span));
            }
        };
        let expression = self.add(kind(target), span);
        if matches!(target, Target::Global(_)) && identifier.value.as_symbol().is_none() {
            self.renamed_globals.push((identifier.value, expression));
        }
        self.scopes.log_use(identifier.value, self.here(), expression);
        Ok(expression)
    }

    /// The variable that a definition of `identifier` here sets, which is made if need be.
    pub(super) fn declare(&mut self, identifier: Value<'h>, name: Symbol<'h>) -> Target<'h> {
        let level = self.scopes.body_level();
        if level == 0 {
            let namespace = self.defining_namespace(identifier);
            return Target::Global(self.namespaces.define(self.heap, namespace, name));
        }
        if let Some(Meaning::Variable(known)) = self.scopes.bound_at(identifier, level) {
            return Target::Local(*known);
        }
        let variable = self.variable(name);
        for earlier in self.scopes.define(identifier, variable) {
            if let Some(target) = target_of(&mut self.core, earlier) {
                *target = Target::Local(variable);
            }
        }
        Target::Local(variable)
    }

    /// A top-level name that a macro brings in gets a namespace to itself, so that only the same
    /// expansion can refer to it.
    pub(super) fn defining_namespace(&mut self, identifier: Value<'h>) -> Namespace<'h> {
        if let Some(name) = identifier.as_symbol() {
            return self.namespaces.definer(self.heap, self.namespace, name);
        }
        own_namespace(identifier).unwrap_or_else(|| {
            let namespace = Namespace::new(self.heap, Visibility::ImportOnly);
            set_own_namespace(self.heap, identifier, namespace);
            namespace
        })
    }

    /// Points renamed identifiers at the definitions that came after them, and marks the assigned
    /// variables. Only at the end of a form is it certain which variable a name means.
    pub(super) fn settle_variables(&mut self) {
        for (identifier, expression) in std::mem::take(&mut self.renamed_globals) {
            if let Some(Resolution::TopLevel(namespace, name)) =
                self.scopes.resolve(identifier, self.here()).map(|found| self.owned(found))
                && let Some(Target::Global(global)) = target_of(&mut self.core, expression)
            {
                *global = self.namespaces.global(self.heap, namespace, name);
            }
        }
        for expression in &self.core.expressions {
            if let Kind::Assign(Target::Local(id), _) | Kind::Unbind(Target::Local(id)) =
                expression.kind
            {
                self.core.variables[id.0 as usize].assigned = true;
            }
        }
    }

    /// Adds a definition. A lambda that has no name yet takes the variable's.
    pub(super) fn define(
        &mut self,
        target: Target<'h>,
        value: ExpressionId,
        span: Span,
    ) -> ExpressionId {
        let name = match target {
            Target::Local(variable) => self.core[variable].name,
            Target::Global(global) => global.name,
        };
        self.name_lambda(value, name);
        self.add(Kind::Define(target, value), span)
    }

    pub(super) fn name_lambda(&mut self, expression: ExpressionId, name: Symbol<'h>) {
        if let Kind::Lambda(procedure) = &mut self.core.expressions[expression.0 as usize].kind {
            procedure.name.get_or_insert(name);
        }
    }
}

/// The variable that an expression reads or changes.
fn target_of<'a, 'h>(core: &'a mut Core<'h>, id: ExpressionId) -> Option<&'a mut Target<'h>> {
    match &mut core.expressions[id.0 as usize].kind {
        Kind::Variable(target) | Kind::Assign(target, _) | Kind::Unbind(target) => Some(target),
        _ => None,
    }
}
