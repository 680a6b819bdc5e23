//! Turns a body into instructions, by going through it as the interpreter would.
//!
//! The translator has the interpreter's two stacks, but with [`Item`]s in place of values. So at any
//! point it can say which frames the interpreter would have there. A method that gives `None` has
//! written code that does not go on.

mod calls;
mod forms;
mod knowledge;
mod numbers;
mod objects;
mod operations;
mod points;
mod thunks;

use cranelift_codegen::ir::Block;
use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_frontend::{Switch, Variable};
use rustc_hash::FxHashMap;

use super::Body;
use super::emitter::{Emitter, IN_REGISTERS, Word, field};
use super::stubs::Stubs;
use crate::eval::Machine;
use crate::heap::layout::*;
use crate::heap::{
    Frame, Heap, Lambda, MOST_UNCHECKED_BYTES, Passing, Point, Ref, Signature, Task, Value,
};
use crate::options::Strategy;
use crate::runtime::Runtime;
use knowledge::{Facts, Knowledge};
use points::Exit;

/// Added to the number of the point that waits for a trial, when that has been given up.
pub const GIVEN_UP: u32 = 1;

/// How many expressions one body's code may cover. The interpreter does the rest.
const MOST_EXPRESSIONS: u32 = 1500;
/// The code looks at the room in the nursery only where it is entered. A trial that is given up lets
/// three bodies go by on one look.
const MOST_WORDS: usize = MOST_UNCHECKED_BYTES / 3 / WORD as usize;

/// What stands for a value while code is being written.
#[derive(Clone, Copy, PartialEq)]
enum Item<'h> {
    Variable(Variable),
    Constant(Value<'h>),
    /// The outcome of a comparison that has just been made.
    Truth(Word),
}

/// An operand that is being computed in place of its thunk.
#[derive(Clone, Copy)]
struct Speculation {
    /// Where the thunk is made after all, and whether anything leads there.
    failure: Block,
    can_fail: bool,
    expressions_left: u32,
}

pub struct Translation<'h> {
    /// All that the code refers to.
    pub kept: Vec<Value<'h>>,
    pub resumable: Vec<Ref<'h, Point<'h>>>,
}

struct Translator<'a, 'f, 'h> {
    out: Emitter<'f>,
    heap: Heap<'h>,
    runtime: &'a Runtime,
    body: Body<'h>,
    stubs: Stubs,
    serial: u32,
    has_regions: bool,
    /// Whether a thunk gives the same value at every use, so that a variable can be given that.
    is_memoizing: bool,

    values: Vec<Item<'h>>,
    frames: Vec<Frame<'h>>,
    base: usize,
    known: Knowledge<'h>,
    speculation: Option<Speculation>,
    /// The procedures whose bodies are being written in place of their calls.
    inlined: Vec<Ref<'h, Lambda<'h>>>,

    /// Where the body starts again, returns its parameter, forces it, and stops.
    start: Block,
    returning: Option<Block>,
    forcing: Option<Block>,
    leaving: Option<Block>,
    /// Where the code goes on for each number of a point, and whether it must first look for room.
    resumptions: Vec<(Block, bool)>,
    exits: Vec<Exit<'h>>,
    /// Blocks that are to hold nothing but a jump.
    gates: Vec<(Block, Block)>,
    /// The tests that have been made of whether an item is a pair.
    pair_tests: Vec<(Word, Item<'h>)>,
    literals: FxHashMap<Value<'h>, Literal<'h>>,
    made: Translation<'h>,
    expressions_left: u32,
    words: usize,
    is_too_large: bool,
}

