//! Runs any text as a program, under limits. It must end in values and errors, and leave the
//! interpreter usable. The first byte chooses the strategy.

#![no_main]

mod inputs;

use std::hint::black_box;
use std::io;

use inputs::{inputs, strategy};
use leval::{ErrorKind, Interpreter};
use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| {
    let Some((choice, text)) = bytes.split_first() else { return };
    let mut scheme = Interpreter::builder()
        .strategy(strategy(*choice))
        .max_steps(2_000)
        .max_memory(4 << 20)
        .sandbox(true)
        .output(io::sink())
        .build();

    for input in inputs(&String::from_utf8_lossy(text)) {
        let shown = match scheme.eval(input) {
            Ok(value) => {
                format!("{value} {:?}", Vec::from_iter(scheme.elements(value.clone()).take(4)))
            }
            Err(error) => format!("{error:#}"),
        };
        black_box(shown);
    }

    match scheme.eval("42") {
        Ok(value) => assert_eq!(value.to::<i64>().ok(), Some(42)),
        Err(error) => assert_eq!(error.kind(), ErrorKind::MemoryLimit, "{error:#}"),
    }
});
