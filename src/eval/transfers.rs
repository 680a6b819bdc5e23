//! The primitives that work on the control stack. Each forces its body's result before it leaves,
//! since a thunk that got out would run outside the extent that it was written in.

use super::host::HOST_FUNCTION;
use super::{Machine, Next};
use crate::compile::Namespace;
use crate::fault::Fault;
use crate::heap::{Code, Kinds, Task, Value};
use crate::runtime::effects::{CONTROLS, DOES_ANYTHING, USES_WORLD};
use crate::runtime::{Behaviour, Primitive, Transfer};

const fn transfer(signature: &'static str, help: &'static str, transfer: Transfer) -> Primitive {
    let effects = match transfer {
        Transfer::DynamicWind | Transfer::Guard | Transfer::Decline => CONTROLS,
        Transfer::Raise => USES_WORLD,
        Transfer::RaiseContinuable => CONTROLS,
        // An older thunk that is forced meanwhile can get a handler's answer or a parameter's value.
        Transfer::WithHandler | Transfer::Parameterize | Transfer::Abort => {
            CONTROLS.changing(Kinds::SURROUNDINGS)
        }
        Transfer::CallWithContinuation => CONTROLS.changing(Kinds::EARLIER_RESULTS),
        Transfer::Eval => DOES_ANYTHING,
    };
    Primitive::new(signature, help, effects, Behaviour::Transfer(transfer))
}

pub const TRANSFERS: &[Primitive] = &[
    transfer(
        "(call-with-current-continuation receiver)",
        "Calls receiver with a procedure that returns from this call, as often as wanted.",
        Transfer::CallWithContinuation,
    ),
    transfer(
        "(call/cc receiver)",
        "Short for call-with-current-continuation.",
        Transfer::CallWithContinuation,
    ),
    transfer(
        "(dynamic-wind before body after)",
        "Calls body, with before on every way in and after on every way out.",
        Transfer::DynamicWind,
    ),
    transfer(
        "(with-exception-handler handler body)",
        "Calls body, and handler on whatever is raised meanwhile.",
        Transfer::WithHandler,
    ),
    transfer(
        "(raise object)",
        "Gives object to the current handler, which must not return.",
        Transfer::Raise,
    ),
    transfer(
        "(raise-continuable object)",
        "Gives object to the current handler, and returns the handler's answer.",
        Transfer::RaiseContinuable,
    ),
    transfer("(%guard clauses can-decline? body)", "", Transfer::Guard),
    transfer("(%decline way-back)", "", Transfer::Decline),
    transfer("(%parameterize parameter value body)", "", Transfer::Parameterize),
    transfer("(%eval cell environment)", "", Transfer::Eval),
    transfer("(%abort then)", "", Transfer::Abort),
    HOST_FUNCTION,
];

impl<'h> Machine<'_, 'h> {
    /// The current activation is the primitive and its arguments.
    pub(super) fn transfer(&mut self, transfer: Transfer, site: Code<'h>) -> Next<'h> {
        if matches!(transfer, Transfer::DynamicWind | Transfer::WithHandler)
            && let Some(culprit) = self.activation().iter().find(|value| !value.is_procedure())
        {
            let fault = Fault::general("Not a procedure:").about(self.heap, *culprit);
            return self.signal(fault, site, Next::Invoke(site));
        }
        match transfer {
            Transfer::CallWithContinuation => self.call_with_continuation(site),
            Transfer::DynamicWind => {
                self.push_frame(Task::Before(site));
                self.tail_call(self.local(1), &[], site)
            }
            Transfer::WithHandler => self.enter_extent(Task::Handler(site), 2, site),
            Transfer::Parameterize => self.enter_extent(Task::Binding(site), 3, site),
            Transfer::Guard => self.enter_extent(Task::Guard(site), 3, site),
            Transfer::Decline => self.decline(site),
            Transfer::Raise => self.raise(self.local(1), false, site, Next::Invoke(site)),
            Transfer::RaiseContinuable => self.raise(self.local(1), true, site, Next::Invoke(site)),
            Transfer::Eval => self.eval_datum(site),
            Transfer::Abort if self.control.callback != 0 => self.leave_callback(site),
            Transfer::Abort => {
                let then = self.local(1);
                self.leave(1, site).unwrap_or_else(|| self.tail_call(then, &[], site))
            }
        }
    }

    fn call_with_continuation(&mut self, site: Code<'h>) -> Next<'h> {
        let (primitive, receiver) = (self.local(0), self.local(1));
        // With no frame added where one already forces, a loop through `call/cc` takes no stack.
        if !self.top_frame().task.forces() {
            self.control.expand_top_frame();
        }
        if matches!(self.top_frame().task, Task::Library(_)) {
            self.pop_frame();
        }
        self.begin_activation();
        if !self.top_frame().task.forces() {
            self.push_frame(Task::Force(site));
        }
        match self.capture() {
            Ok(continuation) => {
                self.retrying = false;
                self.tail_call(receiver, &[continuation], site)
            }
            Err(fault) => {
                self.control.values.extend([primitive, receiver]);
                self.fail(fault, site, Next::Invoke(site))
            }
        }
    }

    /// Calls the body in slot `body` under a dynamic frame, which keeps the other arguments.
    fn enter_extent(&mut self, task: Task<'h>, body: usize, site: Code<'h>) -> Next<'h> {
        let slot = &mut self.control.values.tail_mut(self.base)[body];
        let body = std::mem::replace(slot, Value::UNSPECIFIED);
        self.push_dynamic_frame(task);
        self.tail_call(body, &[], site)
    }

    pub(super) fn enter_wind(&mut self, site: Code<'h>) -> Next<'h> {
        self.enter_extent(Task::Wind(site), 2, site)
    }

    pub(super) fn leave_wind(&mut self, site: Code<'h>, value: Value<'h>) -> Next<'h> {
        let after = self.local(3);
        self.put_off(Next::Return(value));
        self.tail_call(after, &[], site)
    }

    fn eval_datum(&mut self, site: Code<'h>) -> Next<'h> {
        match self.compile_datum(site) {
            Ok(code) => {
                self.begin_activation();
                self.after_primitive(Next::Eval(code))
            }
            Err(fault) => self.fail(fault, site, Next::Invoke(site)),
        }
    }

    fn compile_datum(&mut self, site: Code<'h>) -> Result<Code<'h>, Fault> {
        let (cell, environment) = (self.local(1), self.local(2));
        let cell =
            cell.as_pair().ok_or_else(|| Fault::general("Not a pair:").about(self.heap, cell))?;
        let namespace = Namespace::of(environment).ok_or_else(|| {
            Fault::general("Not an environment, in eval:").about(self.heap, environment)
        })?;
        let span = match cell.span() {
            span if span.is_none() => self.context(self.base, site).user_site(),
            span => span,
        };
        Ok(self.runtime.compile(self.heap, cell.car(), span, namespace)?.code)
    }
}
