//! Whose name is it, where a student's code and a teacher's checks run in one interpreter?
//!
//! The checks get a namespace of their own. It holds the built-ins, which no student can then
//! redefine for them, and leaves every other name to the student's namespace.

use super::binding::{Binding, Namespace, Origin, Visibility};
use super::core::{ExpressionId, Kind, Target};
use super::datum::Syntax;
use super::expander::Expander;
use super::namespace::{Link, Namespaces};
use super::scope::Resolution;
use crate::base::source::Span;
use crate::compile::library::public_name;
use crate::heap::{Builtin, Global, Heap, Ref, Symbol, Value};

fn is_defined(binding: Binding<'_>) -> bool {
    matches!(binding.origin, Origin::Defined | Origin::Imported)
}

impl Namespaces {
    /// The namespace that has the meaning of `name`, for code that is written in `namespace`.
    pub(super) fn owner<'h>(
        &self,
        heap: Heap<'h>,
        namespace: Namespace<'h>,
        name: Symbol<'h>,
    ) -> Namespace<'h> {
        if !namespace.sees(Visibility::Checks) {
            return namespace;
        }
        let (exercise, student) = (self.exercise, self.user(heap));
        let is_for_checks = match (exercise.tested.is_empty(), exercise.forbids(name.name())) {
            _ if exercise.tests(name.name()) => false,
            // Without a list of the tested names, the student's definition may be what is tested.
            (true, true) if student.known(heap, name).is_some_and(is_defined) => false,
            (true, false) => namespace.known(heap, name).is_some(),
            _ => self.binding(heap, namespace, name).origin != Origin::Unknown,
        };
        if is_for_checks { namespace } else { student }
    }

    /// The namespace that a definition of `name` goes into. A teacher's definition replaces none of
    /// the student's, but gives a value to a name that the student's code only uses.
    pub(super) fn definer<'h>(
        &mut self,
        heap: Heap<'h>,
        namespace: Namespace<'h>,
        name: Symbol<'h>,
    ) -> Namespace<'h> {
        let owner = self.owner(heap, namespace, name);
        if owner == namespace || self.exercise.tested.is_empty() || self.exercise.tests(name.name())
        {
            return owner;
        }
        let before = match owner.known(heap, name).filter(|it| is_defined(*it)) {
            Some(students) => students.exported(),
            None => Binding { global: Some(self.global(heap, owner, name)), ..Binding::default() },
        };
        self.rebind(heap, namespace, name, before);
        namespace
    }

    /// The namespace that an import of `binding` goes into.
    pub(super) fn importer<'h>(
        &self,
        heap: Heap<'h>,
        namespace: Namespace<'h>,
        name: Symbol<'h>,
        binding: Binding<'h>,
    ) -> Namespace<'h> {
        let is_tested = namespace.sees(Visibility::Checks) && self.exercise.tests(name.name());
        if is_tested && is_defined(binding) { self.user(heap) } else { namespace }
    }

    /// Gives the student what the teacher's code has defined so far. A procedure is then like a
    /// built-in, as the student has a variable of their own for it.
    #[cfg(feature = "cli")]
    pub fn share_with_student<'h>(&self, heap: Heap<'h>) {
        let student = self.user(heap);
        for (name, binding) in self.checks(heap).all() {
            let shared = match (binding.origin, binding.global) {
                _ if self.exercise.tests(name.name()) => continue,
                (origin, _) if origin == self.binding(heap, student, name).origin => continue,
                (Origin::Unknown, _) => continue,
                (Origin::BuiltIn(_), _) => binding.exported(),
                (_, Some(global)) if global.value().is_procedure() => {
                    let own = heap.global(name);
                    own.set(heap, global.value());
                    Binding { global: Some(own), origin: Origin::Defined, ..binding }
                }
                _ => Binding { origin: Origin::Defined, ..binding },
            };
            student.bindings().set(heap, name, shared.to_value(heap));
        }
    }

    /// What programs call the built-in behind a binding, if the binding is a student's.
    fn students_built_in<'h>(namespace: Namespace<'h>, origin: Origin<'h>) -> Option<&'h str> {
        let is_teachers = namespace.is_library() || namespace.sees(Visibility::Checks);
        match origin {
            Origin::BuiltIn(original) if !is_teachers => public_name(original.name()),
            _ => None,
        }
    }

    /// Whether this is a built-in that the student is to write, under whatever name it came in.
    pub(super) fn is_withheld<'h>(&self, namespace: Namespace<'h>, origin: Origin<'h>) -> bool {
        !self.exercise.tested.is_empty()
            && Self::students_built_in(namespace, origin).is_some_and(|it| self.exercise.tests(it))
    }

    /// What stands in for a forbidden built-in: a procedure of its name that stops the check.
    fn stand_in<'h>(
        &self,
        heap: Heap<'h>,
        namespace: Namespace<'h>,
        origin: Origin<'h>,
    ) -> Option<Value<'h>> {
        if self.exercise.forbidden.is_empty() {
            return None;
        }
        let name = Self::students_built_in(namespace, origin)?;
        let name = heap.symbol(Some(name).filter(|name| self.exercise.forbids(name))?);
        let refusal = self.built_ins.primitive(heap.symbol("%forbidden"))?;
        Some(heap.object(Builtin { name, ..refusal }).into())
    }

    /// Has a program's new variable start with a built-in's value, as far as the exercise allows.
    pub(super) fn offer<'h>(
        &mut self,
        heap: Heap<'h>,
        namespace: Namespace<'h>,
        original: Symbol<'h>,
        global: Ref<'h, Global<'h>>,
    ) {
        let origin = Origin::BuiltIn(original);
        match self.stand_in(heap, namespace, origin) {
            _ if self.is_withheld(namespace, origin) => {}
            Some(stand_in) => global.set(heap, stand_in),
            None => self
                .links
                .push(Link { name: original.shared_name(), copy: Some(heap.root(global)) }),
        }
    }
}

