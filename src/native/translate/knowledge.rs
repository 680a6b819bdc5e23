//! What is known of the variables at the place that is being written, so that no test is repeated.

use cranelift_codegen::ir::Block;
use cranelift_frontend::Variable;

use super::{Item, Translator};
use crate::heap::{Lambda, Ref, Value};
use crate::native::emitter::Word;

#[derive(Clone, Copy, Default)]
pub struct Facts<'h> {
    /// It is no thunk.
    pub is_actual: bool,
    pub is_fixnum: bool,
    pub is_pair: bool,
    /// It is a cell that this run of the body has made.
    pub is_own: bool,
    /// It is a closure of this.
    pub lambda: Option<Ref<'h, Lambda<'h>>>,
    /// It is a record of this type, or of one that descends from it.
    pub record_type: Option<Item<'h>>,
    /// What it held when the body became hot.
    pub likely: Option<Value<'h>>,
}

impl<'h> Facts<'h> {
    pub const ACTUAL: Self = Self {
        is_actual: true,
        is_fixnum: false,
        is_pair: false,
        is_own: false,
        lambda: None,
        record_type: None,
        likely: None,
    };
    pub const FIXNUM: Self = Self { is_fixnum: true, ..Self::ACTUAL };
    pub const PAIR: Self = Self { is_pair: true, ..Self::ACTUAL };

    pub fn of_closure(lambda: Ref<'h, Lambda<'h>>) -> Self {
        Self { lambda: Some(lambda), ..Self::ACTUAL }
    }

    fn shared_with(self, other: Self) -> Self {
        Self {
            is_actual: self.is_actual && other.is_actual,
            is_fixnum: self.is_fixnum && other.is_fixnum,
            is_pair: self.is_pair && other.is_pair,
            is_own: self.is_own && other.is_own,
            lambda: self.lambda.filter(|_| self.lambda == other.lambda),
            record_type: self.record_type.filter(|_| self.record_type == other.record_type),
            likely: self.likely.or(other.likely),
        }
    }
}

#[derive(Clone, Default)]
pub struct Knowledge<'h> {
    variables: Vec<Facts<'h>>,
    pub is_in_region: bool,
    pub is_in_no_trial: bool,
    pub is_in_no_trial_outside_region: bool,
}

impl<'h> Knowledge<'h> {
    pub fn set(&mut self, variable: Variable, facts: Facts<'h>) {
        let index = variable.as_u32() as usize;
        self.variables.resize(self.variables.len().max(index + 1), Facts::default());
        self.variables[index] = facts;
    }

    pub fn of(&self, item: Item<'h>) -> Facts<'h> {
        match item {
            Item::Variable(it) => {
                self.variables.get(it.as_u32() as usize).copied().unwrap_or_default()
            }
            Item::Truth(_) => Facts::ACTUAL,
            Item::Constant(value) => Facts {
                is_actual: !value.is_thunk(),
                is_fixnum: value.as_fixnum().is_some(),
                is_pair: value.as_pair().is_some(),
                lambda: value.as_closure().map(|closure| closure.lambda()),
                likely: Some(value),
                ..Facts::default()
            },
        }
    }

    pub fn learn(&mut self, item: Item<'h>, learn: impl FnOnce(&mut Facts<'h>)) {
        if let Item::Variable(variable) = item {
            let mut facts = self.of(item);
            learn(&mut facts);
            self.set(variable, facts);
        }
    }

    fn keep_shared_with(&mut self, other: &Self) {
        self.variables.truncate(other.variables.len());
        self.variables
            .iter_mut()
            .zip(&other.variables)
            .for_each(|(own, it)| *own = own.shared_with(*it));
        self.is_in_region &= other.is_in_region;
        self.is_in_no_trial &= other.is_in_no_trial;
        self.is_in_no_trial_outside_region &= other.is_in_no_trial_outside_region;
    }
}

/// A place that several ways may lead to, with what is known on all of them so far.
pub struct Label<'h> {
    block: Block,
    known: Option<Knowledge<'h>>,
    /// Holds the value that each way brings, if they bring one.
    result: Option<Variable>,
}

impl<'h> Translator<'_, '_, 'h> {
    pub(super) fn label(&mut self) -> Label<'h> {
        Label { block: self.out.block(), known: None, result: None }
    }

    /// The label's block, for a jump from here.
    pub(super) fn towards(&self, label: &mut Label<'h>) -> Block {
        label.known.get_or_insert_with(|| self.known.clone()).keep_shared_with(&self.known);
        label.block
    }

    pub(super) fn jump(&mut self, label: &mut Label<'h>) {
        let block = self.towards(label);
        self.out.jump(block);
    }

    pub(super) fn branch(&mut self, condition: Word, yes: &mut Label<'h>, no: &mut Label<'h>) {
        let (yes, no) = (self.towards(yes), self.towards(no));
        self.out.branch(condition, yes, no);
    }

    /// Jumps there with `item`, if the code goes on.
    pub(super) fn bring(&mut self, item: Option<Item<'h>>, label: &mut Label<'h>) {
        let Some(item) = item else { return };
        let word = self.word(item);
        let variable = *label.result.get_or_insert_with(|| self.out.variable(word));
        self.out.set(variable, word);
        self.known.set(variable, self.known.of(item));
        self.jump(label);
    }

    pub(super) fn enter(&mut self, label: Label<'h>) -> Option<()> {
        self.known = label.known?;
        self.out.enter(label.block);
        Some(())
    }

    /// Goes on there, with what has been brought.
    pub(super) fn join(&mut self, label: Label<'h>) -> Option<Item<'h>> {
        let result = label.result?;
        self.enter(label).map(|()| Item::Variable(result))
    }
}

impl Label<'_> {
    pub fn is_reached(&self) -> bool {
        self.known.is_some()
    }
}
