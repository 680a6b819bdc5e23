//! A Rust closure as a Scheme primitive, and its way back into Scheme.

use std::any::Any;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::{Rc, Weak};

use super::{Error, Value};
use crate::eval::{Failure, HostCall, HostFunction};
use crate::fault::Fault;
use crate::heap::Root;

/// Lets a function from [`Interpreter::define_higher_order`](super::Interpreter::define_higher_order)
/// call Scheme procedures.
pub struct Caller<'a> {
    host: HostCall<'a>,
    /// The last call that failed, as the function was told of it and as it really was.
    failed: Option<(Error, Failure)>,
}

impl Caller<'_> {
    /// Applies a procedure, and forces its result as [`Interpreter::call`](super::Interpreter::call)
    /// does. Its steps count towards those of the evaluation that called the function.
    ///
    /// If the function returns this error, the program goes on as if no Rust lay in between: a
    /// handler gets the object that was raised, and a continuation or an `exit` completes its jump.
    pub fn call(&mut self, procedure: &Value, arguments: &[Value]) -> Result<Value, Error> {
        let call = self.host.runtime.memory.with(|heap| {
            let parts = std::iter::once(procedure).chain(arguments);
            parts.map(|part| Ok(heap.root(part.to_heap(heap)?))).collect::<Result<Vec<_>, Error>>()
        })?;
        let runtime = &mut *self.host.runtime;
        let checked = runtime.limits.spend(1).and_then(|()| runtime.collect_if_due());
        match checked.map_err(Failure::from).and_then(|()| self.host.call(call)) {
            Ok(result) => Ok(Value::held_by(&result)),
            Err(failure) => {
                let error = Error::from_failure(failure.clone(), self.host.runtime);
                self.failed = Some((error.clone(), failure));
                Err(error)
            }
        }
    }

    fn fault_for(self, error: &Error) -> Fault {
        match self.failed {
            Some((told, failure)) if told.is_copy_of(error) => failure.fault,
            _ => error.to_fault(),
        }
    }
}

impl fmt::Debug for Caller<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Caller").finish_non_exhaustive()
    }
}

/// The functions of one interpreter. The heap owns them, and frees each when it is unreachable.
#[derive(Default)]
pub struct Functions(Vec<Weak<HostFunction>>);

impl Functions {
    /// `signature` is written like `(clamp x low [high])`.
    pub fn add(
        &mut self,
        signature: &str,
        function: impl Fn(&mut Caller<'_>, &[Value]) -> Result<Value, Error> + 'static,
    ) -> Result<Rc<HostFunction>, Error> {
        let signature = tidied(signature).ok_or_else(|| {
            Error::new(format!("Expected a signature such as (name x y), but got {signature:?}"))
        })?;
        let body = move |host: HostCall<'_>, arguments: &[Root]| call(host, arguments, &function);
        let function = Rc::new(HostFunction { signature, body: Some(Rc::new(body) as _).into() });
        if self.0.len() == self.0.capacity() {
            self.0.retain(|function| function.strong_count() > 0);
            self.0.reserve(self.0.len());
        }
        self.0.push(Rc::downgrade(&function));
        Ok(function)
    }
}

/// A closure that holds a value of its own interpreter would keep the heap, and so itself, alive.
impl Drop for Functions {
    fn drop(&mut self) {
        for function in self.0.iter().filter_map(Weak::upgrade) {
            let body = function.body.take();
            let _ = contain_panic("A destructor", || drop(body));
        }
    }
}

/// With single spaces, which is how a primitive's name and arity are read.
fn tidied(signature: &str) -> Option<String> {
    let inside = signature.trim().strip_prefix('(')?.strip_suffix(')')?;
    let words: Vec<_> = inside.split_whitespace().collect();
    (!words.is_empty() && !inside.contains(['(', ')']) && !words.contains(&"."))
        .then(|| format!("({})", words.join(" ")))
}

fn call(
    host: HostCall<'_>,
    arguments: &[Root],
    function: &impl Fn(&mut Caller<'_>, &[Value]) -> Result<Value, Error>,
) -> Result<Root, Fault> {
    let arguments: Vec<_> = arguments.iter().map(Value::held_by).collect();
    let mut caller = Caller { host, failed: None };
    let result = contain_panic("A Rust function", || function(&mut caller, &arguments));
    let result = result.unwrap_or_else(|message| Err(Error::new(message)));
    let result = result.and_then(|value| value.to_root(&caller.host.runtime.memory));
    result.map_err(|error| caller.fault_for(&error))
}

/// Runs the host's code, which can reach nothing that a panic would leave half done.
pub fn contain_panic<T>(what: &str, work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work))
        .map_err(|panic| format!("{what} panicked: {}", panic_message(&*panic)))
}

fn panic_message(panic: &(dyn Any + Send)) -> &str {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("it gave no message")
}
