//! Enters compiled code, and is called back by it. Outside `heap`, this is the only `unsafe`.
//!
//! It is sound as long as the code is what `translate` and `stubs` make: that writes only whole
//! objects and frames inside the room that it is lent, and reads an object only as its tag says.

#![allow(unsafe_code)]

use std::mem::ManuallyDrop;

use cranelift_jit::JITModule;

use super::primitives::{Caller, Occasion, Outcome};
use crate::eval::{Machine, Next};
use crate::heap::{Certainty, Loan, Signature, Thunk, Value};

/// The steps that a thunk may take when it is tried as soon as it is made.
pub const TRIAL_FUEL: i64 = 5000;

/// What compiled code is entered with, and what it stops with: a closure and its arguments, a thunk,
/// or the number of a point and the value that it waited for. What follows those means nothing.
#[repr(transparent)]
pub struct Arguments<'h>(pub [Value<'h>; Signature::MOST_OPERANDS + 2]);

/// Where the first [`Arguments`] come from.
#[derive(Clone, Copy)]
pub enum Start<'h> {
    /// So many values of the current activation.
    Procedure(usize),
    Thunk(Thunk<'h>),
    Point(u32, Value<'h>),
}

/// What compiled code finds through its pinned register.
#[repr(C)]
pub struct Context<'a, 'h> {
    pub loan: Loan<'h>,
    /// The address from which the offsets of code count.
    pub origin: usize,
    pub fuel: i64,
    /// While a thunk is being tried, the address of the frame that waits for the outermost such.
    pub trial: usize,
    /// The same, but 0 in a region.
    pub trial_outside_region: usize,
    pub fuel_before_trial: i64,
    /// Those of the trials that have succeeded.
    pub useful_steps: i64,
    pub arguments: Arguments<'h>,
    caller: Caller<'a, 'h>,
}

/// How compiled code has stopped.
pub struct Exit<'h> {
    /// The move that it has stopped at.
    pub next: Next<'h>,
    pub fuel: i64,
    /// Where the frame lies that waits for a trial of the code's own, and the steps that it has taken.
    pub trial: Option<usize>,
    pub trial_steps: i64,
    pub useful_steps: i64,
    pub is_asked_to_stop: bool,
}

/// Runs the code at `offset`, which is that of a body or a point in the machine's present library.
#[inline(always)]
pub fn enter<'h>(
    machine: &mut Machine<'_, 'h>,
    offset: usize,
    start: Start<'h>,
    fuel: i64,
    is_trial: bool,
) -> Exit<'h> {
    let Machine { heap, control, runtime, base, .. } = machine;
    let library = runtime.native.library.as_ref().expect("only a library gives out offsets");
    let (origin, gate) = (library.stubs.leave, library.stubs.gate);
    // No frame lies at this address, so such a trial lasts until the code stops.
    let trial = usize::from(is_trial);
    let is_in_region = control.region().certainty_needed() > Certainty::Forever;
    let mut context = Context {
        // SAFETY: the loan ends below, and until then only the two callbacks use the heap.
        loan: unsafe { Loan::new(*heap, control, matches!(start, Start::Point(..))) },
        origin,
        fuel,
        trial,
        trial_outside_region: if is_in_region { 0 } else { trial },
        fuel_before_trial: 0,
        useful_steps: 0,
        arguments: Arguments([0.into(); _]),
        caller: Caller::new(*heap, runtime),
    };
    let Arguments(arguments) = &mut context.arguments;
    match start {
        Start::Procedure(count) => {
            arguments[..count].copy_from_slice(&control.values[*base..][..count]);
        }
        Start::Thunk(thunk) => arguments[0] = thunk.into(),
        Start::Point(number, value) => arguments[..2].copy_from_slice(&[number.into(), value]),
    }
    // SAFETY: `stubs` made the gate with this signature. No primitive that is called back can drop
    // the library. The code stops with its objects and frames filled in.
    unsafe {
        let gate: extern "C" fn(*mut Context<'_, 'h>, usize) =
            std::mem::transmute(std::ptr::with_exposed_provenance::<u8>(gate));
        gate(&raw mut context, origin.wrapping_add(offset));
        context.loan.end(*heap, control);
    }
    let Context { ref arguments, fuel, trial, fuel_before_trial, useful_steps, .. } = context;
    Exit {
        fuel: if trial == 0 { fuel } else { fuel_before_trial },
        trial: (trial != 0 && !is_trial).then(|| Loan::position_of(trial, control)),
        trial_steps: TRIAL_FUEL - fuel,
        useful_steps,
        is_asked_to_stop: context.loan.limit == 0,
        next: super::way_out(machine, arguments),
    }
}

/// Where compiled code calls back from.
#[derive(Clone, Copy, PartialEq)]
#[repr(usize)]
pub enum Site {
    /// It computes an operand in place of its thunk.
    Speculation,
    /// It expects a value.
    Plain,
    /// It can also go on into a closure.
    InProgram,
    InLibrary,
}

// What [`call_primitive`] gives in place of a value.
pub const ENTER: Value<'static> = Value::UNASSIGNED;
pub const DECLINED: Value<'static> = Value::UNBOUND;

/// Applies the first of the context's arguments to the next `count`.
pub extern "C" fn call_primitive<'h>(
    context: &mut Context<'_, 'h>,
    count: usize,
    site: Site,
) -> Value<'h> {
    let Context { loan, arguments, caller, trial, trial_outside_region, .. } = context;
    let occasion = match () {
        () if site == Site::Speculation => Occasion::Speculation,
        () if *trial == 0 => Occasion::Due,
        () => Occasion::Trial { is_in_region: *trial_outside_region == 0 },
    };
    let is_from_user =
        matches!(site, Site::InProgram | Site::InLibrary).then_some(site == Site::InProgram);
    // SAFETY: compiled code has stored its top, and has no object half made.
    let result = unsafe {
        loan.interrupted_by(caller.heap, || caller.call(arguments, count, occasion, is_from_user))
    };
    if caller.wants_checkpoint {
        loan.limit = 0;
    }
    match result {
        Outcome::Done(value) => value,
        Outcome::Enter => Value::UNASSIGNED,
        Outcome::Declined => Value::UNBOUND,
    }
}

/// Stores the context's first argument in a slot that may be old.
pub extern "C" fn store<'h>(
    context: &mut Context<'_, 'h>,
    address: usize,
    was_empty: usize,
) -> Value<'h> {
    let (heap, value) = (context.caller.heap, context.arguments.0[0]);
    // SAFETY: as in `call_primitive`, and compiled code has found the slot in a live object.
    unsafe {
        context.loan.interrupted_by(heap, || Loan::store(heap, address, value, was_empty != 0))
    };
    value
}

/// Machine code that is freed when this is dropped.
pub struct Executable(pub ManuallyDrop<JITModule>);

impl Drop for Executable {
    fn drop(&mut self) {
        // SAFETY: the module is not used again. None of its code is running, as `enter` borrows the
        // runtime that owns it, and its offsets are withdrawn unless the heap is done with too.
        unsafe { ManuallyDrop::take(&mut self.0).free_memory() }
    }
}
