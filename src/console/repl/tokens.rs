//! The tokens of text that is still being typed.

use std::ops::Range;

use crate::datum::reader::lexer::{Lexer, Token};

/// Each token and its place. `None` is one that is malformed or unfinished.
pub fn tokens(text: &str) -> Vec<(Option<Token<'_>>, Range<usize>)> {
    let (mut lexer, mut tokens) = (Lexer::new(text, 0, false), Vec::new());
    loop {
        let before = lexer.position();
        tokens.push(match lexer.next_token() {
            Ok(Some((token, span))) => (Some(token), span.start as usize..span.end as usize),
            Ok(None) => return tokens,
            Err(_) => (None, before..lexer.position()),
        });
    }
}

pub fn opens(token: &Token<'_>) -> bool {
    matches!(token, Token::Open(_) | Token::VectorOpen | Token::BytevectorOpen)
}
