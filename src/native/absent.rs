//! Stands in for the compiler where it is not built, so that everything is interpreted.

use crate::eval::{Machine, Next};
use crate::heap::{Thunk, Value};
use crate::runtime::Runtime;

#[derive(Default)]
pub struct State {}

pub fn is_wanted(runtime: &Runtime) -> bool {
    let State {} = runtime.native;
    false
}

pub fn can_take(_: &Machine<'_, '_>, _: Next<'_>) -> bool {
    false
}

pub fn take<'h>(_: &mut Machine<'_, 'h>, next: Next<'h>) -> Next<'h> {
    next
}

pub fn drop_stale_code(_: &mut Machine<'_, '_>) {}

pub fn try_thunk<'h>(_: &mut Machine<'_, 'h>, _: Thunk<'h>) -> Option<Value<'h>> {
    None
}
