//! What the characters of typeset code stand for, outside strings and comments.

/// Characters that take no room on the page, and so mean nothing.
pub fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\u{ad}' | '\u{180e}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}'
            | '\u{2060}'..='\u{2064}' | '\u{2066}'..='\u{2069}' | '\u{feff}'
    )
}

pub fn is_blank(character: char) -> bool {
    character.is_whitespace() || is_invisible(character)
}

/// The keyboard's character for a typeset quotation mark or minus sign.
pub fn plain(character: char) -> char {
    match character {
        '‘' | '’' => '\'',
        '“' | '”' | '„' => '"',
        '\u{2212}' | '\u{2010}'..='\u{2013}' => '-',
        other => other,
    }
}

/// A name or number as it would have been typed.
pub fn respell(word: &str) -> String {
    let mut typed = String::with_capacity(word.len());
    for character in word.chars().filter(|&character| !is_invisible(character)) {
        match character {
            'ﬀ' => typed.push_str("ff"),
            'ﬁ' => typed.push_str("fi"),
            'ﬂ' => typed.push_str("fl"),
            'ﬃ' => typed.push_str("ffi"),
            'ﬄ' => typed.push_str("ffl"),
            'ﬅ' | 'ﬆ' => typed.push_str("st"),
            other => typed.push(plain(other)),
        }
    }
    typed
}
