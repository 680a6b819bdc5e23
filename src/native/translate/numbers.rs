//! Arithmetic on fixnums, and on the floats that need no object.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I8, I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData};

use super::knowledge::Facts;
use super::operations::Application;
use super::{Item, Translator};
use crate::heap::layout::*;
use crate::heap::{Operation, Value};
use crate::native::emitter::Word;

fn conditions(operation: Operation) -> Option<(IntCC, FloatCC)> {
    Some(match operation {
        Operation::Equal => (IntCC::Equal, FloatCC::Equal),
        Operation::Less => (IntCC::SignedLessThan, FloatCC::LessThan),
        Operation::Greater => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
        Operation::LessOrEqual => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
        Operation::GreaterOrEqual => (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
        _ => return None,
    })
}

fn works_on_floats(operation: Operation) -> bool {
    (Operation::Add..=Operation::Divide).contains(&operation) || conditions(operation).is_some()
}

impl<'h> Translator<'_, '_, 'h> {
    /// Gives `None`, having written nothing, if this is no arithmetic that is written out.
    pub(super) fn calculate(
        &mut self,
        operation: Operation,
        arguments: &[Item<'h>],
        call: Application<'h>,
    ) -> Option<Option<Item<'h>>> {
        let [zero, one] = [0, 1].map(|it| Item::Constant(Value::from(it)));
        let (operation, operands) = match (operation, arguments) {
            (Operation::Increment, &[only]) => (Operation::Add, vec![only, one]),
            (Operation::Decrement, &[only]) => (Operation::Subtract, vec![only, one]),
            (Operation::Square, &[only]) => (Operation::Multiply, vec![only, only]),
            (Operation::IsZero, &[only]) => (Operation::Equal, vec![only, zero]),
            (Operation::IsPositive, &[only]) => (Operation::Greater, vec![only, zero]),
            (Operation::IsNegative, &[only]) => (Operation::Less, vec![only, zero]),
            (
                Operation::Subtract | Operation::Abs | Operation::IsEven | Operation::IsOdd,
                &[only],
            ) => {
                return Some(
                    self.with_rare_case(call, |this, rare| this.on_fixnum(operation, only, rare)),
                );
            }
            (_, [_, _, ..]) if operation.folds() => (operation, arguments.to_vec()),
            (_, [_, _, _, ..]) if conditions(operation).is_some() => {
                return Some(self.with_rare_case(call, |this, rare| {
                    this.are_in_order(operation, arguments, rare)
                }));
            }
            (_, [_, _]) if operation.is_arithmetic() => (operation, arguments.to_vec()),
            _ => return None,
        };
        Some(self.with_rare_case(call, |this, rare| {
            let combine = |left, right: &Item<'h>| this.on_numbers(operation, [left, *right], rare);
            operands[1..].iter().fold(operands[0], combine)
        }))
    }

    fn on_numbers(&mut self, operation: Operation, items: [Item<'h>; 2], rare: Block) -> Item<'h> {
        if self.runtime.native.experience.floats && works_on_floats(operation) {
            return self.on_fixnums_or_floats(operation, items, rare);
        }
        self.require_fixnums(&items, rare);
        self.on_fixnums(operation, items, rare)
    }

    pub(super) fn require_fixnums(&mut self, items: &[Item<'h>], otherwise: Block) {
        let unknown: Vec<_> =
            items.iter().copied().filter(|it| !self.known.of(*it).is_fixnum).collect();
        let words = self.words(&unknown);
        let Some(all) = words.into_iter().reduce(|all, word| self.out.ins().bor(all, word)) else {
            return;
        };
        let is_other = self.out.lacks_tag(all, 0);
        self.out.divert(is_other, otherwise);
        unknown.into_iter().for_each(|item| self.known.learn(item, |facts| facts.is_fixnum = true));
    }

    /// A comparison such as `(<= 0 x 9)`.
    fn are_in_order(&mut self, operation: Operation, items: &[Item<'h>], rare: Block) -> Item<'h> {
        let mut all = self.out.ins().iconst(I8, 1);
        for neighbours in items.array_windows() {
            let truth = match self.on_numbers(operation, *neighbours, rare) {
                Item::Truth(truth) => truth,
                boolean => {
                    let word = self.word(boolean);
                    self.out.equals(word, bits_of(Value::TRUE))
                }
            };
            all = self.out.ins().band(all, truth);
        }
        Item::Truth(all)
    }

    fn on_fixnum(&mut self, operation: Operation, item: Item<'h>, rare: Block) -> Item<'h> {
        self.require_fixnums(&[item], rare);
        let (word, zero) = (self.word(item), self.out.number(0));
        if matches!(operation, Operation::IsEven | Operation::IsOdd) {
            let lowest = self.out.mask(word, 1 << FIXNUM_SHIFT);
            let condition =
                if operation == Operation::IsEven { IntCC::Equal } else { IntCC::NotEqual };
            return Item::Truth(self.out.compare(condition, lowest, 0));
        }
        let (mut result, overflows) = self.out.ins().ssub_overflow(zero, word);
        self.out.divert(overflows, rare);
        if operation == Operation::Abs {
            result = self.out.ins().smax(result, word);
        }
        self.item(result, Facts::FIXNUM)
    }

    fn on_fixnums(&mut self, operation: Operation, items: [Item<'h>; 2], rare: Block) -> Item<'h> {
        let [a, b] = items.map(|item| self.word(item));
        if let Some((condition, _)) = conditions(operation) {
            return Item::Truth(self.out.ins().icmp(condition, a, b));
        }
        let (result, overflows) = match operation {
            Operation::Add => self.out.ins().sadd_overflow(a, b),
            Operation::Subtract => self.out.ins().ssub_overflow(a, b),
            Operation::Multiply => {
                let b = self.out.ins().sshr_imm_s(b, FIXNUM_SHIFT);
                self.out.ins().smul_overflow(a, b)
            }
            _ => {
                let result = match operation {
                    Operation::Least => self.out.ins().smin(a, b),
                    Operation::Greatest => self.out.ins().smax(a, b),
                    _ => self.divide(operation, a, items[1], rare),
                };
                return self.item(result, Facts::FIXNUM);
            }
        };
        self.out.divert(overflows, rare);
        self.item(result, Facts::FIXNUM)
    }

    fn divide(&mut self, operation: Operation, a: Word, divisor: Item<'h>, rare: Block) -> Word {
        let b = self.word(divisor);
        if !matches!(divisor, Item::Constant(value) if value.as_fixnum().is_some_and(|it| it > 0)) {
            let is_positive = self.out.compare(IntCC::SignedGreaterThan, b, 0);
            self.out.require(is_positive, rare);
        }
        if operation != Operation::Quotient {
            let remainder = self.out.ins().srem(a, b);
            match operation {
                Operation::Remainder => return remainder,
                Operation::Modulo => {
                    let sign = self.out.ins().sshr_imm_s(remainder, 63);
                    let correction = self.out.ins().band(sign, b);
                    return self.out.ins().iadd(remainder, correction);
                }
                _ => self.out.divert(remainder, rare),
            }
        }
        let quotient = self.out.ins().sdiv(a, b);
        self.out.ins().ishl_imm_s(quotient, FIXNUM_SHIFT)
    }

    fn on_fixnums_or_floats(
        &mut self,
        operation: Operation,
        items: [Item<'h>; 2],
        rare: Block,
    ) -> Item<'h> {
        if items.iter().all(|item| self.known.of(*item).is_fixnum) {
            return self.on_fixnums(operation, items, rare);
        }
        if items.iter().any(|item| matches!(item, Item::Constant(it) if it.as_float().is_some())) {
            return self.on_floats(operation, items, rare);
        }
        let (mut end, floats, known) = (self.label(), self.out.block(), self.known.clone());
        self.require_fixnums(&items, floats);
        let result = self.on_fixnums(operation, items, rare);
        self.bring(Some(result), &mut end);
        self.out.enter(floats);
        self.known = known;
        let result = self.on_floats(operation, items, rare);
        self.bring(Some(result), &mut end);
        self.join(end).unwrap_or(result)
    }

    /// At least one of the two is no fixnum.
    fn on_floats(&mut self, operation: Operation, items: [Item<'h>; 2], rare: Block) -> Item<'h> {
        let comparison = conditions(operation);
        let [a, b] = items.map(|item| self.float_of(item, comparison.is_some(), rare));
        let result = match (operation, comparison) {
            (_, Some((_, condition))) => return Item::Truth(self.out.ins().fcmp(condition, a, b)),
            (Operation::Add, _) => self.out.ins().fadd(a, b),
            (Operation::Subtract, _) => self.out.ins().fsub(a, b),
            (Operation::Multiply, _) => self.out.ins().fmul(a, b),
            _ => self.out.ins().fdiv(a, b),
        };
        let is_nan = self.out.ins().fcmp(FloatCC::Unordered, result, result);
        self.out.divert(is_nan, rare);
        let bits = self.out.ins().bitcast(I64, MemFlagsData::new(), result);
        let bits = self.out.add(bits, FLOAT_BIAS);
        let word = self.out.ins().rotl_imm_s(bits, FLOAT_ROTATION);
        let needs_object = self.out.lacks_tag(word, FLOAT);
        self.out.divert(needs_object, rare);
        self.item(word, Facts::ACTUAL)
    }

    /// A float, or an integer that a float holds exactly. An exact zero has rules of its own, but
    /// not in a comparison.
    fn float_of(&mut self, item: Item<'h>, allows_zero: bool, rare: Block) -> Word {
        if let Item::Constant(value) = item
            && let Some(float) = value.as_float()
        {
            return self.out.ins().f64const(float);
        }
        let (word, [integer, done]) = (self.word(item), [(); _].map(|()| self.out.block()));
        let result = self.out.builder.append_block_param(done, F64);
        let is_other = self.out.lacks_tag(word, FLOAT);
        self.out.divert(is_other, integer);
        let bits = self.out.ins().rotr_imm_s(word, FLOAT_ROTATION);
        let bits = self.out.add(bits, FLOAT_BIAS.wrapping_neg());
        let float = self.out.ins().bitcast(F64, MemFlagsData::new(), bits);
        self.out.jump_with(done, &[float]);

        self.out.enter(integer);
        let is_other = self.out.lacks_tag(word, 0);
        self.out.divert(is_other, rare);
        if !allows_zero {
            self.out.require(word, rare);
        }
        let number = self.out.ins().sshr_imm_s(word, FIXNUM_SHIFT);
        let low = self.out.ins().ireduce(I32, number);
        let widened = self.out.ins().sextend(I64, low);
        let difference = self.out.ins().bxor(number, widened);
        self.out.divert(difference, rare);
        let float = self.out.ins().fcvt_from_sint(F64, number);
        self.out.jump_with(done, &[float]);
        self.out.enter(done);
        result
    }
}
