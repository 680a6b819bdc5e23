//! Lexical addresses: which slot holds which variable at the point being analysed.

use rustc_hash::FxHashMap;

use crate::compile::expand::core::VariableId;

#[derive(Default)]
pub struct Activation {
    slots: FxHashMap<VariableId, u32>,
    size: u32,
}

impl Activation {
    /// Gives `variable` the next slot.
    pub fn bind(&mut self, variable: VariableId) -> u32 {
        self.slots.insert(variable, self.size);
        self.size += 1;
        self.size - 1
    }

    /// Takes the slot of the running procedure, through which it can call itself by name.
    pub fn bind_procedure(&mut self, name: Option<VariableId>) {
        match name {
            Some(variable) => _ = self.bind(variable),
            None => self.size += 1,
        }
    }

    /// [`super::FreeVariables`] has made sure that every variable in use here is bound or captured.
    pub fn slot(&self, variable: VariableId) -> u32 {
        self.slots[&variable]
    }

    pub fn size(&self) -> u32 {
        self.size
    }

    /// Frees the slots of variables whose scope has ended.
    pub fn shrink_to(&mut self, size: u32) {
        self.size = size;
    }
}
