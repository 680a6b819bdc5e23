//! Text that is held back until it is known which of its parts need a `#0=` label.
//!
//! A value is walked just once, because a by-name thunk would give another value the second time.
//! The draft notes where each pair and vector began, and puts the labels in afterwards.
//!
//! A draft only grows, so a [`Progress`] is enough to get an earlier state of it back.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::heap::Identity;

/// What gets a label.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Labels {
    Cycles,
    Sharing,
}

/// One appearance of a pair, a vector or a record.
#[derive(Clone, Copy)]
struct Appearance {
    object: Identity,
    offset: usize,
    /// The brackets that it opened, or in which it is a tail.
    group: usize,
    is_tail: bool,
    is_labelled: bool,
}

/// What is put into the text. At one offset, they go in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Insertion {
    Label(usize),
    Reference(usize),
    Close,
}

/// How much a draft holds: bytes of text, appearances, closed groups and insertions.
pub type Progress = [usize; 4];

pub struct Draft {
    labels: Labels,
    text: String,
    appearances: Vec<Appearance>,
    latest: FxHashMap<Identity, usize>,
    /// Where each pair of brackets closed, once it has.
    group_ends: Vec<Option<usize>>,
    open_groups: Vec<usize>,
    /// In the order in which they closed.
    closed_groups: Vec<usize>,
    insertions: Vec<(usize, Insertion)>,
}

impl Draft {
    pub fn new(labels: Labels) -> Self {
        Self {
            labels,
            text: String::new(),
            appearances: Vec::new(),
            latest: FxHashMap::default(),
            group_ends: Vec::new(),
            open_groups: Vec::new(),
            closed_groups: Vec::new(),
            insertions: Vec::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.text.capacity()
            + self.appearances.capacity() * size_of::<Appearance>()
            + self.latest.capacity() * size_of::<(u64, usize)>()
            + self.group_ends.capacity() * size_of::<Option<usize>>()
            + (self.open_groups.capacity() + self.closed_groups.capacity()) * size_of::<usize>()
            + self.insertions.capacity() * size_of::<(usize, Insertion)>()
    }

    pub fn progress(&self) -> Progress {
        [self.text.len(), self.appearances.len(), self.closed_groups.len(), self.insertions.len()]
    }

    /// A copy of the draft as it was at `progress`. `None` if it never was.
    pub fn as_at(&self, [text, appearances, closed, insertions]: Progress) -> Option<Self> {
        let mut draft = Self::new(self.labels);
        draft.text = self.text.get(..text)?.into();
        for (index, seen) in self.appearances.get(..appearances)?.iter().enumerate() {
            draft.latest.insert(seen.object, index);
            draft.appearances.push(Appearance { is_labelled: false, ..*seen });
            draft.group_ends.extend((!seen.is_tail).then_some(None));
        }
        draft.closed_groups = self.closed_groups.get(..closed)?.into();
        for &group in &draft.closed_groups {
            *draft.group_ends.get_mut(group)? = self.group_ends[group];
        }
        let groups = 0..draft.group_ends.len();
        draft.open_groups = groups.filter(|&group| draft.group_ends[group].is_none()).collect();
        draft.insertions = self.insertions.get(..insertions)?.into();
        for &(_, insertion) in &draft.insertions {
            if let Insertion::Label(index) = insertion {
                draft.appearances.get_mut(index)?.is_labelled = true;
            }
        }
        Some(draft)
    }

    /// Takes the text of a stretch of the walk. Offsets given later count from its end.
    pub fn append(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Puts a reference to `object` at `offset`, if it should not be written out again.
    pub(super) fn refer(&mut self, object: Identity, offset: usize) -> bool {
        let Some(&index) = self.latest.get(&object) else {
            return false;
        };
        let earlier = &mut self.appearances[index];
        let is_inside_itself = self.group_ends[earlier.group].is_none();
        if !(earlier.is_labelled || is_inside_itself || self.labels == Labels::Sharing) {
            return false;
        }
        if !std::mem::replace(&mut earlier.is_labelled, true) {
            self.insertions.push((earlier.offset, Insertion::Label(index)));
        }
        self.insertions.push((self.text.len() + offset, Insertion::Reference(index)));
        true
    }

    /// Notes that `object` starts at `offset`: with a bracket, or as a tail, just after a space.
    pub(super) fn enter(&mut self, object: Identity, offset: usize, is_tail: bool) {
        if !is_tail {
            self.open_groups.push(self.group_ends.len());
            self.group_ends.push(None);
        }
        if let Some(&group) = self.open_groups.last() {
            let offset = self.text.len() + offset;
            self.latest.insert(object, self.appearances.len());
            self.appearances.push(Appearance {
                object,
                offset,
                group,
                is_tail,
                is_labelled: false,
            });
        }
    }

    pub(super) fn close(&mut self, offset: usize) {
        if let Some(group) = self.open_groups.pop() {
            self.group_ends[group] = Some(self.text.len() + offset);
            self.closed_groups.push(group);
        }
    }

    /// Whether the draft could be finished now. A labelled tail needs a parenthesis at the end of
    /// its list, so it cannot while that list is open.
    pub fn can_finish(&self) -> bool {
        self.labelled_tails().all(|tail| self.group_ends[tail.group].is_some())
    }

    fn labelled_tails(&self) -> impl Iterator<Item = &Appearance> {
        self.appearances.iter().filter(|seen| seen.is_labelled && seen.is_tail)
    }

    /// The text with its labels.
    pub fn text(&self) -> Cow<'_, str> {
        if self.insertions.is_empty() {
            return Cow::Borrowed(&self.text);
        }
        let mut insertions = self.insertions.clone();
        let ends = self.labelled_tails().filter_map(|tail| self.group_ends[tail.group]);
        insertions.extend(ends.map(|end| (end, Insertion::Close)));
        insertions.sort_unstable();
        let (mut text, mut copied, mut numbers) = (String::new(), 0, FxHashMap::default());
        for (offset, insertion) in insertions {
            text.push_str(self.text.get(copied..offset).unwrap_or_default());
            copied = offset;
            let mut number = |index| {
                let next = numbers.len();
                *numbers.entry(index).or_insert(next)
            };
            text += &match insertion {
                Insertion::Reference(index) => format!("#{}#", number(index)),
                Insertion::Close => ")".into(),
                Insertion::Label(index) if self.appearances[index].is_tail => {
                    format!(". #{}=(", number(index))
                }
                Insertion::Label(index) => format!("#{}=", number(index)),
            };
        }
        Cow::Owned(text + self.text.get(copied..).unwrap_or_default())
    }
}
