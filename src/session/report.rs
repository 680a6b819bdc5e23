//! Errors and warnings as text, with excerpts of the source.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use crate::base::source::{SourceMap, Span, quote, visible};
use crate::eval::{Failure, Forcer, Link};
use crate::fault::Fault;

/// How many links of the chain are listed under the excerpts.
const LINKS_SHOWN: usize = 6;

const DID_NOT_START_OVER: &str = "this value did not start over, but went on from where it stopped \
    last time, because it was interrupted or is very large; define it again for a fresh start";

/// How many characters of an expression a line of the chain quotes.
const QUOTE_WIDTH: usize = 48;

/// A message may quote a string or a number of any size. It is cut after this many characters.
const MESSAGE_LENGTH: usize = 1000;

/// On a line of more bytes than the first, marks share an excerpt only if the second spans them.
const LONG_LINE: usize = 200;
const NEARBY: usize = 60;

/// The report on a failure that the session has explained.
pub fn error(failure: &Failure, sources: &SourceMap, colour: bool) -> String {
    let (marks, notes) = marks_and_notes(failure, sources);
    render(Level::ERROR, &failure.fault, marks, &notes, sources, colour)
}

/// The places in the program's own text that [`error`] points at.
pub fn marks(failure: &Failure, sources: &SourceMap) -> Marks {
    merged(marks_and_notes(failure, sources).0)
}

fn marks_and_notes(failure: &Failure, sources: &SourceMap) -> (Marks, Vec<String>) {
    let mut marks = own_marks(&failure.fault);
    let mut chain = failure.chain.clone();
    // The excerpt already shows what lies around the fault, but not that it is deep in a recursion.
    let surrounds =
        |span: Span| span.start <= failure.fault.span.start && failure.fault.span.end <= span.end;
    chain.retain(
        |(link, count)| !matches!(link, Link::Waiting(span) if surrounds(*span) && *count <= 2),
    );
    let mut notes = Vec::new();
    let forcing = chain.iter().enumerate().find_map(|(index, (link, _))| match link {
        Link::Forcing { delayed, demand } => Some((index, *delayed, demand.clone())),
        Link::Waiting(_) => None,
    });
    if let Some((index, delayed, demand)) = forcing {
        marks.push((delayed, "delayed here".into()));
        let (place, words) = if demand.span.is_user() {
            (demand.span, "forced here, by")
        } else {
            (delayed, "forced by")
        };
        marks.push((place, format!("{words} {}", forcer(demand.by))));
        if delayed.is_library() {
            notes.push(format!("the library had delayed {}", cite(delayed, sources)));
        }
        if chain[index].1 == 1 {
            chain.remove(index);
        }
    }
    notes.extend(
        chain.iter().take(LINKS_SHOWN).map(|(link, count)| note(link.clone(), *count, sources)),
    );
    if chain.len() > LINKS_SHOWN {
        notes.push("and more".into());
    }
    if failure.is_resumed {
        notes.push(DID_NOT_START_OVER.into());
    }
    (marks, notes)
}

/// What the report says in its own words: no place, and nothing quoted from the program's text.
pub fn wording(failure: &Failure) -> String {
    let fault = &failure.fault;
    let mut parts = vec![fault.message.as_str()];
    parts.extend(fault.labels.iter().map(|(_, words)| words.as_str()));
    parts.extend(failure.is_resumed.then_some(DID_NOT_START_OVER));
    parts.extend(fault.help.as_deref());
    parts.join("\n")
}

pub fn warning(warning: &Fault, sources: &SourceMap, colour: bool) -> String {
    render(Level::WARNING, warning, own_marks(warning), &[], sources, colour)
}

/// Places to point at, each with a few words. The first is the fault's own.
pub type Marks = Vec<(Span, String)>;

pub fn own_marks(fault: &Fault) -> Marks {
    std::iter::once((fault.span, String::new())).chain(fault.labels.iter().cloned()).collect()
}

