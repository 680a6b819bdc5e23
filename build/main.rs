//! Work that is done once, at build time, so that leval starts sooner.

mod headings;
mod unwinder;

use std::path::{Path, PathBuf};
use std::{env, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=scheme-lib");
    unwinder::link();
    let output = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("OUT_DIR is not set"))?;
    headings::write_all(Path::new("scheme-lib"), &PathBuf::from(output))
}
