//! What the lexer gives: tokens, or an error with its place.

use std::borrow::Cow;
use std::fmt;

use crate::base::number::Number;
use crate::base::source::Span;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Bracket {
    Round,
    Square,
    Curly,
}

impl Bracket {
    pub fn opening(self) -> char {
        match self {
            Bracket::Round => '(',
            Bracket::Square => '[',
            Bracket::Curly => '{',
        }
    }

    pub fn closing(self) -> char {
        match self {
            Bracket::Round => ')',
            Bracket::Square => ']',
            Bracket::Curly => '}',
        }
    }
}

#[derive(Clone, PartialEq, Debug)]
pub enum Token<'a> {
    Open(Bracket),
    Close(Bracket),
    /// `#(`
    VectorOpen,
    /// `#u8(`
    BytevectorOpen,
    Quote,
    Quasiquote,
    Unquote,
    UnquoteSplicing,
    Dot,
    /// `#;`
    DatumComment,
    /// `#1=`
    Label(u32),
    /// `#1#`
    LabelReference(u32),
    Boolean(bool),
    Number(Number),
    Character(char),
    String(String),
    /// `#rx` or `#px`, before a string.
    Pattern {
        is_px: bool,
    },
    Symbol(Cow<'a, str>),
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct ReadError {
    pub message: String,
    pub span: Span,
    /// More text could mend it. The span is then that of the opening.
    pub incomplete: bool,
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for ReadError {}
