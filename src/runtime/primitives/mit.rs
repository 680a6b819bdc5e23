//! What the Scheme code of MIT's dialect cannot say for itself.

use std::path::Path;

use crate::datum::printer::mit;
use crate::fault::Fault;
use crate::runtime::effects::{CALCULATES, USES_WORLD};
use crate::runtime::{Answer, Context, Primitive};

pub const PRIMITIVES: &[Primitive] = &[
    Primitive::plain("(%mit-digits x)", "How MIT Scheme spells a number.", CALCULATES, |c| {
        let number = c.number(0)?;
        c.new_text(&c.calculate(number.is_huge(), [&number], |[x]| mit::number(x))?)
    }),
    Primitive::plain(
        "(%folder path)",
        "The full name of a folder, which is looked for beside the calling file too.",
        USES_WORLD,
        folder,
    ),
    Primitive::plain(
        "(%joined-path folder path)",
        "The path as seen from the folder.",
        USES_WORLD,
        |c| c.new_text(&Path::new(&c.string(0)?).join(c.string(1)?).to_string_lossy()),
    ),
    Primitive::plain("(%calling-file)", "The full name of that file, or #f.", USES_WORLD, |c| {
        let path = calling_file(c).filter(|_| !c.runtime.options.sandbox);
        path.map_or(Ok(false.into()), |path| c.new_text(&path.to_string_lossy()))
    }),
];

fn calling_file(c: &Context<'_, '_>) -> Option<std::path::PathBuf> {
    std::path::absolute(c.runtime.sources.source_of(c.user_site())?.path.as_ref()?).ok()
}

fn folder<'h>(c: &mut Context<'_, 'h>) -> Answer<'h> {
    if c.runtime.options.sandbox {
        return Err(Fault::sandboxed("Access to files"));
    }
    let given = c.string(0)?;
    let beside = calling_file(c).and_then(|file| Some(file.parent()?.join(&given)));
    let found = beside.filter(|_| !Path::new(&given).is_dir()).unwrap_or(given.clone().into());
    // The dot makes this fail for a file, too.
    let full = found.join(".").metadata().and_then(|_| found.canonicalize());
    let full = full.map_err(|error| Fault::io(&format!("enter the folder {given}"), &error))?;
    c.new_text(&full.join("").to_string_lossy())
}
