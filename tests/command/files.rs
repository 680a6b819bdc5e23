//! Files as people save them, and code as they copy it, mean what the clean text means.

use std::fs;
use std::path::Path;

use crate::support::command::leval;
use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

type Saver = fn(&str) -> Vec<u8>;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

/// Forms that any text may take.
const ENCODINGS: &[(&str, Saver)] = &[
    ("UTF-8 with a mark", |text| format!("\u{feff}{text}").into()),
    ("UTF-16LE with CRLF", |text| utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes)),
    ("UTF-16BE", |text| utf16(text, u16::to_be_bytes)),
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

/// A word in each of some old encodings. The last has a `\` for its second byte.
fn old_words() -> [Vec<u8>; 4] {
    [(WINDOWS_1252, "café"), (WINDOWS_1251, "привет"), (GBK, "你好"), (SHIFT_JIS, "表")]
        .map(|(encoding, word)| encoding.encode(word).0.into())
}

fn with_word(template: &str, word: &[u8]) -> Vec<u8> {
    template.split('@').map(str::as_bytes).collect::<Vec<_>>().join(word)
}

#[test]
fn a_bad_byte_in_a_comment_does_no_harm() {
    let folder = tempfile::tempdir().unwrap();
    let text = with_word("#| @ |# #;(f \"@\" @) (display \"é\u{fffd}\") ; @\n", b"\xE9");
    fs::write(folder.path().join("text"), &text).unwrap();
    for call in [&["text"][..], &["-e", "(load \"text\")"], &["-e", "(eval (read))"], &[]] {
        let outcome = leval(call).stdin(&text).run_in(folder.path());
        assert!(outcome.status() == Some(0) && outcome.stdout.contains("é\u{fffd}"), "{outcome:?}");
    }
}

#[test]
fn a_bad_byte_in_code_names_its_file_and_line() {
    let folder = tempfile::tempdir().unwrap();
    for word in old_words() {
        for code in ["(display \"@\")", "(display '@)", "(display '|@|)", "(display #\\@)"] {
            fs::write(folder.path().join("old"), with_word(&format!("\n{code}\n"), &word)).unwrap();
            let outcome = leval(["old"]).run_in(folder.path());
            let says = |words| outcome.stderr.contains(words);
            assert!(says("save the file as UTF-8") && says("old:2:"), "{outcome:?}");
            assert_eq!((outcome.status(), outcome.stdout.as_str()), (Some(1), ""));
        }
    }
}

#[test]
fn a_bad_byte_in_data_names_its_file_and_line() {
    let folder = tempfile::tempdir().unwrap();
    for word in old_words() {
        fs::write(folder.path().join("old"), with_word("(a\n@)\n", &word)).unwrap();
        for reader in ["(read)", "(input-lines)", "(read-string 99)", "(do () (#f) (read-char))"] {
            let program = format!("(with-input-from-file \"old\" (lambda () {reader}))");
            let outcome = leval(["-e", &program]).run_in(folder.path());
            let message = "line 2 of old is not UTF-8; save the file as UTF-8";
            assert!(outcome.stderr.contains(message), "{reader}: {outcome:?}");
        }
    }
    let lines = |bytes: &[u8]| leval(["-e", "(length (input-lines))"]).stdin(bytes).run();
    for wide in [&b"a\0\n\0"[..], b"\xFF\xFE\0\0a\0\0\0\n\0\0\0"] {
        assert!(lines(wide).stderr.contains("line 1 of the input is not UTF-8"));
    }
    assert_eq!(lines("\u{fffd}\n\u{fdef}\n".as_bytes()).stdout, "2\n");
}

