//! The few functions that all compiled code shares.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::types::I64;

use super::emitter::{Convention, Emitter, IN_REGISTERS, Word, field};
use super::library::Assembler;
use crate::heap::layout::*;

/// Their addresses.
#[derive(Clone, Copy)]
pub struct Stubs {
    /// Stops, with the arguments that it was given. It is the code of whatever has none.
    pub leave: usize,
    /// Takes the context and an address, and runs the code there.
    pub gate: usize,
    /// Gives its second argument to the top frame, which need not be a compiled one. If the first is
    /// not 0, that is a thunk to be forced.
    pub deliver: usize,
}

pub fn assemble(assembler: &mut Assembler) -> Option<Stubs> {
    let leave = assembler.assemble(Convention::Body, None, |it| Some(write_leave(it)))?;
    let gate = assembler.assemble(Convention::Gate, None, |it| Some(write_gate(it)))?;
    let deliver =
        assembler.assemble(Convention::Body, None, |it| Some(write_deliver(it, leave)))?;
    Some(Stubs { leave, gate, deliver })
}

fn write_leave(mut out: Emitter<'_>) -> Emitter<'_> {
    let (top, frame, arguments) = (out.get(out.top), out.get(out.frame), out.arguments.clone());
    out.write(field::TOP, top);
    out.write(field::FRAME, frame);
    out.spill(&arguments, 0);
    out.ins().return_(&[]);
    out
}

fn write_gate(mut out: Emitter<'_>) -> Emitter<'_> {
    let (context, address) = (out.arguments[0], out.arguments[1]);
    // The caller expects the register back as it was.
    let callers = out.ins().get_pinned_reg(I64);
    out.ins().set_pinned_reg(context);
    let arguments = (0..IN_REGISTERS as i64).map(|at| field::ARGUMENTS + at * WORD);
    let fields = [field::TOP, field::FRAME].into_iter().chain(arguments);
    let arguments: Vec<_> = fields.map(|field| out.load(context, field)).collect();
    let signature = out.body_signature(IN_REGISTERS);
    out.ins().call_indirect(signature, address, &arguments);
    out.ins().set_pinned_reg(callers);
    out.ins().return_(&[]);
    out
}

fn write_deliver(mut out: Emitter<'_>, leave: usize) -> Emitter<'_> {
    let [give, compiled, library, update, gives_thunk, force, stop] = [(); _].map(|()| out.block());
    let value = out.variable(out.arguments[1]);
    out.branch(out.arguments[0], force, give);

    out.enter(give);
    let frame = out.get(out.frame);
    let task = out.load_part(1, frame, 0);
    for (tag, block) in [(COMPILED_TASK, compiled), (LIBRARY_TASK, library)] {
        let is_that = out.equals(task, tag);
        out.divert(is_that, block);
    }
    let task = out.load_part(2, frame, 0);
    let is_update = out.equals(task, UPDATE_TASK);
    out.divert(is_update, update);
    let is_ceiling = out.equals(task, CEILING_TASK);
    out.require(is_ceiling, stop);
    let word = out.get(value);
    let is_actual = out.lacks_tag(word, THUNK);
    out.require(is_actual, force);
    let none = out.number(0);
    set_lifespan(&mut out, TRANSIENT, none);
    out.jump(update);

    out.enter(compiled);
    let word = out.get(value);
    out.resume_frame(word);

    out.enter(library);
    out.move_frame(-1);
    out.jump(give);

    out.enter(update);
    let [young, done] = [(); _].map(|()| out.block());
    let word = out.get(value);
    let is_actual = out.lacks_tag(word, THUNK);
    out.require(is_actual, gives_thunk);
    let thunk = out.load(frame, FRAME_SUBJECT);
    for block in
        [[field::NEWBORN_START, field::NEWBORN_BYTES], [field::AGED_START, field::AGED_BYTES]]
    {
        let is_young = out.lies_in(thunk, block);
        out.divert(is_young, young);
    }
    let slot = out.add(thunk, WORD - THUNK);
    out.store_in_old(word, slot, true);
    out.jump(young);
    out.enter(young);
    out.set_forced(thunk, word);
    out.jump(done);
    out.enter(done);
    out.move_frame(-1);
    out.jump(give);

    // Under very deep forcings the interpreter lets a chain of such thunks share a frame.
    out.enter(gives_thunk);
    let is_deep = out.read(field::IS_DEEP);
    out.require(is_deep, force);
    let below = out.load_part(1, frame, -FRAME_BYTES);
    let is_chain = out.equals(below, UPDATE_TASK);
    out.branch(is_chain, stop, force);

    out.enter(force);
    let [other, has_value] = [(); _].map(|()| out.block());
    let thunk = out.get(value);
    out.start_thunk(thunk, true, other);
    out.enter(other);
    let head = out.load(thunk, -THUNK);
    let is_forced = out.equals(head, FORCED);
    out.divert(is_forced, has_value);
    // The other states may give another value later, which a trial cannot allow.
    let trial = out.read(field::TRIAL);
    out.divert(trial, stop);
    let is_pinned = out.equals(head, PINNED);
    out.divert(is_pinned, has_value);
    let state = out.mask(head, STATE_MASK);
    let lasting = out.block();
    out.require(state, lasting);
    let is_by_name = out.equals(state, BY_NAME);
    out.require(is_by_name, stop);
    let operand = out.mask(head, OPERAND_MASK);
    out.go_to_entry(operand, OPERAND_ENTRY, &[thunk]);
    // Whatever is made for a thunk that outlives the region lasts too.
    out.enter(lasting);
    let started = out.add(head, STARTED);
    out.store(started, thunk, -THUNK);
    out.push_frame(CEILING_TASK, thunk, &[]);
    let ceiling = out.get(out.frame);
    set_lifespan(&mut out, 0, ceiling);
    out.go_to_entry(head, OPERAND_ENTRY, &[thunk]);
    out.enter(has_value);
    let word = out.load(thunk, WORD - THUNK);
    out.set(value, word);
    out.jump(give);

    out.enter(stop);
    let arguments = [out.number(0), out.get(value)];
    out.go_to_stub(leave, &arguments);
    out
}

fn set_lifespan(out: &mut Emitter<'_>, lifespan: i64, ceiling: Word) {
    let [bit, mask] = [lifespan, lifespan | STATE_MASK].map(|it| out.number(it));
    out.write(field::LIFESPAN, bit);
    out.write(field::HEAD_MASK, mask);
    out.write(field::CEILING, ceiling);
}
