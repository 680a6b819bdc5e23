//! The case analysis that takes one top-level form to the core language, within limits.

use std::ops::ControlFlow::{self, Break, Continue};
use std::path::PathBuf;

use super::alias::{Home, Stripper};
use super::binding::{Keyword, Namespace, Origin};
use super::core::{Core, ExpressionId, Kind, Target};
use super::datum::Syntax;
use super::forms::{Special, SpecialForm, is_core, is_module_form};
use super::namespace::Namespaces;
use super::scope::{Meaning, Resolution, Scopes};
use super::warnings::laziness_warnings;
use crate::base::native_stack::with_stack;
use crate::base::source::{SourceMap, Span};
use crate::dialect::Dialect;
use crate::fault::{Fault, FaultKind};
use crate::heap::{Global, Heap, Ref, Symbol, Value};
use crate::limits::Limits;
use crate::options::Options;

/// A browser keeps calls on a small stack of its own, which nothing can extend.
const MAX_NESTING: usize = if cfg!(target_family = "wasm") { 300 } else { 10_000 };
/// Macro uses in one top-level form.
const MAX_EXPANSIONS: usize = 2_000_000;
/// Pieces of code that the macros of one top-level form may match and build.
const MAX_WORK: usize = 50_000_000;
/// How much work is done between two looks at the limits.
const WORK_STRIDE: usize = 1024;
/// What an expression or a variable costs, with its share of the vectors that hold it.
const NODE_BYTES: usize = 128;
/// About what a level of nesting takes on the native stack.
const LEVEL_BYTES: usize = 1024;

pub type Expanded = Result<ExpressionId, Fault>;

/// A top-level form in the core language.
pub struct Expansion<'h> {
    pub core: Core<'h>,
    pub root: ExpressionId,
    /// Whether it ends in a definition or an assignment, whose value is not worth showing.
    pub is_definition: bool,
    pub definitions: Vec<Definition<'h>>,
    pub warnings: Vec<Fault>,
    /// Whether a `cond-expand` in it asks about a library that only a file could supply.
    pub depends_on_files: bool,
}

/// A top-level `define`, which can be expanded again by itself.
pub struct Definition<'h> {
    pub datum: Value<'h>,
    pub span: Span,
    pub namespace: Namespace<'h>,
    pub global: Ref<'h, Global<'h>>,
    /// The built-in names that start its forms. A program may yet define them for itself.
    pub operators: Vec<Symbol<'h>>,
}

