//! Compiles hot procedures and thunks to machine code, with Cranelift.
//!
//! Compiled code works on the interpreter's own stacks and nursery, and goes from body to body by
//! tail calls. It does only the common cases. At anything else it leaves a frame that stands for the
//! interpreter's frames at that [`Point`](crate::heap::Point), and the interpreter carries on. So
//! each rule of the language is written once.
//!
//! The evaluator asks [`can_take`] before each move, and [`take`] makes as many as it can.

mod emitter;
mod entry;
mod library;
mod primitives;
mod stubs;
mod surprises;
mod translate;

use crate::eval::{Machine, Next};
use crate::heap::{Code, Entry, Lambda, Operand, Piling, Ref, Task, Thunk, Value};
use crate::options::When;
use crate::runtime::Runtime;
use entry::{Arguments, Exit, Start};
use library::Library;
use surprises::Experience;

/// A body is compiled when it has been interpreted this often. That takes about as long.
const HOT: u32 = 1000;
/// If all code is dropped again and again, bodies must get hotter, up to this many times as hot.
const MOST_CAUTION: u32 = 16;
/// The heat of a body that cannot be compiled.
const NEVER: u32 = u32::MAX;
/// The steps from one look at the limits to the next. It is prime so that a profile, which samples
/// there, does not keep finding a loop at the same place.
const STRIDE: i64 = 4093;
/// Failed trials may take this many steps, and an eighth of all others.
const LEAST_WASTE: i64 = 200_000;
/// What handing over to the interpreter costs, in steps.
const COST_OF_AN_EXIT: i64 = 30;

/// What an interpreter keeps for its compiled code.
#[derive(Default)]
pub struct State {
    library: Option<Box<Library>>,
    /// Whether the system has refused executable memory.
    is_refused: bool,
    experience: Experience,
    times_dropped: u32,
    /// The steps until the next look at the limits.
    fuel: i64,
    /// The steps of failed trials, less their share of the others.
    waste: i64,
}

/// What is compiled as one piece.
#[derive(Clone, Copy, PartialEq)]
enum Body<'h> {
    Procedure(Ref<'h, Lambda<'h>>),
    Thunk(Ref<'h, Operand<'h>>),
}

impl<'h> Body<'h> {
    fn of(value: Value<'h>) -> Option<Self> {
        value.downcast().map(Self::Procedure).or_else(|| value.downcast().map(Self::Thunk))
    }

    fn value(self) -> Value<'h> {
        match self {
            Body::Procedure(lambda) => lambda.into(),
            Body::Thunk(operand) => operand.into(),
        }
    }

    fn entry(self) -> &'h Entry {
        match self {
            Body::Procedure(lambda) => &lambda.get().entry,
            Body::Thunk(operand) => &operand.get().entry,
        }
    }

    fn code(self) -> Code<'h> {
        match self {
            Body::Procedure(lambda) => lambda.body,
            Body::Thunk(operand) => operand.body,
        }
    }
}

pub fn is_wanted(runtime: &Runtime) -> bool {
    let options = &runtime.options;
    options.native != When::Never && !runtime.native.is_refused
}

/// Whether compiled code could make the move `next`.
#[inline(always)]
pub fn can_take<'h>(machine: &Machine<'_, 'h>, next: Next<'h>) -> bool {
    match next {
        Next::Procedure(_) | Next::Thunk(_) => true,
        Next::Return(_) => matches!(machine.top_frame().task, Task::Compiled(..)),
        _ => false,
    }
}

/// Runs compiled code for as long as there is some. Gives the move that the interpreter must make.
pub fn take<'h>(machine: &mut Machine<'_, 'h>, mut next: Next<'h>) -> Next<'h> {
    loop {
        drop_stale_code(machine);
        let Some((offset, start)) = way_in(machine, next) else { return next };
        let mut exit = run(machine, offset, start);
        while let Some(position) = exit.trial {
            exit = give_up_trial(machine, position + 1, &exit);
        }
        next = exit.next;
        let runtime = &mut *machine.runtime;
        if runtime.native.fuel <= 0
            || exit.is_asked_to_stop
            || runtime.limits.collection_due(machine.control.bytes())
        {
            runtime.native.fuel = STRIDE;
            next = machine.checkpoint(next);
        }
    }
}

/// Tries a waiting thunk for `early`, on a machine that has nothing else to do. It gives up at
/// anything but plain computing, and leaves the stack for the caller to clear.
pub fn try_thunk<'h>(machine: &mut Machine<'_, 'h>, thunk: Thunk<'h>) -> Option<Value<'h>> {
    drop_stale_code(machine);
    let first = machine.take(Next::Return(thunk.into()));
    warm_up(machine, first);
    let (offset, start) = way_in(machine, first)?;
    match entry::enter(machine, offset, start, entry::TRIAL_FUEL, true).next {
        Next::Return(value) if !value.is_thunk() && machine.control.frames.len() == 1 => {
            Some(value)
        }
        next => {
            warm_up(machine, next);
            None
        }
    }
}

/// Compiles the body that a trial needs, as trials do not make it hot.
fn warm_up<'h>(machine: &mut Machine<'_, 'h>, next: Next<'h>) {
    match next {
        Next::Procedure(lambda) => compiled(machine, Body::Procedure(lambda), HOT),
        Next::Thunk(operand) => compiled(machine, Body::Thunk(operand), HOT),
        _ => None,
    };
}

/// Drops all compiled code if it rests on something that is no longer true. Its frames live on, as
/// the interpreter's.
#[inline(always)]
pub fn drop_stale_code(machine: &mut Machine<'_, '_>) {
    if machine.heap.take_staleness() {
        drop_code(machine);
    }
}

