//! Clears the variables that no waiting frame will read again, so that they keep nothing alive.
//! Doing this just before a collection or a capture costs the evaluator nothing in between.

use crate::compile::optimize::in_place::parts_read;
use crate::heap::{Code, Control, Frame, Heap, Node, NodeKind, Task, Value};

/// Under a deeper stack, trimming the pairs of every frame would cost more than it could free.
const MOST_FRAMES_TRIMMED: usize = 1000;

/// What a waiting frame has yet to do with its activation.
#[derive(Clone, Copy)]
struct Needs<'h> {
    position: usize,
    base: usize,
    /// Where the variables end.
    end: usize,
    reads: u64,
    /// An expression that will be tried again, and reads more than the plain rules would have left.
    retried: Option<Code<'h>>,
}

/// Clears the activations of the frames from `floor` up. The current activation must be in a frame
/// of its own, or be one that no frame shares.
pub fn clear_dead_variables<'h>(heap: Heap<'h>, control: &mut Control<'h>, floor: usize) {
    let trims = control.frames.len() <= MOST_FRAMES_TRIMMED;
    let region = control.region();
    let Control { frames, values, .. } = control;
    let mut clear = |(highest, live): (Needs<'h>, u64)| {
        if highest.position < floor {
            return;
        }
        let retried = highest.retried.map(Code::get);
        let variables =
            values.tail_mut(highest.base)[..highest.end - highest.base].iter_mut().zip(0..64);
        for (variable, slot) in variables.filter(|(_, slot)| live >> slot & 1 == 0) {
            *variable = match retried.filter(|exp| exp.reads >> slot & 1 == 1) {
                Some(exp) if trims => {
                    parts_read(heap, &exp.shortcut, slot, region.holds(highest.position), *variable)
                }
                Some(_) => *variable,
                None => Value::UNSPECIFIED,
            };
        }
    };
    // A frame under the floor counts only if it shares an activation with one above.
    let shared_base = frames.get(floor).map(|frame| frame.base);
    let shares = |frame: &&Frame<'h>| Some(frame.base) == shared_base;
    let lowest = floor - frames[..floor.min(frames.len())].iter().rev().take_while(shares).count();
    // Frames that share an activation lie together, and the highest sees the most of it.
    let mut group: Option<(Needs<'h>, u64)> = None;
    for position in (lowest..frames.len()).rev() {
        let Some(lower) = needs(position, &frames[position]) else { continue };
        match &mut group {
            Some((highest, live)) if highest.base == lower.base => *live |= lower.reads,
            _ => group.replace((lower, lower.reads)).into_iter().for_each(&mut clear),
        }
    }
    group.into_iter().for_each(clear);
}

#[inline(always)]
fn needs<'h>(position: usize, frame: &Frame<'h>) -> Option<Needs<'h>> {
    // A call's procedure and arguments lie above the variables.
    let (reads, arguments, retried) = match (frame.task, frame.task.site()?.get()) {
        (Task::Eval(_), exp) => (exp.reads, 0, None),
        (Task::Retry(exp), _) if Node::retried(exp) == Some(exp) => (0, 0, Some(exp)),
        (Task::Retry(_), exp) => (reads_after_first(&exp.kind), 0, exp.kind.first()),
        (Task::Value(_) | Task::ActualValue(_), exp) => (reads_after_first(&exp.kind), 0, None),
        (Task::Operand(index, _, _), exp) => {
            (exp.kind.as_call()?.operands[index as usize].later_reads, index as usize + 1, None)
        }
        (Task::Operator(_), exp) => (0, exp.kind.as_call()?.operands.len() + 1, None),
        _ => return None,
    };
    let (base, end) = (frame.base as usize, frame.top as usize - arguments);
    Some(Needs { position, base, end, reads, retried })
}

fn reads_after_first(kind: &NodeKind<'_>) -> u64 {
    match kind {
        NodeKind::If { consequent, alternative, .. } => consequent.reads | alternative.reads,
        NodeKind::Or { rest, .. } | NodeKind::Sequence { rest, .. } => rest.reads,
        NodeKind::Bind { body, .. } => body.reads,
        NodeKind::Assign { place, .. } => place.reads(),
        NodeKind::Call(call) => call.operand_reads(),
        _ => u64::MAX,
    }
}
