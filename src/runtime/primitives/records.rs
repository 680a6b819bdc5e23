//! What `define-record-type` expands into.

use crate::datum::printer::{peek, type_name};
use crate::fault::Fault;
use crate::heap::{Kinds, Operation, Record, RecordKind, Slot, Value};
use crate::runtime::effects::{BUILDS, CALCULATES, selects, stores};
use crate::runtime::{Answer, Context, Primitive};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain(
        "(%make-record-type name fields [transparent?] [parent])",
        "A new record type, given a vector of field names.",
        BUILDS,
        |c| {
            c.vector(1)?;
            Ok(c.heap.record(RecordKind::Type, c.arguments().iter().copied()))
        },
    ),
    Primitive::plain(
        "(%record type indices values)",
        "A new record, with the values unforced at the indices.",
        selects(Kinds::PAIRS).deeply(),
        construct,
    )
    .inline(Operation::Record),
    Primitive::plain(
        "(%instance type field ...)",
        "A new record, given all its fields.",
        BUILDS,
        |c| Ok(c.heap.record(RecordKind::Instance, c.arguments().iter().copied())),
    )
    .inline(Operation::Instance),
    Primitive::plain("(%record? x type)", "Whether x is a record of this type.", CALCULATES, |c| {
        Ok(c.argument(0).fields_as(c.argument(1)).is_some().into())
    })
    .inline(Operation::IsInstance),
    Primitive::plain(
        "(%transparent? x)",
        "Whether x is a transparent structure.",
        CALCULATES,
        |c| Ok(c.argument(0).as_transparent().is_some().into()),
    ),
    Primitive::plain(
        "(%record-slots x)",
        "The list of the slots of a record or a type, unforced.",
        selects(Kinds::FIELDS),
        |c| {
            let record = c.typed(0, "Not a record", Value::downcast::<Record>)?;
            c.new_list(record.get().slots.iter().map(Slot::get))
        },
    ),
    Primitive::plain(
        "(%record-ref record type index accessor)",
        "A field of record, unforced.",
        selects(Kinds::FIELDS),
        |c| Ok(field(c, 3)?.get()),
    )
    .inline(Operation::Field),
    Primitive::plain(
        "(%fixed-field record type index accessor)",
        "A field that has no modifier, unforced.",
        BUILDS,
        |c| Ok(field(c, 3)?.get()),
    )
    .inline(Operation::Field),
    Primitive::plain(
        "(%record-set! record type index x modifier)",
        "Stores x in a field of record.",
        stores(Kinds::FIELDS),
        |c| {
            field(c, 4)?.set(c.heap, c.argument(3));
            Ok(Value::UNSPECIFIED)
        },
    )
    .inline(Operation::SetField),
];

fn record_type<'h>(c: &Context<'_, 'h>, at: usize) -> Result<&'h Record<'h>, Fault> {
    c.record(at, RecordKind::Type, "Not a record type")
}

/// `caller` is the argument that holds the name by which the user called this.
fn field<'h>(c: &Context<'_, 'h>, caller: usize) -> Result<&'h Slot<'h>, Fault> {
    let Some(fields) = c.argument(0).fields_as(c.argument(1)) else {
        let (wanted, caller) = (type_name(record_type(c, 1)?), peek(c.argument(caller), 1));
        let article = if wanted.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" };
        let message = format!("Not {article} {wanted} record, in {caller}:");
        return Err(Fault::general(message).about(c.heap, c.argument(0)));
    };
    Ok(&fields[c.index(2, fields.len())?])
}

fn construct<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let (record_type, indices) = (record_type(c, 0)?, c.vector(1)?);
    let names =
        record_type.slots.get(1).and_then(|names| names.get().as_record(RecordKind::Vector));
    let mut slots = vec![Value::FALSE; 1 + names.map_or(0, |names| names.slots.len())];
    slots[0] = c.argument(0);
    let miscount = |amount| {
        let (name, count) = (type_name(record_type), indices.len());
        Fault::general(format!("Too {amount} arguments: the constructor of {name} takes {count}"))
    };
    let mut rest = c.argument(2);
    for index in indices.iter().map(Slot::get) {
        let pair = rest.as_pair().ok_or_else(|| miscount("few"))?;
        let slot = index.as_fixnum().and_then(|at| slots[1..].get_mut(usize::try_from(at).ok()?));
        *slot.ok_or_else(|| c.complaint("No such field", index))? = pair.car();
        rest = pair.cdr().shortened();
    }
    if rest != Value::NIL {
        return Err(miscount("many"));
    }
    Ok(c.heap.record(RecordKind::Instance, slots))
}
