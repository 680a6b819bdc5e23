//! Calls of primitives. The commonest cases of the commonest are written out, and the rest call back.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder};

use super::knowledge::{Facts, Label};
use super::{Item, Translator};
use crate::heap::layout::*;
use crate::heap::{Builtin, Code, Half, Kinds, Operation, RecordKind, Stage, Task, Value};
use crate::native::emitter::Word;
use crate::native::entry::Site;
use crate::native::primitives::is_self_contained;
use crate::native::surprises::Reason;
use crate::runtime::Behaviour;

/// A call of a primitive whose arguments lie on the stack.
#[derive(Clone, Copy)]
pub struct Application<'h> {
    pub start: usize,
    pub site: Code<'h>,
}

impl<'h> Translator<'_, '_, 'h> {
    pub(super) fn apply_primitive_procedure(
        &mut self,
        primitive: &Builtin<'h>,
        start: usize,
        site: Code<'h>,
    ) -> Option<Item<'h>> {
        let (row, operation) =
            (self.runtime.primitives[usize::from(primitive.index)], primitive.operation);
        let (call, arguments) = (Application { start, site }, self.values[start + 1..].to_vec());
        if !is_self_contained(row) || !row.arity.allows(arguments.len()) {
            return self.hand_over(start, site);
        }
        if row.effects.changes != Kinds::NONE {
            if self.speculation.is_some() {
                return self.leave_before(site);
            }
            self.forbid_trial(false);
        }
        self.allow_read(self.heap.certainty_of(row.effects.reads), site)?;
        Some(match (operation, &arguments[..]) {
            (Operation::Identity, &[only]) => only,
            // The loop that follows is as quick as the primitive, once it is compiled.
            (Operation::SkipUnlike, &[Item::Constant(comparison), _, _, items])
                if Operation::of(comparison) == Operation::IsEq =>
            {
                items
            }
            (Operation::Car, &[pair]) => return self.select(pair, Half::Car, start, site),
            (Operation::Cdr, &[pair]) => return self.select(pair, Half::Cdr, start, site),
            (Operation::Cons, &[car, cdr]) => self.make_pair(car, cdr),
            (Operation::List, _) => self.make_list(&arguments),
            (Operation::Instance, _) => self.make_record(RecordKind::Instance, &arguments),
            (Operation::Not, &[only]) => self.is_constant(only, Value::FALSE),
            (Operation::IsNull, &[only]) => self.is_constant(only, Value::NIL),
            (Operation::IsPair, &[only]) => self.is_pair(only),
            (Operation::IsEq | Operation::IsEqual, &[left, right]) => {
                return self.is_same(operation, left, right, call);
            }
            (Operation::IsInstance, &[object, its_type]) => {
                return self.is_instance(object, its_type, call);
            }
            (
                Operation::Field | Operation::SetField,
                &[record, its_type, Item::Constant(index), ref rest @ ..],
            ) if let Some(index @ 0..1000) = index.as_fixnum() => {
                return self.use_field(
                    record,
                    its_type,
                    index,
                    (operation == Operation::SetField).then_some(rest[0]),
                    call,
                );
            }
            (Operation::SetCar | Operation::SetCdr, &[pair, value]) => {
                let address = self.address_of_pair(pair, call);
                self.store(value, address, if operation == Operation::SetCar { 0 } else { WORD });
                Item::Constant(Value::UNSPECIFIED)
            }
            (
                Operation::VectorLength | Operation::VectorRef | Operation::VectorSet,
                &[vector, ref rest @ ..],
            ) => self.use_vector(vector, rest, call),
            (Operation::Force, &[promise]) => return self.force_promise(promise, call),
            (_, &[only]) if let Some(result) = self.test_type(operation, only) => result,
            _ if let Some(result) = self.use_characters(operation, &arguments, call) => result,
            _ if let Some(result) = self.calculate(operation, &arguments, call) => return result,
            _ if self.speculation.is_some() && !operation.looks_at(arguments.len()) => {
                return self.leave_before(site);
            }
            _ => return self.call_back(call),
        })
    }

    /// Where the interpreter takes over at an operand of the wrong type.
    pub(super) fn refusal(&mut self, call: Application<'h>) -> Block {
        self.exit_at_call(call.start, call.site, Reason::Uncommon)
    }

    fn call_back(&mut self, call: Application<'h>) -> Option<Item<'h>> {
        let items = self.values[call.start..].to_vec();
        let row = match items[0] {
            Item::Constant(value) => {
                value.as_primitive().map(|it| self.runtime.primitives[usize::from(it.index)])
            }
            _ => None,
        };
        let facts =
            Facts { is_actual: row.is_some_and(|row| !row.effects.keeps), ..Facts::default() };
        let may_need_steps =
            row.is_some_and(|row| matches!(row.behaviour, Behaviour::Stepped { .. }));
        if may_need_steps && self.speculation.is_none() {
            return self.call_back_or_hand_over(call.start, call.site, !facts.is_actual);
        }
        // The primitive may fill the nursery, so the code must look for room.
        self.words = self.words.max(1);
        let (words, refusal) = (self.words(&items), self.refusal(call));
        let site = if self.speculation.is_some() { Site::Speculation } else { Site::Plain };
        let word = self.out.call_primitive(&words, site, refusal);
        Some(self.item(word, facts))
    }

    /// Writes the `common` case of a call, which goes to its block at operands that are rare but may
    /// be right. Until the program has had any, the interpreter takes over there.
    pub(super) fn with_rare_case(
        &mut self,
        call: Application<'h>,
        common: impl FnOnce(&mut Self, Block) -> Item<'h>,
    ) -> Option<Item<'h>> {
        if !self.runtime.native.experience.rare_operands {
            let exit = self.exit_at_call(call.start, call.site, Reason::Operands);
            return Some(common(self, exit));
        }
        self.or_call_back(call, common)
    }

    fn or_call_back(
        &mut self,
        call: Application<'h>,
        common: impl FnOnce(&mut Self, Block) -> Item<'h>,
    ) -> Option<Item<'h>> {
        let (mut end, rare, known) = (self.label(), self.out.cold_block(), self.known.clone());
        let result = common(self, rare);
        self.bring(Some(result), &mut end);
        self.out.enter(rare);
        self.known = known;
        let result = self.call_back(call);
        self.bring(result, &mut end);
        self.join(end)
    }

    pub(super) fn select(
        &mut self,
        pair: Item<'h>,
        half: Half,
        start: usize,
        site: Code<'h>,
    ) -> Option<Item<'h>> {
        self.allow_read(self.heap.certainty_of(Kinds::PAIRS), site)?;
        let address = self.address_of_pair(pair, Application { start, site });
        let word = self.out.load(address, half as i64 * WORD);
        Some(self.item(word, Facts::default()))
    }

    fn address_of_pair(&mut self, pair: Item<'h>, call: Application<'h>) -> Word {
        let word = self.word(pair);
        if !self.known.of(pair).is_pair {
            let (is_other, refusal) = (self.is_no_pair(word), self.refusal(call));
            self.out.divert(is_other, refusal);
            self.known.learn(pair, |facts| facts.is_pair = true);
        }
        self.out.mask(word, !TAG_MASK)
    }

    fn is_no_pair(&mut self, word: Word) -> Word {
        let untagged = self.out.add(word, -PAIR);
        self.out.mask(untagged, TAG_MASK - 1)
    }

    fn is_pair(&mut self, item: Item<'h>) -> Item<'h> {
        if self.known.of(item).is_pair || matches!(item, Item::Constant(_)) {
            return Item::Constant(self.known.of(item).is_pair.into());
        }
        let word = self.word(item);
        let is_other = self.is_no_pair(word);
        let truth = self.out.equals(is_other, 0);
        self.pair_tests.push((truth, item));
        Item::Truth(truth)
    }

    fn is_constant(&mut self, item: Item<'h>, constant: Value<'h>) -> Item<'h> {
        match item {
            Item::Constant(value) => Item::Constant((value == constant).into()),
            _ if self.known.of(item).is_pair => Item::Constant(Value::FALSE),
            _ => {
                let (word, constant) = (self.word(item), self.word(Item::Constant(constant)));
                Item::Truth(self.out.ins().icmp(IntCC::Equal, word, constant))
            }
        }
    }

    /// Gives a truth, where `test` goes on if it holds and goes to its block if it does not.
    fn decide(&mut self, test: impl FnOnce(&mut Self, Block)) -> Item<'h> {
        let [no, done] = [(); _].map(|()| self.out.block());
        let truth = self.out.parameters(done, 1)[0];
        test(self, no);
        let yes = self.out.number(1);
        self.out.jump_with(done, &[yes]);
        self.out.enter(no);
        let no = self.out.number(0);
        self.out.jump_with(done, &[no]);
        self.out.enter(done);
        Item::Truth(truth)
    }

    /// `eqv?` or `equal?`. Only two objects can be alike without being one.
    fn is_same(
        &mut self,
        operation: Operation,
        left: Item<'h>,
        right: Item<'h>,
        call: Application<'h>,
    ) -> Option<Item<'h>> {
        let is_unique = |item| match item {
            Item::Constant(value) => !value.is_pointer() || value.as_symbol().is_some(),
            _ => self.known.of(item).is_fixnum,
        };
        let is_simple = is_unique(left) || is_unique(right);
        let (left, right) = (self.word(left), self.word(right));
        let is_same = self.out.ins().icmp(IntCC::Equal, left, right);
        if is_simple {
            return Some(Item::Truth(is_same));
        }
        let common = |this: &mut Self, rare| {
            let known = this.out.block();
            this.out.divert(is_same, known);
            if operation == Operation::IsEqual {
                let is_other = this.is_no_pair(left);
                this.out.require(is_other, rare);
            }
            let is_other = this.out.lacks_tag(left, OBJECT);
            this.out.divert(is_other, known);
            let kind = this.out.load(left, -OBJECT);
            let last = if operation == Operation::IsEq { LAST_NUMBER_KIND } else { RECORD_KIND };
            let has_contents = this.out.compare(IntCC::UnsignedLessThanOrEqual, kind, last);
            this.out.branch(has_contents, rare, known);
            this.out.enter(known);
            Item::Truth(is_same)
        };
        if operation == Operation::IsEq {
            self.with_rare_case(call, common)
        } else {
            self.or_call_back(call, common)
        }
    }

    pub(super) fn require_kind(&mut self, object: Word, kind: i64, otherwise: Block) {
        let is_other = self.out.lacks_tag(object, OBJECT);
        self.out.divert(is_other, otherwise);
        let found = self.out.load(object, -OBJECT);
        let fits = self.out.equals(found, kind);
        self.out.require(fits, otherwise);
    }

    fn require_record(&mut self, object: Word, kind: RecordKind, otherwise: Block) {
        self.require_kind(object, RECORD_KIND, otherwise);
        let found = self.out.load_part(1, object, RECORD_SORT - OBJECT);
        let fits = self.out.equals(found, kind as i64);
        self.out.require(fits, otherwise);
    }

    fn test_type(&mut self, operation: Operation, item: Item<'h>) -> Option<Item<'h>> {
        let test: fn(&mut Self, Word, Block) = match operation {
            Operation::IsSymbol => |this, word, no| this.require_kind(word, SYMBOL_KIND, no),
            Operation::IsString => |this, word, no| this.require_kind(word, TEXT_KIND, no),
            Operation::IsVector => {
                |this, word, no| this.require_record(word, RecordKind::Vector, no)
            }
            Operation::IsCharacter => Self::require_character,
            Operation::IsNumber if self.known.of(item).is_fixnum => {
                return Some(Item::Constant(Value::TRUE));
            }
            Operation::IsNumber => |this, word, no| {
                let yes = this.out.block();
                for tag in [0, FLOAT] {
                    let is_other = this.out.lacks_tag(word, tag);
                    this.out.require(is_other, yes);
                }
                let is_other = this.out.lacks_tag(word, OBJECT);
                this.out.divert(is_other, no);
                let kind = this.out.load(word, -OBJECT);
                let is_number =
                    this.out.compare(IntCC::UnsignedLessThanOrEqual, kind, LAST_NUMBER_KIND);
                this.out.branch(is_number, yes, no);
                this.out.enter(yes);
            },
            _ => return None,
        };
        let word = self.word(item);
        Some(self.decide(|this, no| test(this, word, no)))
    }

    fn require_character(&mut self, word: Word, otherwise: Block) {
        let low = self.out.mask(word, 0xff);
        let fits = self.out.equals(low, CHARACTER);
        self.out.require(fits, otherwise);
    }

    fn use_characters(
        &mut self,
        operation: Operation,
        arguments: &[Item<'h>],
        call: Application<'h>,
    ) -> Option<Item<'h>> {
        let condition = match (operation, arguments.len()) {
            (Operation::CharacterToCode, 1) => None,
            (Operation::IsSameCharacter, 2) => Some(IntCC::Equal),
            (Operation::IsEarlierCharacter, 2) => Some(IntCC::UnsignedLessThan),
            _ => return None,
        };
        let (words, refusal) = (self.words(arguments), self.refusal(call));
        words.iter().for_each(|word| self.require_character(*word, refusal));
        let Some(condition) = condition else {
            let code = self.out.ins().sshr_imm_s(words[0], 8);
            let code = self.out.ins().ishl_imm_s(code, FIXNUM_SHIFT);
            return Some(self.item(code, Facts::FIXNUM));
        };
        Some(Item::Truth(self.out.ins().icmp(condition, words[0], words[1])))
    }

    /// The slots of `record`, and its type. It goes to `otherwise` if that is no instance of any.
    fn open_instance(&mut self, record: Word, otherwise: Block) -> (Word, Word) {
        self.require_record(record, RecordKind::Instance, otherwise);
        let slots = self.out.load(record, RECORD_START - OBJECT);
        (slots, self.out.load(slots, 0))
    }

    fn is_instance(
        &mut self,
        object: Item<'h>,
        its_type: Item<'h>,
        call: Application<'h>,
    ) -> Option<Item<'h>> {
        if self.known.of(object).record_type == Some(its_type) {
            return Some(Item::Constant(Value::TRUE));
        }
        let (object, wanted) = (self.word(object), self.word(its_type));
        self.with_rare_case(call, |this, rare| {
            this.decide(|this, no| {
                let (yes, (_, found)) = (this.out.block(), this.open_instance(object, no));
                let difference = this.out.ins().bxor(found, wanted);
                this.out.require(difference, yes);
                this.require_record(found, RecordKind::Type, rare);
                let count = this.out.load(found, RECORD_COUNT - OBJECT);
                let has_parent =
                    this.out.compare(IntCC::UnsignedGreaterThan, count, SLOTS_WITHOUT_PARENT);
                this.out.branch(has_parent, rare, no);
                this.out.enter(yes);
            })
        })
    }

    /// Reads a field, or gives it a `new` value.
    fn use_field(
        &mut self,
        record: Item<'h>,
        its_type: Item<'h>,
        index: i64,
        new: Option<Item<'h>>,
        call: Application<'h>,
    ) -> Option<Item<'h>> {
        let (word, is_known) =
            (self.word(record), self.known.of(record).record_type == Some(its_type));
        self.with_rare_case(call, |this, rare| {
            if !is_known {
                let ((_, found), wanted) = (this.open_instance(word, rare), this.word(its_type));
                let difference = this.out.ins().bxor(found, wanted);
                this.out.divert(difference, rare);
                this.known.learn(record, |facts| facts.record_type = Some(its_type));
            }
            let count = this.out.load(word, RECORD_COUNT - OBJECT);
            let has_it = this.out.compare(IntCC::UnsignedGreaterThan, count, 1 + index);
            this.out.require(has_it, rare);
            let slots = this.out.load(word, RECORD_START - OBJECT);
            this.use_slot(slots, (1 + index) * WORD, new)
        })
    }

    fn use_slot(&mut self, holder: Word, offset: i64, new: Option<Item<'h>>) -> Item<'h> {
        let Some(new) = new else {
            let word = self.out.load(holder, offset);
            return self.item(word, Facts::default());
        };
        self.store(new, holder, offset);
        Item::Constant(Value::UNSPECIFIED)
    }

    /// Gives a vector's length, or with an index its element, or with a value too stores that.
    fn use_vector(
        &mut self,
        vector: Item<'h>,
        rest: &[Item<'h>],
        call: Application<'h>,
    ) -> Item<'h> {
        let (vector, refusal) = (self.word(vector), self.refusal(call));
        self.require_record(vector, RecordKind::Vector, refusal);
        let count = self.out.load(vector, RECORD_COUNT - OBJECT);
        let length = self.out.ins().ishl_imm_s(count, FIXNUM_SHIFT);
        let Some(&index) = rest.first() else { return self.item(length, Facts::FIXNUM) };
        self.require_fixnums(&[index], refusal);
        // A fixnum is its own offset, as a slot has eight bytes.
        let index = self.word(index);
        let is_inside = self.out.ins().icmp(IntCC::UnsignedLessThan, index, length);
        self.out.require(is_inside, refusal);
        let slots = self.out.load(vector, RECORD_START - OBJECT);
        let slot = self.out.ins().iadd(slots, index);
        self.use_slot(slot, 0, rest.get(1).copied())
    }

    /// `force` of a promise that has its value, or whose thunk waits for its first use.
    fn force_promise(&mut self, promise: Item<'h>, call: Application<'h>) -> Option<Item<'h>> {
        let (mut end, word) = (self.label(), self.word(promise));
        let [other, unforced] = [(); _].map(|()| self.out.block());
        self.require_record(word, RecordKind::Promise, other);
        let is_kept = self.is_at_stage(word, Stage::Kept);
        self.out.require(is_kept, unforced);
        let contents = self.use_slot(word, RECORD_HEAD + WORD - OBJECT, None);
        self.bring(Some(contents), &mut end);
        let known = self.known.clone();
        self.out.enter(unforced);
        if self.speculation.is_some() {
            self.out.jump(other);
        } else {
            self.run_promise(promise, call, other, &mut end);
        }
        self.out.enter(other);
        self.known = known;
        let result = self.hand_over(call.start, call.site);
        self.bring(result, &mut end);
        self.join(end)
    }

    fn is_at_stage(&mut self, promise: Word, stage: Stage) -> Word {
        let found = self.out.load(promise, RECORD_HEAD - OBJECT);
        self.out.equals(found, bits_of(stage_value(stage)))
    }

    /// Forces a promise's thunk under the frame that the primitive would wait with.
    fn run_promise(
        &mut self,
        promise: Item<'h>,
        call: Application<'h>,
        other: Block,
        end: &mut Label<'h>,
    ) {
        let word = self.word(promise);
        let is_delayed = self.is_at_stage(word, Stage::Delayed);
        self.out.require(is_delayed, other);
        let thunk = self.out.load(word, RECORD_HEAD + WORD - OBJECT);
        let is_actual = self.out.lacks_tag(thunk, THUNK);
        self.out.divert(is_actual, other);
        let head = self.out.load(thunk, -THUNK);
        let has_started = self.out.mask(head, STATE_MASK);
        self.out.divert(has_started, other);
        let (values, base) = (self.values.clone(), self.base);
        self.begin_activation_from(call.start);
        // After the promise, its state says that the thunk gives no other promise.
        self.push(Item::Constant(Value::FALSE));
        let (value, changed) = self.waiting(Task::Step(call.site), |this| {
            let wait = this.wait();
            this.force_for_frame(thunk);
            let value = this.resume(wait);
            (value, this.exit_with(value, Reason::Uncommon))
        });
        let word = self.word(promise);
        let is_delayed = self.is_at_stage(word, Stage::Delayed);
        self.out.require(is_delayed, changed);
        self.store(Item::Constant(stage_value(Stage::Kept)), word, RECORD_HEAD - OBJECT);
        self.store(value, word, RECORD_HEAD + WORD - OBJECT);
        self.bring(Some(value), end);
        (self.values, self.base) = (values, base);
    }
}
