//! What `--test` needs to hear from a running program.

use crate::fault::Fault;
use crate::heap::Value;
use crate::runtime::effects::USES_WORLD;
use crate::runtime::{Answer, Context, Primitive};

pub const PRIMITIVES: &[Primitive] = &[Primitive::plain(
    "(%note-verdict name place report)",
    "Tells --test of a rackunit check, whose report is #f if it held.",
    USES_WORLD,
    note_verdict,
)];

fn note_verdict<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let report = c.argument(2).is_true().then(|| c.string(2)).transpose()?;
    let (name, place) = (c.string(0)?, c.string(1)?);
    if let Some(listener) = &mut c.runtime.system.verdict_listener {
        listener(name, place, report).map_err(|error| Fault::io("report a check", &error))?;
    }
    Ok(Value::UNSPECIFIED)
}
