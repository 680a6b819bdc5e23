//! The common case of the library's commonest list procedures: a short list that has been computed
//! already. Their definitions in Scheme take over wherever these give `None`.

use crate::heap::{Half, Heap, Operation, Pair, Search, Value};
use crate::options::Strategy;

/// A longer walk is too slow to do on the chance that it is needed.
const MOST_PAIRS: usize = 256;

/// The operation that does what the library's procedure of this name does.
pub fn list_operation(name: &str, strategy: Strategy) -> Option<Operation> {
    Some(match name {
        "memq" | "memv" => Operation::Memq,
        "member" => Operation::Member,
        "assq" | "assv" => Operation::Assq,
        "assoc" => Operation::Assoc,
        "length" => Operation::Length,
        "reverse" => Operation::Reverse,
        "list-ref" => Operation::ListRef,
        // Otherwise these delay their first operand.
        "list-tail" if strategy == Strategy::Strict => Operation::ListTail,
        "append" if strategy == Strategy::Strict => Operation::Append,
        _ => return None,
    })
}

#[inline(never)]
pub fn search<'h>(operation: Operation, key: Value<'h>, items: Value<'h>) -> Option<Value<'h>> {
    let is_keyed = matches!(operation, Operation::Assq | Operation::Assoc);
    let compares_contents = matches!(operation, Operation::Member | Operation::Assoc);
    Search { key, compares_contents, is_keyed }.result(items, MOST_PAIRS)
}

/// The tails of a list, as far as a short one goes.
#[inline(always)]
fn tails(items: Value<'_>) -> impl Iterator<Item = Value<'_>> {
    items.tails().take(MOST_PAIRS + 1)
}

#[inline(never)]
pub fn length(items: Value<'_>) -> Option<usize> {
    tails(items).position(|rest| rest == Value::NIL)
}

#[inline(never)]
pub fn tail(items: Value<'_>, count: usize) -> Option<Value<'_>> {
    (count <= MOST_PAIRS).then(|| tails(items).nth(count))?
}

/// The elements of a short, proper list that is to be copied. A thunk among them is left to the
/// library's `cons`, which treats it as the strategy says.
#[inline(always)]
fn elements_to_copy<'h>(
    heap: Heap<'h>,
    items: Value<'h>,
) -> Option<impl Iterator<Item = Value<'h>>> {
    let first =
        |rest: Value<'h>| Some(rest.as_pair()?.car().shortened()).filter(|it| !it.is_thunk());
    let end = tails(items).find(|rest| first(*rest).is_none())?;
    // Copies take no step, so they must not pile up while a collection waits for one.
    (end == Value::NIL && !heap.memory().wants_collection()).then(|| tails(items).map_while(first))
}

#[inline(never)]
pub fn reverse<'h>(heap: Heap<'h>, items: Value<'h>) -> Option<Value<'h>> {
    Some(elements_to_copy(heap, items)?.fold(Value::NIL, |rest, element| heap.cons(element, rest)))
}

#[inline(never)]
pub fn append<'h>(heap: Heap<'h>, front: Value<'h>, back: Value<'h>) -> Option<Value<'h>> {
    let (mut whole, mut last) = (back, None::<Pair<'h>>);
    for element in elements_to_copy(heap, front)? {
        let pair = heap.cons(element, back);
        match last {
            Some(last) => last.half(Half::Cdr).set(heap, pair),
            None => whole = pair,
        }
        last = pair.as_pair();
    }
    Some(whole)
}
