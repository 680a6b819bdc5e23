//! Text to tokens: R7RS's lexical syntax, square brackets, and typeset code.

use std::borrow::Cow;
use std::ops::Range;

use super::names::named_character;
pub use super::names::{character_name, is_portable_symbol, symbol_needs_bars};
use super::quoted::{Quotes, read_quoted};
pub use super::token::{Bracket, ReadError, Token};
use crate::base::number::Number;
use crate::base::source::Span;
use crate::base::source::layout::{
    language_line, skip_blanks_and_line_comments, skip_block_comment, split_language,
};
use crate::base::source::spelling::{is_invisible, plain, respell};
use crate::dialect::Dialect;
use crate::left_out;

/// What the text ended inside.
#[derive(Clone, Copy, Debug)]
pub(super) enum Unfinished {
    Quoted(Quotes),
    Comment { depth: usize },
}

/// A token, or `None` for a comment or a directive.
type Lexed<'a> = Result<Option<Token<'a>>, ReadError>;

/// Gives the tokens of a text in turn. After an error it stands past the bad
/// token, so the caller may go on.
pub struct Lexer<'a> {
    text: &'a str,
    rest: &'a str,
    base: u32,
    token_start: usize,
    fold_case: bool,
    /// Whether braces are brackets, as they are after a `#lang` line.
    pub(super) has_braces: bool,
    pub(super) unfinished: Option<Unfinished>,
}

impl<'a> Lexer<'a> {
    /// `base` is the offset that spans give to the first byte of `text`.
    pub fn new(text: &'a str, base: u32, fold_case: bool) -> Self {
        Lexer {
            text,
            rest: text,
            base,
            token_start: 0,
            fold_case,
            has_braces: false,
            unfinished: None,
        }
    }

    /// How many bytes of the text have been read.
    pub fn position(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    /// Whether names are folded, after the directives read so far.
    pub fn fold_case(&self) -> bool {
        self.fold_case
    }

    /// The next token, or `None` at the end of the text.
    pub fn next_token(&mut self) -> Result<Option<(Token<'a>, Span)>, ReadError> {
        loop {
            self.rest = skip_blanks_and_line_comments(self.rest);
            self.token_start = self.position();
            let Some(first) = self.take_character() else {
                return Ok(None);
            };
            if let Some(token) = self.starting_with(first)? {
                return Ok(Some((token, self.token_span())));
            }
        }
    }

    /// Where `character` first stands in the last token, or in what failed to be one.
    pub(super) fn find_in_token(&self, character: char) -> Option<Span> {
        let token = &self.text[self.token_start..self.position()];
        let is_comment = matches!(self.unfinished, Some(Unfinished::Comment { .. }));
        let start = self.token_start + token.find(character).filter(|_| !is_comment)?;
        Some(self.span(start..start + character.len_utf8()))
    }

    /// Reads a `#lang` line if that comes next, and gives its name and its place.
    pub(super) fn language(&mut self) -> Option<(&'a str, Span)> {
        let (name, range) = language_line(self.rest)?;
        let start = self.position() + self.rest[..range.start].rfind("#lang")?;
        self.rest = &self.rest[range.end..];
        self.speak(name);
        Some((name, self.span(start..self.position())))
    }

    fn speak(&mut self, language: &str) {
        if let Some(dialect) = Dialect::named(language) {
            self.has_braces = true;
            self.fold_case |= dialect.folds_case;
        }
    }

    /// Reads to the end of something that is open, perhaps since an earlier text.
    pub(super) fn finish(&mut self, open: Unfinished) -> Lexed<'a> {
        match open {
            Unfinished::Quoted(quotes) => self.quoted(quotes).map(Some),
            Unfinished::Comment { depth } => {
                self.rest = skip_block_comment(self.rest, depth)
                    .map_err(|depth| self.ends_inside(Unfinished::Comment { depth }))?;
                Ok(None)
            }
        }
    }

