//! The core forms.

use cranelift_codegen::ir::condcodes::IntCC;

use super::knowledge::{Facts, Label};
use super::{Item, MOST_WORDS, Translator};
use crate::base::native_stack::with_stack;
use crate::heap::layout::*;
use crate::heap::{Code, NodeKind, Operation, Passing, Place, Stage, Task, Value};
use crate::native::surprises::Reason;

impl<'h> Translator<'_, '_, 'h> {
    /// Gives the value of `exp`, which may be a thunk.
    pub(super) fn eval(&mut self, exp: Code<'h>) -> Option<Item<'h>> {
        self.admit(exp)?;
        with_stack(|| self.eval_form(exp))
    }

    /// Goes on only if there is room for the code of one more expression.
    fn admit(&mut self, exp: Code<'h>) -> Option<()> {
        let left = match &mut self.speculation {
            Some(speculation) => &mut speculation.expressions_left,
            None => &mut self.expressions_left,
        };
        if *left == 0 || self.words > MOST_WORDS / 2 {
            return self.leave_before(exp);
        }
        *left -= 1;
        Some(())
    }

    fn eval_form(&mut self, exp: Code<'h>) -> Option<Item<'h>> {
        let (item, body) = match exp.get().kind {
            NodeKind::Constant(value) => return Some(Item::Constant(value)),
            NodeKind::Local(slot) => return Some(self.local(slot)),
            NodeKind::Variable(place) => return self.lookup_variable_value(place, exp),
            NodeKind::Lambda(lambda) => return self.make_closure(lambda, exp),
            NodeKind::Delay { chained, operand } => {
                let thunk = self.make_thunk(operand, Passing::Memoized);
                return Some(
                    self.make_promise(if chained { Stage::Chained } else { Stage::Delayed }, thunk),
                );
            }
            NodeKind::If { test, consequent, alternative } => {
                return self.eval_if(test, [consequent, alternative], exp);
            }
            NodeKind::Or { first, rest } => return self.eval_or(first, rest, exp),
            NodeKind::Assign { defines, place, value } => {
                return self.eval_assignment(place, defines, value, exp);
            }
            NodeKind::Unbind(_) => return self.leave_before(exp),
            NodeKind::Call(ref call) => return self.eval_application(call, exp),
            NodeKind::Sequence { force, first, rest } => {
                self.value(first, force, exp)?;
                return self.eval(rest);
            }
            NodeKind::Declare { count, body } => {
                for _ in 0..count {
                    let cell = self.make_cell(Item::Constant(Value::UNASSIGNED));
                    self.push(cell);
                }
                return self.eval(body);
            }
            NodeKind::Enclose { slot, body } => {
                self.values[self.base + slot as usize] = self.make_cell(self.local(slot));
                return self.eval(body);
            }
            NodeKind::Bind { force, value, body, .. } => (self.value(value, force, exp)?, body),
            NodeKind::Let { passing, operand, body, .. } => {
                (self.delay(operand, passing, Task::Value(exp)), body)
            }
        };
        self.push(item);
        self.eval(body)
    }

    /// Evaluates `exp` for the form `waiting`, and forces the result if asked to.
    pub(super) fn value(
        &mut self,
        exp: Code<'h>,
        force: bool,
        waiting: Code<'h>,
    ) -> Option<Item<'h>> {
        match force {
            true => self.waiting(Task::ActualValue(waiting), |this| this.actual_value(exp)),
            false => self.waiting(Task::Value(waiting), |this| this.eval(exp)),
        }
    }

    /// For when the top frame is the one that wants it.
    pub(super) fn actual_value(&mut self, exp: Code<'h>) -> Option<Item<'h>> {
        let item = self.eval(exp)?;
        Some(self.force(item))
    }

    fn eval_if(
        &mut self,
        test: Code<'h>,
        branches: [Code<'h>; 2],
        exp: Code<'h>,
    ) -> Option<Item<'h>> {
        let [mut yes, mut no, mut end] = [(); _].map(|()| self.label());
        self.waiting(Task::ActualValue(exp), |this| this.test(test, &mut yes, &mut no));
        // With one way to go, as much is known of its value as ever.
        match (yes.is_reached(), no.is_reached()) {
            (true, false) => return self.enter(yes).and_then(|()| self.eval(branches[0])),
            (false, true) => return self.enter(no).and_then(|()| self.eval(branches[1])),
            _ => {}
        }
        for (label, branch) in [yes, no].into_iter().zip(branches) {
            let result = self.on_branch(label, |this| this.eval(branch));
            self.conclude(result, &mut end);
        }
        self.join(end)
    }

    fn eval_or(&mut self, first: Code<'h>, rest: Code<'h>, exp: Code<'h>) -> Option<Item<'h>> {
        let [mut yes, mut no, mut end] = [(); _].map(|()| self.label());
        let first = self.value(first, true, exp)?;
        self.branch_on(first, &mut yes, &mut no);
        let result = self.enter(yes).map(|()| first);
        self.conclude(result, &mut end);
        let result = self.on_branch(no, |this| this.eval(rest));
        self.conclude(result, &mut end);
        self.join(end)
    }

    /// Writes `work` at `label`, and leaves the stacks as they are now for the next branch.
    pub(super) fn on_branch<T>(
        &mut self,
        label: Label<'h>,
        work: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let (values, base) = (self.values.clone(), self.base);
        let result = self.enter(label).and_then(|()| work(self));
        (self.values, self.base) = (values, base);
        result
    }

    /// Ends one branch of a form, by returning its value or by bringing it to `end`.
    pub(super) fn conclude(&mut self, result: Option<Item<'h>>, end: &mut Label<'h>) {
        if self.frames.is_empty() { self.finish(result) } else { self.bring(result, end) }
    }

    /// Goes to one of the labels, by the actual value of `exp`. The top frame wants that.
    fn test(&mut self, exp: Code<'h>, yes: &mut Label<'h>, no: &mut Label<'h>) -> Option<()> {
        match exp.get().kind {
            NodeKind::If { test, consequent, alternative } => {
                self.admit(exp)?;
                let [mut first, mut second] = [(); _].map(|()| self.label());
                self.waiting(Task::ActualValue(exp), |this| {
                    with_stack(|| this.test(test, &mut first, &mut second))
                });
                self.on_branch(first, |this| with_stack(|| this.test(consequent, yes, no)));
                self.on_branch(second, |this| with_stack(|| this.test(alternative, yes, no)))
            }
            NodeKind::Or { first, rest } => {
                self.admit(exp)?;
                let mut second = self.label();
                self.waiting(Task::ActualValue(exp), |this| {
                    with_stack(|| this.test(first, yes, &mut second))
                });
                self.on_branch(second, |this| with_stack(|| this.test(rest, yes, no)))
            }
            NodeKind::Call(ref call)
                if let (Some(not), [operand]) = (call.global(), &*call.operands)
                    && not.assume().map(Operation::of) == Some(Operation::Not) =>
            {
                let procedure = self.eval(call.operator)?;
                self.push(procedure);
                self.waiting(Task::Operand(0, exp), |this| {
                    this.begin_operand(operand);
                    with_stack(|| this.test(operand.body, no, yes))
                })
            }
            _ => {
                let item = self.actual_value(exp)?;
                self.branch_on(item, yes, no);
                None
            }
        }
    }

    fn branch_on(&mut self, item: Item<'h>, yes: &mut Label<'h>, no: &mut Label<'h>) {
        let condition = match item {
            Item::Constant(value) => return self.jump(if value.is_true() { yes } else { no }),
            Item::Truth(truth) => match self.pair_tests.last() {
                Some(&(test, pair)) if test == truth => {
                    let no = self.towards(no);
                    self.known.learn(pair, |facts| facts.is_pair = true);
                    let yes = self.towards(yes);
                    return self.out.branch(truth, yes, no);
                }
                _ => truth,
            },
            Item::Variable(variable) => {
                let word = self.out.get(variable);
                self.out.compare(IntCC::NotEqual, word, bits_of(Value::FALSE))
            }
        };
        self.branch(condition, yes, no);
    }

    fn lookup_variable_value(&mut self, place: Place<'h>, exp: Code<'h>) -> Option<Item<'h>> {
        let is_own =
            matches!(place, Place::Cell { slot, .. } if self.known.of(self.local(slot)).is_own);
        if !is_own || self.speculation.is_some() {
            self.allow_read(place.certainty(self.heap), exp)?;
        }
        let (word, likely) = match place {
            Place::Global(global) => {
                if let Some(value) = global.assume() {
                    return Some(Item::Constant(value.shortened()));
                }
                let address = self.address(global);
                (self.out.load(address, GLOBAL_VALUE), Some(global.value()))
            }
            Place::Cell { slot, .. } => {
                let cell = self.local(slot);
                let likely = self.known.of(cell).likely.and_then(Value::as_cell).map(|it| it.get());
                let cell = self.word(cell);
                (self.out.load(cell, CELL_VALUE), likely)
            }
        };
        let missing = self.exit_before(exp);
        for value in [Value::UNASSIGNED, Value::UNBOUND] {
            let is_that = self.out.equals(word, bits_of(value));
            self.out.divert(is_that, missing);
        }
        Some(self.item(word, Facts { likely, ..Facts::default() }))
    }

    fn eval_assignment(
        &mut self,
        place: Place<'h>,
        defines: bool,
        value: Code<'h>,
        exp: Code<'h>,
    ) -> Option<Item<'h>> {
        // Only a variable that is assigned is sure not to be taken for granted by any code.
        if self.speculation.is_some() || defines && matches!(place, Place::Global(_)) {
            return self.leave_before(exp);
        }
        let value = self.value(value, false, exp)?;
        let (holder, offset) = match place {
            Place::Global(global) => (self.address(global), GLOBAL_VALUE),
            Place::Cell { slot, .. } => (self.word(self.local(slot)), CELL_VALUE),
        };
        if !matches!(place, Place::Cell { slot, .. } if self.known.of(self.local(slot)).is_own) {
            self.forbid_trial(false);
        }
        if !defines {
            let unbound =
                self.waiting(Task::Value(exp), |this| this.exit_with(value, Reason::Uncommon));
            let earlier = self.out.load(holder, offset);
            let is_unbound = self.out.equals(earlier, bits_of(Value::UNBOUND));
            self.out.divert(is_unbound, unbound);
        }
        if let Place::Global(_) = place {
            let none = self.out.number(Operation::None as i64);
            self.out.store_part(1, none, holder, GLOBAL_OPERATION);
        }
        self.store(value, holder, offset);
        Some(Item::Constant(self.runtime.ok.get(self.heap)))
    }
}
