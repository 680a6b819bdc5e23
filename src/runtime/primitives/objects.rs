//! The small objects behind control: multiple values, parameters and error objects.

use crate::fault::Fault;
use crate::heap::{Operation, RecordKind, Slot, Value};
use crate::runtime::effects::{BUILDS, CALCULATES};
use crate::runtime::{Answer, Context, Primitive};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain(
        "(procedure? x)",
        "Whether x is a procedure. A pair is not.",
        CALCULATES,
        |c| Ok(c.argument(0).is_procedure().into()),
    )
    .inline(Operation::IsProcedure),
    Primitive::plain(
        "(%unspecified)",
        "The value of an expression that has none worth showing.",
        CALCULATES,
        |_| Ok(Value::UNSPECIFIED),
    ),
    Primitive::plain("(values x ...)", "Returns all the arguments at once.", BUILDS, values),
    Primitive::plain(
        "(%values->list x)",
        "The list of the values that x stands for.",
        BUILDS,
        values_to_list,
    ),
    Primitive::plain("(%make-parameter value converter)", "A new parameter object.", BUILDS, |c| {
        wrap(c, RecordKind::Parameter)
    }),
    Primitive::plain(
        "(%parameter-converter parameter)",
        "The converter of parameter, or #f.",
        BUILDS,
        converter,
    ),
    Primitive::plain("(%make-error message irritants)", "A new error object.", BUILDS, |c| {
        let slots = [c.argument(0), c.argument(1), c.heap.symbol("error").into()];
        Ok(c.heap.record(RecordKind::Condition, slots))
    }),
    Primitive::plain(
        "(error-object? x)",
        "Whether x was made by error, or by a failure of leval's own.",
        CALCULATES,
        |c| is(c, RecordKind::Condition),
    ),
    Primitive::plain("(error? x)", "The same as error-object?.", CALCULATES, |c| {
        is(c, RecordKind::Condition)
    }),
    Primitive::plain(
        "(error-object-message error)",
        "The message of an error object.",
        BUILDS,
        |c| error_part(c, 0),
    ),
    Primitive::plain(
        "(error-object-irritants error)",
        "The list of the values that follow the message.",
        BUILDS,
        |c| error_part(c, 1),
    ),
    Primitive::plain(
        "(read-error? x)",
        "Whether x is an error about text that could not be read.",
        CALCULATES,
        |c| is_error_of(c, "read"),
    ),
    Primitive::plain(
        "(file-error? x)",
        "Whether x is an error about a file or a port.",
        CALCULATES,
        |c| is_error_of(c, "file"),
    ),
];

fn is<'h>(c: &Context<'_, 'h>, kind: RecordKind) -> Answer<'h> {
    Ok(c.argument(0).as_record(kind).is_some().into())
}

fn wrap<'h>(c: &Context<'_, 'h>, kind: RecordKind) -> Answer<'h> {
    Ok(c.heap.record(kind, c.arguments().iter().copied()))
}

fn slot<'h>(value: Value<'h>, kind: RecordKind, index: usize) -> Option<&'h Slot<'h>> {
    value.as_record(kind)?.slots.get(index)
}

fn values<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    if c.argument_count() == 1 { Ok(c.argument(0)) } else { wrap(c, RecordKind::Values) }
}

fn values_to_list<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    match c.argument(0).as_record(RecordKind::Values) {
        Some(values) => c.new_list(values.slots.iter().map(Slot::get)),
        None => Ok(c.heap.list([c.argument(0)])),
    }
}

fn converter<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let converter = slot(c.argument(0), RecordKind::Parameter, 1).map(Slot::get);
    converter.ok_or_else(|| {
        Fault::general("Not a parameter, in parameterize:").about(c.heap, c.argument(0))
    })
}

fn error_part<'h>(c: &Context<'_, 'h>, index: usize) -> Answer<'h> {
    c.typed(0, "Not an error object", |value| slot(value, RecordKind::Condition, index))
        .map(Slot::get)
}

fn is_error_of<'h>(c: &Context<'_, 'h>, kind: &str) -> Answer<'h> {
    let found = slot(c.argument(0), RecordKind::Condition, 2).map(Slot::get);
    Ok((found == Some(c.heap.symbol(kind).into())).into())
}
