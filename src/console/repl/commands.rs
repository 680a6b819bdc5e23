//! The table of commands, and how a line is taken for one. Adding a command is adding a row.

use super::{Outcome, Repl, definitions, describe, examine, search};
use crate::fault::{Fault, FaultKind};
use crate::session::{Forms, Session, TopLevelForm};

pub struct Command {
    /// Its name, then its argument, which is in brackets if it may be left out.
    pub usage: &'static str,
    pub help: &'static str,
    action: Action,
}

#[derive(Clone, Copy)]
enum Action {
    Bare(fn(&mut Repl) -> Outcome),
    /// Takes the rest of the line.
    Text(fn(&mut Repl, &str) -> Outcome),
    /// Takes one of these words, which may include the empty one.
    Choice(&'static [&'static str], fn(&mut Repl, &str) -> Outcome),
    /// Takes one expression, which may span lines.
    Code(fn(&mut Repl, &TopLevelForm) -> Outcome),
}

const fn command(usage: &'static str, help: &'static str, action: Action) -> Command {
    Command { usage, help, action }
}

pub const COMMANDS: &[Command] = {
    use Action::{Bare, Choice, Code, Text};
    &[
        command(":help [NAME]", "Describes a name, a topic or a command.", Text(describe::help)),
        command(":apropos TEXT", "Searches all names and their help.", Text(search::apropos)),
        command(":env", "Lists your definitions, forcing nothing.", Bare(describe::environment)),
        command(":load FILE", "Evaluates a file.", Text(definitions::load)),
        command(":reload", "Loads the files loaded so far again.", Bare(definitions::reload)),
        command(
            ":peek EXPR",
            "Shows what is computed so far, and _ for the rest.",
            Code(examine::peek),
        ),
        command(":more", "Shows the next elements of the list last printed.", Bare(examine::more)),
        command(":expand EXPR", "Shows EXPR with its macros expanded.", Code(examine::expand)),
        command(":reduce EXPR", "Shows the substitution model's steps.", Code(examine::reduce)),
        command(":time EXPR", "Evaluates EXPR and says how long it took.", Code(examine::time)),
        command(
            ":profile EXPR",
            "Evaluates EXPR and says where the time went.",
            Code(examine::profile),
        ),
        command(":compare EXPR", "Evaluates EXPR under each strategy.", Code(examine::compare)),
        command(
            ":trace on|off|all",
            "Logs each thunk; with all, the library's too.",
            Choice(&["on", "off", "all"], examine::trace),
        ),
        command(
            ":stats [reset|off]",
            "Counts thunks and calls, and shows the counts so far.",
            Choice(&["", "reset", "off"], examine::statistics),
        ),
        command(
            ":strategy NAME",
            "Restarts as lazy, by-name or strict, with your definitions.",
            Choice(&["lazy", "by-name", "strict"], definitions::change_strategy),
        ),
        command(":quit", "Leaves, as Ctrl-D does.", Bare(quit)),
    ]
};

fn quit(repl: &mut Repl) -> Outcome {
    Err(Fault::new(FaultKind::Exit(repl.exit_status()), "Quit").into())
}

impl Command {
    pub fn named(name: &str) -> Option<&'static Self> {
        COMMANDS.iter().find(|command| command.name() == name)
    }

    pub fn name(&self) -> &'static str {
        self.usage.split(' ').next().unwrap_or_default()
    }

    /// The words that its argument is one of, if there is such a list.
    pub fn choices(&self) -> Option<impl Iterator<Item = &'static str> + use<>> {
        let Action::Choice(words, _) = self.action else { return None };
        Some(words.iter().copied().filter(|word| !word.is_empty()))
    }

    fn misuse(&self, problem: &str) -> Fault {
        let choices = self.choices().map(|words| words.collect::<Vec<_>>().join(", "));
        let help = match choices {
            Some(words) => format!("write {} and one of {words}", self.name()),
            None => format!("write {}", self.usage),
        };
        Fault::general(format!("{} {problem}", self.name())).help(help)
    }
}

/// The command's name and the rest, if `text` starts with a colon and a letter.
pub fn split(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let end = text.find(|c: char| c.is_whitespace() || "(['\"".contains(c)).unwrap_or(text.len());
    text.strip_prefix(':')?.starts_with(char::is_alphabetic).then(|| text.split_at(end))
}

/// Whether `line` is a command whose argument is no code, so that its brackets mean nothing.
pub fn ends_with_its_line(line: &str) -> bool {
    let command = split(line).and_then(|(name, _)| Command::named(name));
    command.is_some_and(|command| !matches!(command.action, Action::Code(_)))
}

/// A command, and the input that follows its name.
pub struct Invocation {
    command: &'static Command,
    argument: Forms,
}

/// `None` if the input is Scheme, as a name of the user's that starts with a colon is.
pub fn recognise(input: &Forms, session: &Session) -> Option<Result<Invocation, Fault>> {
    let (name, rest) = split(input.unread())?;
    if let Some(command) = Command::named(name) {
        let mut argument = input.clone();
        argument.skip_text(input.unread().len() - rest.len());
        return Some(Ok(Invocation { command, argument }));
    }
    let defined = session.runtime.compiler.user_definitions();
    defined.iter().all(|known| known != name).then(|| Err(unknown(name)))
}

pub fn unknown(name: &str) -> Fault {
    let lower = name.to_lowercase();
    let near = |known: &&str| known.starts_with(&lower) || strsim::osa_distance(known, &lower) < 2;
    let help = match COMMANDS.iter().map(Command::name).find(near) {
        Some(known) => format!("did you mean `{known}`?"),
        None => ":help lists the commands".into(),
    };
    Fault::general(format!("Unknown command {name}")).help(help)
}

impl Invocation {
    pub fn run(mut self, repl: &mut Repl) -> Outcome {
        let line = self.argument.unread();
        // A semicolon after a space starts a comment here too.
        let text = line.split_once(" ;").map_or(line, |(before, _)| before).trim();
        let problem = match self.command.action {
            Action::Bare(run) if text.is_empty() => return run(repl),
            Action::Bare(_) => "takes no argument".into(),
            Action::Text(run) if !text.is_empty() || self.command.usage.ends_with(']') => {
                return run(repl, text);
            }
            Action::Choice(words, run) if words.contains(&text) => return run(repl, text),
            Action::Choice(..) if !text.is_empty() => format!("does not take `{text}`"),
            Action::Text(_) | Action::Choice(..) => "needs an argument".into(),
            Action::Code(run) => match self.argument.next().transpose()? {
                Some(form) if self.argument.next().transpose()?.is_none() => {
                    return run(repl, &form);
                }
                Some(_) => "takes only one expression".into(),
                None => "needs an expression".into(),
            },
        };
        Err(self.command.misuse(&problem).into())
    }
}
