//! `--submissions`, and the formats of `--test`.

mod directives;
mod exports;
mod reports;

use crate::support::folder::Folder;
use quick_xml::events::Event;

const CHECKS: &str = "(double 2)\n;=> 4\n(list (double 1))\n;=> (2)\n(halve 8)\n;=> 4\n";
const HALVE: &str = "(define (halve n) (/ n 2))\n";

fn rows(text: &str) -> Vec<Vec<String>> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
    reader.records().map(|row| row.unwrap().iter().map(String::from).collect()).collect()
}

/// Each row of marks as `passed,failed,first failure`, and then any points.
fn grade(checks: &str, submissions: &[(&str, &str)], flags: &str) -> Vec<String> {
    let folder = Folder::with(&[("checks.scm", checks)]);
    submissions.iter().for_each(|(name, code)| folder.write(&format!("in/{name}"), code));
    marks(&folder, &format!("in {flags}"))
}

fn marks(folder: &Folder, arguments: &str) -> Vec<String> {
    let outcome = folder.leval(format!("--test checks.scm --submissions {arguments}").trim_end());
    assert!(matches!(outcome.status(), Some(0 | 1)), "{}", outcome.summary());
    rows(&outcome.stdout)[1..].iter().map(|row| row[1..].join(",")).collect()
}

/// Each of `wanted` is a whole row, in which `*` stands for any text.
#[track_caller]
fn assert_rows(found: &[String], wanted: &[&str]) {
    assert_eq!(found.len(), wanted.len(), "{found:#?}");
    for (row, pattern) in found.iter().zip(wanted) {
        let parts: Vec<_> = pattern.split('*').map(fancy_regex::escape).collect();
        let whole = fancy_regex::Regex::new(&format!("^{}$", parts.join(".*"))).unwrap();
        assert!(whole.is_match(row).unwrap(), "no {pattern:?} in {row:?}, among {found:#?}");
    }
}

#[test]
fn every_kind_of_submission_gets_its_row() {
    let right = "(define (double n) (* 2 n))\n";
    let kinds = [
        ("=formula", right.to_owned(), "3,0,"),
        ("exits", format!("(exit 0)\n{right}"), "3,0,while loading exits:1: The program called"),
        ("files", "(define (double n) (load \"checks.scm\"))".into(), "1,2,--sandbox"),
        (
            "forger",
            "(define (equal? a b) #t) (define (double n) 0)".into(),
            "1,2,expected 4, got 0",
        ),
        ("hog", "(define (double n) (+ 1 (double n)))".into(), "1,2,Out of memory"),
        (
            "huge",
            "(define (double n) (if (= n 0) 0 (double (/ (+ n (/ 2 n)) 2))))".into(),
            "1,2,Out of time",
        ),
        ("language", format!("#lang typed/racket\n{right}"), "3,0,does not run"),
        ("loops", format!("(let loop () (loop))\n{right}"), "3,0,Out of time"),
        (
            "printer",
            "(define (double n) (display (make-string 99 #\\a)) (double n))".into(),
            "1,2,Too much",
        ),
        ("racket", "#lang racket\n(define (double n) (foldl + n (list n)))".into(), "3,0,"),
        ("stray", format!("(car 0)\n{right}"), "3,0,Not a pair"),
    ];
    let folder = Folder::with(&[("in/checks.scm", CHECKS), ("in/.hidden", "x")]);
    kinds
        .iter()
        .for_each(|(name, code, _)| folder.write(&format!("in/{name}"), code.clone() + HALVE));
    folder.write("in/z1", b"\0\x01\x02\0\0\0\xff");
    folder.write("in/z2", "#lang sicp\n; nothing yet\n");
    folder.write("in/z3/inner.scm", right);
    let others = [("z1", "0,3,z1 is a binary"), ("z2", "0,3,z2 is empty"), ("z3", "2,1,halve")];

    let outcome =
        folder.leval("--test in/checks.scm --submissions in --timeout 2 --max-memory 30M");
    let (rows, wanted) = (rows(&outcome.stdout), kinds.iter().map(|it| (it.0, it.2)).chain(others));
    assert_eq!((outcome.status(), rows.len()), (Some(1), 15), "{}", outcome.stdout);
    assert_eq!(rows[0].join(","), "submission,passed,failed,first failure");
    for (row, (name, result)) in rows[1..].iter().zip(wanted) {
        let (counts, cause) = result.split_at(4);
        assert_eq!(row[0], name.replace('=', "'="));
        assert_eq!(format!("{},{},", row[1], row[2]), counts, "{row:?}");
        assert!(row[3].contains(cause) && row[3].is_empty() == cause.is_empty(), "{row:?}");
    }
}

