//! A namespace, and what one name means in it. Both lie in the heap, so an environment that no
//! program can reach is freed with all its variables and macros.

use super::forms::{FAMILIES, Special};
use super::rules::Macro;
use super::table::Table;
use crate::compile::collections::{COLLECTIONS, Collection};
use crate::dialect::{DIALECTS, Dialect};
use crate::heap::{Global, Heap, RecordKind, Ref, Slot, Symbol, Value};

/// Which of the built-in names a namespace sees.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Visibility {
    /// Those that programs may use.
    Public,
    /// The private ones too, as only the library does.
    All,
    /// Nothing but `import`.
    ImportOnly,
    /// The public ones, for a teacher's checks. Any other name there is the student's.
    Checks,
}

/// The top-level names of a program, a library or an environment, which is this same object.
#[derive(Clone, Copy)]
pub struct Namespace<'h> {
    value: Value<'h>,
    /// Its visibility, its two tables, its collection, its dialect, what it provides, and a third table.
    slots: &'h [Slot<'h>; 10],
}

impl<'h> Namespace<'h> {
    pub fn new(heap: Heap<'h>, visibility: Visibility) -> Self {
        let slots = std::iter::once((visibility as u32).into()).chain([Value::FALSE; 9]);
        let value = heap.record(RecordKind::Environment, slots);
        Self::of(value).expect("a new environment has all its slots")
    }

    pub fn of(value: Value<'h>) -> Option<Self> {
        Some(Self { value, slots: value.as_record(RecordKind::Environment)?.slots.as_array()? })
    }

    pub fn sees(self, visibility: Visibility) -> bool {
        self.slots[0].get() == (visibility as u32).into()
    }

    pub fn is_library(self) -> bool {
        self.sees(Visibility::All)
    }

    /// From names to [`Binding`]s.
    pub(super) fn bindings(self) -> Table<'h> {
        Table { count: &self.slots[1], entries: &self.slots[2] }
    }

    /// From variables to the procedures that may have to be compiled again.
    pub fn revisable(self) -> Table<'h> {
        Table { count: &self.slots[3], entries: &self.slots[4] }
    }

    /// The names that it sees in front of the library's.
    pub fn collection(self) -> Option<&'static Collection> {
        COLLECTIONS.get(self.slots[5].get().as_fixnum()? as usize)
    }

    pub(super) fn set_collection(self, heap: Heap<'h>, collection: &Collection) {
        self.slots[5].set(heap, heap.count(collection.number()));
    }

    pub fn dialect(self) -> Option<&'static Dialect> {
        DIALECTS.get(self.slots[6].get().as_fixnum()? as usize)
    }

    pub(super) fn set_dialect(self, heap: Heap<'h>, dialect: &Dialect) {
        let number = DIALECTS.iter().take_while(|other| other.names != dialect.names).count();
        self.slots[6].set(heap, heap.count(number));
    }

    /// The list of its `provide` forms and its submodules, as written, the latest first.
    pub(super) fn module_forms(self) -> &'h Slot<'h> {
        &self.slots[7]
    }

    /// From the text of Racket's string literals, as symbols, to the strings. All the modules of a
    /// program use the library's.
    pub(super) fn string_literals(self) -> Table<'h> {
        Table { count: &self.slots[8], entries: &self.slots[9] }
    }

    /// What a name means, if it has been mentioned.
    pub fn known(self, heap: Heap<'h>, name: Symbol<'h>) -> Option<Binding<'h>> {
        Binding::of(self.bindings().get(heap, name)?)
    }

    /// Every name that has been mentioned.
    pub fn all(self) -> impl Iterator<Item = (Symbol<'h>, Binding<'h>)> {
        self.bindings().all().filter_map(|(name, it)| name.as_symbol().zip(Binding::of(it)))
    }

    /// The value of a name, if it has been mentioned and has one.
    pub fn value(self, heap: Heap<'h>, name: Symbol<'h>) -> Option<Value<'h>> {
        Some(self.known(heap, name)?.global?.value()).filter(|value| !value.is_missing())
    }
}

