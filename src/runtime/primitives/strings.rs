//! Strings.

use std::cell::Ref;
use std::cmp::Ordering;

use super::arguments::PAIR_BYTES;
use super::characters::DOTLESS_I;
use crate::fault::Fault;
use crate::heap::{Characters, Kinds, Operation, Value};
use crate::runtime::effects::{CALCULATES, CHANGES_TEXT, READS_TEXT, reads};
use crate::runtime::{Answer, Context, Primitive};

/// About what the heap spends on a string, besides its characters.
const STRING_BYTES: usize = 64;

/// A longer list may be circular, and its walk must let limits and interrupts through.
const MOST_CHARACTERS_AT_ONCE: usize = 1 << 20;

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain("(string? x)", "Whether x is a string.", CALCULATES, |c| {
        Ok(c.argument(0).as_text().is_some().into())
    })
    .inline(Operation::IsString),
    Primitive::plain("(string char ...)", "A new string of the characters.", READS_TEXT, |c| {
        Ok(c.heap.characters(c.each(Context::character)?))
    }),
    Primitive::plain(
        "(make-string size [char])",
        "A new string with char, or a space, in every place.",
        CALCULATES,
        make,
    ),
    Primitive::plain(
        "(string-length string)",
        "How many characters string has.",
        CALCULATES,
        |c| Ok(c.heap.count(borrow(c, 0)?.len())),
    )
    .inline(Operation::StringLength),
    Primitive::plain(
        "(string-ref string index)",
        "The character at index, counted from 0.",
        READS_TEXT,
        |c| {
            let text = borrow(c, 0)?;
            Ok(text[c.index(1, text.len())?].into())
        },
    )
    .inline(Operation::StringRef),
    Primitive::plain("(string-set! string index char)", "Stores char at index.", CHANGES_TEXT, set)
        .inline(Operation::StringSet),
    Primitive::plain(
        "(substring string start [end])",
        "The characters from start to just before end.",
        READS_TEXT,
        copy,
    ),
    Primitive::plain(
        "(string-copy string [start] [end])",
        "A new string of the same characters.",
        READS_TEXT,
        copy,
    ),
    Primitive::plain(
        "(string-copy! to at from [start] [end])",
        "Copies characters into a string, from index at on.",
        CHANGES_TEXT,
        |c| c.copy_between(&c.text(0)?.0, &c.text(2)?.0),
    ),
    Primitive::plain(
        "(string-fill! string char [start] [end])",
        "Stores char in every place.",
        CHANGES_TEXT,
        fill,
    ),
    Primitive::plain(
        "(string-append string ...)",
        "A new string of all their characters, in order.",
        READS_TEXT,
        |c| Ok(c.heap.characters(c.joined(&c.each(borrow)?)?)),
    ),
    Primitive::plain(
        "(string->list string [start] [end])",
        "The characters, as a list.",
        READS_TEXT,
        |c| {
            let text = borrow(c, 0)?;
            c.new_list(text[c.range(1, text.len())?].iter().copied().map(Value::from))
        },
    ),
    Primitive::plain(
        "(%computed->string list)",
        "The string of a list of characters, or #f if that would take any forcing or long.",
        reads(Kinds::PAIRS.and(Kinds::TEXT)).deeply(),
        from_computed_list,
    ),
    Primitive::plain(
        "(string->vector string [start] [end])",
        "The characters, as a vector.",
        READS_TEXT,
        |c| {
            let text = borrow(c, 0)?;
            c.new_vector(text[c.range(1, text.len())?].iter().copied().map(Value::from))
        },
    ),
    Primitive::plain(
        "(string=? a b ...)",
        "Whether the strings have the same characters.",
        READS_TEXT,
        |c| compare(c, Ordering::is_eq),
    )
    .inline(Operation::IsSameString),
    Primitive::plain(
        "(string<? a b ...)",
        "Whether the strings rise, by code point.",
        READS_TEXT,
        |c| compare(c, Ordering::is_lt),
    )
    .inline(Operation::IsEarlierString),
    Primitive::plain("(string>? a b ...)", "Whether the strings fall.", READS_TEXT, |c| {
        compare(c, Ordering::is_gt)
    }),
    Primitive::plain("(string<=? a b ...)", "Whether the strings never fall.", READS_TEXT, |c| {
        compare(c, Ordering::is_le)
    }),
    Primitive::plain("(string>=? a b ...)", "Whether the strings never rise.", READS_TEXT, |c| {
        compare(c, Ordering::is_ge)
    }),
    Primitive::plain("(string-ci=? a b ...)", "Like string=?, ignoring case.", READS_TEXT, |c| {
        c.ordered(folded, Ordering::is_eq)
    }),
    Primitive::plain("(string-ci<? a b ...)", "Like string<?, ignoring case.", READS_TEXT, |c| {
        c.ordered(folded, Ordering::is_lt)
    }),
    Primitive::plain("(string-ci>? a b ...)", "Like string>?, ignoring case.", READS_TEXT, |c| {
        c.ordered(folded, Ordering::is_gt)
    }),
    Primitive::plain("(string-ci<=? a b ...)", "Like string<=?, ignoring case.", READS_TEXT, |c| {
        c.ordered(folded, Ordering::is_le)
    }),
    Primitive::plain("(string-ci>=? a b ...)", "Like string>=?, ignoring case.", READS_TEXT, |c| {
        c.ordered(folded, Ordering::is_ge)
    }),
    Primitive::plain("(string-upcase string)", "string in capitals.", READS_TEXT, |c| {
        c.new_text(&c.string(0)?.to_uppercase())
    }),
    Primitive::plain("(string-downcase string)", "string in small letters.", READS_TEXT, |c| {
        c.new_text(&c.string(0)?.to_lowercase())
    }),
    Primitive::plain(
        "(string-foldcase string)",
        "The form of string that comparisons use to ignore case.",
        READS_TEXT,
        |c| c.new_text(&folded(c, 0)?),
    ),
    Primitive::plain(
        "(string-contains string pattern)",
        "The index at which pattern first appears in string, or #f.",
        READS_TEXT,
        contains,
    ),
    Primitive::plain(
        "(string-prefix? prefix string)",
        "Whether string starts with prefix.",
        READS_TEXT,
        |c| Ok(borrow(c, 1)?.starts_with(&borrow(c, 0)?).into()),
    ),
    Primitive::plain(
        "(string-suffix? suffix string)",
        "Whether string ends with suffix.",
        READS_TEXT,
        |c| Ok(borrow(c, 1)?.ends_with(&borrow(c, 0)?).into()),
    ),
    Primitive::plain(
        "(string-split string [separator])",
        "The list of the pieces that a character or a string separates, empty ones included. \
         With no separator, the list of the words.",
        READS_TEXT,
        split,
    ),
];

