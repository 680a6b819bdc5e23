//! `:apropos`: the names whose spelling or help has some words in it.

use super::describe::{indented, own_definition};
use super::{Outcome, Repl};
use crate::session::help::{self, Entry};

/// Lists what matches by name first, and then what matches only by its help.
pub fn apropos(repl: &mut Repl, text: &str) -> Outcome {
    let wanted = text.trim_matches('"').to_lowercase();
    let matches = |text: &str| {
        let text = text.to_lowercase();
        wanted.split_whitespace().all(|word| text.contains(word))
    };
    let runtime = &mut repl.console.session.runtime;
    let mut lines = Vec::new();
    for name in runtime.compiler.user_definitions().into_iter().filter(|name| matches(name)) {
        lines.push(format!("{}  [yours]", own_definition(runtime, &name)?));
    }
    let (built_in, asked_for) = (help::topics(runtime), help::collection_topics());
    let always = built_in.iter().map(|topic| (None, topic));
    let topics = always.chain(asked_for.iter().map(|(owner, topic)| (Some(owner.request), topic)));
    let mut found: Vec<_> = topics
        .flat_map(|(request, topic)| topic.entries.iter().map(move |entry| (entry, request)))
        .filter(|(entry, _)| matches(&format!("{} {}", entry.name, entry.description)))
        .collect();
    found.sort_by_key(|(entry, _)| (entry.name != wanted, !matches(entry.name), entry.name));
    lines.extend(found.into_iter().map(|(entry, request)| summary(entry, request)));
    if lines.is_empty() {
        return repl.say(&format!("No name or help text has `{text}` in it."));
    }
    repl.say(&lines.join("\n"))
}

/// `request` is what a program must write to get the name.
fn summary(entry: &Entry, request: Option<&str>) -> String {
    let request = request.map(|request| format!("  [{request}]")).unwrap_or_default();
    format!("{}{request}\n{}", entry.signature, indented(&entry.description))
}
