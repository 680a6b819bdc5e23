//! Text cut down to one line of a given width.

use unicode_width::UnicodeWidthChar;

use super::{SourceMap, Span};

/// An expression's text on one line and without its comments, cut short if it is wider than `width`.
pub fn quote(span: Span, sources: &SourceMap, width: usize) -> String {
    let (mut text, mut length) = (String::new(), 0);
    let (mut in_string, mut in_comment, mut escaped) = (false, false, false);
    for character in sources.text(span).chars() {
        let is_literal = std::mem::take(&mut escaped);
        match character {
            _ if in_comment => in_comment = character != '\n',
            _ if is_literal => {}
            '\\' => escaped = true,
            '"' => in_string = !in_string,
            ';' if !in_string && !text.ends_with('#') => in_comment = true,
            _ => {}
        }
        let is_gap = character.is_whitespace() && !in_string;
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
