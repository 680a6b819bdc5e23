//! Writes instructions, in the terms of leval's values, heap and frames.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    self, AbiParam, Block, BlockArg, Function, InstBuilder, MemFlagsData, SigRef,
};
use cranelift_codegen::isa::{CallConv, TargetFrontendConfig};
use cranelift_frontend::{FuncInstBuilder, FunctionBuilder, FunctionBuilderContext, Variable};

use super::entry::{self, Context};
use crate::heap::layout::*;
use crate::heap::{Loan, Value};

/// A machine word that the code computes.
pub type Word = ir::Value;

/// How many of its [`Arguments`](entry::Arguments) a body gets in registers, after the top of the
/// nursery and the top frame. The others are in the context.
pub const IN_REGISTERS: usize = 4;

macro_rules! fields {
    ($($name:ident = $type:ty: $field:ident),* $(,)?) => {
        /// The offsets of what the context holds.
        pub mod field {
            use super::*;
            $(pub const $name: i64 = offset_of!($type, $field) as i64;)*
        }
    };
}

fields! {
    TOP = Loan: top,
    LIMIT = Loan: limit,
    NEWBORN_START = Loan: newborn_start,
    NEWBORN_BYTES = Loan: newborn_bytes,
    AGED_START = Loan: aged_start,
    AGED_BYTES = Loan: aged_bytes,
    VALUES = Loan: values,
    FRAME = Loan: frame,
    LAST_FRAME = Loan: last_frame,
    LIFESPAN = Loan: lifespan,
    HEAD_MASK = Loan: head_mask,
    IS_DEEP = Loan: is_deep,
    CEILING = Loan: ceiling,
    ORIGIN = Context: origin,
    FUEL = Context: fuel,
    TRIAL = Context: trial,
    TRIAL_OUTSIDE_REGION = Context: trial_outside_region,
    FUEL_BEFORE_TRIAL = Context: fuel_before_trial,
    USEFUL_STEPS = Context: useful_steps,
    ARGUMENTS = Context: arguments,
}

const _: () = assert!(offset_of!(Context, loan) == 0);

#[derive(Clone, Copy, PartialEq)]
pub enum Convention {
    /// That of the one function that Rust calls.
    Gate,
    Body,
}

pub struct Emitter<'a> {
    pub builder: FunctionBuilder<'a>,
    config: TargetFrontendConfig,
    /// The top of the nursery, and the top frame.
    pub top: Variable,
    pub frame: Variable,
    /// What the function was given, after those two.
    pub arguments: Vec<Word>,
}

fn signature(convention: CallConv, count: usize) -> ir::Signature {
    ir::Signature {
        params: vec![AbiParam::new(I64); count],
        returns: Vec::new(),
        call_conv: convention,
    }
}

impl<'a> Emitter<'a> {
    pub fn new(
        function: &'a mut Function,
        scratch: &'a mut FunctionBuilderContext,
        convention: Convention,
        config: TargetFrontendConfig,
    ) -> Self {
        function.signature = match convention {
            Convention::Gate => signature(config.default_call_conv, 2),
            Convention::Body => signature(CallConv::Tail, 2 + IN_REGISTERS),
        };
        let mut builder = FunctionBuilder::new(function, scratch);
        let first = builder.create_block();
        builder.append_block_params_for_function_params(first);
        builder.switch_to_block(first);
        let mut arguments = builder.block_params(first).to_vec();
        let [top, frame] = [(); 2].map(|()| builder.declare_var(I64));
        if convention == Convention::Body {
            builder.def_var(top, arguments.remove(0));
            builder.def_var(frame, arguments.remove(0));
        }
        Self { builder, config, top, frame, arguments }
    }

    pub fn finish(mut self) {
        self.builder.seal_all_blocks();
        self.builder.finalize(self.config);
    }

    pub fn ins(&mut self) -> FuncInstBuilder<'_, 'a> {
        self.builder.ins()
    }

    pub fn variable(&mut self, word: Word) -> Variable {
        let variable = self.builder.declare_var(I64);
        self.set(variable, word);
        variable
    }

    pub fn get(&mut self, variable: Variable) -> Word {
        self.builder.use_var(variable)
    }

    pub fn set(&mut self, variable: Variable, word: Word) {
        self.builder.def_var(variable, word);
    }

    pub fn number(&mut self, number: i64) -> Word {
        self.ins().iconst(I64, number)
    }

    /// For a value that never moves.
    pub fn constant(&mut self, value: Value<'_>) -> Word {
        self.number(bits_of(value))
    }

    pub fn add(&mut self, word: Word, number: i64) -> Word {
        self.ins().iadd_imm_s(word, number)
    }

    pub fn mask(&mut self, word: Word, mask: i64) -> Word {
        self.ins().band_imm_s(word, mask)
    }

    pub fn compare(&mut self, condition: IntCC, word: Word, number: i64) -> Word {
        self.ins().icmp_imm_s(condition, word, number)
    }

    pub fn equals(&mut self, word: Word, number: i64) -> Word {
        self.compare(IntCC::Equal, word, number)
    }

