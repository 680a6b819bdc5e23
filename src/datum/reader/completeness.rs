//! Tells when enough lines have arrived to read a datum, looking at each once.

use super::lexer::{Lexer, ReadError, Token, Unfinished};

/// A mark that waits for the datum after it.
#[derive(Clone, Copy, PartialEq, Debug)]
enum Prefix {
    /// A quotation mark or a label.
    Wrapper,
    Comment,
}

/// Follows the nesting of text that arrives in whole lines. A malformed token or
/// a stray closing bracket counts as a datum: reading it gives the error.
#[derive(Clone, Default, Debug)]
pub struct Scanner {
    depth: usize,
    /// Only those outside all brackets.
    prefixes: Vec<Prefix>,
    unfinished: Option<Unfinished>,
    has_datum: bool,
}

impl Scanner {
    /// Takes one or more further lines.
    pub fn feed(&mut self, lines: &str) {
        self.scan(lines, false);
    }

    /// Like `feed`, but ignores what follows the first datum, so that reading
    /// many data from one long line stays linear. Says whether a datum is whole.
    pub fn feed_until_datum(&mut self, lines: &str) -> bool {
        self.scan(lines, true);
        self.has_datum
    }

    /// Whether everything that the text has begun is ended.
    pub fn is_between_data(&self) -> bool {
        self.depth == 0 && self.prefixes.is_empty() && self.unfinished.is_none()
    }

    /// Whether the text has ended inside a string, a name in bars or a block comment.
    pub fn is_inside_token(&self) -> bool {
        self.unfinished.is_some()
    }

    fn scan(&mut self, lines: &str, stop_at_datum: bool) {
        let mut lexer = Lexer::new(lines, 0, false);
        if let Some(open) = self.unfinished
            && let Some(token) = lexer.finish(open).transpose()
        {
            self.note(token);
        }
        while !(stop_at_datum && self.has_datum)
            && let Some(token) = lexer.next_token().transpose()
        {
            self.note(token.map(|(token, _)| token));
        }
        self.unfinished = lexer.unfinished;
    }

    fn note(&mut self, token: Result<Token, ReadError>) {
        use Token::*;
        match token {
            Err(error) if error.incomplete => {}
            Ok(Open(_) | VectorOpen | BytevectorOpen) => self.depth += 1,
            Ok(Close(_)) if self.depth > 1 => self.depth -= 1,
            Ok(Close(_)) => {
                if self.depth == 0 {
                    self.prefixes.clear();
                }
                self.depth = 0;
                self.end_datum();
            }
            _ if self.depth > 0 => {}
            Ok(Quote | Quasiquote | Unquote | UnquoteSplicing | Label(_)) => {
                self.prefixes.push(Prefix::Wrapper);
            }
            Ok(DatumComment) => self.prefixes.push(Prefix::Comment),
            _ => self.end_datum(),
        }
    }

    fn end_datum(&mut self) {
        while let Some(prefix) = self.prefixes.pop() {
            if prefix == Prefix::Comment {
                return;
            }
        }
        self.has_datum = true;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn follows_nesting_across_lines() {
        for (text, has_datum, between, depth) in [
            ("; (\n", false, true, 0),
            ("(a\n[b #\\) \")\"", false, false, 2),
            ("(a\n b)", true, true, 0),
            ("1 (", true, false, 1),
            ("\"a\n(\\\"\n", false, false, 0),
            ("“a\n\n(”", true, true, 0),
            ("#| #|\n|#\n(", false, false, 0),
            ("#| #|\n|#\n|#", false, true, 0),
            ("'\n#;a\n", false, false, 0),
            ("#;#;'(a)\nb", false, true, 0),
            ("#;a b", true, true, 0),
            ("#;)", true, true, 0),
            ("(\"\\q\" #bad)", true, true, 0),
        ] {
            let mut scanner = Scanner::default();
            text.split_inclusive('\n').for_each(|line| scanner.feed(line));
            let found = (scanner.has_datum, scanner.is_between_data(), scanner.depth);
            assert_eq!(found, (has_datum, between, depth), "{text:?}");
        }
    }

    #[test]
    fn can_stop_at_the_first_datum() {
        let mut scanner = Scanner::default();
        assert!(!scanner.feed_until_datum("(a\n"));
        assert!(scanner.feed_until_datum("b) (((\n"));
        assert_eq!(scanner.depth, 0);
    }
}
