//! Making objects, and storing in them.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;

use super::knowledge::Facts;
use super::{Item, MOST_WORDS, Translator};
use crate::heap::layout::*;
use crate::heap::{
    Builtin, Call, Code, Lambda, NodeKind, Operand, Operation, Passing, RecordKind, Ref, Stage,
    Value,
};
use crate::native::emitter::{Word, field};

impl<'h> Translator<'_, '_, 'h> {
    /// Gives the address of a new object that starts with `head`, followed by `slots`.
    fn allocate(&mut self, head: &[Word], slots: &[Item<'h>]) -> Word {
        // Every object has room for the address that it moves to.
        let count = (head.len() + slots.len()).max(2);
        self.words += count;
        self.is_too_large |= self.words > MOST_WORDS || slots.len() > MOST_SLOTS;
        let address = self.out.allocate(count);
        head.iter().zip(0..).for_each(|(word, at)| self.out.store(*word, address, at * WORD));
        for (slot, at) in slots.iter().zip(head.len() as i64..) {
            let word = self.word(*slot);
            self.out.store(word, address, at * WORD);
        }
        address
    }

    fn make(&mut self, tag: i64, head: &[Word], slots: &[Item<'h>], facts: Facts<'h>) -> Item<'h> {
        let address = self.allocate(head, slots);
        let value = self.out.add(address, tag);
        self.item(value, facts)
    }

    fn captured(&self, slots: &[u32]) -> Vec<Item<'h>> {
        slots.iter().map(|slot| self.local(*slot)).collect()
    }