    pub fn load(&mut self, address: Word, offset: i64) -> Word {
        self.ins().load(I64, MemFlagsData::trusted(), address, offset as i32)
    }

    /// Reads so many bytes as an unsigned number.
    pub fn load_part(&mut self, bytes: u8, address: Word, offset: i64) -> Word {
        let (flags, offset) = (MemFlagsData::trusted(), offset as i32);
        match bytes {
            1 => self.ins().uload8(I64, flags, address, offset),
            2 => self.ins().uload16(I64, flags, address, offset),
            _ => self.ins().uload32(flags, address, offset),
        }
    }

    pub fn store(&mut self, word: Word, address: Word, offset: i64) {
        self.ins().store(MemFlagsData::trusted(), word, address, offset as i32);
    }

    pub fn store_part(&mut self, bytes: u8, word: Word, address: Word, offset: i64) {
        let (flags, offset) = (MemFlagsData::trusted(), offset as i32);
        match bytes {
            1 => self.ins().istore8(flags, word, address, offset),
            _ => self.ins().istore32(flags, word, address, offset),
        };
    }

    pub fn read(&mut self, field: i64) -> Word {
        let context = self.ins().get_pinned_reg(I64);
        self.load(context, field)
    }

    pub fn write(&mut self, field: i64, word: Word) {
        let context = self.ins().get_pinned_reg(I64);
        self.store(word, context, field);
    }

    pub fn block(&mut self) -> Block {
        self.builder.create_block()
    }

    pub fn cold_block(&mut self) -> Block {
        let block = self.block();
        self.builder.set_cold_block(block);
        block
    }

    pub fn enter(&mut self, block: Block) {
        self.builder.switch_to_block(block);
    }

    pub fn jump(&mut self, block: Block) {
        self.ins().jump(block, &[]);
    }

    pub fn jump_with(&mut self, block: Block, words: &[Word]) {
        let arguments: Vec<_> = words.iter().map(|word| BlockArg::Value(*word)).collect();
        self.ins().jump(block, &arguments);
    }

    /// Gives `block` so many parameters.
    pub fn parameters(&mut self, block: Block, count: usize) -> Vec<Word> {
        (0..count).map(|_| self.builder.append_block_param(block, I64)).collect()
    }

    pub fn branch(&mut self, condition: Word, yes: Block, no: Block) {
        self.ins().brif(condition, yes, &[], no, &[]);
    }

    /// Goes on only if `condition` holds.
    pub fn require(&mut self, condition: Word, otherwise: Block) {
        let next = self.continuation();
        self.branch(condition, next, otherwise);
        self.builder.seal_block(next);
        self.enter(next);
    }

    /// Goes on only if it does not.
    pub fn divert(&mut self, condition: Word, then: Block) {
        let next = self.continuation();
        self.branch(condition, then, next);
        self.builder.seal_block(next);
        self.enter(next);
    }

    /// A block that is as cold as the present one.
    fn continuation(&mut self) -> Block {
        let is_cold =
            self.builder.current_block().is_some_and(|it| self.builder.func.layout.is_cold(it));
        if is_cold { self.cold_block() } else { self.block() }
    }

    /// Is 0 if `value` has the tag.
    pub fn lacks_tag(&mut self, value: Word, tag: i64) -> Word {
        let untagged = if tag == 0 { value } else { self.add(value, -tag) };
        self.mask(untagged, TAG_MASK)
    }

    /// Whether `address` lies in one of the two blocks of the nursery.
    pub fn lies_in(&mut self, address: Word, [start, bytes]: [i64; 2]) -> Word {
        let start = self.read(start);
        let offset = self.ins().isub(address, start);
        let bytes = self.read(bytes);
        self.ins().icmp(IntCC::UnsignedLessThan, offset, bytes)
    }

    /// Takes room for so many words, which the caller fills in. Gives its address.
    pub fn allocate(&mut self, words: usize) -> Word {
        let address = self.get(self.top);
        let top = self.add(address, words as i64 * WORD);
        self.set(self.top, top);
        address
    }

    /// Moves to the frame so many above the top one, and gives it.
    pub fn move_frame(&mut self, count: i64) -> Word {
        let old = self.get(self.frame);
        let frame = self.add(old, count * FRAME_BYTES);
        self.set(self.frame, frame);
        frame
    }

    /// Pushes a frame whose task starts with the word `task`, and its values.
    pub fn push_frame(&mut self, task: i64, subject: Word, values: &[Word]) {
        let below = self.get(self.frame);
        let base = self.load_part(4, below, FRAME_TOP);
        let (task, frame) = (self.number(task), self.move_frame(1));
        self.store(task, frame, 0);
        self.store(subject, frame, FRAME_SUBJECT);
        self.store_part(4, base, frame, FRAME_BASE);
        if values.is_empty() {
            return self.store_part(4, base, frame, FRAME_TOP);
        }
        let (top, start) = (self.add(base, values.len() as i64), self.place_of_value(base));
        self.store_part(4, top, frame, FRAME_TOP);
        values.iter().zip(0..).for_each(|(value, at)| self.store(*value, start, at * WORD));
    }

