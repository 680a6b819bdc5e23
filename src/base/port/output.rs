//! Output ports.

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::rc::Rc;

use super::rewrite::{self, Rewrite};
use super::{BUFFER_BYTES, closed, not_binary, not_textual};

enum Sink {
    Memory(Vec<u8>),
    Stream(BufWriter<Box<dyn Write>>),
    /// A stream that has been closed.
    Released,
}

/// A sink for text or for bytes. Dropping it writes out its buffer but cannot
/// report a failure, so its owner should `flush` or `close` it first.
pub struct OutputPort {
    sink: Sink,
    textual: bool,
    open: bool,
    is_file: bool,
    rewrite: Option<Rc<Rewrite>>,
    flush_lines: bool,
    at_line_start: bool,
}

impl OutputPort {
    pub fn string() -> Self {
        OutputPort::over(Sink::Memory(Vec::new()))
    }

    pub fn bytevector() -> Self {
        OutputPort { textual: false, ..OutputPort::string() }
    }

    /// With `flush_lines`, as a terminal needs, each line is sent when it ends.
    pub fn from_writer(writer: Box<dyn Write>, flush_lines: bool) -> Self {
        let sink = Sink::Stream(BufWriter::with_capacity(BUFFER_BYTES, writer));
        OutputPort { flush_lines, ..OutputPort::over(sink) }
    }

    /// Creates the file, or empties it. Its readers keep what it held.
    pub fn create_file(path: &Path) -> io::Result<Self> {
        let (writer, rewrite) = rewrite::create(path)?;
        Ok(OutputPort { is_file: true, rewrite, ..OutputPort::from_writer(writer, false) })
    }

    pub fn create_binary_file(path: &Path) -> io::Result<Self> {
        Ok(OutputPort { textual: false, ..OutputPort::create_file(path)? })
    }

    fn over(sink: Sink) -> Self {
        OutputPort {
            sink,
            textual: true,
            open: true,
            is_file: false,
            rewrite: None,
            flush_lines: false,
            at_line_start: true,
        }
    }

    pub fn is_open(&self) -> bool {
        self.open
    }

    pub fn is_textual(&self) -> bool {
        self.textual
    }

    /// Whether someone may be watching the text arrive, as on a terminal.
    pub fn is_watched(&self) -> bool {
        self.flush_lines
    }

    /// Whether nothing has been written since the last newline.
    pub fn at_line_start(&self) -> bool {
        self.at_line_start
    }

    /// All that a string or bytevector port was given, even after it is closed.
    /// A string port's contents are UTF-8.
    pub fn contents(&self) -> Option<&[u8]> {
        match &self.sink {
            Sink::Memory(bytes) => Some(bytes),
            _ => None,
        }
    }

    /// The memory that collecting the port would free. A standard stream outlives every object
    /// that stands for it.
    pub fn bytes(&self) -> usize {
        match &self.sink {
            Sink::Memory(bytes) => bytes.capacity(),
            Sink::Stream(writer) if self.is_file => writer.capacity(),
            Sink::Stream(_) | Sink::Released => 0,
        }
    }

    pub fn write_str(&mut self, text: &str) -> io::Result<()> {
        if !self.textual {
            return Err(not_textual());
        }
        self.write(text.as_bytes())?;
        if !text.is_empty() {
            self.at_line_start = text.ends_with('\n');
        }
        if self.flush_lines && text.contains('\n') {
            self.flush()?;
        }
        Ok(())
    }

    pub fn write_bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.textual {
            return Err(not_binary());
        }
        self.write(bytes)
    }

    /// Sends what is buffered. A closed port has nothing to send.
    pub fn flush(&mut self) -> io::Result<()> {
        match &mut self.sink {
            Sink::Stream(writer) => writer.flush(),
            _ => Ok(()),
        }
    }

    /// Flushes and closes. The port is closed even if flushing fails.
    pub fn close(&mut self) -> io::Result<()> {
        let flushed = self.flush();
        self.open = false;
        if let Sink::Stream(_) = self.sink {
            (self.sink, self.rewrite) = (Sink::Released, None);
        }
        flushed
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.rewrite.as_deref().map_or(Ok(()), Rewrite::check_under_way)?;
        match &mut self.sink {
            Sink::Stream(writer) => writer.write_all(bytes),
            Sink::Memory(contents) if self.open => {
                contents.try_reserve(bytes.len())?;
                contents.write_all(bytes)
            }
            _ => Err(closed()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_string_port_keeps_its_text() {
        let mut port = OutputPort::string();
        for (text, at_line_start) in [("λ", false), ("\n", true), ("", true)] {
            port.write_str(text).unwrap();
            assert_eq!(port.at_line_start(), at_line_start);
        }
        assert!(port.write_bytes(b"a").is_err());
        port.close().unwrap();
        assert!(port.write_str("a").is_err());
        assert_eq!(port.contents(), Some("λ\n".as_bytes()));
    }

    #[test]
    fn a_file_is_whole_once_closed() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut port = OutputPort::create_binary_file(file.path()).unwrap();
        port.write_bytes(&[0, 255]).unwrap();
        port.close().unwrap();
        assert_eq!(std::fs::read(file.path()).unwrap(), [0, 255]);
    }

    #[test]
    fn a_full_device_is_reported_when_the_text_is_sent() {
        let full =
            |flush_lines| OutputPort::from_writer(Box::new(io::Cursor::new([0; 0])), flush_lines);
        assert!(full(true).write_str("a\n").is_err());
        let mut port = full(false);
        port.write_str("a\n").unwrap();
        assert!(port.close().is_err() && !port.is_open());
    }
}