    pub(super) fn make_pair(&mut self, car: Item<'h>, cdr: Item<'h>) -> Item<'h> {
        self.make(PAIR, &[], &[car, cdr], Facts::PAIR)
    }

    pub(super) fn make_list(&mut self, elements: &[Item<'h>]) -> Item<'h> {
        elements
            .iter()
            .rfold(Item::Constant(Value::NIL), |rest, element| self.make_pair(*element, rest))
    }

    pub(super) fn make_cell(&mut self, contents: Item<'h>) -> Item<'h> {
        let kind = self.out.number(CELL_KIND);
        self.make(OBJECT, &[kind], &[contents], Facts { is_own: true, ..Facts::ACTUAL })
    }

    pub(super) fn make_closure(
        &mut self,
        lambda: Ref<'h, Lambda<'h>>,
        exp: Code<'h>,
    ) -> Option<Item<'h>> {
        if lambda.captures.len() > MOST_SLOTS {
            return self.leave_before(exp);
        }
        let head = self.address(lambda);
        Some(self.make(
            CLOSURE,
            &[head],
            &self.captured(&lambda.captures),
            Facts::of_closure(lambda),
        ))
    }

    pub(super) fn make_thunk(
        &mut self,
        operand: Ref<'h, Operand<'h>>,
        passing: Passing,
    ) -> Item<'h> {
        self.made.kept.push(operand.into());
        let mut head = self
            .out
            .number(address_of(operand) | if passing == Passing::ByName { BY_NAME } else { 0 });
        if self.has_regions {
            let lifespan = self.out.read(field::LIFESPAN);
            head = self.out.ins().bor(head, lifespan);
        }
        self.make(THUNK, &[head], &self.captured(&operand.captures), Facts::default())
    }

    pub(super) fn make_record(&mut self, kind: RecordKind, slots: &[Item<'h>]) -> Item<'h> {
        let address = self.out.get(self.out.top);
        let mut head = vec![self.out.number(RECORD_KIND); (RECORD_HEAD / WORD) as usize];
        head[(RECORD_SORT / WORD) as usize] =
            self.out.number((kind as i64) << (RECORD_SORT % WORD * 8));
        head[(RECORD_START / WORD) as usize] = self.out.add(address, RECORD_HEAD);
        head[(RECORD_COUNT / WORD) as usize] = self.out.number(slots.len() as i64);
        self.make(OBJECT, &head, slots, Facts::ACTUAL)
    }

    pub(super) fn make_promise(&mut self, stage: Stage, contents: Item<'h>) -> Item<'h> {
        self.make_record(RecordKind::Promise, &[Item::Constant(stage_value(stage)), contents])
    }

    /// The body of a record type's constructor, where that delays its fields: a call of the primitive
    /// on the type, the indices of all its fields in order, and a list of variables.
    pub(super) fn make_lazy_record(
        &mut self,
        primitive: &Builtin<'h>,
        call: &Call<'h>,
        site: Code<'h>,
    ) -> Option<Option<Item<'h>>> {
        let [its_type, indices, list] = *call.operands else { return None };
        let (
            Operation::Record,
            NodeKind::Local(slot),
            NodeKind::Constant(indices),
            NodeKind::Call(fields),
        ) = (primitive.operation, &its_type.body.kind, &indices.body.kind, &list.body.kind)
        else {
            return None;
        };
        let its_type = self.local(its_type.captures[*slot as usize]);
        let names = self
            .known
            .of(its_type)
            .likely?
            .computed()?
            .as_record(RecordKind::Type)?
            .slots
            .get(1)?
            .get();
        let (names, indices) =
            (names.as_record(RecordKind::Vector)?, indices.as_record(RecordKind::Vector)?);
        let count = fields.operands.len();
        let in_order = (0..count).map(|at| self.heap.count(at));
        let lister = fields.global()?.assume()?.as_closure()?.lambda();
        let lists = lister.required.is_empty() && matches!(lister.body.kind, NodeKind::Local(1));
        let field = |operand: &Ref<'h, Operand<'h>>| match operand.body.kind {
            NodeKind::Local(slot) => {
                Some(self.local(list.captures[operand.captures[slot as usize] as usize]))
            }
            _ => None,
        };
        let mut slots: Vec<_> = fields.operands.iter().map(field).collect::<Option<_>>()?;
        let fits = names.slots.len() == count
            && count < MOST_SLOTS
            && indices.slots.iter().map(|it| it.get()).eq(in_order);
        if !(lists && fits && lister.rest.is_some()) || self.runtime.has_lazy_parameters {
            return None;
        }
        if !self.known.of(its_type).is_actual {
            let (word, exit) = (self.word(its_type), self.exit_before(site));
            let is_actual = self.out.lacks_tag(word, THUNK);
            self.out.require(is_actual, exit);
        }
        slots.insert(0, its_type);
        let record = self.make_record(RecordKind::Instance, &slots);
        self.known.learn(record, |facts| facts.record_type = Some(its_type));
        Some(Some(record))
    }

    /// Stores `value` at `offset` from `holder`. The collector must hear of an old slot that gets an object.
    pub(super) fn store(&mut self, value: Item<'h>, holder: Word, offset: i64) {
        let is_immediate = match value {
            Item::Constant(value) => !value.is_pointer(),
            Item::Variable(_) => self.known.of(value).is_fixnum,
            Item::Truth(_) => true,
        };
        let word = self.word(value);
        if is_immediate {
            return self.out.store(word, holder, offset);
        }
        let [plain, done] = [(); _].map(|()| self.out.block());
        let (slot, rank) = (self.out.add(holder, offset), self.out.lacks_tag(word, THUNK));
        let is_immediate = self.out.compare(IntCC::UnsignedGreaterThan, rank, OBJECT - THUNK);
        self.out.divert(is_immediate, plain);
        let is_newborn = self.out.lies_in(slot, [field::NEWBORN_START, field::NEWBORN_BYTES]);
        let old = self.out.cold_block();
        self.out.branch(is_newborn, plain, old);
        self.out.enter(old);
        self.words += 1;
        self.out.store_in_old(word, slot, false);
        self.out.jump(done);
        self.out.enter(plain);
        self.out.store(word, slot, 0);
        self.out.jump(done);
        self.out.enter(done);
    }
}
