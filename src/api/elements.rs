//! A lazy list as a Rust iterator.

use std::iter::FusedIterator;

use super::convert::mismatch;
use super::{Error, Interpreter, Value};
use crate::eval::Job;
use crate::heap::{self, Root};

/// The iterator that [`Interpreter::elements`] gives. It ends after its first error.
#[derive(Debug)]
#[must_use = "nothing is forced until it is iterated"]
pub struct Elements<'i> {
    interpreter: &'i mut Interpreter,
    /// What has not been read, which may be a thunk. Nothing here holds what came before it.
    rest: Option<Result<Root, Error>>,
}

impl<'i> Elements<'i> {
    pub(super) fn new(interpreter: &'i mut Interpreter, list: Result<Root, Error>) -> Self {
        Self { interpreter, rest: Some(list) }
    }

    fn advance(&mut self, rest: Root) -> Result<Option<Value>, Error> {
        self.interpreter.begin()?;
        let list = self.force(rest)?;
        let halves = list.with(|heap, list| match list.as_pair() {
            Some(pair) => Ok(Some((heap.root(pair.car()), heap.root(pair.cdr())))),
            None if list == heap::Value::NIL => Ok(None),
            None => Err(mismatch("a list", &Value::from_heap(heap, list))),
        });
        let Some((first, rest)) = halves? else { return Ok(None) };
        drop(list);
        let first = self.force(first)?;
        self.rest = Some(Ok(rest));
        Ok(Some(Value::held_by(&first)))
    }

    fn force(&mut self, value: Root) -> Result<Root, Error> {
        let job = value.with(Job::force);
        drop(value);
        self.interpreter.run(job)
    }
}

impl Iterator for Elements<'_> {
    type Item = Result<Value, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.rest.take()?.and_then(|rest| self.advance(rest)).transpose()
    }
}

impl FusedIterator for Elements<'_> {}
