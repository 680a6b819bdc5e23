//! Every name of R7RS-small and of the SRFIs is there, and a case checks each standard one.

use std::collections::{BTreeSet, HashSet};
use std::fs;

use crate::support::command::leval;

const NAMES: &str = include_str!("../../scheme-lib/r7rs-names.txt");
const SRFI_NAMES: &str = include_str!("../../scheme-lib/srfi/names.txt");

fn libraries() -> impl Iterator<Item = (&'static str, Vec<&'static str>)> {
    listed_in(NAMES)
}

fn listed_in(list: &'static str) -> impl Iterator<Item = (&'static str, Vec<&'static str>)> {
    list.lines().map(|line| {
        let (library, names) = line.split_once(": ").expect("a library and its names");
        (library, names.split(' ').collect())
    })
}

/// Gives the names that mean nothing in an environment. Only a keyword can be given a second name
/// by `let-syntax`.
const UNBOUND: &str = "
    (define (works? form place) (guard (problem (#t #f)) (eval form place)))
    (define (unbound names place)
      (remove (lambda (name)
                (or (works? `(%vector ,name) place)
                    (works? `(%let-syntax ((same ,name)) #t) place)))
              names))
    (define tools '(prefix (only (scheme base) vector let-syntax) %))";

fn assert_unbound(strategy: &str, names: &str, place: &str, expected: &str) {
    let query = format!("(unbound '({names}) {place})");
    let outcome = leval([strategy, "-e", UNBOUND, "-e", &query]).run();
    assert_eq!(outcome.stdout.trim(), expected, "{strategy} {place}\n{}", outcome.summary());
}

#[test]
fn each_library_exports_its_names() {
    for (library, names) in libraries() {
        let (names, place) = (names.join(" "), format!("(environment tools '{library})"));
        assert_unbound("--strict", &format!("{names} iota"), &place, "(iota)");
    }
}

#[test]
fn each_srfi_exports_its_names() {
    for (library, names) in listed_in(SRFI_NAMES) {
        let (names, place) = (names.join(" "), format!("(environment tools '{library})"));
        assert_unbound("--lazy", &format!("{names} sqrt"), &place, "(sqrt)");
    }
}

#[test]
fn every_name_is_bound_without_an_import() {
    let names = libraries().flat_map(|(_, names)| names).collect::<Vec<_>>().join(" ");
    let place = "(begin (eval (list 'import tools)) (interaction-environment))";
    for strategy in ["--lazy", "--by-name", "--strict", "--strict-pairs"] {
        assert_unbound(strategy, &format!("{names} no-such-name"), place, "(no-such-name)");
    }
}

/// The text of the inputs that have an expected reply. A case's definitions serve those inputs.
fn checked_inputs(case: &str) -> String {
    let (mut checked, mut input) = (String::new(), String::new());
    for line in case.lines() {
        if line.starts_with(";=>") || input.starts_with("(define") {
            checked += &input;
        }
        if !line.starts_with(' ') {
            input.clear();
        }
        if !line.starts_with(';') {
            input.extend([line, "\n"]);
        }
    }
    checked
}

#[test]
fn every_name_is_used_where_a_reply_is_checked() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/r7rs");
    let cases = fs::read_dir(folder).unwrap().map(|entry| fs::read(entry.unwrap().path()).unwrap());
    let text: String = cases.map(|case| checked_inputs(&String::from_utf8_lossy(&case))).collect();
    let mut used: HashSet<_> = text.split([' ', '\n', '(', ')', '\'', '`', ',']).collect();
    // These end the process, so `command_line.rs` checks them.
    used.extend(["exit", "emergency-exit"]);
    let names = libraries().flat_map(|(_, names)| names);
    let unused: BTreeSet<_> = names.filter(|name| !used.contains(name)).collect();
    assert!(unused.is_empty(), "no case checks {unused:?}");
}
