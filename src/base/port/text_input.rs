//! The window of decoded text behind a textual input port.

use std::io::{self, Read};

use super::BUFFER_BYTES;
use crate::base::source::{BAD_BYTE, Decoder, SAVE_AS_UTF8};

pub(super) struct TextInput {
    /// `None` once the input has ended.
    supply: Option<Supply>,
    text: String,
    /// Where the unconsumed text starts.
    start: usize,
    /// The length of the unconsumed text that `fill_line` has shown.
    shown: usize,
    pub(super) line_number: usize,
    /// How many bytes of text have been consumed.
    pub(super) position: u64,
    /// What a message calls the input.
    name: String,
    has_bad_bytes: bool,
    /// The most text that may pile up unconsumed.
    pub(super) limit: usize,
}

struct Supply {
    reader: Box<dyn Read>,
    decoder: Decoder,
    chunk: Vec<u8>,
}

impl TextInput {
    pub(super) fn from_string(text: String) -> Self {
        TextInput {
            supply: None,
            text,
            start: 0,
            shown: 0,
            line_number: 1,
            position: 0,
            name: String::new(),
            has_bad_bytes: false,
            limit: usize::MAX,
        }
    }

    pub(super) fn from_reader(reader: Box<dyn Read>, name: String) -> Self {
        let supply = Supply { reader, decoder: Decoder::default(), chunk: Vec::new() };
        TextInput { supply: Some(supply), name, ..TextInput::from_string(String::new()) }
    }

    pub(super) fn bytes(&self) -> usize {
        self.text.capacity() + self.supply.as_ref().map_or(0, |_| BUFFER_BYTES)
    }

    pub(super) fn is_ready(&self) -> bool {
        self.supply.is_none() || !self.unconsumed().is_empty()
    }

    pub(super) fn is_line_ready(&self) -> bool {
        self.supply.is_none() || self.unconsumed()[self.shown..].contains('\n')
    }

    pub(super) fn pending(&self) -> &str {
        &self.unconsumed()[..self.shown]
    }

    pub(super) fn fill_line(&mut self) -> io::Result<bool> {
        let before = self.shown;
        self.shown = self.end_of_line(before)?;
        Ok(self.shown > before)
    }

    /// Consumes up to `bytes` of what has been decoded, and gives that text.
    pub(super) fn take(&mut self, bytes: usize) -> &str {
        let unconsumed = &self.text[self.start..];
        let taken = &unconsumed[..unconsumed.floor_char_boundary(bytes)];
        self.start += taken.len();
        self.position += taken.len() as u64;
        self.shown = self.shown.saturating_sub(taken.len());
        self.line_number += taken.bytes().filter(|&byte| byte == b'\n').count();
        taken
    }

    /// Fails if the next `bytes` of text were not UTF-8. The zeros that UTF-32 starts with, and
    /// UTF-16 without its mark, pass for UTF-8, but no line of text starts so.
    pub(super) fn check_encoding(&self, bytes: usize) -> io::Result<()> {
        let text = &self.unconsumed()[..bytes];
        let bad_byte = self.has_bad_bytes.then(|| text.find(BAD_BYTE)).flatten();
        let is_first_line = self.position == 0 && !self.name.is_empty() && text.ends_with('\n');
        let is_wide = is_first_line && text.chars().take(2).any(|it| it == '\0');
        let Some(at) = bad_byte.or(is_wide.then_some(0)) else { return Ok(()) };
        let line = self.line_number + text[..at].matches('\n').count();
        let message = format!("line {line} of {} is not UTF-8; {SAVE_AS_UTF8}", self.name);
        Err(io::Error::new(io::ErrorKind::InvalidData, message))
    }

    /// The character that starts `offset` bytes into the unconsumed text.
    pub(super) fn character_at(&mut self, offset: usize) -> io::Result<Option<char>> {
        while self.unconsumed().len() <= offset && self.read_more()? {}
        Ok(self.unconsumed()[offset..].chars().next())
    }

    /// The offset just past the line that goes on at `offset`.
    pub(super) fn end_of_line(&mut self, mut offset: usize) -> io::Result<usize> {
        loop {
            if let Some(index) =
                self.unconsumed()[offset..].bytes().position(|it| b"\n\r".contains(&it))
            {
                // Only a string has carriage returns left, and all of it is here.
                let is_pair = self.unconsumed()[offset + index..].starts_with("\r\n");
                return Ok(offset + index + 1 + usize::from(is_pair));
            }
            offset = self.unconsumed().len();
            if !self.read_more()? {
                return Ok(offset);
            }
        }
    }

    fn unconsumed(&self) -> &str {
        &self.text[self.start..]
    }

    /// Reads once, so as never to wait for input that is not needed yet.
    /// Gives false if the input had already ended.
    fn read_more(&mut self) -> io::Result<bool> {
        let Some(supply) = &mut self.supply else {
            return Ok(false);
        };
        self.text.drain(..self.start);
        self.start = 0;
        if self.text.len() > self.limit {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        supply.chunk.resize(BUFFER_BYTES, 0);
        let count = match supply.reader.read(&mut supply.chunk) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(true),
            result => result?,
        };
        supply.decoder.feed(&supply.chunk[..count], count == 0, &mut self.text);
        self.has_bad_bytes = supply.decoder.has_met_bad_bytes;
        if count == 0 {
            self.supply = None;
        }
        Ok(true)
    }
}