impl PartialEq for Namespace<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<'h> From<Namespace<'h>> for Value<'h> {
    fn from(namespace: Namespace<'h>) -> Self {
        namespace.value
    }
}

#[derive(Clone, Copy)]
pub enum Keyword<'h> {
    Special(&'static Special),
    /// A macro of the library, which is read when first used.
    Library(Symbol<'h>),
    Macro(Macro<'h>),
}

/// What one name means in one namespace. A keyword has a variable too, if it is used as one.
#[derive(Clone, Copy, Default)]
pub struct Binding<'h> {
    pub keyword: Option<Keyword<'h>>,
    /// Made at the first mention.
    pub global: Option<Ref<'h, Global<'h>>>,
    pub origin: Origin<'h>,
}

#[derive(Clone, Copy, PartialEq, Default)]
pub enum Origin<'h> {
    /// It has only been mentioned.
    #[default]
    Unknown,
    BuiltIn(Symbol<'h>),
    Defined,
    /// Its variable is another namespace's.
    Imported,
}

impl<'h> Binding<'h> {
    /// The binding as another namespace gets it.
    pub(super) fn exported(self) -> Self {
        match self.origin {
            Origin::BuiltIn(_) => Self { global: None, ..self },
            _ => Self { origin: Origin::Imported, ..self },
        }
    }

    /// The binding as a table holds it. A plain definition, by far the commonest, is its variable.
    pub(super) fn to_value(self, heap: Heap<'h>) -> Value<'h> {
        if let Self { keyword: None, global: Some(global), origin: Origin::Defined } = self {
            return global.into();
        }
        let keyword = self.keyword.and_then(|keyword| match keyword {
            Keyword::Special(special) => number_of(special).map(Value::from),
            Keyword::Library(name) => Some(name.into()),
            Keyword::Macro(rules) => Some(rules.into()),
        });
        let origin = match self.origin {
            Origin::Unknown => Value::NIL,
            Origin::BuiltIn(name) => name.into(),
            Origin::Defined => Value::TRUE,
            Origin::Imported => Value::FALSE,
        };
        let [keyword, global] =
            [keyword, self.global.map(Value::from)].map(|it| it.unwrap_or(Value::FALSE));
        heap.cons(origin, heap.cons(keyword, global))
    }

    pub(super) fn of(value: Value<'h>) -> Option<Self> {
        if let Some(global) = value.downcast() {
            return Some(Self { keyword: None, global: Some(global), origin: Origin::Defined });
        }
        let (origin, rest) = value.as_pair().map(|pair| (pair.car(), pair.cdr().as_pair()))?;
        let (keyword, global) = rest.map(|rest| (rest.car(), rest.cdr().downcast()))?;
        let keyword = match (keyword.as_fixnum(), keyword.as_symbol()) {
            (Some(number), _) => numbered(number as usize).map(Keyword::Special),
            (_, Some(name)) => Some(Keyword::Library(name)),
            _ => Macro::of(keyword).map(Keyword::Macro),
        };
        let origin = match origin {
            Value::NIL => Origin::Unknown,
            Value::TRUE => Origin::Defined,
            Value::FALSE => Origin::Imported,
            name => Origin::BuiltIn(name.as_symbol()?),
        };
        Some(Self { keyword, global, origin })
    }
}

/// A special form's family and its place there, a byte each.
fn number_of(special: &Special) -> Option<u32> {
    FAMILIES.iter().zip(0..).find_map(|((_, family), row)| {
        Some(row << 8 | family.iter().position(|member| member.name == special.name)? as u32)
    })
}

fn numbered(number: usize) -> Option<&'static Special> {
    FAMILIES.get(number >> 8)?.1.get(number & 0xff)
}
