//! A text to run, with what is known of it beforehand.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::base::source::{self, SourceMap, Span};
use crate::compile::location::Location;
use crate::dialect::Dialect;
use crate::session::{Session, TopLevelForm};

/// As in Racket, a program's `main` submodule runs after the rest of it.
const RUN_MAIN: &str = "(#%main)";

/// A file, an `-e` argument or one form.
#[derive(Clone)]
pub struct Text {
    pub name: String,
    pub text: String,
    pub path: Option<PathBuf>,
    /// Whether its top-level values are printed.
    pub prints: bool,
    /// What its `#lang` line asks for.
    pub language: Option<&'static Dialect>,
}

impl Text {
    pub fn new(name: String, text: String, path: Option<PathBuf>, prints: bool) -> Result<Self> {
        let language = match source::language_line(&text) {
            Some((line, _)) => Some(
                Dialect::named(line)
                    .with_context(|| format!("{name}: {}", Dialect::refusal(line)))?,
            ),
            None => None,
        };
        Ok(Self { name, text, path, prints, language }.or_in(None))
    }

    /// As a program in `dialect`, unless it names its own.
    pub fn or_in(self, dialect: Option<&'static Dialect>) -> Self {
        let language = self.language.or(dialect);
        let prints = self.prints || language.is_some_and(|dialect| dialect.printer.is_some());
        Self { prints, language, ..self }
    }

    /// What takes the top level into `dialect`.
    pub fn switch_to(dialect: &'static Dialect) -> Self {
        let text = format!("#lang {}", dialect.names[0]);
        Self { name: "--lang".into(), text, path: None, prints: false, language: Some(dialect) }
    }

    pub fn from_file(path: &Path, prints: bool) -> Result<Self> {
        Self::new(path.display().to_string(), source::read_file(path)?, Some(path.into()), prints)
    }

    /// What `load` would load, which may be one of the built-in evaluators.
    pub fn to_load(path: &Path) -> Result<Self> {
        let text = match Location::find_program(path, Span::NONE, &SourceMap::default()) {
            Some(Location::Embedded(name, text)) => {
                Self::new(name.display().to_string(), text.into(), None, false)?
            }
            Some(Location::Disk(found)) => Self::from_file(&found, false)?,
            None => Self::from_file(path, false)?,
        };
        Ok(Self { prints: false, ..text })
    }

    /// A form that `session` has read, as text that another session can.
    pub fn of_form(form: &TopLevelForm, session: &Session) -> Self {
        let sources = &session.runtime.sources;
        let directive = if form.fold_case { "#!fold-case " } else { "" };
        Self {
            name: form.source.name.clone(),
            text: [directive, sources.text(form.span)].concat(),
            path: form.source.path.clone(),
            prints: true,
            language: None,
        }
    }

    /// What runs the `main` submodule, if this is a program that may have one.
    pub fn main_submodule(&self) -> Option<Self> {
        let may_have = self.prints && self.language.is_some() && self.text.contains("module");
        may_have.then(|| Self {
            name: self.name.clone(),
            text: RUN_MAIN.into(),
            path: self.path.clone(),
            prints: false,
            language: None,
        })
    }

    pub fn from_standard_input(prints: bool) -> Result<Self> {
        Self::new("<stdin>".into(), source::read_stream(std::io::stdin())?, None, prints)
    }
}
