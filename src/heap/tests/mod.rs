//! Tests of the heap alone. [`model`] adds random histories.

mod model;

use std::cell::Cell as Flag;
use std::rc::Rc;

use super::*;
use crate::base::number::Number;
use crate::base::source::{SourceMap, Span};

fn collect(memory: &Memory, scope: Scope) {
    assert!(memory.collect(scope, &mut SourceMap::default()));
    assert_eq!(memory.take_trouble(), None);
}

fn is_young(root: &Root) -> bool {
    root.with(|heap, value| heap.0.nursery.is_young(value))
}

/// Collects until the object is promoted, which under stress does not take long.
fn age(memory: &Memory, root: &Root) {
    for _ in 0..14 {
        collect(memory, Scope::Young);
    }
    assert!(!is_young(root));
}

fn operand(heap: Heap<'_>, captures: u32) -> Ref<'_, Operand<'_>> {
    let body = heap.object(Node::bare(NodeKind::Local(0), Span::NONE));
    let captures = (0..captures).collect();
    heap.object(Operand::new(body, captures))
}

#[test]
fn the_small_objects_are_born_young() {
    scratch(|heap| {
        let big = Number::from(i64::MAX).multiply(&Number::from(i64::MAX));
        for value in [
            heap.cons(Value::NIL, Value::NIL),
            heap.thunk(operand(heap, 1), false, Lifespan::Lasting, &[Value::NIL]).into(),
            heap.cell(Value::NIL),
            heap.float(1e100),
            heap.number(big.multiply(&big)),
            heap.text("short"),
            heap.vector([Value::NIL; 3]),
        ] {
            assert!(heap.0.nursery.is_young(value));
        }
    });
}

#[test]
fn floats_come_back_as_they_went_in() {
    scratch(|heap| {
        for (float, is_boxed) in [(0.0, false), (-1.5, false), (1e18, false), (1e100, true)] {
            let value = heap.float(float);
            assert_eq!((value.as_float(), value.is_pointer()), (Some(float), is_boxed));
        }
    });
}

#[test]
fn a_young_collection_keeps_only_what_is_reached() {
    let memory = Memory::new(usize::MAX, false);
    let kept = memory.with(|heap| {
        heap.list((0..1000).map(Value::from));
        heap.root(heap.cons(1.into(), 2.into()))
    });
    collect(&memory, Scope::Young);
    assert_eq!(memory.bytes(), 16);
    assert_eq!(kept.with(|_, pair| pair.as_pair().unwrap().cdr().as_fixnum()), Some(2));
}

#[test]
fn a_forced_thunk_is_stepped_over() {
    let memory = Memory::new(usize::MAX, false);
    let pair = memory.with(|heap| {
        let thunk = heap.thunk(operand(heap, 0), false, Lifespan::Lasting, &[]);
        thunk.set_forced(heap, 7.into());
        heap.root(heap.cons(thunk.into(), Value::NIL))
    });
    collect(&memory, Scope::Young);
    assert_eq!(pair.with(|_, pair| pair.as_pair().unwrap().car().as_fixnum()), Some(7));
}

#[test]
fn nothing_is_collected_while_the_heap_is_in_use() {
    let memory = Memory::new(usize::MAX, false);
    assert!(!memory.with(|_| memory.collect(Scope::Full, &mut SourceMap::default())));
}

#[test]
fn a_root_gives_nothing_to_another_heap() {
    let (own, other) = (Memory::new(usize::MAX, false), Memory::new(usize::MAX, false));
    let root = own.with(|heap| heap.root(heap.text("mine")));
    assert!(other.with(|heap| root.get(heap) == Value::UNSPECIFIED));
    assert!(other.take_trouble().is_some());
}

#[test]
fn the_verifier_finds_a_store_that_went_round_the_barrier() {
    let memory = Memory::new(usize::MAX, true);
    let old = memory.with(|heap| heap.root(heap.cell(Value::NIL)));
    age(&memory, &old);
    let young = old.with(|heap, cell| {
        let pair = heap.cons(Value::NIL, Value::NIL);
        cell.as_cell().unwrap().relocate(pair);
        heap.root(pair)
    });
    assert!(memory.collect(Scope::Young, &mut SourceMap::default()));
    assert!(memory.take_trouble().unwrap().contains("no live object"));
    drop(young);
}

