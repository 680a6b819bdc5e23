//! Where one input ends: between data, or with the line if it is a command that takes no code.

use super::commands;
use crate::datum::reader::completeness::Scanner;

#[derive(Default)]
pub struct Entry(Scanner);

impl Entry {
    /// Takes a line with its end, and says whether that completes the input.
    pub fn feed(&mut self, line: &str) -> bool {
        if !(self.0.is_between_data() && commands::ends_with_its_line(line)) {
            self.0.feed(line);
        }
        self.0.is_between_data()
    }
}

/// Whether `text`, which may hold many inputs, leaves none unfinished.
pub fn is_complete(text: &str) -> bool {
    let mut entry = Entry::default();
    format!("{text}\n").split_inclusive('\n').fold(true, |_, line| entry.feed(line))
}