/// An expression, and where it is written.
fn cite(span: Span, sources: &SourceMap) -> String {
    let location = sources.locate(span).map(|at| format!(" at {at}")).unwrap_or_default();
    format!("{}{location}", quote(span, sources, QUOTE_WIDTH))
}

fn forcer(by: Forcer) -> String {
    match by {
        Forcer::Thunk => "another thunk".into(),
        _ => by.to_string(),
    }
}

fn note(link: Link, count: usize, sources: &SourceMap) -> String {
    let text = match link {
        Link::Waiting(span) => format!("within {}", cite(span, sources)),
        Link::Forcing { delayed, demand } => {
            let span = if delayed.is_user() { delayed } else { demand.span };
            format!("while forcing {}, for {}", cite(span, sources), forcer(demand.by))
        }
    };
    if count > 1 { format!("{text} ({count} times)") } else { text }
}

fn render(
    level: Level<'_>,
    fault: &Fault,
    marks: Marks,
    notes: &[String],
    sources: &SourceMap,
    colour: bool,
) -> String {
    let marks = merged(marks);
    let message = match fault.message.char_indices().nth(MESSAGE_LENGTH) {
        Some((end, _)) => format!("{}...", &fault.message[..end]),
        None => fault.message.clone(),
    };
    // A name or a string of the program's may hold what a terminal would act on.
    let (message, help) = (visible(&message), fault.help.as_deref().map(visible));
    let marks: Marks = marks.iter().map(|(span, words)| (*span, visible(words).into())).collect();
    let notes: Vec<_> = notes.iter().map(|note| visible(note)).collect();
    let group = Group::with_title(level.primary_title(&*message))
        .elements(excerpts(&marks, sources))
        .elements(notes.iter().map(|note| Level::NOTE.no_name().message(&**note)))
        .elements(help.iter().map(|help| Level::HELP.message(&**help)));
    if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
}

/// Keeps the marks in the program's own text, and joins those on the same place.
fn merged(marks: Marks) -> Marks {
    let mut merged = Marks::new();
    for (span, words) in marks.into_iter().filter(|(span, _)| span.is_user()) {
        match merged.iter_mut().find(|(known, _)| *known == span) {
            Some((_, known)) if known.is_empty() => *known = words,
            Some((_, known)) => known.extend([" and ", &words]),
            None => merged.push((span, words)),
        }
    }
    merged
}

/// One excerpt for each line that has marks, or on a very long line for each cluster of them. A mark
/// ends where its first line does.
fn excerpts<'a>(marks: &'a Marks, sources: &'a SourceMap) -> Vec<Snippet<'a, Annotation<'a>>> {
    let mut excerpts: Vec<(Range<u32>, Snippet<'a, Annotation<'a>>)> = Vec::new();
    for (index, (span, words)) in marks.iter().enumerate() {
        let Some((source, location)) = sources.source_of(*span).zip(sources.locate(*span)) else {
            continue;
        };
        let offset = (span.start - source.start) as usize;
        let start = source.text[..offset].rfind('\n').map_or(0, |end| end + 1);
        let line = source.text[start..].split('\n').next().unwrap_or_default();
        let column = offset - start;
        let view = match line.len() > LONG_LINE {
            true => column.saturating_sub(NEARBY)..line.floor_char_boundary(column + NEARBY),
            false => 0..line.len(),
        };
        let end = (column + span.end.saturating_sub(span.start) as usize).min(view.end);
        let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let label = Some(words).filter(|words| !words.is_empty());
        let annotation = kind.span(column..end).label(label);
        match excerpts.iter_mut().find(|(covered, _)| covered.contains(&span.start)) {
            Some((_, snippet)) => *snippet = snippet.clone().annotation(annotation),
            None => {
                let snippet = Snippet::source(line).path(&source.name).line_start(location.line);
                let base = source.start + start as u32;
                let covered = base + view.start as u32..base + view.end as u32 + 1;
                excerpts.push((covered, snippet.annotation(annotation)));
            }
        }
    }
    excerpts.into_iter().map(|(_, snippet)| snippet).collect()
}