const WRITE_BACK: &str = "(define (write-back lines) (with-output-to-file \"data\" (lambda ()
    (for-each (lambda (line) (display line) (display \"!\") (newline)) lines))))";

#[test]
fn a_file_can_be_written_back_while_it_is_read() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    let short: String = (0..20_000).map(|number| format!("{number}\n")).collect();
    // Too long to be copied to memory.
    let long = format!("{}\n", "a".repeat(5000)).repeat(1000);
    fs::write(path("data"), "").unwrap();
    fs::hard_link(path("data"), path("link")).unwrap();
    for (text, program) in [
        (&short, "(define lines (file-lines \"data\")) (write-back lines)"),
        (&long, "(define lines (file-lines \"data\")) (write-back lines)"),
        (&short, "(write-back (file-lines \"data\"))"),
        (&short, "(write-back (map string-copy (file-lines \"link\")))"),
        (&short, "(define port (open-input-file \"./data\")) (write-back (input-lines port))"),
        (&short, "(define lines (input-lines)) (write-back lines)"),
    ] {
        fs::write(path("data"), text).unwrap();
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_leval"));
        command.args(["-e", WRITE_BACK, "-e", program]).current_dir(folder.path());
        assert!(command.stdin(fs::File::open(path("data")).unwrap()).status().unwrap().success());
        assert!(
            fs::read_to_string(path("link")).unwrap() == text.replace('\n', "!\n"),
            "{program}"
        );
    }
}

#[test]
fn bytes_can_be_written_back_and_then_read_again() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("data"), vec![7; 100_000]).unwrap();
    let program = "(define in (open-binary-input-file \"data\"))
        (define out (open-binary-output-file \"data\"))
        (write-u8 1 out) (write-bytevector (read-bytevector 999999 in) out) (flush-output-port out)
        (bytevector-length (read-bytevector 999999 (open-binary-input-file \"data\")))";
    let outcome = leval(["-e", program]).run_in(folder.path());
    assert!(outcome.stdout.ends_with("100001\n"), "{outcome:?}");
}

#[test]
fn a_program_that_fails_while_it_writes_a_file_back_leaves_it_whole() {
    let folder = tempfile::tempdir().unwrap();
    let bytes = [&b"line\n".repeat(20_000)[..], b"\xE9\nlast\n"].concat();
    fs::write(folder.path().join("data"), &bytes).unwrap();
    let call = leval(["-e", WRITE_BACK, "-e", "(write-back (file-lines \"data\"))"]);
    assert!(call.run_in(folder.path()).stderr.contains("line 20001 of data"));
    assert!(fs::read(folder.path().join("data")).unwrap() == bytes);
    let typed = leval([""; 0]).stdin(format!("{WRITE_BACK} (write-back (file-lines \"data\")) 1"));
    assert!(typed.run_in(folder.path()).stdout.contains("line 20001 of data"));
    assert!(fs::read(folder.path().join("data")).unwrap() == bytes);
}

#[test]
fn an_error_in_the_repl_spares_a_file_that_an_earlier_input_opened() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("data"), "a\nb\n").unwrap();
    let inputs = "(define lines (file-lines \"data\")) (define out (open-output-file \"data\"))
        (car 0) (write lines out) (close-port out)";
    leval([""; 0]).stdin(inputs).run_in(folder.path());
    assert_eq!(fs::read_to_string(folder.path().join("data")).unwrap(), r#"("a" "b")"#);
}

#[test]
fn a_port_refuses_text_once_its_file_has_been_put_back() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("data"), "a\nb\n").unwrap();
    let inputs = "(define lines (file-lines \"data\"))
        (begin (define out (open-output-file \"data\")) (write lines out) (car 0))
        (write 'more out) (close-port out)";
    let run = leval([""; 0]).stdin(inputs).run_in(folder.path());
    let said = run.stdout + &run.stderr;
    assert_eq!(said.matches("open it again").count(), 1, "{said}");
    assert_eq!(fs::read_to_string(folder.path().join("data")).unwrap(), "a\nb\n");
}

#[test]
fn a_file_can_be_deleted_before_it_is_written_back() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("data"), "a\nb\n").unwrap();
    let program = "(let ((lines (file-lines \"data\"))) (delete-file \"data\") (write-back lines))";
    leval(["-e", WRITE_BACK, "-e", program]).run_in(folder.path());
    assert_eq!(fs::read_to_string(folder.path().join("data")).unwrap(), "a!\nb!\n");
}

#[test]
fn a_read_on_a_pipe_takes_what_follows_it() {
    for (input, replies) in [
        ("(read) abc\n", &["abc"][..]),
        ("1 (read) abc 2 (read)\n(d\ne) 3", &["1", "abc", "2", "(d e)", "3"]),
        ("(read-line) ; the next line\nabc def\n4\n", &["abc def", "4"]),
        ("(read)\nabc :peek 5\n", &["abc", "5"]),
    ] {
        let outcome = leval([""; 0]).stdin(input).run();
        let printed = outcome.stdout.lines().filter(|line| !line.starts_with(";;;"));
        assert_eq!(printed.collect::<Vec<_>>(), replies, "{input}");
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
