//! Code is compiled for the commonest case alone. When it meets another, the interpreter takes over
//! and the code is compiled again, for that case too.

use super::Body;
use crate::eval::Machine;
use crate::heap::{Signature, Task, Value};

/// What the program has turned out to need, in all its code.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Experience {
    pub floats: bool,
    /// Operations on other operands than compiled code handles itself, such as large integers.
    pub rare_operands: bool,
    /// Thunks among the variables of a strict program.
    pub thunks: bool,
}

/// Why compiled code hands over to the interpreter.
#[derive(Clone, Copy, PartialEq)]
pub enum Reason {
    /// An error, or something else that it never does.
    Uncommon,
    Operands,
    Thunk,
    Procedure,
}

// The values of `Call::surprises`.
pub const SAME_PROCEDURE: u8 = 0;
pub const USUAL_PROCEDURES: u8 = 1;
pub const ANY_PROCEDURE: u8 = 2;

const REASONS: [Reason; 4] = [Reason::Uncommon, Reason::Operands, Reason::Thunk, Reason::Procedure];

impl Reason {
    /// The number for an exit from the code that was the `serial`th to be compiled.
    pub fn number(self, serial: u32) -> u32 {
        serial * REASONS.len() as u32 + self as u32
    }
}

/// Takes note of why compiled code has stopped, if its top frame is one that says so.
pub fn learn<'h>(machine: &mut Machine<'_, 'h>, value: Value<'h>) {
    let Task::Compiled(number, point) = machine.top_frame().task else { return };
    let (serial, reason) =
        (number / REASONS.len() as u32, REASONS[number as usize % REASONS.len()]);
    if point.offset.get() != 0 || reason == Reason::Uncommon {
        return;
    }
    let Some(frame) = machine.control.waiting(machine.control.frames.len()).next() else { return };
    let before = machine.runtime.native.experience;
    let experience = &mut machine.runtime.native.experience;
    match reason {
        Reason::Uncommon => {}
        Reason::Thunk => experience.thunks = true,
        Reason::Operands if !before.floats && frame.values().any(|it| it.as_float().is_some()) => {
            experience.floats = true;
        }
        Reason::Operands => experience.rare_operands = true,
        Reason::Procedure => {
            let call = frame.task.site().and_then(|site| Some((site, site.get().kind.as_call()?)));
            let (Some((site, call)), Some(body)) = (call, Body::of(point.owner)) else { return };
            let passing = machine.runtime.options.strategy.passing();
            let (usual, compared) =
                Signature::usual(call.operands.len(), passing, site.span.is_user());
            let is_usual =
                value.as_closure().is_some_and(|it| it.lambda().signature.0 & compared == usual);
            call.surprises.set(call.surprises.get().max(if is_usual {
                USUAL_PROCEDURES
            } else {
                ANY_PROCEDURE
            }));
            // While a body has code, its heat says which. Frames may be left from earlier code.
            let entry = body.entry();
            if entry.offset.get() != 0 && entry.heat.get() == serial {
                entry.offset.set(0);
                entry.heat.set(super::HOT * super::MOST_CAUTION);
            }
        }
    }
    let super::State { experience, library, .. } = &machine.runtime.native;
    if let Some(library) = library.as_ref().filter(|_| *experience != before) {
        library.supersede(machine.heap);
    }
}
