//! Reads any bytes as a file of data. Each datum must be written in a form that reads back equal.

#![no_main]

use std::cell::RefCell;
use std::fs;

use leval::{Interpreter, Strategy, Value};
use libfuzzer_sys::fuzz_target;
use tempfile::NamedTempFile;

/// A file that does not read is no fault, but a failure after that is.
const CHECK: &str = r#"
(lambda (path)
  (define (check datum)
    (define written (open-output-string))
    (write datum written)
    (let ((text (get-output-string written)))
      (unless (equal? datum (read (open-input-string text)))
        (error "Reads back different:" text))))
  (define port (guard (problem ((file-error? problem) #f)) (open-input-file path)))
  (define (next)
    (guard (problem ((or (read-error? problem) (file-error? problem)) (eof-object)))
      (read port)))
  (when port
    (do ((datum (next) (next))) ((eof-object? datum) (close-port port))
      (check datum))))"#;

struct Bench {
    scheme: Interpreter,
    check: Value,
    file: NamedTempFile,
}

impl Bench {
    fn new() -> Self {
        let mut scheme = Interpreter::builder().strategy(Strategy::Strict).build();
        let check = scheme.eval(CHECK).expect("the check to compile");
        Self { scheme, check, file: NamedTempFile::new().expect("a temporary file") }
    }

    fn read_through_a_port(&mut self, bytes: &[u8]) {
        fs::write(&self.file, bytes).expect("room for the input");
        let path = self.file.path().to_str().expect("a path in Unicode");
        if let Err(error) = self.scheme.call(&self.check, &[path.into()]) {
            panic!("{error:#}");
        }
    }
}

thread_local! {
    static BENCH: RefCell<Bench> = RefCell::new(Bench::new());
}

fuzz_target!(|bytes: &[u8]| {
    BENCH.with_borrow_mut(|bench| bench.read_through_a_port(bytes));
});
