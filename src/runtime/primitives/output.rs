//! Writing characters and bytes to a port.

use std::io;

use crate::base::port::{OutputPort, closed};
use crate::fault::Fault;
use crate::heap::Value;
use crate::runtime::effects::USES_WORLD;
use crate::runtime::{Answer, Context, Output, Primitive};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain("(newline [port])", "Ends the line.", USES_WORLD, |c| write_text(c, 0, "\n")),
    Primitive::plain(
        "(fresh-line [port])",
        "Ends the line, unless it is empty.",
        USES_WORLD,
        |c| {
            let is_fresh = c.output(0)?.0.0.borrow().at_line_start();
            write_text(c, 0, if is_fresh { "" } else { "\n" })
        },
    ),
    Primitive::plain("(write-char char [port])", "Writes the character itself.", USES_WORLD, |c| {
        write_text(c, 1, c.character(0)?.encode_utf8(&mut [0; 4]))
    }),
    Primitive::plain(
        "(write-string string [port] [start] [end])",
        "Writes the characters of string.",
        USES_WORLD,
        |c| {
            let text = c.text(0)?.0.borrow();
            write_text(c, 1, &String::from_iter(&text[c.range(2, text.len())?]))
        },
    ),
    Primitive::plain("(write-u8 byte [port])", "Writes one byte.", USES_WORLD, |c| {
        write_bytes(c, &[c.byte(0)?])
    }),
    Primitive::plain(
        "(write-bytevector bytes [port] [start] [end])",
        "Writes the bytes.",
        USES_WORLD,
        |c| {
            let bytes = c.bytes(0)?.0.borrow();
            write_bytes(c, &bytes[c.range(2, bytes.len())?])
        },
    ),
    Primitive::plain(
        "(flush-output-port [port])",
        "Sends any output that is waiting.",
        USES_WORLD,
        flush,
    ),
    Primitive::plain("(flush-output [port])", "The same as flush-output-port.", USES_WORLD, flush),
];

/// Fails unless a port in memory could grow by `bytes`.
pub fn make_room(c: &Context<'_, '_>, output: &Output, bytes: usize) -> Result<(), Fault> {
    let port = output.0.borrow();
    match port.contents() {
        // Its storage at least doubles.
        Some(contents) if contents.len() + bytes > port.bytes() => {
            c.reserve(bytes.max(port.bytes()))
        }
        _ => Ok(()),
    }
}

/// Writes, and counts the memory that the port gains.
pub fn send(
    c: &Context<'_, '_>,
    output: &Output,
    write: impl FnOnce(&mut OutputPort) -> io::Result<()>,
) -> Result<(), Fault> {
    let Output(port, hold) = output;
    if hold.is_closed.get() {
        return Err(Fault::io("write", &closed()));
    }
    c.runtime.system.write(port, |port| {
        let before = port.bytes();
        let outcome = write(port);
        c.heap.grew(port.bytes().saturating_sub(before));
        outcome
    })
}

/// Writes to the port at argument `at`, or else to the current one.
pub fn write_text<'h>(c: &Context<'_, 'h>, at: usize, text: &str) -> Answer<'h> {
    let (output, _) = c.output(at)?;
    make_room(c, output, text.len())?;
    send(c, output, |port| port.write_str(text)).map(|()| Value::UNSPECIFIED)
}

fn write_bytes<'h>(c: &Context<'_, 'h>, bytes: &[u8]) -> Answer<'h> {
    let (output, _) = c.output(1)?;
    make_room(c, output, bytes.len())?;
    send(c, output, |port| port.write_bytes(bytes)).map(|()| Value::UNSPECIFIED)
}

fn flush<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    c.runtime.system.write(&c.output(0)?.0.0, OutputPort::flush).map(|()| Value::UNSPECIFIED)
}
