//! A blocked attempt keeps its variables for the next one. The plain rules would have kept only
//! what was selected from them, so a collection cuts them down to that.

use crate::heap::{Half, Heap, Outcome, Shortcut, Value};

/// A stand-in for `value`, the variable in `slot`, with only the parts that `shortcut` reads.
/// `in_region` says that no pair can change before it does.
pub fn parts_read<'h>(
    heap: Heap<'h>,
    shortcut: &Shortcut<'h>,
    slot: u32,
    in_region: bool,
    value: Value<'h>,
) -> Value<'h> {
    let mut paths = Vec::new();
    find_paths(shortcut, (slot, in_region), Vec::new(), &mut paths);
    trim(heap, value, &paths.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

/// Lists each use of the variable as the halves that are taken from it, innermost last.
fn find_paths(
    shortcut: &Shortcut<'_>,
    (slot, in_region): (u32, bool),
    mut path: Vec<Half>,
    paths: &mut Vec<Vec<Half>>,
) {
    match shortcut {
        Shortcut::Local(local) | Shortcut::Cell(local, _) if *local == slot => paths.push(path),
        Shortcut::Call(call)
            if call.operator.operation().is_selector()
                && (in_region || call.operator.certainty_of_halves() == Outcome::Stable) =>
        {
            path.push(call.operator.operation().half());
            find_paths(&call.operands[0], (slot, in_region), path, paths);
        }
        _ => {
            let operator = match shortcut {
                Shortcut::Application(call) => Some(&call.operator),
                _ => None,
            };
            let parts = operator.into_iter().chain(shortcut.operands());
            parts.for_each(|part| find_paths(part, (slot, in_region), Vec::new(), paths));
        }
    }
}

fn trim<'h>(heap: Heap<'h>, value: Value<'h>, paths: &[&[Half]]) -> Value<'h> {
    if paths.is_empty() {
        return Value::UNSPECIFIED;
    }
    let is_selected_from = paths.iter().all(|path| !path.is_empty());
    let Some(pair) = value.shortened().as_pair().filter(|_| is_selected_from) else { return value };
    let [car, cdr] = [Half::Car, Half::Cdr].map(|half| {
        let further: Vec<_> = paths.iter().filter_map(|path| path.strip_suffix(&[half])).collect();
        trim(heap, pair.half(half).get(), &further)
    });
    heap.cons(car, cdr)
}
