//! What an exercise asks of a student's code, and what it lets that code read.

use std::path::{Path, PathBuf};

#[derive(Debug)]
pub struct Exercise {
    /// The names that the student must define. No built-in stands behind them.
    pub tested: Vec<String>,
    /// The built-ins that the student's code may not use.
    pub forbidden: Vec<String>,
    /// The files and folders that may be read in spite of the sandbox. Their paths hold no link.
    pub own_files: Vec<PathBuf>,
    /// What the checks call the student's file, and the file that was taken for it.
    pub named_file: Option<(String, PathBuf)>,
}

/// For any program that is not being tested.
pub static NO_EXERCISE: Exercise =
    Exercise { tested: Vec::new(), forbidden: Vec::new(), own_files: Vec::new(), named_file: None };

impl Exercise {
    pub fn has_rules(&self) -> bool {
        !(self.tested.is_empty() && self.forbidden.is_empty())
    }

    pub fn tests(&self, name: &str) -> bool {
        self.tested.iter().any(|it| it == name)
    }

    pub fn forbids(&self, name: &str) -> bool {
        self.forbidden.iter().any(|it| it == name)
    }

    /// The student's own file of this name, if there is one. It is looked for in `beside`, in the
    /// working folder, and at the top of the submission.
    pub fn own_file(&self, name: &Path, beside: Option<&Path>) -> Option<PathBuf> {
        let tops = self.own_files.iter().map(PathBuf::as_path);
        let found = beside.into_iter().chain([Path::new("")]).chain(tops).map(|it| it.join(name));
        let named = self.named_file.iter().filter(|(named, _)| name == Path::new(named));
        found.chain(named.map(|(_, path)| path.clone())).find(|path| self.owns(path))
    }

    /// Goes by where the path really leads, through any `..` and any link.
    fn owns(&self, path: &Path) -> bool {
        let is_own = |real: PathBuf| self.own_files.iter().any(|own| real.starts_with(own));
        path.is_file() && path.canonicalize().is_ok_and(is_own)
    }
}
