//! The inside of a string or a `|symbol|`, with its escapes.

use std::ops::Range;

use super::names::hex_character;
use crate::base::source::spelling::plain;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) enum Quotes {
    Straight,
    /// Closed by any double quote, since word processors curl only some.
    Curly,
    Bars,
}

impl Quotes {
    fn is_closed_by(self, character: char) -> bool {
        match self {
            Quotes::Straight => character == '"',
            Quotes::Curly => plain(character) == '"',
            Quotes::Bars => character == '|',
        }
    }
}

pub(super) struct Quoted {
    pub(super) contents: String,
    /// The bytes read, with the closing mark.
    pub(super) length: usize,
    /// Reading goes on past a bad escape, so that the text after the closing
    /// mark is still taken for code.
    pub(super) bad_escape: Option<Range<usize>>,
}

/// Reads the text after an opening mark. Gives `None` if it never closes.
pub(super) fn read_quoted(text: &str, quotes: Quotes) -> Option<Quoted> {
    let (mut contents, mut bad_escape) = (String::new(), None);
    let mut rest = text;
    loop {
        let start = text.len() - rest.len();
        let character = take_character(&mut rest)?;
        if quotes.is_closed_by(character) {
            return Some(Quoted { contents, length: text.len() - rest.len(), bad_escape });
        } else if character == '\r' && quotes != Quotes::Bars {
            // However a line ends, a string holds a newline for it.
            rest = rest.strip_prefix('\n').unwrap_or(rest);
            contents.push('\n');
        } else if character != '\\' {
            contents.push(character);
        } else if let Some(next_line) = skip_line_continuation(rest) {
            rest = next_line;
        } else if let Some(escaped) = take_escape(&mut rest) {
            contents.push(escaped);
        } else {
            bad_escape.get_or_insert(start..text.len() - rest.len());
        }
    }
}

fn take_character(text: &mut &str) -> Option<char> {
    let character = text.chars().next()?;
    *text = &text[character.len_utf8()..];
    Some(character)
}

fn skip_line_continuation(text: &str) -> Option<&str> {
    let is_space = |c: char| c.is_whitespace() && c != '\n' && c != '\r';
    let end = text.trim_start_matches(is_space);
    let next_line = end.strip_prefix("\r\n").or(end.strip_prefix(['\n', '\r']))?;
    Some(next_line.trim_start_matches(is_space))
}

fn take_escape(text: &mut &str) -> Option<char> {
    match take_character(text)? {
        'a' => Some('\x07'),
        'b' => Some('\x08'),
        'e' => Some('\x1b'),
        'f' => Some('\x0c'),
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        'v' => Some('\x0b'),
        'x' | 'X' => {
            let (digits, after) =
                text.split_at(text.bytes().take_while(u8::is_ascii_hexdigit).count());
            *text = after.strip_prefix(';')?;
            hex_character(digits)
        }
        other => matches!(plain(other), '"' | '\'' | '\\' | '|').then(|| plain(other)),
    }
}
