//! Forcing, delaying, and the two ways round a thunk: computing a cheap operand in its place, and
//! trying at once a thunk of the sort that piles up. Both follow the rules of `early`.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder};

use super::knowledge::Facts;
use super::{Item, Speculation, Translator};
use crate::heap::layout::*;
use crate::heap::{NodeKind, Operand, Passing, Piling, Ref, Task, Value};
use crate::native::emitter::field;
use crate::native::entry::TRIAL_FUEL;
use crate::native::surprises::Reason;
use crate::options::Strategy;

/// The most expressions that are computed in place of one thunk.
const MOST_SPECULATED: u32 = 48;

impl<'h> Translator<'_, '_, 'h> {
    /// The actual value of `item`, which the top frame wants.
    pub(super) fn force(&mut self, item: Item<'h>) -> Item<'h> {
        let facts = self.known.of(item);
        if facts.is_actual {
            return item;
        }
        let word = self.word(item);
        let variable = match item {
            Item::Variable(variable) if self.is_memoizing || self.speculation.is_some() => variable,
            _ => self.out.variable(word),
        };
        let expects_thunks = self.runtime.options.strategy != Strategy::Strict
            || self.runtime.native.experience.thunks;
        let is_actual = self.out.lacks_tag(word, THUNK);
        if expects_thunks {
            let [thunk, waiting] = [(); _].map(|()| self.out.cold_block());
            let done = self.out.block();
            self.out.branch(is_actual, done, thunk);
            self.out.enter(thunk);
            let head = self.out.load(word, -THUNK);
            let is_forced = self.out.equals(head, FORCED);
            self.out.require(is_forced, waiting);
            let value = self.out.load(word, WORD - THUNK);
            let is_actual = self.out.lacks_tag(value, THUNK);
            self.out.require(is_actual, waiting);
            self.out.set(variable, value);
            self.out.jump(done);
            self.out.enter(waiting);
            if self.speculation.is_some() {
                let failure = self.exit_with(item, Reason::Thunk);
                self.out.jump(failure);
            } else {
                let wait = self.wait();
                self.force_for_frame(word);
                let value = self.resume(wait);
                let value = self.word(value);
                self.out.set(variable, value);
                self.out.jump(done);
            }
            self.out.enter(done);
        } else {
            let exit = self.exit_with(item, Reason::Thunk);
            self.out.require(is_actual, exit);
        }
        self.known.set(
            variable,
            Facts { likely: facts.likely.and_then(Value::computed), ..Facts::ACTUAL },
        );
        Item::Variable(variable)
    }

    /// Starts the activation that a thunk for `operand` would have.
    pub(super) fn begin_operand(&mut self, operand: &Operand<'h>) {
        let captures: Vec<_> = operand.captures.iter().map(|slot| self.local(*slot)).collect();
        self.base = self.values.len();
        self.values.extend(captures);
    }

    /// The argument for a lazy parameter. `task` stands for the rest of the form.
    pub(super) fn delay(
        &mut self,
        operand: Ref<'h, Operand<'h>>,
        passing: Passing,
        task: Task<'h>,
    ) -> Item<'h> {
        match operand.body.kind {
            NodeKind::Constant(value) => return Item::Constant(value),
            NodeKind::Local(slot) if passing == Passing::ByName || !self.may_be_by_name() => {
                return self.local(operand.captures[slot as usize]);
            }
            _ => {}
        }
        let (mut end, known) = (self.label(), self.known.clone());
        let [gate, attempt, failure] = [(); _].map(|()| self.out.block());
        self.out.jump(gate);
        self.out.enter(attempt);
        let (result, can_fail) = self.speculate(operand, passing, task, failure);
        self.gates.push((gate, if result.is_some() { attempt } else { failure }));
        if let (Some(item), false) = (result, can_fail) {
            return item;
        }
        self.bring(result, &mut end);
        self.out.enter(failure);
        self.known = known;
        let mut thunk = self.make_thunk(operand, passing);
        if operand.piling.get() == Piling::TryAtOnce
            && passing == Passing::Memoized
            && self.speculation.is_none()
        {
            thunk = self.try_at_once(thunk, task);
        }
        if result.is_none() {
            return thunk;
        }
        self.bring(Some(thunk), &mut end);
        self.join(end).unwrap_or(thunk)
    }

    fn may_be_by_name(&self) -> bool {
        self.runtime.options.strategy == Strategy::ByName || self.runtime.has_lazy_parameters
    }

