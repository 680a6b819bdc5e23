//! What `--test` tells and asks the compiler, to keep a teacher's names apart from a student's.

use super::Compiler;
use super::expand::Origin;

impl Compiler {
    /// Says whether the forms that follow are the teacher's.
    pub fn compile_as_checks(&mut self, is_checking: bool) {
        self.is_checking = is_checking;
    }

    /// The forms that follow are the student's, and see what the teacher's have defined.
    pub fn hand_over_to_student(&mut self) {
        if std::mem::take(&mut self.is_checking) {
            self.namespaces.with_heap(|heap| self.namespaces.share_with_student(heap));
        }
    }

    /// The built-in names that the program has given another meaning.
    pub fn redefined_built_ins(&self) -> Vec<String> {
        let mut names = self.user_definitions();
        self.namespaces.with_heap(|heap| {
            let user = self.user(heap);
            names.retain(|name| {
                let symbol = heap.symbol(name);
                let built_in = self.namespaces.built_in_of(heap, user.collection(), symbol).origin;
                let is_stand_in = self.options.exercise.forbids(name)
                    && self.binding(heap, user, symbol).origin == built_in;
                built_in != Origin::Unknown && !is_stand_in
            });
        });
        names
    }
}
