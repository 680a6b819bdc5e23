//! The local bindings around the code being expanded.
//!
//! Each identifier has its own stack of bindings, so a lookup does not walk the frames. Uses are
//! logged, so that a definition found late in a body can take over the ones written before it.

use rustc_hash::FxHashMap;

use super::Namespace;
use super::alias::{Home, identifier_name, origin, own_namespace};
use super::binding::Keyword;
use super::core::{ExpressionId, VariableId};
use crate::heap::{Symbol, Value};

#[derive(Clone, Copy)]
pub enum Meaning<'h> {
    Variable(VariableId),
    Keyword(Keyword<'h>),
}

/// The binding that an identifier refers to.
pub enum Resolution<'h> {
    Local { binder: Value<'h>, level: u32, meaning: Meaning<'h> },
    TopLevel(Namespace<'h>, Symbol<'h>),
}

struct Frame<'h> {
    bound: Vec<Value<'h>>,
    /// The variables of a body's internal definitions.
    defined: Vec<VariableId>,
    /// The level of the nearest frame that is a body, or 0.
    body_level: u32,
    first_use: usize,
}

/// A use of a variable, found at `level` after going back through `renamings` aliases.
struct Use {
    expression: ExpressionId,
    renamings: usize,
    level: u32,
}

/// One identifier that was looked up for a use, among the frames up to `reach`.
struct Lookup {
    use_index: usize,
    renamings: usize,
    reach: u32,
}

/// Frames have levels from 1, outermost first. The top level is 0.
#[derive(Default)]
pub struct Scopes<'h> {
    frames: Vec<Frame<'h>>,
    bindings: FxHashMap<Value<'h>, Vec<(u32, Meaning<'h>)>>,
    uses: Vec<Use>,
    lookups: FxHashMap<Value<'h>, Vec<Lookup>>,
}

impl<'h> Scopes<'h> {
    pub fn level(&self) -> u32 {
        self.frames.len() as u32
    }

    /// The level that a definition here belongs to.
    pub fn body_level(&self) -> u32 {
        self.frames.last().map_or(0, |frame| frame.body_level)
    }

    pub fn open(&mut self) {
        self.push(self.body_level());
    }

    pub fn open_body(&mut self) {
        self.push(self.level() + 1);
    }

    fn push(&mut self, body_level: u32) {
        let first_use = self.uses.len();
        self.frames.push(Frame { bound: Vec::new(), defined: Vec::new(), body_level, first_use });
    }

    /// Ends the innermost frame, and gives the variables that were defined in it.
    pub fn close(&mut self) -> Vec<VariableId> {
        let Some(frame) = self.frames.pop() else { return Vec::new() };
        for identifier in frame.bound {
            self.bindings.get_mut(&identifier).and_then(Vec::pop);
        }
        frame.defined
    }

    /// What the frame at `level` binds this very identifier to.
    pub fn bound_at(&self, identifier: Value<'h>, level: u32) -> Option<&Meaning<'h>> {
        self.find(identifier, level).filter(|found| found.0 == level).map(|found| &found.1)
    }

    pub fn bind(&mut self, identifier: Value<'h>, level: u32, meaning: Meaning<'h>) {
        let stack = self.bindings.entry(identifier).or_default();
        stack.insert(stack.partition_point(|(own, _)| *own <= level), (level, meaning));
        self.frames[level as usize - 1].bound.push(identifier);
    }

    /// Adds a variable to the nearest body, and gives the earlier uses that now mean it.
    pub fn define(&mut self, identifier: Value<'h>, variable: VariableId) -> Vec<ExpressionId> {
        let level = self.body_level();
        self.bind(identifier, level, Meaning::Variable(variable));
        let body = &mut self.frames[level as usize - 1];
        body.defined.push(variable);
        let Some(lookups) = self.lookups.get_mut(&identifier) else { return Vec::new() };
        let first = lookups.partition_point(|lookup| lookup.use_index < body.first_use);
        let mut captured = Vec::new();
        for lookup in lookups.extract_if(first.., |lookup| lookup.reach >= level) {
            let found = &mut self.uses[lookup.use_index];
            if (lookup.renamings, found.level) < (found.renamings, level) {
                (found.renamings, found.level) = (lookup.renamings, level);
                captured.push(found.expression);
            }
        }
        captured
    }

    /// What an identifier means, seen from `home`. Gives `None` for what is no identifier.
    pub fn resolve(&self, identifier: Value<'h>, home: Home<'h>) -> Option<Resolution<'h>> {
        ancestry(identifier, home).find_map(|(binder, home)| match self.find(binder, home.level) {
            Some((level, meaning)) => {
                Some(Resolution::Local { binder, level: *level, meaning: *meaning })
            }
            None => match binder.as_symbol() {
                Some(name) => Some(Resolution::TopLevel(home.namespace, name)),
                None => {
                    Some(Resolution::TopLevel(own_namespace(binder)?, identifier_name(binder)?))
                }
            },
        })
    }

    /// Logs that `expression` names the variable that `identifier` means at present.
    pub fn log_use(&mut self, identifier: Value<'h>, home: Home<'h>, expression: ExpressionId) {
        if self.body_level() == 0 {
            return;
        }
        let mut found = Use { expression, renamings: 0, level: 0 };
        for (renamings, (binder, home)) in ancestry(identifier, home).enumerate() {
            let lookup = Lookup { use_index: self.uses.len(), renamings, reach: home.level };
            self.lookups.entry(binder).or_default().push(lookup);
            found.renamings = renamings;
            if let Some((level, _)) = self.find(binder, home.level) {
                found.level = *level;
                break;
            }
        }
        self.uses.push(found);
    }

    /// Roughly the memory that the tables take.
    pub fn bytes(&self) -> usize {
        (self.bindings.len() + self.lookups.len()) * 160 + self.uses.len() * 64
    }

    fn find(&self, identifier: Value<'h>, reach: u32) -> Option<&(u32, Meaning<'h>)> {
        let stack = self.bindings.get(&identifier)?;
        stack[..stack.partition_point(|(level, _)| *level <= reach)].last()
    }
}

/// An identifier, then each one that it was renamed from, with where to look for each.
fn ancestry<'h>(
    identifier: Value<'h>,
    home: Home<'h>,
) -> impl Iterator<Item = (Value<'h>, Home<'h>)> {
    std::iter::successors(Some((identifier, home)), |&(alias, inner)| {
        let (original, home) = origin(alias)?;
        Some((original, Home { level: home.level.min(inner.level), ..home }))
    })
}
