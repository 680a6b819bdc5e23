//! Clears the variables that no waiting frame will read again, so that they keep nothing alive.
//! Doing this just before a collection or a capture costs the evaluator nothing in between.

use crate::heap::{Control, Form, Frame, Task, Value};

/// Clears the activations of the frames from `floor` up. The current activation must be in a frame
/// of its own, or be one that no frame shares.
pub fn clear_dead_variables(control: &mut Control<'_>, floor: usize) {
    let mut waiting = control.frames.iter().enumerate().rev().filter_map(|(position, frame)| {
        needs(frame).map(|(reads, end)| (position, frame.base, end, reads))
    });
    let mut next = waiting.next();
    while let Some((_, base, end, mut live)) = next.filter(|(position, ..)| *position >= floor) {
        // Frames that share an activation lie together, and the highest sees the most of it.
        next = waiting.next();
        while let Some((.., reads)) = next.filter(|(_, lower_base, ..)| *lower_base == base) {
            live |= reads;
            next = waiting.next();
        }
        let variables = control.values[base as usize..end as usize].iter_mut().take(64);
        for (slot, variable) in variables.enumerate() {
            if live >> slot & 1 == 0 {
                *variable = Value::UNSPECIFIED;
            }
        }
    }
}

/// The slots that a frame has yet to read, and where its variables end.
fn needs(frame: &Frame<'_>) -> Option<(u64, u32)> {
    match frame.task {
        Task::Eval(exp) | Task::Retry(exp) => Some((exp.reads, frame.top)),
        Task::Operand(index, site) => match &site.form {
            // The procedure and the earlier arguments lie above the variables.
            Form::Call(call) => {
                Some((call.operands[index as usize].later_reads, frame.top - index - 1))
            }
            _ => None,
        },
        Task::Operator(site) => match &site.form {
            Form::Call(call) => Some((0, frame.top - call.operands.len() as u32 - 1)),
            _ => None,
        },
        Task::Value(exp) | Task::ActualValue(exp) => {
            let reads = match &exp.form {
                Form::If { consequent, alternative, .. } => consequent.reads | alternative.reads,
                Form::Or { rest, .. } | Form::Sequence { rest, .. } => rest.reads,
                Form::Bind { body, .. } => body.reads,
                Form::Assign { place, .. } => place.reads(),
                Form::Call(call) => call.operand_reads(),
                _ => exp.reads,
            };
            Some((reads, frame.top))
        }
        _ => None,
    }
}
