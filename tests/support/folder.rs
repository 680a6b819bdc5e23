//! A temporary folder of files, in which to call `leval`.

use std::fs;
use std::path::PathBuf;

use tempfile::TempDir;

use super::command::leval;
use super::process::Outcome;

pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().expect("a temporary folder"));
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().expect("a parent")).expect("room for a folder");
        fs::write(path, bytes).expect("room for a file");
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).expect("a text file")
    }

    /// `arguments` are separated by spaces.
    pub fn leval(&self, arguments: &str) -> Outcome {
        leval(arguments.split(' ')).run_in(self.0.path())
    }
}
