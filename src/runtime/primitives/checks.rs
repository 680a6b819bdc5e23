//! What `--test` needs from a running program.

use crate::fault::{Fault, FaultKind};
use crate::heap::Value;
use crate::runtime::effects::{CONTROLS, USES_WORLD};
use crate::runtime::{Answer, Context, Primitive};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain(
        "(%note-verdict name place report)",
        "Tells --test of a rackunit check, whose report is #f if it held.",
        USES_WORLD,
        note_verdict,
    ),
    Primitive::plain(
        "(%forbidden x ...)",
        "Stands in for a built-in that an exercise forbids, under that one's name.",
        USES_WORLD,
        |c| permitted(c, c.primitive()),
    ),
    Primitive::plain("(%permitted x)", "Gives x, unless it is such a stand-in.", CONTROLS, |c| {
        permitted(c, c.argument(0))
    }),
];

fn permitted<'h>(c: &Context<'_, 'h>, value: Value<'h>) -> Answer<'h> {
    let refusal = c.runtime.builtin(c.heap, "%forbidden")?;
    match value.as_primitive().filter(|primitive| primitive.index == refusal.index) {
        Some(stand_in) => {
            let message = format!("The built-in {} is forbidden in this exercise", stand_in.name);
            Err(Fault::new(FaultKind::Forbidden, message))
        }
        None => Ok(value),
    }
}

fn note_verdict<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let report = c.argument(2).is_true().then(|| c.string(2)).transpose()?;
    let (name, place) = (c.string(0)?, c.string(1)?);
    if let Some(listener) = &mut c.runtime.system.verdict_listener {
        listener(name, place, report).map_err(|error| Fault::io("report a check", &error))?;
    }
    Ok(Value::UNSPECIFIED)
}
