//! Makes `docs/library.md` from the text of `:help`, and checks that the page is up to date.

use std::{env, fs};

use super::{Entry, Topic, collection_topics, topics};
use crate::options::{Options, Strategy};
use crate::session::{Ports, Session};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/library.md");
const REGENERATE: &str = "LEVAL_UPDATE_DOCS=1 cargo test --lib session::help::reference";

const INTRODUCTION: &str = "\
# The library

This page lists every built-in name, with the text that `:help NAME` shows in the REPL.

The first column shows how to use the name. In `(make-list count [fill])`, the brackets mean that you
may leave out `fill`. In `(+ x ...)`, the dots mean that you may give any number of `x`.
[The language](language.md#when-things-are-forced) says which operands are forced, and when.

Most names are always there. The last sections hold the names of [Racket and the SRFIs](dialects.md),
which a program must ask for. Each of those sections starts with the line to write.
";

fn topics_under(strategy: Strategy) -> Vec<Topic> {
    topics(&Session::new(Options { strategy, ..Options::default() }, Ports::silent()).runtime)
}

/// The default topics, and a last one for the names that strict pairs add or change.
fn all_topics() -> Vec<Topic> {
    let mut all = topics_under(Strategy::Lazy);
    let lazy_rows: Vec<_> = all.iter().flat_map(|topic| &topic.entries).map(row).collect();
    let strict = topics_under(Strategy::Strict).into_iter().flat_map(|topic| topic.entries);
    let entries = strict.filter(|entry| !lazy_rows.contains(&row(entry))).collect();
    all.push(Topic { title: "With strict pairs", entries });
    all
}

fn page() -> String {
    let own = all_topics().into_iter().map(|topic| (topic, String::new()));
    let asked_for = collection_topics().into_iter().map(|(collection, topic)| {
        (topic, format!("To get these names, write `{}`.\n\n", collection.request))
    });
    let topics: Vec<_> = own.chain(asked_for).collect();
    let contents: String = topics.iter().map(|(topic, _)| link(topic.title)).collect();
    let sections: String = topics.iter().map(|(topic, preface)| section(topic, preface)).collect();
    format!("<!-- Made by: {REGENERATE} -->\n{INTRODUCTION}\n{contents}{sections}")
}

fn link(title: &str) -> String {
    let kept = |c: &char| c.is_alphanumeric() || " -".contains(*c);
    let anchor: String = title.to_lowercase().chars().filter(kept).collect();
    format!("- [{title}](#{})\n", anchor.replace(' ', "-"))
}

fn section(topic: &Topic, preface: &str) -> String {
    let rows: String = topic.entries.iter().map(row).collect();
    format!("\n## {}\n\n{preface}| use | meaning |\n|---|---|\n{rows}", topic.title)
}

fn row(entry: &Entry) -> String {
    let mut meaning = String::new();
    for character in entry.description.chars() {
        if "\\`*_<[|~$".contains(character) {
            meaning.push('\\');
        }
        meaning.push(character);
    }
    format!("| {} | {meaning} |\n", code(&entry.signature.replace('|', "\\|")))
}

/// Markdown's inline code, whose fence must be longer than any backquote inside it.
fn code(text: &str) -> String {
    if text.contains('`') { format!("`` {text} ``") } else { format!("`{text}`") }
}

#[test]
fn the_page_says_what_help_says() {
    let page = page();
    if env::var_os("LEVAL_UPDATE_DOCS").is_some() {
        fs::write(PAGE, &page).unwrap();
    }
    let saved = fs::read_to_string(PAGE).unwrap_or_default();
    assert!(saved.lines().eq(page.lines()), "docs/library.md is stale. Run: {REGENERATE}");
}
