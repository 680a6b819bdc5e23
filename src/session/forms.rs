//! A cursor over the top-level forms of one source, which holds no loose values between reads.

use std::rc::Rc;

use crate::base::source::layout::skip_blanks_and_line_comments;
use crate::base::source::{Source, Span};
use crate::datum::reader::Reader;
use crate::datum::reader::lexer::{Lexer, Token};
use crate::dialect::Dialect;
use crate::fault::Fault;
use crate::heap::{Memory, Root};

#[derive(Clone)]
pub struct TopLevelForm {
    pub datum: Root,
    pub span: Span,
    /// The number of its first line.
    pub line: usize,
    /// Whether `#!fold-case` was in force.
    pub fold_case: bool,
    /// The text that it is part of, which is kept for as long as it is.
    pub source: Rc<Source>,
}

#[derive(Clone)]
pub struct Forms {
    memory: Memory,
    source: Rc<Source>,
    position: usize,
    /// The start of the last form and its line, from which the next one's is counted.
    landmark: (usize, usize),
    pub fold_case: bool,
    has_braces: bool,
    /// Whether to go on after any form that cannot be read, from where its brackets close.
    pub skips_bad_forms: bool,
}

impl TopLevelForm {
    /// Whether it stands for a `#lang` line.
    pub fn is_language_line(&self) -> bool {
        let start = self.span.start.saturating_sub(self.source.start) as usize;
        self.source.text.get(start..).is_some_and(|text| text.starts_with("#lang"))
    }
}

impl Forms {
    /// `language` is the dialect of a text that names none.
    pub fn new(source: Rc<Source>, memory: Memory, language: Option<&Dialect>) -> Self {
        let reader = Reader::of_program(&source.text, source.start, language);
        let (fold_case, has_braces) = (reader.fold_case(), reader.has_braces());
        let landmark = (0, source.first_line);
        Self {
            memory,
            source,
            position: 0,
            landmark,
            fold_case,
            has_braces,
            skips_bad_forms: false,
        }
    }

    pub fn unread(&self) -> &str {
        self.source.text.get(self.position..).unwrap_or_default()
    }

    pub fn skip_text(&mut self, bytes: usize) {
        self.position += bytes;
    }

    pub fn skip_rest(&mut self) {
        self.position = self.source.text.len();
    }

    /// Like `next`, but after a form that cannot be read it goes on from the next bracket in the
    /// first column. So a missing closing bracket costs only one form.
    pub fn next_or_resume(&mut self) -> Option<Result<TopLevelForm, Fault>> {
        let rest = self.unread();
        let start = self.position + rest.len() - skip_blanks_and_line_comments(rest).len();
        let form = self.next()?;
        if form.is_err() && self.unread().is_empty() {
            let later = self.source.text[start..].find("\n(");
            self.position = later.map_or(self.position, |distance| start + distance);
        }
        Some(form)
    }

    fn line_of(&mut self, span: Span) -> usize {
        let start = span.start.saturating_sub(self.source.start) as usize;
        let passed = self.source.text.get(self.landmark.0..start).unwrap_or_default();
        self.landmark = (start, self.landmark.1 + passed.matches('\n').count());
        self.landmark.1
    }
}

impl Iterator for Forms {
    type Item = Result<TopLevelForm, Fault>;

    /// After a stray closing bracket it goes on. After any other error it cannot be sure where
    /// the next form starts, and ends unless it `skips_bad_forms`.
    fn next(&mut self) -> Option<Self::Item> {
        let text = self.source.text.get(self.position..)?;
        let base = self.source.start + self.position as u32;
        let mut reader = Reader::new(text, base, self.fold_case).with_braces(self.has_braces);
        let read = self
            .memory
            .with(|heap| Ok(reader.read_form(heap)?.map(|(datum, span)| (heap.root(datum), span))));
        let stray = text.trim_start().starts_with([')', ']']);
        self.position += match read {
            Err(_) if self.skips_bad_forms => end_of_bad_form(text, reader.position()),
            Err(_) if !stray => text.len(),
            _ => reader.position(),
        };
        (self.fold_case, self.has_braces) = (reader.fold_case(), reader.has_braces());
        let form = |(datum, span)| TopLevelForm {
            datum,
            span,
            line: self.line_of(span),
            fold_case: self.fold_case,
            source: self.source.clone(),
        };
        read.map(|found| found.map(form)).transpose()
    }
}

/// The first place from `fault` on that is outside all brackets.
fn end_of_bad_form(text: &str, fault: usize) -> usize {
    let (mut lexer, mut depth) = (Lexer::new(text, 0, false), 0_usize);
    while let Some(token) = lexer.next_token().transpose() {
        match token {
            Ok((Token::Open(_) | Token::VectorOpen | Token::BytevectorOpen, _)) => depth += 1,
            Ok((Token::Close(_), _)) => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth == 0 && lexer.position() >= fault {
            return lexer.position();
        }
    }
    text.len()
}
