//! The process's standard streams, as a console uses them.

use std::io::{self, IsTerminal, Write};
use std::rc::Rc;

use same_file::Handle;

use crate::base::port::InputPort;
use crate::console::Console;
use crate::inspect::{Stream, Streams};
use crate::options::Options;

pub fn standard_console(options: Options) -> Console {
    Console::new(options, InputPort::standard_input(), Rc::new(Standard))
}

pub fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

struct Standard;

impl Streams for Standard {
    fn write(&self, stream: Stream, bytes: &[u8]) -> io::Result<usize> {
        match stream {
            Stream::Output => io::stdout().write(bytes),
            Stream::Errors => io::stderr().write(bytes),
        }
    }

    fn flush(&self, stream: Stream) -> io::Result<()> {
        match stream {
            Stream::Output => io::stdout().flush(),
            Stream::Errors => io::stderr().flush(),
        }
    }

    fn are_merged(&self) -> bool {
        (io::stdout().is_terminal() && io::stderr().is_terminal())
            || matches!((Handle::stdout(), Handle::stderr()), (Ok(one), Ok(other)) if one == other)
    }

    fn is_watched(&self) -> bool {
        io::stdout().is_terminal()
    }

    fn has_colour(&self, stream: Stream) -> bool {
        match stream {
            Stream::Output => wants_colour(&io::stdout()),
            Stream::Errors => wants_colour(&io::stderr()),
        }
    }

    /// The width of the terminal, or what `COLUMNS` says if the output goes elsewhere.
    fn columns(&self) -> usize {
        let measured = ::console::Term::stdout().size_checked().map(|(_, columns)| columns.into());
        measured.or_else(|| std::env::var("COLUMNS").ok()?.parse().ok()).unwrap_or(usize::MAX)
    }
}
