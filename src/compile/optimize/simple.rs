//! Finds the expressions that are small and pure enough for the evaluator to try in place.

use rustc_hash::FxHashMap;

use crate::base::source::Span;
use crate::compile::expand::core::{
    Clause, Consequent, Core, ExpressionId, Kind, Target, VariableId,
};
use crate::compile::optimize::in_place::{
    MOST_SLOTS, quick, slot_read, specialize, specialize_application,
};
use crate::heap::{
    Application, Choice, Global, Lambda, NodeKind, Operation, Outcome, Ref, Shape, Shortcut,
    Simple, Symbol, Value, Weight,
};
use crate::options::{Options, Strategy};

/// The most parts that a simple expression has. This bounds the native recursion over one, and
/// the work that is lost when an attempt at one fails.
const MOST_PARTS: u32 = 24;

/// The same for a small procedure, with the parts of those that it calls.
const HEAVIEST: Weight = Weight(48);

/// What is known of the procedures that the form in hand defines.
#[derive(Default)]
pub struct Procedures<'h> {
    pub local: FxHashMap<VariableId, Weight>,
    /// The names of those that are being analysed. One that calls itself is not small.
    pub unfinished: Vec<Option<Symbol<'h>>>,
}

/// `local` says where a local variable is to be found.
pub fn shortcut<'h>(
    core: &Core<'h>,
    id: ExpressionId,
    options: &Options,
    procedures: &Procedures<'h>,
    local: &dyn Fn(VariableId) -> Shortcut<'h>,
) -> Shortcut<'h> {
    // `:peek` should not show that a procedure has been called before its value was needed.
    let is_unseen = options.is_whole_program || options.strategy == Strategy::Strict;
    let certainty = if is_unseen { Outcome::Stable } else { Outcome::Steady };
    let mut finder =
        Finder { core, procedures, local, certainty, root: id, parts_left: MOST_PARTS };
    finder.find(id).unwrap_or(Shortcut::None)
}

/// A call of a procedure needs no frame there anyway, so only one whose operands might is worth
/// an attempt.
pub fn pays_in_tail_position(call: &Shortcut<'_>) -> bool {
    let is_operation = |it: &Shortcut<'_>| matches!(it, Shortcut::Call(_));
    is_operation(call)
        || matches!(call, Shortcut::Application(call) if matches!(*call.operands, [ref only] if is_operation(only)))
}

/// How much work a call of `lambda` in place would be.
pub fn weigh(lambda: &Lambda<'_>) -> Weight {
    let slots = 1 + lambda.required.len() + lambda.captures.len();
    let has_arity =
        [lambda.lazy_arity, lambda.strict_arity].iter().any(|it| it.is(lambda.required.len()));
    match (&lambda.body.kind, &lambda.body.shortcut) {
        _ if slots > MOST_SLOTS || !has_arity || lambda.shape != Shape::Ordinary => Weight::LARGE,
        (NodeKind::Lambda(_), _) => Weight::ANY_SMALL,
        (_, Shortcut::None) => Weight::LARGE,
        (_, body) => {
            let weight = u8::try_from(parts(body)).map(Weight);
            weight.ok().filter(|weight| *weight <= HEAVIEST).unwrap_or(Weight::LARGE)
        }
    }
}

fn parts(shortcut: &Shortcut<'_>) -> usize {
    let callee = match shortcut {
        Shortcut::Application(call) => call.heaviest.0.into(),
        _ => 0,
    };
    1 + callee + shortcut.operands().iter().map(parts).sum::<usize>()
}

struct Finder<'a, 'h> {
    core: &'a Core<'h>,
    procedures: &'a Procedures<'h>,
    local: &'a dyn Fn(VariableId) -> Shortcut<'h>,
    /// That of the calls of small procedures.
    certainty: Outcome,
    root: ExpressionId,
    parts_left: u32,
}

