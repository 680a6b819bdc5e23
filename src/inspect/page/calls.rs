//! Which environment is in force at each height of the evaluator's stack.

use super::frames::Environment;
use crate::base::source::Span;

#[derive(Clone, Copy)]
pub struct Entry {
    /// It ends when a value comes back to this many of the evaluator's frames.
    pub height: usize,
    pub environment: Environment,
    /// Where the call is written, unless this is a `let` or the start of a forcing.
    pub site: Option<Span>,
    below: Mark,
    /// How many calls there are, up to and with this one.
    calls: usize,
}

/// A state of the stack, to which a continuation can go back.
#[derive(Clone, Copy, Default)]
pub struct Mark(Option<usize>);

/// No entry is ever changed or dropped. Only the program's own code makes them, and the page is
/// full before that has run for long.
#[derive(Default)]
pub struct Calls {
    entries: Vec<Entry>,
    pub top: Mark,
}

impl Calls {
    /// From the top down.
    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        let at = |mark: Mark| mark.0.map(|index| self.entries[index]);
        std::iter::successors(at(self.top), move |entry| at(entry.below))
    }

    pub fn environment(&self) -> Environment {
        self.entries().next()?.environment
    }

    pub fn depth(&self) -> usize {
        self.entries().next().map_or(0, |entry| entry.calls)
    }

    pub fn push(&mut self, height: usize, environment: Environment, site: Option<Span>) {
        let calls = self.depth() + usize::from(site.is_some());
        self.entries.push(Entry { height, environment, site, below: self.top, calls });
        self.top = Mark(Some(self.entries.len() - 1));
    }

    /// Drops the entries from `height` up, and gives the lowest call among them.
    pub fn leave(&mut self, height: usize) -> Option<Entry> {
        let mut call = None;
        while let Some(&entry) = self.top.0.map(|index| &self.entries[index])
            && entry.height >= height
        {
            self.top = entry.below;
            call = entry.site.map(|_| entry).or(call);
        }
        call
    }
}
