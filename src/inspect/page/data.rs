//! A recorded evaluation as plain data, and the page that shows it. `data.d.ts` describes the
//! same data to the page's script.

use std::ops::Range;

use serde::{Serialize, Serializer};

const HTML: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
/// Plain scripts that share one scope. Each comes after those that it uses.
const SCRIPT: &str = concat!(
    include_str!("elements.js"),
    include_str!("shapes.js"),
    include_str!("places.js"),
    include_str!("layout.js"),
    include_str!("routes.js"),
    include_str!("picture.js"),
    include_str!("camera.js"),
    include_str!("listing.js"),
    include_str!("panels.js"),
    include_str!("stepper.js"),
);

#[derive(Serialize, Default)]
pub struct PageData {
    pub strategy: &'static str,
    pub sources: Vec<Listing>,
    pub steps: Vec<Step>,
    /// Every state that a box of the picture was ever in. Steps refer to them by index.
    pub boxes: Vec<Node>,
    /// The steps of the substitution model, for all the top-level forms.
    pub rewrites: Vec<Rewrite>,
    #[serde(serialize_with = "as_text")]
    pub output: Vec<u8>,
    /// Whether the program went on after the last step.
    pub cut: bool,
    /// How the run ended, as a sentence, once it has.
    pub ending: String,
}

#[derive(Serialize)]
pub struct Listing {
    pub name: String,
    pub text: String,
    pub line: usize,
}

/// One line of the substitution model.
#[derive(Serialize)]
pub struct Rewrite {
    /// Plain text and text that is about to change by turns. Together they are one expression.
    pub pieces: Vec<String>,
    /// A remark to go beside it, or alone if there are no pieces.
    pub note: String,
}

/// A stretch of bytes in one of the sources.
#[derive(Serialize, Clone, Copy)]
pub struct Excerpt {
    pub source: usize,
    pub start: u32,
    pub end: u32,
}

#[derive(Serialize, Clone, Copy, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Form,
    Apply,
    Return,
    Assign,
    Delay,
    Force,
    Value,
    Reuse,
    Error,
    End,
}

#[derive(Serialize)]
pub struct Step {
    pub kind: Kind,
    /// Prose and code by turns.
    pub sentence: Vec<String>,
    /// The current expression.
    pub at: Option<Excerpt>,
    /// The expression whose need for a value caused this step.
    pub cause: Option<Excerpt>,
    /// The innermost calls and forcings, and how many there are in all.
    pub stack: Vec<Pending>,
    pub depth: usize,
    /// Whether the innermost of them starts at this step.
    pub enters: bool,
    /// The box of the frame that the program's code is running in.
    pub environment: String,
    /// The rewrites of this top-level form so far.
    pub rewrites: Range<usize>,
    /// Bytes of output so far.
    pub printed: usize,
    pub boxes: Vec<usize>,
    /// The box that the step is about.
    pub focus: Option<String>,
}

/// A call or a forcing that has not ended.
#[derive(Serialize, Clone)]
pub struct Pending {
    /// `#3` for a thunk, or `E3` for a call's frame.
    pub name: String,
    pub expression: String,
    /// Why a thunk is being forced. A call has none.
    pub need: Option<String>,
}

/// One box of the picture.
#[derive(Serialize, Clone, PartialEq, Eq, Hash)]
pub struct Node {
    pub id: String,
    pub shape: Shape,
    pub label: String,
    /// A second line: a procedure's body, or a frame's title.
    pub detail: String,
    /// A thunk's number.
    pub number: Option<u64>,
    pub slots: Vec<Slot>,
    /// The box of a frame's parent, or of the frame that a procedure or a thunk was made in.
    pub environment: Option<String>,
    /// For a pair or an object, the thunks that turned into it.
    pub was: Vec<String>,
}

#[derive(Serialize, Clone, Copy, PartialEq, Eq, Hash)]
#[serde(rename_all = "lowercase")]
pub enum Shape {
    /// A top-level variable.
    Variable,
    /// One that names a top-level procedure, and takes only a line.
    Definition,
    Frame,
    Procedure,
    Pair,
    /// A vector or a record.
    Object,
    Delayed,
    Running,
    Forced,
}

/// A place that holds a value.
#[derive(Serialize, Clone, PartialEq, Eq, Hash)]
pub struct Slot {
    pub name: String,
    /// The value itself, or a word for the box that it points to.
    pub text: String,
    pub to: Option<String>,
}

impl Node {
    pub fn new(id: String, shape: Shape, label: String) -> Self {
        let (detail, slots, was) = Default::default();
        Self { id, shape, label, detail, number: None, slots, environment: None, was }
    }
}

impl PageData {
    /// One file that needs no other.
    pub fn page(&self) -> serde_json::Result<String> {
        // With no `<` in it, no program text can end the script element or open a comment.
        let data = serde_json::to_string(self)?.replace('<', "\\u003c");
        Ok(HTML
            .replacen(
                r#"<link rel="stylesheet" href="page.css">"#,
                &format!("<style>\n{STYLE}</style>"),
                1,
            )
            .replacen(r#"type="module">"#, &format!("type=\"module\">\n{SCRIPT}"), 1)
            .replacen(r#"id="data">"#, &format!(r#"id="data">{data}"#), 1))
    }
}

fn as_text<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&String::from_utf8_lossy(bytes))
}
