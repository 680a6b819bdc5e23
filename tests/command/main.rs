//! The `leval` command, run as a user would run it.

#[path = "../support/mod.rs"]
mod support;

mod command_line;
mod diagnostics;
mod dialects;
mod everywhere;
mod files;
mod grading;
mod hints;
mod inspect;
mod installing;
mod interrupts;
mod limits;
mod manual;
mod native;
mod reduce;
mod repl_commands;
mod repl_terminal;
mod standard_names;
mod testing;
