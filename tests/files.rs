//! Files as people save them, and code as they copy it, mean what the clean text means.

mod support;

use std::fs;
use std::path::Path;

use support::command::leval;

type Saver = fn(&str) -> Vec<u8>;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

/// Forms that any text may take.
const ENCODINGS: &[(&str, Saver)] = &[
    ("UTF-8 with a mark", |text| format!("\u{feff}{text}").into()),
    ("UTF-16LE with CRLF", |text| utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes)),
    ("UTF-16BE", |text| utf16(text, u16::to_be_bytes)),
    ("Windows-1252", |text| encoding_rs::WINDOWS_1252.encode(text).0.into()),
    ("CRLF", |text| text.replace('\n', "\r\n").into()),
    ("CR", |text| text.replace('\n', "\r").into()),
    ("no final newline", |text| text.trim_end().into()),
];

/// Forms that only a program takes.
const TYPESETTINGS: &[(&str, Saver)] = &[
    ("a #! line", |text| format!("#!/usr/bin/env leval\n{text}").into()),
    ("form feeds", |text| text.replace("\n\n", "\n\x0c\n").into()),
    ("non-breaking spaces", |text| in_code(text, " ", "\u{a0}")),
    ("zero-width spaces", |text| in_code(text, "(", "\u{200b}(\u{200b}")),
    ("opening quotes", |text| in_code(text, "'", "‘")),
    ("closing quotes", |text| in_code(text, "'", "’")),
    ("minus signs", |text| in_code(text, "-", "−")),
    ("ligatures", |text| in_code(text, "fi", "ﬁ")),
    ("curly double quotes", |text| {
        let mut curls = ['“', '”'].into_iter().cycle();
        let curled = text.chars().map(|it| if it == '"' { curls.next().unwrap() } else { it });
        curled.collect::<String>().into()
    }),
];

/// Replaces `old` outside strings.
fn in_code(text: &str, old: &str, new: &str) -> Vec<u8> {
    let pieces = text.split('"').enumerate();
    let pieces = pieces.map(|(at, it)| if at % 2 == 0 { it.replace(old, new) } else { it.into() });
    pieces.collect::<Vec<_>>().join("\"").into()
}

fn check_examples(forms: &[(&str, Saver)]) {
    let folder = tempfile::tempdir().unwrap();
    let examples = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples")).unwrap();
    let mut programs: Vec<_> = examples.map(|entry| entry.unwrap().path()).collect();
    programs.retain(|path| path.extension().is_some_and(|extension| extension == "scm"));
    assert!(programs.len() >= 12);
    for path in programs {
        let read = |extension| fs::read_to_string(path.with_extension(extension));
        // The ending has something for each form to change, whatever the example holds.
        let text = read("scm").unwrap() + "(display (list 'fin \"café’s\" -1)) ; déjà vu\n";
        let expected = read("out").unwrap() + "(fin café’s -1)";
        for (form, save) in forms {
            fs::write(folder.path().join("saved.scm"), save(&text)).unwrap();
            let command = leval(["saved.scm"]).stdin(read("in").unwrap_or_default());
            let outcome = command.run_in(folder.path());
            assert_eq!(outcome.stdout, expected, "{path:?}, {form}: {}", outcome.summary());
            assert_eq!(outcome.status(), Some(0));
        }
    }
}

#[test]
fn the_examples_run_in_every_encoding() {
    check_examples(ENCODINGS);
}

#[test]
fn the_examples_run_as_typeset() {
    check_examples(TYPESETTINGS);
}

#[test]
fn lines_and_loaded_files_are_read_in_every_encoding() {
    let folder = tempfile::tempdir().unwrap();
    let text = "(display\n\n \"naïve ‘5 €’\")\n";
    let lines = "(display|| \"naïve ‘5 €’\")\n";
    for (form, save) in ENCODINGS {
        fs::write(folder.path().join("text"), save(text)).unwrap();
        for (program, expected) in [
            ("(string-join (file-lines \"text\") \"|\")", lines),
            ("(string-join (input-lines) \"|\")", lines),
            ("(load \"text\")", "naïve ‘5 €’"),
            ("(include \"text\")", "naïve ‘5 €’"),
            ("(eval (read))", "naïve ‘5 €’"),
        ] {
            let outcome = leval(["-e", program]).stdin(save(text)).run_in(folder.path());
            assert_eq!(outcome.stdout, expected, "{program}, {form}: {}", outcome.summary());
        }
    }
}

#[test]
fn what_is_no_program_gets_one_line() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("folder")).unwrap();
    for (name, bytes, what) in [
        ("noise", &b"\x01\x02\0\0\xfe\x03\0"[..], "a binary file"),
        ("essay.docx", b"PK\x03\x04\x14\0\x06\0", "a word-processor document"),
        ("essay.doc", b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "a Word"),
        ("essay.rtf", b"{\\rtf1\\ansi (+ 1 2)}", "rich text"),
        ("book.pdf", b"%PDF-1.7\n", "a PDF document"),
        ("folder", b"", "a directory"),
    ] {
        if !bytes.is_empty() {
            fs::write(folder.path().join(name), bytes).unwrap();
        }
        let outcome = leval([name]).run_in(folder.path());
        assert_eq!((outcome.status(), outcome.stderr.lines().count()), (Some(2), 1), "{name}");
        assert!(outcome.stderr.contains(name) && outcome.stderr.contains(what), "{outcome:?}");
        let outcome = leval(["-e", &format!("(file-lines {name:?})")]).run_in(folder.path());
        assert!(outcome.status() == Some(1) && outcome.stderr.contains(what), "{outcome:?}");
    }
}

#[test]
fn capitals_get_a_hint_that_works() {
    let program = "(DEFINE X 1) (Display x)";
    assert!(leval(["-"]).stdin(program).run().stderr.contains("#!fold-case"));
    assert_eq!(leval(["-"]).stdin(format!("#!fold-case\n{program}")).run().stdout, "1");
}
