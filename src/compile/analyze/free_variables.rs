//! A first pass over a form: what each lambda and operand must capture, and which variables need
//! a cell. Capturing no more than that is what lets a list be collected while it is walked.

use rustc_hash::FxHashMap;

use super::passing;
use crate::base::native_stack::with_stack;
use crate::compile::expand::core::{
    Consequent, Core, ExpressionId, Kind, Procedure, Target, VariableId,
};
use crate::fault::Fault;
use crate::heap::Passing;
use crate::limits::Limits;
use crate::options::Options;

#[derive(Default)]
pub struct FreeVariables {
    cells: Vec<bool>,
    changing: Vec<bool>,
    free_in_lambda: FxHashMap<ExpressionId, Vec<VariableId>>,
    free_in_operand: FxHashMap<ExpressionId, Vec<VariableId>>,
    /// The variable that a lambda is defined as.
    names: FxHashMap<ExpressionId, VariableId>,
}

impl FreeVariables {
    pub fn of(
        core: &Core<'_>,
        root: ExpressionId,
        options: &Options,
        limits: &Limits,
    ) -> Result<Self, Fault> {
        let cells: Vec<_> = core.variables.iter().map(|variable| variable.assigned).collect();
        let mut finder = Finder {
            core,
            options,
            limits,
            found: FreeVariables { changing: cells.clone(), cells, ..FreeVariables::default() },
            depth: 0,
            depths: vec![0; core.variables.len()],
            awaited: vec![false; core.variables.len()],
            free: Vec::new(),
            captures: 0,
        };
        finder.visit(root)?;
        Ok(finder.found)
    }

    /// Whether the variable is assigned, or may be read before its definition has run.
    pub fn in_cell(&self, variable: VariableId) -> bool {
        self.cells[variable.0 as usize]
    }

    /// Whether anything but its own binding or first definition gives the variable a value.
    pub fn may_change(&self, variable: VariableId) -> bool {
        self.changing[variable.0 as usize]
    }

    /// The variable that always holds this lambda's own closure, and so need not be captured.
    pub fn own_name(&self, lambda: ExpressionId) -> Option<VariableId> {
        self.names.get(&lambda).copied().filter(|name| !self.in_cell(*name))
    }

    pub fn take_free_in_lambda(&mut self, lambda: ExpressionId) -> Vec<VariableId> {
        let mut free = self.free_in_lambda.remove(&lambda).unwrap_or_default();
        free.retain(|variable| Some(*variable) != self.own_name(lambda));
        free
    }

    pub fn take_free_in_operand(&mut self, operand: ExpressionId) -> Vec<VariableId> {
        self.free_in_operand.remove(&operand).unwrap_or_default()
    }
}

struct Finder<'a, 'h> {
    core: &'a Core<'h>,
    options: &'a Options,
    limits: &'a Limits,
    found: FreeVariables,
    /// How many lambdas and operands enclose this point, and each variable's binding.
    depth: u32,
    depths: Vec<u32>,
    /// The variables in scope whose definition the walk has not yet passed.
    awaited: Vec<bool>,
    /// The outer variables that the innermost lambda or operand has used so far.
    free: Vec<VariableId>,
    captures: usize,
}

type Visit = Result<(), Fault>;

impl Finder<'_, '_> {
    fn visit(&mut self, id: ExpressionId) -> Visit {
        with_stack(|| self.visit_kind(id))
    }

