//! All the text that has been read, and the way from a span back to its line.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::path::PathBuf;
use std::rc::Rc;

use super::error::{Problem, SourceError};
use super::span::{OFFSET_LIMIT, Span, USER_START};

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
}

impl Source {
    fn end(&self) -> u32 {
        self.start + self.text.len() as u32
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
    user: Vec<Rc<Source>>,
}

impl SourceMap {
    /// Adds text of the user's. Fails only when the offsets run out.
    pub fn add(
        &mut self,
        name: impl Into<String>,
        text: impl Into<Cow<'static, str>>,
        path: Option<PathBuf>,
        first_line: usize,
    ) -> Result<Rc<Source>, SourceError> {
        let text = text.into();
        let start = next_start(&self.user, USER_START);
        if text.len() >= (OFFSET_LIMIT - start) as usize {
            return Err(SourceError { path, problem: Problem::TooLarge });
        }
        let source = Rc::new(Source {
            name: name.into(),
            text,
            start,
            first_line,
            path,
            line_starts: OnceCell::new(),
        });
        self.user.push(Rc::clone(&source));
        Ok(source)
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
        let start = next_start(&self.library, 1);
        assert!(text.len() < (USER_START - start) as usize, "the library outgrew its offsets");
        let source = Rc::new(Source {
            name,
            text: text.into(),
            start,
            first_line: 1,
            path: None,
            line_starts: OnceCell::new(),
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

/// Leaves a gap of one, so that the end of a text is a place in that text alone.
fn next_start(sources: &[Rc<Source>], first: u32) -> u32 {
    sources.last().map_or(first, |last| last.end() + 1)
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