/// The machine's current activation is one for `body`, and shows what it is likely to be given.
pub fn body<'f, 'h>(
    mut out: Emitter<'f>,
    machine: &Machine<'_, 'h>,
    body: Body<'h>,
    stubs: Stubs,
    serial: u32,
) -> Option<(Emitter<'f>, Translation<'h>)> {
    let (captures, arguments) = match body {
        Body::Procedure(it) => {
            (it.captures.len(), 1 + it.required.len() + usize::from(it.rest.is_some()))
        }
        Body::Thunk(operand) => (operand.captures.len(), 1),
    };
    if captures > MOST_SLOTS || arguments > Signature::MOST_OPERANDS {
        return None;
    }
    let runtime = &*machine.runtime;
    let mut translator = Translator {
        start: out.block(),
        out,
        heap: machine.heap,
        runtime,
        body,
        stubs,
        serial,
        has_regions: runtime.gains_by_regions(),
        is_memoizing: runtime.options.strategy != Strategy::ByName
            && !runtime.has_lazy_parameters
            && !runtime.uses_continuations,
        values: Vec::new(),
        frames: Vec::new(),
        base: 0,
        known: Knowledge::default(),
        speculation: None,
        inlined: Vec::new(),
        returning: None,
        forcing: None,
        leaving: None,
        resumptions: Vec::new(),
        exits: Vec::new(),
        gates: Vec::new(),
        pair_tests: Vec::new(),
        literals: FxHashMap::default(),
        made: Translation { kept: vec![body.value()], resumable: Vec::new() },
        expressions_left: MOST_EXPRESSIONS,
        words: 0,
        is_too_large: false,
    };
    translator.write(arguments, machine.activation());
    (!translator.is_too_large).then_some((translator.out, translator.made))
}

