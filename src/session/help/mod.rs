//! Every built-in name with its description, by topic: the text of `:help` and of the library's
//! reference.

use crate::compile::collections::{COLLECTIONS, Collection};
use crate::compile::library::{Index, is_internal};
use crate::compile::usage;
use crate::eval::TRANSFERS;
use crate::runtime::primitives;
use crate::runtime::{Primitive, Runtime};

pub struct Topic {
    pub title: &'static str,
    pub entries: Vec<Entry>,
}

pub struct Entry {
    pub name: &'static str,
    /// How a use of it looks, or the bare name of a value.
    pub signature: String,
    pub description: String,
}

impl Entry {
    /// From the header of a definition and the comment above it, or a special form's usage and help.
    fn written(name: &'static str, header: &str, comment: &str) -> Self {
        let (signature, description) = usage::use_and_description(name, header, comment);
        Self { name, signature, description }
    }
}

/// What `runtime` offers, which depends on whether its pairs are lazy. Each name stands once.
pub fn topics(runtime: &Runtime) -> Vec<Topic> {
    let index = Index::new(runtime.options.lazy_pairs());
    let mut topics = Vec::new();
    for (group, names) in runtime.compiler.documented() {
        let file = index.definitions().iter().map(|it| it.file).find(|file| file.name == group);
        let heading = file.and_then(|file| file.text.lines().next()?.strip_prefix(";;; "));
        let entries = names.into_iter().filter_map(|name| {
            let (header, comment) = runtime.compiler.help(name)?;
            Some(Entry::written(name, &header, &comment))
        });
        add(&mut topics, heading.unwrap_or(group).trim_end_matches('.'), entries);
    }
    for (title, table) in primitives::TOPICS.iter().copied().chain([("Control", TRANSFERS)]) {
        // The library's definition of a name hides a primitive's.
        let shown = table.iter().filter(|it| runtime.compiler.help(it.name()).is_none());
        add(&mut topics, title, shown.map(primitive_entry));
    }
    runtime.memory.with(|heap| {
        let values = primitives::builtin_values(heap, runtime).into_iter();
        let entries = values.map(|(name, help, _)| Entry {
            name,
            signature: name.into(),
            description: help.into(),
        });
        add(&mut topics, "Built-in values", entries);
    });
    topics
}

/// The names that a program gets by asking, one topic for each file of each collection.
pub fn collection_topics() -> Vec<(&'static Collection, Topic)> {
    let topics_of = |collection: &'static Collection| {
        let files = collection.index().definitions().chunk_by(|a, b| a.file.name == b.file.name);
        files.map(move |file| {
            let public = file.iter().filter(|definition| !is_internal(definition.name));
            let entries = public.map(|it| Entry::written(it.name, &it.signature(), &it.help()));
            let heading = file[0].file.text.lines().next().unwrap_or_default();
            (
                collection,
                Topic { title: heading.trim_start_matches(";;; "), entries: entries.collect() },
            )
        })
    };
    COLLECTIONS.iter().flat_map(topics_of).filter(|(_, topic)| !topic.entries.is_empty()).collect()
}

fn primitive_entry(primitive: &'static Primitive) -> Entry {
    let signature = primitive.signature.to_string();
    Entry { name: primitive.name(), signature, description: primitive.help.into() }
}

fn add(topics: &mut Vec<Topic>, title: &'static str, entries: impl Iterator<Item = Entry>) {
    let entries: Vec<_> = entries.filter(|entry| !is_internal(entry.name)).collect();
    match topics.iter_mut().find(|topic| topic.title == title) {
        Some(topic) => topic.entries.extend(entries),
        None if entries.is_empty() => {}
        None => topics.push(Topic { title, entries }),
    }
}

#[cfg(test)]
mod reference;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::{Options, Strategy};
    use crate::session::{Ports, Session};

    #[test]
    fn every_visible_name_is_described_once() {
        for strategy in [Strategy::Lazy, Strategy::Strict] {
            let options = Options { strategy, ..Options::default() };
            let runtime = Session::new(options, Ports::silent()).runtime;
            let mut described = Vec::new();
            for entry in topics(&runtime).into_iter().flat_map(|topic| topic.entries) {
                assert!(!entry.description.is_empty(), "{} has no description", entry.name);
                described.push(entry.name);
            }
            described.sort_unstable();
            let visible = runtime.compiler.visible_names();
            assert_eq!(described, visible);
        }
    }

    #[test]
    fn no_entry_shows_how_the_library_is_written() {
        let own = [Strategy::Lazy, Strategy::Strict].into_iter().flat_map(|strategy| {
            let options = Options { strategy, ..Options::default() };
            topics(&Session::new(options, Ports::silent()).runtime)
        });
        let all = own.chain(collection_topics().into_iter().map(|(_, topic)| topic));
        for Entry { name, signature, description } in all.flat_map(|topic| topic.entries) {
            for private in [" strict)", " lazy)", " lazy-memo)", " . ", "options ..."] {
                assert!(!signature.contains(private), "{signature}");
            }
            let repeats_the_use = description.starts_with(&format!("({name} "));
            assert!(!repeats_the_use, "{name}: {description}");
            let mut words = description.split([' ', '(', ')']);
            assert!(!words.any(is_internal), "{name}: {description}");
        }
    }
}
