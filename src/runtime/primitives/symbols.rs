//! Booleans and symbols.

use std::cmp::Ordering;

use crate::fault::Fault;
use crate::heap::{Operation, Symbol, Value, View};
use crate::runtime::effects::{CALCULATES, READS_TEXT, USES_WORLD};
use crate::runtime::{Answer, Context, Primitive};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain("(not x)", "Whether x is #f.", CALCULATES, |c| {
        Ok((c.argument(0) == Value::FALSE).into())
    })
    .inline(Operation::Not),
    Primitive::plain("(boolean? x)", "Whether x is #t or #f.", CALCULATES, |c| {
        Ok(boolean(c.argument(0)).is_some().into())
    }),
    Primitive::plain(
        "(boolean=? a b ...)",
        "Whether the booleans are all the same.",
        CALCULATES,
        |c| c.ordered(|c, at| c.typed(at, "Not a boolean", boolean), Ordering::is_eq),
    ),
    Primitive::plain("(symbol? x)", "Whether x is a symbol.", CALCULATES, |c| {
        Ok(c.argument(0).as_symbol().is_some().into())
    })
    .inline(Operation::IsSymbol),
    Primitive::plain(
        "(symbol=? a b ...)",
        "Whether the symbols are all the same.",
        CALCULATES,
        |c| c.chain(Context::symbol, Symbol::eq),
    ),
    Primitive::plain(
        "(symbol->string symbol)",
        "The name of symbol, as a new string.",
        CALCULATES,
        |c| c.new_text(c.symbol(0)?.name()),
    ),
    Primitive::plain("(string->symbol string)", "The symbol with this name.", READS_TEXT, |c| {
        intern(c, &c.string(0)?)
    }),
    Primitive::plain(
        "(gensym [prefix])",
        "A new symbol, unlike any that a program can spell without bars.",
        USES_WORLD,
        gensym,
    ),
];

fn boolean(value: Value<'_>) -> Option<bool> {
    matches!(value.view(), View::Boolean(_)).then(|| value.is_true())
}

fn intern<'h>(c: &Context<'_, 'h>, name: &str) -> Answer<'h> {
    c.reserve(name.len())?;
    Ok(c.heap.symbol(name).into())
}

fn name(c: &Context<'_, '_>, at: usize) -> Result<String, Fault> {
    c.argument(at).as_symbol().map_or_else(|| c.string(at), |symbol| Ok(symbol.to_string()))
}

fn gensym<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let prefix = c.or(0, "g".into(), name)?;
    let number = c.runtime.system.next_symbol_number();
    intern(c, &format!("#:{prefix}.{number}"))
}
