//! How the fuzzer's bytes become a program.

use leval::Strategy;

const STRATEGIES: [Strategy; 3] = [Strategy::Lazy, Strategy::ByName, Strategy::Strict];

/// The first byte chooses it.
pub fn strategy(choice: u8) -> Strategy {
    STRATEGIES[usize::from(choice) % STRATEGIES.len()]
}

/// Cuts before each line that opens a list, so that a run goes on after an error as the REPL does.
pub fn inputs(text: &str) -> impl Iterator<Item = &str> {
    let ends = text.match_indices("\n(").map(|(at, _)| at).chain([text.len()]);
    ends.scan(0, |start, end| Some(&text[std::mem::replace(start, end)..end]))
}
