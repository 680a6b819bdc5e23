//! What the integration tests share: running the `leval` command.

#![allow(dead_code, reason = "each test binary uses only a part of this module")]

pub mod command;
pub mod folder;
pub mod process;
pub mod replies;
pub mod steps;
