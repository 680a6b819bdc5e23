//! Copies the young objects that can be reached, and in a full collection marks the old ones.
//! It works from a list, so no depth of data costs native stack.

mod lifespans;
mod running;
mod selections;

use std::mem::MaybeUninit;

use super::nursery::{Extent, Young};
use super::old::{Header, Old};
use super::visitor::{Visitor, visit};
use crate::base::source::{SourceMap, Span};
use crate::heap::closure::words_for;
use crate::heap::object::{Kind, Tagged, with_type};
use crate::heap::survey::WaitingThunks;
use crate::heap::value::{PAIR, PLACED_PAIR};
use crate::heap::wide::WideHead;
use crate::heap::{Certainty, Control, Lifespan, Record, Slot, Stack, Thunk, Value};

const WORD: usize = size_of::<u64>();

/// In an object's first word, this says that it has moved, and that the second word says where to.
/// It is no value, no kind and no address of code.
const MOVED: u64 = u64::MAX;

/// Where a young object has been moved to.
///
/// # Safety
/// `object` lies in the block that is being emptied.
#[inline(always)]
pub unsafe fn new_place(object: Value<'_>) -> Option<Value<'_>> {
    let words = object.address::<u64>();
    // SAFETY: every young object has two words, and the first is always filled in.
    unsafe { (*words == MOVED).then(|| Value::from_bits(*words.add(1))) }
}

pub struct Tracer<'a, 'h, const FULL: bool> {
    old: &'a Old,
    from: Young,
    /// The objects that lie here are promoted.
    promoted: Extent,
    to: Extent,
    top: usize,
    /// Objects that are reached, and whose own references are not followed yet.
    pending: Vec<Value<'h>>,
    /// Thunks that are being forced, whose captures are followed last.
    running: Vec<Thunk<'h>>,
    running_followed: usize,
    /// How much those of one thunk may keep alive.
    soft_limit: usize,
    /// Whether this collection starts a region, and if so what the thunks that it reaches now are.
    sorts_thunks: bool,
    lifespan: Lifespan,
    /// For how long pairs are known not to change.
    pub pairs: Certainty,
    /// What marks an operand as stuck.
    pub era: u32,
    /// Whether the object in hand is old, and whether one of its fields is young.
    holder_is_old: bool,
    saw_young_field: bool,
    sources: &'a mut SourceMap,
    found: Traced<'h>,
}

/// What tracing leaves for the rest of the collection.
#[derive(Default)]
pub struct Traced<'h> {
    /// The bytes of the new block that are taken.
    pub used: usize,
    /// Those of them that have survived for the first time.
    pub newcomers: usize,
    /// The cost of the old objects that were marked.
    pub marked_bytes: usize,
    /// The old slots and objects that still point at young ones.
    pub slots: Vec<usize>,
    pub objects: Vec<u64>,
    /// The bytes of stacks and old objects that the next young collection must scan again.
    pub rescanned: usize,
    /// The bytes that only running thunks keep alive, and the young ones that they have just let go.
    pub held_softly: usize,
    pub given_up: usize,
    pub waiting_thunks: WaitingThunks,
    /// Every young survivor, if the verifier wants them.
    pub census: Option<Vec<Value<'h>>>,
}

impl<'a, 'h, const FULL: bool> Tracer<'a, 'h, FULL> {
    /// # Safety
    /// `from` is the nursery, `to` is unused and at least as large as what `from` holds, and
    /// nothing else uses the heap until every root has been visited and the tracer is finished.
    pub unsafe fn new(
        old: &'a Old,
        (from, to): (Young, Extent),
        promoted: Extent,
        soft_limit: usize,
        takes_census: bool,
        sources: &'a mut SourceMap,
    ) -> Self {
        Self {
            old,
            from,
            promoted,
            to,
            top: to.start,
            pending: Vec::new(),
            running: Vec::new(),
            running_followed: 0,
            soft_limit,
            lifespan: Lifespan::Lasting,
            sorts_thunks: false,
            pairs: Certainty::ForNow,
            era: 0,
            holder_is_old: false,
            saw_young_field: false,
            sources,
            found: Traced { census: takes_census.then(Vec::new), ..Traced::default() },
        }
    }

    /// Follows an old slot that was given a young value. A second entry for it finds nothing to do.
    pub fn remembered_slot(&mut self, slot: &Slot<'h>) {
        if self.from.has(slot.get()) {
            self.holder_is_old = true;
            self.slot(slot);
            self.drain();
        }
    }

