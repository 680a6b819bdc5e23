//! Turns bytes into text as they arrive: UTF-8, or UTF-16 after its byte-order mark.

use encoding_rs::{DecoderResult, UTF_8};

/// Stands in a text for bytes that are not UTF-8. They do no harm in a comment, so the error waits
/// until something reads them. Unicode keeps this code for a program's own use, whereas a sound
/// file may well hold U+FFFD.
pub const BAD_BYTE: char = '\u{fdef}';

/// What to do about a [`BAD_BYTE`].
pub const SAVE_AS_UTF8: &str = "save the file as UTF-8";

const CTRL_Z: char = '\x1a';

/// A streaming decoder. It never holds back a line whose end it has been given.
pub struct Decoder {
    decoder: encoding_rs::Decoder,
    decoded: String,
    line_ends: LineEnds,
    pub has_met_bad_bytes: bool,
}

impl Default for Decoder {
    fn default() -> Self {
        let (decoded, line_ends) = Default::default();
        Self { decoder: UTF_8.new_decoder(), decoded, line_ends, has_met_bad_bytes: false }
    }
}

impl Decoder {
    /// Appends to `text` what `bytes` settle. `last` says that no more will come.
    pub fn feed(&mut self, mut bytes: &[u8], last: bool, text: &mut String) {
        loop {
            self.decoded.clear();
            self.decoded.reserve(bytes.len() + size_of::<char>());
            let (result, used) =
                self.decoder.decode_to_string_without_replacement(bytes, &mut self.decoded, last);
            bytes = &bytes[used..];
            if let DecoderResult::Malformed(..) = result {
                self.decoded.push(BAD_BYTE);
                self.has_met_bad_bytes = true;
            }
            self.line_ends.push(&self.decoded, text);
            if result == DecoderResult::InputEmpty {
                return;
            }
        }
    }
}

/// Makes every line end a line feed, and drops a Ctrl-Z that nothing follows.
#[derive(Default)]
struct LineEnds {
    after_return: bool,
    after_ctrl_z: bool,
}

impl LineEnds {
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
    fn utf8_and_utf16_give_the_same_text() {
        let (saved, clean) = ("(λ é \u{fffd})\r\n\r\n😀\rend\x1a", "(λ é \u{fffd})\n\n😀\nend");
        let marked = format!("\u{feff}{saved}");
        assert_decodes(saved.as_bytes(), clean);
        assert_decodes(marked.as_bytes(), clean);
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_decodes(&Vec::from_iter(marked.encode_utf16().flat_map(order)), clean);
        }
        assert_decodes(b"a\x1ab", "a\x1ab");
        assert_decodes(b"", "");
    }

    #[test]
    fn a_bad_byte_leaves_the_rest_of_its_line_alone() {
        assert_decodes(b"\x93 caf\xC3\xA9\n\xE9", &format!("{BAD_BYTE} café\n{BAD_BYTE}"));
    }
}
