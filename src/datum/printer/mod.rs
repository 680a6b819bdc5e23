//! Values to text. One traversal, [`Walk`], serves `display`, `write`, the top level and [`peek`].

mod atom;
mod draft;
pub mod mit;
pub mod racket;
mod walk;

pub use atom::{Style, atom, symbol, type_name};
pub use draft::{Draft, Labels, Progress};
pub use walk::{Stack, Stop, Walk, has_parts, huge_number};

use crate::heap::{Thunk, Value};

/// What is computed so far, as `write` shows it: `(1 2 3 . _)`. Forces nothing, and shows at most
/// `limit` elements.
pub fn peek(value: Value<'_>, limit: usize) -> String {
    glance(value, Walk::new(Style::Write, limit), &|_| "_".into())
}

/// Like [`peek`], but `name` gives the text of each unforced thunk, and procedures are brief.
pub fn peek_with<'h>(value: Value<'h>, limit: usize, name: &dyn Fn(Thunk<'h>) -> String) -> String {
    glance(value, Walk { brief: true, ..Walk::new(Style::Write, limit) }, name)
}

fn glance<'h>(
    value: Value<'h>,
    mut walk: Walk<'_, 'h>,
    name: &dyn Fn(Thunk<'h>) -> String,
) -> String {
    let mut stack = Vec::new();
    Walk::begin(&mut stack, value);
    while !matches!(walk.run(&mut stack, Some(name)), Stop::Finished) {}
    walk.text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::heap::{Half, Heap, scratch};

    fn numbers(heap: Heap<'_>, count: u32) -> Value<'_> {
        heap.list((1..=count).map(Value::from))
    }

    fn labelled<'h>(heap: Heap<'h>, value: Value<'h>, labels: Labels) -> String {
        let (mut draft, mut stack) = (Draft::new(labels), Vec::new());
        let mut walk =
            Walk { draft: Some((&mut draft, heap)), ..Walk::new(Style::Write, usize::MAX) };
        Walk::begin(&mut stack, value);
        while !matches!(walk.run(&mut stack, None), Stop::Finished) {}
        let text = walk.text;
        draft.append(&text);
        draft.text().into()
    }

    #[test]
    fn the_limit_counts_nested_elements() {
        scratch(|heap| {
            assert_eq!(peek(numbers(heap, 3), 3), "(1 2 3)");
            assert_eq!(peek(numbers(heap, 4), 3), "(1 2 3 ...)");
            let nested = heap.list([heap.vector([numbers(heap, 4)]), Value::NIL]);
            assert_eq!(peek(nested, 4), "(#((1 2 ...)))");
            assert_eq!(peek(nested, 7), "(#((1 2 3 4)) ())");
            let knot = heap.cons(Value::NIL, Value::NIL);
            knot.as_pair().unwrap().half(Half::Car).set(heap, knot);
            assert_eq!(peek(knot, 2), "(((...)))");
        });
    }

    #[test]
    fn atoms_are_written_to_read_back() {
        scratch(|heap| {
            let atoms = [heap.text("a\"\n\x01"), ' '.into(), heap.symbol("a b").into()];
            let value = heap.cons(heap.vector(atoms), heap.bytes([1, 2].into()));
            assert_eq!(peek(value, 9), r#"(#("a\"\n\x1;" #\space |a b|) . #u8(1 2))"#);
        });
    }

    #[test]
    fn labels_mark_cycles_or_all_sharing() {
        scratch(|heap| {
            let ring = numbers(heap, 1);
            ring.as_pair().unwrap().half(Half::Cdr).set(heap, ring);
            let lasso = heap.cons(0.into(), ring);
            assert_eq!(
                labelled(heap, heap.list([lasso, ring]), Labels::Cycles),
                "((0 . #0=(1 . #0#)) #0#)"
            );
            let shared = numbers(heap, 2);
            let twice = heap.vector([heap.cons(0.into(), shared), shared]);
            assert_eq!(labelled(heap, twice, Labels::Cycles), "#((0 1 2) (1 2))");
            assert_eq!(labelled(heap, twice, Labels::Sharing), "#((0 . #0=(1 2)) #0#)");
        });
    }

    #[test]
    fn depth_takes_no_native_stack() {
        scratch(|heap| {
            let deep = (0..300_000).fold(Value::NIL, |inner, _| heap.list([inner]));
            assert_eq!(labelled(heap, deep, Labels::Cycles).len(), 600_002);
        });
    }
}
