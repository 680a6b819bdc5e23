//! What a reply must be, and how it is written after `;=>`.

use std::fmt;

use super::protocol::{FailureKind, Reply};
use super::tolerance::is_within;

#[derive(Clone, PartialEq)]
pub enum Expected {
    /// For an input that has no `;=>` line.
    NoError,
    /// What the input printed and then its value, with white space collapsed.
    Text(String),
    /// An error that contains this text, in any letter case.
    Error(String),
}

impl Expected {
    pub fn parse(written: &str) -> Self {
        match written.trim().strip_prefix("error:") {
            Some(text) => Self::Error(collapse(text)),
            None => Self::Text(collapse(written)),
        }
    }

    /// What expects `reply`, unless no line of a transcript can.
    pub fn of(reply: &Reply) -> Option<Self> {
        let written = match &reply.error {
            None => collapse(&reply.text),
            Some(error) if error.kind == FailureKind::Error => format!("error: {}", error.message),
            // The rest is the figure of the limit, which a flag may change.
            Some(error) => format!("error: {}", error.message.split(':').next()?),
        };
        let expected = Self::parse(&written);
        (expected.accepts(reply, None) && !written.contains(char::is_control)).then_some(expected)
    }

    /// `within` is how much numbers may differ.
    pub fn accepts(&self, reply: &Reply, within: Option<f64>) -> bool {
        match (self, &reply.error) {
            (Self::NoError, None) => true,
            (Self::Text(text), None) => is_alike(text, &collapse(&reply.text), within),
            (Self::Error(_), Some(error))
                if matches!(error.kind, FailureKind::Lost | FailureKind::Forbidden) =>
            {
                false
            }
            (Self::Error(text), Some(error))
                if error.kind == FailureKind::MissingName && !asks_for_missing_name(text) =>
            {
                false
            }
            // A loop or an exit is not what someone means by any error at all.
            (Self::Error(text), Some(error)) if text.is_empty() => error.kind == FailureKind::Error,
            (Self::Error(text), Some(error)) => {
                format!("error: {}", error.wording.to_lowercase()).contains(&text.to_lowercase())
            }
            _ => false,
        }
    }

    /// At least as many elements as it shows, unless it expects the print limit's dots.
    pub fn elements(&self) -> usize {
        match self {
            Self::Text(text) if !is_cut_short(text) => text.len(),
            _ => 0,
        }
    }
}

pub fn is_alike(expected: &str, actual: &str, within: Option<f64>) -> bool {
    expected == actual || within.is_some_and(|tolerance| is_within(expected, actual, tolerance))
}

/// Any other single word might be found in the missing name, or in one that leval suggests.
fn asks_for_missing_name(text: &str) -> bool {
    text.contains(' ') || text.to_lowercase().contains("unbound")
}

/// Whether a reply has the dots with which the print limit ends a value.
pub fn is_cut_short(reply: &str) -> bool {
    reply.contains("...)") || reply.contains("...>") || reply.trim_end().ends_with(" ...")
}

impl fmt::Display for Expected {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoError => formatter.write_str("no error"),
            Self::Text(text) => formatter.write_str(text),
            Self::Error(text) => formatter.write_str(format!("error: {text}").trim_end()),
        }
    }
}

pub fn collapse(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// At most `length` characters, and dots if there were more.
pub fn cut(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.into(),
    }
}
