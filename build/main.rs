//! Work that is done once, at build time, so that leval starts sooner.

mod headings;
mod unwinder;

use std::path::{Path, PathBuf};
use std::{env, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=scheme-lib");
    unwinder::link();
    choose_native();
    let output = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("OUT_DIR is not set"))?;
    headings::write_all(Path::new("scheme-lib"), &PathBuf::from(output))
}

/// Sets `cfg(native)` where the compiler to machine code is both wanted and able to run.
fn choose_native() {
    let setting = |name: &str| env::var(name).unwrap_or_default();
    let is_able = ["x86_64", "aarch64"].contains(&&*setting("CARGO_CFG_TARGET_ARCH"))
        && setting("CARGO_CFG_TARGET_POINTER_WIDTH") == "64"
        && setting("CARGO_CFG_TARGET_ENDIAN") == "little";
    println!("cargo::rustc-check-cfg=cfg(native, system_allocator)");
    if is_able && env::var_os("CARGO_FEATURE_NATIVE").is_some() {
        println!("cargo::rustc-cfg=native");
    }
}
