//! Gathers the texts that the command line names, before any of them runs.

use anyhow::Result;

use super::arguments::Arguments;
use crate::base::source;
use crate::console::Text;
use crate::dialect::Dialect;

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
        let file = arguments.program.first().map(|name| match name == "-" {
            true => Text::from_standard_input(arguments.print),
            false => Text::from_file(name.as_ref(), arguments.print),
        });
        let default = arguments.settings.language();
        texts.extend(file.transpose()?.map(|text| text.or_in(default)));
        let mut command_line: Vec<String> =
            arguments.program.iter().map(|word| word.to_string_lossy().into()).collect();
        let interactive = command_line.is_empty() && arguments.expressions.is_empty();
        if command_line.is_empty() {
            command_line.push("leval".into());
        }
        if let Some(dialect) = default {
            texts = returning_to(dialect, texts, interactive);
        }
        texts.extend(texts.last().and_then(Text::main_submodule));
        Ok(Self { texts, command_line, interactive })
    }

    /// The dialect of the last `#lang` line.
    pub fn language(&self) -> Option<&'static Dialect> {
        self.texts.iter().rev().find_map(|text| text.language)
    }
}

/// Keeps the `#lang` line of one text from reaching the next, or the REPL.
fn returning_to(dialect: &'static Dialect, texts: Vec<Text>, has_repl: bool) -> Vec<Text> {
    let is_other = |text: &Text| text.language.is_some_and(|it| it.names != dialect.names);
    let (mut all, mut texts) = (Vec::new(), texts.into_iter().peekable());
    while let Some(text) = texts.next() {
        let returns = is_other(&text) && texts.peek().map_or(has_repl, |next| !is_other(next));
        all.push(text);
        all.extend(returns.then(|| Text::switch_to(dialect)));
    }
    all
}
