//! Lets a program write a file back while it reads that file lazily.
//!
//! Emptying a file first makes a copy of it. The file's readers go on in the copy. So does a reader
//! that is opened before the writer has sent anything, as the call that opens it may have been
//! delayed until the writer wanted its first line. The file is still written in place, so it keeps
//! its links and its permissions. Deleting a file and then creating it again counts as emptying it.

use std::cell::{Cell, RefCell};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::rc::{Rc, Weak};

use same_file::Handle;
use tempfile::SpooledTempFile;

/// A larger copy goes to a temporary file.
const LARGEST_COPY_IN_MEMORY: usize = 4 << 20;

// A file is no one interpreter's, so these are not either.
thread_local! {
    static READERS: Register<RefCell<Place>> = const { Register(RefCell::new(Vec::new())) };
    static REWRITES: Register<Rewrite> = const { Register(RefCell::new(Vec::new())) };
    static LAST_DELETED: RefCell<Option<(PathBuf, File)>> = const { RefCell::new(None) };
}

struct Register<T>(RefCell<Vec<Weak<T>>>);

impl<T> Register<T> {
    fn add(&self, item: T) -> Rc<T> {
        let (item, mut items) = (Rc::new(item), self.0.borrow_mut());
        items.retain(|it| it.strong_count() > 0);
        items.push(Rc::downgrade(&item));
        item
    }

    fn living(&self) -> Vec<Rc<T>> {
        self.0.borrow().iter().filter_map(Weak::upgrade).collect()
    }
}

type OldContents = Rc<RefCell<SpooledTempFile>>;

/// Where a reader gets its next bytes.
enum Place {
    File(Handle),
    StandardInput,
    Copy(OldContents, u64),
}

/// A file that has been emptied to be written again.
pub(super) struct Rewrite {
    file: Handle,
    /// Kept until the new contents are sent or given up.
    old: RefCell<Option<OldContents>>,
    has_readers: Cell<bool>,
    /// Whether it has outlasted the REPL's input that began it, so that a later error is not its own.
    is_accepted: Cell<bool>,
    is_undone: Cell<bool>,
}

impl Rewrite {
    fn of(file: &Handle) -> Option<Rc<Self>> {
        let mut all = REWRITES.with(Register::living).into_iter();
        all.find(|it| it.file == *file && it.old.borrow().is_some())
    }

    /// `deleted` is the file that had this name before.
    fn begin(path: &Path, deleted: Option<&File>) -> io::Result<Rc<Self>> {
        let file = Handle::from_file(File::options().read(true).write(true).open(path)?)?;
        if let Some(under_way) = Self::of(&file) {
            return Ok(under_way);
        }
        let mut copy = SpooledTempFile::new(LARGEST_COPY_IN_MEMORY);
        io::copy(&mut deleted.unwrap_or(file.as_file()), &mut copy).map_err(|error| {
            io::Error::other(format!("what it holds could not be copied to a safe place: {error}"))
        })?;
        let old = Some(Rc::new(copy.into())).into();
        let (has_readers, is_accepted, is_undone) = Default::default();
        let rewrite = Self { file, old, has_readers, is_accepted, is_undone };
        let input = Handle::stdin().ok();
        for reader in READERS.with(Register::living) {
            let position = match (&*reader.borrow(), &input) {
                (Place::File(read), _) | (Place::StandardInput, Some(read))
                    if *read == rewrite.file =>
                {
                    read.as_file().stream_position()?
                }
                _ => continue,
            };
            rewrite.old_contents_from(position).map(|place| reader.replace(place));
        }
        Ok(REWRITES.with(|all| all.add(rewrite)))
    }

    fn old_contents_from(&self, position: u64) -> Option<Place> {
        self.has_readers.set(true);
        Some(Place::Copy(self.old.borrow().clone()?, position))
    }

