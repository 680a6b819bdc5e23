//! Reads the texts that a worker is to run.

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Result, bail};

use super::protocol::{File, Job, Submitted, Work};
use crate::base::source::{self, language_line};
use crate::console::Text;
use crate::datum::reader::completeness::Scanner;
use crate::datum::reader::lexer::{Lexer, Token};
use crate::dialect::Dialect;

/// The code to load, and the script if there is one.
pub fn read_texts(job: &Job) -> Result<(Vec<Text>, Option<Text>)> {
    let named = |file: &File, text| Text { name: file.name.clone(), ..text };
    let loads = job.loads.iter().map(|file| Ok(named(file, Text::to_load(file.path.as_ref())?)));
    let code = loads.chain(job.submission.iter().map(read_submission)).collect::<Result<_>>()?;
    if let Work::Inputs(_) = job.work {
        return Ok((code, None));
    }
    let script = Text::from_file(job.case.path.as_ref(), false)?.or_in(job.settings.language());
    Ok((code, Some(named(&job.case, script))))
}

/// One in a language that leval does not know is loaded all the same, for what that is worth.
fn read_submission(Submitted { file, .. }: &Submitted) -> Result<Text> {
    let (name, path) = (file.name.clone(), PathBuf::from(&file.path));
    let text = match source::read_file(&path) {
        Ok(text) => text,
        Err(error) => bail!(error.to_string().replace(&*path.to_string_lossy(), &name)),
    };
    let code = language_line(&text).map_or(&*text, |(_, line)| &text[line.end..]);
    let mut scanner = Scanner::default();
    if !scanner.feed_until_datum(code) && scanner.is_between_data() {
        bail!("{name} is empty: it holds no code");
    }
    // Messages then name its other files as the student does, wherever they were unpacked.
    path.parent().map(std::env::set_current_dir).transpose()?;
    let path = path.file_name().map(Into::into);
    Ok(Text { language: language_of(&text), name, text, path, prints: false })
}

pub fn language_of(text: &str) -> Option<&'static Dialect> {
    Dialect::named(language_line(text)?.0)
}

/// Every name that is written in the texts.
pub fn names_in<'t>(texts: impl Iterator<Item = &'t str>) -> HashSet<String> {
    let tokens = texts.flat_map(|text| {
        let mut lexer = Lexer::new(text, 0, false);
        std::iter::from_fn(move || lexer.next_token().ok()?)
    });
    let name = |(token, _)| if let Token::Symbol(name) = token { Some(name.into()) } else { None };
    tokens.filter_map(name).collect()
}
