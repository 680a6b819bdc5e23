//! Symbols: one object for each name, for as long as anything refers to it.

use std::cell::RefCell;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::object::{Kind, Object};
use super::{Heap, Ref, Value};

/// What the table and the shared text spend on a name, besides its characters.
const ENTRY_BYTES: usize = 72;

pub struct Name {
    text: Rc<str>,
    hash: u64,
}

/// `==` is identity, and so equality of names.
#[derive(Clone, Copy, PartialEq)]
pub struct Symbol<'h>(pub(super) Ref<'h, Name>);

/// The address of each symbol. A full collection takes out those that have died.
#[derive(Default)]
pub(super) struct Symbols(RefCell<FxHashMap<Rc<str>, usize>>);

impl Symbols {
    pub fn retain(&self, mut is_alive: impl FnMut(usize) -> bool) {
        let mut table = self.0.borrow_mut();
        table.retain(|_, address| is_alive(*address));
        let length = table.len();
        table.shrink_to(2 * length);
    }
}

impl<'h> Heap<'h> {
    pub fn symbol(self, name: &str) -> Symbol<'h> {
        if let Some(address) = self.0.symbols.0.borrow().get(name) {
            // SAFETY: the table holds only live names, and those never move.
            return Symbol(unsafe { Ref::from_address(*address) });
        }
        let text: Rc<str> = name.into();
        let object = self.object(Name { text: text.clone(), hash: FxBuildHasher.hash_one(name) });
        self.0.symbols.0.borrow_mut().insert(text, object.address());
        Symbol(object)
    }
}

impl<'h> Symbol<'h> {
    pub fn name(self) -> &'h str {
        &self.0.get().text
    }

    /// The name, to keep when the symbol may be gone.
    pub fn shared_name(self) -> Rc<str> {
        self.0.text.clone()
    }

    /// Depends on the name alone.
    pub fn hash_code(self) -> u64 {
        self.0.hash
    }
}

impl<'h> Value<'h> {
    #[inline]
    pub fn as_symbol(self) -> Option<Symbol<'h>> {
        self.downcast().map(Symbol)
    }
}

impl<'h> From<Symbol<'h>> for Value<'h> {
    fn from(symbol: Symbol<'h>) -> Self {
        symbol.0.into()
    }
}

impl Eq for Symbol<'_> {}

impl Hash for Symbol<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.hash_code());
    }
}

impl fmt::Display for Symbol<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl fmt::Debug for Symbol<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl Object<'_> for Name {
    const KIND: Kind = Kind::Symbol;
    type Stored = Self;

    fn owned_bytes(&self) -> usize {
        ENTRY_BYTES + self.text.len()
    }
}