    fn visit_kind(&mut self, id: ExpressionId) -> Visit {
        match &self.core[id].kind {
            Kind::Constant(_) => {}
            Kind::Variable(target) | Kind::Unbind(target) => self.mention(*target),
            Kind::Assign(target, value) | Kind::Define(target, value) => {
                if let Target::Local(variable) = target {
                    self.found.cells[variable.0 as usize] = true;
                    self.found.changing[variable.0 as usize] = true;
                }
                self.mention(*target);
                self.visit(*value)?;
            }
            Kind::Lambda(procedure) => self.visit_lambda(id, procedure)?,
            Kind::Delay { expression, .. } => self.visit_operand(*expression)?,
            Kind::Sequence(all) | Kind::And(all) => {
                all.iter().try_for_each(|id| self.visit(*id))?
            }
            Kind::Cond { clauses, otherwise } => {
                for clause in clauses {
                    self.visit(clause.test)?;
                    if let Consequent::Receive(variable, _) = clause.consequent {
                        self.bind(variable);
                    }
                    if let Consequent::Body(body) | Consequent::Receive(_, body) = clause.consequent
                    {
                        self.visit(body)?;
                    }
                }
                self.visit(*otherwise)?;
            }
            Kind::Let { bindings, body, .. } => {
                for (parameter, operand) in bindings {
                    match passing(*parameter, self.options) {
                        Passing::Strict => self.visit(*operand)?,
                        _ => self.visit_operand(*operand)?,
                    }
                    self.bind(parameter.variable);
                }
                self.visit(*body)?;
            }
            Kind::Scope { variables, body } => self.visit_scope(variables, *body)?,
            Kind::Call { operator, operands } => {
                self.visit(*operator)?;
                operands.iter().try_for_each(|operand| self.visit_operand(*operand))?;
            }
        }
        Ok(())
    }

    /// A definition that stands directly in the body, before any use, is just a binding.
    fn visit_scope(&mut self, variables: &[VariableId], body: ExpressionId) -> Visit {
        for variable in variables {
            self.bind(*variable);
            self.awaited[variable.0 as usize] = true;
        }
        let Kind::Sequence(expressions) = &self.core[body].kind else { return self.visit(body) };
        let own: rustc_hash::FxHashSet<_> = variables.iter().collect();
        for id in expressions {
            match self.core[*id].kind {
                Kind::Define(Target::Local(variable), value)
                    if self.awaited[variable.0 as usize] && own.contains(&variable) =>
                {
                    if matches!(self.core[value].kind, Kind::Lambda(_)) {
                        self.found.names.insert(value, variable);
                        self.awaited[variable.0 as usize] = false;
                    }
                    self.visit(value)?;
                    self.awaited[variable.0 as usize] = false;
                }
                _ => self.visit(*id)?,
            }
        }
        Ok(())
    }

    fn visit_lambda(&mut self, id: ExpressionId, procedure: &Procedure<'_>) -> Visit {
        let free = self.enclosed(|this| {
            procedure.required.iter().chain(&procedure.rest).for_each(|p| this.bind(p.variable));
            this.visit(procedure.body)
        })?;
        self.found.free_in_lambda.insert(id, free);
        Ok(())
    }

    fn visit_operand(&mut self, id: ExpressionId) -> Visit {
        let free = self.enclosed(|this| this.visit(id))?;
        self.found.free_in_operand.insert(id, free);
        Ok(())
    }

    /// Visits code that has an activation of its own, and gives its free variables.
    fn enclosed(
        &mut self,
        visit: impl FnOnce(&mut Self) -> Visit,
    ) -> Result<Vec<VariableId>, Fault> {
        let outer = std::mem::take(&mut self.free);
        self.depth += 1;
        visit(self)?;
        self.depth -= 1;
        let mut free = std::mem::replace(&mut self.free, outer);
        free.sort_unstable_by_key(|variable| variable.0);
        free.dedup();
        free.iter().for_each(|variable| self.capture(*variable));
        // Deep nesting times many variables can outgrow the text by far.
        self.captures += free.len();
        self.limits.reserve(self.captures * size_of::<VariableId>())?;
        Ok(free)
    }

    fn bind(&mut self, variable: VariableId) {
        self.depths[variable.0 as usize] = self.depth;
    }

    fn mention(&mut self, target: Target<'_>) {
        if let Target::Local(variable) = target {
            self.found.cells[variable.0 as usize] |= self.awaited[variable.0 as usize];
            self.capture(variable);
        }
    }

    fn capture(&mut self, variable: VariableId) {
        if self.depths[variable.0 as usize] < self.depth {
            self.free.push(variable);
        }
    }
}
