//! Finds the definitions in the library's files, for `src/compile/library.rs` to include.
//!
//! It parses nothing: a definition starts in the first column and runs to the next one.

use std::path::Path;
use std::{fs, io};

/// Gives each `NAME.scm` under `library` a `NAME.rs` at the same place under `output`.
pub fn write_all(library: &Path, output: &Path) -> io::Result<()> {
    fs::create_dir_all(output)?;
    for entry in fs::read_dir(library)? {
        let entry = entry?;
        let (source, target) = (entry.path(), output.join(entry.file_name()));
        if source.is_dir() {
            write_all(&source, &target)?;
        } else if source.is_file() && source.extension().is_some_and(|it| it == "scm") {
            // An editor's or a file manager's own file may lie here too, and need not be text.
            let text = String::from_utf8_lossy(&fs::read(&source)?).into_owned();
            fs::write(target.with_extension("rs"), headings(&text))?;
        }
    }
    Ok(())
}

/// A Rust array with a `Heading` for each definition.
fn headings(text: &str) -> String {
    let starts = text.match_indices("\n(define").map(|(at, _)| at + 1);
    let rows: String = starts.filter_map(|start| heading(text, start)).collect();
    format!("[\n{rows}]\n")
}

fn heading(text: &str, start: usize) -> Option<String> {
    let (keyword, rest) = text[start..].split_once(' ')?;
    let rest = rest.trim_start_matches('(');
    let name_start = text.len() - rest.len();
    let name_end = name_start + rest.find([' ', '\r', '\n', ')'])?;
    let is_syntax = keyword == "(define-syntax";
    Some(format!(
        "Heading {{ start: {start}, name: {name_start}..{name_end}, is_syntax: {is_syntax} }},\n"
    ))
}
