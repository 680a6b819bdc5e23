//! The interpreter as a host sees it.

use std::cell::RefCell;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::function::Functions;
use super::{Builder, Caller, Elements, Error, ErrorKind, Value};
use crate::base::port::OutputPort;
use crate::base::source::SourceMap;
use crate::eval::{Failure, Job};
use crate::heap::{Memory, ResultUse, Root, Scope};
use crate::runtime::{Primitive, Runtime};
use crate::session::Session;

/// A Scheme top level, with its own definitions. It stays on the thread that made it, and stays
/// usable after any [`Error`].
///
/// ```
/// let mut scheme = leval::Interpreter::new();
/// scheme.eval("(define (first-of a b) a)")?;
/// assert_eq!(scheme.eval("(first-of 7 (/ 1 0))")?.to::<i64>()?, 7);
/// # Ok::<(), leval::Error>(())
/// ```
pub struct Interpreter {
    functions: Functions,
    session: Session,
    /// Last, so that the session's roots are gone when this is dropped.
    remains: Remains,
}

/// Frees what only the interpreter held, if some of its values live on.
struct Remains(Memory);

impl Drop for Remains {
    fn drop(&mut self) {
        if self.0.is_shared() {
            self.0.collect(Scope::Full, &mut SourceMap::default());
            self.0.shrink();
        }
    }
}

impl Interpreter {
    /// A lazy interpreter that prints on standard output.
    pub fn new() -> Self {
        Self::builder().build()
    }

    /// Starts from the same defaults as [`Self::new`].
    pub fn builder() -> Builder {
        Builder::new()
    }

    pub(super) fn over(session: Session) -> Self {
        Self {
            functions: Functions::default(),
            remains: Remains(session.runtime.memory.clone()),
            session,
        }
    }

    /// Evaluates the forms in `text` up to the first error, and gives the value of the last. That
    /// value is forced, but what lies inside it may not be.
    pub fn eval(&mut self, text: &str) -> Result<Value, Error> {
        self.eval_named("<eval>", text)
    }

    /// Like [`Self::eval`], with the name that errors give to the text.
    pub fn eval_named(&mut self, name: &str, text: &str) -> Result<Value, Error> {
        self.begin()?;
        let outcome = self.evaluate_forms(name, text);
        Ok(self.conclude(outcome)?.map_or(().into(), |last| Value::held_by(&last)))
    }

    fn evaluate_forms(&mut self, name: &str, text: &str) -> Result<Option<Root>, Failure> {
        let mut last = None;
        for form in self.session.open(name, text.into(), None, 1)? {
            let form = form?;
            // An earlier value may be the head of a list that this form walks.
            drop(last);
            let evaluated =
                self.session.evaluate(&form, ResultUse::Kept).map_err(|it| it.within(form.span))?;
            last = Some(evaluated.value);
        }
        Ok(last)
    }

    /// Applies a Scheme procedure, and forces its result as [`Self::eval`] does.
    ///
    /// ```
    /// let mut scheme = leval::Interpreter::new();
    /// let append = scheme.eval("string-append")?;
    /// assert_eq!(scheme.call(&append, &["la".into(), "zy".into()])?.to::<String>()?, "lazy");
    /// # Ok::<(), leval::Error>(())
    /// ```
    pub fn call(&mut self, procedure: &Value, arguments: &[Value]) -> Result<Value, Error> {
        self.begin()?;
        let job = self.remains.0.with(|heap| {
            let parts = std::iter::once(procedure).chain(arguments).map(|part| part.to_heap(heap));
            parts.collect::<Result<Vec<_>, _>>().map(|call| Job::call(heap, call, ResultUse::Kept))
        })?;
        self.run(job).map(|result| Value::held_by(&result))
    }

