//! Turns bytes into text as they arrive, whatever their encoding and line ends.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

const CTRL_Z: char = '\x1a';
/// A line longer than this is judged in pieces, to keep memory constant.
const LONGEST_HELD_LINE: usize = 1 << 16;

#[derive(Clone, Copy)]
pub(super) enum Encoding {
    /// UTF-8, or Windows-1252 on each line that is not valid UTF-8.
    Bytes,
    Utf16(&'static encoding_rs::Encoding),
    Utf32(fn([u8; 4]) -> u32),
}

/// UTF-32 comes first, because its little-endian mark begins with UTF-16's.
static BYTE_ORDER_MARKS: [(&[u8], Encoding); 5] = [
    (b"\xFF\xFE\0\0", Encoding::Utf32(u32::from_le_bytes)),
    (b"\0\0\xFE\xFF", Encoding::Utf32(u32::from_be_bytes)),
    (b"\xFF\xFE", Encoding::Utf16(UTF_16LE)),
    (b"\xFE\xFF", Encoding::Utf16(UTF_16BE)),
    (b"\xEF\xBB\xBF", Encoding::Bytes),
];

#[derive(Default)]
enum State {
    #[default]
    Undecided,
    Bytes,
    Utf16(encoding_rs::Decoder),
    Utf32(fn([u8; 4]) -> u32),
    Finished,
}

/// A streaming decoder. It never holds back a line whose end it has been given.
#[derive(Default)]
pub struct Decoder {
    state: State,
    /// Bytes whose meaning depends on what follows.
    held: Vec<u8>,
    line_ends: LineEnds,
}

impl Decoder {
    /// Appends to `text` what `bytes` settle. `last` says that no more will come.
    pub fn feed(&mut self, bytes: &[u8], last: bool, text: &mut String) {
        match &mut self.state {
            State::Undecided => return self.feed_undecided(bytes, last, text),
            State::Bytes => self.feed_lines(bytes, last, text),
            State::Utf16(decoder) => {
                let room = decoder.max_utf8_buffer_length(bytes.len());
                let mut decoded = String::with_capacity(room.unwrap_or_default());
                // With that much room, all of the input is taken.
                let _ = decoder.decode_to_string(bytes, &mut decoded, last);
                self.line_ends.push(&decoded, text);
            }
            State::Utf32(unit_value) => {
                self.held.extend_from_slice(bytes);
                let (units, rest) = self.held.as_chunks();
                let characters = units.iter().map(|&unit| char::from_u32(unit_value(unit)));
                let cut_short = (last && !rest.is_empty()).then_some(None);
                let decoded: String = characters
                    .chain(cut_short)
                    .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
                    .collect();
                self.held = rest.to_vec();
                self.line_ends.push(&decoded, text);
            }
            State::Finished => {}
        }
        if last {
            self.state = State::Finished;
        }
    }

    fn feed_undecided(&mut self, bytes: &[u8], last: bool, text: &mut String) {
        self.held.extend_from_slice(bytes);
        if !last && is_too_short_to_judge(&self.held) {
            return;
        }
        let start = std::mem::take(&mut self.held);
        let (mark, encoding) = encoding_of(&start);
        self.state = match encoding {
            Encoding::Bytes => State::Bytes,
            Encoding::Utf16(order) => State::Utf16(order.new_decoder_without_bom_handling()),
            Encoding::Utf32(unit_value) => State::Utf32(unit_value),
        };
        self.feed(&start[mark.len()..], last, text);
    }

    fn feed_lines(&mut self, bytes: &[u8], last: bool, text: &mut String) {
        if self.held.is_empty() && bytes.is_ascii() {
            return self.line_ends.push_line(bytes, text);
        }
        for piece in bytes.split_inclusive(is_line_end) {
            self.held.extend_from_slice(piece);
            if piece.last().is_some_and(is_line_end) {
                self.release(self.held.len(), text);
            }
        }
        if last {
            self.release(self.held.len(), text);
        } else if self.held.len() > LONGEST_HELD_LINE {
            let whole_characters = match str::from_utf8(&self.held) {
                Err(error) if error.error_len().is_none() => error.valid_up_to(),
                _ => self.held.len(),
            };
            self.release(whole_characters, text);
        }
    }

