//! Input ports. Every read gives `None` at the end of the input.

use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use super::rewrite;
use super::text_input::TextInput;
use super::{BUFFER_BYTES, closed, not_binary, not_textual};

enum State {
    Text(Box<TextInput>),
    Binary { reader: Box<dyn BufRead>, held: usize, limit: usize },
    Closed { textual: bool },
}

/// A source of characters or of bytes. Text from outside is decoded as programs
/// are, and only as much is kept as has been asked for.
pub struct InputPort {
    state: State,
    /// Whether a read can block, as on a pipe or a terminal.
    may_wait: bool,
}

impl InputPort {
    /// Gives the string's own characters, carriage returns included.
    pub fn from_string(text: String) -> Self {
        InputPort { state: State::Text(Box::new(TextInput::from_string(text))), may_wait: false }
    }

    pub fn from_reader(reader: Box<dyn Read>) -> Self {
        InputPort::text_over(reader, "the input".into(), true)
    }

    pub fn standard_input() -> Self {
        InputPort::from_reader(rewrite::standard_input())
    }

    pub fn from_file(path: &Path) -> io::Result<Self> {
        Ok(InputPort::text_over(open(path)?, path.display().to_string(), !path.is_file()))
    }

    fn text_over(reader: Box<dyn Read>, name: String, may_wait: bool) -> Self {
        InputPort { state: State::Text(Box::new(TextInput::from_reader(reader, name))), may_wait }
    }

    pub fn from_bytes(bytes: Vec<u8>) -> Self {
        InputPort::binary_over(bytes.capacity(), Box::new(Cursor::new(bytes)))
    }

    pub fn from_binary_file(path: &Path) -> io::Result<Self> {
        let reader = BufReader::with_capacity(BUFFER_BYTES, open(path)?);
        Ok(InputPort::binary_over(BUFFER_BYTES, Box::new(reader)))
    }

    fn binary_over(held: usize, reader: Box<dyn BufRead>) -> Self {
        InputPort { state: State::Binary { reader, held, limit: usize::MAX }, may_wait: false }
    }

    /// Makes a read that gathers more than about `bytes`, such as that of an
    /// endless line, fail with [`io::ErrorKind::OutOfMemory`].
    pub fn set_limit(&mut self, bytes: usize) {
        match &mut self.state {
            State::Text(text) => text.limit = bytes,
            State::Binary { limit, .. } => *limit = bytes,
            State::Closed { .. } => {}
        }
    }

    pub fn is_open(&self) -> bool {
        !matches!(self.state, State::Closed { .. })
    }

    pub fn is_textual(&self) -> bool {
        matches!(self.state, State::Text(_) | State::Closed { textual: true })
    }

    pub fn close(&mut self) {
        self.state = State::Closed { textual: self.is_textual() };
    }

    /// The memory that the port holds.
    pub fn bytes(&self) -> usize {
        match &self.state {
            State::Text(text) => text.bytes(),
            State::Binary { held, .. } => *held,
            State::Closed { .. } => 0,
        }
    }

    pub fn peek_char(&mut self) -> io::Result<Option<char>> {
        let text = self.text()?;
        let character = text.character_at(0)?;
        text.check_encoding(character.map_or(0, char::len_utf8))?;
        Ok(character)
    }

    pub fn read_char(&mut self) -> io::Result<Option<char>> {
        let character = self.peek_char()?;
        self.consume(character.map_or(0, char::len_utf8));
        Ok(character)
    }

    /// The rest of the line, without its end: LF, CRLF or CR.
    pub fn read_line(&mut self) -> io::Result<Option<String>> {
        let text = self.text()?;
        let end = text.end_of_line(0)?;
        text.check_encoding(end)?;
        let line = text.take(end);
        let content = line.trim_end_matches(['\r', '\n']);
        Ok((end > 0).then(|| content.to_owned()))
    }

    /// The next `count` characters, or as many as are left.
    pub fn read_string(&mut self, count: usize) -> io::Result<Option<String>> {
        let text = self.text()?;
        let mut end = 0;
        for _ in 0..count {
            match text.character_at(end)? {
                Some(character) => end += character.len_utf8(),
                None => break,
            }
        }
        text.check_encoding(end)?;
        Ok((end > 0 || count == 0).then(|| text.take(end).to_owned()))
    }

    /// True if `read_char` is sure not to wait.
    pub fn char_ready(&mut self) -> io::Result<bool> {
        Ok(self.text()?.is_ready() || !self.may_wait)
    }

    /// True if `read_line` and `fill_line` are sure not to wait.
    pub fn line_ready(&mut self) -> io::Result<bool> {
        Ok(self.text()?.is_line_ready() || !self.may_wait)
    }

    /// What `fill_line` has added and nothing has consumed. It stops at the end
    /// of a line or of the input, so never in the middle of a token.
    pub fn pending(&self) -> &str {
        match &self.state {
            State::Text(text) => text.pending(),
            _ => "",
        }
    }

