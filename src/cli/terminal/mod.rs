//! What the REPL gains on a terminal: line editing, history, completion, colour and a status line.

mod completion;
mod editor;
mod highlight;
mod history;
mod keyboard;
mod status;

pub use keyboard::Terminal;
