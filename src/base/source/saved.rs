//! Edits the lines of a file as it was saved: the others keep their every byte, and new ones get
//! the file's encoding and line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

pub struct SavedText {
    mark: Vec<u8>,
    encoding: &'static Encoding,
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
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
        let (mark, mut rest) = bytes.split_at(mark);
        let mut saved = Self { mark: mark.into(), encoding, lines: Vec::new(), ending: Vec::new() };
        let [pair, feed, back, stop] = ["\r\n", "\n", "\r", "\x1a"].map(|it| saved.encode(it));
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
        let (mut bytes, mut end) = (self.mark.clone(), self.encode("\n"));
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

    fn encode(&self, text: &str) -> Vec<u8> {
        match self.encoding {
            it if it == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            it if it == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => text.into(),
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
        assert_eq!(edited(b"\x93\rb\nc\r\x1a"), b"\x93\rc\r\xC3\xA9\r\x1a");
        for split in [u16::to_le_bytes, u16::to_be_bytes] {
            let wide = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(split));
            assert_eq!(edited(&wide("\u{feff}ਊĀ\r\nb\r\nc\r\n")), wide("\u{feff}ਊĀ\r\nc\r\né\r\n"));
        }
    }
}
