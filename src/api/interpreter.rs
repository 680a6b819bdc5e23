//! The interpreter as a host sees it.

use std::fmt;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::value::Owner;
use super::{Builder, Elements, Error, ErrorKind, Value, function};
use crate::base::port::OutputPort;
use crate::eval::{Failure, Job};
use crate::heap::{Pause, Root, Symbol};
use crate::runtime::Runtime;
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
    session: Session,
    /// After the session, so that the session's roots are gone when this collects.
    owner: Rc<Owner>,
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
        Self { session, owner: Rc::new(Owner) }
    }

    /// Evaluates the forms in `text` up to the first error, and gives the value of the last. That
    /// value is forced, but what lies inside it may not be.
    pub fn eval(&mut self, text: &str) -> Result<Value, Error> {
        self.eval_named("<eval>", text)
    }

    /// Like [`Self::eval`], with the name that errors give to the text.
    pub fn eval_named(&mut self, name: &str, text: &str) -> Result<Value, Error> {
        self.renew_limits();
        let outcome = self.evaluate_forms(name, text);
        Ok(self.conclude(outcome)?.map_or(().into(), |last| self.hold(&last)))
    }

    fn evaluate_forms(&mut self, name: &str, text: &str) -> Result<Option<Root>, Failure> {
        let mut last = None;
        for form in self.session.open(name, text.into(), None, 1)? {
            let form = form?;
            // An earlier value may be the head of a list that this form walks.
            drop(last);
            let evaluated = self.session.evaluate(&form).map_err(|it| it.within(form.span))?;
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
        let job = {
            let pause = Pause::new();
            let parts = std::iter::once(procedure).chain(arguments);
            let parts = parts.map(|part| part.to_heap(pause.heap(), Some(&self.owner)));
            Job::call(pause.heap(), parts.collect::<Result<_, _>>()?)
        };
        self.renew_limits();
        self.run(job).map(|result| self.hold(&result))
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
        let list = list.to_heap(Pause::new().heap(), Some(&self.owner)).map(Root::new);
        Elements::new(self, list)
    }

    /// Gives a top-level variable a value. Fails if `name` is a special form or a macro.
    pub fn define(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Error> {
        let value = value.into().to_heap(Pause::new().heap(), Some(&self.owner)).map(Root::new)?;
        self.bind(Symbol::new(name), &value)
    }

    /// Defines a primitive, whose name and arity `signature` gives: `(area width height)`,
    /// `(greet [name])` with an optional argument, or `(total x ...)` with any number.
    ///
    /// The arguments are forced through and through first, so none may be an infinite list. An
    /// error or a panic in `function` becomes a Scheme error, which the program may catch.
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
        let runtime = &mut self.session.runtime;
        let primitive = function::install(runtime, signature, self.owner.clone(), function)?;
        let value = Root::new(primitive);
        self.bind(primitive.name, &value)
    }

    fn bind(&mut self, name: Symbol, value: &Root) -> Result<(), Error> {
        let Runtime { compiler, sources, .. } = &mut self.session.runtime;
        if compiler.is_keyword(name) {
            let message = format!("Cannot define {name}: it is a special form or a macro");
            return Err(Error::of_kind(ErrorKind::Syntax, message));
        }
        let bound = {
            let pause = Pause::new();
            let global = compiler.user_global(pause.heap(), name, sources);
            global.map(|global| global.set(value.get(pause.heap())))
        };
        self.conclude(bound.map_err(Failure::from))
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

    pub(super) fn renew_limits(&mut self) {
        self.session.runtime.limits.renew();
    }

    pub(super) fn run(&mut self, job: Job) -> Result<Root, Error> {
        let outcome = match self.session.checkpoint() {
            Ok(()) => self.session.run(job),
            Err(fault) => Err(fault.into()),
        };
        self.conclude(outcome)
    }

    pub(super) fn hold(&self, value: &Root) -> Value {
        Value::from_heap(value.get(Pause::new().heap()), &self.owner)
    }

    /// Leaves nothing buffered when control goes back to the host.
    fn conclude<T>(&mut self, outcome: Result<T, Failure>) -> Result<T, Error> {
        self.session.runtime.compiler.take_warnings();
        let flushed = self.session.runtime.system.flush_all();
        outcome
            .and_then(|value| flushed.map(|()| value).map_err(Failure::from))
            .map_err(|failure| Error::from_failure(failure, &mut self.session))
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
