//! Makes, changes, drops and collects objects at random, and compares the heap with a model in
//! which nothing moves or is freed.

use std::collections::HashMap;

use fastrand::Rng;

use super::{collect, operand};
use crate::base::source::Span;
use crate::heap::*;

#[derive(Clone, Copy, PartialEq, Debug)]
enum Item {
    Integer(u32),
    Object(usize),
}

#[derive(Clone, Copy, PartialEq, Debug)]
enum Sort {
    Pair,
    PlacedPair,
    Vector,
    Cell,
    /// Its parts are its captures.
    Delayed,
    /// Its one part is its value.
    Pinned,
    /// Its text is its own number.
    Text,
}

struct Object {
    sort: Sort,
    parts: Vec<Item>,
    identity: Option<Identity>,
}

const SPAN: Span = Span { start: 3, end: 5 };
const ROOTS: usize = 12;

struct World {
    random: Rng,
    objects: Vec<Object>,
    roots: Vec<(Item, Root)>,
    stack: Vec<Item>,
}

fn slots_of(value: Value<'_>) -> Vec<&Slot<'_>> {
    match value.view() {
        View::Pair(pair) => vec![pair.half(Half::Car), pair.half(Half::Cdr)],
        View::Record(record) => record.slots.iter().collect(),
        _ => value.as_cell().into_iter().collect(),
    }
}

/// What the heap says that an object is.
fn read(value: Value<'_>) -> (Sort, Vec<Value<'_>>) {
    let sort = match value.view() {
        View::Thunk(thunk) => match thunk.state() {
            State::Delayed(_, captures) => {
                return (Sort::Delayed, captures.iter().map(Slot::get).collect());
            }
            State::Pinned(value) => return (Sort::Pinned, vec![value]),
            _ => panic!("no thunk here gets into that state"),
        },
        View::Pair(pair) if pair.span() == SPAN => Sort::PlacedPair,
        View::Pair(_) => Sort::Pair,
        View::Record(_) => Sort::Vector,
        View::Text(_) => Sort::Text,
        _ => Sort::Cell,
    };
    (sort, slots_of(value).into_iter().map(Slot::get).collect())
}

impl World {
    /// A root, or something a few steps on from one.
    fn pick<'h>(&mut self, heap: Heap<'h>) -> (Item, Value<'h>) {
        let (item, root) = &self.roots[self.random.usize(..ROOTS)];
        let (mut item, mut value) = (*item, root.get(heap));
        while let Item::Object(index) = item
            && !self.objects[index].parts.is_empty()
            && self.random.bool()
        {
            let part = self.random.usize(..self.objects[index].parts.len());
            (item, value) = (self.objects[index].parts[part], read(value).1[part]);
        }
        (item, value)
    }

    fn make<'h>(&mut self, heap: Heap<'h>) -> (Item, Value<'h>) {
        let any_size = self.random.usize(..20);
        let (sort, size) = [
            (Sort::Pair, 2),
            (Sort::PlacedPair, 2),
            (Sort::Vector, any_size),
            (Sort::Cell, 1),
            (Sort::Delayed, any_size),
            (Sort::Text, 0),
        ][self.random.usize(..6)];
        let (parts, values): (Vec<_>, Vec<_>) = (0..size).map(|_| self.pick(heap)).unzip();
        let value = match sort {
            Sort::Pair => heap.cons(values[0], values[1]),
            Sort::PlacedPair => heap.cons_at(values[0], SPAN, values[1]),
            Sort::Vector => heap.vector(values),
            Sort::Cell => heap.cell(values[0]),
            Sort::Text => heap.text(&self.objects.len().to_string()),
            _ => heap.thunk(operand(heap, size as u32), false, Lifespan::Lasting, &values).into(),
        };
        self.objects.push(Object { sort, parts, identity: None });
        (Item::Object(self.objects.len() - 1), value)
    }

    fn change(&mut self, heap: Heap<'_>) {
        let ((holder, object), (item, value)) = (self.pick(heap), self.pick(heap));
        let Item::Object(index) = holder else { return };
        let (model, slots) = (&mut self.objects[index], slots_of(object));
        if let Some(thunk) = object.as_thunk() {
            thunk.set_pinned(heap, value);
            (model.sort, model.parts) = (Sort::Pinned, vec![item]);
        } else if !slots.is_empty() {
            let part = self.random.usize(..slots.len());
            slots[part].set(heap, value);
            model.parts[part] = item;
        }
    }

    fn act<'h>(&mut self, heap: Heap<'h>, stack: &mut Stack<Value<'h>>) {
        let (item, value) = if self.random.bool() { self.make(heap) } else { self.pick(heap) };
        let (root, depth) = (self.random.usize(..ROOTS), self.random.usize(..=stack.len()));
        match (self.random.u8(..16), item) {
            (0..5, _) => self.roots[root] = (item, heap.root(value)),
            (5, _) => self.roots[root] = (Item::Integer(7), heap.root(7_u32)),
            (6..9, _) => {
                stack.push(value);
                self.stack.push(item);
            }
            (9, _) if depth < stack.len() => {
                stack.set(depth, value);
                self.stack[depth] = item;
            }
            (10, _) if self.random.u8(..4) == 0 => {
                stack.truncate(depth);
                self.stack.truncate(depth);
            }
            (11, Item::Object(index)) => {
                let identity = heap.identity(value);
                assert!(self.objects[index].identity.is_none_or(|known| Some(known) == identity));
                self.objects[index].identity = identity;
            }
            _ => self.change(heap),
        }
    }

    /// All that can be reached has the model's shape, sharing and identities.
    fn compare<'h>(&self, heap: Heap<'h>, stack: &[Value<'h>]) {
        let roots = self.roots.iter().map(|(item, root)| (*item, root.get(heap)));
        let mut waiting: Vec<_> = self.stack.iter().copied().zip(stack.iter().copied()).collect();
        waiting.extend(roots);
        let mut seen = HashMap::new();
        while let Some((item, value)) = waiting.pop() {
            let index = match item {
                Item::Integer(integer) => {
                    assert_eq!(value, integer.into());
                    continue;
                }
                Item::Object(index) => index,
            };
            if let Some(earlier) = seen.insert(index, value) {
                assert_eq!(earlier, value);
                continue;
            }
            let (model, (sort, parts)) = (&self.objects[index], read(value));
            assert_eq!((sort, parts.len()), (model.sort, model.parts.len()));
            assert_eq!(heap.known_identity(value), model.identity);
            assert!(value.as_text().is_none_or(|text| text.string() == index.to_string()));
            waiting.extend(model.parts.iter().copied().zip(parts));
        }
    }
}

