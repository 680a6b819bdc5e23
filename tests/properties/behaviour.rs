//! What a user can see of one run of the command.

use crate::support::command::leval;

/// Enough for nearly every random program that ends.
pub const STEPS: u64 = 20_000;

#[derive(Debug, PartialEq)]
pub struct Behaviour {
    pub output: String,
    /// The message of the error that ended it.
    pub error: Option<String>,
}

impl Behaviour {
    /// Gives `input` to the command. With `-` last in `flags` that is a program, and otherwise
    /// it is typed into the REPL. `None` if it ran out of steps.
    pub fn of(flags: &[&str], steps: u64, input: &str) -> Option<Self> {
        let limit = format!("--max-steps={steps}");
        let outcome = leval([&limit.as_str()].into_iter().chain(flags)).stdin(input).run();
        assert!(matches!(outcome.status(), Some(0 | 1)), "{}", outcome.summary());
        if [&outcome.stdout, &outcome.stderr].iter().any(|text| text.contains("Out of steps")) {
            return None;
        }
        let error = outcome.stderr.lines().find(|line| line.starts_with("error")).map(Into::into);
        Some(Self { output: without_excerpts(&outcome.stdout), error })
    }

    /// Forgets what a REPL did after its first error.
    pub fn until_first_error(mut self) -> Self {
        if let Some((before, after)) = self.output.split_once("-Eval error:\n") {
            self.error = after.lines().next().map(Into::into);
            self.output = before.into();
        }
        self
    }
}

/// Keeps the first line of each error at the REPL. The rest lists thunks, which shortcuts skip.
fn without_excerpts(output: &str) -> String {
    let blocks = output.split_inclusive(";;; ").map(|block| match block.contains("-Eval error:") {
        true => block.split_inclusive('\n').take(2).collect(),
        false => block.to_owned(),
    });
    blocks.collect()
}
