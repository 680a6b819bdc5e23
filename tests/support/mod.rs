//! What the integration tests share: running the `leval` command, and reading case files.

#![allow(dead_code, reason = "each test binary uses only a part of this module")]

pub mod case;
pub mod command;
pub mod process;
pub mod replies;
pub mod transcript;
