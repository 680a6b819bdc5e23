//! What top-level names mean: in the library, in the user's program, and in each of its modules.
//!
//! A program gets its own variable for a built-in name, which starts with the library's value. So
//! a redefinition reaches all of the program's code and none of the library's.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::binding::{Binding, Keyword, Namespace, Origin, Visibility};
use super::forms::{FAMILIES, Special};
use super::table::Table;
use crate::compile::collections::{self, Collection};
use crate::compile::library::{Index, is_internal};
use crate::dialect::Dialect;
use crate::exercise::Exercise;
use crate::heap::{
    Builtin, Certainty, Global, Heap, Kinds, RecordKind, Ref, Root, Slot, Symbol, Value,
};
use crate::runtime::Primitive;

/// The built-in names. None costs the heap anything until a program mentions it.
pub struct BuiltIns {
    pub index: Index,
    /// Each with its place in the interpreter's table.
    primitives: FxHashMap<&'static str, (u16, &'static Primitive)>,
    specials: FxHashMap<&'static str, &'static Special>,
}

impl BuiltIns {
    pub fn new(index: Index, primitives: impl Iterator<Item = &'static Primitive>) -> Self {
        let specials = FAMILIES.iter().flat_map(|(_, specials)| *specials);
        Self {
            index,
            primitives: primitives.zip(0..).map(|(it, at)| (it.name(), (at, it))).collect(),
            specials: specials.map(|special| (special.name, special)).collect(),
        }
    }

    pub fn primitive_names(&self) -> impl Iterator<Item = &'static str> {
        self.primitives.keys().copied()
    }

    /// The names of the definitions, the primitives and the special forms that programs see.
    pub fn public_names(&self) -> impl Iterator<Item = &'static str> {
        let defined = self.index.definitions().iter().map(|definition| definition.name);
        let all = defined.chain(self.primitive_names()).chain(self.specials.keys().copied());
        all.filter(|name| !is_internal(name))
    }

    /// Whether the library defines `name` at its top level, or it is a primitive.
    pub fn has(&self, name: &str) -> bool {
        self.index.get(name).is_some() || self.primitive_names().any(|it| it == name)
    }

    pub fn primitive<'h>(&self, name: Symbol<'h>) -> Option<Builtin<'h>> {
        let &(index, Primitive { operation, effects, .. }) = self.primitives.get(name.name())?;
        Some(Builtin {
            name,
            index,
            operation: *operation,
            reads: effects.reads,
            host: Value::FALSE,
        })
    }

    /// What the primitive of this name changes.
    pub fn changes(&self, name: Symbol<'_>) -> Kinds {
        self.primitives.get(name.name()).map_or(Kinds::NONE, |(_, it)| it.effects.changes)
    }
}

/// The names that a `define-library` offers.
pub type Exports<'h> = Vec<(Symbol<'h>, Binding<'h>)>;

/// A mention of a built-in name whose value may not be there yet.
pub struct Link {
    pub name: Rc<str>,
    /// A program's variable that waits for the value.
    pub copy: Option<Root>,
}

// The slots of `Namespaces::state`.
const USER: usize = 0;
const LIBRARY: usize = 1;
/// A table from the names of libraries to their exports, and of Racket modules to their namespaces.
const MODULES: usize = 2;
/// A table of the library's macros that have been read.
const MACROS: usize = 4;
/// What the form under way has changed, the latest first: a list of vectors of a namespace (or
/// `#f` for the modules), a name, and what the name meant before.
const CHANGES: usize = 6;
/// A table from the names of collections to the namespaces that their code is compiled in.
const COLLECTIONS: usize = 7;
/// The namespace of a teacher's checks, once there is one.
const CHECKS: usize = 9;
const STATE_SLOTS: usize = 10;

pub struct Namespaces {
    pub built_ins: Rc<BuiltIns>,
    pub(super) exercise: &'static Exercise,
    /// For the compiler to take and satisfy.
    pub links: Vec<Link>,
    state: Root,
}

impl Namespaces {
    pub fn new(heap: Heap<'_>, built_ins: Rc<BuiltIns>, exercise: &'static Exercise) -> Self {
        let mut state = [Value::FALSE; STATE_SLOTS];
        state[USER] = Namespace::new(heap, Visibility::Public).into();
        state[LIBRARY] = Namespace::new(heap, Visibility::All).into();
        Self { built_ins, exercise, links: Vec::new(), state: heap.root(heap.vector(state)) }
    }

