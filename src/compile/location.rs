//! Finds the file that a `load`, an `include` or an `import` names.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::base::source::{Source, SourceError, SourceMap, Span, read_file};
use crate::compile::library::evaluator_file;
use crate::fault::{Fault, FaultKind};
use crate::options::Options;

/// Why the sandbox keeps a file from a program.
pub enum Refusal {
    NoFiles,
    /// It says nothing of whether there is such a file elsewhere.
    NotItsOwn(PathBuf),
}

impl Refusal {
    /// `action` is what the program tried.
    pub fn fault(self, action: &str) -> Fault {
        let Self::NotItsOwn(name) = self else { return Fault::sandboxed(action) };
        let reason = "the submission has no such file, and --sandbox lets it read no other";
        Fault::new(FaultKind::File, format!("Cannot read {}: {reason}", name.display()))
    }
}

/// Where a file's text is.
pub enum Location {
    Disk(PathBuf),
    Embedded(PathBuf, &'static str),
}

impl Location {
    /// Looks beside the file that `site` is in, then in the working folder, then among the embedded
    /// evaluators. What lies beside an embedded file is embedded.
    pub fn find(name: &Path, site: Span, sources: &SourceMap) -> Option<Self> {
        let source = sources.source_of(site);
        let beside = source.and_then(|source| Some(source.path.as_ref()?.parent()?.join(name)));
        let on_disk = || beside.filter(|path| path.exists()).or_else(|| sources.find_file(name));
        Self::beside_embedded(name, site, sources)
            .or_else(|| on_disk().map(Self::Disk))
            .or_else(|| Self::embedded(name))
    }

    /// A file on the disk that the sandbox allows, which only a submission has: one of its own.
    pub fn own(
        name: &Path,
        site: Span,
        sources: &SourceMap,
        options: &Options,
    ) -> Result<Self, Refusal> {
        if options.exercise.own_files.is_empty() {
            return Err(Refusal::NoFiles);
        }
        let beside = sources.source_of(site).and_then(|source| source.path.as_ref()?.parent());
        let found = options.exercise.own_file(name, beside);
        found.map(Self::Disk).ok_or_else(|| Refusal::NotItsOwn(name.into()))
    }

    /// What the sandbox always may load: a built-in evaluator. The name must have its folder, so that a
    /// program's own `syntax.scm` is refused, and not taken for the built-in one.
    pub fn in_sandbox(name: &Path) -> Option<Self> {
        Self::embedded(name).filter(|_| name.components().count() > 1)
    }

    fn embedded(name: &Path) -> Option<Self> {
        let path = Path::new("scheme-lib/evaluators").join(name.file_name()?);
        Some(Self::Embedded(path, evaluator_file(name.to_str()?)?))
    }

    /// A file of the built-in evaluators, if `site` is in one too.
    pub fn beside_embedded(name: &Path, site: Span, sources: &SourceMap) -> Option<Self> {
        let source = sources.source_of(site).filter(|source| source.path.is_none())?;
        evaluator_file(&source.name).filter(|text| *text == source.text)?;
        Self::embedded(name)
    }

    /// Like [`Self::find`], but also tries the name with `.scm` after it.
    pub fn find_program(name: &Path, site: Span, sources: &SourceMap) -> Option<Self> {
        let find = |name: &Path| Self::find(name, site, sources);
        let is_folder = |found: &Self| matches!(found, Self::Disk(path) if path.is_dir());
        let as_written = find(name);
        if as_written.as_ref().is_some_and(|found| !is_folder(found)) {
            return as_written;
        }
        find(&name.with_added_extension("scm")).or(as_written)
    }

    pub fn path(&self) -> &Path {
        let (Self::Disk(path) | Self::Embedded(path, _)) = self;
        path
    }

    /// Reads the file into `sources`.
    pub fn open(self, sources: &mut SourceMap) -> Result<Rc<Source>, SourceError> {
        let name = self.path().display().to_string();
        match self {
            Self::Disk(path) => sources.add(name, read_file(&path)?, Some(path), 1),
            Self::Embedded(_, text) => sources.add(name, text, None, 1),
        }
    }
}
