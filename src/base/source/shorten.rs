//! The program's text as a message quotes it.

use std::borrow::Cow;

use unicode_width::UnicodeWidthChar;

use super::{SourceMap, Span};

/// An expression's text on one line and without its comments, cut short if it is wider than `width`.
pub fn quote(span: Span, sources: &SourceMap, width: usize) -> String {
    let (mut text, mut length) = (String::new(), 0);
    let (mut closing_mark, mut in_comment, mut escaped) = (None, false, false);
    for character in sources.text(span).chars() {
        let is_literal = std::mem::take(&mut escaped);
        match character {
            _ if in_comment => in_comment = character != '\n',
            _ if is_literal => {}
            '\\' => escaped = true,
            _ if closing_mark.is_some() => {
                closing_mark = closing_mark.filter(|it| *it != character)
            }
            '"' | '|' => closing_mark = Some(character),
            ';' if !text.ends_with('#') => in_comment = true,
            _ => {}
        }
        let is_gap = character.is_whitespace() && closing_mark.is_none();
        if !(in_comment || is_gap && text.ends_with(' ')) {
            text.push(if is_gap { ' ' } else { character });
            length += 1;
        }
        // Accents take no room, so this leaves some for them.
        if length > 2 * width {
            break;
        }
    }
    shorten(&text, width)
}

/// The word after the bracket that `span` starts with, or nothing.
pub fn keyword_at(span: Span, sources: &SourceMap) -> &str {
    let inside = sources.text(span).strip_prefix(['(', '[']).unwrap_or_default().trim_start();
    inside.split(|c: char| c.is_whitespace() || "()[]';\"".contains(c)).next().unwrap_or_default()
}

/// The name of the library's definition that `span` lies in.
pub fn definition_around(span: Span, sources: &SourceMap) -> Option<&str> {
    let source = sources.source_of(span).filter(|_| span.is_library())?;
    let (_, rest) =
        source.text.get(..(span.start - source.start) as usize)?.rsplit_once("\n(define")?;
    Some(rest.split_whitespace().find(|word| !word.starts_with('-'))?.trim_matches(['(', ')']))
}

/// The text on one line, with `...` for whatever lies past `width` columns.
pub fn shorten(text: &str, width: usize) -> String {
    let (mut short, mut used) = (String::new(), 0);
    for character in text.chars().map(|it| if it.is_control() { ' ' } else { it }) {
        used += character.width().unwrap_or(0);
        if used > width {
            return short.trim_end_matches('.').to_owned() + "...";
        }
        short.push(character);
    }
    short
}

/// Spells out what a terminal would act on, or XML refuses. Line feeds stay.
pub fn visible(text: &str) -> Cow<'_, str> {
    let is_odd = |c: char| {
        c.is_control() && c != '\n'
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    if !text.contains(is_odd) {
        return text.into();
    }
    let spelt = |c: char| if is_odd(c) { format!("\\x{:x};", u32::from(c)) } else { c.into() };
    text.chars().map(spelt).collect::<String>().into()
}
