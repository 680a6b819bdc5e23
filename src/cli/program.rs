//! Gathers the texts that the command line names, before any of them runs.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::arguments::Arguments;
use crate::base::source::{self, SourceMap, Span};
use crate::compile::location::Location;
use crate::dialect::Dialect;
use crate::options::Strategy;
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
        let prints = prints || language.is_some_and(|dialect| dialect.printer.is_some());
        Ok(Self { name, text, path, prints, language })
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

    fn from_standard_input(prints: bool) -> Result<Self> {
        Self::new("<stdin>".into(), source::read_stream(std::io::stdin())?, None, prints)
    }
}

pub struct Program {
    /// What `-l` loads, then the `-e` arguments, then the file.
    pub texts: Vec<Text>,
    /// What `(command-line)` gives.
    pub command_line: Vec<String>,
    /// Whether the REPL follows.
    pub interactive: bool,
}

impl Program {
    pub fn gather(arguments: &Arguments) -> Result<Self> {
        let mut texts = Vec::new();
        for path in &arguments.load {
            texts.push(Text::to_load(path)?);
        }
        for expression in &arguments.expressions {
            let text = source::decode(expression.as_encoded_bytes())?;
            texts.push(Text::new("-e".into(), text, None, true)?);
        }
        match arguments.program.first() {
            Some(name) if name == "-" => texts.push(Text::from_standard_input(arguments.print)?),
            Some(name) => texts.push(Text::from_file(name.as_ref(), arguments.print)?),
            None => {}
        }
        texts.extend(texts.last().and_then(Text::main_submodule));
        let mut command_line: Vec<String> =
            arguments.program.iter().map(|word| word.to_string_lossy().into()).collect();
        let interactive = command_line.is_empty() && arguments.expressions.is_empty();
        if command_line.is_empty() {
            command_line.push("leval".into());
        }
        Ok(Self { texts, command_line, interactive })
    }

    /// The strategy that the last `#lang` line asks for.
    pub fn language(&self) -> Option<Strategy> {
        self.texts.iter().rev().find_map(|text| Some(text.language?.strategy))
    }
}
