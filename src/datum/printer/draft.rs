//! Text that is held back until it is known which of its parts need a `#0=` label.
//!
//! A value is walked just once, because a by-name thunk would give another value the second time.
//! The draft notes where each pair and vector began, and puts the labels in afterwards.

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
    offset: usize,
    /// The brackets that it opened, or in which it is a tail.
    group: usize,
    is_tail: bool,
    is_labelled: bool,
}

/// What is put into the text. At one offset, they go in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Insertion {
    Label(usize),
    Reference(usize),
    Close,
}

pub struct Draft {
    labels: Labels,
    text: String,
    appearances: Vec<Appearance>,
    latest: FxHashMap<Identity, usize>,
    /// Where each pair of brackets closed, once it has.
    group_ends: Vec<Option<usize>>,
    open_groups: Vec<usize>,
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
            insertions: Vec::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.text.capacity()
            + self.appearances.capacity() * size_of::<Appearance>()
            + self.latest.capacity() * size_of::<(u64, usize)>()
            + self.group_ends.capacity() * size_of::<Option<usize>>()
            + self.open_groups.capacity() * size_of::<usize>()
            + self.insertions.capacity() * size_of::<(usize, Insertion)>()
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
            self.appearances.push(Appearance { offset, group, is_tail, is_labelled: false });
        }
    }

    pub(super) fn close(&mut self, offset: usize) {
        if let Some(group) = self.open_groups.pop() {
            self.group_ends[group] = Some(self.text.len() + offset);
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

    /// The text with its labels. The draft is left empty.
    pub fn finish(&mut self) -> String {
        let mut draft = std::mem::replace(self, Self::new(self.labels));
        if draft.insertions.is_empty() {
            return draft.text;
        }
        let mut insertions = std::mem::take(&mut draft.insertions);
        let ends = draft.labelled_tails().filter_map(|tail| draft.group_ends[tail.group]);
        insertions.extend(ends.map(|end| (end, Insertion::Close)));
        insertions.sort_unstable();
        let (mut text, mut copied, mut numbers) = (String::new(), 0, FxHashMap::default());
        for (offset, insertion) in insertions {
            text.push_str(draft.text.get(copied..offset).unwrap_or_default());
            copied = offset;
            let mut number = |index| {
                let next = numbers.len();
                *numbers.entry(index).or_insert(next)
            };
            text += &match insertion {
                Insertion::Reference(index) => format!("#{}#", number(index)),
                Insertion::Close => ")".into(),
                Insertion::Label(index) if draft.appearances[index].is_tail => {
                    format!(". #{}=(", number(index))
                }
                Insertion::Label(index) => format!("#{}=", number(index)),
            };
        }
        text + draft.text.get(copied..).unwrap_or_default()
    }
}