impl<'h> Translator<'_, '_, 'h> {
    /// `count` is the number of arguments, with the closure or the thunk.
    fn write(&mut self, count: usize, sample: &[Value<'h>]) {
        let [dispatch, checks, activation] = [(); _].map(|()| self.out.block());
        let given = self.out.arguments.clone();
        let is_call = self.out.lacks_tag(given[0], 0);
        self.out.require(is_call, dispatch);
        let in_registers = count.min(IN_REGISTERS);
        let arguments = self.out.parameters(self.start, in_registers);
        self.out.jump_with(self.start, &given[..in_registers]);
        self.out.enter(self.start);
        self.out.jump(checks);

        self.out.enter(activation);
        self.extend_environment(&arguments, count, sample);
        let result = self.eval(self.body.code());
        self.finish(result);

        // Only now is it known what the body needs.
        self.out.enter(checks);
        self.check_limits(&arguments, activation);
        self.out.enter(dispatch);
        self.dispatch(given[0], given[1]);
        self.write_shared_blocks();
    }

    fn extend_environment(&mut self, arguments: &[Word], count: usize, sample: &[Value<'h>]) {
        let (captures, tag) = match self.body {
            Body::Thunk(operand) => (operand.captures.len(), THUNK),
            Body::Procedure(lambda) => {
                for (at, likely) in sample[..count].iter().enumerate() {
                    let word = arguments.get(at).copied();
                    let word =
                        word.unwrap_or_else(|| self.out.read(field::ARGUMENTS + at as i64 * WORD));
                    let is_strict = (1..=lambda.required.len()).contains(&at)
                        && lambda.passing(at - 1) == Passing::Strict;
                    let facts = match at {
                        0 => Facts::of_closure(lambda),
                        _ => Facts {
                            is_actual: is_strict || at > lambda.required.len(),
                            ..Facts::default()
                        },
                    };
                    let item = self.item(word, Facts { likely: Some(*likely), ..facts });
                    self.values.push(item);
                }
                (lambda.captures.len(), CLOSURE)
            }
        };
        for at in 1..=captures as i64 {
            let word = self.out.load(arguments[0], at * WORD - tag);
            let item = self
                .item(word, Facts { likely: Some(sample[self.values.len()]), ..Facts::default() });
            self.values.push(item);
        }
    }

    /// Counts a step, and makes sure of room for the body's objects and frames.
    fn check_limits(&mut self, arguments: &[Word], then: Block) {
        let stop = self.out.cold_block();
        let fuel = self.out.read(field::FUEL);
        let fuel = self.out.add(fuel, -1);
        self.out.write(field::FUEL, fuel);
        let is_spent = self.out.compare(IntCC::SignedLessThan, fuel, 0);
        self.out.divert(is_spent, stop);
        self.check_room(stop);
        let (frame, last) = (self.out.get(self.out.frame), self.out.read(field::LAST_FRAME));
        let is_full = self.out.ins().icmp(IntCC::UnsignedGreaterThan, frame, last);
        self.out.branch(is_full, stop, then);
        self.out.enter(stop);
        self.out.go_to_stub(self.stubs.leave, arguments);
    }

    fn check_room(&mut self, stop: Block) {
        if self.words > 0 {
            let (top, limit) = (self.out.get(self.out.top), self.out.read(field::LIMIT));
            let is_full = self.out.ins().icmp(IntCC::UnsignedGreaterThan, top, limit);
            self.out.divert(is_full, stop);
        }
    }

    /// Goes on from the point with this number, which is a fixnum.
    fn dispatch(&mut self, number: Word, value: Word) {
        let (stop, mut switch) = (self.out.cold_block(), Switch::new());
        let resumptions = std::mem::take(&mut self.resumptions);
        let checks: Vec<_> = resumptions.iter().map(|_| self.out.block()).collect();
        match checks.split_last() {
            None => self.out.jump(stop),
            Some((last, others)) if others.len() < 5 => {
                for (block, at) in others.iter().zip(0..) {
                    let is_that = self.out.equals(number, at << FIXNUM_SHIFT);
                    self.out.divert(is_that, *block);
                }
                self.out.jump(*last);
            }
            Some((last, others)) => {
                others.iter().zip(0..).for_each(|(block, at)| switch.set_entry(at, *block));
                let index = self.out.ins().sshr_imm_s(number, FIXNUM_SHIFT);
                switch.emit(&mut self.out.builder, index, *last);
            }
        }
        for (check, (block, needs_room)) in checks.into_iter().zip(resumptions) {
            self.out.enter(check);
            if needs_room {
                self.check_room(stop);
            }
            self.out.jump_with(block, &[value]);
        }
        self.out.enter(stop);
        self.out.go_to_stub(self.stubs.leave, &[number, value]);
    }

    fn item(&mut self, word: Word, facts: Facts<'h>) -> Item<'h> {
        let variable = self.out.variable(word);
        self.known.set(variable, facts);
        Item::Variable(variable)
    }

    fn word(&mut self, item: Item<'h>) -> Word {
        match item {
            Item::Variable(variable) => self.out.get(variable),
            Item::Truth(truth) => {
                let [yes, no] = [Value::TRUE, Value::FALSE].map(|it| self.out.constant(it));
                self.out.ins().select(truth, yes, no)
            }
            Item::Constant(value) => match *self.literals.entry(value).or_insert_with(|| {
                let literal = Literal::of(self.heap, value);
                self.made.kept.push(if let Literal::InCell(cell) = literal { cell } else { value });
                literal
            }) {
                Literal::Bits(bits) => self.out.number(bits),
                Literal::InCell(cell) => {
                    let cell = self.out.constant(cell);
                    self.out.load(cell, CELL_VALUE)
                }
            },
        }
    }

    fn words(&mut self, items: &[Item<'h>]) -> Vec<Word> {
        items.iter().map(|item| self.word(*item)).collect()
    }

    /// The address of a piece of code, which is then kept alive.
    fn address<T>(&mut self, code: Ref<'h, T>) -> Word {
        self.made.kept.push(code.into());
        self.out.number(address_of(code))
    }

    /// The same value, in a form that can be kept while the code waits.
    fn lasting(&mut self, item: Item<'h>) -> Item<'h> {
        let Item::Truth(_) = item else { return item };
        let word = self.word(item);
        self.item(word, Facts::ACTUAL)
    }

    fn push(&mut self, item: Item<'h>) {
        let item = self.lasting(item);
        self.values.push(item);
    }

    fn local(&self, slot: u32) -> Item<'h> {
        self.values[self.base + slot as usize]
    }

    fn push_frame(&mut self, task: Task<'h>) {
        self.frames.push(Frame { task, base: self.base as u32, top: self.values.len() as u32 });
    }

    fn pop_frame(&mut self) {
        let Frame { base, top, .. } =
            self.frames.pop().expect("each frame is dropped by whoever pushed it");
        self.values.truncate(top as usize);
        self.base = base as usize;
    }

    /// Writes `work` while the current activation waits with `task`.
    fn waiting<T>(&mut self, task: Task<'h>, work: impl FnOnce(&mut Self) -> T) -> T {
        self.push_frame(task);
        let result = work(self);
        self.pop_frame();
        result
    }

    /// Starts an activation with the values from `start` on, in place of what no frame waits with.
    fn begin_activation_from(&mut self, start: usize) {
        self.base = self.frames.last().map_or(0, |frame| frame.top as usize);
        self.values.drain(self.base..start);
    }
}
