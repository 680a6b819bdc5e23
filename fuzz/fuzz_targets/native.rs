//! Runs any text as a program twice: interpreted, and with everything compiled at its first call. The
//! two must print the same, in the same order, and give the same values and errors.

#![no_main]

mod inputs;

use inputs::{inputs, strategy};
use leval::{ErrorKind, Interpreter};
use libfuzzer_sys::fuzz_target;

/// A program that mentions one of these may differ from run to run.
const UNREPEATABLE: [&str; 6] = ["random", "time", "current-", "clock", "hash", "gc"];

fuzz_target!(|bytes: &[u8]| {
    let Some((choice, text)) = bytes.split_first() else { return };
    let text = String::from_utf8_lossy(text);
    if UNREPEATABLE.iter().any(|word| text.to_lowercase().contains(word)) {
        return;
    }
    let mut both = [false, true].map(|compiles| {
        let builder = Interpreter::builder().strategy(strategy(*choice)).compile_at_once(compiles);
        builder.max_steps(2_000).max_memory(16 << 20).sandbox(true).capture_output().build()
    });
    for input in inputs(&text) {
        // The two count steps and memory differently, so a limit ends the comparison.
        let [Some(interpreted), Some(compiled)] = both.each_mut().map(|scheme| run(scheme, input))
        else {
            return;
        };
        assert_eq!(interpreted, compiled, "{input}");
    }
});

/// What the input prints, and its value or its error. `None` if it meets a limit.
fn run(scheme: &mut Interpreter, input: &str) -> Option<(String, Result<String, String>)> {
    let outcome = match scheme.eval(input) {
        // How much of a list has been computed is no part of its value.
        Ok(value) => Ok(value.to_string().chars().take_while(|it| *it != '(').collect()),
        Err(error) if matches!(error.kind(), ErrorKind::StepLimit | ErrorKind::MemoryLimit) => {
            return None;
        }
        Err(error) => Err(error.message().chars().take_while(|it| *it != '(').collect()),
    };
    Some((scheme.take_output(), outcome))
}
