//! A hash table that lies in the heap, so that it dies with the object that holds it.

use crate::heap::{Heap, RecordKind, Slot, Value};

const FIRST_CAPACITY: usize = 4;

/// Two slots of some record, which start as `#f`: the number of keys, and a vector of keys and
/// values by turns. Keys are objects, told apart by identity. The value `#f` stands for none.
#[derive(Clone, Copy)]
pub struct Table<'h> {
    pub count: &'h Slot<'h>,
    pub entries: &'h Slot<'h>,
}

impl<'h> Table<'h> {
    pub fn get(self, heap: Heap<'h>, key: impl Into<Value<'h>>) -> Option<Value<'h>> {
        let [_, value] = self.place(heap, key.into())?;
        Some(value.get()).filter(|value| value.is_true())
    }

    /// Gives the value that was there before.
    pub fn set(self, heap: Heap<'h>, key: impl Into<Value<'h>>, value: Value<'h>) -> Value<'h> {
        let (key, count) = (key.into(), self.count.get().as_fixnum().unwrap_or(0) as usize);
        if 4 * count >= 3 * self.places().len() {
            self.grow(heap);
        }
        let Some([own_key, own_value]) = self.place(heap, key) else {
            return heap.impossible("a table of names has no room");
        };
        if own_key.get() != key {
            own_key.set(heap, key);
            self.count.set(heap, heap.count(count + 1));
        }
        let earlier = own_value.get();
        own_value.set(heap, value);
        earlier
    }

    pub fn all(self) -> impl Iterator<Item = (Value<'h>, Value<'h>)> {
        let entries = self.places().iter().map(|[key, value]| (key.get(), value.get()));
        entries.filter(|(_, value)| value.is_true())
    }

    fn places(self) -> &'h [[Slot<'h>; 2]] {
        self.entries.get().as_record(RecordKind::Vector).map_or(&[], |it| it.slots.as_chunks().0)
    }

    /// Where the key is, or else where it would go.
    fn place(self, heap: Heap<'h>, key: Value<'h>) -> Option<&'h [Slot<'h>; 2]> {
        let hash = match key.as_symbol() {
            Some(symbol) => symbol.hash_code(),
            None => heap.identity(key)?.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32),
        };
        let places = self.places();
        let (before, after) = places.split_at(hash as usize & places.len().checked_sub(1)?);
        after.iter().chain(before).find(|[own, _]| own.get() == key || !own.get().is_true())
    }

    fn grow(self, heap: Heap<'h>) {
        let (entries, capacity) = (self.all(), (2 * self.places().len()).max(FIRST_CAPACITY));
        self.entries.set(heap, heap.vector(std::iter::repeat_n(Value::FALSE, 2 * capacity)));
        self.count.set(heap, 0.into());
        entries.for_each(|(key, value)| _ = self.set(heap, key, value));
    }
}
