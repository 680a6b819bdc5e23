//! The file that `--html` writes. It is opened before the program runs, and filled afterwards.

use std::fs::File;
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use crate::base::source::decode_all;
use crate::inspect::SharedPageData;

/// How much of a file shows whether it is a page.
const SAMPLE_BYTES: u64 = 1024;

pub struct PageFile {
    path: PathBuf,
    file: File,
    pub data: SharedPageData,
}

impl PageFile {
    /// Leaves what the file holds as it is, for now.
    pub fn open(path: &Path) -> Result<Self> {
        if path.is_file() && !may_be_replaced(path) {
            bail!(
                "--html would overwrite {}, which is not a web page; name the page first, as in \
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

/// Whether the file is empty, or HTML.
fn may_be_replaced(path: &Path) -> bool {
    let mut sample = Vec::new();
    let read = File::open(path).and_then(|file| file.take(SAMPLE_BYTES).read_to_end(&mut sample));
    let start = decode_all(&sample).trim_start().to_ascii_lowercase();
    read.is_ok_and(|bytes| bytes == 0)
        || ["<!doctype html", "<html"].iter().any(|tag| start.starts_with(tag))
}