    /// Runs `work` in the heap that these namespaces lie in.
    pub fn with_heap<T>(&self, work: impl for<'h> FnOnce(Heap<'h>) -> T) -> T {
        self.state.with(|heap, _| work(heap))
    }

    fn slot<'h>(&self, heap: Heap<'h>, index: usize) -> &'h Slot<'h> {
        let state = self.state.get(heap).as_record(RecordKind::Vector);
        &state.expect("namespaces are used in their own heap").slots[index]
    }

    fn table<'h>(&self, heap: Heap<'h>, index: usize) -> Table<'h> {
        Table { count: self.slot(heap, index), entries: self.slot(heap, index + 1) }
    }

    fn namespace<'h>(&self, heap: Heap<'h>, index: usize) -> Namespace<'h> {
        Namespace::of(self.slot(heap, index).get()).expect("`new` put a namespace there")
    }

    pub fn user<'h>(&self, heap: Heap<'h>) -> Namespace<'h> {
        self.namespace(heap, USER)
    }

    pub fn library<'h>(&self, heap: Heap<'h>) -> Namespace<'h> {
        self.namespace(heap, LIBRARY)
    }

    /// The namespace of a teacher's checks, which is always in the program's dialect.
    pub fn checks<'h>(&self, heap: Heap<'h>) -> Namespace<'h> {
        Namespace::of(self.slot(heap, CHECKS).get()).unwrap_or_else(|| {
            let (user, checks) = (self.user(heap), Namespace::new(heap, Visibility::Checks));
            user.dialect().inspect(|dialect| checks.set_dialect(heap, dialect));
            user.collection().inspect(|collection| checks.set_collection(heap, collection));
            self.slot(heap, CHECKS).set(heap, checks.into());
            checks
        })
    }

    /// The namespace that the library's definition of `name` is compiled in.
    pub fn home_of<'h>(&self, heap: Heap<'h>, name: Symbol<'h>) -> Namespace<'h> {
        let Some((collection, _)) = collections::definition(name.name()) else {
            return self.library(heap);
        };
        let (table, key) = (self.table(heap, COLLECTIONS), heap.symbol(collection.name));
        table.get(heap, key).and_then(Namespace::of).unwrap_or_else(|| {
            let namespace = Namespace::new(heap, Visibility::All);
            namespace.set_collection(heap, collection);
            table.set(heap, key, namespace.into());
            namespace
        })
    }

    /// Gives a namespace a dialect's names, in place of the built-in ones. Code that has been compiled
    /// keeps those that it has, and gets those that it lacked.
    pub fn adopt<'h>(&mut self, heap: Heap<'h>, namespace: Namespace<'h>, dialect: &Dialect) {
        match Namespace::of(self.slot(heap, CHECKS).get()).map(|checks| [checks, self.user(heap)]) {
            Some(both) if both.contains(&namespace) => {
                both.into_iter().for_each(|namespace| self.adopt_in(heap, namespace, dialect));
            }
            _ => self.adopt_in(heap, namespace, dialect),
        }
    }

    fn adopt_in<'h>(&mut self, heap: Heap<'h>, namespace: Namespace<'h>, dialect: &Dialect) {
        let Some(collection) = Collection::named(dialect.collection) else { return };
        let before = namespace.collection();
        namespace.set_dialect(heap, dialect);
        namespace.set_collection(heap, collection);
        for (name, old) in namespace.all().collect::<Vec<_>>() {
            let mut new = self.built_in_of(heap, Some(collection), name);
            if old.origin == new.origin
                || old.origin != self.built_in_of(heap, before, name).origin
                || is_internal(name.name())
                || new.origin == Origin::Unknown
            {
                continue;
            }
            if let (Origin::Unknown, Origin::BuiltIn(original), None) =
                (old.origin, new.origin, new.keyword)
            {
                new.global = old.global;
                old.global.into_iter().for_each(|it| self.offer(heap, namespace, original, it));
            }
            namespace.bindings().set(heap, name, new.to_value(heap));
        }
    }

    /// What a name means where a collection is seen, before any program has defined it.
    pub fn built_in_of<'h>(
        &self,
        heap: Heap<'h>,
        collection: Option<&'static Collection>,
        name: Symbol<'h>,
    ) -> Binding<'h> {
        let original = match name.name().strip_prefix("%base:") {
            Some(plain) => Some(heap.symbol(plain)),
            None => collection.and_then(|it| it.qualify(name.name())).map(|it| heap.symbol(&it)),
        };
        self.built_in(heap, original.unwrap_or(name))
    }

    pub(super) fn library_macros<'h>(&self, heap: Heap<'h>) -> Table<'h> {
        self.table(heap, MACROS)
    }

    pub fn define_builtin<'h>(&self, heap: Heap<'h>, name: Symbol<'h>, value: Value<'h>) {
        let global = heap.global(name);
        global.set(heap, value);
        global.set_certainty(heap, Certainty::Forever);
        let binding = Binding { keyword: None, global: Some(global), origin: Origin::Defined };
        self.library(heap).bindings().set(heap, name, binding.to_value(heap));
    }

    /// What a name means before any program has defined it.
    pub(super) fn built_in<'h>(&self, heap: Heap<'h>, name: Symbol<'h>) -> Binding<'h> {
        let BuiltIns { index, primitives, specials } = &*self.built_ins;
        let is_value = || {
            let own = self.library(heap).known(heap, name);
            own.is_some_and(|binding| binding.origin == Origin::Defined)
        };
        let keyword = match (specials.get(name.name()), index.get(name.name())) {
            (Some(special), _) => Some(Keyword::Special(special)),
            (_, Some(definition)) => definition.is_syntax.then_some(Keyword::Library(name)),
            _ if primitives.contains_key(name.name()) || is_value() => None,
            _ => return Binding::default(),
        };
        Binding { keyword, global: None, origin: Origin::BuiltIn(name) }
    }

    pub fn binding<'h>(
        &self,
        heap: Heap<'h>,
        namespace: Namespace<'h>,
        name: Symbol<'h>,
    ) -> Binding<'h> {
        let binding = namespace.known(heap, name).unwrap_or_else(|| {
            let is_visible = match namespace.sees(Visibility::ImportOnly) {
                true => name.name() == "import",
                false => namespace.is_library() || !is_internal(name.name()),
            };
            if is_visible {
                self.built_in_of(heap, namespace.collection(), name)
            } else {
                Binding::default()
            }
        });
        match self.is_withheld(namespace, binding.origin) {
            true => Binding { global: binding.global, ..Binding::default() },
            false => binding,
        }
    }

    /// The variable of a name. A built-in's gets its value when [`Self::links`] are satisfied.
    pub fn global<'h>(
        &mut self,
        heap: Heap<'h>,
        namespace: Namespace<'h>,
        name: Symbol<'h>,
    ) -> Ref<'h, Global<'h>> {
        let binding = self.binding(heap, namespace, name);
        // The library and its collections share one set of variables.
        if let Origin::BuiltIn(original) = binding.origin
            && namespace.is_library()
            && (namespace.collection().is_some() || original != name)
        {
            return self.global(heap, self.library(heap), original);
        }
        let global = binding.global.unwrap_or_else(|| {
            let plain = collections::definition(name.name()).map(|(_, it)| heap.symbol(it.name));
            let global = heap.global(plain.unwrap_or(name));
            let binding = Binding { global: Some(global), ..binding };
            namespace.bindings().set(heap, name, binding.to_value(heap));
            global
        });
        if let (Origin::BuiltIn(original), None) = (binding.origin, binding.keyword) {
            if namespace.is_library() && global.value().is_missing() {
                self.links.push(Link { name: original.shared_name(), copy: None });
            } else if binding.global.is_none() {
                self.offer(heap, namespace, original, global);
            }
        }
        global
    }

    /// Makes a name a variable of this namespace's own.
    pub(super) fn define<'h>(
        &mut self,
        heap: Heap<'h>,
        namespace: Namespace<'h>,
        name: Symbol<'h>,
    ) -> Ref<'h, Global<'h>> {
        let mut global = self.global(heap, namespace, name);
        if namespace.is_library() {
            return global;
        }
        if self.binding(heap, namespace, name).origin == Origin::Imported {
            let imported = std::mem::replace(&mut global, heap.global(name));
            global.set(heap, imported.value());
        }
        let own = Binding { keyword: None, global: Some(global), origin: Origin::Defined };
        self.rebind(heap, namespace, name, own);
        global
    }

    pub(super) fn define_keyword<'h>(
        &self,
        heap: Heap<'h>,
        namespace: Namespace<'h>,
        name: Symbol<'h>,
        keyword: Keyword<'h>,
    ) {
        let old = self.binding(heap, namespace, name);
        let global = old.global.filter(|_| old.origin != Origin::Imported);
        let binding = Binding { keyword: Some(keyword), global, origin: Origin::Defined };
        self.rebind(heap, namespace, name, binding);
    }

    pub(super) fn rebind<'h>(
        &self,
        heap: Heap<'h>,
        namespace: Namespace<'h>,
        name: Symbol<'h>,
        binding: Binding<'h>,
    ) {
        let old = self.binding(heap, namespace, name).to_value(heap);
        namespace.bindings().set(heap, name, binding.to_value(heap));
        self.note_change(heap, [namespace.into(), name.into(), old]);
    }

    pub(super) fn module<'h>(&self, heap: Heap<'h>, name: &str) -> Option<Exports<'h>> {
        let exports = self.table(heap, MODULES).get(heap, heap.symbol(name))?;
        let export = |slot: &Slot<'h>| {
            let pair = slot.get().as_pair()?;
            pair.car().as_symbol().zip(Binding::of(pair.cdr()))
        };
        exports.as_record(RecordKind::Vector)?.slots.iter().map(export).collect()
    }

    pub(super) fn define_module<'h>(&self, heap: Heap<'h>, name: &str, exports: Exports<'h>) {
        let exports = exports.iter().map(|(name, it)| heap.cons((*name).into(), it.to_value(heap)));
        let name = heap.symbol(name);
        let old = self.table(heap, MODULES).set(heap, name, heap.vector(exports));
        self.note_change(heap, [Value::FALSE, name.into(), old]);
    }

    /// A Racket module that has been expanded. No library's name is like its `key`.
    pub(super) fn module_namespace<'h>(&self, heap: Heap<'h>, key: &str) -> Option<Namespace<'h>> {
        Namespace::of(self.table(heap, MODULES).get(heap, heap.symbol(key))?)
    }

    pub(super) fn define_module_namespace<'h>(
        &self,
        heap: Heap<'h>,
        key: &str,
        module: Namespace<'h>,
    ) {
        let key = heap.symbol(key);
        let old = self.table(heap, MODULES).set(heap, key, module.into());
        self.note_change(heap, [Value::FALSE, key.into(), old]);
    }

    fn note_change<'h>(&self, heap: Heap<'h>, change: [Value<'h>; 3]) {
        let changes = self.slot(heap, CHANGES);
        changes.set(heap, heap.cons(heap.vector(change), changes.get()));
    }

    /// The latest first.
    fn take_changes<'h>(
        &self,
        heap: Heap<'h>,
    ) -> impl Iterator<Item = (Option<Namespace<'h>>, Symbol<'h>, Value<'h>)> + use<'h> {
        let slot = self.slot(heap, CHANGES);
        let changes = std::iter::successors(slot.get().as_pair(), |pair| pair.cdr().as_pair());
        slot.set(heap, Value::FALSE);
        changes.filter_map(|pair| {
            let [namespace, name, old] =
                pair.car().as_record(RecordKind::Vector)?.slots.as_array()?;
            Some((Namespace::of(namespace.get()), name.get().as_symbol()?, old.get()))
        })
    }

    /// Keeps what the last form defined. Gives the built-in names that it shadowed, where the old
    /// meaning or the new is a keyword: code that uses those has to be expanded again.
    pub fn commit<'h>(&self, heap: Heap<'h>) -> Vec<(Namespace<'h>, Symbol<'h>)> {
        let shadowed = self.take_changes(heap).filter_map(|(namespace, name, old)| {
            let (namespace, old) = namespace.zip(Binding::of(old))?;
            let is_syntax = old.keyword.or(self.binding(heap, namespace, name).keyword).is_some();
            (is_syntax && matches!(old.origin, Origin::BuiltIn(_))).then_some((namespace, name))
        });
        let mut shadowed: Vec<_> = shadowed.collect();
        shadowed.reverse();
        shadowed
    }

    /// Takes back what the last form defined, because it will not run.
    pub fn roll_back(&self, heap: Heap<'_>) {
        for (namespace, name, old) in self.take_changes(heap) {
            namespace.map_or(self.table(heap, MODULES), Namespace::bindings).set(heap, name, old);
        }
    }
}
