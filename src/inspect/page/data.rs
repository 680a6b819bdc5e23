//! A recorded evaluation as plain data, and the page that shows it. `data.d.ts` describes the
//! same data to the page's script.

use serde::{Serialize, Serializer};

const HTML: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
/// Each module comes after those that it imports.
const MODULES: [&str; 3] =
    [include_str!("layout.js"), include_str!("picture.js"), include_str!("stepper.js")];

#[derive(Serialize, Default)]
pub struct PageData {
    pub strategy: &'static str,
    pub sources: Vec<Listing>,
    pub steps: Vec<Step>,
    /// Every state that a box of the picture was ever in. Steps refer to them by index.
    pub boxes: Vec<Node>,
    #[serde(serialize_with = "as_text")]
    pub output: Vec<u8>,
    /// Whether the program went on after the last step.
    pub cut: bool,
}

#[derive(Serialize)]
pub struct Listing {
    pub name: String,
    pub text: String,
    pub line: usize,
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
    /// The innermost forcings, and how many there are in all.
    pub pending: Vec<Pending>,
    pub depth: usize,
    /// Bytes of output so far.
    pub printed: usize,
    pub boxes: Vec<usize>,
    /// The local variables, which are written over the boxes that they name.
    pub tags: Vec<Slot>,
    /// The box that the step is about.
    pub focus: Option<String>,
}

#[derive(Serialize, Clone)]
pub struct Pending {
    pub number: u64,
    pub expression: String,
    pub need: String,
}

/// One box of the picture.
#[derive(Serialize, Clone, PartialEq, Eq, Hash)]
pub struct Node {
    pub id: String,
    pub shape: Shape,
    pub label: String,
    /// A thunk's number.
    pub number: Option<u64>,
    pub slots: Vec<Slot>,
    /// For a pair or an object, the thunks that turned into it.
    pub was: Vec<String>,
}

#[derive(Serialize, Clone, Copy, PartialEq, Eq, Hash)]
#[serde(rename_all = "lowercase")]
pub enum Shape {
    Variable,
    Pair,
    /// A vector, a record or a closure.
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

impl PageData {
    /// One file that needs no other.
    pub fn page(&self) -> serde_json::Result<String> {
        // With no `<` in it, no program text can end the script element or open a comment.
        let data = serde_json::to_string(self)?.replace('<', "\\u003c");
        let lines = MODULES.iter().flat_map(|module| module.split_inclusive('\n'));
        let script: String = lines.filter(|line| !line.starts_with("import ")).collect();
        Ok(HTML
            .replacen(
                r#"<link rel="stylesheet" href="page.css">"#,
                &format!("<style>\n{STYLE}</style>"),
                1,
            )
            .replacen(r#" src="stepper.js">"#, &format!(">\n{script}"), 1)
            .replacen(r#"id="data">"#, &format!(r#"id="data">{data}"#), 1))
    }
}

fn as_text<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&String::from_utf8_lossy(bytes))
}
