//! Ports: buffered sources and sinks of text or bytes.

mod input;
mod output;
mod rewrite;
mod text_input;

use std::io;

pub use input::InputPort;
pub use output::OutputPort;
pub use rewrite::{accept_rewrites, delete, undo_rewrites};

/// How much a port reads at once, or gathers before it writes.
const BUFFER_BYTES: usize = 1 << 15;

pub fn closed() -> io::Error {
    io::Error::other("The port is closed")
}

fn not_textual() -> io::Error {
    io::Error::other("Expected a textual port, but this one is binary")
}

fn not_binary() -> io::Error {
    io::Error::other("Expected a binary port, but this one is textual")
}
