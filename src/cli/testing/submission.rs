//! Looks into one submission, and chooses the file to load from it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use tempfile::TempDir;
use walkdir::{DirEntry, WalkDir};

use super::archive::{self, Spent, is_litter};
use super::case::is_scheme_file;
use super::protocol::{File, Submitted};
use super::roster::{Entry, Place};

/// How deep zips may lie in one another, within a submission.
const MOST_ZIPS: usize = 3;
/// How many names a message lists.
const NAMES_SHOWN: usize = 5;

/// What was unpacked lasts as long as this does.
#[derive(Default)]
pub struct Submission {
    name: String,
    /// The one file that was handed in, or else the folders that its files lie in.
    roots: Vec<PathBuf>,
    /// Each file with its name inside the submission.
    files: Vec<(String, PathBuf)>,
    /// The zips among them that are still to be opened.
    zips: Vec<(String, PathBuf)>,
    zip_depth: usize,
    has_links: bool,
    spent: Spent,
    scratch: Vec<TempDir>,
}

impl Submission {
    /// The error is what its row is to say.
    pub fn open(Entry { name, place }: &Entry) -> Result<Self> {
        let mut this = Self { name: name.clone(), ..Self::default() };
        let path = match place {
            Place::Disk(path) => path.clone(),
            Place::AroundChecks => bail!("{name} is not graded, as it holds the teacher's files"),
            Place::Zipped(archive, members) => {
                let folder = this.new_folder()?;
                let unpacked = archive.unpack(members, &folder, &mut this.spent);
                unpacked.with_context(|| format!("Cannot unpack {name}"))?;
                folder.join(name)
            }
        };
        // A link in a zip is not unpacked at all.
        let kind = path.symlink_metadata().ok().filter(|kind| !kind.is_symlink());
        let kind = kind.with_context(|| format!("{name} is a link, and links are not followed"))?;
        if kind.is_dir() {
            this.add_folder("", path)?;
        } else if !kind.is_file() {
            bail!("{name} is not an ordinary file");
        } else if is_zip(&path) {
            this.zips.push((String::new(), path));
            this.open_zips()?;
        } else {
            this.roots.push(path);
        }
        Ok(this)
    }

    /// The file called `wanted`, or else the only Scheme file. Zips that lie inside are opened only
    /// while no such file has been found, since they are most often backups or the handout.
    pub fn choose(&mut self, wanted: Option<&str>) -> Result<Submitted> {
        if let [file] = &self.roots[..]
            && file.is_file()
        {
            return Ok(self.submitted(&self.name, file));
        }
        let is_wanted = |name: &str| match wanted {
            Some(wanted) => Path::new(&name.to_lowercase()).ends_with(wanted.to_lowercase()),
            None => is_scheme_file(name.as_ref()),
        };
        while !self.zips.is_empty() && !self.files.iter().any(|(name, _)| is_wanted(name)) {
            self.open_zips()?;
        }
        let has_wanted = self.files.iter().any(|(name, _)| is_wanted(name));
        let fits =
            |name: &str| if has_wanted { is_wanted(name) } else { is_scheme_file(name.as_ref()) };
        let found: Vec<_> = self.files.iter().filter(|(name, _)| fits(name)).collect();
        let problem = match (&found[..], wanted) {
            ([(name, path)], _) => return Ok(self.submitted(name, path)),
            ([], Some(wanted)) => format!("no Scheme file, and no {wanted}"),
            ([], None) => "no Scheme file".into(),
            (_, Some(wanted)) if has_wanted => format!("several files called {wanted}"),
            (_, Some(wanted)) => format!("several Scheme files, and no {wanted}"),
            (_, None) => "several Scheme files, and no `;@ file` line chooses one".into(),
        };
        let mut names: Vec<_> = found.iter().take(NAMES_SHOWN).map(|(name, _)| &**name).collect();
        names.extend((found.len() > NAMES_SHOWN).then_some("and more"));
        let names =
            if names.is_empty() { String::new() } else { format!(": {}", names.join(", ")) };
        let links = if self.has_links { " (links are not followed)" } else { "" };
        bail!("{} holds {problem}{names}{links}", self.name)
    }

    fn submitted(&self, name: &str, path: &Path) -> Submitted {
        let own = self.roots.iter().map(Into::into).collect();
        Submitted { file: File::new(name.into(), path.into()), own }
    }

    fn new_folder(&mut self) -> Result<PathBuf> {
        let folder = tempfile::tempdir().context("Cannot make a folder to unpack into")?;
        let path = folder.path().canonicalize()?;
        self.scratch.push(folder);
        Ok(path)
    }

    /// After a failure the zips are still to be opened, so that it is met again.
    fn open_zips(&mut self) -> Result<()> {
        let owner = &self.name;
        ensure!(
            self.zip_depth < MOST_ZIPS,
            "Cannot unpack {owner}: zips are nested too deeply: the limit is {MOST_ZIPS}"
        );
        let mut opened = Vec::new();
        for (name, path) in self.zips.clone() {
            let folder = self.new_folder()?;
            let unpacked = archive::unpack_all(&path, &folder, &mut self.spent);
            let whole = format!("{}/{name}", self.name);
            unpacked.with_context(|| format!("Cannot unpack {}", whole.trim_end_matches('/')))?;
            opened.push((name, folder));
        }
        self.zip_depth += 1;
        self.zips.clear();
        opened.into_iter().try_for_each(|(name, folder)| self.add_folder(&name, folder))
    }

    /// `prefix` is the folder's name inside the submission.
    fn add_folder(&mut self, prefix: &str, folder: PathBuf) -> Result<()> {
        let is_wanted = |entry: &DirEntry| !is_litter(&entry.file_name().to_string_lossy());
        let walk = WalkDir::new(&folder).min_depth(1).sort_by_file_name();
        for entry in walk.into_iter().filter_entry(is_wanted) {
            let entry = entry.with_context(|| format!("Cannot read {}", self.name))?;
            self.has_links |= entry.path_is_symlink();
            if entry.file_type().is_file() {
                let name = Path::new(prefix).join(entry.path().strip_prefix(&folder)?);
                let list = if is_zip(&name) { &mut self.zips } else { &mut self.files };
                list.push((name.to_string_lossy().into(), entry.into_path()));
            }
        }
        self.roots.push(folder);
        Ok(())
    }
}

fn is_zip(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip"))
}
