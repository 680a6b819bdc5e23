//! How the text of a program is read before it has said anything itself.

use super::Reader;
use crate::base::source::language_line;
use crate::dialect::Dialect;

impl<'a> Reader<'a> {
    /// Reads by the rules of `language`, unless the text has a `#lang` line of its own.
    pub fn of_program(text: &'a str, base: u32, language: Option<&Dialect>) -> Self {
        let language = language.filter(|_| language_line(text).is_none());
        Self::new(text, base, language.is_some_and(|dialect| dialect.folds_case))
            .with_braces(language.is_some())
    }
}