#[test]
fn a_deep_stack_is_scanned_only_where_it_has_changed() {
    let memory = Memory::new(usize::MAX, false);
    let mut parked = memory.with(|heap| {
        let mut control = Control::default();
        control.values.push(heap.cons(Value::NIL, Value::NIL));
        control.values.extend((0..1_000_000).map(Value::from));
        heap.park(control)
    });
    for depth in [1_000_001, 999_000] {
        collect(&memory, Scope::Young);
        collect(&memory, Scope::Young);
        parked = memory.with(|heap| {
            let mut control = parked.resume(heap).unwrap();
            assert_eq!(control.values.settled(), depth);
            control.values.truncate(999_000);
            control.values.push(heap.cons(Value::NIL, Value::NIL));
            assert_eq!(control.values.settled(), 999_000);
            heap.park(control)
        });
    }
}

#[test]
fn a_symbol_lasts_as_long_as_it_is_used() {
    let memory = Memory::new(usize::MAX, true);
    let kept = memory.with(|heap| heap.root(heap.symbol("kept")));
    collect(&memory, Scope::Full);
    let before = memory.bytes();
    memory.with(|heap| _ = heap.symbol("dropped"));
    assert!(memory.bytes() > before);
    collect(&memory, Scope::Full);
    assert_eq!(memory.bytes(), before);
    assert!(kept.with(|heap, symbol| symbol == heap.symbol("kept").into()));
}

#[test]
fn a_text_lasts_as_long_as_something_points_into_it() {
    let memory = Memory::new(usize::MAX, false);
    let mut sources = SourceMap::new(memory.outside());
    let [kept, dropped] = ["kept", "dropped"].map(|text| {
        let start = sources.add(text, text, None, 1).unwrap().start;
        Span { start, end: start + 4 }
    });
    let pair = memory.with(|heap| heap.root(heap.cons_at(Value::NIL, kept, Value::NIL)));
    memory.collect(Scope::Full, &mut sources);
    assert_eq!([kept, dropped].map(|span| sources.text(span)), ["kept", ""]);
    drop(pair);
    memory.collect(Scope::Full, &mut sources);
    assert_eq!(memory.bytes(), 0);
}

#[test]
fn a_native_is_dropped_outside_the_sweep() {
    struct Witness(Rc<Flag<Option<bool>>>);
    impl Native for Witness {
        fn description(&self) -> &'static str {
            "witness"
        }
        fn owned_bytes(&self) -> usize {
            0
        }
    }
    impl Drop for Witness {
        fn drop(&mut self) {
            self.0.set(Some(gc::finalizer_safe()));
        }
    }
    let (memory, was_safe) = (Memory::new(usize::MAX, false), Rc::new(Flag::new(None)));
    memory.with(|heap| _ = heap.native(Witness(was_safe.clone())));
    collect(&memory, Scope::Full);
    assert_eq!(was_safe.get(), Some(true));
}

#[test]
fn dropping_a_heap_gives_all_its_boxes_back() {
    let before = gc::stats().bytes_allocated;
    let memory = Memory::new(1 << 20, false);
    let list = memory.with(|heap| heap.root(heap.list((0..100_000).map(Value::from))));
    drop(memory);
    assert!(gc::stats().bytes_allocated > before);
    drop(list);
    assert_eq!(gc::stats().bytes_allocated, before);
}

#[test]
fn notes_on_dead_thunks_are_forgotten() {
    let (memory, mut notes, count) =
        (Memory::new(usize::MAX, false), IdentityMap::default(), Rc::new(()));
    let mut note_one = || {
        memory.with(|heap| {
            let thunk = heap.thunk(operand(heap, 0), false, Lifespan::Lasting, &[]);
            notes.note(heap, thunk, || count.clone());
            heap.root(thunk)
        })
    };
    let kept = note_one();
    for _ in 0..100 {
        (0..500).for_each(|_| drop(note_one()));
        collect(&memory, Scope::Full);
    }
    assert!(Rc::strong_count(&count) < 10_000);
    assert!(kept.with(|heap, thunk| notes.get(heap, thunk).is_some()));
}
