//! The file that `--html` writes. It is opened before the program runs, and filled afterwards.

use std::fs::File;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use same_file::Handle;

use crate::console::Text;
use crate::inspect::SharedPageData;

/// A file with one of these extensions is taken for a program, even if it was not given as one.
const PROGRAM_EXTENSIONS: [&str; 5] = ["scm", "ss", "sld", "sls", "rkt"];

pub struct PageFile {
    path: PathBuf,
    file: File,
    pub data: SharedPageData,
}

impl PageFile {
    /// Leaves what the file holds as it is, for now.
    pub fn open(path: &Path, programs: &[Text]) -> Result<Self> {
        if is_program(path, programs) {
            bail!(
                "--html would overwrite the program {}; name the page first, as in \
                 `leval --html page.html program.scm`",
                path.display()
            );
        }
        let file = File::options().write(true).create(true).truncate(false).open(path);
        let file = file.with_context(|| format!("cannot write {}", path.display()))?;
        Ok(Self { path: path.into(), file, data: SharedPageData::default() })
    }

    pub fn save(&self) -> Result<()> {
        // The lock also keeps a second thread from writing at the same time.
        let data = self.data.lock();
        let write = || -> Result<()> {
            let (page, mut file) = (data.page()?, &self.file);
            if file.metadata()?.is_file() {
                file.set_len(0)?;
                file.rewind()?;
            }
            Ok(file.write_all(page.as_bytes())?)
        };
        write().with_context(|| format!("cannot write {}", self.path.display()))
    }
}

fn is_program(path: &Path, programs: &[Text]) -> bool {
    let Some(page) = path.is_file().then(|| Handle::from_path(path).ok()).flatten() else {
        return false;
    };
    let given = programs.iter().filter_map(|text| text.path.as_ref()).filter(|path| path.is_file());
    let is_given =
        given.map(Handle::from_path).chain([Handle::stdin()]).flatten().any(|it| it == page);
    let extension =
        path.canonicalize().ok().and_then(|path| Some(path.extension()?.to_ascii_lowercase()));
    is_given
        || extension.is_some_and(|extension| PROGRAM_EXTENSIONS.iter().any(|it| extension == *it))
}
