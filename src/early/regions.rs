//! Finds a [`Region`] in an evaluation that has run for a while.
//!
//! What a later input will do is unknown, so a thunk cannot read `(cdr items)` or `rate` early. But
//! it can in a part of the stack that stores no object and whose result holds no thunk or is dropped.
//! Its thunks die with it, so they can miss only the changes that it makes itself.

use super::results;
use super::stores::{Search, Stores};
use crate::eval::{Machine, clear_dead_variables};
use crate::heap::{Control, NodeKind, Region, ResultUse, Task, Waiting};
use crate::runtime::Runtime;

/// Proposes the largest region that there is to the next full collection. Says whether there is one.
pub fn propose(machine: &mut Machine<'_, '_>) -> bool {
    let Machine { heap, control, runtime, .. } = machine;
    // The evaluation that waits for a host's function may hear of this one's errors.
    if control.callback != 0 {
        return false;
    }
    clear_dead_variables(control, 0);
    let mut search = Search::new(runtime);
    let Some(floor) = lowest_floor(control, runtime, &mut search) else { return false };
    search.publish(*heap);
    control.set_region(Region::proposed(floor));
    true
}

fn lowest_floor<'h>(
    control: &Control<'h>,
    runtime: &Runtime,
    search: &mut Search<'_, 'h>,
) -> Option<usize> {
    // A handler outside could keep what is raised, and an `after` thunk could change it.
    let hears_errors = |task| matches!(task, Task::Handler(_) | Task::Guard(_) | Task::Wind(_));
    let highest = control.frames.iter().take_while(|frame| !hears_errors(frame.task)).count();
    control.extents.bindings().for_each(|frame| search.add(control.activation_of(frame)[2]));
    let mut floor = None;
    // The lowest frame so far that does more than pass a value on.
    let mut giver: Option<Waiting<'_, 'h>> = None;
    let mut position_above = control.frames.len();
    let mut looks_left = MOST_LOOKS;
    for frame in control.waiting(control.frames.len()) {
        let is_boundary = std::mem::replace(&mut position_above, frame.position) != frame.position;
        if let Some(giver) = giver.filter(|_| is_boundary && frame.position < highest) {
            let may_look = frame.task.forces() && (looks_left > 0 || frame.position < MOST_LOOKS);
            looks_left = looks_left.saturating_sub(1);
            if drops_result(&frame, control, runtime)
                || may_look && results::gives_plain_datum(&giver, runtime)
            {
                floor = Some(frame.position + 1);
                search.accept();
            }
        }
        if add_frame(&frame, search).and_then(|()| search.finish()).is_err() {
            break;
        }
        if !matches!(frame.task, Task::Update { .. } | Task::Library(_) | Task::Force(_)) {
            giver = Some(frame);
        }
    }
    floor
}

/// What a frame will give is looked into only for so many frames at each end of the stack.
const MOST_LOOKS: usize = 100;

/// Whether `frame` lets go of the value that it waits for, and of all inside it, before anything
/// else can happen.
fn drops_result(frame: &Waiting<'_, '_>, control: &Control<'_>, runtime: &Runtime) -> bool {
    match frame.task {
        Task::Finish => frame.position == 0 && control.result_use == ResultUse::AtOnce,
        // Any other expression might define a variable of the frame's own.
        Task::Value(exp) | Task::ActualValue(exp) => match exp.kind {
            NodeKind::If { test: first, .. } | NodeKind::Sequence { first, .. } => {
                first.kind.as_call().is_some()
            }
            _ => false,
        },
        Task::Operand(_, site) => {
            // Another operand could change something before the primitive looks inside this one.
            let is_only = site.kind.as_call().is_some_and(|call| call.operands.len() == 1);
            let effects = frame.callee().and_then(|callee| runtime.effects_of(callee));
            effects.is_some_and(|it| !it.keeps && (is_only || !it.goes_inside))
        }
        _ => false,
    }
}

/// Adds all that `frame` has yet to do.
fn add_frame<'h>(frame: &Waiting<'_, 'h>, search: &mut Search<'_, 'h>) -> Result<(), Stores> {
    let values: Vec<_> = frame.values().collect();
    let mut accounted_for = None;
    match frame.task {
        Task::Procedure(lambda) => search.add(lambda),
        Task::Thunk(operand) => search.add(operand),
        Task::Eval(exp) | Task::Operator(exp) => search.add_code(exp, &values)?,
        Task::Value(exp) | Task::ActualValue(exp) => match exp.kind {
            NodeKind::If { consequent, alternative, .. } => {
                search.add_code(consequent, &values)?;
                search.add_code(alternative, &values)?;
            }
            NodeKind::Or { rest, .. }
            | NodeKind::Sequence { rest, .. }
            | NodeKind::Bind { body: rest, .. } => search.add_code(rest, &values)?,
            NodeKind::Assign { .. } => search.add_assignment(exp, &values)?,
            _ => search.add_code(exp, &values)?,
        },
        Task::Operand(index, site) => {
            let call = site.get().kind.as_call().ok_or(Stores)?;
            call.operands[index as usize + 1..].iter().for_each(|later| search.add(*later));
            accounted_for = search
                .add_plain_store(call)
                .then(|| values.len() - index as usize - 1)
                .filter(|place| call.global().is_some_and(|it| it.value() == values[*place]));
            if call.operator_last {
                search.add_code(call.operator, &values)?;
            }
        }
        Task::Update { shared: true, .. } | Task::Handler(_) | Task::Binding(_) => {
            return Err(Stores);
        }
        Task::Finish | Task::Unwind(..) | Task::Compiled(..) | Task::Rest(_) => return Err(Stores),
        Task::Update { thunk, .. } | Task::Report(thunk) => search.add(thunk),
        Task::Return(value) => search.add(value),
        // All that these will run is among their values.
        Task::Argument(..)
        | Task::Step(_)
        | Task::Library(_)
        | Task::Force(_)
        | Task::Invoke(_)
        | Task::Before(_)
        | Task::Rewind(_)
        | Task::Declined(_)
        | Task::Wind(_)
        | Task::Guard(_)
        | Task::Handling { .. } => {}
    }
    let others = values.into_iter().enumerate().filter(|(place, _)| Some(*place) != accounted_for);
    others.for_each(|(_, value)| search.add(value));
    Ok(())
}
