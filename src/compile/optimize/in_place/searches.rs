//! The common case of the library's searches: a short list that has been computed already. Their
//! definitions in Scheme take over wherever these give `None`.

use crate::heap::{Operation, Value};

/// A longer walk must let limits and interrupts through.
const MOST_PAIRS: usize = 256;

/// The operation that does what the library's procedure of this name does.
pub fn search_named(name: &str) -> Option<Operation> {
    Some(match name {
        "memq" | "memv" => Operation::Memq,
        "member" => Operation::Member,
        "assq" | "assv" => Operation::Assq,
        "assoc" => Operation::Assoc,
        _ => return None,
    })
}

#[inline(never)]
pub fn search<'h>(operation: Operation, key: Value<'h>, items: Value<'h>) -> Option<Value<'h>> {
    let is_keyed = matches!(operation, Operation::Assq | Operation::Assoc);
    if !key.is_pointer() || key.as_symbol().is_some() {
        walk(items, is_keyed, |item| Some(key == item))
    } else if matches!(operation, Operation::Memq | Operation::Assq) {
        walk(items, is_keyed, |item| Some(key.is_eqv(item)))
    } else {
        walk(items, is_keyed, |item| key.is_equal_at_a_glance(item))
    }
}

#[inline(always)]
fn walk<'h>(
    mut items: Value<'h>,
    is_keyed: bool,
    matches: impl Fn(Value<'h>) -> Option<bool>,
) -> Option<Value<'h>> {
    for _ in 0..MOST_PAIRS {
        let Some(pair) = items.as_pair() else {
            return (items == Value::NIL).then_some(Value::FALSE);
        };
        let found = if is_keyed { pair.car().shortened() } else { items };
        let item = found.as_pair()?.car().shortened();
        if matches(Some(item).filter(|item| !item.is_thunk())?)? {
            return Some(found);
        }
        items = pair.cdr().shortened();
    }
    None
}