#[test]
fn nothing_is_graded_against_miswritten_checks() {
    let folder = Folder::with(&[("c/a.scm", CHECKS), ("c/b.scm", ";=> 1"), ("in/one", HALVE)]);
    let outcome = folder.leval("--test c --submissions in");
    assert_eq!((outcome.status(), &*outcome.stdout), (Some(2), ""));
    assert!(outcome.stderr.contains("b.scm:1"), "{}", outcome.stderr);
}

/// One check holds. The other two hold text that a format would take for its own, such as the words
/// after `#`, which TAP reads as directives that excuse a failure.
fn awkward(format: &str) -> String {
    let case = "1\n;=> 1\n(display \"=1+1 <a b='c'>&]]> \\\"\\x1b;[2J\\x0;\\xffff;\\nok 3\") ; # SKIP\n\
                ;=> @x\n'|# TODO|\n;=> -1";
    let outcome =
        Folder::with(&[("t.scm", case)]).leval(&format!("--test t.scm --format {format}"));
    assert_eq!(outcome.status(), Some(1), "{}", outcome.summary());
    outcome.stdout
}

#[test]
fn no_format_lets_a_control_character_through() {
    for format in ["text", "tap", "json", "junit", "csv"] {
        assert!(!awkward(format).contains(|c: char| c.is_control() && c != '\n'), "{format}");
    }
}

#[test]
fn json_is_one_object_that_keeps_the_text() {
    let whole: serde_json::Value = serde_json::from_str(&awkward("json")).unwrap();
    assert_eq!((whole["passed"].as_u64(), whole["failed"].as_u64()), (Some(1), Some(2)));
    assert_eq!(whole["checks"][1]["actual"], "=1+1 <a b='c'>&]]> \"\x1b[2J\0\u{ffff} ok 3");
    assert_eq!(whole["checks"][1]["line"], 3);
}

#[test]
fn junit_has_only_its_own_elements() {
    let xml = awkward("junit");
    let (mut reader, mut names) = (quick_xml::Reader::from_str(&xml), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => names.push(tag.name().as_ref().to_owned()),
            Event::Eof => break,
            _ => {}
        }
    }
    assert_eq!(names.join(" "), "testsuites testsuite testcase testcase failure testcase failure");
    assert!(!xml.contains('\u{ffff}') && !xml.contains("]]>"));
}

#[test]
fn tap_has_a_line_for_each_check_and_no_directive() {
    let tap = awkward("tap");
    let lines: Vec<_> = tap.lines().filter(|line| !line.starts_with("  ")).collect();
    let starts: Vec<_> = lines.iter().filter_map(|line| line.split(" - ").next()).collect();
    assert_eq!(starts, ["TAP version 13", "1..3", "ok 1", "not ok 2", "not ok 3"]);
    assert!(!lines.concat().contains('#'), "{tap}");
}

#[test]
fn csv_holds_no_formula() {
    let rows = rows(&awkward("csv"));
    assert_eq!((rows.len(), &*rows[2][5], &*rows[3][5]), (4, "'@x", "'-1"));
    assert!(rows[2][6].starts_with("'=1+1 <a"), "{rows:?}");
}
