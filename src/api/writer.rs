//! A writer of the host's, made safe to call in the middle of an evaluation.

use std::io::{self, Write};

use super::function::contain_panic;

/// Turns a panic into an error, which the evaluator knows how to recover from. It is empty only
/// while it is dropped.
pub struct Guarded<W>(Option<W>);

impl<W: Write> Guarded<W> {
    pub fn new(writer: W) -> Self {
        Self(Some(writer))
    }

    fn with<T>(&mut self, work: impl FnOnce(&mut W) -> io::Result<T>) -> io::Result<T> {
        let writer = self.0.as_mut().ok_or(io::ErrorKind::NotConnected)?;
        contain_panic("the writer", || work(writer)).map_err(io::Error::other)?
    }
}

impl<W: Write> Write for Guarded<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.with(|writer| writer.write(bytes))?;
        // The buffer in front of this would panic on a count that is too large.
        Ok(written.min(bytes.len()))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.with(W::flush)
    }
}

impl<W> Drop for Guarded<W> {
    fn drop(&mut self) {
        let _ = contain_panic("A destructor", || drop(self.0.take()));
    }
}