fn borrow<'h>(c: &Context<'_, 'h>, at: usize) -> Result<Ref<'h, Characters>, Fault> {
    Ok(c.text(at)?.0.borrow())
}

fn from_computed_list<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let tails = c.argument(0).tails();
    let Some(length) =
        tails.clone().take(MOST_CHARACTERS_AT_ONCE).position(|rest| rest == Value::NIL)
    else {
        return Ok(Value::FALSE);
    };
    c.reserve(length * size_of::<char>())?;
    let characters =
        tails.take(length).map(|rest| rest.as_pair()?.car().shortened().as_character());
    Ok(characters.collect::<Option<Vec<_>>>().map_or(Value::FALSE, |all| c.heap.characters(all)))
}

fn make<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let (size, fill) = (c.size(0)?, c.or(1, ' ', Context::character)?);
    c.reserve_each(size, size_of::<char>())?;
    Ok(c.heap.characters(vec![fill; size]))
}

fn set<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let (index, character) = (c.index(1, borrow(c, 0)?.len())?, c.character(2)?);
    c.text(0)?.0.borrow_mut()[index] = character;
    Ok(Value::UNSPECIFIED)
}

fn copy<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    Ok(c.heap.characters(c.slice(1, &borrow(c, 0)?)?))
}

fn fill<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let (range, character) = (c.range(2, borrow(c, 0)?.len())?, c.character(1)?);
    c.text(0)?.0.borrow_mut()[range].fill(character);
    Ok(Value::UNSPECIFIED)
}

fn compare<'h>(c: &Context<'_, 'h>, accept: fn(Ordering) -> bool) -> Answer<'h> {
    c.ordered(|c, at| Ok(&c.text(at)?.0), accept)
}

/// Going by way of capitals brings `ß` and `ss` together, and both forms of sigma.
fn folded(c: &Context<'_, '_>, at: usize) -> Result<String, Fault> {
    let mut text = String::new();
    for character in borrow(c, at)?.iter().flat_map(|character| character.to_lowercase()) {
        match character {
            DOTLESS_I => text.push(character),
            _ => text.extend(character.to_uppercase().flat_map(char::to_lowercase)),
        }
    }
    Ok(text)
}

fn contains<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let text = c.string(0)?;
    let index = text.find(&c.string(1)?).map(|offset| text[..offset].chars().count());
    Ok(index.map_or(Value::FALSE, |index| c.heap.count(index)))
}

fn split<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let text = borrow(c, 0)?;
    let pieces: Vec<&[char]> = match c.optional(1).map(Value::as_text) {
        None => text.split(|it| it.is_whitespace()).filter(|word| !word.is_empty()).collect(),
        Some(None) => {
            let separator = c.character(1)?;
            text.split(|&character| character == separator).collect()
        }
        Some(Some(separator)) if separator.0.borrow().is_empty() => {
            return Err(c.complaint("The separator is empty", c.argument(1)));
        }
        // A search of a `str` takes linear time, whatever the separator.
        Some(Some(separator)) => {
            let (gap, mut start) = (separator.0.borrow().len(), 0);
            let piece_like = |piece: &str| {
                let piece = &text[start..start + piece.chars().count()];
                start += piece.len() + gap;
                piece
            };
            c.string(0)?.split(&separator.string()).map(piece_like).collect()
        }
    };
    c.reserve(size_of_val(&**text) + pieces.len() * (PAIR_BYTES + STRING_BYTES))?;
    Ok(c.heap.list(pieces.into_iter().map(|piece| c.heap.characters(piece))))
}
