//! Writes the replies that a transcript gets into the transcript.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use super::case::Case;
use super::expectation::{Expected, collapse, cut, is_cut_short};
use super::plan::{Plan, Task};
use super::protocol::{FailureKind, Reply};
use super::supervisor::Record;
use super::transcript::{Exchange, split_runs};
use crate::base::source::{BAD_BYTE, SAVE_AS_UTF8, SavedText};

const QUOTE_WIDTH: usize = 60;
/// More elements than a reply has room for.
const ALL_ELEMENTS: usize = u32::MAX as usize;

/// Runs the tasks so that each reply to be written is whole, if its value ends and fits in a reply.
pub fn records(plan: &Plan, mut tasks: Vec<Task<'_>>) -> anyhow::Result<Vec<Record>> {
    let mut records = plan.each(&tasks, "runs", |task| plan.run(task))?;
    for (task, record) in tasks.iter_mut().zip(&mut records) {
        let is_to_be_written_cut = |&index: &usize| {
            let (exchange, reply) = (&task.case.exchanges[index], record.reply(index));
            reply.error.is_none()
                && is_cut_short(&reply.text)
                && !is_settled(exchange, &task.run.name, &reply)
        };
        let long: Vec<_> = (0..task.elements.len()).filter(is_to_be_written_cut).collect();
        if long.is_empty() {
            continue;
        }
        long.iter().for_each(|&index| task.elements[index] = ALL_ELEMENTS);
        let trial = plan.run(task)?;
        for index in long {
            let reply = trial.reply(index);
            if reply.error.is_some() || is_cut_short(&reply.text) {
                task.elements[index] = 0;
            }
        }
        // What the trial forced of an endless list may have changed the later replies.
        *record = plan.run(task)?;
    }
    Ok(records)
}

/// `records` are those of the case's runs, in order. Gives a line on each change, and on each
/// check that it has to leave.
pub fn update(case: &Case, records: &[Record]) -> io::Result<Vec<String>> {
    let (mut saved, mut changes) = (SavedText::new(&case.bytes), Vec::new());
    let typed = case.runs.iter().zip(records).filter(|(run, _)| run.output.is_none());
    for (index, exchange) in case.exchanges.iter().enumerate() {
        let replies = typed.clone().map(|(run, record)| (run.name.as_str(), record.reply(index)));
        let replies: Vec<_> = replies.collect();
        if replies.iter().all(|(run, reply)| is_settled(exchange, run, reply)) {
            continue;
        }
        let change = match new_lines(exchange, &replies) {
            Ok(lines) => {
                let old = exchange.replies.iter().map(|it| written(&it.runs, &it.expected));
                let [old, new] = [Vec::from_iter(old).join(", "), lines.join(", ")]
                    .map(|text| cut(&text, QUOTE_WIDTH));
                edit(&mut saved, exchange, lines);
                match &exchange.replies[..] {
                    [] => format!("added {new}"),
                    _ => format!("changed {old} to {new}"),
                }
            }
            Err(reason) => format!("left as it was, because {reason}"),
        };
        let input = cut(&collapse(&exchange.input), QUOTE_WIDTH);
        changes.push(format!("{}:{}: {input}: {change}", case.path.display(), exchange.first_line));
    }
    let bytes = saved.to_bytes();
    if bytes != case.bytes {
        replace(&case.path, &case.bytes, &bytes)?;
    }
    Ok(changes)
}

/// Whether the input needs no change for this run.
fn is_settled(exchange: &Exchange, run: &str, reply: &Reply) -> bool {
    let says_little = || match collapse(&reply.text).as_str() {
        "ok" => exchange.input.trim_start().starts_with("(define"),
        text => text.is_empty(),
    };
    exchange.accepts(run, reply) && (exchange.has_reply_in(run) || says_little())
}

/// What is to be expected from now on, or why nothing can be.
fn successor(exchange: &Exchange, run: &str, reply: &Reply) -> Result<Expected, String> {
    let old = exchange.expected(run);
    match (&old, &reply.error) {
        // What still holds keeps its wording, as a part of an error's message may.
        (Expected::Text(_) | Expected::Error(_), _) if exchange.accepts(run, reply) => Ok(old),
        (_, Some(error)) if error.kind == FailureKind::MissingName => {
            Err(format!("a name is missing ({}); load the code with -l", error.message))
        }
        (Expected::Text(_), Some(error)) => Err(format!(
            "it now fails ({}); if it should, write `;=> error:` yourself",
            cut(&error.message, QUOTE_WIDTH)
        )),
        _ => Expected::of(reply).ok_or_else(|| "no `;=>` line can hold its reply".into()),
    }
}

/// What is to follow each `;=>`, or why the check must stay as it is.
fn new_lines(exchange: &Exchange, replies: &[(&str, Reply)]) -> Result<Vec<String>, String> {
    // A line is written anew from its text, which no longer has those bytes.
    if let Some(old) = exchange.replies.iter().find(|old| old.before.contains(BAD_BYTE)) {
        return Err(format!("line {} is not UTF-8; {SAVE_AS_UTF8}", old.line));
    }
    let mut groups: Vec<(Expected, Vec<String>)> = Vec::new();
    for (run, reply) in replies {
        let expected = successor(exchange, run, reply)?;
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
    Ok(lines.collect())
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
