//! Files. Every way to one on a disk passes through [`path`] or [`own_file`], which enforce `--sandbox`.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::ports::new_input;
use crate::base::port::{self, InputPort, OutputPort};
use crate::base::source::{self, Source, SourceError};
use crate::compile::location::{Location, Refusal};
use crate::datum::reader::Reader;
use crate::fault::{Fault, FaultKind};
use crate::heap::Value;
use crate::runtime::effects::USES_WORLD;
use crate::runtime::{Answer, Context, Primitive};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain(
        "(open-input-file path)",
        "A port that reads the file's text.",
        USES_WORLD,
        |c| {
            let path = path_to_read(c)?;
            check_is_text(&path)?;
            open(c, &path, InputPort::from_file)
        },
    ),
    Primitive::plain(
        "(open-binary-input-file path)",
        "A port that reads the file's bytes.",
        USES_WORLD,
        |c| open(c, &path_to_read(c)?, InputPort::from_binary_file),
    ),
    Primitive::plain(
        "(open-output-file path)",
        "A port that writes text to the file, which it creates or empties.",
        USES_WORLD,
        |c| create(c, OutputPort::create_file),
    ),
    Primitive::plain(
        "(open-binary-output-file path)",
        "A port that writes bytes to the file, which it creates or empties.",
        USES_WORLD,
        |c| create(c, OutputPort::create_binary_file),
    ),
    Primitive::plain(
        "(file-exists? path)",
        "Whether there is a file of this name.",
        USES_WORLD,
        exists,
    ),
    Primitive::plain("(delete-file path)", "Removes the file.", USES_WORLD, |c| {
        let path = path(c)?;
        port::delete(&path).map_err(failure("delete", &path))?;
        Ok(Value::UNSPECIFIED)
    }),
    Primitive::plain(
        "(%read-source path)",
        "The list of a program's forms, with their places in it.",
        USES_WORLD,
        read_source,
    ),
];

/// How much of a file is judged to be text or not.
const SAMPLE_BYTES: u64 = 8192;

/// About what the forms of a program take in memory, for each byte of it.
const BYTES_PER_SOURCE_BYTE: usize = 8;

fn path(c: &Context<'_, '_>) -> Result<PathBuf, Fault> {
    if c.runtime.options.sandbox {
        return Err(Fault::sandboxed("Access to files"));
    }
    c.string(0).map(PathBuf::from)
}

fn own_file(c: &Context<'_, '_>, name: &str) -> Result<Location, Refusal> {
    Location::own(name.as_ref(), c.user_site(), &c.runtime.sources, &c.runtime.options)
}

fn refused_access(refusal: Refusal) -> Fault {
    refusal.fault("Access to files")
}

fn exists<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    match own_file(c, &c.string(0)?) {
        Err(Refusal::NotItsOwn(_)) => Ok(Value::FALSE),
        _ => Ok(path_to_read(c)?.exists().into()),
    }
}

fn path_to_read(c: &Context<'_, '_>) -> Result<PathBuf, Fault> {
    if c.runtime.options.sandbox {
        return Ok(own_file(c, &c.string(0)?).map_err(refused_access)?.path().into());
    }
    let given = path(c)?;
    Ok(c.runtime.sources.find_file(&given).unwrap_or(given))
}

fn failure(verb: &str, path: &Path) -> impl FnOnce(io::Error) -> Fault {
    move |error| Fault::io(&format!("{verb} {}", path.display()), &error)
}

fn refusal(error: SourceError) -> Fault {
    Fault::new(FaultKind::File, error.to_string())
}

/// Refuses a directory or a binary file. A pipe is not sampled, since that would use up its start.
fn check_is_text(path: &Path) -> Result<(), Fault> {
    let mut sample = Vec::new();
    if path.is_file() {
        let read =
            File::open(path).and_then(|file| file.take(SAMPLE_BYTES).read_to_end(&mut sample));
        read.map_err(failure("open", path))?;
    }
    if path.is_dir() || source::decode(&sample).is_err() {
        // This stops at the same sample, with a message that names the file.
        source::read_file(path).map_err(|error| Fault::new(FaultKind::File, error.about_data()))?;
    }
    Ok(())
}

fn open<'h>(
    c: &Context<'_, 'h>,
    path: &Path,
    open: fn(&Path) -> io::Result<InputPort>,
) -> Answer<'h> {
    Ok(new_input(c.heap, open(path).map_err(failure("open", path))?))
}

fn create<'h>(c: &mut Context<'_, 'h>, create: fn(&Path) -> io::Result<OutputPort>) -> Answer<'h> {
    let path = path(c)?;
    let file = create(&path).map_err(failure("create", &path))?;
    Ok(c.heap.native(c.runtime.system.adopt_file(file)))
}

/// Looks beside the calling file, and then in the working folder.
fn find_source(c: &mut Context<'_, '_>) -> Result<Rc<Source>, Fault> {
    if c.runtime.options.sandbox
        && let Some(built_in) = Location::in_sandbox(c.string(0)?.as_ref())
    {
        return built_in.open(&mut c.runtime.sources).map_err(refusal);
    }
    let location = if c.runtime.options.sandbox {
        let name = c.string(0)?;
        let with_extension = |refusal| own_file(c, &format!("{name}.scm")).or(Err(refusal));
        own_file(c, &name).or_else(with_extension).map_err(refused_access)?
    } else {
        let given = path(c)?;
        let found = Location::find_program(&given, c.user_site(), &c.runtime.sources);
        found.unwrap_or(Location::Disk(given))
    };
    let size = location.path().metadata().map_or(0, |metadata| metadata.len());
    c.reserve_each(size.try_into().unwrap_or(usize::MAX), BYTES_PER_SOURCE_BYTE)?;
    location.open(&mut c.runtime.sources).map_err(refusal)
}

fn read_source<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    let source = find_source(c)?;
    let dialect = c.runtime.compiler.user(c.heap).dialect();
    let mut reader = Reader::of_program(&source.text, source.start, dialect);
    let mut forms = Vec::new();
    while let Some(form) = reader.read_form(c.heap)? {
        c.runtime.compiler.expect_redefinitions_in(c.heap, form.0);
        forms.push(form);
    }
    Ok(forms.into_iter().rfold(Value::NIL, |rest, (form, span)| c.heap.cons_at(form, span, rest)))
}
