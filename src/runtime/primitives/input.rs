//! Reading characters, bytes and data from a port.

use std::io;
use std::rc::Rc;

use super::arguments::PAIR_BYTES;
use crate::base::port::{InputPort, closed};
use crate::datum::reader::Reader;
use crate::datum::reader::completeness::Scanner;
use crate::fault::Fault;
use crate::heap::{Kinds, Value};
use crate::runtime::effects::USES_WORLD;
use crate::runtime::{Answer, Context, Input, Primitive};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain(
        "(read [port])",
        "The next datum, or the end-of-file object.",
        USES_WORLD,
        read,
    ),
    Primitive::plain("(read-char [port])", "Takes the next character.", USES_WORLD, |c| {
        character(c, InputPort::read_char)
    }),
    Primitive::plain(
        "(peek-char [port])",
        "The next character, left in the port.",
        USES_WORLD,
        |c| character(c, InputPort::peek_char),
    ),
    Primitive::plain(
        "(read-line [port])",
        "The rest of the line, without its end.",
        USES_WORLD,
        |c| {
            let line = receive(c, c.input(0)?, InputPort::line_ready, InputPort::read_line)?;
            Ok(line.map_or(Value::EOF, |line| c.heap.text(&line)))
        },
    ),
    Primitive::plain(
        "(read-string count [port])",
        "The next count characters, or as many as are left.",
        USES_WORLD,
        read_string,
    ),
    Primitive::plain(
        "(char-ready? [port])",
        "Whether read-char is sure not to wait.",
        USES_WORLD,
        |c| Ok(receive(c, c.input(0)?, always, InputPort::char_ready)?.into()),
    ),
    Primitive::plain("(read-u8 [port])", "Takes the next byte.", USES_WORLD, |c| {
        byte(c, InputPort::read_u8)
    }),
    Primitive::plain("(peek-u8 [port])", "The next byte, left in the port.", USES_WORLD, |c| {
        byte(c, InputPort::peek_u8)
    }),
    Primitive::plain("(u8-ready? [port])", "True of any open binary port.", USES_WORLD, |c| {
        receive(c, c.input(0)?, always, |port| port.read_bytes(0)).map(|_| Value::TRUE)
    }),
    Primitive::plain(
        "(read-bytevector count [port])",
        "The next count bytes, or as many as are left.",
        USES_WORLD,
        read_bytes,
    ),
    Primitive::plain(
        "(read-bytevector! bytes [port] [start] [end])",
        "Reads into bytes, and gives how many were read.",
        USES_WORLD.changing(Kinds::TEXT),
        read_into,
    ),
];

type Read<T> = fn(&mut InputPort) -> io::Result<T>;

fn always(_: &mut InputPort) -> io::Result<bool> {
    Ok(true)
}

/// Reads within the memory limit. Unless standard input `is_ready`, standard output is flushed
/// first: whoever supplies the input may be waiting for a prompt.
fn receive<T>(
    c: &Context<'_, '_>,
    input: &Input,
    is_ready: Read<bool>,
    read: impl FnOnce(&mut InputPort) -> io::Result<T>,
) -> Result<T, Fault> {
    if input.hold.is_closed.get() {
        return Err(Fault::io("read", &closed()));
    }
    let (system, mut port) = (&c.runtime.system, input.port.borrow_mut());
    if Rc::ptr_eq(&input.port, &system.input) && !is_ready(&mut port).unwrap_or(true) {
        system.flush_output()?;
    }
    port.set_limit(system.input_limit());
    let before = port.bytes();
    let result = read(&mut port);
    c.heap.grew(port.bytes().saturating_sub(before));
    result.map_err(|error| match error.kind() {
        io::ErrorKind::OutOfMemory => c.runtime.limits.memory_fault(),
        _ => Fault::io("read", &error),
    })
}

fn character<'h>(c: &Context<'_, 'h>, read: Read<Option<char>>) -> Answer<'h> {
    Ok(receive(c, c.input(0)?, InputPort::char_ready, read)?.map_or(Value::EOF, Value::from))
}

fn byte<'h>(c: &Context<'_, 'h>, read: Read<Option<u8>>) -> Answer<'h> {
    Ok(receive(c, c.input(0)?, always, read)?.map_or(Value::EOF, |byte| u32::from(byte).into()))
}

fn read_string<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let (count, input) = (c.size(0)?, c.input(1)?);
    // A large count is harmless on a short input, and the port bounds what it has yet to fetch.
    c.reserve_each(count.min(input.port.borrow().bytes()), size_of::<char>())?;
    let text = receive(c, input, |_| Ok(false), |port| port.read_string(count))?;
    Ok(text.map_or(Value::EOF, |text| c.heap.text(&text)))
}

fn read_bytes<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let (count, input) = (c.size(0)?, c.input(1)?);
    c.reserve(count.min(input.port.borrow().bytes()))?;
    let bytes = receive(c, input, always, |port| port.read_bytes(count))?;
    Ok(bytes.map_or(Value::EOF, |bytes| c.heap.bytes(bytes.into())))
}

fn read_into<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let target = &c.bytes(0)?.0;
    let range = c.range(2, target.borrow().len())?;
    let Some(bytes) = receive(c, c.input(1)?, always, |port| port.read_bytes(range.len()))? else {
        return Ok(Value::EOF);
    };
    target.borrow_mut()[range][..bytes.len()].copy_from_slice(&bytes);
    Ok(c.heap.count(bytes.len()))
}

/// Takes in lines until they hold a whole datum, and only then parses, so each is seen twice.
fn read<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let input = c.input(0)?;
    // Fails here if the port is closed or binary.
    receive(c, input, always, InputPort::char_ready)?;
    let (mut scanner, mut scanned) = (Scanner::default(), 0);
    while !scanner.feed_until_datum(&input.port.borrow().pending()[scanned..]) {
        scanned = input.port.borrow().pending().len();
        if !receive(c, input, InputPort::line_ready, InputPort::fill_line)? {
            break;
        }
    }
    // A guess at what the lines before the last will become: a pair for every eight bytes.
    c.reserve_each(scanned / 8, PAIR_BYTES)?;
    let mut port = input.port.borrow_mut();
    let is_mit = c.runtime.compiler.user(c.heap).dialect().is_some_and(|it| it.is_mit);
    let mut reader = Reader::new(port.pending(), 0, is_mit || input.fold_case.get());
    let datum = reader.read(c.heap);
    input.fold_case.set(reader.fold_case());
    // Bad text is consumed too, so that reading again gets past it.
    let used = Some(reader.position()).filter(|&used| used > 0).unwrap_or(port.pending().len());
    // The port knows the file and the line.
    let encoding = if datum.is_err() { port.check_encoding(used) } else { Ok(()) };
    port.consume(used);
    encoding.map_err(|error| Fault::io("read", &error))?;
    Ok(datum?.map_or(Value::EOF, |(datum, _)| datum))
}
