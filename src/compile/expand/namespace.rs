//! What top-level names mean: in the library, in the user's program, and in each of its modules.
//!
//! A program gets its own variable for a built-in name, which starts with the library's value. So
//! a redefinition reaches all of the program's code and none of the library's.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::forms::{FAMILIES, Special};
use super::rules::Macro;
use crate::compile::library::{Index, is_internal};
use crate::heap::{Global, Heap, Ref, Root, Symbol, Value};

/// The number of a namespace, as an environment object holds it.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct NamespaceId(u32);

impl NamespaceId {
    pub const USER: Self = Self(0);
    pub const LIBRARY: Self = Self(1);
}

impl From<u32> for NamespaceId {
    fn from(number: u32) -> Self {
        Self(number)
    }
}

impl From<NamespaceId> for u32 {
    fn from(namespace: NamespaceId) -> Self {
        namespace.0
    }
}

#[derive(Clone)]
pub enum Keyword {
    Special(&'static Special),
    /// A macro of the library, which is read when first used.
    Library(Symbol),
    Macro(Rc<Macro>),
}

/// What one name means in one namespace. A keyword has a variable too, if it is used as one.
#[derive(Clone, Default)]
pub struct Binding {
    pub keyword: Option<Keyword>,
    /// Made at the first mention.
    global: Option<Root>,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Default)]
pub enum Origin {
    /// It has only been mentioned.
    #[default]
    Unknown,
    BuiltIn(Symbol),
    Defined,
    /// Its variable is another namespace's.
    Imported,
}

/// The names that a `define-library` offers.
pub type Exports = Rc<Vec<(Symbol, Binding)>>;

/// What a name meant before the form under way changed it.
enum Change {
    Binding(NamespaceId, Symbol, Binding),
    Module(String, Option<Exports>),
}

/// A mention of a built-in name whose value may not be there yet.
pub struct Link {
    pub name: Symbol,
    /// A program's variable that waits for the value.
    pub copy: Option<Root>,
}

pub struct Namespaces {
    pub index: Index,
    /// For the compiler to take and satisfy.
    pub links: Vec<Link>,
    pub(super) library_macros: FxHashMap<Symbol, Rc<Macro>>,
    specials: FxHashMap<&'static str, &'static Special>,
    bindings: FxHashMap<(NamespaceId, Symbol), Binding>,
    modules: FxHashMap<String, Exports>,
    /// The namespaces that see only what they import.
    empty: FxHashSet<NamespaceId>,
    changes: Vec<Change>,
    last: NamespaceId,
}

impl Namespaces {
    pub fn new(index: Index) -> Self {
        let specials = FAMILIES.iter().flat_map(|(_, specials)| *specials);
        Self {
            index,
            links: Vec::new(),
            library_macros: FxHashMap::default(),
            specials: specials.map(|special| (special.name, special)).collect(),
            bindings: FxHashMap::with_capacity_and_hasher(512, Default::default()),
            modules: FxHashMap::default(),
            empty: FxHashSet::default(),
            changes: Vec::new(),
            last: NamespaceId::LIBRARY,
        }
    }

    /// A namespace that sees only the built-in names.
    pub fn fresh(&mut self) -> NamespaceId {
        self.last.0 = self.last.0.saturating_add(1);
        self.last
    }

    /// A namespace in which only `import` means anything yet.
    pub fn empty(&mut self) -> NamespaceId {
        let namespace = self.fresh();
        self.empty.insert(namespace);
        namespace
    }

