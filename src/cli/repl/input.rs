//! The REPL's input, in runs of whole lines that end between data.

use crate::fault::Fault;
use crate::reader::completeness::Scanner;
use crate::session::Session;

pub struct Input;

impl Input {
    pub fn new(_session: &Session, _on_terminal: bool) -> Self {
        Self
    }

    /// The next lines and the number of the first. They come from the port that `read` uses, so a
    /// program can take over the input and hand it back.
    pub fn next_lines(&mut self, session: &Session) -> Result<Option<(String, usize)>, Fault> {
        let system = &session.runtime.system;
        system.flush_output()?;
        let mut port = system.input.borrow_mut();
        let first_line = port.line_number();
        let (mut text, mut scanner) = (String::new(), Scanner::default());
        while let Some(line) = port.read_line().map_err(|error| Fault::io("read input", &error))? {
            let start = text.len();
            text.extend([&line, "\n"]);
            scanner.feed(&text[start..]);
            if scanner.is_between_data() {
                break;
            }
        }
        Ok((!text.is_empty()).then_some((text, first_line)))
    }
}