    /// Fails once the old contents are back, as whatever is written then would be lost.
    pub(super) fn check_under_way(&self) -> io::Result<()> {
        const UNDONE: &str = "The file got its old contents back after an error, so open it again";
        if self.is_undone.get() { Err(io::Error::other(UNDONE)) } else { Ok(()) }
    }

    fn undo(&self) -> io::Result<()> {
        let Some(old) = self.old.take() else { return Ok(()) };
        self.is_undone.set(true);
        let (mut old, mut file) = (old.borrow_mut(), self.file.as_file());
        old.rewind()?;
        file.rewind()?;
        file.set_len(io::copy(&mut *old, &mut file)?)
    }
}

struct Reader(Rc<RefCell<Place>>);

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut *self.0.borrow_mut() {
            Place::File(file) => file.as_file().read(buffer),
            Place::StandardInput => io::stdin().read(buffer),
            Place::Copy(old, position) => {
                let mut old = old.borrow_mut();
                old.seek(SeekFrom::Start(*position))?;
                old.read(buffer).inspect(|count| *position += *count as u64)
            }
        }
    }
}

struct Writer {
    file: File,
    rewrite: Rc<Rewrite>,
    has_written: bool,
}

impl Write for Writer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.has_written = true;
        // What a failed input has left in the port's buffer is dropped.
        if self.rewrite.is_undone.get() { Ok(bytes.len()) } else { self.file.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.has_written {
            self.rewrite.old.take();
        }
        self.file.flush()
    }
}

fn reader(place: Place) -> Box<dyn Read> {
    Box::new(Reader(READERS.with(|all| all.add(place.into()))))
}

pub(super) fn standard_input() -> Box<dyn Read> {
    reader(Place::StandardInput)
}

pub(super) fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    let file = File::open(path)?;
    if !file.metadata()?.is_file() {
        return Ok(Box::new(file));
    }
    let file = Handle::from_file(file)?;
    let old = Rewrite::of(&file).and_then(|rewrite| rewrite.old_contents_from(0));
    Ok(reader(old.unwrap_or(Place::File(file))))
}

/// The file, if it has something to lose and can be read.
fn with_contents(path: &Path) -> Option<File> {
    path.metadata().ok().filter(|it| it.is_file() && it.len() > 0)?;
    File::open(path).ok()
}

/// Removes the file. What it held stays within reach until the next one is removed.
pub fn delete(path: &Path) -> io::Result<()> {
    let (name, file) = (std::path::absolute(path)?, with_contents(path));
    std::fs::remove_file(path)?;
    LAST_DELETED.set(file.map(|file| (name, file)));
    Ok(())
}

/// A file's writer, and its rewrite if the file had something to lose.
type Created = (Box<dyn Write>, Option<Rc<Rewrite>>);

/// Creates the file, or empties it.
pub(super) fn create(path: &Path) -> io::Result<Created> {
    let name = std::path::absolute(path)?;
    let deleted = LAST_DELETED.with_borrow_mut(|last| last.take_if(|(own, _)| *own == name));
    let deleted = deleted.filter(|_| File::create_new(path).is_ok()).map(|(_, file)| file);
    if deleted.is_none() && with_contents(path).is_none() {
        return Ok((Box::new(File::create(path)?), None));
    }
    let rewrite = Rewrite::begin(path, deleted.as_ref())?;
    let writer = Writer { file: File::create(path)?, rewrite: rewrite.clone(), has_written: false };
    Ok((Box::new(writer), Some(rewrite)))
}

/// Exempts the rewrites that are under way from [`undo_rewrites`].
pub fn accept_rewrites() {
    REWRITES.with(Register::living).iter().for_each(|it| it.is_accepted.set(true));
}

/// For a program or an input that has failed: gives each file that it was both reading and writing
/// its old contents back, since the lines that were still unread are nowhere else.
pub fn undo_rewrites() -> io::Result<()> {
    let all = REWRITES.with(Register::living);
    let failed = all.iter().filter(|it| it.has_readers.get() && !it.is_accepted.get());
    failed.map(|it| it.undo()).fold(Ok(()), Result::and)
}
