//! The places where compiled code returns, waits for a value, or hands over to the interpreter.

use cranelift_codegen::ir::Block;
use cranelift_frontend::Variable;

use super::knowledge::Facts;
use super::{Item, Translator};
use crate::heap::layout::*;
use crate::heap::{Certainty, Code, Frame, MOST_SAVED, Point, Ref, Source, Task, Value};
use crate::native::Body;
use crate::native::emitter::{Emitter, Word, field};
use crate::native::surprises::Reason;

/// A point, and the variables that its frame holds.
pub struct Snapshot<'h> {
    point: Ref<'h, Point<'h>>,
    saved: Vec<Variable>,
}

/// A block that is yet to be written, which gives `value` to the interpreter.
pub struct Exit<'h> {
    block: Block,
    snapshot: Snapshot<'h>,
    reason: Reason,
    value: Item<'h>,
}

/// A frame that has been pushed, and where the code goes on when it gets its value.
pub struct Wait {
    saved: Vec<Variable>,
    pub block: Block,
    pub value: Word,
}

impl<'h> Translator<'_, '_, 'h> {
    /// Describes the frames that wait now, with the values that they will still need.
    fn snapshot(&mut self) -> Snapshot<'h> {
        let mut values = self.values[..self.frames.last().map_or(0, |it| it.top as usize)].to_vec();
        Frame::for_each_dead(&self.frames, |place| {
            values[place] = Item::Constant(Value::UNSPECIFIED)
        });
        let mut saved = Vec::new();
        let source = |item| match item {
            Item::Constant(value) => Source::Constant(value),
            Item::Variable(variable) => {
                let known = saved.iter().position(|it| *it == variable);
                saved.extend(known.is_none().then_some(variable));
                Source::Saved(known.unwrap_or(saved.len() - 1) as u32)
            }
            Item::Truth(_) => unreachable!("a truth is made a variable when it is pushed"),
        };
        let sources = values.into_iter().map(source).collect();
        self.is_too_large |= saved.len() > MOST_SAVED;
        let frames = self.frames[..].into();
        let point =
            self.heap.object(Point { offset: 0.into(), owner: self.body.value(), frames, sources });
        Snapshot { point, saved }
    }

    fn push_snapshot(&mut self, Snapshot { point, saved }: &Snapshot<'h>, number: u32) {
        let values: Vec<_> = saved.iter().map(|variable| self.out.get(*variable)).collect();
        let point = self.address(*point);
        self.out.push_frame(
            COMPILED_TASK | i64::from(number) << (8 * FRAME_NUMBER),
            point,
            &values,
        );
    }

    /// Pushes a frame that stands for all that wait.
    pub(super) fn wait(&mut self) -> Wait {
        let (snapshot, block) = (self.snapshot(), self.out.block());
        self.push_snapshot(&snapshot, self.resumptions.len() as u32);
        self.resumptions.push((block, true));
        self.made.resumable.push(snapshot.point);
        Wait { saved: snapshot.saved, block, value: self.out.parameters(block, 1)[0] }
    }

    /// Goes on where that frame gets its value.
    pub(super) fn resume(&mut self, wait: Wait) -> Item<'h> {
        let forces = self.frames.last().is_some_and(|frame| frame.task.forces());
        self.out.enter(wait.block);
        if forces {
            let thunk = self.out.cold_block();
            let (is_actual, actual) = (self.out.lacks_tag(wait.value, THUNK), self.out.block());
            self.out.branch(is_actual, actual, thunk);
            self.out.enter(thunk);
            self.force_for_frame(wait.value);
            self.out.enter(actual);
        }
        self.restore(&wait);
        self.item(wait.value, Facts { is_actual: forces, ..Facts::default() })
    }

    /// Drops the frame, and gives the variables their values back.
    pub(super) fn restore(&mut self, wait: &Wait) {
        let values = self.out.pop_frame(wait.saved.len());
        wait.saved.iter().zip(values).for_each(|(variable, word)| self.out.set(*variable, word));
    }

    /// Writes a `jump` to other code, which gives a value to whatever waits.
    pub(super) fn transfer(&mut self, jump: impl FnOnce(&mut Self)) -> Option<Item<'h>> {
        let wait = (!self.frames.is_empty()).then(|| self.wait());
        jump(self);
        Some(self.resume(wait?))
    }

    /// A block in which the interpreter takes over, by giving `value` to the frames that wait.
    pub(super) fn exit_with(&mut self, value: Item<'h>, reason: Reason) -> Block {
        if let Some(speculation) = &mut self.speculation {
            speculation.can_fail = true;
            return speculation.failure;
        }
        let (block, snapshot) = (self.out.cold_block(), self.snapshot());
        self.exits.push(Exit { block, snapshot, reason, value });
        block
    }

    /// The same, where it evaluates `exp`.
    pub(super) fn exit_before(&mut self, exp: Code<'h>) -> Block {
        self.waiting(Task::Eval(exp), |this| {
            this.exit_with(Item::Constant(Value::UNSPECIFIED), Reason::Uncommon)
        })
    }

    /// The same, where it calls the procedure at `start`.
    pub(super) fn exit_at_call(&mut self, start: usize, site: Code<'h>, reason: Reason) -> Block {
        let (values, base) = (self.values.clone(), self.base);
        self.begin_activation_from(start);
        let block = self.waiting(Task::Invoke(site), |this| {
            this.exit_with(Item::Constant(Value::UNSPECIFIED), reason)
        });
        (self.values, self.base) = (values, base);
        block
    }

    /// Leaves `exp`, and the rest of the body, to the interpreter.
    pub(super) fn leave_before<T>(&mut self, exp: Code<'h>) -> Option<T> {
        let exit = self.exit_before(exp);
        self.out.jump(exit);
        None
    }

    /// Has the interpreter make just the call at `start`.
    pub(super) fn hand_over(&mut self, start: usize, site: Code<'h>) -> Option<Item<'h>> {
        if self.speculation.is_some() {
            return self.leave_before(site);
        }
        self.transfer(|this| {
            let frames = std::mem::take(&mut this.frames);
            let exit = this.exit_at_call(start, site, Reason::Uncommon);
            this.out.jump(exit);
            this.frames = frames;
        })
    }

    /// Goes on only where something may be read that is known for so long to stay as it is.
    pub(super) fn allow_read(&mut self, certainty: Certainty, exp: Code<'h>) -> Option<()> {
        match certainty {
            Certainty::Forever => {}
            _ if self.speculation.is_none() => {
                self.forbid_trial(certainty == Certainty::ForThisRegion)
            }
            Certainty::ForThisRegion if self.known.is_in_region => {}
            Certainty::ForThisRegion if self.has_regions => {
                let (lifespan, failure) = (self.out.read(field::LIFESPAN), self.exit_before(exp));
                self.out.require(lifespan, failure);
                self.known.is_in_region = true;
            }
            _ => return self.leave_before(exp),
        }
        Some(())
    }

    /// Gives up any trial that the code is part of.
    pub(super) fn forbid_trial(&mut self, except_in_region: bool) {
        let known = &mut self.known;
        let is_known =
            known.is_in_no_trial || except_in_region && known.is_in_no_trial_outside_region;
        if is_known || !self.runtime.piles.has_found_one {
            return;
        }
        known.is_in_no_trial |= !except_in_region;
        known.is_in_no_trial_outside_region = true;
        let trial = self.out.read(if except_in_region {
            field::TRIAL_OUTSIDE_REGION
        } else {
            field::TRIAL
        });
        let leaving = *self.leaving.get_or_insert_with(|| self.out.cold_block());
        self.out.divert(trial, leaving);
    }

    /// Returns the body's value, if the code goes on.
    pub(super) fn finish(&mut self, result: Option<Item<'h>>) {
        let Some(word) = result.map(|item| self.word(item)) else { return };
        let returning = Self::shared_block(&mut self.out, &mut self.returning);
        self.out.jump_with(returning, &[word]);
    }

    /// Forces `thunk` for the top frame.
    pub(super) fn force_for_frame(&mut self, thunk: Word) {
        let forcing = Self::shared_block(&mut self.out, &mut self.forcing);
        self.out.jump_with(forcing, &[thunk]);
    }

    fn shared_block(out: &mut Emitter<'_>, block: &mut Option<Block>) -> Block {
        *block.get_or_insert_with(|| {
            let block = out.block();
            out.parameters(block, 1);
            block
        })
    }

    pub(super) fn write_shared_blocks(&mut self) {
        for (gate, target) in std::mem::take(&mut self.gates) {
            self.out.enter(gate);
            self.out.jump(target);
        }
        let mut stop = None;
        for Exit { block, snapshot, reason, value } in std::mem::take(&mut self.exits) {
            self.out.enter(block);
            self.push_snapshot(&snapshot, reason.number(self.serial));
            let (value, stop) = (self.word(value), Self::shared_block(&mut self.out, &mut stop));
            self.out.jump_with(stop, &[value]);
        }
        if let Some(block) = self.leaving {
            self.out.enter(block);
            let (value, stop) = (self.out.number(0), Self::shared_block(&mut self.out, &mut stop));
            self.out.jump_with(stop, &[value]);
        }
        if let Some(block) = stop {
            self.out.builder.set_cold_block(block);
            let arguments = [self.enter_shared(block), self.out.number(0)];
            self.out.go_to_stub(self.stubs.leave, &[arguments[1], arguments[0]]);
        }
        if let Some(block) = self.forcing {
            let (thunk, other) = (self.enter_shared(block), self.out.cold_block());
            self.out.start_thunk(thunk, self.has_regions, other);
            self.out.enter(other);
            self.out.go_to_stub(self.stubs.deliver, &[thunk, thunk]);
        }
        if let Some(block) = self.returning {
            let value = self.enter_shared(block);
            self.write_return(value);
        }
    }

    fn enter_shared(&mut self, block: Block) -> Word {
        self.out.enter(block);
        self.out.builder.block_params(block)[0]
    }

    /// The commonest ways for a value to go back. A stub has the others.
    fn write_return(&mut self, value: Word) {
        let [compiled, other] = [(); _].map(|()| self.out.block());
        let frame = self.out.get(self.out.frame);
        if let Body::Procedure(_) = self.body {
            let task = self.out.load_part(1, frame, 0);
            let is_compiled = self.out.equals(task, COMPILED_TASK);
            self.out.divert(is_compiled, compiled);
        }
        let task = self.out.load_part(2, frame, 0);
        let is_update = self.out.equals(task, UPDATE_TASK);
        self.out.require(is_update, other);
        let is_actual = self.out.lacks_tag(value, THUNK);
        self.out.require(is_actual, other);
        let thunk = self.out.load(frame, FRAME_SUBJECT);
        let is_newborn = self.out.lies_in(thunk, [field::NEWBORN_START, field::NEWBORN_BYTES]);
        self.out.require(is_newborn, other);
        self.out.set_forced(thunk, value);
        let below = self.out.move_frame(-1);
        let task = self.out.load_part(1, below, 0);
        let is_compiled = self.out.equals(task, COMPILED_TASK);
        self.out.branch(is_compiled, compiled, other);
        self.out.enter(compiled);
        self.out.resume_frame(value);
        self.out.enter(other);
        let is_thunk = self.out.number(0);
        self.out.go_to_stub(self.stubs.deliver, &[is_thunk, value]);
    }
}