    /// Computes `operand`, or goes to `failure` having done nothing. Also says whether it may.
    fn speculate(
        &mut self,
        operand: Ref<'h, Operand<'h>>,
        passing: Passing,
        task: Task<'h>,
        failure: Block,
    ) -> (Option<Item<'h>>, bool) {
        let (outer, words) = (self.speculation, self.words);
        let expressions_left = outer.map_or(MOST_SPECULATED, |outer| outer.expressions_left);
        self.speculation = Some(Speculation { failure, can_fail: false, expressions_left });
        let result = self.waiting(task, |this| {
            this.begin_operand(&operand);
            let item = this.eval(operand.body)?;
            match passing {
                // Each use makes an object of its own, and `eq?` could tell.
                Passing::ByName if this.words > words => return this.leave_before(operand.body),
                // A memoizing parameter must not be handed a thunk that runs at every use.
                Passing::Memoized if this.may_be_by_name() => this.refuse_by_name(item),
                _ => {}
            }
            Some(item)
        });
        let inner = std::mem::replace(&mut self.speculation, outer);
        if let (Some(outer), Some(inner)) = (&mut self.speculation, inner) {
            outer.expressions_left = inner.expressions_left;
        }
        if result.is_none() {
            self.words = words;
        }
        (result, inner.is_some_and(|inner| inner.can_fail))
    }

    fn refuse_by_name(&mut self, item: Item<'h>) {
        if self.known.of(item).is_actual {
            return;
        }
        let (word, done, failure) =
            (self.word(item), self.out.block(), self.exit_with(item, Reason::Thunk));
        let is_actual = self.out.lacks_tag(word, THUNK);
        self.out.divert(is_actual, done);
        let head = self.out.load(word, -THUNK);
        let state = self.out.mask(head, STATE_MASK);
        let is_by_name = self.out.equals(state, BY_NAME);
        self.out.branch(is_by_name, failure, done);
        self.out.enter(done);
    }

    /// Forces a new thunk, unless that comes to anything but plain computing. Any stop of the code in
    /// the meantime gives the trial up, so nothing else ever sees its frame.
    fn try_at_once(&mut self, thunk: Item<'h>, task: Task<'h>) -> Item<'h> {
        let Item::Variable(variable) = thunk else { return thunk };
        let [started, given_up, done] = [(); _].map(|()| self.out.block());
        let word = self.word(thunk);
        let wait = self.waiting(task, |this| {
            this.base = this.values.len();
            this.push(thunk);
            this.waiting(Task::Finish, Self::wait)
        });
        self.resumptions.push((given_up, false));
        self.out.parameters(given_up, 1);

        let (outer, frame) = (self.out.read(field::TRIAL), self.out.get(self.out.frame));
        self.out.divert(outer, started);
        let (lifespan, none) = (self.out.read(field::LIFESPAN), self.out.number(0));
        let outside = self.out.ins().select(lifespan, none, frame);
        let (fuel, allowance) = (self.out.read(field::FUEL), self.out.number(TRIAL_FUEL));
        self.out.write(field::TRIAL, frame);
        self.out.write(field::TRIAL_OUTSIDE_REGION, outside);
        self.out.write(field::FUEL_BEFORE_TRIAL, fuel);
        self.out.write(field::FUEL, allowance);
        self.out.jump(started);
        self.out.enter(started);
        self.force_for_frame(word);

        let ended = self.out.block();
        self.out.enter(wait.block);
        let (trial, frame) = (self.out.read(field::TRIAL), self.out.get(self.out.frame));
        let is_inner = self.out.ins().icmp(IntCC::NotEqual, trial, frame);
        self.out.divert(is_inner, ended);
        let (useful, left) = (self.out.read(field::USEFUL_STEPS), self.out.read(field::FUEL));
        let useful = self.out.ins().isub(useful, left);
        let useful = self.out.add(useful, TRIAL_FUEL);
        self.out.write(field::USEFUL_STEPS, useful);
        let (fuel, none) = (self.out.read(field::FUEL_BEFORE_TRIAL), self.out.number(0));
        self.out.write(field::FUEL, fuel);
        self.out.write(field::TRIAL, none);
        self.out.write(field::TRIAL_OUTSIDE_REGION, none);
        self.out.jump(ended);
        self.out.enter(ended);
        self.restore(&wait);
        self.out.set(variable, wait.value);
        self.out.jump(done);

        self.out.enter(given_up);
        self.restore(&wait);
        self.out.jump(done);
        self.out.enter(done);
        thunk
    }
}
