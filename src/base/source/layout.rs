//! The text that holds no data: comments, the `#!` line and the `#lang` line.

use std::ops::Range;

use super::spelling::is_blank;

/// The name in a leading `#lang NAME` line, and its place in `text`.
pub fn language_line(text: &str) -> Option<(&str, Range<usize>)> {
    let mut rest = skip_blanks_and_line_comments(text);
    while let Some(comment) = rest.strip_prefix("#|") {
        rest = skip_blanks_and_line_comments(skip_block_comment(comment, 1).ok()?);
    }
    let (name, after) = split_language(rest)?;
    let end = text.len() - after.len();
    Some((name, end - name.len()..end))
}

/// If `text` starts with `#lang NAME`, the name and what follows it. A name may
/// have several words, as `planet neil/sicp` has.
pub fn split_language(text: &str) -> Option<(&str, &str)> {
    let line = text.strip_prefix("#lang").filter(|line| line.starts_with(is_blank))?;
    let line = line.trim_start_matches(|c| c != '\n' && is_blank(c));
    let end = line.find(['\n', '\r', ';', '(', '#']).unwrap_or(line.len());
    let name = line[..end].trim_end_matches(is_blank);
    (!name.is_empty()).then(|| line.split_at(name.len()))
}

/// What follows any white space, `;` comments and `#!/path` lines.
pub fn skip_blanks_and_line_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_blank);
        if !matches!(text.as_bytes(), [b';', ..] | [b'#', b'!', b'/' | b' ', ..]) {
            return text;
        }
        text = text.trim_start_matches(|c| c != '\n' && c != '\r');
    }
}

/// What follows the end of `depth` open `#|` comments, or how many stay open.
pub fn skip_block_comment(text: &str, mut depth: usize) -> Result<&str, usize> {
    let mut rest = text.as_bytes();
    while depth > 0 {
        (depth, rest) = match rest {
            [b'|', b'#', rest @ ..] => (depth - 1, rest),
            [b'#', b'|', rest @ ..] => (depth + 1, rest),
            [_, rest @ ..] => (depth, rest),
            [] => return Err(depth),
        };
    }
    Ok(&text[text.len() - rest.len()..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_language_line_may_follow_comments_only() {
        assert_eq!(language_line("#lang sicp\n1"), Some(("sicp", 6..10)));
        let name = |text| language_line(text).map(|(_, range)| &text[range]);
        assert_eq!(name("#!/bin/leval\n\n; a\n#| #| b |# |#\n#lang\u{a0}lazy ; c"), Some("lazy"));
        assert_eq!(name("#lang planet neil/sicp\n"), Some("planet neil/sicp"));
        for text in ["1\n#lang sicp", "#language", "#lang\nsicp", "#| #lang sicp"] {
            assert_eq!(name(text), None);
        }
    }
}
