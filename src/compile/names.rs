//! Questions about names, for help, completion and suggestions.

use super::Compiler;
use super::collections::{self, Collection};
use crate::compile::expand::{Binding, FAMILIES, Namespace, Origin};
use crate::compile::library::is_internal;
use crate::heap::{Heap, Symbol, Value};

impl Compiler {
    /// The names that the user has bound or changed, macros included, in alphabetical order.
    pub fn user_definitions(&self) -> Vec<String> {
        self.namespaces.with_heap(|heap| {
            let (user, library) = (self.user(heap), self.namespaces.library(heap));
            let own = user.all().filter(|&(name, binding)| {
                match (binding.origin, user.value(heap, name).map(Value::shortened)) {
                    (Origin::BuiltIn(original), Some(present)) => {
                        library.value(heap, original).map(Value::shortened) != Some(present)
                    }
                    (Origin::BuiltIn(_), None) => false,
                    (_, present) => present.is_some() || binding.keyword.is_some(),
                }
            });
            sorted(own.map(|(name, _)| name.to_string()).collect())
        })
    }

    /// Every name that means something in the user's program, in alphabetical order.
    pub fn visible_names(&self) -> Vec<String> {
        self.namespaces.with_heap(|heap| {
            let documented = self.documented().into_iter().flat_map(|(_, names)| names);
            let primitives = self.namespaces.built_ins.primitive_names();
            let dialect =
                self.user(heap).collection().into_iter().flat_map(Collection::public_names);
            let library = self.namespaces.library(heap).all();
            let values = library.filter(|(_, binding)| binding.origin == Origin::Defined);
            let renamed = self.user(heap).all().filter(|&(name, binding)| {
                matches!(binding.origin, Origin::BuiltIn(original) if original != name)
            });
            let listed =
                documented.chain(primitives).chain(dialect).filter(|name| !is_internal(name));
            let others = values.chain(renamed).map(|(name, _)| name.to_string());
            sorted(listed.map(String::from).chain(others).chain(self.user_definitions()).collect())
        })
    }

    /// What a name means at present.
    pub fn binding<'h>(
        &self,
        heap: Heap<'h>,
        namespace: Namespace<'h>,
        name: Symbol<'h>,
    ) -> Binding<'h> {
        self.namespaces.binding(heap, namespace, name)
    }

    /// The collection whose definition a name means in the user's program, if there is one.
    pub fn collection_of(&self, name: &str) -> Option<&'static Collection> {
        self.namespaces.with_heap(|heap| {
            match self.binding(heap, self.user(heap), heap.symbol(name)).origin {
                Origin::BuiltIn(original) => Some(collections::definition(original.name())?.0),
                _ => None,
            }
        })
    }

    /// Whether the name is a special form or a macro in the user's program at present.
    pub fn is_keyword(&self, name: &str) -> bool {
        self.namespaces.with_heap(|heap| {
            self.namespaces.binding(heap, self.user(heap), heap.symbol(name)).keyword.is_some()
        })
    }

    /// The signature and the description of a special form or of a library name.
    pub fn help(&self, name: &str) -> Option<(String, String)> {
        if is_internal(name) {
            return None;
        }
        let mut specials = FAMILIES.iter().flat_map(|(_, specials)| *specials);
        match specials.find(|special| special.name == name) {
            Some(special) => Some((special.usage.into(), special.help.into())),
            None => self.namespaces.built_ins.index.get(name).map(|it| (it.signature(), it.help())),
        }
    }

    /// The names that have [`Self::help`], under the title of their family or the path of their file.
    pub fn documented(&self) -> Vec<(&'static str, Vec<&'static str>)> {
        let families = FAMILIES.iter().map(|(title, specials)| {
            (*title, specials.iter().map(|special| special.name).collect::<Vec<_>>())
        });
        let definitions = self.namespaces.built_ins.index.definitions();
        let files = definitions.chunk_by(|left, right| left.file.name == right.file.name);
        let files = files.map(|file| (file[0].file.name, file.iter().map(|it| it.name).collect()));
        let mut groups: Vec<_> = families.chain(files).collect();
        // leval itself writes these two, for a `#lang` line and at the end of a file.
        let is_listed = |name: &&str| !is_internal(name) && !["#%lang", "#%main"].contains(name);
        groups.iter_mut().for_each(|(_, names)| names.retain(is_listed));
        groups
    }
}

fn sorted(mut names: Vec<String>) -> Vec<String> {
    names.sort_unstable();
    names.dedup();
    names
}