pub struct Expander<'a, 'h> {
    pub(super) heap: Heap<'h>,
    pub(super) namespaces: &'a mut Namespaces,
    pub(super) namespace: Namespace<'h>,
    pub(super) options: &'a Options,
    pub(super) sources: &'a mut SourceMap,
    limits: &'a mut Limits,
    pub(super) core: Core<'h>,
    pub(super) scopes: Scopes<'h>,
    pub(super) stripper: Stripper<'h>,
    /// The files being included, outermost first.
    pub(super) open_files: Vec<PathBuf>,
    /// How many lambdas lie around the present form.
    pub(super) procedures: usize,
    /// The value of the latest form that only declares something.
    pub(super) declaration: Option<ExpressionId>,
    pub(super) expansions: usize,
    pub(super) depends_on_files: bool,
    pub(super) warnings: Vec<Fault>,
    /// The uses of top-level variables that macros wrote.
    pub(super) renamed_globals: Vec<(Value<'h>, ExpressionId)>,
    definitions: Vec<Definition<'h>>,
    /// The built-in operators of the top-level definition under way.
    operators: Vec<Symbol<'h>>,
    latest_macro: Option<(Symbol<'h>, Span)>,
    nesting: usize,
    work: usize,
    /// Set once a fault is known not to be the mere misuse of the keyword around it.
    failed: bool,
}

impl<'a, 'h> Expander<'a, 'h> {
    pub fn new(
        heap: Heap<'h>,
        namespaces: &'a mut Namespaces,
        namespace: Namespace<'h>,
        options: &'a Options,
        sources: &'a mut SourceMap,
        limits: &'a mut Limits,
    ) -> Self {
        Self {
            heap,
            namespaces,
            namespace,
            options,
            sources,
            limits,
            core: Core::default(),
            depends_on_files: false,
            warnings: Vec::new(),
            scopes: Scopes::default(),
            stripper: Stripper::default(),
            open_files: Vec::new(),
            procedures: 0,
            declaration: None,
            expansions: 0,
            renamed_globals: Vec::new(),
            definitions: Vec::new(),
            operators: Vec::new(),
            latest_macro: None,
            nesting: 0,
            work: 0,
            failed: false,
        }
    }

    /// Expands a top-level form. The caller then commits its definitions or rolls them back.
    pub fn expand(mut self, datum: Value<'h>, span: Span) -> Result<Expansion<'h>, Fault> {
        let root = self.expression(Syntax::new(datum, span))?;
        self.settle_variables();
        let mut warnings = std::mem::take(&mut self.warnings);
        warnings.extend(laziness_warnings(&self.core, self.options, &|name| {
            self.namespaces.built_ins.has(name)
        }));
        let is_definition = self.ends_in_definition(root);
        Ok(Expansion {
            core: self.core,
            root,
            is_definition,
            definitions: self.definitions,
            warnings,
            depends_on_files: self.depends_on_files,
        })
    }

    pub(super) fn ends_in_definition(&self, mut id: ExpressionId) -> bool {
        loop {
            id = match &self.core[id].kind {
                Kind::Define(..) | Kind::Assign(..) | Kind::Unbind(_) => return true,
                Kind::Sequence(parts) => parts[parts.len() - 1],
                Kind::Let { body, .. } | Kind::Scope { body, .. } => *body,
                _ => return self.declaration == Some(id),
            };
        }
    }

    pub(super) fn expression(&mut self, syntax: Syntax<'h>) -> Expanded {
        let expanded = self.nested(syntax.span, |this| this.dispatch(syntax));
        self.failed |= expanded.is_err();
        expanded
    }

    pub(super) fn expressions(&mut self, all: &[Syntax<'h>]) -> Result<Vec<ExpressionId>, Fault> {
        all.iter().map(|syntax| self.expression(*syntax)).collect()
    }

    fn dispatch(&mut self, mut syntax: Syntax<'h>) -> Expanded {
        loop {
            let Some((head, _)) = syntax.split() else { return self.atom(syntax) };
            let built_in = self.note_if_built_in(head);
            let Some(keyword) = self.keyword(head) else { return self.combination(syntax) };
            if let Some(refusal) = self.refused_form(head, syntax) {
                return Ok(refusal);
            }
            let (level, procedures) = (self.scopes.level(), self.procedures);
            match self.apply_keyword(&keyword, syntax) {
                Ok(Continue(rewritten)) => syntax = rewritten,
                Ok(Break(expression)) => return Ok(expression),
                Err(fault)
                    if built_in.is_some_and(|name| !is_core(name.name()))
                        && procedures > 0
                        && !self.failed
                        && fault.kind == FaultKind::Syntax =>
                {
                    while self.scopes.level() > level {
                        self.scopes.close();
                    }
                    self.procedures = procedures;
                    return Ok(self.postponed(&fault));
                }
                Err(fault) => return Err(fault),
            }
        }
    }

    fn atom(&mut self, syntax: Syntax<'h>) -> Expanded {
        if let Some(special) = self.mit_atom(syntax)?.or_else(|| self.dialect_atom(syntax)) {
            return Ok(special);
        }
        if syntax.name().is_some() {
            let read = self.use_variable(syntax, syntax.span, Kind::Variable)?;
            return Ok(self.guarded(syntax, read));
        }
        if syntax.is_nil() {
            let fault = Fault::syntax("Empty combination: () has no operator", syntax.span);
            return Err(fault
                .help("the empty list is written '(); a file for MIT Scheme needs `--lang mit`"));
        }
        Ok(self.quoted(syntax))
    }

    fn combination(&mut self, syntax: Syntax<'h>) -> Expanded {
        let (parts, tail) = syntax.spine()?;
        if !tail.is_nil() {
            let fault = Fault::syntax("Malformed call: its operands end in a dot", syntax.span);
            return Err(fault.help("to pass a list of operands, write (apply procedure list)"));
        }
        let mut operands = self.expressions(&parts)?;
        let operator = operands.remove(0);
        Ok(self.add(Kind::Call { operator, operands }, syntax.span))
    }

    fn apply_keyword(
        &mut self,
        keyword: &Keyword<'h>,
        syntax: Syntax<'h>,
    ) -> Result<ControlFlow<ExpressionId, Syntax<'h>>, Fault> {
        let rules = match keyword {
            Keyword::Special(special) if special.name == "define" && self.scopes.level() == 0 => {
                return self.top_level_definition(special, syntax).map(Break);
            }
            Keyword::Special(special) => {
                return (special.expand)(self, &SpecialForm::new(special, syntax)?).map(Break);
            }
            Keyword::Library(name) => self.library_macro(*name)?,
            Keyword::Macro(rules) => *rules,
        };
        self.latest_macro = Some((rules.name, syntax.span));
        self.expansions += 1;
        if self.expansions > MAX_EXPANSIONS {
            return Err(self.endless(MAX_EXPANSIONS, "macro uses"));
        }
        self.limits.spend(1).map_err(|fault| self.limit(fault))?;
        rules.apply(self, syntax).map(Continue)
    }

    /// A call that reports `fault` when it runs. Until then, a definition of the keyword's name
    /// can still turn the form into an ordinary call.
    fn postponed(&mut self, fault: &Fault) -> ExpressionId {
        let help = fault.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
        let message = self.constant(self.heap.text(&(fault.message.clone() + &help)), fault.span);
        self.call_library("error", vec![message], fault.span)
    }

    fn top_level_definition(&mut self, define: &'static Special, syntax: Syntax<'h>) -> Expanded {
        self.operators.clear();
        let expression = (define.expand)(self, &SpecialForm::new(define, syntax)?)?;
        if let Kind::Define(Target::Global(global), _) = self.core[expression].kind {
            let Syntax { value: datum, span } = syntax;
            let (namespace, operators) = (self.namespace, std::mem::take(&mut self.operators));
            self.definitions.push(Definition { datum, span, namespace, global, operators });
        }
        Ok(expression)
    }

    /// The name of an operator, if it is a built-in one that the program could define.
    pub(super) fn built_in_name(&mut self, head: Syntax<'h>) -> Option<Symbol<'h>> {
        let Resolution::TopLevel(namespace, name) = self.resolve(head)? else { return None };
        let origin = self.namespaces.binding(self.heap, namespace, name).origin;
        (!namespace.is_library() && matches!(origin, Origin::BuiltIn(_))).then_some(name)
    }

    fn note_if_built_in(&mut self, head: Syntax<'h>) -> Option<Symbol<'h>> {
        let name = self.built_in_name(head)?;
        if !self.operators.contains(&name) {
            self.operators.push(name);
        }
        Some(name)
    }

    /// The place from which the present form's identifiers are looked up.
    pub(super) fn here(&self) -> Home<'h> {
        Home { namespace: self.namespace, level: self.scopes.level() }
    }

    pub(super) fn resolve(&self, identifier: Syntax<'h>) -> Option<Resolution<'h>> {
        self.scopes.resolve(identifier.value, self.here()).map(|found| self.owned(found))
    }

    pub(super) fn keyword(&mut self, head: Syntax<'h>) -> Option<Keyword<'h>> {
        match self.resolve(head)? {
            Resolution::Local { meaning: Meaning::Keyword(keyword), .. } => Some(keyword),
            Resolution::Local { .. } => None,
            Resolution::TopLevel(namespace, name) => {
                let keyword = self.namespaces.binding(self.heap, namespace, name).keyword;
                // Inside a procedure, `require` can only be the program's own, as in SICP 4.3.
                keyword.filter(|keyword| self.scopes.level() == 0 || !is_module_form(keyword))
            }
        }
    }

    /// The dialect of the code in hand.
    pub(super) fn dialect(&self) -> Option<&'static Dialect> {
        self.namespace.dialect()
    }

    /// What to compare a top-level name by: a special form keeps its own through any import.
    pub(super) fn original_name(
        &mut self,
        namespace: Namespace<'h>,
        name: Symbol<'h>,
    ) -> Symbol<'h> {
        match self.namespaces.binding(self.heap, namespace, name).keyword {
            Some(Keyword::Special(special)) => self.heap.symbol(special.name),
            _ => name,
        }
    }

    /// Whether this is a word such as `else`, and no local variable of that name.
    pub(super) fn is_word(&mut self, syntax: Syntax<'h>, word: &str) -> bool {
        matches!(self.resolve(syntax), Some(Resolution::TopLevel(namespace, name))
            if self.original_name(namespace, name).name() == word)
    }

    pub(super) fn is_too_deep(&self) -> bool {
        self.nesting > MAX_NESTING
    }

    /// Goes one level into the code. All recursion on code passes through here.
    pub(super) fn nested<T>(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if self.is_too_deep() {
            let message =
                format!("Code is nested too deeply or circular: the limit is {MAX_NESTING} levels");
            return Err(self.fixed_limit(Fault::syntax(message, span)));
        }
        self.spend(1)?;
        self.nesting += 1;
        let result = with_stack(|| work(self));
        self.nesting -= 1;
        result
    }

    /// Counts work, and now and then checks for an interrupt and for memory.
    pub(super) fn spend(&mut self, work: usize) -> Result<(), Fault> {
        let before = self.work;
        self.work += work;
        if self.work / WORK_STRIDE == before / WORK_STRIDE {
            return Ok(());
        }
        if self.work > MAX_WORK {
            return Err(self.endless(MAX_WORK, "pieces of code"));
        }
        let nodes = self.core.expressions.len() + self.core.variables.len();
        let tables = self.scopes.bytes() + self.stripper.bytes();
        let bytes = nodes * NODE_BYTES + self.nesting * LEVEL_BYTES + tables;
        let checked = self.limits.spend(0).and_then(|()| self.limits.reserve(bytes));
        checked.map_err(|fault| self.limit(fault))
    }

    fn endless(&mut self, limit: usize, unit: &str) -> Fault {
        let message = format!("Expansion does not end: the limit is {limit} {unit} in one form");
        self.fixed_limit(Fault::new(FaultKind::StepLimit, message))
    }

    /// Reports a limit that no flag raises.
    fn fixed_limit(&mut self, mut fault: Fault) -> Fault {
        if self.latest_macro.is_some() {
            // An endless macro is a runaway like any other, which handlers must not hide.
            fault.kind = FaultKind::StepLimit;
            fault = fault.help(
                "a macro needs a case that ends; --max-steps and --max-memory can stop it sooner",
            );
        }
        self.limit(fault)
    }

    /// Adds the likely cause to the report of a limit.
    fn limit(&mut self, mut fault: Fault) -> Fault {
        self.failed = true;
        if let Some((name, span)) = self.latest_macro
            && fault.kind != FaultKind::Interrupted
        {
            fault.message += &format!(", reached while expanding the macro {name}");
            fault.span = span;
        }
        fault
    }
}
