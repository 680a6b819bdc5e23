//! The texts that are still in use, and the way from a span back to its line.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::error::{Problem, SourceError};
use super::span::{OFFSET_LIMIT, Span, USER_START};
use crate::base::tally::{Charge, Tally};

/// One file, `-e` argument or REPL input.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: Cow<'static, str>,
    /// The offset of the text's first byte.
    pub start: u32,
    /// The number of the text's first line.
    pub first_line: usize,
    pub path: Option<PathBuf>,
    /// Built on first use: most sources are never the subject of a message.
    line_starts: OnceCell<Vec<usize>>,
    /// Whether the collection under way has found a use for it.
    is_kept: Cell<bool>,
    _charge: Charge,
}

impl Source {
    fn end(&self) -> u32 {
        self.start + self.text.len() as u32
    }

    /// Leaves a gap of one, so that the end of a text is a place in that text alone.
    fn next_start(&self) -> u32 {
        self.end() + 1
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let later = self.text.match_indices('\n').map(|(index, _)| index + 1);
            std::iter::once(0).chain(later).collect()
        })
    }
}

/// A place as an editor shows it: counted from 1, in characters.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Location {
    pub name: String,
    pub line: usize,
    pub column: usize,
}

impl std::fmt::Display for Location {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}:{}:{}", self.name, self.line, self.column)
    }
}

/// Gives each source its own range of offsets.
#[derive(Default, Debug)]
pub struct SourceMap {
    library: Vec<Rc<Source>>,
    /// In the order of their offsets.
    user: Vec<Rc<Source>>,
    /// The offset after all that have been given out.
    fresh_offset: u32,
    /// The offsets of the source that was last kept, as most spans in a row are of one source.
    last_kept: Range<u32>,
    /// Set for a tool that will report on any text at the end.
    pub keeps_all: bool,
    /// Where else to look for a file that is to be read and is not in the working folder.
    pub other_folders: Vec<PathBuf>,
    tally: Tally,
}

impl SourceMap {
    /// The user's texts count towards `tally` for as long as they last.
    pub fn new(tally: Tally) -> Self {
        Self { tally, ..Self::default() }
    }

    /// The first file of this name in the working folder or one of the others.
    pub fn find_file(&self, name: &Path) -> Option<PathBuf> {
        let elsewhere = self.other_folders.iter().map(|folder| folder.join(name));
        std::iter::once(name.to_owned()).chain(elsewhere).find(|path| path.exists())
    }

