//! The window of decoded text behind a textual input port.

use std::io::{self, Read};

use super::BUFFER_BYTES;
use crate::base::source::Decoder;

pub(super) struct TextInput {
    /// `None` once the input has ended.
    supply: Option<Supply>,
    text: String,
    /// Where the unconsumed text starts.
    start: usize,
    /// The length of the unconsumed text that `fill_line` has shown.
    shown: usize,
    pub(super) line_number: usize,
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
        TextInput { supply: None, text, start: 0, shown: 0, line_number: 1, limit: usize::MAX }
    }

    pub(super) fn from_reader(reader: Box<dyn Read>) -> Self {
        let supply = Supply { reader, decoder: Decoder::default(), chunk: Vec::new() };
        TextInput { supply: Some(supply), ..TextInput::from_string(String::new()) }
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
        self.shown = self.shown.saturating_sub(taken.len());
        self.line_number += taken.bytes().filter(|&byte| byte == b'\n').count();
        taken
    }

    /// The character that starts `offset` bytes into the unconsumed text.
    pub(super) fn character_at(&mut self, offset: usize) -> io::Result<Option<char>> {
        while self.unconsumed().len() <= offset && self.read_more()? {}
        Ok(self.unconsumed()[offset..].chars().next())
    }

    /// The offset just past the line that goes on at `offset`.
    pub(super) fn end_of_line(&mut self, mut offset: usize) -> io::Result<usize> {
        loop {
            if let Some(index) = self.unconsumed()[offset..].find(['\n', '\r']) {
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
        if count == 0 {
            self.supply = None;
        }
        Ok(true)
    }
}