    /// Reads a list, forcing each element as it is reached. That takes constant space, unless a
    /// variable or a clone of `list` holds on to the head.
    ///
    /// ```
    /// let mut scheme = leval::Interpreter::new();
    /// let powers = scheme.eval("(iterate (lambda (n) (* 3 n)) 1)")?;
    /// let fifth = scheme.elements(powers).nth(4).expect("the list is infinite")?;
    /// assert_eq!(fifth.to::<i64>()?, 81);
    /// # Ok::<(), leval::Error>(())
    /// ```
    pub fn elements(&mut self, list: Value) -> Elements<'_> {
        let list = self.begin().and_then(|()| list.to_root(&self.remains.0));
        Elements::new(self, list)
    }

    /// Gives a top-level variable a value. Fails if `name` is a special form or a macro.
    pub fn define(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Error> {
        self.begin()?;
        let value = value.into().to_root(&self.remains.0)?;
        self.bind(name, &value)
    }

    /// Defines a primitive, whose name and arity `signature` gives: `(area width height)`,
    /// `(greet [name])` with an optional argument, or `(total x ...)` with any number.
    ///
    /// The arguments are forced through and through first, so none may be an infinite list. An
    /// error or a panic in `function` becomes a Scheme error, which the program may catch. If it
    /// does not, the evaluation fails with an error of the same kind.
    ///
    /// ```
    /// let mut scheme = leval::Interpreter::new();
    /// scheme.define_function("(shout text)", |arguments| {
    ///     Ok(arguments[0].to::<String>()?.to_uppercase().into())
    /// })?;
    /// assert_eq!(scheme.eval(r#"(shout "hey")"#)?.to::<String>()?, "HEY");
    /// # Ok::<(), leval::Error>(())
    /// ```
    pub fn define_function(
        &mut self,
        signature: &str,
        function: impl FnMut(&[Value]) -> Result<Value, Error> + 'static,
    ) -> Result<(), Error> {
        // It cannot call Scheme, so no call of it starts inside another.
        let function = RefCell::new(function);
        self.define_higher_order(signature, move |_, arguments| function.borrow_mut()(arguments))
    }

    /// Like [`Self::define_function`], for a function that calls Scheme procedures. Those may call
    /// the function again, so it is `Fn`.
    ///
    /// ```
    /// let mut scheme = leval::Interpreter::new();
    /// scheme.define_higher_order("(twice f x)", |caller, arguments| {
    ///     let once = caller.call(&arguments[0], &arguments[1..])?;
    ///     caller.call(&arguments[0], &[once])
    /// })?;
    /// assert_eq!(scheme.eval("(twice square 3)")?.to::<i64>()?, 81);
    /// # Ok::<(), leval::Error>(())
    /// ```
    pub fn define_higher_order(
        &mut self,
        signature: &str,
        function: impl Fn(&mut Caller<'_>, &[Value]) -> Result<Value, Error> + 'static,
    ) -> Result<(), Error> {
        self.begin()?;
        let function = self.functions.add(signature, function)?;
        let name = Primitive::name_in(&function.signature).to_owned();
        let runtime = &self.session.runtime;
        let value = runtime.memory.with(|heap| Ok(heap.root(function.to_value(heap, runtime)?)));
        let value = self.conclude(value)?;
        // The function that this replaces may own any amount of the host's memory.
        self.remains.0.hasten_full_collection();
        self.bind(&name, &value)
    }

    fn bind(&mut self, name: &str, value: &Root) -> Result<(), Error> {
        let Runtime { compiler, sources, .. } = &mut self.session.runtime;
        if compiler.is_keyword(name) {
            let message = format!("Cannot define {name}: it is a special form or a macro");
            return Err(Error::of_kind(ErrorKind::Syntax, message));
        }
        let bound = value.with(|heap, value| {
            compiler.user_global(heap, heap.symbol(name), sources)?.set(heap, value);
            Ok(())
        });
        self.conclude(bound)
    }

    /// What programs have printed since the last call. It is empty without
    /// [`Builder::capture_output`].
    pub fn take_output(&mut self) -> String {
        let mut port = self.session.runtime.system.output.borrow_mut();
        let Some(text) = port.contents() else { return String::new() };
        let text = String::from_utf8_lossy(text).into_owned();
        *port = OutputPort::string();
        text
    }

    /// A handle with which any thread can stop this interpreter's evaluations.
    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.session.runtime.limits.interrupt.clone())
    }

    /// Comes first in whatever the host asks for, so that no run of requests piles up garbage.
    pub(super) fn begin(&mut self) -> Result<(), Error> {
        if !self.remains.0.is_usable() {
            let message = "The interpreter cannot run while its thread ends or `gc` frees objects";
            return Err(Error::new(message));
        }
        let runtime = &mut self.session.runtime;
        runtime.limits.renew();
        runtime.tidy().map_err(|fault| Error::from_failure(fault.into(), runtime))
    }

    pub(super) fn run(&mut self, job: Job) -> Result<Root, Error> {
        let runtime = &mut self.session.runtime;
        let checked = runtime.limits.spend(0).and_then(|()| runtime.collect_if_due());
        let outcome = checked.map_err(Failure::from).and_then(|()| self.session.run(job));
        self.conclude(outcome)
    }

    /// Leaves nothing buffered when control goes back to the host.
    fn conclude<T>(&mut self, outcome: Result<T, Failure>) -> Result<T, Error> {
        self.session.runtime.compiler.take_warnings();
        self.remains.0.shrink();
        let flushed = self.session.runtime.system.flush_all();
        outcome
            .and_then(|value| flushed.map(|()| value).map_err(Failure::from))
            .map_err(|failure| Error::from_failure(failure, &mut self.session.runtime))
    }
}

impl Default for Interpreter {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Interpreter {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Interpreter").finish_non_exhaustive()
    }
}

/// Stops an [`Interpreter`] from another thread.
#[derive(Clone, Debug)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// Ends the evaluation under way, or else the next one, with [`ErrorKind::Interrupted`].
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}
