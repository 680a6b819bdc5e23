//! The text of a value that has no parts to walk.

use std::fmt::{self, Write};

use super::walk::internal_type;
use super::{Walk, glance};
use crate::base::source::BAD_BYTE;
use crate::datum::reader::lexer::{character_name, is_portable_symbol, symbol_needs_bars};
use crate::heap::{Closure, Record, RecordKind, Slot, Symbol, Value, View};

/// How many elements of a procedure's source are shown. A literal in it may be circular.
const SOURCE_LIMIT: usize = 10_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// For people: strings and characters stand bare.
    Display,
    /// For our reader. Messages use it, so that a name such as `1+` looks as it was typed.
    Write,
    /// For any R7RS reader.
    Portable,
}

/// Adds the text of `value`. With `brief`, a procedure shows only its name.
pub fn atom(text: &mut String, value: View<'_>, style: Style, brief: bool) {
    // Writing to a string cannot fail.
    let _ = write_atom(text, value, style, brief);
}

fn write_atom(text: &mut String, value: View<'_>, style: Style, brief: bool) -> fmt::Result {
    match value {
        View::Fixnum(integer) => write!(text, "{integer}"),
        View::Float(float) => write!(text, "{}", crate::base::number::Number::Float(float)),
        View::Wide(integer) => write!(text, "{}", integer.to_number()),
        View::Big(number) => write!(text, "{number}"),
        View::Boolean(truth) => text.write_str(if truth { "#t" } else { "#f" }),
        View::Character(character) if style == Style::Display => text.write_char(character),
        View::Character(character) => match character_name(character) {
            Some(name) => write!(text, "#\\{name}"),
            None if is_unseen(character) => write!(text, "#\\x{:x}", u32::from(character)),
            None => write!(text, "#\\{character}"),
        },
        View::Symbol(name) => write_symbol(text, name.name(), style),
        View::Text(string) if style == Style::Display => {
            text.extend(string.0.borrow().iter());
            Ok(())
        }
        View::Text(string) => quoted(text, string.0.borrow().iter().copied(), '"'),
        View::Bytes(bytes) => {
            text.push_str("#u8(");
            for (index, byte) in bytes.0.borrow().iter().enumerate() {
                write!(text, "{}{byte}", if index == 0 { "" } else { " " })?;
            }
            text.write_char(')')
        }
        View::Nil => text.write_str("()"),
        View::Eof => text.write_str("#<eof>"),
        View::Unspecified => text.write_str("#<unspecified>"),
        View::Closure(closure) if brief => match closure.lambda().name {
            Some(name) => write!(text, "#<procedure {name}>"),
            None => text.write_str("#<procedure>"),
        },
        View::Closure(closure) => compound_procedure(text, closure, style),
        View::Primitive(primitive) => {
            let (open, close) = if brief { ("#<procedure", '>') } else { ("(primitive", ')') };
            write!(text, "{open} {}{close}", primitive.name.name().trim_start_matches('%'))
        }
        View::Continuation => text.write_str("#<continuation>"),
        View::Record(record) => match record.slots.first().and_then(|name| name_of(name.get())) {
            Some(name) if record.kind == RecordKind::Alias => {
                write_symbol(text, name.name(), style)
            }
            _ => opaque_record(text, record),
        },
        View::Native(native) => write!(text, "#<{}>", native.description()),
        View::Pair(_) | View::Thunk(_) | View::Internal => text.write_str("#<object>"),
    }
}

fn compound_procedure(text: &mut String, closure: Closure<'_>, style: Style) -> fmt::Result {
    // Procedures inside the source are brief, so this nests only once.
    let show = |part| {
        glance(part, Walk { brief: true, ..Walk::new(style, SOURCE_LIMIT) }, &|_| "_".into())
    };
    let lambda = closure.lambda();
    let (parameters, body) = (show(lambda.parameters), show(lambda.source));
    write!(text, "(compound-procedure {parameters} {body} <procedure-env>)")
}

fn opaque_record(text: &mut String, record: &Record) -> fmt::Result {
    match record.kind {
        RecordKind::Type => write!(text, "#<record-type {}>", type_name(record)),
        RecordKind::Instance => write!(text, "#<{}>", internal_type(record).unwrap_or_default()),
        RecordKind::Promise => text.write_str("#<promise>"),
        RecordKind::Parameter => text.write_str("#<parameter>"),
        RecordKind::Environment => text.write_str("#<environment>"),
        RecordKind::Condition => match record.slots.first().map(|message| message.get().view()) {
            Some(View::Text(message)) => write!(text, "#<error {}>", message.string()),
            Some(View::Symbol(message)) => write!(text, "#<error {message}>"),
            _ => text.write_str("#<error>"),
        },
        _ => text.write_str("#<object>"),
    }
}

/// A symbol, or the symbol that a macro renamed.
pub(super) fn name_of(mut value: Value<'_>) -> Option<Symbol<'_>> {
    while let Some(alias) = value.as_record(RecordKind::Alias) {
        value = alias.slots.first()?.get();
    }
    value.as_symbol()
}

/// The name of a record type, without the customary angle brackets.
pub fn type_name(record_type: &Record) -> String {
    let Some(name) = record_type.slots.first().map(Slot::get).and_then(name_of) else {
        return "record".into();
    };
    let name = name.name();
    name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(name).into()
}

/// Adds the text of the symbol with this name.
pub fn symbol(text: &mut String, name: &str, style: Style) {
    let _ = write_symbol(text, name, style);
}

fn write_symbol(text: &mut String, name: &str, style: Style) -> fmt::Result {
    let needs_bars = match style {
        Style::Display => false,
        Style::Write => symbol_needs_bars(name),
        Style::Portable => !is_portable_symbol(name),
    };
    if needs_bars {
        return quoted(text, name.chars(), '|');
    }
    text.write_str(name)
}

fn quoted(text: &mut String, characters: impl Iterator<Item = char>, mark: char) -> fmt::Result {
    text.push(mark);
    for character in characters {
        match character {
            '\n' => text.push_str("\\n"),
            '\t' => text.push_str("\\t"),
            '\r' => text.push_str("\\r"),
            '\x07' => text.push_str("\\a"),
            '\x08' => text.push_str("\\b"),
            _ if character == mark || character == '\\' => text.extend(['\\', character]),
            _ if is_unseen(character) => write!(text, "\\x{:x};", u32::from(character))?,
            _ => text.push(character),
        }
    }
    text.write_char(mark)
}

/// Whether the character would be lost on a reader, or taken for a plain space.
fn is_unseen(character: char) -> bool {
    character.is_control()
        || character == BAD_BYTE
        || (character.is_whitespace() && character != ' ')
        || matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}
