//! The ways to run a program of many inputs, and what can be seen of each.

use std::io::Write;

use leval::{Interpreter, Strategy};
use tempfile::NamedTempFile;

use crate::launch::{Finished, launch};
use crate::support::replies::{Reply, replies, without_line_ends};

/// What one input or one whole file did.
#[derive(Debug, PartialEq)]
pub struct Effect {
    pub printed: String,
    /// The first line of the message.
    pub error: Option<String>,
}

impl Effect {
    fn new(printed: &str, error: Option<&str>) -> Self {
        let first_line = |error: &str| error.lines().next().unwrap_or_default().to_owned();
        Self { printed: without_line_ends(printed), error: error.map(first_line) }
    }

    pub fn of(reply: &Reply) -> Self {
        Self::new(&reply.printed, reply.error.as_deref())
    }

    /// What a file of the same inputs would do, as that ends at its first error.
    pub fn until_first_error(replies: &[Reply]) -> Self {
        let failed = replies.iter().position(|reply| reply.error.is_some());
        let ran = &replies[..failed.map_or(replies.len(), |index| index + 1)];
        let printed: String = ran.iter().map(|reply| reply.printed.as_str()).collect();
        Self::new(&printed, ran.last().and_then(|reply| reply.error.as_deref()))
    }

    fn of_command(outcome: &Finished) -> Self {
        let error = outcome.stderr.lines().find(|line| line.starts_with("error"));
        assert_eq!(outcome.status.code(), Some(error.is_some().into()), "{}", outcome.summary());
        Self::new(&outcome.stdout, error)
    }
}

/// A program, one input to an element, and how to evaluate it.
pub struct Run<'a> {
    pub inputs: Vec<String>,
    pub flags: &'a [&'a str],
    pub steps: u64,
}

impl Run<'_> {
    fn launch(&self, more: &[&str], input: &str) -> Finished {
        let limit = format!("--max-steps={}", self.steps);
        launch(&[&[limit.as_str()], self.flags, more].concat(), input)
    }

    fn text(&self) -> String {
        self.inputs.join("\n") + "\n"
    }

    /// An error keeps only its first line. The rest lists thunks, which shortcuts skip.
    pub fn in_the_repl(&self, flags: &[&str]) -> Vec<Reply> {
        let outcome = self.launch(flags, &self.text());
        let mut replies = replies(&outcome.stdout);
        let failed = replies.iter().any(|reply| reply.error.is_some());
        let wanted = (Some(failed.into()), self.inputs.len());
        assert_eq!((outcome.status.code(), replies.len()), wanted, "{}", outcome.summary());
        replies.iter_mut().for_each(|reply| reply.error = Effect::of(reply).error);
        replies
    }

    pub fn as_a_file(&self, flags: &[&str]) -> Effect {
        Effect::of_command(&self.launch(&[flags, &["-"]].concat(), &self.text()))
    }

    pub fn loaded(&self) -> Effect {
        let mut file = NamedTempFile::new().expect("a temporary file");
        file.write_all(self.text().as_bytes()).expect("room for the program");
        Effect::of_command(&self.launch(&["-e", &format!("(load {:?})", file.path())], ""))
    }

    /// `None` if a host has no way to ask for the flags.
    pub fn embedded(&self) -> Option<Vec<Effect>> {
        let strategy = match self.flags {
            ["--lazy"] => Strategy::Lazy,
            ["--by-name"] => Strategy::ByName,
            ["--strict"] => Strategy::Strict,
            _ => return None,
        };
        let builder = Interpreter::builder().strategy(strategy).max_steps(self.steps);
        let mut scheme = builder.capture_output().build();
        let effects = self.inputs.iter().map(|input| {
            let error = scheme.eval(input).err().map(|error| format!("error: {}", error.message()));
            Effect::new(&scheme.take_output(), error.as_deref())
        });
        Some(effects.collect())
    }

    /// The output in this strategy's column of `--compare`, less the white space that fits it
    /// in. `None` if there is no such column, or a cell has had to leave something out.
    pub fn compared(&self) -> Option<String> {
        let (strategy, flags) = self.flags.split_first()?;
        let run = Run { inputs: self.inputs.clone(), flags, steps: self.steps };
        let outcome = run.launch(&["--compare", "-"], &self.text());
        assert_eq!(outcome.status.code(), Some(0), "{}", outcome.summary());
        let mut lines = outcome.stdout.lines();
        let heading = lines.next()?;
        let start = heading.find(strategy.trim_start_matches('-'))?;
        let width = heading.find("lazy")? - heading.find("strict")?;
        let (mut output, mut is_output) = (String::new(), false);
        for line in lines {
            is_output = line.starts_with("output") || is_output && !line.starts_with(['v', 'w']);
            let cell = line.chars().skip(start).take(width);
            output.extend(cell.filter(|c| is_output && !c.is_whitespace()));
        }
        (!output.contains("...")).then_some(output)
    }
}
