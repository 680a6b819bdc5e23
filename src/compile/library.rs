//! The Scheme files embedded in the binary, and an index of their definitions.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::collections;
use crate::base::source::{SourceMap, Span};
use crate::datum::reader::Reader;
use crate::fault::Fault;
use crate::heap::{Heap, Value};

/// An embedded file.
pub struct File {
    /// Its path in the project.
    pub name: &'static str,
    pub text: &'static str,
    pub headings: &'static [Heading],
}

/// Where a definition and its name stand in a file's text, as `build/headings.rs` found them.
pub struct Heading {
    pub start: u32,
    pub name: Range<u32>,
    pub is_syntax: bool,
}

impl File {
    fn definitions(&'static self) -> impl Iterator<Item = Definition> {
        self.headings.iter().enumerate().map(move |(at, heading)| {
            let end = self.headings.get(at + 1).map_or(self.text.len(), |next| next.start as usize);
            Definition {
                name: &self.text[heading.name.start as usize..heading.name.end as usize],
                file: self,
                range: heading.start as usize..end,
                is_syntax: heading.is_syntax,
            }
        })
    }
}

macro_rules! embed {
    ($($name:literal),* $(,)?) => {
        [$($crate::compile::library::File {
            name: concat!("scheme-lib/", $name, ".scm"),
            text: include_str!(concat!("../../scheme-lib/", $name, ".scm")),
            headings: {
                use $crate::compile::library::Heading;
                &include!(concat!(env!("OUT_DIR"), "/", $name, ".rs"))
            },
        }),*]
    };
}

pub(super) use embed;

static LAZY_PAIRS: [File; 1] = embed!["prelude"];
static STRICT_PAIRS: [File; 1] = embed!["strict-pairs"];
static COMMON: &[File] = &embed![
    "lists",
    "lazy-lists",
    "searching",
    "sorting",
    "streams",
    "control",
    "sequences",
    "io",
    "hash-tables",
    "book",
    "mit",
    "syntax",
];
static EVALUATORS: &[File] = &embed![
    "evaluators/analyzing",
    "evaluators/common",
    "evaluators/derived",
    "evaluators/environments",
    "evaluators/files",
    "evaluators/lazy",
    "evaluators/library",
    "evaluators/plain",
    "evaluators/primitives",
    "evaluators/procedures",
    "evaluators/syntax",
];

/// The text of a metacircular evaluator's file. `name` may include its folders.
pub fn evaluator_file(name: &str) -> Option<&'static str> {
    let name = name.trim_start_matches("scheme-lib/").trim_start_matches("evaluators/");
    let is_named = |file: &&File| file.name.strip_prefix("scheme-lib/evaluators/") == Some(name);
    EVALUATORS.iter().find(is_named).map(|file| file.text)
}

/// The names that a standard library, written like `(scheme base)`, exports.
pub fn standard_names(library: &str) -> Option<impl Iterator<Item = &'static str> + use<>> {
    let mut lines = include_str!("../../scheme-lib/r7rs-names.txt").lines();
    Some(lines.find_map(|line| line.strip_prefix(library)?.strip_prefix(':'))?.split_whitespace())
}

/// Whether a built-in name is kept from programs.
pub fn is_internal(name: &str) -> bool {
    name.starts_with('%') || name == "define-strict"
}

/// What programs call a built-in name, unless they have no name for it.
pub fn public_name(name: &str) -> Option<&str> {
    match name.strip_prefix('%') {
        Some(alias @ ("cons" | "car" | "cdr" | "list" | "cons-stream" | "*" | "/")) => Some(alias),
        Some(qualified) => qualified.split_once(':').map(|it| it.1).filter(|it| !is_internal(it)),
        None => Some(name),
    }
}

/// One top-level form of an embedded file.
#[derive(Clone)]
pub struct Definition {
    pub name: &'static str,
    pub file: &'static File,
    /// From its opening parenthesis to the next definition's.
    pub range: Range<usize>,
    pub is_syntax: bool,
}

impl Definition {
    /// The form as a datum, with spans in its file.
    pub fn read<'h>(
        &self,
        heap: Heap<'h>,
        sources: &mut SourceMap,
    ) -> Result<(Value<'h>, Span), Fault> {
        let base =
            sources.add_library(self.file.name, self.file.text).start + self.range.start as u32;
        let form = Reader::new(self.text(), base, false).read(heap)?;
        form.ok_or_else(|| Fault::general(format!("The library does not define {}", self.name)))
    }

    fn text(&self) -> &'static str {
        &self.file.text[self.range.clone()]
    }

    /// The comment above it, on one line.
    pub fn help(&self) -> String {
        let mut lines = self.comment();
        lines.retain(|line| !self.is_usage(line));
        lines.join(" ")
    }

    /// A procedure's header as written, a macro's usage, or else the bare name.
    pub fn signature(&self) -> String {
        let text = self.text();
        if !self.is_syntax {
            let header = text.split_once(' ').and_then(|(_, rest)| leading_list(rest));
            return header.unwrap_or_else(|| self.name.into());
        }
        let usage = self.comment().into_iter().find(|line| self.is_usage(line));
        let first_pattern = || leading_list(&text[text.find("(_")?..]);
        let pattern = || Some(first_pattern()?.replacen('_', self.name, 1));
        usage.map(String::from).or_else(pattern).unwrap_or_else(|| self.name.into())
    }

    /// Whether it defines neither a procedure, nor a macro, nor another name for one.
    pub fn is_data(&self) -> bool {
        let value = self.text().split_whitespace().nth(2).unwrap_or_default();
        !self.is_syntax && self.signature() == self.name && value.starts_with(['(', '\'', '#'])
    }

    /// A macro's comment may give its usage on a line of its own.
    fn is_usage(&self, line: &str) -> bool {
        self.is_syntax && line.starts_with('(') && line.ends_with(')')
    }

    fn comment(&self) -> Vec<&'static str> {
        let above = self.file.text[..self.range.start].lines().rev();
        let mut lines: Vec<_> = above.map_while(|line| line.strip_prefix(";; ")).collect();
        lines.reverse();
        lines
    }
}

/// The list that `text` starts with, on one line.
fn leading_list(text: &str) -> Option<String> {
    let mut depth = 1;
    let last = text.strip_prefix('(')?.find(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0
    })?;
    Some(text[..last + 2].split_whitespace().collect::<Vec<_>>().join(" "))
}

/// The definitions that an interpreter can draw on.
pub struct Index {
    definitions: Vec<Definition>,
    positions: FxHashMap<&'static str, usize>,
}

impl Index {
    pub fn new(lazy_pairs: bool) -> Self {
        let pairs = if lazy_pairs { &LAZY_PAIRS } else { &STRICT_PAIRS };
        Self::of(pairs.iter().chain(COMMON))
    }

    pub fn of(files: impl Iterator<Item = &'static File> + Clone) -> Self {
        let count = files.clone().map(|file| file.headings.len()).sum();
        let mut definitions = Vec::with_capacity(count);
        definitions.extend(files.flat_map(File::definitions));
        let positions = definitions.iter().enumerate().map(|(at, it)| (it.name, at)).collect();
        Self { definitions, positions }
    }

    /// Also finds a collection's definition, by its private name.
    pub fn get(&self, name: &str) -> Option<&Definition> {
        let own = self.positions.get(name).map(|&at| &self.definitions[at]);
        own.or_else(|| Some(collections::definition(name)?.1))
    }

    /// Every definition, internal ones too, in the order of the files.
    pub fn definitions(&self) -> &[Definition] {
        &self.definitions
    }
}
