//! What passes between a session and the page that shows it. `playground/src/protocol.ts` describes
//! the same data to the page's script.

use serde::{Deserialize, Serialize};

/// The other end of a session.
pub trait Page {
    /// The bytes are UTF-8, but may end inside a character.
    fn write(&self, bytes: &[u8], is_standard_error: bool);

    fn notice(&self, notice: Notice);

    /// Whether Stop has been pressed. This is asked very often. If it is `last_chance`, it may not
    /// be asked again for a long time.
    fn wants_stop(&self, last_chance: bool) -> bool;

    /// Waits until something is typed for a program that reads.
    fn wait_for_typing(&self) -> Typed;

    fn has_colour(&self) -> bool;

    fn columns(&self) -> usize;
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Typed {
    Line {
        text: String,
    },
    End,
    Stop,
    /// The page has no way to make the session wait.
    Impossible {
        reason: String,
    },
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Notice {
    Defined { definition: Definition },
    Picture { svg: String },
    Error { message: String, marks: Vec<Mark> },
    Warning { message: String, marks: Vec<Mark> },
}

/// A top-level form that another session can run to make the same definition.
#[derive(Serialize, Deserialize)]
pub struct Definition {
    pub name: String,
    pub text: String,
    pub line: usize,
}

/// A stretch of a source that a message is about.
#[derive(Serialize)]
pub struct Mark {
    pub source: String,
    /// In UTF-16 units, as JavaScript counts.
    pub from: usize,
    pub to: usize,
    pub label: String,
}

#[derive(Serialize)]
pub struct Name {
    pub name: String,
    pub signature: String,
    pub help: String,
}
