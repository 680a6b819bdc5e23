//! Colours an input as it is typed, and lights the bracket that matches the one at the cursor.

use std::ops::Range;

use crate::compile::Compiler;
use crate::console::repl::tokens::{opens, tokens};
use crate::datum::reader::lexer::Token;

// Parameters of the terminal's "select graphic rendition".
const COMMENT: &str = "2";
const STRING: &str = "32";
const CONSTANT: &str = "36";
const KEYWORD: &str = "35";
const MATCH: &str = "1;7";

fn styled(text: &str, style: Option<&str>) -> String {
    style.map_or_else(|| text.into(), |style| format!("\x1b[{style}m{text}\x1b[0m"))
}

pub fn coloured(text: &str, cursor: Option<usize>, names: &Compiler) -> String {
    let tokens = tokens(text);
    let lit = cursor.and_then(|cursor| partner(&tokens, cursor));
    // Whatever lies between tokens, other than white space, is a comment.
    let gap = |gap: &str| styled(gap, (!gap.trim().is_empty()).then_some(COMMENT));
    let (mut result, mut done) = (String::new(), 0);
    for (index, (token, range)) in tokens.iter().enumerate() {
        let style = match token {
            _ if lit == Some(index) => Some(MATCH),
            Some(Token::String(_)) => Some(STRING),
            Some(Token::Number(_) | Token::Boolean(_) | Token::Character(_)) => Some(CONSTANT),
            Some(Token::Symbol(name)) if names.is_keyword(name) => Some(KEYWORD),
            None if text[range.clone()].trim_start().starts_with('"') => Some(STRING),
            _ => None,
        };
        result.extend([gap(&text[done..range.start]), styled(&text[range.clone()], style)]);
        done = range.end;
    }
    result + &gap(&text[done..])
}

/// The token that matches the bracket closed just before the cursor, or else the one under it.
fn partner(tokens: &[(Option<Token<'_>>, Range<usize>)], cursor: usize) -> Option<usize> {
    let (mut open, mut found) = (Vec::new(), None);
    for (index, (token, range)) in tokens.iter().enumerate() {
        match token {
            Some(token) if opens(token) => open.push((index, range.start)),
            Some(Token::Close(_)) => match open.pop() {
                Some((opener, _)) if range.end == cursor => return Some(opener),
                Some((opener, _)) if range.start == cursor => found = Some(opener),
                Some((_, start)) if start == cursor => found = Some(index),
                _ => {}
            },
            _ => {}
        }
    }
    found
}
