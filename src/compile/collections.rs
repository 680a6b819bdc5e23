//! The built-in names that a program must ask for, by a `#lang` line, a `require` or an `import`.
//!
//! A collection's code sees its own names, then its parent's, then the library's. Everywhere else
//! its `first` is known by the private name `%collection:first`, and the library's by `%base:first`.
//! Nothing of a collection is looked at until it is asked for.

use std::sync::OnceLock;

use super::library::{Definition, File, Index, embed, is_internal};
use crate::dialect::Dialect;

pub struct Collection {
    pub name: &'static str,
    /// What a program writes to get it.
    pub request: &'static str,
    parent: Option<&'static str>,
    files: &'static [File],
    /// Other collections, each with those of its names that this one offers too.
    borrowed: &'static [(&'static str, &'static str)],
    index: OnceLock<Index>,
}

const fn collection(
    name: &'static str,
    request: &'static str,
    parent: Option<&'static str>,
    files: &'static [File],
) -> Collection {
    Collection { name, request, parent, files, borrowed: &[], index: OnceLock::new() }
}

pub static COLLECTIONS: [Collection; 19] = [
    collection(
        "leval",
        "(import (leval))",
        Some("sicp-pict"),
        &embed!["leval/lists", "leval/results", "leval/queues", "leval/everyday"],
    )
    .borrowing(&[
        ("srfi/1", "unfold span partition concatenate filter-map delete-duplicates"),
        ("srfi/28", "format"),
        (
            "racket",
            "match match* match-lambda match-let match-let* match-define define/match \
             hash hash? make-immutable-hash hash-set hash-set* hash-remove hash-update hash-has-key? \
             hash-count hash-empty? hash-keys hash-values hash->list hash-map hash-for-each \
             set set? list->set set->list set-add set-remove set-member? set-count set-empty? \
             set-first set-rest set-union set-intersect set-subtract subset? \
             range string-trim string-replace \
             bitwise-and bitwise-ior bitwise-xor bitwise-not arithmetic-shift",
        ),
    ]),
    collection(
        "sicp-pict",
        "(#%require sicp-pict)",
        None,
        &embed!["pictures/frames", "pictures/painters", "pictures/figures", "pictures/plots"],
    ),
    collection(
        "racket",
        "#lang racket",
        None,
        &embed![
            "dialects/racket/basics",
            "dialects/racket/numbers",
            "dialects/racket/lists",
            "dialects/racket/vectors",
            "dialects/racket/loops",
            "dialects/racket/structs",
            "dialects/racket/match",
            "dialects/racket/tables",
            "dialects/racket/sets",
            "dialects/racket/mutable-lists",
            "dialects/racket/promises",
            "dialects/racket/streams",
            "dialects/racket/text",
            "dialects/racket/regexps",
            "dialects/racket/printing",
            "dialects/racket/errors",
        ],
    ),
    collection("lazy", "#lang lazy", Some("racket"), &embed!["dialects/lazy"]),
    collection("r5rs", "#lang r5rs", None, &embed!["dialects/r5rs"]),
    collection("sicp", "#lang sicp", Some("r5rs"), &embed!["dialects/sicp"]),
    collection(
        "mit",
        "--lang mit",
        Some("srfi/1"),
        &embed!["dialects/mit/basics", "dialects/mit/data", "dialects/mit/files"],
    ),
    collection(
        "rackunit",
        "(require rackunit)",
        None,
        &embed!["dialects/rackunit/checks", "dialects/rackunit/suites"],
    ),
    collection("racket/generator", "(require racket/generator)", None, &embed!["dialects/generator"]),
    collection("racket/runtime-path", "(require racket/runtime-path)", None, &embed!["dialects/runtime-path"]),
    collection("racket/trace", "(require racket/trace)", None, &embed!["dialects/trace"]),
    collection(
        "srfi/1",
        "(import (srfi 1))",
        None,
        &embed![
            "srfi/1/building",
            "srfi/1/shapes",
            "srfi/1/parts",
            "srfi/1/folding",
            "srfi/1/filtering",
            "srfi/1/sets"
        ],
    ),
    collection("srfi/2", "(import (srfi 2))", None, &embed!["srfi/2"]),
    collection("srfi/26", "(import (srfi 26))", None, &embed!["srfi/26"]),
    collection("srfi/28", "(import (srfi 28))", None, &embed!["srfi/28"]),
    collection("srfi/39", "(import (srfi 39))", None, &embed!["srfi/39"]),
    collection(
        "srfi/41",
        "(import (srfi 41))",
        None,
        &embed![
            "srfi/41/core",
            "srfi/41/syntax",
            "srfi/41/sources",
            "srfi/41/transformers",
            "srfi/41/consumers"
        ],
    ),
    collection("srfi/45", "(import (srfi 45))", None, &embed!["srfi/45"]),
    collection("srfi/69", "(import (srfi 69))", None, &embed!["srfi/69"]),
];

