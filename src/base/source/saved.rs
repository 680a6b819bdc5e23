//! Edits the lines of a file as it was saved: the others keep their every byte, and new ones get
//! the file's encoding and line ends.

use encoding_rs::{UTF_16LE, WINDOWS_1252};

use super::decoder::{Encoding, encoding_of};

pub struct SavedText {
    mark: &'static [u8],
    encoding: Encoding,
    /// Whether some line is not UTF-8, in a file of bytes.
    is_legacy: bool,
    lines: Vec<Line>,
    /// A Ctrl-Z at the very end.
    ending: Vec<u8>,
}

#[derive(Default)]
struct Line {
    /// `None` once it is removed.
    text: Option<Vec<u8>>,
    end: Vec<u8>,
    added: Vec<String>,
}

impl SavedText {
    pub fn new(bytes: &[u8]) -> Self {
        let (mark, encoding) = encoding_of(bytes);
        let is_legacy = str::from_utf8(bytes).is_err();
        let mut saved = Self { mark, encoding, is_legacy, lines: Vec::new(), ending: Vec::new() };
        let [pair, feed, back, stop] = ["\r\n", "\n", "\r", "\x1a"].map(|it| saved.encode(it));
        let mut rest = &bytes[mark.len()..];
        if let Some(before) = rest.strip_suffix(&*stop) {
            (rest, saved.ending) = (before, stop);
        }
        let (unit, ends) = (feed.len(), [pair, feed, back]);
        while !rest.is_empty() {
            let end_at = |at: usize| Some((at, ends.iter().find(|it| rest[at..].starts_with(it))?));
            let found = (0..rest.len()).step_by(unit).find_map(end_at);
            let (length, end) = found.map_or((rest.len(), Vec::new()), |(at, it)| (at, it.clone()));
            let text = Some(rest[..length].to_vec());
            rest = &rest[length + end.len()..];
            saved.lines.push(Line { text, end, added: Vec::new() });
        }
        saved
    }

    /// Lines are numbered from 1, as they were before any edit.
    pub fn replace(&mut self, number: usize, text: Option<&str>) {
        let text = text.map(|text| self.encode(text));
        if let Some(line) = self.lines.get_mut(number - 1) {
            line.text = text;
        }
    }

    pub fn add_after(&mut self, number: usize, text: String) {
        if let Some(line) = self.lines.get_mut(number - 1) {
            line.added.push(text);
        }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let (mut bytes, mut end) = (self.mark.to_vec(), self.encode("\n"));
        for line in &self.lines {
            if !line.end.is_empty() {
                end.clone_from(&line.end);
            }
            let added = line.added.iter().map(|text| self.encode(text));
            for text in line.text.clone().into_iter().chain(added) {
                bytes.extend(text);
                bytes.extend(&end);
            }
        }
        if self.lines.last().is_some_and(|last| last.end.is_empty()) && bytes.ends_with(&end) {
            bytes.truncate(bytes.len() - end.len());
        }
        bytes.extend(&self.ending);
        bytes
    }

    /// What Windows-1252 cannot hold is written as UTF-8, which is read line by line too.
    fn encode(&self, text: &str) -> Vec<u8> {
        match self.encoding {
            Encoding::Bytes => match WINDOWS_1252.encode(text) {
                (bytes, _, false) if self.is_legacy => bytes.into(),
                _ => text.into(),
            },
            Encoding::Utf16(order) => {
                let split = if order == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
                text.encode_utf16().flat_map(split).collect()
            }
            Encoding::Utf32(value_of) => {
                let is_little = value_of([1, 0, 0, 0]) == 1;
                let split = if is_little { u32::to_le_bytes } else { u32::to_be_bytes };
                text.chars().map(u32::from).flat_map(split).collect()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edited(bytes: &[u8]) -> Vec<u8> {
        let mut saved = SavedText::new(bytes);
        assert_eq!(saved.to_bytes(), bytes);
        saved.replace(2, None);
        saved.add_after(3, "é".into());
        saved.to_bytes()
    }

    #[test]
    fn an_edit_keeps_the_encoding_and_the_line_ends() {
        assert_eq!(edited(b"a\nb\nc\n"), "a\nc\né\n".as_bytes());
        assert_eq!(edited(b"\xEF\xBB\xBFa\r\nb\r\nc"), "\u{feff}a\r\nc\r\né".as_bytes());
        assert_eq!(edited(b"\x93\rb\nc\r\x1a"), b"\x93\rc\r\xE9\r\x1a");
        for split in [u16::to_le_bytes, u16::to_be_bytes] {
            let wide = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(split));
            assert_eq!(edited(&wide("\u{feff}ਊĀ\r\nb\r\nc\r\n")), wide("\u{feff}ਊĀ\r\nc\r\né\r\n"));
        }
    }
}
