//! Checks a heap just after a collection: every pointer leads to a live object of its tag, and the
//! next young collection will find every pointer to a young object.

use rustc_hash::FxHashSet;

use super::nursery::Young;
use super::visitor::{Visitor, visit};
use crate::base::source::Span;
use crate::heap::memory::Space;
use crate::heap::{Slot, Stack, Thunk, Value};

struct Verifier<'h> {
    /// The tag is part of a value, so a pointer with the wrong one is not in here.
    objects: FxHashSet<Value<'h>>,
    nursery: Young,
    remembered_slots: FxHashSet<usize>,
    /// Whether a young collection looks at the whole of what is in hand.
    holder_is_scanned: bool,
    problem: Option<String>,
}

/// # Safety
/// Nothing else uses the heap, and `young` lists the objects in its nursery.
pub unsafe fn verify<'h>(space: &Space, young: &[Value<'h>]) -> Result<(), String> {
    let old = space.old.objects();
    let whole: FxHashSet<_> = space.remembered.objects.borrow().iter().copied().collect();
    let mut verifier = Verifier {
        objects: old.iter().chain(young).copied().collect(),
        nursery: space.nursery.young(),
        remembered_slots: space.remembered.slots.borrow().iter().copied().collect(),
        holder_is_scanned: true,
        problem: None,
    };
    space.roots.trace(&mut verifier);
    if let Some(problem) = verifier.problem {
        return Err(format!("{problem}, in a root"));
    }
    for object in old.iter().chain(young) {
        verifier.holder_is_scanned =
            verifier.nursery.has(*object) || whole.contains(&object.bits());
        // SAFETY: the caller's promise.
        unsafe { visit(*object, &mut verifier) };
        if let Some(problem) = verifier.problem {
            return Err(format!("{problem}, in {object:?} of kind {:?}", object.kind()));
        }
    }
    let (owners, identities) = (space.nursery.owners.borrow(), space.identities.young.borrow());
    for bits in owners.iter().chain(identities.keys()).chain(&whole) {
        // SAFETY: it is only compared.
        verifier.check(unsafe { Value::from_bits(*bits) }, true);
    }
    verifier.problem.map_or(Ok(()), Err)
}

impl<'h> Verifier<'h> {
    fn check(&mut self, value: Value<'h>, may_be_young: bool) {
        let problem = match value.is_pointer() {
            true if !self.objects.contains(&value) => "leads to no live object of its tag",
            true if self.nursery.has(value) && !may_be_young => "is young, but is not remembered",
            _ => return,
        };
        self.problem.get_or_insert_with(|| format!("the pointer {value:?} {problem}"));
    }
}

impl<'h> Visitor<'h> for Verifier<'h> {
    fn slot(&mut self, slot: &Slot<'h>) {
        let is_found = self.holder_is_scanned || self.remembered_slots.contains(&slot.address());
        self.check(slot.get(), is_found);
    }

    fn field(&mut self, value: &mut Value<'h>) {
        self.check(*value, self.holder_is_scanned);
    }

    fn thunk(&mut self, thunk: &mut Thunk<'h>) {
        self.field(&mut (*thunk).into());
    }

    fn old(&mut self, object: Value<'h>) {
        self.check(object, false);
    }

    fn span(&mut self, _: Span) {}

    fn stack<T>(&mut self, stack: &mut Stack<T>, visit: impl Fn(&mut Self, &mut T)) {
        for (index, item) in stack.items.iter_mut().enumerate() {
            self.holder_is_scanned = index >= stack.settled;
            visit(self, item);
        }
        self.holder_is_scanned = true;
    }
}