impl Collection {
    const fn borrowing(mut self, borrowed: &'static [(&'static str, &'static str)]) -> Self {
        self.borrowed = borrowed;
        self
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        COLLECTIONS.iter().find(|collection| collection.name == name)
    }

    /// Its place in [`COLLECTIONS`].
    pub fn number(&self) -> usize {
        COLLECTIONS.iter().take_while(|other| other.name != self.name).count()
    }

    /// Its own definitions.
    pub fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::of(self.files.iter()))
    }

    /// Itself, and then its ancestors.
    fn lineage(&'static self) -> impl Iterator<Item = &'static Self> {
        std::iter::successors(Some(self), |child| Self::named(child.parent?))
    }

    /// The names that it offers from other collections, each with the name of its owner.
    pub fn borrowed_names(&self) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
        self.borrowed.iter().flat_map(|&(owner, names)| names.split(' ').map(move |it| (it, owner)))
    }

    /// The name of the collection that defines `name`, if this one defines or borrows it.
    pub fn owner_of(&self, name: &str) -> Option<&'static str> {
        let lender = || Some(self.borrowed_names().find(|(it, _)| *it == name)?.1);
        self.index().get(name).map(|_| self.name).or_else(lender)
    }

    /// The private name of what `name` means here, unless that is the library's.
    pub fn qualify(&'static self, name: &str) -> Option<String> {
        let mut lineage = self.lineage().filter(|_| !is_qualified(name));
        Some(format!("%{}:{name}", lineage.find_map(|it| it.owner_of(name))?))
    }

    /// The names that it and its ancestors offer to programs.
    pub fn public_names(&'static self) -> impl Iterator<Item = &'static str> {
        let names = self.lineage().flat_map(|it| {
            let own = it.index().definitions().iter().map(|definition| definition.name);
            own.chain(it.borrowed_names().map(|(name, _)| name))
        });
        names.filter(|name| !is_internal(name))
    }
}

fn is_qualified(name: &str) -> bool {
    name.starts_with('%') && name.contains(':')
}

/// What a private name such as `%racket:first` stands for.
pub fn definition(qualified: &str) -> Option<(&'static Collection, &'static Definition)> {
    let (collection, name) = qualified.strip_prefix('%')?.split_once(':')?;
    let collection = Collection::named(collection)?;
    Some((collection, collection.index().get(name)?))
}

/// The private name of the procedure that prints a dialect's top-level values.
pub fn printer_of(dialect: &Dialect) -> Option<String> {
    Collection::named(dialect.collection)?.qualify(dialect.printer?)
}

/// The names that a SRFI, written like `(srfi 1)`, exports. Those that are not in its collection, or
/// all of them if it has none, are the library's.
pub fn srfi_names(library: &str) -> Option<impl Iterator<Item = &'static str> + use<>> {
    let mut lines = include_str!("../../scheme-lib/srfi/names.txt").lines();
    Some(lines.find_map(|line| line.strip_prefix(library)?.strip_prefix(':'))?.split_whitespace())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_borrowed_name_is_defined_by_its_owner() {
        for (name, owner) in COLLECTIONS.iter().flat_map(Collection::borrowed_names) {
            assert!(definition(&format!("%{owner}:{name}")).is_some(), "{name} of {owner}");
        }
    }
}
