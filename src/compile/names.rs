//! Questions about names, for help, completion and suggestions.

use super::{Compiler, NamespaceId};
use crate::compile::expand::{FAMILIES, Origin};
use crate::compile::library::is_internal;
use crate::heap::{Heap, Symbol, Value};

impl Compiler {
    /// The names that the user has bound or changed, macros included, in alphabetical order.
    pub fn user_definitions(&self, heap: Heap<'_>) -> Vec<Symbol> {
        let value =
            |namespace, name| self.namespaces.value(heap, namespace, name).map(Value::shortened);
        let own = self.namespaces.all().filter(|&(namespace, name, binding)| {
            namespace == NamespaceId::USER
                && match (binding.origin, value(namespace, name)) {
                    (Origin::BuiltIn(original), Some(present)) => {
                        value(NamespaceId::LIBRARY, original) != Some(present)
                    }
                    (Origin::BuiltIn(_), None) => false,
                    (_, present) => present.is_some() || binding.keyword.is_some(),
                }
        });
        sorted(own.map(|(_, name, _)| name).collect())
    }

    /// Every name that means something in the user's program, in alphabetical order.
    pub fn visible_names(&self, heap: Heap<'_>) -> Vec<Symbol> {
        let documented = self.documented().into_iter().flat_map(|(_, names)| names);
        let others = self.namespaces.all().filter(|&(namespace, name, binding)| {
            match (namespace, binding.origin) {
                (NamespaceId::LIBRARY, Origin::Defined) => !is_internal(&name.name()),
                (NamespaceId::USER, Origin::BuiltIn(original)) => original != name,
                _ => false,
            }
        });
        let built_in = documented.map(Symbol::new).chain(others.map(|(_, name, _)| name));
        sorted(built_in.chain(self.user_definitions(heap)).collect())
    }

    /// Whether the name is a special form or a macro in the user's program at present.
    pub fn is_keyword(&self, name: Symbol) -> bool {
        self.namespaces.is_keyword(NamespaceId::USER, name)
    }

    /// The signature and the description of a special form or of a library name.
    pub fn help(&self, name: &str) -> Option<(String, String)> {
        if is_internal(name) {
            return None;
        }
        let mut specials = FAMILIES.iter().flat_map(|(_, specials)| *specials);
        match specials.find(|special| special.name == name) {
            Some(special) => Some((special.usage.into(), special.help.into())),
            None => self.namespaces.index.get(name).map(|it| (it.signature(), it.help())),
        }
    }

    /// The names that have [`Self::help`], under the title of their family or the path of their file.
    pub fn documented(&self) -> Vec<(&'static str, Vec<&'static str>)> {
        let families = FAMILIES.iter().map(|(title, specials)| {
            (*title, specials.iter().map(|special| special.name).collect::<Vec<_>>())
        });
        let definitions = self.namespaces.index.definitions();
        let files = definitions.chunk_by(|left, right| left.file.name == right.file.name);
        let files = files.map(|file| (file[0].file.name, file.iter().map(|it| it.name).collect()));
        let mut groups: Vec<_> = families.chain(files).collect();
        groups.iter_mut().for_each(|(_, names)| names.retain(|name| !is_internal(name)));
        groups
    }
}

fn sorted(mut names: Vec<Symbol>) -> Vec<Symbol> {
    names.sort_by_cached_key(|name| name.name());
    names.dedup();
    names
}