impl<'h> Expander<'_, 'h> {
    pub(super) fn owned(&self, resolution: Resolution<'h>) -> Resolution<'h> {
        match resolution {
            Resolution::TopLevel(namespace, name) => {
                Resolution::TopLevel(self.namespaces.owner(self.heap, namespace, name), name)
            }
            local => local,
        }
    }

    /// The built-in that an identifier means and its stand-in, if the code may not use it.
    fn forbidden(&self, identifier: Syntax<'h>) -> Option<(Symbol<'h>, Value<'h>)> {
        self.namespaces.exercise.forbidden.first()?;
        let Resolution::TopLevel(namespace, name) = self.resolve(identifier)? else { return None };
        let origin = self.namespaces.binding(self.heap, namespace, name).origin;
        let Origin::BuiltIn(original) = origin else { return None };
        Some((original, self.namespaces.stand_in(self.heap, namespace, origin)?))
    }

    /// What replaces a form that starts with a forbidden keyword.
    pub(super) fn refused_form(
        &mut self,
        head: Syntax<'h>,
        form: Syntax<'h>,
    ) -> Option<ExpressionId> {
        let (_, stand_in) = self.forbidden(head)?;
        let stand_in = self.constant(stand_in, form.span);
        Some(self.call_library("%permitted", vec![stand_in], form.span))
    }

    /// What code gets that asks for a built-in itself, if the exercise keeps that from it.
    pub(super) fn denied_built_in(&mut self, name: Symbol<'h>, span: Span) -> Option<ExpressionId> {
        let origin = Origin::BuiltIn(name);
        if self.namespaces.is_withheld(self.namespace, origin) {
            let unbound = Target::Global(self.heap.global(name));
            return Some(self.add(Kind::Variable(unbound), span));
        }
        let stand_in = self.namespaces.stand_in(self.heap, self.namespace, origin)?;
        Some(self.constant(stand_in, span))
    }

    /// A forbidden list, such as `integers`, is never called, so its variable is tested when read.
    pub(super) fn guarded(&mut self, identifier: Syntax<'h>, read: ExpressionId) -> ExpressionId {
        let is_data = self.forbidden(identifier).is_some_and(|(original, _)| {
            self.namespaces.built_ins.index.get(original.name()).is_some_and(|it| it.is_data())
        });
        if is_data { self.call_library("%permitted", vec![read], identifier.span) } else { read }
    }
}
