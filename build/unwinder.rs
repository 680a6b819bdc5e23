//! Links the command to its own copy of GCC's unwinder, where there is one to copy. Loading the
//! shared library instead is a sixth of leval's start-up.

use std::env;
use std::path::Path;
use std::process::Command;

pub fn link() {
    let setting = |name: &str| env::var(name).unwrap_or_default();
    let target = setting("TARGET");
    let is_native_gnu = target.ends_with("-linux-gnu") && target == setting("HOST");
    // Such a build has the copy already.
    let is_static = setting("CARGO_CFG_TARGET_FEATURE").contains("crt-static");
    let is_command = env::var_os("CARGO_FEATURE_CLI").is_some();
    if is_command && is_native_gnu && !is_static && has_static_unwinder() {
        println!("cargo::rustc-link-arg-bins=-Wl,--whole-archive,-lgcc_eh,--no-whole-archive");
    }
}

/// For a library that it cannot find, the linker prints just the name.
fn has_static_unwinder() -> bool {
    let linker = env::var_os("RUSTC_LINKER").unwrap_or_else(|| "cc".into());
    let answer = Command::new(linker).arg("-print-file-name=libgcc_eh.a").output();
    answer.is_ok_and(|it| Path::new(String::from_utf8_lossy(&it.stdout).trim()).is_absolute())
}
