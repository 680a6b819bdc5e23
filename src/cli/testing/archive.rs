//! Unpacks zips that nobody has looked at: within limits, and only into the folder given.

use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::path::{Component, Path};
use std::sync::Mutex;

use anyhow::{Context, Result, anyhow, ensure};
use zip::ZipArchive;

/// What one submission's zips may hold between them.
const MOST_BYTES: u64 = 50 << 20;
const MOST_MEMBERS: usize = 1000;
/// How deep a member may lie in folders.
const MOST_FOLDERS: usize = 32;

/// Whether a file or a folder of this name is left by a tool, and not handed in.
pub fn is_litter(name: &str) -> bool {
    name.starts_with('.')
        || ["__MACOSX", "Thumbs.db", "desktop.ini"].iter().any(|it| it.eq_ignore_ascii_case(name))
}

pub struct Archive {
    zip: Mutex<ZipArchive<BufReader<File>>>,
    /// Only the last file of a name can be read.
    pub repeats_a_name: bool,
}

pub struct Member {
    index: usize,
    /// As it is written in the zip.
    pub name: String,
    /// The folders that it lies in, and then its own name.
    pub parts: Vec<String>,
    bytes: u64,
    is_folder: bool,
    is_link: bool,
}

impl Member {
    fn leaves_its_folder(&self) -> bool {
        !self.parts.iter().all(|part| is_plain(part))
    }

    /// The entry at the top of the zip that it belongs to.
    pub fn owner(&self) -> &str {
        self.parts.first().filter(|part| is_plain(part)).unwrap_or(&self.name)
    }
}

/// Whether it names something in a folder, as `..`, a root and a drive do not.
fn is_plain(part: &str) -> bool {
    let is_drive = matches!(part.as_bytes(), [letter, b':'] if letter.is_ascii_alphabetic());
    !is_drive && matches!(Path::new(part).components().next(), Some(Component::Normal(_)))
}

/// What one submission has unpacked so far.
#[derive(Default)]
pub struct Spent {
    bytes: u64,
    members: usize,
}

impl Spent {
    fn add(&mut self, member: &Member) -> Result<()> {
        (self.bytes, self.members) = (self.bytes.saturating_add(member.bytes), self.members + 1);
        ensure!(!member.leaves_its_folder(), "the name {} leaves its folder", member.name);
        check_size(self.bytes)?;
        ensure!(self.members <= MOST_MEMBERS, "too many files: the limit is {MOST_MEMBERS}");
        ensure!(
            member.parts.len() <= MOST_FOLDERS + 1,
            "folders are nested too deeply: the limit is {MOST_FOLDERS}"
        );
        Ok(())
    }
}

fn check_size(bytes: u64) -> Result<()> {
    ensure!(bytes <= MOST_BYTES, "it is too large: the limit is {} MB", MOST_BYTES >> 20);
    Ok(())
}

/// Unpacks the whole of a zip that a student has handed in.
pub fn unpack_all(zip: &Path, folder: &Path, spent: &mut Spent) -> Result<()> {
    check_size(zip.metadata()?.len())?;
    let (archive, members) = Archive::open(zip)?;
    ensure!(!archive.repeats_a_name, "it holds several files of one name");
    archive.unpack(&members, folder, spent)
}

impl Archive {
    /// Also gives all that is in it, but for litter.
    pub fn open(path: &Path) -> Result<(Self, Vec<Member>)> {
        let zip = ZipArchive::new(BufReader::new(File::open(path)?));
        let zip = zip.context("it is not a zip, or it is damaged")?;
        let mut members = Vec::new();
        for index in 0..zip.len() {
            let entry = zip.by_index_data(index)?;
            let name = entry.name()?.into_owned();
            // Some tools on Windows write backslashes.
            let parts = name.split(['/', '\\']).filter(|part| !["", "."].contains(part));
            let root = name.starts_with(['/', '\\']).then_some("/");
            let parts: Vec<_> = root.into_iter().chain(parts).map(String::from).collect();
            let (bytes, is_folder, is_link) = (entry.size(), entry.is_dir(), entry.is_symlink());
            let member = Member { index, name, parts, bytes, is_folder, is_link };
            let is_wanted = || !member.parts.iter().any(|part| is_litter(part));
            if member.parts.iter().any(|it| it != "/")
                && (member.leaves_its_folder() || is_wanted())
            {
                members.push(member);
            }
        }
        Ok((Self { repeats_a_name: zip.has_duplicate_names(), zip: Mutex::new(zip) }, members))
    }

    /// Writes nothing unless all the members are within the limits. No link is made.
    pub fn unpack(&self, members: &[Member], folder: &Path, spent: &mut Spent) -> Result<()> {
        members.iter().try_for_each(|member| spent.add(member))?;
        let mut zip = self.zip.lock().map_err(|_| anyhow!("the zip cannot be read"))?;
        for member in members.iter().filter(|member| !member.is_link) {
            let path = member.parts.iter().fold(folder.to_owned(), |path, part| path.join(part));
            let mut write = || {
                if member.is_folder {
                    return Ok(fs::create_dir_all(&path)?);
                }
                fs::create_dir_all(path.parent().unwrap_or(folder))?;
                let mut content = zip.by_index(member.index)?.take(member.bytes + 1);
                let written = io::copy(&mut content, &mut File::create_new(&path)?)?;
                ensure!(written <= member.bytes, "it is larger than the zip says");
                Ok(())
            };
            write().with_context(|| member.name.clone())?;
        }
        Ok(())
    }
}