    fn release(&mut self, length: usize, text: &mut String) {
        self.line_ends.push_line(&self.held[..length], text);
        self.held.drain(..length);
    }
}

/// The byte-order mark that a text starts with, which may be empty, and its encoding.
pub(super) fn encoding_of(start: &[u8]) -> (&'static [u8], Encoding) {
    let marked = BYTE_ORDER_MARKS.into_iter().find(|(mark, _)| start.starts_with(mark));
    marked.unwrap_or_else(|| (b"", unmarked_encoding(start)))
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

fn is_too_short_to_judge(start: &[u8]) -> bool {
    let may_become = |mark: &[u8]| mark.len() > start.len() && mark.starts_with(start);
    matches!(start, [byte] if !is_line_end(byte))
        || BYTE_ORDER_MARKS.iter().any(|(mark, _)| may_become(mark))
}

/// Without a mark, UTF-16 shows by the zero half of most of its units.
fn unmarked_encoding(start: &[u8]) -> Encoding {
    let (units, _) = start[..start.len().min(512)].as_chunks::<2>();
    let mostly_zero = |half: usize| {
        let narrow = units.iter().filter(|unit| unit[half] == 0 && unit[1 - half] != 0);
        narrow.count() * 2 > units.len()
    };
    if mostly_zero(1) {
        Encoding::Utf16(UTF_16LE)
    } else if mostly_zero(0) {
        Encoding::Utf16(UTF_16BE)
    } else {
        Encoding::Bytes
    }
}

/// Makes every line end a line feed, and drops a Ctrl-Z that nothing follows.
#[derive(Default)]
struct LineEnds {
    after_return: bool,
    after_ctrl_z: bool,
}

impl LineEnds {
    fn push_line(&mut self, bytes: &[u8], text: &mut String) {
        match str::from_utf8(bytes) {
            Ok(decoded) => self.push(decoded, text),
            Err(_) => self.push(&WINDOWS_1252.decode_without_bom_handling(bytes).0, text),
        }
    }

    fn push(&mut self, decoded: &str, text: &mut String) {
        if decoded.is_empty() {
            return;
        }
        if self.after_ctrl_z {
            text.push(CTRL_Z);
        }
        let mut rest = decoded.strip_suffix(CTRL_Z).unwrap_or(decoded);
        if self.after_return {
            rest = rest.strip_prefix('\n').unwrap_or(rest);
        }
        while let Some((line, after)) = rest.split_once('\r') {
            text.push_str(line);
            text.push('\n');
            rest = after.strip_prefix('\n').unwrap_or(after);
        }
        text.push_str(rest);
        self.after_return = decoded.ends_with('\r');
        self.after_ctrl_z = decoded.ends_with(CTRL_Z);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_decodes(bytes: &[u8], expected: &str) {
        for size in [1, 2, 3, 7, usize::MAX] {
            let (mut decoder, mut text) = (Decoder::default(), String::new());
            for chunk in bytes.chunks(size) {
                decoder.feed(chunk, false, &mut text);
            }
            decoder.feed(b"", true, &mut text);
            assert_eq!(text, expected, "in chunks of {size}");
        }
    }

    #[test]
    fn every_unicode_encoding_gives_the_same_text() {
        let (saved, clean) = ("(λ é)\r\n\r\n😀\rend\x1a", "(λ é)\n\n😀\nend");
        let marked = format!("\u{feff}{saved}");
        for text in [saved, &marked] {
            assert_decodes(text.as_bytes(), clean);
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_decodes(&Vec::from_iter(text.encode_utf16().flat_map(order)), clean);
            }
        }
        for order in [u32::to_le_bytes, u32::to_be_bytes] {
            assert_decodes(&Vec::from_iter(marked.chars().map(u32::from).flat_map(order)), clean);
        }
    }

    #[test]
    fn each_line_chooses_between_utf8_and_windows_1252() {
        assert_decodes(b"caf\xE9 \x93a\x94\ncaf\xC3\xA9\n\xE9", "café “a”\ncafé\né");
        assert_decodes(b"a\x1ab", "a\x1ab");
        assert_decodes(b"", "");
    }

    #[test]
    fn an_endless_line_is_not_held() {
        let (mut decoder, mut text) = (Decoder::default(), String::new());
        let line = "€".repeat(LONGEST_HELD_LINE);
        for chunk in line.as_bytes().chunks(1000) {
            decoder.feed(chunk, false, &mut text);
            assert!(decoder.held.len() <= LONGEST_HELD_LINE);
        }
        decoder.feed(b"", true, &mut text);
        assert_eq!(text, line);
    }
}