    /// Follows an old object that may hold young values.
    pub fn remembered_object(&mut self, object: Value<'h>) {
        self.pending.push(object);
        self.drain();
    }

    pub fn finish(mut self) -> Traced<'h> {
        self.drain();
        self.follow_running_thunks();
        let rescanned = self.found.rescanned + size_of_val(&*self.found.slots);
        Traced { used: self.top - self.to.start, rescanned, ..self.found }
    }

    fn drain(&mut self) {
        while let Some(object) = self.pending.pop() {
            if !self.puts_off(object) {
                self.scan(object);
            }
        }
        self.holder_is_old = false;
    }

    /// Follows the references of an object that has been reached, and gives the bytes that it owns.
    #[inline(always)]
    fn scan(&mut self, object: Value<'h>) -> usize {
        self.holder_is_old = !self.to.holds(object.bits() as usize);
        self.saw_young_field = false;
        if let Some(thunk) = object.as_thunk() {
            let is_stuck = thunk.operand().is_some_and(|it| it.stuck_in.get() == self.era);
            self.found.waiting_thunks.all += 1;
            self.found.waiting_thunks.stuck += usize::from(is_stuck);
            if FULL && self.sorts_thunks {
                thunk.set_lifespan(self.lifespan);
            }
        }
        if FULL && let Some(closure) = object.as_closure() {
            self.trim_captures(closure);
        }
        // SAFETY: nothing else uses the heap.
        let owned_bytes = unsafe { visit(object, self) };
        if self.holder_is_old {
            // SAFETY: it is reachable, and lies outside the nursery.
            let bytes = unsafe { Header::of(object) }.cost() + owned_bytes;
            self.found.marked_bytes += bytes;
            if self.saw_young_field {
                self.found.objects.push(object.bits());
                self.found.rescanned += bytes;
            }
        }
        owned_bytes
    }

    /// Where `value` lives from now on. A forced thunk is stepped over, and so dies.
    #[inline(always)]
    fn reach(&mut self, mut value: Value<'h>) -> Value<'h> {
        while value.is_pointer() {
            let is_young = self.from.holds(value.bits() as usize);
            // SAFETY: it lies in the block that is being emptied.
            if is_young && let Some(moved) = unsafe { new_place(value) } {
                return moved;
            }
            if !(is_young || FULL) {
                break;
            }
            match value.as_thunk().and_then(Thunk::forced_value) {
                Some(forced) => value = forced,
                None if is_young => return self.relocate(value),
                None => return self.keep(value),
            }
        }
        value
    }

    /// Moves or marks an object that has not been moved yet.
    #[inline(always)]
    fn keep(&mut self, object: Value<'h>) -> Value<'h> {
        if self.from.holds(object.bits() as usize) {
            return self.relocate(object);
        }
        if !self.to.holds(object.bits() as usize) {
            self.old(object);
        }
        object
    }

    #[inline(always)]
    fn relocate(&mut self, object: Value<'h>) -> Value<'h> {
        let (source, words) = (object.address::<MaybeUninit<u64>>(), young_words(object));
        let moved = if self.promoted.holds(source.addr()) {
            self.promote(object, words)
        } else {
            // SAFETY: no object is copied twice or grows, so the new block has room for it.
            let copy = unsafe { Value::from_address(self.top, object.tag()) };
            self.top += words * WORD;
            self.found.newcomers +=
                usize::from(self.from.newborn.holds(source.addr())) * words * WORD;
            // SAFETY: both places are `words` long.
            unsafe { copy_object(object, copy, words) };
            if let Some(census) = &mut self.found.census {
                census.push(copy);
            }
            copy
        };
        // SAFETY: every young object has two words, and this one's are needed no more.
        unsafe { source.cast::<[u64; 2]>().write([MOVED, moved.bits()]) };
        self.pending.push(moved);
        moved
    }

    #[inline(never)]
    fn promote(&mut self, object: Value<'h>, words: usize) -> Value<'h> {
        // SAFETY: the object is moved whole, and its old place is overwritten and never dropped.
        let boxed = unsafe {
            match object.kind() {
                None | Some(Kind::Record | Kind::Wide) => {
                    let boxed = self.old.allocate(object.tag(), words);
                    copy_object(object, boxed, words);
                    boxed
                }
                Some(kind) => {
                    with_type!(kind, T<'b> => self.old.adopt(object.content::<T<'h>>().read()).into())
                }
            }
        };
        if FULL {
            // SAFETY: it has just become old.
            unsafe { Header::of(boxed) }.mark();
        }
        boxed
    }
}

/// The size of a young object, of which a thunk may have ceased to need a part.
#[inline(always)]
fn young_words(object: Value<'_>) -> usize {
    if object.tag() == PAIR {
        2
    } else if let Some(thunk) = object.as_thunk() {
        words_for(thunk.live_slots().len())
    } else if let Some(closure) = object.as_closure() {
        words_for(closure.inline_slots().len())
    } else if let Some(record) = object.downcast::<Record>() {
        record.words()
    } else if let Some(integer) = object.downcast::<WideHead>() {
        integer.words()
    } else if let Some(kind) = object.kind() {
        with_type!(kind, T<'a> => size_of::<Tagged<T>>() / WORD)
    } else {
        debug_assert_eq!(object.tag(), PLACED_PAIR);
        3
    }
}

/// # Safety
/// Both have the same tag and at least `words` words, which are at least two. `to` is unused.
#[inline(always)]
unsafe fn copy_object<'h>(from: Value<'h>, to: Value<'h>, words: usize) {
    let (source, target) = (from.address::<MaybeUninit<u64>>(), to.address::<MaybeUninit<u64>>());
    // SAFETY: the caller's promise.
    unsafe {
        // The usual sizes are spelled out, as that is much quicker than a call of `memcpy`.
        match words {
            2 => target.copy_from_nonoverlapping(source, 2),
            3 => target.copy_from_nonoverlapping(source, 3),
            4 => target.copy_from_nonoverlapping(source, 4),
            5 => target.copy_from_nonoverlapping(source, 5),
            6 => target.copy_from_nonoverlapping(source, 6),
            7 => target.copy_from_nonoverlapping(source, 7),
            8 => target.copy_from_nonoverlapping(source, 8),
            9 => target.copy_from_nonoverlapping(source, 9),
            _ => target.copy_from_nonoverlapping(source, words),
        }
        if to.kind() == Some(Kind::Record) {
            Record::find_slots(to);
        }
    }
}

impl<'h, const FULL: bool> Visitor<'h> for Tracer<'_, 'h, FULL> {
    #[inline(always)]
    fn slot(&mut self, slot: &Slot<'h>) {
        let value = self.reach(slot.get());
        slot.relocate(value);
        if self.holder_is_old && self.to.has(value) {
            self.found.slots.push(slot.address());
        }
    }

    #[inline]
    fn field(&mut self, value: &mut Value<'h>) {
        *value = self.reach(*value);
        self.saw_young_field |= self.to.has(*value);
    }

    #[inline(always)]
    fn thunk(&mut self, thunk: &mut Thunk<'h>) {
        let value = Value::from(*thunk);
        // SAFETY: it lies in the block that is being emptied.
        let value = match self.from.has(value).then(|| unsafe { new_place(value) }) {
            Some(Some(moved)) => moved,
            _ => self.keep(value),
        };
        self.saw_young_field |= self.to.has(value);
        *thunk = value.as_thunk().expect("a move keeps the tag");
    }

    #[inline(always)]
    fn old(&mut self, object: Value<'h>) {
        // SAFETY: it is reachable, and old.
        if FULL && unsafe { Header::of(object) }.mark() {
            self.pending.push(object);
        }
    }

    #[inline(always)]
    fn span(&mut self, span: Span) {
        if FULL {
            self.sources.keep(span);
        }
    }

    fn control(&mut self, control: &mut Control<'h>) {
        if FULL && let Some(floor) = control.region().proposed_floor() {
            control.set_region(self.start_region(control, floor));
        }
        control.trace(self);
    }

    fn stack<T>(&mut self, stack: &mut Stack<T>, visit: impl Fn(&mut Self, &mut T)) {
        let (start, mut settled) = (if FULL { 0 } else { stack.settled }, None);
        self.drain();
        for (item, index) in stack.items[start..].iter_mut().zip(start..) {
            self.saw_young_field = false;
            visit(self, item);
            if self.saw_young_field {
                settled.get_or_insert(index);
            }
            // Draining as it goes keeps the work list short under a deep stack.
            if !self.pending.is_empty() {
                self.drain();
            }
        }
        stack.settled = settled.unwrap_or(stack.len());
        self.found.rescanned += size_of_val(&stack[stack.settled..]);
    }
}