impl<'h> Finder<'_, 'h> {
    fn find(&mut self, id: ExpressionId) -> Option<Shortcut<'h>> {
        self.parts_left = self.parts_left.checked_sub(1)?;
        match &self.core[id].kind {
            Kind::Constant(value) => Some(Shortcut::Constant(*value)),
            Kind::Variable(Target::Global(global)) => Some(Shortcut::Global(*global)),
            Kind::Variable(Target::Local(variable)) => Some((self.local)(*variable)),
            Kind::Sequence(only) if only.len() == 1 => self.find(only[0]),
            Kind::Cond { clauses, otherwise } => self.cond(clauses, *otherwise),
            Kind::And(operands) => self.and(operands),
            Kind::Call { operator, operands } => match self.core[*operator].kind {
                Kind::Variable(Target::Global(global)) if global.operation() != Operation::None => {
                    self.simple_call(global, operands)
                }
                Kind::Variable(target) => {
                    let heaviest = self.heaviest_callee(target, id == self.root)?;
                    let operator = self.find(*operator)?;
                    let spans =
                        operands.iter().chain([&id]).map(|it| self.core[*it].span).collect();
                    let operands: Box<[_]> =
                        operands.iter().map(|it| self.find(*it)).collect::<Option<_>>()?;
                    Some(Shortcut::Application(
                        Application {
                            run: specialize_application(&operator, &operands),
                            operator,
                            operands,
                            heaviest,
                            certainty: self.certainty,
                            spans,
                        }
                        .into(),
                    ))
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn cond(&mut self, clauses: &[Clause], otherwise: ExpressionId) -> Option<Shortcut<'h>> {
        let Some((clause, later)) = clauses.split_first() else { return self.branch(otherwise) };
        let test = self.find(clause.test)?;
        let consequent = match clause.consequent {
            Consequent::Test => None,
            Consequent::Body(body) => Some(self.branch(body)?),
            Consequent::Receive(..) => return None,
        };
        Some(choice(test, consequent, self.cond(later, otherwise)?))
    }

    fn and(&mut self, operands: &[ExpressionId]) -> Option<Shortcut<'h>> {
        let (first, later) = operands.split_first()?;
        let first = self.find(*first)?;
        if later.is_empty() {
            return Some(first);
        }
        Some(choice(first, Some(self.and(later)?), Shortcut::Constant(Value::FALSE)))
    }

    /// A branch that reports an error is seldom taken, so the attempt may just fail there.
    fn branch(&mut self, id: ExpressionId) -> Option<Shortcut<'h>> {
        let reports_error = |operator: ExpressionId| {
            matches!(self.core[operator].kind, Kind::Variable(Target::Global(global))
                if ["error", "%fail"].contains(&global.name.name()))
        };
        match &self.core[id].kind {
            Kind::Call { operator, .. } if reports_error(*operator) => Some(Shortcut::None),
            Kind::Sequence(only) if only.len() == 1 && self.parts_left > 0 => {
                self.parts_left -= 1;
                self.branch(only[0])
            }
            _ => self.find(id),
        }
    }

    /// A call accepts no procedure that is heavier than the one that is there now, so a small
    /// procedure can call only lighter ones. A call of an unknown procedure is worth trying only
    /// if it is the whole expression, as then nothing else is lost when it fails.
    fn heaviest_callee(&self, operator: Target<'h>, is_whole: bool) -> Option<Weight> {
        let (name, known) = match operator {
            Target::Local(local) => {
                (self.core[local].name, self.procedures.local.get(&local).copied())
            }
            Target::Global(global) => {
                let value = Some(global.value()).filter(|value| !value.is_missing());
                let weigh =
                    |it: Value<'h>| it.as_closure().map_or(Weight::LARGE, |it| it.lambda().weight);
                (global.name, value.map(weigh))
            }
        };
        let is_own = self.procedures.unfinished.iter().rev().take(4).any(|it| *it == Some(name));
        let weight = known.unwrap_or(if is_own { Weight::LARGE } else { Weight::ANY_SMALL });
        (weight <= if is_whole { Weight::ANY_SMALL } else { HEAVIEST }).then_some(weight)
    }

    fn simple_call(
        &mut self,
        operator: Ref<'h, Global<'h>>,
        mut operands: &[ExpressionId],
    ) -> Option<Shortcut<'h>> {
        let (operation, core, mut field) = (operator.operation(), self.core, 0);
        let fits = match (operation, operands) {
            (Operation::Field, [_, _, index, name]) => {
                let (Kind::Constant(index), Kind::Constant(_)) =
                    (&core[*index].kind, &core[*name].kind)
                else {
                    return None;
                };
                (field, operands) = (index.as_fixnum()?.try_into().ok()?, &operands[..2]);
                true
            }
            (Operation::Field, _) => false,
            _ if operation.changes_an_object() => false,
            (Operation::Add | Operation::Subtract | Operation::Multiply, _) => operands.len() >= 2,
            _ => operands.len() == if operation.takes_two() { 2 } else { 1 },
        };
        let (first, others) = operands.split_first().filter(|_| fits)?;
        let call = |operands: [Shortcut<'h>; 2], second: Span| {
            let (run, spans) = (specialize(operation, &operands), [core[*first].span, second]);
            let slots = operands.each_ref().map(slot_read);
            Shortcut::Call(Box::new(Simple {
                run,
                operator,
                operation,
                field,
                is_quick_test: quick::is_test(operation, &operands),
                operands,
                slots,
                spans,
            }))
        };
        let left = self.find(*first)?;
        if others.is_empty() {
            return Some(call([left, Shortcut::None], Span::NONE));
        }
        others
            .iter()
            .try_fold(left, |left, right| Some(call([left, self.find(*right)?], core[*right].span)))
    }
}

/// With no consequent, a true test is its own value.
fn choice<'h>(
    test: Shortcut<'h>,
    consequent: Option<Shortcut<'h>>,
    alternative: Shortcut<'h>,
) -> Shortcut<'h> {
    let gives_test = consequent.is_none();
    let parts = [test, consequent.unwrap_or(Shortcut::None), alternative];
    Shortcut::Choice(Box::new(Choice { parts, gives_test }))
}