    /// Drops the top frame, and gives its first `count` values.
    pub fn pop_frame(&mut self, count: usize) -> Vec<Word> {
        let frame = self.get(self.frame);
        self.move_frame(-1);
        if count == 0 {
            return Vec::new();
        }
        let base = self.load_part(4, frame, FRAME_BASE);
        let start = self.place_of_value(base);
        (0..count as i64).map(|at| self.load(start, at * WORD)).collect()
    }

    fn place_of_value(&mut self, index: Word) -> Word {
        let (offset, values) =
            (self.ins().ishl_imm_s(index, WORD.ilog2() as i64), self.read(field::VALUES));
        self.ins().iadd(values, offset)
    }

    /// Puts in the context the arguments that no register takes, and gives the others.
    pub fn spill<'w>(&mut self, arguments: &'w [Word], in_registers: usize) -> &'w [Word] {
        for (argument, at) in arguments.iter().zip(0..).skip(in_registers) {
            self.write(field::ARGUMENTS + at * WORD, *argument);
        }
        &arguments[..arguments.len().min(in_registers)]
    }

    /// The signature for a body. The registers that it is not given hold nothing that it needs.
    pub fn body_signature(&mut self, arguments: usize) -> SigRef {
        self.builder.import_signature(signature(CallConv::Tail, 2 + arguments))
    }

    pub fn go_to(&mut self, address: Word, arguments: &[Word]) {
        let mut all = vec![self.get(self.top), self.get(self.frame)];
        all.extend(self.spill(arguments, IN_REGISTERS));
        let signature = self.body_signature(all.len() - 2);
        self.ins().return_call_indirect(signature, address, &all);
    }

    pub fn go_to_stub(&mut self, stub: usize, arguments: &[Word]) {
        let address = self.number(stub as i64);
        self.go_to(address, arguments);
    }

    /// Goes to the code whose offset lies at `entry` in `object`.
    pub fn go_to_entry(&mut self, object: Word, entry: i64, arguments: &[Word]) {
        let (offset, origin) = (self.load(object, entry), self.read(field::ORIGIN));
        let address = self.ins().iadd(offset, origin);
        self.go_to(address, arguments);
    }

    /// Gives `value` to the top frame, which is a compiled one.
    pub fn resume_frame(&mut self, value: Word) {
        let frame = self.get(self.frame);
        let number = self.load_part(4, frame, FRAME_NUMBER);
        let (number, point) =
            (self.ins().ishl_imm_s(number, FIXNUM_SHIFT), self.load(frame, FRAME_SUBJECT));
        self.go_to_entry(point, POINT_ENTRY, &[number, value]);
    }

    /// Forces `thunk` for the top frame, if it waits for its first use and needs no special care.
    pub fn start_thunk(&mut self, thunk: Word, has_regions: bool, otherwise: Block) {
        let head = self.load(thunk, -THUNK);
        let is_other = if has_regions {
            let (lifespan, mask) = (self.read(field::LIFESPAN), self.read(field::HEAD_MASK));
            let difference = self.ins().bxor(head, lifespan);
            self.ins().band(difference, mask)
        } else {
            self.mask(head, STATE_MASK)
        };
        self.divert(is_other, otherwise);
        let started = self.add(head, STARTED);
        self.store(started, thunk, -THUNK);
        self.push_frame(UPDATE_TASK, thunk, &[]);
        let operand = if has_regions { self.mask(head, OPERAND_MASK) } else { head };
        self.go_to_entry(operand, OPERAND_ENTRY, &[thunk]);
    }

    /// Gives a young thunk its value.
    pub fn set_forced(&mut self, thunk: Word, value: Word) {
        let forced = self.number(FORCED);
        self.store(forced, thunk, -THUNK);
        self.store(value, thunk, WORD - THUNK);
    }

    fn call_back(&mut self, function: usize, [first, second]: [Word; 2]) -> Word {
        let mut signature = signature(self.config.default_call_conv, 3);
        signature.returns.push(AbiParam::new(I64));
        let (signature, top) = (self.builder.import_signature(signature), self.get(self.top));
        self.write(field::TOP, top);
        let (function, context) = (self.number(function as i64), self.ins().get_pinned_reg(I64));
        let call = self.ins().call_indirect(signature, function, &[context, first, second]);
        let top = self.read(field::TOP);
        self.set(self.top, top);
        self.builder.inst_results(call)[0]
    }

    /// See [`entry::call_primitive`]. Goes to `declined` if that does.
    pub fn call_primitive(&mut self, call: &[Word], site: entry::Site, declined: Block) -> Word {
        self.spill(call, 0);
        let arguments = [call.len() as i64 - 1, site as i64].map(|it| self.number(it));
        let result = self.call_back(entry::call_primitive as *const () as usize, arguments);
        let is_declined = self.equals(result, bits_of(entry::DECLINED));
        self.divert(is_declined, declined);
        result
    }

    /// See [`entry::store`].
    pub fn store_in_old(&mut self, value: Word, slot: Word, was_empty: bool) {
        self.spill(&[value], 0);
        let was_empty = self.number(was_empty.into());
        self.call_back(entry::store as *const () as usize, [slot, was_empty]);
    }
}
