//! Clocks, the command line, environment variables and leaving.

use std::ffi::OsStr;

use crate::base::clock::{SystemTime, UNIX_EPOCH};
use crate::base::number::Number;
use crate::fault::{Fault, FaultKind};
use crate::heap::Value;
use crate::runtime::effects::USES_WORLD;
use crate::runtime::{Answer, Context, Primitive};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain(
        "(runtime)",
        "The microseconds since leval started, as an exact integer.",
        USES_WORLD,
        microseconds,
    ),
    Primitive::plain(
        "(real-time)",
        "The milliseconds since leval started, as a float.",
        USES_WORLD,
        |c| Ok(c.heap.float(c.runtime.system.elapsed().as_secs_f64() * 1e3)),
    ),
    Primitive::plain("(current-jiffy)", "The same as runtime.", USES_WORLD, microseconds),
    Primitive::plain("(jiffies-per-second)", "One million.", USES_WORLD, |_| Ok(1_000_000.into())),
    Primitive::plain("(current-second)", "The seconds since the start of 1970.", USES_WORLD, |c| {
        let elapsed = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        Ok(c.heap.float(elapsed.as_secs_f64()))
    }),
    Primitive::plain(
        "(command-line)",
        "The program's name and its arguments, as a list of strings.",
        USES_WORLD,
        |c| c.new_list(c.runtime.system.command_line().iter().map(|word| c.heap.text(word))),
    ),
    Primitive::plain(
        "(get-environment-variable name)",
        "The value of an environment variable, or #f.",
        USES_WORLD,
        variable,
    ),
    Primitive::plain(
        "(get-environment-variables)",
        "All environment variables, as a list of (name . value) pairs.",
        USES_WORLD,
        variables,
    ),
    Primitive::plain(
        "(emergency-exit [status])",
        "Leaves at once, running no after procedure of dynamic-wind.",
        USES_WORLD,
        exit,
    ),
];

fn microseconds<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    Ok(c.heap.integer(c.runtime.system.elapsed().as_micros().try_into().unwrap_or(i64::MAX)))
}

fn check_access(c: &Context<'_, '_>) -> Result<(), Fault> {
    if c.runtime.options.sandbox {
        return Err(Fault::sandboxed("Access to environment variables"));
    }
    Ok(())
}

fn text<'h>(c: &Context<'_, 'h>, text: &OsStr) -> Value<'h> {
    c.heap.text(&text.to_string_lossy())
}

fn variable<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    check_access(c)?;
    Ok(std::env::var_os(c.string(0)?).map_or(Value::FALSE, |value| text(c, &value)))
}

fn variables<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    check_access(c)?;
    let pairs =
        std::env::vars_os().map(|(name, value)| c.heap.cons(text(c, &name), text(c, &value)));
    Ok(c.heap.list(pairs.collect::<Vec<_>>()))
}

fn exit<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let status = c.optional(0).unwrap_or(Value::TRUE);
    let low_bits =
        status.as_number().and_then(|n| n.exact().ok()?.modulo(&Number::from(256)).ok()?.to_i64());
    // Whatever is neither an integer nor #t counts as failure.
    let status = low_bits.map_or(u8::from(status != Value::TRUE), |bits| bits as u8);
    Err(Fault::new(FaultKind::Exit(status), "Exit"))
}