#[cold]
fn drop_code(machine: &mut Machine<'_, '_>) {
    let state = &mut machine.runtime.native;
    if let Some(library) = state.library.take() {
        library.withdraw(machine.heap);
        state.times_dropped += 1;
    }
}

/// Where the code for `next` starts, and what it must be given.
#[inline(always)]
fn way_in<'h>(machine: &mut Machine<'_, 'h>, next: Next<'h>) -> Option<(usize, Start<'h>)> {
    match next {
        Next::Procedure(lambda) => {
            let offset = compiled(machine, Body::Procedure(lambda), 1)?;
            let count = 1 + lambda.required.len() + usize::from(lambda.rest.is_some());
            Some((offset, Start::Procedure(count)))
        }
        Next::Thunk(operand) => {
            let offset = compiled(machine, Body::Thunk(operand), 1)?;
            // The code reads the captures from a thunk.
            let thunk = match machine.top_frame().task {
                Task::Update { thunk, .. } if holds_activation(machine, thunk, operand) => thunk,
                _ if machine.runtime.options.stress_collector => return None,
                _ => machine.heap.thunk_with(operand, machine.activation()),
            };
            Some((offset, Start::Thunk(thunk)))
        }
        Next::Return(value) => {
            let task @ Task::Compiled(number, point) = machine.top_frame().task else {
                return None;
            };
            let value = Some(value.shortened()).filter(|it| !(it.is_thunk() && task.forces()))?;
            let offset = Some(point.offset.get()).filter(|offset| *offset != 0)?;
            Some((offset, Start::Point(number, value)))
        }
        _ => None,
    }
}

fn holds_activation<'h>(
    machine: &Machine<'_, 'h>,
    thunk: Thunk<'h>,
    operand: Ref<'h, Operand<'h>>,
) -> bool {
    let captures = thunk.captures().filter(|_| thunk.operand() == Some(operand));
    captures.is_some_and(|captures| {
        captures.iter().map(|it| it.get()).eq(machine.activation().iter().copied())
    })
}

/// Where the code of `body` starts, once that is hot. The current activation is one for it.
#[inline]
fn compiled<'h>(machine: &mut Machine<'_, 'h>, body: Body<'h>, warmth: u32) -> Option<usize> {
    let Entry { offset, heat } = body.entry();
    if offset.get() == 0 && heat.get() != NEVER {
        heat.set(heat.get().saturating_add(warmth).min(NEVER - 1));
        let Runtime { options, native, .. } = &*machine.runtime;
        let caution = (1 + native.times_dropped / 16).min(MOST_CAUTION);
        if heat.get() >= HOT * caution || options.native == When::Always {
            library::compile(machine, body);
        }
    }
    Some(offset.get()).filter(|offset| *offset != 0)
}

fn run<'h>(machine: &mut Machine<'_, 'h>, offset: usize, start: Start<'h>) -> Exit<'h> {
    let Runtime { native, limits, .. } = &*machine.runtime;
    let fuel = native.fuel.min(limits.steps_left().try_into().unwrap_or(i64::MAX));
    let exit = entry::enter(machine, offset, start, fuel, false);
    let Runtime { native, limits, .. } = &mut *machine.runtime;
    limits.count((fuel - exit.fuel) as u64);
    native.waste = (native.waste - (fuel - exit.fuel + exit.useful_steps) / 8).max(0);
    native.fuel = exit.fuel;
    exit
}

/// The move that compiled code has stopped at.
#[inline(always)]
fn way_out<'h>(machine: &mut Machine<'_, 'h>, arguments: &Arguments<'h>) -> Next<'h> {
    machine.begin_activation();
    let [subject, rest @ ..] = &arguments.0;
    if let Some(closure) = subject.as_closure() {
        let lambda = closure.lambda();
        let count = lambda.required.len() + usize::from(lambda.rest.is_some());
        machine.control.values.extend(arguments.0[..=count].iter().copied());
        machine.push_captures(closure.captures());
        Next::Procedure(lambda)
    } else if let Some(thunk) = subject.as_thunk() {
        let (Some(operand), Some(captures)) = (thunk.operand(), thunk.captures()) else {
            return machine.impossible("compiled code has started a thunk that has no captures");
        };
        machine.push_captures(captures);
        Next::Thunk(operand)
    } else {
        surprises::learn(machine, rest[0]);
        Next::Return(rest[0])
    }
}

/// Compiled code has stopped while it was trying a thunk that it had just made. That is left as it
/// was, and the code that made it goes on at once, with the lowest `depth` frames.
fn give_up_trial<'h>(machine: &mut Machine<'_, 'h>, depth: usize, exit: &Exit<'h>) -> Exit<'h> {
    warm_up(machine, exit.next);
    let mut tried = None;
    for frame in machine.control.frames[depth..].iter().rev() {
        if let Task::Update { thunk, .. } = frame.task {
            tried = thunk.operand();
            thunk.start_over();
        }
    }
    machine.unwind_to(depth);
    let state = &mut machine.runtime.native;
    state.waste += exit.trial_steps + COST_OF_AN_EXIT;
    if let Some(operand) = tried.filter(|_| state.waste > LEAST_WASTE) {
        state.waste = 0;
        operand.piling.set(Piling::Wasteful);
        machine.heap.make_code_stale();
    }
    let Task::Compiled(number, point) = machine.top_frame().task else {
        unreachable!("a trial starts from a compiled frame")
    };
    // It stops at its next step, as the cause may call for a collection or for other code.
    machine.runtime.native.fuel = 0;
    run(machine, point.offset.get(), Start::Point(number + translate::GIVEN_UP, Value::UNASSIGNED))
}
