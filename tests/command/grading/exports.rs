//! What a course site exports: folders and zips, in a folder or a zip.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::{assert_rows, marks, rows};
use crate::support::folder::Folder;

const CHECKS: &str = ";; runs: strict
;@ file hw.scm
;@ tests mean flip
;@ forbid reverse
;@ ignore-output
;@ group Mean
;@ points 4
;@ within 1e-6
(mean '(1 2 4))
;=> 2.333333
(mean '())
;=> error:
;@ group Flip
;@ points 6
(list-head (flip '(1 2 3)) 2)
;=> (3 2)
";
const MEAN: &str = "(define (mean items) (/ (apply + items) (length items)))\n";
const FLIP: &str = "(define (flip items) (fold-left (lambda (done x) (cons x done)) '() items))\n";

type Files = Vec<(String, Vec<u8>)>;

fn file(name: &str, content: impl AsRef<[u8]>) -> (String, Vec<u8>) {
    (name.into(), content.as_ref().into())
}

/// A name such as `a -> b` makes a link.
fn zip(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        let method = if content.is_empty() {
            CompressionMethod::Stored
        } else {
            CompressionMethod::Deflated
        };
        let options = SimpleFileOptions::default().compression_method(method);
        match name.split_once(" -> ") {
            Some((name, target)) => zip.add_symlink(name, target, options).unwrap(),
            None => {
                zip.start_file(name, options).unwrap();
                zip.write_all(content).unwrap();
            }
        }
    }
    zip.finish().unwrap().into_inner()
}

fn right() -> String {
    [MEAN, FLIP].concat()
}

/// Each submission's files, and its row from `passed` on.
fn class(folder: &Folder) -> Vec<(Files, &'static str)> {
    let (full, right) = ("3,0,,4,6,10,10", &right());
    let with_mean = |code: &str| format!("{MEAN}{code}");
    let with_flip = |code: &str| format!("{code}{FLIP}");
    let provided = format!("#lang racket\n(provide mean)\n{MEAN}");
    let racket = "#lang racket\n(require \"stats.rkt\")\n(define (flip l) (foldl cons '() l))";
    let peeking =
        format!("(define (flip l) (read (open-input-file {:?})))", folder.path("checks.scm"));
    vec![
        (vec![file("01 right.scm", right)], full),
        (vec![file("02 wrong.scm", with_mean("(define (flip l) l)"))], "2,1,*got (1 2),4,0,4,10"),
        (vec![file("03 half.scm", with_flip("(define (mean l) 7/3)"))], "2,1,*,2,6,8,10"),
        (
            vec![file("04 endless.scm", with_mean("(define (flip l) (flip l))"))],
            "2,1,*Out of time*,4,0,4,10",
        ),
        (
            vec![file("05 endless load.scm", format!("(let on () (on))\n{right}"))],
            "3,0,*Out of time*,4,6,10,10",
        ),
        (
            vec![file("06 greedy.scm", with_mean("(define (flip l) (cons l (flip l)))"))],
            "2,1,*Out of memory*,4,0,4,10",
        ),
        (
            vec![
                file("07 parts/hw.scm", with_flip("(load \"lib/a\")")),
                file("07 parts/lib/a.scm", "(include \"b.scm\")"),
                file("07 parts/lib/b.scm", MEAN),
            ],
            full,
        ),
        (vec![file("08 racket/hw.scm", racket), file("08 racket/stats.rkt", provided)], full),
        (
            vec![
                file("09 nested/a/b/HW.SCM", right),
                file("09 nested/try.scm", "1"),
                file("09 nested/.git/hw.scm", "1"),
            ],
            full,
        ),
        (
            vec![file("10 latin.scm", [b"; Ren\xe9e \xcf\xf0\xe8\n", right.as_bytes()].concat())],
            full,
        ),
        (
            vec![
                file("11 misnamed/homework (1).rkt", right),
                file("11 misnamed/notes.txt", "hello"),
            ],
            full,
        ),
        (vec![file("12 empty.scm", "")], "0,3,12 empty.scm is empty*,0,0,0,10"),
        (vec![file("13 nothing/report.pdf", "%PDF-1.4")], "0,3,*no Scheme file*,0,0,0,10"),
        (
            vec![file("14 two/a.scm", right), file("14 two/b.scm", right)],
            "0,3,*several*a.scm, b.scm,0,0,0,10",
        ),
        (
            vec![file("15 twice/hw.scm", right), file("15 twice/old/hw.scm", "1")],
            "0,3,*several files called hw.scm*,0,0,0,10",
        ),
        (
            vec![file("16 neighbour/hw.scm", "(load \"../01 right.scm\")")],
            "0,3,*Cannot read ../01 right.scm*,0,0,0,10",
        ),
        (
            vec![file("17 neighbour.scm", "(load \"01 right.scm\")")],
            "0,3,*Cannot read 01 right.scm*,0,0,0,10",
        ),
        (vec![file("18 peeking.scm", with_mean(&peeking))], "2,1,*Cannot read*,4,0,4,10"),
        (
            vec![file(
                "19 zipped.zip",
                zip(&[file("work/hw.scm", right), file("__MACOSX/work/hw.scm", "\0")]),
            )],
            full,
        ),
        (
            vec![
                file("20 inner/work.ZIP", zip(&[file("a\\hw.scm", right)])),
                file("20 inner/try.scm", "1"),
            ],
            full,
        ),
        (
            vec![
                file("21 backup/hw.scm", right),
                file("21 backup/old.zip", zip(&[file("hw.scm", "1")])),
            ],
            full,
        ),
        (
            vec![file("22 damaged.zip", "PK\x03\x04 and no more")],
            "0,3,Cannot unpack 22 damaged.zip*,0,0,0,10",
        ),
        (vec![file("23 noisy.scm", with_mean("(define (flip l) (display l) '(3 2 1))"))], full),
        (
            vec![file(
                "24 float.scm",
                with_flip("(define (mean l) (* 1. (/ (apply + l) (length l))))"),
            )],
            full,
        ),
        (
            vec![file(
                "25 forger.scm",
                with_mean("(define (flip l) l) (define (list-head l n) '(3 2))"),
            )],
            "2,1,*got (1 2),4,0,4,10",
        ),
        (
            vec![file("26 borrower.scm", with_mean("(define flip reverse)"))],
            "2,1,*reverse is forbidden*,4,0,4,10",
        ),
        (vec![file("27 unwritten.scm", FLIP)], "1,2,*Unbound variable: mean,0,6,6,10"),
        (vec![file("28 essay.pdf", "%PDF-1.4\n\0\0")], "0,3,28 essay.pdf is*,0,0,0,10"),
        (
            vec![file("29 unclosed.scm", format!("(define (try\n{right}"))],
            "3,0,while loading*,4,6,10,10",
        ),
        (
            vec![file(
                "30 Zoë, 李/hw.scm",
                format!("\u{feff}{}(exit)", right.replace('\n', "\r\n")),
            )],
            "3,0,*called exit*,4,6,10,10",
        ),
    ]
}

#[test]
fn thirty_varied_submissions_get_their_marks_from_a_zip_or_a_folder() {
    let folder = Folder::with(&[("checks.scm", CHECKS)]);
    let class = class(&folder);
    let mut files: Files = class.iter().flat_map(|(files, _)| files.clone()).collect();
    files.extend([file("__MACOSX/._01 right.scm", "\0"), file(".DS_Store", "\0")]);
    folder.write("export.zip", zip(&files));
    files.iter().for_each(|(name, content)| folder.write(&format!("export/{name}"), content));

    let grade = |export| {
        folder.leval(&format!(
            "--test checks.scm --submissions {export} --timeout 2 --max-memory 20M"
        ))
    };
    let outcome = grade("export.zip");
    let rows = rows(&outcome.stdout);
    assert_eq!(outcome.status(), Some(1), "{}", outcome.summary());
    assert_eq!(rows[0].join(","), "submission,passed,failed,first failure,Mean,Flip,points,out of");
    let names = class.iter().map(|(files, _)| files[0].0.split('/').next().unwrap());
    assert_eq!(Vec::from_iter(rows[1..].iter().map(|row| &*row[0])), Vec::from_iter(names));
    let found: Vec<_> = rows[1..].iter().map(|row| row[1..].join(",")).collect();
    assert_rows(&found, &Vec::from_iter(class.iter().map(|(_, row)| *row)));
    assert_eq!(grade("export").stdout, outcome.stdout);
}

#[test]
fn a_zip_past_a_limit_fails_only_its_own_submission() {
    let folder = Folder::with(&[("checks.scm", CHECKS)]);
    let work = || file("hw.scm", right());
    let nested = |depth| (1..depth).fold(zip(&[work()]), |inner, _| zip(&[file("in.zip", inner)]));
    // The size that the zip gives for its first file stands at these places.
    let sized = |size: u32| {
        let mut bytes = zip(&[file("data", [0; 5000]), work()]);
        let directory = bytes.windows(4).position(|it| it == b"PK\x01\x02").unwrap();
        [22, directory + 24]
            .iter()
            .for_each(|&at| bytes[at..at + 4].copy_from_slice(&size.to_le_bytes()));
        bytes
    };
    let many: Files = (0..1000).map(|n| file(&n.to_string(), "")).chain([work()]).collect();
    let mut twice = zip(&[file("hw.scX", "1"), work()]);
    while let Some(at) = twice.windows(6).position(|it| it == b"hw.scX") {
        twice[at + 5] = b'm';
    }
    let escape = folder.path("escaped");
    let export = [
        file("../a", "1"),
        file("b.zip", sized(51 << 20)),
        file("c.zip", sized(10)),
        file("d.zip", zip(&many)),
        file("e.zip", nested(4)),
        file("f.zip", nested(3)),
        file("g.zip", zip(&[work(), file("a/../../x", "1")])),
        file("h.zip", zip(&[work(), file(escape.to_str().unwrap(), "1")])),
        file("i.zip", zip(&[file(&format!("{}hw.scm", "a/".repeat(33)), right())])),
        file("j/hw.scm", right()),
        file("j/../k/hw.scm", "1"),
        file("k/hw.scm", right()),
        file("l -> k", ""),
        file("m/hw.scm -> ../k/hw.scm", ""),
        file("m/notes.txt", ""),
        file("n.zip", twice),
    ];
    folder.write("export.zip", zip(&export));
    let leaves = "0,3,*leaves its folder*";
    let wanted = [
        leaves,
        "0,3,*the limit is 50 MB*",
        "0,3,Cannot unpack c.zip*",
        "0,3,*too many files*",
        "0,3,*zips are nested too deeply*",
        "3,0,*",
        leaves,
        leaves,
        "0,3,*folders are nested too deeply*",
        leaves,
        "3,0,*",
        "0,3,l is a link*",
        "0,3,m holds no Scheme file*",
        "0,3,*several files of one name*",
    ];
    assert_rows(&marks(&folder, "export.zip"), &wanted);
    assert!(!escape.exists());
}

#[test]
fn a_folder_that_was_zipped_whole_is_not_one_student() {
    let folder = Folder::with(&[("checks.scm", CHECKS)]);
    let files = zip(&[file("hw1/a/hw.scm", right()), file("hw1/b.scm", MEAN)]);
    folder.write("hw1.zip", &files);
    folder.write("other.zip", &files);
    assert_rows(&marks(&folder, "hw1.zip"), &["3,0,*", "2,1,*"]);
    assert_rows(&marks(&folder, "other.zip"), &["3,0,*"]);
    assert_eq!(folder.leval("--test checks.scm --submissions checks.scm").status(), Some(2));
}

#[cfg(unix)]
#[test]
fn a_submission_reads_its_own_files_and_no_others() {
    let attempts = [
        "(load \"{}\")",
        "#lang mit\n(load \"{}\")",
        "(include \"{}\")",
        "(require \"{}\")",
        "(eval (read (open-input-file \"{}\")))",
        "(eval (read (open-input-string (car (file-lines \"{}\")))))",
        "(if (file-exists? \"{}\") (eval '(define (f) 1)))",
    ];
    let code = "(define (f) 1) (provide f)";
    let folder =
        Folder::with(&[("checks.scm", "(f)\n;=> 1"), ("in/z/f.scm", code), ("f.scm", code)]);
    let link =
        |target: &str, name: &str| std::os::unix::fs::symlink(target, folder.path(name)).unwrap();
    let mut wanted = Vec::new();
    for (attempt, text) in attempts.iter().enumerate() {
        let paths = ["own.txt", "../z/f.scm", "../../f.scm", "f.scm", "file", "folder/f.scm"];
        for (number, path) in paths.iter().enumerate() {
            let student = format!("in/{attempt}{number}");
            folder.write(&format!("{student}/hw.scm"), text.replace("{}", path));
            folder.write(&format!("{student}/own.txt"), code);
            link("../z/f.scm", &format!("{student}/file"));
            link("../z", &format!("{student}/folder"));
            wanted.push(if number == 0 { "1,0," } else { "0,1,*Unbound variable: f*" });
        }
    }
    link("z", "in/w");
    link("../checks.scm", "in/x.scm");
    folder.write("in/y/hw.scm", "(define (f) (delete-file \"hw.scm\") 1)");
    wanted.extend(["0,1,w is a link*", "0,1,x.scm is a link*", "0,1,*--sandbox*", "1,0,"]);
    assert_rows(&marks(&folder, "in"), &wanted);
}