    fn starting_with(&mut self, first: char) -> Lexed<'a> {
        Ok(Some(match plain(first) {
            '(' => Token::Open(Bracket::Round),
            ')' => Token::Close(Bracket::Round),
            '[' => Token::Open(Bracket::Square),
            ']' => Token::Close(Bracket::Square),
            '\'' => Token::Quote,
            '`' => Token::Quasiquote,
            ',' if self.take('@') => Token::UnquoteSplicing,
            ',' => Token::Unquote,
            '"' if first == '"' => self.quoted(Quotes::Straight)?,
            '"' => self.quoted(Quotes::Curly)?,
            '|' => self.quoted(Quotes::Bars)?,
            '#' => return self.after_hash(),
            '{' if self.has_braces => Token::Open(Bracket::Curly),
            '}' if self.has_braces => Token::Close(Bracket::Curly),
            '{' | '}' => {
                return Err(
                    self.error(format!("Unexpected {first}: Scheme groups with ( ) or [ ]"))
                );
            }
            _ if first.is_control() => {
                let code = u32::from(first);
                return Err(self.error(format!("Unexpected control character U+{code:04X}")));
            }
            _ => self.number_or_symbol()?,
        }))
    }

    fn after_hash(&mut self) -> Lexed<'a> {
        if self.take('|') {
            self.finish(Unfinished::Comment { depth: 1 })
        } else if self.take('(') {
            Ok(Some(Token::VectorOpen))
        } else if self.take(';') {
            Ok(Some(Token::DatumComment))
        } else if self.take('\\') {
            self.character().map(Some)
        } else if let Some(label) = self.label()? {
            Ok(Some(label))
        } else if self.take('\'') {
            Err(self.error(left_out::message("#'").unwrap_or_default()))
        } else if let Some((name, after)) = split_language(&self.text[self.token_start..]) {
            self.rest = after;
            self.speak(name);
            Ok(None)
        } else {
            self.hash_word()
        }
    }

    fn hash_word(&mut self) -> Lexed<'a> {
        let word = self.word_from(self.token_start);
        match word.to_ascii_lowercase().as_str() {
            "#t" | "#true" => Ok(Some(Token::Boolean(true))),
            "#f" | "#false" => Ok(Some(Token::Boolean(false))),
            "#u8" if self.take('(') => Ok(Some(Token::BytevectorOpen)),
            directive @ ("#!fold-case" | "#!no-fold-case") => {
                self.fold_case = directive == "#!fold-case";
                Ok(None)
            }
            marker @ ("#!optional" | "#!rest" | "#!default" | "#!eof" | "#!unspecific") => {
                Ok(Some(Token::Symbol(marker.to_owned().into())))
            }
            mark @ ("#rx" | "#px") if self.rest.starts_with('"') => {
                Ok(Some(Token::Pattern { is_px: mark == "#px" }))
            }
            // Racket's keywords, and the names of its module forms.
            _ if word.len() > 2 && (word.starts_with("#:") || word.starts_with("#%")) => {
                Ok(Some(Token::Symbol(word)))
            }
            "#lang" => Err(self.error("#lang needs a name, as in #lang sicp".into())),
            _ => match self.number(&word)? {
                None => Err(self.error(format!("Unknown syntax {}", shorten(&word)))),
                number => Ok(number),
            },
        }
    }

    fn label(&mut self) -> Lexed<'a> {
        let (digits, after) =
            self.rest.split_at(self.rest.bytes().take_while(u8::is_ascii_digit).count());
        let token = match after.chars().next() {
            Some('=') if !digits.is_empty() => Token::Label,
            Some('#') if !digits.is_empty() => Token::LabelReference,
            _ => return Ok(None),
        };
        self.rest = &after[1..];
        match digits.parse() {
            Ok(label) => Ok(Some(token(label))),
            Err(_) => Err(self.error("This datum label is too large".into())),
        }
    }

    fn character(&mut self) -> Result<Token<'a>, ReadError> {
        let start = self.position();
        let Some(first) = self.take_character() else {
            return Err(self.error("#\\ needs a character after it".into()));
        };
        if is_delimiter(first) {
            return Ok(Token::Character(first));
        }
        let name = self.word_from(start);
        let written = &self.text[start..self.position()];
        let mut visible = written.chars().filter(|&c| !is_invisible(c));
        let character = match (visible.next(), visible.next()) {
            (only, None) => only.or(Some(first)),
            _ => named_character(&name),
        };
        character
            .map(Token::Character)
            .ok_or_else(|| self.error(format!("Unknown character #\\{}", shorten(&name))))
    }

    fn number_or_symbol(&mut self) -> Result<Token<'a>, ReadError> {
        let word = self.word_from(self.token_start);
        Ok(match self.number(&word)? {
            Some(number) => number,
            None if word == "." => Token::Dot,
            None if self.fold_case => Token::Symbol(word.to_lowercase().into()),
            None => Token::Symbol(word),
        })
    }

    fn number(&self, word: &str) -> Lexed<'a> {
        match Number::parse(word, 10) {
            Ok(number) => Ok(number.map(Token::Number)),
            Err(error) => Err(self.error(format!("{error}: {}", shorten(word)))),
        }
    }

    fn quoted(&mut self, quotes: Quotes) -> Result<Token<'a>, ReadError> {
        let (inside, start) = (self.rest, self.position());
        let Some(quoted) = read_quoted(inside, quotes) else {
            return Err(self.ends_inside(Unfinished::Quoted(quotes)));
        };
        self.rest = &inside[quoted.length..];
        match (quoted.bad_escape, quotes) {
            (Some(escape), _) => Err(ReadError {
                message: format!(
                    r"Unknown escape {}: write \\ for a backslash, or \x41; for a character by its code",
                    shorten(&inside[escape.clone()])
                ),
                span: self.span(start + escape.start..start + escape.end),
                incomplete: false,
            }),
            (None, Quotes::Bars) => Ok(Token::Symbol(quoted.contents.into())),
            (None, _) => Ok(Token::String(quoted.contents)),
        }
    }

    /// Reads on to a delimiter, and gives the text from `start` as if typed.
    fn word_from(&mut self, start: usize) -> Cow<'a, str> {
        self.rest = self.rest.trim_start_matches(|c| !is_delimiter(c));
        let word = &self.text[start..self.position()];
        if word.is_ascii() { word.into() } else { respell(word).into() }
    }

    fn take_character(&mut self) -> Option<char> {
        let mut characters = self.rest.chars();
        let character = characters.next();
        self.rest = characters.as_str();
        character
    }

    fn take(&mut self, expected: char) -> bool {
        let after = self.rest.trim_start_matches(is_invisible).strip_prefix(expected);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn span(&self, range: Range<usize>) -> Span {
        let offset = |index: usize| self.base.saturating_add(index as u32);
        Span { start: offset(range.start), end: offset(range.end) }
    }

    fn token_span(&self) -> Span {
        self.span(self.token_start..self.position())
    }

    fn error(&self, message: String) -> ReadError {
        ReadError { message, span: self.token_span(), incomplete: false }
    }

    fn ends_inside(&mut self, open: Unfinished) -> ReadError {
        let message = match open {
            Unfinished::Quoted(Quotes::Bars) => "Unterminated symbol: this | is never closed",
            Unfinished::Quoted(_) => "Unterminated string: this \" is never closed",
            Unfinished::Comment { .. } => "Unterminated comment: this #| is never closed by |#",
        };
        let error = ReadError { incomplete: true, ..self.error(message.into()) };
        self.rest = "";
        self.unfinished = Some(open);
        error
    }
}

fn is_delimiter(character: char) -> bool {
    matches!(plain(character), '(' | ')' | '[' | ']' | '{' | '}' | '"' | ';' | '|' | '`' | ',')
        || character.is_whitespace()
        || character.is_control()
}

/// Keeps a message to a line, however long the word that it quotes.
fn shorten(word: &str) -> Cow<'_, str> {
    match word.char_indices().nth(40) {
        Some((end, _)) => format!("{}...", &word[..end]).into(),
        None => word.into(),
    }
}

#[cfg(test)]
#[path = "lexer_tests.rs"]
mod tests;