fn run(seed: u64, memory: Memory, most_acts: usize) {
    let roots =
        memory.with(|heap| (0..ROOTS).map(|_| (Item::Integer(0), heap.root(0_u32))).collect());
    let mut world =
        World { random: Rng::with_seed(seed), objects: Vec::new(), roots, stack: Vec::new() };
    let mut parked = memory.with(|heap| heap.park(Control::default()));
    for _ in 0..150 {
        parked = memory.with(|heap| {
            let mut control = parked.resume(heap).unwrap();
            world.compare(heap, &control.values);
            (0..world.random.usize(..most_acts)).for_each(|_| world.act(heap, &mut control.values));
            heap.park(control)
        });
        collect(&memory, if world.random.u8(..6) == 0 { Scope::Full } else { Scope::Young });
        if world.random.u8(..20) == 0 {
            gc::force_collect();
        }
    }
}

#[test]
fn the_heap_agrees_with_the_model_under_the_verifier() {
    (0..40).for_each(|seed| run(seed, Memory::new(usize::MAX, true), 20));
}

/// The limit is so small that the nursery overflows and survivors are promoted.
#[test]
fn the_heap_agrees_with_the_model_at_its_usual_pace() {
    (0..10).for_each(|seed| run(seed, Memory::new(64 << 10, false), 600));
}
