//! Writes the replies that a transcript gets into the transcript.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use super::case::Case;
use super::expectation::{Expected, collapse, cut};
use super::protocol::Reply;
use super::supervisor::Record;
use super::transcript::{Exchange, split_runs};
use crate::base::source::SavedText;

const QUOTE_WIDTH: usize = 60;

/// `records` are those of the case's runs, in order. Gives a line on each change.
pub fn update(case: &Case, records: &[Record]) -> io::Result<Vec<String>> {
    let (mut saved, mut changes) = (SavedText::new(&case.bytes), Vec::new());
    let typed = case.runs.iter().zip(records).filter(|(run, _)| run.output.is_none());
    for (index, exchange) in case.exchanges.iter().enumerate() {
        let replies = typed.clone().map(|(run, record)| (run.name.as_str(), record.reply(index)));
        let Some(lines) = new_lines(exchange, &replies.collect::<Vec<_>>()) else { continue };
        let old = exchange.replies.iter().map(|it| written(&it.runs, &it.expected));
        let [input, old, new] =
            [collapse(&exchange.input), Vec::from_iter(old).join(", "), lines.join(", ")]
                .map(|text| cut(&text, QUOTE_WIDTH));
        let change = match &exchange.replies[..] {
            [] => format!("added {new}"),
            _ => format!("changed {old} to {new}"),
        };
        changes.push(format!("{}:{}: {input}: {change}", case.path.display(), exchange.first_line));
        edit(&mut saved, exchange, lines);
    }
    if !changes.is_empty() {
        replace(&case.path, &case.bytes, &saved.to_bytes())?;
    }
    Ok(changes)
}

/// What is to follow each `;=>`, unless the input needs no change or its reply cannot be written.
fn new_lines(exchange: &Exchange, replies: &[(&str, Reply)]) -> Option<Vec<String>> {
    let says_little = |reply: &Reply| match collapse(&reply.text).as_str() {
        "ok" => exchange.input.trim_start().starts_with("(define"),
        text => text.is_empty(),
    };
    let is_settled = |(run, reply): &(&str, Reply)| {
        exchange.expected(run).accepts(reply) && (exchange.has_reply_in(run) || says_little(reply))
    };
    if replies.iter().all(is_settled) {
        return None;
    }
    let mut groups: Vec<(Expected, Vec<String>)> = Vec::new();
    for (run, reply) in replies {
        // What still holds keeps its wording, as a part of an error's message may.
        let old = Some(exchange.expected(run)).filter(|it| *it != Expected::NoError);
        let expected = old.filter(|old| old.accepts(reply)).or_else(|| Expected::of(reply))?;
        match groups.iter_mut().find(|(known, _)| *known == expected) {
            Some((_, runs)) => runs.push((*run).into()),
            None => groups.push((expected, vec![(*run).into()])),
        }
    }
    groups.sort_by_key(|(_, runs)| std::cmp::Reverse(runs.len()));
    let lines = groups.iter().enumerate().map(|(index, (expected, runs))| {
        let looks_tagged = !split_runs(&expected.to_string()).0.is_empty();
        written(if index > 0 || looks_tagged { runs } else { &[] }, expected)
    });
    Some(lines.collect())
}

fn written(runs: &[String], expected: &Expected) -> String {
    if runs.is_empty() { expected.to_string() } else { format!("[{}] {expected}", runs.join(" ")) }
}

/// New replies take the places and the markers of the old, and any more follow the last.
fn edit(saved: &mut SavedText, exchange: &Exchange, lines: Vec<String>) {
    let mut lines = lines.into_iter();
    for old in &exchange.replies {
        let new = lines.next().map(|line| format!("{}{} {line}", old.before, old.marker));
        let text = new.as_ref().unwrap_or(&old.before).trim_end();
        saved.replace(old.line, Some(text).filter(|text| !text.is_empty()));
    }
    let last = exchange.replies.last();
    let marker = last.map_or(";=>", |it| &it.marker);
    let indent = last.map(|it| &*it.before).filter(|it| it.trim().is_empty()).unwrap_or_default();
    for line in lines {
        let text = format!("{indent}{marker} {line}").trim_end().into();
        saved.add_after(last.map_or(exchange.last_line, |it| it.line), text);
    }
}

/// The file is never seen half written, and a link to it stays a link.
fn replace(path: &Path, old: &[u8], new: &[u8]) -> io::Result<()> {
    let path = path.canonicalize()?;
    let permissions = path.metadata()?.permissions();
    if permissions.readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    if fs::read(&path)? != old {
        return Err(io::Error::other("it was changed while its checks ran"));
    }
    let mut draft = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    draft.write_all(new)?;
    draft.as_file().set_permissions(permissions)?;
    draft.as_file().sync_all()?;
    draft.persist(&path)?;
    Ok(())
}