    pub fn define_builtin<'h>(&mut self, heap: Heap<'h>, name: Symbol, value: Value<'h>) {
        let global = heap.global(name);
        global.set(value);
        global.settle();
        let global = Some(Root::new(global));
        let binding = Binding { keyword: None, global, origin: Origin::Defined };
        self.bindings.insert((NamespaceId::LIBRARY, name), binding);
    }

    /// What a name means before any program has defined it.
    pub(super) fn built_in(&self, name: Symbol) -> Binding {
        let text = name.name();
        let primitive = self.bindings.get(&(NamespaceId::LIBRARY, name));
        let keyword = match (self.specials.get(&*text), self.index.get(&text)) {
            (Some(special), _) => Some(Keyword::Special(special)),
            (_, Some(definition)) => definition.is_syntax.then_some(Keyword::Library(name)),
            _ if primitive.is_some_and(|binding| binding.origin == Origin::Defined) => None,
            _ => return Binding::default(),
        };
        Binding { keyword, global: None, origin: Origin::BuiltIn(name) }
    }

    fn initial(&self, namespace: NamespaceId, name: Symbol) -> Binding {
        let hidden = match namespace {
            NamespaceId::LIBRARY => false,
            _ if self.empty.contains(&namespace) => &*name.name() != "import",
            _ => is_internal(&name.name()),
        };
        if hidden { Binding::default() } else { self.built_in(name) }
    }

    pub(super) fn binding(&mut self, namespace: NamespaceId, name: Symbol) -> &mut Binding {
        let key = (namespace, name);
        let initial = (!self.bindings.contains_key(&key)).then(|| self.initial(namespace, name));
        self.bindings.entry(key).or_insert_with(|| initial.unwrap_or_default())
    }

    pub fn is_keyword(&self, namespace: NamespaceId, name: Symbol) -> bool {
        match self.bindings.get(&(namespace, name)) {
            Some(binding) => binding.keyword.is_some(),
            None => self.initial(namespace, name).keyword.is_some(),
        }
    }

    /// The variable of a name. A built-in's gets its value when [`Self::links`] are satisfied.
    pub fn global<'h>(
        &mut self,
        heap: Heap<'h>,
        namespace: NamespaceId,
        name: Symbol,
    ) -> Ref<'h, Global> {
        let binding = self.binding(namespace, name);
        let known = binding.global(heap);
        let global = known.unwrap_or_else(|| heap.global(name));
        binding.global.get_or_insert_with(|| Root::new(global));
        if let (Origin::BuiltIn(name), None) = (binding.origin, &binding.keyword) {
            if namespace == NamespaceId::LIBRARY && global.get().get().is_missing() {
                self.links.push(Link { name, copy: None });
            } else if known.is_none() {
                self.links.push(Link { name, copy: Some(Root::new(global)) });
            }
        } else if namespace == NamespaceId::LIBRARY {
            // A primitive has its value already, but must still be known to be in use.
            self.links.push(Link { name, copy: None });
        }
        global
    }

    /// Makes a name a variable of this namespace's own.
    pub(super) fn define<'h>(
        &mut self,
        heap: Heap<'h>,
        namespace: NamespaceId,
        name: Symbol,
    ) -> Ref<'h, Global> {
        let mut global = self.global(heap, namespace, name);
        if namespace == NamespaceId::LIBRARY {
            return global;
        }
        if self.binding(namespace, name).origin == Origin::Imported {
            let imported = std::mem::replace(&mut global, heap.global(name));
            global.set(imported.get().get());
        }
        let own = Some(Root::new(global));
        self.rebind(
            namespace,
            name,
            Binding { keyword: None, global: own, origin: Origin::Defined },
        );
        global
    }

    pub(super) fn define_keyword(
        &mut self,
        namespace: NamespaceId,
        name: Symbol,
        keyword: Keyword,
    ) {
        let old = self.binding(namespace, name);
        let global = old.global.clone().filter(|_| old.origin != Origin::Imported);
        let binding = Binding { keyword: Some(keyword), global, origin: Origin::Defined };
        self.rebind(namespace, name, binding);
    }

    pub(super) fn rebind(&mut self, namespace: NamespaceId, name: Symbol, binding: Binding) {
        let old = std::mem::replace(self.binding(namespace, name), binding);
        self.changes.push(Change::Binding(namespace, name, old));
    }

    pub(super) fn module(&self, name: &str) -> Option<Exports> {
        self.modules.get(name).cloned()
    }

    pub(super) fn define_module(&mut self, name: String, exports: Exports) {
        let old = self.modules.insert(name.clone(), exports);
        self.changes.push(Change::Module(name, old));
    }

    /// Keeps what the last form defined. Gives the built-in names that it shadowed, where the old
    /// meaning or the new is a keyword: code that uses those has to be expanded again.
    pub fn commit(&mut self) -> Vec<(NamespaceId, Symbol)> {
        let shadowed = std::mem::take(&mut self.changes).into_iter().filter_map(|change| {
            let Change::Binding(namespace, name, old) = change else { return None };
            let is_syntax = old.keyword.is_some() || self.is_keyword(namespace, name);
            (is_syntax && matches!(old.origin, Origin::BuiltIn(_))).then_some((namespace, name))
        });
        shadowed.collect()
    }

    /// Takes back what the last form defined, because it will not run.
    pub fn roll_back(&mut self) {
        while let Some(change) = self.changes.pop() {
            match change {
                Change::Binding(namespace, name, old) => *self.binding(namespace, name) = old,
                Change::Module(name, Some(old)) => drop(self.modules.insert(name, old)),
                Change::Module(name, None) => drop(self.modules.remove(&name)),
            }
        }
    }

    /// Every name that has been mentioned anywhere.
    pub fn all(&self) -> impl Iterator<Item = (NamespaceId, Symbol, &Binding)> {
        self.bindings.iter().map(|(&(namespace, name), binding)| (namespace, name, binding))
    }

    /// The variable of a name, if it has been mentioned.
    pub fn known_global<'h>(
        &self,
        heap: Heap<'h>,
        namespace: NamespaceId,
        name: Symbol,
    ) -> Option<Ref<'h, Global>> {
        self.bindings.get(&(namespace, name))?.global(heap)
    }

    /// The value of a name, if it has been mentioned and has one.
    pub fn value<'h>(
        &self,
        heap: Heap<'h>,
        namespace: NamespaceId,
        name: Symbol,
    ) -> Option<Value<'h>> {
        let value = self.known_global(heap, namespace, name)?.get().get();
        (!value.is_missing()).then_some(value)
    }
}

impl Binding {
    pub fn global<'h>(&self, heap: Heap<'h>) -> Option<Ref<'h, Global>> {
        self.global.as_ref()?.get(heap).downcast()
    }

    /// The binding as another namespace gets it.
    pub(super) fn exported(&self) -> Self {
        match self.origin {
            Origin::BuiltIn(_) => Self { global: None, ..self.clone() },
            _ => Self { origin: Origin::Imported, ..self.clone() },
        }
    }
}
