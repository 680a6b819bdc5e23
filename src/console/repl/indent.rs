//! How far to indent a continuation line, by Lisp's usual rules.

use super::tokens::{opens, tokens};
use crate::datum::reader::lexer::Token;

/// So that deep nesting does not push the text off the screen.
const DEEPEST: usize = 60;

/// A list that is still open.
struct Open {
    /// Just past its bracket.
    inside: usize,
    /// Where each of its elements starts.
    elements: Vec<usize>,
    /// Whether its first element is a name, and if so whether that takes a body.
    takes_body: Option<bool>,
}

/// The indentation of a line that follows `text`.
pub fn after(text: &str) -> usize {
    let tokens = tokens(text);
    if tokens.last().is_some_and(|(token, _)| token.is_none()) {
        // Spaces would become part of an unfinished string.
        return 0;
    }
    let mut open: Vec<Open> = Vec::new();
    for (token, range) in tokens {
        if token.as_ref().is_some_and(|token| matches!(token, Token::Close(_))) {
            open.pop();
            continue;
        }
        if let Some(list) = open.last_mut() {
            if let (Some(Token::Symbol(name)), []) = (&token, &list.elements[..]) {
                list.takes_body = Some(takes_body(name));
            }
            list.elements.push(range.start);
        }
        if token.as_ref().is_some_and(opens) {
            open.push(Open { inside: range.end, elements: Vec::new(), takes_body: None });
        }
    }
    let Some(list) = open.last() else { return 0 };
    let column = |at: usize| text[..at].chars().rev().take_while(|c| *c != '\n').count();
    let depth = match (list.takes_body, list.elements.get(1)) {
        (Some(false), Some(&operand)) => column(operand),
        (Some(_), _) => column(list.inside) + 1,
        (None, _) => column(list.inside),
    };
    depth.min(DEEPEST)
}

fn takes_body(name: &str) -> bool {
    ["define", "let", "case", "syntax-", "with-", "call-with-"]
        .iter()
        .any(|it| name.starts_with(it))
        || ["lambda", "λ", "begin", "when", "unless", "do", "guard", "parameterize"].contains(&name)
}

#[cfg(test)]
mod tests {
    #[test]
    fn bodies_step_in_and_operands_line_up() {
        for (text, depth) in [
            ("(define (f x)", 2),
            ("(define (f x)\n  (if (null? x)", 6),
            ("(let ((λ 1)", 6),
            ("(list #\\( ; (", 6),
            ("(f", 2),
            ("#(1 2", 2),
            ("(display \"a (", 0),
            ("(f) '", 0),
        ] {
            assert_eq!(super::after(text), depth, "{text}");
        }
    }
}
