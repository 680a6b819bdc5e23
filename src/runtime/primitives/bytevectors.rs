//! Bytevectors, and their conversion to and from text.

use crate::heap::Value;
use crate::runtime::effects::{CALCULATES, CHANGES_TEXT, READS_TEXT};
use crate::runtime::{Answer, Context, Primitive};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain("(bytevector? x)", "Whether x is a bytevector.", CALCULATES, |c| {
        Ok(c.argument(0).as_bytes().is_some().into())
    }),
    Primitive::plain(
        "(bytevector byte ...)",
        "A new bytevector of the arguments.",
        CALCULATES,
        |c| Ok(c.heap.bytes(c.each(Context::byte)?.into())),
    ),
    Primitive::plain(
        "(make-bytevector size [byte])",
        "A new bytevector with byte, or 0, in every place.",
        CALCULATES,
        make,
    ),
    Primitive::plain("(bytevector-length bytes)", "How many bytes there are.", CALCULATES, |c| {
        Ok(c.heap.count(c.bytes(0)?.0.borrow().len()))
    }),
    Primitive::plain(
        "(bytevector-u8-ref bytes index)",
        "The byte at index, counted from 0.",
        READS_TEXT,
        |c| {
            let bytes = c.bytes(0)?.0.borrow();
            Ok(u32::from(bytes[c.index(1, bytes.len())?]).into())
        },
    ),
    Primitive::plain(
        "(bytevector-u8-set! bytes index byte)",
        "Stores byte at index.",
        CHANGES_TEXT,
        set,
    ),
    Primitive::plain(
        "(bytevector-copy bytes [start] [end])",
        "A new bytevector of the same bytes.",
        READS_TEXT,
        |c| Ok(c.heap.bytes(c.slice(1, &c.bytes(0)?.0.borrow())?.into())),
    ),
    Primitive::plain(
        "(bytevector-copy! to at from [start] [end])",
        "Copies bytes into a bytevector, from index at on.",
        CHANGES_TEXT,
        |c| c.copy_between(&c.bytes(0)?.0, &c.bytes(2)?.0),
    ),
    Primitive::plain(
        "(bytevector-append bytes ...)",
        "A new bytevector of all their bytes, in order.",
        READS_TEXT,
        |c| Ok(c.heap.bytes(c.joined(&c.each(|c, at| Ok(c.bytes(at)?.0.borrow()))?)?)),
    ),
    Primitive::plain(
        "(utf8->string bytes [start] [end])",
        "The string that the bytes encode in UTF-8.",
        READS_TEXT,
        decode,
    ),
    Primitive::plain(
        "(string->utf8 string [start] [end])",
        "The bytes of string in UTF-8.",
        READS_TEXT,
        |c| {
            let text: String = c.slice(1, &c.text(0)?.0.borrow())?.iter().collect();
            Ok(c.heap.bytes(text.into_bytes().into()))
        },
    ),
];

fn make<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let (size, fill) = (c.size(0)?, c.or(1, 0, Context::byte)?);
    c.reserve(size)?;
    Ok(c.heap.bytes(vec![fill; size].into()))
}

fn set<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let bytes = &c.bytes(0)?.0;
    let (index, byte) = (c.index(1, bytes.borrow().len())?, c.byte(2)?);
    bytes.borrow_mut()[index] = byte;
    Ok(Value::UNSPECIFIED)
}

fn decode<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let bytes = c.bytes(0)?.0.borrow();
    let text = str::from_utf8(&bytes[c.range(1, bytes.len())?]);
    c.new_text(text.map_err(|_| c.complaint("Not valid UTF-8", c.argument(0)))?)
}
