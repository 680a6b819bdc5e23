//! Gathers the texts that the command line names, before any of them runs.

use anyhow::Result;

use super::arguments::Arguments;
use crate::base::source;
use crate::console::Text;
use crate::options::Strategy;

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
