//! What Tab offers: names from the live environment, commands, their words, and files.

use rustyline::completion::{FilenameCompleter, Pair, unescape};

use crate::compile::Compiler;
use crate::console::repl::commands::{self, COMMANDS, Command};

/// Whether there is anything to complete at the end of `text`.
pub fn has_subject(text: &str) -> bool {
    !text.is_empty() && !text.ends_with(char::is_whitespace)
        || commands::ends_with_its_line(last_line(text))
}

/// Where the last word of `text` starts, and what could stand in its place.
pub fn complete(text: &str, names: &Compiler) -> (usize, Vec<Pair>) {
    let is_delimiter = |c: char| c.is_whitespace() || "()[]'`,\";".contains(c);
    let word = text.rsplit(is_delimiter).next().unwrap_or_default();
    let line = last_line(text);
    let command = commands::split(line).filter(|(_, rest)| !rest.is_empty());
    let choices = command.and_then(|(name, _)| Command::named(name)?.choices());
    let all: Vec<String> = match (command, choices) {
        (Some((":load", rest)), _) => {
            let path = rest.trim_start().trim_start_matches('"');
            return (text.len() - path.len(), files(path));
        }
        (_, Some(choices)) => choices.map(String::from).collect(),
        _ if word.starts_with(':') => COMMANDS.iter().map(|it| it.name().into()).collect(),
        _ => names.visible_names(),
    };
    let fitting = all.into_iter().filter(|name| name.starts_with(word));
    // The editor counts its candidates in 16 bits.
    let fitting = fitting.take(u16::MAX.into());
    let candidates = fitting.map(|name| Pair { display: name.clone(), replacement: name });
    (text.len() - word.len(), candidates.collect())
}

fn last_line(text: &str) -> &str {
    text.rsplit('\n').next().unwrap_or_default()
}

/// `:load` takes a name as it stands, so the path is completed as if quoted, and left unescaped.
fn files(path: &str) -> Vec<Pair> {
    let quoted = format!("\"{path}");
    let found = FilenameCompleter::new().complete_path(&quoted, quoted.len());
    let mut found = found.map(|(_, found)| found).unwrap_or_default();
    for file in &mut found {
        file.replacement = unescape(&file.replacement, cfg!(unix).then_some('\\')).into_owned();
    }
    found.truncate(u16::MAX.into());
    found
}
