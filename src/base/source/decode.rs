//! Reads a whole program, and recognises files that are no program at all.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::decoder::Decoder;
use super::error::{Problem, SourceError};
use super::span::OFFSET_LIMIT;

/// How much of a file decides whether it is text.
const SAMPLE_BYTES: usize = 8192;

const SAVE_AS_TEXT: &str = "save the program as plain text";
const NAME_A_PROGRAM: &str = "name the file that holds the program";
const FROM_DRRACKET: &str = "in DrRacket, choose File > Save Other > Save Definitions As Text";

/// How a file starts, what it is then, and what to do about it.
const SIGNATURES: &[(&[u8], &str, &str)] = &[
    (b"%PDF-", "a PDF document", "copy the program into a plain text file"),
    (b"{\\rtf", "a rich text (RTF) document", SAVE_AS_TEXT),
    (b"\xD0\xCF\x11\xE0", "a Word or other Office document", SAVE_AS_TEXT),
    (
        b"PK\x03\x04",
        "a word-processor document (.docx, .odt) or a zip archive",
        "save the program as plain text, or unpack the archive",
    ),
    (b"\x1F\x8B", "a gzip archive", "unpack it first"),
    (b"\x89PNG", "a PNG image", NAME_A_PROGRAM),
    (b"\xFF\xD8\xFF", "a JPEG image", NAME_A_PROGRAM),
    (b"GIF87a", "a GIF image", NAME_A_PROGRAM),
    (b"GIF89a", "a GIF image", NAME_A_PROGRAM),
    (b"\x7FELF", "a binary file (an executable)", NAME_A_PROGRAM),
    (b"#reader(lib\"read.ss\"\"wxme\")", "a DrRacket WXME file", FROM_DRRACKET),
    (b"WXME01", "a DrRacket WXME file", FROM_DRRACKET),
];

/// The text of a program, with line feeds for line ends. It may hold a [`super::BAD_BYTE`].
pub fn decode(bytes: &[u8]) -> Result<String, SourceError> {
    check_is_text(bytes)?;
    Ok(decode_all(bytes))
}

/// Reads and decodes a program. The error names the file.
pub fn read_file(path: &Path) -> Result<String, SourceError> {
    read_text(path).map_err(|problem| SourceError { path: Some(path.to_owned()), problem })
}

fn read_text(path: &Path) -> Result<String, Problem> {
    if path.is_dir() {
        return Err(Problem::NotText { what: "a directory", advice: NAME_A_PROGRAM });
    }
    let file = File::open(path).map_err(Problem::Unreadable)?;
    if file.metadata().is_ok_and(|metadata| metadata.len() >= u64::from(OFFSET_LIMIT)) {
        return Err(Problem::TooLarge);
    }
    read_all(file)
}

/// Reads and decodes a program that has no file, such as standard input.
pub fn read_stream(stream: impl Read) -> Result<String, SourceError> {
    read_all(stream).map_err(|problem| SourceError { path: None, problem })
}

fn read_all(mut stream: impl Read) -> Result<String, Problem> {
    let mut read = |limit: u64, bytes: &mut Vec<u8>| {
        stream.by_ref().take(limit).read_to_end(bytes).map_err(Problem::Unreadable)
    };
    // Judging the start first spares reading a film, or a device without end.
    let mut bytes = Vec::new();
    let ended = read(SAMPLE_BYTES as u64, &mut bytes)? < SAMPLE_BYTES;
    check_is_text(&bytes)?;
    let limit = u64::from(OFFSET_LIMIT);
    if !ended && read(limit, &mut bytes)? as u64 == limit {
        return Err(Problem::TooLarge);
    }
    Ok(decode_all(&bytes))
}

/// Like [`decode`], for bytes that are known to be text.
pub fn decode_all(bytes: &[u8]) -> String {
    let (mut decoder, mut text) = (Decoder::default(), String::with_capacity(bytes.len()));
    for chunk in bytes.chunks(SAMPLE_BYTES) {
        decoder.feed(chunk, false, &mut text);
    }
    decoder.feed(b"", true, &mut text);
    text
}

fn check_is_text(bytes: &[u8]) -> Result<(), Problem> {
    if let Some(&(_, what, advice)) = SIGNATURES.iter().find(|(start, ..)| bytes.starts_with(start))
    {
        return Err(Problem::NotText { what, advice });
    }
    // Text may have a stray control code. In random bytes one in ten is.
    let sample = decode_all(&bytes[..bytes.len().min(SAMPLE_BYTES)]);
    let is_odd = |c: &char| c.is_ascii_control() && !c.is_whitespace() && *c != '\x1b';
    if sample.contains('\0') || sample.chars().filter(is_odd).count() > 2 + sample.len() / 50 {
        return Err(Problem::Binary);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_kinds_of_file_are_named() {
        for (bytes, kind) in [
            (&b"%PDF-1.7\n"[..], "PDF"),
            (b"PK\x03\x04\x14\0", ".docx"),
            (b"{\\rtf1 (+ 1 2)}", "RTF"),
            (b"abc\0\0\0def", "binary"),
            (b"\x01\0\x02\0\x03\0\x04\0", "binary"),
        ] {
            let message = decode(bytes).unwrap_err().to_string();
            assert!(message.contains(kind), "{message}");
        }
    }

    #[test]
    fn a_file_is_read_whole_or_refused_by_name() {
        let directory = tempfile::tempdir().unwrap();
        let path = directory.path().join("long.scm");
        let refusal = |path| read_file(path).unwrap_err().to_string();
        assert!(refusal(&path).contains("long.scm: no such file"));
        assert!(refusal(directory.path()).contains("is a directory"));
        std::fs::write(&path, "\x0c(λ)\r\n".repeat(5000)).unwrap();
        assert_eq!(read_file(&path).unwrap(), "\x0c(λ)\n".repeat(5000));
    }
}