    /// Adds text of the user's. Fails only when the offsets run out.
    pub fn add(
        &mut self,
        name: impl Into<String>,
        text: impl Into<Cow<'static, str>>,
        path: Option<PathBuf>,
        first_line: usize,
    ) -> Result<Rc<Source>, SourceError> {
        let (name, text): (String, Cow<'_, str>) = (name.into(), text.into());
        let Some((index, start)) = self.room_for(text.len()) else {
            return Err(SourceError { path, problem: Problem::TooLarge });
        };
        let source = Rc::new(Source {
            _charge: self.tally.charge(2 * size_of::<Source>() + name.len() + text.len()),
            name,
            text,
            start,
            first_line,
            path,
            line_starts: OnceCell::new(),
            is_kept: false.into(),
        });
        self.fresh_offset = self.fresh_offset.max(source.next_start());
        self.user.insert(index, Rc::clone(&source));
        Ok(source)
    }

    /// A place in the list, and an offset. Those of freed texts are used again only when the
    /// fresh ones have run out.
    fn room_for(&self, length: usize) -> Option<(usize, u32)> {
        let fits = |start: u32, end: u32| length < end.saturating_sub(start) as usize;
        let fresh = self.fresh_offset.max(USER_START);
        if fits(fresh, OFFSET_LIMIT) {
            return Some((self.user.len(), fresh));
        }
        let starts = std::iter::once(USER_START).chain(self.user.iter().map(|it| it.next_start()));
        let ends = self.user.iter().map(|source| source.start).chain([OFFSET_LIMIT]);
        let mut gaps = starts.zip(ends).enumerate();
        gaps.find(|(_, (start, end))| fits(*start, *end)).map(|(index, (start, _))| (index, start))
    }

    /// Saves the text that `span` lies in from the next [`Self::free_unused`].
    #[inline]
    pub fn keep(&mut self, span: Span) {
        if span.is_user()
            && !self.last_kept.contains(&span.start)
            && let Some(source) = self.source_of(span)
        {
            source.is_kept.set(true);
            self.last_kept = source.start..source.next_start();
        }
    }

    /// Frees the user's texts that were not kept since the last call, and that nobody holds.
    pub fn free_unused(&mut self) {
        let keeps_all = self.keeps_all;
        self.user.retain(|it| it.is_kept.take() || keeps_all || Rc::strong_count(it) > 1);
        self.user.shrink_to(2 * self.user.len());
        self.last_kept = 0..0;
    }

    /// Adds embedded text. Adding it again gives the same source, so no program
    /// can use up the library's offsets.
    pub fn add_library(&mut self, name: impl Into<String>, text: &'static str) -> Rc<Source> {
        let name = name.into();
        if let Some(known) =
            self.library.iter().find(|known| known.name == name && known.text == text)
        {
            return Rc::clone(known);
        }
        let start = self.library.last().map_or(1, |last| last.next_start());
        assert!(text.len() < (USER_START - start) as usize, "the library outgrew its offsets");
        let source = Rc::new(Source {
            name,
            text: text.into(),
            start,
            first_line: 1,
            path: None,
            line_starts: OnceCell::new(),
            is_kept: false.into(),
            _charge: self.tally.charge(0),
        });
        self.library.push(Rc::clone(&source));
        source
    }

    /// The source in which the span starts.
    pub fn source_of(&self, span: Span) -> Option<&Rc<Source>> {
        let sources = if span.is_user() { &self.user } else { &self.library };
        let after = sources.partition_point(|source| source.start <= span.start);
        sources[..after].last().filter(|source| span.start <= source.end())
    }

    /// The text of the span, or nothing if it does not lie within one source.
    pub fn text(&self, span: Span) -> &str {
        let within = self.source_of(span).and_then(|source| {
            let end = span.end.checked_sub(source.start)?;
            source.text.get((span.start - source.start) as usize..end as usize)
        });
        within.unwrap_or_default()
    }

    /// Where the span starts.
    pub fn locate(&self, span: Span) -> Option<Location> {
        let source = self.source_of(span)?;
        let offset = (span.start - source.start) as usize;
        let starts = source.line_starts();
        let index = starts.partition_point(|&start| start <= offset) - 1;
        Some(Location {
            name: source.name.clone(),
            line: source.first_line + index,
            column: source.text.get(starts[index]..offset)?.chars().count() + 1,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn span(source: &Source, start: u32, end: u32) -> Span {
        Span { start: source.start + start, end: source.start + end }
    }

    #[test]
    fn spans_lead_back_to_their_text_and_place() {
        let mut map = SourceMap::default();
        let first = map.add("a.scm", "one", None, 1).unwrap();
        let library = map.add_library("lists.scm", "map");
        let second = map.add("b.scm", "x\n(λ y)", None, 10).unwrap();
        let place = |span| map.locate(span).unwrap().to_string();
        assert_eq!(map.text(span(&second, 6, 7)), "y");
        assert_eq!(place(span(&second, 6, 7)), "b.scm:11:4");
        assert_eq!(place(span(&first, 3, 3)), "a.scm:1:4");
        assert_eq!(map.text(span(&library, 0, 3)), "map");
        assert!(span(&library, 0, 3).is_library() && span(&first, 0, 1).is_user());
        assert_eq!(map.locate(Span::NONE), None);
        assert_eq!(map.text(span(&first, 1, 6)), "");
        assert!(Rc::ptr_eq(&library, &map.add_library("lists.scm", "map")));
    }
}
