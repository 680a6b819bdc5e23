//! Interned names. A symbol is an index into a table that lasts as long as the thread.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::collector::account_forever;

/// What the table spends on a name, besides its text.
const ENTRY_BYTES: usize = 80;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Symbol(pub(super) u32);

#[derive(Default)]
struct Table {
    names: Vec<Rc<str>>,
    indices: FxHashMap<Rc<str>, Symbol>,
}

thread_local!(static TABLE: RefCell<Table> = RefCell::default());

impl Symbol {
    pub fn new(name: &str) -> Self {
        TABLE.with_borrow_mut(|table| {
            if let Some(symbol) = table.indices.get(name) {
                return *symbol;
            }
            account_forever(ENTRY_BYTES + name.len());
            let symbol = Self(table.names.len() as u32);
            let name: Rc<str> = name.into();
            table.names.push(name.clone());
            table.indices.insert(name, symbol);
            symbol
        })
    }

    pub fn name(self) -> Rc<str> {
        TABLE.with_borrow(|table| table.names[self.0 as usize].clone())
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.name())
    }
}
