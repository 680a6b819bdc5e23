//! `:help` and `:env`: what names mean.

use super::commands::{self, COMMANDS, Command};
use super::{Outcome, Repl};
use crate::datum::printer;
use crate::fault::Fault;
use crate::runtime::Runtime;
use crate::session::help::{self, Entry, Topic};

const LINE_WIDTH: usize = 80;

/// How many list elements a variable's value or a parameter list shows.
const ELEMENTS_SHOWN: usize = 12;

pub fn help(repl: &mut Repl, subject: &str) -> Outcome {
    let runtime = &mut repl.console.session.runtime;
    let topics = help::topics(runtime);
    if subject.is_empty() {
        return repl.say(&overview(&topics));
    }
    let built_in = topics.iter().flat_map(|topic| &topic.entries).find(|it| it.name == subject);
    let (asked_for, in_force) =
        (help::collection_topics(), runtime.compiler.collection_of(subject));
    let from_collection = asked_for.iter().find_map(|(collection, topic)| {
        let is_meant = in_force.map_or(built_in.is_none(), |it| it.name == collection.name);
        Some((collection, topic.entries.iter().find(|it| is_meant && it.name == subject)?))
    });
    let mut all_topics = topics.iter().chain(asked_for.iter().map(|(_, topic)| topic));
    let text = if runtime.compiler.user_definitions().iter().any(|name| name == subject) {
        let hides = built_in.map_or("", |_| ", which hides the built-in one");
        format!("{}\n  Your own definition{hides}.", own_definition(runtime, subject)?)
    } else if let Some((collection, entry)) = from_collection {
        format!("{}\n  It comes with {}.", entry_text(entry), collection.request)
    } else if let Some(entry) = built_in {
        entry_text(entry)
    } else if let Some(topic) = all_topics.find(|it| it.title.eq_ignore_ascii_case(subject)) {
        topic.entries.iter().map(entry_text).collect::<Vec<_>>().join("\n")
    } else if let Some(command) = Command::named(&format!(":{}", subject.trim_start_matches(':'))) {
        format!("{}\n  {}", command.usage, command.help)
    } else if subject.starts_with(':') {
        return Err(commands::unknown(subject).into());
    } else {
        // As an unbound name, it gets a guess at what was meant.
        let message = format!("Nothing is called {subject}");
        return Err(Fault::unbound(subject, message).into());
    };
    repl.say(&text)
}

pub fn environment(repl: &mut Repl) -> Outcome {
    let names = repl.console.session.runtime.compiler.user_definitions();
    if names.is_empty() {
        return repl.say("You have defined nothing yet.");
    }
    names.into_iter().try_for_each(|name| {
        let line = own_definition(&mut repl.console.session.runtime, &name)?;
        repl.say(&line)
    })
}

/// A procedure as a call of it would look, and any other value as far as it is computed.
pub(super) fn own_definition(runtime: &mut Runtime, name: &str) -> Result<String, Fault> {
    let Runtime { compiler, sources, memory, .. } = runtime;
    if compiler.is_keyword(name) {
        return Ok(format!("{name} is a macro"));
    }
    memory.with(|heap| {
        let name = heap.symbol(name);
        let value = compiler.user_global(heap, name, sources)?.value();
        let shown = |value| printer::peek_with(value, ELEMENTS_SHOWN, &|_| "_".into());
        Ok(match value.computed().and_then(|value| value.as_closure()) {
            Some(closure) => {
                printer::peek(heap.cons(name.into(), closure.lambda().parameters), LINE_WIDTH)
            }
            None => format!("{name} = {}", shown(value)),
        })
    })
}

fn overview(topics: &[Topic]) -> String {
    let commands = COMMANDS.iter().map(|it| format!("  {:19} {}\n", it.usage, it.help));
    let titles: Vec<_> = topics.iter().map(|topic| topic.title).collect();
    format!(
        "Type a Scheme expression, or a command:\n{}Topics for :help:\n{}",
        commands.collect::<String>(),
        indented(&titles.join("; "))
    )
}

fn entry_text(entry: &Entry) -> String {
    format!("{}\n{}", entry.signature, indented(&entry.description))
}

pub(super) fn indented(text: &str) -> String {
    let layout = textwrap::Options::new(LINE_WIDTH).initial_indent("  ").subsequent_indent("  ");
    textwrap::fill(text, layout.word_splitter(textwrap::WordSplitter::NoHyphenation))
}
