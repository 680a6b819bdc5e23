//! Vectors. Their elements are actual values, but for those of `lazy-vector` and of Lazy Racket.

use crate::fault::Fault;
use crate::heap::{Kinds, Operation, RecordKind, Slot, Value};
use crate::runtime::effects::{BUILDS, CALCULATES, Effects, reads, selects, stores};
use crate::runtime::{Answer, Context, Primitive};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain("(vector? x)", "Whether x is a vector.", CALCULATES, |c| {
        Ok(c.argument(0).as_record(RecordKind::Vector).is_some().into())
    })
    .inline(Operation::IsVector),
    Primitive::plain("(vector x ...)", "A new vector of the arguments.", BUILDS, |c| {
        c.new_vector(c.arguments().iter().copied())
    }),
    Primitive::plain(
        "(make-vector size [fill])",
        "A new vector with fill, or 0, in every place.",
        BUILDS,
        |c| c.new_vector(std::iter::repeat_n(c.optional(1).unwrap_or(0.into()), c.size(0)?)),
    ),
    Primitive::plain("(vector-length vector)", "How many elements vector has.", CALCULATES, |c| {
        Ok(c.heap.count(c.vector(0)?.len()))
    })
    .inline(Operation::VectorLength),
    Primitive::plain(
        "(vector-ref vector index)",
        "The element at index, counted from 0.",
        selects(Kinds::VECTORS),
        |c| Ok(place(c)?.get()),
    )
    .inline(Operation::VectorRef),
    Primitive::plain(
        "(vector-set! vector index x)",
        "Stores x at index.",
        stores(Kinds::VECTORS),
        |c| {
            place(c)?.set(c.heap, c.argument(2));
            Ok(Value::UNSPECIFIED)
        },
    )
    .inline(Operation::VectorSet),
    Primitive::plain(
        "(%vector-set! vector index list)",
        "Stores the first element of list at index, unforced.",
        Effects { reads: Kinds::PAIRS, ..stores(Kinds::VECTORS) },
        |c| {
            place(c)?.set(c.heap, c.pair(2)?.car());
            Ok(Value::UNSPECIFIED)
        },
    ),
    Primitive::plain(
        "(%promised-vector promises)",
        "A vector whose elements wait, given a vector of new promises that nothing else holds.",
        selects(Kinds::VECTORS).deeply(),
        |c| {
            let promises = c.vector(0)?.iter().map(Slot::get);
            c.new_vector(promises.map(|it| it.as_promise().map_or(it, |it| it.contents())))
        },
    ),
    Primitive::plain(
        "(vector->list vector [start] [end])",
        "The elements, as a list.",
        selects(Kinds::VECTORS),
        |c| c.new_list(part(c, 0, 1)?.iter().map(Slot::get)),
    ),
    Primitive::plain(
        "(vector->string vector [start] [end])",
        "A vector of characters, as a string.",
        reads(Kinds::VECTORS),
        to_text,
    ),
    Primitive::plain(
        "(vector-copy vector [start] [end])",
        "A new vector of the same elements.",
        selects(Kinds::VECTORS),
        |c| c.new_vector(part(c, 0, 1)?.iter().map(Slot::get)),
    ),
    Primitive::plain(
        "(vector-copy! to at from [start] [end])",
        "Copies elements into a vector, from index at on.",
        stores(Kinds::VECTORS),
        copy,
    ),
    Primitive::plain(
        "(vector-append vector ...)",
        "A new vector of all their elements, in order.",
        selects(Kinds::VECTORS),
        append,
    ),
    Primitive::plain(
        "(vector-fill! vector x [start] [end])",
        "Stores x in every place.",
        stores(Kinds::VECTORS),
        |c| {
            part(c, 0, 2)?.iter().for_each(|slot| slot.set(c.heap, c.argument(1)));
            Ok(Value::UNSPECIFIED)
        },
    ),
    Primitive::plain(
        "(vector-grow vector size)",
        "A longer copy of vector, with 0 in the new places.",
        selects(Kinds::VECTORS),
        grow,
    ),
];

fn place<'h>(c: &Context<'_, 'h>) -> Result<&'h Slot<'h>, Fault> {
    let slots = c.vector(0)?;
    Ok(&slots[c.index(1, slots.len())?])
}

/// The vector at argument `at`, cut to the range at argument `range`.
fn part<'h>(c: &Context<'_, 'h>, at: usize, range: usize) -> Result<&'h [Slot<'h>], Fault> {
    let slots = c.vector(at)?;
    Ok(&slots[c.range(range, slots.len())?])
}

fn to_text<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let slots = part(c, 0, 1)?;
    c.reserve_each(slots.len(), size_of::<char>())?;
    let characters = slots.iter().map(Slot::get).map(|element| {
        element.as_character().ok_or_else(|| c.complaint("Not a character", element))
    });
    Ok(c.heap.characters(characters.collect::<Result<Vec<_>, _>>()?))
}

fn copy<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let (to, from) = (c.vector(0)?, part(c, 2, 3)?);
    let to = &to[c.destination(1, from.len(), to.len())?];
    let moves = to.iter().zip(from);
    // Within one vector, each element must be read before it is overwritten.
    if to.as_ptr() <= from.as_ptr() {
        moves.for_each(|(to, from)| to.set(c.heap, from.get()));
    } else {
        moves.rev().for_each(|(to, from)| to.set(c.heap, from.get()));
    }
    Ok(Value::UNSPECIFIED)
}

fn append<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let parts = c.each(Context::vector)?;
    let length = parts.iter().fold(0, |sum: usize, part| sum.saturating_add(part.len()));
    let mut slots = parts.into_iter().flatten();
    c.new_vector((0..length).map(|_| slots.next().map_or(Value::FALSE, Slot::get)))
}

fn grow<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let (slots, size) = (c.vector(0)?, c.size(1)?);
    if size < slots.len() {
        return Err(c.complaint("The new size is less than the old", c.argument(1)));
    }
    c.new_vector((0..size).map(|index| slots.get(index).map_or(0.into(), Slot::get)))
}
