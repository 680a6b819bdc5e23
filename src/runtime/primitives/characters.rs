//! Characters, with Unicode's classes and cases.

use std::cmp::Ordering;

use crate::fault::Fault;
use crate::heap::{Operation, Value};
use crate::runtime::effects::CALCULATES;
use crate::runtime::{Answer, Context, Primitive};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain("(char? x)", "Whether x is a character.", CALCULATES, |c| {
        Ok(c.argument(0).as_character().is_some().into())
    })
    .inline(Operation::IsCharacter),
    Primitive::plain("(char->integer char)", "The Unicode code point of char.", CALCULATES, |c| {
        Ok(u32::from(c.character(0)?).into())
    })
    .inline(Operation::CharacterToCode),
    Primitive::plain("(integer->char n)", "The character with code point n.", CALCULATES, |c| {
        let convert = |code: Value| char::from_u32(code.as_fixnum()?.try_into().ok()?);
        Ok(c.typed(0, "Not a character's code point", convert)?.into())
    })
    .inline(Operation::CodeToCharacter),
    Primitive::plain(
        "(char=? a b ...)",
        "Whether the characters are all the same.",
        CALCULATES,
        |c| c.ordered(Context::character, Ordering::is_eq),
    )
    .inline(Operation::IsSameCharacter),
    Primitive::plain("(char<? a b ...)", "Whether their code points rise.", CALCULATES, |c| {
        c.ordered(Context::character, Ordering::is_lt)
    })
    .inline(Operation::IsEarlierCharacter),
    Primitive::plain("(char>? a b ...)", "Whether their code points fall.", CALCULATES, |c| {
        c.ordered(Context::character, Ordering::is_gt)
    }),
    Primitive::plain(
        "(char<=? a b ...)",
        "Whether their code points never fall.",
        CALCULATES,
        |c| c.ordered(Context::character, Ordering::is_le),
    ),
    Primitive::plain(
        "(char>=? a b ...)",
        "Whether their code points never rise.",
        CALCULATES,
        |c| c.ordered(Context::character, Ordering::is_ge),
    ),
    Primitive::plain("(char-ci=? a b ...)", "Like char=?, ignoring case.", CALCULATES, |c| {
        c.ordered(folded, Ordering::is_eq)
    }),
    Primitive::plain("(char-ci<? a b ...)", "Like char<?, ignoring case.", CALCULATES, |c| {
        c.ordered(folded, Ordering::is_lt)
    }),
    Primitive::plain("(char-ci>? a b ...)", "Like char>?, ignoring case.", CALCULATES, |c| {
        c.ordered(folded, Ordering::is_gt)
    }),
    Primitive::plain("(char-ci<=? a b ...)", "Like char<=?, ignoring case.", CALCULATES, |c| {
        c.ordered(folded, Ordering::is_le)
    }),
    Primitive::plain("(char-ci>=? a b ...)", "Like char>=?, ignoring case.", CALCULATES, |c| {
        c.ordered(folded, Ordering::is_ge)
    }),
    Primitive::plain("(char-alphabetic? char)", "Whether char is a letter.", CALCULATES, |c| {
        test(c, char::is_alphabetic)
    })
    .inline(Operation::IsLetter),
    Primitive::plain(
        "(char-numeric? char)",
        "Whether char is a decimal digit, in any script.",
        CALCULATES,
        |c| test(c, |character| digit_value(character).is_some()),
    )
    .inline(Operation::IsDigit),
    Primitive::plain("(char-whitespace? char)", "Whether char is white space.", CALCULATES, |c| {
        test(c, char::is_whitespace)
    })
    .inline(Operation::IsWhitespace),
    Primitive::plain(
        "(char-upper-case? char)",
        "Whether char is a capital letter.",
        CALCULATES,
        |c| test(c, char::is_uppercase),
    ),
    Primitive::plain(
        "(char-lower-case? char)",
        "Whether char is a small letter.",
        CALCULATES,
        |c| test(c, char::is_lowercase),
    ),
    Primitive::plain(
        "(digit-value char)",
        "The value of a decimal digit, or #f.",
        CALCULATES,
        |c| Ok(digit_value(c.character(0)?).map_or(Value::FALSE, Value::from)),
    ),
    Primitive::plain("(char-upcase char)", "The capital form of char.", CALCULATES, |c| {
        Ok(upper(c.character(0)?).into())
    }),
    Primitive::plain("(char-downcase char)", "The small form of char.", CALCULATES, |c| {
        Ok(lower(c.character(0)?).into())
    }),
    Primitive::plain(
        "(char-foldcase char)",
        "The form of char that comparisons use to ignore case.",
        CALCULATES,
        |c| Ok(folded(c, 0)?.into()),
    ),
];

/// Unicode's decimal digits come in runs of ten. These are the zeros.
const ZEROS: &[u32] = &[
    0x30, 0x660, 0x6f0, 0x7c0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6, 0xc66, 0xce6, 0xd66,
    0xde6, 0xe50, 0xed0, 0xf20, 0x1040, 0x1090, 0x17e0, 0x1810, 0x1946, 0x19d0, 0x1a80, 0x1a90,
    0x1b50, 0x1bb0, 0x1c40, 0x1c50, 0xa620, 0xa8d0, 0xa900, 0xa9d0, 0xa9f0, 0xaa50, 0xabf0, 0xff10,
    0x104a0, 0x10d30, 0x11066, 0x110f0, 0x11136, 0x111d0, 0x112f0, 0x11450, 0x114d0, 0x11650,
    0x116c0, 0x11730, 0x118e0, 0x11950, 0x11c50, 0x11d50, 0x11da0, 0x16a60, 0x16ac0, 0x16b50,
    0x1d7ce, 0x1d7d8, 0x1d7e2, 0x1d7ec, 0x1d7f6, 0x1e140, 0x1e2f0, 0x1e950, 0x1fbf0,
];

/// Its capital is `I`, but folding keeps it apart from `i`.
pub const DOTLESS_I: char = '\u{131}';

fn test<'h>(c: &Context<'_, 'h>, holds: fn(char) -> bool) -> Answer<'h> {
    Ok(holds(c.character(0)?).into())
}

fn digit_value(character: char) -> Option<u32> {
    let code = u32::from(character);
    let zero = ZEROS[..ZEROS.partition_point(|&zero| zero <= code)].last()?;
    Some(code - zero).filter(|&digit| digit < 10)
}

/// A character whose other case is several characters stays as it is.
fn single(mut mapped: impl ExactSizeIterator<Item = char>) -> Option<char> {
    if mapped.len() == 1 { mapped.next() } else { None }
}

fn upper(character: char) -> char {
    single(character.to_uppercase()).unwrap_or(character)
}

fn lower(character: char) -> char {
    single(character.to_lowercase()).unwrap_or(character)
}

fn folded(c: &Context<'_, '_>, at: usize) -> Result<char, Fault> {
    let character = c.character(at)?;
    Ok(if character == DOTLESS_I { character } else { lower(upper(character)) })
}
