//! The written forms of characters and symbols, shared with the printer.

use super::lexer::{Lexer, Token};

/// R7RS's names, then other Schemes' names, which are read but never written.
const CHARACTER_NAMES: &[(&str, char)] = &[
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("delete", '\x7f'),
    ("escape", '\x1b'),
    ("newline", '\n'),
    ("null", '\0'),
    ("return", '\r'),
    ("space", ' '),
    ("tab", '\t'),
    ("altmode", '\x1b'),
    ("linefeed", '\n'),
    ("nul", '\0'),
    ("rubout", '\x7f'),
];

/// The name to write after `#\`, if the character has one.
pub fn character_name(character: char) -> Option<&'static str> {
    CHARACTER_NAMES.iter().find(|entry| entry.1 == character).map(|entry| entry.0)
}

/// The character for a name such as `space` or `x3bb`, in either case.
pub(super) fn named_character(name: &str) -> Option<char> {
    match CHARACTER_NAMES.iter().find(|entry| entry.0.eq_ignore_ascii_case(name)) {
        Some(entry) => Some(entry.1),
        None if name.eq_ignore_ascii_case("page") => Some('\x0c'),
        None => hex_character(name.strip_prefix(['x', 'X'])?),
    }
}

pub(super) fn hex_character(digits: &str) -> Option<char> {
    let code = u32::from_str_radix(digits, 16).ok();
    code.filter(|_| !digits.starts_with('+')).and_then(char::from_u32)
}

/// Whether the bare name would be read as anything but this symbol.
pub fn symbol_needs_bars(name: &str) -> bool {
    name.starts_with('#')
        || !matches!(
            Lexer::new(name, 0, false).next_token(),
            Ok(Some((Token::Symbol(read), _))) if read == name
        )
}

/// Whether every R7RS reader takes the bare name for this symbol. Ours takes more, such as `1+`.
pub fn is_portable_symbol(name: &str) -> bool {
    let is_initial = |c: u8| c.is_ascii_alphabetic() || b"!$%&*/:<=>?^_~".contains(&c);
    let may_follow_sign = |c: u8| is_initial(c) || b"+-@".contains(&c);
    let may_follow_dot = |c: u8| may_follow_sign(c) || c == b'.';
    let starts_well = match *name.as_bytes() {
        [] => false,
        [b'+' | b'-'] => true,
        [b'+' | b'-', b'.', next, ..] | [b'.', next, ..] => may_follow_dot(next),
        // Some readers take whatever starts as an infinity or a NaN does for a number.
        [b'+' | b'-', next, ..] => {
            let starts = |word| name.get(1..6).is_some_and(|it| it.eq_ignore_ascii_case(word));
            may_follow_sign(next) && !starts("inf.0") && !starts("nan.0")
        }
        [first, ..] => is_initial(first),
    };
    starts_well
        && name.bytes().all(|c| may_follow_dot(c) || c.is_ascii_digit())
        && !symbol_needs_bars(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bars_go_on_names_that_would_not_read_back() {
        for name in
            ["", ".", "1", "-1/2", "+i", "+inf.0", "a b", "#t", "'a", "|a|", "a;", "ﬁ", "a\u{200b}"]
        {
            assert!(symbol_needs_bars(name), "{name:?}");
        }
        for name in ["a", "Hello", "+", "...", "1+", "->x", "λ", "x'", "a#"] {
            assert!(!symbol_needs_bars(name), "{name:?}");
        }
    }

    #[test]
    fn the_standard_name_is_written() {
        assert_eq!(character_name('\n'), Some("newline"));
        assert_eq!(character_name('a'), None);
    }
}
