//! Makes `docs/library.md` from the text of `:help`, and checks that the page is up to date.

use std::{env, fs};

use super::{Entry, Topic, topics};
use crate::options::{Options, Strategy};
use crate::session::{Ports, Session};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/library.md");
const REGENERATE: &str = "LEVAL_UPDATE_DOCS=1 cargo test --lib session::help::reference";

const INTRODUCTION: &str = "\
# The library

Every built-in name, with the text that `:help NAME` shows. None needs an `import`. In a use, `[x]` is
optional and `x ...` is any number. [The language](language.md) says what is forced, and what a
parameter such as `(x strict)` means.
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
    let topics = all_topics();
    let contents: String = topics.iter().map(|topic| link(topic.title)).collect();
    let sections: String = topics.iter().map(section).collect();
    format!("<!-- Made by: {REGENERATE} -->\n{INTRODUCTION}\n{contents}{sections}")
}

fn link(title: &str) -> String {
    let kept = |c: &char| c.is_alphanumeric() || " -".contains(*c);
    let anchor: String = title.to_lowercase().chars().filter(kept).collect();
    format!("- [{title}](#{})\n", anchor.replace(' ', "-"))
}

fn section(topic: &Topic) -> String {
    let rows: String = topic.entries.iter().map(row).collect();
    format!("\n## {}\n\n| use | meaning |\n|---|---|\n{rows}", topic.title)
}

fn row(entry: &Entry) -> String {
    let mut meaning = String::new();
    for character in entry.description.chars() {
        if "\\`*_<[|~$".contains(character) {
            meaning.push('\\');
        }
        meaning.push(character);
    }
    format!("| `{}` | {meaning} |\n", entry.signature.replace('|', "\\|"))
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