    /// Adds one line to `pending`. Gives false at the end of the input.
    pub fn fill_line(&mut self) -> io::Result<bool> {
        self.text()?.fill_line()
    }

    /// Fails if the first `bytes` of `pending` were not UTF-8. Nothing else checks `pending`, as it
    /// may hold comments.
    pub fn check_encoding(&mut self, bytes: usize) -> io::Result<()> {
        self.text()?.check_encoding(bytes)
    }

    /// How many bytes of text have been consumed.
    pub fn position(&self) -> u64 {
        match &self.state {
            State::Text(text) => text.position,
            _ => 0,
        }
    }

    /// Drops the first `bytes` of `pending`.
    pub fn consume(&mut self, bytes: usize) {
        if let State::Text(text) = &mut self.state {
            text.take(bytes);
        }
    }

    /// The line of the next character, counted from 1.
    pub fn line_number(&self) -> usize {
        match &self.state {
            State::Text(text) => text.line_number,
            _ => 1,
        }
    }

    pub fn peek_u8(&mut self) -> io::Result<Option<u8>> {
        Ok(self.binary()?.0.fill_buf()?.first().copied())
    }

    pub fn read_u8(&mut self) -> io::Result<Option<u8>> {
        let byte = self.peek_u8()?;
        self.binary()?.0.consume(usize::from(byte.is_some()));
        Ok(byte)
    }

    /// The next `count` bytes, or as many as are left.
    pub fn read_bytes(&mut self, count: usize) -> io::Result<Option<Vec<u8>>> {
        let (reader, limit) = self.binary()?;
        let mut bytes = Vec::new();
        reader.take(count.min(limit.saturating_add(1)) as u64).read_to_end(&mut bytes)?;
        if bytes.len() > limit {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        Ok((!bytes.is_empty() || count == 0).then_some(bytes))
    }

    fn text(&mut self) -> io::Result<&mut TextInput> {
        match &mut self.state {
            State::Text(text) => Ok(text),
            State::Binary { .. } => Err(not_textual()),
            State::Closed { .. } => Err(closed()),
        }
    }

    fn binary(&mut self) -> io::Result<(&mut dyn BufRead, usize)> {
        match &mut self.state {
            State::Binary { reader, limit, .. } => Ok((reader, *limit)),
            State::Text(_) => Err(not_binary()),
            State::Closed { .. } => Err(closed()),
        }
    }
}

/// A directory opens without complaint, and would fail only at the first read.
fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    if path.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    rewrite::open(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Stands for input that has not been typed yet.
    struct NotYet;

    impl Read for NotYet {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::WouldBlock.into())
        }
    }

    #[test]
    fn the_kinds_of_read_share_one_position() {
        let mut port = InputPort::from_string("λab\n(c\nd) e\nf".into());
        assert_eq!(port.read_char().unwrap(), Some('λ'));
        assert_eq!(port.read_line().unwrap().unwrap(), "ab");
        assert!(port.fill_line().unwrap() && port.fill_line().unwrap());
        assert_eq!(port.pending(), "(c\nd) e\n");
        port.consume(5);
        assert_eq!((port.line_number(), port.pending()), (3, " e\n"));
        assert_eq!(port.read_string(usize::MAX).unwrap().unwrap(), " e\nf");
        assert_eq!(port.read_line().unwrap(), None);
        assert!(!port.fill_line().unwrap());
    }

    #[test]
    fn a_line_is_given_without_waiting_for_the_next() {
        for (typed, line) in
            [(&b"\n"[..], ""), (b"a\r", "a"), (b"\xC3\xA9\n", "é"), (b"\xFF\xFEa\0\n\0", "a")]
        {
            let mut port = InputPort::from_reader(Box::new(typed.chain(NotYet)));
            assert_eq!(port.read_line().unwrap().unwrap(), line);
            assert!(!port.char_ready().unwrap());
        }
    }

    #[test]
    fn endless_input_takes_bounded_memory() {
        let mut lines = InputPort::from_reader(Box::new(io::repeat(b'\n')));
        for _ in 0..10 * BUFFER_BYTES {
            lines.read_line().unwrap();
        }
        assert!(lines.bytes() <= 3 * BUFFER_BYTES);
        let mut one_line = InputPort::from_reader(Box::new(io::repeat(b'a')));
        one_line.set_limit(100_000);
        assert_eq!(one_line.read_line().unwrap_err().kind(), io::ErrorKind::OutOfMemory);
    }

    #[test]
    fn a_binary_port_gives_bytes_until_closed() {
        let mut port = InputPort::from_bytes(vec![1, 2, 3]);
        assert_eq!((port.peek_u8().unwrap(), port.read_u8().unwrap()), (Some(1), Some(1)));
        assert_eq!(port.read_bytes(usize::MAX).unwrap(), Some(vec![2, 3]));
        assert_eq!(port.read_bytes(1).unwrap(), None);
        assert!(port.read_char().is_err());
        port.close();
        assert!(port.read_u8().is_err() && !port.is_open() && !port.is_textual());
    }
}
